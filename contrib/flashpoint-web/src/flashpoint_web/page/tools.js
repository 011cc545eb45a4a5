// Building elements, and asking the server. Users' text only ever becomes a text node.

export const byId = (id) => document.getElementById(id);

function filled(node, attributes, children) {
  for (const [key, value] of Object.entries(attributes)) {
    if (key === "onclick") node.onclick = value;
    else node.setAttribute(key, value);
  }
  node.append(...children.flat().filter(Boolean));
  return node;
}

export const html = (tag, attributes, ...children) => filled(document.createElement(tag), attributes, children);
export const svg = (tag, attributes, ...children) =>
  filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
export const button = (text, onclick) => html("button", { type: "button", onclick }, text);
export const list = (texts) => texts.length && html("ul", {}, texts.map((text) => html("li", {}, text)));
export const fault = (error) => html("p", { class: "fault" }, error.message);
export const show = (node, ...children) => node.replaceChildren(...children.flat().filter(Boolean));

// The server's JSON for an error, as an Error that keeps its code.
export const refusal = ({ error, code }) => Object.assign(new Error(error), { code });

export async function reach(path, settings) {
  const response = await fetch(path, settings).catch(() => {
    throw new Error("The server does not answer. Is it still running?");
  });
  if (!response.ok) throw refusal(await response.json());
  return response;
}

export const get = async (path) => (await reach(path)).json();
export const ask = async (task, question) =>
  (await reach(`api/ask/${task}`, { method: "POST", body: JSON.stringify(question) })).json();

// Runs `work` after a pause in the typing, one at a time. `isCurrent` says whether its answer still applies.
export function following(work, pause) {
  let turn = 0, timer, running = Promise.resolve();
  return () => {
    const mine = ++turn, isCurrent = () => mine === turn;
    clearTimeout(timer);
    timer = setTimeout(() => { running = running.then(() => isCurrent() && work(isCurrent)).catch(console.error); }, pause);
  };
}

export function download(name, content, type) {
  const link = html("a", { href: URL.createObjectURL(new Blob([content], { type })), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}
