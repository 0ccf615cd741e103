"""A header of one, two or three rows, as one header for each column."""

import re
from itertools import pairwise
from typing import NamedTuple

from valvesizer.importing.catalog.fields.header_units import is_unit, is_unit_of
from valvesizer.importing.catalog.fields.headers import (
    COEFFICIENTS,
    FACTORS,
    QUANTITIES,
    UNKNOWN,
    Header,
    header_of,
)
from valvesizer.importing.catalog.fields.limits import DROPS
from valvesizer.importing.catalog.layouts.cells import at, is_numeric
from valvesizer.vocabulary.matching import Words
from valvesizer.vocabulary.valves import trim_in

_MAX_ROWS = 4
_KIND_OF_PRICE = Words("price_list", "cost", "selling", "bare_price")
_QUALIFIER = re.compile(r"(?i)(?:min|max)(?:imum|\.)?(?:\s*[\[(].*)?|from|to|rated")


class Heading(NamedTuple):
    """`group` is the text over a column of openings, such as "Cv at % of travel"."""

    text: str
    header: Header
    group: str = ""
    trim: str = ""  # where each trim has columns of its own


def is_label(text: str) -> bool:
    return bool(text) and not is_numeric(text) and bool(header_of(text).field)


def labels_in(row: list[str]) -> list[str]:
    """The cells that name a field, less those that a row of data may hold: "Cv", or "Angle"."""
    filled = [cell for cell in row if cell]
    return [
        cell
        for index, cell in enumerate(filled)
        if is_label(cell)
        and header_of(cell).field not in QUANTITIES
        and not (index and cell.lower() == "angle")
    ]


def header_score(row: list[str]) -> int:
    return sum(header_of(cell) != UNKNOWN for cell in row)


def runs_in(row: list[str]) -> list[list[int]] | None:
    """The columns of each run of openings. None if the row has any other number."""
    runs: list[list[int]] = []
    openings: dict[int, float] = {}
    for index, cell in enumerate(row):
        if not is_numeric(cell):
            continue
        opening = header_of(cell).opening
        if opening is None:
            return None
        openings[index] = opening
        run = runs[-1] if runs else []
        step = opening - openings[run[-1]] if run else 0
        if step and (len(run) < 2 or step * (openings[run[1]] - openings[run[0]]) > 0):
            run.append(index)
        elif run and not step:
            return None
        else:
            runs.append([index])
    fits = all(
        header_of(row[run[0]]).axis or (len(run) > 2 and run[-1] - run[0] < 4 * len(run))
        for run in runs
    )
    is_alike = len({header_of(row[index]).axis for index in openings}) < 2  # "40%, 12" is data
    return runs if fits and is_alike and len(openings) != 1 else None


def is_regular(row: list[str], runs: list[list[int]]) -> bool:
    """Whether the numbers look like openings, with nothing else to say that they are."""
    if header_of(row[runs[0][0]]).axis:
        return True
    openings = [header_of(row[index]).opening or 0.0 for index in runs[0]]
    scale = 100 if max(openings) == 1 else 1
    odd = sum(round(each * scale, 6) % 5 != 0 for each in openings)
    return 60 <= max(openings) * scale <= 100 and odd <= len(openings) // 4


def header_at(rows: list[list[str]], top: int) -> tuple[list[Heading], int] | None:
    """The headings of a table of coefficients that starts at `top`, and the row after them."""
    runs = runs_in(rows[top])
    if runs is None or not (runs or any(map(is_label, rows[top])) or _is_group(rows[top])):
        return None
    if runs and not labels_in(rows[top]) and not is_regular(rows[top], runs):
        return None
    if not runs and at(rows[top], 0) and not any(rows[top][1:]):
        return None  # a title
    end = top + 1
    while end < min(len(rows), top + _MAX_ROWS) and _continues(rows[top:end], rows[end]):
        end += 1
    headings = stacked(rows[top:end])
    headers = [each.header for each in headings]
    openings = sum(each.opening is not None for each in headers)
    has_coefficient = any(each.field in COEFFICIENTS for each in headers)
    if openings > 1 or (has_coefficient and sum(bool(each.text) for each in headings) > 1):
        return headings, end
    return None


def _is_group(row: list[str]) -> bool:
    return any(row) and not row[0] and sum(map(bool, row)) <= 4


def _continues(above: list[list[str]], row: list[str]) -> bool:
    if len(above) == 1 and _names_actuators(above[0], row):
        return True
    runs = runs_in(row)
    if runs is None or not any(row) or any(cell.endswith(":") for cell in above[-1]):
        return False
    words = [(index, cell) for index, cell in enumerate(row) if cell and not is_numeric(cell)]
    if len(words) == 1 and not runs and not trim_in(words[0][1])[1]:
        return False  # a subheading
    parts = sum(_is_part(cell, [at(each, index) for each in above]) for index, cell in words)
    if not runs:
        # Two rows that each begin a whole header are labelled cells and then the header.
        first = at(above[-1], 0)
        is_apart = bool(first and at(row, 0) not in ("", first) and labels_in(row[:1]))
        is_apart = is_apart and header_of(row[0]).field not in ("size", header_of(first).field)
        return 2 * parts >= len(words) and not is_apart
    if any(map(runs_in, above)) or 2 * parts < len(words):
        return False
    over = [{at(each, index) for index in run} - {""} for run in runs for each in above]
    beside = [at(above[-1], index) for index, cell in words if cell != at(above[-1], index)]
    is_labelled = any(header_of(cell).field in ("model", "style") for cell in beside)
    return all(len(texts) <= 1 for texts in over) and not is_labelled


