"""Several cases within one row's cells: a line each, or `40/100/120`."""

import re

from msgspec import Struct

from valvesizer.errors import listed, quoted
from valvesizer.importing.enquiry.fields import BY_CASE
from valvesizer.importing.enquiry.labels import case_name
from valvesizer.importing.enquiry.layouts.table import Column
from valvesizer.importing.formats.sheet import Cell, cell_at, is_blank, starts_with_number, text_of
from valvesizer.importing.tables.numbers import readings_of
from valvesizer.vocabulary.cells import RANGE_SIGN

MAX_STACKED = 20

_LINES = re.compile(r"[\r\n]+")
_SLASHES = re.compile(r"/(?=\s*[-\d.,])")
_RANGE = re.compile(rf"(?<=\d)\s*{RANGE_SIGN}\s*(?=\d)")
_FRACTION = re.compile(r"(?:\d+[- ])?(?:1/[2348]|2/3|3/4|[357]/8)(?![\d.,/])")
_PIECES = re.compile(r"[\r\n;]+|\s/\s|,\s")
_NAME_FIRST = re.compile(r"(?P<name>[^\W\d]+)[.:：=\s]*?(?P<value>-?\d.*)")
_NAME_LAST = re.compile(r"(?P<value>-?\d.*?)\s*\(?(?<![^\W\d])(?P<name>[^\W\d]+)\.?\)?")
_SIGNS = re.compile(rf"[\n/:]|{_RANGE.pattern}")
_SAMPLE = 400


class SplitCells(Struct, gc=False):
    """`parts` has, by column, a cell for each name. `tags` are there if each line has its own."""

    names: tuple[str, ...]
    parts: dict[int, list[str]]
    doubts: list[str]
    tags: tuple[str, ...] = ()


