"""A valve's style, characteristic, ports and phases, as people write them."""

import re
from functools import lru_cache

from valvesizer.vocabulary.languages import section
from valvesizer.vocabulary.matching import Words
from valvesizer.vocabulary.text import MAX_LENGTH, plain

_FAMILIES = {
    "butterfly": Words("style", "butterfly"),
    "ball": Words("style", "ball"),
    "eccentric_plug": Words("style", "eccentric_plug"),
    "angle": Words("style", "angle"),
    "small_flow_v_notch": Words("style", "notch"),
    "globe": Words("style", "globe"),
}
_SMALL_FLOW = Words("style", "small_flow")
_ROTARY = Words("style", "rotary")
_VARIANTS = [
    (family, Words("style", words), f"{family}_{words}" if name is None else name)
    for family, words, name in (
        ("butterfly", "offset", None),
        ("ball", "segmented", "segmented_ball"),
        ("angle", "venturi", None),
        ("angle", "flow_to_close", None),
        ("globe", "drilled", "globe_drilled_cage"),
        ("globe", "cage", None),
        ("globe", "double_port", None),
        ("globe", "v_port", None),
        ("globe", "flow_to_close", None),
    )
]
_NAMES = {*_FAMILIES, *(name for _, _, name in _VARIANTS)}
_CURVES = {name: Words("characteristic", name) for name in section("characteristic")}
_CURVE_CODES = {name: Words("characteristic_code", name) for name in section("characteristic_code")}
_CURVES_ALONE = {
    name: Words("characteristic_alone", name) for name in section("characteristic_alone")
}
_NO_CURVE = re.compile(r"\blinear (?:actuat|motion|valve|stroke|control|globe)")
_DIRECTION = Words("style", "flow_to_open", "flow_to_close")
_ALL_CURVES = Words("characteristic", *_CURVES)
_TRIM = re.compile(
    rf"(?i){_DIRECTION.whole_words}|(?:{Words('style', 'reduced').whole_words}"
    rf"|{_ALL_CURVES.whole_words})(?: trim)?(?: \d\b(?![.,]\d| ?[%°]))?"
)
_THREE_WAY = re.compile(
    rf"(?<!\d ){Words('style', 'three_way').whole_words}(?! (?:solenoid|sov|pilot))"
)
_STAGES = re.compile(
    rf"\b(\d\d?) ?(?:{Words('style', 'stage').pattern})\b"
    rf"(?! (?:{Words('style', 'other_staged').pattern}))"
)
_TWO_WAY = Words("style", "two_way")
_INCHES = re.compile(r"\d\s?(?:[\"”″]|'')")
_OF_A_STYLE = Words(
    "style",
    *(
        section("style").keys()
        - {"reduced", "ways", "rotary", "stage", "stages", "other_staged", "trim_column"}
    ),
)
_BESIDE_A_CURVE = Words("style", "neutral")
_PHASES = {
    "two_phase": r"two ?phase",
    "liquid": r"liquids?|water|glycol|oils?|brine",
    "gas": r"gas(?:es)?|air",
    "steam": r"steam",
}


def styles_in(text: str) -> list[str]:
    """Find the styles that a text names, as `/v1/valve-styles` spells them."""
    return list(_styles_in(plain(text), "," in text))


@lru_cache(maxsize=2048)
def _styles_in(words: str, has_comma: bool) -> tuple[str, ...]:
    if (name := words.replace(" ", "_")) in _NAMES:
        return (name,)
    found = [family for family, known in _FAMILIES.items() if known.is_in(words)]
    if _SMALL_FLOW.begins(words) and "small_flow_v_notch" not in found:
        found.append("small_flow_v_notch")
    if not found and has_comma and re.match(r"angle\b(?! of| in| deg)", words):
        found = ["angle"]
    if {"angle", "eccentric_plug", "small_flow_v_notch"} & {*found} and "globe" in found:
        found.remove("globe")  # these are called globes too
    if found == ["ball", "eccentric_plug"] or (found == ["globe"] and words.startswith("angle ")):
        found = ["eccentric_plug" if "ball" in found else "angle"]
    return tuple(with_variant(family, words) for family in found)


def with_variant(style: str, words: str) -> str:
    """Refine a style by more words: `globe` with "flow to close" is `globe_flow_to_close`."""
    return next((to for of, said, to in _VARIANTS if of == style and said.is_in(words)), style)


def is_rotary(text: str) -> bool:
    """Say whether a text speaks of a rotary valve, of whatever kind."""
    return _ROTARY.is_in(text) and not _NO_CURVE.search(plain(text))


def is_only_a_style(text: str) -> bool:
    """Say whether a text has no words but those of a style and its ports."""
    words = plain(text)
    return words.replace(" ", "_") in _NAMES or not _OF_A_STYLE.removed_from(words).strip()


def characteristics_in(text: str, *, is_title: bool = False) -> list[str]:
    """Find the characteristics that a text names. In a title, EP or QO may be a product."""
    words = _NO_CURVE.sub(" ", plain(text))
    return [
        name
        for name, known in _CURVES.items()
        if known.is_in(words)
        or (not is_title and name in _CURVE_CODES and _CURVE_CODES[name].is_in(words))
        or (name in _CURVES_ALONE and _CURVES_ALONE[name].is_all(words))
    ]


def parse_characteristic(text: str) -> str | None:
    """Read a cell that names one characteristic and says nothing more."""
    found = characteristics_in(text)
    if len(found) != 1:
        return None
    rest = _BESIDE_A_CURVE.removed_from(plain(text)).strip()
    known = (each.get(found[0]) for each in (_CURVES, _CURVE_CODES, _CURVES_ALONE))
    return found[0] if any(each and each.is_all(rest) for each in known) else None


def ports_in(text: str) -> int | None:
    """Return 3 for a three-way valve, 2 for a two-way valve or both, and otherwise None."""
    words = plain(_INCHES.sub(" ", text[:MAX_LENGTH]))  # a 3" port is not three ports
    return 2 if _TWO_WAY.is_in(words) else 3 if _THREE_WAY.search(words) else None


def stages_in(text: str) -> int | None:
    """Return the number in a text such as "Globe, 3-stage trim"."""
    found = set(_STAGES.findall(plain(text)))
    return int(found.pop()) if len(found) == 1 else None


def trim_in(header: str) -> tuple[str, str]:
    """Split a header into the words that name a trim, as in "Kvs reduced", and the rest."""
    found = " ".join(each[0] for each in _TRIM.finditer(header[:MAX_LENGTH]))
    rest = re.sub(r"[\[(]\s*[\])]", "", _TRIM.sub("", header)) if found else header
    return found, rest.strip(" ,-–:") if found else rest


def names_a_direction(text: str) -> bool:
    return _DIRECTION.is_all(text)


def phases_of(text: str) -> list[str] | None:
    """Read a list of phases. Return None unless all is understood: a short list rejects valves."""
    phases = []
    items = re.split(r"[,;/&+|]|\band\b|\bor\b", text[:MAX_LENGTH])
    for item in filter(None, map(plain, items)):
        named = [name for name, said in _PHASES.items() if re.search(rf"\b(?:{said})\b", item)]
        if not named or re.search(r"\bno[nt]?\b|except", item):
            return None
        phases += named
    return list(dict.fromkeys(phases)) or None
