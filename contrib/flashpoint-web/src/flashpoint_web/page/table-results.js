// A solved table. Failures and doubts come first, until the user sorts it otherwise.

import { badge, doubtTag } from "./result.js";
import { preferences } from "./state.js";
import { button, byId, counted, download, html, show } from "./tools.js";
import { degrees, figure } from "./units.js";

const ROWS_AT_A_TIME = 200;
const byName = new Intl.Collator(undefined, { numeric: true }).compare;
const rising = (key) => (a, b) => (key(a) === key(b) ? 0 : key(a) < key(b) ? -1 : 1);
const urgency = (row) => (row.has_failed ? 0 : row.in_doubt ? 1 : row.notices.length ? 2 : 3);

const COLUMNS = {
  Mixture: (a, b) => byName(a.id, b.id),
  "Flash point": rising((row) => row.flash_point_C ?? Infinity),
  "95 % interval": rising((row) => row.interval_C?.[0] ?? Infinity),
  Class: rising((row) => row.severity ?? Infinity),
  "To check": rising(urgency),
};

function line(row, results, openRow) {
  const titles = row.notices.map((at) => results.texts[at][preferences.unit]).join(row.has_failed ? " " : " · ");
  const verdict = row.has_failed ? html("span", { class: "tag failed" }, "failed") : [row.class && badge(row.class, row.severity), " ", row.chance && html("span", { class: "hint chance" }, row.chance), " ", row.in_doubt && doubtTag()];
  return html(
    "tr", { onclick: () => openRow(row) },
    html("th", { scope: "row" }, button(row.id, null, "link")),
    html("td", {}, !row.has_failed && html("b", {}, degrees(row.flash_point_C))),
    html("td", { class: "hint" }, row.interval_C && (row.is_open ? `${degrees(row.interval_C[0])} to no flash` : `${figure(row.interval_C[0])} to ${degrees(row.interval_C[1])}`)),
    html("td", {}, verdict),
    html("td", { class: row.has_failed ? "hint fault" : "hint" }, titles),
  );
}

export function showResults(results, { name, openRow }) {
  const view = (results.view ??= { column: "To check", direction: 1, shown: ROWS_AT_A_TIME });
  function change(values, focused) {
    Object.assign(view, values);
    showResults(results, { name, openRow });
    byId("table-results").querySelector(focused)?.focus();
  }
  function heading(column) {
    const isSorted = column === view.column, order = view.direction > 0 ? "ascending" : "descending";
    const sort = () => change({ column, direction: isSorted ? -view.direction : 1 }, "[aria-sort] button");
    return html("th", { scope: "col", "aria-sort": isSorted ? order : null }, button(column, sort));
  }
  const save = (suffix) => () => download(`${name}-results.${suffix}`, Uint8Array.from(atob(results.files[suffix]), (each) => each.charCodeAt(0)));
  const rows = results.rows.toSorted((a, b) => view.direction * COLUMNS[view.column](a, b));
  const failed = rows.filter((row) => row.has_failed).length, inDoubt = rows.filter((row) => row.in_doubt).length;
  const more = () => change({ shown: view.shown + ROWS_AT_A_TIME }, `tbody tr:nth-child(${view.shown + 1}) button`);
  show(
    byId("table-results"),
    html(
      "div", { class: "heading" },
      html("h2", {}, [counted(rows.length, "mixture"), inDoubt && `${inDoubt} in doubt`, failed && `${failed} failed`].filter(Boolean).join(", ")),
      html("div", { class: "controls" }, button("Download as xlsx", save("xlsx"), "primary"), button("Download as CSV", save("csv"))),
    ),
    html(
      "table", { class: "results" },
      html("thead", {}, html("tr", {}, Object.keys(COLUMNS).map(heading))),
      html("tbody", {}, rows.slice(0, view.shown).map((row) => line(row, results, openRow))),
    ),
    rows.length > view.shown && button(`Show more (${counted(rows.length - view.shown, "row")} left)`, more),
  );
}
