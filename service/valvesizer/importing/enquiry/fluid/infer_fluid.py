"""What a list says of the fluid in its own ways: glycol, two flows, or a heading."""

import re
from functools import lru_cache

from valvesizer.errors import RefusalError, quoted
from valvesizer.importing.enquiry.cases.cells import IS_SATURATED
from valvesizer.importing.enquiry.cases.values import (
    CHOOSE,
    Values,
    in_si,
    number_in,
    split_quantity,
    written,
)
from valvesizer.importing.enquiry.fields import BY_PATH, DENSITIES, LINE_PRESSURES, WEIGHTS
from valvesizer.importing.enquiry.fluid.densities import check_densities
from valvesizer.importing.enquiry.fluid.phase import (
    imply_gas,
    imply_liquid,
    imply_phase,
    imply_phase_from_unit,
)
from valvesizer.importing.enquiry.fluid.standard_volumes import take_standard_volume
from valvesizer.importing.enquiry.fluid.superheat import is_steam, take_saturation
from valvesizer.importing.enquiry.header_words import meanings_of
from valvesizer.importing.formats.sheet import Cell, cell_at, shown_text
from valvesizer.properties.names.written import read_name
from valvesizer.schemas.common import Note, Quantity
from valvesizer.units.lookup import FLOW
from valvesizer.vocabulary.fluids import carries_solids

_NAME, _PHASE, _FRACTION = "fluid.name", "fluid.phase", "fluid.vapor_fraction"
_NO_SLURRIES = (
    "is sized as a clean liquid, since the standard does not cover solids or fibre. Have the maker "
    "confirm the size and the kind of valve."
)
_ONLY_OF_A_GAS = ("fluid.molar_mass", "fluid.specific_heat_ratio", "fluid.compressibility")


def resolve_fluid(values: Values, cells: list[Cell], stated: str | None, hints: list[str]) -> None:
    """Complete a row's fluid. `stated` serves valves that name none, and `hints` may name it."""
    by_path = values.by_path
    if str(by_path.get(_NAME, "")).lower() in ("liquid", "gas"):
        by_path.setdefault(_PHASE, str(by_path.pop(_NAME)).lower())
    if _NAME not in by_path and (_PHASE not in by_path or stated):
        _imply(values, stated, hints)
    elif _NAME in by_path and not by_path.keys().isdisjoint(WEIGHTS):
        if carries_solids(name := str(by_path[_NAME])[:100]):
            values.doubt(f"{quoted(name)} {_NO_SLURRIES}")
        if _PHASE not in by_path:
            imply_gas(values)
    if _PHASE not in by_path and "fluid.specific_gravity" in by_path and _NAME in by_path:
        imply_liquid(values)
    if _PHASE not in by_path and "fluid.density" in by_path:
        imply_phase_from_unit(values)
    if "fluid.concentration" in by_path or "glycol_type" in by_path:
        _take_glycol(values, cells)
    if "flow" in values.gas:
        _join_flows(values)
    elif _FRACTION in by_path:
        _take_fraction(values)
    check_densities(values)
    if values.at_reference:
        take_standard_volume(values, *values.at_reference)
    if by_path.get("temperature") == IS_SATURATED:
        take_saturation(values)


def _imply(values: Values, stated: str | None, hints: list[str]) -> None:
    by_path = values.by_path
    flow = values.columns.get("flow") if "flow" in by_path else None
    heading = flow.label.phase if flow and "flow" not in values.gas else None
    is_described = any(path in by_path for path in WEIGHTS)
    if _PHASE in by_path:
        if stated and not is_described and by_path[_PHASE] != "steam":
            by_path[_NAME] = stated
    elif heading == "steam" or (heading == "water" and not stated):
        by_path[_NAME] = heading
    elif stated:
        by_path[_NAME] = stated
    elif heading is not None and is_described:
        by_path[_PHASE] = heading
    elif is_described:
        imply_phase(values)
    elif "superheat" in by_path:
        by_path[_NAME] = "steam"
    elif (
        "fluid.concentration" in by_path
        and "glycol" in values.columns["fluid.concentration"].label.keys
    ):
        by_path[_NAME] = "water"
    else:
        _guess(values, hints)


def _guess(values: Values, hints: list[str]) -> None:
    """A schedule often leaves the fluid to its system's name, or to its flow in gpm."""
    by_path = values.by_path
    is_schedule = by_path.keys().isdisjoint(LINE_PRESSURES)
    name, cause = next(((n, quoted(hint)) for hint in hints if (n := _named_in(hint))), (None, ""))
    if name is None and is_schedule and written(by_path.get("flow", "")).lower().endswith(" gpm"):
        name, cause = "water", "its flow in gpm"
    if name is not None:
        by_path[_NAME] = name
        message = (
            f"The row names no fluid, and is sized for {name}, from {cause}. Add a Fluid column, "
            "or set the option fluid."
        )
        values.doubt(message)


@lru_cache(maxsize=1024)
def _named_in(hint: str) -> str | None:
    text = hint.rpartition(":")[2].strip()[:100]
    if service := re.match(r"(?i)(.+?) services?\b", text):
        text = service[1] if read_name(service[1]) else text
    known = read_name(text)
    if known is not None and not known.doubt:
        return "water" if known.fluid.name == "water" and not known.saturated else text
    keys = set(meanings_of(text)[0]) & {"water", "steam", "glycol", "ethylene", "propylene"}
    return keys.pop() if keys in ({"water"}, {"steam"}) else None


