"""A reply as a tool's result. A client may pass on only the text, or only the structure."""

import msgspec
from mcp import types

from valvesizer.schemas.quotation import Quotation
from valvesizer.schemas.selection import Selection
from valvesizer.web.calls import Reply, encode
from valvesizer.web.mcp.schemas import Json
from valvesizer.web.mcp.selection_text import quotation_text, selection_text

_VALVES_IN_TEXT = 10
# With the text, this stays under the 25,000 tokens at which clients cut a result off.
_MAX_STRUCTURED_BYTES = 45_000
_KEPT_OF_A_CASE = ("name", "cv", "kv", "travel", "angle", "choked", "cavitation", "noise")
_ABRIDGED = (
    "To stay small, some valves' cases hold only their main figures. Each valve's `warnings` are "
    "whole. For more, call again with one valve's name as `model`, or with fewer cases."
)
_TOOL_FOR_ROUTE = {"/v1/fluids": "search_fluids", "/v1/units": "search_units"}


def failure(reply: Reply) -> types.CallToolResult:
    """The problem document; and where it points to a route, the tool that stands for it."""
    problem = reply.body.decode()
    hints = [
        f"For {route}, use {tool}." for route, tool in _TOOL_FOR_ROUTE.items() if route in problem
    ]
    return types.CallToolResult(content=_texts(problem, *hints), is_error=True)


def plain_result(reply: Reply, arguments: Json) -> types.CallToolResult:
    """The text is the same JSON, led by the warnings, which come worst first."""
    answer = msgspec.json.decode(reply.body)
    leading = {"warnings": answer["warnings"]} if "warnings" in answer else {}
    text = encode(leading | answer).decode()
    return types.CallToolResult(content=_texts(text), structured_content=answer, is_error=False)


def selection_result(reply: Reply, arguments: Json) -> types.CallToolResult:
    """Without `max_candidates` the structure is the route's whole answer, however large."""
    answer = msgspec.json.decode(reply.body)
    if arguments.get("max_candidates"):
        text = selection_text(msgspec.convert(answer, Selection), _VALVES_IN_TEXT)
        _abridge(answer)
    else:  # programs written for release 1.0 read this text as JSON
        outlines = [_outline(each) for each in answer["candidates"][:_VALVES_IN_TEXT]]
        text = encode({"warnings": answer["warnings"]} | answer | {"candidates": outlines}).decode()
    return types.CallToolResult(content=_texts(text), structured_content=answer, is_error=False)


def quotation_result(reply: Reply, arguments: Json) -> types.CallToolResult:
    answer = msgspec.json.decode(reply.body)
    text = quotation_text(msgspec.convert(answer, Quotation))
    if len(reply.body) > _MAX_STRUCTURED_BYTES:
        answer["abridged"] = "To stay small, the cases hold only their main figures."
        for selection in (line["selection"] for line in answer["lines"] if "selection" in line):
            for valve in (*selection["candidates"], *filter(None, [selection.get("selected")])):
                valve["cases"] = [_main_figures(case) for case in valve["cases"]]
    return types.CallToolResult(content=_texts(text), structured_content=answer, is_error=False)


def _outline(valve: Json) -> Json:
    serious = [note for note in valve["warnings"] if note["severity"] != "info"]
    return valve | {"cases": [], "warnings": serious}


def _abridge(answer: Json) -> None:
    """The best valve stays whole the longest, and `selected` repeats the first candidate."""
    valves = [answer["selected"]] if "selected" in answer else []
    valves += answer["candidates"]
    for group in (valves[1:], valves[:1]):
        if group and len(encode(answer)) > _MAX_STRUCTURED_BYTES:
            answer["abridged"] = _ABRIDGED
            for valve in group:
                valve["cases"] = [_main_figures(case) for case in valve["cases"]]


def _main_figures(case: Json) -> Json:
    return {key: case[key] for key in _KEPT_OF_A_CASE if key in case}


def _texts(*texts: str) -> list[types.ContentBlock]:
    return [types.TextContent(type="text", text=text) for text in texts]
