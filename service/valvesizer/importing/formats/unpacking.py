"""The parts of a zipped workbook, and XML, read within limits."""

import posixpath
from collections.abc import Callable
from typing import Protocol
from xml.parsers import expat
from zipfile import ZipFile

from valvesizer.importing.formats.sheet import MAX_PARTS, too_large, unreadable

MAX_UNPACKED = 96 * 1024 * 1024

_CHUNK = 1 << 16


class XmlHandler(Protocol):
    def start(self, name: str, attributes: dict[str, str]) -> None: ...
    def text(self, data: str) -> None: ...
    def end(self, name: str) -> None: ...


class OnStart:
    """A handler for XML whose attributes say all."""

    def __init__(self, note: Callable[[str, dict[str, str]], None]) -> None:
        self._note = note

    def start(self, name: str, attributes: dict[str, str]) -> None:
        self._note(name.rpartition(":")[2], attributes)

    def text(self, data: str) -> None:
        pass

    def end(self, name: str) -> None:
        pass


def _refuse_doctype(*_: object) -> None:
    raise unreadable("The workbook has an XML document type.", cure="Save it again as .xlsx.")


def xml_parser(handler: XmlHandler) -> expat.XMLParserType:
    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = handler.start, handler.end
    parser.CharacterDataHandler, parser.StartDoctypeDeclHandler = handler.text, _refuse_doctype
    return parser


class Parts:
    """A workbook's parts, by their names in lower case. Only those that are read are counted."""

    def __init__(self, archive: ZipFile) -> None:
        members = archive.infolist()
        if len(members) > MAX_PARTS:
            raise too_large(f"more than {MAX_PARTS} parts when unpacked")
        self._archive, self._unpacked = archive, 0
        self._read: set[str] = set()
        self._by_kind: dict[str, str] = {}
        self.members = {each.filename.replace("\\", "/").lower(): each for each in members}
        if len(self.members) != len(members):
            raise ValueError("two parts have one name")

    def _has(self, name: str) -> bool:
        if name in self._read:  # or one large part could be given as thousands of sheets
            raise ValueError("a part is used twice")
        if name not in self.members:
            return False
        self._read.add(name)
        self._unpacked += self.members[name].file_size  # zipfile stops at this size
        if self._unpacked > MAX_UNPACKED:
            raise too_large(f"more than {MAX_UNPACKED >> 20} MiB when unpacked")
        return True

    def read(self, name: str) -> bytes:
        if not self._has(name):
            return b""
        with self._archive.open(self.members[name]) as stream:
            return stream.read(self.members[name].file_size + 1)

    def parse(self, name: str, handler: XmlHandler, until: Callable[[], bool] = bool) -> None:
        """Feed a part to a handler, in chunks, and stop early once `until` says so."""
        if until() or not self._has(name):
            return
        parser = xml_parser(handler)
        with self._archive.open(self.members[name]) as stream:
            while chunk := stream.read(_CHUNK):
                parser.Parse(chunk, False)
                if until():
                    return
        if self.members[name].file_size:
            parser.Parse(b"", True)

    def of_kind(self, kind: str, usual_name: str) -> str:
        """Name the part that a relationship of this kind points to."""
        named = self._by_kind.get(kind)
        return named if named in self.members and named else usual_name

    def sheet_part(self, targets: dict[str, str], identity: str) -> str | None:
        """Name a worksheet's part. A chart or an old macro module has none."""
        if not identity or "chartsheets/" in targets[identity]:
            return None
        if targets[identity] not in self.members:
            raise ValueError("a sheet is missing")
        return targets[identity]

    def targets(self, name: str, folder: str = "/xl") -> dict[str, str]:
        """Read a list of relationships, and return the parts that they point to by their ids."""
        found: dict[str, str] = {}

        def note(tag: str, attributes: dict[str, str]) -> None:
            if tag == "Relationship":
                path = posixpath.join(folder, attributes.get("Target", ""))
                target = posixpath.normpath(path)[1:].lower()
                kind = attributes.get("Type", "").rpartition("/")[2]
                self._by_kind.setdefault(kind, target)
                if found.setdefault(attributes.get("Id", ""), target) != target:
                    raise ValueError("two relationships have one id")

        self.parse(name, OnStart(note))
        return found
