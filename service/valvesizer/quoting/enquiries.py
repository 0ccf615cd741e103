"""An enquiry from its JSON. A line that breaks the schema becomes a line with a problem."""

from typing import Annotated

import msgspec
from msgspec import Raw
from msgspec.structs import asdict

from valvesizer.errors import RefusalError
from valvesizer.inputs.decoding import decode, decode_large
from valvesizer.operations.batches import echoed
from valvesizer.operations.limits import check_count
from valvesizer.schemas.common import doc
from valvesizer.schemas.quotation import Enquiry, EnquiryHeading, Line, ReadingProblem
from valvesizer.settings import Settings

_ECHOED = {
    field.name: field.type
    for field in msgspec.structs.fields(Line)
    if field.name in ("tag", "service", "quantity", "attributes")
}


class _Envelope(EnquiryHeading, kw_only=True):
    lines: Annotated[list[Raw], doc("The lines.", [{"tag": "FV-101", "cases": []}])]


def read_enquiry(body: bytes, settings: Settings) -> Enquiry:
    envelope = decode_large(body, _Envelope, settings.max_bulk_body_bytes)
    check_count(len(envelope.lines), settings.max_lines, "lines")
    check_count(len(envelope.catalog or ()), settings.max_catalog_entries, "catalog")
    fields = asdict(envelope)
    fields["lines"] = [_line(each) for each in envelope.lines]
    return Enquiry(**fields)


def _line(raw: Raw) -> Line:
    try:
        return decode(raw, Line)
    except RefusalError as error:
        problem = ReadingProblem(
            code=error.code, detail=error.detail, cure=error.cure or None, pointer=error.pointer
        )
    return Line(**echoed(raw, _ECHOED), cases=[], problem=problem)
