// The lines under the rows: what each name was taken as, and what the amounts add up to.

import { amend, fieldOf, fit, given, lines, listParts } from "./rows.js";
import { allRows, changed, doc, preferences, redraw } from "./state.js";
import { button, byId, html, show } from "./tools.js";
import { undoable } from "./undo.js";
import { degrees, withoutUnit, symbol } from "./units.js";

const ROLES = { inert: "does not burn", "non-volatile": "not volatile", unknown: "not known, and counts as not listed" };

// Without an `answer`, the last one's lines are shown again.
export function showLines(answer) {
  if (answer) lines.clear();
  for (const [id, line] of Object.entries(answer?.lines ?? {})) lines.set(id, line);
  for (const row of allRows()) describe(row, lines.get(row.id) ?? {});
  if (answer) showTotal(answer.total);
}

// Left alone if nothing is new, so that a button keeps the focus.
function isNew(node, ...facts) {
  const before = node.dataset.facts;
  return before !== (node.dataset.facts = JSON.stringify(facts));
}

function describe(row, line) {
  const taken = fieldOf(row, "taken"), faults = [line.name_fault, line.amount_fault].filter(Boolean);
  fieldOf(row, "name").setAttribute("aria-invalid", Boolean(line.error || line.name_fault));
  fieldOf(row, "amount").setAttribute("aria-invalid", Boolean(line.amount_fault));
  fit(row);
  if (!isNew(taken, line, row.name, preferences.unit)) return;
  const { role, role_source } = given(row), wasChosen = role === "unknown" || role_source === "you said so";
  show(
    taken,
    line.error ? [html("span", { class: "fault" }, line.error), html("div", { class: "choices" }, choices(row, line))] : identity(row, line).join(" · "),
    wasChosen && button("Change", () => amend(row, { role: undefined, role_source: undefined }, "name"), "link"),
    line.is_replaced && html("div", {}, `What was given for ${row.described_as} is not used.`),
    faults.map((text) => html("div", { class: "fault" }, text)),
  );
}

function identity(row, line) {
  const { flash_point, basis } = given(row), own = typeof flash_point === "string" && `${withoutUnit(flash_point).replace(/(?<=\d)$/, ` ${symbol()}`)}`;
  if (line.is_premix || line.mixture) return [line.mixture ?? `A premix, by ${basis ?? "mass"}`, own && `tested at ${own}`].filter(Boolean);
  if (!line.role) return [];
  const isOtherName = ![row.name, line.component].some((name) => name.trim().toLowerCase() === line.resolved_name?.toLowerCase());
  const nature = line.role === "flammable" ? `flashes at ${degrees(line.flash_point_C)}${own ? ", as you entered" : ""}` : ROLES[line.role] ?? line.role;
  return [isOtherName && line.resolved_name, line.cas && `CAS ${line.cas}`, nature].filter(Boolean);
}

function rename(row, name) {
  Object.assign(row, { name, table: {} });
  lines.delete(row.id);
  redraw();
  fieldOf(row, "amount").focus();
}

function choices(row, line) {
  if (given(row).flash_point && !line.is_unknown) return [button("Mend it", () => amend(row, {}, "own"))];
  const bare = { like: undefined, flash_point: undefined };
  return [
    line.suggestions.map((name) => button(name, () => rename(row, name), "suggested")),
    button("It is like…", () => amend(row, {}, "lender")),
    button("List its parts", () => listParts(row, line.parts), line.parts.length ? "suggested" : undefined),
    // To leave a solvent out would raise the flash point.
    !line.is_cut && !line.parts.length && button("It is not volatile", () => amend(row, { ...bare, role: "non-volatile", role_source: "you said so" }, "amount")),
    button("Go on without it", () => amend(row, { ...bare, role: "unknown" }, "amount")),
  ];
}

export function setRest(rest) {
  doc.rest = rest;
  changed();
}

// Gives the bare amounts a % sign. For fractions, the `factor` is 100.
export function takeAsPercent(factor = 1) {
  const scaled = (number) => +(factor * number.replace(",", ".")).toPrecision(12);
  undoable("The amounts are now per cent.", () => {
    for (const row of doc.rows.filter(({ amount }) => /^[^%a-df-z]*\d\s*$/i.test(amount))) {
      const text = String(row.amount).trim();
      row.amount = `${factor === 1 ? text : text.replace(/\d*[.,]?\d+(e[-+]?\d+)?/gi, scaled)} %`;
    }
  });
}

function showTotal(total) {
  if (!isNew(byId("total"), total, doc.rest)) return;
  const water = html("input", { type: "checkbox", id: "rest", onchange: ({ target }) => setRest(target.checked ? "water" : "") });
  water.checked = Boolean(doc.rest);
  const hadFocus = document.activeElement === byId("rest");
  show(
    byId("total"),
    total.figure && html("p", { class: "sum" }, "Total", html("b", {}, total.figure)),
    total.text && html("p", { class: "hint" }, total.text, total.may_be_percent && button("They are per cent", () => takeAsPercent(), "link")),
    (total.has_room || doc.rest) && html("label", { class: "inline" }, water, `The rest is ${doc.rest || "water"}`),
  );
  if (hadFocus) water.focus();
}
