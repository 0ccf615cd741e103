"""A quotation as a workbook, which is the seller's working copy; or its first sheet as CSV."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import suppress
from datetime import date

from msgspec.structs import asdict

from valvesizer.codes import Severity
from valvesizer.quoting.quotation import Terms, Totals
from valvesizer.reports.case_table import CASE_COLUMNS
from valvesizer.reports.line_summary import LineSummary
from valvesizer.reports.plain_words import printed_requirement, printed_unit, shortfall, title_of
from valvesizer.reports.workbook import Column, Row, Value, Workbook, inert_text
from valvesizer.results.answer import METHOD
from valvesizer.schemas.bulk import ValveList
from valvesizer.schemas.selection import Document
from valvesizer.version import __version__

_MAX_NAMED_CASES, _MAX_CARRIED = 6, 30
_TAG = Column("Tag", 14, wraps=True)
_VALVE = [
    _TAG,
    Column("Status", 11),
    Column("Service", 22, wraps=True),
    Column("Model", 22, wraps=True),
    Column("Part number", 18, wraps=True),
    Column("Size", 10, wraps=True),
    Column("Rated Cv", 8, "number"),
    Column("Rated Kv", 8, "number"),
    Column("Characteristic", 16),
    Column("Valve class", 8, "whole"),
    Column("Class needed", 9, "whole"),
]
_CLOSING = [
    Column("Quantity", 10, "whole"),
    Column("Price", 12, "money"),
    Column("Worst warning", 62, wraps=True),
    Column("Other warnings", 24, wraps=True),
    Column("Total price", 14, "money"),
    Column("Currency", 10),
    Column("Open requirements", 44, wraps=True),
]
_REQUIREMENTS = [
    _TAG,
    Column("Requirement", 22),
    Column("Asked", 70, wraps=True),
    Column("Offered", 30, wraps=True),
    Column("Result", 12),
]
_SUMMARY = [Column("What", 30), Column("Value", 60, "money", wraps=True)]
_READING = [
    Column("What", 22),
    Column("Where", 36, wraps=True),
    Column("How it was taken", 90, wraps=True),
]


class _FirstSheet:
    """The first sheet's columns, which follow the lines' own cases and attributes."""

    def __init__(self, lines: list[LineSummary], currency: str | None) -> None:
        self._currency = currency
        self._names = list(dict.fromkeys(name for line in lines for name in line.travels))
        self._by_name = len(self._names) <= _MAX_NAMED_CASES
        if not self._by_name:
            most = min(max(len(line.travels) for line in lines), 20)
            self._names = [f"case {number}" for number in range(1, most + 1)]
        self._carried = list(dict.fromkeys(n for line in lines for n in line.attributes))[
            :_MAX_CARRIED
        ]
        travels = ("Travel [%]" if n == "duty" else f"Travel, {n} [%]" for n in self._names)
        self.columns = [*_VALVE, *(Column(title, 10, "whole") for title in travels), *_CLOSING]
        ours = {column.title.casefold() for column in self.columns}
        self.columns += [
            Column(f"{name} (customer's)" if name.casefold() in ours else name, 16, wraps=True)
            for name in self._carried
        ]

    def row(self, line: LineSummary) -> Row:
        pick, travels = line.pick, list(line.travels.values())
        cells: list[Value] = [line.tag, line.status, line.service]
        if pick is None:
            cells += [None] * 7
        else:
            cells += [pick.model, pick.id, line.size, pick.rated_cv, pick.rated_kv]
            cells += [line.trim, pick.pressure_class]
        if self._by_name:
            travels = [line.travels.get(name) for name in self._names]
        cells += [line.class_needed, *(travels + [None] * len(self._names))[: len(self._names)]]
        cells += [line.quantity, pick.price if pick else None, *_worst_and_others(line)]
        cells += [None, None] if line.total is None else [float(line.total), self._currency]
        cells += ["\n".join(map(shortfall, line.shortfalls))]
        cells += [_typed(line.attributes.get(name)) for name in self._carried]
        return Row(cells, line.severity, ("Status", "Worst warning"))


def quotation_xlsx(
    lines: list[LineSummary],
    cases: Iterable[Row],
    totals: Totals,
    terms: Terms,
    sized: ValveList | None,
) -> bytes:
    """Write the workbook. `sized` tells how the list was read, where the enquiry was a file."""
    first = _FirstSheet(lines, terms.currency)
    generic = ". Generic valves: confirm with a maker" * terms.catalog.indicative
    document = terms.heading.document or Document()
    heading = ", ".join(filter(None, (document.customer, document.reference, document.date)))
    workbook = Workbook(heading, f"valvesizer {__version__}{generic}")
    workbook.add_sheet("Quotation", first.columns, map(first.row, lines))
    workbook.add_sheet("Cases", CASE_COLUMNS, cases)
    workbook.add_sheet("How it was read", _READING, _reading_rows(sized, terms, lines))
    workbook.add_sheet("Requirements", _REQUIREMENTS, _requirement_rows(lines))
    workbook.add_sheet("Totals", _SUMMARY, _total_rows(document, totals, terms.currency))
    return workbook.close()


def quotation_csv(lines: list[LineSummary], currency: str | None) -> bytes:
    def text(value: Value) -> str:
        if isinstance(value, float):
            return f"{value:.15g}" if round(value, 4) == value else f"{value:.10g}"
        if isinstance(value, date):
            return value.isoformat()
        return "" if value is None else inert_text(str(value))

    first, stream = _FirstSheet(lines, currency), io.StringIO(newline="")
    writer = csv.writer(stream)
    writer.writerow(text(column.title) for column in first.columns)
    writer.writerows(map(text, first.row(line).cells) for line in lines)
    return stream.getvalue().encode("utf-8-sig")


def _typed(text: str | None) -> Value:
    """Return an attribute as a number or a date, where that loses nothing: 010 stays text."""
    if text and re.fullmatch(r"-?[0-9.]{1,12}|\d{4}-\d\d-\d\d", text):
        with suppress(ValueError):
            if text[4:5] == "-":
                return date.fromisoformat(text) if text > "1901" else text
            return float(text) if f"{float(text):.10g}" == text else text
    return text


def _worst_and_others(line: LineSummary) -> tuple[str, str]:
    if line.problem is not None:
        return printed_unit(line.problem.detail), ""
    serious = [note for note in line.warnings if note.severity != "info"]
    if not serious and line.shortfalls:
        return shortfall(line.shortfalls[0]), ""
    if not serious:
        is_generic = any(note.code == "indicative_catalog" for note in line.warnings)
        return "None. The valve is generic: confirm it with a maker." * is_generic, ""
    worst, *others = serious
    words = printed_unit(worst.message)
    if worst.code != "no_valve_fits":
        words = f"{title_of(worst)}. {words}"
    return words, "; ".join(dict.fromkeys(map(title_of, others)))


def _requirement_rows(lines: list[LineSummary]) -> Iterator[Row]:
    for line in lines:
        for each in line.requirements:
            cells = [line.tag, *printed_requirement(each), each.result.capitalize()]
            yield Row(cells, None if each.result == "met" else "caution", ("Result",))


def _total_rows(document: Document, totals: Totals, currency: str | None) -> Iterator[Row]:
    for name, value in asdict(document).items():
        if isinstance(value, str):
            yield Row([name.replace("_", " ").capitalize(), value])
    yield Row(["Total price", float(totals.price)])
    yield Row(["Currency", currency])
    left_out = f"{totals.unpriced}, with no valve or no price" if totals.unpriced else "None"
    yield Row(
        ["Lines not in the total", left_out], "caution" if totals.unpriced else None, ("Value",)
    )


def _in_words(field: str) -> str:
    return field.replace(".", " ").replace("_", " ")


def _on(sheet: str | None, place: str) -> str:
    return f"{sheet}, {place}" if sheet else place


def _reading_rows(sized: ValveList | None, terms: Terms, lines: list[LineSummary]) -> Iterator[Row]:
    def line(what: str, where: str | None, how: str, severity: Severity | None = None) -> Row:
        return Row([what, where, how], severity, ("What",))

    catalog, statuses = terms.catalog, Counter(each.status for each in lines)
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
        "An engineer should look at the warning or the open requirement before this is ordered.",
        "caution",
    )
    yield line(
        "Status",
        "Do not buy",
        "The best valve there is would not last, or not work. The warning says what would.",
        "critical",
    )
    if sized is None:
        yield from (line("Note", None, each.message) for each in terms.heading.warnings or ())
        return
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
