// "Select a valve": the enquiry's form, and the calls that answer it.

import { ask, call, onKey, Problem } from "./api.js";
import { casesForRequest, savedCases, setCases, showCaseProblem } from "./cases.js";
import { addCatalogBox, loadedCatalog, useCatalog } from "./catalog.js";
import { asFile, enquiryIn } from "./enquiry-file.js";
import { findEntry } from "./entries.js";
import { download, onFile } from "./files.js";
import { $, addField, requestFrom, setOptions, setValue, showProblem } from "./form.js";
import { showCandidates, showValve } from "./pick.js";
import { BLANK, CASE_ROWS, EXAMPLE, OF_THE_CATALOG, SECTIONS } from "./select-fields.js";
import { wordingFor } from "./wording.js";

const CANDIDATES = 6;
const TYPING_PAUSE = 500;

const form = $("#enquiry");
const phase = form.elements["fluid.phase"];
const fields = Object.entries(SECTIONS).flatMap(([where, list]) => list.map((field) => addField($(where), field)));
const controls = fields.flatMap((field) => [field.input, field.unit]).filter(Boolean);
const printed = fields.filter((field) => field.printed);
const reword = wordingFor([...CASE_ROWS, ...fields], OF_THE_CATALOG);

let shown; // { request, selection, candidate }: a new object for each valve in view, and none while it is stale
let latest; // a slow answer to an earlier request must not replace a later one
let wanted; // the valve that an opened enquiry had chosen
let timer;

const keyOf = (candidate) => candidate && [candidate.model, candidate.id, candidate.nominal_size, candidate.rated_cv, candidate.characteristic, candidate.pressure_class, candidate.body_material].join("|");
const pickOf = (selection) => selection.selected && selection.candidates[0];
const fileName = (kind) => `${form.elements.tag.value.trim() || "valve"}-${kind}`;

function showWhatMatters() {
  const applies = ({ phases = phase.value }) => phases.split(" ").includes(phase.value);
  for (const field of fields) field.box.hidden = !applies(field);
  for (const fold of form.querySelectorAll("[data-phases]")) fold.hidden = !applies(fold.dataset);
  // A fold that is shut must not hide that it has a say.
  for (const fold of form.querySelectorAll(":scope > details")) {
    const count = fields.filter((field) => fold.contains(field.input) && !field.box.hidden && field.input.value.trim()).length;
    fold.firstElementChild.dataset.count = count ? `${count} set` : "";
  }
}

function markStale() {
  clearTimeout(timer);
  shown = latest = undefined;
  $("#selected").classList.add("stale");
  $("#selected").inert = true;
  $("#selection-status").textContent = "Selecting…";
  $("#sheet-status").textContent = $("#sheet-error").textContent = "";
}

/** Shows a problem at its input, and answers that input. None clears. */
function showFault(problem) {
  const cell = showCaseProblem(problem, reword);
  const field = showProblem(fields, $("#enquiry-error"), cell ? undefined : problem, reword);
  return cell ?? field?.input;
}

function showNothing(why) {
  $("#selected").hidden = true;
  $("#selection-status").textContent = why;
}

/** Enter in a field leaves the focus there, unless the answer is out of sight below the form. */
function goToAnswer() {
  if (document.activeElement.type === "submit" || matchMedia("(max-width: 1020px)").matches) $("#selection").focus();
}

async function select({ focus = false } = {}) {
  markStale();
  showWhatMatters();
  const turn = (latest = Symbol());
  try {
    const cases = casesForRequest();
    if (!cases) {
      showFault();
      showNothing("Enter a case, or paste some from a spreadsheet.");
      return;
    }
    const start = { fluid: { phase: phase.value }, cases, catalog: loadedCatalog()?.entries, max_candidates: CANDIDATES };
    const request = requestFrom(fields.filter((field) => !field.printed), start);
    if (phase.value !== "steam" && Object.keys(request.fluid).length === 1) {
      throw new Problem("Name the fluid, or give its composition or its properties.", "/fluid/name");
    }
    const selection = await ask("select", request);
    if (turn !== latest) return;
    showFault();
    showCandidates(selection, cases.length, (candidate) => view({ request, selection, candidate }));
    const before = wanted && selection.candidates.find((each) => keyOf(each) === wanted);
    $("#selection-status").textContent = wanted && !before ? "The valve that was saved as chosen is no longer among the best." : "";
    wanted = undefined;
    view({ request, selection, candidate: before || pickOf(selection) });
    $("#selected").hidden = $("#selected").inert = false;
    $("#selected").classList.remove("stale");
    if (focus) goToAnswer();
  } catch (problem) {
    if (turn !== latest) return;
    showNothing(`No selection. ${reword(problem.message)}`);
    const atFault = showFault(problem);
    if (focus) atFault?.focus();
  }
}

function view(state) {
  shown = state;
  $("#sheet-status").textContent = $("#sheet-error").textContent = "";
  showValve(state, reword);
  drawCurve(state);
}

