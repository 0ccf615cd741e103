"""A streaming pass over a workbook, before calamine loads any of it.

calamine allocates the whole rectangle of a sheet and a copy of a shared string for each use, so
a tiny file can ask for gigabytes. It also reads an error, or a formula with no value, as blank.
"""

import posixpath
import re
from xml.parsers import expat
from zipfile import ZipFile

from valvesizer.sheets.sheet import check_extent, too_large, unreadable

MOST_UNPACKED = 96 * 1024 * 1024
NO_VALUE = "#FORMULA WITH NO SAVED VALUE"

_MOST_PARTS = 2000
_MOST_TEXT = 32_000_000
_MOST_MERGES = 100_000
_CHUNK = 1 << 16
_REFERENCE = re.compile(r"([A-Za-z]{1,3})(\d{1,9})")

Faults = dict[tuple[int, int], str]


class _Part:
    """One XML part: the lengths of its shared strings, or the extent and faults of its cells."""

    def __init__(self, book: "_Book") -> None:
        self.book = book
        self.faults: Faults = {}
        self.rows = self.columns = self._row = self._column = self._length = 0
        self._type = self._value = self._inside = ""
        self._has_formula = self._has_content = False

    def start(self, name: str, attributes: dict[str, str]) -> None:
        self._inside = name = name.rpartition(":")[2]
        if name == "c":
            self._column += 1
            if place := _REFERENCE.fullmatch(attributes.get("r", "")):
                self._row, self._column = int(place[2]), _column_number(place[1])
            self._type, self._value = attributes.get("t", ""), ""
            self._has_formula = self._has_content = False
        elif name in ("v", "is", "f"):
            self._has_content = True
            self._has_formula = self._has_formula or name == "f"
        elif name == "row":
            self._row, self._column = int(attributes.get("r", self._row + 1)), 0
        elif name == "si":
            self._length = 0
        else:
            self.book.note(name, attributes)

    def text(self, data: str) -> None:
        self._length += len(data)
        if self._inside == "v" and len(self._value) < 40:
            self._value += data[:40]

    def end(self, name: str) -> None:
        self._inside, name, book = "", name.rpartition(":")[2], self.book
        if name == "si":
            book.lengths.append(self._length)
            check_extent(0, 0, len(book.lengths), 0)
        elif name == "c" and self._has_content:
            if self._row > self.rows or self._column > self.columns:
                self.rows, self.columns = max(self.rows, self._row), max(self.columns, self._column)
                area = book.cells + self.rows * self.columns
                check_extent(self.rows, self.columns, area, book.most_rows)
            value = self._value.strip()
            if self._type == "s" and value.isdecimal() and int(value) < len(book.lengths):
                book.text += book.lengths[int(value)]
                if book.text > _MOST_TEXT:
                    raise too_large(f"more than {_MOST_TEXT} characters")
            elif self._type == "e":
                self.faults[self._row - 1, self._column - 1] = value or "#ERROR"
            elif self._has_formula and self._type != "str" and value in book.placeholders:
                self.faults[self._row - 1, self._column - 1] = NO_VALUE


class _Book:
    def __init__(self, most_rows: int) -> None:
        self.most_rows = most_rows
        self.lengths: list[int] = []
        self.cells = self.text = self._merges = 0
        self.placeholders = {""}
        self.sheet_ids: dict[str, str] = {}
        self.targets: dict[str, str] = {}

    def note(self, name: str, attributes: dict[str, str]) -> None:
        if name == "sheet":
            identity = next((value for key, value in attributes.items() if key.endswith(":id")), "")
            self.sheet_ids[attributes.get("name", "")] = identity
        elif name == "Relationship":
            target = posixpath.join("/xl", attributes.get("Target", ""))
            self.targets.setdefault(
                attributes.get("Id", ""), posixpath.normpath(target)[1:].lower()
            )
        elif name == "calcPr" and attributes.get("fullCalcOnLoad") in ("1", "true"):
            self.placeholders.add("0")  # what libraries write for Excel to work out on opening
        elif name == "sst":
            check_extent(0, 0, int(attributes.get("uniqueCount", 0)), 0)
        elif name == "mergeCell":
            self._merges += 1
            if self._merges > _MOST_MERGES:
                raise too_large(f"more than {_MOST_MERGES} merged ranges")


def _column_number(letters: str) -> int:
    number = 0
    for letter in letters.upper():
        number = 26 * number + ord(letter) - 64
    return number


def _refuse_doctype(*_: object) -> None:
    raise unreadable("The workbook has an XML document type. Save it again as .xlsx.")


def scan_workbook(archive: ZipFile, most_rows: int) -> dict[str, Faults]:
    """Each sheet's faulty cells, by its name. Refuses a workbook past the limits."""
    members = archive.infolist()
    if len(members) > _MOST_PARTS or sum(each.file_size for each in members) > MOST_UNPACKED:
        raise too_large(f"more than {MOST_UNPACKED >> 20} MiB or {_MOST_PARTS} parts when unpacked")
    by_name = {member.filename.replace("\\", "/").lower(): member for member in members}
    if "xl/workbook.xml" not in by_name or len(by_name) != len(members):
        raise unreadable("The file is not an .xlsx workbook. Save it as .xlsx or as CSV.")
    book = _Book(most_rows)

    def scan(name: str) -> Faults:
        part, parser = _Part(book), expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = part.start, part.end
        parser.CharacterDataHandler, parser.StartDoctypeDeclHandler = part.text, _refuse_doctype
        if name in by_name:
            # zipfile stops at the declared size, and fails its checksum if there was more.
            with archive.open(by_name[name]) as stream:
                while chunk := stream.read(_CHUNK):
                    parser.Parse(chunk, False)
        book.cells += part.rows * part.columns
        return part.faults

    for name in ("xl/_rels/workbook.xml.rels", "xl/workbook.xml", "xl/styles.xml"):
        scan(name)
    for name in by_name:
        if name.endswith("sharedstrings.xml"):
            scan(name)
    return {name: scan(book.targets[identity]) for name, identity in list(book.sheet_ids.items())}
