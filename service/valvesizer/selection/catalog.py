"""Catalogue entries as valves, and the built-in catalogue."""

import msgspec

from valvesizer.contract.catalog import Catalog, CatalogEntry
from valvesizer.contract.common import Note, Quantity
from valvesizer.contract.equipment import Valve
from valvesizer.errors import RefusalError
from valvesizer.reading.decoding import invalid_request
from valvesizer.reading.installation import Installation, Pipes, read_installation
from valvesizer.reading.notes import warning
from valvesizer.reading.reader import Reader
from valvesizer.selection.generic import generic_valves
from valvesizer.units.lookup import LENGTH
from valvesizer.units.nominal import parse_nominal
from valvesizer.units.quantities import parse_quantity

INDICATIVE = warning(
    "indicative_catalog",
    "The built-in catalogue is indicative: its figures are generic, and no maker's. "
    "Confirm the choice with a maker's data before you buy.",
)


def as_answered(entry: CatalogEntry) -> CatalogEntry:
    """A usable entry with its size as an object, as every quantity in an answer is."""
    if not isinstance(entry.size, str):
        return entry
    nominal = parse_nominal(entry.size)
    if nominal is None:
        value, unit = parse_quantity(entry.size, LENGTH)
        size = Quantity(value, unit.name)
    elif nominal.nps and "NPS" in entry.size.upper():
        size = Quantity(nominal.nps, "NPS")
    else:
        size = Quantity(float(nominal.dn), "DN")
    return msgspec.structs.replace(entry, size=size)


BUILT_IN = Catalog(
    source="built_in",
    indicative=True,
    catalog=[
        as_answered(CatalogEntry(**valve._asdict(), characteristic="equal_percentage"))
        for valve in generic_valves()
    ],
    warnings=[INDICATIVE],
)

_EQUAL_PERCENTAGE = Note("characteristic", "The characteristic is taken as equal percentage.")


def with_curve(reader: Reader, valve: Valve) -> Valve:
    """Where travel matters, a valve with only a rating is taken as equal percentage."""
    if valve.table is None and valve.characteristic is None:
        reader.notes.assumptions.append(_EQUAL_PERCENTAGE)
        return msgspec.structs.replace(valve, characteristic="equal_percentage")
    return valve


def read_entry(
    reader: Reader, entry: CatalogEntry, pipes: Pipes | None, *, controls: bool = True
) -> Installation:
    """Raises RefusalError for an unusable entry, with a pointer as into a request's `valve`."""
    try:
        valve = msgspec.convert(entry, Valve, from_attributes=True)
    except msgspec.ValidationError as error:
        fault = invalid_request(str(error), Valve)
        raise RefusalError("out_of_range", fault.detail, f"/valve{fault.pointer}") from None
    if valve.table is None and valve.rated_cv is None and valve.rated_kv is None:
        raise RefusalError(
            "missing_input", "It has no rating. Add rated_cv, rated_kv or a table.", "/valve"
        )
    return read_installation(reader, with_curve(reader, valve) if controls else valve, pipes)
