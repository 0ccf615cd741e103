"""Lists and datasheets as customers send them. `expected.json` has what each must give."""

import json
from urllib.parse import urlencode

import pytest
from pytest import approx

from tests.support.direct import ask, reply_to
from tests.support.lists import cautions, verdicts
from tests.support.server import ROOT

FOLDER = ROOT / "tests/data/lists/as-sent"
EXPECTED = json.loads((FOLDER / "expected.json").read_text("utf-8"))
# Those that are not read, with the words in which their rows name the cause.
SAID = {
    "fluid-codes.csv": "phase",
    "hcl-liquid-volume.csv": "HCl",
    "hcl-no-properties.csv": "hydrogen chloride",
    "revision-columns.csv": "P2 Rev B",
    "section-row-changes-unit.csv": "flows in t/h",
    "two-phase-both-flows.csv": "Vapor flow",
    "vapour-fraction-column.csv": "Vapour fraction",
}
AT_AMBIENT = 120 * (998.5 / 999.1 / 2.3) ** 0.5  # the Kv of the one row with "Amb.", at 20 °C
CAUTIONED = {
    "outlet-atm-ambient.csv",
    "footnote-marks.csv",
    "hvac-no-fluid-column.csv",
    "temp-max-beside-named-gas.csv",
}


def test_every_file_has_its_expectation():
    assert {path.name for path in FOLDER.iterdir()} == {*EXPECTED, "expected.json"}


@pytest.mark.parametrize("name", EXPECTED)
def test_a_list_is_read_or_says_why_not_also_when_sized_again(name):
    expected, data = EXPECTED[name], (FOLDER / name).read_bytes()
    query = urlencode(expected.get("query", {}))
    answer = ask("valve-list", data, query=query)
    rows = {(row["tag"], row.get("case")): row for row in answer["rows"]}
    assert len(answer["rows"]) == len(expected["valves"])
    for valve in expected["valves"]:
        row = rows[valve["tag"], valve.get("case")]
        if "problem" in row:
            assert expected["must"] == "read or say"
            assert SAID[name] in row["problem"]["detail"]
        else:
            kv = valve["kv"] or AT_AMBIENT
            assert row["result"]["kv"] == approx(kv, rel=0.005)
            assert name in CAUTIONED or not cautions(row)
    for output in ("csv", "xlsx"):
        once = reply_to("valve-list", data, f"{query}&output={output}".lstrip("&")).body
        assert verdicts(ask("valve-list", once, query=query)) == verdicts(answer)
