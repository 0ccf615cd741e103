"""The published spec."""

import json
import re

import pytest
from openapi_schema_validator import OAS30Validator
from openapi_spec_validator import validate

from tests.support.server import ROOT

SPEC = json.loads((ROOT / "openapi/openapi.json").read_text(encoding="utf-8"))
OLDER = json.loads((ROOT / "openapi/openapi-3.0.json").read_text(encoding="utf-8"))
OPERATIONS = [(path, *each) for path, item in SPEC["paths"].items() for each in item.items()]


def test_the_served_spec_is_the_committed_one(client):
    assert client.get("/openapi.json").json() == SPEC, "valvesizer openapi > openapi/openapi.json"


def test_the_served_3_0_spec_is_the_committed_one(client):
    assert client.get("/openapi-3.0.json").json() == OLDER, "valvesizer openapi --form 3.0"


def test_both_are_valid():
    assert (SPEC["openapi"], OLDER["openapi"]) == ("3.1.0", "3.0.3")
    validate(SPEC)
    validate(OLDER)


def test_the_3_0_spec_has_every_operation_and_no_composed_schema():
    # Only a row of a series may be null.
    text = re.sub(r'"items": \{[^{}]*"nullable": true\}', "", json.dumps(OLDER))
    assert not re.search(r'"(oneOf|anyOf|allOf|nullable|null)"', text)
    assert [(path, method) for path, item in OLDER["paths"].items() for method in item] == [
        o[:2] for o in OPERATIONS
    ]


def test_the_3_0_examples_fit_their_schema_and_work(client):
    for path, item in OLDER["paths"].items():
        body = (
            item.get("post", {}).get("requestBody", {}).get("content", {}).get("application/json")
        )
        for example in body["examples"].values() if body else ():
            OAS30Validator(body["schema"] | {"components": OLDER["components"]}).validate(
                example["value"]
            )
            assert client.post(path, json=example["value"]).status_code == 200


def test_in_3_0_answers_are_open_requests_closed_and_nothing_stands_beside_a_reference():
    schemas = OLDER["components"]["schemas"]

    def reached(node, found):
        for name in set(re.findall(r'schemas/(\w+)"', json.dumps(node))) - found:
            found.add(name)
            reached(schemas[name], found)
        return found

    operations = [operation for item in OLDER["paths"].values() for operation in item.values()]
    responses = [each["responses"] for each in operations if each["operationId"] != "readEnquiry"]
    answers = reached(responses, {"Quantity"}) | {"Problem"}
    requests = reached([each.get("requestBody") for each in operations], set())
    assert {name for name in answers if not schemas[name]["additionalProperties"]} == {
        "Quantity",
        "Component",
    }
    assert {name for name in requests if schemas[name]["additionalProperties"]} <= answers
    for schema in schemas.values():
        for name, field in schema["properties"].items():
            if "$ref" in field:
                assert list(field) == ["$ref"]
                assert f"- `{name}`: " in schema["description"]


def test_every_field_is_described():
    for name, schema in SPEC["components"]["schemas"].items():
        for field, definition in schema["properties"].items():
            assert definition.get("description"), f"{name}.{field}"


def test_every_string_array_and_number_of_a_request_is_bounded():
    limits = {"string": "maxLength", "array": "maxItems", "number": "maximum"}
    for name, schema in SPEC["components"]["schemas"].items():
        for field, definition in schema["properties"].items():
            for option in definition.get("anyOf", [definition]):
                if schema.get("additionalProperties") is False and option.get("type") in limits:
                    assert {limits[option["type"]], "enum"} & set(option), f"{name}.{field}"


def test_operation_ids_are_unique():
    assert len({operation["operationId"] for *_, operation in OPERATIONS}) == len(OPERATIONS)


@pytest.mark.parametrize(
    ("path", "method", "operation"), OPERATIONS, ids=[o[0] for o in OPERATIONS]
)
def test_every_example_works(client, path, method, operation):
    if method == "get":
        query = {p["name"]: p["example"] for p in operation.get("parameters", ()) if "example" in p}
        assert client.get(path, params=query).status_code == 200
        return
    examples = [
        (media_type, example["value"])
        for media_type, body in operation["requestBody"]["content"].items()
        for example in body.get("examples", {}).values()
    ]
    assert examples
    for media_type, value in examples:
        content = json.dumps(value) if media_type == "application/json" else value
        response = client.post(path, content=content, headers={"content-type": media_type})
        assert response.status_code == 200, response.text
