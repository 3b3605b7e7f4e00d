// What is drawn around and over a raster. `pen` is a canvas's context, and `frame` a viewport's.
// An axis has a label, and a value for each column or row in the order in which they are seen.

const FONT = "11px system-ui, sans-serif";
const HORIZON_COLOUR = "#00e5ff";
const DASHES = { "-": [], "--": [6, 4], ":": [2, 3] };

// A value's place on an axis, counted in cells from its edge.
function placeOn({ values }, value) {
  if (values.length < 2) return 0.5 + value - values[0];
  const sign = Math.sign(values[1] - values[0]);
  const beyond = values.findIndex((each) => sign * each > sign * value);
  const next = beyond < 0 ? values.length - 1 : Math.max(beyond, 1);
  return next + 0.5 - (values[next] - value) / (values[next] - values[next - 1]);
}

const valueOn = ({ values }, place) => values[clamp(Math.floor(place), 0, values.length - 1)];

function write(pen, text, x, y, align = "center", baseline = "middle") {
  Object.assign(pen, { font: FONT, fillStyle: "#222", textAlign: align, textBaseline: baseline });
  pen.fillText(text, x, y);
  return pen.measureText(text).width;
}

// Through points (x, y). A null leaves a gap.
function stroke(pen, points, colour = "#222", width = 1, dashes = []) {
  Object.assign(pen, { strokeStyle: colour, lineWidth: width }).setLineDash(dashes);
  pen.beginPath();
  points.forEach((point, n) => point && pen[points[n - 1] ? "lineTo" : "moveTo"](...point));
  pen.stroke();
}

// So that it shows on any colour.
function strokeOutlined(pen, points, colour, dashes = []) {
  stroke(pen, points, "#000a", 3, dashes);
  stroke(pen, points, colour, 1.6, dashes);
}

function drawAxes(pen, frame, x, y) {
  const { left, top, right, bottom, width, height } = frame;
  const seen = (axis, first, last, count) =>
    ticksBetween(valueOn(axis, first + 0.5), valueOn(axis, last - 0.5), count, 1);
  for (const tick of seen(x, frame.columnAt(left), frame.columnAt(right), width / 50)) {
    const at = frame.xOf(placeOn(x, tick));
    stroke(pen, [[at, bottom], [at, bottom + 4]]);
    write(pen, tick, at, bottom + 11);
  }
  for (const tick of seen(y, frame.rowAt(top), frame.rowAt(bottom), height / 30)) {
    const at = frame.yOf(placeOn(y, tick));
    stroke(pen, [[left - 4, at], [left, at]]);
    write(pen, tick, left - 6, at, "right");
  }
  write(pen, x.label, left + width / 2, bottom + 23);
  pen.save();
  pen.translate(left - 42, top + height / 2);
  pen.rotate(-Math.PI / 2);
  write(pen, y.label, 0, 0);
  pen.restore();
}

// A title, and then each entry of a key: its ink and its words.
function drawCaption(pen, frame, room, title, key) {
  pen.font = FONT;
  const texts = [title, ...key.map(([, words]) => words)];
  const length = texts.reduce((sum, text) => sum + pen.measureText(text).width + 18, -10);
  let x = Math.max(Math.min(frame.left, room - length), 0);
  const y = frame.top - 9;
  x += write(pen, title, x, y, "left") + 7;
  for (const [ink, words] of key) {
    pen.fillStyle = ink;
    pen.fillRect(x, y - 5, 9, 9);
    x += 18 + write(pen, words, x + 11, y, "left");
  }
}

function drawColourBar(pen, { right, top, height }, [low, high]) {
  data.palette.forEach((colour, n) => {
    pen.fillStyle = `rgb(${colour})`;
    pen.fillRect(right + 6, top, 10, height * (1 - n / data.palette.length));
  });
  for (const tick of ticksBetween(low, high, height / 35)) {
    const size = Math.abs(tick);
    const text = size >= 1e5 || (size && size < 1e-3) ? tick.toExponential(1) : rounded(tick, 4);
    write(pen, text, right + 19, top + (height * (high - tick)) / (high - low), "left");
  }
}

// A scale bar and a north arrow, under a map's axis.
function drawGround(pen, frame, { cell, unit, north: [east, up] }) {
  const length = roundBelow((0.3 * frame.width * cell) / frame.across);
  const isLong = unit === "m" && length >= 1000;
  const words = isLong ? `${length / 1000} km` : `${rounded(length, 3)} ${unit || "XY units"}`;
  const [start, y] = [frame.left, frame.bottom + 42];
  const end = start + (length / cell) * frame.across;
  stroke(pen, [[start, y - 3], [start, y + 2], [end, y + 2], [end, y - 3]], "#222", 1.5);
  const x = end + 24 + write(pen, words, end + 5, y, "left");
  const at = (ahead, aside = 0) => [x + ahead * east + aside * up, y - ahead * up + aside * east];
  stroke(pen, [at(-11), at(1), null, at(-3, -3), at(1), at(-3, 3)], "#222", 1.5);
  write(pen, "N", ...at(7));
}
