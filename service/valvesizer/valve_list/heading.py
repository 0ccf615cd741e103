"""One header cell: which field it names, and in which unit."""

import re
from functools import lru_cache

from msgspec import Struct

from valvesizer.errors import RefusalError, nearest
from valvesizer.sheets.sheet import Cell, is_blank, text_of
from valvesizer.units.lookup import LENGTH, PRESSURE, Dimension, known_unit
from valvesizer.valve_list.fields import BY_PATH, NAMES, Field, fold_name

RESULT_PREFIX = "Result: "

_LONGEST = 120
_GROUPS = re.compile(r"\[([^\]]*)\]|\(((?:[^()]|\([^()]*\))*)\)|([^\s\[(,]+)")
_UNIT_WORD = re.compile(r"(?:units?|uom|unitofmeasure(?:ment)?|eu)$")
_FILLER = re.compile(r"|in|at|atinlet|inlet|factor|across|valve|sizing|flowing|value|note\d*|\d")
_PLAIN = {
    "number": re.compile(r"|1|none|dimensionless"),
    "percent": re.compile(r"|percent|wt|mass|bymass|ww|open"),
}
_PRESSURE_BASES = {
    **dict.fromkeys(("g", "gauge", "gage"), "gauge"),
    **dict.fromkeys(("a", "abs", "absolute"), "absolute"),
}
_FLOW_BASES = {"std": "standard", "standard": "standard", "act": "actual", "actual": "actual"}
_LINE_PRESSURES = ("inlet_pressure", "outlet_pressure", "pressure_drop")
_TOLD_BY_UNIT = ("flow", "temperature", "fluid.viscosity", "fluid.density")
_SOLVED_FROM = {"flow", "cv", "kv", *_LINE_PRESSURES}
_LONG_NAMES = {
    name: field.path for name, (field, weak) in NAMES.items() if len(name) > 5 and not weak
}


class Heading(Struct, frozen=True, gc=False):
    """`unit` is as written, and may be unknown. A weak heading gives way to another."""

    field: Field
    weak: bool = False
    unit: str | None = None
    basis: str | None = None


def is_unit_of(text: str, dimension: Dimension) -> bool:
    """An ambiguous unit counts, so that its rows are told why it cannot be used."""
    if dimension is LENGTH and text.upper() in ("DN", "NPS", "NB"):
        return True
    try:
        unit = known_unit(text)
    except RefusalError:
        return True
    return unit is not None and unit.name in dimension.exact


def unit_text(cell: Cell) -> str:
    """A unit from a cell of its own, without the brackets that it may have there."""
    text = " ".join(text_of(cell).split())
    match = _GROUPS.fullmatch(text)
    return "" if is_blank(cell) else (match[match.lastindex or 0] if match else text).strip()


@lru_cache(maxsize=4096)
def read_heading(header: str) -> Heading | None:
    """The longest name that the header begins with, if the rest is a unit or says nothing new."""
    text = " ".join(header.split())
    if len(text) > _LONGEST or text.startswith(RESULT_PREFIX):
        return None
    for word in reversed(list(re.finditer(r"[^\W_]+", text))):
        name, rest = text[: word.end()], text[word.end() :]
        found = NAMES.get(fold_name(name))
        # In "Pressure in bar" and "P [in H2O]", the "in" is not the inlet.
        if word[0].lower() == "in" and rest.strip()[:1] not in ("", "[", "("):
            continue
        if name.count("(") > name.count(")") or name.count("[") > name.count("]"):
            if rest[:1] not in (")", "]"):
                continue
            rest = rest[1:]
        if found is not None and (heading := _with_rest(*found, name, rest)) is not None:
            return heading
    return None


