"""One header or label: the field that it names, and its unit."""

import re
from functools import lru_cache
from typing import NamedTuple

from valvesizer.importing.catalog.fields import languages
from valvesizer.importing.catalog.fields.header_units import axis_of, is_unit_of
from valvesizer.vocabulary.valves import plain

POINT_COEFFICIENTS = ("cv", "kv", "coefficient")  # the last does not say which it is
COEFFICIENTS = (*POINT_COEFFICIENTS, "rated_cv", "rated_kv")
FACTORS = ("fl", "xt", "fd", "km", "c1", "cg")
QUANTITIES = (*COEFFICIENTS, *FACTORS)
PLAIN_NUMBERS = ("rangeability", "xfz", "sigma_limit", "acoustic_efficiency", "strouhal")
# Release 1.0 passed over the columns that begin so, so they can never be a fault.
REMARKS = ("note", "remark", "comment", "description", "price", "maker", "manufacturer")

_MAX = (
    "(?:max|maximum|maxi|(?:max(?:imum)?)?(?:allow(?:able|ed)?|perm(?:issible|itted)?)"
    "|maximaler?|(?:max)?zul(?:assiger?)?|(?:maxi?)?admissible)"
)
_FULL = "(?:rated|max|maximum|nominal|full|total|fullopen|fullyopen|wideopen|catalog|catalogue)"
_RUNNING = "(?:throttling|modulating|operating|working|flowing)?"
_DROP = (
    "(?:[δd]p|deltap|pressuredrop|diff(?:erential)?press(?:ure)?|differenzdruck"
    "|pressiondifferentielle)"
)
_TEMPERATURE = (
    "(?:operating|working|fluid|mediums?|media|medien|process|service|design|betriebs)?"
    "temp(?:eratur)?e?(?:deservice|dufluide)?"
)
_PRESSURE = (
    "(?:(?:operating|working|inlet|body|static)?press(?:ure)?|(?:betriebs)?druck"
    "|pression(?:deservice)?)"
)
_NUMBER = "(?:no|nr|number|num|code|ref|nummer)"
_STROKE = "(?:travel|stroke|lift|hub|course)"
# Each is matched against the header's letters and digits alone.
_NAMES = {
    "model": rf"model{_NUMBER}?|modelname|modell|modele|modelo|modello",
    "type": rf"typ[eo]?{_NUMBER}?|typedesignation",
    "name": r"series|name|designation|bezeichnung|baureihe|product(?:name|type)?|valve|fig(?:ure)?",
    "id": rf"id|sku|pno|(?:order(?:ing)?|part|article|art|item|stock|cat|catalog|catalogue|product"
    rf"|bestell|artikel){_NUMBER}|ref|reference|code|article",
    "price": r"(?:list|unit|net|sales?|sell(?:ing)?|retail|fob|exw)?price(?:each)?"
    r"|(?:listen|netto|verkaufs)?preis|prix(?:unitaire|devente)?(?:ht)?|precio|prezzo|rrp|msrp",
    "style": r"(?:body)?style|bodytype|bauart|bauform",
    "characteristic": r"(?:inherent|flow|trim|inherentflow)?char(?:acteristics?|act)?|kennlinie"
    r"|caracteristi(?:que|ca)",
    "trim": r"trim(?:type|form)?|plug(?:type)?|curve",
    "direction": r"flowdirection|flowaction|direction",
    "size": r"(?:nominal|nom|body|nominalbody)?size|nom(?:inal)?(?:diameter|dia|bore|pipesize)"
    r"|nennweite|diametrenominal|taille|tamano",
    "rated_cv": rf"{_FULL}cvs?|cvs|cv{_FULL}|cv100|cvr|cvaab|cvstandard|standardcv",
    "rated_kv": rf"{_FULL}kvs?|kvs|kvs?{_FULL}|kv100|kvs?aab|kvs?standard|standardkvs?",
    "cv": r"cv",
    "kv": r"kv",
    "coefficient": rf"{_FULL}?(?:flow)?coeff(?:icients?)?|durchflusskoeffizient",
    "fl": r"fl|cf|(?:liquid)?(?:pressure)?recovery(?:fl)?|fl(?:liquid)?(?:pressure)?recovery"
    r"|criticalflow(?:cf|fl)?",
    "xt": r"xt|(?:terminal)?pressure(?:drop|differential)ratio(?:xt)?",
    "fd": r"fd|stylemodifier(?:fd)?",
    "km": r"km|fl2",
    "c1": r"c1",
    "cg": r"cg",
    "rangeability": r"(?:inherent)?rangeability(?:sv)?|stellverhaltnis|sv",
    "xfz": r"xfz",
    "sigma_limit": r"sigmalimit|σlimit|sigmamr|σmr",
    "acoustic_efficiency": r"acousticefficiency|aη",
    "strouhal": r"strouhal(?:number)?|stp",
    "travel": r"(?:stem|plug)?(?:travel|opening|open|position|offnung|ouverture|apertura)"
    rf"|rel(?:ative)?{_STROKE}|{_STROKE}(?:position|open)",
    "stroke": rf"{_FULL}{_STROKE}|stroke|lift|hub|course|nennhub",
    "angle": r"(?:opening|dis[ck]|ball|rotation)?(?:angle|rotation)(?:opening|open|rotation)?"
    r"|dis[ck](?:position|opening)|(?:offnungs|stell)?winkel",
    "pressure_class": r"(?:ansi|asme|pressure|body|flange)*(?:class|rating|cl)(?:ansi|asme)?"
    r"|ansi|asme",
    "pn": r"pn(?:class|rating)?|nominalpressure(?:pn)?|pressure(?:rating|class)pn|nenndruck(?:pn)?",
    "body_material": r"(?:body|housing)?(?:material|matl|mat)(?:body)?|(?:gehause)?werkstoff"
    r"|(?:materiau|matiere)(?:du)?(?:corps)?",
    "body": r"body",
    "max_pressure": rf"{_MAX}{_PRESSURE}|{_PRESSURE}{_MAX}|(?:working|operating)pressure|pmax|ps"
    rf"|mawp|mwp|cwp|pmo|{_MAX}wp|body{_MAX}{_PRESSURE}",
    "max_pressure_drop": rf"{_MAX}{_RUNNING}(?:{_DROP}|differential)|{_DROP}{_MAX}|[δd]pmx|mopd",
    "close_off": rf"{_MAX}?(?:close|shut)off(?:{_DROP}|pressure)?|[δd]ps"
    rf"|{_MAX}?schlie(?:ß|ss)druck|pressiondefermeture|{_MAX}closingpressure",
    "min_temperature": rf"min(?:imum)?{_TEMPERATURE}|{_TEMPERATURE}(?:range)?(?:min(?:imum)?|from)"
    r"|ts?min",
    "max_temperature": rf"{_MAX}{_TEMPERATURE}|{_TEMPERATURE}(?:range)?(?:{_MAX}|to)|ts?max|tmo",
    "temperature": rf"{_TEMPERATURE}(?:range|limits?|bereich)?|ts",
    "phases": r"phases?",
    "leakage_class": r"(?:seat)?leak(?:age)?(?:class)?|shutoffclass|leckageklasse",
    "seat_diameter": r"(?:seat|port|orifice)(?:diameter|dia|bore|size|ø)|sitz(?:durchmesser|ø)",
    "stem_diameter": r"stem(?:diameter|dia|size|ø)|spindeldurchmesser",
    "unbalance_area": r"unbalanced?area",
    "packing": r"(?:stem)?packing",
    "unit": r"units?",
}
_NAMES |= {field: f"{_NAMES[field]}|{pattern}" for field, pattern in languages.NAMES.items()}
_NAME = re.compile("|".join(f"(?P<{field}>{pattern})" for field, pattern in _NAMES.items()))
_FILLERS = re.compile(r"\b(?:valves?|values?|factors?|wert|of|the|at|in)\b")
_BESIDE_SYMBOL = re.compile(r"\b(?:flow |sizing |gas )?(?:coeff(?:icients?)?|capacity)\b")
_SIZE_SYSTEMS = {"dn": "DN", "nps": "NPS", "inch": "in", "inches": "in", "zoll": "in", "ду": "DN"}
_FOOTNOTE = re.compile(r"\s*(?:\(\d(?:,\s?\d)*\)|(?<=\s)\d\)|[*†]+|[¹²³⁴]\))")
_POWER = re.compile(r"(\([^()]*(?:m|in|ft))²\)")  # "(kg/cm²)" has no footnote
_BRACKET = re.compile(r"([^\[(]*)[\[(](.*)[\])]([^\])]*)")
_OPENING = re.compile(
    r"(?<![\w.,/])(\d{1,3}(?:[.,]\d+)?)\s*(%|[°º˚](?!\s?[CF]\b)|deg(?:rees?)?\b\.?|mm\b)", re.I
)
_BARE = re.compile(r"\d{1,3}(?:[.,]\d+)?")
_AROUND_OPENING = re.compile(
    r"(?i)\b(?:at|bei|open(?:ing)?|travel|lift|stroke|angle)\b|[@_]|\(\s*\)"
)
_LONGEST = 120


