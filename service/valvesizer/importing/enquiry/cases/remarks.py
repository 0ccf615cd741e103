"""Titles, section rows, footnotes and remarks: whether they bear on the numbers, and how."""

import re
from functools import lru_cache

from msgspec import Struct
from msgspec.structs import replace

from valvesizer.errors import RefusalError, quoted
from valvesizer.importing.enquiry.fields import BY_PATH, LINE_PRESSURES, PRESSURES
from valvesizer.importing.enquiry.headers import multiplied, same_unit, told_by_unit, unit_text
from valvesizer.importing.enquiry.layouts.table import Column
from valvesizer.importing.enquiry.multipliers import HINT_OF_MULTIPLIER
from valvesizer.importing.enquiry.words.cell_words import MARGIN
from valvesizer.importing.enquiry.words.vocabulary import meanings_of
from valvesizer.units.lookup import PRESSURE, known_unit

SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁽⁾", "0123456789()")

_LONGEST = 400
_MARK = re.compile(r"(?i)\s*(?:notes?\s*:?\s*)?(?:[(\[]?(\d{1,2})(?:[)\].:]+\s*|\s+)|(\*+|†|‡)\s*)")
_CLAUSES = re.compile(
    r"(?i)[;,:]\s|(?<!тыс)(?<!tsd)(?<!mio)\.\s|\s[-–]\s|\s[(\[](?=\w+ )"
    r"|\band\b|\bund\b|\bet\b|[，；。]"
)
_UNLESS = re.compile(
    r"(?i)\b(?:unless|except)\b.*?\b(?:noted|stated|specified|shown|otherwise)\b.*"
)
_PLAIN_WORDS = frozenset(
    (
        *("given", "stated", "shown", "expressed", "quoted", "as", "below", "here", "this"),
        *("section", "list", "sind", "son", "sao", "sono", "zijn", "указаны", "angaben", "n", "b"),
        *("указан", "указано", "注", "本", "表", "中"),
    )
)
_PLAIN_KEYS = {"filler", "unit", "units", "remark", "line", "gauge", "absolute", "mass", "volume"}
_QUANTITIES = {"pressure": PRESSURES, "flow": ("flow",), "temperature": ("temperature",)}
_NUMERIC = {"pressure", *(path for path, field in BY_PATH.items() if field.is_numeric)}
_FIGURE = re.compile(
    r"(?i)(?<![\w./-])(?<!note )(?<!rev )\d[\d.,]*(?![\w/-])|\b(?:double|half|twice)\b"
)
_ALARMING = re.compile(
    r"(?i)\b(?:two|2|multi|mixed)[- ]?phase|\bslurry|\bwet steam|\bsuperheated|\bin parallel\b"
    r"|\bper valve\b|\b(?:altitude|elevation)\b.*\d|^\W*(?:deleted|cancell?ed|superseded)\b"
    r"|\bdo not (?:size|use|quote)\b|\bglycol\b.*\d|\d\s*%.*\b(?:glycol|m?[ep]g)\b"
    rf"|\b(?:{MARGIN})\b.*\d|\d.*\b(?:{MARGIN})\b"
    r"|\b(?:add|plus|increase|multiply|oversize|sized? for)\b.*(?:\d\s*%|\bby \d)"
    r"|\b(?:en|em|in) parall?[eè]l[eo]\b|\bparallel ?geschaltet|\bb[ií]f[aá]sic|\bdiphasique"
    r"|\bzweiphas|двухфазн|параллельно|两相|并联|\b[2-6] ?[x×] ?(?:25|33|50) ?%"
)
# Said of one valve, these change its duty or its kind. In a title they are often a plant's name.
_OF_THE_DUTY = re.compile(
    r"(?i)(?<!\bno )(?<!\bnon[- ])(?<!\bnot )(?<!\bfull )(?<!\bwithout )(?<!\bfree of )"
    r"\b(?:flashing|vacuum|sand(?![- ]?(?:blast|cast))|solids|abrasive|fib(?:re|er)s|entrained"
    r"|(?:3|three)[- ]?(?:way|port)(?! (?:solenoid|sov|pilot))|split[- ]range|bi-?directional"
    r"|reverse flow|(?:restriction )?orifice (?:plate )?(?:up|down)stream)\b(?![- ]free)"
    r"|\b(?:flows?|dp|drop|pressures?)\b(?! (?:gauge|test|switch|regulator|arrow|direction)).*"
    r"\b(?:includ|exclud|both\b|shared\b|(?:at|of) (?:the )?pump)"
)


