"""What the words of a label add up to, once its unit is out of the way."""

import re
from collections.abc import Iterator
from functools import lru_cache

from msgspec import Struct

from valvesizer.importing.enquiry.fields import (
    BY_CASE,
    BY_PATH,
    DENSITIES,
    LINE_PRESSURES,
    OPENINGS,
    PRESSURES,
    Field,
)
from valvesizer.importing.enquiry.header_words import meanings_of
from valvesizer.units.lookup import PRESSURE, Dimension
from valvesizer.vocabulary.matching import Words

CASES = ("min", "norm", "max", "design", "rated", "peak", "full load", "start-up", "turndown")
PHASES = ("liquid", "gas", "steam", "water")
AT_ZERO = "normal conditions"  # among the keys, where a header says 0 °C and 1 atm in words
HARMLESS = frozenset(("harmless", "other", "remark", "number", "system"))

_NUMBERED_CASE = re.compile(
    rf"(?i)(?<![a-z]){Words('column', 'case').pattern}\s*(?:no\.?|#)?\s*(\d{{1,2}}|\b[a-h])\b"
)
# U+0421 is the Cyrillic letter that looks like a C.
_REFERENCE = re.compile(
    rf"(?i)(?:@|{Words('column', 'at').whole_words}|\()\s*(-?\d+(?:[.,]\d+)?)(?:/\d+)?\s*"
    r"(?:°|º|deg\.?)?\s*([CF\u0421]\b|[℃℉])\)?"
)
_AGAINST = re.compile(r"(?i)\b(?:water|h2o|air)\s*=?\s*1(?:[.,]0)?\b|\((?:water|h2o|air)\)")
_COEFFICIENT_UNIT = re.compile(r"(?i)(?<=kv)(s?.*?)[\[(]?\s*m[3³]/h.*|(?<=cv)(s?.*?)(?:us ?)?gpm.*")
_NORMAL_CONDITIONS = re.compile(
    rf"(?i:\bnorm-?(?={Words('column', 'after_norm').pattern})"
    rf"|{Words('column', 'normal_conditions').whole_words})|\b[iI]\. ?N\b"
)
_BASIS_LETTER = re.compile(r"(?i)(?<!/)(?:[\[(]([agü])[\])]|(?<=[\s_])([ag])\s*$)")
_QUANTITIES = frozenset(
    ("pressure", *(p for p, f in BY_PATH.items() if isinstance(f.kind, Dimension)))
)
_QUALIFIERS = {
    *("filler", "at", "or", "valve", "required", "inlet", "unit", "line", "coil", *PHASES, *CASES)
}
_GLYCOLS = {"glycol", "ethylene", "propylene"}
_ALSO_FITTING = {
    "flow": {"mass", "mole", "volume"},
    "travel": {"percent"},
    "fluid.density": {"mass", "standard"},
    "fluid.specific_gravity": {"standard"},
    "fluid.vapor_fraction": {"mass", "mole", "volume", "percent", "quality"},
    "fluid.concentration": {"mass", "percent", *_GLYCOLS},
}


class Label(Struct, frozen=True, gc=False):
    """What a header says. With `unknown` words it only looks like its field.

    A weak one gives way to another.
    `choices` are the fields of a shared column, as "Density/SG/MW". `reference` is the temperature
    that a property is quoted at, in °C. `unit_of` is set for a column of units.
    """

    field: Field | None = None
    choices: tuple[Field, ...] = ()
    weak: bool = False
    unit: str | None = None
    basis: str | None = None
    cases: tuple[str, ...] = ()
    phase: str | None = None
    reference: float | None = None
    unit_of: tuple[str, ...] | None = None
    is_harmless: bool = False
    keys: frozenset[str] = frozenset()
    unknown: str = ""

    @property
    def fields(self) -> tuple[Field, ...]:
        return self.choices or ((self.field,) if self.field else ())

    @property
    def is_sure(self) -> bool:
        return self.field is not None and not self.unknown

    @property
    def holds_numbers(self) -> bool:
        return self.field is not None and self.field.is_numeric and not self.unknown

    @property
    def is_measured(self) -> bool:
        """Whether its field has a unit."""
        return self.field is not None and isinstance(self.field.kind, Dimension)

    @property
    def has_reference(self) -> bool:
        return self.reference is not None

    @property
    def is_bare(self) -> bool:
        """Whether it has only words that qualify a field, as "Max" or "Steam"."""
        return self.field is None and self.keys <= _QUALIFIERS | {"case", "standard", "actual"}

    @property
    def names_its_case(self) -> bool:
        """As "dP at max flow" does. "Max dP" may only be the largest drop."""
        return bool(self.keys & {"at", "case", "flow"})


