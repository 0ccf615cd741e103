"""Makers' words for a style, a characteristic, a material and a phase."""

import re
import unicodedata
from functools import lru_cache

from valvesizer.sizing.styles import STYLES

ROTARY = ("butterfly", "butterfly_offset", "ball", "segmented_ball", "eccentric_plug")
LONGEST = 300  # of the text that is searched for a word

_FAMILIES = {
    "butterfly": r"butterfly|\bhpbv\b|\bbfv\b|klappe|papillon|mariposa|farfalla|borboleta",
    "ball": r"\b(?:v|vee)?ball\b|kugel|segment|\bccv\b|\bbola\b|\bsfera\b"
    r"|(?:boisseau|tournant|secteur) spherique",
    "eccentric_plug": r"(?:ecc?entric|excentric|rotary) (?:\w+ )?(?:plug|globe)|camflex|drehkegel"
    r"|(?:obturateur|clapet) (?:rotatif )?excentre",
    "angle": r"^angle(?: pattern| body| style| type)?$|\bangle (?:valve|body|pattern|globe|style"
    r"|type|seat|flow to|ft[oc]|venturi|cage|contoured)|(?:globe|venturi) angle|eckventil",
    "small_flow_v_notch": r"(?:micro|small|low) ?flow.*notch|^micro ?flow|^needle",
    "globe": r"\bglob[eo]\b|(?:single|double) ?(?:seat|port)|\bcage\b|sliding stem|seat valve"
    r"|durchgangsventil|sitzventil|hubventil|\bsoupape\b",
}
_TO_CLOSE = r"flow to close|\bftc\b"
_VARIANTS = (
    ("butterfly", r"high ?perf|offset|e[cx]c?entric|exzentr|\bhp(?:bv)?\b", "butterfly_offset"),
    ("ball", r"segment|\b(?:v|vee) ?(?:ball|notch|port)|\bv\b", "segmented_ball"),
    ("angle", r"venturi", "angle_venturi"),
    ("angle", _TO_CLOSE, "angle_flow_to_close"),
    ("globe", r"drilled|multi ?hole|perforated", "globe_drilled_cage"),
    ("globe", r"\bcage\b", "globe_cage"),
    ("globe", r"double ?(?:seat|port)|doppelsitz", "globe_double_port"),
    ("globe", r"\bv ?port", "globe_v_port"),
    ("globe", _TO_CLOSE, "globe_flow_to_close"),
)
_DIRECTION = r"flow[ -]to[ -](?:open|close)|\bft[oc]\b"
_CHARACTERISTICS = {
    "equal_percentage": r"\beq(?:ual|l)? ?(?:%|per|pct)|= ?(?:%|per)|\b(?:eqp|eqm|ep|eq)\b|^%$"
    r"|^equal$|equi ?per|gleichproz|\bglp\b|egal pourc|isoporc|igual porc|logarithmic"
    r"|равнопроцент|等百分比",
    "linear": r"\blin(?:ear|eaire|eal|eare)?\b(?! (?:actuat|motion|valve|stroke|control|globe))"
    r"|^линеин\w+$|^(?:直线|线性)",
    "quick_opening": r"(?:quick|fast) ?open|\bq ?o\b|^quick$|快开",
}
_TRIM = re.compile(
    rf"(?i){_DIRECTION}|\b(?:(?:full|standard|reduced|restricted)[ -](?:port|bore|trim|size|area)"
    r"|reduced|restricted|reduziert|r[ée]duit|lin[ée]a(?:r|ire)|equal[ -]?(?:%|percent(?:age)?)"
    r"|eq\.? ?%|eqp|gleichprozentig|[ée]gal pourcentage|quick[ -]open(?:ing)?)(?![a-z])"
    r"(?: trim)?(?: \d\b(?![.,]\d| ?[%°]))?|= ?%"
)
_MATERIALS = {
    "WCB": r"\bwcb\b|\b1 0619\b|\bgp ?240 ?gh\b|\bgs ?c ?25\b|\ba ?105n?\b"
    r"|^(?:(?:cast )?carbon steel|cast steel|c ?s|stahlguss)$",
    "CF8M": r"\bcf ?8m\b|\b1 4408\b|(?<!\d)316(?:sst?)?\b(?! ?(?:l|ti)\b)|\bg ?x5 ?crnimo ?19",
}
_OTHER_MATERIALS = r"iron|bronze|brass|alloy|monel|duplex|\bwc[c69]\b|\blc[bc]\b|\bcf ?[38]\b|lined"
_PHASES = {
    "two_phase": r"two ?phase",
    "liquid": r"liquids?|water|glycol|oils?|brine",
    "gas": r"gas(?:es)?|air",
    "steam": r"steam",
}


def plain(text: str) -> str:
    """Lower case, without accents, and with one space for any punctuation."""
    return _plain(text[:LONGEST])


@lru_cache(maxsize=1024)  # a price list repeats its headers and words in every row
def _plain(text: str) -> str:
    letters = unicodedata.normalize("NFKD", text.replace("º", "°").replace("∆", "Δ"))
    bare = "".join(char for char in letters if not unicodedata.combining(char))
    return re.sub(r"(?:[^\w%=°]|_)+", " ", bare.lower()).strip()


def styles_in(text: str) -> list[str]:
    words = plain(text)
    if (name := words.replace(" ", "_")) in STYLES:
        return [name]
    found = [family for family, pattern in _FAMILIES.items() if re.search(pattern, words)]
    if not found and re.match(r"angle\b(?! of| in| deg)", words) and "," in text:
        found = ["angle"]
    if {"angle", "eccentric_plug", "small_flow_v_notch"} & {*found} and "globe" in found:
        found.remove("globe")  # these are called globes too
    if found == ["ball", "eccentric_plug"] or (found == ["globe"] and words.startswith("angle ")):
        found = ["eccentric_plug" if "ball" in found else "angle"]
    return [with_variant(family, words) for family in found]


def with_variant(style: str, words: str) -> str:
    """`globe` with "flow to close" is `globe_flow_to_close`."""
    return next((to for of, said, to in _VARIANTS if of == style and re.search(said, words)), style)


def characteristics_in(text: str) -> list[str]:
    words = plain(text)
    return [name for name, pattern in _CHARACTERISTICS.items() if re.search(pattern, words)]


def trim_in(header: str) -> tuple[str, str]:
    """The words of a header that name a trim, as in "Kvs reduced", and the rest."""
    found = " ".join(each[0] for each in _TRIM.finditer(header[:LONGEST]))
    rest = re.sub(r"[\[(]\s*[\])]", "", _TRIM.sub("", header)) if found else header
    return found, rest.strip(" ,-–:") if found else rest


def names_a_direction(text: str) -> bool:
    return bool(re.fullmatch(_DIRECTION, text.lower()))


def material_of(text: str) -> str | None:
    """None for any other, and for a choice of several."""
    words = plain(text)
    found = [name for name, pattern in _MATERIALS.items() if re.search(pattern, words)]
    return found[0] if len(found) == 1 and not re.search(_OTHER_MATERIALS, words) else None


def phases_of(text: str) -> list[str] | None:
    """None unless every item of the list is understood, since a short list would reject valves."""
    phases = []
    for item in filter(None, map(plain, re.split(r"[,;/&+|]|\band\b|\bor\b", text[:LONGEST]))):
        named = [name for name, said in _PHASES.items() if re.search(rf"\b(?:{said})\b", item)]
        if not named or re.search(r"\bno[nt]?\b|except", item):
            return None
        phases += named
    return list(dict.fromkeys(phases)) or None
