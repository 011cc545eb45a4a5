// The list of ingredients. An empty row always waits at its end.

import { readPaste } from "./paste.js";
import { component, degrees, named, state } from "./state.js";
import { ask, button, byId, following, get, html, show } from "./tools.js";

const FIELDS = { name: ".name", amount: ".amount", like: ".lender", own: ".own" };
const items = new Map();
let changed, typed = "";

const complete = following(async (isCurrent) => {
  const names = await get(`api/names?q=${encodeURIComponent(typed)}`);
  if (isCurrent()) show(byId("names"), names.map((name) => html("option", { value: name })));
}, 60);

export function startRows(onChange) {
  changed = onChange;
  document.addEventListener("input", ({ target }) => {
    if (!target.list) return;
    typed = target.value;
    complete();
  });
}

export function drawRows() {
  items.clear();
  state.rows = state.rows.filter((row) => row.name || row.amount);
  show(byId("rows"));
  state.rows.push({});
  state.rows.forEach(add);
}

function add(row) {
  const item = byId("row").content.firstElementChild.cloneNode(true), number = items.size + 1;
  const labels = { ".name": "Ingredient", ".amount": "Amount of ingredient", ".remove": "Remove ingredient" };
  for (const [part, label] of Object.entries(labels)) item.querySelector(part).setAttribute("aria-label", `${label} ${number}`);
  for (const [key, part] of Object.entries(FIELDS)) {
    const field = item.querySelector(part);
    field.value = row[key] ?? "";
    field.oninput = () => {
      // What was said of the old name must not pass to a new one.
      if (key === "name") Object.assign(row, { cas: undefined, kind: undefined });
      row[key] = field.value;
      if (row === state.rows.at(-1)) add(state.rows[state.rows.push({}) - 1]);
      changed();
    };
  }
  item.querySelector(".name").onpaste = (event) => paste(event, row);
  item.querySelector(".remove").onclick = () => replace(row, []);
  items.set(row, item);
  byId("rows").append(item);
}

function replace(row, rows) {
  const at = state.rows.indexOf(row);
  state.rows.splice(at, 1, ...rows);
  drawRows();
  items.get(state.rows[Math.min(at + rows.length, state.rows.length - 1)]).querySelector(".name").focus();
  changed();
}

function paste(event, row) {
  const text = event.clipboardData.getData("text").trim();
  if (!/[\t\n]|\s\d+-\d\d-\d\s/.test(text)) return;
  event.preventDefault();
  const { rows, notes, basis } = readPaste(text);
  if (basis) byId("basis").value = state.basis = basis;
  byId("pasted").textContent = [`Pasted ${rows.length} rows, by ${state.basis}.`, ...notes].join(" ");
  replace(row, rows);
}

// Shows what each row was taken as, and returns the names of those that are unknown.
export async function identify(isCurrent) {
  const rows = named(), answers = await ask("ingredients", { config: { components: rows.map(component) } });
  if (!isCurrent()) return [];
  for (const [row, item] of items) describe(row, item, answers[rows.indexOf(row)]);
  return rows.filter((row, at) => answers[at].error).map((row) => row.name);
}

function describe(row, item, found) {
  const taken = item.querySelector(".taken"), key = JSON.stringify([found, row.kind, state.unit]);
  // Left alone if nothing is new, so that a button keeps the focus.
  if (taken.dataset.key === key) return;
  taken.dataset.key = key;
  const set = (values, next) => () => {
    Object.assign(row, values);
    item.querySelector(".name").value = row.name;
    item.querySelector(".like").hidden = row.kind !== "like";
    item.querySelector(next).focus();
    changed();
  };
  item.querySelector(".like").hidden = row.kind !== "like";
  item.querySelector(".name").setAttribute("aria-invalid", Boolean(found?.error));
  if (!found) return show(taken);
  const undo = row.kind && button("Undo", set({ kind: undefined }, ".name"));
  if (!found.error) {
    const what = found.role === "flammable" ? `flashes at ${degrees(found.flash_point_C)}` : `${found.role}: ${found.source}`;
    return show(taken, [found.resolved_name, found.cas && `CAS ${found.cas}`, what].filter(Boolean).join(" · "), undo);
  }
  show(
    taken,
    html("span", { class: "fault" }, found.error),
    found.suggestions.map((name) => button(name, set({ name, cas: undefined, kind: undefined }, ".amount"))),
    undo || [
      !found.is_cut && button("It is non-volatile", set({ kind: "non-volatile" }, ".amount")),
      button("It is like…", set({ kind: "like" }, ".lender")),
    ],
  );
}
