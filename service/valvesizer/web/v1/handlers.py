"""From a call to a reply: decode, run the operation, encode."""

import re
from collections.abc import Callable
from functools import cache
from typing import Any, TypeVar
from urllib.parse import parse_qsl

import msgspec
from litestar.datastructures import Accept

from valvesizer.errors import RefusalError
from valvesizer.inputs.decoding import decode, decode_large, invalid_request, respelt, type_at
from valvesizer.inputs.fluid.reader import is_mixture
from valvesizer.operations.limits import check_count, check_deadline
from valvesizer.reports.chart import chart_svg
from valvesizer.reports.datasheet_content import content_of
from valvesizer.reports.datasheet_html import datasheet_html
from valvesizer.reports.datasheet_pdf import datasheets_pdf
from valvesizer.schemas.catalog import Catalog
from valvesizer.schemas.curves import CurveQuery, CurveRequest
from valvesizer.schemas.selection import DatasheetQuery, SelectRequest
from valvesizer.selection.choice import check_size, select
from valvesizer.selection.curves import sweep
from valvesizer.selection.datasheet import prepare_datasheet
from valvesizer.settings import Settings
from valvesizer.web.calls import HTML, JSON, PDF, SVG, Call, Reply, encode

QueryT = TypeVar("QueryT")

# A document with a caller's text in it may load nothing and run nothing.
_INERT = ((b"content-security-policy", b"default-src 'none'; style-src 'unsafe-inline'"),)
_REFUSED = re.compile(r";\s*q=0(?:\.0*)?\s*$")  # Litestar takes it as the least wanted


class Context(msgspec.Struct, frozen=True):
    """What the operator chose at start-up."""

    settings: Settings
    catalog: Catalog


# A handler answers None where the call is too slow for the event loop, and must go to a helper.
Handler = Callable[[Call, Context], Reply | None]


def single(request_type: type[Any], operation: Callable[[Any], Any]) -> Handler:
    has_fluid = "fluid" in request_type.__struct_fields__

    def handler(call: Call, context: Context) -> Reply | None:
        request = decode(call.body, request_type)
        if call.deadline is not None:
            check_deadline(call.deadline)
        elif has_fluid and is_mixture(request.fluid):
            return None
        return Reply(encode(operation(request)))

    return handler


def listing(operation: Callable[[], Any]) -> Handler:
    body = cache(lambda: encode(operation()))
    return lambda call, context: Reply(body())


def catalog(call: Call, context: Context) -> Reply:
    return Reply(encode(context.catalog))


def selection(call: Call, context: Context) -> Reply:
    return Reply(encode(select(_select_request(call, context), context.catalog, call.deadline)))


def datasheet(call: Call, context: Context) -> Reply:
    query, request = read_query(call, DatasheetQuery), _select_request(call, context)
    content = content_of(
        prepare_datasheet(request, context.catalog, call.deadline), request.document
    )
    if query.output == "pdf" or (query.output is None and preferred(call, HTML, PDF) == PDF):
        name = ((b"content-disposition", b'inline; filename="datasheet.pdf"'),)
        return Reply(datasheets_pdf([content]), media_type=PDF, headers=name)
    page = datasheet_html(content).encode()
    return Reply(page, media_type=f"{HTML}; charset=utf-8", headers=_INERT)


def curve(call: Call, context: Context) -> Reply:
    query, request = read_query(call, CurveQuery), decode(call.body, CurveRequest)
    check_count(len(request.cases or ()), context.settings.max_cases, "cases")
    answer = sweep(request, call.deadline)
    if query.output == "svg" or (query.output is None and preferred(call, JSON, SVG) == SVG):
        chart = chart_svg(answer, 380, 340) if query.chart_size == "small" else chart_svg(answer)
        return Reply(chart.encode(), media_type=SVG, headers=_INERT)
    return Reply(encode(answer))


def _select_request(call: Call, context: Context) -> SelectRequest:
    settings = context.settings
    request = decode_large(call.body, SelectRequest, settings.max_bulk_body_bytes)
    check_size(request, settings)
    return request


def preferred(call: Call, *offered: str) -> str:
    """The media type that `Accept` ranks highest; the first, where it ranks none."""
    ranges = call.header(b"accept").decode("latin-1").lower().split(",")
    wanted = ",".join(each.strip() for each in ranges if not _REFUSED.search(each))
    try:
        return Accept(wanted).best_match(list(offered)) or offered[0]
    except ValueError:
        return offered[0]


def read_query(call: Call, query_type: type[QueryT]) -> QueryT:
    pairs = parse_qsl(call.query.decode("utf-8", "replace"), keep_blank_values=True)
    fields = msgspec.structs.fields(query_type)  # type: ignore[arg-type]
    for name in (field.name for field in fields):
        if sum(key == name for key, _ in pairs) > 1:
            raise RefusalError(
                "invalid_request", f"The query has {name} twice.", cure="Give it once."
            )
    try:
        return msgspec.convert(
            respelt(dict(pairs), type_at(query_type, [])), query_type, strict=False
        )
    except msgspec.ValidationError as error:
        raise invalid_request(str(error), query_type).about("In the query").at("") from None
