// The ways in: files, a folder, a paste or an example. The server tells a sheet, a table and a config apart, and reads them.

import { EXAMPLES } from "./examples.js";
import { openFolder } from "./folder.js";
import { doc, go, isBlank, newRow } from "./state.js";
import { openTable } from "./table.js";
import { busy, button, byId, fault, html, post, show } from "./tools.js";

const PASTE = "your paste";
let turn = 0;

export function tell(node) {
  show(byId("opening"), node);
  node?.scrollIntoView({ block: "nearest" });
}

// Shows that the `reading` of a file goes on, and why if it fails. A later one takes its place.
export async function whileReading(name, reading, then) {
  const mine = ++turn;
  tell(html("p", { class: "waiting" }, `Reading ${name}…`));
  busy(byId("opening"), true);
  try {
    const found = await reading;
    if (found.error) throw new Error(found.error);
    if (mine !== turn) return;
    tell();
    then(found);
  } catch (error) {
    if (mine === turn) tell(fault(new Error(`Could not read ${name}. ${error.message}`)));
  } finally {
    if (mine === turn) busy(byId("opening"), false);
  }
}

// `target` is the list in the editor that the rows are to join, if any.
export function open(file, { target, kind = "" } = {}) {
  const address = `api/ask/open?${new URLSearchParams({ name: file.name, kind, editor_basis: target?.basis ?? "mass" })}`;
  // A copy, as a browser refuses to read a file that has been saved again.
  const copied = file.arrayBuffer();
  return whileReading(file.name, copied.then(async (content) => ({ ...await post(address, content), content })), (found) => {
    byId("pasted").value = "";
    if (found.kind === "table") openTable(file.name, found);
    else if (target) join(found, target);
    else go("editor", { product: found.document });
  });
}

// Pasted rows that join a product of the user's own leave behind what their sheet states.
function join({ document: pasted, states_basis, doubts = [] }, target) {
  const withNewIds = ({ read, parts = [], ...row }) => newRow({ ...row, parts: parts.map(withNewIds) });
  function insert(basis) {
    tell();
    target.insert(pasted.rows.map(withNewIds), () => {
      target.setBasis(basis);
      doc.notices.push(...pasted.notices, ...doubts);
      doc.product ||= pasted.product;
    });
  }
  if (pasted.sheet && doc.rows.every(isBlank) && target.isEmpty) return go("editor", { product: { ...pasted, product: doc.product || pasted.product } });
  if (!states_basis || pasted.basis === target.basis) return insert(target.basis);
  if (target.isEmpty) return insert(pasted.basis);
  const choices = [pasted.basis, target.basis].map((basis) => button(`All are by ${basis}`, () => insert(basis)));
  return tell(html(
    "div", { class: "card" }, html("p", {}, `The pasted amounts are by ${pasted.basis}, and yours are by ${target.basis}. They cannot be added up as they stand.`),
    html("div", { class: "controls" }, choices, button("Do not paste them", () => tell())),
  ));
}

export const openPaste = (text, target) => open(new File([text], PASTE), { target });

function example({ title, detail, config, file }) {
  const onclick = () => open(config ? new File([JSON.stringify(config)], `${title}.json`) : new File([file.text], file.name));
  return html("button", { type: "button", class: "card", onclick }, html("b", {}, title), html("span", { class: "hint" }, detail));
}

// Returns the files of a dropped entry and of all folders within it, each as its `name` with the folders, and its `file`.
async function filesIn(entry) {
  const called = (method, owner) => new Promise((resolve, reject) => method.call(owner, resolve, reject));
  if (entry.isFile) return [{ name: entry.fullPath.slice(1), file: await called(entry.file, entry) }];
  const reader = entry.createReader(), found = [];
  for (let some; (some = await called(reader.readEntries, reader)).length;) found.push(...await Promise.all(some.map(filesIn)));
  return found.flat();
}

function openFiles(files) {
  if (files.length === 1 && !files[0].name.includes("/")) return open(files[0].file);
  const sheets = files.filter(({ file }) => /^[^.].*\.(pdf|txt)$/i.test(file.name));
  if (sheets.length) return openFolder(sheets, files.length - sheets.length);
  return tell(fault(new Error("There is no data sheet among them, as PDF or text. Give a table or a config by itself.")));
}

const named = (files) => [...files].map((file) => ({ name: file.webkitRelativePath || file.name, file }));

export function startOpening() {
  const box = byId("pasted");
  show(byId("examples"), EXAMPLES.map(example));
  for (const id of ["file", "folder"]) {
    byId(`choose-${id}`).onclick = () => byId(id).click();
    byId(id).onchange = ({ target }) => {
      if (target.files.length) openFiles(named(target.files));
      target.value = "";
    };
  }
  box.oninput = () => { byId("read").hidden = !box.value.trim(); };
  byId("drop").onsubmit = (event) => {
    event.preventDefault();
    openPaste(box.value);
  };
  document.onpaste = (event) => {
    const { files } = event.clipboardData, text = event.clipboardData.getData("text");
    if (byId("start").hidden || box.value.trim() || !(files.length || text.trim())) return;
    event.preventDefault();
    // A spreadsheet also offers a picture of its cells.
    if (!text.trim()) return void openFiles(named(files));
    // It stays in the box, to be mended if it cannot be read.
    box.value = text;
    box.oninput();
    openPaste(text);
  };
  document.ondragover = document.ondragleave = document.ondrop = async (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    document.body.classList.toggle("dropping", event.type === "dragover");
    if (event.type !== "drop") return;
    const entries = [...event.dataTransfer.items].map((item) => item.webkitGetAsEntry()).filter(Boolean);
    if (entries.some((entry) => entry.isDirectory)) openFiles((await Promise.all(entries.map(filesIn))).flat());
    else openFiles(named(event.dataTransfer.files));
  };
}
