// A table is shown as it was read, with a role for each column. It is solved only when the user says so.

import { keep } from "./kept.js";
import { CLASS, FLASH_POINT, INTERVAL, nameColumn, rising, showList, tally } from "./list.js";
import { cards } from "./notices.js";
import { open, whileReading } from "./open.js";
import { go, preferences } from "./state.js";
import { busy, button, byId, counted, download, fault, hint, html, menu, post, reach, refusal, show } from "./tools.js";

const ROLES = {
  id: "Mixture’s name", version: "Version", component: "Amount of this ingredient", ingredient: "Ingredient’s name", cas: "CAS number",
  amount: "Amount", least: "Lowest amount", most: "Highest amount", unit: "Unit", basis: "Basis", measured: "Test result",
  keep: "Just carry it along", strength: "Ingredient’s strength", carrier: "Ingredient’s solvent", flash_point: "Ingredient’s flash point", level: "Level",
};
const LAYOUTS = [["", "Find it out"], ["wide", "A mixture in each row"], ["transposed", "A mixture in each column"], ["long", "Rows grouped by mixture"]];
const BASES = [["", "As the table says"], ["mass", "Mass"], ["volume", "Volume"], ["mole", "Mole"]];

// The file's `name` and `content`, the user's `settings` and `roles` for it, the server's `reading`, and the `results` once it is solved.
let table, solving;

export function openTable(name, { content, ...reading }) {
  const opened = { key: Date.now(), name, content, reading, isText: reading.is_text, settings: {}, roles: {} };
  keep(opened);
  go("table", { list: opened.key });
}

function stopSolving() {
  solving?.abort();
  solving = undefined;
}

function address(task, more = {}) {
  const roles = Object.entries(table.roles).map(([number, role]) => ["column", `${number}=${role}`]);
  return `api/ask/table/${task}?${new URLSearchParams([...Object.entries({ name: table.name, ...table.settings, ...more }), ...roles])}`;
}

async function readAgain(change) {
  stopSolving();
  const mine = (table = { ...table, ...change, results: undefined, isSolving: false });
  show(byId("table-state"), html("p", { class: "waiting" }, "Reading…"));
  byId("table-results").hidden = true;
  busy(byId("table-state"), true);
  const reading = await post(address("reading"), table.content).catch((error) => ({ ...table.reading, refusal: { error: error.message } }));
  if (mine !== table) return;
  table.reading = reading;
  keep(table);
  const focused = document.activeElement.id;
  draw();
  byId(focused)?.focus();
}

function setting(key, label, options, isWanted = false) {
  // Another worksheet has other columns.
  const onchange = ({ target }) => readAgain({ settings: { ...table.settings, [key]: target.value }, ...(key === "sheet" && { roles: {} }) });
  return html("label", {}, label, menu(options, table.settings[key] ?? "", { id: `table-${key}-menu`, onchange, "aria-invalid": isWanted }));
}

function columns({ columns: all, roles }) {
  function heading({ number, title, role, question }) {
    const onchange = ({ target }) => readAgain({ roles: { ...table.roles, [number]: target.value } });
    const name = title || `Column ${number}`, options = [...(role ? [] : [["", "Choose…"]]), ...roles.map((each) => [each, ROLES[each] ?? each])];
    const select = menu(options, role ?? "", { id: `role-${number}`, onchange, "aria-label": `Role of ${name}`, "aria-invalid": Boolean(question) });
    return html("th", { scope: "col", title: name }, name, select);
  }
  const depth = Math.max(0, ...all.map((column) => column.sample.length));
  const rows = Array.from({ length: depth }, (_, at) => html("tr", {}, all.map((column) => html("td", {}, column.sample[at]))));
  return all.length && html("table", {}, html("thead", {}, html("tr", {}, all.map(heading))), html("tbody", {}, rows));
}

function nextStep({ refusal: refused, mixtures, names = [], notices = [] }) {
  const asSheet = table.isText && button("It is part of a data sheet", () => open(new File([table.content], table.name), { kind: "sheet" }));
  if (refused?.code === "missing-basis") {
    const choices = BASES.slice(1).map(([basis]) => button(`By ${basis}`, () => readAgain({ settings: { ...table.settings, basis } })));
    return [html("p", {}, "The table does not say what its amounts measure."), html("div", { class: "controls" }, choices)];
  }
  if (refused) return [fault({ message: refused.error }), hint("Choose each column’s role above."), asSheet];
  const solveButton = button(mixtures === 1 ? "Open the mixture" : `Solve ${counted(mixtures, "mixture")}`, mixtures === 1 ? () => openRow({ index: 0 }) : solve, "primary");
  return [names.length && hint(`Taken as: ${names.join("; ")}.`), cards(notices), html("div", { class: "controls" }, solveButton)];
}

