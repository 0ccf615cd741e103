"""schemathesis against the committed spec, with all its checks."""

import json
import subprocess
import sys
from pathlib import Path

import pytest
import schemathesis
from hypothesis import given, settings

from tests.support.server import ROOT
from tests.support.strategies import REALISTIC
from valvesizer.web.spec.openapi_3_0 import IN_BOTH_AND_GROWING

SPEC = ROOT / "openapi/openapi.json"
CONFIG = Path(__file__).with_name("schemathesis.toml")


@pytest.fixture(scope="module")
def schema():
    return schemathesis.openapi.from_path(SPEC, config=schemathesis.Config.from_path(CONFIG))


def run_schemathesis(server, folder, seed, examples, spec=SPEC, more=()):
    command = [
        sys.executable,
        "-m",
        "schemathesis.cli",
        "--config-file",
        CONFIG,
        "run",
        spec,
        *more,
    ]
    options = [
        "--url",
        server.url,
        "--checks",
        "all",
        f"--seed={seed}",
        f"--max-examples={examples}",
    ]
    return subprocess.run([*command, *options], cwd=folder, capture_output=True, text=True)


def test_generated_requests_find_nothing(server, tmp_path):
    run = run_schemathesis(server, tmp_path, 1, 15, more=["--phases=examples,fuzzing"])
    assert run.returncode == 0, run.stdout[-6000:] + run.stderr
    assert "Test cases:" in run.stdout


def test_the_bounds_of_the_main_routes_hold(server, tmp_path):
    """tests/release has every route's, which takes over a minute."""
    paths = [f"--include-path=/v1/{name}" for name in ("cv", "convert/batch", "valve-list")]
    run = run_schemathesis(server, tmp_path, 1, 15, more=["--phases=coverage", *paths])
    assert run.returncode == 0, run.stdout[-6000:] + run.stderr


@pytest.mark.slow
def test_whatever_the_3_0_spec_allows_is_well_formed(server, tmp_path):
    """It is narrower than the service, so only what it allows is sent."""
    spec = json.loads(SPEC.with_name("openapi-3.0.json").read_bytes())
    for name in IN_BOTH_AND_GROWING:  # open for the answers' sake, as the spec's description says
        spec["components"]["schemas"][name]["additionalProperties"] = False
    older, positive = tmp_path / "older.json", ["--mode=positive", "--phases=fuzzing"]
    older.write_text(json.dumps(spec))
    run = run_schemathesis(server, tmp_path, 1, 10, older, positive)
    assert run.returncode == 0, run.stdout[-6000:] + run.stderr


def test_every_calculation_route_has_a_realistic_strategy(schema):
    assert set(REALISTIC) == {
        path for path, item in schema.raw_schema["paths"].items() if "post" in item
    }


@pytest.mark.parametrize("path", REALISTIC)
def test_realistic_requests_conform_and_many_are_answered(server, schema, path):
    statuses = []

    @settings(max_examples=settings().max_examples // 5)
    @given(REALISTIC[path])
    def send(body):
        media_type = "text/csv" if isinstance(body, str) else "application/json"
        case = schema[path]["POST"].Case(body=body, media_type=media_type)
        statuses.append(case.call_and_validate(base_url=server.url).status_code)

    send()
    assert set(statuses) <= {200, 207, 422}
    assert statuses.count(200) >= 0.3 * len(statuses)
