"""Catalogue entries as valves, each with its maker's limits."""

from functools import lru_cache
from hashlib import sha256
from typing import Annotated, Literal, get_args

import msgspec
from msgspec import Meta, Struct

from valvesizer.errors import RefusalError, quoted
from valvesizer.inputs import reader as bounds
from valvesizer.inputs.decoding import converted
from valvesizer.inputs.installation import (
    Installation,
    Pipes,
    checked_class,
    implied_style,
    read_diameter,
    read_installation,
)
from valvesizer.inputs.notes import warning
from valvesizer.inputs.reader import Reader
from valvesizer.schemas.catalog import Catalog, CatalogEntry
from valvesizer.schemas.common import Measure, Note, Quantity
from valvesizer.schemas.equipment import CharacteristicName, Valve
from valvesizer.schemas.shutoff import LeakageClass, Packing
from valvesizer.sizing.constants import ATMOSPHERE
from valvesizer.sizing.styles import DEFAULT_STYLE, STYLES
from valvesizer.units import lookup
from valvesizer.units.nominal import parse_nominal
from valvesizer.units.quantities import parse_quantity
from valvesizer.vocabulary.currencies import currency_code
from valvesizer.vocabulary.materials import material_group
from valvesizer.vocabulary.valves import characteristics_in, styles_in

INDICATIVE = warning(
    "indicative_catalog",
    "The built-in catalogue is indicative: its figures are generic, and no maker's. "
    "Confirm the choice with a maker's data before you buy.",
)
_EQUAL_PERCENTAGE = Note("characteristic", "The characteristic is taken as equal percentage.")
EMPTY_CATALOG = warning(
    "input_ignored", "The request's catalog is empty, so the service's own catalogue is used."
)
_QUANTITIES = {
    "max_pressure": lookup.PRESSURE,
    "max_pressure_drop": lookup.PRESSURE,
    "min_temperature": lookup.TEMPERATURE,
    "max_temperature": lookup.TEMPERATURE,
}
_DIMENSIONS = {
    "seat_diameter": lookup.LENGTH,
    "stem_diameter": lookup.LENGTH,
    "unbalance_area": lookup.AREA,
}
_CHOICES = (
    ("style", STYLES, styles_in),
    ("characteristic", get_args(CharacteristicName), characteristics_in),
)
UNKNOWN_ROTARY = "rotary"  # the style of an entry that is known only to be some rotary valve
UNRATED_CLASS = "Rating"  # the attribute with which a file marks a class in another material


class _Terms(Struct, gc=False):
    """What the entry's own loose schema leaves unchecked, beside the valve."""

    price: Annotated[float, Meta(ge=0)] | None = None
    pressure_class: float | None = None
    pn: Annotated[float, Meta(ge=1, le=1000)] | None = None
    ports: Annotated[float, Meta(ge=2, le=3, multiple_of=1)] | None = None
    phases: list[Literal["liquid", "gas", "steam", "two_phase"]] | None = None
    leakage_class: LeakageClass | None = None
    packing: Packing | None = None


class MakersLimits(Struct, frozen=True, gc=False):
    """In SI, and pressures absolute. `body_material` is the group that has a table of classes."""

    pressure_class: int | None = None
    body_material: str | None = None
    phases: tuple[str, ...] = ()
    max_pressure: float | None = None
    max_pressure_drop: float | None = None
    min_temperature: float | None = None
    max_temperature: float | None = None
    leakage_class: LeakageClass | None = None
    packing: Packing | None = None
    pn: float | None = None
    ports: int | None = None


NO_LIMITS = MakersLimits()
_LIMITING = ("price", *_DIMENSIONS, *MakersLimits.__struct_fields__)


def as_answered(entry: CatalogEntry) -> CatalogEntry:
    """A usable entry with its quantities as objects, as every quantity in an answer is."""
    objects = {}
    for name, dimension in (_QUANTITIES | _DIMENSIONS | {"size": lookup.LENGTH}).items():
        if not isinstance(text := getattr(entry, name), str):
            continue
        nominal = parse_nominal(text) if dimension is lookup.LENGTH else None
        if nominal is None:
            value, unit = parse_quantity(text, dimension)
            objects[name] = Quantity(value, unit.name)
        elif nominal.nps and "NPS" in text.upper():
            objects[name] = Quantity(nominal.nps, "NPS")
        else:
            objects[name] = Quantity(float(nominal.dn), "DN")
    return msgspec.structs.replace(entry, **objects)


def revision_of(entries: list[CatalogEntry]) -> str:
    """A digest of the entries. Their order makes no difference, since it makes none to a pick."""
    encoded = sorted(
        msgspec.json.encode(_in_short(entry), order="deterministic") for entry in entries
    )
    return sha256(b"\n".join(encoded)).hexdigest()[:16]


def _in_short(entry: CatalogEntry) -> CatalogEntry:
    """Leave out what is empty or said twice, so that a file keeps the revision that 1.1 gave it."""
    needless = [
        name for name in ("table", "phases", "attributes") if getattr(entry, name) in ([], {})
    ]
    needless += ["pn"] * bool(entry.pn and entry.max_pressure == Quantity(entry.pn, "barg"))
    needless += ["currency"] * bool(entry.currency and "Currency" in (entry.attributes or ()))
    return msgspec.structs.replace(entry, **dict.fromkeys(needless)) if needless else entry


def catalog_of(entries: list[CatalogEntry], source: str, *, indicative: bool) -> Catalog:
    """Of entries that are all usable."""
    answered = [as_answered(entry) for entry in entries]
    return Catalog(
        source=source,
        indicative=indicative,
        revision=revision_of(answered),
        catalog=answered,
        warnings=[INDICATIVE] if indicative else [],
    )


