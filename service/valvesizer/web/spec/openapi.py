"""OpenAPI 3.1, from the structs in `schemas`.

msgspec writes the schemas. Litestar's own would lose `additionalProperties: false`, and every
bound and description inside a union.
"""

import json
from collections.abc import Iterator
from typing import Any

from msgspec.json import schema_components

from valvesizer.codes import ASSUMPTIONS, ERRORS, REASONS, WARNINGS
from valvesizer.schemas.common import Problem
from valvesizer.settings import Settings
from valvesizer.version import __version__
from valvesizer.web.calls import CSV, JSON, PDF, PROBLEM_JSON, XLSX
from valvesizer.web.v1.endpoints import ENDPOINTS, Endpoint
from valvesizer.web.v1.query_forms import FIELD, answer_fields

Json = dict[str, Any]

_DESCRIPTION = """\
Sizes control valves for liquids, gases and steam by IEC 60534-2-1, and converts units.

- A quantity is text, `"200 gpm"`, or `{"value": 200, "unit": "gpm"}`. Answers use the object.
- A line pressure must say gauge or absolute, and a gas volume actual or standard.
- `null` means absent, as does an optional list that is empty. An unknown field is refused.
- Each default that affects a number is listed in `assumptions`.
- A key is needed only where the operator has set some.
- Every calculation is pure, and so is safe to retry.
"""
_PROBLEMS = {
    400: ("BadRequest", "The request breaks this schema: `malformed_json` or `invalid_request`."),
    401: ("Unauthorized", "`unauthorized`: keys are on, and none that is valid was sent."),
    409: ("CatalogChanged", "`catalog_changed`: the catalogue is not of the revision asked for."),
    413: ("TooLarge", "`payload_too_large`: the body is past the limit."),
    415: ("UnsupportedEncoding", "`unsupported_encoding`: compress with gzip, or not at all."),
    422: ("Unprocessable", "The request conforms, but cannot be calculated. `code` says why."),
    503: ("Overloaded", "`overloaded`: send it again after `Retry-After` seconds."),
}
_FILE = {"type": "string", "format": "binary"}
_HEADERS = {
    "X-Request-ID": {"$ref": "#/components/headers/RequestId"},
    "X-Valvesizer-Version": {"$ref": "#/components/headers/Version"},
}
_OWN_HEADERS = {
    "X-Rows-Succeeded": ("integer", "With a file: how many of the list's cases were sized."),
    "X-Rows-Failed": ("integer", "With a file: how many of the list's cases were not."),
    "X-Lines-Failed": ("integer", "With a quotation: how many lines have no valve, or failed."),
    "Content-Disposition": ("string", "With a file: a name for it."),
}
_CODES = {
    "Problem": f"One of {', '.join(ERRORS)}.",
    "Note": f"A warning's is one of {', '.join(WARNINGS)}. An assumption's is one of "
    f"{', '.join(sorted(ASSUMPTIONS))}.",
    "Reason": f"One of {', '.join(REASONS)}; or a problem's, for an entry that is unusable.",
}


def _reference(struct: type[Any]) -> Json:
    return {"$ref": f"#/components/schemas/{struct.__name__}"}


def build_spec(settings: Settings) -> Json:
    schemas = _schemas(settings)
    paths: Json = {each.path: {} for each in ENDPOINTS}
    for each in ENDPOINTS:
        paths[each.path][each.method.lower()] = _operation(each, schemas)
    return {
        "openapi": "3.1.0",
        "info": {
            "title": "valvesizer",
            "version": __version__,
            "description": _DESCRIPTION,
            "license": {"name": "MIT", "identifier": "MIT"},
        },
        "servers": [{"url": "."}],  # where the spec is, whatever prefix a proxy puts before it
        "tags": [{"name": group} for group in dict.fromkeys(each.group for each in ENDPOINTS)],
        "security": [{}, {"ApiKey": []}, {"Bearer": []}],
        "paths": paths,
        "components": {
            "schemas": schemas,
            "responses": {
                name: _problem(status, text) for status, (name, text) in _PROBLEMS.items()
            },
            "securitySchemes": {
                "ApiKey": {"type": "apiKey", "in": "header", "name": "X-API-Key"},
                "Bearer": {"type": "http", "scheme": "bearer", "description": "The same key."},
            },
            "headers": {
                "RequestId": {
                    "description": "The caller's own if well-formed, or a new one, as logged.",
                    "schema": {"type": "string"},
                },
                "Version": {"description": "Of the service.", "schema": {"type": "string"}},
            },
        },
    }


