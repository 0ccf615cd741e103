"""A quoted list in each of its forms, for the command and for HTTP alike."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any

from msgspec import Raw, Struct
from msgspec.json import encode
from msgspec.structs import replace

from valvesizer.importing.enquiry.quoting import Quote, quote_valves
from valvesizer.importing.enquiry.valves import ListValve
from valvesizer.inputs.notes import warning, worst_first
from valvesizer.reports.quotation import asks_for_none, quotation_csv, quotation_xlsx
from valvesizer.reports.quotation_pdf import quotation_pdf
from valvesizer.schemas.bulk import ListSelection, ValveList
from valvesizer.schemas.catalog import Catalog
from valvesizer.schemas.selection import Document
from valvesizer.settings import Settings

_CANDIDATES_IN_JSON = 5
_NONE_WANTED = warning(
    "reading_in_doubt", "The quantity is 0, so the item may be cancelled. Query it.", "caution"
)


class QuotedList(Struct, gc=False):
    """`failed` counts the tags with a problem, and `unfit` those for which no valve fits."""

    data: bytes = b""
    failed: int = 0
    unfit: int = 0


def write_quoted_list(
    form: str,
    valves: list[ListValve],
    sized: ValveList,
    catalog: Catalog,
    settings: Settings,
    *,
    attributes: str | None = None,
    deadline: float | None = None,
    progress: Callable[[list[ListValve]], Iterable[ListValve]] = iter,
    see: Callable[[Quote], None] | None = None,
) -> QuotedList:
    """`progress` wraps the tags, for a progress bar, and `see` is shown each quote."""
    result, count = QuotedList(), _CANDIDATES_IN_JSON if form == "json" else 1

    def quotes() -> Iterator[Quote]:
        for quote in quote_valves(
            valves, sized, catalog, settings, candidates=count, deadline=deadline, progress=progress
        ):
            if quote.choice is not None and asks_for_none(quote.valve):
                selection = quote.choice.selection
                selection.warnings = worst_first([*selection.warnings, _NONE_WANTED])
            result.failed += quote.problem is not None
            result.unfit += quote.problem is None and not quote.has_valve
            if see is not None:
                see(quote)
            yield quote

    if form == "xlsx":
        result.data = quotation_xlsx(valves, quotes(), sized, catalog)
    elif form == "pdf":
        printed = Document(attributes=attributes.split(",") if attributes else None)
        result.data = quotation_pdf(len(valves), quotes(), catalog, printed)
    elif form == "csv":
        result.data = quotation_csv(valves, quotes())
    else:
        # Each is encoded at once, since its bytes take less memory than its structs.
        encoded: list[Any] = [Raw(encode(_as_answered(quote))) for quote in quotes()]
        result.data = encode(replace(sized, valves=encoded))
    return result


def _as_answered(quote: Quote) -> ListSelection:
    selection = quote.choice.selection if quote.choice else None
    return ListSelection(tag=quote.valve.tag, selection=selection, problem=quote.problem)
