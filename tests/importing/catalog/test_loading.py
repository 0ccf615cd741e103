"""The operator's catalogue. The files in data/catalogs are format 1, and must always open."""

import json
import subprocess
import sys

import msgspec
import pytest

from tests.support.server import PATIENCE, ROOT, environment, free_port, running
from valvesizer.errors import StartupError
from valvesizer.importing.catalog.loading import load_catalog
from valvesizer.selection.generic import BUILT_IN

FOLDER = ROOT / "tests/data/catalogs"
CSV = (FOLDER / "format-1.csv").read_text()
STORED = json.loads((FOLDER / "format-1.json").read_text())["catalog"]
ENTRIES = [
    entry | {"size": {"value": value, "unit": unit}}
    for entry, value, unit in zip(STORED, (25, 50, 4), ("DN", "DN", "NPS"), strict=True)
]


def entries_of(path):
    return json.loads(msgspec.json.encode(load_catalog(str(path), 100).catalog))


@pytest.mark.parametrize(
    "data",
    [
        CSV.encode(),
        CSV.replace(",", ";").replace(".", ",").replace("\n", "\r\n").encode("utf-8-sig"),
        ("Price list\n\n" + CSV.replace("rated_kv", "Kvs").replace(",", "\t")).encode("utf-16"),
        (FOLDER / "format-1.json").read_bytes(),
        json.dumps(ENTRIES).encode("utf-16"),
    ],
    ids=range(5),
)
def test_every_form_gives_the_same_entries(tmp_path, data):
    (tmp_path / "valves").write_bytes(data)
    assert entries_of(tmp_path / "valves") == ENTRIES


def test_the_served_catalogue_can_be_saved_and_stays_indicative(tmp_path):
    (tmp_path / "saved.json").write_bytes(msgspec.json.encode(BUILT_IN))
    loaded = load_catalog(str(tmp_path / "saved.json"), 2000)
    assert (loaded.catalog, loaded.indicative) == (BUILT_IN.catalog, True)
    assert loaded.revision == BUILT_IN.revision


@pytest.mark.parametrize(
    ("name", "text", "line"),
    [
        ("a.csv", CSV.replace("DN50", "DN"), 3),
        ("a.csv", CSV.replace(",60,", ",sixty,"), 6),
        ("a.csv", CSV.replace("0.75", "7.5"), 6),
        ("a.csv", CSV.replace("0.75", "0,75,,"), 6),
        ("a.csv", CSV.replace(",fl,", ",fll,"), 1),
        ("a.csv", "", 1),
        ("a.json", '[\n{"rated_cv": 1},\n{"rated_cv": 1},\n{"rated_cv": -1}\n]', 4),
        ("a.json", '[\n{"rated_cv": 1},\n{"cv": 1}\n]', 3),
        ("a.json", '[\n{"rated_cv": 1},\n{rated_cv: 1}\n]', 3),
        ("a.json", '{"format_version": 2, "catalog": []}', 1),
    ],
    ids=range(10),
)
def test_a_bad_file_names_its_line(tmp_path, name, text, line):
    (tmp_path / name).write_text(text)
    with pytest.raises(StartupError, match=f"{name}, line {line}: "):
        entries_of(tmp_path / name)


def test_a_bad_file_stops_the_start(tmp_path):
    (tmp_path / "bad.csv").write_text("model,rated_cv\nA,10\nB,\n")
    command = [sys.executable, "-m", "valvesizer", "serve", "--catalog", tmp_path / "bad.csv"]
    run = subprocess.run(
        command, env=environment(port=free_port()), capture_output=True, text=True, timeout=PATIENCE
    )
    assert run.returncode == 2
    assert "line 3" in run.stderr
    assert "Traceback" not in run.stderr


def test_the_operators_catalogue_serves():
    cases = [{"flow": "20 m3/h", "pressure_drop": "4 bar"}]
    with running(catalog=FOLDER / "format-1.csv") as server:
        assert server.client.get("/v1/catalog").json()["catalog"] == ENTRIES
        answer = server.client.post("/v1/select", json={"fluid": {"name": "water"}, "cases": cases})
    assert answer.json()["selected"]["model"] == "GX-50"
    assert "indicative" not in answer.text
