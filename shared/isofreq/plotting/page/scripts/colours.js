// From amplitudes to pixels, by the same rules as the still pictures (see blends.py).
// Each function fills red, green, blue and opacity for every cell.

const INKS = {
  rgb: { names: ["Red", "Green", "Blue"], inks: ["#e00000", "#00a000", "#2040ff"] },
  cmy: { names: ["Cyan", "Magenta", "Yellow"], inks: ["#00b0c0", "#d000d0", "#d0b000"] },
};
const UNDEFINED_COLOUR = "#d9d2c5";

// The low and high end of each shown frequency's scale. Sections take the map's, so that a colour
// means the same on both.
function endsOf(method) {
  if (setting("scaling") === "limits") return shownRows().map(() => data.limits);
  const tops = data.methods[method].tops[setting("slice")].map((own) => own[setting("clip")]);
  const shown = shownRows().map((row) => tops[row]);
  const highest = Math.max(...(isBlend() ? shown : tops));
  return shown.map((top) => [0, setting("scaling") === "all" ? highest : top]);
}

function amplitudeColours(spectra, ends) {
  const planes = shownRows().map((row) => spectra.plane(row));
  return isBlend() ? blendColours(planes, ends) : paletteColours(planes[0], ends[0]);
}

function blendColours(planes, ends) {
  const colours = new Uint8ClampedArray(4 * planes[0].length).fill(255);
  const [power, isInk] = [1 / setting("gamma"), setting("colours") === "cmy"];
  planes.forEach((plane, channel) => {
    const [low, high] = ends[channel];
    for (let cell = 0; cell < plane.length; cell++) {
      const share = clamp((plane[cell] - low) / (high - low), 0, 1);
      const level = power === 1 ? share : share ** power;
      colours[4 * cell + channel] = 255 * (isInk ? 1 - level : level);
      if (Number.isNaN(share)) colours[4 * cell + 3] = 0;
    }
  });
  return colours;
}

function paletteColours(plane, [low, high]) {
  const colours = new Uint8ClampedArray(4 * plane.length);
  for (let cell = 0; cell < plane.length; cell++) {
    if (Number.isNaN(plane[cell])) continue;
    const colour = data.palette[clamp(Math.floor((256 * (plane[cell] - low)) / (high - low)), 0, 255)];
    for (let channel = 0; channel < 3; channel++) colours[4 * cell + channel] = colour[channel];
    colours[4 * cell + 3] = 255;
  }
  return colours;
}

// Peaks whiten the colours, and troughs blacken them. Above a strength of one half the colours
// fade too, and at 1 the seismic is left alone, in grey.
function shaded(colours, seismic, strength) {
  const [fade, opacity] = [Math.max(2 * strength - 1, 0), Math.min(1.2 * strength, 1)];
  for (let cell = 0; cell < seismic.length; cell++) {
    const isBare = !colours[4 * cell + 3];
    const [grey, veil] = isBare ? [1, Math.abs(seismic[cell])] : [fade, opacity * Math.abs(seismic[cell])];
    for (let at = 4 * cell; at < 4 * cell + 3; at++) {
      const faded = colours[at] + grey * (127.5 - colours[at]);
      colours[at] = faded + veil * ((seismic[cell] > 0 ? 255 : 0) - faded);
    }
    colours[4 * cell + 3] = Number.isNaN(seismic[cell]) ? 0 : 255;
  }
  return colours;
}

const seismicColours = (seismic) => shaded(new Uint8ClampedArray(4 * seismic.length), seismic, 1);
