// A list of answers that can be sorted, for a solved table and for a folder of sheets.

import { verdictOf } from "./result.js";
import { button, counted, html, show } from "./tools.js";
import { degrees, figure } from "./units.js";

const ROWS_AT_A_TIME = 200;
const byName = new Intl.Collator(undefined, { numeric: true }).compare;
export const rising = (key) => (a, b) => (key(a) === key(b) ? 0 : key(a) < key(b) ? -1 : 1);

// A column has the `cell` of a row, the `order` of two rows, and its `kind` for the style sheet.
export const nameColumn = (more = () => null) => ({ kind: "id", cell: (row) => [button(row.id, null, "link"), more(row)], order: (a, b) => byName(a.id, b.id) });
export const FLASH_POINT = { kind: "figure", cell: (row) => row.full_name && html("b", {}, degrees(row.flash_point_C)), order: rising((row) => row.flash_point_C ?? Infinity) };
export const INTERVAL = {
  kind: "figure range hint",
  cell: ({ interval_C: ends, is_open }) => ends && (is_open ? `${degrees(ends[0])} to no flash` : `${figure(ends[0])} to ${degrees(ends[1])}`),
  order: rising((row) => row.interval_C?.[0] ?? Infinity),
};
export const CLASS = {
  kind: "class",
  cell: (row) => (row.has_failed ? html("span", { class: "tag failed" }, "failed") : row.full_name && verdictOf(row)),
  order: rising((row) => row.severity ?? Infinity),
};

// `view` holds how the user has sorted it. Until then, the last of the `columns` does.
export function showList(node, list) {
  const { columns, view, summary, downloads, openRow } = list;
  const { column: sortedBy = Object.keys(columns).at(-1), direction = 1, shown = ROWS_AT_A_TIME } = view;
  function change(values, focused) {
    Object.assign(view, values);
    showList(node, list);
    node.querySelector(focused)?.focus();
  }
  function heading([column, { kind }]) {
    const isSorted = column === sortedBy, order = direction > 0 ? "ascending" : "descending";
    const sort = () => change({ column, direction: isSorted ? -direction : 1 }, "[aria-sort] button");
    return html("th", { scope: "col", class: kind, "aria-sort": isSorted ? order : null }, button(column, sort));
  }
  const cells = (row) => Object.values(columns).map(({ kind, cell }, at) => html(at ? "td" : "th", { class: kind, scope: at ? null : "row" }, cell(row)));
  const rows = list.rows.toSorted((a, b) => direction * columns[sortedBy].order(a, b));
  const more = () => change({ shown: shown + ROWS_AT_A_TIME }, `tbody tr:nth-child(${shown + 1}) button`);
  const saving = downloads && html("div", { class: "controls" }, button("Download as xlsx", () => downloads("xlsx"), "primary"), button("Download as CSV", () => downloads("csv")));
  show(
    node,
    html("div", { class: "heading" }, html("h2", {}, summary.filter(Boolean).join(", ")), saving),
    html(
      "table", { class: "results" },
      html("thead", {}, html("tr", {}, Object.entries(columns).map(heading))),
      html("tbody", {}, rows.slice(0, shown).map((row) => html("tr", { onclick: () => openRow(row) }, cells(row)))),
    ),
    rows.length > shown && button(`Show more (${counted(rows.length - shown, "row")} left)`, more),
  );
}

// Such as "3 in doubt", or nothing if no row passes the `test`.
export function tally(rows, test, words) {
  const count = rows.filter(test).length;
  return count && `${count} ${words}`;
}
