// Asks for blends that leave a class, and puts the chosen one in the editor.

import { lines } from "./rows.js";
import { doc, filled, newRow, question } from "./state.js";
import { ask, busy, button, byId, fault, hint, html, list, show } from "./tools.js";
import { undoable } from "./undo.js";
import { degrees } from "./units.js";

const answer = byId("blends");
const ticked = (id) => [...byId(id).querySelectorAll(":checked")].map((box) => box.value);
let turn = 0;

function use({ amounts }) {
  const rowFor = (name) => filled(doc.rows).find((row) => lines.get(row.id)?.component === name) ?? newRow({ name });
  undoable("The product is now the new blend.", () => {
    doc.rows = Object.entries(amounts).map(([name, amount]) => ({ ...rowFor(name), read: undefined, amount: `${+amount.toPrecision(10)} %` }));
    // What was found or stated of the old product does not hold for the new one.
    Object.assign(doc, { rest: "", sheet: null, facts: {} });
    delete doc.more.stated;
  });
  byId("mixture").scrollIntoView();
}

function card(blend) {
  const isMiss = blend.label === "nearest", amounts = Object.entries(blend.amounts).map(([name, amount]) => `${name} ${+amount.toPrecision(4)} %`);
  const figures = [blend.interval_C && `${degrees(blend.interval_C[0])} at the low end`, `${+blend.change.toFixed(1)} % is replaced`, blend.price && `${blend.price.toFixed(2)} a kilogram`];
  return html(
    "li", { class: "notice" }, html("b", {}, isMiss && "The nearest blend, which does not do: ", degrees(blend.flash_point_C), ` · ${blend.class}`),
    html("p", {}, amounts.join(", ")), hint(figures.filter(Boolean).join(" · ")),
    html("div", { class: "choices" }, button(isMiss ? "Try it all the same" : `Use blend ${blend.label}`, () => use(blend))),
  );
}

byId("find-blends").onclick = async () => {
  const mine = ++turn, asked = { out_of: byId("new-out-of").value, without: ticked("without"), keep: ticked("keep"), stock: byId("stock").value };
  if (!asked.out_of) return show(answer, hint("This needs a product that is in a class."));
  show(answer);
  busy(answer, true);
  const drawn = await ask("reformulate", question(asked)).then(
    ({ blends, notices }) => [list(notices.map((notice) => notice.text)), html("ul", { class: "notices" }, blends.slice(1).map(card))], fault,
  );
  if (mine !== turn) return undefined;
  show(answer, drawn);
  return busy(answer, false);
};

// The blends of an earlier product must not stay on offer.
export function forgetBlends() {
  turn += 1;
  show(answer);
  busy(answer, false);
}

export function offerIngredients(names) {
  const before = ticked("without");
  show(byId("without"), names.map((name) => html("label", { class: "inline" }, html("input", { type: "checkbox", value: name, checked: before.includes(name) ? "" : null }), name)));
}