class CellSplitter:
    def __init__(self, read: list[Column]) -> None:
        columns = [c for c in read if c.label.holds_numbers and c.path in BY_CASE]
        self._columns = [c for c in columns if not c.label.choices and c.first_of is None]
        self._flows = [each.index for each in self._columns if each.path == "flow"]
        self._watched = [c.index for c in read if c.path in ("case", "flow")]
        naming = sorted(
            (c for c in columns if len(c.label.cases) > 1), key=lambda c: c.path != "flow"
        )
        self._naming = naming[0] if naming else None

    def split(self, cells: list[Cell], tag: str | None, case: str | None) -> SplitCells | None:
        """Split a row's cells into cases, or return None if it holds only one."""
        watched = (cell_at(cells, index) for index in self._watched)
        if self._naming is None and not any(
            isinstance(c, str) and _SIGNS.search(c) for c in watched
        ):
            return None
        if stack := self._named_in_cells(cells):
            return stack
        names = tuple(re.split(r"\s*[\r\n/]+\s*", case or ""))
        if len(names) > 1:
            parts = self._parts(cells, len(names), has_slashes=True)
            return SplitCells(names, parts, []) if parts else None
        if self._naming is not None:
            names = self._naming.label.cases
            parts = self._parts(cells, len(names), has_slashes=True)
            return SplitCells(names, parts, self._doubts(self._naming, parts)) if parts else None
        return self._unnamed(cells, tag) or (None if case else self._range_of_flows(cells))

    def _range_of_flows(self, cells: list[Cell]) -> SplitCells | None:
        """Take a rising range such as `2-8 m3/h`, under the one flow, as its two ends."""
        flows = [column for column in self._columns if column.path == "flow"]
        text = text_of(cell_at(cells, flows[0].index)) if len(flows) == 1 else ""
        ends = _RANGE.split(text[:_SAMPLE])
        if len(ends) != 2 or flows[0].case is not None:
            return None
        low, high = map(readings_of, ends)
        if not any(0 < low[mark] < high[mark] for mark in low.keys() & high.keys()):
            return None
        doubt = (
            f"{quoted(text)} under {flows[0].name} is taken as the minimum and the maximum flow, "
            "both at the row's pressures."
        )
        return SplitCells(("min", "max"), {flows[0].index: with_units(ends)}, [doubt])

    def _named_in_cells(self, cells: list[Cell]) -> SplitCells | None:
        """As `Min: 10` over `Max: 40`. Another cell must name the same cases, or hold one value."""
        named = {c.index: _by_name(text_of(cell_at(cells, c.index))) for c in self._columns}
        names = next((tuple(named[index]) for index in self._flows if named[index]), ())
        parts = {
            index: with_units([each[name] for name in names])
            for index, each in named.items()
            if each and each.keys() == set(names)
        }
        return SplitCells(names, parts, []) if parts else None

    def _unnamed(self, cells: list[Cell], tag: str | None) -> SplitCells | None:
        flows = [text_of(cell_at(cells, index)) for index in self._flows]
        has_slashes = any(_SLASHES.search(each) and not _FRACTION.match(each) for each in flows)
        parts = self._parts(cells, 0, has_slashes=has_slashes)
        if not parts:
            return None
        names = tuple(f"case {n + 1}" for n in range(len(next(iter(parts.values())))))
        tags = tuple(each.strip() for each in _LINES.split(tag or ""))
        is_alike = len({re.sub(r"\d+|[^\W\d]+", "x", each) for each in tags}) == 1
        if len(tags) == len(names) and is_alike and re.search(r"[^\W\d].*\d", tags[0]):
            return SplitCells(names, parts, [], tags)
        doubt = "The lines within the row's cells are taken as cases. Name them under Case."
        if has_slashes:
            under = listed([each.name for each in self._columns if each.index in parts], "and")
            doubt = (
                f"The values under {under} are taken as cases, in their order. Name them in the "
                'header, as in "Flow min/max", or under Case.'
            )
        return SplitCells(names, parts, [doubt])

    def _parts(self, cells: list[Cell], count: int, *, has_slashes: bool) -> dict[int, list[str]]:
        """The cells that hold `count` numbers. If that is 0, the first such cell sets it."""
        parts: dict[int, list[str]] = {}
        for column in self._columns:
            text = text_of(cell_at(cells, column.index))
            cut = _SLASHES if has_slashes and "\n" not in text else _LINES
            if column.label.cases == ("min", "max") and not cut.search(text):
                cut = _RANGE
            found = [each.strip() for each in cut.split(text)]
            are_numbers = all(starts_with_number(each) or is_blank(each) for each in found)
            if 1 < len(found) == (count or len(found)) <= MAX_STACKED and are_numbers:
                parts[column.index], count = with_units(found), len(found)
        return parts

    def _doubts(self, naming: Column, parts: dict[int, list[str]]) -> list[str]:
        """Values go together by their order, which the headers may not bear out."""
        doubts = []
        for column in self._columns:
            cases = column.label.cases
            if column.index not in parts or len(cases) < 2 or column is naming:
                continue
            if cases != naming.label.cases:
                doubts.append(
                    f"{column.name} and {naming.name} name their cases differently, and their "
                    "values are paired in the order written. Give both the same cases."
                )
            elif _may_be_a_range(column, dict(zip(cases, parts[column.index], strict=True))):
                doubts.append(
                    f"The highest value of {column.name} is taken to be at the largest flow. If it "
                    "is only the top of a range, the valve must be larger: give each case a row."
                )
        return doubts


def _may_be_a_range(column: Column, values: dict[str, str]) -> bool:
    if column.path not in ("inlet_pressure", "pressure_drop") or column.label.names_its_case:
        return False
    low, high = (readings_of(values.get(name, "")) for name in ("min", "max"))
    return any(high[mark] > low[mark] for mark in low.keys() & high.keys())


def _by_name(text: str) -> dict[str, str]:
    """Empty unless every piece is a value with one of the usual cases."""
    pieces = [each.strip() for each in _PIECES.split(text[:_SAMPLE])]
    found = {}
    for piece in pieces if 1 < len(pieces) < 4 and len(text) < _SAMPLE else ():
        match = _NAME_FIRST.fullmatch(piece) or _NAME_LAST.fullmatch(piece)
        is_per_minute = match and re.search(r"(?i)(?:/|per)$", match["value"])
        if (
            match
            and not is_per_minute
            and (name := case_name(match["name"])) in ("min", "norm", "max")
        ):
            found[name] = match["value"]
    return found if len(found) == len(pieces) else {}


def with_units(found: list[str]) -> list[str]:
    """In "40/100/120 m3/h" the unit is for all three."""
    unit = re.sub(r"^[-+\d.,\s]+", "", found[-1])
    return [
        f"{each} {unit}".strip() if re.fullmatch(r"-?\d[\d.,]*", each) else each for each in found
    ]
