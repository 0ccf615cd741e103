"""The service works with every dependency at the lowest version that pyproject.toml allows."""

import subprocess
import sys
import tomllib

import httpx
import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from tests.support.duties import WATER
from tests.support.lists import HEADERS, ROWS, as_xlsx
from tests.support.server import PATIENCE, ROOT, environment, free_port, wait_until
from valvesizer.web.v1.examples import SELECT

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
DEPENDENCIES = [Requirement(text) for text in PROJECT["dependencies"]]

# Some libraries load only on first use, so every module is imported.
SCRIPT = f"""
import importlib, pkgutil, valvesizer
for module in pkgutil.walk_packages(valvesizer.__path__, "valvesizer."):
    if module.name != "valvesizer.__main__":
        importlib.import_module(module.name)
print(valvesizer.find_cv(**{WATER!r}).cv)
"""


def lowest(requirement):
    bounds = [each.version for each in requirement.specifier if each.operator in (">=", "==")]
    assert len(bounds) == 1, f"{requirement} needs a lower bound"
    marker = f"; {requirement.marker}" if requirement.marker else ""
    return f"{requirement.name}=={bounds[0]}{marker}"


def test_the_image_pins_every_dependency_within_its_bounds():
    lines = (ROOT / "deploy/requirements.txt").read_text().splitlines()
    pins = dict(line.split("==") for line in lines if not line.startswith("#"))
    for requirement in DEPENDENCIES:
        assert pins[canonicalize_name(requirement.name)] in requirement.specifier, requirement


def test_at_the_lowest_versions(tmp_path):
    python, port = tmp_path / "venv/bin/python", free_port()
    variables = environment(port=port, drain_seconds=0)
    variables.pop("PYTHONPATH", None)
    there = {"cwd": tmp_path, "env": variables}
    subprocess.run([sys.executable, "-m", "venv", tmp_path / "venv"], check=True)
    install = [python, "-m", "pip", "install", "--quiet", "--no-compile", ROOT]
    subprocess.run([*install, *map(lowest, DEPENDENCIES)], check=True, **there)
    cv = pytest.approx(200 / 2.5**0.5)
    assert float(subprocess.check_output([python, "-c", SCRIPT], **there)) == cv

    with (
        subprocess.Popen([python, "-m", "valvesizer", "serve"], **there) as process,
        httpx.Client(
            base_url=f"http://127.0.0.1:{port}", timeout=PATIENCE, trust_env=False
        ) as client,
    ):

        def post(path, **request):
            return client.post(path, **request).raise_for_status()

        try:
            wait_until(lambda: client.get("/readyz").is_success)
            assert post("/v1/cv", json=WATER).json()["cv"] == cv
            workbook = {"file": as_xlsx([HEADERS, *ROWS])}
            assert post("/v1/valve-list", files=workbook).json()["succeeded"] == 6
            assert post("/v1/valve-list?output=xlsx", files=workbook).content.startswith(b"PK")
            datasheet = post("/v1/datasheet?output=pdf", json=SELECT["three_cases"])
            assert datasheet.content.startswith(b"%PDF")
            listing = {"jsonrpc": "2.0", "id": 1, "method": "tools/list"}
            tools = post("/mcp", json=listing, headers={"accept": "application/json"})
            assert "find_cv" in tools.text
            for path in ("/", "/docs", "/static/swagger-ui-bundle.js", "/openapi.json", "/metrics"):
                client.get(path).raise_for_status()
        finally:
            process.terminate()
