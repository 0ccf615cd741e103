"""One cell into the fields of an entry."""

import re
from typing import Any

from valvesizer.errors import RefusalError, listed, quoted
from valvesizer.importing.catalog.fields.header_units import (
    CURRENCY,
    axis_of,
    coefficient_scale,
    currency_of,
    is_other_kind,
    kind_of,
    unit_in,
)
from valvesizer.importing.catalog.fields.headers import COEFFICIENTS
from valvesizer.importing.catalog.fields.seats import SEAT_FIELDS, read_seat
from valvesizer.importing.catalog.fields.sizes import read_size
from valvesizer.importing.catalog.layouts.cells import Stored, is_numeric, number_in
from valvesizer.importing.catalog.report import refusal
from valvesizer.sizing.pressure_classes import CLASSES
from valvesizer.sizing.styles import STYLES
from valvesizer.units import lookup
from valvesizer.units.numbers import could_be_grouped, split_number
from valvesizer.vocabulary import valves as words

# A field's value that is a tuple is a choice, and gives an entry for each of its members.
Fields = dict[str, Any]

KEEP = "keep"  # among the fields: the cell's text is also to be an attribute
REMARK = "remark"

_OTHER_CLASSES = (125, 250, 400, 800, 4500)
_FOOTNOTE = re.compile(r"[*†]+|\(\d\)|[¹²³⁴][)⁾]?")
_RANGE = re.compile(r"(?i)(.*?\d.*?)\s*(?:…|\.{2,}|~|÷|/|\bto\b|\bbis\b|[-–—])\s*([-+−]?\s?\d.*)")
_COLD_RATING = re.compile(r"(?i)(\d{3,4}) ?(?:#|psig?)? ?(?:WOG|CWP)")
_CLASS_WORDS = re.compile(r"(?i)asme|ansi|class|cl\.?|lbs?|#|b16\.\d+|rf|ff|rtj|flanged|and|or")


def read_value(field: str, unit: str, text: str, mark: str | None) -> Fields:
    """Raises RefusalError, whose detail says what to write."""
    if field in ("model", "id"):
        return {field: str(text)}
    if field in ("attribute", "direction", "unit"):
        return {KEEP: True} | ({} if field == "attribute" else {field: text})
    if field == "price":
        return _price(text, unit)
    if field == "size":
        return {field: read_size(text, unit, mark)}
    if field in SEAT_FIELDS:
        found = read_seat(field, unit, text, mark) if len(text) <= words.LONGEST else {}
        unread = f"{quoted(text)} is not understood as a {field}, and is only an attribute."
        return {KEEP: True} | (found or {REMARK: unread})
    if len(text) > words.LONGEST:
        raise refusal(f"{quoted(text)} is too long for a value. Shorten it.")
    if field in _WORDS:
        return _WORDS[field](text)
    if field in ("pressure_class", "pn"):
        return _rating(field, unit, text, mark)
    if field == "temperature":
        return _temperatures(text, unit, mark) | _doubt_of_limit(text)
    if field.startswith(("max_", "min_")):
        return {field: _measure(text, unit, mark)} | _doubt_of_limit(text)
    if field == "stroke":
        return _stroke(text, unit, mark)
    if field in ("travel", "angle"):
        return _opening(field, unit, text, mark)
    if field == "rangeability":
        ratio = re.fullmatch(r"[>≥]?\s*(?:1\s*:\s*(\S+)|(\S+?)(?:\s*:\s*1)?)", text)
        return {
            field: read_plain(
                ratio[1] or ratio[2] if ratio and ratio[0] != ratio[2] else text, mark
            )
        }
    if field in COEFFICIENTS:
        kind, value = read_coefficient(kind_of(field), unit, text, mark)
        return {f"rated_{kind}" if field.startswith("rated") else kind or field: value}
    return {field: read_plain(text, mark)}


def read_plain(text: str, mark: str | None) -> float:
    value, rest = number_in(text, mark)
    if rest and not _FOOTNOTE.fullmatch(rest):
        raise refusal(f"{quoted(text)} is not a number. Write one plain number.")
    return value


