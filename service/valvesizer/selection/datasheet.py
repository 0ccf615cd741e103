"""What a datasheet shows: a selection, its cases, and the chart that suits it."""

from functools import partial

from msgspec import Struct

from valvesizer.answering.answer import describe
from valvesizer.answering.checks import assess
from valvesizer.contract.catalog import Catalog
from valvesizer.contract.curves import Curve, CurveKind
from valvesizer.contract.selection import CaseSizing, Selection, SelectRequest
from valvesizer.reading.reader import as_text
from valvesizer.selection.choice import choose, line_size
from valvesizer.selection.criteria import Requirements
from valvesizer.selection.curves import draw


class Datasheet(Struct, frozen=True, gc=False):
    """`line` is the piping's rows. With no valve selected, `cases` are those of a line-size one."""

    selection: Selection
    needs: Requirements
    cases: list[CaseSizing]
    line: list[tuple[str, str]]
    chart: Curve


def prepare_datasheet(request: SelectRequest, own: Catalog, deadline: float | None) -> Datasheet:
    choice = choose(request, own, deadline)
    selected, cases = choice.selection.selected, choice.cases
    kind: CurveKind = "cv_vs_pressure_drop"
    if selected is not None and choice.installation is not None:
        valve, answers = choice.installation.valve, selected.cases
        solutions = [case.solve(valve) for case in cases]
        if choice.needs.controls:
            kind = "characteristic"
    else:
        sized = [line_size(request, case) for case in cases]
        solutions = [solution for _, solution in sized]
        answers = [
            describe(
                partial(CaseSizing, name=case.name),
                assess(case.duty, *pair, case.outlet, choice.needs.safety_factor),
                case.notes,
                case.display,
            )
            for case, pair in zip(cases, sized, strict=True)
        ]

    line = []
    piping, pipes, text = request.piping, cases[0].pipes, cases[0].display.text
    if piping is not None and pipes is not None:
        inlet, outlet = piping.inlet_diameter, piping.outlet_diameter
        for label, given, nominal, bore in (
            ("Inlet pipe", inlet or outlet, pipes.inlet, pipes.line.inlet_bore),
            ("Outlet pipe", outlet or inlet, pipes.outlet, pipes.line.outlet_bore),
        ):
            named = f"{as_text(given)}, " if nominal and given else ""
            line.append((label, f"{named}bore {text('length', bore)}"))
        if pipes.schedule is not None:
            line.append(("Schedule", pipes.schedule))
        if pipes.line.wall is not None:
            line.append(("Wall", text("length", pipes.line.wall)))
    chart = draw(request, kind, cases, solutions, deadline=deadline)
    return Datasheet(choice.selection, choice.needs, answers, line, chart)
