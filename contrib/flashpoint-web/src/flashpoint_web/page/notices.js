// Notices, each with the control that settles it. The server words them, and names the remedy, by their codes.

import { namedRows } from "./config.js";
import { amend, fieldOf, listParts } from "./rows.js";
import { changed, redraw, state } from "./state.js";
import { setRest } from "./taken.js";
import { button, byId, fold, goTo, html, list } from "./tools.js";

const MOST_UNFOLDED = 3;
const MOST_BUTTONS = 3;

function forEachRow(notice, wording, action) {
  const rows = notice.components.map((name) => namedRows().find((row) => row.name.trim() === name)).filter(Boolean);
  return rows.slice(0, MOST_BUTTONS).map((row) => button(wording(row.name), () => action(row)));
}

function useDefaultModels() {
  Object.assign(state, { activity: "", mixing: "" });
  redraw();
}

function vouchForRows() {
  Object.assign(state.sheet, { not_understood: [], doubts: state.sheet.doubts.filter((doubt) => doubt.code !== "sheet-not-understood") });
  changed();
}

const CONTROLS = {
  "flash-point": (notice) => forEachRow(notice, (name) => `Enter the flash point of ${name}`, (row) => amend(row, {}, "own")),
  parts: (notice) => forEachRow(notice, (name) => `List the parts of ${name}`, listParts),
  name: (notice) => forEachRow(notice, (name) => `Check the name ${name}`, (row) => goTo(fieldOf(row, "name"))),
  amounts: () => [button("Check the amounts", () => goTo(fieldOf(state.rows[0], "amount")))],
  rest: () => [
    !state.rest && button("The rest is water", () => setRest("water")),
    button("Add what it is", () => goTo(fieldOf(state.rows.at(-1), "name"))),
  ],
  test: () => [button("Enter a test result", () => goTo(byId("measured")))],
  models: () => [button("Use the default models", useDefaultModels)],
  drying: () => [button("See how it dries", () => goTo(byId("drying-at")))],
  reading: () => [state.sheet?.not_understood.length && button("I have checked the rows against the sheet", vouchForRows)],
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
