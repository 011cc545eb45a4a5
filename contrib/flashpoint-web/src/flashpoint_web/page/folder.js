// Many data sheets as one list, with those to query first. They are read one by one, and a reload goes on where it was.

import { keep } from "./kept.js";
import { CLASS, FLASH_POINT, nameColumn, rising, showList, tally } from "./list.js";
import { tell } from "./open.js";
import { statedTexts } from "./sheet.js";
import { go, preferences } from "./state.js";
import { busy, byId, counted, download, fault, hint, html, post, reach, show } from "./tools.js";

const LAST = 99; // the urgency of a file that was not read
const urgency = (row) => (row.has_failed ? LAST : 2 * row.urgency[0] + row.urgency[1]);
const isToQuery = (row) => row.finding?.C.code.startsWith("stated-");

function finding(row) {
  if (row.has_failed) return html("span", { class: "fault" }, row.error);
  const { title, text } = row.finding[preferences.unit];
  return [html("b", { class: isToQuery(row) ? "fault" : null }, title), row.changes_class && [" ", html("span", { class: "tag failed" }, "other class")], row.finding.C.code !== "agrees" && html("div", {}, text)];
}

const COLUMNS = {
  Sheet: nameColumn((row) => row.product && html("div", { class: "hint" }, row.product)),
  Stated: {
    kind: "stated-cell hint",
    cell: (row) => statedTexts(row.stated).filter(Boolean).join(", "),
    order: rising((row) => row.stated?.flash_point_C ?? Infinity),
  },
  Estimate: FLASH_POINT,
  Class: CLASS,
  Finding: { kind: "remarks hint", cell: finding, order: rising(urgency) },
};

// The folder on the screen, and the one that is being read. A folder has its `waiting` files and its finished `rows`.
let shown, reading;

export function openFolder(files, others) {
  const folder = { key: Date.now(), waiting: files.toSorted((a, b) => a.name.localeCompare(b.name)), others, rows: [], view: {} };
  keep(folder);
  go("sheets", { list: folder.key });
}

async function rowOf({ name, file }) {
  const failed = (error) => ({ id: name, has_failed: true, error });
  const content = await file.arrayBuffer().catch(() => undefined);
  if (!content) return failed("The file has been moved or changed. Drop it again.");
  try {
    const { line, document } = await post(`api/ask/open?${new URLSearchParams({ name: file.name, kind: "sheet" })}`, content);
    return { ...line, id: name, document };
  } catch (error) {
    // That is no fault of this file, so it keeps its place.
    if (!error.code || /^server-|^missing-package/.test(error.code)) throw error;
    return failed(error.message);
  }
}

async function read(folder) {
  const mine = (reading = { folder });
  try {
    while (reading === mine && folder.waiting.length) {
      draw();
      const row = await rowOf(folder.waiting[0]);
      if (reading !== mine) return;
      folder.rows.push(row);
      folder.waiting.shift();
      keep(folder);
    }
  } catch (error) {
    tell(fault(error));
  }
  if (reading === mine) stop();
}

function stop() {
  reading = undefined;
  draw();
}

async function save(format) {
  const rows = shown.rows.toSorted(rising(urgency)).map(({ id, cells, error }) => ({ id, cells, error }));
  try {
    download(`sheets.${format}`, await (await reach("api/ask/sheet-list", { method: "POST", body: JSON.stringify({ format, rows }) })).blob());
  } catch (error) {
    tell(fault(error));
  }
}

function openRow(row) {
  if (row.document) go("editor", { product: row.document });
}

function draw() {
  const { rows, waiting, others, view } = shown, total = rows.length + waiting.length, isReading = reading?.folder === shown;
  busy(byId("sheets-state"), isReading);
  byId("sheets-title").textContent = waiting.length ? `${rows.length} of ${counted(total, "sheet")} read` : "Data sheets";
  Object.assign(byId("sheets-progress"), { hidden: !waiting.length, max: total, value: rows.length });
  Object.assign(byId("sheets-toggle"), { hidden: !waiting.length, textContent: isReading ? "Stop" : "Go on", onclick: isReading ? stop : () => read(shown) });
  show(byId("sheets-state"), hint("A disagreement is a reason to ask the supplier, and no proof.", others && ` Passed over, as no PDF or text: ${counted(others, "file")}.`));
  const summary = [counted(rows.length, "sheet"), tally(rows, isToQuery, "to query"), tally(rows, (row) => row.has_failed, "not read")];
  showList(byId("sheets-results"), { columns: COLUMNS, rows, view, summary, openRow, downloads: !isReading && save });
}

export function showFolder(folder) {
  const isNew = folder !== shown;
  shown = folder;
  if (isNew && folder.waiting.length) read(folder);
  else draw();
}
