"""Any file into its sheets. The bytes tell the format, since a name often lies."""

import re
from collections.abc import Callable

from valvesizer.importing.formats.csv_reader import read_csv
from valvesizer.importing.formats.grid import Spreads
from valvesizer.importing.formats.html_reader import read_html
from valvesizer.importing.formats.sheet import Budget, Cell, Sheet, refusing_damage, unreadable
from valvesizer.importing.formats.xml_reader import read_xml_workbook
from valvesizer.importing.formats.zip_reader import read_zipped
from valvesizer.text_encoding import decode_any, decode_text, stated_codec

_NOT_TABLES = {
    "a PDF": rb"\s*%PDF-",
    "an image": rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*|RIFF....WEBP|BM....\0{4}|\0...ftyp",
    "an archive": rb"\x1f\x8b\x08|7z\xbc\xaf|Rar!\x1a|\xfd7zXZ|BZh\d1AY|PK\x05\x06",
    "a text document": rb"\{\\rtf",
    "an e-mail or a web archive": rb"MIME-Version:",
    "a workbook from before 1993": rb"\x09[\0\2\4][\4\6]\0",
}
_HEAD = 8192
_MARKUP = re.compile(r"<(?:[!?]|[A-Za-z][\w:]*[\s>/])")
_DOCUMENT = re.compile(r"<(?:\?xml|!doctype|html)", re.IGNORECASE)
_XML_WORKBOOK = re.compile(r"<(?:\w+:)?Workbook[\s>]")
_TABLE = re.compile(r"<table[\s>]", re.IGNORECASE)
_CHARSET = re.compile(r"""(?i)<(?:meta[^<>]*charset|\?xml[^<>]*encoding)\s*=[\s"']*([\w-]+)""")
_TAG = re.compile(r"<[^<>]*>")


def read_sheets(
    data: bytes,
    max_rows: int,
    *,
    encoding: str | None,
    score: Callable[[list[Cell]], int],
    spreads: Spreads,
    wanted: str | None = None,
) -> list[Sheet]:
    """Open every worksheet. Raises RefusalError, and nothing else.

    A hidden sheet comes back without its cells, and so do the others if one is `wanted`.
    `score` tells how much a row looks like a header, which settles a text's encoding and its
    separator. A cell that `spreads`, and is merged over two columns, holds for both.
    """
    if encoding is not None:
        stated_codec(encoding)
    budget = Budget(max_rows, wanted)
    if data.startswith(b"PK\x03\x04"):
        with refusing_damage():
            return read_zipped(data, budget, spreads)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        from valvesizer.importing.formats.xls_reader import (
            read_xls,  # its libraries are seldom needed
        )

        with refusing_damage():
            return read_xls(data, budget, spreads)
    for kind, signature in _NOT_TABLES.items():
        if re.match(signature, data[:_HEAD], re.DOTALL):
            raise unreadable(f"The file is {kind}. Copy its table into an .xlsx or a CSV file.")
    head = decode_text(data[:_HEAD]).removeprefix("ï»¿").lstrip("\ufeff \t\r\n")
    if _MARKUP.match(head) and (
        sheets := _read_markup(data, head, budget, encoding, score, spreads)
    ):
        return sheets
    return [read_csv(data, max_rows, score, encoding)]


def _read_markup(
    data: bytes,
    head: str,
    budget: Budget,
    encoding: str | None,
    score: Callable[[list[Cell]], int],
    spreads: Spreads,
) -> list[Sheet]:
    """Read a web page or an XML workbook. A text that merely begins like one gives no sheets."""

    def headers(text: str) -> int:
        rows = re.split(r"(?i)</(?:tr|row)>", text)[:60]
        cells = (re.split(r"(?i)</(?:t[dh]|cell)>", row)[:256] for row in rows)
        return max(score([_TAG.sub("", cell).strip() for cell in row]) for row in cells)

    declared = _CHARSET.search(head)
    decoded = decode_any(data, encoding, headers, declared[1] if declared else None)
    text = decoded.text.lstrip("\ufeff \t\r\n")
    sheets: list[Sheet] = []
    with refusing_damage():
        if _XML_WORKBOOK.search(head):
            sheets = read_xml_workbook(text, budget, spreads)
        elif _TABLE.search(text):
            sheets = read_html(text, budget, spreads)
    if not sheets and _DOCUMENT.match(head):
        raise unreadable(
            "The file is a web page or an XML document with no table that can be read.",
            cure="Open it in a spreadsheet, and save it as .xlsx or as CSV.",
        )
    for sheet in sheets:
        sheet.encoding, sheet.encoding_is_guessed = decoded.encoding, decoded.is_guessed
    return sheets
