"use strict";

// A map is a byte for each cell, inline by inline. 0 is undefined, and 1 to 255 are its levels.
const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const { frequencies, inlines, crosslines, units } = data;
const [width, height] = [crosslines.length, inlines.length];
const blend = [...data.blend];
const PALETTES = {
  rgb: { names: ["Red", "Green", "Blue"], inks: ["#d00000", "#009000", "#2040ff"] },
  cmy: { names: ["Cyan", "Magenta", "Yellow"], inks: ["#00a0b0", "#d000d0", "#c0a000"] },
};
const PLOT = { left: 24, right: 376, top: 58, bottom: 172 };
let pointed = null;

const value = (id) => byId(id).value;
const shown = (number) => String(Number(number.toPrecision(4)));
const hertz = (row) => `${shown(frequencies[row])} ${units.frequency}`;
const spectraOf = (method) => method.slices[value("slice")];
const amplitude = (map, code) => map.top * ((code - 1) / 254) ** 2;

function codesOf(map) {
  if (typeof map.codes === "string") {
    const text = atob(map.codes);
    map.codes = new Uint8Array(text.length);
    for (let at = 0; at < text.length; at++) map.codes[at] = text.charCodeAt(at);
  }
  return map.codes;
}

// Taken among the values that are not zero, as in the still pictures.
function percentile(map, percent) {
  if (!map.counts) {
    map.counts = new Uint32Array(256);
    for (const code of codesOf(map)) map.counts[code]++;
  }
  let left = (percent / 100) * map.counts.subarray(2).reduce((a, b) => a + b);
  let code = 2;
  while (code < 255 && (left -= map.counts[code]) > 0) code++;
  return amplitude(map, code);
}

function tableOf(level) {
  return Uint8ClampedArray.from({ length: 256 }, (_, code) => 255 * level(code));
}

function paint(view, maps, tables) {
  const [r, g, b] = maps.map(codesOf);
  const [red, green, blue] = tables;
  const pixels = view.image.data;
  for (let row = 0; row < height; row++) {
    let at = 4 * width * (height - 1 - row); // Inlines rise upward.
    for (let cell = row * width; cell < (row + 1) * width; cell++) {
      pixels[at++] = red[r[cell]];
      pixels[at++] = green[g[cell]];
      pixels[at++] = blue[b[cell]];
      pixels[at++] = r[cell] && g[cell] && b[cell] ? 255 : 0;
    }
  }
  view.canvas.getContext("2d").putImageData(view.image, 0, 0);
}

function paintMethod(view, method) {
  const single = value("view") === "one";
  const rows = single ? Array(3).fill(Number(value("frequency"))) : blend;
  const spectra = spectraOf(method);
  const topOf = (map) => percentile(map, value("clip"));
  const maps = rows.map((row) => spectra[row]);
  const alike = value("scaling") === "all" && Math.max(...(single ? spectra : maps).map(topOf));
  const tables = maps.map((map) => {
    const top = alike || topOf(map);
    return tableOf((code) => {
      const level = Math.min(amplitude(map, code) / top, 1) ** (1 / value("gamma"));
      return value("colours") === "rgb" ? level : 1 - level;
    });
  });
  paint(view, maps, tables);
  const { names } = PALETTES[value("colours")];
  const key = single ? hertz(rows[0]) : rows.map((row, n) => `${names[n]} ${hertz(row)}`).join(", ");
  view.caption.textContent = `${method.title}: ${key}`;
}

function drawMaps() {
  const [first, second, seismic] = views;
  second.figure.hidden = data.methods.length < 2 || !byId("second").checked;
  seismic.figure.hidden = !byId("seismic").checked;
  paintMethod(first, data.methods[0]);
  if (!second.figure.hidden) paintMethod(second, data.methods[1]);
  if (!seismic.figure.hidden) {
    const grey = tableOf((code) => (code - 1) / 254);
    paint(seismic, Array(3).fill(data.slices[value("slice")].seismic), Array(3).fill(grey));
    seismic.caption.textContent = "Seismic amplitude";
  }
}

