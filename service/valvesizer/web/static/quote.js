// "Quote a list": a file is read, its reading is corrected, and each tag gets a valve.

import { call, onKey } from "./api.js";
import { addCatalogBox, loadedCatalog } from "./catalog.js";
import { addColumn, corrections, forgetColumns, LIST_FIELDS, showColumns, takeReading } from "./columns.js";
import { BASES } from "./fields.js";
import { download, onDrop, onFile } from "./files.js";
import { $, addField, requestFrom, showProblem } from "./form.js";
import { OF_THE_CATALOG } from "./select-fields.js";
import { showQuotation } from "./tags.js";
import { wordingFor } from "./wording.js";

const TYPING_PAUSE = 700;

const options = [
  ...BASES,
  { name: "fluid", label: "Fluid, where the list names none", list: "fluid-names" },
  { name: "decimal_mark", label: "Decimal mark", options: [["", "As the file shows"], "point", "comma"] },
  { name: "sheet", label: "Sheet", placeholder: "Those with a list" },
  { name: "encoding", label: "Encoding, of a text file", placeholder: "Such as cp1251" },
  { name: "units", label: "Units of the results", options: [["", "As the list's"], ["metric", "Metric"], ["us", "US"], ["si", "SI"]] },
].map((field) => addField($("#list-fields"), field));
const byLabel = wordingFor([...options, ...LIST_FIELDS], OF_THE_CATALOG);
const reword = (message) => byLabel(message).replaceAll("the option columns", "the table of columns");

let file;
let latest; // a slow answer to an earlier request must not replace a later one
let timer;

function send(more) {
  const query = requestFrom(options, more);
  if (Object.keys(corrections()).length) query.columns = JSON.stringify(corrections());
  const form = new FormData();
  form.append("file", file);
  if (more.select && loadedCatalog()) form.append("catalog", new Blob([JSON.stringify(loadedCatalog().entries)]), "catalog.json");
  return call(`valve-list?${new URLSearchParams(query)}`, form);
}

function markStale() {
  clearTimeout(timer);
  latest = undefined;
  $("#quoted").classList.add("stale");
  $("#quoted").inert = true;
  $("#list-status").textContent = `Reading ${file.name}…`;
  $("#quote-status").textContent = $("#quote-error").textContent = "";
}

function readSoon() {
  if (!file) return;
  markStale();
  timer = setTimeout(read, document.activeElement.type === "text" ? TYPING_PAUSE : 0);
}

/** The columns come first, in a call of their own: choosing the valves of a long list takes a while. */
async function read() {
  if (!file) return;
  markStale();
  const turn = (latest = Symbol());
  let list;
  try {
    list = await (await send({})).json();
  } catch (problem) {
    if (turn !== latest) return;
    showProblem(options, $("#list-error"), problem, reword);
    showColumns(readSoon, problem.pointer === "/columns");
    $("#reading").hidden = $(".other-column").hidden = false;
    $("#quoted").hidden = true;
    $("#list-status").textContent = "No quotation: see the message in the form.";
    return;
  }
  if (turn !== latest) return;
  showProblem(options, $("#list-error"));
  takeReading(list);
  $(".other-column").hidden = true; // a list that is read shows all its columns
  showColumns(readSoon);
  $("#reading").hidden = $("#quoted").hidden = $("#quoted").inert = false;
  $("#quoted").classList.remove("stale");
  $("#list-status").textContent = "";
  $("#quote-status").textContent = "Choosing the valves…";
  showQuotation(list, reword);
  await choose(turn);
}

async function choose(turn) {
  const [list, problem] = await send({ select: true }).then((response) => response.json()).then((found) => [found], (error) => [undefined, error]);
  if (turn !== latest) return;
  $("#quote-status").textContent = "";
  if (list) showQuotation(list, reword);
  else $("#quote-error").textContent = `No valves were chosen. ${reword(problem.message)}`;
}

async function downloadAs(ending, query) {
  const turn = latest;
  const name = `${file.name.replace(/\.\w+$/, "")}-${ending}.${query.output}`;
  $("#quote-error").textContent = "";
  $("#quote-status").textContent = `Making ${name}…`;
  try {
    const made = await (await send(query)).blob();
    if (turn === latest) $("#quote-status").replaceChildren("Downloaded ", download(made, name));
  } catch (problem) {
    if (turn !== latest) return;
    $("#quote-status").textContent = "";
    $("#quote-error").textContent = `${name} was not made. ${reword(problem.message)}`;
  }
}

/** What was said of one file's columns, units and fluid is not true of another's. */
function take(chosen) {
  if (file && chosen.name !== file.name) $("#list").reset();
  forgetColumns();
  file = chosen;
  $("#list-name").textContent = file.name;
  $("#list-error").textContent = "";
  $("#reading").hidden = $("#quoted").hidden = true;
  read();
}

function addOtherColumn() {
  const text = $("#other-column").value.trim();
  if (!text) return $("#other-column").focus();
  const index = addColumn(text);
  $("#other-column").value = "";
  showColumns(readSoon);
  $(`#column-${index}`).focus();
}

onFile($("#file"), take);
onDrop($("#drop-zone"), take);
$("#list").addEventListener("submit", (event) => event.preventDefault());
$("#list-fields").addEventListener("input", readSoon);
$("#add-column").addEventListener("click", addOtherColumn);
$("#other-column").addEventListener("keydown", (event) => event.key === "Enter" && addOtherColumn());
$("#quote-xlsx").addEventListener("click", () => downloadAs("quotation", { select: true, output: "xlsx" }));
$("#quote-pdf").addEventListener("click", () => downloadAs("quotation", { select: true, output: "pdf" }));
$("#sized-xlsx").addEventListener("click", () => downloadAs("sized", { output: "xlsx" }));
addCatalogBox($("#list-catalog"), read);
onKey(read);
