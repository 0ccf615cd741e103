"""Clients generated from the 3.0 spec size a valve. They need Java, for the generator, and Node."""

import os
import subprocess
import sys
from pathlib import Path

from pytest import approx

from tests.support.server import ROOT

SPEC = ROOT / "openapi/openapi-3.0.json"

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
