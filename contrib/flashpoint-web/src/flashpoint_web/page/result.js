// The answer: the figure, its interval, the classes with their chances, and what is in doubt.

import { intervalChart } from "./charts.js";
import { namedRows } from "./config.js";
import { information, noticeList } from "./notices.js";
import { amend } from "./rows.js";
import { finding, statedFigure } from "./sheet.js";
import { state } from "./state.js";
import { button, byId, fold, hint, html, show } from "./tools.js";
import { difference } from "./units.js";

const MOST_DRIVERS = 6;

export function showInstead(node) {
  show(byId("headline"), node);
  show(byId("explained"));
  show(byId("glance"), html("span", {}, node.textContent));
  byId("models").textContent = "";
  byId("downloads").hidden = true;
}

export const badge = (name, severity) => html("span", { class: `badge severity-${severity ?? "none"}` }, name);
export const doubtTag = () => html("span", { class: "tag doubt" }, "in doubt");
const chanceOf = ({ chance }) => chance && html("span", { class: "hint chance" }, `chance ${chance}`);

export function showResult(result) {
  const [leading] = result.classes;
  const verdict = () => leading && [badge(leading.full_name, leading.severity), chanceOf(leading), leading.in_doubt && doubtTag()];
  show(
    byId("headline"),
    html("div", { class: "figures" }, html("p", { class: "number" }, result.figure), statedFigure()),
    html("p", { class: "verdict" }, verdict(), leading?.meaning && html("span", { class: "hint" }, leading.meaning)),
  );
  show(byId("glance"), html("b", {}, result.figure), verdict());
  const shown = result.classes.filter((each) => each.is_local).sort((a, b) => b.regions.length - a.regions.length);
  const others = result.classes.filter((each) => !each.is_local);
  show(
    byId("explained"),
    result.chart && intervalChart(result, state.sheet?.stated),
    result.sentences.length && html("p", { class: "sentences" }, result.sentences.join(" ")),
    noticeList([finding(), settling(result), ...result.notices].filter(Boolean)),
    html("h3", {}, "Classes"), classTable(shown),
    hint("These are for flammability alone. Another hazard, or a named entry, can overrule a transport class."),
    others.length && fold("other-classes", "Classes in other regions", classTable(others)),
    (result.drivers.length || result.depends_on) && fold("drivers", "What drives it", drivers(result.drivers), dependence(result.depends_on)),
    information(result.notices),
  );
  const plugins = result.plugins.length ? ` Third-party plugins: ${result.plugins.join(", ")}.` : "";
  byId("models").textContent = `In use: ${Object.values(result.models).join(", ")}.${plugins}`;
  byId("downloads").hidden = false;
}

// A doubt with no figure has a card of its own, with its remedy.
function settling({ settles, notices }) {
  const isSaid = notices.some((each) => each.severity === "doubt" || (each.severity !== "info" && each.remedy === settles?.remedy));
  return settles && !isSaid && { ...settles, code: "settles", severity: "warning", components: [] };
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
  return all.length && html("table", { class: "drivers" }, all.slice(0, MOST_DRIVERS).map(({ name, share, rise_K }) => {
    const bar = html("div", { class: "bar" }, html("div", { style: { width: `${100 * share}%` } }));
    const without = `Without it: ${rise_K === null ? "no flash" : difference(rise_K)}`;
    const cells = share === null ? [without] : [bar, `${(100 * share).toFixed(0)} % of the flash`, without];
    return html("tr", {}, html("th", { scope: "row" }, name), cells.map((cell) => html("td", {}, cell)));
  }));
}

function dependence(largest) {
  const row = namedRows().find((each) => each.name.trim() === largest?.component);
  return largest && hint(`The interval depends most on ${largest.text}.`, row && button("Enter it", () => amend(row, {}, "own"), "link"));
}
