"""One label, wherever it stands: which field it names, for which case, and in which unit."""

import re
from functools import lru_cache

from msgspec.structs import replace

from valvesizer.errors import RefusalError, nearest
from valvesizer.importing.enquiry.exports import in_plain_words
from valvesizer.importing.enquiry.fields import BY_PATH, DENSITIES, LINE_PRESSURES, Field, Kind
from valvesizer.importing.enquiry.header_words import PHRASES, fold_name, words_of
from valvesizer.importing.enquiry.labels import Label, label_of
from valvesizer.importing.enquiry.multipliers import Multiplied, split_multiplier
from valvesizer.importing.tables.headers import (
    BRACKETED,
    Split,
    tidy_header,
    unit_splits,
    unit_text,
)
from valvesizer.units.lookup import LENGTH, Dimension, fold, head_unit, known_unit
from valvesizer.vocabulary.matching import Words

RESULT_PREFIX = "Result: "
API_UNIT = "degAPI"
SECOND_UNIT = "second unit"  # among the keys of a header such as "Flow, gpm (m3/h)"
API_REFERENCE = (60 - 32) / 1.8  # °C

_LONGEST = 160
_TAG = re.compile(r"(?i)(?![pt]-[12]$|case|flow)[a-z]{1,4}-\d+[a-z]?")  # CV-100 is no coefficient
_API = re.compile(r"(?i)(?<![^\W_º])API(?![^\W_])")
_BESIDE_API = re.compile(f"(?i)[°º]|{Words('column', 'beside_api').whole_words}")
_AT_CONDITIONS = re.compile(
    rf"(?i)(?:@|{Words('column', 'at').whole_words}) ?(\()?[PT] ?"
    rf"(?:[,/&]|{Words('column', 'and').pattern}) ?[PT]\b(?(1)\))"
)
_HEADS = ("pressure_drop", "circuit_pressure_drop", *LINE_PRESSURES)
_GRAVITY = BY_PATH["fluid.specific_gravity"]
_TOLD_BY_UNIT = ("flow", "temperature", "fluid.viscosity", "fluid.density", "inlet_pressure")
_LONG_NAMES = {
    name: key
    for name, key in PHRASES.items()
    if len(name) > 5 and key in BY_PATH and not BY_PATH[key].is_term
}


def is_unit_of(text: str, dimension: Dimension) -> bool:
    """An ambiguous unit counts, so that its rows are told why it cannot be used."""
    if dimension is LENGTH and text.upper() in ("DN", "NPS", "NB"):
        return True
    try:
        unit = known_unit(text)
    except RefusalError:
        return True
    return unit is not None and unit.name in dimension.exact


def fits(text: str, field: Field) -> bool:
    """Whether this is a unit that the field may be in, with or without a multiplier."""
    return _fits_plainly(text, field) or multiplied(text, field) is not None


def multiplied(text: str, field: Field) -> Multiplied | None:
    """None also for `thousand lb/h`, which is a unit as it stands."""
    found = split_multiplier(text)
    if found is None or not isinstance(field.kind, Dimension) or not found.suits(field.kind):
        return None
    return found if is_unit_of(found.unit, field.kind) and not _fits_plainly(text, field) else None


def _fits_plainly(text: str, field: Field) -> bool:
    if not text or len(text) > 60 or not isinstance(field.kind, Dimension):
        return False
    return is_unit_of(text, field.kind) or (field.path in _HEADS and head_unit(text) is not None)


def _is_of(text: str, kind: Kind) -> bool:
    return isinstance(kind, Dimension) and is_unit_of(text, kind)


def told_by_unit(text: str) -> Field | None:
    """The quantity of a process that a unit belongs to."""
    fields = (BY_PATH[path] for path in _TOLD_BY_UNIT)
    is_short = 0 < len(text) <= 60
    return next((f for f in fields if is_short and _is_of(text, f.kind)), None)


def is_process_unit(text: str) -> bool:
    return told_by_unit(unit_text(text)) is not None


def same_unit(one: str, other: str) -> bool:
    first, second = split_multiplier(one), split_multiplier(other)
    if first and second:
        return first.power == second.power and same_unit(first.unit, second.unit)
    try:
        return fold(one) == fold(other) or (known_unit(one) or one) == known_unit(other)
    except RefusalError:
        return False


def read_heading(header: str) -> Label | None:
    """The label, if it surely names a field that a sizing takes as it stands."""
    label = read_label(header)
    if not label.is_sure or label.field is None or label.field.is_term or label.has_reference:
        return None
    is_a_limit = label.field.path == "pressure_drop" and label.cases not in ((), ("norm",))
    return None if is_a_limit and not label.names_its_case else label


