// How each column of a list was read, and the corrections to that.

import { $, element } from "./form.js";
import { fillTable, small } from "./tables.js";

const TEXT = false;
const QUANTITY = true;
// Each is a field, its label, and whether it takes a unit.
const GROUPS = {
  Valve: [["tag", "Tag", TEXT], ["service", "Service", TEXT], ["case", "Case", TEXT]],
  Duty: [
    ["flow", "Flow", QUANTITY],
    ["inlet_pressure", "Inlet pressure", QUANTITY],
    ["outlet_pressure", "Outlet pressure", QUANTITY],
    ["pressure_drop", "Pressure drop", QUANTITY],
    ["temperature", "Temperature", QUANTITY],
    ["superheat", "Superheat", QUANTITY],
    ["safety_factor", "Safety factor", TEXT],
  ],
  Fluid: [
    ["fluid.name", "Fluid", TEXT],
    ["fluid.phase", "Phase", TEXT],
    ["fluid.concentration", "Concentration", TEXT],
    ["fluid.vapor_fraction", "Vapour fraction", TEXT],
    ["fluid.gas.name", "Other gas", TEXT],
    ["fluid.density", "Density", QUANTITY],
    ["fluid.specific_gravity", "Specific gravity", TEXT],
    ["fluid.molar_mass", "Molar mass", QUANTITY],
    ["fluid.viscosity", "Viscosity", QUANTITY],
    ["fluid.vapor_pressure", "Vapour pressure", QUANTITY],
    ["fluid.critical_pressure", "Critical pressure", QUANTITY],
    ["fluid.specific_heat_ratio", "Specific heat ratio", TEXT],
    ["fluid.compressibility", "Compressibility", TEXT],
  ],
  "Piping and design": [
    ["piping.inlet_diameter", "Inlet pipe", QUANTITY],
    ["piping.outlet_diameter", "Outlet pipe", QUANTITY],
    ["piping.schedule", "Schedule", TEXT],
    ["piping.wall_thickness", "Wall", QUANTITY],
    ["atmospheric_pressure", "Atmosphere at the site", QUANTITY],
    ["design_pressure", "Design pressure", QUANTITY],
    ["design_temperature", "Design temperature", QUANTITY],
    ["shutoff_pressure_drop", "Shut-off drop", QUANTITY],
    ["circuit_pressure_drop", "Circuit's other drop", QUANTITY],
    ["leakage_class", "Leakage class", TEXT],
    ["body_material", "Body material", TEXT],
    ["criteria.max_noise", "Noise limit", TEXT],
    ["criteria.min_pressure_class", "Pressure class", TEXT],
    ["criteria.max_velocity", "Velocity limit", QUANTITY],
  ],
  "A given valve": [
    ["model", "Model", TEXT],
    ["valve.style", "Style", TEXT],
    ["valve.size", "Size", QUANTITY],
    ["valve.rated_cv", "Rated Cv", TEXT],
    ["valve.rated_kv", "Kvs", TEXT],
    ["valve.characteristic", "Characteristic", TEXT],
    ["valve.fl", "FL", TEXT],
    ["valve.xt", "xT", TEXT],
    ["valve.fd", "Fd", TEXT],
    ["valve.xfz", "Maker's xFz", TEXT],
    ["cv", "Cv", TEXT],
    ["kv", "Kv", TEXT],
    ["travel", "Travel", TEXT],
  ],
};
export const LIST_FIELDS = Object.values(GROUPS).flat().map(([name, label, hasUnit]) => ({ name, label, hasUnit }));

const BY_CASE = /^(fluid\..*|flow|temperature|superheat|(in|out)let_pressure|pressure_drop|cv|kv|travel)$/;

let columns = []; // each as it was read, with its `key` in the query and its `correction`, if any
let lastCorrected;

const fieldNamed = (name) => LIST_FIELDS.find((field) => field.name === name);
const labelsOf = (names, between) => names.map((name) => fieldNamed(name)?.label ?? name.replace(/[._]/g, " ")).join(between);

export const corrections = () => Object.fromEntries(columns.filter((each) => each.correction).map((each) => [each.key, each.correction]));

export function forgetColumns() {
  columns = [];
}

