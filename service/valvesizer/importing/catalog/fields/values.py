"""One cell into the fields of an entry."""

import re
from typing import Any

from valvesizer.errors import RefusalError, listed, quoted
from valvesizer.importing.catalog.fields.header_units import (
    axis_of,
    coefficient_scale,
    is_other_kind,
    kind_of,
    unit_in,
)
from valvesizer.importing.catalog.fields.headers import COEFFICIENTS
from valvesizer.importing.catalog.fields.seats import SEAT_FIELDS, read_seat
from valvesizer.importing.catalog.fields.sizes import read_size
from valvesizer.importing.catalog.layouts.cells import Notation, is_numeric, number_in
from valvesizer.importing.catalog.report import refusal
from valvesizer.inputs.catalog import UNKNOWN_ROTARY
from valvesizer.sizing.pressure_classes import CLASSES
from valvesizer.sizing.styles import STYLES
from valvesizer.units import lookup
from valvesizer.units.numbers import could_be_grouped, split_number
from valvesizer.vocabulary.cells import RANGE_SIGN
from valvesizer.vocabulary.currencies import CURRENCY, currency_in
from valvesizer.vocabulary.footnotes import split_mark
from valvesizer.vocabulary.materials import material_grade
from valvesizer.vocabulary.ratings import CLASS_SERIES, parse_rating
from valvesizer.vocabulary.text import MAX_LENGTH, plain
from valvesizer.vocabulary.valves import (
    characteristics_in,
    is_rotary,
    phases_of,
    stages_in,
    styles_in,
)

# A field's value that is a tuple is a choice, and gives an entry for each of its members.
Fields = dict[str, Any]

KEEP = "keep"  # among the fields: the cell's text is also to be an attribute
REMARK = "remark"

_RANGE = re.compile(rf"(?i)(.*?\d.*?)\s*(?:{RANGE_SIGN}|[/—])\s*([-+−]?\s?\d.*)")
_RATIO = re.compile(r"[>≥]?\s*(?:1\s*:\s*(\S+)|(\S+?)(?:\s*:\s*1)?)")
_COLD_RATING = re.compile(r"(?i)(\d{3,4}) ?(?:#|psig?)? ?(?:WOG|CWP)")


def read_value(field: str, unit: str, text: str, notation: Notation) -> Fields:
    """Read one cell. Raises RefusalError, which says what to write."""
    if field in ("model", "id"):
        return {field: text}
    if field in ("attribute", "direction", "unit"):
        return {KEEP: True} | ({} if field == "attribute" else {field: text})
    if field == "price":
        return _price(text, unit, notation)
    if field == "size":
        return {field: read_size(text, unit, notation)}
    if field in SEAT_FIELDS:
        found = read_seat(field, unit, text, notation) if len(text) <= MAX_LENGTH else {}
        unread = f"{quoted(text)} is not understood as a {field}, and is only an attribute."
        return {KEEP: True} | (found or {REMARK: unread})
    if len(text) > MAX_LENGTH:
        raise refusal(f"{quoted(text)} is too long for a value. Shorten it.")
    return _WORDS[field](text) if field in _WORDS else _figure(field, unit, text, notation)


def _figure(field: str, unit: str, text: str, notation: Notation) -> Fields:
    if field in ("pressure_class", "pn"):
        return _rating(field, unit, text, notation)
    if field == "temperature":
        return _temperatures(text, unit, notation) | _doubt_of_limit(text)
    if field.startswith(("max_", "min_")):
        return {field: _measure(text, unit, notation)} | _doubt_of_limit(text)
    if field == "stroke":
        return _stroke(text, unit, notation)
    if field in ("travel", "angle"):
        return _opening(field, unit, text, notation)
    if field in COEFFICIENTS:
        kind, value = read_coefficient(kind_of(field), unit, text, notation)
        return {f"rated_{kind}" if field.startswith("rated") else kind or field: value}
    if field == "rangeability" and (ratio := _RATIO.fullmatch(text)):
        text = ratio[1] or ratio[2]
    return {field: read_plain(text, notation)}


def _is_a_mark(text: str) -> bool:
    marked = split_mark(text)
    return marked is not None and not marked.text


