"""A catalogue from a workbook, a CSV file or a JSON file. docs/catalogs.md has the layouts."""

import re
from pathlib import Path

from valvesizer.errors import RefusalError, StartupError, printable
from valvesizer.importing.catalog.checking import check_entry
from valvesizer.importing.catalog.entries import entries_of
from valvesizer.importing.catalog.json_file import read_json
from valvesizer.importing.catalog.layouts.cells import is_workbook
from valvesizer.importing.catalog.report import (
    WHOLE_FILE,
    CatalogError,
    Fault,
    Place,
    Report,
    too_many_entries,
)
from valvesizer.importing.catalog.tables import read_drafts
from valvesizer.inputs.catalog import INDICATIVE, catalog_of
from valvesizer.inputs.notes import warning
from valvesizer.schemas.catalog import Catalog, CatalogEntry
from valvesizer.text_encoding import decode_text

_BYTES_AN_ENTRY = 32_768  # a table of 101 points, as indented JSON
_MIN_BYTES = 16 * 1024 * 1024


def load_catalog(path: str, max_entries: int) -> Catalog:
    """Raises StartupError, with a line for each fault."""
    try:
        catalog = read_catalog(read_file(path, max_entries), Path(path).name, max_entries)
    except CatalogError as error:
        lines = (
            f"The catalogue {printable(path)}{',' if fault.place.row else ':'} {fault}"
            for fault in error.faults
        )
        raise StartupError("\n".join(lines)) from None
    catalog.source, catalog.warnings = "operator", [INDICATIVE] * catalog.indicative
    return catalog


def read_catalog(data: bytes, name: str, max_entries: int) -> Catalog:
    """Raises CatalogError, which holds every fault. The file's `name` may say Cv or Kv."""
    report = Report()
    catalog = examine_catalog(data, name, max_entries, report)
    if catalog is None:
        raise CatalogError(report.faults())
    catalog.source = "file"
    catalog.warnings += [warning("catalog_remark", remark) for remark in report.remarks()[:20]]
    return catalog


def read_file(path: str, max_entries: int) -> bytes:
    try:
        with Path(path).open("rb") as stream:
            return stream.read(_max_bytes(max_entries) + 1)
    except OSError as error:
        detail = f"The catalogue {printable(path)} cannot be read: {error.strerror}."
        raise StartupError(detail) from None


def examine_catalog(data: bytes, name: str, max_entries: int, report: Report) -> Catalog | None:
    """None if `report` has faults. Raises CatalogError where the file cannot be read through."""
    if len(data) > _max_bytes(max_entries):
        detail = f"The file has more than {_max_bytes(max_entries)} bytes. Split it."
        raise CatalogError([Fault(WHOLE_FILE, detail)], "payload_too_large")
    entries: list[CatalogEntry] = []
    indicative = False
    try:
        text = "" if is_workbook(data) else decode_text(data)
        if re.match(r"\s*(\{|\[\s*[\]{])", text) or (text and name.lower().endswith(".json")):
            listed, indicative = read_json(text, max_entries, report)
            found = iter(listed)
        else:
            found = entries_of(read_drafts(data, name, max_entries, report), report)
        for placed in found:
            if len(entries) == max_entries:
                raise too_many_entries(placed.place, max_entries)
            check_entry(placed, report)
            entries.append(placed.entry)
    except CatalogError:
        raise
    except RefusalError as error:
        raise CatalogError([Fault(WHOLE_FILE, error.detail)], error.code) from None
    if not entries and not report.faults():
        report.fault(Place("", 1), "The catalogue has no entries. Add a row under the header.")
    return None if report.faults() else catalog_of(entries, "operator", indicative=indicative)


def _max_bytes(max_entries: int) -> int:
    return max(_MIN_BYTES, min(max_entries * _BYTES_AN_ENTRY, 1 << 30))
