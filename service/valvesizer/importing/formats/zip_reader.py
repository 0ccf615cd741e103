"""A zipped workbook, which is .xlsx, .xlsb or .ods, through calamine."""

import io
from collections.abc import Callable
from zipfile import ZipFile

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from valvesizer.importing.formats.formatting import Marks, make_sheet
from valvesizer.importing.formats.ods_reader import scan_ods
from valvesizer.importing.formats.sheet import (
    Cell,
    Sheet,
    has_password,
    refusing_damage,
    unreadable,
)
from valvesizer.importing.formats.unpacking import Parts
from valvesizer.importing.formats.xlsb_reader import scan_xlsb
from valvesizer.importing.formats.xlsx_reader import scan_xlsx

_SCANS = {"xl/workbook.xml": scan_xlsx, "xl/workbook.bin": scan_xlsb, "content.xml": scan_ods}
_SPREADSHEET = b"application/vnd.oasis.opendocument.spreadsheet"


def read_zipped(data: bytes, max_rows: int, spreads: Callable[[Cell], bool]) -> list[Sheet]:
    sheets = []
    with refusing_damage():
        with ZipFile(io.BytesIO(data)) as archive:
            marks = _scan(Parts(archive), max_rows)
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
        for each in workbook.sheets_metadata:
            if each.typ == SheetTypeEnum.WorkSheet:
                own_marks = marks.pop(each.name)  # never load what was not scanned
                values = workbook.get_sheet_by_name(each.name).to_python(skip_empty_area=False)
                sheets.append(make_sheet(each.name, values, own_marks, spreads))
                sheets[-1].is_hidden = each.visible != SheetVisibleEnum.Visible
    return sheets


def _scan(parts: Parts, max_rows: int) -> dict[str, Marks]:
    if "encrypted-package" in parts.members:
        raise has_password()
    # calamine tries each format in turn, so a file that is two of them could escape its scan.
    scans = [scan for name, scan in _SCANS.items() if name in parts.members]
    if len(scans) != 1 or (
        scans[0] is scan_ods and not parts.read("mimetype").startswith(_SPREADSHEET)
    ):
        raise unreadable(
            "The file is not an .xlsx workbook, but an archive or another kind of document. "
            "Save its table as .xlsx or as CSV."
        )
    parts.targets("_rels/.rels", "/")
    return scans[0](parts, max_rows)
