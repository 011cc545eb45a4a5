// The product that is being edited. The address holds it, so a link or the Back button restores it.
//
// A row has a `name` and an `amount`, and may have a `cas`, its `own` flash point, a `kind` ("non-volatile", "like" or
// "unknown"), the liquid that it is `like`, `parts` that are rows in turn, and `more`: the other keys of its config.

const BLANK = { product: "", rows: [], tests: [], basis: "mass", rest: "", activity: "", mixing: "", more: {}, sheet: null };
const TEXTS = ["product", "basis", "rest", "activity", "mixing"];
const ROW_TEXTS = ["name", "amount", "cas", "kind", "like", "own"];
const EUROPE = "AT BE BG CH CY CZ DE DK EE ES FI FR GB GR HR HU IE IS IT LI LT LU LV MT NL NO PL PT RO SE SI SK".split(" ");

export const state = structuredClone(BLANK);
export const isBlank = (row) => !row.name?.trim() && !row.amount?.trim();

function stored(key) {
  try {
    return localStorage.getItem(key);
  } catch {
    return null;
  }
}

function homeRegion() {
  const country = new Intl.Locale(navigator.language.split("@")[0]).maximize().region;
  return EUROPE.includes(country) ? "EU" : ["US", "CN", "JP", "KR"].includes(country) ? country : "";
}

// These belong to the user, and outlast the product.
export const preferences = { unit: stored("unit") ?? "C", region: stored("region") ?? homeRegion() };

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

// Goes to another screen: "start", "table", or "editor" with a product.
export function go(screen, product = {}) {
  history.pushState({ screen, cameFrom: history.state?.screen }, "", location.pathname);
  Object.assign(state, structuredClone(BLANK), product);
  events.dispatchEvent(new Event("moved"));
}

function checkedRow(saved) {
  const row = Object.fromEntries(ROW_TEXTS.filter((key) => saved[key]).map((key) => [key, String(saved[key])]));
  return { ...row, parts: saved.parts?.map(checkedRow), more: saved.more };
}

// Returns false if the address is damaged.
export function restore() {
  Object.assign(state, structuredClone(BLANK));
  if (location.hash.length < 2) return true;
  try {
    const saved = JSON.parse(decodeURIComponent(location.hash.slice(1)));
    const tests = (saved.tests ?? []).map((test) => ({ ...test, amounts: { ...test.amounts } }));
    Object.assign(state, { rows: saved.rows.map(checkedRow), tests, more: { ...saved.more }, sheet: saved.sheet ?? null });
    for (const key of TEXTS) state[key] = String(saved[key] ?? BLANK[key]);
    if (["C", "F"].includes(saved.unit) && !stored("unit")) preferences.unit = saved.unit;
    return true;
  } catch {
    return false;
  }
}

export function remember() {
  const saved = JSON.stringify({ ...state, unit: preferences.unit });
  const address = state.rows.every(isBlank) ? location.pathname : `#${encodeURIComponent(saved)}`;
  history.replaceState({ ...history.state, screen: "editor" }, "", address);
}
