"""The valve between its pipes."""

from math import sqrt
from typing import Literal

from msgspec import Struct
from msgspec.structs import replace

from valvesizer.errors import RefusalError, listed
from valvesizer.inputs.maker_table import one_coefficient, read_table
from valvesizer.inputs.notes import warning
from valvesizer.inputs.output_units import short
from valvesizer.inputs.reader import LENGTH, Reader
from valvesizer.schemas import equipment
from valvesizer.schemas.catalog import CatalogEntry
from valvesizer.schemas.common import Measure, Note
from valvesizer.sizing.checks import Line
from valvesizer.sizing.factors import drop_ratio_from_c1, fitting_losses
from valvesizer.sizing.model import Valve
from valvesizer.sizing.pressure_classes import CLASSES
from valvesizer.sizing.stages import last_stage_ratio
from valvesizer.sizing.styles import (
    DEFAULT_STYLE,
    DRILLED_CAGE,
    NOISE_CONSTANTS,
    ROTARY,
    NoiseConstants,
    is_multipath,
    typical_factors,
)
from valvesizer.sizing.travel import DEFAULT_RANGEABILITY, Characteristic, MakerTable, Trim
from valvesizer.units import lookup
from valvesizer.units.lookup import CV_PER_KV
from valvesizer.units.nominal import (
    Nominal,
    find_pipe,
    is_larger,
    nominal_of_bore,
    nominal_size,
    parse_nominal,
    parse_schedule,
)

_SMALLER_PIPE = 0.95
_FAR_PAST_RATING = 1.3  # a nominal Kvs may be a tenth off, and a Cv is 1.16 times its Kv
_SHORT_TABLE = 0.55  # usual strokes in millimetres end under it
_RATING_AGREEMENT = 0.05
_FACTOR_AGREEMENT = 0.02
_LOWEST_USUAL_FL = 0.3
_DRILLED_FD = 0.15  # a cage of some 45 holes
_NO_VALVE = equipment.Valve()

_DEFAULT_RANGEABILITY = Note(
    "rangeability", f"The rangeability is taken as {DEFAULT_RANGEABILITY:g}."
)
_LINE_SIZE = Note("line_size", "With no size, the valve is taken as line size, without reducers.")


class Pipes(Struct, frozen=True, gc=False):
    """The line, and the nominal size of each side that was given as one."""

    line: Line
    inlet: Nominal | None
    outlet: Nominal | None
    schedule: str | None


class Installation(Struct, frozen=True, gc=False):
    """`stated` keeps the maker's cavitation data; `typical` names the factors from the style."""

    valve: Valve
    line: Line | None
    stated: equipment.Valve
    typical: tuple[str, ...]
    is_style_implied: bool = False

    @property
    def stages(self) -> int:
        return int(self.stated.stages or 1)

    @property
    def last_stage_ratio(self) -> float:
        return self.stated.last_stage_ratio or last_stage_ratio(self.stages)

    @property
    def is_angle(self) -> bool:
        return (self.stated.style or "").startswith("angle")

    @property
    def is_drilled(self) -> bool:
        """Whether the trim has many small paths, by its style or by the maker's Fd."""
        style = self.stated.style
        has_many_paths = style not in ROTARY and self.valve.full_open.fd <= _DRILLED_FD
        return style == DRILLED_CAGE or has_many_paths or self.stages > 1

    @property
    def noise_constants(self) -> NoiseConstants:
        stated = self.stated
        style = DRILLED_CAGE if is_multipath(stated.style, self.stages) else stated.style
        trim, gas, strouhal, liquid = NOISE_CONSTANTS[style or DEFAULT_STYLE]
        efficiency = stated.acoustic_efficiency
        return NoiseConstants(
            trim, efficiency or gas, stated.strouhal or strouhal, efficiency or liquid
        )


def read_size(reader: Reader, given: Measure, pointer: str) -> Nominal | float:
    """A nominal size, or a length in m."""
    try:
        if isinstance(given, str):
            nominal = parse_nominal(given)
        else:
            system = given.unit.strip().upper()
            nominal = nominal_size(given.value, system) if system in ("DN", "NPS") else None
    except RefusalError as error:
        raise error.at(pointer) from None
    return nominal or reader.plain(given, lookup.LENGTH, LENGTH, "length", pointer)


def read_diameter(reader: Reader, given: Measure, pointer: str) -> float:
    """Of a seat or a stem, in m. A nominal size is its inches, as the makers' tables are."""
    size = read_size(reader, given, pointer)
    return size if isinstance(size, float) else size.nps * 0.0254 if size.nps else size.dn / 1e3


def checked_class(number: float) -> int:
    if number not in CLASSES:
        raise RefusalError(
            "out_of_range",
            f"{number:g} is not an ASME pressure class.",
            "/pressure_class",
            cure=f"Use {listed(map(str, CLASSES))}.",
        )
    return int(number)


