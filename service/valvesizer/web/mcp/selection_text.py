"""A selection in words. A valve is never named without its cautions and critical warnings."""

from collections.abc import Iterable, Iterator

from valvesizer.errors import listed, printable, quoted
from valvesizer.inputs.output_units import short
from valvesizer.schemas.common import Note, Quantity
from valvesizer.schemas.quotation import Quotation
from valvesizer.schemas.selection import Candidate, CaseSizing, Selection


def selection_text(selection: Selection, most_valves: int) -> str:
    # A catalogue's label must not start a line of its own.
    return "\n".join(map(printable, _lines(selection, most_valves)))


def quotation_text(quotation: Quotation) -> str:
    currency = f" {quotation.currency}" if quotation.currency else ""
    lines = [
        f"Total {quotation.total_price:.15g}{currency}. Lines not in it: {quotation.unpriced}."
    ]
    for number, line in enumerate(quotation.lines, 1):
        lines += [
            "",
            f"{number}. {line.tag or 'No tag'}, quantity {line.quantity}: {line.verdict.upper()}",
        ]
        if line.problem is not None:
            lines.append(f"- {line.problem.code}: {line.problem.detail}")
        if selection := line.selection:
            if pick := selection.selected:
                lines.append(f"Valve: {pick.model}, {_facts(_identity(pick))}")
            kept = (
                n
                for n in selection.warnings
                if n.severity != "info" or n.code == "indicative_catalog"
            )
            lines += (*_notes(kept), *_shortfalls(selection))
    return "\n".join(map(printable, lines))


def _shortfalls(selection: Selection) -> Iterator[str]:
    for each in selection.requirements or ():
        if each.result != "met":
            offered = f", offered {each.offered}" if each.offered else ""
            yield f"- {each.result.upper()} {each.name}: asked {each.asked}{offered}"


def _lines(selection: Selection, most_valves: int) -> Iterator[str]:
    pick, shown = selection.selected, selection.candidates[:most_valves]
    if labels := [each for each in (selection.tag, selection.service) if each]:
        yield f"For {', '.join(labels)}"
    if pick is None:
        yield "NO VALVE FITS. Nothing is selected: do not offer a valve that is named below."
    elif _is_critical(selection.warnings):
        yield f"DO NOT BUY AS IT STANDS. The best is {pick.model}, which has a critical warning."
    else:
        yield f"SELECTED: {pick.model}"
    yield from _notes(selection.warnings) if selection.warnings else ["No warnings."]
    if pick is not None:
        yield from (*_shortfalls(selection), f"Verdict: {selection.verdict}")
        yield from _details(pick)
    if selection.required_pressure_class:
        yield f"Lowest ASME pressure class, as a guide: {selection.required_pressure_class}"
    for place, other in enumerate(shown, 1):
        if pick is None or place > 1:
            yield from ("", *_other(other, place))
    if more := len(selection.candidates) - len(shown):
        yield from ("", f"{more} more are not shown.")
    if shown[1:]:
        yield from ("", "To see one valve in full, call again with its name as `model`.")
    yield from ("", "Assumptions:", *_assumptions(selection))
    yield (
        f"{selection.candidates_tried} valves tried by {selection.method}; valvesizer "
        f"{selection.version}, catalogue revision {selection.catalog_revision}."
    )


def _is_critical(warnings: list[Note]) -> bool:
    return any(note.severity == "critical" for note in warnings)


def _notes(warnings: Iterable[Note]) -> Iterator[str]:
    return (f"- {str(note.severity).upper()} {note.code}: {note.message}" for note in warnings)


def _details(pick: Candidate) -> Iterator[str]:
    gain = pick.installed_gain
    yield "Valve: " + _facts(
        {
            **_identity(pick),
            "drop wide open": pick.full_open_pressure_drop,
            "authority": pick.authority,
            "installed gain": gain and f"{gain.min:.2f} to {gain.max:.2f}",
            "leakage class": pick.leakage_class,
            "seat leakage in a shop test": pick.seat_leakage,
            "thrust without margin": pick.thrust,
        }
    )
    told = {note.code for note in pick.warnings}
    for case in pick.cases:
        yield f"Case {quoted(case.name)}: {_case(case)}"
        yield from _notes(note for note in case.warnings if note.code not in told)
        told |= {note.code for note in case.warnings}


