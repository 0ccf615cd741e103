"""A quotation to write, from an enquiry or from a list, for the command and for HTTP alike."""

from collections.abc import Iterable, Iterator

from msgspec import Struct

from valvesizer.importing.enquiry.lines import enquiry_of
from valvesizer.importing.enquiry.parsed_list import parse_list
from valvesizer.importing.enquiry.read_summary import read_summary
from valvesizer.operations.valve_lists import size_list
from valvesizer.quoting.quotation import Terms, quote_lines, terms_of
from valvesizer.reports.quotation_forms import CANDIDATES_IN_A_LIST, Form, Part, part_of
from valvesizer.reports.quotation_pdf import check_length
from valvesizer.schemas.bulk import ValveList, ValveListQuery
from valvesizer.schemas.catalog import Catalog
from valvesizer.schemas.quotation import Enquiry, Line
from valvesizer.settings import Settings


class Job(Struct, frozen=True, gc=False):
    """`sized` tells how the list was read, where the enquiry was a file."""

    form: Form
    terms: Terms
    lines: list[Line]
    sized: ValveList | None = None


def job_of_enquiry(
    enquiry: Enquiry, form: Form, own: Catalog, settings: Settings, sized: ValveList | None = None
) -> Job:
    if form == "pdf":
        check_length(len(enquiry.lines), is_file=sized is not None)
    return Job(form, terms_of(enquiry, own, settings), enquiry.lines, sized)


def job_of_list(
    data: bytes,
    options: ValveListQuery,
    form: Form,
    own: Catalog,
    settings: Settings,
    deadline: float | None,
) -> Job:
    """Read a list. Its JSON answer also has each row as it is sized alone, and more candidates."""
    parsed = parse_list(data, options, settings.max_rows)
    enquiry = enquiry_of(parsed, options)
    if form != "json":
        return job_of_enquiry(enquiry, form, own, settings, read_summary(parsed, []))
    enquiry.max_candidates = CANDIDATES_IN_A_LIST
    return job_of_enquiry(enquiry, "list_json", own, settings, size_list(parsed, deadline))


def write_lines(
    lines: Iterable[Line], form: Form, terms: Terms, deadline: float | None
) -> Iterator[Part]:
    return (part_of(quote, form, terms) for quote in quote_lines(lines, terms, deadline))
