"""A request as a query, and one field of its answer as text, for a client that can only GET."""

import re
from collections.abc import Iterator
from functools import cache
from typing import Any
from urllib.parse import unquote_to_bytes

import msgspec
from msgspec import inspect

from valvesizer.errors import RefusalError, listed, nearest, quoted
from valvesizer.inputs.decimal_marks import LABELS, refuse_dot_beside
from valvesizer.inputs.decoding import alternatives, fields_of, type_at
from valvesizer.text_encoding import decode_text
from valvesizer.web.calls import TEXT, Call, Reply, encode
from valvesizer.web.v1.handlers import Context, Handler
from valvesizer.web.v1.query_numbers import number_of, with_decimal_comma

FIELD = "field"

_BOOLEANS = {"true": True, "false": False}
KEY_NAMES = re.compile(r"(?i)(?:x-)?(?:api[-_]?)?key|(?:access_)?token|authorization")
_NOTES = ("warnings", "assumptions")


def by_query(handler: Handler, request_type: type[Any], answer_type: type) -> Handler:
    """The query becomes a body, so that both forms have one reader."""

    required = {each.name for each in msgspec.structs.fields(request_type) if each.required}

    def answer(call: Call, context: Context) -> Reply | None:
        values = {
            name: text
            for name, text in _values_of(call.query).items()
            if name in required or not _is_blank(text, type_at(request_type, name.split(".", 4)))
        }
        field = values.pop(FIELD).lower() if FIELD in values else None
        if field is not None and field not in answer_fields(answer_type):
            raise _no_such_field(field, answer_type)
        body = encode(_request_of(values, request_type))
        reply = handler(Call(body, deadline=call.deadline), context)
        if reply is None or field is None:
            return reply
        text = _text_of(msgspec.json.decode(reply.body), field)
        return Reply(text.encode(), media_type=f"{TEXT}; charset=utf-8")

    return answer


@cache
def answer_fields(answer_type: type) -> tuple[str, ...]:
    """The dotted names of all that can be one line of text."""

    def names(info: inspect.Type | None, prefix: str) -> Iterator[str]:
        for name, each in fields_of(info).items():
            inner = fields_of(each)
            is_list = any(isinstance(kind, inspect.ListType) for kind in alternatives(each))
            if inner.keys() == {"value", "unit"} or not (inner or is_list) or name in _NOTES:
                yield prefix + name
            yield from names(each, f"{prefix}{name}.")

    return tuple(names(type_at(answer_type, []), ""))


def _values_of(query: bytes) -> dict[str, str]:
    values: dict[str, str] = {}
    for pair in filter(None, query.replace(b"+", b" ").split(b"&")):
        name, _, value = (decode_text(unquote_to_bytes(part)) for part in pair.partition(b"="))
        if KEY_NAMES.fullmatch(name):
            fact = "A key never goes in a query, which proxies log."
            raise RefusalError("invalid_request", fact, cure="Send it as X-API-Key.")
        if name in values:
            raise RefusalError(
                "invalid_request", f"The query has {quoted(name)} twice.", cure="Give it once."
            )
        values[name] = value
    return values


def _is_blank(text: str, info: inspect.Type | None) -> bool:
    """As an empty cell is. By the schema, only a field of free text can hold mere spaces."""
    if not text.isspace():
        return not text
    texts = (each for each in alternatives(info) if isinstance(each, inspect.StrType))
    return any(len(text) <= (each.max_length or len(text)) for each in texts)


def _request_of(values: dict[str, str], request_type: type[Any]) -> dict[str, Any]:
    request: dict[str, Any] = {"fluid": {}} if "fluid" in request_type.__struct_fields__ else {}
    comma = with_decimal_comma(values)
    for name, text in values.items():
        *parents, last = path = name.split(".", 4)
        pointer = "".join(f"/{step[:200].replace('~', '~0').replace('/', '~1')}" for step in path)
        place = request
        for step in parents:
            place = place.setdefault(step, {})
            if not isinstance(place, dict):
                break
        if name == "fluid" or not isinstance(place, dict) or last in place:
            fact = f"{quoted(name)} is given whole, and has parts."
            raise RefusalError(
                "invalid_request", fact, pointer, cure="Write it as in fluid.name=water."
            )
        kinds = (type_at(request_type, path[: end + 1]) for end in range(len(path)))
        if any(isinstance(each, inspect.ListType) for kind in kinds for each in alternatives(kind)):
            fact = f"{quoted(name)} is in a list, which a query cannot hold."
            raise RefusalError("invalid_request", fact, pointer, cure="Send a POST.")
        place[last] = _typed(text, type_at(request_type, path), pointer, comma)
    return request


def _typed(text: str, info: inspect.Type | None, pointer: str, comma: str | None) -> Any:
    """Text that is not of its field's type stays text, for the decoder to refuse."""
    kinds = {type(each): each for each in alternatives(info)}
    if inspect.BoolType in kinds:
        return _BOOLEANS.get(text.strip(" \u00a0").lower(), text)
    if inspect.StrType in kinds:
        if comma is not None and pointer.rpartition("/")[2] not in LABELS:
            refuse_dot_beside(comma, text, pointer)
    elif isinstance(field := kinds.get(inspect.FloatType), inspect.FloatType):
        number = number_of(text, field, pointer, comma)
        return text if number is None else number
    return text


def _text_of(answer: Any, field: str) -> str:
    for step in field.split("."):
        if step not in answer:
            raise RefusalError(
                "missing_input",
                f"This answer has no {field}: it does not apply, or its inputs were not given.",
                cure="Leave out field to see what there is.",
            )
        answer = answer[step]
    if isinstance(answer, list):
        return " ".join(note["message"] for note in answer)
    if isinstance(answer, dict):
        return f"{answer['value']:.12g} {answer['unit']}"
    if isinstance(answer, bool):
        return str(answer).lower()
    return answer if isinstance(answer, str) else f"{answer:.12g}"


def _no_such_field(field: str, answer_type: type) -> RefusalError:
    known = answer_fields(answer_type)
    close = nearest(field, {name: name for name in known}) or known[1:4]
    fact = f"{quoted(field)} is not one value of the answer."
    return RefusalError("invalid_request", fact, cure=f"Use one such as {listed(close)}.")
