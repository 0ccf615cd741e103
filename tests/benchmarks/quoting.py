"""A quotation's time and memory against its size: python -m tests.benchmarks.quoting"""

import json
import random

from tests.benchmarks.bulk import HEADING, measure
from tests.support.lists import as_xlsx
from valvesizer.settings import Settings

HEADER = [
    "Tag",
    "Case",
    "Fluid",
    "Flow [kg/h]",
    "P1 [barg]",
    "P2 [barg]",
    "Temperature [degC]",
    "Line size",
]
# Each fluid's temperature, and its flow in kg/h for each mm² of pipe at 6 barg.
FLUIDS = {"water": (30, 7), "steam": (230, 0.35), "air": (25, 0.5), "natural gas": (20, 0.35)}


def table(tags):
    """Three cases a tag. The drops run from a tenth of the inlet pressure to four fifths."""
    draw, rows = random.Random(1), [HEADER]
    for index in range(tags):
        fluid, size = draw.choice(list(FLUIDS)), draw.choice([40, 50, 80, 100, 150, 200])
        inlet, share = draw.uniform(4, 20), draw.uniform(0.1, 0.8)
        temperature, flux = FLUIDS[fluid]
        most = flux * size**2 * draw.uniform(0.3, 0.8)
        for name, part in (("min", 0.3), ("normal", 0.75), ("max", 1)):
            outlet = inlet * (1 - share * (1.2 - 0.4 * part))
            state = [round(most * part), round(inlet, 2), round(outlet, 2), temperature]
            rows.append([f"V-{index}", name, fluid, *state, f"DN{size}"])
    return rows


def enquiry(tags):
    """Return the duties of `table` as the body of /v1/quote."""
    lines = {}
    for tag, name, fluid, flow, inlet, outlet, temperature, size in table(tags)[1:]:
        line = {"tag": tag, "fluid": {"name": fluid}, "temperature": f"{temperature} degC"}
        line |= {"piping": {"inlet_diameter": size, "outlet_diameter": size}, "cases": []}
        pressures = {"inlet_pressure": f"{inlet} barg", "outlet_pressure": f"{outlet} barg"}
        case = {"name": name, "flow": f"{flow} kg/h"} | pressures
        lines.setdefault(tag, line)["cases"].append(case)
    return json.dumps({"lines": list(lines.values())})


def main():
    def quote(label, count, path, body):
        measure(label, count, path, body, deadline_seconds=600)

    print(HEADING)
    for count in (250, 500, 1000):
        quote("lines to JSON", count, "/v1/quote", enquiry(count))
    too_many = Settings().max_lines + 1
    quote("too many lines", too_many, "/v1/quote", enquiry(too_many))
    quote("lines to a PDF", 150, "/v1/quote.pdf", enquiry(150))
    to_workbook = "/v1/valve-list?select=true&output=xlsx"
    quote("workbook to workbook", 500, to_workbook, as_xlsx(table(500)))


if __name__ == "__main__":
    main()
