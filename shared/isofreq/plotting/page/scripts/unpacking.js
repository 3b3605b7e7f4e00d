// From the page's bytes back to arrays, in which undefined is NaN. See packing.py.

async function inflated(text) {
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = binary.charCodeAt(at);
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  return new Uint8Array(await new Response(stream).arrayBuffer());
}

async function unpackIntegers({ bytes, width, differenced }) {
  const planes = await inflated(bytes);
  const count = planes.length / width;
  const numbers = new Int32Array(count);
  for (let at = 0, previous = 0; at < count; at++) {
    let code = planes[at];
    for (let byte = 1; byte < width; byte++) code |= planes[byte * count + at] << (8 * byte);
    numbers[at] = previous + ((code >>> 1) ^ -(code & 1));
    if (differenced) previous = numbers[at];
  }
  return numbers;
}

async function unpackValues(packed) {
  const [codes, mask] = await Promise.all([packed.codes, packed.undefined].map(unpackIntegers));
  return new Float32Array(codes).map((code, at) => (mask[at] ? NaN : code * packed.step));
}

// The amplitudes of one map or section. A frequency's are summed when they are first needed.
class Spectra {
  static async unpack(packed) {
    const scores = await Promise.all(packed.components.map((each) => unpackIntegers(each.scores)));
    return new Spectra(packed, scores, await Promise.all(packed.masks.map(unpackIntegers)));
  }

  constructor(packed, scores, masks) {
    Object.assign(this, { packed, scores, masks, planes: [] });
  }

  // At one frequency, in all cells.
  plane(row) {
    return (this.planes[row] ??= this.#amplitudes(row, 0, this.masks[0].length));
  }

  // In one cell, at all frequencies.
  spectrum(cell) {
    return frequencies.map((_, row) => this.#amplitudes(row, cell, 1)[0]);
  }

  #amplitudes(row, first, count) {
    const { step, scales, means, components, maskOf } = this.packed;
    const values = new Float32Array(count).fill(means[row]);
    for (const [n, scores] of this.scores.entries()) {
      const weight = step * components[n].loadings[row];
      for (let at = 0; at < count; at++) values[at] += weight * scores[first + at];
    }
    const [mask, scale] = [this.masks[maskOf[row]], scales[row]];
    for (let at = 0; at < count; at++) {
      const root = Math.max(values[at], 0);
      values[at] = mask[first + at] ? NaN : scale * root * root;
    }
    return values;
  }
}

// Remembers the latest result alone, since a large slice takes 100 MB once it is unpacked.
function keepingLatest(unpack) {
  let [latest, result] = [null, null];
  return (packed) => {
    if (packed !== latest) [latest, result] = [packed, unpack(packed)];
    return result;
  };
}