def read_pipes(reader: Reader, piping: equipment.Piping | None) -> Pipes | None:
    if piping is None:
        return None
    sides = [
        (read_size(reader, given, pointer), pointer)
        for given, pointer in (
            (piping.inlet_diameter, "/piping/inlet_diameter"),
            (piping.outlet_diameter, "/piping/outlet_diameter"),
        )
        if given is not None
    ]
    if not sides:
        if piping.schedule is not None or piping.wall_thickness is not None:
            message = "The piping is not used: it has no diameter."
            reader.notes.warnings.append(warning("input_ignored", message))
        return None

    schedule = _schedule(piping.schedule)
    bores, wall, listed_as = [], None, None
    for size, pointer in sides:
        if isinstance(size, float):
            bores.append(size)
            wall = None
            continue
        try:
            pipe = find_pipe(size, schedule)
        except RefusalError as error:
            raise error.at(pointer) from None
        bores.append(pipe.bore)
        wall, listed_as = pipe.wall, pipe.schedule
        if schedule is None:
            message = f"The nominal pipe is taken as schedule {pipe.schedule}."
            reader.notes.assume_once(Note("pipe_schedule", message))
    if piping.wall_thickness is not None:
        pointer = "/piping/wall_thickness"
        wall = reader.plain(piping.wall_thickness, lookup.LENGTH, LENGTH, "length", pointer)
    inlet, outlet = (None if isinstance(s, float) else s for s in (sides[0][0], sides[-1][0]))
    if schedule is not None and inlet is None and outlet is None:
        fact = "The schedule is not used: a length is taken as the bore."
        cure = 'For a nominal pipe write a size such as "NPS 6" or "DN150".'
        reader.notes.warnings.append(warning("input_ignored", fact, cure=cure))
    named = [nominal_of_bore(s) if isinstance(s, float) else s.dn / 1e3 for s, _ in sides]
    return Pipes(Line(bores[0], bores[-1], wall, named[0], named[-1]), inlet, outlet, listed_as)


def _schedule(given: str | float | None) -> str | None:
    if given is None:
        return None
    try:
        return parse_schedule(given if isinstance(given, str) else f"{given:g}")
    except RefusalError as error:
        raise error.at("/piping/schedule") from None


def implied_style(
    valve: equipment.Valve | CatalogEntry, is_rotary: bool = False
) -> Literal["butterfly"] | None:
    """Take a rotary valve of no known style as a butterfly: as a globe it would be too small."""
    table = valve.table or []
    is_in_degrees = table and table[0].angle is not None and table[0].travel is None
    if valve.style or not (is_rotary or is_in_degrees):
        return None
    has_fl = valve.fl or valve.km or any(point.fl for point in table)
    has_xt = valve.xt or valve.c1 or any(point.xt for point in table)
    return None if has_fl and has_xt else "butterfly"


def read_installation(
    reader: Reader, stated: equipment.Valve | None, pipes: Pipes | None, is_rotary: bool = False
) -> Installation:
    stated = stated or _NO_VALVE
    if stated.c1 or stated.km:
        stated = _with_fishers_factors(stated)
    if stated.fl or stated.table:
        _check_recovery(reader, stated)
    implied = implied_style(stated, is_rotary) if stated.table or is_rotary else None
    if implied:
        stated = replace(stated, style=implied)
    style = typical_factors(stated.style, _read_stages(reader, stated))
    rated = one_coefficient(stated.rated_cv, stated.rated_kv, "/valve/rated_kv")
    factors = Trim(
        rated or 1.0, stated.fl or style.fl, stated.xt or style.xt, stated.fd or style.fd
    )
    typical = ("fl",) * (not stated.fl) + ("xt",) * (not stated.xt) + ("fd",) * (not stated.fd)

    curve: Characteristic | MakerTable | None = None
    if stated.table is not None:
        curve, tabulated = read_table(stated.table, factors, reader.notes.warnings)
        typical = tuple(name for name in typical if name not in tabulated)
        rated = _table_rating(reader, curve, rated)
    elif stated.characteristic is not None:
        curve = _characteristic(reader, stated, stated.characteristic, factors, rated)

    size, losses = None, (0.0, 0.0)
    if stated.size is not None:
        named = read_size(reader, stated.size, "/valve/size")
        size = named if isinstance(named, float) else named.dn / 1e3
        if pipes is not None:
            _check_pipes(reader, size, pipes)
            losses = fitting_losses(
                _diameter_ratio(size, pipes.line.inlet_bore, pipes.inlet),
                _diameter_ratio(size, pipes.line.outlet_bore, pipes.outlet),
            )
    elif pipes is not None:
        reader.notes.assumptions.append(_LINE_SIZE)
    valve = Valve(factors, size, rated, curve, *losses)
    return Installation(
        valve, None if pipes is None else pipes.line, stated, typical, bool(implied)
    )


