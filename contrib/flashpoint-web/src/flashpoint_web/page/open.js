// The ways in: a file, a paste or an example. The server tells a sheet, a table and a config apart, and reads them.

import { productOf } from "./config.js";
import { EXAMPLES } from "./examples.js";
import { markAsRead } from "./sheet.js";
import { go, isBlank, state } from "./state.js";
import { openTable } from "./table.js";
import { busy, byId, fault, html, post, show } from "./tools.js";

const PASTE = "your paste";
let turn = 0;

export function tell(node) {
  show(byId("opening"), node);
  node?.scrollIntoView({ block: "nearest" });
}

// `insert` takes the rows, if they are to join those that the editor has.
export async function open(file, { insert, product, kind = "", address = `api/ask/open?${new URLSearchParams({ name: file.name, kind, editor_basis: state.basis })}` } = {}) {
  const mine = ++turn;
  tell(html("p", { class: "waiting" }, `Reading ${file.name}…`));
  busy(byId("opening"), true);
  try {
    const found = await post(address, file);
    if (mine !== turn) return;
    tell();
    if (found.kind === "table") openTable(file, found, () => open(file, { kind: "sheet" }));
    else if (insert) join(found, insert);
    else edit({ product, ...found });
  } catch (error) {
    if (mine === turn) tell(fault(new Error(`Could not read ${file.name}. ${error.message}`)));
  } finally {
    if (mine === turn) busy(byId("opening"), false);
  }
}

function edit({ config, product, sheet }) {
  go("editor", { ...productOf(config), product: product ?? "", sheet: sheet ?? null });
  markAsRead();
}

// The pasted rows join a product of the user's own, so what a sheet states of another does not apply.
function join({ config, sheet, states_basis }, insert) {
  const { rows, basis } = productOf(config);
  if (states_basis && basis !== state.basis) throw new Error(`Its amounts are by ${basis}, and yours are by ${state.basis}.`);
  if (sheet?.not_understood.length) {
    state.sheet ??= { source: PASTE, stated: {}, notes: [], not_understood: [], doubts: [] };
    state.sheet.not_understood.push(...sheet.not_understood);
    state.sheet.doubts.push(...sheet.doubts.filter((doubt) => doubt.code === "sheet-not-understood"));
  }
  insert(rows);
}

export const openPaste = (text, insert) => open(new File([text], PASTE), { insert: state.rows.every(isBlank) ? undefined : insert });

function example({ title, detail, config, file }) {
  const onclick = () => (config ? edit({ config: structuredClone(config), product: title }) : open(new File([file.text], file.name)));
  return html("button", { type: "button", class: "card", onclick }, html("b", {}, title), html("span", { class: "hint" }, detail));
}

export function startOpening() {
  const box = byId("pasted");
  show(byId("examples"), EXAMPLES.map(example));
  byId("choose").onclick = () => byId("file").click();
  byId("file").onchange = ({ target }) => {
    if (target.files[0]) open(target.files[0]);
    target.value = "";
  };
  box.oninput = () => { byId("read").hidden = !box.value.trim(); };
  byId("drop").onsubmit = (event) => {
    event.preventDefault();
    openPaste(box.value);
  };
  document.onpaste = (event) => {
    const [file] = event.clipboardData.files, text = event.clipboardData.getData("text");
    if (byId("start").hidden || box.value.trim() || !(file || text.trim())) return;
    event.preventDefault();
    // A spreadsheet also offers a picture of its cells.
    if (text.trim()) openPaste(text);
    else open(file);
  };
  document.ondragover = document.ondragleave = document.ondrop = (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    document.body.classList.toggle("dropping", event.type === "dragover");
    if (event.type !== "drop") return;
    if (event.dataTransfer.files.length === 1) open(event.dataTransfer.files[0]);
    else tell(fault(new Error("Drop one file at a time.")));
  };
}
