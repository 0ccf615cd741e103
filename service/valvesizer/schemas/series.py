"""The valve model's fixed fields, and its three series."""

from typing import Annotated

from msgspec import Meta

from valvesizer.schemas.common import (
    Answer,
    Assumptions,
    Bases,
    Number,
    Request,
    Tag,
    Text,
    UnitOptions,
    UnitSystem,
    doc,
)
from valvesizer.schemas.solves import GivenFluid, GivenPiping, GivenValve, Temperature

Values = Annotated[list[Number | None], Meta(min_length=1)]
Choked = Annotated[list[bool | None], doc("Whether each row's flow is choked.")]


class ModelRequest(UnitOptions, kw_only=True):
    """What is the same in every row."""

    fluid: GivenFluid
    temperature: Temperature = None
    valve: GivenValve = None
    piping: GivenPiping = None


class ValveModelRequest(ModelRequest, kw_only=True):
    """The keywords of `ValveModel`."""

    pressure_unit: Annotated[Text | None, doc("The unit of the line pressures.", "barg")] = None
    temperature_unit: Annotated[Text | None, doc("The unit of a row's temperature.", "degC")] = None


class Column(Request, kw_only=True):
    """A quantity for each row."""

    values: Annotated[
        Values, doc("One for each row, or one for all. `null` is a missing value.", [6, 6.2])
    ]
    unit: Annotated[Text, doc("A unit from `/v1/units`, or its UN/CEFACT code.", "barg")]


_PRESSURES = {"values": [6, 6.2], "unit": "barg"}
Flows = Annotated[
    Column, doc("Negative from the outlet to the inlet.", {"values": [20, 25], "unit": "m3/h"})
]
OutletPressures = Annotated[Column, doc("On the outlet side; gauge or absolute.", _PRESSURES)]
Travels = Annotated[
    Values | None, doc("Percent open, for a valve with a characteristic or a table.", [50, 65])
]
Cvs = Annotated[Values | None, doc("The valve's Cv in each row, in place of `travel`.", [120])]
Kvs = Annotated[Values | None, doc("Its Kv, in place of `cv`.", [104])]


class SeriesRequest(Bases, kw_only=True):
    """What the three series share."""

    tag: Tag = None
    fluid: GivenFluid
    temperature: Annotated[
        Text | Column | None,
        doc("Where the fluid enters: a column, or one quantity as text.", "20 degC"),
    ] = None
    inlet_pressure: Annotated[Column, doc("On the inlet side; gauge or absolute.", _PRESSURES)]
    valve: GivenValve = None
    piping: GivenPiping = None
    units: Annotated[
        UnitSystem | None,
        doc("The answer's units. Without it, the answer follows the request.", "metric"),
    ] = None
    flow_unit: Annotated[Text | None, doc("The unit of `flow` in the answer.", "gpm")] = None


class FlowSeriesRequest(SeriesRequest, kw_only=True):
    """Rows of pressures and openings, for the flow of each."""

    outlet_pressure: OutletPressures
    travel: Travels = None
    cv: Cvs = None
    kv: Kvs = None


class CvSeriesRequest(SeriesRequest, kw_only=True):
    """Rows of flows and pressures, for the coefficient that each needs."""

    flow: Flows
    outlet_pressure: OutletPressures


class PressureDropSeriesRequest(SeriesRequest, kw_only=True):
    """Rows of flows and openings, for the drop of each."""

    flow: Flows
    travel: Travels = None
    cv: Cvs = None
    kv: Kvs = None


class ResultColumn(Answer, kw_only=True):
    """A quantity for each row."""

    values: Annotated[list[float | None], doc("`null` where the row has a problem.")]
    unit: Annotated[str, doc("The unit of them all.")]


class RowProblem(Answer, kw_only=True):
    """Why some rows have no answer."""

    code: Annotated[str, doc("One of a problem document's codes.")]
    detail: Annotated[str, doc("What is wrong. Any figures are those of one of the rows.")]
    rows: Annotated[list[int], doc("The rows, counted from 0.")]


Problems = Annotated[list[RowProblem], doc("With any, the status is 207.")]


class FlowSeries(Answer, kw_only=True):
    """The flow of each row."""

    tag: Tag = None
    flow: Annotated[ResultColumn, doc("Negative from the outlet to the inlet.")]
    choked: Choked
    problems: Problems
    assumptions: Assumptions


class CvSeries(Answer, kw_only=True):
    """The coefficient that each row needs."""

    tag: Tag = None
    cv: Annotated[list[float | None], doc("In US gpm at 1 psi.")]
    kv: Annotated[list[float | None], doc("In m3/h at 1 bar.")]
    travel: Annotated[list[float | None] | None, doc("Percent open, for a valve with a curve.")] = (
        None
    )
    choked: Choked
    problems: Problems
    assumptions: Assumptions


class PressureDropSeries(Answer, kw_only=True):
    """The drop of each row."""

    tag: Tag = None
    pressure_drop: Annotated[ResultColumn, doc("Negative for a negative flow.")]
    choked: Choked
    problems: Problems
    assumptions: Assumptions
