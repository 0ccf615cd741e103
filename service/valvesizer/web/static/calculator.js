// The calculator: a client of /v1, with no arithmetic of its own.

import { asCurl, ask, call, onKey } from "./api.js";
import { convert } from "./converter.js";
import { EXAMPLES, FLOW_UNITS, KNOWN, SECTIONS } from "./fields.js";
import { $, addField, element, requestFrom, setOptions, setValue, showProblem } from "./form.js";
import { asText, showAnswer } from "./result.js";
import { showView } from "./views.js";
import { wordingFor } from "./wording.js";

const form = $("#duty");
const controls = form.elements;
const fields = Object.entries(SECTIONS).flatMap(([where, list]) => list.map((field) => addField($(where), field)));
const reword = wordingFor(fields);
const TYPING_PAUSE = 400;

let solutions = new Set(); // the names of fluids that take a concentration
let byPhase = {}; // what was entered under the other phases
const knownBefore = new Map(Object.keys(EXAMPLES).map((phase) => [phase, []])); // the latest first
let phaseShown;
let shown; // the request and the answer on the page
let latest; // a slow answer to an earlier request must not replace a later one
let latestChart;
let timer;

const entries = () => Object.fromEntries([...new FormData(form)].filter(([, value]) => value !== ""));

function showWhatMatters() {
  const [phase, solve] = [controls.phase.value, controls.solve.value];
  const applies = ({ phases = phase, solves = solve }) => phases.split(" ").includes(phase) && solves.split(" ").includes(solve);
  setOptions(controls.known, Object.entries(KNOWN).filter(([, each]) => applies(each)).map(([key, each]) => [key, each.label]));
  setOptions(controls["flow.unit"], FLOW_UNITS[phase]);
  setOptions(controls.flow_unit, FLOW_UNITS[phase]);
  const present = controls.known.value.split(" ");
  if (solutions.has(controls["fluid.name"].value.trim().toLowerCase()) || controls["fluid.concentration"].value) present.push("solution");
  for (const field of fields) field.box.hidden = !applies(field) || (field.needs !== undefined && !present.includes(field.needs));
  for (const fold of form.querySelectorAll("[data-phases]")) fold.hidden = !applies(fold.dataset);
  controls.temperature.placeholder = { steam: "Saturated", two_phase: "Saturated, if pure" }[phase] ?? "";
  phaseShown = phase;
}

/** The answer on the page is not that of the form now, and neither is one on its way. */
function markStale() {
  latest = undefined;
  $("#answer").classList.add("stale");
  $("#answer").inert = true;
  $("#copied").textContent = "";
}

/** The pressures that were known under the last solve of this kind, or else the usual ones. */
function restoreKnown(...wanted) {
  const offered = [...controls.known.options].map((each) => each.value);
  controls.known.value = wanted.find((each) => offered.includes(each)) ?? offered[0];
}

function fill(values) {
  markStale();
  form.reset();
  controls.phase.value = values.phase;
  controls.solve.value = values.solve;
  showWhatMatters(); // the unit lists follow these two
  for (const [name, value] of Object.entries(values)) {
    const control = controls.namedItem(name);
    if (control && name !== "known") setValue(control, value);
  }
  restoreKnown(values.known, ...knownBefore.get(values.phase));
  for (const fold of form.querySelectorAll("details")) {
    fold.open = fields.some((field) => fold.contains(field.input) && field.input.value);
  }
  calculate();
}

const example = (phase, solve = "cv") => ({ ...EXAMPLES[phase], phase, solve });

function clearResult() {
  shown = latestChart = undefined;
  $("#answer").hidden = true;
  $("#no-result").hidden = false;
}

async function calculate({ focus = false } = {}) {
  clearTimeout(timer);
  showWhatMatters();
  const [turn, solve] = [(latest = Symbol()), controls.solve.value];
  try {
    const sent = fields.filter((field) => field.name !== "known");
    const request = requestFrom(sent, { fluid: { phase: controls.phase.value } });
    const answer = await ask(solve, { ...request, explain: true });
    if (turn !== latest) return;
    shown = { solve, request, answer };
    showProblem(fields, $("#duty-error"));
    showAnswer(answer, solve, reword);
    $("#request").textContent = asCurl(solve, request);
    $("#answer").hidden = $("#answer").inert = false;
    $("#answer").classList.remove("stale");
    $("#no-result").hidden = true;
    if (!$("#calculator-view").hidden) history.replaceState(null, "", `#${new URLSearchParams(entries())}`);
    if (focus && matchMedia("(max-width: 860px)").matches) $("#result").focus();
    drawChart();
  } catch (problem) {
    if (turn !== latest) return;
    clearResult();
    $("#no-result").textContent = "No result: see the message in the form.";
    const atFault = showProblem(fields, $("#duty-error"), problem);
    if (focus) atFault?.input.focus();
  }
}

