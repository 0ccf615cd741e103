"""From a caller's spelling to a unit."""

import re
import unicodedata
from contextlib import suppress
from functools import lru_cache

from msgspec import Struct
from msgspec.structs import replace

from valvesizer.errors import RefusalError, quoted
from valvesizer.units.ambiguity import NEED_CONDITIONS, Doubt, check_one_meaning
from valvesizer.units.definitions import CEFACT_CODES, define_units
from valvesizer.units.grammar import read_words
from valvesizer.units.heads import head_length
from valvesizer.units.hints import mended
from valvesizer.units.unit import Kind, Unit
from valvesizer.units.words import MARKS, PRESSURE_BASES_AFTER, compact

_WORDS = re.compile(r"deg(?:rees?)?|(?<=/)(?:hrs?|hours?|sec|seconds?|minutes?|mins|days?)\b")
_LAST_WORD = re.compile(r"(.{2,40})[\s(\[（](\w{1,12})\.?[)\]）]?")
_SILENT = re.compile(r"[\s^*()\[\].·⋅°_\-\u200b\ufeff]")


@lru_cache(maxsize=16)  # a refusal's hint folds its spelling again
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
ON_BASIS: dict[str, dict[str | None, Unit]] = {}
for _unit in UNITS.values():
    if _unit.stem:
        ON_BASIS.setdefault(_unit.stem, {})[_unit.form] = _unit

# "5 80" is not a quantity, so a code of digits is read only where the unit stands alone.
_CODES = {code: name for code, name in CEFACT_CODES.items() if not code.isdigit()}
# A header's reader takes these words itself: "normal" may name the case there, and "A" a train.
_SAID_BY_A_HEADER = re.compile(
    r"(?i:norm|std|stand|act|free|^\W*(?:gauge|gage|abs))|(?:^|[\s(])[ASN](?:$|[\s)])"
)

_HEADS = {
    name: Unit(f"{name} head", "length", UNITS[name].factor, us=name in ("ft", "in"))
    for name in ("mm", "cm", "m", "in", "ft")
}

KV_PER_CV = UNITS["Cv"].factor
CV_PER_KV = 1 / KV_PER_CV


class Dimension(Struct, frozen=True, eq=False):
    """What a field takes. `exact` lets the usual spellings skip the folding."""

    noun: str
    examples: str
    exact: dict[str, Unit]
    suggestions: dict[str, str]
    has_conditions: bool = False


def _dimension(noun: str, examples: str, *kinds: Kind, also: tuple[str, ...] = ()) -> Dimension:
    members = [
        (unit, others) for unit, others in SPELLED_UNITS if unit.kind in kinds or unit.name in also
    ]
    exact = {text: unit for unit, others in members for text in (unit.name, *others)}
    exact |= {code: exact[name] for code, name in _CODES.items() if name in exact}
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
# Elsewhere these are Cs, the steam coefficient.
VISCOSITY.exact.update(dict.fromkeys(("cs", "cS", "CS"), UNITS["cSt"]))
MOLAR_MASS = _dimension("a molar mass", "kg/kmol or g/mol", "molar_mass")
LENGTH = _dimension("a length", "mm or in", "length")
VELOCITY = _dimension("a velocity", "m/s or ft/s", "velocity")
FORCE = _dimension("a force", "N, kN or lbf", "force")
AREA = _dimension("an area", "mm2, cm2 or in2", "area")
LINE_LOAD = _dimension("a force for each length", "N/mm or lbf/in", "line_load")
ANY = _dimension("a unit", "bar, m3/h, degC or Cv", *{unit.kind for unit in UNITS.values()})
# For a request that states its standard conditions.
AT_STATED_CONDITIONS = {each: replace(each, has_conditions=True) for each in (FLOW, ANY)}


def known_unit(spelling: str) -> Unit | None:
    """The unit of any kind that is spelt so, for text that may be no unit, such as a header's.

    Raises where the spelling can mean two.
    """
    return _read(spelling, by_words=not _SAID_BY_A_HEADER.search(spelling))


