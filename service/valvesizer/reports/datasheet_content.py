"""What a datasheet says, as text, in the order of an ISA-20.50 form. Both its forms print this."""

from collections import defaultdict
from collections.abc import Callable

from msgspec import Struct
from msgspec.structs import asdict, replace

from valvesizer.errors import listed, quoted
from valvesizer.inputs.catalog import style_name
from valvesizer.inputs.output_units import short
from valvesizer.inputs.reader import as_text
from valvesizer.reports.chart import chart_svg
from valvesizer.reports.plain_words import printed_requirement, printed_unit, title_of
from valvesizer.reports.sizes import printed_size
from valvesizer.schemas.common import Measure, Note, Quantity, StandardConditions
from valvesizer.schemas.equipment import Fluid
from valvesizer.schemas.selection import Candidate, CaseSizing, Document
from valvesizer.selection.datasheet import Datasheet
from valvesizer.sizing.styles import FAMILIES, STYLES, is_multipath

Value = Quantity | float | str | None
RowSources = list[tuple[str, str, Callable[[CaseSizing], Value]]]  # label, unit and value
Pairs = list[tuple[str, str]]

_MAX_WORDINGS = 3
# These quote the seller's catalogue file, and say nothing of the valve on the sheet.
PRIVATE = ("catalog_remark", "entry_unusable", "currencies_differ")
_OF_THE_READING = ("input_ignored", "reading_in_doubt")  # as `info`, these are for the seller
_AMONG_THE_DESIGN = (
    "design_pressure",
    "design_temperature",
    "shutoff_pressure_drop",
    "leakage_class",
)
_NOT_GIVEN = "–"

