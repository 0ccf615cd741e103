// How each column of a list was read, and the corrections to that.

import { $, element, setValue } from "./form.js";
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
    ["safety_factor", "Safety factor", TEXT],
  ],
  Fluid: [
    ["fluid.name", "Fluid", TEXT],
    ["fluid.phase", "Phase", TEXT],
    ["fluid.concentration", "Concentration", TEXT],
    ["fluid.vapor_fraction", "Vapour fraction", TEXT],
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
    ["leakage_class", "Leakage class", TEXT],
    ["body_material", "Body material", TEXT],
    ["criteria.max_noise", "Noise limit", TEXT],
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

let columns = []; // { letter, header, field, unit, serves, correction }

const fieldNamed = (name) => LIST_FIELDS.find((field) => field.name === name);
const keyOf = (column) => column.letter ?? column.header;

export const corrections = () => Object.fromEntries(columns.filter((each) => each.correction).map((each) => [keyOf(each), each.correction]));

export function forgetColumns() {
  columns = [];
}

/** A column keeps its place from one reading to the next, and one that was not read has no letter in the answer. */
export function takeReading(list) {
  const unmatched = new Set(columns);
  const find = (test) => {
    const found = [...unmatched].find(test);
    unmatched.delete(found);
    return found ?? columns[columns.push({}) - 1];
  };
  for (const { column: letter, header, field, unit, unit_of } of list.columns) {
    const column = find((each) => (each.letter ? each.letter === letter : each.header === header));
    Object.assign(column, { letter, header, field, unit: unit ?? "", serves: unit_of });
  }
  for (const header of list.ignored_columns) Object.assign(find((each) => each.header === header), { header, field: "ignore", unit: "", serves: undefined });
  columns = columns.filter((each) => each.correction || !unmatched.has(each));
}

/** For a list that was refused whole, or a column with no header. */
export function addColumn(text) {
  const named = /^[A-Z]{1,2}$/.test(text) ? { letter: text } : { header: text };
  const index = columns.findIndex((each) => each.letter === text || each.header === text);
  return index >= 0 ? index : columns.push({ ...named, field: "", unit: "" }) - 1;
}

function rowOf(column, index, onCorrect) {
  const name = column.header || column.letter;
  const field = element("select", { id: `column-${index}`, ariaLabel: `${name}: read as` }, new Option("Not read", "ignore"));
  if (column.field === "") field.prepend(new Option("Choose a field", ""));
  if (column.field === "unit") field.prepend(new Option(`Unit of ${(column.serves ?? []).map((each) => fieldNamed(each)?.label ?? each).join(", ")}`, "unit"));
  for (const [label, group] of Object.entries(GROUPS)) field.append(element("optgroup", { label }, ...group.map(([value, text]) => new Option(text, value))));
  setValue(field, column.field);
  const unit = element("input", { id: `column-${index}-unit`, ariaLabel: `${name}: unit`, value: column.unit });
  unit.setAttribute("list", "unit-names");
  const takesUnit = () => fieldNamed(field.value)?.hasUnit || Boolean(unit.value);
  unit.disabled = !takesUnit();

  function correct(event) {
    if (event.target === field && !fieldNamed(field.value)?.hasUnit) unit.value = "";
    unit.disabled = !takesUnit();
    Object.assign(column, { field: field.value, unit: unit.value.trim() });
    const isChosen = !["", "unit"].includes(column.field);
    column.correction = isChosen ? `${column.field}${column.unit && ` [${column.unit}]`}` : undefined;
    onCorrect();
  }
  field.addEventListener("input", correct);
  unit.addEventListener("input", correct);
  const place = [column.header && column.letter, column.correction && "corrected"].filter(Boolean).join(", ");
  return [[name, small(place)], ...[field, unit].map((control) => element("div", { className: "control" }, control))];
}

export function showColumns(onCorrect) {
  const table = $("#columns");
  const focused = table.contains(document.activeElement) ? document.activeElement : undefined;
  fillTable(table, ["Column", "Read as", "Unit"], columns.map((column, index) => rowOf(column, index, onCorrect)));
  columns.forEach((column, index) => (table.tBodies[0].rows[index].className = column.correction ? "corrected" : column.field === "ignore" ? "unread" : ""));
  const again = focused && document.getElementById(focused.id);
  if (!again) return;
  again.focus();
  if (again instanceof HTMLInputElement) {
    again.value = focused.value; // the service's spelling of a unit must not change one that is half typed
    again.setSelectionRange(focused.selectionStart, focused.selectionEnd);
  }
}
