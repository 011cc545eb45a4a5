// The answer: the number, its interval, the classes, the warnings, and what drives it.

import { intervalChart } from "./charts.js";
import { degrees, state } from "./state.js";
import { byId, html, list, show } from "./tools.js";

export function showInstead(node) {
  show(byId("headline"), node);
  show(byId("details"));
  byId("downloads").hidden = true;
}

export function showResult(result, limits) {
  const [low, high] = result.interval_C ?? [], mayFlash = (result.worst_case ?? result).may_flash_at_C;
  show(
    byId("headline"),
    html("p", { class: "number" }, result.status === "ok" ? degrees(result.flash_point_C) : "No flash point"),
    result.interval_C && html("p", {}, `95 % interval: ${degrees(low)} to ${degrees(high)}. It depends most on the ${result.uncertainty.largest}.`),
    result.worst_case && html("p", {}, "That is for the middle of each range. ", html("b", {}, `Worst case: ${degrees(result.worst_case_C)}`), ", which the classes follow."),
    mayFlash !== null && html("p", { class: "doubt" }, `It may flash all the same, from ${degrees(mayFlash)}.`),
  );
  const plugins = result.plugins.map((each) => `${each.name} (${each.distribution})`);
  show(
    byId("details"),
    result.interval_C && intervalChart(result, limits),
    result.moved.length && html("p", { class: "hint" }, `Calibrated: ${result.moved.map(moved).join(", ")}.`),
    html("h3", {}, "Classes"), classes(result.classification),
    notices(result.notices),
    result.drivers.length && [html("h3", {}, "What drives it"), html("table", {}, result.drivers.slice(0, 8).map(driver))],
    html("p", { class: "hint" }, `Models: ${Object.values(result.models).join(", ")}.`, plugins.length && ` Third-party plugins: ${plugins.join(", ")}.`),
  );
  byId("downloads").hidden = false;
}

const signed = (value, digits) => `${value < 0 ? "−" : "+"}${Math.abs(value).toFixed(digits)}`;
const difference = (kelvin) => (state.unit === "F" ? `${signed(1.8 * kelvin, 1)} °F` : `${signed(kelvin, 1)} K`);
const moved = (each) => `${each.input} ${each.unit === "K" ? difference(each.by) : signed(each.by, 3)}`;

// What needs the reader's action comes first. What is only information is folded away.
function notices(all) {
  const texts = (severity) => all.filter((each) => each.severity === severity).map((each) => each.text);
  const urgent = [...texts("doubt").map((text) => html("span", { class: "doubt" }, text)), ...texts("warning")];
  const information = texts("info");
  return [
    urgent.length && html("h3", {}, "Warnings"), list(urgent),
    information.length && html("details", { id: "information" }, html("summary", {}, `For information (${information.length})`), list(information)),
  ];
}

function classes(verdicts) {
  const told = new Set(), isNew = (note) => !told.has(note) && told.add(note);
  const names = Object.keys(verdicts).sort((a, b) => (b === "ghs") - (a === "ghs"));
  return html("table", { class: "classes" }, names.map((name) => {
    const verdict = verdicts[name];
    return html(
      "tr", {}, html("th", { scope: "row" }, name),
      html("td", {}, html("b", {}, verdict.class ?? "none"), verdict.in_doubt && html("span", { class: "doubt" }, " in doubt")),
      html("td", {}, verdict.meaning, verdict.notes.filter(isNew).map((note) => html("div", { class: "hint" }, note))),
    );
  }));
}

function driver({ name, share, effect_K }) {
  const cells = share === undefined
    ? [`10 % more of it: ${difference(effect_K)}`]
    : [html("meter", { value: share, "aria-label": `Share of ${name}` }), `${(100 * share).toFixed(0)} % of the flash`];
  return html("tr", {}, html("th", { scope: "row" }, name), cells.map((cell) => html("td", {}, cell)));
}
