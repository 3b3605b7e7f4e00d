// The maps and sections as they are seen, in one PNG with a pixel for each of the map's cells.

const MOST_PIXELS = 6000;
const LINE_HEIGHT = 16;

function savePicture() {
  const area = byId("plots").getBoundingClientRect();
  const above = [byId("title").textContent, ...shownMethods().map((method) => data.methods[method].settings)];
  const below = [data.map.every > 1 && `Thinned to one line in ${data.map.every}`, data.credit].filter(Boolean);
  const head = LINE_HEIGHT * above.length + 6;
  const height = head + area.height + LINE_HEIGHT * below.length;
  const { across, down } = visibleMaps()[0].frame;
  const scale = Math.min(Math.max(2, 1 / across, 1 / down), MOST_PIXELS / Math.max(area.width, height));

  const picture = document.createElement("canvas");
  Object.assign(picture, { width: Math.ceil(scale * area.width), height: Math.ceil(scale * height) });
  const pen = picture.getContext("2d");
  pen.fillStyle = "#fff";
  pen.fillRect(0, 0, picture.width, picture.height);
  pen.scale(scale, scale);
  above.forEach((text, n) => write(pen, text, area.width / 2, LINE_HEIGHT * (n + 0.7)));
  below.forEach((text, n) => write(pen, text, area.width - 4, head + area.height + LINE_HEIGHT * (n + 0.4), "right"));
  for (const plot of visiblePlots()) {
    const { left, top } = plot.figure.getBoundingClientRect();
    pen.save();
    pen.translate(left - area.left, head + top - area.top);
    plot.drawWith(pen);
    pen.restore();
  }

  picture.toBlob((blob) => {
    const link = document.createElement("a");
    link.download = `${byId("title").textContent}, ${shownRows().map((row) => frequencies[row]).join(" ")}.png`;
    link.href = URL.createObjectURL(blob);
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
  });
}