_CONDITIONS: RowSources = [
    ("Fluid", "", lambda c: c.fluid.name),
    ("Phase", "", lambda c: None if c.fluid.phase == "steam" else c.fluid.phase.replace("_", "-")),
    ("Vapour at the inlet", "% by mass", lambda c: _percent(c.fluid.vapor_fraction)),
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
_RESULTS: RowSources = [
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
    ("σ of the worst stage", "", lambda c: c.cavitation.stage_sigma if c.cavitation else None),
    ("Outlet temperature", "", lambda c: _to_a_tenth(c.outlet.temperature) if c.outlet else None),
    (
        "Vapour at the outlet",
        "% by mass",
        lambda c: _percent(c.outlet.vapor_fraction) if c.outlet else None,
    ),
    ("Valve outlet velocity", "", lambda c: c.velocity.valve_outlet if c.velocity else None),
    (
        "Outlet Mach number",
        "",
        lambda c: f"{c.velocity.mach:.2f}" if c.velocity and c.velocity.mach else None,
    ),
    (
        "Noise at 1 m",
        "dB(A)",
        lambda c: f"{'≥ ' * bool(c.noise.lower_bound)}{c.noise.level:.0f}" if c.noise else None,
    ),
    ("FL", "", lambda c: c.factors.fl if c.fluid.phase == "liquid" else None),
    ("xT", "", lambda c: c.factors.xt),
    ("FP", "", lambda c: c.factors.fp),
]


class Row(Struct, frozen=True):
    label: str
    unit: str
    cells: list[str]
    is_strong: bool


class Caution(Struct, frozen=True):
    """A warning, as it is printed."""

    severity: str
    title: str
    text: str


class Content(Struct, frozen=True, kw_only=True):
    """`alarm` goes at the top, and `key` explains cases that go by number."""

    tag: str
    service: str
    document: Pairs
    alarm: Caution | None
    cases: list[str]
    key: str
    tables: list[tuple[str, list[Row]]]
    blocks: list[tuple[str, Pairs]]
    chart: str
    warnings: list[Caution]
    assumptions: list[str]
    notes: str
    footer: str


def _percent(share: float | None) -> str | None:
    return None if share is None else f"{100 * share:.3g}"


def _to_a_tenth(quantity: Quantity) -> Quantity:
    return Quantity(round(quantity.value, 1) + 0.0, quantity.unit)


def _text(value: Value, with_unit: bool = True) -> str:
    if isinstance(value, Quantity):
        number = f"{value.value:.12g}"  # what the caller typed is short, and stays as it is
        number = number if len(number) <= 7 else short(value.value)
        return f"{number} {printed_unit(value.unit)}" if with_unit else number
    return _NOT_GIVEN if value is None else value if isinstance(value, str) else short(value)


def _rows(table: RowSources, cases: list[CaseSizing]) -> list[Row]:
    """A row's unit stands in its own column, unless the cases differ in it."""
    rows = []
    for label, unit, get in table:
        values = [get(case) for case in cases]
        units = {value.unit for value in values if isinstance(value, Quantity)}
        if any(value is not None for value in values):
            shared = printed_unit(next(iter(units))) if len(units) == 1 else unit
            rows.append(
                Row(
                    label,
                    shared,
                    [_text(value, len(units) > 1) for value in values],
                    label.startswith("Required"),
                )
            )
    return rows


def _valve(sheet: Datasheet, document: Document) -> Pairs:
    valve, needs = sheet.valve, sheet.needs
    if valve is None:
        return [("Model", "No valve fits")]
    gain, largest = valve.installed_gain, max(sheet.cases, key=lambda case: case.cv)
    ratings = (valve.pressure_class, valve.pn and f"PN{valve.pn:g}", valve.body_material)
    rows: list[tuple[str, Value]] = [
        ("Model", valve.model),
        ("Part number", valve.id),
        (
            "Style, as sized",
            _style(valve),
        ),
        ("Trim stages", str(valve.stages) if (valve.stages or 1) > 1 else None),
        ("Ports", "3" if valve.ports == 3 else None),
        ("Size", printed_size(valve.nominal_size, needs)),
        (
            "Class and body",
            " ".join(map(str, filter(None, ratings))) or None,
        ),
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
        *printed_attributes(valve, document),
    ]
    return [(label, _text(value)) for label, value in rows if value is not None]


def _style(valve: Candidate) -> str | None:
    name = style_name(valve.style or "none")
    if name in STYLES and is_multipath(name, valve.stages or 1):
        return f"{FAMILIES[name].capitalize()}, multistage trim"
    return STYLES[name].description if name in STYLES else None


def printed_attributes(valve: Candidate, document: Document) -> Pairs:
    """Return the catalogue attributes that the document names. The others are the seller's own."""
    printed = {name.strip().casefold() for name in document.attributes or ()}
    return [
        pair for pair in (valve.attributes or {}).items() if pair[0].strip().casefold() in printed
    ]


def heading_pairs(document: Document) -> Pairs:
    fields = (pair for pair in asdict(document).items() if pair[0] not in ("notes", "attributes"))
    return [(name.replace("_", " ").capitalize(), value) for name, value in fields if value]


def _requirements(sheet: Datasheet) -> Pairs:
    pairs = []
    for each in sheet.selection.requirements or ():
        title, asked, offered = printed_requirement(each)
        result = {"met": "met", "deviates": "deviates", "unchecked": "not confirmed"}[each.result]
        if each.result != "met" or each.name not in _AMONG_THE_DESIGN:
            shown = f", with {offered}" if offered and offered != asked else ""
            pairs.append((title, f"{asked} ({result}{shown})"))
    return pairs


def _design(sheet: Datasheet) -> Pairs:
    """A design condition that was not stated says so."""
    request, design, valve = sheet.needs.request, sheet.needs.design, sheet.valve
    text, needed = sheet.needs.cases[0].output.text, sheet.selection.required_pressure_class

    def condition(stated: Measure | None, role: str, taken: float | None) -> str | None:
        if stated is not None:
            return printed_unit(as_text(stated))
        return None if taken is None else f"{printed_unit(text(role, taken))} (assumed)"

    standard = request.standard_conditions or StandardConditions()
    requirements = sheet.selection.requirements or ()
    is_claimed = all(each.result == "met" for each in requirements if each.name == "leakage_class")
    is_too_cold = design.is_too_cold_for_material
    body = ", in a low-temperature steel" if is_too_cold else f" in {design.material}"
    rows: list[tuple[str, Value]] = [
        ("Design pressure", condition(request.design_pressure, "inlet_pressure", design.pressure)),
        (
            "Design temperature",
            condition(request.design_temperature, "temperature", design.hottest),
        ),
        ("Atmosphere", condition(request.atmospheric_pressure, "", None)),
        ("Standard temperature", condition(standard.temperature, "", None)),
        ("Standard pressure", condition(standard.pressure, "", None)),
        ("Class needed", needed and f"{needed}{body}"),
        (
            "Shut-off drop",
            design.shutoff_drop and printed_unit(text("pressure_drop", design.shutoff_drop)),
        ),
        ("Leakage class", valve.leakage_class if valve and is_claimed else None),
        ("Test leakage, at most", valve.seat_leakage if valve and is_claimed else None),
        ("Thrust needed", valve.thrust if valve else None),
    ]
    return [(label, _text(value)) for label, value in rows if value is not None]


def _warnings(sheet: Datasheet, names: dict[str, str]) -> list[Caution]:
    """List each warning once, worst first. `names` are the cases' names on the sheet."""
    kinds = {
        note.code: note for case in sheet.cases for note in case.warnings if note.severity == "info"
    }
    own = list(dict.fromkeys(sheet.warnings))
    minor = [note for code, note in kinds.items() if all(code != each.code for each in own)]
    return [
        Caution(note.severity or "info", title_of(note), printed_unit(_said(note, sheet, names)))
        for note in (*own, *minor)
        if note.code not in (*PRIVATE, "remark_unchecked")
        and (note.severity != "info" or note.code not in _OF_THE_READING)
    ]


def _said(note: Note, sheet: Datasheet, names: dict[str, str]) -> str:
    """Word a warning as its worst case has it, after the cases that it holds for."""
    if note.code in ("column_ignored", "header_not_understood") and note.severity == "caution":
        return "Please confirm that the conditions above are those of the enquiry."
    cases = [name for name in note.cases or () if name in names]
    if not cases:
        return note.fact
    alike = {
        case.name: each.fact
        for case in sheet.cases
        for each in case.warnings
        if each.code == note.code and each.severity == note.severity
    }
    fact, differs = alike.get(cases[0], note.fact), len(set(alike.values())) > 1
    shown = {name: quoted(name) if name == each else each for name, each in names.items()}
    if len(cases) == len(names):
        return f"Worst in {shown[cases[0]]}: {fact}" if differs else fact
    where = listed((shown[name] for name in names if name in cases), "and")
    return f"In {where}{f', worst in {shown[cases[0]]}' * differs}: {fact}"


def _alarm(sheet: Datasheet, warnings: list[Caution]) -> Caution | None:
    if sheet.valve is not None and not sheet.valve.accepted:
        reasons = " ".join(printed_unit(each.fact) for each in sheet.valve.reasons)
        unsized = " The results are for a line-size valve, to show the duty."
        return Caution("critical", "Rejected", reasons + unsized * (not sheet.is_sized))
    if sheet.valve is None:
        text = (
            "The results are for a line-size valve, to show the duty. Nothing here can be ordered."
        )
        return Caution("critical", "No valve fits", text)
    critical = [each.title for each in warnings if each.severity == "critical"]
    if not critical:
        return None
    return Caution(
        "critical", "Do not buy as it stands", f"{'. '.join(critical)}. The cure is below."
    )


def _assumptions(sheet: Datasheet, names: list[str]) -> list[str]:
    """Each once, after the cases that it holds for. Of many wordings, the last stands."""
    wordings: dict[str, dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
    for name, case in zip(names, sheet.cases, strict=True):
        for note in case.assumptions:
            wordings[note.code][printed_unit(note.fact)].append(name)
    valve = sheet.valve
    general = [*sheet.selection.assumptions, *((valve.assumptions if valve else None) or ())]
    lines = [printed_unit(note.fact) for note in general]
    for messages in wordings.values():
        if len(messages) > _MAX_WORDINGS:
            *_, (message, held) = messages.items()
            lines.append(f"{', '.join(held)}: {message} Likewise in the other cases.")
            continue
        for message, held in messages.items():
            lines.append(message if len(held) == len(names) else f"{', '.join(held)}: {message}")
    return list(dict.fromkeys(lines))


def _why_no_noise(sheet: Datasheet) -> str:
    if any(case.cavitation and case.cavitation.state == "flashing" for case in sheet.cases):
        return "Noise is not estimated: the method does not cover flashing."
    if sheet.valve is None or not (sheet.line or sheet.valve.size):
        return "Noise is not estimated: that needs the size of a valve or of its pipe."
    return "Noise is not estimated for this duty."


def content_of(sheet: Datasheet, document: Document | None) -> Content:
    selection, cases = sheet.selection, sheet.cases
    document = document or Document()
    # Long names would not fit over a column, so those cases go by number, with a key.
    numbered = any(len(case.name) > (60 // len(cases) if len(cases) < 7 else 9) for case in cases)
    names = [f"Case {index + 1}" if numbered else case.name for index, case in enumerate(cases)]
    pairs = list(zip(names, cases, strict=True))
    request, results = sheet.needs.request, _rows(_RESULTS, cases)
    stated = [(case.fluid or request.fluid or Fluid()).name for case in request.cases]
    named = [
        replace(case, fluid=replace(case.fluid, name=case.fluid.name or name))
        for case, name in zip(cases, stated, strict=True)
    ]
    if not sheet.needs.controls:
        results = [row for row in results if row.label not in ("Travel", "Angle")]
    has_noise = any(case.noise for case in cases)
    blocks = [
        ("Line", sheet.line or [("Pipes", "Not given, so no reducers")]),
        ("Valve", _valve(sheet, document)),
        ("Design and shut-off", _design(sheet)),
        ("Asked for", _requirements(sheet)),
    ]
    warnings = _warnings(sheet, {case.name: name for name, case in pairs})
    noise = " and ".join(sorted({case.noise.method for case in cases if case.noise}))
    return Content(
        tag=selection.tag or _NOT_GIVEN,
        service=selection.service or _NOT_GIVEN,
        document=heading_pairs(document),
        alarm=_alarm(sheet, warnings),
        cases=names,
        key="; ".join(f"{name}: {case.name}" for name, case in pairs) if numbered else "",
        tables=[("Service conditions", _rows(_CONDITIONS, named)), ("Results", results)],
        blocks=[block for block in blocks if block[1]],
        chart=str(chart_svg(sheet.chart, 520, 330)),
        warnings=warnings,
        assumptions=_assumptions(sheet, names) + [_why_no_noise(sheet)] * (not has_noise),
        notes=document.notes or "",
        footer=f"Method: {selection.method}{f'; noise by {noise}' * bool(noise)}. Calculated by "
        f"valvesizer {selection.version}, catalogue revision {selection.catalog_revision}.",
    )
