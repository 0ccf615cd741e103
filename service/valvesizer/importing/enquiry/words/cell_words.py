"""What a cell may say in place of a number, or for one of a field's choices."""

import re
from functools import lru_cache

from valvesizer.importing.enquiry.words.vocabulary import meanings_of, words_of
from valvesizer.sizing.styles import STYLES

_SAME = ("ditto", "do.", "-do-", "same", "same as above", "as above", "idem", "id.", "dto.", "dito")
DITTOS = frozenset(
    (
        *('"', '""', "''", "〃", "″", "”", "“", "„", '-"-', "-//-", "↑", "同上", "то же", "То же"),
        *("'-do-", "'-DO-", "'-\"-", "'-//-"),  # as a CSV output keeps them from being formulas
        *(form for word in _SAME for form in (word, word.upper(), word.capitalize())),
    )
)
SATURATED = re.compile(r"(?i)sat(\.|'?d|urated|urée?|urad[oa]|ur[oa])?|sattdampf|насыщ\w*\.?|饱和")
ATMOSPHERE = re.compile(
    r"(?i)(?:to )?(?:atm(?:\.|os\.?|osph[eèä]r(?:e|ic|ique|isch))?|атм\.?|大气|常压)"
)
THREE_WAY = re.compile(r"(?i)\b(?:3|three)[- ]?(?:way|port)\b")
MARGIN = (
    r"(?:(?:design|sizing|safety|flow|capacity) )?(?:margins?|allowance|contingency)"
    r"|(?:design|sizing|safety) factor|over-?(?:design|sizing)(?: factor| margin)?"
    r"|(?:sicherheits|auslegungs)?zuschlag|sicherheitsfaktor|(?:auslegungs|sicherheits)reserve"
    r"|(?:veiligheids|ontwerp)?marge|marg(?:en|em|ine)(?: d[ei] \w+)?|(?:emniyet|güvenlik) payı"
    r"|(?:facteur|factor|fator|fattore|coefficiente?) d[ei] (?:sécurité|segur\w+|sicurezza)"
    r"|(?:коэффициент )?запаса?|(?:设计)?[裕余]量"
)

_LEFT_OPEN = re.compile(
    r"(?i)\(?(?:\*+|\?+|t\.?b\.?[acd]\.?|v\.?t\.?[acs]\.?|hold|later|to be \w+|(?:see )?note ?\d+"
    r"|(?:by |per )?(?:vendor|supplier|mfr\.?|mfg\.?|manufacturer|others|bidder|seller)"
    r"(?: to \w+| std\.?| standard)?|(?:vom |durch )?(?:hersteller|lieferant)|(?:par )?fournisseur"
    r"|(?:por |pelo )?(?:fabricante|proveedor|fornecedor)|厂家\w*|待定)\)?(?: ?\(?\*\)?)?"
)
_ZERO = re.compile(r"0(?:[.,]0+)?(?: ?[^\W\d_]+[3³]?(?:/[^\W\d_]+)?)?")
_TRUTHS = {
    **dict.fromkeys(("true", "yes", "y", "x", "1"), True),
    **dict.fromkeys(("false", "no", "n", "0"), False),
}
_CHOICES = {
    "fluid.phase": {
        **dict.fromkeys(("l", "liq"), "liquid"),
        **dict.fromkeys(("g", "v", "gaseous", "gasförmig", "gazeux", "gaseoso", "gasoso"), "gas"),
        **dict.fromkeys(("dampfförmig", "superheated_vapor", "superheated_vapour"), "gas"),
        **dict.fromkeys(("saturated_steam", "superheated_steam", "sat_steam"), "steam"),
        **dict.fromkeys(
            ("vapeur_saturée", "vapeur_surchauffée", "sattdampf", "heißdampf"), "steam"
        ),
        **dict.fromkeys(("2_phase", "2phase", "mixed", "l_v", "v_l", "l_g", "g_l"), "two_phase"),
    },
    "valve.characteristic": {
        **dict.fromkeys(("eq", "eqp", "equal", "equal_percent", "=%", "%"), "equal_percentage"),
        **dict.fromkeys(("eq_percentage", "eq_percent", "eq_pct", "ep", "epm"), "equal_percentage"),
        **dict.fromkeys(("gleichprozentig", "égal", "等百分比"), "equal_percentage"),
        **dict.fromkeys(("lin", "linéaire", "lineal", "lineare", "线性", "линейная"), "linear"),
        **dict.fromkeys(("qo", "quick_open"), "quick_opening"),
        **{name: name for name in ("linear", "equal_percentage", "quick_opening")},
    },
    "valve.style": {
        **{name: name for name in STYLES},
        **dict.fromkeys(("globe_single_seat", "globe_single_seated", "single_seat_globe"), "globe"),
        **dict.fromkeys(("globe_single_port", "globe_2_way", "2_way_globe", "globo"), "globe"),
        **dict.fromkeys(("cage", "cage_guided", "globe_cage_guided", "cage_globe"), "globe_cage"),
        **dict.fromkeys(("globe_double_seat", "double_seat_globe"), "globe_double_port"),
        **dict.fromkeys(("v_ball", "v_port_ball", "v_notch_ball", "vee_ball"), "segmented_ball"),
        **dict.fromkeys(("segment_ball", "ball_segmented", "ball_v_port"), "segmented_ball"),
        **dict.fromkeys(("rotary_plug", "eccentric_rotary_plug", "rotary_globe"), "eccentric_plug"),
        **dict.fromkeys(("high_performance_butterfly", "hpbv"), "butterfly_offset"),
        **dict.fromkeys(("double_offset_butterfly", "offset_butterfly"), "butterfly_offset"),
        **dict.fromkeys(("klappe", "papillon", "mariposa", "farfalla", "蝶阀"), "butterfly"),
    },
    "pressure_basis": {"g": "gauge", "ü": "gauge", "a": "absolute"},
    "flow_basis": {},
}
_TOLD_BY_VOCABULARY = {
    "fluid.phase": ("liquid", "gas", "steam"),
    "pressure_basis": ("gauge", "absolute"),
    "flow_basis": ("standard", "actual"),
}


def is_left_open(text: str) -> bool:
    """As `By vendor` or `TBD`."""
    return len(text) < 40 and bool(_LEFT_OPEN.fullmatch(text))


def is_zero(text: str) -> bool:
    """As `0`, `0.00` or `0 m3/h`."""
    return bool(_ZERO.fullmatch(text))


@lru_cache(maxsize=1024)
def read_choice(path: str, text: str) -> tuple[str | bool, bool]:
    """The choice, and whether it is one that the field is known to have."""
    choice = re.sub(r"[\W_]+", "_", text[:100].lower()).strip("_").removesuffix("_valve") or text
    choice = choice.replace(" ", "")
    known = _TRUTHS if path == "explain" else _CHOICES.get(path, {})
    if choice in known:
        return known[choice], True
    keys, unknown = meanings_of(text[:100])
    if len(set(keys)) == 1 and not unknown and keys[0] in _TOLD_BY_VOCABULARY.get(path, ()):
        return keys[0], True
    return choice, False


def is_on_off(text: str) -> bool:
    return "".join(words_of(text[:40])) in ("onoff", "twoposition", "2position", "openclose")
