"use strict";
// What the page was made with (see contents.py), and words for its numbers.

const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const { frequencies, units } = data;

const clamp = (number, low, high) => Math.min(Math.max(number, low), high);
const rounded = (number, digits) => String(Number(number.toPrecision(digits)));
const hertz = (row) => `${rounded(frequencies[row], 6)} ${units.frequency}`;

// The largest of 1, 2 or 5 times a power of ten that does not exceed the number.
function roundBelow(number) {
  const decade = 10 ** Math.floor(Math.log10(number));
  return decade * ([5, 2].find((size) => size * decade <= number) ?? 1);
}

// Round numbers from one end to the other, and about as many as asked for, or fewer.
function ticksBetween(first, last, count, leastStep = 0) {
  const [low, high] = [Math.min(first, last), Math.max(first, last)];
  const step = Math.max(roundBelow((2.4 * (high - low)) / Math.max(count, 1) || 1), leastStep);
  const ticks = [];
  for (let n = Math.ceil(low / step - 1e-9); n <= high / step + 1e-9; n++) ticks.push(n * step);
  return ticks;
}