def read_coefficient(kind: str, unit: str, text: str, mark: str | None) -> tuple[str, float]:
    """A unit in the cell goes before the header's."""
    value, rest = number_in(text, mark)
    if is_other_kind(kind, unit):
        return kind, _first_of_pair(kind, text, mark)
    if _FOOTNOTE.fullmatch(rest):
        rest = ""
    if rest and not rest[0].isalpha():
        raise refusal(f"{quoted(text)} is not one number. Give each trim a row of its own.")
    kind, scale = coefficient_scale(kind, rest or unit)
    return kind, value if scale == 1 else tidy(value * scale)


def _first_of_pair(kind: str, text: str, mark: str | None) -> float:
    """46 (40), under "Cv (Kv)". Their ratio proves which is which."""
    value, rest = number_in(text, mark)
    if pair := re.fullmatch(r"[\[(](.+)[\])]", rest):
        other = read_plain(pair[1], mark)
        cv, kv = (value, other) if kind == "cv" else (other, value)
        if kv <= cv <= 1.4 * kv:
            return value
    raise refusal(f"{quoted(text)} is not a Cv and its Kv. Head the column with only one of them.")


def tidy(value: float) -> float:
    """Without the last digits' noise, so that 60 l/min is 3.6 m3/h."""
    return float(f"{value:.12g}")


def _style(text: str) -> Fields:
    found = words.styles_in(text)
    if len(found) != 1:
        raise refusal(f"{quoted(text)} is not one known style. Use {listed(STYLES)}.")
    return {"style": found[0]}


def _characteristic(text: str) -> Fields:
    found = words.characteristics_in(text)
    if not found:  # a fault only if the valve turns out to have no table
        return {"unknown_characteristic": text, KEEP: True}
    fields: Fields = {"characteristic": found[0] if len(found) == 1 else tuple(found)}
    if re.search(r"\bmod|\beqm\b|approx", words.plain(text)):
        fields |= {KEEP: True, REMARK: f"{quoted(text)} is taken as {listed(found)}."}
    return fields


def _material(text: str) -> Fields:
    material = words.material_of(text)
    return {"body_material": material} if material else {"other_material": text, KEEP: True}


def _phases(text: str) -> Fields:
    if phases := words.phases_of(text):
        return {"phases": phases}
    raise refusal(f"{quoted(text)} is not a list of liquid, gas, steam and two_phase. Use those.")


_WORDS = {
    "style": _style,
    "characteristic": _characteristic,
    "body_material": _material,
    "phases": _phases,
}


def _choice(values: list[Any]) -> Any:
    return values[0] if len(values) == 1 else tuple(dict.fromkeys(values))


def _rating(field: str, unit: str, text: str, mark: str | None) -> Fields:
    """A class, a PN or a pressure: a column of ratings may hold any of them."""
    if cold := _COLD_RATING.fullmatch(text):
        return {"max_pressure": f"{cold[1]} psig"}
    if re.search(r"(?i)\d\s*(?:bar|psi|[km]pa)", text) or (
        unit_in(unit, lookup.PRESSURE) and is_numeric(text) and unit.lower() not in ("lb", "#")
        and not (field == "pn" and unit.lower().startswith("bar"))
    ):  # fmt: skip
        figure = text[2:].lstrip() if text.upper().startswith("PN") else text
        return {"max_pressure": _measure(figure, unit, mark)}
    is_pn = "PN" in text.upper() or (field == "pn" and not _CLASS_WORDS.search(text))
    bare = re.sub(r"(?i)PN", " ", text) if is_pn else _CLASS_WORDS.sub(" ", text)
    parts = re.split(r"(?:[\s/;&…–-]|\.\.+|,(?!5\b)|to)+", bare.strip())
    if len(parts) <= len(CLASSES) and all(
        re.fullmatch(r"\d{1,4}(?:[.,]5|\.0+)?", p) for p in parts
    ):
        numbers = [float(part.replace(",", ".")) for part in parts]
        if is_pn:
            return {"max_pressure": _choice([f"{number:g} barg" for number in numbers])}
        if {*numbers} <= {*CLASSES}:
            if re.search(r"[…–-]|\.\.|to", bare.strip(" -")):
                numbers = [each for each in CLASSES if min(numbers) <= each <= max(numbers)]
            return {"pressure_class": _choice(numbers)}
        if {*numbers} <= {*CLASSES, *_OTHER_CLASSES}:
            # A class holds its own number in psi even when hot, so this errs on the safe side.
            limit = f"{min(numbers):g} psig"
            remark = f"Class {quoted(text)} has no table here. With no max_pressure, it is {limit}."
            return {"class_pressure": limit, KEEP: True, REMARK: remark}
    raise refusal(
        f"{quoted(text)} is not a pressure rating. Use class {listed(map(str, CLASSES))}, "
        "or one such as PN16."
    )


