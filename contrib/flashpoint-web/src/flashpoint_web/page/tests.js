// The user's own test results, from which the estimate learns. Each keeps the composition that was tested.

import { changed, doc, filled, question } from "./state.js";
import { ask, busy, button, byId, counted, html, show } from "./tools.js";
import { undoable } from "./undo.js";
import { symbol, withUnit, withoutUnit } from "./units.js";

const copied = (rows) => filled(rows).map(({ read, parts, ...row }) => ({ ...structuredClone(row), parts: copied(parts) }));
const listed = (rows) => rows.map((row) => `${row.name} ${row.amount}${row.parts.length ? ` (${listed(row.parts)})` : ""}`).join(", ");

async function addTest(event) {
  event.preventDefault();
  const test = { flash_point: withUnit(byId("measured").value), basis: doc.basis, rest: doc.rest, rows: copied(doc.rows) };
  busy(byId("test-form"), true);
  const tried = question({ document: { ...doc, tests: [...doc.tests, test] } });
  const { fault } = await ask("view", tried).catch((error) => ({ fault: { text: error.message } }));
  byId("test-fault").textContent = fault ? `The test was not added. ${fault.text}` : "";
  if (!fault) {
    doc.tests.push(test);
    byId("measured").value = "";
    changed();
  }
  busy(byId("test-form"), false);
}

export function startTests() {
  byId("test-form").onsubmit = addTest;
}

function removal(remove) {
  return button("Remove", () => {
    undoable("Removed a test.", remove);
    byId("measured").focus();
  }, "link");
}

export function showTests() {
  const saved = doc.more.calibration?.tests.length ?? 0;
  byId("test-fault").textContent = "";
  byId("test-count").textContent = doc.tests.length + saved || "";
  show(
    byId("tests"),
    saved && html("li", {}, `${counted(saved, "test")} from the config`, removal(() => delete doc.more.calibration)),
    doc.tests.map((test, at) => html(
      "li", {}, html("b", {}, withoutUnit(test.flash_point).replace(/(?<=\d)$/, ` ${symbol()}`)),
      ` for ${listed(test.rows)}${test.rest ? `, the rest ${test.rest}` : ""}, by ${test.basis ?? "mass"}`, removal(() => doc.tests.splice(at, 1)),
    )),
  );
}