class Header(NamedTuple):
    """With an `opening`, it is a column of a table across; `axis` is the opening's unit."""

    field: str = ""
    unit: str = ""
    opening: float | None = None
    axis: str = ""


UNKNOWN = Header()


def squeezed(text: str) -> str:
    return re.sub(r"[\W_]", "", plain(text))


def header_of(text: str) -> Header:
    return _header_of(text) if 0 < len(text) <= _LONGEST else UNKNOWN


@lru_cache(maxsize=4096)
def _header_of(text: str) -> Header:
    if _BARE.fullmatch(text):
        return Header(opening=float(text.replace(",", ".")))
    text = _POWER.sub(r"\g<1>2)", text)
    text = " ".join(_FOOTNOTE.sub("", text).rstrip(": ").replace("_", " ").split())
    if said := _OPENING.search(text):
        rest = _AROUND_OPENING.sub(" ", f"{text[: said.start()]} {text[said.end() :]}")
        rest = re.sub(r"[\[(]\s*[\])]", "", rest).strip(" ,-")
        named = _named(rest) if rest else UNKNOWN
        if not rest or named.field in QUANTITIES:
            return named._replace(opening=float(said[1].replace(",", ".")), axis=axis_of(said[2]))
    numbered = re.fullmatch(r"(?i)(cv|kv|fl|xt|fd) ?(\d{0,2}0|\d?5)", text)
    if numbered and numbered[2] != "100":
        return Header(numbered[1].lower(), opening=float(numbered[2]))
    return _named(text)


