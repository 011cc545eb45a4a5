// Takes deletions back, the latest first.

import { doc, load, on, redraw } from "./state.js";
import { button, byId, html, show } from "./tools.js";

const SHOWN_MS = 20000;
const steps = [];
let timer;

function draw() {
  const last = steps.at(-1);
  const close = html("button", { type: "button", class: "close", "aria-label": "Dismiss", onclick: forget }, "×");
  show(byId("undo"), last && [html("span", {}, last.text), button("Undo", undo), close]);
  clearTimeout(timer);
  // It would cover the page for good. The key still works afterwards.
  timer = setTimeout(() => byId("undo").matches(":hover, :focus-within") || show(byId("undo")), SHOWN_MS);
}

function undo() {
  load(steps.pop().before);
  redraw();
  draw();
}

function forget() {
  steps.length = 0;
  draw();
}

// Makes a `change` to the document that can be taken back until the user types again.
export function undoable(text, change) {
  steps.push({ text, before: structuredClone(doc) });
  change();
  redraw();
  draw();
}

export function startUndo() {
  on("moved", forget);
  addEventListener("popstate", forget);
  // To go back would lose what was typed, and the key is then the field's own.
  byId("mixture").addEventListener("input", forget);
  document.addEventListener("keydown", (event) => {
    if (!(event.ctrlKey || event.metaKey) || event.key !== "z" || !steps.length) return;
    event.preventDefault();
    undo();
  });
}
