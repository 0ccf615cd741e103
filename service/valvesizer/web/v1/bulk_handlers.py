"""The handlers of batches and valve lists."""

from typing import Any

from msgspec import Raw

from valvesizer.errors import RefusalError
from valvesizer.importing.catalog.loading import read_catalog
from valvesizer.importing.catalog.report import CatalogError
from valvesizer.importing.enquiry.parsed_list import parse_list
from valvesizer.importing.enquiry.read_summary import size_list, valves_of
from valvesizer.operations.batches import Steps, read_items, run_batch
from valvesizer.reports.quoted_list import write_quoted_list
from valvesizer.reports.sized_list import write_csv, write_xlsx
from valvesizer.schemas.bulk import (
    ConversionItem,
    ConversionResults,
    SizingItem,
    SizingResults,
    ValveListQuery,
)
from valvesizer.schemas.catalog import Catalog
from valvesizer.schemas.common import Problem
from valvesizer.settings import Settings
from valvesizer.web.calls import CSV, JSON, PDF, XLSX, Call, Reply, encode
from valvesizer.web.v1.handlers import Context, Handler, preferred, read_query
from valvesizer.web.v1.uploads import File, files_of

_ITEM_TYPES: dict[type[Any], type[Any]] = {
    SizingResults: SizingItem,
    ConversionResults: ConversionItem,
}
_WRITERS = {"csv": write_csv, "xlsx": write_xlsx}
_FORMS = {JSON: "json", CSV: "csv", XLSX: "xlsx", PDF: "pdf"}
_MEDIA_TYPES = {"csv": f"{CSV}; charset=utf-8", "xlsx": XLSX, "pdf": PDF}


def batch(request_type: type[Any], steps: Steps, answer_type: type[Any]) -> Handler:
    item_type = _ITEM_TYPES[answer_type]

    def handler(call: Call, context: Context) -> Reply:
        settings = context.settings
        items = read_items(call.body, settings.max_items, settings.max_bulk_body_bytes)
        # Each run is encoded at once, since its bytes take less memory than its structs.
        runs, failed = [], 0
        for run in run_batch(items, request_type, steps, call.deadline):
            wrapped = [
                item_type(problem=each) if type(each) is Problem else item_type(result=each)
                for each in run
            ]
            runs.append(Raw(memoryview(encode(wrapped))[1:-1]))  # without the list's brackets
            failed += list(map(type, run)).count(Problem)
        answer = answer_type(results=runs, succeeded=len(items) - failed, failed=failed)
        return Reply(encode(answer), 207 if failed else 200)

    return handler


def valve_list(call: Call, context: Context) -> Reply:
    options, settings, files = read_query(call, ValveListQuery), context.settings, files_of(call)
    offered = [each for each in _FORMS if each != PDF or options.select]
    form = options.output or _FORMS[preferred(call, *offered)]
    if form == "pdf" and not options.select:
        detail = "A PDF shows the valves that were chosen. Add select=true, or ask for xlsx."
        raise RefusalError("inconsistent_input", detail)
    if "catalog" in files and not options.select:
        detail = "A catalogue is only used to choose valves. Add select=true, or leave it out."
        raise RefusalError("inconsistent_input", detail, "/catalog")
    catalog = _catalog_of(files["catalog"], settings) if "catalog" in files else context.catalog
    parsed = parse_list(files["file"].data, options, settings.max_rows)
    sized = size_list(parsed, call.deadline)
    failed = sized.failed
    if options.select:
        valves = valves_of(parsed)
        quoted = write_quoted_list(
            form,
            valves,
            sized,
            catalog,
            settings,
            attributes=options.attributes,
            deadline=call.deadline,
        )
        data, failed = quoted.data, failed + quoted.failed
    else:
        data = encode(sized) if form == "json" else _WRITERS[form](parsed, sized)
    status = 207 if failed else 200
    if form == "json":
        return Reply(data, status)
    name = "quotation" if options.select else "sized"
    headers = (
        (b"content-disposition", f'attachment; filename="{name}.{form}"'.encode()),
        (b"x-rows-succeeded", b"%d" % sized.succeeded),
        (b"x-rows-failed", b"%d" % sized.failed),
    )
    return Reply(data, status, _MEDIA_TYPES[form], headers=headers)


def catalog_file(call: Call, context: Context) -> Reply:
    return Reply(encode(_catalog_of(files_of(call)["file"], context.settings, "/file")))


def _catalog_of(file: File, settings: Settings, pointer: str = "/catalog") -> Catalog:
    try:
        return read_catalog(file.data, file.name, settings.max_catalog_entries)
    except CatalogError as error:
        detail = f"The catalogue cannot be used.\n{error}"
        raise RefusalError(error.code, detail, pointer) from None
