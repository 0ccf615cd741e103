"""The working: each equation as text, beside the value that the solve got from it.

Only changes of unit and the stages' pressures are worked out here.
A test redoes every step from its text.
"""

import re
from typing import Literal

from msgspec.structs import replace

from valvesizer.inputs.duty import Duty
from valvesizer.inputs.fluid.inlet import InletFluid
from valvesizer.inputs.installation import Installation
from valvesizer.inputs.output_units import FlowUnit, OutputUnits, rounded
from valvesizer.results.findings import Assessment
from valvesizer.schemas.solves import Sizing, Step
from valvesizer.sizing import stages
from valvesizer.sizing.constants import GAS_CONSTANT, LAMINAR_REYNOLDS, WATER_DENSITY
from valvesizer.sizing.factors import heat_ratio_factor
from valvesizer.sizing.model import Solution, ViscousCapacity
from valvesizer.sizing.travel import Characteristic
from valvesizer.units.lookup import CV_PER_KV

Unknown = Literal["coefficient", "flow", "drop"]

_SYMBOL = re.compile(r"[^\W\d]\w*")
_OF_A_PHASE = re.compile(r"\b(ρ1|ΔPch|ΔPs|w)\b")
_TRAVEL = {
    "linear": "100 * Kv / Kvs",
    "equal_percentage": "100 * (1 + ln(Kv / Kvs) / ln(Rg))",
    "quick_opening": "100 * (Kv / Kvs)^2",
}


class _Sheet:
    """The steps so far, and the value of each symbol."""

    def __init__(self, **values: float) -> None:
        self.values = values
        self.steps: list[Step] = []

    def add(
        self, name: str, symbol: str, equation: str, value: float, unit: str | None = None
    ) -> None:
        numbers = _SYMBOL.sub(self._number, equation)
        self.values[symbol] = value
        self.steps.append(
            Step(
                name=name,
                symbol=symbol,
                equation=equation,
                substitution=numbers,
                value=rounded(value),
                unit=unit,
            )
        )

    def _number(self, symbol: re.Match[str]) -> str:
        value = self.values.get(symbol[0])
        if value is None:  # a function
            return symbol[0]
        return f"({value:.8g})" if value < 0 else f"{value:.8g}"


def explanation(
    point: Assessment, output: OutputUnits, answer: Sizing, unknown: Unknown
) -> list[Step]:
    duty, installation, solution = point.duty, point.installation, point.solution
    trim, medium, result = solution.trim, solution.conditions.medium, solution.capacity
    sheet = _Sheet(Kv=trim.kv, FL=trim.fl, xT=trim.xt, Fd=trim.fd, R=GAS_CONSTANT, FP=result.fp)
    sheet.values |= {
        "W": solution.mass_flow * 3600,
        "ΔP": solution.conditions.drop / 1e3,
        "ρ1": medium.density,
        "ρ0": WATER_DENSITY,
        "P1": (duty.inlet or 0.0) / 1e3,
        "Pv": medium.vapor_pressure / 1e3,
        "γ": medium.specific_heat_ratio,
        "Z": medium.compressibility,
        "d": (solution.valve.size or 0.0) * 1e3,
    }
    _inlet_state(sheet, duty, output.given_flow, unknown)
    if solution.is_shut:
        sheet.add("Mass flow through a shut valve", "W", "0", 0.0, "kg/h")
        sheet.add("Flow coefficient in US units", "Cv", f"{CV_PER_KV:.9g} * Kv", 0.0, "Cv")
        return sheet.steps
    if solution.valve.size is not None and (solution.valve.has_fittings or result.reynolds):
        sheet.add("Relative capacity", "L", "(Kv / d^2)^2", result.loading)
    _fittings(sheet, installation, solution)
    if medium.phases is None or result.phases is None or duty.fluid.phases is None:
        per_kv = _one_phase(sheet, duty.fluid, solution)
    else:
        parts = zip(duty.fluid.phases, result.phases, "lg", strict=True)
        for fluid, passed, suffix in parts:
            conditions = replace(solution.conditions, medium=fluid.medium)
            _phase_alone(
                sheet, fluid, replace(solution, conditions=conditions, capacity=passed), suffix
            )
        sheet.values["xm"] = medium.phases.vapor_fraction
        per_kv = "1 / sqrt((1 - xm) / wl^2 + xm / wg^2)"
    _result(sheet, duty, solution, per_kv, output.flow, unknown)
    _checks(sheet, solution, answer)
    if installation.stages > 1 and duty.inlet is not None:
        _stages(sheet, point, duty.inlet)
    return sheet.steps