/** The columns in the file's order. A correction stays with its column. */
export function takeReading(list) {
  const unread = (list.unread_columns ?? []).map((each) => ({ ...each, field: each.kind === "selection" ? each.field : "ignore", resembles: each.field }));
  const read = [...list.columns, ...unread];
  const sheets = [...new Set(read.map((each) => each.sheet))];
  read.sort((a, b) => sheets.indexOf(a.sheet) - sheets.indexOf(b.sheet) || a.column.length - b.column.length || a.column.localeCompare(b.column));
  const headers = new Set(read.map((each) => each.header.toUpperCase()));
  const corrected = new Set(columns.filter((each) => each.correction));
  columns = read.map((each) => {
    // The service would take the letter T for the column that is headed T.
    const key = (each.sheet ? `${each.sheet}!` : "") + (headers.has(each.column) && each.header ? each.header : each.column);
    const before = [...corrected].find((old) => old.key === key || (!old.column && [each.column, each.header].includes(old.key)));
    corrected.delete(before);
    // A correction is shown as it was typed. The answer has no unit for a column that only a selection reads.
    const stated = before ? { key: before.key, field: before.field, unit: before.unit, case: before.case, correction: before.correction } : {};
    return { unit: "", case: "", ...each, key, sheet: sheets.length > 1 ? each.sheet : undefined, ...stated };
  });
  columns.push(...corrected);
}

/** For a list that was refused whole, and so has no columns to show. */
export function addColumn(key) {
  const index = columns.findIndex((each) => [each.key, each.column, each.header].includes(key));
  return index >= 0 ? index : columns.push({ key, header: key, field: "", unit: "", case: "" }) - 1;
}

function fieldChoice(column, name, id) {
  const select = element("select", { id, ariaLabel: `${name}: read as` }, new Option("Not read", "ignore"));
  for (const [label, group] of Object.entries(GROUPS)) select.append(element("optgroup", { label }, ...group.map(([value, text]) => new Option(text, value))));
  select.append(new Option(column.unit_of ? `Unit of ${labelsOf(column.unit_of, ", ")}` : "Unit of its neighbour", "unit"));
  if (![...select.options].some((each) => each.value === column.field)) {
    select.prepend(new Option(column.field ? labelsOf(column.field.split(" or "), " or ") : "Choose a field", column.field));
  }
  select.value = column.field;
  return select;
}

function remarkOn(column) {
  if (column.correction) return "corrected";
  if (column.kind === "doubtful") return column.resembles ? `▲ looks like ${labelsOf([column.resembles])}` : "▲ may matter";
  return column.kind === "unknown" ? "▲ not understood" : "";
}

function rowOf(column, index, onCorrect) {
  const [name, id] = [column.header || column.column, `column-${index}`];
  const field = fieldChoice(column, name, id);
  const unit = element("input", { id: `${id}-unit`, ariaLabel: `${name}: unit`, value: column.unit, placeholder: "Its own" });
  const ofCase = element("input", { id: `${id}-case`, ariaLabel: `${name}: case`, value: column.case, placeholder: "All" });
  unit.setAttribute("list", "unit-names");

  function offer() {
    unit.disabled = !fieldNamed(field.value)?.hasUnit && !unit.value;
    ofCase.disabled = !BY_CASE.test(field.value) && !ofCase.value;
  }
  function correct({ target }) {
    if (target === field && !fieldNamed(field.value)?.hasUnit) unit.value = "";
    if (target === field && !BY_CASE.test(field.value)) ofCase.value = "";
    offer();
    Object.assign(column, { field: field.value, unit: unit.value.trim(), case: ofCase.value.trim() });
    column.correction = column.field && `${column.field}${column.unit && ` [${column.unit}]`}${column.case && ` @${column.case}`}`;
    lastCorrected = target.id;
    onCorrect();
  }
  offer();
  const cells = [field, unit, ofCase].map((control) => element("div", { className: "control", oninput: correct }, control));
  const place = [column.sheet, column.header && column.column, remarkOn(column)].filter(Boolean).join(", ");
  return [[name, small(place)], ...cells];
}

/** With `isAtFault`, the latest correction is marked. */
export function showColumns(onCorrect, isAtFault = false) {
  const table = $("#columns");
  const focused = table.contains(document.activeElement) ? document.activeElement : undefined;
  const caret = [focused?.selectionStart, focused?.selectionEnd];
  fillTable(table, ["Column", "Read as", "Unit", "Case"], columns.map((column, index) => rowOf(column, index, onCorrect)));
  columns.forEach((column, index) => (table.tBodies[0].rows[index].className = column.correction ? "corrected" : column.kind ?? ""));
  $("#columns-title").hidden = !columns.length;
  if (isAtFault) document.getElementById(lastCorrected)?.setAttribute("aria-invalid", "true");
  const again = focused && document.getElementById(focused.id);
  again?.focus();
  if (again instanceof HTMLInputElement && again.ariaLabel === focused.ariaLabel) {
    again.value = focused.value; // with a space that was just typed
    again.setSelectionRange(...caret);
  }
}
