"""The built-in catalogue's figures. They are indicative, and no maker's."""

from collections.abc import Iterator

from valvesizer.contract.catalog import CatalogEntry

# The low end of the full-open Cv ranges in a valve supplier's guide, by NPS.
_NPS = ("1/2", "3/4", "1", "1 1/2", "2", "3", "4", "6", "8", "10")
_FULL_OPEN_CV = {
    ("ball", "Full-bore ball"): (12, 25, 40, 120, 200, 500, 900, 2000, 3500, 6000),
    ("ball", "Reduced-bore ball"): (6, 12, 20, 55, 100, 250, 450, 1000, 1800, 3000),
    ("globe", "Globe"): (2, 4, 8, 20, 40, 100, 200, 500, 0, 0),
    ("butterfly", "Butterfly"): (0, 0, 0, 80, 180, 450, 900, 2500, 5000, 9000),
}

# Each globe body takes its largest Kvs and the two steps below; DN15 takes all of them.
_KVS_STEPS = (
    *(0.1, 0.16, 0.25, 0.4, 0.63, 1, 1.6, 2.5, 4, 6.3),
    *(10, 16, 25, 40, 63, 100, 160, 250, 400, 630, 1000),
)
_LARGEST_KVS = {
    15: 4, 20: 6.3, 25: 10, 32: 16, 40: 25, 50: 40, 65: 63, 80: 100, 100: 160, 150: 400,
    200: 630, 250: 1000,
}  # fmt: skip


def generic_valves() -> Iterator[CatalogEntry]:
    for dn, largest in _LARGEST_KVS.items():
        end = _KVS_STEPS.index(largest) + 1
        for kvs in _KVS_STEPS[0 if dn == 15 else end - 3 : end]:
            yield CatalogEntry(
                model=f"Globe DN{dn} Kvs {kvs:g}",
                style="globe",
                size=f"DN{dn}",
                rated_kv=float(kvs),
                characteristic="equal_percentage",
            )
    for (style, label), column in _FULL_OPEN_CV.items():
        for nps, cv in zip(_NPS, column, strict=True):
            if cv:
                model = f"{label} NPS {nps} Cv {cv}"
                yield CatalogEntry(
                    model=model,
                    style=style,
                    size=f"NPS {nps}",
                    rated_cv=float(cv),
                    characteristic="equal_percentage",
                )