export function showTable(kept) {
  const isNew = kept.key !== table?.key;
  if (isNew) {
    stopSolving();
    table = kept;
    byId("table-layout").open = !table.results;
    byId("table-title").focus();
  }
  draw();
  if (isNew && table.isSolving) solve();
}

function showResults({ rows, texts, files, view }) {
  const remarks = (row) => html("span", { class: row.has_failed ? "fault" : null }, row.notices.map((at) => texts[at][preferences.unit]).join(" · "));
  const urgency = (row) => (row.has_failed ? 0 : row.in_doubt ? 1 : row.notices.length ? 2 : 3);
  showList(byId("table-results"), {
    columns: { Mixture: nameColumn(), "Flash point": FLASH_POINT, "95 % interval": INTERVAL, Class: CLASS, "To check": { kind: "remarks hint", cell: remarks, order: rising(urgency) } },
    summary: [counted(rows.length, "mixture"), tally(rows, (row) => row.in_doubt, "in doubt"), tally(rows, (row) => row.has_failed, "failed")],
    downloads: (suffix) => download(`${table.name.replace(/\.\w+$/, "")}-results.${suffix}`, Uint8Array.from(atob(files[suffix]), (each) => each.charCodeAt(0))),
    rows, view, openRow,
  });
}

function draw() {
  const { name, reading, results } = table;
  byId("table-title").textContent = name.includes(".") ? name : "Pasted table";
  show(
    byId("table-settings"),
    reading.sheets.length > 1 && setting("sheet", "Worksheet", [["", "Choose…"], ...reading.sheets.map((name) => [name, name])]),
    setting("layout", "Layout", LAYOUTS.map(([value, text]) => [value, value || !reading.layout ? text : `As found: ${new Map(LAYOUTS).get(reading.layout).toLowerCase()}`])),
    setting("basis", "Amounts by", BASES, reading.refusal?.code === "missing-basis"),
    setting("decimal", "Decimal mark", [["", "As found"], ["point", "Point"], ["comma", "Comma"]]),
    setting("rest", "What is not listed", [["", "Is not known"], ["water", "Is water"]]),
    setting("leave_out_unknown", "An unknown ingredient", [["", "Gives no result"], ["true", "Is left out, with a doubt"]]),
  );
  byId("column-count").textContent = counted(reading.columns.length, "column");
  show(byId("table-columns"), columns(reading));
  if (!solving) show(byId("table-state"), results ? cards(results.notices) : nextStep(reading));
  busy(byId("table-state"), Boolean(solving));
  byId("table-results").hidden = !results;
  if (results) showResults(results);
}

async function* lines(response) {
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  for (let rest = "", piece; !(piece = await reader.read()).done;) {
    const parts = piece.value.split("\n");
    parts[0] = rest + parts[0];
    rest = parts.pop();
    yield* parts.map((part) => JSON.parse(part));
  }
}

async function solve() {
  const mine = table, bar = html("progress", { "aria-label": "Mixtures solved" }), control = (solving = new AbortController());
  show(byId("table-state"), bar, button("Stop", () => { control.abort(); mine.isSolving = false; keep(mine); }));
  busy(byId("table-state"), true);
  keep(Object.assign(mine, { isSolving: true }));
  let failure;
  try {
    let last;
    for await (last of lines(await reach(address("results"), { method: "POST", body: table.content, signal: control.signal }))) {
      if (last.total) bar.value = last.done / last.total;
    }
    if (last?.error) throw refusal(last);
    if (!last?.rows) throw new Error("The answer was cut short. Try again.");
    keep(Object.assign(mine, { results: { ...last, view: {} }, isSolving: false }));
  } catch (error) {
    failure = control.signal.aborted ? undefined : error;
  }
  if (solving !== control) return;
  solving = undefined;
  byId("table-layout").open = !mine.results;
  draw();
  if (failure) byId("table-state").prepend(fault(failure));
}

function openRow({ index, id = "" }) {
  whileReading(table.name, post(address("row", { index }), table.content), ({ document }) => go("editor", { product: { ...document, product: id } }));
}
