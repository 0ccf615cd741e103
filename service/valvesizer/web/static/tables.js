// Tables of results.

import { element } from "./form.js";

export const counted = (count, noun, plural = `${noun}s`) => `${count} ${count === 1 ? noun : plural}`;
export const small = (text) => element("small", {}, text);

/** A row is its cells, the first of which heads it. A cell is text, a node, or a list of them. */
export function fillTable(table, headers, rows) {
  const cell = (content, index) => {
    const made = element(index ? "td" : "th", index ? {} : { scope: "row" }, ...[content ?? ""].flat());
    made.dataset.label = headers[index]; // shown where a narrow screen stacks the cells
    return made;
  };
  table.replaceChildren(
    element("thead", {}, element("tr", {}, ...headers.map((text) => element("th", { scope: "col" }, text)))),
    element("tbody", {}, ...rows.map((cells) => element("tr", {}, ...cells.map(cell)))),
  );
  table.hidden = !rows.length;
}
