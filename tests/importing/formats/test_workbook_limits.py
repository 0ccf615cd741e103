"""Workbooks that are small outside and huge inside."""

import io
import zipfile

import pytest
import xlsxwriter

from tests.support.direct import ask, refused
from tests.support.lists import SHEET, WORKBOOK, repacked


def with_cell(cell):
    return lambda xml: xml.replace(b"</sheetData>", b"<row>" + cell + b"</row></sheetData>")


@pytest.mark.parametrize(
    ("name", "change"),
    [
        (SHEET, lambda xml: xml + b" " * (100 << 20)),
        (SHEET, with_cell(b'<c r="A1048576"><v>1</v></c>')),
        (SHEET, with_cell(b'<c r="XFD9"><v>1</v></c>')),
        (SHEET, with_cell(b'<c r="IV20000"><v>1</v></c>')),
    ],
    ids=["unpacks", "rows", "columns", "area"],
)
def test_a_small_workbook_that_is_huge_inside_is_refused(name, change):
    refused("valve-list", repacked(name, change), "payload_too_large")


def unpacking_to(size):
    """Pad the sheet, since only the parts that are read count."""
    archive = zipfile.ZipFile(io.BytesIO(WORKBOOK))
    unread = ("docProps/", "xl/theme/", "[Content_Types]", "_rels/")
    read = sum(each.file_size for each in archive.filelist if not each.filename.startswith(unread))
    return repacked(SHEET, lambda xml: xml + b" " * (size - read))


def with_parts(count):
    stream = io.BytesIO(WORKBOOK)
    with zipfile.ZipFile(stream, "a") as archive:
        for index in range(count - len(archive.filelist)):
            archive.writestr(f"part{index}", b"")
    return stream.getvalue()


def with_merges(count):
    merges = b"<mergeCells>" + b'<mergeCell ref="A20:B20"/>' * count + b"</mergeCells>"
    return repacked(SHEET, lambda xml: xml.replace(b"</sheetData>", b"</sheetData>" + merges))


def with_characters(count):
    """A header of 11 characters, and one shared string used by many cells."""
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"in_memory": True}) as workbook:
        sheet = workbook.add_worksheet()
        sheet.write_row(0, 0, ["Flow", "dP", "Notes"])
        whole, rest = divmod(count - 11, 32_000)
        for row, length in enumerate([32_000] * whole + [rest], 1):
            sheet.write_row(row, 0, [1, 1, "x" * length])
    return stream.getvalue()


@pytest.mark.parametrize(
    ("make", "limit"),
    [
        (unpacking_to, 96 << 20),
        (with_parts, 2000),
        (with_merges, 100_000),
        (with_characters, 32_000_000),
    ],
)
def test_a_workbook_just_under_and_just_over_each_limit(make, limit):
    assert ask("valve-list", make(limit))["rows"]
    refused("valve-list", make(limit + 1), "payload_too_large")
