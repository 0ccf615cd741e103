"""A curve as SVG."""

from math import ceil, floor, log10
from typing import NamedTuple

from markupsafe import Markup

from valvesizer.inputs.output_units import short
from valvesizer.reports.rendering import render
from valvesizer.schemas.curves import Curve, Point

_LEFT, _RIGHT, _TOP, _BOTTOM = 72, 20, 58, 48
_COLOURS = ("#1f5fa8", "#c2570c", "#2a7d4f", "#8347ad", "#a3284c", "#5b6770")
_DASHES = ("", "7 4", "2 3")
_LEGEND = {"inherent": "Inherent (coefficient)", "installed": "Installed (flow)"}
_MAX_NAMED = 6  # more names than this would cover the chart
_NAME_LENGTH = 22


class _Scale(NamedTuple):
    """From zero to a round number, onto a span of pixels."""

    ticks: list[float]
    start: float
    end: float

    def pixel(self, value: float) -> float:
        return round(self.start + (self.end - self.start) * value / self.ticks[-1], 1)


def _scale(largest: float, start: float, end: float) -> _Scale:
    largest = largest or 1.0
    power = 10.0 ** floor(log10(largest / 6))
    step = next(power * each for each in (1, 2, 2.5, 5, 10) if power * each * 6 >= largest * 0.999)
    return _Scale([step * index for index in range(ceil(largest / step - 1e-6) + 1)], start, end)


def _cut(name: str) -> str:
    return name if len(name) <= _NAME_LENGTH else name[: _NAME_LENGTH - 1] + "…"


def chart_svg(curve: Curve, width: int = 640, height: int = 400) -> Markup:
    points = [point for series in curve.series for point in series.points] + curve.operating_points
    across = _scale(max(point.x for point in points), _LEFT, width - _RIGHT)
    headroom = 1.0 if curve.kind == "characteristic" else 1.08
    up = _scale(headroom * max(point.y for point in points), height - _BOTTOM, _TOP)

    def path(line: list[Point]) -> str:
        return " ".join(f"{across.pixel(point.x)},{up.pixel(point.y)}" for point in line)

    lines = [
        {
            "name": _cut(_LEGEND[each.name] if curve.kind == "characteristic" else each.name),
            "colour": _COLOURS[index % len(_COLOURS)],
            "dash": _DASHES[index % len(_DASHES)],
            "path": path(each.points),
            "choked": path([point for point in each.points if point.choked]),
        }
        for index, each in enumerate(curve.series)
    ]
    named = lines[:_MAX_NAMED] if len(lines) > 1 or curve.kind == "characteristic" else []
    if any(line["choked"] for line in lines):
        named = [*named, {"name": "Choked", "colour": "", "dash": ""}]
    if _LEFT + sum(46 + 6.2 * len(line["name"]) for line in named) > width:
        named = [line | {"name": line["name"].partition(" (")[0]} for line in named]
    legend, left = [], _LEFT
    for line in named:
        room = 46 + int(6.2 * len(line["name"]))
        if left + room <= width:
            legend.append(line | {"x": left})
            left += room
    title = f"{_cut(curve.tag)}: {curve.title}" if curve.tag else curve.title
    return render(
        "chart.svg",
        curve=curve,
        title=title,
        width=width,
        height=height,
        across=across,
        up=up,
        lines=lines,
        legend=legend,
        markers=_markers(curve, across, up),
        number=short,
    )


def _marker_label(curve: Curve, point: Point) -> str:
    name, unit = _cut(point.name or ""), curve.y_axis.unit
    if curve.kind == "characteristic":
        return f"{name}: {point.x:.0f} % open"
    value = f"Cv {short(point.y)}" if unit == "Cv" else f"{short(point.y)} {unit}"
    if len(curve.operating_points) > 1:
        return name
    return f"{value} at {short(point.x)} {curve.x_axis.unit}"


def _markers(curve: Curve, across: _Scale, up: _Scale) -> list[dict[str, object]]:
    """Each label goes on the side that the line leaves free, and clear of the other labels."""
    markers: list[dict[str, object]] = []
    taken: list[tuple[float, float, float]] = []
    few = len(curve.operating_points) <= _MAX_NAMED
    for index, point in enumerate(curve.operating_points):
        x, y = across.pixel(point.x), up.pixel(point.y)
        label = _marker_label(curve, point) if few else str(index + 1)
        width = 6.0 * len(label)
        falling = curve.kind == "cv_vs_pressure_drop"
        left, top = (x + 8, y - 9) if falling else (x - 8 - width, y - 9)
        if left < across.start + 4:
            left, top = x + 8, y + 16 if y < up.start - 20 else y - 9
        left = min(left, across.end - width)
        while any(abs(top - t) < 13 and left < b and a < left + width for a, b, t in taken):
            top -= 13
        taken.append((left, left + width, top))
        to_the_left = left + width <= x
        markers.append(
            {
                "x": x,
                "y": y,
                "label": label,
                "label_x": round(left + width if to_the_left else left, 1),
                "label_y": round(top, 1),
                "anchor": "end" if to_the_left else "start",
            }
        )
    return markers
