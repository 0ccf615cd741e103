// The catalogue in use, which the selection and the quotation share.

import { ask } from "./api.js";
import { onDrop, onFile } from "./files.js";
import { element } from "./form.js";
import { noteItems } from "./notes.js";
import { counted } from "./tables.js";

const watchers = [];
let loaded; // { name, entries, warnings }, or undefined for the service's own
let latest;

export const loadedCatalog = () => loaded;

export function useCatalog(catalog) {
  latest = undefined;
  loaded = catalog;
  for (const watcher of watchers) watcher();
}

/** Fills the box with the catalogue's controls. `onChange` is called when another is in use. */
export function addCatalogBox(box, onChange) {
  const state = element("p", { role: "status" });
  const input = element("input", { type: "file", hidden: true });
  const load = element("button", { type: "button", onclick: () => input.click() }, "Load a catalogue…");
  const unload = element("button", { type: "button" }, "Use the service's");
  const faults = element("div", { className: "error faults", role: "alert" });
  const remarks = element("details");
  box.append(element("h2", {}, "Catalogue"), state, element("div", { className: "buttons" }, load, unload, input), faults, remarks);

  function show() {
    state.textContent = loaded ? `${loaded.name}: ${counted(loaded.entries.length, "entry", "entries")}` : "The service's own";
    unload.hidden = !loaded;
    faults.replaceChildren();
    const notes = loaded?.warnings ?? [];
    remarks.hidden = !notes.length;
    remarks.open = notes.length <= 3;
    remarks.replaceChildren(
      element("summary", {}, `${counted(notes.length, "remark")} on how it was read`),
      element("ul", { className: "notes" }, ...noteItems(notes, String)),
    );
  }

  async function read(file) {
    const turn = (latest = Symbol());
    state.textContent = `Reading ${file.name}…`;
    const form = new FormData();
    form.append("file", file); // with its name, which may say whether the figures are Cv or Kv
    try {
      const { catalog, warnings } = await ask("catalog-file", form);
      if (turn === latest) useCatalog({ name: file.name, entries: catalog, warnings });
    } catch (problem) {
      if (turn !== latest) return;
      show();
      const [first, ...rest] = problem.message.split("\n");
      faults.append(
        element("strong", {}, `${file.name} is not loaded, and ${loaded?.name ?? "the service's catalogue"} is still in use. `),
        first,
        element("ul", {}, ...rest.map((line) => element("li", {}, line))),
      );
    }
  }

  unload.addEventListener("click", () => {
    useCatalog(undefined);
    load.focus();
  });
  onFile(input, read);
  onDrop(box, read);
  watchers.push(show, onChange);
  show();
}
