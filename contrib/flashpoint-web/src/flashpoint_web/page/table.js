// A dropped table goes to the server, and comes back with its results.

import { state } from "./state.js";
import { button, byId, download, fault, html, list, reach, refusal, show } from "./tools.js";

async function* lines(response) {
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  for (let rest = "", piece; !(piece = await reader.read()).done;) {
    const parts = (rest + piece.value).split("\n");
    rest = parts.pop();
    yield* parts.map((part) => JSON.parse(part));
  }
}

async function solve(file, basis = "") {
  const format = /\.(csv|tsv|txt)$/i.test(file.name) ? "csv" : "xlsx", bar = byId("progress"), answer = byId("table-answer");
  const settings = new URLSearchParams({ name: file.name, format, basis, activity: state.activity, mixing: state.mixing });
  bar.removeAttribute("value");
  bar.hidden = false;
  show(answer, `Solving ${file.name}…`);
  try {
    let last;
    for await (last of lines(await reach(`api/table?${settings}`, { method: "POST", body: file, headers: { Accept: "application/x-ndjson" } }))) {
      if (last.total) bar.value = last.done / last.total;
    }
    if (last?.error) throw refusal(last);
    if (!last?.file) throw new Error("The answer was cut short. Try again.");
    const save = () => download(`${file.name.replace(/\.\w+$/, "")}-results.${format}`, Uint8Array.from(atob(last.file), (each) => each.charCodeAt(0)));
    show(
      answer, html("p", {}, `${last.ok} with a flash point, ${last.no_flash_point} without, ${last.failed} failed. `, button("Download again", save)),
      list([...last.reading, ...last.warnings, ...last.errors]),
    );
    save();
  } catch (error) {
    // The basis is never guessed.
    if (error.code !== "missing-basis") show(answer, fault(error));
    else show(answer, html("p", {}, "The table does not say what its amounts measure."), html("div", { class: "controls" }, ["mass", "volume", "mole"].map((each) => button(`By ${each}`, () => solve(file, each)))));
  }
  bar.hidden = true;
}

export function startTable() {
  byId("file").onchange = ({ target }) => {
    if (target.files[0]) solve(target.files[0]);
    target.value = "";
  };
  document.ondragover = document.ondragleave = document.ondrop = (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    byId("drop").classList.toggle("over", event.type === "dragover");
    if (event.type === "drop") solve(event.dataTransfer.files[0]);
  };
}
