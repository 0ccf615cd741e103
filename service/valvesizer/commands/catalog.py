"""`valvesizer catalog`: how a catalogue file is read, and all that is wrong with it."""

from collections.abc import Iterator
from pathlib import Path

import msgspec

from valvesizer.commands.files import form_of, write_whole
from valvesizer.commands.terminal import say, table
from valvesizer.errors import ValvesizerError, printable
from valvesizer.importing.catalog.json_file import FORMAT_VERSION
from valvesizer.importing.catalog.loading import examine_catalog, read_file
from valvesizer.importing.catalog.report import MAX_FAULTS, CatalogError, Report
from valvesizer.schemas.catalog import CatalogEntry
from valvesizer.schemas.common import Quantity

_ENTRIES_SHOWN = 40
_TITLES = ("Model", "Id", "Style", "Size", "Rating", "Curve", "Limits", "Price")


def check_file(source: Path, target: Path | None, max_entries: int, shows_all: bool) -> int:
    """The exit status: 1 if there is a fault. Raises ValvesizerError if it cannot be read."""
    if target is not None:
        form_of(target, ["json"], source)
    data, report = read_file(str(source), max_entries), Report()
    try:
        catalog = examine_catalog(data, source.name, max_entries, report)
        faults = report.faults()
    except CatalogError as error:
        if len(error.faults) < MAX_FAULTS:
            raise ValvesizerError(printable(f"{source}: {error}")) from None
        catalog, faults = None, error.faults
    lines = list(report.layouts)
    if remarks := report.remarks():
        lines += ["", "Remarks:", *(f"  {remark}" for remark in remarks)]
    if catalog is None:
        count = f"{len(faults)} fault{'s' * (len(faults) > 1)}"
        say([*lines, "", "Faults:", *(f"  {each}" for each in faults), "", f"Not usable: {count}."])
        return 1
    count = f"{len(catalog.catalog)} {'entries' if catalog.catalog[1:] else 'entry'}"
    lines += ["", *_table(catalog.catalog, shows_all), ""]
    say([*lines, f"Usable: {count}, revision {catalog.revision}."])
    if target is not None:
        content = {"format_version": FORMAT_VERSION, **catalog.to_dict()}
        write_whole(target, msgspec.json.format(msgspec.json.encode(content)) + b"\n")
    return 0


def _table(entries: list[CatalogEntry], shows_all: bool) -> Iterator[str]:
    shown = entries if shows_all else entries[:_ENTRIES_SHOWN]
    yield from table([_TITLES, *map(_cells, shown)])
    if len(shown) < len(entries):
        yield f"and {len(entries) - len(shown)} more, which --all shows"


def _cells(entry: CatalogEntry) -> tuple[str, ...]:
    points = entry.table or []
    cv = entry.rated_cv or (not entry.rated_kv and max((p.cv or 0 for p in points), default=0))
    kv = entry.rated_kv or max((point.kv or 0 for point in points), default=0)
    limits = (
        entry.pressure_class and f"class {entry.pressure_class:g}",
        entry.body_material,
        entry.max_pressure and repr(entry.max_pressure),
        entry.max_pressure_drop and f"drop {entry.max_pressure_drop!r}",
        entry.min_temperature and f"from {entry.min_temperature!r}",
        entry.max_temperature and f"to {entry.max_temperature!r}",
        *(entry.phases or ()),
    )
    return (
        (entry.model or "")[:40],
        (entry.id or "")[:30],
        entry.style or "",
        _size(entry.size),
        f"Cv {cv:g}" if cv else f"Kv {kv:g}",
        _curve(entry),
        ", ".join(str(each) for each in limits if each),
        "" if entry.price is None else f"{entry.price:.10g}",
    )


def _curve(entry: CatalogEntry) -> str:
    points = entry.table or []
    curve = entry.characteristic or ""
    if points:
        is_travel = all(point.travel is not None for point in points)
        last = max((point.travel if is_travel else point.angle) or 0 for point in points)
        curve = f"{len(points)} points to {last:g}{' %' if is_travel else '°'}"
    for name, symbol in (("fl", "FL"), ("xt", "xT"), ("fd", "Fd")):
        if any(getattr(each, name) for each in (entry, *points)):
            curve += f", {symbol}"
    return curve.removeprefix(", ")


def _size(size: object) -> str:
    if not isinstance(size, Quantity):
        return ""
    return f"{size.unit} {size.value:g}" if size.unit in ("DN", "NPS") else repr(size)
