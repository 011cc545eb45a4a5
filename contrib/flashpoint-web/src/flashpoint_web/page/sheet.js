// A data sheet as it was read, to be checked, and what it states beside our estimate.

import { config } from "./config.js";
import { preferences, state } from "./state.js";
import { byId, html, list, show } from "./tools.js";
import { roundDegrees } from "./units.js";

export function showReading() {
  const { sheet } = state;
  show(byId("reading"), sheet && [
    html("p", {}, html("b", {}, `Read from ${sheet.source}.`), " Check the rows against it."),
    sheet.notes.map((text) => html("p", {}, text)),
    sheet.not_understood.length && html("div", { class: "fault" }, html("b", {}, "Not understood"), list(sheet.not_understood)),
  ]);
}

function statedTexts() {
  const { flash_point_C = null, bound, category, method } = state.sheet?.stated ?? {};
  const value = bound === "none" ? "no flash point" : flash_point_C !== null && `${bound ?? ""} ${roundDegrees(flash_point_C)}`.trim();
  return [value, [category && `category ${category}`, method === "open" && "open cup"].filter(Boolean).join(", ")];
}

export function statedFigure() {
  const [value, details] = statedTexts();
  return (value || details) && html("p", { class: "stated" }, html("span", {}, "The sheet states"), html("b", {}, value), html("span", {}, details));
}

const composition = () => JSON.stringify([config(), state.tests]);

export function markAsRead() {
  if (state.sheet) state.sheet.read_as = composition();
}

// On whether the sheet agrees with itself. It no longer applies once the user has changed the mixture.
export const finding = () => (state.sheet?.finding && state.sheet.read_as === composition() ? state.sheet.finding[preferences.unit] : undefined);

export function remarksForReport() {
  const { sheet } = state, [value, details] = statedTexts();
  const stated = (value || details) && `The sheet states: ${[value, details].filter(Boolean).join(", ")}.`;
  const unread = (sheet?.not_understood ?? []).map((text) => `Not understood: ${text}`);
  const source = sheet && `Read from ${sheet.source}${sheet.read_as === composition() ? "" : ", and then edited"}.`;
  return sheet ? [[source, finding()?.text ?? stated, ...sheet.notes].filter(Boolean).join(" "), ...unread] : [];
}
