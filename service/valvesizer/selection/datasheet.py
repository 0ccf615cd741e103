"""What a datasheet shows: a selection, its cases, and the chart that suits it."""

from msgspec import Struct
from msgspec.structs import replace

from valvesizer.inputs.catalog import catalog_for
from valvesizer.inputs.notes import worst_first
from valvesizer.inputs.reader import as_text
from valvesizer.schemas.catalog import Catalog
from valvesizer.schemas.common import Note
from valvesizer.schemas.curves import Curve, CurveKind
from valvesizer.schemas.selection import Candidate, CaseSizing, Selection, SelectRequest
from valvesizer.selection.choice import Choice, choose
from valvesizer.selection.criteria import Needs
from valvesizer.selection.curves import draw
from valvesizer.units.nominal import Nominal


class Datasheet(Struct, frozen=True, gc=False):
    """`line` is the piping's rows. `valve` and `cases` are as in a `Choice`."""

    selection: Selection
    needs: Needs
    cases: list[CaseSizing]
    line: list[tuple[str, str]]
    chart: Curve
    valve: Candidate | None

    @property
    def is_sized(self) -> bool:
        """Whether the cases are the valve's own, and not a line-size valve's."""
        return self.valve is not None and self.cases is self.valve.cases

    @property
    def warnings(self) -> list[Note]:
        """A rejected valve has its own, beside those of the duty."""
        if self.valve is None or self.valve.accepted or not self.is_sized:
            return self.selection.warnings
        return worst_first([*self.valve.warnings, *self.needs.notes.warnings])


def prepare_datasheet(request: SelectRequest, own: Catalog, deadline: float | None) -> Datasheet:
    catalog = catalog_for(request.catalog, own)
    return datasheet_of(choose(replace(request, max_candidates=1), catalog, deadline), deadline)


def datasheet_of(choice: Choice, deadline: float | None) -> Datasheet:
    request = choice.needs.request
    cases, solutions = choice.needs.cases, [point.solution for point in choice.points]
    has_travel = solutions[0].valve.curve is not None and choice.needs.controls
    kind: CurveKind = "characteristic" if has_travel else "cv_vs_pressure_drop"

    line = []
    piping, pipes, text = request.piping, cases[0].pipes, cases[0].output.text
    if piping is not None and pipes is not None:
        inlet, outlet = piping.inlet_diameter, piping.outlet_diameter
        for label, given, nominal, bore in (
            ("Inlet pipe", inlet or outlet, pipes.inlet, pipes.line.inlet_bore),
            ("Outlet pipe", outlet or inlet, pipes.outlet, pipes.line.outlet_bore),
        ):
            named = f"{_nominal_name(nominal, as_text(given))}, " if nominal and given else ""
            line.append((label, f"{named}bore {text('length', bore)}"))
        if pipes.schedule is not None:
            line.append(("Schedule", pipes.schedule))
        if pipes.line.wall is not None:
            line.append(("Wall", text("length", pipes.line.wall)))
    chart = draw(request, kind, cases, solutions, deadline=deadline)
    return Datasheet(choice.selection, choice.needs, choice.cases, line, chart, choice.valve)


def _nominal_name(nominal: Nominal, written: str) -> str:
    return f"DN{nominal.dn}" if "DN" in written.upper() else written
