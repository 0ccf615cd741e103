"""The one road from an enquiry to a quotation, for HTTP, the command and Python alike."""

from collections import Counter
from collections.abc import Iterable, Iterator
from decimal import Context, Decimal
from typing import NamedTuple

from msgspec import Struct
from msgspec.structs import replace

from valvesizer.inputs.catalog import catalog_for, check_revision
from valvesizer.quoting.catalogs import resolve_currency
from valvesizer.quoting.lines import Quote, note_of, quote_line
from valvesizer.schemas.catalog import Catalog
from valvesizer.schemas.quotation import (
    Enquiry,
    EnquiryHeading,
    Line,
    LineVerdict,
    Quotation,
    QuotedLine,
    VerdictCounts,
)
from valvesizer.settings import Settings
from valvesizer.version import __version__

_EXACT = Context(prec=500)


class Terms(Struct, frozen=True, gc=False):
    """What all the lines of a quotation share."""

    heading: EnquiryHeading
    catalog: Catalog
    currency: str | None
    max_cases: int


class Tally(NamedTuple):
    """What a line adds to the totals."""

    verdict: LineVerdict
    total: Decimal | None


class Totals(NamedTuple):
    counts: VerdictCounts
    price: Decimal
    unpriced: int


def terms_of(enquiry: Enquiry, own: Catalog, settings: Settings) -> Terms:
    """Settle the catalogue and the currency. Raises RefusalError for a fault of the whole."""
    catalog = catalog_for(enquiry.catalog, own)
    check_revision(enquiry.catalog_revision, catalog)
    fields = {name: getattr(enquiry, name) for name in EnquiryHeading.__struct_fields__}
    heading = EnquiryHeading(**fields | {"catalog": None})
    return Terms(heading, catalog, resolve_currency(enquiry.currency, catalog), settings.max_cases)


def quote_lines(lines: Iterable[Line], terms: Terms, deadline: float | None) -> Iterator[Quote]:
    """Quote one line at a time, so that a long enquiry need not be held whole."""
    for line in lines:
        yield quote_line(line, terms.heading, terms.catalog, terms.max_cases, deadline)


def quote_enquiry(enquiry: Enquiry, own: Catalog, settings: Settings) -> Quotation:
    terms, lines, tallies = terms_of(enquiry, own, settings), [], []
    for quote in quote_lines(enquiry.lines, terms, None):
        lines.append(quoted_line(quote))
        tallies.append(tally_of(quote))
    return quotation_of(lines, totals_of(tallies), terms)


def tally_of(quote: Quote) -> Tally:
    pick = quote.choice.selection.selected if quote.choice else None
    if pick is None or pick.price is None:
        return Tally(quote.verdict, None)
    return Tally(quote.verdict, _EXACT.multiply(Decimal(repr(pick.price)), quote.quantity))


def totals_of(tallies: list[Tally]) -> Totals:
    verdicts = Counter[str](each.verdict for each in tallies)
    price, priced = Decimal(0), [each.total for each in tallies if each.total is not None]
    for total in priced:
        price = _EXACT.add(price, total)
    counts = VerdictCounts(**{name: verdicts[name] for name in VerdictCounts.__struct_fields__})
    return Totals(counts, price, len(tallies) - len(priced))


def quoted_line(quote: Quote) -> QuotedLine:
    selection, total = quote.choice.selection if quote.choice else None, tally_of(quote).total
    if selection and selection.selected and quote.line.max_candidates is None:
        selection = replace(selection, candidates=[])  # it would only repeat the pick
    return QuotedLine(
        tag=quote.line.tag,
        quantity=quote.quantity,
        attributes=quote.line.attributes or None,
        verdict=quote.verdict,
        selection=selection,
        problem=quote.problem,
        total_price=None if total is None else float(total),
    )


def quotation_of(lines: list[QuotedLine], totals: Totals, terms: Terms) -> Quotation:
    return Quotation(
        lines=lines,
        counts=totals.counts,
        total_price=float(totals.price),
        currency=terms.currency,
        unpriced=totals.unpriced,
        version=__version__,
        catalog_revision=terms.catalog.revision,
        warnings=[note_of(each) for each in terms.heading.warnings or ()] or None,
    )
