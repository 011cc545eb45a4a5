// A data sheet as it was read, to be checked, and what it states beside our estimate.

import { doc } from "./state.js";
import { button, byId, html, list, show } from "./tools.js";
import { undoable } from "./undo.js";
import { roundDegrees } from "./units.js";

function forgetSheet() {
  undoable("The sheet’s statements no longer count.", () => {
    doc.sheet = null;
    delete doc.more.stated;
  });
}

function vouchForRows() {
  undoable("The rows count as checked.", () => {
    doc.notices = [];
    if (doc.sheet) doc.sheet.not_understood = [];
  });
}

export function showReading() {
  const { sheet, notices } = doc, unclear = [...(sheet?.not_understood ?? []), ...notices.map((notice) => notice.text)];
  show(
    byId("reading"),
    sheet && html("p", {}, html("b", {}, `Read from ${sheet.source}.`), " Check the rows against it."),
    doc.more.stated?.flash_point && html("p", {}, "No class is milder than its data sheet states. ", button("It is another product now", forgetSheet, "link")),
    unclear.length && html("div", {}, html("b", { class: "fault" }, "Not understood"), list(unclear), html("div", { class: "choices" }, button("I have checked the rows", vouchForRows))),
  );
}

// Returns the stated flash point, and what else is stated.
export function statedTexts({ flash_point_C = null, bound, category, method } = {}) {
  const value = bound === "none" ? "no flash point" : flash_point_C !== null && `${bound ?? ""} ${roundDegrees(flash_point_C)}`.trim();
  return [value, [category && `category ${category}`, method === "open" && "open cup"].filter(Boolean).join(", ")];
}

export function statedFigure() {
  const [value, details] = statedTexts(doc.sheet?.stated);
  return (value || details) && html("p", { class: "stated" }, html("span", {}, "The sheet states"), html("b", {}, value), html("span", {}, details));
}
