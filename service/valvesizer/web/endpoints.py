"""The table of /v1. The routes and the OpenAPI spec are both made from it."""

from collections.abc import Callable
from functools import cache
from typing import Any

from msgspec import Struct

from valvesizer.contract import lookups as lookup_types
from valvesizer.contract.solves import CvRequest, FlowRequest, PressureDropRequest, Sizing
from valvesizer.errors import RefusalError
from valvesizer.operations import lookups, solves
from valvesizer.operations.convert import convert
from valvesizer.operations.decoding import decode
from valvesizer.operations.named_fluid import is_mixture
from valvesizer.settings import Settings
from valvesizer.web import examples
from valvesizer.web.examples import Examples
from valvesizer.web.messages import Call, Reply, encode, refusal

# A handler answers None where the call is too slow for the event loop, and must go to a helper.
Handler = Callable[[Call, Settings], Reply | None]


class Endpoint(Struct, frozen=True, kw_only=True):
    id: str
    path: str
    group: str
    summary: str
    description: str
    handler: Handler
    answer: type[Any]
    request: type[Any] | None = None
    examples: Examples = {}

    @property
    def method(self) -> str:
        return "GET" if self.request is None else "POST"

    def answer_call(self, call: Call, settings: Settings) -> Reply | None:
        try:
            return self.handler(call, settings)
        except RefusalError as error:
            return refusal(error)


def _single(request_type: type[Any], operation: Callable[[Any], Any]) -> dict[str, Any]:
    has_fluid = "fluid" in request_type.__struct_fields__

    def handler(call: Call, settings: Settings) -> Reply | None:
        request = decode(call.body, request_type)
        if has_fluid and call.deadline is None and is_mixture(request.fluid):
            return None
        return Reply(encode(operation(request)))

    return {"request": request_type, "handler": handler}


def _listing(operation: Callable[[], Any]) -> Handler:
    body = cache(lambda: encode(operation()))
    return lambda call, settings: Reply(body())


ENDPOINTS = [
    Endpoint(
        id="findCv",
        path="/v1/cv",
        group="Sizing",
        summary="Find the flow coefficient",
        description="The Cv and Kv that pass a flow of liquid, gas or steam at given pressures.",
        answer=Sizing,
        examples=examples.CV,
        **_single(CvRequest, solves.find_cv),
    ),
    Endpoint(
        id="findFlow",
        path="/v1/flow",
        group="Sizing",
        summary="Find the flow",
        description="The flow that a valve passes, from its Cv, its Kv or its travel.",
        answer=Sizing,
        examples=examples.FLOW,
        **_single(FlowRequest, solves.find_flow),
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
        **_single(PressureDropRequest, solves.find_pressure_drop),
    ),
    Endpoint(
        id="convert",
        path="/v1/convert",
        group="Look-ups",
        summary="Convert a value",
        description="Between any two units of a kind, or across kinds with a density, a molar "
        "mass or a diameter.",
        answer=lookup_types.Conversion,
        examples=examples.CONVERT,
        **_single(lookup_types.ConvertRequest, convert),
    ),
    Endpoint(
        id="findProperties",
        path="/v1/properties",
        group="Look-ups",
        summary="Look up a fluid's properties",
        description="The properties that a solve would use at this pressure and temperature.",
        answer=lookup_types.Properties,
        examples=examples.PROPERTIES,
        **_single(lookup_types.PropertiesRequest, lookups.find_properties),
    ),
    Endpoint(
        id="listUnits",
        path="/v1/units",
        group="Look-ups",
        summary="List the units",
        description="Every unit, with its other spellings and its UN/CEFACT code.",
        answer=lookup_types.UnitList,
        handler=_listing(lookups.list_units),
    ),
    Endpoint(
        id="listValveStyles",
        path="/v1/valve-styles",
        group="Look-ups",
        summary="List the valve styles",
        description="Every style, with the typical factors that it supplies.",
        answer=lookup_types.StyleList,
        handler=_listing(lookups.list_valve_styles),
    ),
    Endpoint(
        id="listFluids",
        path="/v1/fluids",
        group="Look-ups",
        summary="List the fluids",
        description="Every fluid that can be named, with its aliases.",
        answer=lookup_types.FluidList,
        handler=_listing(lookups.list_fluids),
    ),
]
BY_ID = {endpoint.id: endpoint for endpoint in ENDPOINTS}
