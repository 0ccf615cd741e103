"""A datasheet as one printable page, in the order of an ISA-20.50 form."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable
from math import ceil
from typing import NamedTuple

from markupsafe import Markup

from valvesizer import __version__
from valvesizer.contract.common import Note, Quantity
from valvesizer.contract.selection import CaseSizing
from valvesizer.reading.display import short
from valvesizer.reports.chart import chart_svg
from valvesizer.reports.rendering import render
from valvesizer.selection.datasheet import Datasheet

Value = Quantity | float | str | None
Column = list[tuple[str, str, Callable[[CaseSizing], Value]]]

# In mm: what both A4 and Letter leave inside their margins, and the parts of the page.
_PAGE_WIDTH, _PAGE_HEIGHT = 186.0, 252.0
_FIXED_HEIGHT, _ROW_HEIGHT, _TEXT_HEIGHT, _CHARACTER_WIDTH = 126.0, 4.5, 3.5, 1.42
_LABELS_WIDTH, _CASE_WIDTH = 62.0, 17.0
_MOST_WORDINGS = 3

_CONDITIONS: Column = [
    ("Fluid", "", lambda c: c.fluid.name),
    ("Phase", "", lambda c: None if c.fluid.phase == "steam" else c.fluid.phase),
    ("Flow", "", lambda c: c.flow),
    ("Inlet pressure", "", lambda c: c.inlet_pressure),
    ("Outlet pressure", "", lambda c: c.outlet_pressure),
    ("Pressure drop", "", lambda c: c.pressure_drop),
    ("Inlet temperature", "", lambda c: c.fluid.temperature),
    ("Density", "", lambda c: c.fluid.density),
    ("Concentration", "% by mass", lambda c: c.fluid.concentration),
    ("Molar mass", "", lambda c: None if c.fluid.phase == "liquid" else c.fluid.molar_mass),
    ("Specific heat ratio", "", lambda c: c.fluid.specific_heat_ratio),
    ("Compressibility", "", lambda c: c.fluid.compressibility),
    ("Viscosity", "", lambda c: c.fluid.viscosity),
    ("Vapour pressure", "", lambda c: c.fluid.vapor_pressure),
    ("Critical pressure", "", lambda c: c.fluid.critical_pressure),
]
_RESULTS: Column = [
    ("Required Cv", "", lambda c: c.cv),
    ("Required Kv", "", lambda c: c.kv),
    ("Travel", "%", lambda c: c.travel and round(c.travel, 1)),
    ("Angle", "°", lambda c: c.angle and round(c.angle, 1)),
    ("Share of rating", "%", lambda c: c.utilization and round(c.utilization, 1)),
    (
        "Choked",
        "",
        lambda c: "unchecked" if c.inlet_pressure is None else "yes" if c.choked else "no",
    ),
    ("Choked pressure drop", "", lambda c: c.choked_pressure_drop),
    ("Cavitation", "", lambda c: c.cavitation.state if c.cavitation else None),
    ("Cavitation index σ", "", lambda c: c.cavitation.sigma if c.cavitation else None),
    ("Valve outlet velocity", "", lambda c: c.velocity.valve_outlet if c.velocity else None),
    ("Outlet Mach number", "", lambda c: c.velocity.mach if c.velocity else None),
    ("Noise at 1 m", "dB(A)", lambda c: round(c.noise.level) if c.noise else None),
    ("FL", "", lambda c: c.factors.fl if c.fluid.phase == "liquid" else None),
    ("xT", "", lambda c: c.factors.xt),
    ("FP", "", lambda c: c.factors.fp),
]
# A closing sentence about a field of the API means nothing to the reader of a sheet.
_FOR_CALLERS = re.compile(r"(?<=\.) (?:Set|State|Give|Add) (?!margin)[^.]*(?:\.\w[^.]*)*\.$")
_PRINTED_UNITS = {"degC": "°C", "degF": "°F", "degR": "°R"}


class _Row(NamedTuple):
    label: str
    unit: str
    cells: list[str]


def _unit(name: str) -> str:
    return _PRINTED_UNITS.get(name, name.replace("m3", "m³").replace("ft3", "ft³"))


def _text(value: Value, with_unit: bool = True) -> str:
    if isinstance(value, Quantity):
        number = f"{value.value:.12g}"  # what the caller typed is short, and stays as it is
        number = number if len(number) <= 7 else short(value.value)
        return f"{number} {_unit(value.unit)}" if with_unit else number
    return "–" if value is None else value if isinstance(value, str) else short(value)


def _rows(table: Column, cases: list[CaseSizing]) -> list[_Row]:
    """A row's unit stands in its own column, unless the cases differ in it."""
    rows = []
    for label, unit, get in table:
        values = [get(case) for case in cases]
        units = {value.unit for value in values if isinstance(value, Quantity)}
        if any(value is not None for value in values):
            shared = _unit(next(iter(units))) if len(units) == 1 else unit
            rows.append(_Row(label, shared, [_text(value, len(units) > 1) for value in values]))
    return rows


