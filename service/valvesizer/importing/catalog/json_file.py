"""A JSON catalogue: a list of entries, or what GET /v1/catalog answers."""

import re

import msgspec

from valvesizer.importing.catalog.entries import Placed
from valvesizer.importing.catalog.report import CatalogError, Fault, Place, Report, too_many_entries
from valvesizer.inputs.catalog import respelt
from valvesizer.inputs.decoding import decode
from valvesizer.schemas.catalog import CatalogEntry
from valvesizer.schemas.common import Note

FORMAT_VERSION = 1


class _File(msgspec.Struct, forbid_unknown_fields=True):
    catalog: list[msgspec.Raw]
    format_version: int = FORMAT_VERSION
    indicative: bool = False
    source: str = ""
    revision: str | None = None
    warnings: list[Note] = []


def read_json(text: str, max_entries: int, report: Report) -> tuple[list[Placed], bool]:
    """The entries, and whether they are indicative."""
    data = text.replace("\r\n", "\n").replace("\r", "\n").encode(errors="replace")
    try:
        content = msgspec.json.decode(data, type=list[msgspec.Raw] | _File)
    except (msgspec.DecodeError, RecursionError) as error:
        byte = re.search(r"\(byte (\d+)\)", str(error))
        end = int(byte[1]) if byte else len(data.rstrip()) if "truncated" in str(error) else 0
        detail = f'{str(error)[:200]}. Write a list of entries, or {{"catalog": [...]}}.'
        raise CatalogError([Fault(Place("", data.count(b"\n", 0, end) + 1), detail)]) from None
    file = content if isinstance(content, _File) else _File(content)
    if file.format_version != FORMAT_VERSION:
        detail = f"This release reads format_version {FORMAT_VERSION}. Upgrade it."
        raise CatalogError([Fault(Place("", 1), detail)])
    report.layouts.append(f"JSON, format {FORMAT_VERSION}")
    placed: list[Placed] = []
    position, line = 0, 1
    for count, raw in enumerate(file.catalog):
        start = data.index(bytes(raw), position)
        line += data.count(b"\n", position, start)
        if count == max_entries:
            raise too_many_entries(Place("", line), max_entries)
        with report.catching(Place("", line), f"entry {count + 1}"):
            placed.append(Placed(respelt(decode(raw, CatalogEntry)), Place("", line), []))
        position = start + len(raw)
        line += data.count(b"\n", start, position)
    return placed, file.indicative
