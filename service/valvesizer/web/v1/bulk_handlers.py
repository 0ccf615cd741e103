"""The handlers of batches and valve lists."""

from typing import Any

from msgspec import Raw

from valvesizer.errors import RefusalError
from valvesizer.importing.catalog.loading import read_catalog
from valvesizer.importing.catalog.report import CatalogError
from valvesizer.importing.enquiry.lines import enquiry_of
from valvesizer.importing.enquiry.parsed_list import parse_list
from valvesizer.operations.batches import Steps, echoed, read_items, run_batch
from valvesizer.operations.valve_lists import size_list
from valvesizer.quoting.enquiries import read_enquiry
from valvesizer.reports.quotation_forms import Form, join_parts
from valvesizer.reports.quotation_job import Job, job_of_enquiry, job_of_list, write_lines
from valvesizer.reports.sized_list import write_csv, write_xlsx
from valvesizer.schemas.bulk import (
    ConversionItem,
    ConversionResults,
    EnquiryQuery,
    SizingItem,
    SizingResults,
    ValveListQuery,
)
from valvesizer.schemas.catalog import Catalog
from valvesizer.schemas.common import Label, Problem
from valvesizer.settings import Settings
from valvesizer.web.calls import CSV, JSON, PDF, XLSX, Call, Headers, Reply, encode
from valvesizer.web.v1.handlers import Context, Handler, preferred, read_query
from valvesizer.web.v1.uploads import File, files_of

_ITEM_TYPES: dict[type[Any], type[Any]] = {
    SizingResults: SizingItem,
    ConversionResults: ConversionItem,
}
_WRITERS = {"csv": write_csv, "xlsx": write_xlsx}
_FORMS: dict[str, Form] = {JSON: "json", CSV: "csv", XLSX: "xlsx", PDF: "pdf"}
_MEDIA_TYPES = {"csv": f"{CSV}; charset=utf-8", "xlsx": XLSX, "pdf": PDF}


def batch(request_type: type[Any], steps: Steps, answer_type: type[Any]) -> Handler:
    item_type = _ITEM_TYPES[answer_type]

    def handler(call: Call, context: Context) -> Reply:
        settings = context.settings
        items = read_items(call.body, settings.max_items, settings.max_bulk_body_bytes)
        # Each run is encoded at once, since its bytes take less memory than its structs.
        runs, failed, done = [], 0, 0
        for run in run_batch(items, request_type, steps, call.deadline):
            wrapped = [
                item_type(problem=each) if type(each) is Problem else item_type(result=each)
                for each in run
            ]
            problems = list(map(type, run)).count(Problem)
            for item, text in (
                zip(wrapped, items[done : done + len(run)], strict=True) if problems else ()
            ):
                if item.problem is not None and item_type is SizingItem:
                    item.tag = echoed(text, {"tag": Label}).get("tag")
            runs.append(Raw(memoryview(encode(wrapped))[1:-1]))  # without the list's brackets
            failed, done = failed + problems, done + len(run)
        answer = answer_type(results=runs, succeeded=len(items) - failed, failed=failed)
        return Reply(encode(answer), 207 if failed else 200)

    return handler


def quotation(form: Form) -> Handler:
    def handler(call: Call, context: Context) -> Reply:
        enquiry = read_enquiry(call.body, context.settings)
        return _quoted(job_of_enquiry(enquiry, form, context.catalog, context.settings), call)

    return handler


def _quoted(job: Job, call: Call) -> Reply:
    parts = list(write_lines(job.lines, job.form, job.terms, call.deadline))
    data, totals = join_parts(parts, job.form, job.terms, job.sized)
    counts, failed_rows = totals.counts, sum(part.failed_cases for part in parts)
    headers: Headers = ((b"x-lines-failed", b"%d" % (counts.failed + counts.no_valve)),)
    status = 207 if counts.failed or (job.sized and job.sized.failed) else 200
    if job.form not in _MEDIA_TYPES:
        return Reply(data, status, headers=headers)
    if job.sized is not None:
        headers += _row_counts(
            sum(len(line.cases) for line in job.lines) - failed_rows, failed_rows
        )
    return Reply(
        data, status, _MEDIA_TYPES[job.form], headers=(*headers, _named("quotation", job.form))
    )


def valve_list(call: Call, context: Context) -> Reply:
    options, settings, files = read_query(call, ValveListQuery), context.settings, files_of(call)
    offered = [each for each in _FORMS if each != PDF or options.select]
    form: Form = options.output or _FORMS[preferred(call, *offered)]
    if options.select:
        own = _catalog_of(files["catalog"], settings) if "catalog" in files else context.catalog
        return _quoted(
            job_of_list(files["file"].data, options, form, own, settings, call.deadline), call
        )
    if form == "pdf":
        fact, cure = "A PDF shows the valves that were chosen.", "Add select=true, or ask for xlsx."
        raise RefusalError("inconsistent_input", fact, cure=cure)
    if "catalog" in files:
        fact, cure = (
            "A catalogue is only used to choose valves.",
            "Add select=true, or leave it out.",
        )
        raise RefusalError("inconsistent_input", fact, "/catalog", cure=cure)
    parsed = parse_list(files["file"].data, options, settings.max_rows)
    sized = size_list(parsed, call.deadline)
    status = 207 if sized.failed else 200
    if form == "json":
        return Reply(encode(sized), status)
    headers = (_named("sized", form), *_row_counts(sized.succeeded, sized.failed))
    return Reply(_WRITERS[form](parsed, sized), status, _MEDIA_TYPES[form], headers=headers)


def _named(name: str, form: str) -> tuple[bytes, bytes]:
    return b"content-disposition", f'attachment; filename="{name}.{form}"'.encode()


def _row_counts(succeeded: int, failed: int) -> Headers:
    return (b"x-rows-succeeded", b"%d" % succeeded), (b"x-rows-failed", b"%d" % failed)


def enquiry(call: Call, context: Context) -> Reply:
    options, settings, files = read_query(call, EnquiryQuery), context.settings, files_of(call)
    catalog = _catalog_of(files["catalog"], settings) if "catalog" in files else None
    parsed = parse_list(files["file"].data, options, settings.max_rows)
    return Reply(encode(enquiry_of(parsed, options, catalog)))


def catalog_file(call: Call, context: Context) -> Reply:
    return Reply(encode(_catalog_of(files_of(call)["file"], context.settings, "/file")))


def _catalog_of(file: File, settings: Settings, pointer: str = "/catalog") -> Catalog:
    try:
        return read_catalog(file.data, file.name, settings.max_catalog_entries)
    except CatalogError as error:
        detail = f"The catalogue cannot be used.\n{error}"
        raise RefusalError(error.code, detail, pointer) from None