def _valve(sheet: Datasheet) -> list[tuple[str, str]]:
    valve, needs = sheet.selection.selected, sheet.needs
    if valve is None:
        return [("Model", "No valve fits: see the warnings")]
    gain, largest = valve.installed_gain, max(sheet.cases, key=lambda case: case.cv)
    rows: list[tuple[str, Value]] = [
        ("Model", valve.model),
        ("Style", valve.style and valve.style.replace("_", " ")),
        ("Size", valve.nominal_size),
        ("Duty", "control" if needs.controls else "on-off"),
        (
            "Characteristic",
            ((needs.controls and valve.characteristic) or "").replace("_", " ") or None,
        ),
        ("Rated Cv / Kv", f"{_text(valve.rated_cv)} / {_text(valve.rated_kv)}"),
        (
            f"Needed, × {needs.safety_factor:g}",
            f"{_text(largest.cv_with_margin)} / {_text(largest.kv_with_margin)}",
        ),
        ("Drop wide open", valve.full_open_pressure_drop),
        ("Authority", None if valve.authority is None else f"{valve.authority:.2f}"),
        ("Installed gain", None if gain is None else f"{gain.min:.2f} to {gain.max:.2f}"),
    ]
    return [(label, _text(value)) for label, value in rows if value is not None]


def _notes(general: Iterable[Note], by_case: list[tuple[str, list[Note]]]) -> list[str]:
    """Each note once, after the cases that it holds for. Of many wordings, the last stands."""
    wordings: dict[str, dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
    for name, notes in by_case:
        for note in notes:
            wordings[note.code][_FOR_CALLERS.sub("", note.message)].append(name)
    lines = [note.message for note in dict.fromkeys(general) if note.code not in wordings]
    for messages in wordings.values():
        if len(messages) > _MOST_WORDINGS:
            *_, (message, names) = messages.items()
            others = [name for each in messages.values() for name in each if name not in names]
            lines.append(f"{', '.join(names)}: {message} Likewise in {', '.join(others)}.")
            continue
        for message, names in messages.items():
            lines.append(
                message if len(names) == len(by_case) else f"{', '.join(names)}: {message}"
            )
    return lines


def _zoom(cases: int, rows: int, notes: list[str]) -> float:
    """The largest scale at which the sheet fits one page."""
    zoom = min(1.0, _PAGE_WIDTH / (_LABELS_WIDTH + _CASE_WIDTH * cases))
    while True:
        per_line = (_PAGE_WIDTH / zoom - 6) / _CHARACTER_WIDTH
        text = _TEXT_HEIGHT * sum(ceil(len(note) / per_line) for note in notes)
        if (_FIXED_HEIGHT + _ROW_HEIGHT * rows + text) * zoom <= _PAGE_HEIGHT:
            return round(zoom, 3)
        zoom *= 0.98


def datasheet_html(sheet: Datasheet) -> Markup:
    selection, cases = sheet.selection, sheet.cases
    # Long names would not fit over a column, so those cases go by number, with a key.
    numbered = any(len(case.name) > (60 // len(cases) if len(cases) < 7 else 9) for case in cases)
    names = [f"Case {index + 1}" if numbered else case.name for index, case in enumerate(cases)]
    key = "; ".join(f"{name}: {case.name}" for name, case in zip(names, cases, strict=True))

    own = selection.selected.warnings if selection.selected else []
    warnings = _notes(
        [*selection.warnings, *own], [(n, c.warnings) for n, c in zip(names, cases, strict=True)]
    )
    assumptions = _notes(
        selection.assumptions, [(n, c.assumptions) for n, c in zip(names, cases, strict=True)]
    )
    conditions, results = _rows(_CONDITIONS, cases), _rows(_RESULTS, cases)
    if not sheet.needs.controls:
        results = [row for row in results if row.label not in ("Travel", "Angle")]
    valve = _valve(sheet)
    labels = [selection.tag or "", selection.service or "", *(value for _, value in valve)]
    wrapped = sum(len(label) // 24 for label in labels)
    wrapped += sum(max(map(len, row.cells)) * len(cases) // 80 for row in conditions + results)
    rows = len(conditions) + len(results) + wrapped
    zoom = _zoom(len(cases), rows, [*warnings, *assumptions, key if numbered else ""])
    noise = sorted({case.noise.method for case in cases if case.noise})
    return render(
        "datasheet.html",
        selection=selection,
        names=names,
        key=key if numbered else "",
        tables=[("Service conditions", conditions), ("Results", results)],
        line=sheet.line or [("Pipes", "Not given, so no reducers")],
        valve=valve,
        chart=chart_svg(sheet.chart, 520, 330),
        notes=[("Warnings", warnings), ("Assumptions", assumptions)],
        noise=" and ".join(noise),
        version=__version__,
        zoom=zoom,
        width=round(_PAGE_WIDTH / zoom, 1),
    )
