"""What the words of a label add up to, once its unit is out of the way."""

import re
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
from valvesizer.importing.enquiry.words.vocabulary import meanings_of
from valvesizer.units.lookup import PRESSURE, Dimension

CASES = ("min", "norm", "max", "design", "rated", "peak", "full load", "start-up", "turndown")
PHASES = ("liquid", "gas", "steam", "water")
AT_ZERO = "normal conditions"  # among the keys, where a header says 0 °C and 1 atm in words
HARMLESS = frozenset(("harmless", "other", "remark", "number", "system"))

_NUMBERED_CASE = re.compile(
    r"(?i)(?:\b(?:case|cond(?:ition)?\.?|fall|cas|caso|режим)|工况)\s*(?:no\.?|#)?\s*(\d{1,2}|\b[a-h])\b"
)
_REFERENCE = re.compile(
    r"(?i)(?:@|\bat\b|\bbei\b|\bà\b|\bпри\b|\()\s*(-?\d+(?:[.,]\d+)?)(?:/\d+)?\s*(?:°|º|deg\.?)?\s*"
    r"([CFС℃℉])\b\)?"
)
_AGAINST = re.compile(r"(?i)\b(?:water|h2o|air)\s*=?\s*1(?:[.,]0)?\b|\((?:water|h2o|air)\)")
_COEFFICIENT_UNIT = re.compile(r"(?i)(?<=kv)(s?.*?)[\[(]?\s*m[3³]/h.*|(?<=cv)(s?.*?)(?:us ?)?gpm.*")
_NORMAL_CONDITIONS = re.compile(
    r"(?i:\bnorm-?(?=dicht|volumen)|\bnormzustand\b|\bн\. ?у\b)|\b[iI]\. ?N\b"
)
_BASIS_LETTER = re.compile(r"(?i)(?<!/)(?:[\[(]([agü])[\])]|(?<=[\s_])([ag])\s*$)")
_QUANTITIES = frozenset(
    ("pressure", *(p for p, f in BY_PATH.items() if isinstance(f.kind, Dimension)))
)
_QUALIFIERS = {
    *("filler", "at", "or", "valve", "required", "inlet", "unit", "line", "coil", *PHASES, *CASES)
}


