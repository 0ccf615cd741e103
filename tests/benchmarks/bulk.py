"""Time and memory of bulk requests against their size: python -m tests.benchmarks.bulk"""

import json
import threading
import time

from tests.benchmarks.selection import catalog
from tests.support.duties import HOT_WATER
from tests.support.lists import HEADERS, ROWS, as_csv, as_xlsx
from tests.support.processes import megabytes, tree
from tests.support.server import running
from valvesizer.web.v1.examples import SELECT

HEADING = f"{'':26}   count status  seconds  µs each  idle MB  peak MB"


def batch(count, **more):
    items = [HOT_WATER | more | {"flow": f"{300 + index / 1000} m3/h"} for index in range(count)]
    return json.dumps({"items": items})


def rows(count, extra=0):
    table = [[*HEADERS, *(f"Note {index}" for index in range(extra))]]
    for index in range(count):
        row = ROWS[index % 6]
        notes = [f"{index + place}"[-4:] + "x" for place in range(extra)]
        table.append([f"V-{index}", *row[1:3], row[3] + index / 16384, *row[4:], *notes])
    return table


def measure(label, count, path, body, **settings):
    """In a new server each time. Memory is that of all its processes together."""
    with running(**settings) as server:
        samples, done = [], threading.Event()

        def sample():
            while not done.wait(0.02):
                samples.append(sum(megabytes(pid, "Pss") for pid in tree(server.process.pid)))

        watcher = threading.Thread(target=sample)
        watcher.start()
        time.sleep(0.1)
        start = time.perf_counter()
        status = server.client.post(path, content=body).status_code
        seconds = time.perf_counter() - start
        done.set()
        watcher.join()
    each = 1e6 * seconds / count
    memory = f"{samples[0]:8.0f} {max(samples):8.0f}"
    print(f"{label:26} {count:7} {status:6} {seconds:8.2f} {each:8.0f} {memory}")


def main():
    print(HEADING)
    for count in (1000, 10_000):
        measure("batch", count, "/v1/cv/batch", batch(count))
    measure("batch with explain", 10_000, "/v1/cv/batch", batch(10_000, explain=True))
    to_workbook = "/v1/valve-list?output=xlsx"
    for count in (1000, 10_000, 20_000):
        measure("CSV to JSON", count, "/v1/valve-list", as_csv(rows(count)))
    for count in (1000, 10_000, 20_000):
        measure("XLSX to XLSX", count, to_workbook, as_xlsx(rows(count)))
    measure("CSV of 99 columns to XLSX", 20_000, to_workbook, as_csv(rows(20_000, 85)))
    duty = SELECT["three_cases"]
    selection = duty | {"catalog": catalog(2000), "cases": (duty["cases"] * 7)[:20]}
    measure("selection, 20 cases", 2000, "/v1/select", json.dumps(selection))
    best = selection | {"max_candidates": 5}
    measure("the same, best five", 2000, "/v1/select", json.dumps(best))
    far = as_xlsx(rows(5), change=lambda workbook: workbook.active.cell(1_000_000, 200, 1))
    measure("XLSX of a million rows", 1_000_000, to_workbook, far)


if __name__ == "__main__":
    main()
