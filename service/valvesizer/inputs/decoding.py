"""Bytes into a request struct. A fault is reported with its place and its cure."""

import re
from functools import cache
from typing import Any, TypeVar

import msgspec
from msgspec import inspect

from valvesizer.errors import RefusalError, listed, nearest, quoted
from valvesizer.text_encoding import decode_text

RequestT = TypeVar("RequestT")

_PLACE = re.compile(r" - at `\$((?:\.\w+|\[\d+\])*)(?:\[\.\.\.\])?`\Z")
_FIELD = re.compile(r"Object (contains unknown|missing required) field `(.*)`\Z", re.DOTALL)
_MAX_SEARCHED, _MAX_FAULTS = 20_000, 10
_SOLVE_FIELDS = ("flow", "pressure_drop", "cv", "kv", "travel", "safety_factor")
# Names that are far in spelling from the field that they mean.
_USUAL_NAMES = {
    "p1": "inlet_pressure",
    "p2": "outlet_pressure",
    "dp": "pressure_drop",
    "deltap": "pressure_drop",
    "sg": "specific_gravity",
    "mw": "molar_mass",
    "molecular_weight": "molar_mass",
    "gamma": "specific_heat_ratio",
    "z": "compressibility",
    "q": "flow",
    "t": "temperature",
}


@cache
def _decoder(request_type: type[Any]) -> msgspec.json.Decoder[Any]:
    return msgspec.json.Decoder(request_type)


def decode(body: bytes | msgspec.Raw, request_type: type[RequestT]) -> RequestT:
    """Raises RefusalError: `malformed_json`, or `invalid_request` where the schema is broken."""
    decoder: msgspec.json.Decoder[RequestT] = _decoder(request_type)  # type: ignore[arg-type]
    try:
        return decoder.decode(body)
    except (msgspec.DecodeError, UnicodeDecodeError, RecursionError):
        text = decode_text(bytes(body))
    try:
        try:
            return decoder.decode(text)
        except msgspec.ValidationError as error:
            msgspec.json.decode(text, type=msgspec.Raw)  # broken JSON is the graver fault
            fault = str(error)
        if fault.startswith(("Invalid enum value", "Expected `array` of length >=")):
            try:
                mended = respelt(msgspec.json.decode(text), type_at(request_type, []))
                return decoder.decode(msgspec.json.encode(mended))
            except msgspec.ValidationError as error:
                fault = str(error)
        raise _with_other_faults(invalid_request(fault, request_type), text, request_type)
    except (msgspec.DecodeError, RecursionError) as error:
        raise _malformed(error, text) from None


def _with_other_faults(first: RefusalError, text: str, request_type: type[Any]) -> RefusalError:
    """Find a small body's other bad fields, by taking each out and trying again."""
    if len(text) > _MAX_SEARCHED:
        return first
    try:
        body = respelt(msgspec.json.decode(text), type_at(request_type, []))
    except msgspec.ValidationError:  # a number out of range
        return first
    found = [first]
    while len(found) < _MAX_FAULTS and remove_at(body, found[-1].pointer):
        try:
            _decoder(request_type).decode(msgspec.json.encode(body))  # type: ignore[arg-type]
            break
        except msgspec.ValidationError as error:
            fault = invalid_request(str(error), request_type)
        if any(fault.pointer == each.pointer for each in found):  # it is required, and now missing
            break
        found.append(fault)
    first.others = tuple(found[1:])
    return first


def remove_at(body: Any, pointer: str) -> bool:
    """Delete the field at a JSON Pointer, and say whether there was one."""
    steps = [step.replace("~1", "/").replace("~0", "~") for step in pointer.split("/")[1:]]
    for step in steps[:-1]:
        if isinstance(body, list) and step.isdigit() and int(step) < len(body):
            body = body[int(step)]
        else:
            body = body.get(step) if isinstance(body, dict) else None
    if not (steps and isinstance(body, dict) and steps[-1] in body):
        return False
    del body[steps[-1]]
    return True


