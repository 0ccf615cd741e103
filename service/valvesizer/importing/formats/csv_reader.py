"""CSV, in any usual encoding, separator and line end."""

import csv
import io
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import islice

from valvesizer.importing.formats.sheet import (
    MAX_COLUMNS,
    STRUCK_MARK,
    Cell,
    Sheet,
    check_extent,
    from_text,
    unreadable,
)
from valvesizer.text_encoding import decode_any

HEADER_SEARCH_ROWS = 60

_SEPARATORS = (",", ";", "\t", "|")
_DECLARATION = re.compile(r'"?sep=([^\r\n"\w])"?[,;\t ]*(?:\r\n|\r|\n)', re.IGNORECASE)
_SAMPLE = 100_000


def read_csv(
    data: bytes, max_rows: int, score: Callable[[list[Cell]], int], encoding: str | None = None
) -> Sheet:
    """Read a CSV file, with the separator that makes the best header by `score`."""
    decoded = decode_any(
        data, encoding, lambda start: max(_best(start, each, score) for each in _SEPARATORS)
    )
    text = decoded.text.lstrip("\ufeff").rstrip("\x1a")
    declared = _DECLARATION.match(text)
    if declared:
        text, separator = text[declared.end() :], declared[1]
    else:
        separator = max(_SEPARATORS, key=lambda each: _best(text[:_SAMPLE], each, score))

    rows: list[list[Cell]] = []
    blanks, cells, has_marks = 0, 0, STRUCK_MARK in text
    try:
        for row in _rows(text, separator, strict=True):
            if not any(row):  # Excel saves formatted rows, to the sheet's end, as separators
                blanks += 1
                continue
            while len(row) > MAX_COLUMNS and not row[-1].strip():
                row.pop()
            cells += len(row)
            check_extent(len(rows) + blanks + 1, len(row), cells, max_rows)
            rows += [[] for _ in range(blanks)]
            rows.append(list(map(from_text, row) if has_marks else row))
            blanks = 0
    except csv.Error:
        raise unreadable(
            f"Row {len(rows) + blanks + 1} has a quotation mark that is not closed, or has text "
            "after it.",
            cure='Put the whole cell in quotes, and write a quote inside it as "".',
        ) from None
    return Sheet(
        rows,
        separator=separator,
        declares_separator=bool(declared),
        encoding=decoded.encoding,
        encoding_is_guessed=decoded.is_guessed,
    )


def _rows(text: str, separator: str, *, strict: bool) -> Iterator[list[str]]:
    lines = io.StringIO(text, newline="")
    return csv.reader(lines, delimiter=separator, skipinitialspace=separator != " ", strict=strict)


def _best(sample: str, separator: str, score: Callable[[list[Cell]], int]) -> int:
    best = 0
    with suppress(csv.Error):
        for row in islice(_rows(sample, separator, strict=False), HEADER_SEARCH_ROWS):
            best = max(best, score(list(row[:MAX_COLUMNS])))
    return best
