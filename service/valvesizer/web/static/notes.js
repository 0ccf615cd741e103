// Warnings and assumptions as list items. A severity shows as a sign and a word, not only a colour.

import { element } from "./form.js";

export const SEVERITY = { critical: "Critical", caution: "Caution", info: "Note" };
const SIGNS = { critical: "✖ ", caution: "▲ ", info: "" };
const rank = (note) => Object.keys(SEVERITY).indexOf(note.severity);

export const severityMark = (severity, word = SEVERITY[severity]) => element("strong", { className: "severity" }, SIGNS[severity], word);

/** Each once, and the worst first. A note's `word` replaces its severity's. */
export function noteItems(notes, reword) {
  const once = [...new Map(notes.map((note) => [note.message, note])).values()];
  return once.sort((a, b) => rank(a) - rank(b)).map(({ severity, word, message }) =>
    element("li", { className: severity ?? "" }, ...(severity ? [severityMark(severity, word), " "] : []), reword(message)),
  );
}
