"""`valvesizer size`: a valve list from a file, to a file or to the terminal."""

import os
import sys
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import TextIO

from msgspec.json import encode
from rich.console import Console
from rich.progress import track

from valvesizer.contract.bulk import ListRow, ValveList, ValveListQuery
from valvesizer.contract.common import Quantity
from valvesizer.errors import ValvesizerError, listed, printable
from valvesizer.reading.display import short
from valvesizer.settings import Settings
from valvesizer.sheets.sheet import too_large
from valvesizer.valve_list.layout import Layout, read_layout
from valvesizer.valve_list.lists import size_list
from valvesizer.valve_list.output import write_csv, write_xlsx

_WRITERS: dict[str, Callable[[Layout, ValveList], bytes]] = {
    ".xlsx": write_xlsx,
    ".csv": write_csv,
    ".json": lambda layout, sized: encode(sized),
}
_LONG_LIST = 200


def size_file(
    source: Path, target: Path | None, options: ValveListQuery, settings: Settings
) -> int:
    """The exit status: 1 if a row failed. Raises ValvesizerError where no row could be sized."""
    try:
        if target is not None:
            _check_target(source, target)
        with source.open("rb") as stream:
            data = stream.read(settings.max_bulk_body_bytes + 1)
        if len(data) > settings.max_bulk_body_bytes:
            raise too_large(f"more than {settings.max_bulk_body_bytes} bytes")
        layout = read_layout(data, options, settings.max_rows)
        sized = size_list(layout, options, watch=_with_progress)
        if target is not None:
            _write_whole(target, _WRITERS[target.suffix.lower()](layout, sized))
    except OSError as error:
        path = source if error.filename == str(source) else target
        raise ValvesizerError(f"{path}: {error.strerror}.") from None

    if target is None:
        _say(_table(sized), sys.stdout)
    _say(_summary(sized, target), sys.stdout if target is None else sys.stderr)
    return 1 if sized.failed else 0


def _check_target(source: Path, target: Path) -> None:
    if target.suffix.lower() not in _WRITERS:
        raise ValvesizerError(f"{target}: the output must end in {listed(_WRITERS)}.")
    if target.exists() and target.samefile(source):
        raise ValvesizerError(f"{target} is the input. Give the output another name.")


def _write_whole(target: Path, data: bytes) -> None:
    partial = target.with_name(f".{target.name}.{os.getpid()}.partial")
    try:
        with partial.open("xb") as stream:
            stream.write(data)
            stream.flush()
            os.fsync(stream.fileno())
        partial.replace(target)
    finally:
        partial.unlink(missing_ok=True)


def _with_progress(rows: list[int]) -> Iterable[int]:
    if len(rows) < _LONG_LIST or not sys.stderr.isatty():
        return rows
    return track(rows, "Sizing", console=Console(stderr=True), transient=True)


def _say(lines: Iterable[str], stream: TextIO) -> None:
    """A cell's text must not steer the terminal, nor fail on its code page."""
    text = "".join(printable(line).rstrip() + "\n" for line in lines)
    stream.write(text.encode(stream.encoding, "replace").decode(stream.encoding))


def _shown(quantity: Quantity) -> str:
    return f"{short(quantity.value)} {quantity.unit}"


def _cells(row: ListRow) -> list[str]:
    start, result = [str(row.row), (row.tag or "")[:30]], row.result
    if result is None:
        return [*start, "", "", "", "", "", f"FAILED: {row.problem.code if row.problem else ''}"]
    choked = "yes" if result.choked else "no" if result.inlet_pressure else "?"
    numbers = [
        short(result.cv),
        short(result.kv),
        _shown(result.flow),
        _shown(result.pressure_drop),
    ]
    return [*start, *numbers, choked, ", ".join(note.code for note in result.warnings)]


def _table(sized: ValveList) -> list[str]:
    rows = [
        ["Row", "Tag", "Cv", "Kv", "Flow", "Drop", "Choked", "Warnings"],
        *map(_cells, sized.rows),
    ]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    sides = "><>>>><<"
    lines = [
        "  ".join(
            f"{cell:{side}{width}}" for cell, side, width in zip(row, sides, widths, strict=True)
        )
        for row in rows
    ]
    return [*lines, ""]


def _summary(sized: ValveList, target: Path | None) -> Iterable[str]:
    for row in sized.rows:
        if row.problem is not None:
            yield f"Row {row.row}{f', {row.tag}' if row.tag else ''}: {row.problem.detail}"
    if sized.ignored_columns:
        yield f"Columns not read: {', '.join(sized.ignored_columns)}"
    if sized.ignored_rows:
        yield f"Rows taken as notes: {', '.join(str(each.row) for each in sized.ignored_rows)}"
    where = (
        "Add -o FILE for warnings and assumptions in full."
        if target is None
        else f"Wrote {target}."
    )
    yield f"{sized.succeeded} sized, {sized.failed} failed. {where}"
