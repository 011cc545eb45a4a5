// Joins the parts: every change leads to one new result.

import { showInstead, showResult } from "./result.js";
import { drawRows, identify, startRows } from "./rows.js";
import { SETTINGS, gap, question, remember, restore, state } from "./state.js";
import { startTable } from "./table.js";
import { ask, byId, download, fault, following, get, html } from "./tools.js";
import { showWhatIf, startWhatIf } from "./what-if.js";

const models = get("api/models").then((found) => {
  for (const kind of ["activity", "mixing"]) {
    byId(kind).append(...Object.entries(found[kind]).map(([name, title]) => html("option", { title }, name)));
    byId(kind).value = state[kind];
  }
  return found;
});

const calculate = following(async (isCurrent) => {
  remember();
  let result, instead, limits = [];
  try {
    limits = (await models).limits_C.ghs ?? [];
    const unknown = await identify(isCurrent);
    const missing = unknown.length ? `Say what this is: ${unknown.join(", ")}. The row offers choices.` : gap();
    if (missing) instead = html("p", {}, missing);
    else if (isCurrent()) result = await ask("view", question());
  } catch (error) {
    instead = fault(error);
  }
  if (!isCurrent()) return;
  if (result) showResult(result, limits);
  else showInstead(instead);
  showWhatIf(result, limits);
  byId("result").setAttribute("aria-busy", false);
}, 120);

function changed() {
  byId("result").setAttribute("aria-busy", true);
  byId("download-fault").textContent = "";
  calculate();
}

function open() {
  byId("pasted").textContent = restore() ? "" : "The link is damaged, so its mixture could not be restored.";
  for (const key of SETTINGS) byId(key).value = state[key];
  drawRows();
  changed();
}

for (const key of SETTINGS) byId(key).onchange = ({ target }) => { state[key] = target.value; changed(); };
for (const [task, name, type] of [["report", "flash-point.html", "text/html"], ["export", "flash-point.json", "application/json"]]) {
  byId(task).onclick = () => ask(task, question({ unit: state.unit })).then(
    (found) => download(name, found.text, type),
    (error) => { byId("download-fault").textContent = error.message; },
  );
}
startRows(changed);
startWhatIf(changed);
startTable();
window.onhashchange = open;
open();
