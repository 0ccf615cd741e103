"""The built-in catalogue. Its figures are indicative, and no maker's."""

from collections.abc import Iterator
from itertools import product

from msgspec.structs import replace

from valvesizer.inputs.catalog import catalog_of
from valvesizer.schemas.catalog import CatalogEntry

# The low end of the full-open Cv ranges in a valve supplier's guide, by NPS.
_NPS = ("1/2", "3/4", "1", "1 1/2", "2", "3", "4", "6", "8", "10")
_FULL_OPEN_CV = {
    ("ball", "Full-bore ball"): (12, 25, 40, 120, 200, 500, 900, 2000, 3500, 6000),
    ("ball", "Reduced-bore ball"): (6, 12, 20, 55, 100, 250, 450, 1000, 1800, 3000),
    ("globe", "Globe"): (2, 4, 8, 20, 40, 100, 200, 500, 0, 0),
    ("butterfly", "Butterfly"): (0, 0, 0, 80, 180, 450, 900, 2500, 5000, 9000),
}

_KVS_STEPS = (
    *(0.1, 0.16, 0.25, 0.4, 0.63, 1, 1.6, 2.5, 4, 6.3),
    *(10, 16, 25, 40, 63, 100, 160, 250, 400, 630, 1000, 1600, 2500),
)
_LARGEST_KVS = {
    15: 4, 20: 6.3, 25: 10, 32: 16, 40: 25, 50: 40, 65: 63, 80: 100, 100: 160, 150: 400,
    200: 630, 250: 1000,
}  # fmt: skip
_MORE_BODIES = {125: 250, 300: 1600, 350: 1600, 400: 2500}

# Plainest first: the label, the style, and how many Kvs steps a body takes from its largest down.
# A let-down needs a large outlet and a small trim, so the last two go far down.
_GLOBES = (
    ("Globe", "globe", 3),
    ("Reduced-trim globe", "globe", 7),
    ("Angle", "angle", 10),
    ("Drilled-cage globe", "globe_drilled_cage", 10),
    ("Cage globe", "globe_cage", 4),
)
ONLY_ON_REQUEST = ("globe_cage",)  # styles that cure nothing, and are tried only where asked for
STAGES = range(2, 7)
_STAGED_STEPS = 10  # as a drilled cage's, from which each further stage takes the largest off
# The whole catalogue must stay small enough to be sent back in a request.
_STAGED_BODIES = (25, 40, 50, 80, 100, 150, 200, 250, 300, 400)
_STAGED_KINDS = (
    ("globe", False, (15, *_STAGED_BODIES)),
    ("globe", True, (15, *_STAGED_BODIES)),
    ("angle", False, _STAGED_BODIES[:7]),
)
_MICRO_KVS = (0.004, 0.0063, 0.01, 0.016, 0.025, 0.04, 0.063)
_SMALLEST_CAGE = (25, 1.0)  # DN and Kvs
_BUTTERFLY_NPS = (3, 4, 6, 8, 10, 12, 14, 16, 18, 20, 24)
_BUTTERFLY_CV_PER_SQUARE_INCH = 32  # at 70°, where its factors hold


def standard_range() -> Iterator[CatalogEntry]:
    for dn, largest in _LARGEST_KVS.items():
        for kvs in _trims(largest, 9 if dn == 15 else 3):
            yield _entry(f"Globe DN{dn} Kvs {kvs:g}", "globe", f"DN{dn}", kv=kvs)
    for (style, label), column in _FULL_OPEN_CV.items():
        for nps, cv in zip(_NPS, column, strict=True):
            if cv:
                yield _entry(f"{label} NPS {nps} Cv {cv}", style, f"NPS {nps}", cv=cv)


def extended_range() -> Iterator[tuple[CatalogEntry, int]]:
    """Valves that are tried only where the standard ones fall short, with how special each is."""
    for nps in _BUTTERFLY_NPS:
        cv = round(float(f"{_BUTTERFLY_CV_PER_SQUARE_INCH * nps * nps:.2g}"))
        yield _entry(f"Butterfly NPS {nps} Cv {cv} at 70°", "butterfly", f"NPS {nps}", cv=cv), 1

    for kvs in _MICRO_KVS:
        yield _entry(f"Micro-flow globe DN15 Kvs {kvs:g}", "small_flow_v_notch", "DN15", kv=kvs), 1

    bodies = sorted((_LARGEST_KVS | _MORE_BODIES).items())
    taken = {(e.style, e.size, e.rated_kv, False) for e in standard_range()}
    kinds = product(_GLOBES, (False, True))
    for specialness, ((label, style, steps), is_linear) in enumerate(kinds, 1):
        for dn, largest in bodies:
            for kvs in _trims(largest, steps):
                is_too_small = "cage" in style and (
                    dn < _SMALLEST_CAGE[0] or kvs < _SMALLEST_CAGE[1]
                )
                if not is_too_small and (key := (style, f"DN{dn}", kvs, is_linear)) not in taken:
                    taken.add(key)
                    model = f"{label} DN{dn} Kvs {kvs:g}{' linear' if is_linear else ''}"
                    yield _entry(model, style, f"DN{dn}", kv=kvs, is_linear=is_linear), specialness


def multistage_range() -> Iterator[tuple[CatalogEntry, int]]:
    """Yield the multistage valves. Each stage makes one more special than all before."""
    largest, kinds = _LARGEST_KVS | _MORE_BODIES, product(STAGES, _STAGED_KINDS)
    for specialness, (stages, (style, is_linear, bodies)) in enumerate(kinds, 2 * len(_GLOBES) + 1):
        for dn in bodies:
            for kvs in _trims(largest[dn], _STAGED_STEPS)[: 1 - stages]:
                model = f"{stages}-stage {style} DN{dn} Kvs {kvs:g}{' linear' if is_linear else ''}"
                entry = _entry(model, style, f"DN{dn}", kv=kvs, is_linear=is_linear)
                yield replace(entry, stages=float(stages)), specialness


def _trims(largest: float, count: int) -> tuple[float, ...]:
    return _KVS_STEPS[: _KVS_STEPS.index(largest) + 1][-count:]


def _entry(
    model: str, style: str, size: str, *, kv: float = 0, cv: float = 0, is_linear: bool = False
) -> CatalogEntry:
    return CatalogEntry(
        model=model,
        style=style,
        size=size,
        rated_cv=float(cv) or None,
        rated_kv=float(kv) or None,
        characteristic="linear" if is_linear else "equal_percentage",
    )


_EXTENDED = [*extended_range(), *multistage_range()]
SPECIALNESS = {entry.model or "": specialness for entry, specialness in _EXTENDED}
BUILT_IN = catalog_of(
    [*standard_range(), *(entry for entry, _ in _EXTENDED)], "built_in", indicative=True
)
