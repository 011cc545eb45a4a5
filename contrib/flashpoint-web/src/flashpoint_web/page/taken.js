// The lines under the rows: what each name was taken as, and what the amounts add up to.

import { amounts, component, hasParts, namedRows, allRows } from "./config.js";
import { amend, drawRows, fieldOf, listParts } from "./rows.js";
import { changed, preferences, state } from "./state.js";
import { ask, button, byId, html, show } from "./tools.js";
import { undoable } from "./undo.js";
import { degrees, withoutUnit, symbol } from "./units.js";

const ROLES = { inert: "does not burn", "non-volatile": "not volatile", unknown: "counts as not listed" };

// Returns the names that are unknown.
export async function identify(isCurrent) {
  const rows = namedRows().filter((row) => !hasParts(row)), { definitions } = state.more;
  const [answers, total] = await Promise.all([
    ask("ingredients", { config: { components: rows.map(component), definitions }, unit: preferences.unit }),
    ask("total", { config: { mixture: { basis: state.basis, amounts: amounts() }, rest: state.rest } }),
  ]);
  if (!isCurrent()) return [];
  for (const row of allRows()) describe(row, answers[rows.indexOf(row)]);
  showTotal(total);
  return rows.filter((row, at) => answers[at].error).map((row) => row.name);
}

// Left alone if nothing is new, so that a button keeps the focus.
function isNew(node, ...facts) {
  const before = node.dataset.facts;
  return before !== (node.dataset.facts = JSON.stringify(facts));
}

function describe(row, found) {
  const taken = fieldOf(row, "taken");
  fieldOf(row, "name").setAttribute("aria-invalid", Boolean(found?.error));
  if (!isNew(taken, found, row.kind, row.own, hasParts(row), preferences.unit)) return;
  const takeBack = row.kind && button("Change", () => amend(row, { kind: undefined }, "name"), "link");
  if (hasParts(row)) {
    const own = row.own && `, with a tested flash point of ${withoutUnit(row.own)} ${symbol()}`;
    show(taken, `A premix, by ${component(row).basis}${own || ""}`);
  } else if (found?.error) {
    show(taken, html("span", { class: "fault" }, found.error), html("div", { class: "choices" }, takeBack || choices(row, found)));
  } else {
    show(taken, found && identity(row, found).join(" · "), takeBack);
  }
}

function identity(row, found) {
  const isOtherName = found.resolved_name?.toLowerCase() !== row.name.trim().toLowerCase();
  const nature = found.role === "flammable" ? `flashes at ${degrees(found.flash_point_C)}` : ROLES[found.role] ?? found.role;
  if (row.kind === "unknown") return ["not known, and left out"];
  return [isOtherName && found.resolved_name, found.cas && `CAS ${found.cas}`, row.own ? `${nature}, as you entered` : nature].filter(Boolean);
}

function choices(row, found) {
  const blank = { cas: undefined, kind: undefined, more: undefined };
  if (row.own && !found.is_unknown) return [];
  return [
    found.suggestions.map((name) => button(name, () => amend(row, { ...blank, name }, "amount"), "suggested")),
    button("It is like…", () => amend(row, { kind: "like" }, "lender")),
    button("List its parts", () => listParts(row, found.parts), found.parts.length ? "suggested" : undefined),
    // To leave a solvent out would raise the flash point.
    !found.is_cut && !found.parts.length && button("It is not volatile", () => amend(row, { kind: "non-volatile" }, "amount")),
    button("Go on without it", () => amend(row, { kind: "unknown" }, "amount")),
  ];
}

export function setRest(rest) {
  state.rest = rest;
  changed();
}

function takeAsPercent() {
  const bare = state.rows.filter((row) => row.amount?.trim()), before = bare.map((row) => row.amount);
  const write = (texts) => {
    bare.forEach((row, at) => { row.amount = texts[at]; });
    drawRows();
    changed();
  };
  write(before.map((amount) => `${amount.trim()} %`));
  undoable("The amounts are now per cent.", () => write(before));
}

function showTotal(total) {
  if (!isNew(byId("total"), total, state.rest)) return;
  const water = html("input", { type: "checkbox", id: "rest", onchange: ({ target }) => setRest(target.checked ? "water" : "") });
  water.checked = Boolean(state.rest);
  const hadFocus = document.activeElement === byId("rest");
  show(
    byId("total"),
    total.figure && html("p", { class: "sum" }, "Total", html("b", {}, total.figure)),
    total.text && html("p", { class: "hint" }, total.text, total.may_be_percent && button("They are per cent", takeAsPercent, "link")),
    (total.has_room || state.rest) && html("label", { class: "inline" }, water, `The rest is ${state.rest || "water"}`),
  );
  if (hadFocus) water.focus();
}
