"""Every reason for which a selection would find an entry unusable."""

import re

from msgspec.structs import replace

from valvesizer.errors import RefusalError, quoted
from valvesizer.importing.catalog.entries import Placed
from valvesizer.importing.catalog.report import Report
from valvesizer.inputs.catalog import read_entry
from valvesizer.inputs.reader import Reader
from valvesizer.schemas.catalog import CatalogEntry
from valvesizer.schemas.common import UnitOptions
from valvesizer.units.lookup import CV_PER_KV

_MAX_ROUNDS = 30
_MAX_CV_PER_SQUARE_INCH = 250  # twice a full-bore ball's
_INCH = 0.0254


def check_entry(placed: Placed, report: Report) -> None:
    """Report every fault of an entry, by setting each faulty field aside and trying again."""
    entry: CatalogEntry | None = placed.entry
    name = quoted(placed.entry.model or "unnamed")
    for _ in range(_MAX_ROUNDS):
        if entry is None:
            return
        reader = Reader(UnitOptions())
        try:
            valve = read_entry(reader, entry, None)[0].valve
        except RefusalError as error:
            point = re.match(r"/valve/table/(\d+)", error.pointer)
            places = placed.point_places
            report.fault(
                places[int(point[1])] if point and places else placed.place,
                f"{name}: {error.detail}",
            )
            entry = _without(entry, error.pointer.split("/")[2:])
            continue
        if entry is placed.entry:
            for note in reader.notes.warnings:
                report.remark(placed.place, note.message)
            area = (valve.size / _INCH) ** 2 if valve.size else None
            if area and (valve.rated_kv or 0) * CV_PER_KV > _MAX_CV_PER_SQUARE_INCH * area:
                detail = "No valve of that size passes so much. Check the units of both."
                report.remark(placed.place, detail)
        return


def _without(entry: CatalogEntry, path: list[str]) -> CatalogEntry | None:
    """None where the rest cannot be judged without it."""
    if not path or path[0] not in entry.__struct_fields__ or getattr(entry, path[0]) is None:
        return None
    if path[0] == "table" and entry.table and len(path) == 3 and path[2] in ("fl", "xt", "fd"):
        points = list(entry.table)
        points[int(path[1])] = replace(points[int(path[1])], **{path[2]: None})
        return replace(entry, table=points)
    if path[0] in ("table", "rated_cv", "rated_kv"):
        return replace(entry, table=None, rated_cv=None, rated_kv=1e-3)
    return replace(entry, **{path[0]: None})
