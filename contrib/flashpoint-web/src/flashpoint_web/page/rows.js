// The list of ingredients, and that of each premix's parts. An empty row always waits at the end of a list.

import { allRows, changed, doc, filled, isBlank, newRow, redraw } from "./state.js";
import { byId, following, get, goTo, html, show } from "./tools.js";
import { undoable } from "./undo.js";
import { symbol, withUnit, withoutUnit } from "./units.js";

// By a row's id: its `item` on the page, and the `rows` that it is one of.
const places = new Map();
// By a row's id: the server's latest line, until the row is renamed.
export const lines = new Map();
const unfolded = new Set();
let typed = "", onPaste;

// A row's own fields come before those of its parts.
export const fieldOf = (row, name) => places.get(row?.id)?.item.querySelector(`.${name}`);
export const rowNamed = (component) => allRows().find((row) => lines.get(row.id)?.component === component);
// The values that hold for a row. After a renaming, the server says which do.
export const given = (row) => (row.described_as !== row.name && lines.get(row.id)?.given) || row.table;

// Gives a row values of its own. An undefined or empty one is taken away.
export function say(row, values) {
  if (lines.get(row.id)?.is_replaced && row.described_as !== row.name) delete row.read;
  const table = given(row), isSettled = lines.has(row.id) || !Object.keys(table).length;
  row.table = Object.fromEntries(Object.entries({ ...table, ...values }).filter(([, value]) => value !== undefined && value !== ""));
  if (isSettled) row.described_as = row.name;
}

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
  places.clear();
  drawList(byId("rows"), doc.rows);
}

function drawList(list, rows, premix) {
  rows.splice(0, rows.length, ...filled(rows), newRow());
  show(list);
  for (const row of rows) add(list, rows, row, premix);
}

function add(list, rows, row, premix) {
  const item = byId("row").content.firstElementChild.cloneNode(true), field = (name) => fieldOf(row, name);
  places.set(row.id, { item, rows });
  list.append(item);

  const number = rows.indexOf(row) + 1, which = premix ? `part ${number} of ${premix.name}` : `ingredient ${number}`;
  const labels = { name: which[0].toUpperCase() + which.slice(1), amount: `Amount of ${which}`, remove: `Remove ${which}`, more: `Edit ${which}` };
  for (const [name, label] of Object.entries(labels)) field(name).setAttribute("aria-label", label);
  field("name").placeholder = premix ? "Add a part" : "Add an ingredient";
  field("unit").textContent = symbol();
  field("name").value = row.name;
  field("amount").value = row.amount;

  const stores = {
    name(name) {
      row.name = name;
      lines.delete(row.id);
      field("choices")?.remove();
    },
    amount: (amount) => { row.amount = amount; },
    own: (own) => say(row, { flash_point: withUnit(own), role: undefined, role_source: undefined }),
    cas: (cas) => say(row, { cas: cas.trim() }),
    lender: (like) => say(row, { like }),
    "parts-basis": (basis) => say(row, { basis }),
  };
  for (const [name, store] of Object.entries(stores)) {
    field(name).oninput = ({ target }) => {
      store(target.value);
      if (row === rows.at(-1)) add(list, rows, rows[rows.push(newRow()) - 1], premix);
      fit(row);
      changed();
    };
  }
  field("name").onkeydown = field("amount").onkeydown = (event) => move(event, row);
  field("own").onkeydown = field("lender").onkeydown = ({ key }) => {
    if (key === "Enter") fieldOf(after(row), "name").focus();
  };
  field("name").onpaste = (event) => paste(event, row);
  field("remove").onclick = field("delete").onclick = () => replace(row, [], `Removed ${row.name || "a row"}.`);
  field("split").onclick = () => listParts(row);
  field("more").onclick = () => {
    if (!unfolded.delete(row.id)) unfolded.add(row.id);
    fit(row);
  };
  fit(row);
  if (row.parts.length) drawList(field("parts"), row.parts, row);
}

// Shows the fields that apply to the row as it now is.
export function fit(row) {
  const field = (name) => fieldOf(row, name), isOpen = unfolded.has(row.id) && !isBlank(row), table = given(row);
  const isPremix = row.parts.length > 0, own = table.flash_point;
  field("name").title = row.name;
  field("under").hidden = isBlank(row);
  field("own-values").hidden = !isOpen;
  field("more").setAttribute("aria-expanded", isOpen);
  field("premix").hidden = !isPremix;
  for (const name of ["like", "number-field", "split"]) field(name).hidden = isPremix;
  const values = { own: typeof own === "string" ? withoutUnit(own) : "", cas: table.cas, lender: table.like, "parts-basis": table.basis ?? "mass" };
  for (const [name, value] of Object.entries(values)) {
    if (field(name) !== document.activeElement) field(name).value = value ?? "";
  }
}

const after = (row, step = 1) => allRows()[allRows().indexOf(row) + step];

// Going forward visits names and amounts, and the choices under a name that needs one. Shift+Tab reaches the other buttons.
function move(event, row) {
  if (event.isComposing || event.shiftKey || event.ctrlKey || event.altKey || event.metaKey) return;
  const isAmount = event.target === fieldOf(row, "amount");
  let next;
  if (event.key === "Enter" && !isAmount && row.amount === "" && row.name) next = fieldOf(row, "amount");
  else if (event.key === "Enter") next = fieldOf(after(row), "name");
  else if (event.key === "Tab" && isAmount) next = fieldOf(row, "taken").querySelector(".choices button") ?? fieldOf(after(row), "name");
  else if (isAmount && /^Arrow(Up|Down)$/.test(event.key)) next = fieldOf(after(row, event.key === "ArrowUp" ? -1 : 1), "amount");
  if (!next) return;
  event.preventDefault();
  next.focus();
  next.select?.();
}

// `alongside` is a further change, which is taken back with this one.
function replace(row, replacements, text, alongside) {
  const { rows } = places.get(row.id), at = rows.indexOf(row);
  undoable(text, () => {
    rows.splice(at, 1, ...replacements);
    alongside?.();
  });
  fieldOf(rows[at + replacements.length] ?? rows.at(-1), "name").focus();
}

function paste(event, row) {
  const text = event.clipboardData.getData("text");
  if (!/[\t\n]|\s\d+-\d\d-\d\s/.test(text.trim())) return;
  event.preventDefault();
  const premix = allRows().find((each) => each.parts.includes(row));
  onPaste(text, {
    basis: premix ? given(premix).basis : doc.basis,
    isEmpty: places.get(row.id).rows.every(isBlank),
    setBasis: (basis) => (premix ? say(premix, { basis }) : Object.assign(doc, { basis })),
    insert(rows, alongside) {
      // A row that was filled in stays, and the list's empty one is drawn anew each time.
      const target = places.has(row.id) && isBlank(row) ? row : (premix?.parts ?? doc.rows).at(-1);
      replace(target, rows, `Pasted ${rows.length} rows.`, alongside);
    },
  });
}

// Says something new of a row, and puts the cursor in one of its fields.
export function amend(row, values, fieldName) {
  say(row, values);
  if (["own", "lender"].includes(fieldName)) unfolded.add(row.id);
  redraw();
  goTo(fieldOf(row, fieldName));
}

export function listParts(row, names = []) {
  if (!filled(row.parts).length) {
    say(row, { basis: doc.basis });
    row.parts = [...names.map((name) => newRow({ name })), newRow()];
  }
  unfolded.delete(row.id);
  redraw();
  goTo(names.length ? fieldOf(row.parts[0], "amount") : fieldOf(row.parts.at(-1), "name"));
}
