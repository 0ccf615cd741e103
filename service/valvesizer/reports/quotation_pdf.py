"""A quotation as the PDF that goes to the customer: lines and totals, deviations, datasheets."""

from collections.abc import Iterator
from decimal import Decimal

from valvesizer.errors import RefusalError
from valvesizer.inputs.output_units import short
from valvesizer.quoting.quotation import Terms, Totals
from valvesizer.reports.datasheet_content import PRIVATE, Content, heading_pairs, printed_attributes
from valvesizer.reports.datasheet_pdf import Deviation, Offer, OfferLine, datasheets_pdf
from valvesizer.reports.line_summary import LineSummary
from valvesizer.reports.plain_words import printed_unit, shortfall, title_of
from valvesizer.schemas.selection import Document
from valvesizer.version import __version__

MAX_LINES = 150  # each takes some 4 MB while the PDF is set

_LONGEST_ATTRIBUTE = 200
_TITLES = {
    **dict.fromkeys(PRIVATE, "The choice of model is to be confirmed"),
    **dict.fromkeys(
        ("column_ignored", "header_not_understood", "reading_in_doubt"),
        "Our reading of the enquiry is to be confirmed",
    ),
}
_SCOPE = (
    "The details under a tag are repeated from the enquiry. A price covers only the valve as it is "
    "described."
)
_WITH_THE_REQUIREMENTS = ("remark_unchecked", "other_material", "other_ports", "model_not_found")


def check_length(count: int, *, is_file: bool) -> None:
    """Refuse a long quotation. JSON gets a 422, as does any body that fits its schema."""
    if count > MAX_LINES:
        fact = f"The quotation has {count} lines, and a PDF holds {MAX_LINES}."
        cure = "Send it in parts, or ask for xlsx."
        if is_file:
            raise RefusalError("payload_too_large", fact, cure=cure)
        raise RefusalError("out_of_range", fact, "/lines", cure=cure)


def quotation_pdf(
    lines: list[LineSummary], sheets: list[Content], totals: Totals, terms: Terms
) -> bytes:
    document, catalog = terms.heading.document or Document(), terms.catalog
    footer = f"valvesizer {__version__}, catalogue revision {catalog.revision}."
    footer += " The valves are generic: confirm each with a maker." * catalog.indicative
    is_priced = totals.unpriced < len(lines)
    left_out = [str(number) for number, line in enumerate(lines, 1) if line.total is None]
    offer = Offer(
        heading=heading_pairs(document),
        currency=terms.currency or "",
        lines=[_line(number, line, document) for number, line in enumerate(lines, 1)],
        total=_money(totals.price) if is_priced else "",
        left_out=f"Not in the total: item{'s' * (len(left_out) > 1)} {', '.join(left_out)}."
        * bool(left_out and is_priced),
        scope=_SCOPE * any(line.attributes for line in lines),
        deviations=[
            each for number, line in enumerate(lines, 1) for each in _deviations(number, line)
        ],
        notes=document.notes or "",
        footer=footer,
    )
    return datasheets_pdf(sheets, offer)


def _money(amount: Decimal) -> str:
    """Print to the cent, or with all its decimals where it has more, so that the lines add up."""
    cents = f"{amount:,.2f}"
    return cents if Decimal(cents.replace(",", "")) == amount else f"{amount:,f}".rstrip("0")


def _line(number: int, line: LineSummary, document: Document) -> OfferLine:
    asked = {
        text for each in line.requirements for text in (each.asked, each.asked.partition(": ")[2])
    }
    details = [
        f"{name}: {text[:_LONGEST_ATTRIBUTE]}{'…' * (len(text) > _LONGEST_ATTRIBUTE)}"
        for name, text in line.attributes.items()
        if text not in asked  # a remark stands among the deviations
    ]
    about = [*filter(None, [line.service]), *details]
    start, pick = (str(number), line.tag, about), line.pick
    if pick is None:
        return OfferLine(*start, "Not offered", [], "", str(line.quantity), "", "", "", "critical")
    rating = [pick.pressure_class and f"class {pick.pressure_class}", pick.pn and f"PN{pick.pn:g}"]
    capacity = f"Cv {short(pick.rated_cv or 0.0)} (Kvs {short(pick.rated_kv or 0.0)})"
    parts = [
        line.size,
        *rating,
        pick.body_material,
        pick.ports == 3 and "three-way",
        capacity,
        line.trim,
    ]
    description = [", ".join(part for part in parts if isinstance(part, str) and part)]
    description += [f"{name}: {text}" for name, text in printed_attributes(pick, document)]
    price, total = "On request", ""
    if line.total is not None:
        price, total = _money(Decimal(repr(pick.price))), _money(line.total)
    remark = {"ok": "", "review": "See the deviations."}.get(
        line.verdict, "Do not buy as it stands."
    )
    return OfferLine(
        *start,
        pick.model,
        description,
        pick.id or "",
        str(line.quantity),
        price,
        total,
        remark,
        line.severity,
    )


def _deviations(number: int, line: LineSummary) -> Iterator[Deviation]:
    """List all that keeps a line from being OK. One that is not offered has no parser's words."""

    def deviation(text: str, severity: str = "caution") -> Deviation:
        return Deviation(str(number), line.tag, text, severity)

    if line.problem is not None:
        is_ours = line.status == "Failed"
        cause = (
            "It has not been sized yet."
            if is_ours
            else "Its data are incomplete or unclear. Please confirm them."
        )
        yield deviation(f"Not offered. {cause}", "critical")
        return
    critical = [note for note in line.warnings if note.severity == "critical"]
    if line.pick is None:
        titles = dict.fromkeys(f"{title_of(note)}." for note in critical)
        yield deviation(" ".join(["Not offered.", *titles]), "critical")
        return
    for note in critical:
        yield deviation(f"{title_of(note)}. {printed_unit(note.fact)}", "critical")
    yield from (deviation(shortfall(each)) for each in line.shortfalls)
    cautions = (
        n for n in line.warnings if n.severity == "caution" and n.code not in _WITH_THE_REQUIREMENTS
    )
    titles = dict.fromkeys(_TITLES.get(n.code) or title_of(n) for n in cautions)
    if titles:
        yield deviation(f"See the datasheet: {'; '.join(titles)}.")
