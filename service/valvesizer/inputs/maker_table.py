"""A maker's table, as untidy as they come, into one that can be interpolated."""

from bisect import bisect_left
from itertools import accumulate, pairwise

from valvesizer.errors import RefusalError
from valvesizer.inputs.notes import warning
from valvesizer.inputs.output_units import short
from valvesizer.schemas.common import Note
from valvesizer.schemas.equipment import TablePoint
from valvesizer.sizing.travel import MakerTable, Trim
from valvesizer.units.lookup import KV_PER_CV

_LARGEST_DIP = 0.2  # of the coefficient reached before it
_SAME_COEFFICIENT = 0.02  # catalogues round Cv and Kv apart, and some use 1.17 between them
_SMALLEST_FACTOR = 0.001
_SMALLEST_KV = 1e-9
_POINTER = "/valve/table"


def one_coefficient(cv: float | None, kv: float | None, pointer: str) -> float | None:
    """Kv, from either. Both may be sent if they agree."""
    if cv is None or kv is None:
        return kv if cv is None else cv * KV_PER_CV
    if abs(cv * KV_PER_CV - kv) > _SAME_COEFFICIENT * kv:
        raise RefusalError(
            "inconsistent_input",
            f"Cv {cv:g} is Kv {short(cv * KV_PER_CV)}, not {kv:g}.",
            pointer,
            cure="Send only one of them.",
        )
    return kv


def read_table(
    points: list[TablePoint], fallback: Trim, warnings: list[Note]
) -> tuple[MakerTable, list[str]]:
    """The table, and the names of the factors that it has. `fallback` has the others."""
    by_angle = any(point.travel is None for point in points)
    rows = []
    for index, point in enumerate(points):
        position = point.angle if by_angle else point.travel
        if position is None:
            raise RefusalError(
                "missing_input",
                "Give every point of the table a travel, or every point an angle.",
                f"{_POINTER}/{index}",
            )
        kv = one_coefficient(point.cv, point.kv, _POINTER)
        if kv is None and position > 0:
            raise RefusalError(
                "missing_input",
                "This point has no coefficient.",
                f"{_POINTER}/{index}",
                cure="Add cv or kv.",
            )
        rows.append((round(position, 9), kv if kv and kv >= _SMALLEST_KV / 2 else 0.0, point))
    rows.sort(key=lambda row: row[0])
    rows = [row for index, row in enumerate(rows) if not index or row != rows[index - 1]]
    positions, kvs, ordered = (
        [row[0] for row in rows],
        [row[1] for row in rows],
        [row[2] for row in rows],
    )
    _check_shape(positions, kvs, "degrees" if by_angle else "% travel", warnings)

    full = positions[-1] if by_angle else 100.0
    openings = tuple(position / full for position in positions)
    columns, present = [], []
    for name in ("fl", "xt", "fd"):
        column = _filled(name, openings, kvs, [getattr(point, name) for point in ordered], warnings)
        columns.append(column or [getattr(fallback, name)] * len(rows))
        if column:
            present.append(name)
    angles = tuple(point.angle for point in ordered if point.angle is not None)
    trims = tuple(map(Trim, kvs, *columns))
    return MakerTable(openings, trims, angles if len(angles) == len(rows) else None), present


def _check_shape(positions: list[float], kvs: list[float], unit: str, warnings: list[Note]) -> None:
    def unusable(detail: str) -> RefusalError:
        return RefusalError("inconsistent_input", detail, _POINTER)

    for low, high in pairwise(positions):
        if low == high:
            raise unusable(f"The table has two different points at {low:g} {unit}. Remove one.")
    if positions[-1] <= 1:
        raise unusable(f"The table ends at {positions[-1]:g} {unit}. Give travel in percent.")
    reached = list(accumulate(kvs, max))
    dips = [index for index, kv in enumerate(kvs) if kv < reached[index]]
    if reached[-1] <= kvs[0]:
        raise unusable("The coefficient never rises as the valve opens. Check the table.")
    for index in dips:
        if kvs[index] < (1 - _LARGEST_DIP) * reached[index]:
            raise unusable(
                f"The coefficient falls by {100 * (1 - kvs[index] / reached[index]):.0f} % at "
                f"{positions[index]:g} {unit}. Correct that point, or leave it out."
            )
    if dips:
        warnings.append(
            warning(
                "table_dip",
                f"The table's coefficient dips at {positions[dips[0]]:g} {unit}, where the valve "
                "cannot control. The smallest opening that passes the flow is answered.",
            )
        )


def _filled(
    name: str,
    openings: tuple[float, ...],
    kvs: list[float],
    values: list[float | None],
    warnings: list[Note],
) -> list[float] | None:
    """A factor's column with its zeros and blanks interpolated, or None if it has nothing else."""
    known = [
        (opening, value)
        for opening, value in zip(openings, values, strict=True)
        if value and value >= _SMALLEST_FACTOR
    ]
    if len(known) == len(values) or not known:
        return [value for _, value in known] or None
    places = [opening for opening, _ in known]
    if any(kv and opening not in places for opening, kv in zip(openings, kvs, strict=True)):
        warnings.append(
            warning(
                "table_gap",
                f"The table lacks {name} at some openings where the valve passes flow. It is "
                "taken from the neighbouring points; fill it in to be sure.",
            )
        )

    def value_at(opening: float) -> float:
        index = bisect_left(places, opening)
        if index in (0, len(known)):
            return known[min(index, len(known) - 1)][1]
        (low, at_low), (high, at_high) = known[index - 1], known[index]
        return at_low + (at_high - at_low) * (opening - low) / (high - low)

    return [value_at(opening) for opening in openings]
