// The panels that vary the mixture. Only an open one asks the server.

import { curveChart } from "./charts.js";
import { forgetBlends, offerIngredients } from "./reformulate.js";
import { doubtTag } from "./result.js";
import { doc, filled, question } from "./state.js";
import { ask, busy, byId, fault, following, hint, html, list, show } from "./tools.js";
import { degrees, percent, withUnit, withoutUnit } from "./units.js";

const MOST_PARTS = 50_000; // of a diluent to 100 parts, beyond which a figure is of no use
const HEADSPACES = {
  lean: "The vapour is too lean to ignite.",
  flammable: "The vapour can ignite.",
  rich: "The vapour is too rich to ignite, until air gets in.",
};
let result, limits = [], isStale = true;

const temperature = (id) => byId(id).dataset.temperature;
const remarks = ({ notices }) => list(notices.map((notice) => notice.text));
const facts = (rows) => html("table", {}, rows.filter(([, value]) => value).map(([name, value]) => html("tr", {}, html("th", { scope: "row" }, name), html("td", {}, value))));
const span = (low, high, wording) => low !== null && (high === null ? `from ${wording(low)}` : `${wording(low)} to ${wording(high)}`);

const PANELS = {
  async sweep(width) {
    const ingredient = byId("varied").value, found = await ask("sweep", question({ ingredient }));
    const label = `% of ${ingredient}, by ${doc.basis}`;
    return [
      curveChart({ shares: found.share, values: found.flash_point_C, limits, mark: found.now, label, width }),
      hint(`The dot is your mixture, at ${percent(found.now[0])}. The other ingredients keep their proportions.`),
    ];
  },
  async dilute() {
    const [leaving] = byId("out-of").selectedOptions;
    if (!leaving) return ["It is in no class."];
    const found = await ask("dilute", question({ diluent: byId("diluent").value, out_of: leaving.value }));
    if (found.amount === null) return [`No amount of ${found.additive} brings it out of ${leaving.text}.`, remarks(found)];
    if (found.amount > MOST_PARTS) {
      return [`No practical amount of ${found.additive} brings it out of ${leaving.text}: it takes over ${MOST_PARTS / 100} times its own amount.`, remarks(found)];
    }
    const parts = (amount) => `${amount.toLocaleString("en", { maximumSignificantDigits: 3 })} parts`;
    const careful = found.cautious_amount === null ? "no amount will do" : `it takes ${parts(found.cautious_amount)}`;
    return [
      html("p", {}, html("b", {}, `${parts(found.amount)} of ${found.additive}`), ` to 100 parts, by ${doc.basis}, just bring it out of ${leaving.text}. It is then: ${found.class}.`),
      html("p", {}, `To be safe at the low end of the interval, ${careful}.`),
      remarks(found),
    ];
  },
  async evaporate(width) {
    const found = await ask("evaporate", question({ temperature: temperature("drying-at") }));
    const changes = new Map(found.changes.map((each) => [percent(each.evaporated), each.name]));
    return [
      found.lowest_C !== null && html("p", {}, "The lowest flash point is ", html("b", {}, degrees(found.lowest_C)), `, with ${percent(found.lowest_at)} evaporated.`),
      curveChart({
        shares: found.evaporated, values: found.flash_point_C, intervals: found.interval_C, limits,
        mark: [found.lowest_at, found.lowest_C], label: `% evaporated, by ${doc.basis}`, width,
      }),
      changes.size && html("p", {}, [...changes].map(([share, name]) => `From ${share}: ${name}. `)),
      remarks(found),
    ];
  },
  async headspace() {
    const found = await ask("headspace", question({ temperature: temperature("stored-at"), pressure: withUnit(byId("pressure").value, "kPa") }));
    return [
      html("p", {}, html("b", { class: found.headspace === "lean" ? "" : "fault" }, HEADSPACES[found.headspace] ?? "At this temperature and pressure it boils."), " ", found.in_doubt && doubtTag()),
      facts([
        ["It can ignite at", span(found.lower_explosion_point_C, found.upper_explosion_point_C, degrees)],
        ["Flammable limits in air", span(found.lower_limit, found.upper_limit, percent)],
        ["Vapour pressure", found.vapour_pressure_Pa !== null && `${+(found.vapour_pressure_Pa / 1000).toPrecision(3)} kPa`],
        ["Flash point at this pressure", degrees(found.flash_point_C)],
      ]),
      remarks(found),
    ];
  },
};

const refreshers = Object.entries(PANELS).map(([name, draw]) => {
  const panel = byId(name), answer = panel.querySelector(".answer");
  async function parts() {
    if (!panel.open) return [];
    if (!result) return [hint("This needs a result first.")];
    try {
      return [await draw(Math.max(panel.clientWidth, 280)), result.has_ranges && hint("This starts from the worst case of the ranges.")];
    } catch (error) {
      return [fault(error)];
    }
  }
  const work = following(async (isCurrent) => {
    if (isStale) return;
    const drawn = await parts();
    if (!isCurrent() || isStale) return;
    show(answer, drawn);
    busy(answer, false);
  }, 200);
  const refresh = () => { busy(answer, panel.open); work(); };
  panel.ontoggle = panel.oninput = refresh;
  return refresh;
});

for (const field of document.querySelectorAll("[data-temperature]")) {
  field.oninput = () => { field.dataset.temperature = withUnit(field.value); };
}

// The user's choice returns whenever it is on offer again, and a choice of a class falls back on its scheme.
function offer(select, options) {
  const values = options.map(([value]) => value), { chosen = "" } = select.dataset;
  show(select, options.map(([value, text]) => html("option", { value }, text)));
  select.value = [chosen, chosen.split(":")[0], values[0]].find((value) => values.includes(value));
  select.onchange = () => { select.dataset.chosen = select.value; };
}

// The mixture has changed, so every answer is dimmed until `showWhatIf` brings its result.
export function dimWhatIf() {
  isStale = true;
  forgetBlends();
  for (const refresh of refreshers) refresh();
}

export function showWhatIf(latest, classLimits) {
  [result, limits, isStale] = [latest, classLimits, false];
  for (const field of document.querySelectorAll("[data-temperature]:not(:focus)")) field.value = withoutUnit(field.dataset.temperature);
  const names = filled(doc.rows).map((row) => row.name.trim());
  offer(byId("varied"), names.map((name) => [name, name]));
  offerIngredients(names);
  for (const id of ["out-of", "new-out-of"]) offer(byId(id), result?.goals ?? []);
  for (const refresh of refreshers) refresh();
}