def _inlet_state(sheet: _Sheet, duty: Duty, given: FlowUnit | None, unknown: Unknown) -> None:
    fluid, values = duty.fluid, sheet.values
    if duty.inlet is not None and unknown != "drop":
        values["P2"] = values["P1"] - values["ΔP"]
        sheet.add("Pressure drop", "ΔP", "P1 - P2", values["ΔP"], "kPa")
    if fluid.phase in ("gas", "steam") and fluid.molar_mass and fluid.temperature:
        values |= {"M": fluid.molar_mass * 1e3, "T1": fluid.temperature}
        sheet.add("Inlet density", "ρ1", "P1 * M / (Z * R * T1)", values["ρ1"], "kg/m3")
    if given is not None and given.unit.kind != "mass_flow":
        values |= {"Q": duty.mass_flow / given.kilograms, "w": given.kilograms * 3600}
        name = f"Mass flow (Q in {given.unit.name}; w is the kg/h in 1 {given.unit.name})"
        sheet.add(name, "W", "Q * w", values["W"], "kg/h")


def _fittings(sheet: _Sheet, installation: Installation, solution: Solution) -> None:
    valve, result, values = solution.valve, solution.capacity, sheet.values
    if not valve.has_fittings or installation.line is None:
        return
    values["D1"] = installation.line.inlet_bore * 1e3 if valve.inlet_loss else values["d"]
    has_expander = valve.total_loss != valve.inlet_loss
    values["D2"] = installation.line.outlet_bore * 1e3 if has_expander else values["d"]
    equation = "0.5 * (1 - (d / D1)^2)^2 + 1 - (d / D1)^4"
    sheet.add("Inlet loss coefficient", "ζin", equation, valve.inlet_loss)
    equation = "ζin + (1 - (d / D2)^2)^2 - (1 - (d / D2)^4)"
    sheet.add("Sum of loss coefficients", "Σζ", equation, valve.total_loss)
    sheet.add("Piping geometry factor", "FP", "1 / sqrt(1 + Σζ * L / 0.0016)", result.fp)
    medium = solution.conditions.medium
    if medium.compressible:
        equation = "xT / FP^2 / (1 + xT * ζin * L / 0.0018)"
        sheet.add("Choked drop ratio with fittings", "xTP", equation, result.xtp)
    if result.choked_drop is not None and (medium.phases or not medium.compressible):
        equation = "FL / sqrt(1 + FL^2 * ζin * L / 0.0016)"
        sheet.add("Pressure recovery with fittings", "FLP", equation, result.flp)


def _one_phase(sheet: _Sheet, fluid: InletFluid, solution: Solution) -> str:
    """Returns the equation of the flow for each unit of Kv."""
    medium, result = solution.conditions.medium, solution.capacity
    _choking(sheet, fluid, solution)
    if result.reynolds is not None and medium.viscosity is not None:
        sheet.values |= {"μ": medium.viscosity, "L": result.loading}
        equation = "0.0707 * Fd * W / (μ * sqrt(Kv * FL)) * (FL^2 * L / 0.0016 + 1)^0.25"
        sheet.add("Valve Reynolds number (μ in Pa.s)", "Rev", equation, result.reynolds)
    if result.viscous is not None:
        _viscous(sheet, solution, result.viscous)
    if _is_viscous(solution) and medium.compressible:
        return "0.775 * FR * Yv * sqrt(ΔPh * (2 * P1 - ΔPh) * ρ1 * Z * R / P1)"
    factors, drop = _factors_and_drop(solution)
    return f"{factors} * sqrt({drop} * ρ1 * ρ0)"


def _is_viscous(solution: Solution) -> bool:
    result = solution.capacity
    return result.viscous is not None and result.viscous.mass_flow <= result.mass_flow


def _factors_and_drop(solution: Solution) -> tuple[str, str]:
    if _is_viscous(solution):
        return "0.1 * FR", "ΔP"
    factors = "0.1 * FP * Y" if solution.conditions.medium.compressible else "0.1 * FP"
    return factors, "ΔP" if solution.capacity.choked_drop is None else "ΔPs"


