"""Sweeps, for charts."""

from typing import Annotated, Literal

from msgspec import Meta, Struct

from valvesizer.schemas.common import Answer, Assumptions, Measure, Tag, Warnings, doc
from valvesizer.schemas.selection import CASES_EXAMPLE, Case
from valvesizer.schemas.solves import DutyRequest, GivenCv, GivenKv, GivenTravel, PressureDrop

CurveKind = Literal["cv_vs_pressure_drop", "cv_vs_flow", "flow_vs_pressure_drop", "characteristic"]


class CurveRequest(DutyRequest, kw_only=True):
    """A duty as for a solve, or several as `cases`, and what to sweep."""

    kind: Annotated[
        CurveKind | None,
        doc(
            "`characteristic` is the inherent and the installed one against travel. Unless "
            "stated, it is `cv_vs_pressure_drop`, or with no flow `flow_vs_pressure_drop`.",
            "cv_vs_flow",
        ),
    ] = None
    flow: Annotated[Measure | None, doc("At the operating point.", "200 gpm")] = None
    pressure_drop: PressureDrop = None
    cv: GivenCv = None
    kv: GivenKv = None
    travel: GivenTravel = None
    cases: Annotated[
        Annotated[list[Case], Meta(min_length=1)] | None,
        doc("In place of one duty. The installed characteristic needs two.", CASES_EXAMPLE),
    ] = None
    points: Annotated[
        Annotated[float, Meta(ge=2, le=500, multiple_of=1)] | None,
        doc("Even steps in a series; 50 unless stated. Its corners are added.", 50),
    ] = None


class CurveQuery(Struct, kw_only=True):
    output: Annotated[
        Literal["json", "svg"] | None, doc("`Accept: image/svg+xml` also asks for `svg`.")
    ] = None
    chart_size: Annotated[
        Literal["normal", "small"] | None, doc("Of the SVG: 640 pixels wide, or 380 for a phone.")
    ] = None


class Axis(Answer, kw_only=True):
    """What the numbers along one axis are."""

    label: Annotated[str, doc("The quantity.")]
    unit: Annotated[str, doc("Its unit.")]


class Point(Answer, kw_only=True):
    """A point in the axes' units."""

    name: Annotated[str | None, doc("Of an operating point.")] = None
    x: Annotated[float, doc("Along `x_axis`.")]
    y: Annotated[float, doc("Along `y_axis`.")]
    choked: Annotated[bool | None, doc("Whether the flow is choked here.")] = None


class Series(Answer, kw_only=True):
    """One line."""

    name: Annotated[str, doc("A case's name, `inherent` or `installed`.")]
    points: Annotated[list[Point], doc("By rising `x`.")]


class Curve(Answer, kw_only=True):
    """A chart's data."""

    tag: Tag = None
    kind: Annotated[CurveKind, doc("What was swept.")]
    title: Annotated[str, doc("The same in words.")]
    x_axis: Annotated[Axis, doc("Across.")]
    y_axis: Annotated[Axis, doc("Up.")]
    series: Annotated[list[Series], doc("The lines.")]
    operating_points: Annotated[list[Point], doc("One for each case that lies on the chart.")]
    assumptions: Assumptions
    warnings: Warnings
