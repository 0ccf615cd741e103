// A block from a spreadsheet, read into cases. Every cell is either placed or listed in `unused`.

const MOST_CASES = 100;
const LABELS = Object.entries({
  name: "(?:(?:operating|flow|sizing) )?(?:cases?|conditions?)(?: name)?|name",
  flow: "(?:(?:mass|volume|volumetric|liquid|gas|steam) )?flow(?: ?rate)?(?:,? [qw])?|[qw]",
  inlet_pressure: "(?:inlet|upstream)(?: press(?:ure|\\.)?)?(?:,? \\(?p1\\)?)?|pressure,? in(?:let)?|p ?1|p ?in",
  outlet_pressure: "(?:outlet|downstream)(?: press(?:ure|\\.)?)?(?:,? \\(?p2\\)?)?|pressure,? out(?:let)?|p ?2|p ?out",
  pressure_drop: "(?:pressure drop|differential pressure|diff\\.? pressure|drop)(?:,? \\(?[dδ∆]p\\)?)?|(?:d|δ|∆|delta) ?p",
  temperature: "(?:(?:inlet|fluid|operating) )?temp(?:erature|\\.)?(?:,? \\(?t1?\\)?)?|t1?",
}).map(([row, names]) => [row, new RegExp(`^(?:${names})(?![\\w/])[\\s,:]*(.*)$`, "iu")]);
const UNIT = /^(?!n\/a$)(?:\S+ ?\/ ?(?:h|hr|hour|min|s|sec|d|day)\b.*|\S+ ?\/ ?cm[2²].*|m?bar.{0,8}|psi.{0,6}|[km]?pa(?:[ag]|\W.{0,6})?|(?:deg|°|º)? ?[cfk]|℃|℉|(?:us ?|i)?gpm|m{0,2}[sa]cf[mhd]|cfm|[bt]p[dh]|lp[mh]|at[mag]|\w+ ?(?:h2o|hg|wc|wg).{0,4})$/i;

const isNumber = (cell) => /^[-+−]?[.,]?\d/.test(cell);
const isText = (cell) => Boolean(cell) && !isNumber(cell);
const transposed = (rows) => rows[0].map((_, index) => rows.map((row) => row[index]));

function unitIn(text) {
  const bare = text.replace(/^in /i, "").replace(/^[[(](.*)[\])]$/, "$1").trim();
  return UNIT.test(bare) || /^\[.+\]$/.test(text) ? bare : undefined;
}

/** "Flow [m3/h]" is a label. "Flow coefficient" is not: only a unit may follow the name. */
function labelIn(cell) {
  for (const [row, pattern] of LABELS) {
    const rest = cell.match(pattern)?.[1];
    if (rest === "" || (rest && row !== "name" && unitIn(rest))) return { row, unit: rest && unitIn(rest) };
  }
  return undefined;
}

/** The clipboard's text as a rectangle. A spreadsheet quotes a cell that has a line break. */
export function cellsOf(text) {
  const unquoted = text.replace(/(?<=^|[\t\n])"((?:[^"]|"")*)"(?=$|[\t\r\n])/g, (_, cell) => cell.replaceAll('""', '"').replace(/\s+/g, " "));
  const rows = unquoted.replace(/[\r\n]+$/, "").split(/\r\n?|\n/).map((line) => line.split("\t").map((cell) => cell.replace(/\s+/g, " ").trim()));
  const width = rows.reduce((most, row) => Math.max(most, row.length), 0);
  return rows.map((row) => Array.from({ length: width }, (_, index) => row[index] ?? ""));
}

/** The column with the most labels of quantities, and how many it has. */
function labelColumn(rows) {
  const counts = transposed(rows).map((column) => new Set(column.map((cell) => labelIn(cell)?.row).filter((row) => row && row !== "name")).size);
  const count = counts.reduce((most, each) => Math.max(most, each));
  return { index: counts.indexOf(count), count };
}

function labelled(rows, index) {
  const lines = rows.map((cells) => ({ ...labelIn(cells[index]), label: cells[index], cells: cells.with(index, "") }));
  // Cases are often named along the top, under no label or one such as "Parameter".
  const first = lines.findIndex((line) => line.row);
  const isNames = (line) => line.cells.some(isText) && !line.cells.some(isNumber);
  const names = lines.some((line) => line.row === "name") ? undefined : lines.slice(0, first).findLast(isNames);
  if (names) names.row = "name";
  return lines;
}

/** With no labels, the lines go into `order` one after another. A first line of words has the names. */
function inOrder(rows, order) {
  const isNames = rows[0].some(isText) && !rows[0].some(isNumber);
  const targets = isNames ? ["name", ...order(rows.length - 1)] : order(rows.length);
  return rows.map((cells, index) => ({ row: targets[index], label: "", cells }));
}

/** Unlabelled cases run down if the first column names them, or if a row holds the units. */
function runsDown(rows) {
  const areUnits = (cells) => cells.some(unitIn) && !cells.some(isNumber);
  if (rows.some(areUnits)) return true;
  if (transposed(rows).some(areUnits)) return false;
  return rows[0].some(isNumber) && rows.every((row) => isText(row[0]));
}

/**
 * `order(count)` gives the rows that so many unlabelled lines go into, and `swap` turns such a block.
 * Answers the rows that were read, each with its unit if it has one, and a value for each case.
 */
export function readBlock(block, order, swap = false) {
  const turned = transposed(block);
  const [across, down] = [labelColumn(block), labelColumn(turned)];
  const hasLabels = across.count + down.count > 0;
  // With one label, the cases lie the way that its numbers do.
  const numbers = (rows, { index }) => rows.filter((row) => labelIn(row[index])).flat().filter(isNumber).length;
  const isDown = down.count - across.count || numbers(turned, down) - numbers(block, across);
  const lines = hasLabels
    ? isDown > 0 ? labelled(turned, down.index) : labelled(block, across.index)
    : inOrder(runsDown(block) === swap ? block : turned, order);

  const read = lines.filter((line) => line.row && line === lines.find((each) => each.row === line.row));
  const quantities = read.filter((line) => line.row !== "name");
  const firstCase = hasLabels ? (isDown > 0 ? down : across).index + 1 : 0;
  const isCase = (index) => index >= firstCase && (quantities.length ? quantities.some((line) => isNumber(line.cells[index])) : true);
  const columns = lines[0].cells.map((_, index) => index).filter(isCase).slice(0, MOST_CASES);

  // Whatever stands among units is one, and the service judges it. The row's own must not stand in for it.
  const holdsUnits = (index) => quantities.some((line) => unitIn(line.cells[index]));
  const unused = [];
  for (const line of lines) {
    const isRead = read.includes(line);
    const left = line.cells.filter((cell, index) => {
      if (!cell || !isRead) return Boolean(cell);
      if (columns.includes(index)) return false;
      if (line.row === "name") return !/^(units?|uom)$/i.test(cell);
      const unit = unitIn(cell) ?? (isText(cell) && holdsUnits(index) ? cell : undefined);
      line.unit ||= unit;
      return unit === undefined || unit !== line.unit;
    });
    const label = isRead ? [] : [line.label].filter(Boolean);
    if (label.length + left.length) unused.push([...label, ...left].join(" | "));
  }
  const rows = read.map(({ row, unit, cells }) => ({ row, unit, values: columns.map((index) => cells[index]) }));
  return { rows: columns.length ? rows : [], count: columns.length, hasLabels, unused: columns.length ? unused : block.map((row) => row.filter(Boolean).join(" | ")).filter(Boolean) };
}