class Convention(Struct, frozen=True, gc=False):
    """What a note such as "all pressures in barg" lays down."""

    paths: tuple[str, ...]
    unit: str | None
    basis: str | None
    text: str


class Remark(Struct, frozen=True, gc=False):
    """It `is_doubtful` where it may bear on the numbers in a way that was not understood.

    It `has_figure` where it puts a number to a quantity, which in a title is often only a name.
    """

    conventions: tuple[Convention, ...] = ()
    is_doubtful: bool = False
    has_figure: bool = False


def footnote_mark(text: str) -> str | None:
    """The mark that a footnote begins with."""
    match = _MARK.match(re.sub(r"^[⁰-⁹¹²³⁽⁾]+", r"\g<0> ", text[:20]).translate(SUPERSCRIPTS))
    return (match[1] or match[2]) if match else None


@lru_cache(maxsize=4096)
def read_remark(text: str) -> Remark:
    body = _UNLESS.sub("", text[:_LONGEST])
    if footnote_mark(body):
        body = re.sub(r"(?i)^\W*(?:notes?\W*)?[\d⁰-⁹¹²³]*\W*", "", body)
    conventions, is_doubtful = [], bool(_ALARMING.search(body))
    about: set[str] = set()
    for clause in _CLAUSES.split(body):
        scaled = _without_multiplied_flow(clause)
        unit, rest = scaled or _without_unit(clause)
        keys, unknown = meanings_of(rest)
        named = {key for key in keys if key in _NUMERIC}
        bases = {"gauge", "absolute"} & set(keys)
        told = BY_PATH["flow"] if scaled else told_by_unit(unit) if unit else None
        kind = None if told is None else "pressure" if told.kind is PRESSURE else told.path
        kind = kind or ("pressure" if bases and "pressure" in named | about else None)
        is_plain = set(keys) <= _PLAIN_KEYS | {kind} and set(unknown) <= _PLAIN_WORDS
        is_plain = is_plain and (not scaled or "flow" in named | about)
        if kind in _QUANTITIES and is_plain and len(bases) < 2 and about <= {kind, *_QUANTITIES}:
            basis = bases.pop() if bases else None
            conventions.append(Convention(_QUANTITIES[kind], unit, basis, text))
        elif named or about:
            has_amount = re.search(r"\d\s*%|[x×]\s*\d", rest) or HINT_OF_MULTIPLIER.search(rest)
            is_standard = {"standard", "actual"} & set(keys) and "flow" in named | about
            is_doubtful = is_doubtful or bool(unit or bases or has_amount or is_standard)
        elif scaled or "absolute" in bases or (unit and not re.search(r"\d", rest)):
            is_doubtful = True
        about = named or about
    return Remark(tuple(conventions), is_doubtful, bool(about and _FIGURE.search(body)))


@lru_cache(maxsize=4096)
def bears_on_a_valve(text: str) -> bool:
    """For a remark on one valve, or a footnote to one of its cells."""
    remark = read_remark(text)
    is_numeric = remark.is_doubtful or remark.has_figure or remark.conventions
    whole = text[:_LONGEST]  # the 2 of "2 phase" may have passed for a footnote's mark
    is_alarming = whole[:1].isdigit() and _ALARMING.search(whole)
    return bool(is_numeric or is_alarming or _OF_THE_DUTY.search(whole))


def _without_multiplied_flow(clause: str) -> tuple[str, str] | None:
    """As "Flows in 1000 kg/h". Without the "in", that would be a flow, and no unit."""
    words = clause.split()[:40] if HINT_OF_MULTIPLIER.search(clause) else []
    for count in (4, 3, 2, 1):
        for start in range(len(words) - count + 1):
            text = unit_text(" ".join(words[start : start + count]).rstrip("."))
            found = None if text.lower().startswith("in ") else multiplied(text, BY_PATH["flow"])
            is_after_in = start > 0 and words[start - 1].lower() in ("in", "en", "em", "в")
            if found and (is_after_in or not found.may_be_a_value):
                return text, " ".join([*words[:start], *words[start + count :]])
    return None