def spec_text(spec: Json) -> bytes:
    return json.dumps(spec, indent=1, ensure_ascii=False).encode() + b"\n"


def _schemas(settings: Settings) -> Json:
    types = [Problem, *(t for each in ENDPOINTS for t in (each.request, each.answer) if t)]
    schemas = schema_components(types, ref_template="#/components/schemas/{name}")[1]
    for schema in schemas.values():
        is_request = schema.get("additionalProperties") is False
        fields = schema["properties"]
        for name, field in fields.items():
            field.pop("default", None)
            _type_enums(field)
            if not is_request:
                fields[name] = without_null(field)
        # The required fields first, for those who read the spec from the top.
        if is_request:
            schema["properties"] = {name: fields[name] for name in schema["required"]} | fields
    for name, field, limit in (
        ("SelectRequest", "cases", settings.max_cases),
        ("SelectRequest", "catalog", settings.max_catalog_entries),
        ("Enquiry", "lines", settings.max_lines),
        ("Enquiry", "catalog", settings.max_catalog_entries),
        ("Line", "cases", settings.max_cases),
        ("CurveRequest", "cases", settings.max_cases),
        *((name, "items", settings.max_items) for name in schemas if name.endswith("Batch")),
        ("Column", "values", settings.max_series_rows),
        *(
            (name, field, settings.max_series_rows)
            for name in ("FlowSeriesRequest", "PressureDropSeriesRequest")
            for field in ("travel", "cv", "kv")
        ),
    ):
        array = schemas[name]["properties"][field]
        array.get("anyOf", [array])[0]["maxItems"] = limit
    for schema in schemas.values():
        for field in schema["properties"].values():
            _allow_empty(field.get("anyOf", []))
    for name, codes in _CODES.items():
        schemas[name]["properties"]["code"]["description"] += f" {codes}"
    return dict(sorted(schemas.items()))


def _allow_empty(options: list[Json]) -> None:
    least = options[0].get("minItems") if options else None
    if least == 1:
        del options[0]["minItems"]
    elif least:
        options.insert(1, {"type": "array", "maxItems": 0, "items": options[0]["items"]})


def _type_enums(field: Json) -> None:
    """Generators make a proper enum only of one that has a type."""
    for option in field.get("anyOf", [field]):
        if "enum" in option:
            option["type"] = "string"


def _parameters(query: type[Any]) -> list[Json]:
    parameters = []
    for name, field in schema_components([query])[1][query.__name__]["properties"].items():
        schema = dict(field)  # `null` is absent here too
        schema.pop("default")
        _type_enums(schema)
        description = schema.pop("description")
        parameters.append(
            {"name": name, "in": "query", "description": description, "schema": schema}
        )
    return parameters


def _query_form(endpoint: Endpoint, schemas: Json) -> list[Json]:
    assert endpoint.request is not None
    assert endpoint.answer is not None
    answer: type = endpoint.answer
    example = next(iter(endpoint.examples.values()))
    parameters = list(_flat_fields(schemas[endpoint.request.__name__], example, schemas))
    one_value = {
        "name": FIELD,
        "in": "query",
        "allowEmptyValue": True,
        "description": "Answer only this, as plain text. A quantity comes with its unit, and its "
        "`.value` without.",
        "schema": {"type": "string", "enum": list(answer_fields(answer))},
    }
    return [*parameters, one_value]


