"""OpenAPI 3.0.3, for importers and generators that cannot map composed schemas.

It is a narrowing of the 3.1 spec, so the service accepts whatever it allows, but for an unknown
field in a catalogue entry.
"""

from copy import deepcopy
from typing import Any

from valvesizer.units.nominal import parse_nominal
from valvesizer.units.numbers import split_number
from valvesizer.web.calls import CSV, JSON
from valvesizer.web.spec.openapi import Json, without_null

# Requests have these too. A quantity and a component are also in both, but will gain no field.
# An enquiry is an answer too, but stays closed: TypeScript sends an open schema's fields twice.
IN_BOTH_AND_GROWING = ("CatalogEntry", "CatalogPoint")

_QUANTITY = "#/components/schemas/Quantity"
_DESCRIPTION = """\
Sizes control valves for liquids, gases and steam by IEC 60534-2-1, and converts units.

This is the form for importers, with no composed schemas. A quantity is always
`{"value": 200, "unit": "gpm"}`, and a nominal size `{"value": 100, "unit": "DN"}`.
Leave out what is absent. An answer may gain fields; a request with an unknown one is refused.
`/openapi.json` has the full form.
"""


def for_importers(full: Json) -> Json:
    spec: Json = deepcopy(full) | {"openapi": "3.0.3"}
    spec["info"]["description"] = _DESCRIPTION
    del spec["info"]["license"]["identifier"]
    schemas = spec["components"]["schemas"]
    for schema in schemas.values():
        schema["properties"] = {name: _plain(field) for name, field in schema["properties"].items()}
        if not schema["required"]:  # 3.0 does not allow an empty list
            del schema["required"]
    schemas["Quantity"]["description"] = "A number with its unit."
    _open_answers(schemas)

    for schema in schemas.values():
        for field in schema["properties"].values():
            examples = field.pop("examples", None)
            if examples and "$ref" not in field:
                field["example"] = _with_objects(examples[0], field, schemas)
        _lift_descriptions(schema)
    for item in spec["paths"].values():
        for parameter in (each for one in item.values() for each in one.get("parameters", ())):
            parameter["schema"] = _plain(parameter["schema"])
        bodies = item.get("post", {}).get("requestBody", {}).get("content", {})
        bodies.pop(CSV, None)  # generators do not know it, and can send the same as a file
        body = bodies.get(JSON, {})
        for example in body.get("examples", {}).values():
            example["value"] = _with_objects(example["value"], body["schema"], schemas)
    return spec


def _open_answers(schemas: Json) -> None:
    """Generated Java models throw on a field that they do not know, unless some are expected."""
    for name, schema in schemas.items():
        if "additionalProperties" not in schema or name in IN_BOTH_AND_GROWING:
            schema["additionalProperties"] = True


def _lift_descriptions(schema: Json) -> None:
    """3.0 ignores whatever stands beside a `$ref`, so such a field is described by its object."""
    lines = []
    for name, field in schema["properties"].items():
        if "$ref" in field:
            lines.append(f"- `{name}`: {field['description']}")
            schema["properties"][name] = {"$ref": field["$ref"]}
    if lines:
        schema["description"] = "\n".join([schema.get("description", ""), "", *lines]).strip()


def _plain(field: Json) -> Json:
    """One alternative: the object for a quantity, and else the first."""
    field = without_null(field)
    options = field.pop("anyOf", [{}])
    field |= next((option for option in options if "$ref" in option), options[0])
    if "exclusiveMinimum" in field:
        field |= {"minimum": field["exclusiveMinimum"], "exclusiveMinimum": True}
    if {"type": "null"} in field.get("items", {}).get("anyOf", ()):  # the rows of a series
        field["items"] = _plain(field["items"]) | {"nullable": True}
    return field


def _with_objects(example: Any, schema: Json, schemas: Json) -> Any:
    if schema.get("$ref") == _QUANTITY and isinstance(example, str):
        nominal = parse_nominal(example)
        value, unit = (nominal.dn, "DN") if nominal else split_number(example)
        return {"value": value, "unit": unit}
    if isinstance(example, list):
        return [_with_objects(each, schema["items"], schemas) for each in example]
    if isinstance(example, dict) and "$ref" in schema:
        fields = schemas[schema["$ref"].rpartition("/")[2]]["properties"]
        return {name: _with_objects(each, fields[name], schemas) for name, each in example.items()}
    return example
