// An answer on the page, and as text. Numbers are only formatted here, never calculated.

import { element } from "./form.js";
import { noteItems, SEVERITY } from "./notes.js";

const digits = (count) => new Intl.NumberFormat("en", { maximumSignificantDigits: count, useGrouping: false });
export const number = (value, count = 4) => digits(count).format(value);
export const shown = (value, unit = "") => value?.unit ? `${number(value.value, 5)} ${value.unit}` : value === undefined ? undefined : `${number(value)} ${unit}`.trim();

export const CAVITATION = { none: "No cavitation", incipient: "Incipient cavitation", choked: "Choked by cavitation", flashing: "Flashing" };

export const pairs = (rows) => rows.map(([name, value]) => element("div", {}, element("dt", {}, name), element("dd", {}, value)));
export const percent = (share) => (share === undefined ? undefined : `${number(100 * share, 3)} % by mass`);
export const degrees = (quantity) => quantity && `${number(Math.round(10 * quantity.value) / 10, 5)} ${quantity.unit}`;
export const decibels = (noise) => noise && `${noise.lower_bound ? "≥ " : ""}${noise.level.toFixed(0)} dB(A)`;

function headline(answer, solve) {
  const found = { flow: [["Flow", shown(answer.flow)]], "pressure-drop": [["Pressure drop", shown(answer.pressure_drop)]] };
  return [["Cv", shown(answer.cv)], ["Kv", shown(answer.kv)], ...(found[solve] ?? [])];
}

/** Each is its text, and whether it calls for caution. */
function states(answer) {
  const found = [answer.inlet_pressure ? [answer.choked ? "Choked" : "Not choked", answer.choked] : ["Choking unchecked", true]];
  const { cavitation, regime } = answer;
  if (cavitation) found.push([`${CAVITATION[cavitation.state]}, σ ${number(cavitation.sigma, 3)}`, cavitation.state !== "none"]);
  else if (answer.fluid.phase === "liquid") found.push(["Cavitation unchecked", true]);
  return [...found, [regime[0].toUpperCase() + regime.slice(1), regime !== "turbulent"]];
}

function point(answer) {
  return [
    ["Cv with margin", shown(answer.cv_with_margin)],
    ["Kv with margin", shown(answer.kv_with_margin)],
    ["Flow", shown(answer.flow)],
    ["Inlet pressure", shown(answer.inlet_pressure)],
    ["Outlet pressure", shown(answer.outlet_pressure)],
    ["Pressure drop", shown(answer.pressure_drop)],
    ["Chokes at a drop of", shown(answer.choked_pressure_drop)],
    ["Temperature", shown(answer.fluid.temperature)],
    ["Density", shown(answer.fluid.density)],
    ["Vapour at the inlet", percent(answer.fluid.vapor_fraction)],
    ["Outlet temperature", degrees(answer.outlet?.temperature)],
    ["Outlet density", shown(answer.outlet?.density)],
    ["Vapour at the outlet", percent(answer.outlet?.vapor_fraction)],
    ["Outlet superheat", degrees(answer.outlet?.superheat)],
    ["Trim stages needed", shown(answer.cavitation?.stages)],
    ["Travel", shown(answer.travel, "%")],
    ["Share of rating", shown(answer.utilization, "%")],
    ["Outlet velocity", shown(answer.velocity?.valve_outlet)],
    ["Outlet Mach number", shown(answer.velocity?.mach)],
    ["Noise at 1 m", decibels(answer.noise)],
  ].filter(([, value]) => value);
}

function steps(answer) {
  const worked = answer.steps.map((step) => {
    const lines = [`${step.symbol} = ${step.equation}`, `= ${step.substitution}`, `= ${number(step.value, 6)} ${step.unit ?? ""}`];
    return element("li", {}, step.name, ...lines.map((line) => element("code", {}, line)));
  });
  const shortcuts = answer.cross_checks.map((check) =>
    element("li", {}, `For comparison, ${check.name.replaceAll("_", " ")} gives Cv ${number(check.cv)} (${check.deviation_percent.toFixed(1)} %).`),
  );
  return [...worked, ...shortcuts];
}

export function showAnswer(answer, solve, reword) {
  const fill = (selector, children) => document.querySelector(selector).replaceChildren(...children);
  fill("#headline", pairs(headline(answer, solve)));
  fill("#state", states(answer).map(([text, caution]) => element("span", { className: caution ? "caution" : "" }, text)));
  fill("#point", pairs(point(answer)));
  for (const kind of ["warnings", "assumptions"]) {
    document.querySelector(`#${kind}`).hidden = !answer[kind].length;
    fill(`#${kind} ul`, noteItems(answer[kind], reword));
  }
  fill("#steps", steps(answer));
}

export function asText(answer, reword) {
  const fluid = ["Fluid", [...new Set([answer.fluid.name, answer.fluid.phase])].filter(Boolean).join(", ")];
  return [
    ...[...headline(answer), fluid, ...point(answer)].map(([name, value]) => `${name}: ${value}`),
    states(answer).map(([text]) => text).join("; "),
    ...answer.warnings.map((note) => `${SEVERITY[note.severity]}: ${reword(note.message)}`),
    ...answer.assumptions.map((note) => `Assumed: ${reword(note.message)}`),
    answer.method,
  ].join("\n");
}
