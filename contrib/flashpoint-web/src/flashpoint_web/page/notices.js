// Notices, each with the control that settles it. The server words them, and names the remedy, by their codes.

import { amend, fieldOf, listParts, rowNamed } from "./rows.js";
import { doc, redraw } from "./state.js";
import { setRest } from "./taken.js";
import { button, byId, fold, goTo, html, list } from "./tools.js";

const MOST_UNFOLDED = 3;
const MOST_BUTTONS = 3;

function forEachRow(notice, wording, action) {
  const rows = notice.components.map(rowNamed).filter(Boolean);
  return rows.slice(0, MOST_BUTTONS).map((row) => button(wording(row.name), () => action(row)));
}

export function useDefaultModels() {
  doc.models = {};
  redraw();
}

const CONTROLS = {
  "flash-point": (notice) => forEachRow(notice, (name) => `Enter the flash point of ${name}`, (row) => amend(row, {}, "own")),
  parts: (notice) => forEachRow(notice, (name) => `List the parts of ${name}`, listParts),
  name: (notice) => forEachRow(notice, (name) => `Check the name ${name}`, (row) => goTo(fieldOf(row, "name"))),
  amounts: () => [button("Check the amounts", () => goTo(fieldOf(doc.rows[0], "amount")))],
  rest: () => [
    !doc.rest && button("The rest is water", () => setRest("water")),
    button("Add what it is", () => goTo(fieldOf(doc.rows.at(-1), "name"))),
  ],
  test: () => [button("Enter a test result", () => goTo(byId("measured")))],
  models: () => [button("Use the default models", useDefaultModels)],
  drying: () => [button("See how it dries", () => goTo(byId("drying-at")))],
  reading: () => [byId("reading").querySelector("ul") && button("See what was not understood", () => goTo(byId("reading").querySelector(".choices button")))],
};

function card(notice, hasControls) {
  const controls = hasControls ? CONTROLS[notice.remedy]?.(notice).filter(Boolean) ?? [] : [];
  return html(
    "li", { class: `notice ${notice.severity}`, "data-code": notice.code },
    html("b", {}, notice.title), html("p", {}, notice.text, !(controls.length && notice.is_advice_general) && notice.advice && ` ${notice.advice}`),
    controls.length && html("div", { class: "choices" }, controls),
  );
}

export const cards = (notices, hasControls = false) =>
  notices.length && html("ul", { class: "notices" }, notices.map((notice) => card(notice, hasControls)));

// They come with the doubts first. What is only information is folded away.
export function noticeList(all) {
  const urgent = all.filter((each) => each.severity !== "info"), folded = urgent.slice(MOST_UNFOLDED);
  return [cards(urgent.slice(0, MOST_UNFOLDED), true), folded.length && fold("more-notices", `${folded.length} more to check`, cards(folded, true))];
}

export function information(all) {
  const texts = all.filter((each) => each.severity === "info").map((each) => each.text);
  return texts.length && fold("information", `Assumptions and notes (${texts.length})`, list(texts));
}