def catalog_for(entries: list[CatalogEntry] | None, own: Catalog) -> Catalog:
    """Return a request's catalogue, whose entries may be unusable; or else the service's own."""
    if entries is None:
        return own
    if not entries:
        return msgspec.structs.replace(own, warnings=[*own.warnings, EMPTY_CATALOG])
    return Catalog(
        source="request",
        indicative=False,
        revision=revision_of(entries),
        catalog=[respelt(entry) for entry in entries],
        warnings=[],
    )


def check_revision(asked: str | None, catalog: Catalog) -> None:
    if asked is not None and asked != catalog.revision:
        raise RefusalError(
            "catalog_changed",
            f"The catalogue's revision is {catalog.revision}, and not {quoted(asked)}.",
            "/catalog_revision",
            cure="Its valves or prices may differ. Send that revision to accept it.",
        )


def currencies_of(entries: list[CatalogEntry]) -> list[str]:
    """List the currencies of the prices. Files of release 1.1 keep theirs in an attribute."""
    named = {
        entry.currency or (entry.attributes or {}).get("Currency", "")
        for entry in entries
        if entry.price is not None
    }
    codes = {currency_code(each) for each in named} - {""}
    return sorted(codes - {"$"} if "USD" in codes else codes)


@lru_cache(maxsize=256)
def style_name(written: str | None) -> str:
    """The style that an entry is sized as. Like any keyword, it may be written `Globe cage`."""
    return (written or DEFAULT_STYLE).strip().lower().replace(" ", "_").replace("-", "_")


def style_of(entry: CatalogEntry) -> str:
    """The style that an entry is sized as, also where it names none."""
    if entry.style and style_name(entry.style) == UNKNOWN_ROTARY:
        return "butterfly"
    return style_name(entry.style or implied_style(entry))


def respelt(entry: CatalogEntry) -> CatalogEntry:
    """An entry with its choices in the schema's words, and without a price of 0.

    Makers write `EQP` and `Globe valve`. An ERP's 0 means no price, and would rank first.
    """
    changes: dict[str, str | None] = {"price": None} if entry.price == 0 else {}
    for name, known, choices_in in _CHOICES:
        text = getattr(entry, name)
        if text and style_name(text) not in known and len(found := choices_in(text)) == 1:
            changes[name] = found[0]
    return msgspec.structs.replace(entry, **changes) if changes else entry


def with_curve(reader: Reader, valve: Valve) -> Valve:
    """Where travel matters, a valve with only a rating is taken as equal percentage."""
    if valve.table is None and valve.characteristic is None:
        reader.notes.assumptions.append(_EQUAL_PERCENTAGE)
        return msgspec.structs.replace(valve, characteristic="equal_percentage")
    return valve


def read_entry(
    reader: Reader, entry: CatalogEntry, pipes: Pipes | None, *, controls: bool = True
) -> tuple[Installation, MakersLimits]:
    """Raises RefusalError for an unusable entry, with a pointer as into a request's `valve`."""
    is_rotary = entry.style is not None and style_name(entry.style) == UNKNOWN_ROTARY
    try:
        valve = converted(msgspec.structs.replace(entry, style=None) if is_rotary else entry, Valve)
        limits = _read_limits(reader, entry)
    except RefusalError as error:
        code = "out_of_range" if error.code == "invalid_request" else error.code
        raise RefusalError(code, error.fact, f"/valve{error.pointer}", cure=error.cure) from None
    if valve.table is None and valve.rated_cv is None and valve.rated_kv is None:
        raise RefusalError(
            "missing_input",
            "It has no rating.",
            "/valve",
            cure="Add rated_cv, rated_kv or a table.",
        )
    stated = with_curve(reader, valve) if controls else valve
    return read_installation(reader, stated, pipes, is_rotary), limits


def _read_limits(reader: Reader, entry: CatalogEntry) -> MakersLimits:
    if all(getattr(entry, name) is None for name in _LIMITING):
        return NO_LIMITS
    terms = converted(entry, _Terms)

    def quantity(name: str) -> float | None:
        given: Measure | None = getattr(entry, name)
        if given is None:
            return None
        value, unit = reader.parse(given, _QUANTITIES[name], f"/{name}")
        if name == "max_pressure_drop":
            unit = lookup.with_basis(unit, None)
        elif name == "max_pressure" and unit.basis != "absolute":  # a rating is gauge by custom
            unit = lookup.with_basis(unit, "gauge").under(reader.ambient)
        possible = bounds.TEMPERATURE if unit.kind == "temperature" else bounds.LINE_PRESSURE
        return reader.to_si(value, unit, possible, f"/{name}")

    pressure_class = None if terms.pressure_class is None else checked_class(terms.pressure_class)
    for name in ("seat_diameter", "stem_diameter"):
        if (given := getattr(entry, name)) is not None:
            read_diameter(reader, given, f"/{name}")
    if entry.unbalance_area is not None:
        reader.plain(entry.unbalance_area, lookup.AREA, bounds.AREA, "area", "/unbalance_area")
    phases = tuple(terms.phases or ())
    most_pressure, most_drop, coldest, hottest = map(quantity, _QUANTITIES)
    return MakersLimits(
        pressure_class,
        material_group(entry.body_material) if entry.body_material else None,
        phases,
        most_pressure or (terms.pn and terms.pn * 1e5 + ATMOSPHERE),
        most_drop,
        coldest,
        hottest,
        terms.leakage_class,
        terms.packing,
        terms.pn,
        int(terms.ports) if terms.ports else None,
    )
