// An enquiry as a file: what was typed, the catalogue if one is loaded, and the valve chosen.

import { CASE_ROWS } from "./select-fields.js";

const FORMAT = "valvesizer enquiry";
const VERSION = 1;
const PHASES = ["liquid", "gas", "steam", "two_phase"];

const isObject = (value) => typeof value === "object" && value !== null && !Array.isArray(value);
const isTexts = (value) => isObject(value) && Object.values(value).every((each) => typeof each === "string");
const isListOf = (value, test) => Array.isArray(value) && value.length > 0 && value.every(test);

export const asFile = (enquiry) => new Blob([JSON.stringify({ format: FORMAT, version: VERSION, ...enquiry }, null, 1)], { type: "application/json" });

/** Throws for a file that cannot be opened whole: an input that was passed over could change the valve. */
export async function enquiryIn(file, fieldNames) {
  const saved = await file.text().then(JSON.parse).catch(() => undefined);
  if (saved?.format !== FORMAT) throw new Error("It is not an enquiry that this page saved.");
  if (saved.version !== VERSION) throw new Error("It was saved by a later version.");
  const { fields, cases, units, catalog, chosen } = saved;
  const isCatalog = catalog === undefined || (typeof catalog?.name === "string" && isListOf(catalog.entries, isObject));
  if (!isTexts(fields) || !isTexts(units) || !isListOf(cases, isTexts) || !isCatalog || !PHASES.includes(fields["fluid.phase"])) {
    throw new Error("It is damaged.");
  }
  const unknown = [
    ...Object.keys(fields).filter((name) => !fieldNames.includes(name)),
    ...[units, ...cases].flatMap(Object.keys).filter((name) => !CASE_ROWS.some((row) => row.name === name)),
  ];
  if (unknown.length) throw new Error(`This page has no field for ${[...new Set(unknown)].join(", ")}.`);
  return { fields, cases, units, catalog: catalog && { name: catalog.name, entries: catalog.entries }, chosen };
}
