// The drawings. Temperatures come in °C.

import { html, svg } from "./tools.js";
import { roundDegrees, scaled, symbol } from "./units.js";

const HIGHEST_SPREAD_K = 20;
const linear = (low, high, from, to) => (value) => from + ((value - low) / (high - low)) * (to - from);
const severityClass = (band) => `severity-${band.severity ?? "none"}`;

// The interval over the named categories and their chances, with a mark for a sheet's stated value.
export function intervalChart({ chart, interval }, { flash_point_C: stated = null, bound } = {}) {
  const along = linear(chart.from_C, chart.to_C, 0, 100), at = (celsius) => ({ left: `${along(celsius)}%` });
  const between = (from, to) => ({ ...at(from), width: `${along(to) - along(from)}%` });
  const limits = chart.bands.filter((band) => band.limit);
  const chances = chart.bands.filter((band) => band.chance).map((band) => `${band.name}: ${band.chance}`);
  const label = `The interval, ${interval}, against the ${chart.title} limits: ${limits.map((band) => band.limit).join(", ")}. ${chances.join(", ")}`;
  const hasStated = stated !== null && stated >= chart.from_C && stated <= chart.to_C;
  return html(
    "figure", {},
    html(
      "div", { class: "scale", role: "img", "aria-label": label },
      chart.bands.map((band) => html("div", { class: `band ${severityClass(band)}`, style: between(band.from_C, band.to_C) }, band.name, band.chance && html("b", {}, band.chance))),
      limits.map((band) => html("div", { class: "limit", style: at(band.to_C) }, band.limit)),
      html("div", { class: "interval", style: between(...chart.interval_C) }),
      hasStated && html("div", { class: "mark-stated", style: at(stated) }),
      chart.point_C !== null && html("div", { class: "point", style: at(chart.point_C) }),
    ),
    html(
      "figcaption", {}, html("span", { class: "key-interval" }, `95 % interval: ${interval}`),
      hasStated && html("span", { class: "key-stated" }, bound ? "the sheet’s bound" : "the sheet’s value"),
    ),
  );
}

const text = (x, y, words, kind) => svg("text", { x, y, class: kind }, String(words).replace("-", "−"));
const line = (x1, y1, x2, y2, kind) => svg("line", { x1, y1, x2, y2, class: kind });

// `shares` run from 0 to 1. A null among the values is a stretch with no flash point.
export function curveChart({ shares, values, intervals = [], limits, mark, label, width }) {
  // Just before a liquid ceases to flash, the interval's upper end soars. It is cut off there.
  const ceiling = Math.max(...values.filter((value) => value !== null)) + HIGHEST_SPREAD_K;
  const upper = (at) => Math.min(intervals[at][1], ceiling);
  const known = [...values, ...intervals.flat()].filter((value) => value !== null).map((value) => scaled(Math.min(value, ceiling)));
  if (!known.length) return "It has no flash point anywhere on the way.";
  const [least, most] = [Math.min(...known) - 3, Math.max(...known) + 3], [left, right, top, bottom] = [54, width - 14, 10, 190];
  const x = linear(0, 1, left, right), height = linear(least, most, bottom, top), y = (celsius) => height(scaled(celsius));
  const step = [1, 2, 5, 10, 20, 50, 100].find((each) => (most - least) / each < 6) ?? 200, ticks = [];
  for (let tick = Math.ceil(least / step) * step; tick < most; tick += step) ticks.push(tick);
  const stretches = [[]];
  values.forEach((value, at) => (value === null ? stretches.push([]) : stretches.at(-1).push(at)));
  const path = (points) => `M${points.map(([at, value]) => `${x(shares[at])} ${y(value)}`).join("L")}`;
  const outline = (ats) => [...ats.map((at) => [at, intervals[at][0]]), ...ats.toReversed().map((at) => [at, upper(at)])];
  return svg(
    "svg", { viewBox: `0 0 ${width} 232`, role: "img", "aria-label": `Flash point in ${symbol()} against ${label}` },
    ticks.map((tick) => [line(left, height(tick), right, height(tick), "grid"), text(left - 6, height(tick) + 4, `${tick} ${symbol()}`, "end")]),
    line(left, bottom, right, bottom, "axis"),
    [0, 20, 40, 60, 80, 100].map((tick) => text(x(tick / 100), bottom + 17, tick)), text(x(0.5), bottom + 37, label),
    stretches.filter((ats) => ats.length).map((ats) => [
      intervals.length && svg("path", { d: path(outline(ats)), class: "spread" }),
      svg("path", { d: path(ats.map((at) => [at, values[at]])), class: "curve" }),
    ]),
    limits.filter((limit) => scaled(limit) > least && scaled(limit) < most).map((limit) => [
      line(left, y(limit), right, y(limit), "class-limit"), text(right, y(limit) - 5, `GHS limit, ${roundDegrees(limit)}`, "end haloed"),
    ]),
    mark[1] !== null && svg("circle", { cx: x(mark[0]), cy: y(mark[1]), r: 5, class: "dot" }),
  );
}
