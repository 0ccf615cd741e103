// The converter and the drop zone.

import { ask, call } from "./api.js";
import { addField, element, requestFrom, showProblem } from "./form.js";
import { number } from "./result.js";

const $ = (selector) => document.querySelector(selector);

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

const listOptions = [
  { name: "pressure_basis", label: "Pressures that do not say are", options: ["", "gauge", "absolute"] },
  { name: "flow_basis", label: "Gas volumes that do not say are", options: ["", "normal", "standard", "actual"] },
  { name: "decimal_mark", label: "Decimal mark", options: [["", "As the file shows"], "point", "comma"] },
  { name: "sheet", label: "Sheet", placeholder: "The one with a list" },
].map((field) => addField($("#list-fields"), field));

async function sizeList(file) {
  if (!file) return;
  $("#list-error").textContent = "";
  $("#list-status").textContent = `Sizing ${file.name}…`;
  try {
    const response = await call(`valve-list?${new URLSearchParams(requestFrom(listOptions, { output: "xlsx" }))}`, file);
    const [sized, failed] = ["Succeeded", "Failed"].map((name) => response.headers.get(`X-Rows-${name}`));
    const download = `${file.name.replace(/\.\w+$/, "")}-sized.xlsx`;
    const link = element("a", { href: URL.createObjectURL(await response.blob()), download }, download);
    $("#list-status").replaceChildren(`${sized} sized, ${failed} failed${failed === "0" ? "" : " and marked in red"}: `, link);
    link.click();
  } catch (problem) {
    $("#list-status").textContent = "";
    $("#list-error").textContent = problem.message;
  }
  $("#file").value = ""; // so that the same file, once mended, can be chosen again
}

$("#list").addEventListener("submit", (event) => event.preventDefault());

const zone = $("#drop-zone");
$("#file").addEventListener("change", (event) => sizeList(event.target.files[0]));
for (const name of ["dragover", "dragleave", "drop"]) {
  zone.addEventListener(name, (event) => {
    event.preventDefault();
    zone.classList.toggle("over", name === "dragover");
    if (name === "drop") sizeList(event.dataTransfer.files[0]);
  });
}
