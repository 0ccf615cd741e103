"""Reads a spelling that the table does not list, from the words that it is made of.

Each rule gives a name from the table, or None. Every word must be accounted for, and a text
that two rules read differently is not read.
"""

import re
import unicodedata
from collections.abc import Container

from valvesizer.units import words
from valvesizer.units.ambiguity import Doubt
from valvesizer.vocabulary.languages import section
from valvesizer.vocabulary.matching import literally

_LONGEST = 60
_MAX_QUALIFIERS = 3

_AS_TYPED = {name: literally(each) for name, each in section("units.typed").items()}
# What only the case or the punctuation tells, as words that outlast the loss of both.
_TYPED = [
    (re.compile(pattern), word)
    for pattern, word in (
        (rf"{_AS_TYPED['millipascal']}(?!\W*{_AS_TYPED['second']})", "millipascal"),
        (rf"^{_AS_TYPED['megalitre']}(?=\b|[pP])", "megalitre"),
        (r"^Mg\b", "tonne"),
        (rf"(?<=.)(?:[iI]\.\s?[nN]\b|\bi\s?N\b|{_AS_TYPED['norm']})", " norm"),
        (r"(?<=.)(?:i\.\s?B\b|\biB\b)|^B(?=m3)", " actual "),
        (r"(?<![a-z]{4})(?:\([sS]\)|\sS$)", " std"),
        (r"\([nN]\)", " norm"),
        (rf"\({_AS_TYPED['abs']}\)|\s{_AS_TYPED['abs']}$", " abs"),
    )
]
_PER = re.compile(
    rf"(?<=[\s.\-_]){words.grammar('per')}[\s_\-]+(?=\w)|\bp/|[\\∕⁄]|{words.grammar('per_sign')}"
)
_NEGATIVE_POWER = re.compile(
    rf"({words.grammar('inverted')})(?:\^|\*\*)?[({{]?[-−–]([123])(?![0-9])[)}}]?"
)
_INITIALS = re.compile(
    r"(?P<amount>.+?)(?:p(?P<time>s|m|h|hr|sd|d)|(?P<short_time>m|h|hr|d))",
)
_COLUMN_FILLER = re.compile(
    f"^{words.grammar('column')}?{words.grammar('of')}|{words.grammar('column')}$"
)
_COLUMN_TEMPERATURE = re.compile(r"(?:@|at|bei)?(0|4|20|32|392?|60|68)(?:deg(?:rees?)?|o)?([cf])")
_COLUMN_TEMPERATURES = {
    "0c": "0C", "32f": "0C", "4c": "4C", "39f": "4C", "392f": "4C", "60f": "60F", "20c": "20C",
    "68f": "20C",
}  # fmt: skip
# An o may stand for the degree sign, but "OK" is no temperature, in Latin or in Cyrillic.
_DEGREES = re.compile(
    rf"^(?![o\u043e][k\u043a]$)(?:{words.grammar('degree')}|o)|{words.grammar('degree_after')}$"
)
_SAYBOLT = re.compile(
    r"(?:ssu|sus|(?:sec(?:ond)?s?)?saybolt(?:sec(?:ond)?s?)?univ(?:ersal)?(?:sec(?:ond)?s?)?)"
    r"(?:(?:@|at)100f)?"
)

_ONE_WORD_PRESSURES = {
    **dict.fromkeys(("atg", "atu", "atue", "ate", "ati"), ("kgf/cm2", "gauge")),
    "ata": ("kgf/cm2", "absolute"),
    "iwc": ("inH2O", None),
    "iwg": ("inWG", None),
}
_BASIS_MARKS = {"absolute": "abs", "gauge": "gauge", "differential": "diff", "vacuum": "(vac)"}
_FORCE_PER_AREA = {
    ("N", "m2"): "Pa", ("kN", "m2"): "kPa", ("N", "mm2"): "MPa", ("daN", "cm2"): "bar",
    ("daN", "m2"): "daPa", ("kgf", "cm2"): "kgf/cm2", ("kgf", "m2"): "mmH2O",
    ("lbf", "in2"): "psi", ("lbf", "ft2"): "psf", ("ozf", "in2"): "osi",
}  # fmt: skip
_MASS_PER_LENGTH_AND_TIME = {
    ("kg", "m", "s"): "Pa.s", ("g", "cm", "s"): "P", ("kg", "m", "h"): "kg/(m.h)",
    ("lb", "ft", "s"): "lb/(ft.s)", ("lb", "ft", "h"): "lb/(ft.h)",
}  # fmt: skip
_FORCE_TIME_PER_AREA = {("N", "m2"): "Pa.s", ("lbf", "ft2"): "lbf.s/ft2"}

