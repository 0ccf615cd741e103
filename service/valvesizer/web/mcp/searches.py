"""Fluids and units by their words. The whole lists would fill an assistant's context."""

import re
from collections.abc import Iterable
from typing import Annotated

from msgspec import Meta
from msgspec.structs import replace

from valvesizer.errors import RefusalError, listed, quoted
from valvesizer.operations.lookups import list_fluids, list_units
from valvesizer.schemas.common import Answer, Request, doc
from valvesizer.schemas.lookups import FluidEntry, UnitEntry
from valvesizer.units.lookup import ANY, find_unit, fold

_MOST, _MAX_SPELLINGS = 12, 3
_NOT_LISTED = (
    "If yours is not listed, take no other in its place: give a composition, or state its phase "
    "with a liquid's density, viscosity, vapor_pressure and critical_pressure, or a gas's "
    "molar_mass, specific_heat_ratio and compressibility."
)

_Query = Annotated[str, Meta(min_length=1, max_length=100)]


class FluidSearch(Request, kw_only=True):
    query: Annotated[_Query, doc("A name, part of one, a formula or a refrigerant number.")]


class UnitSearch(Request, kw_only=True):
    query: Annotated[_Query, doc("A spelling, part of one, or a kind such as mass flow.")]


class FoundFluids(Answer, kw_only=True):
    """`read_as` is what a solve takes the query for. `matches` only share its words."""

    read_as: str | None = None
    note: str
    matches: list[FluidEntry]
    more_matches: int = 0


class FoundUnits(Answer, kw_only=True):
    """As `FoundFluids`."""

    read_as: UnitEntry | None = None
    note: str
    matches: list[UnitEntry]
    more_matches: int = 0


def search_fluids(search: FluidSearch) -> FoundFluids:
    # These load CoolProp.
    from valvesizer.properties.names.listed import unknown_fluid
    from valvesizer.properties.names.written import read_name

    query, written = search.query, read_name(search.query)
    name = written.fluid.name if written else None
    matches = [
        each
        for each in list_fluids().fluids
        if each.name == name or _holds(query, (each.name, *each.aliases))
    ]
    matches.sort(key=lambda each: (each.name != name, len(each.name)))
    if written is None:
        note = unknown_fluid(query, "", _NOT_LISTED, "the name of a listed fluid").detail
    else:
        # The listed name alone would lose a concentration or a state that the words give.
        usable = f"Send {quoted(query)} as fluid.name, as it is written."
        if written.doubt:
            usable = f"Only if {name} is meant, send that as fluid.name."
        note = " ".join(filter(None, (written.doubt, written.stands_for, usable)))
    return FoundFluids(
        read_as=name, note=note, matches=matches[:_MOST], more_matches=len(matches[_MOST:])
    )


def search_units(search: UnitSearch) -> FoundUnits:
    query, units, read_as = search.query, list_units().units, None
    kinds = {each.kind.replace("_", " "): None for each in units}
    matches = [
        each for each in units if _holds(query, (each.name, *each.aliases, each.kind, each.basis))
    ]
    try:
        name = find_unit(query, ANY).name
    except RefusalError as error:
        note = error.fact if error.code == "unknown_unit" else error.detail
        if error.code == "unknown_unit" and matches:
            note = "It is no unit itself. These share its words."
        elif error.code == "unknown_unit":
            note += f" Or search for a kind: {listed(kinds)}."
    else:
        read_as = next(each for each in units if each.name == name)
        note = f"{quoted(query)} is read as {name}."
        if read_as.basis is None and read_as.kind == "pressure":
            note += " A line pressure must also say gauge or absolute."
        elif read_as.basis is None and read_as.kind == "volume_flow":
            note += " For a gas, flow_basis must say actual, normal or standard."
        matches = [each for each in units if each is not read_as and fold(name) in fold(each.name)]
    matches.sort(key=lambda each: (each.code is None, len(each.name)))  # the usual ones first
    shown = [replace(each, aliases=each.aliases[:_MAX_SPELLINGS]) for each in matches[:_MOST]]
    return FoundUnits(read_as=read_as, note=note, matches=shown, more_matches=len(matches[_MOST:]))


def _holds(query: str, names: Iterable[str | None]) -> bool:
    text = " ".join(filter(None, names)).casefold()
    words = re.findall(r"[^\s_,]+", query.casefold())
    return bool(words) and all(word in text for word in words)