def decode_large(body: bytes, request_type: type[RequestT], max_bytes: int) -> RequestT:
    """As `decode`, for a body that could hold millions of tiny values and fill the memory."""
    max_values, max_objects = (max(max_bytes // each, 100_000) for each in (8, 20))
    if len(body) > max_objects and (
        body.count(b",") > max_values or body.count(b"{") > max_objects
    ):
        raise RefusalError(
            "payload_too_large", "The body has too many values.", cure="Send it in smaller parts."
        )
    return decode(body, request_type)


def converted(loose: msgspec.Struct, strict: type[RequestT]) -> RequestT:
    """The fields of a loosely typed struct, held to a strict one's bounds and choices."""
    try:
        return msgspec.convert(loose, strict, from_attributes=True)
    except msgspec.ValidationError:
        fields = fields_of(type_at(strict, []))
        plain = {k: v for k, v in msgspec.to_builtins(loose).items() if k in fields}
        return decode(msgspec.json.encode(plain), strict)


def _malformed(error: Exception, text: str) -> RefusalError:
    if not text.strip():
        reason = "it is empty"
    elif text.startswith("\x1f"):
        reason = "it looks compressed, and has no Content-Encoding: gzip"
    elif isinstance(error, RecursionError):
        reason = "it is nested too deeply"
    else:
        reason = str(error).removeprefix("JSON is malformed: ").lower()
    return RefusalError(
        "malformed_json",
        f"The body is not JSON: {reason}.",
        cure=(
            "Send one JSON object, with names and text in double quotes, and finite numbers with a "
            "decimal point."
        ),
    )


def invalid_request(message: str, request_type: type[Any]) -> RefusalError:
    """msgspec's message, with the pointer and the cure that it lacks."""
    place = _PLACE.search(message)
    fault = message[: place.start()] if place else message
    path = re.findall(r"\w+", place[1]) if place else []
    if type_at(request_type, path) is None:  # an unknown field's name that looks like a place
        fault, path = message, []
    about_field = _FIELD.match(fault)
    if about_field and about_field[1] == "contains unknown":
        name = about_field[2]
        known = fields_of(type_at(request_type, path))
        fact, cure = f"{quoted(name)} is not a field here.", _suggest(name, known, request_type)
        path.append(name[:200].replace("~", "~0").replace("/", "~1"))
    elif about_field:
        path.append(about_field[2])
        fact, cure = f"{'.'.join(path)} is missing.", _cure(type_at(request_type, path), "Add it")
    else:
        fault = fault[:160].replace("`", "").replace(" | null", "").replace(" | ", " or ")
        for python, json in (("float", "number"), ("int", "number"), ("str", "string")):
            fault = re.sub(rf"\b{python}\b", json, fault)
        fact = f"{'.'.join(path) or 'The body'}: {fault[0].lower()}{fault[1:]}."
        cure = _cure(type_at(request_type, path), "Correct it")
    return RefusalError("invalid_request", fact, "".join(f"/{step}" for step in path), cure=cure)


@cache
def _type_info(request_type: type[Any]) -> inspect.Type:
    return inspect.type_info(request_type)


def alternatives(info: inspect.Type | None) -> list[inspect.Type]:
    if isinstance(info, inspect.Metadata):
        return alternatives(info.type)
    if isinstance(info, inspect.UnionType):
        return [each for member in info.types for each in alternatives(member)]
    return [] if info is None else [info]


def fields_of(info: inspect.Type | None) -> dict[str, inspect.Type]:
    structs = (each for each in alternatives(info) if isinstance(each, inspect.StructType))
    return {field.name: field.type for struct in structs for field in struct.fields}


def type_at(request_type: type[Any], path: list[str]) -> inspect.Type | None:
    info: inspect.Type | None = _type_info(request_type)  # type: ignore[arg-type]
    for step in path:
        lists = (each for each in alternatives(info) if isinstance(each, inspect.ListType))
        info = next((each.item_type for each in lists), None) or fields_of(info).get(step)
    return info


def respelt(value: Any, info: inspect.Type | None) -> Any:
    """As the schema spells it: `Gas` is gas, and an optional list that is empty is null."""
    if value == [] and any(isinstance(each, inspect.NoneType) for each in alternatives(info)):
        return None if any(isinstance(e, inspect.ListType) for e in alternatives(info)) else value
    for each in alternatives(info):
        if isinstance(each, inspect.LiteralType) and isinstance(value, str):
            spelling = re.sub(r"[ -]", "_", value.strip()).lower()
            return next((known for known in each.values if str(known).lower() == spelling), value)
        if isinstance(each, inspect.ListType) and isinstance(value, list):
            return [respelt(item, each.item_type) for item in value]
    if isinstance(value, dict) and (fields := fields_of(info)):
        return {name: respelt(item, fields.get(name)) for name, item in value.items()}
    return value


def _suggest(name: str, known: dict[str, inspect.Type], request_type: type[Any]) -> str:
    folded = name.strip().lower()
    meant = _USUAL_NAMES.get(folded, folded)
    if meant in known:
        return f"Did you mean {meant}?"
    top = fields_of(type_at(request_type, []))
    if meant in top:
        return f"{meant} belongs at the top level of the request."
    if meant in _SOLVE_FIELDS and "fluid" in top and "explain" in known:
        return "This route finds it or has no use for it. Leave it out, even as null."
    parent = _parents(request_type).get(meant)  # type: ignore[arg-type]
    is_deeper = parent is not None and known.keys() <= _fields_under(top[parent])
    if parent and not is_deeper and meant not in ("temperature", "pressure"):
        return f"{meant} belongs inside {parent}."
    close = nearest(folded, {field: field for field in known}, count=1)
    if close:
        return f"Did you mean {close[0]}? If not, leave it out."
    return f"Leave it out; the fields are {listed(known, 'and')}." if known else "Leave it out."


def _fields_under(info: inspect.Type) -> set[str]:
    return {name for inner in fields_of(info).values() for name in fields_of(inner)}


@cache
def _parents(request_type: type[Any]) -> dict[str, str]:
    """For each field one level down, the first field at the top that has it."""
    top = fields_of(type_at(request_type, []))
    return {name: parent for parent in reversed(top) for name in fields_of(top[parent])}


def _cure(info: inspect.Type | None, verb: str) -> str:
    for each in alternatives(info):
        if isinstance(each, inspect.LiteralType):
            return f"Use {listed(sorted(map(str, each.values)))}."
    extra = info.extra_json_schema if isinstance(info, inspect.Metadata) else None
    if extra and extra.get("examples"):
        return f"{verb}, as in {msgspec.json.encode(extra['examples'][0]).decode()}."
    return f"{verb}; /openapi.json has the schema."
