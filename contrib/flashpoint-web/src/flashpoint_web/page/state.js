// The one document: the product that is being edited, as document.py describes it. The server works out all else.
// The address holds it, so a link, a reload or the Back button restores it.

const BLANK = { product: "", basis: "mass", rest: "", rows: [], tests: [], facts: {}, models: {}, notices: [], sheet: null, more: {} };
const EUROPE = "AT BE BG CH CY CZ DE DK EE ES FI FR GB GR HR HU IE IS IT LI LT LU LV MT NL NO PL PT RO SE SI SK".split(" ");

export const doc = structuredClone(BLANK);
export const newRow = (values) => ({ name: "", amount: "", table: {}, parts: [], ...values, id: Math.random().toString(36).slice(2, 10) });
export const isBlank = (row) => !row.name.trim() && !String(row.amount).trim();
export const filled = (rows) => rows.filter((row) => !isBlank(row));
// With the parts of every premix.
export const allRows = (rows = doc.rows) => rows.flatMap((row) => [row, ...allRows(row.parts)]);
export const question = (more) => ({ document: doc, ...preferences, ...more });

const whole = (row) => ({ ...newRow(), ...row, name: String(row.name ?? ""), parts: (row.parts ?? []).map(whole) });

export function load(product) {
  Object.assign(doc, structuredClone({ ...BLANK, ...product }));
  for (const recipe of [doc, ...doc.tests]) recipe.rows = recipe.rows.map(whole);
}

function stored(key) {
  try {
    return localStorage.getItem(key);
  } catch {
    return null;
  }
}

const country = new Intl.Locale(navigator.language.split("@")[0]).maximize().region;
const homeRegion = EUROPE.includes(country) ? "EU" : ["US", "CN", "JP", "KR"].includes(country) ? country : "";

// These belong to the user, and outlast the product.
export const preferences = { unit: stored("unit") ?? (country === "US" ? "F" : "C"), region: stored("region") ?? homeRegion };

export function prefer(key, value) {
  preferences[key] = value;
  try {
    localStorage.setItem(key, value);
  } catch {
    // A browser may forbid it. The choice then lasts until the page is closed.
  }
}

const events = new EventTarget();
export const on = (name, listener) => events.addEventListener(name, listener);
// A value has changed, so the answer is stale.
export const changed = () => events.dispatchEvent(new Event("changed"));
// The rows have changed too, so the form must be drawn again.
export const redraw = () => events.dispatchEvent(new Event("redraw"));

// Goes to another screen: "start", "table", "sheets", or "editor" with a product. `list` is the key of a kept list.
export function go(screen, { product, list } = {}) {
  history.pushState({ screen, list, cameFrom: history.state?.screen }, "", location.pathname);
  load(product);
  events.dispatchEvent(new Event("moved"));
}

// Returns the document of a link that release 0.3 made.
function converted({ rows, tests = [], more: { models, facts, rest, ...more } = {}, activity, mixing, sheet, ...saved }) {
  function rowOf({ name, amount, cas, own, like, kind, parts, more: table }) {
    const said = { ...(cas && { cas }), ...(own && { flash_point: own }), ...(kind && (kind === "like" ? { like } : { role: kind })) };
    return newRow({ name: name ?? "", amount: amount ?? "", described_as: name, parts: (parts ?? []).map(rowOf), table: { ...(parts && { basis: saved.basis }), ...table, ...said } });
  }
  const all = rows.map(rowOf), named = (name) => all.find((row) => row.name.trim() === name) ?? newRow({ name });
  return {
    product: saved.product, basis: saved.basis, rest: saved.rest, rows: all, facts: facts ?? {}, models: { ...models, activity, mixing },
    tests: tests.map(({ amounts, ...test }) => ({ ...test, rest: saved.rest, rows: Object.entries(amounts).map(([name, amount]) => ({ ...named(name), amount })) })),
    notices: sheet?.doubts ?? [], more: { ...more, ...(sheet?.stated_class && { stated: sheet.stated_class }) },
  };
}

// Returns false if the address is damaged.
export function restore() {
  try {
    const saved = location.hash.length > 1 ? JSON.parse(decodeURIComponent(location.hash.slice(1))) : { document: {} };
    load(saved.document ?? converted(saved));
    if (["C", "F"].includes(saved.unit) && !stored("unit")) preferences.unit = saved.unit;
    return true;
  } catch {
    load();
    return false;
  }
}

export function remember() {
  const saved = JSON.stringify({ document: doc, unit: preferences.unit });
  const address = doc.rows.every(isBlank) ? location.pathname : `#${encodeURIComponent(saved)}`;
  history.replaceState({ ...history.state, screen: "editor" }, "", address);
}
