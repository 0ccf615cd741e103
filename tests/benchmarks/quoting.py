"""From a workbook to a quotation, against its size: python -m tests.benchmarks.quoting"""

import random

from tests.benchmarks.bulk import HEADING, measure
from tests.support.lists import as_xlsx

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


def enquiry(tags):
    """Three cases a tag. The drops run from a tenth of the inlet pressure to four fifths."""
    draw, table = random.Random(1), [HEADER]
    for index in range(tags):
        fluid, size = draw.choice(list(FLUIDS)), draw.choice([40, 50, 80, 100, 150, 200])
        inlet, share = draw.uniform(4, 20), draw.uniform(0.1, 0.8)
        temperature, flux = FLUIDS[fluid]
        most = flux * size**2 * draw.uniform(0.3, 0.8)
        for name, part in (("min", 0.3), ("normal", 0.75), ("max", 1)):
            outlet = inlet * (1 - share * (1.2 - 0.4 * part))
            state = [round(most * part), round(inlet, 2), round(outlet, 2), temperature]
            table.append([f"V-{index}", name, fluid, *state, f"DN{size}"])
    return as_xlsx(table)


def main():
    print(HEADING)
    for form, counts in (("xlsx", (125, 250, 500, 1000)), ("json", (500,)), ("pdf", (100, 150))):
        for count in counts:
            path = f"/v1/valve-list?select=true&output={form}"
            measure(f"tags to {form}", count, path, enquiry(count))


if __name__ == "__main__":
    main()