class _Words(Struct, gc=False):
    """A label's words by their meanings. `found` has the keys in order, the weak ones with `?`."""

    found: list[str]
    keys: set[str]
    cases: list[str]
    unknown: list[str]
    reference: re.Match[str] | None
    is_at_zero: bool


@lru_cache(maxsize=8192)
def label_of(text: str) -> Label:
    """Read a label that has no unit in it."""
    words = _read_words(text)
    keys, cases = words.keys, words.cases
    paths, weak = _paths(words)
    # A word that stands for nothing alone, as "a" does in "pressione a monte".
    unknown = [word for word in words.unknown if not (word == "a" and keys & {"inlet", "outlet"})]
    if "unit" in keys and not unknown and not keys & HARMLESS:
        return Label(unit_of=_served(paths, keys), keys=frozenset(keys))
    if (
        paths in (["units"], ["flow_unit"])
        and words.found == paths
        and "system" not in text.lower()
    ):
        served = ("flow",) if paths == ["flow_unit"] else None if "output" in text.lower() else ()
        return Label(BY_PATH[paths[0]], unit_of=served, keys=frozenset(keys))
    if _is_harmless(paths, keys, weak, unknown):
        return Label(is_harmless=True, keys=frozenset(keys), unknown=" ".join(unknown))
    if not paths:
        return Label(cases=tuple(cases), keys=frozenset(keys), unknown=" ".join(unknown))
    words.unknown = unknown
    return _label_of_fields([BY_PATH[path] for path in paths], words, weak, "/" in text)


def _read_words(text: str) -> _Words:
    numbered = _NUMBERED_CASE.search(text)
    plain = _REFERENCE.sub(" ", _NUMBERED_CASE.sub(" case ", _AGAINST.sub(" ", text)))
    plain = _COEFFICIENT_UNIT.sub(lambda match: match[1] or match[2] or "", plain)
    plain, is_at_zero = _NORMAL_CONDITIONS.subn(" stp ", _BASIS_LETTER.sub(_basis_word, plain))
    found, unknown = meanings_of(plain)
    if "units" in found and not _QUANTITIES.isdisjoint(found):  # "Pressure units" is no system
        found = ["unit" if key == "units" else key for key in found]
    keys = {key.lstrip("?") for key in found}
    cases = [key for key in dict.fromkeys(found) if key in CASES]
    if numbered:
        cases = cases or [f"case {numbered[1].upper()}"]
    elif "case" in found and 0 < len(unknown) < 3 and not cases and not keys & HARMLESS:
        cases, unknown = [" ".join(unknown)], []  # "Summer case"
    if "vapor_fraction" in text:
        keys.add("mass")  # the request's own field
    return _Words(found, keys, cases, unknown, _REFERENCE.search(text), bool(is_at_zero))


def _label_of_fields(fields: list[Field], words: _Words, weak: bool, has_slash: bool) -> Label:
    field, keys, cases, unknown = fields[0], words.keys, words.cases, words.unknown
    digits = [word for word in unknown if len(word) == 1 and word.isdigit()]
    if field.path in BY_CASE and len(digits) == 1 and not cases:
        cases, unknown = [f"case {digits[0]}"], [word for word in unknown if word not in digits]
    unknown = [*unknown, *_left_over(fields, words, has_slash)]
    basis = next((key for key in _bases(field) if key in keys), None)
    return Label(
        field,
        tuple(fields) if len(fields) > 1 else (),
        weak,
        basis="normal" if words.is_at_zero and field.path == "flow" else basis,
        cases=tuple(cases) if field.path in BY_CASE else (),
        phase=_phase(keys) if field.path in BY_CASE.difference(OPENINGS) else None,
        reference=_reference(field, words),
        keys=frozenset(keys | {AT_ZERO} if words.is_at_zero else keys),
        unknown=" ".join(unknown),
    )


def _left_over(fields: list[Field], words: _Words, has_slash: bool) -> Iterator[str]:
    """Yield the known words that this field cannot take, and which so leave it in doubt."""
    field = fields[0]
    is_measured = field.is_numeric and not field.is_term
    if is_measured and field.path not in BY_CASE:
        yield from words.cases
    is_shared = has_slash or not words.keys.isdisjoint(("or", "density or gravity"))
    if not (is_shared and all(each.is_numeric for each in fields)):
        yield from (each.path for each in fields[1:])
    if is_measured:
        yield from sorted(words.keys - _fitting_keys(fields, words.keys))
        yield from ["gauge"] if {"gauge", "absolute"} <= words.keys else []
    if words.reference and field.path not in DENSITIES:
        yield words.reference[0]


