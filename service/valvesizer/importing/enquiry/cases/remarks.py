"""Titles, section rows, footnotes and remarks: whether they bear on the numbers, and how."""

import re
from functools import lru_cache

from msgspec import Struct
from msgspec.structs import replace

from valvesizer.errors import RefusalError, quoted
from valvesizer.importing.enquiry.fields import BY_PATH, LINE_PRESSURES, PRESSURES
from valvesizer.importing.enquiry.header_words import meanings_of, words_of
from valvesizer.importing.enquiry.headers import multiplied, same_unit, told_by_unit
from valvesizer.importing.enquiry.layouts.table import Column
from valvesizer.importing.enquiry.multipliers import HINT_OF_MULTIPLIER
from valvesizer.importing.tables.headers import unit_text
from valvesizer.units.lookup import PRESSURE, known_unit
from valvesizer.vocabulary.footnotes import leading_mark
from valvesizer.vocabulary.matching import Words
from valvesizer.vocabulary.text import UNSPACED
from valvesizer.vocabulary.valves import ports_in

_LONGEST = 400
_MULTIPLE = Words("column", "thousand", "million")
_CLAUSES = re.compile(
    r"(?i)[;,:]\s|"
    + "".join(f"(?<!{word})" for word in _MULTIPLE.phrases if len(word) < 4)  # as in "Tsd. kg/h"
    + rf"\.\s|\s[-–]\s|\s[(\[](?=\w+ )|[，；。]|(?=\w\w){Words('column', 'and').whole_words}"
)
_MARGIN, _IN = Words("cell", "margin").whole_words, Words("note", "in")
_UNLESS = re.compile(
    r"(?i)\b(?:unless|except)\b.*?\b(?:noted|stated|specified|shown|otherwise)\b.*"
)
_PLAIN_WORDS = frozenset(word for each in Words("note", "plain").phrases for word in words_of(each))
_PLAIN_KEYS = {"filler", "unit", "units", "remark", "line", "gauge", "absolute", "mass", "volume"}
_QUANTITIES = {"pressure": PRESSURES, "flow": ("flow",), "temperature": ("temperature",)}
_NUMERIC = {"pressure", *(path for path, field in BY_PATH.items() if field.is_numeric)}
_FIGURE = re.compile(
    r"(?i)(?<![\w./-])(?<!note )(?<!rev )\d[\d.,]*(?![\w/-])|\b(?:double|half|twice)\b"
)
_ALARMING = re.compile(
    rf"(?i){Words('note', 'two_phase_or_parallel').whole_words}"
    r"|\b(?:altitude|elevation)\b.*\d|^\W*(?:deleted|cancell?ed|superseded)\b"
    rf"|\bglycol\b.*\d|\d\s*%.*\b(?:glycol|m?[ep]g)\b|{_MARGIN}.*\d|\d.*{_MARGIN}"
    r"|\b(?:add|plus|increase|multiply|oversize|sized? for)\b.*(?:\d\s*%|\bby \d)"
    r"|\b[2-6] ?[x×] ?(?:25|33|50) ?%"
)
# Said of one valve, these change its duty or its kind. In a title they are often a plant's name.
_OF_THE_DUTY = re.compile(
    r"(?i)(?<!\bno )(?<!\bnon[- ])(?<!\bnot )(?<!\bfull )(?<!\bwithout )(?<!\bfree of )"
    r"\b(?:flashing|vacuum|sand(?![- ]?(?:blast|cast))|solids|abrasive|fib(?:re|er)s|entrained"
    r"|split[- ]range|bi-?directional"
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
    """What a title or a note says. It `is_understood` where it has nothing but conventions.

    It `is_doubtful` where it may bear on the numbers in a way that was not understood.
    It `has_figure` where it puts a number to a quantity, which in a title is often only a name.
    """

    conventions: tuple[Convention, ...] = ()
    is_doubtful: bool = False
    has_figure: bool = False
    is_understood: bool = False


@lru_cache(maxsize=4096)
def read_remark(text: str) -> Remark:
    """Read a note clause by clause, for the units and bases that it lays down."""
    body = _UNLESS.sub("", text[:_LONGEST])
    if leading_mark(body):
        body = re.sub(r"(?i)^\W*(?:notes?\W*)?[\d⁰-⁹¹²³]*\W*", "", body)
    conventions, is_doubtful, is_understood = [], bool(_ALARMING.search(body)), True
    about: set[str] = set()
    for clause in map(_read_clause, _CLAUSES.split(body)):
        if kind := _kind_laid_down(clause, about):
            basis = min(clause.bases, default=None)
            conventions.append(Convention(_QUANTITIES[kind], clause.unit, basis, text))
        else:
            is_doubtful = is_doubtful or _is_doubtful(clause, about)
            is_understood = is_understood and clause.is_plain(*_QUANTITIES) and not clause.unit
        about = clause.named or about
    has_figure = bool(about and _FIGURE.search(body))
    is_understood = is_understood and bool(conventions) and len(text) <= _LONGEST
    return Remark(tuple(conventions), is_doubtful, has_figure, is_understood)


class _Clause(Struct, frozen=True, gc=False):
    """`rest` is its text less its unit, and `named` the quantities in that."""

    unit: str | None
    is_scaled: bool
    rest: str
    keys: set[str]
    unknown: set[str]
    named: set[str]
    bases: set[str]

    def is_plain(self, *kinds: str | None) -> bool:
        return self.keys <= {*_PLAIN_KEYS, *kinds} and self.unknown <= _PLAIN_WORDS


def _read_clause(text: str) -> _Clause:
    scaled = _without_multiplied_flow(text)
    unit, rest = scaled or _without_unit(text)
    keys, unknown = map(set, meanings_of(rest))
    bases = keys & {"gauge", "absolute"}
    return _Clause(unit, bool(scaled), rest, keys, unknown, keys & _NUMERIC, bases)


def _kind_laid_down(clause: _Clause, about: set[str]) -> str | None:
    """Name the quantity whose unit or basis a clause gives, if it says no more than that."""
    subjects = clause.named | about
    told = BY_PATH["flow"] if clause.is_scaled else told_by_unit(clause.unit or "")
    kind = None if told is None else "pressure" if told.kind is PRESSURE else told.path
    kind = kind or ("pressure" if clause.bases and "pressure" in subjects else None)
    is_plain = clause.is_plain(kind) and (not clause.is_scaled or "flow" in subjects)
    is_clear = len(clause.bases) < 2 and about <= _QUANTITIES.keys()
    return kind if kind in _QUANTITIES and is_plain and is_clear else None


def _is_doubtful(clause: _Clause, about: set[str]) -> bool:
    rest, subjects = clause.rest, clause.named | about
    if not subjects:
        is_bare_unit = clause.unit and not re.search(r"\d", rest)
        return bool(clause.is_scaled or "absolute" in clause.bases or is_bare_unit)
    has_amount = re.search(r"\d\s*%|[x×]\s*\d", rest) or HINT_OF_MULTIPLIER.search(rest)
    is_standard = clause.keys & {"standard", "actual"} and "flow" in subjects
    return bool(clause.unit or clause.bases or has_amount or is_standard)


@lru_cache(maxsize=4096)
def bears_on_a_valve(text: str) -> bool:
    """Say whether a remark on one valve, or a footnote to its cell, may change its numbers."""
    remark = read_remark(text)
    is_numeric = remark.is_doubtful or remark.has_figure or remark.conventions
    whole = text[:_LONGEST]  # the 2 of "2 phase" may have passed for a footnote's mark
    is_alarming = whole[:1].isdigit() and _ALARMING.search(whole)
    return bool(is_numeric or is_alarming or _OF_THE_DUTY.search(whole) or ports_in(whole) == 3)


def _without_multiplied_flow(clause: str) -> tuple[str, str] | None:
    """As "Flows in 1000 kg/h". Without the "in", that would be a flow, and no unit."""
    words = clause.split()[:40] if HINT_OF_MULTIPLIER.search(clause) else []
    for count in (4, 3, 2, 1):
        for start in range(len(words) - count + 1):
            text = unit_text(" ".join(words[start : start + count]).rstrip("."))
            found = None if text.lower().startswith("in ") else multiplied(text, BY_PATH["flow"])
            is_after_in = start > 0 and _IN.is_all(words[start - 1])
            if found and (is_after_in or not found.may_be_a_value):
                return text, " ".join([*words[:start], *words[start + count :]])
    return None


def _without_unit(clause: str) -> tuple[str | None, str]:
    words = re.sub(rf"(?<=\d)(?=[a-zA-Z°]{{3}})|(?<=[{UNSPACED}])(?=[a-zA-Z])", " ", clause).split()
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
    if leading_mark(text) or re.match(r"(?i)\W*n\.?b\b", text):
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
