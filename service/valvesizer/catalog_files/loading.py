"""The operator's catalogue, from a JSON or CSV file. docs/selection.md has both formats."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import msgspec

from valvesizer.contract.catalog import Catalog, CatalogEntry, CatalogPoint
from valvesizer.contract.common import Note, UnitOptions
from valvesizer.errors import RefusalError, StartupError, listed, nearest, quoted
from valvesizer.reading.decoding import decode
from valvesizer.reading.reader import Reader
from valvesizer.selection.catalog import catalog_of, read_entry
from valvesizer.sheets.csv_reader import HEADER_SEARCH_ROWS, read_csv
from valvesizer.sheets.decimals import read_number, settle_decimal_mark
from valvesizer.sheets.sheet import Cell, is_blank, text_of
from valvesizer.text_encoding import decode_text

FORMAT_VERSION = 1

_POINT_FIELDS = CatalogPoint.__struct_fields__
_TEXT_FIELDS = ("model", "style", "characteristic", "size")
_FIELDS = {*CatalogEntry.__struct_fields__, *_POINT_FIELDS} - {"table"}
_COLUMNS = {field.replace("_", ""): field for field in _FIELDS} | {"kvs": "rated_kv"}
_REMARKS = ("note", "remark", "comment", "description", "price", "maker", "manufacturer")
_HEADER = re.compile(r"(.*?)\s*(?:[\[(](.*)[\])])?", re.DOTALL)

# An entry, the line that it starts on, and the line of each point of its table.
Placed = tuple[CatalogEntry, int, list[int]]


class _File(msgspec.Struct, forbid_unknown_fields=True):
    """Also what GET /v1/catalog answers."""

    catalog: list[msgspec.Raw]
    format_version: int = FORMAT_VERSION
    indicative: bool = False
    source: str = ""
    revision: str = ""
    warnings: list[Note] = []


class _LineError(Exception):
    def __init__(self, line: int, detail: str) -> None:
        super().__init__(f"line {line}: {detail}")


def load_catalog(path: str, most_entries: int) -> Catalog:
    """Raises StartupError, naming the line, for any entry that a selection would find unusable."""
    try:
        data = Path(path).read_bytes()
        text = decode_text(data)
        is_json = re.match(r"\s*(\{|\[\s*[\]{])", text) or path.lower().endswith(".json")
        placed, indicative = (
            _from_json(text) if is_json else (list(_from_csv(data, most_entries)), False)
        )
        if not placed:
            raise _LineError(1, "The catalogue has no entries.")
        if len(placed) > most_entries:
            detail = f"There are more than {most_entries} entries. Raise max_catalog_entries."
            raise _LineError(placed[most_entries][1], detail)
        for entry, line, point_lines in placed:
            _check(entry, line, point_lines)
    except OSError as error:
        raise StartupError(f"The catalogue {path} cannot be read: {error.strerror}.") from None
    except (_LineError, RefusalError) as error:
        raise StartupError(f"The catalogue {path}, {error}") from None
    return catalog_of([entry for entry, *_ in placed], "operator", indicative=indicative)


def _check(entry: CatalogEntry, line: int, point_lines: list[int]) -> None:
    try:
        read_entry(Reader(UnitOptions()), entry, None)
    except RefusalError as error:
        point = re.match(r"/valve/table/(\d+)", error.pointer)
        line = point_lines[int(point[1])] if point and point_lines else line
        raise _LineError(line, f"{quoted(entry.model or 'unnamed')}: {error.detail}") from None


def _from_json(text: str) -> tuple[list[Placed], bool]:
    data = text.replace("\r\n", "\n").replace("\r", "\n").encode()
    try:
        content = msgspec.json.decode(data, type=list[msgspec.Raw] | _File)
    except (msgspec.DecodeError, RecursionError) as error:
        place = re.search(r"\(byte (\d+)\)", str(error))
        end = int(place[1]) if place else len(data.rstrip()) if "truncated" in str(error) else 0
        detail = f'{error}. Write a list of entries, or {{"catalog": [...]}}.'
        raise _LineError(data.count(b"\n", 0, end) + 1, detail) from None
    file = content if isinstance(content, _File) else _File(content)
    if file.format_version != FORMAT_VERSION:
        raise _LineError(1, f"This release reads format_version {FORMAT_VERSION}. Upgrade it.")
    placed: list[Placed] = []
    position, line = 0, 1
    for raw in file.catalog:
        start = data.index(bytes(raw), position)
        line += data.count(b"\n", position, start)
        try:
            placed.append((decode(raw, CatalogEntry), line, []))
        except RefusalError as error:
            raise _LineError(line, error.detail) from None
        position = start + len(raw)
        line += data.count(b"\n", start, position)
    return placed, file.indicative


def _split_header(cell: Cell) -> tuple[str, str]:
    match = _HEADER.fullmatch(text_of(cell))
    name, unit = (match[1], match[2] or "") if match else ("", "")
    return re.sub(r"[\W_]", "", name.lower()), unit.strip()


def _score(row: list[Cell]) -> int:
    return sum(_split_header(cell)[0] in _COLUMNS for cell in row)


def _columns(row: list[Cell], line: int) -> dict[int, tuple[str, str]]:
    """Each column's field and unit. An unknown one may be a misspelt factor, so it is refused."""
    columns: dict[int, tuple[str, str]] = {}
    for index, cell in enumerate(row):
        name, unit = _split_header(cell)
        if name in _COLUMNS and all(_COLUMNS[name] != field for field, _ in columns.values()):
            columns[index] = (_COLUMNS[name], unit)
        elif name in _COLUMNS:
            raise _LineError(line, f"There are two columns for {_COLUMNS[name]}. Remove one.")
        elif name and not name.startswith(_REMARKS):
            known = listed(nearest(name, _COLUMNS) or sorted(_FIELDS))
            raise _LineError(line, f"{quoted(text_of(cell))} is not a column. Use {known}.")
    return columns