@lru_cache(maxsize=2048)
def _read(spelling: str, by_words: bool) -> Unit | None:
    text = spelling.strip()
    if text in _CODES:
        return UNITS[_CODES[text]]
    folded = fold(text)
    try:
        check_one_meaning(text, folded)
        if folded in _FOLDED or not by_words:
            return _FOLDED.get(folded)
        unit = ANY.exact.get(read_words(text, ANY.exact) or "")
        if unit is None and (twice := _with_two_bases(text)) and twice[0].form == twice[1]:
            return twice[0]
        return unit
    except Doubt as doubt:
        raise RefusalError(
            "ambiguous_quantity",
            f"{quoted(text)} could mean {doubt.readings}.",
            cure=f"Write {doubt.cure}.",
        ) from None


def _with_two_bases(text: str) -> tuple[Unit, str] | None:
    """For `bara (abs)`: the pressure unit with a basis of its own, and the basis after it."""
    match = _LAST_WORD.fullmatch(text)
    basis = PRESSURE_BASES_AFTER.get(compact(match[2])) if match else None
    if match is None or basis is None:
        return None
    unit = _FOLDED.get(fold(match[1])) or ANY.exact.get(read_words(match[1], ANY.exact) or "")
    return (unit, basis) if unit and unit.kind == "pressure" and unit.basis else None


@lru_cache(maxsize=512)
def head_unit(spelling: str) -> Unit | None:
    """The length that a drop is in, if it is a head of the flowing liquid: `ft hd`, `mlc`, `m`."""
    return _HEADS.get(head_length(CEFACT_CODES.get(spelling.strip(), spelling)) or "")


def find_unit(spelling: str, dimension: Dimension) -> Unit:
    """The unit within the dimension that a field needs."""
    unit = dimension.exact.get(spelling)
    if unit is not None:
        return unit
    if dimension.has_conditions and (name := NEED_CONDITIONS.get(fold(spelling))):
        return UNITS[name]
    unit = _read(spelling, by_words=True) or UNITS.get(CEFACT_CODES.get(spelling.strip(), ""))
    if (unit is None or dimension is PRESSURE) and head_unit(spelling):
        raise RefusalError(
            "wrong_dimension",
            f"{quoted(spelling)} is a head of the flowing liquid, which only a liquid's "
            "pressure_drop can be.",
            cure=(
                "Write mH2O or ftH2O for a head of water, or use a unit such as "
                f"{dimension.examples}."
            ),
        )
    if unit is None:
        raise _unknown_unit(spelling, dimension)
    if unit.name not in dimension.exact:
        raise RefusalError(
            "wrong_dimension",
            f"{quoted(spelling)} is a unit of {unit.kind.replace('_', ' ')}, and this is "
            f"{dimension.noun}.",
            cure=f"Use a unit such as {dimension.examples}.",
        )
    return unit


def _unknown_unit(spelling: str, dimension: Dimension) -> RefusalError:
    with suppress(Doubt):
        if twice := _with_two_bases(spelling.strip()):
            fact = f"{quoted(spelling)} says both {twice[0].form} and {twice[1]}."
            return RefusalError("unknown_unit", fact, cure="Keep only the one that is meant.")
    meant = mended(fold(spelling), dimension.suggestions)
    hint = f"Did you mean {meant}?" if meant else f"Use {dimension.examples}."
    fact = f"{quoted(spelling)} is not a known unit. {hint}"
    return RefusalError("unknown_unit", fact, cure="/v1/units lists all.")


def with_basis(unit: Unit, basis: str | None) -> Unit:
    """The same pressure unit or gas volume on another basis (a `Unit.form`), or on none."""
    stem = unit.stem
    if basis == "standard" and stem.startswith("ft3"):
        basis = "standard_us"
    if stem:
        return ON_BASIS[stem][basis]
    # Gallons and barrels have no gas forms: keep the size, and take the reference of cubic metres.
    model = ON_BASIS["m3/s"][basis]
    return Unit(unit.name, model.kind, unit.factor * model.factor, basis=basis)
