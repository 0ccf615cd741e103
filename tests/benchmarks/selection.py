"""Selection time against the size of the catalogue: python -m tests.benchmarks.selection"""

import json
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


def main():
    duty = SELECT["three_cases"]
    print("entries  piping              seconds  ms an entry  accepted")
    with running() as server:
        for label, pipe in (("reducers", "77.9 mm"), ("reducers and noise", "DN80")):
            for count in (250, 1000, 2000):
                request = duty | {"catalog": catalog(count), "piping": {"inlet_diameter": pipe}}
                body, times = json.dumps(request), []
                for _ in range(3):
                    start = time.perf_counter()
                    response = server.client.post("/v1/select", content=body)
                    times.append(time.perf_counter() - start)
                accepted = sum(each["accepted"] for each in response.json()["candidates"])
                best = min(times)
                print(
                    f"{count:7}  {label:18}  {best:7.2f}  {1e3 * best / count:11.2f}  {accepted:8}"
                )


if __name__ == "__main__":
    main()
