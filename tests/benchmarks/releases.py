"""This tree against release 1.1, by CPU time: python -m tests.benchmarks.releases

Both servers run at once and take turns. It needs the git history, and 1.1's own dependencies.
"""

import json
import os
import resource
import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path

from tests.benchmarks.bulk import rows
from tests.benchmarks.quoting import enquiry, table
from tests.compatibility.side_by_side.trees import source_of
from tests.support.lists import as_csv, as_xlsx
from tests.support.processes import tree
from tests.support.server import ROOT, environment, running

RELEASE_1_1 = "2cda73c"
LINES, ROWS, ROUNDS = 500, 6000, 3
PLAIN = {"accept-encoding": "identity"}
SELECT = "/v1/valve-list?select=true"


def cpu_seconds(server):
    """Sum the user and system time of the server's processes, and of those that have ended."""
    stats = (Path(f"/proc/{pid}/stat").read_text() for pid in tree(server.process.pid))
    ticks = sum(int(each) for text in stats for each in text.rpartition(")")[2].split()[11:15])
    return ticks / os.sysconf("SC_CLK_TCK")


def post(server, path, body):
    """Return the CPU time that the request took, and its answer."""
    before = cpu_seconds(server)
    response = server.client.post(path, content=body, headers=PLAIN)
    assert response.status_code == 200, response.text[:500]
    return cpu_seconds(server) - before, response


def report(label, old, new):
    print(f"{label:44} {old:7.3f} {new:7.3f} {new / old:6.2f}")


def compare_quotations(old, new):
    post(old, SELECT, as_csv(table(8)))  # starts a helper, and loads the fluids
    post(new, "/v1/quote", enquiry(8))
    as_list = as_csv(table(LINES))
    to_json, listed = post(old, SELECT, as_list)
    seconds, quoted = post(new, "/v1/quote", enquiry(LINES))
    to_csv, _ = post(old, f"{SELECT}&output=csv", as_list)
    report(f"/v1/quote, {LINES} lines; 1.1's list to JSON", to_json, seconds)
    report("the same; 1.1's list to CSV", to_csv, seconds)
    sizes = [len(each.content) / LINES for each in (listed, quoted)]
    print(f"{'bytes of JSON a line':44} {sizes[0]:7.0f} {sizes[1]:7.0f}")
    print(json.dumps(quoted.json()["counts"]))


def compare_lists(old, new):
    """Six duties come again and again with other flows, and then no duty comes twice."""
    repeated, varied = rows(ROWS), table(ROWS // 3)
    bodies = {
        "CSV, six duties": as_csv(repeated),
        "workbook, six duties": as_xlsx(repeated),
        "workbook, varied duties": as_xlsx(varied),
    }
    for name, body in bodies.items():
        times = [[post(s, "/v1/valve-list", body)[0] for s in (old, new)] for _ in range(ROUNDS)]
        report(f"size {ROWS} rows: {name}", *map(min, zip(*times, strict=True)))


def help_seconds(source):
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run(
        [sys.executable, "-m", "valvesizer", "--help"],
        env=environment() | {"PYTHONPATH": str(source)},
        stdout=subprocess.DEVNULL,
        check=True,
    )
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def main():
    sources = source_of(RELEASE_1_1), source_of(ROOT)
    print(f"{'CPU seconds':44}     1.1     now  ratio")
    with ExitStack() as stack:
        old, new = (
            stack.enter_context(running(prefix=("env", f"PYTHONPATH={each}"), deadline_seconds=600))
            for each in sources
        )
        assert old.client.get("/v1/units").headers["x-valvesizer-version"].startswith("1.1.")
        compare_quotations(old, new)
        compare_lists(old, new)
    times = [list(map(help_seconds, sources)) for _ in range(5)]
    report("valvesizer --help", *map(min, zip(*times, strict=True)))


if __name__ == "__main__":
    main()
