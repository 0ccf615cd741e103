"""The table of tools: which endpoints an assistant gets, and what it is told of each."""

from collections.abc import Callable
from functools import cache
from typing import Any

from mcp import types
from msgspec import Struct

from valvesizer.settings import Settings
from valvesizer.web.calls import Reply, encode
from valvesizer.web.mcp import searches
from valvesizer.web.mcp.results import plain_result, quotation_result, selection_result
from valvesizer.web.mcp.schemas import Json, input_schema
from valvesizer.web.v1.endpoints import ENDPOINTS, Endpoint
from valvesizer.web.v1.handlers import single


class Tool(Struct, frozen=True):
    """`told_briefly` spares the list a second telling of a large field."""

    endpoint: Endpoint
    description: str
    example: Json
    told_briefly: dict[str, str] = {}
    result: Callable[[Reply, Json], types.CallToolResult] = plain_result


def _search(summary: str, request: type[Any], operation: Callable[[Any], Any]) -> Endpoint:
    """An endpoint that has no route."""
    return Endpoint(
        id=operation.__name__,
        path="",
        group="MCP",
        summary=summary,
        description="",
        request=request,
        handler=single(request, operation),
    )


def _as_in_find_cv(*fields: str) -> dict[str, str]:
    return {f"/{field}": "As in find_cv." for field in fields}


_BY_ID = {endpoint.id: endpoint for endpoint in ENDPOINTS}
# Each tool that sizes says it, since many clients do not show a server's instructions.
_QUANTITIES = (
    "Write each quantity as text with its unit. A line pressure must say gauge or absolute (barg, "
    "psia), and a gas volume its basis (Nm3/h, scfh, acfm): ask the user, and do not guess."
)
_WARNINGS = "Pass on the warnings and assumptions: critical means do not buy this as it stands."
_WATER = {"fluid": {"name": "water"}, "temperature": "30 degC"}
_UNITS = ("pressure_basis", "flow_basis", "atmospheric_pressure", "standard_conditions")
_STATE = ("temperature", "inlet_pressure", "outlet_pressure", "pressure_drop")
_SHARED = _as_in_find_cv("fluid", "valve", "piping", *_UNITS, *_STATE)
_MAX_CANDIDATES = {
    "type": "integer",
    "minimum": 1,
    "description": "How many valves to answer, best first. Use 3 to 5: the pick is the same, and "
    "a long answer is cut off.",
}

