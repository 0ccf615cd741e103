"""A request's struct as a small input schema, with no `$ref`, which many clients do not follow.

It offers one way to write each field. The handlers also take `null`, and a quantity as an object.
"""

from collections.abc import Mapping
from typing import Any

from msgspec.json import schema_components

from valvesizer.schemas.common import Quantity

Json = dict[str, Any]

_QUANTITY = {"$ref": Quantity.__name__}
_UNBOUNDED = 1e6  # a bound past this only keeps the arithmetic finite
# An assistant has tools and no routes, and reads each word that several tools repeat.
_REWORDED = {
    "from `/v1/fluids`": "from search_fluids",
    "A name from `/v1/valve-styles`.": "A value of the request's `style`.",
    "Without any, `/v1/catalog` serves.": "Valves to choose among; else the service's own.",
    "The zero of gauge pressures, in place of 101.325 kPa.": "In place of 101.325 kPa.",
    "The answer's units. Without it, the answer follows the request.": "Of the answer.",
    "The pipe on each side of the valve. The": "The",
    "whose unit does not say.": "whose unit does not say. Only as the user states it.",
    "The caller's label, echoed in the answer.": "Echoed.",
    "`": "",
}


def input_schema(request: type[Any], told_briefly: Mapping[str, str]) -> Json:
    """`told_briefly` maps a field's path to its description. Below it, only types are kept."""
    structs = schema_components([request], ref_template="{name}")[1]

    def field(node: Json, path: str, explains: bool) -> Json:
        if not explains:
            return shape(node, path, False)
        if path in told_briefly:
            return shape(node, path, False) | {"description": told_briefly[path]}
        text = _description(node, structs)
        says_more = text.lower() != f"{path.rpartition('/')[2]}."
        return shape(node, path, True) | ({"description": text} if says_more else {})

    def shape(node: Json, path: str, explains: bool) -> Json:
        options = _options(node)
        if options[1:]:
            return {"anyOf": [shape(each, path, explains) for each in options]}
        node = structs[options[0]["$ref"]] if "$ref" in options[0] else options[0]
        if "enum" in node:
            return {"type": "string"} | ({"enum": node["enum"]} if explains else {})
        schema: Json = {"type": "integer" if node.get("multipleOf") == 1 else node["type"]}
        if "items" in node:
            schema["items"] = shape(node["items"], path, explains)
        elif "properties" in node:
            fields = {name: node["properties"][name] for name in node["required"]}
            schema["properties"] = {
                name: field(each, f"{path}/{name}", explains)
                for name, each in (fields | node["properties"]).items()
            }
            if node["required"]:
                schema["required"] = list(node["required"])
            if not path:  # the handlers refuse an unknown field at any depth
                schema["additionalProperties"] = False
        elif "additionalProperties" in node:
            schema["additionalProperties"] = shape(node["additionalProperties"], path, explains)
        elif explains:
            bounds = (key for key in ("minimum", "maximum") if key in node)
            schema |= {key: node[key] for key in bounds if 1e-3 < abs(node[key]) < _UNBOUNDED}
        return schema

    return shape({"$ref": request.__name__}, "", True)


def _options(node: Json) -> list[Json]:
    return [each for each in node.get("anyOf", [node]) if each not in ({"type": "null"}, _QUANTITY)]


def _description(node: Json, structs: Json) -> str:
    text: str = node["description"]
    if _QUANTITY in node.get("anyOf", ()):
        text += f" E.g. {node['examples'][0]}"
    elif (name := _options(node)[0].get("$ref")) in ("Fluid", "Piping", "Criteria"):
        text += f" {structs[name]['description']}"  # it holds a rule that no field states
    for old, new in _REWORDED.items():
        text = text.replace(old, new)
    return text