def _with_rest(field: Field, weak: bool, name: str, rest: str) -> Heading | None:
    rest, kind = rest.lstrip(" ,:/_-.=*#").rstrip(" :*"), field.kind
    bases = _PRESSURE_BASES if kind is PRESSURE else _FLOW_BASES if field.path == "flow" else {}
    unit = basis = unknown = None
    if isinstance(kind, Dimension):
        for whole in (re.sub(r"_(?:per_)?", "/", rest), rest, re.sub(r"(?i)^in[ _]", "", rest)):
            if whole and is_unit_of(unit_text(whole), kind):
                return Heading(field, weak, unit_text(whole))
        nominal = re.search(r"(?i)\b(DN|NPS)$", name)
        unit = nominal[1].upper() if nominal else None
    for group in _GROUPS.finditer(rest):
        text, bracketed = group[group.lastindex or 0].strip(), group.lastindex != 3
        folded = fold_name(text)
        if isinstance(kind, Dimension) and unit is None and text and is_unit_of(text, kind):
            unit = text
        elif folded in bases:
            basis = bases[folded]
        elif NAMES.get(folded, (None,))[0] is field:
            weak = False
        elif not says_nothing_new(field, text):
            if not bracketed or not isinstance(kind, Dimension) or unknown:
                return None
            unknown = text
    if unknown and (unit or weak):
        return None
    return Heading(field, weak, unit or unknown, basis)


def says_nothing_new(field: Field, text: str) -> bool:
    """Whether this text beside a field's name leaves the meaning of its numbers alone."""
    folded, kind = fold_name(text), field.kind
    if "%" in text and kind != "percent":
        return not field.is_numeric
    if _FILLER.fullmatch(folded) and not (folded == "in" and kind == "percent"):
        return True
    if field.path.startswith("fluid.") and folded in ("t1", "temperature"):  # as in "at T1"
        return True
    if kind is PRESSURE and folded in ("pressure", "pressures"):
        return True
    if field.path.endswith(("cv", "kv")):
        return folded.startswith(("usgpm", "gpm") if field.path.endswith("cv") else "m3h")
    if field.path == "fluid.specific_gravity":
        return bool(re.fullmatch(r"(?:(?:water|h2o|air)1?0?|liquid|gas)+", folded))
    return isinstance(kind, str) and kind in _PLAIN and bool(_PLAIN[kind].fullmatch(folded))


def unit_column_of(header: str) -> tuple[str, ...] | None:
    """For "P1 unit", the fields that it serves. For a bare "Unit", none: its place tells."""
    folded = fold_name(header[:_LONGEST])
    word = _UNIT_WORD.search(folded)
    if word is None or header.startswith(RESULT_PREFIX):
        return None
    name = folded[: word.start()]
    if name in ("", "pressure", "p"):
        return _LINE_PRESSURES if name else ()
    field = NAMES[name][0] if name in NAMES else None
    return (field.path,) if field and isinstance(field.kind, Dimension) else None


def resembles(header: str, unit: str) -> Field | None:
    """The field that a header which was not understood may have meant."""
    folded = fold_name(re.split(r"[\[(@]", header[:_LONGEST])[0])
    if folded in NAMES:
        return NAMES[folded][0]
    within = [path for name, path in _LONG_NAMES.items() if name in folded and len(name) > 8]
    close = within or nearest(folded, _LONG_NAMES, 1, 0.85)
    if close:
        return BY_PATH[close[0]]
    words = (group[group.lastindex or 0] for group in _GROUPS.finditer(header[:_LONGEST]))
    for text in (unit, *(word for word in words if len(word) > 1 or f"[{word}]" in header)):
        for field in map(BY_PATH.__getitem__, _TOLD_BY_UNIT):
            if text and isinstance(field.kind, Dimension) and is_unit_of(text, field.kind):
                return field
    return None


def header_score(row: list[Cell]) -> int:
    """How many fields a row names, or 0 if nothing could be solved from them."""
    headings = (read_heading(text_of(cell)) for cell in row if cell and isinstance(cell, str))
    paths = {heading.field.path for heading in headings if heading is not None}
    return len(paths) if len(paths) > 1 and paths & _SOLVED_FROM else 0
