"""Clients generated from the 3.0 spec size a valve and post a quotation.

They need Java, for the generator, and Node.
"""

import os
import re
import subprocess
import sys
from pathlib import Path

import openpyxl
import pytest
from pytest import approx

from tests.support.server import ROOT

SPEC = ROOT / "openapi/openapi-3.0.json"

JARS = ("gson", "okhttp", "okio", "jsr305", "geronimo-annotation-1.3-spec")

# Each client quotes three valves at 1243.10, one more with a remark, and a line with no such fluid.
QUOTED = "ok review failed 4972.4 EUR"

PYTHON = """
import sys
from valvesizer_client import Client
from valvesizer_client.api.quotations import quote_valves
from valvesizer_client.api.sizing import find_cv
from valvesizer_client.models import CatalogEntry, CvRequest, Enquiry, Fluid, FluidPhase
from valvesizer_client.models import Line, LineCase, Quantity

request = CvRequest(
    fluid=Fluid(phase=FluidPhase.LIQUID, specific_gravity=1),
    flow=Quantity(200, "gpm"),
    pressure_drop=Quantity(2.5, "psi"),
)
print(find_cv.sync(client=Client(sys.argv[1]), body=request).cv)

water = Fluid(name="water")
cases = [
    LineCase(
        flow=Quantity(45, "m3/h"),
        inlet_pressure=Quantity(6.7, "barg"),
        pressure_drop=Quantity(1.6, "bar"),
    )
]
enquiry = Enquiry(
    currency="EUR",
    catalog=[
        CatalogEntry(model="GX", style="globe", size=Quantity(65, "DN"), rated_kv=63, price=1243.1)
    ],
    lines=[
        Line(tag="FV-1", quantity=3, fluid=water, cases=cases),
        Line(tag="FV-2", remarks=["Bellows seal"], fluid=water, cases=cases),
        Line(tag="FV-3", fluid=Fluid(name="unobtainium"), cases=cases),
    ],
)
quotation = quote_valves.sync(client=Client(sys.argv[1]), body=enquiry)
print(*(line.verdict for line in quotation.lines), quotation.total_price, quotation.currency)
"""
PYTHON_CONFIG = """
content_type_overrides:
  application/pdf: application/octet-stream
  application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: application/octet-stream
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
TYPESCRIPT_QUOTATION = """
import { Configuration, QuotationsApi } from "./index";

const size = { value: 65, unit: "DN" };
const fluid = { name: "water" };
const cases = [
  {
    flow: { value: 45, unit: "m3/h" },
    inlet_pressure: { value: 6.7, unit: "barg" },
    pressure_drop: { value: 1.6, unit: "bar" },
  },
];

new QuotationsApi(new Configuration({ basePath: "%s" }))
  .quoteValves({
    enquiry: {
      currency: "EUR",
      catalog: [{ model: "GX", style: "globe", size, rated_kv: 63, price: 1243.1 }],
      lines: [
        { tag: "FV-1", quantity: 3, fluid, cases },
        { tag: "FV-2", remarks: ["Bellows seal"], fluid, cases },
        { tag: "FV-3", fluid: { name: "unobtainium" }, cases },
      ],
    },
  })
  .then(({ lines, total_price, currency }) =>
    console.log(...lines.map((line) => line.verdict), total_price, currency),
  );
"""


def run(folder, *command):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    done = subprocess.run(
        command, cwd=folder, env=os.environ | {"PATH": path}, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout + done.stderr


def test_python(server, tmp_path):
    """The generator knows no PDF or workbook, so its configuration has them taken as bytes."""
    (tmp_path / "config.yml").write_text(PYTHON_CONFIG)
    options = ["--config", "config.yml", "--fail-on-warning"]
    report = run(tmp_path, "openapi-python-client", "generate", "--path", SPEC, *options)
    printed = run(tmp_path / "valvesizer-client", sys.executable, "-c", PYTHON, server.url)
    cv, quoted = printed.splitlines()
    assert float(cv) == approx(126.49, abs=0.005), report
    assert quoted == QUOTED


def run_typescript(folder, program, *options):
    run(folder, "openapi-generator-cli", "generate", "-g", "typescript-fetch", "-i", SPEC, *options)
    (folder / "main.ts").write_text(program)
    run(folder, "npm", "install", "--prefix", folder, "--no-audit", "typescript@5")
    flags = ["--strict", "--target", "es2020", "--module", "commonjs", "--outDir", "built"]
    run(folder, "node_modules/.bin/tsc", *flags, "main.ts")
    return run(folder, "node", "--no-warnings", "built/main.js").strip()


def test_typescript(server, tmp_path):
    assert float(run_typescript(tmp_path, TYPESCRIPT % server.url)) == approx(126.49, abs=0.005)


def test_typescript_quotes(server, tmp_path):
    """With its default names, the client would send an entry's `ratedKv` beside `rated_kv`."""
    program = TYPESCRIPT_QUOTATION % server.url
    assert run_typescript(tmp_path, program, "-p", "modelPropertyNaming=original") == QUOTED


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

    quoted = run(tmp_path, "java", "-cp", f"built{os.pathsep}{jars}", "Quote", server.url)
    assert quoted.strip() == QUOTED
    sheet = openpyxl.load_workbook(tmp_path / "quote.xlsx")["Quotation"]
    assert [row[:2] for row in sheet.values][1:] == [
        ("FV-1", "OK"),
        ("FV-2", "Review"),
        ("FV-3", "Not read"),
    ]
    pdf = (tmp_path / "quote.pdf").read_bytes()
    assert pdf.startswith(b"%PDF-")
    assert pdf.rstrip().endswith(b"%%EOF")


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
