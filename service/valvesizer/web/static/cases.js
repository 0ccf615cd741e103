// The cases, side by side: a column for each, and a row for each quantity with its unit.

import { Problem } from "./api.js";
import { $, element, setOptions, setValue } from "./form.js";
import { cellsOf, readBlock } from "./paste.js";
import { CASE_ROWS } from "./select-fields.js";
import { counted } from "./tables.js";

const table = $("#cases");
const QUANTITIES = CASE_ROWS.filter((row) => row.units);
const BARE_NUMBER = /^[-+−]?[\d\s.,'’]+(e[-+]?\d+)?$/i;

let state; // { cases: [{ row: text }], units: { row: unit } }
let lastPaste; // { before, block, row, column, swap }

const cellAt = (row, column) => table.querySelector(`[name="cases.${column}.${row}"]`);
const nameOf = (column) => state.cases[column].name?.trim() || `case ${column + 1}`;
const labelOf = (name) => CASE_ROWS.find((row) => row.name === name)?.label;
const changed = () => table.dispatchEvent(new Event("input", { bubbles: true }));
const filledColumns = () => [...state.cases.keys()].filter((column) => QUANTITIES.some((row) => state.cases[column][row.name]?.trim()));

function rowOf({ name, label, units }) {
  const head = element("div", { className: "control" }, element("span", {}, label));
  if (units) {
    const unit = element("select", { name: `cases.${name}.unit`, ariaLabel: `${label}: unit`, oninput: () => (state.units[name] = unit.value) });
    setOptions(unit, units);
    setValue(unit, (state.units[name] ??= units[0]));
    head.append(unit);
  }
  const cells = state.cases.map((values, column) => {
    const input = element("input", { name: `cases.${column}.${name}`, value: values[name] ?? "", ariaLabel: `${units ? label : "Name"} of case ${column + 1}` });
    input.setAttribute("aria-describedby", "cases-error");
    input.addEventListener("input", () => (values[name] = input.value));
    input.addEventListener("paste", (event) => onPaste(event, name, column));
    input.addEventListener("keydown", (event) => onArrow(event, name, column));
    return element("td", {}, element("div", { className: "control" }, input));
  });
  return element("tr", {}, element("th", { scope: "row" }, head), ...cells);
}

function draw() {
  const removers = state.cases.map((_, column) => {
    const button = element("button", { type: "button", className: "quiet", ariaLabel: `Remove case ${column + 1}`, disabled: state.cases.length === 1 }, "Remove");
    button.addEventListener("click", () => {
      state.cases.splice(column, 1);
      edited("name", Math.min(column, state.cases.length - 1));
    });
    return element("td", {}, button);
  });
  table.replaceChildren(element("tbody", {}, ...CASE_ROWS.map(rowOf), element("tr", {}, element("th"), ...removers)));
  $("#cases-title").textContent = counted(state.cases.length, "case"); // some may be scrolled out of view
  $("#pasted").hidden = true;
}

function edited(row, column) {
  draw();
  cellAt(row, Math.min(column, state.cases.length - 1)).focus();
  changed();
}

function onArrow(event, name, column) {
  const step = { ArrowUp: -1, ArrowDown: 1, Enter: 1 }[event.key];
  const next = step && CASE_ROWS[CASE_ROWS.findIndex((row) => row.name === name) + step];
  if (!next) return;
  event.preventDefault();
  cellAt(next.name, column).focus();
  cellAt(next.name, column).select();
}

/** The rows that unlabelled lines fill, from this one on. The pressure not in use is skipped if the lines are too few. */
function rowsFrom(name, count) {
  const names = QUANTITIES.map((row) => row.name);
  const rest = names.slice(Math.max(0, names.indexOf(name)));
  const has = (row) => state.cases.some((values) => values[row]?.trim());
  const spare = has("pressure_drop") && !has("outlet_pressure") ? "outlet_pressure" : "pressure_drop";
  return count >= rest.length || name === spare ? rest : rest.filter((row) => row !== spare);
}

function onPaste(event, row, column) {
  const block = cellsOf(event.clipboardData.getData("text/plain"));
  if (block.flat().length < 2) return;
  event.preventDefault();
  paste({ before: structuredClone(state), block, row, column, swap: false });
}

function paste(what) {
  const { before, block, row, swap } = (lastPaste = what);
  state = structuredClone(before);
  const { rows, count, hasLabels, unused } = readBlock(block, (lines) => rowsFrom(row, lines), swap);
  const has = (name) => rows.some((each) => each.row === name);
  // Whole cases replace the old ones, or what was left of those would pass for part of the new.
  const isWhole = has("flow") && rows.some((each) => each.row.includes("pressure"));
  const start = hasLabels && count > 1 ? 0 : what.column;
  const replaces = isWhole && start === 0 && (count > 1 || hasLabels);
  if (replaces) state.cases = [];
  while (state.cases.length < start + count) state.cases.push({});
  if (isWhole && !replaces) for (let index = start; index < start + count; index++) state.cases[index] = { name: state.cases[index].name };

  for (const { row: name, unit, values } of rows) {
    const isPasted = (column) => column >= start && column < start + count;
    const keepsOthers = state.cases.some((each, column) => !isPasted(column) && each[name]?.trim());
    // A new unit for the row would change the cases that stay, so then each cell takes its own.
    const inCells = unit && keepsOthers && unit !== state.units[name];
    if (unit && !inCells) state.units[name] = unit;
    values.forEach((text, index) => (state.cases[start + index][name] = inCells && BARE_NUMBER.test(text) ? `${text} ${unit}` : text));
  }
  edited(row, what.column);

  const assumed = rows.filter((each) => each.row !== "name" && !each.unit && each.values.some((text) => BARE_NUMBER.test(text)));
  $("#pasted-read").textContent = [
    count ? `Pasted ${counted(count, "case")}${replaces ? " in place of the others" : ""}: ${rows.map((each) => (each.row === "name" ? "name" : labelOf(each.row).toLowerCase())).join(", ")}.` : "Nothing was pasted: no numbers were found.",
    hasLabels || !count ? "" : "The block has no labels, so check the order.",
    assumed.length ? `Check the units, which it does not state: ${assumed.map((each) => `${labelOf(each.row).toLowerCase()} in ${state.units[each.row]}`).join(", ")}.` : "",
  ].join(" ");
  $("#pasted-unused").textContent = unused.length ? `▲ Not used:\n${unused.join("\n")}` : "";
  $("#paste-swap").hidden = hasLabels;
  $("#pasted").hidden = $("#pasted .buttons").hidden = false;
}

export const savedCases = () => structuredClone(state);

export function setCases({ cases, units }) {
  state = structuredClone({ cases, units });
  draw();
}

/** A column with no quantity is no case. A cell that has its own unit keeps it. */
export function casesForRequest() {
  const columns = filledColumns();
  if (!columns.length) return undefined;
  return columns.map((column, index) => {
    const found = { name: nameOf(column) };
    for (const { name } of QUANTITIES) {
      const text = state.cases[column][name]?.trim();
      if (text) found[name] = BARE_NUMBER.test(text) ? `${text} ${state.units[name]}` : text;
    }
    if (!found.flow) throw new Problem("Enter the flow, or remove the case.", `/cases/${index}/flow`);
    return found;
  });
}

/** Shows a problem of the cases at its cell, and answers that cell. Any other problem clears. */
export function showCaseProblem(problem, reword) {
  for (const input of table.querySelectorAll("[aria-invalid]")) input.ariaInvalid = null;
  const [, group, index, field] = (problem?.pointer ?? "").split("/");
  $("#cases-error").textContent = "";
  if (group !== "cases" && group !== "temperature") return undefined;
  const columns = filledColumns();
  const row = group === "temperature" ? group : field;
  const column = group === "temperature" ? columns.find((each) => !state.cases[each].temperature?.trim()) : columns[index];
  const cell = cellAt(labelOf(row) ? row : "name", column ?? columns[0] ?? 0);
  const place = [row === "name" ? "Name" : labelOf(row), column === undefined ? "" : `“${nameOf(column)}”`].filter(Boolean).join(" in ");
  cell.ariaInvalid = "true";
  $("#cases-error").textContent = `${place}${place && ": "}${reword(problem.message)}`;
  return cell;
}

// After an edit by hand, undoing or swapping the paste would lose that edit. What it left out stays in view.
table.addEventListener("input", (event) => {
  if (event.target === table) return;
  $("#pasted-read").textContent = "";
  $("#pasted .buttons").hidden = true;
  $("#pasted").hidden ||= !$("#pasted-unused").textContent;
});
$("#add-case").addEventListener("click", () => {
  state.cases.push({});
  edited("name", state.cases.length - 1);
});
$("#paste-swap").addEventListener("click", () => paste({ ...lastPaste, swap: !lastPaste.swap }));
$("#paste-undo").addEventListener("click", () => {
  state = lastPaste.before;
  edited(lastPaste.row, lastPaste.column);
});
