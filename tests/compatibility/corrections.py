"""Where today's answer differs from that of a release on purpose, and why."""

import re
from collections.abc import Callable
from typing import NamedTuple


class Correction(NamedTuple):
    """`applies` sees a recorded exchange, and `paths` matches the places that may differ in it."""

    reason: str
    applies: Callable[[dict], bool]
    paths: str


def named(*ids):
    return lambda exchange: exchange["id"] in ids


def recorded_with(text):
    return lambda exchange: text in str(exchange["answer"])


IN_DEGREES = Correction(
    "A table in degrees with no style took a globe's factors.",
    named("isa-5-butterfly-table"),
    r"^factors\.fd$",
)

FORMAT_1 = named(*(f"quoted-format-1{end}" for end in (".csv", "-sized.csv", "-sized.xlsx")))

SINCE_1_0 = [
    Correction(
        "An angle body won by its size, though a plainer valve did the job.",
        named("select-4"),
        r"^selected\b",
    ),
    IN_DEGREES,
    Correction(
        "A rated full-size trim took n at the working coefficient, and was undersized in viscous "
        "flow.",
        named("viscous-globe", "viscous-butterfly", "cv-56"),
        r"^(cv|kv|utilization|choked_pressure_drop|factors)\b",
    ),
    Correction(
        "Every style had the ported cage's noise constants, and levels under 30 dB(A) were shown.",
        recorded_with("'noise'"),
        r"noise\.level$|\.high_noise$",
    ),
    Correction(
        "A looked-up fluid left the valve at its inlet temperature and Z, not at its own density.",
        lambda exchange: re.search("'(name|composition|steam)'", str(exchange["request"])),
        r"velocity\.(valve_outlet|outlet_pipe|mach)\b",
    ),
    Correction(
        "A dense mixture had a false density, was refused, or was a gas where the pure fluid is a "
        "liquid.",
        named(
            *("dense-co2-with-oxygen", "dense-co2-with-nitrogen", "nearly-pure-co2"),
            "mixture-dense-co2",
        ),
        ".",
    ),
    Correction(
        "Natural gas of a stated gravity kept the typical gas's Z.", named("rich-natural-gas"), "."
    ),
    Correction(
        "HCl with a gravity was sized as a gas, and 12.500 beside decimal commas as 12.5.",
        named("acid-without-phase", "dot-beside-decimal-commas"),
        "^status$",
    ),
    Correction(
        "Ordinary input was refused.", named("lpg", "acid", "coil-in-feet-of-head"), "^status$"
    ),
    Correction(
        "The pick was one that no engineer would sign: at Mach 1 or more, far too fast or loud, a "
        "ball valve in flashing service, larger than its pipe, far smaller, or in its dead band.",
        lambda exchange: exchange["id"].startswith("enquiry-") and "dosing" not in exchange["id"],
        r"^(selected|candidates)\b",
    ),
    Correction(
        "A valve larger than both of its pipes was accepted.",
        named("mild-air", "mild-glycol", "mild-on-off", "mild-water", "selectValve-three_cases"),
        r"^candidates\..*\.accepted$",
    ),
    Correction(
        "The built-in catalogue had no trim under Kvs 0.1, so the pick was oversized or missing.",
        named(*(f"select-{number}" for number in range(9, 16))),
        r"^selected\b|^warnings\.no_valve_fits$",
    ),
]

SINCE_1_1 = [
    Correction(
        "The built-in catalogue had no multistage trims. It has grown, and so has a new revision.",
        recorded_with("43ccf6bcb163a605"),
        r"^(catalog_)?revision$|^candidates_tried$",
    ),
    Correction(
        "The pick was too loud or cavitated, for want of stages, or was a globe in flashing "
        "service.",
        named(
            *("select-steam-let-down", "select-gas-let-down", "select-power-turbine-bypass"),
            *("select-refining-amine", "select-refining-hp-separator-letdown"),
        ),
        r"^(selected|candidates|warnings)\b",
    ),
    Correction(
        "A flashing liquid got a globe, with the advice to use an angle body.",
        FORMAT_1,
        r"^valves\.2\.selection\.(selected\.(model|style)$|candidates)",
    ),
    Correction(
        "With no pipe the noise was not estimated, so a loud steam valve was picked.",
        named(
            *("quoted-section-row-changes-unit.csv", "quoted-subrows-steam-temp-on-first.csv"),
            "quoted-temp-max-beside-named-gas.csv",
        ),
        r"^valves\.[01]\.selection\.(selected|candidates|warnings\.poor_installed_gain)",
    ),
    Correction(
        "With no pipe the noise was not estimated, so loud valves were among the best candidates.",
        lambda exchange: FORMAT_1(exchange) or exchange["id"] == "quoted-density-sg-mw-shared.csv",
        r"^valves\.[13]\.selection\.candidates\.Globe DN100",
    ),
    Correction(
        "Low authority did not count in the ranking.",
        named("select-hvac-heating", "quoted-hvac-coil-data-group.xlsx"),
        r"candidates\.(Full-bore ball|Butterfly)",
    ),
    Correction(
        "A gain from 3 to 4, which any equal-percentage trim has at a constant drop, was a "
        "caution.",
        named("select-dosing-methanol", "quoted-cases-stacked-in-one-cell.xlsx"),
        r"\.poor_installed_gain\.severity$",
    ),
    Correction(
        "A style that the catalogue lacks failed its tag, and is now no valve.",
        named("quoted-valve-type-and-trim-words.csv"),
        "^status$",
    ),
    Correction(
        "The built-in catalogue lacked valves, so it has more entries and another revision.",
        recorded_with("43ccf6bcb163a605"),
        r"revision$",
    ),
    Correction(
        "A temperature of Amb. was refused.",
        named("list-outlet-atm-ambient.csv", "quoted-outlet-atm-ambient.csv"),
        "^status$",
    ),
    Correction(
        "A rating that a list named was offered as a valve, with no part number or price.",
        recorded_with("'As listed'"),
        r"^valves\.\d+\.selection\.",
    ),
]

# A correction that moves the answers of both releases stands in both lists.
CORRECTIONS = {"1.0": SINCE_1_0, "1.1": SINCE_1_1}
