// The panels that vary the mixture. Only an open one asks the server.

import { curveChart } from "./charts.js";
import { amounts, applies, degrees, question, state, symbol } from "./state.js";
import { ask, button, byId, fault, following, html, list, show } from "./tools.js";

let result, limits = [], changed;
const percent = (share) => `${+(100 * share).toPrecision(3)} %`;
const fromWorst = () => result.worst_case && html("p", { class: "hint" }, "This starts from the worst case of the ranges.");

const PANELS = {
  async sweep() {
    const ingredient = byId("varied").value, found = await ask("sweep", question({ ingredient }));
    const label = `% of ${ingredient}, by ${state.basis}`;
    return [
      curveChart({ shares: found.share, values: found.flash_point_C, limits, mark: found.now, label }),
      html("p", { class: "hint" }, `The dot is your mixture, at ${percent(found.now[0])}. The other ingredients keep their proportions.`),
    ];
  },
  async dilute() {
    if (!byId("out-of").value) return ["It is in no class."];
    const found = await ask("dilute", question({ diluent: byId("diluent").value, out_of: byId("out-of").value }));
    const parts = (amount) => `${+((100 * amount) / found.total).toPrecision(3)} parts`;
    if (found.amount === null) return [`No amount of ${found.additive} brings it ${found.goal}.`, list(found.warnings)];
    const careful = found.cautious_amount === null ? "no amount will do" : `it takes ${parts(found.cautious_amount)}`;
    return [
      html("p", {}, html("b", {}, `${parts(found.amount)} of ${found.additive}`), ` to 100 parts, by ${state.basis}, bring it ${found.goal}. For the low end of the interval, ${careful}.`),
      list(found.warnings),
    ];
  },
  async evaporate() {
    const found = await ask("evaporate", question({ temperature: byId("drying-at").value }));
    const changes = new Map();
    for (const each of found.changes) changes.set(percent(each.evaporated), [...(changes.get(percent(each.evaporated)) ?? []), each]);
    const told = (each) => `${each.scheme} ${each.before ?? "none"} → ${each.after ?? "none"}`;
    return [
      found.lowest_C !== null && html("p", {}, "The lowest is ", html("b", {}, degrees(found.lowest_C)), `, with ${percent(found.lowest_at)} evaporated.`),
      curveChart({
        shares: found.evaporated, values: found.flash_point_C, bands: found.interval_C, limits,
        mark: [found.lowest_at, found.lowest_C], label: `% evaporated, by ${state.basis}`,
      }),
      list([...[...changes].map(([share, each]) => `At ${share}: ${each.map(told).join(", ")}.`), ...found.warnings.filter((text) => !result.warnings.includes(text))]),
    ];
  },
};

const refreshers = Object.entries(PANELS).map(([name, draw]) => {
  const panel = byId(name), answer = panel.querySelector(".answer");
  const work = following(async (isCurrent) => {
    const parts = !panel.open ? [] : !result ? ["This needs a result first."] : await draw().then((own) => [...own, fromWorst()], (error) => [fault(error)]);
    if (!isCurrent()) return;
    show(answer, parts);
    answer.setAttribute("aria-busy", false);
  }, 200);
  const refresh = () => { answer.setAttribute("aria-busy", true); work(); };
  panel.ontoggle = panel.oninput = refresh;
  return refresh;
});

function offer(select, options) {
  const chosen = select.value;
  show(select, options.map(([value, text]) => html("option", { value }, text)));
  if (options.some(([value]) => value === chosen)) select.value = chosen;
}

export function startWhatIf(onChange) {
  changed = onChange;
  byId("test-form").onsubmit = (event) => {
    event.preventDefault();
    if (!result) return;
    state.tests.push({ amounts: amounts(), basis: state.basis, flash_point: `${byId("measured").value} ${state.unit}` });
    byId("measured").value = "";
    changed();
  };
}

export function showWhatIf(latest, classLimits) {
  [result, limits] = [latest, classLimits];
  offer(byId("varied"), Object.keys(amounts()).map((name) => [name, name]));
  const held = Object.entries(result?.classification ?? {}).filter(([, verdict]) => verdict.class).sort(([a], [b]) => (b === "ghs") - (a === "ghs"));
  offer(byId("out-of"), held.map(([name, verdict]) => [`${name}:${verdict.class}`, `${name} ${verdict.class}`]));
  document.querySelector(".unit").textContent = symbol();
  show(byId("tests"), state.tests.map((test, at) => html(
    "li", {}, `${test.flash_point} for ${Object.entries(test.amounts).map((part) => part.join(" ")).join(", ")}, by ${test.basis}`,
    !applies(test) && " (not used: its ingredients are no longer all listed)",
    button("Remove", () => { state.tests.splice(at, 1); byId("measured").focus(); changed(); }),
  )));
  refreshers.forEach((refresh) => refresh());
}