def _other(valve: Candidate, place: int) -> Iterator[str]:
    status = "meets the criteria" if valve.accepted else "REJECTED"
    if valve.accepted and _is_critical(valve.warnings):
        status = "DO NOT BUY AS IT STANDS"
    yield f"{place}. {valve.model}: {status}"
    yield from _notes(note for note in valve.warnings if note.severity != "info")
    # One case for each kind of reason, since the others would say much the same.
    for code in dict.fromkeys(reason.code for reason in valve.reasons):
        first, *rest = (reason for reason in valve.reasons if reason.code == code)
        others = [quoted(reason.case) for reason in rest if reason.case]
        also = f" Also in {listed(others, 'and')}." if others else ""
        yield f"- REASON {code}: {first.message}{also}"
        yield from (f"- REASON {code}: {reason.message}" for reason in rest if not reason.case)
    facts = _identity(valve)
    if valve.accepted:  # a rejected valve's cases may lack the worst one
        travels = sorted(round(case.travel) for case in valve.cases if case.travel is not None)
        ends = dict.fromkeys(map(str, travels[:1] + travels[-1:]))
        facts["travel"] = f"{' to '.join(ends)} %" if ends else None
        if not all(case.choked or case.choked_pressure_drop for case in valve.cases):
            facts["choking"] = "not checked"
    if line := _facts(facts):
        yield f"Valve: {line}"


def _identity(valve: Candidate) -> dict[str, object]:
    return {
        "id": valve.id,
        "style": valve.style,
        "stages": valve.stages,
        "size": valve.nominal_size,
        "rated Cv": valve.rated_cv,
        "rated Kv": valve.rated_kv,
        "characteristic": valve.characteristic,
        "class": valve.pressure_class,
        "body": valve.body_material,
        "price": None if valve.price is None else f"{valve.price:.10g}",
    }


def _case(case: CaseSizing) -> str:
    noise, velocity = case.noise, case.velocity
    return _facts(
        {
            "fluid": " ".join(filter(None, (case.fluid.name, f"({case.fluid.phase})"))),
            "concentration": case.fluid.concentration and f"{short(case.fluid.concentration)} %",
            "temperature": case.fluid.temperature,
            "flow": case.flow,
            "inlet": case.inlet_pressure,
            "drop": case.pressure_drop,
            "needs Cv": case.cv,
            "Kv": case.kv,
            "travel": None if case.travel is None else f"{case.travel:.1f} %",
            "angle": None if case.angle is None else f"{case.angle:.1f}°",
            "choked": _choked(case),
            "cavitation": case.cavitation and case.cavitation.state,
            "outlet velocity": velocity and velocity.valve_outlet,
            "Mach": velocity and velocity.mach,
            "noise": f"{'at least ' * bool(noise.lower_bound)}{noise.level:.1f} dB(A)"
            if noise
            else "not predicted",
        }
    )


def _choked(case: CaseSizing) -> str:
    return "yes" if case.choked else "no" if case.choked_pressure_drop else "not checked"


def _facts(facts: dict[str, object]) -> str:
    return ", ".join(f"{name} {_shown(each)}" for name, each in facts.items() if each is not None)


def _shown(value: object) -> str:
    if isinstance(value, Quantity):
        return f"{short(value.value)} {value.unit}"
    return short(value) if isinstance(value, float) else str(value)


def _assumptions(selection: Selection) -> Iterator[str]:
    notes = list(selection.assumptions)
    for best in selection.candidates[:1]:  # the pick, or else the nearest to fitting
        notes += [note for case in best.cases for note in case.assumptions]
        notes += best.assumptions or ()
    return (f"- {message}" for message in dict.fromkeys(note.message for note in notes))