_FLOWING = words.VOLUMES | words.MASSES | words.AMOUNTS | {"scm": "Sm3", "ncm": "Nm3"}
# In initials such as GPH and CMD, g is a gallon and cm a cubic metre.
_FLOWING_INITIALS = _FLOWING | {
    "g": "gal", "ig": "igal", "b": "bbl", "kb": "kbbl", "cm": "m3", "t": "ton",
    "st": "ton(US)",
}  # fmt: skip
del _FLOWING_INITIALS["mc"]  # the M of MCM is a thousand or a million
# Initials that may leave out the P of "per", and before which times. MTH is a month.
_WITHOUT_PER = {"m3": "mhd", "ft3": "mhd", "kg": "hd", "lb": "h", "kL": "hd", "kbbl": "d", "t": "d"}
_BY_COUNTRY = {
    ("gal", "us"): "gal", ("gal", "uk"): "igal", ("igal", "uk"): "igal", ("t", "metric"): "t",
    ("ton", "metric"): "t", ("ton", "us"): "ton(US)", ("ton", "uk"): "ton(UK)",
}  # fmt: skip
_GAS_PREFIXES = {"normal": "N", "standard": "S", "actual": "A"}
_MULTIPLES = {
    ("thousand", "Nm3"): "kNm3", ("thousand", "Sm3"): "kSm3", ("million", "Sm3"): "MMSm3",
    ("thousand", "scf"): "Mscf", ("M", "scf"): "Mscf", ("million", "scf"): "MMscf",
    ("M", "ft3"): "Mscf", ("million", "ft3"): "MMscf", ("thousand", "lb"): "klb",
    ("thousand", "bbl"): "kbbl", ("million", "gal"): "million gal", ("million", "L"): "ML",
}  # fmt: skip


def _openings() -> frozenset[str]:
    """The first two letters of any pressure or flow with no slash. They rule most typos out."""
    first = {*words.PRESSURE_BASES, *words.PRESSURES, *_ONE_WORD_PRESSURES, *words.LENGTHS}
    first |= {*words.REFERENCES_BEFORE, *_FLOWING_INITIALS}
    second = {*first, *words.COLUMNS, *words.PRESSURE_BASES_AFTER, "p", "m", "h", "d", "o", "c"}
    pairs = {one + other[0] for one in first if len(one) == 1 for other in second}
    return frozenset(pairs | {word[:2] for word in first})


_OPENINGS = _openings()


def read_words(spelling: str, names: Container[str]) -> str | None:
    """The one of `names` that the spelling stands for. Raises Doubt where it has two meanings."""
    if len(spelling) > _LONGEST:
        return None
    text = spelling if words.is_bare(spelling) else _bare(spelling)
    if text.startswith("millipascal") and text not in words.OTHERS:
        raise Doubt("millipascals or megapascals", "MPa or Pa")
    readings = [_single_word(text)]
    if "/" in text or text[:2] in _OPENINGS:
        readings += _pressure(text) or _column_at_temperature(text), _flow(text)
    if "/" in text:
        readings += _density(text), _ratio(text)
    found = {name for name in readings if name is not None and name in names}
    return found.pop() if len(found) == 1 else None


def _bare(spelling: str) -> str:
    text = unicodedata.normalize("NFKC", spelling.translate(words.MARKS))
    for pattern, word in _TYPED:
        text = pattern.sub(word, text)
    text = _NEGATIVE_POWER.sub(_as_divisor, text.lower())
    return words.compact(_PER.sub("/", text))


def _as_divisor(power: re.Match[str]) -> str:
    return f"/{power[1]}{power[2].strip('1')} "