TOOLS = {
    "find_cv": Tool(
        _BY_ID["findCv"],
        "The Cv and Kv that pass a flow of liquid, gas, steam or two phases. To choose a valve, "
        "use select_valve. Choking and cavitation are checked only with a line pressure and, for a "
        f"liquid, a name or a vapor_pressure. {_QUANTITIES} {_WARNINGS}",
        _WATER | {"flow": "45 m3/h", "inlet_pressure": "6 barg", "outlet_pressure": "4 barg"},
    ),
    "find_flow": Tool(
        _BY_ID["findFlow"],
        "The flow that a valve passes, from its cv, its kv, or its travel with a rating and a "
        "characteristic. Quantities and warnings are as in find_cv.",
        _WATER | {"kv": 25, "inlet_pressure": "6 barg", "outlet_pressure": "4 barg"},
        _SHARED,
    ),
    "find_pressure_drop": Tool(
        _BY_ID["findPressureDrop"],
        "The drop that a flow causes in a valve, and the other line pressure. Give one of the two. "
        "A flow above the choked one gets flow_exceeds_capacity, with max_flow. Quantities and "
        "warnings are as in find_cv.",
        _WATER | {"flow": "45 m3/h", "kv": 40, "inlet_pressure": "6 barg"},
        _SHARED,
    ),
    "convert": Tool(
        _BY_ID["convert"],
        "Converts between any two units of a kind, or across kinds with a density, a molar mass "
        "or a diameter.",
        {"value": 100, "from_unit": "Kv", "to_unit": "Cv"},
        _as_in_find_cv("standard_conditions"),
    ),
    "find_properties": Tool(
        _BY_ID["findProperties"],
        "The properties that a solve would use at this pressure and temperature. A solve looks "
        "them up itself from fluid.name.",
        _WATER | {"pressure": "3 barg"},
        _as_in_find_cv("fluid"),
    ),
    "select_valve": Tool(
        _BY_ID["selectValve"],
        "Chooses a valve: sizes every case in every catalogue entry, and ranks those that fit by "
        "the fewest critical warnings, then cautions, then size or price. Give the minimum, normal "
        "and maximum cases, line pressures, and piping, which the noise needs. With no `selected`, "
        "nothing fits. A selected or accepted valve can still have a critical warning. "
        f"{_QUANTITIES} {_WARNINGS}",
        _WATER
        | {
            "piping": {"inlet_diameter": "DN80"},
            "max_candidates": 3,
            "cases": [
                {"flow": "15 m3/h", "inlet_pressure": "7.8 barg", "pressure_drop": "3.2 bar"},
                {"flow": "45 m3/h", "inlet_pressure": "6.7 barg", "pressure_drop": "1.6 bar"},
            ],
        },
        {
            "/cases/fluid": "Replaces the request's whole fluid, for this case.",
            "/catalog": "Valves to choose among; else the service's own. An entry is find_cv's "
            "valve, with its price and the maker's limits, written with their units.",
            "/accepted_warnings": "Cautions that the user has accepted, each with the reason.",
            "/document": "A datasheet's title block. It changes nothing here.",
            **_as_in_find_cv("fluid", "piping", "standard_conditions"),
        },
        selection_result,
    ),
    "quote_valves": Tool(
        _BY_ID["quoteValves"],
        "Quotes an enquiry: a valve, a verdict and a price for each line, and the total. A line "
        "has the fields of select_valve, less catalog and document, and a quantity. Put each of "
        "the customer's demands in its field, and any that has none in remarks, word for word. "
        "Only the verdict ok needs no engineer. Quantities and warnings are as in select_valve.",
        {
            "lines": [
                {
                    "tag": "FV-101",
                    "quantity": 2,
                    **_WATER,
                    "cases": [
                        {
                            "flow": "45 m3/h",
                            "inlet_pressure": "6.7 barg",
                            "pressure_drop": "1.6 bar",
                        }
                    ],
                }
            ]
        },
        {
            **{
                f"/{name}": "As in select_valve."
                for name in ("catalog", "catalog_revision", "criteria", "document", *_UNITS)
            },
            "/warnings": "Those of a file's reading.",
            "/lines": "One for each valve, with the fields of select_valve.",
        },
        quotation_result,
    ),
    "search_fluids": Tool(
        _search("Search the fluids", searches.FluidSearch, searches.search_fluids),
        "Whether a name can be sent as fluid.name, what it is read as, and the listed fluids that "
        "share its words. A match is not a substitute.",
        {"query": "glycol"},
    ),
    "search_units": Tool(
        _search("Search the units", searches.UnitSearch, searches.search_units),
        "What a unit's spelling is read as, and the units that share its words.",
        {"query": "MMSCFD"},
    ),
    "find_leakage": Tool(
        _BY_ID["findLeakage"],
        "The most seat leakage that a shop test may show for a class of ANSI/FCI 70-2. It is no "
        "prediction of service.",
        {"leakage_class": "IV", "rated_cv": 160},
    ),
    "find_thrust": Tool(
        _BY_ID["findThrust"],
        "The actuator force that holds a globe valve shut: unbalance, seating and friction.",
        next(iter(_BY_ID["findThrust"].examples.values())),
    ),
}


@cache
def listed_tools(settings: Settings) -> list[types.Tool]:
    """With no output schemas: they would be most of the list, and an answer explains itself."""
    return [
        types.Tool(
            name=name,
            title=tool.endpoint.summary,
            description=f"{tool.description} Example: {encode(tool.example).decode()}",
            input_schema=_schema(tool, settings),
            annotations=types.ToolAnnotations(read_only_hint=True, open_world_hint=False),
        )
        for name, tool in TOOLS.items()
    ]


def _schema(tool: Tool, settings: Settings) -> Json:
    assert tool.endpoint.request is not None
    schema = input_schema(tool.endpoint.request, tool.told_briefly)
    fields = schema["properties"]
    if "lines" in fields:  # the fields that select_valve spells out are only named here
        for holder in (fields, fields["lines"]["items"]["properties"]):
            for name, field in holder.items():
                inner = field.get("items", field)
                if name != "lines":
                    inner.pop("properties", None)
                    inner.pop("required", None)
    elif "max_candidates" in fields:  # asked for here, though the handler does without it
        fields["max_candidates"] = _MAX_CANDIDATES
        fields["cases"] |= {"minItems": 1, "maxItems": settings.max_cases}
        schema["required"].append("max_candidates")
    return schema
