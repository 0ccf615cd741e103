"""Installed outside the checkout, each way that a user would."""

import io
import json
import os
import re
import shutil
import subprocess
import sys
import zipfile
from contextlib import contextmanager

import httpx
import pypdf

from tests.benchmarks.quoting import table
from tests.support.lists import as_xlsx
from tests.support.manual import check_example, examples_in, python_examples_in
from tests.support.server import PATIENCE, ROOT, environment, free_port, wait_until
from valvesizer.web.v1.examples import SELECT


def run(*command, **options):
    subprocess.run(command, check=True, **options)


def installed(folder, requirement):
    run(sys.executable, "-m", "venv", folder / "venv")
    run(folder / "venv/bin/pip", "install", "--quiet", requirement, cwd=folder)
    return folder / "venv/bin/valvesizer"


@contextmanager
def serving(command, folder):
    port = free_port()
    variables = environment(port=port, drain_seconds=0)
    variables.pop("PYTHONPATH", None)
    with (
        subprocess.Popen(command, cwd=folder, env=variables) as process,
        httpx.Client(
            base_url=f"http://127.0.0.1:{port}", timeout=PATIENCE, trust_env=False
        ) as client,
    ):
        try:
            wait_until(lambda: client.get("/readyz").is_success)
            check_example(*examples_in(ROOT / "README.md")[0], port, folder)
            yield client
        finally:
            process.terminate()


def test_from_a_wheel_everything_that_needs_a_data_file_works(tmp_path):
    run(sys.executable, "-m", "build", "--wheel", "--outdir", tmp_path, ROOT)
    (wheel,) = tmp_path.glob("*.whl")
    words = {path.name for path in (ROOT / "service/valvesizer/vocabulary/words").glob("*.toml")}
    assert {"ja.toml"} <= words <= {n.rpartition("/")[2] for n in zipfile.ZipFile(wheel).namelist()}
    command = installed(tmp_path, wheel)
    ((code, shown),) = python_examples_in(ROOT / "README.md")
    script = [command.with_name("python"), "-I", "-c", code]
    assert subprocess.check_output(script, cwd=tmp_path, text=True).strip() == shown.strip()
    with serving([command, "serve"], tmp_path) as client:
        pages = client.get("/").text + client.get("/docs").text
        own = {path.name for path in (ROOT / "service/valvesizer/web/static").iterdir()}
        for name in own | set(re.findall(r'static/([\w.-]+)"', pages)):
            assert client.get(f"/static/{name}").status_code == 200, name
        assert "swagger-ui-bundle.js" in pages
        assert "<svg" in client.post("/v1/datasheet", json=SELECT["three_cases"]).text
        assert client.get("/v1/catalog").json()["catalog"]
        listed = as_xlsx(table(100))
        quotation = client.post("/v1/valve-list?select=true&output=pdf", content=listed)
        assert quotation.status_code == 200  # a tag past the deadline would make it 207
        assert len(pypdf.PdfReader(io.BytesIO(quotation.content)).pages) > 100
        listing = {"jsonrpc": "2.0", "id": 1, "method": "tools/list"}
        assert (
            "find_cv"
            in client.post("/mcp", json=listing, headers={"accept": "application/json"}).text
        )
        assert (
            client.post(
                "/v1/valve-list?output=xlsx",
                files={"file": client.get("/static/valve-list-template.csv").content},
            ).status_code
            == 200
        )


def test_from_a_git_url(tmp_path):
    with serving([installed(tmp_path, f"git+{ROOT.as_uri()}"), "serve"], tmp_path) as client:
        assert client.get("/healthz").is_success


def test_by_the_dockerfiles_own_steps(tmp_path):
    """With no engine: its COPY and RUN lines in an empty folder, and then its commands."""
    text = (ROOT / "Dockerfile").read_text().replace("\\\n", "")
    steps = re.findall(r"(?m)^([A-Z]+) (.*)$", text.replace("/opt/", f"{tmp_path}/"))
    context, scripts = tmp_path / "src", tmp_path / "valvesizer/bin"
    path = f"{os.path.dirname(sys.executable)}:{os.environ['PATH']}"
    for instruction, rest in steps:
        if instruction == "COPY" and "--from" not in rest:
            *sources, target = rest.split()
            for source in sources:
                copy = context / target / source if target.endswith("/") else context / target
                copy.parent.mkdir(parents=True, exist_ok=True)
                (shutil.copytree if (ROOT / source).is_dir() else shutil.copy)(ROOT / source, copy)
        elif instruction == "RUN":
            run("sh", "-c", rest, cwd=context, env=os.environ | {"PATH": path})
    shutil.rmtree(context)

    last = dict(steps)
    program, *arguments = json.loads(last["ENTRYPOINT"]) + json.loads(last["CMD"])
    with serving([scripts / program, *arguments], tmp_path) as client:
        program, *arguments = json.loads(last["HEALTHCHECK"].partition("CMD")[2])
        run(scripts / program, *arguments, env=environment(port=client.base_url.port))
