"""The table of /v1. The routes and the OpenAPI spec are both made from it."""

from typing import Any

from valvesizer.operations import lookups, solves
from valvesizer.operations.batches import Steps
from valvesizer.operations.convert import convert
from valvesizer.operations.leakage import find_leakage
from valvesizer.operations.thrust import find_thrust
from valvesizer.reports.quotation_forms import Form
from valvesizer.schemas.bulk import (
    ConversionResults,
    ConvertBatch,
    CvBatch,
    EnquiryQuery,
    FlowBatch,
    PressureDropBatch,
    SizingResults,
    ValveList,
    ValveListQuery,
)
from valvesizer.schemas.catalog import Catalog
from valvesizer.schemas.curves import Curve, CurveQuery, CurveRequest
from valvesizer.schemas.lookups import (
    Conversion,
    ConvertRequest,
    FluidList,
    Properties,
    PropertiesRequest,
    StyleList,
    UnitList,
)
from valvesizer.schemas.quotation import Enquiry, Quotation
from valvesizer.schemas.selection import DatasheetQuery, Selection, SelectRequest
from valvesizer.schemas.shutoff import Leakage, LeakageRequest, Thrust, ThrustRequest
from valvesizer.schemas.solves import CvRequest, FlowRequest, PressureDropRequest, Sizing
from valvesizer.web.calls import CSV, HTML, PDF, SVG, TEXT, XLSX
from valvesizer.web.v1 import bulk_handlers, examples, handlers
from valvesizer.web.v1.endpoint import Endpoint
from valvesizer.web.v1.query_forms import by_query
from valvesizer.web.v1.series import SERIES, SeriesRoute

__all__ = ["ENDPOINTS", "Endpoint"]


def _quote(form: Form, media_type: str | None, summary: str, description: str) -> Endpoint:
    return Endpoint(
        id=f"quoteValves{form.capitalize()}" if media_type else "quoteValves",
        path=f"/v1/quote.{form}" if media_type else "/v1/quote",
        group="Quotations",
        summary=summary,
        description=description,
        request=Enquiry,
        answer=None if media_type else Quotation,
        documents=(media_type,) if media_type else (),
        examples=examples.QUOTE,
        handler=bulk_handlers.quotation(form),
        lane="heavy",
        takes_large_body=True,
        is_bulk=True,
        headers=("X-Lines-Failed", *["Content-Disposition"] * bool(media_type)),
        is_strict=True,
    )


def _batch(endpoint_id: str, batch_type: type[Any], steps: Steps, answer: type[Any]) -> Endpoint:
    single = next(each for each in _SINGLES if each.id == endpoint_id)
    assert single.request is not None
    return Endpoint(
        id=f"{single.id}Batch",
        path=f"{single.path}/batch",
        group="Bulk",
        summary=f"{single.summary}, for many items",
        description=f"Each item gets what `{single.path}` would answer, in order.",
        request=batch_type,
        answer=answer,
        examples={"batch": {"items": list(single.examples.values())}},
        handler=bulk_handlers.batch(single.request, steps, answer),
        lane="heavy",
        takes_large_body=True,
        is_bulk=True,
    )


def _series(route: SeriesRoute) -> Endpoint:
    single = next(each for each in _SINGLES if each.id == route.single)
    return Endpoint(
        id=f"{single.id}Series",
        path=f"{single.path}/series",
        group="Bulk",
        summary=f"{single.summary}, for columns of states",
        description="One fluid and valve, at any state in each row. A row with no answer is null.",
        request=route.request,
        answer=route.answer,
        examples={"series": route.example},
        handler=route.handle,
        lane="heavy",
        takes_large_body=True,
        is_bulk=True,
        is_strict=True,
    )


def _by_query(single: Endpoint) -> Endpoint:
    assert single.request is not None
    assert single.answer is not None
    return Endpoint(
        id=f"{single.id}ByQuery",
        path=single.path,
        method="GET",
        group="Spreadsheets",
        summary=f"{single.summary}, from a query",
        description="As the POST, with each field that is not a list as a parameter. A blank "
        "value is absent.",
        request=single.request,
        answer=single.answer,
        documents=(TEXT,),
        examples=single.examples,
        handler=by_query(single.handler, single.request, single.answer),
    )


