// The unit converter.

import { ask } from "./api.js";
import { $, addField, requestFrom, showProblem } from "./form.js";
import { number } from "./result.js";

const fields = [
  { name: "value", label: "Value", number: true, wide: true },
  { name: "from_unit", label: "From", list: "unit-names" },
  { name: "to_unit", label: "To", list: "unit-names" },
  { name: "density", label: "Density", units: ["kg/m3", "lb/ft3"] },
  { name: "molar_mass", label: "Molar mass", units: ["kg/kmol"] },
  { name: "diameter", label: "Diameter", units: ["mm", "in"] },
].map((field) => addField($("#converter-fields"), field));
["100", "Kv", "Cv"].forEach((text, index) => (fields[index].input.value = text));
// These show once a conversion asks for them.
for (const field of fields) field.box.hidden = Boolean(field.units);

let latest;

export async function convert() {
  const turn = (latest = Symbol());
  let text = "";
  let problem;
  try {
    const answer = await ask("convert", requestFrom(fields));
    text = `${number(answer.value, 7)} ${answer.unit}`;
  } catch (error) {
    problem = error;
  }
  if (turn !== latest) return;
  for (const field of fields) if (problem?.pointer === `/${field.name}`) field.box.hidden = false;
  showProblem(fields, $("#converter-error"), problem);
  $("#converted").value = text;
}

$("#converter").addEventListener("input", () => {
  latest = undefined;
  $("#converted").value = "";
});
$("#converter").addEventListener("change", convert);
$("#converter").addEventListener("submit", (event) => {
  event.preventDefault();
  convert();
});
