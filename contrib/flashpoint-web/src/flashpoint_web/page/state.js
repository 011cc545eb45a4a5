// The mixture and its settings. The address holds them, so a link restores them.

const BLANK = { rows: [], tests: [], basis: "mass", unit: "C", activity: "", mixing: "" };
const ROW_KEYS = ["name", "amount", "cas", "kind", "like", "own"];
export const SETTINGS = ["basis", "unit", "activity", "mixing"];
export const state = structuredClone(BLANK);

export function restore() {
  Object.assign(state, structuredClone(BLANK));
  if (location.hash.length < 2) return true;
  try {
    const saved = JSON.parse(decodeURIComponent(location.hash.slice(1)));
    const texts = (row) => Object.fromEntries(ROW_KEYS.filter((key) => row[key]).map((key) => [key, String(row[key])]));
    const tests = (saved.tests ?? []).map((test) => ({ ...test, amounts: { ...test.amounts } }));
    Object.assign(state, { rows: saved.rows.slice(0, 60).map(texts), tests });
    for (const key of SETTINGS) state[key] = String(saved[key] ?? BLANK[key]);
    return true;
  } catch {
    return false;
  }
}

export const named = () => state.rows.filter((row) => row.name?.trim());

export function remember() {
  const rows = state.rows.filter((row) => row.name || row.amount);
  history.replaceState(null, "", rows.length ? `#${encodeURIComponent(JSON.stringify({ ...state, rows }))}` : location.pathname);
}

export function component(row) {
  const table = { name: row.name.trim(), cas: row.cas || undefined };
  if (row.kind === "non-volatile") return { ...table, role: "non-volatile", role_source: "you said so" };
  if (row.kind === "like" && row.like && row.own) return { ...table, like: row.like, flash_point: row.own };
  return table;
}

export const amounts = () => Object.fromEntries(named().map((row) => [row.name.trim(), row.amount ?? ""]));
export const applies = (test) => Object.keys(test.amounts).every((name) => Object.hasOwn(amounts(), name));

// What is still missing, or nothing if the mixture can be asked about.
export function gap() {
  if (state.rows.some((row) => row.amount?.trim() && !row.name?.trim())) return "An amount has no ingredient. Name it.";
  if (!named().length) return "Enter the ingredients, such as ethanol 40 and water 60.";
  const bare = named().find((row) => !row.amount?.trim());
  return bare && `Give the amount of ${bare.name}.`;
}

export function question(more = {}) {
  const models = { activity: state.activity || undefined, mixing: state.mixing || undefined };
  const config = { models, components: named().map(component), mixture: { basis: state.basis, amounts: amounts() } };
  return { config, tests: state.tests.filter(applies), ...more };
}

export const symbol = () => (state.unit === "F" ? "°F" : "°C");
export const scaled = (celsius) => (state.unit === "F" ? 1.8 * celsius + 32 : celsius);
export const degrees = (celsius) => (celsius === null ? "none" : `${scaled(celsius).toFixed(1).replace("-", "−")} ${symbol()}`);