async function drawChart() {
  const turn = (latestChart = Symbol());
  const { fluid, temperature, valve, piping, atmospheric_pressure } = shown.request;
  const { flow, inlet_pressure, pressure_drop } = shown.answer;
  const kind = $("[name=chart]:checked").value;
  let [chart, detail] = [undefined, ""];
  $("#chart").style.visibility = "hidden";
  try {
    const response = await call(`curve?output=svg&chart_size=${innerWidth < 520 ? "small" : "normal"}`, { kind, fluid, temperature, valve, piping, atmospheric_pressure, flow, inlet_pressure, pressure_drop });
    chart = await response.blob();
  } catch (problem) {
    detail = `No chart: ${reword(problem.message)}`;
  }
  if (turn !== latestChart) return;
  URL.revokeObjectURL($("#chart").src);
  if (chart) $("#chart").src = URL.createObjectURL(chart);
  $("#chart").hidden = !chart;
  $("#chart").style.visibility = "";
  $("#chart-error").textContent = detail;
}

async function copy(text, what) {
  let isCopied = true;
  try {
    await navigator.clipboard.writeText(text);
  } catch {
    // Over plain HTTP, as on many plant networks, a browser has no clipboard API.
    const [focused, area] = [document.activeElement, element("textarea", { value: text })];
    $("#copied").after(area);
    area.select();
    isCopied = document.execCommand("copy");
    area.remove();
    focused.focus();
  }
  $("#copied").textContent = isCopied ? `${what} copied.` : "The browser does not allow copying.";
}

async function loadLists() {
  const [{ fluids }, { units }, { styles }] = await Promise.all(["fluids", "units", "valve-styles"].map((path) => ask(path)));
  $("#fluid-names").replaceChildren(...fluids.map((each) => new Option([each.name, ...each.aliases.slice(0, 4)].join(", "), each.name)));
  $("#unit-names").replaceChildren(...units.map((each) => element("option", { value: each.name })));
  setOptions(controls["valve.style"], ["", ...styles.map((each) => [each.name, each.description])]);
  const names = fluids.filter((each) => each.kind === "solution").flatMap((each) => [each.name, ...each.aliases]);
  solutions = new Set(names.map((name) => name.toLowerCase()));
  showWhatMatters();
}

function linked() {
  const values = Object.fromEntries(new URLSearchParams(location.hash.slice(1)));
  return Object.hasOwn(EXAMPLES, values.phase) ? values : undefined;
}

function connect() {
  loadLists().catch(() => {}); // the calculation meets the same fault, and shows it
  convert();
}

form.addEventListener("input", (event) => {
  if (event.target.name === "phase") {
    byPhase[phaseShown] = { ...entries(), phase: phaseShown };
    fill({ ...(byPhase[controls.phase.value] ?? example(controls.phase.value)), solve: controls.solve.value });
    return;
  }
  if (event.target.name === "flow.unit") controls.flow_unit.value = event.target.value;
  const known = knownBefore.get(phaseShown);
  if (event.target.name === "known") known.unshift(event.target.value);
  if (event.target.name === "solve") {
    known.unshift(controls.known.value);
    showWhatMatters();
    restoreKnown(...known);
  }
  markStale();
  showWhatMatters();
  clearTimeout(timer);
  timer = setTimeout(calculate, event.target.type === "text" ? TYPING_PAUSE : 0);
});
form.addEventListener("submit", (event) => {
  event.preventDefault();
  calculate({ focus: true });
});
$("#reset-form").addEventListener("click", () => {
  byPhase = {};
  for (const known of knownBefore.values()) known.length = 0;
  fill(example("liquid"));
});
$("#chart-choice").addEventListener("change", drawChart);
$("#copy-results").addEventListener("click", () => copy(asText(shown.answer, reword), "Results"));
$("#copy-curl").addEventListener("click", () => copy(asCurl(shown.solve, shown.request), "Command"));
$("#copy-link").addEventListener("click", () => copy(new URL(`#${new URLSearchParams(entries())}`, location.href).href, "Link"));
addEventListener("hashchange", () => {
  showView();
  if (linked()) fill(linked());
  else if (shown && !$("#calculator-view").hidden) history.replaceState(null, "", `#${new URLSearchParams(entries())}`);
});
onKey(() => {
  connect();
  calculate();
});

showView();
fill(linked() ?? example("liquid"));
connect();