@lru_cache(maxsize=8192)
def read_label(header: str) -> Label:
    """Read a header. The longest unit that fits is taken out, and the rest must all be known."""
    text = tidy_header(header[: 2 * _LONGEST])
    if len(text) > _LONGEST or text.startswith(RESULT_PREFIX) or _TAG.fullmatch(text):
        return Label(unknown=text)
    text = in_plain_words(text)
    text = _AT_CONDITIONS.sub(" ", text).strip() or text  # in "Viscosity @ P,T", P is no poise
    if api := _api_gravity(text):
        return api
    whole = label_of(text)
    if whole.unknown.count(" ") > 7 or (whole.is_harmless and not whole.unknown):
        return whole
    found = _with_unit(text, whole)
    if found is not None and found.is_sure:
        return found
    if whole.is_sure:
        is_nominal = whole.field is not None and whole.field.kind is LENGTH
        nominal = re.search(r"(?i)\b(DN|NPS)\b", text) if is_nominal else None
        return replace(whole, unit=nominal[1].upper()) if nominal else whole
    return _with_second_unit(text) or found or _with_unknown_unit(text) or whole


def _with_unit(text: str, whole: Label) -> Label | None:
    """Return the first sure reading with a unit, or else the first doubtful one."""
    doubted = None
    is_spelt_out = not whole.keys and told_by_unit(text) is BY_PATH["flow"]  # "Pounds per Hour"
    for span in unit_splits(text, by_words=bool(whole.keys) or is_spelt_out):
        label = label_of(span.name)
        if label.is_bare and not label.unknown and _tells_a_flow(span):
            label = replace(label_of(f"{span.name} flow"), weak=True, keys=label.keys)  # as "GPM"
        if any(fits(span.unit, field) for field in label.fields):
            if not label.unknown:
                return replace(label, unit=span.unit)
            doubted = doubted or replace(label, unit=span.unit)
        elif label.keys & {"fluid.concentration", "glycol"} or whole.is_sure:
            continue
        elif not label.fields and (len(span.unit) > 1 or span.is_bracketed):
            doubted = doubted or (told_by_unit(span.unit) and replace(label, unit=span.unit))
    return doubted


def _tells_a_flow(span: Split) -> bool:
    """Outside brackets, "Steam 1000 kg/h" is a statement, and no name."""
    flow = BY_PATH["flow"]
    return told_by_unit(span.unit) is flow or (span.is_bracketed and fits(span.unit, flow))


def _api_gravity(text: str) -> Label | None:
    """It is a density at 60 °F. "API" alone is weak, since it also names standards."""
    if not _API.search(text) or re.search(r"(?i)/\s*°?API|API\s*/|\bor\b", text):
        return None
    rest = _BESIDE_API.sub(" ", _API.sub(" ", text))
    named, density = label_of(rest), BY_PATH["fluid.density"]
    label = named if named.field else label_of(f"density {rest}")
    if label.unknown or not label.fields or any(f.path not in DENSITIES for f in label.fields):
        return None
    if named.fields == (density,) and re.search(r"(?i)\bdensity\b", text):
        return None  # API is then a unit like any other
    is_alone = not named.field and not _BESIDE_API.search(text) and not label.has_reference
    return replace(
        label,
        field=density,
        choices=(),
        weak=is_alone,
        unit=API_UNIT,
        reference=API_REFERENCE,
        phase="liquid",
    )


def _with_second_unit(text: str) -> Label | None:
    """As "P1, psig (barg)", over cells such as "87 (6)"."""
    last = [*BRACKETED.finditer(text)][-1:]
    if not last or last[0].end() < len(text) or not is_process_unit(last[0][0]):
        return None
    label = read_label(text[: last[0].start()])
    if (
        not (label.is_sure and label.field and label.unit)
        or label.choices
        or SECOND_UNIT in label.keys
    ):
        return None
    units = (label.unit, unit_text(last[0][0]))
    are_units = all(len(unit) > 1 and fits(unit, label.field) for unit in units)
    return replace(label, keys=label.keys | {SECOND_UNIT}) if are_units else None


def _with_unknown_unit(text: str) -> Label | None:
    """What is in brackets after a sure name is meant as its unit, and its rows are told so."""
    for match in BRACKETED.finditer(text):
        label = label_of(f"{text[: match.start()]} {text[match.end() :]}")
        if label.is_sure and not label.weak and label.is_measured:
            return replace(label, unit=unit_text(match[0]))
    return None


def weight_named_by(unit: str) -> Field | None:
    """Return the field that `SG` or `kg/kmol` makes of a density, when it stands as its unit."""
    named, molar_mass = read_label(unit), BY_PATH["fluid.molar_mass"]
    if named.is_sure and not named.weak and named.fields in ((_GRAVITY,), (molar_mass,)):
        return named.field
    return molar_mass if "mol" in unit.lower() and fits(unit, molar_mass) else None


def says_nothing_new(field: Field, text: str) -> bool:
    """Whether this text, where a plain number's unit would be, leaves its meaning alone."""
    label = read_label(f"{field.path} [{text}]")
    return not text or (label.is_sure and label.field is field)


@lru_cache(maxsize=4096)
def resembles(header: str) -> Field | None:
    """The field that a header of unknown words may have meant, misspelt or run together."""
    folded = fold_name(re.split(r"[\[(@]", header[:_LONGEST])[0])
    within = [path for name, path in _LONG_NAMES.items() if len(name) > 8 and name in folded]
    close = within or (nearest(folded, _LONG_NAMES, 1, 0.85) if len(words_of(header)) < 7 else [])
    return BY_PATH[close[0]] if close else None
