"""Requests a second, side by side: python -m tests.benchmarks.speed [SECONDS [ROUNDS [CHECKOUT]]]

Each server has one core and wrk has another. The rounds take turns, and the median is reported.
With the path of another checkout, that one is measured too.
"""

import json
import os
import statistics
import subprocess
import sys
from contextlib import ExitStack, contextmanager

import httpx

from tests.support.duties import HOT_WATER
from tests.support.server import ROOT, free_port, running, wait_until
from tests.support.wrk import load

BATCH = 1000
WATER = HOT_WATER | {"flow": "360.@ m3/h", "inlet_pressure": "680.@ kPa(a)"}
# Each @ becomes other digits in each request, so no liquid or valve comes twice.
VARIED = WATER | {
    "fluid": WATER["fluid"] | {"density": "965.4@ kg/m3"},
    "valve": WATER["valve"] | {"size": "150.0@ mm"},
}
GAS = {
    "fluid": {"phase": "gas", "molar_mass": "44.01 kg/kmol"}
    | {"specific_heat_ratio": 1.3, "compressibility": 0.988},
    "flow": "3800.@ Nm3/h",
    "inlet_pressure": "680.@ kPa(a)",
    "outlet_pressure": "310 kPa(a)",
    "temperature": "433 K",
    "valve": {"size": "50 mm", "xt": 0.6, "fl": 0.85, "fd": 0.42},
    "piping": {"inlet_diameter": "80 mm", "outlet_diameter": "100 mm"},
}
STEAM = {
    "fluid": {"name": "steam"},
    "flow": "5000.@ lb/h",
    "inlet_pressure": "150.@ psig",
    "outlet_pressure": "100 psig",
    "valve": {"xt": 0.72},
}
FOR_PINT = json.dumps(WATER).replace("m3", "m**3").replace("(a)", "")
IN_SI = (
    '{"fluid": {"density": 965.4, "vapor_pressure": 70100, "critical_pressure": 22120000, '
    '"viscosity": 3.26e-7}, "flow": 0.1000@, "inlet_pressure": 680000.@, '
    '"outlet_pressure": 220000, "valve": {"fl": 0.9, "fd": 0.46}}'
)


def batch_of(duty):
    return json.dumps({"items": [duty] * BATCH})


# Label, server, route, body, sizings in a request, and the Kv that the answer must have.
RUNS = [
    ("FastAPI + fluids + pint", "baseline", "/v1/cv", FOR_PINT, 1, 165),
    ("FastAPI + fluids, SI only", "si_only", "/v1/cv", IN_SI, 1, 165),
    ("empty Litestar handler", "empty", "/v1/cv", IN_SI, 1, 165),
    ("valvesizer, water", "ours", "/v1/cv", json.dumps(VARIED), 1, 165),
    ("valvesizer, gas, reducers", "ours", "/v1/cv", json.dumps(GAS), 1, 71),
    ("valvesizer, named steam", "ours", "/v1/cv", json.dumps(STEAM), 1, 18.86),
    ("valvesizer, batch", "ours", "/v1/cv/batch", batch_of(VARIED), BATCH, 165),
]


@contextmanager
def rival(name, prefix):
    port = free_port()
    command = [sys.executable, "-m", "uvicorn", "--factory", f"tests.benchmarks.rivals:{name}"]
    options = ["--port", str(port), "--no-access-log", "--log-level", "error", "--no-proxy-headers"]
    with subprocess.Popen([*prefix, *command, *options], cwd=ROOT) as process:
        try:
            wait_until(lambda: httpx.get(f"http://127.0.0.1:{port}/", trust_env=False))
            yield port
        finally:
            process.terminate()


def check(port, path, body, kv):
    headers = {"content-type": "application/json"}
    url = f"http://127.0.0.1:{port}{path}"
    answer = httpx.post(
        url, content=body.replace("@", "0"), headers=headers, trust_env=False
    ).json()
    answer = answer["results"][-1]["result"] if "results" in answer else answer
    assert abs(answer["kv"] / kv - 1) < 0.005, answer


def main(seconds=5, rounds=3, checkout=None):
    runs = RUNS + [
        (f"other{r[0][10:]}", "other", *r[2:]) for r in RUNS if checkout and r[1] == "ours"
    ]
    server_core, load_core = (
        ["taskset", "-c", str(c)] for c in sorted(os.sched_getaffinity(0))[:2]
    )
    with ExitStack() as stack:
        ports = {
            n: stack.enter_context(rival(n, server_core)) for n in ("baseline", "si_only", "empty")
        }
        ports["ours"] = stack.enter_context(running(prefix=server_core)).port
        if checkout:
            other = ["env", f"PYTHONPATH={checkout}/service", *server_core]
            ports["other"] = stack.enter_context(running(prefix=other)).port
        results = {run[0]: [] for run in runs}
        for turn in range(rounds):
            for label, name, path, body, sizings, kv in runs:
                check(ports[name], path, body, kv)
                connections = 32 if sizings == 1 else 2
                found = load(
                    ports[name], path, [body], seconds, connections, load_core, turn * 10**7
                )
                assert found["refused"] == found["errors"] == 0, (label, found)
                results[label].append((found["rate"] * sizings, found["p99"]))

    rates = {label: statistics.median(rate for rate, _ in each) for label, each in results.items()}
    print(f"{'':27} sizings/s          range  p99 ms  × baseline  × our water")
    for label, each in results.items():
        spread = f"{min(each)[0]:.0f}-{max(each)[0]:.0f}"
        ratios = (
            f"{rates[label] / rates[RUNS[0][0]]:11.1f} {rates[label] / rates[RUNS[3][0]]:12.2f}"
        )
        p99 = statistics.median(p99 for _, p99 in each)
        print(f"{label:27} {rates[label]:9.0f} {spread:>14} {p99:7.1f} {ratios}")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:3]), *sys.argv[3:])