def _phase(keys: set[str]) -> str | None:
    phases = [key for key in PHASES if key in keys]
    if {"liquid", "water"} <= keys or {"gas", "steam"} == set(phases):
        phases = phases[-1:] if "water" in keys else ["gas"]
    return phases[0] if len(phases) == 1 else None


def _reference(field: Field, words: _Words) -> float | None:
    """Return the temperature that a property is quoted at, in °C."""
    if words.reference is None:
        return 15.0 if field.path in DENSITIES and "standard" in words.keys else None
    degrees = float(words.reference[1].replace(",", "."))
    return (degrees - 32) / 1.8 if words.reference[2].upper() in "F℉" else degrees


def _basis_word(match: re.Match[str]) -> str:
    return " absolute " if (match[1] or match[2]).lower() == "a" else " gauge "


def _bases(field: Field) -> tuple[str, ...]:
    if field.kind is PRESSURE:
        return ("gauge", "absolute")
    return ("standard", "actual") if field.path == "flow" else ()


def _served(paths: list[str], keys: set[str]) -> tuple[str, ...]:
    if "pressure" in keys and not keys & {"inlet", "outlet"} and paths in ([], ["inlet_pressure"]):
        return PRESSURES
    return tuple(path for path in paths if isinstance(BY_PATH[path].kind, Dimension))


def _paths(words: _Words) -> tuple[list[str], bool]:
    """Find the fields that the words name, and whether they do so only weakly."""
    keys, strong = words.keys, _named_surely(words)
    weak = [k[1:] for k in dict.fromkeys(words.found) if k[0] == "?" and k[1:] not in strong]
    weak.sort(key=lambda path: not BY_PATH[path].is_numeric)
    sure = _without_qualifying_fields(strong, words)
    paths = sure or weak[:1]
    if "pressure" in keys and paths and not BY_PATH[paths[0]].is_numeric:
        paths = []
    if found := _of_the_pipe(paths, keys) or _of_the_selection(paths, words):
        return found
    if len(paths) > 1 and "valve.size" in paths and any("_diameter" in path for path in paths):
        paths.remove("valve.size")
    if paths:
        return paths, not sure or "coil" in keys
    return _unnamed(keys, _sides(keys), has_unknown=bool(words.unknown)), "pressure" not in keys


def _sides(keys: set[str]) -> list[str]:
    return [f"{side}_pressure" for side in ("inlet", "outlet") if side in keys]


def _named_surely(words: _Words) -> list[str]:
    keys, strong = words.keys, [key for key in dict.fromkeys(words.found) if key in BY_PATH]
    if "density or gravity" in keys and not set(DENSITIES) & set(strong):
        strong += DENSITIES
    if "quality" in keys:
        strong.append("fluid.vapor_fraction")
    if keys & _GLYCOLS and "glycol_type" not in keys:
        strong.append("fluid.concentration")
    if "pressure" in keys and not any(BY_PATH[path].kind is PRESSURE for path in strong):
        strong += _sides(keys)
    elif strong == ["outlet_pressure"] and "inlet" in keys:  # "Inlet / outlet pressure"
        strong.insert(0, "inlet_pressure")
    return [path for path in dict.fromkeys(strong) if not (path == "case" and words.cases)]


def _without_qualifying_fields(paths: list[str], words: _Words) -> list[str]:
    """Drop the fields that only qualify another: "dP at max flow" is a drop, and no flow."""
    numeric = [path for path in paths if BY_PATH[path].is_numeric]
    if len(numeric) > 1 and "flow" in numeric and words.cases:
        numeric.remove("flow")
    if len(numeric) > 1 and "at" in words.keys and numeric[0].startswith("fluid."):
        numeric = [path for path in numeric if path not in ("temperature", "inlet_pressure")]
    dropped = {"fluid.name", "service", "case"} if numeric or "pressure" in words.keys else set()
    dropped |= {"fluid.name"} if "fluid.phase" in paths else set()
    return numeric + [p for p in paths if not BY_PATH[p].is_numeric and p not in dropped]


def _of_the_pipe(paths: list[str], keys: set[str]) -> tuple[list[str], bool] | None:
    is_bore = paths == ["valve.size"] or (not paths and keys & {"bore", "pipe bore"})
    if keys & {"pipe", "line", "pipe bore"} and (is_bore or (not paths and keys == {"pipe"})):
        return [f"piping.{'outlet' if 'outlet' in keys else 'inlet'}_diameter"], not _sides(keys)
    return None


