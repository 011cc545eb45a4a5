// Joins the parts: it shows one of four screens, and every change to the document leads to one new answer.

import { showFolder } from "./folder.js";
import { recall } from "./kept.js";
import { openPaste, startOpening, tell } from "./open.js";
import { showFault, showInstead, showResult } from "./result.js";
import { drawRows, fieldOf, lines, startRows } from "./rows.js";
import { showReading } from "./sheet.js";
import { changed, doc, go, on, prefer, preferences, question, remember, restore } from "./state.js";
import { showTable } from "./table.js";
import { showLines } from "./taken.js";
import { showTests, startTests } from "./tests.js";
import { ask, busy, byId, download, fault, following, get, html, show } from "./tools.js";
import { startUndo } from "./undo.js";
import { symbol } from "./units.js";
import { dimWhatIf, showWhatIf } from "./what-if.js";

const MODELS = ["activity", "mixing"];
const LISTS = { table: showTable, sheets: showFolder };
let installed;

function drawChoices() {
  for (const kind of MODELS) byId(kind).value = doc.models[kind] ?? "";
  show(byId("facts"), Object.entries(installed?.facts ?? {}).map(([name, description]) => {
    const oninput = ({ target }) => { doc.facts[name] = target.value.trim(); changed(); };
    const title = name[0].toUpperCase() + name.slice(1).replaceAll("-", " ");
    return html("label", {}, html("b", {}, title), html("input", { value: doc.facts[name], oninput, autocomplete: "off" }), html("span", {}, description));
  }));
}

async function loadInstalled() {
  if (installed) return;
  installed = await get("api/models");
  for (const kind of MODELS) byId(kind).append(...Object.entries(installed[kind]).map(([name, title]) => html("option", { title }, name)));
  byId("stock-field").hidden = !installed.has_library;
  drawChoices();
}

const calculate = following(async (isCurrent) => {
  if (byId("editor").hidden) return;
  remember();
  const answer = await loadInstalled().then(() => ask("view", question())).catch((error) => ({ lines: {}, total: {}, fault: { text: error.message } }));
  if (!isCurrent()) return;
  showLines(answer);
  if (answer.fault) showFault(answer.fault);
  else showResult(answer.result);
  showWhatIf(answer.fault ? undefined : answer.result, installed?.limits_C.ghs ?? []);
  for (const id of ["result", "glance"]) busy(byId(id), false);
}, 150);

on("changed", () => {
  for (const id of ["result", "glance"]) busy(byId(id), true);
  byId("download-fault").textContent = "";
  byId("advanced-changed").textContent = MODELS.some((kind) => doc.models[kind]) ? "models chosen" : "";
  byId("fact-count").textContent = Object.values(doc.facts).filter((value) => value !== "").length || "";
  document.title = [doc.product, "flashpoint"].filter(Boolean).join(" · ");
  showReading();
  showTests();
  dimWhatIf();
  calculate();
});

function drawForm() {
  for (const key of ["product", "basis"]) byId(key).value = doc[key];
  drawChoices();
  drawRows();
  showLines();
  for (const label of document.querySelectorAll(".unit")) label.textContent = symbol();
  changed();
}

async function showScreen() {
  const place = history.state ?? {}, list = place.list && await recall(place.list);
  const screen = doc.rows.length || place.screen === "editor" ? "editor" : list ? place.screen : "start";
  for (const id of ["start", "editor", ...Object.keys(LISTS)]) byId(id).hidden = id !== screen;
  for (const key of ["unit", "region"]) byId(key).value = preferences[key];
  byId("new").hidden = screen === "start";
  byId("back").hidden = !LISTS[place.cameFrom];
  byId("back").textContent = `← Back to the ${place.cameFrom === "sheets" ? "sheets" : "table"}`;
  document.title = "flashpoint";
  lines.clear();
  showInstead(html("p", { class: "waiting" }, "Calculating…"));
  if (screen === "editor") drawForm();
  else for (const id of ["result", "glance"]) busy(byId(id), false);
  LISTS[screen]?.(list);
}

function followAddress() {
  tell(restore() ? undefined : fault(new Error("The link is damaged, so its mixture could not be restored.")));
  showScreen();
}

async function save(task, suffix, type) {
  busy(byId(task), true);
  try {
    download(`${doc.product.trim() || "flash-point"}.${suffix}`, (await ask(task, question())).text, type);
  } catch (error) {
    byId("download-fault").textContent = error.message;
  }
  busy(byId(task), false);
}

for (const key of ["product", "basis"]) byId(key).oninput = ({ target }) => { doc[key] = target.value; changed(); };
for (const kind of MODELS) byId(kind).oninput = ({ target }) => { doc.models[kind] = target.value; changed(); };
for (const key of ["unit", "region"]) {
  byId(key).onchange = ({ target }) => {
    prefer(key, target.value);
    if (byId("editor").hidden) showScreen();
    else drawForm();
  };
}
byId("new").onclick = () => go("start");
byId("back").onclick = () => history.back();
byId("glance").onclick = () => byId("result").scrollIntoView();
byId("type").onclick = () => { go("editor"); fieldOf(doc.rows[0], "name").focus(); };
byId("report").onclick = () => save("report", "html", "text/html");
byId("export").onclick = () => save("export", "json", "application/json");

// An answer taller than the window scrolls until its end shows, and then stays.
function keepResultInView() {
  byId("result").style.top = `${Math.min(16, innerHeight - byId("result").offsetHeight - 16)}px`;
}
new ResizeObserver(keepResultInView).observe(byId("result"));
addEventListener("resize", keepResultInView);

on("redraw", drawForm);
on("moved", () => { tell(); showScreen(); scrollTo(0, 0); });
addEventListener("popstate", followAddress);
// A change that is still waiting for its answer is in no address yet.
addEventListener("beforeunload", () => { if (!byId("editor").hidden) remember(); });
startRows(openPaste);
startOpening();
startTests();
startUndo();
followAddress();
