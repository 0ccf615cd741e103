"""A solution into the answer that every solve shares."""

from collections.abc import Callable
from functools import cache
from typing import TypeVar

from valvesizer.answering import findings
from valvesizer.contract.common import Note
from valvesizer.contract.solves import Factors, Sizing
from valvesizer.errors import listed
from valvesizer.reading.display import rounded
from valvesizer.reading.duty import Duty
from valvesizer.reading.fluid.inlet import describe_fluid
from valvesizer.reading.installation import Installation
from valvesizer.sizing.factors import heat_ratio_factor
from valvesizer.sizing.model import Solution
from valvesizer.sizing.styles import DEFAULT_STYLE, STYLES
from valvesizer.sizing.travel import Table
from valvesizer.units.lookup import CV_PER_KV

SizingT = TypeVar("SizingT", bound=Sizing)

METHOD = "IEC 60534-2-1:2011 (ISA-75.01.01-2012)"

_SYMBOLS = {"fl": "FL", "xt": "xT", "fd": "Fd"}


def describe(
    new_answer: Callable[..., SizingT],
    duty: Duty,
    installation: Installation,
    solution: Solution,
    safety_factor: float | None = None,
    *,
    largest: bool = True,
) -> SizingT:
    reader, kv, inlet = duty.reader, solution.trim.kv, solution.conditions.inlet
    quantity, drop = reader.display.quantity, solution.conditions.drop
    answer = new_answer(
        cv=rounded(kv * CV_PER_KV),
        kv=rounded(kv),
        flow=duty.flow_unit.quantity(solution.mass_flow),
        mass_flow=quantity("mass_flow", solution.mass_flow),
        pressure_drop=quantity("pressure_drop", drop),
        choked=solution.choked,
        regime=solution.regime,
        factors=Factors(),
        fluid=describe_fluid(duty.fluid, reader.display),
        assumptions=reader.assumptions.copy(),
        warnings=reader.warnings.copy(),
        method=METHOD,
    )
    if safety_factor is not None:
        answer.cv_with_margin = rounded(kv * CV_PER_KV * safety_factor)
        answer.kv_with_margin = rounded(kv * safety_factor)
    if inlet is not None and solution.capacity.choked_drop is not None:
        answer.inlet_pressure = quantity("inlet_pressure", inlet)
        answer.outlet_pressure = quantity("outlet_pressure", inlet - drop)
        answer.choked_pressure_drop = quantity("pressure_drop", solution.capacity.choked_drop)

    valve = solution.valve
    if solution.opening is not None:
        answer.travel = rounded(100 * solution.opening)
        if isinstance(valve.curve, Table):
            angle = valve.curve.angle_at(solution.opening)
            answer.angle = angle and rounded(angle)
    if valve.rated_kv is not None:
        findings.check_rating(answer, solution, valve.rated_kv, largest=largest)
    xfz = None
    if duty.fluid.phase == "liquid":
        xfz = findings.check_cavitation(answer, duty, installation, solution)
    findings.check_velocity(answer, duty, installation, solution)
    if installation.line is not None:
        findings.check_noise(answer, duty, installation, solution, xfz)
    findings.check_scope(answer, solution)
    _fill_factors(answer, installation, solution)
    return answer


def _fill_factors(answer: Sizing, installation: Installation, solution: Solution) -> None:
    factors, trim, result = answer.factors, solution.trim, solution.capacity
    medium, inlet = solution.conditions.medium, solution.conditions.inlet
    piped = installation.line is not None and solution.valve.size is not None
    factors.fp = rounded(result.fp) if piped else 1.0
    needs_fd = result.reynolds is not None or answer.noise is not None
    if medium.compressible and inlet is not None:
        factors.xt = rounded(trim.xt)
        factors.xtp = rounded(result.xtp) if piped else None
        factors.x = rounded(solution.conditions.drop / inlet)
        factors.f_gamma = rounded(heat_ratio_factor(medium.specific_heat_ratio))
        factors.y = rounded(result.y)
        if result.viscous is not None and result.viscous.mass_flow <= result.mass_flow:
            factors.y = rounded(result.viscous.y)
    elif inlet is not None:
        factors.flp = rounded(result.flp) if piped else None
        factors.ff = rounded(medium.ff)
        needs_fd = needs_fd or (answer.cavitation is not None and installation.stated.xfz is None)
    if needs_fd or not medium.compressible:
        factors.fl = rounded(trim.fl)
    if needs_fd:
        factors.fd = rounded(trim.fd)
    if result.reynolds is not None:
        factors.reynolds = rounded(result.reynolds)
        factors.fr = 1.0 if result.viscous is None else rounded(result.viscous.fr)

    used = (factors.fl is not None, factors.xt is not None, needs_fd)
    if note := _typical_factors(installation.stated.style, installation.typical, used):
        answer.assumptions.append(note)


@cache
def _typical_factors(
    style: str | None, unstated: tuple[str, ...], used: tuple[bool, ...]
) -> Note | None:
    names = [
        name for name, is_used in zip(_SYMBOLS, used, strict=True) if is_used and name in unstated
    ]
    if not names:
        return None
    typical = STYLES[style or DEFAULT_STYLE]
    values = listed((f"{_SYMBOLS[name]} {getattr(typical, name):g}" for name in names), "and")
    if style is None:
        return Note(
            "valve_style",
            f"The valve is taken as a {DEFAULT_STYLE} valve, with {values}. "
            "Set valve.style, or state the maker's factors.",
        )
    return Note(
        "typical_factors",
        f"Typical of the style {style}: {values}. State the maker's own if known.",
    )