def _phase_alone(sheet: _Sheet, fluid: InletFluid, solution: Solution, suffix: str) -> None:
    """What one of two phases would pass alone. Its own symbols end in `suffix`."""
    own = _Sheet(**sheet.values | {"ρ1": fluid.medium.density})
    per_kv = _one_phase(own, fluid, solution)
    passed = solution.capacity.mass_flow * 3600 / solution.trim.kv
    own.add("Flow for each unit of Kv (xm is the vapour fraction)", "w", per_kv, passed, "kg/h")
    label = "Liquid" if suffix == "l" else "Gas"
    for step in own.steps:
        step.name = f"{label}: {step.name[0].lower()}{step.name[1:]}"
        step.symbol, step.equation = (
            _OF_A_PHASE.sub(rf"\g<0>{suffix}", text) for text in (step.symbol, step.equation)
        )
    sheet.steps += own.steps
    sheet.values[f"w{suffix}"] = passed


def _choking(sheet: _Sheet, fluid: InletFluid, solution: Solution) -> None:
    medium, result, values = solution.conditions.medium, solution.capacity, sheet.values
    values["ΔPs"] = values["ΔP"]
    if result.choked_drop is None:
        return
    fitted = solution.valve.has_fittings
    if medium.compressible:
        factor = heat_ratio_factor(medium.specific_heat_ratio)
        sheet.add("Specific heat ratio factor", "Fγ", "γ / 1.4", factor)
        equation = f"Fγ * {'xTP' if fitted else 'xT'} * P1"
    else:
        values["FF"] = medium.ff
        if fluid.critical_pressure is not None:
            values["Pc"] = fluid.critical_pressure / 1e3
            sheet.add("Critical pressure ratio", "FF", "0.96 - 0.28 * sqrt(Pv / Pc)", medium.ff)
        equation = f"{'(FLP / FP)' if fitted else 'FL'}^2 * (P1 - FF * Pv)"
    sheet.add("Choked pressure drop", "ΔPch", equation, result.choked_drop / 1e3, "kPa")
    sizing_drop = min(values["ΔP"], values["ΔPch"])
    sheet.add("Sizing pressure drop", "ΔPs", "min(ΔP, ΔPch)", sizing_drop, "kPa")
    if medium.compressible:
        sheet.add("Expansion factor", "Y", "1 - ΔPs / (3 * ΔPch)", result.y)


def _viscous(sheet: _Sheet, solution: Solution, viscous: ViscousCapacity) -> None:
    values = sheet.values
    values["n"] = viscous.n
    if solution.valve.size is not None:
        values["Kvs"] = solution.valve.rated_kv or values["Kv"]
        equation = "max(1, min(0.0016 / (max(Kvs, Kv) / d^2)^2, 1 + 140 * (Kv / d^2)^(2 / 3)))"
        sheet.add("Trim constant", "n", equation, viscous.n)
    equation = "1, 0.026 / FL * sqrt(n * Rev)"
    if values["Rev"] >= LAMINAR_REYNOLDS:
        equation += ", 1 + 0.33 * sqrt(FL) / n^0.25 * log10(Rev / 10000)"
    sheet.add("Reynolds number factor", "FR", f"min({equation})", viscous.fr)
    if solution.conditions.medium.compressible:
        values["ΔPh"] = viscous.drop / 1e3
        laminar = "sqrt(1 - ΔPh / (2 * P1))"
        turbulent = "1 - min(ΔPh, ΔPch) / (3 * ΔPch)"
        sheet.add(
            "Non-turbulent expansion factor (ΔPh is the drop, held where the flow would fall)",
            "Yv",
            f"{laminar} + max(0, Rev - 1000) / 9000 * ({turbulent} - {laminar})",
            viscous.y,
        )


