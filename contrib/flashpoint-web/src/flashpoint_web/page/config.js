// The state as a config, which is what the server takes, and a config as the state.

import { isBlank, preferences, state } from "./state.js";

const key = (name) => name.trim().toLowerCase();
const named = (rows) => (rows ?? []).filter((row) => row.name?.trim());
const amountsOf = (rows) => Object.fromEntries(named(rows).map((row) => [row.name.trim(), row.amount ?? ""]));

export const hasParts = (row) => named(row.parts).length > 0;
// With the parts of every premix.
export const allRows = (rows = state.rows) => rows.flatMap((row) => [row, ...allRows(row.parts ?? [])]);
export const namedRows = () => named(allRows());
export const amounts = () => amountsOf(state.rows);
export const applies = (test) => Object.keys(test.amounts).every((name) => Object.hasOwn(amounts(), name));

export function component(row) {
  const table = { name: row.name.trim(), ...(row.cas && { cas: row.cas }) }, own = row.own && { flash_point: row.own };
  if (hasParts(row)) {
    const kept = row.more?.basis && row.more;
    return { basis: state.basis, ...kept, ...table, ...own, parts: amountsOf(row.parts) };
  }
  if (row.kind === "like" && row.like) return { ...table, ...own, like: row.like };
  if (row.kind === "non-volatile") return { ...table, role: "non-volatile", role_source: "you said so" };
  if (row.kind === "unknown") return { ...table, role: "unknown" };
  const { role, basis, ...more } = row.more ?? {};
  return { ...more, ...(role && !own && { role }), ...table, ...own };
}

// What is still missing, or nothing if the mixture can be asked about.
export function gap() {
  if (allRows().some((row) => !isBlank(row) && !row.name?.trim())) return "An amount has no ingredient. Name it.";
  if (!namedRows().length) return "Enter the ingredients, such as ethanol 40 and water 60.";
  const bare = namedRows().find((row) => !row.amount?.trim());
  if (bare) return `Give the amount of ${bare.name}.`;
  for (const rows of [state.rows, ...allRows().map((row) => row.parts)].map(named)) {
    const twice = rows.find((row, at) => rows.findIndex((other) => key(other.name) === key(row.name)) < at);
    if (twice) return `${twice.name} is listed twice. Add its amounts up in one row.`;
  }
  return undefined;
}

// A saved config holds all its data and looks nothing up, which no longer serves once an ingredient is new.
function otherKeys(declared) {
  const { sources, parameters, pairs = [], ...rest } = state.more;
  const isThawed = sources?.length === 0 && (namedRows().some((row) => !row.more) || state.rest !== (rest.rest ?? "") || state.activity !== (rest.models?.activity ?? ""));
  return { ...rest, ...(!isThawed && { sources, parameters }), pairs: pairs.filter((pair) => pair.components.every((name) => declared.has(key(name)))) };
}

export function config() {
  // A name stands for one thing, wherever it is listed.
  const tables = new Map((state.more.definitions ?? []).map((table) => [key(table.name), table]));
  for (const row of namedRows()) tables.set(key(row.name), { ...tables.get(key(row.name)), ...component(row) });
  const listed = new Set(named(state.rows).map((row) => key(row.name)));
  return {
    ...otherKeys(tables),
    models: { ...state.more.models, activity: state.activity || undefined, mixing: state.mixing || undefined },
    components: named(state.rows).map((row) => ({ ...tables.get(key(row.name)), name: row.name.trim() })),
    definitions: [...tables].filter(([name]) => !listed.has(name)).map(([, table]) => table),
    mixture: { basis: state.basis, amounts: amounts() },
    rest: state.rest || undefined,
  };
}

export function question(more = {}) {
  const tests = state.tests.filter(applies);
  // A test of the user's own says more than the supplier's value.
  const stated = tests.length ? undefined : state.sheet?.stated_class;
  return { config: config(), tests, stated, doubts: state.sheet?.doubts ?? [], ...preferences, ...more };
}

export function productOf({ mixture, components = [], definitions = [], ...more }) {
  const declared = [...components, ...definitions].map((each) => (typeof each === "string" ? { name: each } : each));
  const tables = new Map(declared.map((table) => [key(table.name ?? table.cas ?? table.smiles), table])), used = new Set();

  function rowOf([name, amount], within = []) {
    const { name: _, cas, parts, ...table } = tables.get(key(name)) ?? {}, row = { name, amount: String(amount ?? "").replace(/(?<=\d)\.0(?!\d)/g, ""), cas };
    used.add(key(name));
    if (parts && !within.includes(key(name))) row.parts = Object.entries(parts).map((part) => rowOf(part, [...within, key(name)]));
    if (parts) table.basis ??= "mass";
    if (typeof table.flash_point === "string") {
      row.own = table.flash_point;
      delete table.flash_point;
    }
    if (table.role === "unknown") return { ...row, kind: "unknown", more: {} };
    return Object.keys(table).length ? { ...row, more: table } : row;
  }

  const listed = mixture ? Object.entries(mixture.amounts) : components.map((each) => [each.name ?? each, ""]);
  const rows = listed.map((each) => rowOf(each));
  more.definitions = [...tables].filter(([name]) => !used.has(name)).map(([, table]) => table);
  return { rows, more, basis: mixture?.basis ?? "mass", rest: more.rest ?? "", activity: more.models?.activity ?? "", mixing: more.models?.mixing ?? "" };
}
