"""Clients generated from the 3.0 spec size a valve. They need Java, for the generator, and Node."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
from pytest import approx

from tests.support.server import ROOT

SPEC = ROOT / "openapi/openapi-3.0.json"

JARS = ("gson", "okhttp", "okio", "jsr305", "geronimo-annotation-1.3-spec")

PYTHON = """
import sys
from valvesizer_client import Client
from valvesizer_client.api.sizing import find_cv
from valvesizer_client.models import CvRequest, Fluid, FluidPhase, Quantity

request = CvRequest(
    fluid=Fluid(phase=FluidPhase.LIQUID, specific_gravity=1),
    flow=Quantity(200, "gpm"),
    pressure_drop=Quantity(2.5, "psi"),
)
print(find_cv.sync(client=Client(sys.argv[1]), body=request).cv)
"""
TYPESCRIPT = """
import { Configuration, SizingApi } from "./index";

new SizingApi(new Configuration({ basePath: "%s" }))
  .findCv({
    cvRequest: {
      fluid: { phase: "liquid", specificGravity: 1 },
      flow: { value: 200, unit: "gpm" },
      pressureDrop: { value: 2.5, unit: "psi" },
    },
  })
  .then((answer) => console.log(answer.cv));
"""


def run(folder, *command):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    done = subprocess.run(
        command, cwd=folder, env=os.environ | {"PATH": path}, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout + done.stderr


def test_python(server, tmp_path):
    report = run(tmp_path, "openapi-python-client", "generate", "--path", SPEC, "--fail-on-warning")
    cv = run(tmp_path / "valvesizer-client", sys.executable, "-c", PYTHON, server.url)
    assert float(cv) == approx(126.49, abs=0.005), report


def test_typescript(server, tmp_path):
    run(tmp_path, "openapi-generator-cli", "generate", "-g", "typescript-fetch", "-i", SPEC)
    (tmp_path / "size.ts").write_text(TYPESCRIPT % server.url)
    run(tmp_path, "npm", "install", "--prefix", tmp_path, "--no-audit", "typescript@5")
    options = ["--strict", "--target", "es2020", "--module", "commonjs", "--outDir", "built"]
    run(tmp_path, "node_modules/.bin/tsc", *options, "size.ts")
    assert float(run(tmp_path, "node", "--no-warnings", "built/size.js")) == approx(
        126.49, abs=0.005
    )


def test_java(server, tmp_path):
    """The default options. The second answer has fields that this release lacks."""
    run(tmp_path, "openapi-generator-cli", "generate", "-g", "java", "-i", SPEC)
    client = tmp_path / "src/main/java/org/openapitools/client/ApiClient.java"
    # Debian has OkHttp 3, which takes these two arguments the other way round.
    text = re.sub(
        r"(RequestBody\.create\()([^,]+), (.+?)(\)\);|\);)$", _swap, client.read_text(), flags=re.M
    )
    client.write_text(text)
    sources = [
        *(tmp_path / "src/main").rglob("*.java"),
        *Path(__file__).with_name("java").glob("*.java"),
    ]
    jars = os.pathsep.join(f"/usr/share/java/{name}.jar" for name in JARS)
    run(
        tmp_path,
        "javac",
        "-nowarn",
        "-proc:none",
        "-encoding",
        "UTF-8",
        "-d",
        "built",
        "-cp",
        jars,
        *sources,
    )
    cv, later, model, entries = run(
        tmp_path, "java", "-cp", f"built{os.pathsep}{jars}", "Size", server.url
    ).splitlines()
    assert float(cv) == float(later) == approx(126.49, abs=0.005)
    assert model.startswith("Globe")
    assert int(entries) == len(server.client.get("/v1/catalog").json()["catalog"])


def _swap(call):
    start, content, media_type, end = call.groups()
    rest = media_type + end[:-2]
    extra = rest.count(")") - rest.count("(")
    return f"{start}{rest[: len(rest) - extra]}, {content}){')' * extra};"


@pytest.mark.parametrize("name", ["openapi.json", "openapi-3.0.json"])
def test_the_generator_accepts_the_spec(name, tmp_path):
    spec = SPEC.with_name(name)
    assert "No validation issues" in run(tmp_path, "openapi-generator-cli", "validate", "-i", spec)
    run(tmp_path, "openapi-generator-cli", "generate", "-g", "java", "-i", spec)