def _from_csv(data: bytes, most_entries: int) -> Iterator[Placed]:
    sheet = read_csv(data, most_entries * 101, _score)
    scores = [_score(row) for row in sheet.rows[:HEADER_SEARCH_ROWS]]
    if max(scores, default=0) < 2:
        raise _LineError(1, "There is no header. Start with one such as model,size,rated_cv.")
    top, first_line = scores.index(max(scores)), 1 + sheet.declares_separator
    columns = _columns(sheet.rows[top], top + first_line)
    rows = []
    for line, row in enumerate(sheet.rows[top + 1 :], top + 1 + first_line):
        if not all(map(is_blank, row[len(sheet.rows[top]) :])):
            raise _LineError(line, "There are more cells than headers. Quote any decimal comma.")
        cells = {
            columns[i]: text_of(c) for i, c in enumerate(row) if i in columns and not is_blank(c)
        }
        if cells:
            rows.append((line, cells))
    numeric = (
        (text, field in ("fl", "xt", "fd", "xfz", "sigma_limit", "travel"))
        for _, cells in rows
        for (field, _), text in cells.items()
        if field not in _TEXT_FIELDS
    )
    mark = settle_decimal_mark(numeric, sheet.separator)
    for fields, line, point_lines in _entries([(n, _values(c, mark, n)) for n, c in rows]):
        try:
            yield decode(msgspec.json.encode(fields), CatalogEntry), line, point_lines
        except RefusalError as error:
            raise _LineError(line, error.detail) from None


def _values(cells: dict[tuple[str, str], str], mark: str | None, line: int) -> dict[str, Any]:
    values: dict[str, Any] = {}
    for (field, unit), text in cells.items():
        try:
            if field in ("style", "characteristic"):
                values[field] = re.sub(r"[\s-]+", "_", text.lower())
            elif field == "size" and unit and re.fullmatch(r"[\d.,/ -]+", text):
                values[field] = f"{read_number(text, mark, fractions=True)[0]:.12g} {unit}"
            elif field in _TEXT_FIELDS:
                values[field] = text
            else:
                values[field], rest = read_number(text, mark)
                if rest not in ("", {"travel": "%", "angle": "°"}.get(field)):
                    raise RefusalError("invalid_quantity", f"{quoted(text)} is not a number.")
        except RefusalError as error:
            raise _LineError(line, f"{field}: {error.detail}") from None
    return values


def _entries(rows: list[tuple[int, dict[str, Any]]]) -> list[tuple[dict[str, Any], int, list[int]]]:
    """A row with a travel or an angle is a point of its model's table, or of the last one's."""
    entries: list[tuple[dict[str, Any], int, list[int]]] = []
    tables: dict[tuple[str, str | None], int] = {}
    model, size = "", None
    for line, values in rows:
        if "travel" not in values and "angle" not in values:
            if "cv" in values or "kv" in values:
                raise _LineError(line, "cv and kv need a travel or an angle. A rating is rated_cv.")
            entries.append((values, line, []))
            model, size = values.get("model", ""), values.get("size")
            tables[model, size] = len(entries) - 1
            continue
        if values.get("model", model) != model:
            model, size = values["model"], None
        size = values.get("size", size)
        if (model, size) not in tables:
            tables[model, size] = len(entries)
            entries.append(({}, line, []))
        fields, _, point_lines = entries[tables[model, size]]
        point = {name: values.pop(name) for name in _POINT_FIELDS if name in values}
        fields.setdefault("table", []).append(point)
        point_lines.append(line)
        for name, value in values.items():
            if fields.setdefault(name, value) != value:
                raise _LineError(line, f"{name} differs from an earlier row of {quoted(model)}.")
    return entries
