// Takes deletions back, the latest first.

import { on } from "./state.js";
import { button, byId, html, show } from "./tools.js";

const SHOWN_MS = 20000;
const steps = [];
let hasTypedSince = false, timer;

function draw() {
  const last = steps.at(-1);
  const close = html("button", { type: "button", class: "close", "aria-label": "Dismiss", onclick: forget }, "×");
  show(byId("undo"), last && [html("span", {}, last.text), button("Undo", undo), close]);
  clearTimeout(timer);
  // It would cover the page for good. The key still works afterwards.
  timer = setTimeout(() => byId("undo").matches(":hover, :focus-within") || show(byId("undo")), SHOWN_MS);
}

function undo() {
  steps.pop().takeBack();
  draw();
}

function forget() {
  steps.length = 0;
  draw();
}

export function undoable(text, takeBack) {
  steps.push({ text, takeBack });
  hasTypedSince = false;
  draw();
}

export function startUndo() {
  on("moved", forget);
  addEventListener("popstate", forget);
  document.addEventListener("input", () => { hasTypedSince = true; });
  // After typing, the key is the field's own.
  document.addEventListener("keydown", (event) => {
    if (!(event.ctrlKey || event.metaKey) || event.key !== "z" || hasTypedSince || !steps.length) return;
    event.preventDefault();
    undo();
  });
}
