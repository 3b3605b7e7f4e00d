// Zoom and pan: which part of a raster is seen. The maps share one viewport.

const FEWEST_CELLS_SEEN = 8;

class Viewport {
  // `aspect` is a cell's height over its width. With none, the raster fills any box.
  constructor(name, columns, rows, aspect) {
    Object.assign(this, { name, columns, rows, aspect });
  }

  // How many times it is enlarged, and the column and row in the middle.
  get zoom() {
    return (chosen.zooms[this.name] ??= { times: 1, x: this.columns / 2, y: this.rows / 2 });
  }

  // The part of a box that the raster covers, and the way between its pixels and the cells.
  frameIn(box) {
    const { columns, rows, aspect, zoom } = this;
    const fit = Math.min(box.width / columns, aspect ? box.height / (rows * aspect) : Infinity);
    const across = zoom.times * fit;
    const down = aspect ? across * aspect : (zoom.times * box.height) / rows;
    const [width, height] = [Math.min(columns * across, box.width), Math.min(rows * down, box.height)];
    const [left, top] = [box.left + (box.width - width) / 2, box.top];
    const column = clamp(zoom.x - width / across / 2, 0, columns - width / across);
    const row = clamp(zoom.y - height / down / 2, 0, rows - height / down);
    return {
      ...{ left, top, width, height, across, down, right: left + width, bottom: top + height },
      xOf: (place) => left + (place - column) * across,
      yOf: (place) => top + (place - row) * down,
      columnAt: (x) => column + (x - left) / across,
      rowAt: (y) => row + (y - top) / down,
    };
  }

  // What lies under the pixel (x, y) stays there.
  enlarge(box, factor, x, y) {
    const before = this.frameIn(box);
    const most = Math.max(this.columns, this.rows, 2 * FEWEST_CELLS_SEEN) / FEWEST_CELLS_SEEN;
    this.zoom.times = clamp(this.zoom.times * factor, 1, most);
    const after = this.frameIn(box);
    this.pan(box, x - after.xOf(before.columnAt(x)), y - after.yOf(before.rowAt(y)));
  }

  pan(box, right, down) {
    const frame = this.frameIn(box);
    this.zoom.x = frame.columnAt(frame.left + frame.width / 2 - right);
    this.zoom.y = frame.rowAt(frame.top + frame.height / 2 - down);
  }

  fit() {
    delete chosen.zooms[this.name];
  }
}
