// Building elements, and asking the server. Users' text only ever becomes a text node.

export const byId = (id) => document.getElementById(id);
// A line never breaks between a number and its unit.
const unbroken = (child) => (typeof child === "string" ? child.replace(/(?<=\d) (?=[°%])/g, "\u00a0") : child);
const present = (children) => children.flat(Infinity).filter(Boolean).map(unbroken);

function filled(node, attributes, children) {
  for (const [key, value] of Object.entries(attributes)) {
    if (key.startsWith("on")) node[key] = value;
    else if (key === "style") Object.assign(node.style, value);
    else if (value !== undefined && value !== null) node.setAttribute(key, value);
  }
  node.append(...present(children));
  return node;
}

export const html = (tag, attributes, ...children) => filled(document.createElement(tag), attributes, children);
export const svg = (tag, attributes, ...children) =>
  filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
export const button = (text, onclick, kind) => html("button", { type: "button", onclick, class: kind }, text);
export const hint = (...texts) => html("p", { class: "hint" }, texts);
export const list = (texts) => texts.length && html("ul", {}, texts.map((text) => html("li", {}, text)));
export const fault = (error) => html("p", { class: "fault" }, error.message);
export const show = (node, ...children) => node.replaceChildren(...present(children));
export const busy = (node, isBusy) => node.setAttribute("aria-busy", isBusy);
export const counted = (count, one, many = `${one}s`) => `${count.toLocaleString("en")} ${count === 1 ? one : many}`;

// `options` are pairs of a value and a text.
export function menu(options, chosen, attributes) {
  const select = html("select", attributes, options.map(([value, text]) => html("option", { value }, text)));
  select.value = chosen;
  return select;
}

// Folded, unless the one with this id that it replaces was open.
export const fold = (id, summary, ...children) =>
  html("details", { id, open: byId(id)?.open ? "" : null }, html("summary", {}, summary), children);

// Unfolds whatever hides a field, and puts the cursor there.
export function goTo(field) {
  for (let around = field; (around = around.parentElement.closest("details"));) around.open = true;
  field.focus({ preventScroll: true });
  field.scrollIntoView({ block: "center" });
}

// The server's JSON for an error, as an Error that keeps its code.
export const refusal = ({ error, code }) => Object.assign(new Error(error), { code });

export async function reach(path, settings) {
  const response = await fetch(path, settings).catch((error) => {
    throw error.name === "AbortError" ? error : new Error("The server does not answer. Is it still running?");
  });
  if (!response.ok) throw refusal(await response.json());
  return response;
}

export const get = async (path) => (await reach(path)).json();
export const post = async (path, body) => (await reach(path, { method: "POST", body })).json();
export const ask = (task, question) => post(`api/ask/${task}`, JSON.stringify(question));

// Runs `work` after a pause in the typing, one at a time. `isCurrent` says whether its answer still applies.
export function following(work, pause) {
  let turn = 0, timer, running = Promise.resolve();
  return () => {
    const mine = ++turn, isCurrent = () => mine === turn;
    clearTimeout(timer);
    timer = setTimeout(() => { running = running.then(() => isCurrent() && work(isCurrent)).catch(reportError); }, pause);
  };
}

export function download(name, content, type) {
  const link = html("a", { href: URL.createObjectURL(new Blob([content], { type })), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}