def _without_unit(clause: str) -> tuple[str | None, str]:
    words = re.sub(r"(?<=\d)(?=[a-zA-Z°]{3})|(?<=[\u4e00-\u9fff])(?=[a-zA-Z])", " ", clause).split()
    for start in range(min(len(words), 40)):
        for count in (2, 1) if _may_begin_a_unit(words[start]) else ():
            text = " ".join(words[start : start + count]).strip(".:")
            text = text.strip("[]") if text.count("(") == text.count(")") else text.strip("()")
            text = text[1:-1] if text[:1] + text[-1:] == "()" else text
            is_word = len(text) < 3 and "°" not in text and text != "℃"
            if not is_word and not text.lower().startswith("in ") and _is_unit(text):
                return text, " ".join([*words[:start], *words[start + count :]])
    return None, clause


@lru_cache(maxsize=4096)
def _may_begin_a_unit(word: str) -> bool:
    if word.strip(".,").isdigit():
        return False
    return not word.isalpha() or word.lower() in ("deg", "degrees", "us") or _is_unit(word)


@lru_cache(maxsize=4096)
def _is_unit(text: str) -> bool:
    return text.lower() not in ("atm", "api", "sus") and told_by_unit(text) is not None


def follow(column: Column, convention: Convention) -> None:
    """Gives the column the unit or basis that it lacks, or notes that it has another."""
    if column.path not in convention.paths or (column.is_stated and column.unit):
        return
    unit, basis = convention.unit, convention.basis
    if column.path not in PRESSURES:
        differs = bool(unit and column.unit and not same_unit(unit, column.unit))
    else:
        (own_stem, own_basis), (stem, told) = _parts(column.unit), _parts(unit)
        basis = (basis or told) if column.path in LINE_PRESSURES else None
        own_basis = own_basis or column.basis
        differs = bool(basis and own_basis and basis != own_basis)
        # A drop is often in another unit than the line pressures, and its header says so.
        is_line = column.path in LINE_PRESSURES
        differs = differs or bool(is_line and stem and own_stem and stem != own_stem)
        column.basis = column.basis or (None if own_basis else basis)
    if differs:
        own = " ".join(filter(None, (column.unit, column.basis)))
        column.conflict = (
            f"It is in {quoted(own)}, but the list also says {quoted(convention.text)}."
        )
    column.unit = column.unit or unit


def overrule(read: list[Column], terms: list[Column], convention: Convention) -> list[Column]:
    """Clears the units that a section's heading replaces, and returns the columns that had them.

    None is cleared if another pressure, such as the drop, might be meant to change as well.
    """
    stem = _parts(convention.unit)[0]
    if convention.paths == PRESSURES and stem:
        others = (c for c in (*read, *terms) if c.path not in LINE_PRESSURES and c.unit)
        if any(BY_PATH[c.path].kind is PRESSURE and _parts(c.unit)[0] != stem for c in others):
            return []
    replaced = []
    for column in read:
        trial = replace(column)
        follow(trial, convention)
        if trial.conflict and not column.conflict and not column.first_of:
            if convention.unit and not HINT_OF_MULTIPLIER.search(column.unit or ""):
                own, told = _parts(column.unit)[1], _parts(convention.unit)[1]
                is_line = column.path in LINE_PRESSURES and not (told or convention.basis)
                column.unit, column.basis = None, (own or column.basis) if is_line else None
                replaced.append(column)
            elif column.path in LINE_PRESSURES and not convention.unit:
                column.unit, column.basis = _parts(column.unit)[0], None
                replaced.append(column)
    return replaced


def is_heading(text: str) -> bool:
    """Whether it names a section beside giving its units. A note may be about the rows above."""
    if footnote_mark(text) or re.match(r"(?i)\W*n\.?b\b", text):
        return False
    keys, unknown = meanings_of(_without_unit(_UNLESS.sub("", text[:_LONGEST]))[1])
    is_named = set(unknown) - _PLAIN_WORDS or set(keys) - _PLAIN_KEYS - set(_QUANTITIES)
    return bool(is_named) and "remark" not in keys and "above" not in unknown


def _parts(unit: str | None) -> tuple[str | None, str | None]:
    try:
        found = known_unit(unit) if unit else None
    except RefusalError:
        return unit, None
    return (found.stem, found.basis) if found else (unit, None)
