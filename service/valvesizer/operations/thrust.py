"""The thrust that an actuator needs to hold a globe valve shut."""

from math import pi

from valvesizer.errors import RefusalError, listed
from valvesizer.inputs import reader as bounds
from valvesizer.inputs.installation import checked_class, read_diameter
from valvesizer.inputs.reader import Reader
from valvesizer.schemas.common import Note, UnitOptions
from valvesizer.schemas.shutoff import Thrust, ThrustRequest
from valvesizer.sizing import shutoff
from valvesizer.sizing.constants import ATMOSPHERE
from valvesizer.units import lookup


def find_thrust(request: ThrustRequest) -> Thrust:
    options = UnitOptions(units=request.units, pressure_basis=request.pressure_basis)
    reader, outlet, stem = Reader(options, request), 0.0, None
    if request.outlet_pressure is not None:
        given = request.outlet_pressure
        outlet = reader.line_pressure(given, "outlet_pressure", "/outlet_pressure") - ATMOSPHERE
    drop = reader.drop(request.shutoff_pressure_drop, "/shutoff_pressure_drop")
    seat = read_diameter(reader, request.seat_diameter, "/seat_diameter")
    if request.stem_diameter is not None:
        stem = read_diameter(reader, request.stem_diameter, "/stem_diameter")
    forces = shutoff.Forces(
        _unbalance(reader, request, drop, outlet, seat, stem),
        pi * seat * _seat_load(reader, request, seat, drop),
        _friction(reader, request, stem),
        shutoff.stem_force(outlet + drop, stem or 0.0),
    )
    taken = ["the outlet at atmospheric pressure"] * (request.outlet_pressure is None)
    taken += ["the flow up, from under the plug"] * (request.flow_direction is None)
    taken += ["an unbalanced plug"] * (request.unbalance_area is None)
    taken += ["no margin"] * (request.safety_factor is None)
    if taken:
        reader.notes.assumptions.append(
            Note("thrust_conditions", f"The thrust is with {listed(taken, 'and')}.")
        )
    force = reader.output.quantity
    return Thrust(
        tag=request.tag,
        thrust=force("force", forces.thrust * (request.safety_factor or 1.0)),
        unbalance=force("force", forces.unbalance),
        seating=force("force", forces.seating),
        friction=force("force", forces.friction),
        assumptions=reader.notes.assumptions,
        warnings=reader.notes.warnings,
        method="Fisher Catalog 14",
    )


def _unbalance(
    reader: Reader,
    request: ThrustRequest,
    drop: float,
    outlet: float,
    seat: float,
    stem: float | None,
) -> float:
    area, is_up = None, request.flow_direction != "down"
    if request.unbalance_area is not None:
        area = reader.plain(
            request.unbalance_area, lookup.AREA, bounds.AREA, "area", "/unbalance_area"
        )
        if area > pi / 4 * seat**2:
            fact = "The unbalance area is more than the seat's."
            raise RefusalError(
                "inconsistent_input", fact, "/unbalance_area", cure="Check both, and their units."
            )
    if stem is None and (outlet or is_up != (area is None)):
        raise _missing_stem("The pressure also pushes on the stem")
    return shutoff.unbalance(drop, outlet, seat, stem or 0.0, area, is_up)


def _seat_load(reader: Reader, request: ThrustRequest, seat: float, drop: float) -> float:
    if request.seat_load is not None:
        return reader.plain(
            request.seat_load, lookup.LINE_LOAD, bounds.FORCE, "line_load", "/seat_load"
        )
    if request.leakage_class is None:
        detail = 'The seating force needs leakage_class, or a seat_load such as "40 lbf/in".'
        raise RefusalError("missing_input", detail, "/leakage_class")
    if request.leakage_class == "VI":
        reader.notes.assumptions.append(
            Note("thrust_conditions", "The seat is taken as metal. A soft seat needs less.")
        )
    return shutoff.seat_load(request.leakage_class, seat, drop)


def _friction(reader: Reader, request: ThrustRequest, stem: float | None) -> float:
    if request.packing_friction is not None:
        return reader.plain(
            request.packing_friction, lookup.FORCE, bounds.FORCE, "force", "/packing_friction"
        )
    if request.packing is None:
        detail = 'The friction needs packing, or a packing_friction such as "50 lbf".'
        raise RefusalError("missing_input", detail, "/packing")
    if stem is None:
        raise _missing_stem("The packing's friction goes by the stem")
    kind: str | int = request.packing
    if request.packing == "graphite":
        if request.pressure_class is None:
            fact = "Graphite packing's friction goes by the class."
            raise RefusalError("missing_input", fact, "/pressure_class", cure="Add pressure_class.")
        kind = checked_class(request.pressure_class)
    friction = shutoff.packing_friction(kind, stem)
    if friction is None:
        fact = "No friction is listed for so thick a stem in this packing."
        raise RefusalError("out_of_range", fact, "/stem_diameter", cure="State packing_friction.")
    return friction


def _missing_stem(reason: str) -> RefusalError:
    fact = f"{reason}."
    return RefusalError(
        "missing_input", fact, "/stem_diameter", cure='Add stem_diameter, such as "0.5 in".'
    )
