"""A quoted list as one PDF: a summary, and then a datasheet for each tag."""

from collections import Counter
from collections.abc import Iterable

from valvesizer.errors import RefusalError
from valvesizer.importing.enquiry.quoting import Quote
from valvesizer.inputs.output_units import short
from valvesizer.reports.datasheet_content import content_of
from valvesizer.reports.datasheet_pdf import Summary, SummaryLine, datasheets_pdf
from valvesizer.reports.plain_words import printed_unit, title_of
from valvesizer.reports.quotation import quantity_of, status_of, tag_of
from valvesizer.reports.sizes import printed_size
from valvesizer.schemas.catalog import Catalog
from valvesizer.schemas.selection import Document
from valvesizer.selection.datasheet import datasheet_of
from valvesizer.version import __version__

MAX_TAGS = 150  # each takes some 4 MB while the PDF is set

_TITLES = ["Tag", "Service", "Model", "Size", "Cv", "Price", "Status", "Worst warning"]


def quotation_pdf(
    count: int, quotes: Iterable[Quote], catalog: Catalog, document: Document
) -> bytes:
    if count > MAX_TAGS:
        raise RefusalError(
            "payload_too_large",
            f"The list has {count} tags, and a PDF holds {MAX_TAGS}. Send it in parts, or ask for "
            "xlsx.",
        )
    lines, sheets = [], []
    for quote in quotes:
        lines.append(_line(quote))
        if quote.choice is not None:
            sheets.append(content_of(datasheet_of(quote.choice, None), document))
    statuses = Counter(line.cells[_TITLES.index("Status")] for line in lines)
    footer = f"valvesizer {__version__}, catalogue revision {catalog.revision}."
    footer += " The valves are generic: confirm each with a maker." * catalog.indicative
    counts = ", ".join(f"{status}: {number}" for status, number in statuses.items())
    return datasheets_pdf(sheets, Summary(_TITLES, lines, counts, footer))


def _line(quote: Quote) -> SummaryLine:
    selection = quote.choice.selection if quote.choice else None
    pick, (status, severity) = selection.selected if selection else None, status_of(quote)
    valve = [""] * 4
    if pick is not None and quote.choice is not None:
        model = pick.model if pick.id in (None, pick.model) else f"{pick.model} ({pick.id})"
        if (count := quantity_of(quote.valve)) is not None:
            model = f"{short(count) if isinstance(count, float) else count} × {model}"
        price = "" if pick.price is None else f"{pick.price:,.2f}"
        size = printed_size(pick.nominal_size, quote.choice.needs)
        valve = [model, size or "", short(pick.rated_cv or 0.0), price]
    worst = printed_unit(quote.problem.detail) if quote.problem else ""
    if selection is not None and severity != "info":
        worst = title_of(selection.warnings[0])
    service = str(quote.valve.terms.get("service") or "")
    return SummaryLine([tag_of(quote), service, *valve, status, worst], severity)