def _stripped(
    text: str, before: dict[str, str], after: dict[str, str], most: int = _MAX_QUALIFIERS
) -> list[tuple[str, frozenset[str]]]:
    """Each way to take qualifiers off both ends, and what they say. Fewer come first."""
    ways = level = [(text, frozenset[str]())]
    for _ in range(most):
        shorter = []
        for rest, said in level:
            for cut in range(1, len(rest)):
                head, tail = rest[:cut], rest[cut:]
                if head in before and before[head] not in said:
                    shorter.append((tail, said | {before[head]}))
                if tail in after and after[tail] not in said:
                    shorter.append((head, said | {after[tail]}))
        if not shorter:
            break
        level = list(dict.fromkeys(shorter))
        ways = ways + level
    return ways


def _qualified(
    text: str, nouns: dict[str, str], before: dict[str, str], most: int = _MAX_QUALIFIERS
) -> tuple[str | None, frozenset[str]]:
    for rest, said in _stripped(text, before, words.REFERENCES, most):
        if rest in nouns:
            return nouns[rest], said
    return None, frozenset()


def _pressure(text: str) -> str | None:
    for rest, said in _stripped(text, words.PRESSURE_BASES, words.PRESSURE_BASES_AFTER, 2):
        stem, implied = _ONE_WORD_PRESSURES.get(rest) or (_pressure_stem(rest), None)
        if stem is None:
            continue
        bases = set(said) | ({implied} if implied else set())
        if stem.endswith("WG"):
            stem, bases = stem.replace("WG", "H2O"), bases or {"gauge"}
        if "vacuum" in bases:
            bases.discard("gauge")
            if stem in ("torr", "atm"):
                raise Doubt(
                    "an absolute pressure or one below the atmosphere",
                    f"{stem}(a), or mmHg(vac) for one below the atmosphere",
                )
        return stem + "".join(_BASIS_MARKS[basis] for basis in bases) if len(bases) < 2 else None
    return None


def _column_at_temperature(text: str) -> str | None:
    """Such as `inH2O (60 °F)`. The temperature goes into the name before any basis."""
    said = _COLUMN_TEMPERATURE.search(text)
    at = said and _COLUMN_TEMPERATURES.get(said[1] + said[2])
    if said is None or at is None:
        return None
    name = _pressure(text[: said.start()] + text[said.end() :]) or ""
    stem = re.match(r"[a-z]+(H2O|Hg)", name)
    if stem is None:
        return None
    return name if (stem[1], at) == ("Hg", "0C") else f"{stem[0]}({at}){name[stem.end() :]}"


def _pressure_stem(text: str) -> str | None:
    if text in words.PRESSURES:
        return words.PRESSURES[text]
    force, per, area = text.partition("/")
    if per:
        return _FORCE_PER_AREA.get((words.FORCES.get(force, ""), words.AREAS.get(area, "")))
    for cut in range(1, len(text)):
        if (length := words.LENGTHS.get(text[:cut])) is not None:
            rest = text[cut:]
            liquid = words.COLUMNS.get(rest) or words.COLUMNS.get(_COLUMN_FILLER.sub("", rest))
            if liquid is not None:
                return length + liquid
    return None


def _flow(text: str) -> str | None:
    top, per, bottom = text.partition("/")
    if not per:
        return _flow_in_initials(text)
    if bottom in ("sa", "sn"):  # actual and normal per second, or in Turkish an hour and a second
        return None
    amount, said = _qualified(top, _FLOWING, words.REFERENCES_BEFORE)
    # After a litre or a gallon, m is a minute. After m3 or kg it may be a month or a metre.
    times = words.TIMES | ({"m": "min"} if amount in ("L", "gal", "igal", "ft3") else {})
    time, said_after = _qualified(bottom, times, {}, 2)
    return _rate(amount, time, said | said_after) if amount and time else None


def _flow_in_initials(text: str) -> str | None:
    for rest, said in _stripped(text, words.REFERENCES_BEFORE, words.REFERENCES):
        match = _INITIALS.fullmatch(rest)
        amount = _FLOWING_INITIALS.get(match["amount"]) if match else None
        if match is None or amount is None:
            continue
        time = match["time"] or match["short_time"]
        if match["time"] or time[0] in _WITHOUT_PER.get(amount, ""):
            if amount == "L" and "standard" in said:
                raise Doubt("a volume at 0, 20 or 25 °C", "NL/h, or SL/h with standard_conditions")
            return _rate(amount, words.TIMES[time] if time != "m" else "min", said)
    return None


