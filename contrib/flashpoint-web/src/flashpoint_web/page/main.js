// Joins the parts: it shows one of three screens, and every change in the editor leads to one new result.

import { gap, question } from "./config.js";
import { openPaste, startOpening, tell } from "./open.js";
import { showInstead, showResult } from "./result.js";
import { drawRows, fieldOf, startRows } from "./rows.js";
import { remarksForReport, showReading } from "./sheet.js";
import { changed, go, on, prefer, preferences, remember, restore, state } from "./state.js";
import { hasTable, showTable } from "./table.js";
import { identify } from "./taken.js";
import { showTests, startTests } from "./tests.js";
import { ask, busy, byId, download, fault, following, get, html } from "./tools.js";
import { startUndo } from "./undo.js";
import { symbol } from "./units.js";
import { dimWhatIf, showWhatIf } from "./what-if.js";

const FIELDS = ["product", "basis", "activity", "mixing"];
const SCREENS = ["start", "editor", "table"];
let models;

async function loadModels() {
  if (models) return;
  models = await get("api/models");
  for (const kind of ["activity", "mixing"]) {
    byId(kind).append(...Object.entries(models[kind]).map(([name, title]) => html("option", { title }, name)));
    byId(kind).value = state[kind];
  }
}

const calculate = following(async (isCurrent) => {
  if (byId("editor").hidden) return;
  remember();
  let result, instead;
  try {
    await loadModels();
    const unknown = await identify(isCurrent);
    const missing = unknown.length ? `Not known yet: ${unknown.join(", ")}. There are choices under the name.` : gap();
    if (missing) instead = html("p", { class: "awaited" }, missing);
    else if (isCurrent()) result = await ask("view", question());
  } catch (error) {
    instead = fault(error);
  }
  if (!isCurrent()) return;
  if (result) showResult(result);
  else showInstead(instead);
  showWhatIf(result, models?.limits_C.ghs ?? []);
  for (const id of ["result", "glance"]) busy(byId(id), false);
}, 150);

on("changed", () => {
  for (const id of ["result", "glance"]) busy(byId(id), true);
  byId("download-fault").textContent = "";
  byId("advanced-changed").textContent = state.activity || state.mixing ? "models chosen" : "";
  document.title = [state.product, "flashpoint"].filter(Boolean).join(" · ");
  showReading();
  showTests();
  dimWhatIf();
  calculate();
});

function drawForm() {
  for (const key of FIELDS) byId(key).value = state[key];
  drawRows();
  for (const label of document.querySelectorAll(".unit")) label.textContent = symbol();
  changed();
}

function showScreen() {
  const wanted = location.hash.length > 1 && state.rows.length ? "editor" : history.state?.screen;
  const screen = wanted === "editor" || (wanted === "table" && hasTable()) ? wanted : "start";
  for (const id of SCREENS) byId(id).hidden = id !== screen;
  for (const key of ["unit", "region"]) byId(key).value = preferences[key];
  byId("new").hidden = screen === "start";
  byId("back").hidden = !(history.state?.cameFrom === "table" && hasTable());
  document.title = "flashpoint";
  showInstead(html("p", { class: "waiting" }, "Calculating…"));
  if (screen === "editor") drawForm();
  else for (const id of ["result", "glance"]) busy(byId(id), false);
  if (screen === "table") showTable();
}

function followAddress() {
  tell(restore() ? undefined : fault(new Error("The link is damaged, so its mixture could not be restored.")));
  showScreen();
}

async function save(task, suffix, type) {
  busy(byId(task), true);
  try {
    const { text } = await ask(task, question({ product: state.product, remarks: remarksForReport() }));
    download(`${state.product.trim() || "flash-point"}.${suffix}`, text, type);
  } catch (error) {
    byId("download-fault").textContent = error.message;
  }
  busy(byId(task), false);
}

for (const key of FIELDS) byId(key).oninput = ({ target }) => { state[key] = target.value; changed(); };
for (const key of ["unit", "region"]) {
  byId(key).onchange = ({ target }) => {
    prefer(key, target.value);
    if (!byId("editor").hidden) drawForm();
    if (!byId("table").hidden) showTable();
  };
}
byId("new").onclick = () => go("start");
byId("back").onclick = () => history.back();
byId("glance").onclick = () => byId("result").scrollIntoView();
byId("type").onclick = () => { go("editor"); fieldOf(state.rows[0], "name").focus(); };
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
startRows(openPaste);
startOpening();
startTests();
startUndo();
followAddress();