def _take_glycol(values: Values, cells: list[Cell]) -> None:
    """A share of glycol beside the name water makes the fluid that glycol's solution."""
    by_path, kind = values.by_path, str(values.by_path.pop("glycol_type", ""))
    column = values.columns.get("fluid.concentration")
    if column is None or "fluid.concentration" not in by_path:
        if read_name(kind) is not None:
            by_path[_NAME] = kind  # it then asks for its concentration
        return
    name = str(by_path.get(_NAME, ""))
    said = f"{kind} {shown_text(cell_at(cells, column.index))}"
    keys = column.label.keys | set(meanings_of(said)[0])
    if not keys & {"glycol", "ethylene", "propylene"}:
        return
    known, share = read_name(name), by_path["fluid.concentration"]
    is_water = known is not None and known.fluid.name == "water"
    is_glycol = known is not None and known.fluid.name.endswith("glycol")
    if not share and not is_glycol:
        del by_path["fluid.concentration"]
        return
    if not is_water and not is_glycol and "glycol" not in meanings_of(name)[0]:
        return
    both = {"ethylene", "propylene"}
    told = both & {*meanings_of(said)[0], *(known.fluid.name.split() if known else ())}
    kinds = told | (both & keys if len(both & keys) == 1 else set())
    if len(kinds) != 1:
        raise RefusalError(
            "missing_input",
            f"Column {column.name}: the glycol could be ethylene or propylene.",
            "/fluid/name",
            cure="Say which, as EG or PG, in the header or in the fluid's name.",
        )
    if "volume" in keys:
        by_path[_NAME] = (
            f"{number_in(by_path.pop('fluid.concentration')):g} vol% {kinds.pop()} glycol"
        )
    elif not is_glycol:
        by_path[_NAME] = f"{kinds.pop()} glycol"


def _join_flows(values: Values) -> None:
    """A liquid's flow beside a gas's is two phases."""
    by_path, (column, value) = values.by_path, values.gas.pop("flow")
    liquid, gas = in_si("flow", by_path["flow"]), in_si("flow", value)
    both = f"The columns {values.columns['flow'].name} and {column.name} both hold a flow"
    if not liquid or not gas or {liquid[0], gas[0]} != {"mass_flow"} or min(liquid[1], gas[1]) < 0:
        cure = f"For two phases, give both as mass flows. Otherwise: {CHOOSE}"
        raise RefusalError("inconsistent_input", f"{both}.", "/flow", cure=cure)
    if by_path.get(_PHASE, "two_phase") != "two_phase" or _FRACTION in by_path:
        detail = (
            f"{both}, which makes two phases, but the row also states its phase or its vapour "
            "fraction. Clear that cell, or one flow."
        )
        raise RefusalError("inconsistent_input", detail, "/flow")
    if not _describe_gas(values) and column.label.phase != "steam" and not is_steam(values):
        fact = (
            f"{both}, but the gas is not described: it could be the liquid's own vapour, or "
            "another."
        )
        raise RefusalError(
            "missing_input",
            fact,
            "/fluid/gas",
            cure="Add a column Gas density, or give one flow and a Mass vapour fraction.",
        )
    total, unit = liquid[1] + gas[1], split_quantity(by_path["flow"], FLOW)[1]
    by_path["flow"] = Quantity(float(f"{unit.from_si(total):.12g}"), unit.name)
    by_path[_FRACTION] = gas[1] / total
    by_path[_PHASE] = "two_phase"
    values.notes.append(Note("list_reading", f"{both}. They are sized together, as two phases."))


def _describe_gas(values: Values) -> bool:
    by_path = values.by_path
    for path, (column, value) in values.gas.items():
        if (inner := path.replace("fluid.", "fluid.gas.")) in BY_PATH:
            by_path[inner], values.columns[inner] = value, column
    if any(path in by_path for path in DENSITIES):
        for path in _ONLY_OF_A_GAS:
            if path in by_path and values.columns[path].label.phase is None:
                by_path.setdefault(path.replace("fluid.", "fluid.gas."), by_path.pop(path))
    return any(path.startswith("fluid.gas.") for path in by_path)


def _take_fraction(values: Values) -> None:
    by_path, column = values.by_path, values.columns[_FRACTION]
    share, name = number_in(by_path[_FRACTION]), str(by_path.get(_NAME, ""))
    known = read_name(name) if name else None
    if share in (0, 1):
        if known is None and _PHASE not in by_path:
            by_path[_PHASE] = "gas" if by_path.pop(_FRACTION) else "liquid"
        return
    values.columns = dict(values.columns)
    has_gas = _describe_gas(values)
    # In a pure fluid both phases have one molar mass, so a share by mole is one by mass.
    is_pure = (
        known is not None
        and known.fluid.kind != "mixture"
        and known.fluid.name not in ("natural gas", "air")
        and not has_gas
    )
    keys = column.label.keys
    if "volume" in keys or not (keys & {"mass", "quality"} or is_pure):
        stated = "volume" if "volume" in keys else "mole" if "mole" in keys else None
        doubt = (
            f"is by {stated}" if stated else "could be by mass, or by mole as simulators give it"
        )
        raise RefusalError(
            "inconsistent_input",
            f"Column {column.name}: the vapour fraction {share:g} {doubt}. Two phases are sized by "
            'the share of the mass: give that under "Mass vapour fraction".',
            "/fluid/vapor_fraction",
        )
