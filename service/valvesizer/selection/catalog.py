"""Catalogue entries as valves, and the built-in catalogue."""

from hashlib import sha256
from typing import Annotated, Literal, get_args

import msgspec
from msgspec import Meta, Struct

from valvesizer.errors import RefusalError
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
from valvesizer.schemas.equipment import BodyMaterial, CharacteristicName, Valve
from valvesizer.schemas.shutoff import LeakageClass, Packing
from valvesizer.selection.generic import extended_range, standard_range
from valvesizer.sizing.styles import DEFAULT_STYLE, STYLES
from valvesizer.units import lookup
from valvesizer.units.nominal import parse_nominal
from valvesizer.units.quantities import parse_quantity
from valvesizer.vocabulary.valves import characteristics_in, material_of, styles_in

INDICATIVE = warning(
    "indicative_catalog",
    "The built-in catalogue is indicative: its figures are generic, and no maker's. "
    "Confirm the choice with a maker's data before you buy.",
)
_EQUAL_PERCENTAGE = Note("characteristic", "The characteristic is taken as equal percentage.")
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
    ("body_material", ("wcb", "cf8m"), lambda text: [*filter(None, [material_of(text)])]),
)
UNRATED_CLASS = "Rating"  # the attribute with which a file marks a class in another material


class _Terms(Struct, gc=False):
    """What the entry's own loose schema leaves unchecked, beside the valve."""

    price: Annotated[float, Meta(ge=0)] | None = None
    pressure_class: float | None = None
    body_material: BodyMaterial | None = None
    phases: list[Literal["liquid", "gas", "steam", "two_phase"]] | None = None
    leakage_class: LeakageClass | None = None
    packing: Packing | None = None


class MakersLimits(Struct, frozen=True, gc=False):
    """In SI, and pressures absolute."""

    pressure_class: int | None = None
    body_material: str | None = None
    phases: tuple[str, ...] = ()
    max_pressure: float | None = None
    max_pressure_drop: float | None = None
    min_temperature: float | None = None
    max_temperature: float | None = None
    leakage_class: LeakageClass | None = None
    packing: Packing | None = None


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
        msgspec.json.encode(_without_empty(entry), order="deterministic") for entry in entries
    )
    return sha256(b"\n".join(encoded)).hexdigest()[:16]


def _without_empty(entry: CatalogEntry) -> CatalogEntry:
    empty = [name for name in ("table", "phases", "attributes") if getattr(entry, name) in ([], {})]
    return msgspec.structs.replace(entry, **dict.fromkeys(empty)) if empty else entry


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


_EXTENDED = list(extended_range())
SPECIALNESS = {entry.model or "": specialness for entry, specialness in _EXTENDED}
BUILT_IN = catalog_of(
    [*standard_range(), *(entry for entry, _ in _EXTENDED)], "built_in", indicative=True
)


def style_name(written: str | None) -> str:
    """The style that an entry is sized as. Like any keyword, it may be written `Globe cage`."""
    return (written or DEFAULT_STYLE).strip().lower().replace(" ", "_").replace("-", "_")


def style_of(entry: CatalogEntry) -> str:
    """The style that an entry is sized as, also where it names none."""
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
    try:
        valve, limits = converted(entry, Valve), _read_limits(reader, entry)
    except RefusalError as error:
        code = "out_of_range" if error.code == "invalid_request" else error.code
        raise RefusalError(code, error.detail, f"/valve{error.pointer}") from None
    if valve.table is None and valve.rated_cv is None and valve.rated_kv is None:
        raise RefusalError(
            "missing_input", "It has no rating. Add rated_cv, rated_kv or a table.", "/valve"
        )
    stated = with_curve(reader, valve) if controls else valve
    return read_installation(reader, stated, pipes), limits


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
        terms.body_material,
        phases,
        most_pressure,
        most_drop,
        coldest,
        hottest,
        terms.leakage_class,
        terms.packing,
    )