def _flat_fields(schema: Json, example: Json, schemas: Json, prefix: str = "") -> Iterator[Json]:
    for name, field in schema["properties"].items():
        first = dict(field.get("anyOf", [field])[0])
        if "$ref" in first:
            inner = schemas[first["$ref"].rpartition("/")[2]]
            yield from _flat_fields(inner, example.get(name, {}), schemas, f"{prefix}{name}.")
        elif first["type"] != "array":
            is_required = name in schema["required"]
            plain = {k: v for k, v in first.items() if k not in ("description", "examples")}
            yield {
                "name": prefix + name,
                "in": "query",
                "required" if is_required else "allowEmptyValue": True,
                "description": field["description"],
                "schema": plain,
            } | ({"example": example[name]} if name in example else {})


def without_null(field: Json) -> Json:
    """An answer leaves out what does not apply, and never holds a null."""
    if "anyOf" not in field:
        return field
    options = [option for option in field["anyOf"] if option != {"type": "null"}]
    rest = {key: value for key, value in field.items() if key != "anyOf"}
    return options[0] | rest if len(options) == 1 else rest | {"anyOf": options}


def _problem(status: int, description: str) -> Json:
    headers: Json = dict(_HEADERS)
    if status == 503:
        headers["Retry-After"] = {"description": "Seconds to wait.", "schema": {"type": "integer"}}
    content = {PROBLEM_JSON: {"schema": _reference(Problem)}}
    return {"description": description, "headers": headers, "content": content}


def _operation(endpoint: Endpoint, schemas: Json) -> Json:
    operation: Json = {
        "operationId": endpoint.id,
        "tags": [endpoint.group],
        "summary": endpoint.summary,
        "description": endpoint.description,
    }
    if endpoint.query is not None:
        operation["parameters"] = _parameters(endpoint.query)
    elif endpoint.method == "GET" and endpoint.request is not None:
        operation["parameters"] = _query_form(endpoint, schemas)
    content = {} if endpoint.answer is None else {JSON: {"schema": _reference(endpoint.answer)}}
    content |= {media_type: {"schema": _document(media_type)} for media_type in endpoint.documents}
    headers = _HEADERS | {
        name: {"description": text, "schema": {"type": kind}}
        for name, (kind, text) in _OWN_HEADERS.items()
        if name in endpoint.headers
    }
    answer = {"description": "The answer.", "headers": headers, "content": content}
    responses: Json = {"200": answer}
    if endpoint.is_bulk:
        responses["207"] = answer | {"description": "The answer, in which some items failed."}
    if endpoint.method == "POST":
        operation["requestBody"] = {"required": True, "content": _bodies(endpoint)}
    for status, (name, _) in _PROBLEMS.items():
        if status == 409 and not hasattr(endpoint.request, "catalog_revision"):
            continue
        is_of_query = endpoint.request is not None and status not in (413, 415)
        if endpoint.method == "POST" or is_of_query or status == 401:
            responses[str(status)] = {"$ref": f"#/components/responses/{name}"}
    return operation | {"responses": responses}


def _document(media_type: str) -> Json:
    return _FILE if media_type in (XLSX, PDF) else {"type": "string"}


def _bodies(endpoint: Endpoint) -> Json:
    if endpoint.request is not None:
        examples = {
            name: {"summary": name.replace("_", " ").capitalize(), "value": value}
            for name, value in endpoint.examples.items()
        }
        return {JSON: {"schema": _reference(endpoint.request), "examples": examples}}
    files = {"file": _FILE | {"description": "A workbook or a CSV file."}}
    if endpoint.takes_catalog_file:
        files["catalog"] = _FILE | {"description": "For a selection: a catalogue to choose from."}
    form = {
        "type": "object",
        "properties": files,
        "required": ["file"],
        "additionalProperties": False,
    }
    return {
        "multipart/form-data": {"schema": form},
        "application/octet-stream": {"schema": _FILE},
        CSV: {"schema": _document(CSV), "examples": {"list": {"value": endpoint.file_example}}},
    }
