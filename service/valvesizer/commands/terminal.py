"""Lines, tables and progress on a terminal."""

import sys
from collections.abc import Iterable, Sequence
from typing import TextIO, TypeVar

from rich.console import Console
from rich.progress import track

from valvesizer.errors import printable

ItemT = TypeVar("ItemT")


def say(lines: Iterable[str], stream: TextIO | None = None) -> None:
    """A cell's text must not steer the terminal, nor fail on its code page."""
    stream = stream or sys.stdout
    text = "".join(printable(line).rstrip() + "\n" for line in lines)
    encoding = stream.encoding or "utf-8"
    stream.write(text.encode(encoding, "replace").decode(encoding))


def table(rows: Sequence[Sequence[str]], sides: str = "") -> list[str]:
    """The first row holds the titles, and a column with nothing under its title is left out."""
    widths = [max(map(len, column)) * any(column[1:]) for column in zip(*rows, strict=True)]
    sides = sides.ljust(len(widths), "<")
    return [
        "  ".join(
            f"{cell:{side}{width}}"
            for cell, side, width in zip(row, sides, widths, strict=True)
            if width
        )
        for row in rows
    ]


def with_progress(items: list[ItemT], doing: str, least: int) -> Iterable[ItemT]:
    if len(items) < least or not sys.stderr.isatty():
        return items
    return track(items, doing, console=Console(stderr=True), transient=True)