def _rate(amount: str, time: str, qualifiers: frozenset[str]) -> str | None:
    said = set(qualifiers)
    for country in said & {"us", "uk", "metric"}:
        amount = _BY_COUNTRY.get((amount, country), "")
    multiples = said & {"thousand", "million", "M"}
    said -= {"us", "uk", "metric", *multiples}
    if amount in ("Sm3", "Nm3"):
        said.add("standard" if amount == "Sm3" else "normal")
        amount = "m3"
    amount, suffix = _on_reference(amount, said)
    if amount == "ton":
        raise Doubt("metric, short or long tons", "t/h for tonnes, or lb/h")
    for multiple in multiples:
        if multiple == "M" and amount in ("m3", "Nm3", "Sm3", "bbl", "lb", "gal"):
            raise Doubt("thousands or millions", f"the whole number of {amount}/{time}")
        amount = _MULTIPLES.get((multiple, amount), "")
    name = f"{amount}/{time}{suffix}"
    return "MGD" if name == "million gal/d" else name


def _on_reference(volume: str, said: set[str] | frozenset[str]) -> tuple[str, str]:
    """What stands before the slash and after the time, in the name of this kind of volume."""
    if not said:
        return volume, ""
    if volume not in ("m3", "L", "mL", "ft3"):
        is_liquid = said == {"actual"} and volume in ("gal", "igal", "bbl", "kL")
        return volume if is_liquid else "", ""
    if "normal" in said:
        said = said - {"stp"}
    if len(said) > 1 or said & {"stp", "free"} or (volume == "ft3" and "normal" in said):
        raise Doubt(
            "a volume at 0 °C, 15 °C, 60 °F or 20 °C",
            "Nm3 for 0 °C, or Sm3 or scf with standard_conditions",
        )
    (reference,) = said
    if reference in ("anr", "gost"):
        return volume, f"({reference.upper()})"
    if reference not in _GAS_PREFIXES:
        return "", ""
    name = _GAS_PREFIXES[reference] + volume
    return "scf" if name == "Sft3" else name, ""


def _density(text: str) -> str | None:
    top, _, bottom = text.partition("/")
    if top not in words.MASSES:
        return None
    volume, said = _qualified(bottom, words.VOLUMES, words.REFERENCES_BEFORE, 2)
    if volume is None:
        return None
    for country in said & {"us", "uk"}:
        volume = _BY_COUNTRY.get((volume, country), "")
    said -= {"us", "uk"}
    volume, suffix = _on_reference(volume, frozenset() if said == {"actual"} else said)
    name = f"{words.MASSES[top]}/{volume}{suffix}"
    return "kg/Nm3" if name == "g/NL" else name


def _ratio(text: str) -> str | None:
    """A molar mass, a velocity or a viscosity."""
    top, _, bottom = text.partition("/")
    mass, time = words.MASSES.get(top), words.TIMES.get(bottom)
    if mass and bottom in words.AMOUNTS:
        return f"{mass}/{words.AMOUNTS[bottom]}"
    if time and (extent := words.LENGTHS.get(top) or words.AREAS.get(top)):
        return f"{extent}/{time}"
    if mass:
        for cut in range(1, len(bottom)):
            first, second = bottom[:cut], bottom[cut:].removeprefix("/")
            for length, span in ((first, second), (second, first)):
                if length in words.LENGTHS and span in words.TIMES:
                    key = (mass, words.LENGTHS[length], words.TIMES[span])
                    return _MASS_PER_LENGTH_AND_TIME.get(key)
    force = words.FORCES.get(top.removesuffix("ec").removesuffix("s"), "")
    # "lbs/ft2" is a pressure.
    if top.endswith(("s", "sec")) and top not in words.FORCES:
        return _FORCE_TIME_PER_AREA.get((force, words.AREAS.get(bottom, "")))
    return None


def _single_word(text: str) -> str | None:
    if _SAYBOLT.fullmatch(text):
        return "SSU"
    if text == "'":  # as a size, it is more likely a slip for inches
        return None
    return (
        words.OTHERS.get(text)
        or words.LENGTHS.get(text)
        or words.TEMPERATURES.get(text)
        or words.TEMPERATURES.get(_DEGREES.sub("", text))
    )
