"""The sheet of cases in a quotation's workbook."""

from collections.abc import Iterator, Sequence

from valvesizer.inputs.notes import worst_first
from valvesizer.quoting.lines import Quote, note_of
from valvesizer.reports.line_summary import name_of, place_of
from valvesizer.reports.plain_words import printed_unit, title_of
from valvesizer.reports.workbook import Column, Row, Value
from valvesizer.schemas.common import Problem, Quantity
from valvesizer.schemas.solves import Sizing

_QUANTITIES = ("Flow", "Inlet pressure", "Outlet pressure", "Pressure drop", "Temperature")
CASE_COLUMNS = [
    Column("Tag", 14, wraps=True),
    Column("Case", 10),
    Column("Fluid", 16, wraps=True),
    Column("Phase", 10),
    *(
        each
        for name in _QUANTITIES
        for each in (
            Column(name, 13, "number"),
            Column(f"{name} unit", 13 if name == "Temperature" else 10),
        )
    ),
    Column("Required Cv", 11, "number"),
    Column("Required Kv", 11, "number"),
    Column("Travel [%]", 8, "whole"),
    Column("Outlet velocity", 10, "number"),
    Column("Outlet velocity unit", 10),
    Column("Outlet Mach", 8, "fraction"),
    Column("Noise [dB(A)]", 8, "whole"),
    Column("Warnings", 70, wraps=True),
    Column("Assumptions", 80, wraps=True),
    Column("From", 16),
]


def case_rows(quote: Quote, tag: str, sized: Sequence[Sizing | Problem]) -> Iterator[Row]:
    line = quote.line
    of_the_reading = [note_of(each) for each in line.warnings or ()]
    if quote.choice is not None:  # as the selection has them, where some may have been accepted
        codes = {"reading_in_doubt", *(note.code for note in of_the_reading)}
        of_the_reading = [note for note in quote.choice.selection.warnings if note.code in codes]
    for index, (case, found) in enumerate(zip(line.cases, sized, strict=True)):
        name, place = name_of(case, index), place_of(case)
        if isinstance(found, Problem):
            blanks = [None] * (len(CASE_COLUMNS) - 5)
            cells: list[Value] = [tag, name, *blanks, printed_unit(found.detail), None, place]
            yield Row(cells, "critical", ("Warnings",))
            continue
        doubts = [note for note in of_the_reading if name in (note.cases or (name,))]
        warnings = worst_first(dict.fromkeys([*found.warnings, *doubts]))
        serious = [
            f"{title_of(n)}. {printed_unit(n.message)}" for n in warnings if n.severity != "info"
        ]
        minor = ". ".join(dict.fromkeys(title_of(n) for n in warnings if n.severity == "info"))
        fluid = case.fluid or line.fluid
        cells = [tag, name, (fluid and fluid.name) or found.fluid.name]
        cells += _numbers(found, line.duty != "on_off")
        cells += ["\n".join([*serious, *([f"Minor: {minor}."] if minor else [])])]
        cells += [" ".join(printed_unit(note.fact) for note in found.assumptions), place]
        yield Row(cells, warnings[0].severity if warnings else None, ("Warnings",))


def _numbers(found: Sizing, has_travel: bool) -> list[Value]:
    def both(quantity: Quantity | None) -> tuple[Value, Value]:
        return (quantity.value, printed_unit(quantity.unit)) if quantity else (None, None)

    stated = (
        found.flow,
        found.inlet_pressure,
        found.outlet_pressure,
        found.pressure_drop,
        found.fluid.temperature,
    )
    speeds = found.velocity
    return [
        found.fluid.phase.replace("_", "-"),
        *(part for quantity in stated for part in both(quantity)),
        *(found.cv, found.kv, found.travel if has_travel else None),
        *both(speeds.valve_outlet if speeds else None),
        speeds.mach if speeds else None,
        found.noise.level if found.noise else None,
    ]