const entryOf = (state) => findEntry(state.request, state.selection, state.candidate);

async function drawCurve(state) {
  const image = $("#curve");
  const { fluid, piping, cases, atmospheric_pressure, pressure_basis, flow_basis, duty } = state.request;
  let [chart, note] = [undefined, ""];
  image.style.visibility = "hidden";
  $("#curve-note").textContent = "";
  if (state.candidate && duty !== "on_off") {
    try {
      const { valve } = await entryOf(state);
      const request = { kind: "characteristic", valve, fluid, piping, cases, atmospheric_pressure, pressure_basis, flow_basis };
      chart = await (await call(`curve?output=svg&chart_size=${innerWidth < 520 ? "small" : "normal"}`, request)).blob();
      if (cases.length < 2) note = "The installed curve needs two or more cases.";
    } catch (problem) {
      note = `No curve: ${reword(problem.message)}`;
    }
  }
  if (state !== shown) return;
  URL.revokeObjectURL(image.src);
  if (chart) image.src = URL.createObjectURL(chart);
  image.hidden = !chart;
  image.style.visibility = "";
  $("#curve-note").textContent = note;
}

async function downloadSheet(output) {
  const state = shown;
  const name = fileName(`datasheet.${output}`);
  $("#sheet-error").textContent = "";
  $("#sheet-status").textContent = "Making the datasheet…";
  try {
    const alone = state.candidate && (await entryOf(state)).alone;
    const sheet = await (await call(`datasheet?output=${output}`, requestFrom(printed, { ...state.request, ...alone }))).blob();
    if (state !== shown) return;
    showFault();
    $("#sheet-status").replaceChildren("Downloaded ", download(sheet, name));
  } catch (problem) {
    if (state !== shown) return;
    $("#sheet-status").textContent = "";
    $("#sheet-error").textContent = `No datasheet. ${reword(problem.message)}`;
    showFault(problem)?.focus();
  }
}

function fill(enquiry, status = "") {
  form.reset();
  phase.value = enquiry.fields["fluid.phase"] ?? "liquid";
  for (const control of controls) if (Object.hasOwn(enquiry.fields, control.name)) setValue(control, enquiry.fields[control.name]);
  setCases(enquiry);
  wanted = enquiry.chosen;
  $("#enquiry-status").textContent = status;
  $("#enquiry-file-error").textContent = "";
}

function save() {
  const values = controls.filter((control) => control.value).map((control) => [control.name, control.value]);
  const chosen = shown && shown.candidate !== pickOf(shown.selection) ? keyOf(shown.candidate) : undefined;
  const enquiry = { fields: { "fluid.phase": phase.value, ...Object.fromEntries(values) }, ...savedCases(), chosen, catalog: loadedCatalog() };
  $("#enquiry-status").replaceChildren("Saved ", download(asFile(enquiry), fileName("enquiry.json")));
}

async function open(file) {
  try {
    const enquiry = await enquiryIn(file, ["fluid.phase", ...controls.map((control) => control.name)]);
    fill(enquiry, `Opened ${file.name}`);
    useCatalog(enquiry.catalog); // which selects again
  } catch (error) {
    $("#enquiry-status").textContent = "";
    $("#enquiry-file-error").textContent = `${file.name} was not opened. ${error.message}`;
  }
}

async function loadStyles() {
  const { styles } = await ask("valve-styles");
  const { style } = form.elements;
  const chosen = style.value;
  setOptions(style, [["", "Any"], ...styles.map((each) => [each.name, each.description])]);
  setValue(style, chosen);
}

function connect() {
  loadStyles().catch(() => {}); // the selection meets the same fault, and shows it
  select();
}

form.addEventListener("input", ({ target }) => {
  if (target.type === "file") return;
  showWhatMatters();
  $("#enquiry-status").textContent = $("#sheet-status").textContent = "";
  if (printed.some((field) => field.input === target)) return;
  wanted = undefined;
  markStale();
  timer = setTimeout(select, target.type === "text" ? TYPING_PAUSE : 0);
});
form.addEventListener("submit", (event) => {
  event.preventDefault();
  if (shown) goToAnswer(); // selecting again would undo the choice of another valve
  else select({ focus: true });
});
$("#back-to-pick").addEventListener("click", () => {
  view({ ...shown, candidate: pickOf(shown.selection) });
  $("#selection").focus();
});
$("#sheet-pdf").addEventListener("click", () => downloadSheet("pdf"));
$("#sheet-html").addEventListener("click", () => downloadSheet("html"));
$("#enquiry-new").addEventListener("click", () => {
  fill(BLANK);
  select();
});
$("#enquiry-save").addEventListener("click", save);
$("#enquiry-open").addEventListener("click", () => $("#enquiry-file").click());
onFile($("#enquiry-file"), open);
addCatalogBox($("#enquiry-catalog"), select);
onKey(connect);

fill(EXAMPLE, "An example. New clears it.");
connect();