class Label(Struct, frozen=True, gc=False):
    """With `unknown` words it only looks like its field. A weak one gives way to another.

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


@lru_cache(maxsize=8192)
def label_of(text: str) -> Label:
    numbered, reference = _NUMBERED_CASE.search(text), _REFERENCE.search(text)
    plain = _REFERENCE.sub(" ", _NUMBERED_CASE.sub(" case ", _AGAINST.sub(" ", text)))
    plain = _COEFFICIENT_UNIT.sub(lambda match: match[1] or match[2] or "", plain)
    plain = _BASIS_LETTER.sub(_basis_word, plain)
    plain, is_at_zero = _NORMAL_CONDITIONS.subn(" stp ", plain)
    found, unknown = meanings_of(plain)
    if "units" in found and not _QUANTITIES.isdisjoint(found):  # "Pressure units" is no system
        found = ["unit" if key == "units" else key for key in found]
    keys = {key.lstrip("?") for key in found}
    cases = [key for key in dict.fromkeys(found) if key in CASES]
    if numbered:
        cases = cases or [f"case {numbered[1].upper()}"]
    elif "case" in found and unknown and not cases and not keys & HARMLESS and len(unknown) < 3:
        cases, unknown = [" ".join(unknown)], []  # "Summer case"
    if "vapor_fraction" in text:
        keys.add("mass")  # the request's own field

    paths, weak = _paths(found, keys, cases, has_unknown=bool(unknown))
    # A word that stands for nothing alone, as "a" does in "pressione a monte".
    unknown = [word for word in unknown if not (word == "a" and keys & {"inlet", "outlet"})]
    if "unit" in keys and not unknown and not keys & HARMLESS:
        return Label(unit_of=_served(paths, keys), keys=frozenset(keys))
    if paths in (["units"], ["flow_unit"]) and found == paths and "system" not in text.lower():
        served = ("flow",) if paths == ["flow_unit"] else None if "output" in text.lower() else ()
        return Label(BY_PATH[paths[0]], unit_of=served, keys=frozenset(keys))
    if _is_harmless(paths, keys, weak, unknown):
        return Label(is_harmless=True, keys=frozenset(keys), unknown=" ".join(unknown))
    if not paths:
        return Label(cases=tuple(cases), keys=frozenset(keys), unknown=" ".join(unknown))

    fields = [BY_PATH[path] for path in paths]
    field = fields[0]
    if field.path in BY_CASE:
        digits = [word for word in unknown if len(word) == 1 and word.isdigit()]
        if len(digits) == 1 and not cases:
            cases, unknown = [f"case {digits[0]}"], [w for w in unknown if w not in digits]
    elif cases and field.is_numeric and not field.is_term:
        unknown = [*unknown, *cases]
    is_shared = "or" in keys or "density or gravity" in keys or "/" in text
    if len(fields) > 1 and not (is_shared and all(each.is_numeric for each in fields)):
        unknown = [*unknown, *paths[1:]]
    unknown = [*unknown, *_misfits(fields, keys)]
    degrees = _celsius(reference) if reference else None
    if field.path in DENSITIES and "standard" in keys and degrees is None:
        degrees = 15.0
    if reference and field.path not in DENSITIES:
        unknown.append(reference[0])
    phases = [key for key in PHASES if key in keys]
    if {"liquid", "water"} <= keys or {"gas", "steam"} == set(phases):
        phases = phases[-1:] if "water" in keys else ["gas"]
    basis = next((key for key in _bases(field) if key in keys), None)
    return Label(
        field,
        tuple(fields) if len(fields) > 1 else (),
        weak,
        basis="normal" if is_at_zero and field.path == "flow" else basis,
        cases=tuple(cases) if field.path in BY_CASE else (),
        phase=phases[0]
        if len(phases) == 1 and field.path in BY_CASE.difference(OPENINGS)
        else None,
        reference=degrees,
        keys=frozenset(keys | {AT_ZERO} if is_at_zero else keys),
        unknown=" ".join(unknown),
    )


def _basis_word(match: re.Match[str]) -> str:
    return " absolute " if (match[1] or match[2]).lower() == "a" else " gauge "


def _celsius(reference: re.Match[str]) -> float:
    degrees = float(reference[1].replace(",", "."))
    return (degrees - 32) / 1.8 if reference[2].upper() in "F℉" else degrees


def _bases(field: Field) -> tuple[str, ...]:
    if field.kind is PRESSURE:
        return ("gauge", "absolute")
    return ("standard", "actual") if field.path == "flow" else ()


def _served(paths: list[str], keys: set[str]) -> tuple[str, ...]:
    if "pressure" in keys and not keys & {"inlet", "outlet"} and paths in ([], ["inlet_pressure"]):
        return PRESSURES
    return tuple(path for path in paths if isinstance(BY_PATH[path].kind, Dimension))


def _paths(
    found: list[str], keys: set[str], cases: list[str], *, has_unknown: bool
) -> tuple[list[str], bool]:
    """The fields that the words name, and whether only weakly. `cases` loses what they use up."""
    strong = [key for key in dict.fromkeys(found) if key in BY_PATH]
    weak = [key[1:] for key in dict.fromkeys(found) if key[0] == "?" and key[1:] not in strong]
    sides = [f"{side}_pressure" for side in ("inlet", "outlet") if side in keys]
    if "density or gravity" in keys and not set(DENSITIES) & set(strong):
        strong += DENSITIES
    if "quality" in keys:
        strong.append("fluid.vapor_fraction")
    if keys & {"glycol", "ethylene", "propylene"} and "glycol_type" not in keys:
        strong.append("fluid.concentration")
    if "pressure" in keys and not any(BY_PATH[path].kind is PRESSURE for path in strong):
        strong += sides
    elif strong == ["outlet_pressure"] and "inlet" in keys:  # "Inlet / outlet pressure"
        strong.insert(0, "inlet_pressure")
    if cases and "case" in strong:
        strong.remove("case")

    # "Fluid density" is a density, and "dP at max flow" a drop.
    numeric = [path for path in dict.fromkeys(strong) if BY_PATH[path].is_numeric]
    if len(numeric) > 1 and "flow" in numeric and cases:
        numeric.remove("flow")
    if len(numeric) > 1 and "at" in keys and numeric[0].startswith("fluid."):
        numeric = [path for path in numeric if path not in ("temperature", "inlet_pressure")]
    worded = [path for path in strong if not BY_PATH[path].is_numeric]
    if numeric or "pressure" in keys:
        worded = [path for path in worded if path not in ("fluid.name", "service", "case")]
    if "fluid.phase" in worded:
        worded = [path for path in worded if path != "fluid.name"]
    paths = numeric + worded
    weak.sort(key=lambda path: not BY_PATH[path].is_numeric)
    is_weak = not paths
    paths = paths or weak[:1]
    if "pressure" in keys and paths and not BY_PATH[paths[0]].is_numeric:
        paths = []

    is_bore = paths == ["valve.size"] or (not paths and keys & {"bore", "pipe bore"})
    if keys & {"pipe", "line", "pipe bore"} and (is_bore or (not paths and keys == {"pipe"})):
        return [f"piping.{'outlet' if 'outlet' in keys else 'inlet'}_diameter"], not sides
    if len(paths) > 1 and "valve.size" in paths and any("_diameter" in path for path in paths):
        paths.remove("valve.size")
    if "shutoff" in keys:
        if "other" in keys and not paths:
            return (["leakage_class"] if "pressure" not in keys else []), True
        if paths == ["pressure_drop"] or not paths:
            cases.clear()
            return ["shutoff_pressure_drop"], not paths
    if "coil" in keys and paths == ["pressure_drop"] and "valve" not in keys:
        return ["circuit_pressure_drop"], False
    is_design = "design" in cases and not keys & {"case", "flow"}
    if is_design and (paths == ["temperature"] or (not paths and "pressure" in keys)):
        return ["design_temperature" if paths else "design_pressure"], False
    if paths in (["cv"], ["kv"]) and cases == ["rated"]:
        cases.clear()
        return [f"valve.rated_{paths[0]}"], False
    if paths:
        return paths, is_weak or "coil" in keys
    return _unnamed(keys, sides, has_unknown=has_unknown), "pressure" not in keys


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


def _misfits(fields: list[Field], keys: set[str]) -> list[str]:
    """The known words that this field cannot take, and which so leave it in doubt."""
    field = fields[0]
    path = field.path
    if not field.is_numeric or field.is_term:
        return []
    allowed = {*_QUALIFIERS, *_bases(field), *BY_PATH, "density or gravity", "actual"}
    if any(each.kind is PRESSURE for each in fields):
        allowed |= {"pressure"}
    if path == "outlet_pressure" or path.startswith("piping."):
        allowed |= {"outlet"}
    if len(fields) > 1 and set(LINE_PRESSURES) <= {each.path for each in fields}:
        allowed |= {"outlet"}
    if path.startswith("piping.") or path == "valve.size":
        allowed |= {"pipe", "bore", "pipe bore"}
    if path == "valve.size" or (path == "outlet_pressure" and len(fields) == 1):
        allowed -= {"inlet"}
    allowed |= {
        "flow": {"mass", "mole", "volume"},
        "travel": {"percent"},
        "fluid.density": {"mass", "standard"},
        "fluid.specific_gravity": {"standard"},
        "fluid.vapor_fraction": {"mass", "mole", "volume", "percent", "quality"},
        "fluid.concentration": {"mass", "percent", "glycol", "ethylene", "propylene"},
    }.get(path, set())
    if path == "fluid.concentration" and keys & {"glycol", "ethylene", "propylene"}:
        allowed |= {"volume"}
    if "at" in keys and path.startswith("fluid."):
        allowed |= {"pressure"}
    both = ["gauge"] if {"gauge", "absolute"} <= keys else []
    return [*sorted(keys - allowed), *both]


@lru_cache(maxsize=1024)
def case_name(text: str) -> str:
    """`min`, `norm` or `max` in any language; else as it is written."""
    label = label_of(text[:100])
    is_case = label.is_bare or (label.is_sure and label.field is BY_PATH["flow"])
    is_usual = is_case and not label.unknown and label.cases in (("min",), ("norm",), ("max",))
    is_plain = label.keys <= {*label.cases, "case", "flow", "filler", "at"}
    return label.cases[0] if is_usual and is_plain else " ".join(text.split())[:100]