def _named(text: str) -> Header:
    if bracket := _BRACKET.fullmatch(text):
        name, unit = _whole(f"{bracket[1]} {bracket[3]}"), bracket[2].strip()
        if name.field and (is_unit_of(name.field, unit) or not _whole(text).field):
            if (
                name.field == "size"
                and name.unit
                and unit.lower() in ("mm", "мм", "in", "inch", '"')
            ):
                is_inch = unit.lower() not in ("mm", "мм")
                return Header("size", "NPS" if is_inch else "DN")
            return name._replace(unit=unit if unit.strip("-–— ") else name.unit)
    if (whole := _whole(text)).field:
        return whole
    # A unit with no brackets: "Kvs m3/h", "Size, in", "Kv in l/min".
    for gap in list(re.finditer(r"\s+in\s+|[\s,/]+", text))[:8]:
        name, unit = _whole(text[: gap.start()]), text[gap.end() :]
        if name.field and is_unit_of(name.field, unit):
            return name._replace(unit="DN" if name.unit == "DN" and unit in ("mm", "мм") else unit)
    return UNKNOWN


def _whole(text: str) -> Header:
    words = plain(text.replace("#", " no") if not text.startswith("#") else "")
    if words in _SIZE_SYSTEMS:
        return Header("size", _SIZE_SYSTEMS[words])
    if system := re.fullmatch(r"(dn|nps) (.*)|(.*) (dn|nps)", words):
        if _field(system[2] or system[3]) == "size":
            return Header("size", (system[1] or system[4]).upper())
        return UNKNOWN
    if words.endswith(" in"):  # inches, and not a filler
        return UNKNOWN
    if unit := re.search(r"%|°(?! ?[cf]\b)|\b(?:per ?cent(?:age)?|deg(?:rees?)?)\b", words):
        rest = re.sub(r"\b(?:total|rated|full|max)\b", "", words.replace(unit[0], " "))
        fields = {_field(rest)} - {""} or {_field(word) for word in _FILLERS.sub("", rest).split()}
        if fields and fields <= {"travel", "stroke", "angle"}:
            axis = axis_of(unit[0])
            return Header("angle" if axis == "°" else "travel", axis)
        return Header("angle", "°") if not fields and unit[0].startswith("deg") else UNKNOWN
    return UNKNOWN if "°" in words else Header(_field(words))


def _field(words: str) -> str:
    lean = _FILLERS.sub("", words)
    for spelling in (words, lean, _BESIDE_SYMBOL.sub("", lean)):
        if match := _NAME.fullmatch(re.sub(r"[\s=]", "", spelling)):
            return match.lastgroup or ""
    return ""
