"""Selection time against the size of the catalogue: python -m tests.benchmarks.selection [CHECKOUT]

With the path of another checkout, a mild duty in the built-in catalogue is compared with that.
"""

import json
import sys
import time

from tests.support.server import running
from valvesizer.web.v1.examples import SELECT

SIZES = (40, 50, 65, 80)


def catalog(count):
    """Ten-point tables, nearly all in range, so each gets its gain and authority as well."""
    return [
        {
            "model": f"V{index}",
            "size": f"DN{SIZES[index % 4]}",
            "table": [
                {
                    "travel": 10 * step,
                    "kv": (55 + 45 * index / count) * 40 ** (step / 10 - 1),
                    "fl": 0.95 - step / 100,
                    "xt": 0.75 - step / 100,
                }
                for step in range(1, 11)
            ],
        }
        for index in range(count)
    ]


def timed(server, request):
    body, times = json.dumps(request), []
    for _ in range(3):
        start = time.perf_counter()
        response = server.client.post("/v1/select", content=body)
        times.append(time.perf_counter() - start)
    return min(times), [each["model"] for each in response.json()["candidates"][:5]], response


def main(checkout=None):
    duty = SELECT["three_cases"]
    # Every valve cavitates here, so none can be passed over unsized.
    severe = duty | {"cases": [c | {"inlet_pressure": "3.5 barg"} for c in duty["cases"]]}
    print("entries  duty      whole, s  best five, s  ratio")
    with running() as server:
        for label, request in (("mild", duty), ("severe", severe)):
            for count in (250, 1000, 2000):
                whole, first, _ = timed(server, request | {"catalog": catalog(count)})
                short, five, _ = timed(
                    server, request | {"catalog": catalog(count), "max_candidates": 5}
                )
                assert first == five
                print(f"{count:7}  {label:8} {whole:9.2f} {short:13.2f} {whole / short:6.1f}")
        if checkout:
            mild = {name: value for name, value in duty.items() if name != "style"}
            with running(prefix=["env", f"PYTHONPATH={checkout}/service"]) as other:
                runs = [[timed(each, mild) for each in (server, other)] for _ in range(7)]
            seconds = [min(run[side][0] for run in runs) for side in (0, 1)]
            sizes = [len(each[2].content) for each in runs[0]]
            print(
                f"built-in, against the other: time {seconds[0] / seconds[1]:.2f}, size "
                f"{sizes[0] / sizes[1]:.2f}"
            )


if __name__ == "__main__":
    main(*sys.argv[1:])