def _result(
    sheet: _Sheet, duty: Duty, solution: Solution, per_kv: str, flow: FlowUnit, unknown: Unknown
) -> None:
    result, values, medium = solution.capacity, sheet.values, solution.conditions.medium
    balanced = abs(result.mass_flow / solution.mass_flow - 1) < 1e-6
    if not balanced:
        name = "Flow by the equation, which jumps here and cannot meet the duty exactly"
        sheet.add(name, "Weq", f"Kv * {per_kv}", result.mass_flow * 3600, "kg/h")
    elif unknown == "coefficient":
        sheet.add("Flow coefficient", "Kv", f"W / ({per_kv})", values["Kv"], "Kv")
    else:
        name = "Mass flow" if unknown == "flow" else "Mass flow at the drop found"
        sheet.add(name, "W", f"Kv * {per_kv}", values["W"], "kg/h")
    if unknown == "drop":
        factors, drop = _factors_and_drop(solution)
        is_explicit = medium.phases is None and not (_is_viscous(solution) and medium.compressible)
        if balanced and is_explicit and (drop == "ΔP" or not solution.choked):
            equation = f"(W / (Kv * {factors}))^2 / (ρ1 * ρ0)"
            sheet.add("Pressure drop", "ΔP", equation, values["ΔP"], "kPa")
        if duty.inlet is not None:
            sheet.add("Outlet pressure", "P2", "P1 - ΔP", values["P1"] - values["ΔP"], "kPa(a)")
    elif unknown == "flow" and flow.unit.name != "kg/h":
        unit = flow.unit.name
        values["w"] = flow.kilograms * 3600
        sheet.add(
            f"Flow (w is the kg/h in 1 {unit})", "Q", "W / w", values["W"] / values["w"], unit
        )
    equation = f"{CV_PER_KV:.9g} * Kv"
    sheet.add("Flow coefficient in US units", "Cv", equation, values["Kv"] * CV_PER_KV, "Cv")


def _checks(sheet: _Sheet, solution: Solution, answer: Sizing) -> None:
    curve = solution.valve.curve
    if answer.travel is not None and isinstance(curve, Characteristic):
        sheet.values |= {"Kvs": curve.rated.kv, "Rg": curve.rangeability}
        sheet.add("Travel in percent", "h", _TRAVEL[curve.name], answer.travel)
    if answer.cavitation is not None:
        sheet.add("Cavitation index", "σ", "(P1 - Pv) / ΔP", answer.cavitation.sigma)


def _stages(sheet: _Sheet, point: Assessment, inlet: float) -> None:
    """Show the pressure after each stage of a multistage trim."""
    count, conditions, values = point.installation.stages, point.solution.conditions, sheet.values
    values["P2"] = values["P1"] - values["ΔP"]
    if conditions.medium.compressible:
        _gas_stages(sheet, point, inlet)
        return
    before = "P1"
    for number, (taken, share) in enumerate(stages.drop_shares(count), 1):
        values[f"s{number}"] = share
        name = f"Pressure after stage {number} (s{number} is its share of the drop)"
        pressure = values["P1"] - (taken + share) * values["ΔP"]
        sheet.add(name, f"Ps{number}", f"{before} - s{number} * ΔP", pressure, "kPa(a)")
        before = f"Ps{number}"
    if point.stage_sigma is not None:
        inlets = ["P1", *(f"Ps{number}" for number in range(1, count))]
        each = ", ".join(f"({p} - Pv) / (s{number} * ΔP)" for number, p in enumerate(inlets, 1))
        sheet.add("Cavitation index of the worst stage", "σs", f"min({each})", point.stage_sigma)


def _gas_stages(sheet: _Sheet, point: Assessment, inlet: float) -> None:
    """The standard gives the last stage's inlet. The stages before share the fall of P² to it."""
    count, ratio, values = (
        point.installation.stages,
        point.installation.last_stage_ratio,
        sheet.values,
    )
    last, equation = stages.last_gas_inlet(inlet, inlet - point.solution.conditions.drop, ratio)
    values["rn"] = ratio
    sheet.add(
        "Pressure before the last stage (rn is its Cn/C)", "Pn", equation, last / 1e3, "kPa(a)"
    )
    for number, (taken, share) in enumerate(stages.drop_shares(count - 1), 1):
        left = values[f"r{number}"] = max(round(1 - taken - share, 12), 0.0)
        name = f"Pressure after stage {number} (r{number} is the share of P1² − Pn² that is left)"
        pressure = (last**2 + left * (inlet**2 - last**2)) ** 0.5 / 1e3
        equation = f"sqrt(Pn^2 + r{number} * (P1^2 - Pn^2))"
        sheet.add(name, f"Ps{number}", equation, pressure, "kPa(a)")
    sheet.add(f"Pressure after stage {count}", f"Ps{count}", "P2", values["P2"], "kPa(a)")
