// An answer on the page, and as text. Numbers are only formatted here, never calculated.

import { element } from "./form.js";

const digits = (count) => new Intl.NumberFormat("en", { maximumSignificantDigits: count, useGrouping: false });
export const number = (value, count = 4) => digits(count).format(value);
const shown = (value, unit = "") => value?.unit ? `${number(value.value, 5)} ${value.unit}` : value === undefined ? undefined : `${number(value)} ${unit}`.trim();

const CAVITATION = { none: "No cavitation", incipient: "Incipient cavitation", choked: "Choked by cavitation", flashing: "Flashing" };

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
    ["Travel", shown(answer.travel, "%")],
    ["Share of rating", shown(answer.utilization, "%")],
    ["Outlet velocity", shown(answer.velocity?.valve_outlet)],
    ["Outlet Mach number", shown(answer.velocity?.mach)],
    ["Noise at 1 m", answer.noise && `${answer.noise.level.toFixed(0)} dB(A)`],
  ].filter(([, value]) => value);
}

function steps(answer) {
  const worked = answer.steps.map((step) => {
    const lines = [`${step.symbol} = ${step.equation}`, `= ${step.substitution}`, `= ${number(step.value, 6)} ${step.unit ?? ""}`];
    return element("li", {}, step.name, ...lines.map((line) => element("code", {}, line)));
  });
  const shortcuts = answer.cross_checks.map((check) =>
    element("li", {}, `For comparison, the shortcut ${check.name} gives Cv ${number(check.cv)} (${check.deviation_percent.toFixed(1)} %).`),
  );
  return [...worked, ...shortcuts];
}

export function showAnswer(answer, solve) {
  const fill = (selector, children) => document.querySelector(selector).replaceChildren(...children);
  const pairs = (rows) => rows.map(([name, value]) => element("div", {}, element("dt", {}, name), element("dd", {}, value)));
  fill("#headline", pairs(headline(answer, solve)));
  fill("#state", states(answer).map(([text, caution]) => element("span", { className: caution ? "caution" : "" }, text)));
  fill("#point", pairs(point(answer)));
  for (const kind of ["warnings", "assumptions"]) {
    document.querySelector(`#${kind}`).hidden = !answer[kind].length;
    fill(`#${kind} ul`, answer[kind].map((note) => element("li", {}, note.message)));
  }
  fill("#steps", steps(answer));
}

export function asText(answer) {
  const fluid = ["Fluid", [...new Set([answer.fluid.name, answer.fluid.phase])].filter(Boolean).join(", ")];
  return [
    ...[...headline(answer), fluid, ...point(answer)].map(([name, value]) => `${name}: ${value}`),
    states(answer).map(([text]) => text).join("; "),
    ...answer.warnings.map((note) => `Warning: ${note.message}`),
    ...answer.assumptions.map((note) => `Assumed: ${note.message}`),
    answer.method,
  ].join("\n");
}
