// Where the maps and the sections lie in the window.

const MAPS_SHARE = { small: 0.35, least: 0.4, most: 0.66 };

// With sections beside or under the maps, and maps in a row or a column: how many pixels wide a
// cell is, and the share of the room that the maps take.
function arrangement(isBeside, isRow) {
  const room = [byId("plots").clientWidth, byId("plots").clientHeight];
  const { left, top, right, bottom, colourBar } = MARGINS;
  const margins = [left + right + colourBar, top + bottom + (ground ? MARGINS.ground : 0)];
  const cells = [crosslines.length, inlines.length * data.map.aspect];
  const maps = isRow ? [visibleMaps().length, 1] : [1, visibleMaps().length];
  const shared = isBeside ? 0 : 1;
  const fit = (n) => ((room[n] * (n === shared ? MAPS_SHARE.most : 1)) / maps[n] - margins[n]) / cells[n];
  const size = Math.min(fit(0), fit(1));
  const share = (maps[shared] * (size * cells[shared] + margins[shared])) / room[shared];
  return { isBeside, isRow, size, share: setting("enlarged") ? MAPS_SHARE.small : Math.max(share, MAPS_SHARE.least) };
}

// In whichever way makes the maps largest.
function arrangePlots() {
  const ways = [true, false].flatMap((isBeside) => [arrangement(isBeside, true), arrangement(isBeside, false)]);
  const { isBeside, isRow, share } = ways.reduce((best, way) => (way.size > best.size ? way : best));
  const abreast = isBeside ? Math.ceil(sectionPlots.length / 3) : Math.min(sectionPlots.length, 3);
  byId("plots").style.flexDirection = isBeside ? "row" : "column";
  Object.assign(byId("maps").style, { flex: share, gridAutoFlow: isRow ? "column" : "row" });
  Object.assign(byId("sections").style, { flex: 1 - share, gridTemplateColumns: `repeat(${abreast}, 1fr)` });
}