_BY_QUERY = ("findCv", "findFlow", "findPressureDrop", "convert", "findProperties")
_SINGLES = [
    Endpoint(
        id="findCv",
        path="/v1/cv",
        group="Sizing",
        summary="Find the flow coefficient",
        description="The Cv and Kv that pass a flow of liquid, gas, steam or two phases.",
        answer=Sizing,
        examples=examples.CV,
        request=CvRequest,
        handler=handlers.single(CvRequest, solves.find_cv),
    ),
    Endpoint(
        id="findFlow",
        path="/v1/flow",
        group="Sizing",
        summary="Find the flow",
        description="The flow that a valve passes, from its Cv, its Kv or its travel.",
        answer=Sizing,
        examples=examples.FLOW,
        request=FlowRequest,
        handler=handlers.single(FlowRequest, solves.find_flow),
    ),
    Endpoint(
        id="findPressureDrop",
        path="/v1/pressure-drop",
        group="Sizing",
        summary="Find the pressure drop",
        description="The drop that a flow causes, and the other line pressure. A flow above the "
        "choked one gets `flow_exceeds_capacity`, with `max_flow`.",
        answer=Sizing,
        examples=examples.PRESSURE_DROP,
        request=PressureDropRequest,
        handler=handlers.single(PressureDropRequest, solves.find_pressure_drop),
    ),
    Endpoint(
        id="convert",
        path="/v1/convert",
        group="Look-ups",
        summary="Convert a value",
        description="Between any two units of a kind, or across kinds with a density, a molar "
        "mass or a diameter.",
        answer=Conversion,
        examples=examples.CONVERT,
        request=ConvertRequest,
        handler=handlers.single(ConvertRequest, convert),
    ),
    Endpoint(
        id="findProperties",
        path="/v1/properties",
        group="Look-ups",
        summary="Look up a fluid's properties",
        description="The properties that a solve would use at this pressure and temperature.",
        answer=Properties,
        examples=examples.PROPERTIES,
        request=PropertiesRequest,
        handler=handlers.single(PropertiesRequest, lookups.find_properties),
    ),
    Endpoint(
        id="listUnits",
        path="/v1/units",
        group="Look-ups",
        summary="List the units",
        description="Every unit, with its other spellings and its UN/CEFACT code.",
        answer=UnitList,
        method="GET",
        handler=handlers.listing(lookups.list_units),
    ),
    Endpoint(
        id="listValveStyles",
        path="/v1/valve-styles",
        group="Look-ups",
        summary="List the valve styles",
        description="Every style, with the typical factors that it supplies.",
        answer=StyleList,
        method="GET",
        handler=handlers.listing(lookups.list_valve_styles),
    ),
    Endpoint(
        id="listFluids",
        path="/v1/fluids",
        group="Look-ups",
        summary="List the fluids",
        description="Every fluid that can be named, with its aliases.",
        answer=FluidList,
        method="GET",
        handler=handlers.listing(lookups.list_fluids),
    ),
    Endpoint(
        id="selectValve",
        path="/v1/select",
        group="Selection",
        summary="Select a valve from a catalogue",
        description="Sizes every case in every entry, and ranks those that fit: the fewest "
        "critical warnings, then the fewest cautions, then the smallest or the cheapest.",
        request=SelectRequest,
        answer=Selection,
        examples=examples.SELECT,
        handler=handlers.selection,
        lane="heavy",
        takes_large_body=True,
    ),
    Endpoint(
        id="sweepCurve",
        path="/v1/curve",
        group="Selection",
        summary="Sweep a curve",
        description="Required Cv against drop or flow, flow against drop, or the inherent and "
        "installed characteristic; as data or as a chart.",
        request=CurveRequest,
        query=CurveQuery,
        answer=Curve,
        documents=(SVG,),
        examples=examples.CURVE,
        handler=handlers.curve,
        lane="heavy",
    ),
    Endpoint(
        id="makeDatasheet",
        path="/v1/datasheet",
        group="Selection",
        summary="Make a datasheet",
        description="A selection as a PDF, or as one self-contained page that prints on one sheet.",
        request=SelectRequest,
        query=DatasheetQuery,
        documents=(HTML, PDF),
        examples=examples.SELECT,
        handler=handlers.datasheet,
        headers=("Content-Disposition",),
        lane="heavy",
        takes_large_body=True,
    ),
    Endpoint(
        id="findLeakage",
        path="/v1/leakage",
        group="Shut-off",
        summary="Find the seat leakage allowed",
        description="The most that a shop test may show for a leakage class, by ANSI/FCI 70-2.",
        request=LeakageRequest,
        answer=Leakage,
        examples=examples.LEAKAGE,
        handler=handlers.single(LeakageRequest, find_leakage),
    ),
    Endpoint(
        id="findThrust",
        path="/v1/thrust",
        group="Shut-off",
        summary="Find the actuator's thrust",
        description="The force that holds a globe valve shut: unbalance, seating and friction.",
        request=ThrustRequest,
        answer=Thrust,
        examples=examples.THRUST,
        handler=handlers.single(ThrustRequest, find_thrust),
    ),
    Endpoint(
        id="readCatalogFile",
        path="/v1/catalog-file",
        group="Selection",
        summary="Read a catalogue file",
        description="A maker's workbook, CSV or JSON file, raw or as the multipart field `file`, "
        "into the entries that a selection takes. A problem lists every fault.",
        answer=Catalog,
        file_example=examples.CATALOG_FILE,
        handler=bulk_handlers.catalog_file,
        lane="heavy",
        takes_large_body=True,
    ),
    Endpoint(
        id="getCatalog",
        path="/v1/catalog",
        group="Selection",
        summary="Get the service's catalogue",
        description="The operator's catalogue, or else the built-in indicative one.",
        method="GET",
        answer=Catalog,
        handler=handlers.catalog,
    ),
]
ENDPOINTS = [
    *_SINGLES,
    _batch("findCv", CvBatch, solves.CV_STEPS, SizingResults),
    _batch("findFlow", FlowBatch, solves.FLOW_STEPS, SizingResults),
    _batch("findPressureDrop", PressureDropBatch, solves.PRESSURE_DROP_STEPS, SizingResults),
    _batch("convert", ConvertBatch, (convert,), ConversionResults),
    *map(_series, SERIES),
    Endpoint(
        id="sizeValveList",
        path="/v1/valve-list",
        group="Bulk",
        summary="Size a valve list, and choose its valves",
        description="A workbook or CSV file, raw or as the multipart field `file`. Each case is "
        "solved for whichever of Cv, flow and drop it leaves blank. With `select`, each tag gets a "
        "valve.",
        query=ValveListQuery,
        answer=ValveList,
        documents=(CSV, XLSX, PDF),
        file_example=examples.VALVE_LIST,
        handler=bulk_handlers.valve_list,
        lane="heavy",
        takes_large_body=True,
        is_bulk=True,
        takes_catalog_file=True,
        headers=("X-Rows-Succeeded", "X-Rows-Failed", "X-Lines-Failed", "Content-Disposition"),
    ),
    _quote(
        "json",
        None,
        "Quote the valves of an enquiry",
        "A valve, a verdict and a price for each line, from one catalogue, with the totals. A line "
        "that cannot be read or sized spoils only itself.",
    ),
    _quote("xlsx", XLSX, "Quote, as a workbook", "The seller's working copy, with every warning."),
    _quote("csv", CSV, "Quote, as CSV", "The workbook's first sheet: a row for each line."),
    _quote(
        "pdf",
        PDF,
        "Quote, as a PDF",
        "What goes to the customer: the lines and the total, the deviations, and the datasheets.",
    ),
    Endpoint(
        id="readEnquiry",
        path="/v1/enquiry",
        group="Quotations",
        summary="Read a valve list into an enquiry",
        description="A workbook or CSV file, raw or as the multipart field `file`, into the "
        "request of `/v1/quote`. What was in doubt or could not be read travels on its line.",
        query=EnquiryQuery,
        answer=Enquiry,
        file_example=examples.VALVE_LIST,
        handler=bulk_handlers.enquiry,
        lane="heavy",
        takes_large_body=True,
        takes_catalog_file=True,
        is_strict=True,
    ),
    *(_by_query(each) for each in _SINGLES if each.id in _BY_QUERY),
]
