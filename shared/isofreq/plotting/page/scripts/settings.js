// What the user has chosen. The browser keeps it for this page, so that it survives a reload.

const STORAGE_KEY = `isofreq ${byId("data").dataset.checksum}`;
const controls = [...byId("controls").querySelectorAll("input, select")];
const propertyOf = (control) => (control.type === "checkbox" ? "checked" : "value");

// Besides the controls: the rows of the blend's frequencies, and each viewport's zoom by its name.
const chosen = { blend: [], zooms: {} };

function setting(id) {
  const control = byId(id);
  return control.type === "range" ? control.valueAsNumber : control[propertyOf(control)];
}

const isBlend = () => setting("view") === "blend";
const shownRows = () => (isBlend() ? chosen.blend : [setting("frequency")]);
const shownMethods = () => setting("method").split(",").map(Number);

function prepareControls() {
  byId("frequency").max = frequencies.length - 1;
  byId("slice").max = data.slices.length - 1;
  byId("slice").disabled = data.slices.length < 2;
  byId("clip").max = data.clips.length - 1;
  if (data.methods.length > 1) byId("method").add(new Option("Both", "0,1"));
  data.methods.forEach((method, n) => byId("method").add(new Option(method.title, n)));
  byId("method").hidden = byId("method").labels[0].hidden = data.methods.length < 2;
  if (data.limits) byId("scaling").add(new Option(data.limits.join(" to "), "limits"));
}

function applySettings(settings) {
  byId("controls").reset();
  for (const control of controls) {
    if (control.id in settings) control[propertyOf(control)] = settings[control.id];
  }
  Object.assign(chosen, { blend: [...settings.blend], zooms: settings.zooms ?? {} });
}

function labelControls() {
  const texts = {
    frequency: hertz(setting("frequency")),
    slice: `${setting("slice") + 1} of ${data.slices.length}`,
    clip: `${data.clips[setting("clip")]} %`,
    gamma: setting("gamma"),
    shading: { 0: "colours", 1: "seismic" }[setting("shading")] ?? "both",
  };
  for (const output of byId("controls").querySelectorAll("output")) {
    output.value = texts[output.htmlFor.value];
  }
  byId("clip").disabled = setting("scaling") === "limits";
  byId("gamma").disabled = byId("colours").disabled = !isBlend();
}

// A browser may forbid storage. The page then works without it.
function storedSettings() {
  try {
    return JSON.parse(localStorage.getItem(STORAGE_KEY));
  } catch {
    return null;
  }
}

function storeSettings() {
  const settings = Object.fromEntries(controls.map(({ id }) => [id, setting(id)]));
  try {
    localStorage.setItem(STORAGE_KEY, JSON.stringify({ ...settings, ...chosen }));
  } catch {}
}
