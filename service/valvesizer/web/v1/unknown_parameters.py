"""Warnings about query parameters that a POST does not take. A released route cannot refuse one."""

import re
from typing import Any
from urllib.parse import parse_qsl

import msgspec
from msgspec import Raw
from msgspec.structs import replace

from valvesizer.errors import listed, nearest, quoted
from valvesizer.inputs.decoding import fields_of, type_at
from valvesizer.inputs.notes import warning
from valvesizer.schemas.common import Note
from valvesizer.web.calls import JSON, WARNING_HEADER, Reply, encode
from valvesizer.web.v1.query_forms import FIELD, KEY_NAMES

_MAX_NAMED = 10
_VALUE = re.compile(r"[=:].*", re.DOTALL)  # in a name, where the whole pair was percent-encoded


def _names_in(struct: type[Any] | None) -> tuple[str, ...]:
    return getattr(struct, "__struct_fields__", ())


def unknown_parameters(
    query: bytes, query_type: type[Any] | None, request_type: type[Any] | None
) -> list[Note]:
    """A warning for each. It never has the value, which may be a secret."""
    pairs = parse_qsl(query.decode("utf-8", "replace"), keep_blank_values=True)
    known = _names_in(query_type)
    names = list(dict.fromkeys(_VALUE.sub("=…", name) for name, _ in pairs if name not in known))
    found = [
        warning(
            "input_ignored",
            f"The query parameter {quoted(name)} is not used.",
            cure=_cure(name, known, request_type),
        )
        for name in names[:_MAX_NAMED]
    ]
    more = f"Other query parameters are not used: {len(names) - _MAX_NAMED} more."
    return found + [warning("input_ignored", more)] * (len(names) > _MAX_NAMED)


def _cure(name: str, known: tuple[str, ...], request_type: type[Any] | None) -> str:
    if KEY_NAMES.fullmatch(name):
        return "A key never goes in a query, which proxies log. Send it as X-API-Key."
    in_body, place = _names_in(request_type), "the body"
    if request_type is not None and in_body == ("items",):
        in_body, place = (
            tuple(fields_of(type_at(request_type, ["items", "0"]))),
            "each item of the body",
        )
    folded = name.lower().partition(".")[0]
    if folded == FIELD and not known:
        return "Only a GET can ask for one field."
    for meant in nearest(folded, {each: each for each in (*known, *in_body)}, 1, 0.75):
        return f"Did you mean {meant}?" if meant in known else f"Put {meant} in {place}."
    return f"This route takes {listed(known, 'and')}." if known else "This route takes none."


def with_warnings(reply: Reply, warnings: list[Note], answer_type: type[Any] | None) -> Reply:
    """Adds them to the answer's own, or else as a header.

    A file has no warnings. Nor may a conversion, since callers send it on as a quantity.
    """
    if reply.media_type == JSON and "warnings" in _names_in(answer_type):
        answer: dict[str, Any] = msgspec.json.decode(reply.body, type=dict[str, Raw])
        own = msgspec.json.decode(answer.get("warnings", b"[]"), type=list[Raw])
        return replace(reply, body=encode(answer | {"warnings": [*own, *warnings]}))
    # Within the 4 KiB that a proxy allows for all of an answer's headers.
    text = " ".join(note.message for note in warnings).encode("ascii", "replace")[:2000].strip()
    return replace(reply, headers=(*reply.headers, (WARNING_HEADER.lower().encode(), text)))
