"""The handlers of batches and valve lists."""

import io
from typing import Any

from msgspec import Raw
from multipart import MultipartError, MultipartParser, parse_options_header

from valvesizer.contract.bulk import (
    ConversionItem,
    ConversionResults,
    SizingItem,
    SizingResults,
    ValveListQuery,
)
from valvesizer.contract.common import Problem
from valvesizer.errors import RefusalError
from valvesizer.operations.batches import Steps, read_items, run_batch
from valvesizer.valve_list.layout import read_layout
from valvesizer.valve_list.lists import size_list
from valvesizer.valve_list.output import write_csv, write_xlsx
from valvesizer.web.calls import CSV, XLSX, Call, Reply, encode
from valvesizer.web.v1.handlers import Context, Handler, read_query

_ITEM_TYPES: dict[type[Any], type[Any]] = {
    SizingResults: SizingItem,
    ConversionResults: ConversionItem,
}
_FILES = {"csv": (write_csv, f"{CSV}; charset=utf-8"), "xlsx": (write_xlsx, XLSX)}


def batch(request_type: type[Any], steps: Steps, answer_type: type[Any]) -> Handler:
    item_type = _ITEM_TYPES[answer_type]

    def handler(call: Call, context: Context) -> Reply:
        settings = context.settings
        items = read_items(call.body, settings.max_items, settings.max_bulk_body_bytes)
        # Each is encoded at once, since its bytes take less memory than its structs.
        results, failed = [], 0
        for each in run_batch(items, request_type, steps, call.deadline):
            is_problem = isinstance(each, Problem)
            item = item_type(problem=each) if is_problem else item_type(result=each)
            results.append(Raw(encode(item)))
            failed += is_problem
        answer = answer_type(results=results, succeeded=len(results) - failed, failed=failed)
        return Reply(encode(answer), 207 if failed else 200)

    return handler


def valve_list(call: Call, context: Context) -> Reply:
    options = read_query(call, ValveListQuery)
    layout = read_layout(_file_of(call), options, context.settings.max_rows)
    sized = size_list(layout, options, call.deadline)
    status = 207 if sized.failed else 200
    if options.output is None or options.output == "json":
        return Reply(encode(sized), status)
    write, media_type = _FILES[options.output]
    headers = (
        (b"content-disposition", f'attachment; filename="sized.{options.output}"'.encode()),
        (b"x-rows-succeeded", b"%d" % sized.succeeded),
        (b"x-rows-failed", b"%d" % sized.failed),
    )
    return Reply(write(layout, sized), status, media_type, headers=headers)


def _file_of(call: Call) -> bytes:
    """The body itself, or its multipart field `file`."""
    media_type, parameters = parse_options_header(call.header(b"content-type").decode("latin-1"))
    if media_type != "multipart/form-data":
        return call.body
    size = len(call.body) + 1
    try:
        stream, boundary = io.BytesIO(call.body), parameters.get("boundary", "")
        parts = MultipartParser(stream, boundary, spool_limit=size, memory_limit=size).parts()
    except (MultipartError, ValueError):
        parts = []
    if [part.name for part in parts] != ["file"]:
        raise RefusalError(
            "invalid_request",
            'A multipart body must have one field, named "file". Put any options in the query.',
            "/file",
        )
    return bytes(parts[0].raw)
