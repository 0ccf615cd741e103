"""A quoted list as a workbook to send on: a line a tag, the cases, and how the file was read."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from datetime import date

from valvesizer.codes import Severity
from valvesizer.importing.enquiry.quoting import Quote, case_name
from valvesizer.importing.enquiry.valves import ListValve
from valvesizer.inputs.notes import worst_first
from valvesizer.reports.plain_words import plain_message, printed_unit, title_of
from valvesizer.reports.sizes import printed_size
from valvesizer.reports.workbook import Column, Line, Value, Workbook, inert_text
from valvesizer.results.answer import METHOD
from valvesizer.schemas.bulk import ValveList
from valvesizer.schemas.catalog import Catalog
from valvesizer.schemas.common import Note, Quantity
from valvesizer.schemas.solves import Sizing
from valvesizer.version import __version__

_MAX_NAMED_CASES, _MAX_CARRIED = 6, 30
QUANTITY_HEADER = re.compile(
    r"(?i)(?:qty|quantit[yéà]|qté|(?:no\.? )?off|anzahl|stück(?:zahl)?|aantal|cantidad"
    r"|quantidade|adet|кол-?во|количество|数量)\.?"
)
_ZERO = re.compile(r"0+(?:[.,]0*)?(?: ?[^\W\d]+\.?)?")  # also 0,00 and 0 pcs
_VERDICTS: dict[Severity, str] = {"critical": "Do not buy", "caution": "Review"}

_TAG = Column("Tag", 14)
_VALVE = [
    _TAG,
    Column("Status", 11),
    Column("Service", 24, wraps=True),
    Column("Model", 24, wraps=True),
    Column("Part number", 13),
    Column("Size", 10, wraps=True),
    Column("Rated Cv", 8, "number"),
    Column("Rated Kv", 8, "number"),
    Column("Characteristic", 16),
    Column("Valve class", 8, "whole"),
    Column("Class needed", 9, "whole"),
]
_CLOSING = [
    Column("Price", 11, "money"),
    Column("Worst warning", 62, wraps=True),
    Column("Other warnings", 24, wraps=True),
]
_QUANTITIES = ("Flow", "Inlet pressure", "Outlet pressure", "Pressure drop", "Temperature")
_CASES = [
    _TAG,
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
_READING = [
    Column("What", 22),
    Column("Where", 36, wraps=True),
    Column("How it was taken", 90, wraps=True),
]


class _Summary:
    """The first sheet's columns, which follow the list's own cases and remarks."""

    def __init__(self, valves: list[ListValve]) -> None:
        names = (case_name(valve, i) for valve in valves for i in range(len(valve.cases)))
        self._names = list(dict.fromkeys(names))
        self._by_name = len(self._names) <= _MAX_NAMED_CASES
        if not self._by_name:
            most = min(max(len(valve.cases) for valve in valves), 20)
            self._names = [f"case {number}" for number in range(1, most + 1)]
        headings = Counter(heading for valve in valves for heading in valve.carried)
        self._counts = [heading for heading in headings if QUANTITY_HEADER.fullmatch(heading)][:1]
        self._carried = [each for each in headings if each not in self._counts][:_MAX_CARRIED]
        self.columns = [
            *_VALVE,
            *(
                Column("Travel [%]" if name == "duty" else f"Travel, {name} [%]", 10, "whole")
                for name in self._names
            ),
            *(Column("Quantity", 10, "whole") for _ in self._counts),
            *_CLOSING,
            *(Column(heading, 14, wraps=True) for heading in self._carried),
        ]

    def line(self, quote: Quote) -> Line:
        valve, selection = quote.valve, quote.choice.selection if quote.choice else None
        pick, warnings = selection and selection.selected, selection.warnings if selection else []
        status, severity = status_of(quote)
        cells: list[Value] = [tag_of(quote), status, valve.terms.get("service")]
        travels: list[Value] = [None] * len(self._names)
        if pick and quote.choice:
            needs = quote.choice.needs
            trim = (pick.characteristic or "").replace("_", " ") if needs.controls else "on-off"
            cells += [pick.model, pick.id, printed_size(pick.nominal_size, needs)]
            cells += [pick.rated_cv, pick.rated_kv, trim, pick.pressure_class]
            for index, case in enumerate(pick.cases[: len(travels)] if needs.controls else ()):
                travels[self._names.index(case.name) if self._by_name else index] = case.travel
        else:
            cells += [None] * 7
        cells += [selection.required_pressure_class if selection else None, *travels]
        cells += [quantity_of(valve) for _ in self._counts]
        cells += [pick.price if pick else None, *_worst_and_others(quote, warnings)]
        cells += [valve.carried.get(heading) for heading in self._carried]
        return Line(cells, severity, ("Status", "Worst warning"))


def quotation_xlsx(
    valves: list[ListValve], quotes: Iterable[Quote], sized: ValveList, catalog: Catalog
) -> bytes:
    summary = _Summary(valves)
    footer = (
        f"valvesizer {__version__}" + ". Generic valves: confirm with a maker" * catalog.indicative
    )
    workbook = Workbook(footer)
    first = workbook.table("Quotation", summary.columns)
    cases = workbook.table("Cases", _CASES)
    statuses: Counter[str] = Counter()
    for quote in quotes:
        line = summary.line(quote)
        statuses[str(line.cells[1])] += 1
        first.add(line)
        for each in _case_lines(quote):
            cases.add(each)
    reading = workbook.table("How it was read", _READING)
    for each in _reading_lines(sized, catalog, statuses):
        reading.add(each)
    return workbook.close()


def quotation_csv(valves: list[ListValve], quotes: Iterable[Quote]) -> bytes:
    """The first sheet alone."""

    def text(value: Value) -> str:
        if isinstance(value, float):
            return f"{value:.10g}"
        if isinstance(value, date):
            return value.isoformat()
        return "" if value is None else inert_text(str(value))

    summary, stream = _Summary(valves), io.StringIO(newline="")
    writer = csv.writer(stream)
    writer.writerow(text(column.title) for column in summary.columns)
    writer.writerows(map(text, summary.line(quote).cells) for quote in quotes)
    return stream.getvalue().encode("utf-8-sig")


def quantity_of(valve: ListValve) -> Value:
    """How many the list asks for. A price is always for one."""
    count = next((v for name, v in valve.carried.items() if QUANTITY_HEADER.fullmatch(name)), None)
    return float(count) if isinstance(count, str) and re.fullmatch(r"[0-9]{1,6}", count) else count


def asks_for_none(valve: ListValve) -> bool:
    count = quantity_of(valve)
    return bool(_ZERO.fullmatch(count)) if isinstance(count, str) else count == 0


def tag_of(quote: Quote) -> str:
    return quote.valve.tag or _place(quote, 0)


def status_of(quote: Quote) -> tuple[str, Severity]:
    if quote.choice is None:
        return "Not read", "critical"
    warnings = quote.choice.selection.warnings
    severity = (warnings[0].severity if warnings else None) or "info"
    return _VERDICTS.get(severity, "OK") if quote.has_valve else "No valve", severity


def _worst_and_others(quote: Quote, warnings: list[Note]) -> tuple[str, str]:
    if quote.problem is not None:
        return printed_unit(quote.problem.detail), ""
    serious = [note for note in warnings if note.severity != "info"]
    if not serious:
        is_generic = any(note.code == "indicative_catalog" for note in warnings)
        return "None. The valve is generic: confirm it with a maker." * is_generic, ""
    worst, *others = serious
    words = plain_message(worst.message)
    if worst.code != "no_valve_fits":
        words = f"{title_of(worst)}. {words}"
    return words, "; ".join(dict.fromkeys(map(title_of, others)))


def _place(quote: Quote, index: int) -> str:
    case = quote.valve.cases[index]
    return _on(case.sheet, f"column {case.column}" if case.column else f"row {case.row}")


def _case_lines(quote: Quote) -> Iterator[Line]:
    """In the valve that was chosen; or else as each was sized alone."""
    for index, row in enumerate(quote.rows):
        start: list[Value] = [tag_of(quote), case_name(quote.valve, index)]
        found = quote.choice.cases[index] if quote.choice and quote.has_valve else row.result
        if found is None:
            fault = printed_unit(row.problem.detail) if row.problem else ""
            blanks = [None] * (len(_CASES) - 5)
            yield Line(
                [*start, *blanks, fault, None, _place(quote, index)], "critical", ("Warnings",)
            )
            continue
        case = quote.valve.cases[index]
        warnings = worst_first(dict.fromkeys([*found.warnings, *case.warnings, *case.cross_checks]))
        serious = [
            f"{title_of(n)}. {plain_message(n.message)}" for n in warnings if n.severity != "info"
        ]
        minor = ". ".join(dict.fromkeys(title_of(n) for n in warnings if n.severity == "info"))
        cells: list[Value] = [*start, case.request.get("fluid", {}).get("name") or found.fluid.name]
        has_travel = quote.choice is None or quote.choice.needs.controls
        cells += [
            *_numbers(found, has_travel),
            "\n".join([*serious, *([f"Minor: {minor}."] if minor else [])]),
        ]
        cells += [
            " ".join(plain_message(note.message) for note in found.assumptions),
            _place(quote, index),
        ]
        yield Line(cells, warnings[0].severity if warnings else None, ("Warnings",))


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


def _in_words(field: str) -> str:
    return field.replace(".", " ").replace("_", " ")


def _on(sheet: str | None, place: str) -> str:
    return f"{sheet}, {place}" if sheet else place


def _reading_lines(sized: ValveList, catalog: Catalog, statuses: Counter[str]) -> Iterator[Line]:
    def line(what: str, where: str | None, how: str, severity: Severity | None = None) -> Line:
        return Line([what, where, how], severity, ("What",))

    yield line("Version", None, f"valvesizer {__version__}")
    yield line("Method", None, METHOD)
    source = "Generic valves, and no maker's. Confirm each with a maker before you buy."
    kind = source if catalog.indicative else f"{len(catalog.catalog)} entries."
    yield line(
        "Catalogue", f"Revision {catalog.revision}", kind, "caution" if catalog.indicative else None
    )
    yield line("Tags", None, ", ".join(f"{status}: {count}" for status, count in statuses.items()))
    yield line(
        "Status",
        "Review",
        "An engineer should look at the warning before this is ordered.",
        "caution",
    )
    yield line(
        "Status",
        "Do not buy",
        "The best valve there is would not last, or not work. The warning says what would.",
        "critical",
    )
    if sized.decimal_mark is not None:
        yield line("Decimal mark", None, sized.decimal_mark)
    if sized.encoding is not None:
        yield line("Encoding", None, f"Guessed as {sized.encoding}. Check the names.", "caution")
    for column in sized.columns:
        parts = [_in_words(column.field), column.unit and f"in {printed_unit(column.unit)}"]
        how = ", ".join(filter(None, [*parts, column.case and f"case {column.case}"]))
        yield line("Column read", _on(column.sheet, f"{column.column}: {column.header}"), how)
    for each in sized.unread_columns or ():
        where = _on(each.sheet, f"{each.column}: {each.header}")
        if each.kind == "selection":
            yield line("Column read", where, f"{_in_words(each.field or '')}, for the selection")
        elif each.kind == "harmless":
            yield line("Column not read", where, "It does not bear on the sizing.")
        else:
            yield line("Column not read", where, "Check that it does not matter.", "caution")
    for row in sized.ignored_rows:
        how = f"{row.reason or 'It is taken as a note.'} {row.text}"
        yield line("Row not read", _on(row.sheet, f"row {row.row}"), how)
    for sheet in sized.ignored_sheets or ():
        yield line("Sheet not read", sheet.sheet, sheet.reason)