function xOf(frequency) {
  const share = (frequency - frequencies[0]) / (frequencies.at(-1) - frequencies[0]);
  return PLOT.left + share * (PLOT.right - PLOT.left);
}

function drawSpectrum() {
  const spectra = spectraOf(data.methods[0]);
  const means = spectra.map((map) => map.mean);
  const live = pointed !== null && spectra.every((map) => codesOf(map)[pointed]);
  const here = live ? spectra.map((map) => amplitude(map, codesOf(map)[pointed])) : [];
  const scale = (PLOT.bottom - PLOT.top) / (Math.max(...means, ...here) || 1);
  const points = (values) => values.map((v, row) => `${xOf(frequencies[row])},${PLOT.bottom - v * scale}`);
  const feet = [`${PLOT.right},${PLOT.bottom}`, `${PLOT.left},${PLOT.bottom}`];
  meanCurve.setAttribute("points", [...points(means), ...feet].join(" "));
  hereCurve.setAttribute("points", points(here).join(" "));
  cursor.setAttribute("transform", `translate(${xOf(frequencies[value("frequency")])})`);
  cursor.style.display = value("view") === "one" ? "" : "none";
  const { names, inks } = PALETTES[value("colours")];
  handles.forEach((handle, n) => {
    handle.setAttribute("transform", `translate(${xOf(frequencies[blend[n]])})`);
    handle.setAttribute("aria-label", names[n]);
    handle.setAttribute("aria-valuenow", frequencies[blend[n]]);
    handle.style.stroke = handle.style.fill = inks[n];
    handle.lastChild.textContent = shown(frequencies[blend[n]]);
  });
}

function writeRecipes() {
  const chosen = blend.map((row) => frequencies[row]);
  const look = ["clip", "gamma", "scaling", "colours"].map((id) => `--${id} ${value(id)}`).join(" ");
  const methods = data.methods.slice(0, byId("second").checked ? 2 : 1);
  const commands = methods.flatMap(({ flags }) => {
    const job = `${flags} --frequency ${chosen.join(",")}`;
    return [
      `isofreq plot ${data.source} blend.png ${data.surface} ${job} --rgb ${look}`,
      `isofreq compute ${data.source} volumes ${job}`,
    ];
  });
  byId("commands").textContent = commands.join("\n\n");
  const dialogs = methods.map(({ dialog }) => {
    const typed = [...dialog.frequencies.map((label, n) => [label, chosen[n]]), ...Object.entries(dialog.values)];
    return [`External File: ${dialog.script}`, ...typed.map((pair) => pair.join(": "))].join("\n");
  });
  byId("dialog").textContent = dialogs.join("\n\n");
}

function update() {
  const slice = Number(value("slice"));
  byId("title").textContent = `${data.title}, ${data.slices[slice].title}`;
  const outputs = {
    frequency: hertz(value("frequency")),
    slice: `${slice + 1} of ${data.slices.length}`,
    clip: `${value("clip")} %`,
    gamma: value("gamma"),
  };
  for (const [id, text] of Object.entries(outputs)) document.querySelector(`output[for=${id}]`).value = text;
  drawMaps();
  drawSpectrum();
  writeRecipes();
}

function point(event) {
  const box = event.target.getBoundingClientRect();
  const within = (share, count) => Math.min(Math.max(Math.floor(share * count), 0), count - 1);
  const column = within((event.clientX - box.left) / box.width, width);
  const row = within((box.bottom - event.clientY) / box.height, height);
  pointed = row * width + column;
  const words = [`Inline ${inlines[row]}`, `crossline ${crosslines[column]}`];
  const [origin, down, across] = data.corner;
  const [x, y] = [0, 1].map((n) => origin[n] + row * down[n] + column * across[n]);
  if (x || y) words.push(`X ${x.toFixed(0)}`, `Y ${y.toFixed(0)}`);
  const { z } = data.slices[value("slice")];
  const code = z.span ? codesOf(z)[2 * pointed] + 256 * codesOf(z)[2 * pointed + 1] : 1;
  if (code) words.push(`${(z.low + (z.span * (code - 1)) / 65534).toFixed(1)} ${units.z}`);
  const map = spectraOf(data.methods[0])[value("frequency")];
  const level = codesOf(map)[pointed];
  const size = level ? `${level === 255 ? "at least " : ""}${Number(amplitude(map, level).toPrecision(2))}` : "undefined";
  byId("readout").textContent = `${words.join(", ")}. Amplitude at ${hertz(value("frequency"))}: ${size}`;
  drawSpectrum();
}

