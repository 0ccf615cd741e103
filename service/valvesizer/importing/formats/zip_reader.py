"""A zipped workbook, which is .xlsx, .xlsb or .ods."""

import io
from zipfile import ZipFile

from valvesizer.importing.formats.grid import Spreads
from valvesizer.importing.formats.ods_reader import read_ods
from valvesizer.importing.formats.sheet import Budget, Sheet, has_password, unreadable
from valvesizer.importing.formats.unpacking import Parts
from valvesizer.importing.formats.xlsb_reader import read_xlsb
from valvesizer.importing.formats.xlsx_reader import read_xlsx

_READERS = {"xl/workbook.xml": read_xlsx, "xl/workbook.bin": read_xlsb, "content.xml": read_ods}
_SPREADSHEET = b"application/vnd.oasis.opendocument.spreadsheet"


def read_zipped(data: bytes, budget: Budget, spreads: Spreads) -> list[Sheet]:
    with ZipFile(io.BytesIO(data)) as archive:
        parts = Parts(archive)
        if "encrypted-package" in parts.members:
            raise has_password()
        readers = [read for name, read in _READERS.items() if name in parts.members]
        if len(readers) != 1 or (
            readers[0] is read_ods and not parts.read("mimetype").startswith(_SPREADSHEET)
        ):
            raise unreadable(
                "The file is not an .xlsx workbook, but an archive or another kind of document.",
                cure="Save its table as .xlsx or as CSV.",
            )
        return readers[0](parts, budget, spreads)
