// The entries for sections 9 and 14 of a data sheet, each with a button that copies it.

import { button, hint, html } from "./tools.js";

async function copy(target, node) {
  // The clipboard is closed to a page on another machine, which can only select the text.
  getSelection().selectAllChildren(node);
  const isCopied = await (navigator.clipboard?.writeText(node.textContent.replaceAll("\u00a0", " ")) ?? Promise.reject()).then(() => true, () => false);
  target.textContent = isCopied ? "Copied" : "Press Ctrl+C";
}

function entry(title, text, ...notes) {
  const node = html("p", { class: "copied" }, text), copier = button("Copy", ({ target }) => copy(target, node));
  copier.setAttribute("aria-label", `Copy ${title.toLowerCase()}`);
  return html("div", { class: "sheet-entry" }, html("div", {}, html("span", { class: "hint" }, title), node, notes.filter(Boolean).map((note) => hint(note))), copier);
}

export function entries({ section_9, filing, classes }) {
  const transport = classes.filter((each) => each.is_local && each.section_14);
  return [
    html("h3", {}, "For the data sheet ", html("span", { class: filing.can_be_filed ? "tag" : "tag doubt" }, filing.can_be_filed ? "can be filed" : "not to be filed yet")),
    hint(filing.text),
    entry("Section 9", section_9),
    transport.map((each) => entry(transport.length > 1 ? `Section 14, ${each.title}` : "Section 14", each.section_14, each.remark, each.class && !each.un_number && each.notes.join(" "))),
  ];
}