function makeView() {
  const figure = byId("maps").appendChild(document.createElement("figure"));
  const [caption, canvas, extent] = ["figcaption", "canvas", "small"].map((tag) =>
    figure.appendChild(document.createElement(tag)));
  Object.assign(canvas, { width, height, onpointermove: point });
  const span = (lines) => lines.length * (lines[1] - lines[0]);
  canvas.style.setProperty("--ratio", span(crosslines) / (span(inlines) * data.aspect));
  extent.textContent = `Crosslines ${crosslines[0]} to ${crosslines.at(-1)} →, inlines ${inlines[0]} to ${inlines.at(-1)} ↑`;
  return { figure, caption, canvas, image: new ImageData(width, height) };
}

function shape(parent, tag, attributes, text = "") {
  const element = parent.appendChild(document.createElementNS(byId("spectrum").namespaceURI, tag));
  for (const [name, setting] of Object.entries(attributes)) element.setAttribute(name, setting);
  element.textContent = text;
  return element;
}

function makeHandle(n) {
  const handle = shape(byId("spectrum"), "g", { class: "handle", tabindex: 0, role: "slider" });
  const y = 22 + 14 * n; // At three heights, so that each can be grasped where they meet.
  shape(handle, "line", { y1: y, y2: PLOT.bottom });
  shape(handle, "circle", { cy: y, r: 7 });
  shape(handle, "text", { y: y - 11 });
  const moveTo = (row) => {
    blend[n] = Math.min(Math.max(row, 0), frequencies.length - 1);
    byId("view").value = "blend";
    update();
  };
  handle.onpointerdown = (event) => handle.setPointerCapture(event.pointerId);
  handle.onpointermove = (event) => {
    if (!handle.hasPointerCapture(event.pointerId)) return;
    const { x } = new DOMPoint(event.clientX, event.clientY).matrixTransform(byId("spectrum").getScreenCTM().inverse());
    const distances = frequencies.map((frequency) => Math.abs(xOf(frequency) - x));
    moveTo(distances.indexOf(Math.min(...distances)));
  };
  handle.onkeydown = (event) => {
    const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (step) moveTo(blend[n] + step);
  };
  return handle;
}

const views = [makeView(), makeView(), makeView()];
const meanCurve = shape(byId("spectrum"), "polygon", { class: "mean" });
const hereCurve = shape(byId("spectrum"), "polyline", { class: "here" });
const cursor = shape(byId("spectrum"), "line", { class: "cursor", y1: PLOT.top, y2: PLOT.bottom });
frequencies.forEach((frequency, row) => {
  if (row % Math.ceil(frequencies.length / 8) === 0) {
    shape(byId("spectrum"), "text", { x: xOf(frequency), y: PLOT.bottom + 13 }, shown(frequency));
  }
});
shape(byId("spectrum"), "text", { x: 200, y: 197 }, units.frequency);
const handles = [0, 1, 2].map(makeHandle);

Object.assign(byId("frequency"), { max: frequencies.length - 1, value: blend[1] });
Object.assign(byId("slice"), { max: data.slices.length - 1, disabled: data.slices.length < 2 });
for (const [id, setting] of Object.entries(data.style)) byId(id).value = setting;
byId("second-label").hidden = data.methods.length < 2;
byId("second-title").textContent = data.methods.at(-1).title;
byId("credit").textContent = data.credit;
if (data.every > 1) byId("note").textContent = `Thinned to one line in ${data.every} each way. The commands use every trace.`;
byId("controls").oninput = (event) => {
  if (event.target.id === "frequency") byId("view").value = "one";
  update();
};
update();