def _doubt_of_limit(text: str) -> Fields:
    if not re.search(r"[*†]|\d\s*\([\d.,]+\)$", text):
        return {}
    return {KEEP: True, REMARK: f"Of {quoted(text)}, the bracket or the footnote is not applied."}


def _measure(text: str, unit: str, mark: str | None) -> str:
    bare = text if is_numeric(text) else re.sub(r"(?i)^(?:[<≤]|max\.?|min\.?|up to)\s*", "", text)
    value, rest = number_in(re.sub(r"^([-+−])\s", r"\1", bare) if " " in bare else bare, mark)
    rest = re.sub(r"\s*\(\s*[-+−]?\d.*\)$", "", rest)  # the same again, as in 16 bar (232 psi)
    rest = rest.rstrip("*† ")
    if not rest and not unit:
        raise refusal(f"{quoted(text)} has no unit. Add one to the header, as in [bar] or [°C].")
    return f"{value:.12g} {rest or unit}"


def _temperatures(text: str, unit: str, mark: str | None) -> Fields:
    ends = _RANGE.fullmatch(re.sub(r"\s*\(\s*[-+−]?\d.*\)$", "", text))
    if ends is None:
        end = "min_temperature" if text.lower().startswith("min") else "max_temperature"
        return {end: _measure(text, unit, mark)}
    highest = _measure(ends[2], unit, mark)
    lowest = _measure(ends[1], highest.partition(" ")[2], mark)
    return {"min_temperature": lowest, "max_temperature": highest}


def _stroke(text: str, unit: str, mark: str | None) -> Fields:
    try:
        value, rest = number_in(text, mark, fractions=True)
    except RefusalError:
        return {KEEP: True}
    length = unit_in(rest or unit, lookup.LENGTH)
    return {KEEP: True} | ({"stroke": value * length.factor} if length and value > 0 else {})


def _opening(field: str, unit: str, text: str, mark: str | None) -> Fields:
    if words.plain(text) in ("closed", "shut"):
        text = "0"
    value, rest = number_in(text, mark, fractions=axis_of(unit) == "in" or text.endswith('"'))
    axis = axis_of(rest or unit)
    if (rest and not axis) or (field == "angle" and axis not in ("", "°", "%")):
        raise refusal(f"{quoted(text)} is not an opening. Write one such as 50% or 45°.")
    return position(value, axis or ("°" if field == "angle" else "%"))


def position(opening: float, axis: str) -> Fields:
    """A point's place. `lift` is in m or turns, and becomes a travel once the table is whole."""
    if axis in ("%", "°"):
        return {"travel" if axis == "%" else "angle": opening}
    return {"lift": opening * (1 if axis == "turns" else lookup.UNITS[axis].factor)}


def _price(text: str, unit: str) -> Fields:
    """Never a fault: "on request" is an attribute, as is an ERP's 0, which would rank first."""
    bare = re.sub(r"[.,]-+$", "", CURRENCY.sub("", text[:60]).strip())
    try:  # a price has no three decimals, so 1.250 is grouped
        mark = (
            "," if could_be_grouped(bare) and "." in bare and not isinstance(text, Stored) else "."
        )
        value, rest = split_number(bare, mark)
    except RefusalError:
        return {KEEP: True}
    if rest or not 0 < value < 1e15 or (unit and not currency_of(unit) and re.search(r"\d", unit)):
        return {KEEP: True}
    currency = currency_of(text) or currency_of(unit)
    return {"price": value} | ({"currency": currency} if currency else {})
