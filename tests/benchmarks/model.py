"""The valve model beside `fluids`, single solves and a batch: python -m tests.benchmarks.model

Every row has a state of its own, and every valve has reducers. The two sides of each ratio take
turns, and the best time of each counts.
"""

import json
import time

import numpy as np
from fluids.control_valve import size_control_valve_g, size_control_valve_l

import valvesizer
from tests.support.processes import megabytes, tree
from tests.support.server import running

ROWS, LOOP, ROUNDS = 100_000, 2000, 7
VALVE = {"size": "80 mm", "fl": 0.9, "xt": 0.7, "fd": 0.46}
VALVE |= {"rated_kv": 100, "characteristic": "equal_percentage"}
FIXED = {"valve": VALVE, "piping": {"inlet_diameter": "100 mm"}}
LIQUID = {"phase": "liquid", "density": "965 kg/m3", "viscosity": "0.31 cP"}
LIQUID |= {"vapor_pressure": "70 kPa", "critical_pressure": "22120 kPa"}
GAS = {"phase": "gas", "molar_mass": 44.01, "viscosity": "0.0147 cP"}
GAS |= {"specific_heat_ratio": 1.3, "compressibility": 0.988}
NAMED = {
    "water": ((3e5, 2e6), (283, 363)),
    "steam": ((3e5, 2e6), (500, 650)),
    "natural gas": ((1e6, 7e6), (275, 320)),
}
PLAIN = {"accept-encoding": "identity"}
draw = np.random.default_rng(1).uniform


def states(pressures=(3e5, 2e6), count=ROWS):
    inlet = draw(*pressures, count)
    return inlet, inlet * draw(0.2, 0.95, count), draw(20, 90, count)


def best(*jobs, rounds=ROUNDS, clock=time.process_time):
    """The µs a row of each (function, rows)."""
    times = [[] for _ in jobs]
    for _ in range(rounds):
        for taken, (function, rows) in zip(times, jobs, strict=True):
            start = clock()
            function()
            taken.append(1e6 * (clock() - start) / rows)
    return [min(each) for each in times]


def report(name, ours, theirs):
    print(
        f"{name:44} {ours:8.3f} µs a row against {theirs:8.2f}: {theirs / ours:6.1f} times as fast"
    )


def by_fluids(name, rows):
    if name == "liquid":
        for flow, inlet, outlet in rows:
            size_control_valve_l(
                965, 7e4, 2.212e7, 3.1e-4, inlet, outlet, flow, 0.1, 0.1, 0.08, 0.9, 0.46
            )
    else:
        for flow, inlet, outlet in rows:
            size_control_valve_g(
                433, 44.01, 1.47e-5, 1.3, 0.988, inlet, outlet, flow, 0.1, 0.1, 0.08, 0.9, 0.46, 0.7
            )


def stated(name, fluid, unit):
    model = valvesizer.ValveModel(fluid=fluid, temperature="433 K", flow_unit=unit, **FIXED)
    inlet, outlet, travel = states()
    flow = model.flow(inlet, outlet, travel=travel)
    duties = np.column_stack([flow, inlet, outlet])[:LOOP].tolist()
    openings = np.column_stack([flow, inlet, outlet, travel])[:LOOP].tolist()
    jobs = {
        "arrays, flow": (lambda: model.flow(inlet, outlet, travel=travel), ROWS),
        "arrays, kv": (lambda: model.kv(flow, inlet, outlet), ROWS),
        "arrays, drop": (lambda: model.pressure_drop(flow, inlet, travel=travel), ROWS),
        "floats, flow": (lambda: [model.flow(a, b, travel=z) for _, a, b, z in openings], LOOP),
        "floats, kv": (lambda: [model.kv(q, a, b) for q, a, b in duties], LOOP),
        "floats, drop": (
            lambda: [model.pressure_drop(q, a, travel=z) for q, a, _, z in openings],
            LOOP,
        ),
    }
    theirs, *ours = best((lambda: by_fluids(name, duties), LOOP), *jobs.values(), rounds=15)
    for job, taken in zip(jobs, ours, strict=True):
        report(f"{name}, {job}, against fluids", taken, theirs)


def named(name, pressures, temperatures, count=10_000):
    fixed = FIXED | {"fluid": {"name": name}}
    model = valvesizer.ValveModel(**fixed)
    (inlet, outlet, travel), kelvin = states(pressures, count), draw(*temperatures, count)
    rows = iter(np.column_stack([inlet, outlet, travel, kelvin]).tolist())

    def loop():
        for _, (high, low, opening, degrees) in zip(range(100), rows, strict=False):
            valvesizer.find_flow(
                inlet_pressure=f"{high} Pa(a)",
                outlet_pressure=f"{low} Pa(a)",
                temperature=f"{degrees} K",
                travel=opening,
                **fixed,
            )

    def arrays():  # with new states each time, since mixtures remember their last few
        model.flow(inlet * draw(0.99, 1), outlet, travel=travel, temperature=kelvin)

    report(
        f"{name}, {count} rows, against find_flow", *best((arrays, count), (loop, 100), rounds=3)
    )


def series_body(count):
    inlet, outlet, travel = states(count=count)
    body = FIXED | {"fluid": LIQUID, "travel": travel.round(2).tolist()}
    for name, values in (("inlet_pressure", inlet), ("outlet_pressure", outlet)):
        body[name] = {"values": (values / 1e5).round(4).tolist(), "unit": "bara"}
    return body


def over_http():
    body = series_body(10_000)
    rows = zip(
        body["inlet_pressure"]["values"],
        body["outlet_pressure"]["values"],
        body["travel"],
        strict=True,
    )
    items = [
        FIXED
        | {
            "fluid": LIQUID,
            "inlet_pressure": f"{a} bara",
            "outlet_pressure": f"{b} bara",
            "travel": z,
        }
        for a, b, z in rows
    ]
    with running() as server:

        def job(path, body, count):
            data = json.dumps(body).encode()

            def send():
                assert server.client.post(path, content=data, headers=PLAIN).status_code == 200

            return send, count

        sizes = (50_000, 500_000)
        times = best(
            *(job("/v1/flow/series", series_body(n), n) for n in sizes), clock=time.perf_counter
        )
        for count, taken in zip(sizes, times, strict=True):
            print(f"A series of {count} rows takes {taken:.2f} µs a row.")
        peak = max(megabytes(pid, "VmHWM") for pid in tree(server.process.pid))
        print(f"The largest process has reached {peak:.0f} MB.")
        jobs = job("/v1/flow/series", body, 10_000), job("/v1/flow/batch", {"items": items}, 10_000)
        report("a series of 10000 rows, against a batch", *best(*jobs, clock=time.perf_counter))


if __name__ == "__main__":
    stated("liquid", LIQUID, "m3/s")
    stated("gas", GAS, "Nm3/s")
    for fluid_name, ranges in NAMED.items():
        named(fluid_name, *ranges)
    over_http()
