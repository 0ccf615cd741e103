"""What one item of a batch costs, by its fluid: python -m tests.benchmarks.items

Every item has a state of its own. The batches take turns on one server, and the best is reported.
"""

import json
import random
import time

from tests.support.duties import HOT_WATER
from tests.support.server import running
from tests.support.strategies import mixture

ITEMS, ROUNDS = 2000, 5
PLAIN = {"accept-encoding": "identity"}


def gas(fluid, draw):
    inlet = draw(5, 90)
    state = {
        "inlet_pressure": f"{inlet} bara",
        "outlet_pressure": f"{inlet * draw(0.1, 0.95)} bara",
    }
    return {"fluid": fluid, "flow": "8000 Nm3/h", "temperature": f"{draw(0, 50)} degC"} | state


def liquid(fluid, outlet, draw):
    state = {"inlet_pressure": f"{draw(12, 20)} bara", "outlet_pressure": f"{draw(*outlet)} bara"}
    return {"fluid": fluid, "flow": "20 t/h", "temperature": f"{draw(10, 30)} degC"} | state


LPG = mixture(propane=60, butane=40)
KINDS = {
    "stated water": lambda draw: HOT_WATER | {"inlet_pressure": f"{draw(600, 700)} kPa(a)"},
    "named water": lambda draw: liquid({"name": "water"}, (2, 10), draw),
    "air": lambda draw: gas({"name": "air"}, draw),
    "natural gas": lambda draw: gas({"name": "natural gas"}, draw),
    "natural gas of a gravity": lambda draw: gas(
        {"name": "natural gas", "specific_gravity": draw(0.57, 0.65)}, draw
    ),
    "LPG": lambda draw: liquid(LPG, (9, 11), draw),
    "LPG that flashes": lambda draw: liquid(LPG, (1, 3), draw),
}
REFUSED = {
    "an unknown fluid": lambda draw: liquid({"name": word(draw)}, (2, 10), draw),
    "an unknown unit": lambda draw: HOT_WATER | {"flow": f"3 {word(draw)}"},
    "an unknown field": lambda draw: HOT_WATER | {word(draw): 1},
}


def word(draw):
    return "".join(chr(int(draw(97, 123))) for _ in range(9))


def main():
    best = dict.fromkeys(KINDS | REFUSED, float("inf"))
    with running() as server:
        for turn in range(ROUNDS):
            draw = random.Random(turn).uniform
            for label, make in (KINDS | REFUSED).items():
                count = ITEMS // 10 if "LPG" in label else ITEMS
                body = json.dumps({"items": [make(draw) for _ in range(count)]})
                start = time.perf_counter()
                response = server.client.post("/v1/cv/batch", content=body, headers=PLAIN)
                best[label] = min(best[label], (time.perf_counter() - start) / count)
                mark = '"problem":' if label in REFUSED else '"outlet":'
                assert label == "stated water" or response.text.count(mark) == count
    print(f"{'':26} µs an item  × stated water")
    for label, seconds in best.items():
        print(f"{label:26} {1e6 * seconds:10.0f} {seconds / best['stated water']:15.1f}")


if __name__ == "__main__":
    main()