def _read_stages(reader: Reader, stated: equipment.Valve) -> int:
    stages = int(stated.stages or 1)
    if stated.last_stage_ratio and stages == 1:
        fact = "The last stage's ratio is not used, since the trim has one stage."
        reader.notes.warnings.append(warning("input_ignored", fact, cure="Add valve.stages."))
    return stages


def _with_fishers_factors(stated: equipment.Valve) -> equipment.Valve:
    xt, fl = stated.c1 and drop_ratio_from_c1(stated.c1), stated.km and sqrt(stated.km)
    for fishers, name, implied, own in (("c1", "xt", xt, stated.xt), ("km", "fl", fl, stated.fl)):
        if implied and own and abs(implied / own - 1) > _FACTOR_AGREEMENT:
            raise RefusalError(
                "inconsistent_input",
                f"That {fishers} means {name} {implied:.3g}, not {own:g}.",
                f"/valve/{fishers}",
                cure="Send only one of them.",
            )
    return replace(stated, xt=stated.xt or xt, fl=stated.fl or fl)


def _check_recovery(reader: Reader, stated: equipment.Valve) -> None:
    lowest = stated.fl or 1.0
    for point in stated.table or ():
        lowest = min(lowest, point.fl or 1.0)
    if lowest < _LOWEST_USUAL_FL:
        fact = f"An FL of {lowest:.3g} is lower than any usual valve's."
        reader.notes.warnings.append(
            warning(
                "unusual_factor",
                fact,
                cure="Check that it is not xT, Fd or Km from another column.",
            )
        )


def _characteristic(
    reader: Reader, stated: equipment.Valve, name: str, factors: Trim, rated: float | None
) -> Characteristic | None:
    if rated is None:
        message = "The characteristic is not used, since the valve has no rating."
        cure = "Add rated_cv or rated_kv to get the travel."
        reader.notes.warnings.append(warning("input_ignored", message, cure=cure))
        return None
    if name == "equal_percentage" and stated.rangeability is None:
        reader.notes.assumptions.append(_DEFAULT_RANGEABILITY)
    return Characteristic(name, factors, stated.rangeability or DEFAULT_RANGEABILITY)


def _table_rating(reader: Reader, table: MakerTable, stated: float | None) -> float:
    """A rating may hold at another angle than the last, but cannot pass 100 % travel."""
    top = table.top.kv
    is_full = table.openings[-1] == 1 and table.angles is None
    if stated is not None and is_full and stated > top * (1 + _RATING_AGREEMENT):
        raise RefusalError(
            "inconsistent_input",
            f"The valve is rated at Cv {short(stated * CV_PER_KV)}, but its table ends at Cv "
            f"{short(top * CV_PER_KV)}.",
            "/valve/table",
            cure="Leave out the rating, or complete the table.",
        )
    if stated is not None and table.angles is None and top > stated * _FAR_PAST_RATING:
        fact = (
            f"The valve is rated at Cv {short(stated * CV_PER_KV)}, but its table reaches Cv "
            f"{short(top * CV_PER_KV)}, so the travel may be wrong."
        )
        reader.notes.warnings.append(
            warning(
                "table_past_rating",
                fact,
                cure="Check that the table holds coefficients, and not percentages of the rating.",
            )
        )
    if stated is None and table.angles is None and table.openings[-1] <= _SHORT_TABLE:
        fact = f"The table ends at {100 * table.openings[-1]:g} % open."
        reader.notes.warnings.append(
            warning(
                "low_travel",
                fact,
                cure=(
                    "If its travels are lengths, give them as percentages of the stroke. If not, "
                    "state the rating."
                ),
            )
        )
    return stated or top


def _diameter_ratio(size: float, bore: float, nominal: Nominal | None) -> float:
    """d/D, or 1 where there is no reducer."""
    if size >= bore * (1 - 1e-12) or (nominal is not None and nominal.matches(size)):
        return 1.0
    return size / bore


def _check_pipes(reader: Reader, size: float, pipes: Pipes) -> None:
    """A body between its two pipes' sizes is usual in a let-down."""
    line, text = pipes.line, reader.output.text
    if min(line.inlet_bore, line.outlet_bore) >= _SMALLER_PIPE * size:
        return
    sides = (("inlet", line.inlet_bore, pipes.inlet), ("outlet", line.outlet_bore, pipes.outlet))
    is_between = not is_larger(size, line.outlet_size)
    for side, bore, nominal in sides:
        if bore < _SMALLER_PIPE * size and not (nominal and nominal.matches(size)):
            reader.notes.warnings.append(
                warning(
                    "pipe_smaller_than_valve",
                    f"The {side} pipe, {text('length', bore)}, is smaller than the valve, "
                    f"{text('length', size)}. That gets no correction"
                    + ("." if is_between else ": check the sizes."),
                    "info" if is_between else "caution",
                )
            )
