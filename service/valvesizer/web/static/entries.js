// From a candidate back to its catalogue entry. A model's name is not enough: entries may share one.

import { ask, Problem } from "./api.js";

const OF_A_VALVE = "style fl xt fd c1 km size rated_cv rated_kv characteristic rangeability table stages last_stage_ratio xfz sigma_limit acoustic_efficiency strouhal".split(" ");
let own;

async function entriesOf(request, selection) {
  if (request.catalog) return request.catalog;
  if (own?.revision !== selection.catalog_revision) own = await ask("catalog");
  if (own.revision !== selection.catalog_revision) throw new Problem("The service's catalogue has changed. Select again.");
  return own.catalog;
}

const fingerprint = (candidate) =>
  JSON.stringify([
    ["style", "characteristic", "nominal_size", "rated_cv", "body_material", "accepted", "thrust", "seat_leakage"].map((key) => candidate[key]),
    candidate.cases.map((each) => [each.cv, each.travel, each.noise?.level, each.factors]),
  ]);
const attributesOf = (each) => JSON.stringify(Object.entries(each.attributes ?? {}).sort());

/** The entry as a curve's `valve`, and what a request must add to try that entry alone. */
export async function findEntry(request, selection, candidate) {
  const entries = await entriesOf(request, selection);
  const alike = entries.filter((entry) =>
    (entry.model ?? candidate.model) === candidate.model &&
    ["id", "price", "pressure_class"].every((key) => entry[key] === candidate[key]) &&
    attributesOf(entry) === attributesOf(candidate),
  );
  const named = alike.some((entry) => entry.model) ? alike.filter((entry) => entry.model) : alike;
  const entry = named.length === 1 ? named[0] : await bySizing(request, candidate, named);
  const model = entry.id ?? entry.model;
  const isUnique = model !== undefined && entries.filter((each) => each.id === model || each.model === model).length === 1;
  return {
    valve: Object.fromEntries(OF_A_VALVE.map((key) => [key, entry[key]])),
    alone: isUnique ? { model } : candidate === selection.candidates[0] && candidate.accepted ? {} : { catalog: [entry] },
  };
}

/** The entry that the service sizes just as it did the candidate. Those of its rating or size go first. */
async function bySizing(request, candidate, entries) {
  const likeness = (entry) =>
    (entry.rated_cv === candidate.rated_cv || entry.rated_kv === candidate.rated_kv) +
    Boolean(entry.size && candidate.nominal_size?.includes(entry.size.value));
  for (const entry of entries.toSorted((a, b) => likeness(b) - likeness(a))) {
    const [tried] = (await ask("select", { ...request, catalog: [entry] })).candidates;
    if (tried && fingerprint(tried) === fingerprint(candidate)) return entry;
  }
  throw new Problem("This valve cannot be told from the catalogue's others. Give each entry a part number.");
}
