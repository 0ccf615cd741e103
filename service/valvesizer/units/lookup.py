"""From a caller's spelling to a unit."""

import re
import unicodedata
from functools import lru_cache

from msgspec import Struct

from valvesizer.errors import RefusalError, listed, nearest, quoted
from valvesizer.units.definitions import CEFACT_CODES, define_units
from valvesizer.units.heads import head_length
from valvesizer.units.unit import Kind, Unit
from valvesizer.units.vocabulary import MARKS

_WORDS = re.compile(r"deg(?:rees?)?|(?<=/)(?:hrs?|hours?|sec|seconds?|minutes?|mins|days?)\b")
_SILENT = re.compile(r"[\s^*()\[\].·⋅°_\-\u200b\ufeff]")


def fold(spelling: str) -> str:
    """One form for all the ways to type a unit."""
    text = unicodedata.normalize("NFKC", spelling.translate(MARKS)).lower().replace("''", '"')
    text = re.sub(r"\s*/\s*|\s+per\s+", "/", text)
    text = _WORDS.sub(lambda word: _short_word(word[0]), text)
    return _SILENT.sub("", text)


def _short_word(word: str) -> str:
    return "" if word.startswith("deg") else "min" if word[0] == "m" else word[0]


SPELLED_UNITS = define_units()
UNITS = {unit.name: unit for unit, _ in SPELLED_UNITS}
_FOLDED = {fold(text): unit for unit, others in SPELLED_UNITS for text in (unit.name, *others)}
ON_BASIS = {
    stem: {unit.basis: unit for unit in UNITS.values() if unit.stem == stem}
    for stem in {unit.stem for unit in UNITS.values()} - {""}
}

_HEADS = {
    name: Unit(f"{name} head", "length", UNITS[name].factor, us=name in ("ft", "in"))
    for name in ("mm", "cm", "m", "in", "ft")
}

KV_PER_CV = UNITS["Cv"].factor
CV_PER_KV = 1 / KV_PER_CV

# Matched against the folded spelling, or where the case matters against the typed one.
_AMBIGUOUS = [
    (r"tons?/\w+|tp[hd]", False, "metric, short or long tons", "t/h for tonnes, or lb/h"),
    (r"m[sn]m3/\w+|mscm[dh]", False, "thousands or millions", "Sm3/d, Nm3/d or kSm3/d"),
    (r"mbpd|mbbl/\w+|mb/d", False, "thousands or millions of barrels", "kbpd or bbl/d"),
    (
        r"slp?m|sccm",
        False,
        "a volume at 0, 20 or 25 °C",
        "NL/min, or SL/min with standard_conditions",
    ),
    (r"mlbs?/\w+", False, "thousands or millions of pounds", "klb/h or lb/h"),
    (r"mPa(?!\W*[sS]).*", True, "millipascals or megapascals", "MPa or Pa"),
    (r"m[lL]\s*/\s*d.*|M[lL]\s*/\s*[hm].*", True, "millilitres or megalitres", "L/h or m3/d"),
]


class Dimension(Struct, frozen=True, eq=False):
    """What a field takes. `exact` lets the usual spellings skip the folding."""

    noun: str
    examples: str
    exact: dict[str, Unit]
    suggestions: dict[str, str]


def _dimension(noun: str, examples: str, *kinds: Kind, also: tuple[str, ...] = ()) -> Dimension:
    members = [
        (unit, others) for unit, others in SPELLED_UNITS if unit.kind in kinds or unit.name in also
    ]
    exact = {text: unit for unit, others in members for text in (unit.name, *others)}
    exact |= {code: exact[name] for code, name in CEFACT_CODES.items() if name in exact}
    suggestions = {
        fold(text): unit.name
        for unit, others in members
        if unit.basis != "differential"
        for text in ((unit.name,) if unit.kind == "pressure" else (unit.name, *others))
    }
    return Dimension(noun, examples, exact, suggestions)


PRESSURE = _dimension("a pressure", "bar, kPa or psi", "pressure")
FLOW = _dimension(
    "a flow", "m3/h, gpm, kg/h, Nm3/h or scfh", "volume_flow", "mass_flow", "molar_flow"
)
TEMPERATURE = _dimension("a temperature", "degC, degF or K", "temperature")
DENSITY = _dimension("a density", "kg/m3 or lb/ft3", "density", also=("kg/Nm3", "kg/Sm3", "lb/scf"))
VISCOSITY = _dimension("a viscosity", "cP or cSt", "dynamic_viscosity", "kinematic_viscosity")
MOLAR_MASS = _dimension("a molar mass", "kg/kmol or g/mol", "molar_mass")
LENGTH = _dimension("a length", "mm or in", "length")
VELOCITY = _dimension("a velocity", "m/s or ft/s", "velocity")
ANY = _dimension("a unit", "bar, m3/h, degC or Cv", *{unit.kind for unit in UNITS.values()})


@lru_cache(maxsize=2048)
def known_unit(spelling: str) -> Unit | None:
    """The unit of any kind that is spelt so. Raises where the spelling can mean two."""
    text = spelling.strip()
    if text in CEFACT_CODES:
        return UNITS[CEFACT_CODES[text]]
    folded = fold(text)
    for pattern, as_typed, readings, cure in _AMBIGUOUS:
        if re.fullmatch(pattern, text if as_typed else folded):
            raise RefusalError(
                "ambiguous_quantity", f"{quoted(text)} could mean {readings}. Write {cure}."
            )
    return _FOLDED.get(folded)


@lru_cache(maxsize=512)
def head_unit(spelling: str) -> Unit | None:
    """The length that a drop is in, if it is a head of the flowing liquid: `ft hd`, `mlc`, `m`."""
    return _HEADS.get(head_length(CEFACT_CODES.get(spelling.strip(), spelling)) or "")


def find_unit(spelling: str, dimension: Dimension) -> Unit:
    """The unit within the dimension that a field needs."""
    unit = dimension.exact.get(spelling) or known_unit(spelling)
    if unit is None:
        close = nearest(fold(spelling), dimension.suggestions)
        hint = f"Did you mean {listed(close)}?" if close else f"Use {dimension.examples}."
        raise RefusalError(
            "unknown_unit", f"{quoted(spelling)} is not a known unit. {hint} /v1/units lists all."
        )
    if unit.name not in dimension.exact:
        raise RefusalError(
            "wrong_dimension",
            f"{quoted(spelling)} is a unit of {unit.kind.replace('_', ' ')}, and this is "
            f"{dimension.noun}. Use a unit such as {dimension.examples}.",
        )
    return unit


def with_basis(unit: Unit, basis: str | None) -> Unit:
    """The same pressure unit or gas volume on another basis, or on none."""
    stem = unit.stem
    if basis == "standard" and stem.startswith("ft3"):
        basis = "standard_us"
    if stem:
        return ON_BASIS[stem][basis]
    # Gallons and barrels have no gas forms: keep the size, and take the reference of cubic metres.
    model = ON_BASIS["m3/s"][basis]
    return Unit(unit.name, model.kind, unit.factor * model.factor, basis=basis)