def _names_actuators(above: list[str], row: list[str]) -> bool:
    """Whether all the row's cells are names, under the headers of drops that span them."""
    filled = [index for index, cell in enumerate(row) if cell]
    over = (next(filter(None, reversed(above[: index + 1])), "") for index in filled)
    return (
        any(not at(above, index) for index in filled)
        and all(re.search(r"[^\W\d]", row[index]) for index in filled)
        and all(header_of(text).field in DROPS for text in over)
    )


def _is_part(cell: str, over: list[str]) -> bool:
    if cell in over or _QUALIFIER.fullmatch(cell):
        return True
    if _KIND_OF_PRICE.is_all(cell) and not any(
        header_of(t).field not in ("", "price") for t in over
    ):
        return True
    trim, rest = trim_in(cell)
    if trim and not rest and not labels_in(over):
        return True
    if any(header_of(text).field in ("model", "type", "name", "style") for text in over):
        return False
    return is_label(cell) or is_unit(cell)


def stacked(rows: list[list[str]]) -> list[Heading]:
    width = max(map(len, rows))
    padded = [row + [""] * (width - len(row)) for row in rows]
    spread = [_spread(row, padded[level + 1 :]) for level, row in enumerate(padded)]
    headings = [
        heading_of(
            list(dict.fromkeys(row[index] for row in spread if row[index])),
            next((row[index] for row in padded if row[index]), ""),
        )
        for index in range(width)
    ]
    return _with_bracketed_trims(headings)


def _with_bracketed_trims(headings: list[Heading]) -> list[Heading]:
    """In "FL (flow to open)" beside another FL, the bracket is a trim and not a unit."""
    fields = [each.header.field for each in headings]
    for index, each in enumerate(headings):
        trim, rest = trim_in(each.header.unit)
        if trim and not rest and fields[index] in FACTORS and fields.count(fields[index]) > 1:
            headings[index] = each._replace(header=each.header._replace(unit=""), trim=trim)
    return headings


def _spread(row: list[str], below: list[list[str]]) -> list[str]:
    """A cell holds for the blank ones to its right that have a header under them."""
    cells, in_runs = list(row), set()
    for run in (run for lower in below for run in runs_in(lower) or ()):
        text = next((row[index] for index in range(run[0], run[-1] + 1) if row[index]), "")
        for index in run:
            cells[index] = text
        in_runs.update(run)
    for left, index in pairwise(range(len(row))):
        if not cells[index] and index not in in_runs and any(lower[index] for lower in below):
            under = next(lower[index] for lower in below if lower[index])
            shares = is_numeric(cells[left]) or not labels_in([under]) or is_unit(under)
            if shares and left not in in_runs:
                cells[index] = cells[left]
    return cells


def heading_of(parts: list[str], own: str) -> Heading:
    whole = _heading(parts, own)
    split = [trim_in(part) for part in parts]
    trim = " ".join(words for words, _ in split if words)
    is_read = whole.header.field and whole.header.field not in COEFFICIENTS and len(parts) == 1
    if not trim or is_read:
        return whole
    bare = _heading([rest for _, rest in split if rest], trim_in(own)[1])
    if bare.header.field in QUANTITIES or bare.header.opening is not None:
        return bare._replace(text=whole.text, trim=trim)
    return whole


def _heading(parts: list[str], own: str) -> Heading:
    text = " ".join(" ".join(parts).split())
    if len(parts) < 2:
        return Heading(text, header_of(parts[0]) if parts else UNKNOWN)
    for part in parts:
        if (header := header_of(part)).opening is not None:
            return Heading(text, header, " ".join(each for each in parts if each != part))
    *upper, last = parts
    if is_unit(last) and last.lower() not in ("cv", "kv", "cg"):
        name = _heading(upper, own).header
        unit = last.strip("[]() ")
        if name.field == "size" and name.unit and is_unit_of("size", unit):
            return Heading(text, header_of(f"{name.unit} [{unit}]"))
        return Heading(text, name._replace(unit=unit if unit.strip("-") else name.unit))
    if (whole := header_of(text)).field:
        return Heading(text, whole)
    lower, group = header_of(last), header_of(" ".join(upper))
    if lower.field and (own == last or lower.field in QUANTITIES or group.field):
        shared = group.unit if is_unit_of(lower.field, group.unit) else ""
        return Heading(text, lower._replace(unit=lower.unit or shared))
    return Heading(text, UNKNOWN)
