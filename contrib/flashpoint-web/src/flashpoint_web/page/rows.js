// The list of ingredients, and that of each premix's parts. An empty row always waits at the end of a list.

import { allRows, hasParts } from "./config.js";
import { changed, isBlank, state } from "./state.js";
import { byId, following, get, goTo, html, show } from "./tools.js";
import { undoable } from "./undo.js";
import { withUnit, withoutUnit } from "./units.js";

// By row: its `item` on the page, and the `rows` that it is one of.
const places = new Map();
const unfolded = new WeakSet();
let typed = "", onPaste;

// A row's own fields come before those of its parts.
export const fieldOf = (row, name) => places.get(row)?.item.querySelector(`.${name}`);

const complete = following(async (isCurrent) => {
  const names = await get(`api/names?q=${encodeURIComponent(typed)}`).catch(() => []);
  if (isCurrent()) show(byId("names"), names.map((name) => html("option", { value: name })));
}, 60);

// `readPaste` takes a text of several cells, and a function that puts rows in the place of the one that was pasted on.
export function startRows(readPaste) {
  onPaste = readPaste;
  document.addEventListener("input", ({ target }) => {
    if (!target.list) return;
    typed = target.value;
    complete();
  });
}

export function drawRows() {
  const before = new Map(places);
  places.clear();
  drawList(byId("rows"), state.rows);
  // Until the server has answered again.
  for (const [row, { item }] of before) fieldOf(row, "taken")?.replaceWith(item.querySelector(".taken"));
}

function drawList(list, rows, premix) {
  rows.splice(0, rows.length, ...rows.filter((row) => !isBlank(row)), {});
  show(list);
  for (const row of rows) add(list, rows, row, premix);
}

function add(list, rows, row, premix) {
  const item = byId("row").content.firstElementChild.cloneNode(true), field = (name) => fieldOf(row, name);
  places.set(row, { item, rows });
  list.append(item);

  const number = rows.indexOf(row) + 1, which = premix ? `part ${number} of ${premix.name}` : `ingredient ${number}`;
  const labels = { name: which[0].toUpperCase() + which.slice(1), amount: `Amount of ${which}`, remove: `Remove ${which}`, more: `Edit ${which}` };
  for (const [name, label] of Object.entries(labels)) field(name).setAttribute("aria-label", label);
  field("name").placeholder = premix ? "Add a part" : "Add an ingredient";
  field("unit").textContent = byId("unit").selectedOptions[0].text;

  function bind(name, value, store) {
    field(name).value = value ?? "";
    field(name).oninput = ({ target }) => {
      store(target.value);
      if (row === rows.at(-1)) add(list, rows, rows[rows.push({}) - 1], premix);
      fit(row);
      changed();
    };
  }
  // What was said of the old name must not pass to a new one. A premix is what its parts are, under any name.
  bind("name", row.name, (name) => Object.assign(row, { name }, !hasParts(row) && { cas: undefined, kind: undefined, own: undefined, more: undefined }));
  bind("amount", row.amount, (amount) => Object.assign(row, { amount }));
  bind("own", withoutUnit(row.own), (own) => Object.assign(row, { own: withUnit(own) }, row.kind !== "like" && { kind: undefined }));
  bind("lender", row.like, (like) => Object.assign(row, { like }));

  field("name").onkeydown = field("amount").onkeydown = (event) => move(event, row);
  field("own").onkeydown = field("lender").onkeydown = ({ key }) => {
    if (key === "Enter") fieldOf(after(row), "name").focus();
  };
  field("name").onpaste = (event) => paste(event, row);
  field("remove").onclick = field("delete").onclick = () => remove(row);
  field("split").onclick = () => listParts(row);
  field("more").onclick = () => {
    if (!unfolded.delete(row)) unfolded.add(row);
    fit(row);
  };
  fit(row);
  if (row.parts) drawList(field("parts"), row.parts, row);
}

// Shows the fields that apply to the row as it now is.
function fit(row) {
  const field = (name) => fieldOf(row, name), isOpen = unfolded.has(row) && !isBlank(row);
  field("name").title = row.name ?? "";
  field("under").hidden = isBlank(row);
  field("own-values").hidden = !isOpen;
  field("more").setAttribute("aria-expanded", isOpen);
  field("like").hidden = row.kind !== "like";
  field("split").hidden = Boolean(row.parts);
  if (!row.own) field("own").value = "";
}

const after = (row, step = 1) => allRows()[allRows().indexOf(row) + step];

// Going forward visits names and amounts alone, so that no key falls on a button. Shift+Tab reaches the buttons.
function move(event, row) {
  if (event.isComposing || event.shiftKey || event.ctrlKey || event.altKey || event.metaKey) return;
  const isAmount = event.target === fieldOf(row, "amount");
  let next;
  if (event.key === "Enter" && !isAmount && !row.amount && row.name) next = fieldOf(row, "amount");
  else if (event.key === "Enter" || (event.key === "Tab" && isAmount)) next = fieldOf(after(row), "name");
  else if (isAmount && /^Arrow(Up|Down)$/.test(event.key)) next = fieldOf(after(row, event.key === "ArrowUp" ? -1 : 1), "amount");
  if (!next) return;
  event.preventDefault();
  next.focus();
  next.select();
}

function replace(row, replacements, text) {
  const { rows } = places.get(row), at = rows.indexOf(row);
  const finish = (focused) => {
    drawRows();
    fieldOf(places.has(focused) ? focused : rows.at(-1), "name")?.focus();
    changed();
  };
  rows.splice(at, 1, ...replacements);
  finish(rows[at + replacements.length]);
  undoable(text, () => {
    rows.splice(0, rows.length, ...rows.filter((each) => !replacements.includes(each)));
    rows.splice(at, 0, row);
    finish(row);
  });
}

const remove = (row) => replace(row, [], `Removed ${row.name || "a row"}.`);

function paste(event, row) {
  const text = event.clipboardData.getData("text");
  if (!/[\t\n]|\s\d+-\d\d-\d\s/.test(text.trim())) return;
  event.preventDefault();
  onPaste(text, (rows) => replace(places.has(row) ? row : state.rows.at(-1), rows, `Pasted ${rows.length} rows.`));
}

// Says something new of a row, and puts the cursor in one of its fields.
export function amend(row, values, fieldName) {
  Object.assign(row, values);
  if (["own", "lender"].includes(fieldName)) unfolded.add(row);
  drawRows();
  goTo(fieldOf(row, fieldName));
  changed();
}

export function listParts(row, names = []) {
  if (!hasParts(row)) row.parts = names.map((name) => ({ name }));
  unfolded.delete(row);
  drawRows();
  goTo(names.length ? fieldOf(row.parts[0], "amount") : fieldOf(row.parts.at(-1), "name"));
  changed();
}
