"""The units that each field's header may have."""

import re
from functools import lru_cache

from valvesizer.errors import RefusalError, quoted
from valvesizer.importing.catalog.report import refusal
from valvesizer.units import lookup
from valvesizer.units.unit import Unit
from valvesizer.units.words import grammar
from valvesizer.vocabulary.currencies import CURRENCY
from valvesizer.vocabulary.matching import Words

_PERCENT = re.compile(r"(?:%|per ?cent(?:age)?|pct)(?: ?(?:of|open\w*|rated|total|full|travel))*")
_DEGREES = re.compile(rf"(?:[°º˚]|{grammar('degree')}\.?)(?: ?open\w*)?")
_NO_UNIT = ("", "1", "-", "us", "usa", "metric", "dimensionless", "nominal", "rated", "full open")
# A coefficient's own pressure drop may be written out, as in "m3/h at 1 bar" or "gpm/√psi".
_AT_ITS_DROP = {
    unit: re.compile(
        rf"(?i)\s*(?:(?:[,@]|{Words('column', 'at').pattern})\s*(?:[Δd]p\s*=?\s*)?1\s*{unit}"
        rf"|/\s*(?:√|sqrt)?\(?{unit}\)?(?:\^?\(?(?:0[.,]5|1/2|½)\)?)?)$"
    )
    for unit in ("bar", "psi")
}
_DIMENSIONS = {
    **dict.fromkeys(("max_pressure", "max_pressure_drop", "close_off", "pn"), lookup.PRESSURE),
    **dict.fromkeys(("temperature", "min_temperature", "max_temperature"), lookup.TEMPERATURE),
    **dict.fromkeys(("size", "travel", "stroke"), lookup.LENGTH),
    "pressure_class": lookup.PRESSURE,
}
SEAT_DIMENSIONS = {
    "seat_diameter": lookup.LENGTH,
    "stem_diameter": lookup.LENGTH,
    "unbalance_area": lookup.AREA,
}
_EXAMPLES = {"travel": "%, mm or degrees", "angle": "degrees", "size": "DN, NPS, mm or in"}


def axis_of(unit: str) -> str:
    """`%`, `°`, `turns`, the name of a length, or nothing."""
    words = unit.strip().lower()
    if _PERCENT.fullmatch(words):
        return "%"
    if _DEGREES.fullmatch(words):
        return "°"
    length = unit_in(unit, lookup.LENGTH)
    return "turns" if words == "turns" else length.name if length else ""


@lru_cache(maxsize=512)
def unit_in(spelling: str, dimension: lookup.Dimension) -> Unit | None:
    try:
        return lookup.find_unit(spelling, dimension) if 0 < len(spelling) <= 40 else None
    except RefusalError:
        return None


@lru_cache(maxsize=512)
def coefficient_scale(kind: str, unit: str) -> tuple[str, float]:
    """`cv` or `kv`, or nothing where neither says; and the factor to its usual unit."""
    spelling = unit[:60].strip()
    if spelling.lower() in _NO_UNIT:
        return kind, 1.0
    if spelling.lower() in ("cv", "kv", "kvs") and kind in ("", spelling.lower()[:2]):
        return spelling.lower()[:2], 1.0
    bare = _AT_ITS_DROP["psi" if "g" in spelling.lower() else "bar"].sub("", spelling)
    flow = unit_in("igpm" if bare.lower() in ("uk", "imp") else bare, lookup.FLOW)
    if flow is None or flow.kind != "volume_flow":
        raise RefusalError(
            "unknown_unit",
            f"{quoted(unit)} is not a unit of a flow coefficient.",
            cure="Use m3/h or l/min for Kv, and gpm for Cv.",
        )
    implied = "cv" if flow.name.endswith("gpm") else "" if flow.us else "kv"
    if not implied or kind not in ("", implied):
        raise RefusalError(
            "unknown_unit",
            f"{quoted(unit)} does not go with {kind.title() or 'a coefficient'}: Cv is in gpm at "
            "1 psi, and Kv in m3/h or l/min at 1 bar.",
            cure="Write Cv or Kv with its own unit.",
        )
    return implied, flow.factor / lookup.UNITS["gpm" if implied == "cv" else "m3/h"].factor


def kind_of(field: str) -> str:
    """`cv` for `rated_cv`, and nothing for a coefficient that does not say."""
    return "" if field == "coefficient" else field.removeprefix("rated_")


def is_other_kind(kind: str, unit: str) -> bool:
    """As in the header "Cv (Kv)", whose cells hold both."""
    return (kind, unit.lower()) in (("cv", "kv"), ("cv", "kvs"), ("kv", "cv"))


def is_unit_of(field: str, unit: str) -> bool:
    words = unit.strip().lower()
    if field == "coefficient" or kind_of(field) in ("cv", "kv"):
        try:
            coefficient_scale("", unit)
        except RefusalError:
            return False
        return words not in ("rated", "nominal", "full open")
    if field in ("travel", "stroke", "angle"):
        return axis_of(unit) in ("°", "%") if field == "angle" else bool(axis_of(unit))
    if field == "size" and words in ("dn", "nps", "nb"):
        return True
    if field == "pressure_class" and words in ("#", "lb", "lbs", "ansi", "asme", "asme b16.34"):
        return True
    if field == "price":
        return bool(CURRENCY.fullmatch(unit.strip()))
    dimension = _DIMENSIONS.get(field) or SEAT_DIMENSIONS.get(field)
    return dimension is not None and unit_in(unit, dimension) is not None


def check_unit(field: str, unit: str) -> None:
    """Raises where a header's unit cannot be applied to its field."""
    if field == "coefficient" or kind_of(field) in ("cv", "kv"):
        coefficient_scale(kind_of(field), "" if is_other_kind(kind_of(field), unit) else unit)
    elif unit.lower() in _NO_UNIT or is_unit_of(field, unit):
        return
    elif field in _DIMENSIONS or field == "angle":
        examples = _EXAMPLES.get(field) or _DIMENSIONS[field].examples
        raise refusal(f"{quoted(unit)} is not understood as its unit.", cure=f"Use {examples}.")
    elif field in ("fl", "xt", "fd", "km", "c1", "cg", "xfz") and (
        re.search(r"[%\d]", unit) or unit_in(unit, lookup.ANY)
    ):
        raise refusal(
            f"It has no unit, so {quoted(unit)} is not understood.", cure="Give a plain number."
        )


def is_unit(text: str) -> bool:
    """Whether a cell under a header could be that header's unit."""
    bare = text.strip("[]() ")
    return bool(
        axis_of(bare)
        or CURRENCY.fullmatch(bare)
        or not bare.strip("-")
        or unit_in(bare, lookup.ANY)
    )
