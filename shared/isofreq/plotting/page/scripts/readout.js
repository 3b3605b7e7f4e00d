// The place that was last pointed at, and its amplitudes under the present settings.

const INVITATION = "Drag the three handles. Point at the map or a section to see the spectrum there.";
const mapDepths = Promise.all([data.map.top, data.map.thickness].map(unpackValues));
let pointed = null;

async function placeOnMap({ plot, column, row, cell }) {
  const [inline, crossline] = [plot.y.lines[row], plot.x.lines[column]];
  const words = [`Inline ${inline}`, `crossline ${crossline}`];
  if (data.map.grid) {
    const [origin, across, up] = data.map.grid;
    const [x, y] = [0, 1].map((n) => origin[n] + inline * up[n] + crossline * across[n]);
    const decimals = clamp(Math.ceil(-Math.log10(Math.hypot(...across))), 0, 8);
    words.push(`X ${x.toFixed(decimals)}`, `Y ${y.toFixed(decimals)}`);
  }
  const [top, thickness] = await mapDepths;
  const z = top[cell] + (thickness[cell] * setting("slice")) / Math.max(data.slices.length - 1, 1);
  return Number.isNaN(z) ? words : [...words, `${z.toFixed(1)} ${units.z}`];
}

function placeOnSection({ plot, column, row }) {
  const along = `${plot.x.label.toLowerCase()} ${plot.x.lines[column]}`;
  return [nameOf(plot.scene.section), along, `${plot.y.values[row].toFixed(1)} ${units.z}`];
}

async function showReadout() {
  const place = pointed;
  if (!place || place.plot.figure.hidden) {
    byId("readout").textContent = INVITATION;
    return drawSpectrum(shownMethods()[0], []);
  }
  const source = place.plot === seismicMap ? visibleMaps()[0] : place.plot;
  const { method, spectra, section } = source.scene;
  const words = section ? placeOnSection(place) : await placeOnMap(place);
  const spectrum = spectra.spectrum(place.cell);
  const sizes = shownRows().map((row) => {
    return `at ${hertz(row)}: ${Number.isNaN(spectrum[row]) ? "undefined" : rounded(spectrum[row], 2)}`;
  });
  byId("readout").textContent = `${words.join(", ")}. Amplitude ${sizes.join(", ")}`;
  drawSpectrum(method, spectrum);
}
