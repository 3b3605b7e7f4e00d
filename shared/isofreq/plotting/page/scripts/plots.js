// The maps and the sections: how they lie, and what each shows under the present settings.

const { ground, isMirrored } = data.map;
const [inlines, crosslines] = [data.map.inlines.values, data.map.crosslines.values];

// An axis has even `values`, and the number of the line that each cell shows.
const reversed = (axis) => ({ ...axis, values: [...axis.values].reverse(), lines: [...axis.lines].reverse() });

// Inlines rise upward. Crosslines rise to the right, unless that would show the map from below.
const MAP = {
  x: { label: "Crossline", ...(isMirrored ? reversed(data.map.crosslines) : data.map.crosslines) },
  y: { label: "Inline", ...reversed(data.map.inlines) },
  cellOf: (column, row) =>
    (inlines.length - 1 - row) * crosslines.length + (isMirrored ? crosslines.length - 1 - column : column),
  viewport: new Viewport("map", crosslines.length, inlines.length, data.map.aspect),
  ground,
};

function sectionPlot({ kind, number, x, y }) {
  const [traces, samples] = [x.values.length, y.values.length];
  const isReversed = isMirrored && kind === "inline";
  return new Plot(byId("sections"), {
    x: isReversed ? reversed(x) : x,
    y,
    cellOf: (column, row) => (isReversed ? traces - 1 - column : column) * samples + row,
    viewport: new Viewport(`${kind} ${number}`, traces, samples),
  });
}

const methodMaps = data.methods.map(() => new Plot(byId("maps"), MAP));
const seismicMap = new Plot(byId("maps"), MAP);
const sectionPlots = data.sections.map(sectionPlot);
const visible = (plots) => plots.filter((plot) => !plot.figure.hidden);
const visibleMaps = () => visible([...methodMaps, seismicMap]);
const visiblePlots = () => [...visibleMaps(), ...sectionPlots];

const unpackers = new Map(
  visiblePlots().map((plot) => [
    plot,
    { spectra: keepingLatest(Spectra.unpack), seismic: keepingLatest(unpackValues) },
  ]),
);

const nameOf = ({ kind, number }) => `${kind === "inline" ? "Inline" : "Crossline"} ${number}`;

function markMap(pen, frame) {
  for (const { kind, number } of data.sections) {
    const [x, y] = [frame.xOf(placeOn(MAP.x, number)), frame.yOf(placeOn(MAP.y, number))];
    const ends = kind === "inline" ? [[frame.left, y], [frame.right, y]] : [[x, frame.top], [x, frame.bottom]];
    strokeOutlined(pen, ends, "#fff", DASHES["--"]);
  }
}

function markSection(pen, frame, plot, section) {
  for (const { z, dashes } of section.horizons[setting("slice")]) {
    const points = plot.x.values.map((_, column) => {
      const own = z[plot.cellOf(column, 0) / plot.y.values.length];
      return own === null ? null : [frame.xOf(column + 0.5), frame.yOf(placeOn(plot.y, own))];
    });
    strokeOutlined(pen, points, HORIZON_COLOUR, DASHES[dashes]);
  }
}

async function showMethod(method) {
  const plot = methodMaps[method];
  const spectra = await unpackers.get(plot).spectra(data.mapSpectra[method][setting("slice")]);
  const [ends, { title }, { inks }] = [endsOf(method), data.methods[method], INKS[setting("colours")]];
  plot.show({
    colours: amplitudeColours(spectra, ends),
    title: isBlend() ? title : `${title}, amplitude at ${hertz(setting("frequency"))}`,
    key: isBlend() ? chosen.blend.map((row, n) => [inks[n], hertz(row)]) : [],
    colourBar: isBlend() ? null : ends[0],
    marks: markMap,
    method,
    spectra,
  });
}

async function showSeismic() {
  const seismic = await unpackers.get(seismicMap).seismic(data.slices[setting("slice")].seismic);
  seismicMap.show({ colours: seismicColours(seismic), title: "Seismic", key: [], marks: markMap });
}

async function showSection(section, n) {
  const [plot, [method]] = [sectionPlots[n], shownMethods()];
  const spectra = await unpackers.get(plot).spectra(data.sectionSpectra[n][method]);
  const seismic = await unpackers.get(plot).seismic(section.seismic);
  plot.show({
    colours: shaded(amplitudeColours(spectra, endsOf(method)), seismic, setting("shading")),
    title: `${nameOf(section)}, ${data.methods[method].title}`,
    key: [],
    marks: (pen, frame) => markSection(pen, frame, plot, section),
    method,
    spectra,
    section,
  });
}

async function showPlots() {
  const [methods, withSeismic] = [shownMethods(), setting("seismic")];
  await Promise.all([...methods.map(showMethod), withSeismic && showSeismic(), ...data.sections.map(showSection)]);
  methodMaps.forEach((plot, method) => (plot.figure.hidden = !methods.includes(method)));
  seismicMap.figure.hidden = !withSeismic;
}
