// A quotation on the page: what of the list was not used, and a line for each tag.

import { $, element } from "./form.js";
import { noteItems, severityMark } from "./notes.js";
import { banner, briefly, loudest, ofSeverity, priceOf, titleOf, travelRange } from "./pick.js";
import { counted, fillTable, small } from "./tables.js";

const OF_THE_READING = ["column_ignored", "header_not_understood"];
const MOST_PLACES = 8;
const MOST_NOTES = 30;

const some = (items) => items.slice(0, MOST_PLACES).join(", ") + (items.length > MOST_PLACES ? ` and ${items.length - MOST_PLACES} more` : "");

function placeOf({ row, column, tag, sheet, case: name }) {
  const place = `${tag || !sheet ? "" : `${sheet}, `}${column ? `column ${column}` : `row ${row}`}`;
  return tag ? `${tag}${name ? ` ${name}` : ""} (${place})` : place;
}

/** Rows with the same fault share a line. */
function readingNotes(list) {
  const byMessage = new Map();
  for (const row of list.rows.filter((each) => each.problem)) byMessage.set(row.problem.detail, [...(byMessage.get(row.problem.detail) ?? []), placeOf(row)]);
  const faults = [...byMessage].map(([detail, places]) => ({ severity: "critical", word: "Not sized", message: `${some(places)}: ${detail}` }));
  const more = faults.splice(MOST_NOTES);
  const unread = (list.unread_columns ?? []).filter((each) => each.kind !== "selection").map((each) => (each.header ? `"${each.header}"` : each.column));
  return [
    ...faults,
    ...(more.length ? [{ severity: "critical", word: "Not sized", message: `The workbook has ${counted(more.length, "more fault")}.` }] : []),
    ...list.rows.flatMap((row) => row.result?.warnings.filter((note) => OF_THE_READING.includes(note.code)) ?? []),
    ...(unread.length ? [{ severity: "info", word: "Columns not read", message: [...new Set(unread)].join(", ") }] : []),
    ...(list.encoding ? [{ severity: "info", word: "Encoding", message: `It is guessed to be ${list.encoding}. If the text looks wrong, set it under Options.` }] : []),
    ...(list.ignored_rows.length ? [{ severity: "info", word: "Rows not read", message: some(list.ignored_rows.map(({ row, text, reason }) => `${row} "${text}"${reason ? ` (${reason})` : ""}`)) }] : []),
    ...(list.ignored_sheets ?? []).map(({ sheet, reason }) => ({ severity: "info", word: "Sheet not read", message: `"${sheet}": ${reason}` })),
  ];
}

/** The worst of a tag: its severity, a word for that, and the matter in short. */
function standing({ selection, problem }) {
  if (problem) return ["critical", "Not sized", ""];
  if (!selection.selected) return ["critical", "No valve fits", ""];
  const severity = ["critical", "caution"].find((each) => ofSeverity(selection.warnings, each).length);
  return severity ? [severity, undefined, briefly(ofSeverity(selection.warnings, severity))] : [];
}

function statusOf(valve, reword) {
  const [severity, word, matter] = standing(valve);
  if (!severity) return "✓ Fits";
  const notes = valve.problem ? [{ message: valve.problem.detail }] : valve.selection.warnings.filter((note) => note.severity !== "info");
  return element("details", {},
    element("summary", { className: severity }, severityMark(severity, word), " ", matter),
    element("ul", { className: "notes" }, ...noteItems(notes, reword)),
  );
}

function verdict(list) {
  const sized = `${counted(list.succeeded, "case")} sized${list.failed ? `, ${list.failed} not` : ""}.`;
  if (!list.valves) return banner(list.failed ? "critical" : "caution", "No valves are chosen yet", sized);
  const picked = list.valves.filter((each) => each.selection?.selected);
  const [critical, cautions] = ["critical", "caution"].map((severity) => picked.filter((each) => standing(each)[0] === severity).length);
  const missing = list.valves.length - picked.length;
  const worst = [missing && `${missing} with no valve`, critical && `${critical} critical`, cautions && `${cautions} with cautions`].filter(Boolean).join(", ");
  const [kind, sign] = missing || critical || list.failed ? ["critical", "✖"] : cautions ? ["caution", "▲"] : ["good", "✓"];
  const isIndicative = picked.some((each) => each.selection.warnings.some((note) => note.code === "indicative_catalog"));
  const title = `A valve for ${picked.length} of ${counted(list.valves.length, "tag")}`;
  return banner(kind, `${sign} ${worst || (list.failed ? "Some rows are not sized" : "Every tag fits")}`, title, `${sized}${isIndicative ? " The built-in catalogue is indicative, and no maker's." : ""}`);
}

export function showQuotation(list, reword) {
  $("#quote-verdict").replaceChildren(verdict(list));
  $("#list-notes").replaceChildren(...noteItems(readingNotes(list), reword));
  const valves = list.valves ?? [];
  const hasPrices = valves.some((each) => each.selection?.selected?.price !== undefined);
  const rows = valves.map((valve) => {
    const pick = valve.selection?.selected;
    const details = pick && [pick.id, pick.pressure_class && `class ${pick.pressure_class}`].filter(Boolean).join(" · ");
    const figures = pick ? [[titleOf(pick), small(details)], travelRange(pick), loudest(pick)] : ["", "", ""];
    return [[valve.tag ?? "No tag", small(valve.selection?.service ?? "")], ...figures, ...(hasPrices ? [pick && priceOf(pick)] : []), statusOf(valve, reword)];
  });
  fillTable($("#tags"), ["Tag", "Valve", "Travel", "Noise", ...(hasPrices ? ["Price"] : []), "Verdict"], rows);
}
