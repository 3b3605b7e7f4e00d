// One map or section on a canvas, with its axes. It is zoomed, panned and pointed at.

const MARGINS = { left: 50, top: 19, right: 12, bottom: 31, colourBar: 46, ground: 24 };

class Plot {
  // Whoever shows the plots sets these.
  static onMove = () => {};
  static onPoint = () => {};

  // `cellOf(column, row)` tells where the cell seen there lies in the arrays. A map may have a
  // `ground`, for its scale bar and north arrow.
  constructor(parent, { x, y, cellOf, viewport, ground }) {
    Object.assign(this, { x, y, cellOf, viewport, ground });
    this.figure = parent.appendChild(document.createElement("figure"));
    this.canvas = this.figure.appendChild(document.createElement("canvas"));
    this.canvas.setAttribute("role", "img");
    this.raster = document.createElement("canvas");
    Object.assign(this.raster, { width: x.values.length, height: y.values.length });
    this.#listen();
  }

  // `scene` has the cells' `colours`, a `title`, a `key`, perhaps the ends of a `colourBar`, and a
  // function that draws `marks` over the raster. Whatever else it has is kept for the readout.
  show(scene) {
    this.scene = scene;
    const { width, height } = this.raster;
    const image = new ImageData(width, height);
    const [from, to] = [scene.colours, image.data].map(({ buffer }) => new Uint32Array(buffer));
    for (let row = 0, at = 0; row < height; row++) {
      for (let column = 0; column < width; column++) to[at++] = from[this.cellOf(column, row)];
    }
    this.raster.getContext("2d").putImageData(image, 0, 0);
    this.canvas.setAttribute("aria-label", [scene.title, ...scene.key.map(([, words]) => words)].join(", "));
  }

  // The room for the raster, in the canvas's CSS pixels.
  get box() {
    const { left, top, right, bottom, colourBar, ground } = MARGINS;
    const width = this.figure.clientWidth - left - right - (this.scene?.colourBar ? colourBar : 0);
    const height = this.figure.clientHeight - top - bottom - (this.ground ? ground : 0);
    return { left, top, width: Math.max(width, 10), height: Math.max(height, 10) };
  }

  get frame() {
    return this.viewport.frameIn(this.box);
  }

  redraw() {
    this.canvas.width = Math.round(this.figure.clientWidth * devicePixelRatio);
    this.canvas.height = Math.round(this.figure.clientHeight * devicePixelRatio);
    const pen = this.canvas.getContext("2d");
    pen.scale(devicePixelRatio, devicePixelRatio);
    this.drawWith(pen);
  }

  drawWith(pen) {
    const { frame, raster, scene } = this;
    pen.save();
    pen.beginPath();
    pen.rect(frame.left, frame.top, frame.width, frame.height);
    pen.clip();
    pen.fillStyle = UNDEFINED_COLOUR;
    pen.fill();
    // Cells stay sharp wherever each has a pixel.
    pen.imageSmoothingEnabled = Math.min(frame.across, frame.down) * pen.getTransform().a < 0.999;
    pen.imageSmoothingQuality = "high";
    pen.drawImage(raster, frame.xOf(0), frame.yOf(0), raster.width * frame.across, raster.height * frame.down);
    scene.marks(pen, frame);
    pen.restore();
    drawAxes(pen, frame, this.x, this.y);
    drawCaption(pen, frame, this.figure.clientWidth, scene.title, scene.key);
    if (scene.colourBar) drawColourBar(pen, frame, scene.colourBar);
    if (this.ground) drawGround(pen, frame, this.ground);
  }

  #listen() {
    const { canvas, viewport } = this;
    let held = null;
    canvas.onpointerdown = (event) => {
      canvas.setPointerCapture(event.pointerId);
      held = event;
      this.#point(event);
    };
    canvas.onlostpointercapture = () => (held = null);
    canvas.onpointermove = (event) => {
      if (!held) return this.#point(event);
      viewport.pan(this.box, event.clientX - held.clientX, event.clientY - held.clientY);
      held = event;
      Plot.onMove();
    };
    canvas.ondblclick = () => {
      viewport.fit();
      Plot.onMove();
    };
    const turn = (event) => {
      event.preventDefault();
      const pixels = event.deltaY * (event.deltaMode ? 30 : 1);
      viewport.enlarge(this.box, 2 ** (-pixels / 300), ...this.#pixelOf(event));
      Plot.onMove();
    };
    canvas.addEventListener("wheel", turn, { passive: false });
  }

  #pixelOf({ clientX, clientY }) {
    const { left, top } = this.canvas.getBoundingClientRect();
    return [clientX - left, clientY - top];
  }

  #point(event) {
    const [{ frame }, [x, y]] = [this, this.#pixelOf(event)];
    if (!this.scene || x < frame.left || x >= frame.right || y < frame.top || y >= frame.bottom) return;
    const [column, row] = [frame.columnAt(x), frame.rowAt(y)].map(Math.floor);
    Plot.onPoint({ plot: this, column, row, cell: this.cellOf(column, row) });
  }
}
