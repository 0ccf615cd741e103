"""Catalogue files made from text, and their entries in short."""

import io
import json

import msgspec
import openpyxl

from valvesizer.importing.catalog.loading import examine_catalog, read_catalog
from valvesizer.importing.catalog.report import CatalogError, Report


def workbook(sheets, merged=()):
    """Each sheet is text with | between cells. What looks like a number is stored as one."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, text in sheets.items():
        sheet = book.create_sheet(name)
        for line in text.splitlines():
            sheet.append([_cell(cell) for cell in line.split("|")])
        for cells in merged:
            sheet.merge_cells(cells)
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def _cell(text):
    try:
        return float(text)
    except ValueError:
        return text or None


def _bytes(content):
    if isinstance(content, dict):
        return workbook(content)
    return content.encode() if isinstance(content, str) else content


def entries(content, name="valves"):
    """With a size or a limit as text, and a table as a list for each of its fields."""
    found = json.loads(msgspec.json.encode(read_catalog(_bytes(content), name, 100).catalog))
    for entry in found:
        for field, value in list(entry.items()):
            if isinstance(value, dict) and "unit" in value:
                entry[field] = f"{value['value']:g} {value['unit']}"
        for point in entry.pop("table", ()):
            for field, value in point.items():
                entry.setdefault(f"{field}_at", []).append(value)
    return found


def faults(content, name="valves"):
    try:
        read_catalog(_bytes(content), name, 100)
    except CatalogError as error:
        return [str(fault) for fault in error.faults]
    return []


def remarks(content, name="valves"):
    report = Report()
    assert examine_catalog(_bytes(content), name, 100, report), report.faults()
    return "\n".join(report.remarks())
