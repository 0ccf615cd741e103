"""Memory over 500,000 varied requests, and the probe's time during a batch.

python -m tests.benchmarks.endurance
"""

import json
import time
from concurrent.futures import ThreadPoolExecutor

from tests.benchmarks.bulk import batch
from tests.benchmarks.speed import GAS, STEAM, WATER
from tests.support.processes import children, megabytes
from tests.support.server import running
from tests.support.wrk import load
from valvesizer.properties.names.listed import FLUIDS

REQUESTS = 500_000


def bodies():
    """Every pure fluid, and text that is never the same twice in each place that has a cache."""
    named = GAS | {"flow": "3800.@ kg/h", "temperature": "330.@ K"}
    unknown = [
        WATER | {"flow": "5 unit@"},
        WATER | {"fluid": {"name": "fluid@"}},
        WATER | {"valve": {"size": "DN@"}, "tag": "@"},
        WATER | {"field@": 1},
    ]
    fluids = [named | {"fluid": {"name": each.name}} for each in FLUIDS if each.kind == "pure"]
    return [*fluids, *[WATER, GAS, STEAM, WATER | {"explain": True}] * 30, *unknown * 10]


def main():
    with running() as server:
        (worker,) = children(server.process.pid)
        print(f"requests  worker MB\n{0:8} {megabytes(worker):10.1f}")
        done = 0
        for turn in range(60):
            done += load(server.port, "/v1/cv", bodies(), 15, start=turn * 10**7)["requests"]
            print(f"{done:8} {megabytes(worker):10.1f}")
            if done >= REQUESTS:
                break

        body, waits = batch(10_000), []
        with ThreadPoolExecutor(1) as pool:
            answer = pool.submit(server.client.post, "/v1/cv/batch", content=body)
            while not answer.done():
                start = time.perf_counter()
                server.client.get("/healthz").raise_for_status()
                waits.append(time.perf_counter() - start)
        assert json.loads(answer.result().content)["succeeded"] == 10_000
        print(f"/healthz during 10,000 items: {1e3 * max(waits):.0f} ms at worst, of {len(waits)}")
        print(f"The worker's peak: {megabytes(worker, 'VmHWM'):.0f} MB")


if __name__ == "__main__":
    main()
