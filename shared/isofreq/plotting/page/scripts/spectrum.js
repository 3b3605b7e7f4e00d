// The map's average spectrum, that of the cell pointed at, and the handles of the blend.

const GRAPH = { left: 16, right: 264, top: 48, bottom: 114 };

function xOfFrequency(frequency) {
  const share = (frequency - frequencies[0]) / (frequencies.at(-1) - frequencies[0]);
  return GRAPH.left + share * (GRAPH.right - GRAPH.left);
}

function addShape(tag, attributes, text = "", parent = byId("spectrum")) {
  const shape = parent.appendChild(document.createElementNS(parent.namespaceURI, tag));
  for (const [name, value] of Object.entries(attributes)) shape.setAttribute(name, value);
  shape.textContent = text;
  return shape;
}

// A blend needs three different frequencies, so a handle passes over the other two.
function addHandle(n) {
  const handle = addShape("g", { class: "handle", tabindex: 0, role: "slider" });
  const y = 19 + 11 * n; // At three heights, so that each can be grasped where they are close.
  addShape("line", { y1: y, y2: GRAPH.bottom }, "", handle);
  addShape("circle", { cy: y, r: 6 }, "", handle);
  addShape("text", { y: y - 9 }, "", handle);
  const freeRows = () => [...frequencies.keys()].filter((row) => row === chosen.blend[n] || !chosen.blend.includes(row));
  const moveTo = (row) => {
    chosen.blend[n] = row ?? chosen.blend[n];
    byId("view").value = "blend";
    byId("controls").dispatchEvent(new Event("input"));
  };
  handle.onpointerdown = (event) => handle.setPointerCapture(event.pointerId);
  handle.onpointermove = (event) => {
    if (!handle.hasPointerCapture(event.pointerId)) return;
    const pointer = new DOMPoint(event.clientX, event.clientY);
    const { x } = pointer.matrixTransform(byId("spectrum").getScreenCTM().inverse());
    const distance = (row) => Math.abs(xOfFrequency(frequencies[row]) - x);
    moveTo(freeRows().reduce((best, row) => (distance(row) < distance(best) ? row : best)));
  };
  handle.onkeydown = (event) => {
    const [step, rows] = [{ ArrowLeft: -1, ArrowRight: 1 }[event.key], freeRows()];
    if (step) moveTo(rows[rows.indexOf(chosen.blend[n]) + step]);
  };
  return handle;
}

const meanCurve = addShape("polygon", { class: "mean" });
const hereCurve = addShape("polyline", { class: "here" });
const frequencyCursor = addShape("line", { class: "cursor", y1: GRAPH.top, y2: GRAPH.bottom });
for (const tick of ticksBetween(frequencies[0], frequencies.at(-1), 8)) {
  addShape("text", { x: xOfFrequency(tick), y: GRAPH.bottom + 11 }, rounded(tick, 6));
}
addShape("text", { x: (GRAPH.left + GRAPH.right) / 2, y: GRAPH.bottom + 22 }, units.frequency);
const handles = [0, 1, 2].map(addHandle);

// `here` is a spectrum by this method, or empty.
function drawSpectrum(method, here) {
  const means = data.methods[method].means[setting("slice")];
  const scale = (GRAPH.bottom - GRAPH.top) / (Math.max(...means, ...here.filter(Number.isFinite)) || 1);
  const points = (values) =>
    values.flatMap((value, row) =>
      Number.isNaN(value) ? [] : `${xOfFrequency(frequencies[row])},${GRAPH.bottom - value * scale}`,
    );
  const feet = [`${GRAPH.right},${GRAPH.bottom}`, `${GRAPH.left},${GRAPH.bottom}`];
  meanCurve.setAttribute("points", [...points(means), ...feet].join(" "));
  hereCurve.setAttribute("points", points(here).join(" "));
  const moveTo = (shape, row) => shape.setAttribute("transform", `translate(${xOfFrequency(frequencies[row])})`);
  moveTo(frequencyCursor, setting("frequency"));
  frequencyCursor.style.display = isBlend() ? "none" : "";
  const { names, inks } = INKS[setting("colours")];
  handles.forEach((handle, n) => {
    moveTo(handle, chosen.blend[n]);
    handle.setAttribute("aria-label", names[n]);
    handle.setAttribute("aria-valuenow", frequencies[chosen.blend[n]]);
    handle.style.stroke = handle.style.fill = inks[n];
    handle.lastChild.textContent = rounded(frequencies[chosen.blend[n]], 4);
  });
}
