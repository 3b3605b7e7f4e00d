// Joins the controls to the plots, and opens the page.

let isUpdating = false;
let isStale = false;

function redraw() {
  if (!visiblePlots().every((plot) => plot.scene)) return;
  arrangePlots();
  visiblePlots().forEach((plot) => plot.redraw());
  storeSettings();
}

// Unpacking takes a while. Changes that come meanwhile are all met by one more pass.
async function update() {
  labelControls();
  isStale = true;
  if (isUpdating) return;
  isUpdating = true;
  document.body.setAttribute("aria-busy", true);
  try {
    while (isStale) {
      isStale = false;
      await showPlots();
      byId("title").textContent = `${data.title}, ${data.slices[setting("slice")].title}`;
      showInstructions();
      redraw();
      await showReadout();
    }
  } catch (error) {
    byId("title").textContent = `This browser cannot show the page: ${error.message}`;
    throw error;
  } finally {
    isUpdating = false;
    document.body.setAttribute("aria-busy", false);
  }
}

function zoomMap(factor) {
  const { viewport, box, frame } = visibleMaps()[0];
  viewport.enlarge(box, factor, frame.left + frame.width / 2, frame.top + frame.height / 2);
  redraw();
}

function writeNotes() {
  const thinning =
    `Thinned to one line in ${data.map.every} each way. To keep every line, make the page again with ` +
    "--inlines and --crosslines. The commands use every trace. ";
  const precision = `Amplitudes are kept to about ${rounded(100 * data.error, 1)} % of their brightest.`;
  byId("note").textContent = (data.map.every > 1 ? thinning : "") + precision;
  byId("credit").textContent = data.credit;
}

Plot.onMove = redraw;
Plot.onPoint = (place) => {
  pointed = place;
  if (!isUpdating) showReadout();
};
byId("controls").oninput = (event) => {
  if (event.target.id === "frequency") byId("view").value = "one";
  update();
};
byId("zoom-in").onclick = () => zoomMap(2);
byId("zoom-out").onclick = () => zoomMap(1 / 2);
byId("fit").onclick = () => {
  chosen.zooms = {};
  redraw();
};
byId("defaults").onclick = () => {
  applySettings(data.opening);
  update();
};
byId("save").onclick = savePicture;
byId("copy").onclick = copyCommand;
new ResizeObserver(redraw).observe(byId("plots"));

prepareControls();
writeNotes();
applySettings(storedSettings() ?? data.opening);
update();