def _of_the_selection(paths: list[str], words: _Words) -> tuple[list[str], bool] | None:
    """Find a shut-off, design or rated figure, which is no condition to size for."""
    keys = words.keys
    if "shutoff" in keys and "other" in keys and not paths:
        return (["leakage_class"] if "pressure" not in keys else []), True
    if "shutoff" in keys and paths in (["pressure_drop"], []):
        words.cases.clear()
        return ["shutoff_pressure_drop"], not paths
    if "coil" in keys and paths == ["pressure_drop"] and "valve" not in keys:
        return ["circuit_pressure_drop"], False
    is_design = "design" in words.cases and not keys & {"case", "flow"}
    if is_design and (paths == ["temperature"] or (not paths and "pressure" in keys)):
        return ["design_temperature" if paths else "design_pressure"], False
    if paths in (["cv"], ["kv"]) and words.cases == ["rated"]:
        words.cases.clear()
        return [f"valve.rated_{paths[0]}"], False
    return None


def _unnamed(keys: set[str], sides: list[str], *, has_unknown: bool) -> list[str]:
    """The field that qualifiers name by themselves, as "Liquid/Gas" does."""
    if {"gauge", "absolute"} <= keys:
        return ["pressure_basis"]
    if {"standard", "actual"} <= keys:
        return ["flow_basis"]
    if "liquid" in keys and keys & {"gas", "steam"}:
        return ["fluid.phase"]
    if "gas" in keys and keys & {"percent", "mass", "mole"} and "volume" not in keys:
        return ["fluid.vapor_fraction"] if "percent" in keys else []
    if len(sides) == 1 and not has_unknown and not keys & {"bore", "pipe"}:
        return sides
    return ["tag"] if keys == {"valve"} and not has_unknown else []


def _is_harmless(paths: list[str], keys: set[str], weak: bool, unknown: list[str]) -> bool:
    if not paths:
        is_pressure = "pressure" in keys and not keys & {"other", "number", "shutoff"}
        return not is_pressure and bool(keys & HARMLESS or ("line" in keys and "bore" not in keys))
    path, field = paths[0], BY_PATH[paths[0]]
    if path == "leakage_class":
        return False
    if path == "tag":
        return bool(unknown or keys & {"harmless", "other", "line", "pipe", "coil"})
    if "other" in keys or ("shutoff" in keys and not field.is_term):
        return True
    if field.is_term:
        return bool(unknown or keys & HARMLESS or "min" in keys or keys & {"pipe", "line"})
    if "outlet" in keys and "inlet" not in keys and path.startswith(("temperature", "fluid.")):
        return True
    if not field.is_numeric and path != "case":
        return bool(keys & HARMLESS and (weak or not keys & {"system"})) or (weak and bool(unknown))
    return path == "travel" and bool({"mm", "inch"} & set(unknown))


def _fitting_keys(fields: list[Field], keys: set[str]) -> set[str]:
    """Return the words that may stand beside a numeric field's name."""
    path, paths = fields[0].path, {each.path for each in fields}
    allowed = {*_QUALIFIERS, *_bases(fields[0]), *BY_PATH, "density or gravity", "actual"}
    allowed |= _ALSO_FITTING.get(path, set())
    if any(each.kind is PRESSURE for each in fields) or (
        "at" in keys and path.startswith("fluid.")
    ):
        allowed.add("pressure")
    if path == "outlet_pressure" or path.startswith("piping.") or paths >= set(LINE_PRESSURES):
        allowed.add("outlet")
    if path.startswith("piping.") or path == "valve.size":
        allowed |= {"pipe", "bore", "pipe bore"}
    if path == "valve.size" or paths == {"outlet_pressure"}:
        allowed.remove("inlet")
    if path == "fluid.concentration" and keys & _GLYCOLS:
        allowed.add("volume")
    return allowed


@lru_cache(maxsize=1024)
def case_name(text: str) -> str:
    """Return `min`, `norm` or `max` for such a word in any language, and other names as written."""
    label = label_of(text[:100])
    is_case = label.is_bare or (label.is_sure and label.field is BY_PATH["flow"])
    is_usual = is_case and not label.unknown and label.cases in (("min",), ("norm",), ("max",))
    is_plain = label.keys <= {*label.cases, "case", "flow", "filler", "at"}
    return label.cases[0] if is_usual and is_plain else " ".join(text.split())[:100]
