// The two kinds of drawing. Temperatures come in °C.

import { degrees, scaled, symbol } from "./state.js";
import { svg } from "./tools.js";

const WIDTH = 560;
const linear = (low, high, from, to) => (value) => from + ((value - low) / (high - low)) * (to - from);
const text = (x, y, words, kind = "") => svg("text", { x, y, class: kind }, String(words).replace("-", "−"));
const line = (x1, y1, x2, y2, kind) => svg("line", { x1, y1, x2, y2, class: kind });
const drawing = (height, label, ...parts) => svg("svg", { viewBox: `0 0 ${WIDTH} ${height}`, role: "img", "aria-label": label }, parts.flat(3));
const short = (celsius) => `${+scaled(celsius).toFixed(1)} ${symbol()}`;

export function intervalChart(result, limits) {
  const [low, high] = result.interval_C, worst = result.worst_case_C;
  const ends = [low, high, ...limits.filter((limit) => limit > low - 80 && limit < high + 80)];
  const [least, most] = [Math.min(...ends) - 8, Math.max(...ends) + 8], x = linear(least, most, 10, WIDTH - 10);
  return drawing(
    70, `The interval from ${degrees(low)} to ${degrees(high)}, against the GHS limits ${limits.map(short).join(", ")}`,
    line(0, 32, WIDTH, 32, "axis"),
    svg("rect", { x: x(low), y: 21, width: x(high) - x(low), height: 22, rx: 3, class: "band" }),
    limits.filter((limit) => ends.includes(limit)).map((limit) => [
      text(x(limit), 12, "GHS limit"), line(x(limit), 16, x(limit), 48, "limit"), text(x(limit), 64, short(limit)),
    ]),
    typeof worst === "number" && svg("path", { d: `M${x(worst)} 39l-7 -13h14z`, class: "worst" }),
    svg("circle", { cx: x(result.flash_point_C), cy: 32, r: 6, class: "point" }),
  );
}

// `shares` run from 0 to 1. A null among the values is a stretch with no flash point.
export function curveChart({ shares, values, bands = [], limits, mark, label }) {
  const known = [...values, ...bands.flat()].filter((value) => value !== null).map(scaled);
  if (!known.length) return "It has no flash point anywhere on the way.";
  const [least, most] = [Math.min(...known) - 3, Math.max(...known) + 3];
  const x = linear(0, 1, 52, WIDTH - 18), height = linear(least, most, 190, 12), y = (celsius) => height(scaled(celsius));
  const step = [1, 2, 5, 10, 20, 50, 100].find((each) => (most - least) / each < 7) ?? 200, ticks = [];
  for (let tick = Math.ceil(least / step) * step; tick < most; tick += step) ticks.push(tick);
  const stretches = values.reduce((all, value, at) => (value === null ? all.push([]) : all.at(-1).push(at), all), [[]]).filter((each) => each.length);
  const path = (points) => `M${points.map(([at, value]) => `${x(shares[at])} ${y(value)}`).join("L")}`;
  return drawing(
    236, `Flash point in ${symbol()} against ${label}`,
    line(52, 190, WIDTH - 18, 190, "axis"), line(52, 12, 52, 190, "axis"),
    ticks.map((tick) => text(46, height(tick) + 4, `${tick}°`, "end")),
    [0, 20, 40, 60, 80, 100].map((tick) => text(x(tick / 100), 207, tick)), text(x(0.5), 229, label),
    limits.filter((limit) => scaled(limit) > least && scaled(limit) < most).map((limit) => [
      line(52, y(limit), WIDTH - 18, y(limit), "limit"), text(x(0.5), y(limit) - 4, `limit ${short(limit)}`),
    ]),
    stretches.map((ats) => [
      bands.length && svg("path", { d: path([...ats.map((at) => [at, bands[at][0]]), ...[...ats].reverse().map((at) => [at, bands[at][1]])]), class: "band" }),
      svg("path", { d: path(ats.map((at) => [at, values[at]])), class: "curve" }),
    ]),
    mark[1] !== null && svg("circle", { cx: x(mark[0]), cy: y(mark[1]), r: 5, class: "point" }),
  );
}