def read_plain(text: str, notation: Notation) -> float:
    value, rest = number_in(text, notation)
    if rest and not _is_a_mark(rest):
        raise refusal(f"{quoted(text)} is not a number.", cure="Write one plain number.")
    return value


def read_coefficient(kind: str, unit: str, text: str, notation: Notation) -> tuple[str, float]:
    """A unit in the cell goes before the header's."""
    value, rest = number_in(text, notation)
    if is_other_kind(kind, unit):
        return kind, _first_of_pair(kind, text, notation)
    if _is_a_mark(rest):
        rest = ""
    if rest and not rest[0].isalpha():
        raise refusal(f"{quoted(text)} is not one number.", cure="Give each trim a row of its own.")
    kind, scale = coefficient_scale(kind, rest or unit)
    return kind, value if scale == 1 else tidy(value * scale)


def _first_of_pair(kind: str, text: str, notation: Notation) -> float:
    """46 (40), under "Cv (Kv)". Their ratio proves which is which."""
    value, rest = number_in(text, notation)
    if pair := re.fullmatch(r"[\[(](.+)[\])]", rest):
        other = read_plain(pair[1], notation)
        cv, kv = (value, other) if kind == "cv" else (other, value)
        if kv <= cv <= 1.4 * kv:
            return value
    raise refusal(
        f"{quoted(text)} is not a Cv and its Kv.", cure="Head the column with only one of them."
    )


def tidy(value: float) -> float:
    """Without the last digits' noise, so that 60 l/min is 3.6 m3/h."""
    return float(f"{value:.12g}")


def _style(text: str) -> Fields:
    found = styles_in(text) or [UNKNOWN_ROTARY] * is_rotary(text)
    if len(found) != 1:
        raise refusal(f"{quoted(text)} is not one known style.", cure=f"Use {listed(STYLES)}.")
    return {"style": found[0]} | ({"stages": stages} if (stages := stages_in(text)) else {})


def _characteristic(text: str) -> Fields:
    found = characteristics_in(text)
    if not found:  # a fault only if the valve turns out to have no table
        return {"unknown_characteristic": text, KEEP: True}
    fields: Fields = {"characteristic": found[0] if len(found) == 1 else tuple(found)}
    if re.search(r"\bmod|\beqm\b|approx", plain(text)):
        fields |= {KEEP: True, REMARK: f"{quoted(text)} is taken as {listed(found)}."}
    return fields


def _material(text: str) -> Fields:
    grade = material_grade(text)
    return {"body_material": grade} if grade else {"other_material": text, KEEP: True}


def _phases(text: str) -> Fields:
    if phases := phases_of(text):
        return {"phases": phases}
    raise refusal(
        f"{quoted(text)} is not a list of liquid, gas, steam and two_phase.", cure="Use those."
    )


_WORDS = {
    "style": _style,
    "characteristic": _characteristic,
    "body_material": _material,
    "phases": _phases,
}


def _choice(values: list[Any]) -> Any:
    return values[0] if len(values) == 1 else tuple(dict.fromkeys(values))


def _rating(field: str, unit: str, text: str, notation: Notation) -> Fields:
    """A class, a PN or a pressure: a column of ratings may hold any of them."""
    if cold := _COLD_RATING.fullmatch(text):
        return {"max_pressure": f"{cold[1]} psig"}
    if re.search(r"(?i)\d\s*(?:bar|psi|[km]pa)", text) or (
        unit_in(unit, lookup.PRESSURE) and is_numeric(text) and unit.lower() not in ("lb", "#")
        and not (field == "pn" and unit.lower().startswith("bar"))
    ):  # fmt: skip
        figure = text[2:].lstrip() if text.upper().startswith("PN") else text
        return {"max_pressure": _measure(figure, unit, notation)}
    rating = parse_rating(text)
    numbers = list(rating.numbers) if rating else []
    if rating and (field == "pn" if rating.is_pn is None else rating.is_pn):
        return {"pn": _choice(numbers)}
    if rating and {*numbers} <= {*CLASSES}:
        if rating.is_range:
            numbers = [each for each in CLASSES if min(numbers) <= each <= max(numbers)]
        return {"pressure_class": _choice(numbers)}
    if rating and {*numbers} <= {*CLASS_SERIES}:
        # A class holds its own number in psi even when hot, so this errs on the safe side.
        limit = f"{min(numbers):g} psig"
        remark = f"Class {quoted(text)} has no table here. With no max_pressure, it is {limit}."
        return {"class_pressure": limit, KEEP: True, REMARK: remark}
    raise refusal(
        f"{quoted(text)} is not a pressure rating.",
        cure=f"Use class {listed(map(str, CLASSES))}, or one such as PN16.",
    )


