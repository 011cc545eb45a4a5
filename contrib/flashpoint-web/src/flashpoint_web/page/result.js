// The answer: the figure, its interval, the class to use with its chance, what drives it, and what would settle a doubt.

import { intervalChart } from "./charts.js";
import { entries } from "./entries.js";
import { cards, information, noticeList, useDefaultModels } from "./notices.js";
import { amend, rowNamed } from "./rows.js";
import { statedFigure } from "./sheet.js";
import { doc } from "./state.js";
import { takeAsPercent } from "./taken.js";
import { button, byId, fold, hint, html, show } from "./tools.js";
import { difference } from "./units.js";

const MOST_DRIVERS = 4, LEAST_SHARE = 0.005;
const FOLLOWS = { "worst case": "as in the worst case", test: "as in the test", "data sheet": "as the sheet states" };
const WAYS_OUT = {
  "unsuitable-model": () => button("Use the default models", useDefaultModels),
  "ambiguous-amounts": () => [button("They are fractions", () => takeAsPercent(100)), button("They are per cent", () => takeAsPercent())],
};

export function showInstead(node) {
  show(byId("headline"), node);
  show(byId("explained"));
  show(byId("glance"), html("span", {}, node.textContent));
  byId("models").textContent = "";
  byId("downloads").hidden = true;
}

export function showFault({ code, text }) {
  showInstead(html("p", { class: code === "missing-amount" ? "awaited" : "fault" }, text));
  show(byId("explained"), WAYS_OUT[code] && html("div", { class: "controls" }, WAYS_OUT[code]()));
}

export const doubtTag = () => html("span", { class: "tag doubt" }, "in doubt");
export const verdictOf = ({ full_name, severity, chance, in_doubt, follows }) => [
  html("span", { class: `badge severity-${severity ?? "none"}` }, full_name), " ", chance && html("span", { class: "hint chance" }, `chance ${chance}`), " ", in_doubt && doubtTag(),
  follows !== "flash point" && [" ", html("span", { class: "hint chance" }, FOLLOWS[follows] ?? `in case ${follows}`)],
];

export function showResult(result) {
  const [leading] = result.classes;
  show(
    byId("headline"),
    html("div", { class: "figures" }, html("p", { class: "number" }, result.figure), statedFigure()),
    leading && html("p", { class: "verdict" }, html("span", { class: "hint" }, "Class to use"), verdictOf(leading)),
  );
  show(byId("glance"), html("b", {}, result.figure), leading && verdictOf(leading));
  const shown = result.classes.filter((each) => each.is_local).sort((a, b) => b.regions.length - a.regions.length);
  const others = result.classes.filter((each) => !each.is_local);
  show(
    byId("explained"),
    result.chart && intervalChart(result, doc.sheet?.stated),
    result.sentences.length && html("p", { class: "sentences" }, result.sentences.join(" ")),
    cards([result.finding, result.settles && settling(result)].filter(Boolean), true),
    noticeList(result.notices.filter((notice) => !(result.settles && notice.code === "near-class-limit"))),
    (result.drivers.length || result.depends_on) && [html("h3", {}, "What drives it"), drivers(result.drivers), dependence(result.depends_on)],
    html("h3", {}, "Classes"), classTable(shown),
    hint("These are for flammability alone. Another hazard, or a named entry, can overrule a transport class."),
    others.length && fold("other-classes", "Classes in other regions", classTable(others)),
    information(result.notices),
    entries(result),
  );
  const plugins = result.plugins.length ? ` Third-party plugins: ${result.plugins.join(", ")}.` : "";
  byId("models").textContent = `In use: ${Object.values(result.models).join(", ")}.${plugins}`;
  byId("downloads").hidden = false;
}

// Returns the one thing that would settle a doubt, as a notice with its remedy.
function settling({ settles, notices, depends_on }) {
  const doubt = notices.find((each) => each.severity === "doubt" && each.remedy === settles.remedy);
  return { ...settles, code: "settles", severity: "warning", components: doubt?.components ?? [depends_on?.component].filter(Boolean) };
}

function classTable(classes) {
  return html("table", { class: "classes" }, classes.map((each) => {
    const name = html("span", { class: each.class ? "classed" : "hint" }, each.name);
    const verdict = html("span", {}, name, " ", each.chance && html("span", { class: "hint chance" }, each.chance), " ", each.in_doubt && doubtTag());
    const notes = [each.could_be.length && `It could be: ${each.could_be.join(", or ")}.`, ...each.notes].filter(Boolean);
    const cell = notes.length ? fold(`class-${each.scheme}`, verdict, notes.map((note) => hint(note))) : verdict;
    return html("tr", {}, html("th", { scope: "row" }, each.title), html("td", {}, cell));
  }));
}

function drivers(all) {
  const notable = all.filter(({ share }) => share === null || share >= LEAST_SHARE).slice(0, MOST_DRIVERS);
  return notable.length && html("table", { class: "drivers" }, notable.map(({ name, share, rise_K }) => {
    const bar = share !== null && html("div", { class: "bar" }, html("div", { style: { width: `${100 * share}%` } }));
    const effects = [share !== null && `${(100 * share).toFixed(0)} % of the flash`, `${rise_K === null ? "no flash" : difference(rise_K)} without it`];
    return html("tr", {}, html("th", { scope: "row" }, name), html("td", {}, bar, html("span", { class: "hint" }, effects.filter(Boolean).join(" · "))));
  }));
}

function dependence(largest) {
  const row = largest?.component && rowNamed(largest.component);
  return largest && hint(`The interval depends most on ${largest.text}.`, row && button("Enter it", () => amend(row, {}, "own"), "link"));
}
