"""The PN or class that a list asks for, held against the catalogue and the duty."""

import re
from collections.abc import Iterable, Iterator
from typing import Any

from msgspec.structs import replace

from valvesizer.importing.enquiry.cases.values import in_si
from valvesizer.importing.enquiry.selection_fields import class_in, pn_in
from valvesizer.importing.enquiry.valves import ListValve
from valvesizer.inputs.notes import warning
from valvesizer.inputs.reader import as_text
from valvesizer.schemas.catalog import Catalog, CatalogEntry
from valvesizer.schemas.common import Note
from valvesizer.selection.criteria import Requirements

_PN_OF_CLASS = {150: 20, 300: 50, 600: 110, 900: 150, 1500: 260, 2500: 420}  # ISO 7005-1
_BAR = 1e5
_ROUNDING = 0.98  # PN16 is often given as 230 psi, and PN64 is today's PN63
_PN = re.compile(r"\bPN ?\d{1,3}(?:/\d{2,3})?\b")
# A bare 600# may be a steam header or a weight.
_CLASS = re.compile(
    r"(?i)\b(?:ansi|asme|class|cl\.?) ?\d{3,4}\b|\b\d{3,4} ?#(?= ?(?:rf|ff|rtj|flange))"
)


def take_ratings(valve: ListValve, fields: dict[str, Any], notes: list[Note]) -> None:
    """From a cell such as `Flanged PN40`, or else from a note, where no column gives one."""
    criteria = fields.get("criteria", {})
    if "pn" in fields or "min_pressure_class" in criteria:
        return
    cells = [each[:400] for each in valve.carried.values() if isinstance(each, str)]
    for text in map("; ".join, (cells, valve.remarks)):
        if pn := _highest(map(pn_in, _PN.findall(text))):
            fields["pn"], named = pn, f"PN{pn}"
        elif rating := _highest(map(class_in, _CLASS.findall(text))):
            fields["criteria"], named = criteria | {"min_pressure_class": rating}, f"class {rating}"
        else:
            continue
        message = f"The list mentions {named}, so that is asked of the valve."
        notes.append(warning("reading_in_doubt", message, "info"))
        return


def _highest(ratings: Iterable[int | None]) -> int | None:
    return max(filter(None, ratings), default=None)


def doubts_of_pn(pn: int | None, needs: Requirements) -> Iterator[Note]:
    design, text = needs.design, needs.cases[0].output.text
    if pn and design.pressure and design.may_exceed(pn * _BAR):
        heat = f" and {text('temperature', design.hottest)}" if design.hottest else ""
        message = (
            f"PN{pn} is asked for, and may not hold {text('inlet_pressure', design.pressure)}"
            f"{heat}. Query it."
        )
        yield warning("pressure_class_raised", message)


def rated_for(pn: int, catalog: Catalog, notes: list[Note]) -> Catalog:
    """Without the entries that are rated lower. If that is all of them, the highest stay."""
    ratings = [_rating(each) for each in catalog.catalog]
    least = min(_ROUNDING * pn, max(ratings, default=0.0))
    entries = [each for each, own in zip(catalog.catalog, ratings, strict=True) if own >= least]
    if least < _ROUNDING * pn:
        message = f"The list asks for PN{pn}, and this valve is rated lower. Query it."
        notes.append(warning("reading_in_doubt", message, "caution"))
    elif len(entries) < len(ratings):
        message = f"The list asks for PN{pn}, so no valve that is rated lower is tried."
        notes.append(warning("reading_in_doubt", message, "info"))
    return replace(catalog, catalog=entries)


def _rating(entry: CatalogEntry) -> float:
    """In bar. An entry that states none may be had in any."""
    stated = entry.max_pressure and in_si("design_pressure", as_text(entry.max_pressure))
    of_class = _PN_OF_CLASS.get(int(entry.pressure_class or 0), float("inf"))
    return min(stated[1] / _BAR, of_class) if stated else of_class