def _doubt_of_limit(text: str) -> Fields:
    if not re.search(r"[*†]|\d\s*\([\d.,]+\)$", text):
        return {}
    return {KEEP: True, REMARK: f"Of {quoted(text)}, the bracket or the footnote is not applied."}


def _measure(text: str, unit: str, notation: Notation) -> str:
    bare = text if is_numeric(text) else re.sub(r"(?i)^(?:[<≤]|max\.?|min\.?|up to)\s*", "", text)
    value, rest = number_in(re.sub(r"^([-+−])\s", r"\1", bare) if " " in bare else bare, notation)
    rest = re.sub(r"\s*\(\s*[-+−]?\d.*\)$", "", rest)  # the same again, as in 16 bar (232 psi)
    rest = rest.rstrip("*† ")
    if not rest and not unit:
        raise refusal(
            f"{quoted(text)} has no unit.", cure="Add one to the header, as in [bar] or [°C]."
        )
    return f"{value:.12g} {rest or unit}"


def _temperatures(text: str, unit: str, notation: Notation) -> Fields:
    ends = _RANGE.fullmatch(re.sub(r"\s*\(\s*[-+−]?\d.*\)$", "", text))
    if ends is None:
        end = "min_temperature" if text.lower().startswith("min") else "max_temperature"
        return {end: _measure(text, unit, notation)}
    highest = _measure(ends[2], unit, notation)
    lowest = _measure(ends[1], highest.partition(" ")[2], notation)
    return {"min_temperature": lowest, "max_temperature": highest}


def _stroke(text: str, unit: str, notation: Notation) -> Fields:
    try:
        value, rest = number_in(text, notation, fractions=True)
    except RefusalError:
        return {KEEP: True}
    length = unit_in(rest or unit, lookup.LENGTH)
    return {KEEP: True} | ({"stroke": value * length.factor} if length and value > 0 else {})


def _opening(field: str, unit: str, text: str, notation: Notation) -> Fields:
    if plain(text) in ("closed", "shut"):
        text = "0"
    value, rest = number_in(text, notation, fractions=axis_of(unit) == "in" or text.endswith('"'))
    axis = axis_of(rest or unit)
    if (rest and not axis) or (field == "angle" and axis not in ("", "°", "%")):
        raise refusal(f"{quoted(text)} is not an opening.", cure="Write one such as 50% or 45°.")
    return position(value, axis or ("°" if field == "angle" else "%"))


def position(opening: float, axis: str) -> Fields:
    """A point's place. `lift` is in m or turns, and becomes a travel once the table is whole."""
    if axis in ("%", "°"):
        return {"travel" if axis == "%" else "angle": opening}
    return {"lift": opening * (1 if axis == "turns" else lookup.UNITS[axis].factor)}


def _price(text: str, unit: str, notation: Notation) -> Fields:
    """Read a price. "On request" is an attribute, as is an ERP's 0, which would rank first."""
    bare = re.sub(r"[.,]-+$", "", CURRENCY.sub("", text[:60]).strip())
    # A price has no three decimals, so 1.250 is grouped.
    is_grouped = could_be_grouped(bare) and "." in bare and text not in notation.stored
    try:
        value, rest = split_number(bare, "," if is_grouped else ".")
    except RefusalError:
        return {KEEP: True}
    if rest or not 0 < value < 1e15 or (unit and not currency_in(unit) and re.search(r"\d", unit)):
        return {KEEP: True}
    currency = currency_in(text) or currency_in(unit)
    return {"price": value} | ({"currency": currency} if currency else {})
