"""`import valvesizer`."""

import doctest
import json
import pickle
import subprocess
import sys
from typing import get_type_hints

import msgspec
import numpy
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import valvesizer
from tests.support.direct import post
from tests.support.duties import HOT_WATER, WATER
from tests.support.strategies import REALISTIC
from valvesizer import api
from valvesizer.web.v1.endpoints import ENDPOINTS
from valvesizer.web.v1.examples import SELECT

ROUTES = {
    "find_cv": "cv",
    "find_flow": "flow",
    "find_pressure_drop": "pressure-drop",
    "convert": "convert",
    "find_properties": "properties",
    "select_valve": "select",
}


def test_the_public_surface_is_the_functions_the_model_and_one_error():
    assert sorted(valvesizer.__all__) == sorted([*ROUTES, "quote", "ValveModel", "RefusalError"])
    assert set(dir(valvesizer)) == {*valvesizer.__all__, "__version__"}
    with pytest.raises(AttributeError):
        valvesizer.decode  # noqa: B018


@pytest.mark.parametrize("name", ROUTES)
def test_the_typed_keywords_are_the_routes_fields(name):
    (keywords,) = get_type_hints(getattr(valvesizer, name))["fields"].__args__
    request = next(each.request for each in ENDPOINTS if each.path == f"/v1/{ROUTES[name]}")
    fields = msgspec.structs.fields(request)
    assert set(keywords.__annotations__) == {field.name for field in fields}
    required = {field.name for field in fields if field.required}
    assert keywords.__required_keys__ == required - {"from_unit"}  # a pint value has its own


@pytest.mark.parametrize("name", ROUTES)
@settings(max_examples=15)
@given(st.data())
def test_it_answers_and_refuses_as_the_route_does(name, data):
    request = data.draw(REALISTIC[f"/v1/{ROUTES[name]}"])
    request |= data.draw(st.sampled_from([{}, {}, {"temperature": "5 bar"}, {"sg": 1}]))
    expected = post(ROUTES[name], request)
    try:
        answer = getattr(valvesizer, name)(**request)
    except valvesizer.RefusalError as error:
        found = {"code": error.code, "errors": [{"pointer": error.pointer, "detail": error.detail}]}
        assert found.items() <= expected.items()
    else:
        assert answer.to_dict() == expected
        assert repr(answer).startswith(type(answer).__name__)


def test_the_examples_in_the_docstrings_hold():
    result = doctest.testmod(api)
    assert (result.failed, result.attempted >= len(ROUTES)) == (0, True)


def test_an_answer_reads_well_at_the_prompt():
    lines = repr(valvesizer.find_cv(**HOT_WATER)).splitlines()
    assert {"Sizing", "  flow: 360 m3/h", "  choked: False"} <= set(lines)
    assert any(line.startswith("    - high_velocity (caution): The velocity") for line in lines)
    selection = repr(valvesizer.select_valve(**SELECT["three_cases"]))
    assert "None" not in selection
    assert len(selection.splitlines()) < 200


def test_what_a_notebook_holds_can_be_passed():
    first = valvesizer.find_cv(**WATER, safety_factor=numpy.float32(2))
    again = valvesizer.find_flow(
        fluid=WATER["fluid"], pressure_drop=first.pressure_drop, cv=numpy.float64(first.cv)
    )
    assert again.flow.value == pytest.approx(200)
    assert json.loads(json.dumps(again.to_dict())) == again.to_dict()


@pytest.mark.parametrize("value", [float("nan"), numpy.inf, object(), b"1"])
def test_what_json_cannot_hold_is_refused_and_never_absent(value):
    with pytest.raises(valvesizer.RefusalError) as caught:
        valvesizer.find_cv(**WATER, valve={"fl": value})
    assert (caught.value.code, caught.value.pointer) == ("invalid_request", "/valve/fl")


def test_a_refusal_crosses_to_another_process():
    with pytest.raises(valvesizer.RefusalError) as caught:
        valvesizer.find_pressure_drop(
            fluid=WATER["fluid"], flow="200 gpm", inlet_pressure="1 barg", cv=1
        )
    copy = pickle.loads(pickle.dumps(caught.value))
    assert (copy.code, copy.max_flow) == ("flow_exceeds_capacity", caught.value.max_flow)


@pytest.mark.parametrize(
    ("code", "absent"),
    [
        ("import valvesizer.cli", {"CoolProp", "pint", "litestar", "numpy"}),
        (f"import valvesizer; valvesizer.find_cv(**{HOT_WATER})", {"CoolProp", "litestar"}),
    ],
)
def test_only_what_is_needed_is_loaded(code, absent):
    script = f"{code}; import sys; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert "valvesizer" in loaded
    assert absent & set(loaded) == set()
