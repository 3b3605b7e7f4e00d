// The commands and the dialog's values that make what is shown. See api/instructions.py.

const frequencyFlag = () => `--frequency ${shownRows().map((row) => frequencies[row])}`;

function colourFlags(method) {
  // A picture of one frequency cannot know the others, so their common scale goes as limits.
  const isFixed = setting("scaling") === "limits" || (setting("scaling") === "all" && !isBlend());
  const limits = endsOf(method)[0].map((end) => rounded(end, 7));
  const flags = [isFixed ? `--limits ${limits}` : `--clip ${data.clips[setting("clip")]}`];
  if (!isBlend()) return data.colourMap ? [...flags, `--colour-map ${data.colourMap}`] : flags;
  const others = { gamma: 1, colours: "rgb", ...(isFixed ? {} : { scaling: "each" }) };
  const changed = Object.keys(others).filter((id) => setting(id) !== others[id]);
  return ["--rgb", ...flags, ...changed.map((id) => `--${id} ${setting(id)}`)];
}

// Its file is named for what it shows, so that one picture does not stand in the next one's way.
function pictureCommand(method) {
  const { name, picture } = data.instructions.methods[method];
  const slice = data.slices.length > 1 ? ["slice", setting("slice") + 1] : [];
  const file = [name, ...shownRows().map((row) => frequencies[row]), ...slice].join("-");
  const chosenFlags = [slice.length && `--${slice.join(" ")}`, frequencyFlag(), ...colourFlags(method)];
  return `isofreq plot ${data.instructions.source} ${file}.png ${picture} ${chosenFlags.filter(Boolean).join(" ")}`;
}

function volumesCommand(method) {
  const { name, volumes } = data.instructions.methods[method];
  return `isofreq compute ${data.instructions.source} ${name}-volumes ${volumes} ${frequencyFlag()}`;
}

function dialogValues(method) {
  const { script, labels, values } = data.instructions.methods[method].dialog;
  const typed = [
    ["External File", script],
    ...shownRows().map((row, n) => [labels[n], frequencies[row]]),
    ...Object.entries(values),
  ];
  return typed.map((pair) => pair.join(": ")).join("\n");
}

// Each word in an element of its own, so that no line breaks at the dashes of a flag.
function showWords(id, text) {
  const parts = text.split(/(\s+)/).map((part, n) => {
    return n % 2 ? part : Object.assign(document.createElement("span"), { textContent: part });
  });
  byId(id).replaceChildren(...parts);
}

function showInstructions() {
  showWords("command", shownMethods().map(pictureCommand).join("\n\n"));
  showWords("volumes", shownMethods().map(volumesCommand).join("\n\n"));
  byId("dialog").textContent = shownMethods().map(dialogValues).join("\n\n");
  byId("display").textContent = data.instructions.displays[setting("slice")];
  byId("caveat").textContent = data.instructions.caveats.join(" ");
}

async function copyCommand() {
  let isCopied = true;
  try {
    await navigator.clipboard.writeText(byId("command").textContent);
  } catch {
    getSelection().selectAllChildren(byId("command"));
    isCopied = document.execCommand("copy");
  }
  byId("copy").textContent = isCopied ? "Copied" : "Press Ctrl+C";
  setTimeout(() => (byId("copy").textContent = "Copy command"), 1500);
}
