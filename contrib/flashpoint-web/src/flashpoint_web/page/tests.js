// The user's own test results, from which the estimate learns.

import { amounts, applies, gap } from "./config.js";
import { changed, preferences, state } from "./state.js";
import { button, byId, counted, html, show } from "./tools.js";
import { undoable } from "./undo.js";
import { symbol, withoutUnit } from "./units.js";

export function startTests() {
  byId("measured").oninput = ({ target }) => target.setCustomValidity("");
  byId("test-form").onsubmit = (event) => {
    event.preventDefault();
    byId("measured").setCustomValidity(gap() ?? "");
    if (!byId("measured").reportValidity()) return;
    state.tests.push({ amounts: amounts(), basis: state.basis, flash_point: `${byId("measured").value} ${preferences.unit}` });
    byId("measured").value = "";
    changed();
  };
}

function removal(remove, restore) {
  return button("Remove", () => {
    remove();
    byId("measured").focus();
    changed();
    undoable("Removed a test.", () => { restore(); changed(); });
  }, "link");
}

export function showTests() {
  const { calibration } = state.more, saved = calibration?.tests.length ?? 0;
  byId("test-count").textContent = state.tests.length + saved || "";
  show(
    byId("tests"),
    saved && html("li", {}, `${counted(saved, "test")} from the config`, removal(() => delete state.more.calibration, () => Object.assign(state.more, { calibration }))),
    state.tests.map((test, at) => html(
      "li", {}, html("b", {}, `${withoutUnit(test.flash_point)} ${symbol()}`),
      ` for ${Object.entries(test.amounts).map((part) => part.join(" ")).join(", ")}, by ${test.basis}`,
      !applies(test) && html("span", { class: "fault" }, " (not used: its ingredients are no longer all listed)"),
      removal(() => state.tests.splice(at, 1), () => state.tests.splice(at, 0, test)),
    )),
  );
}
