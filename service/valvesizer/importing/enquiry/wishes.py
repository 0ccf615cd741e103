"""What a list asks of a valve in passing, held against the valve that was picked."""

import re
from collections.abc import Iterator

from valvesizer.errors import quoted
from valvesizer.importing.enquiry.valves import ListValve
from valvesizer.inputs.notes import warning
from valvesizer.schemas.common import Note
from valvesizer.schemas.selection import Candidate
from valvesizer.selection.catalog import style_name
from valvesizer.selection.choice import Choice
from valvesizer.selection.materials import SOUR_SERVICE
from valvesizer.sizing.pressure_classes import DEFAULT_MATERIAL
from valvesizer.sizing.travel import DEFAULT_RANGEABILITY

FAMILIES = {
    "globe": ("globe", "small_flow"),
    "angle": ("angle",),
    "butterfly": ("butterfly",),
    "ball": ("ball", "segmented_ball"),
}
_STYLES = "|".join(FAMILIES)
_CLAUSES = re.compile(r"[;,.]\s")
_STYLE = re.compile(
    rf"(?i)\b({_STYLES})(?=s?\W*$|\s(?:or|and)\s|/|\s(?:control )?(?:valve|type|style|body|only))"
)
_ANOTHER_VALVE = re.compile(r"(?i)isolat|by-?pass|\bblock|manual|drain|existing|replac|by others")
_NOT = re.compile(r"(?i)\b(?:no|not|avoid|except|unacceptable)\b")
_TRIM = re.compile(r"(?i)\b(?:(linear)|equal[- ]?(?:percent\w*|%)) (?:trim|char|plug)")
_LINE_SIZE = re.compile(r"(?i)\bline[- ]sized?\b(?! ?:? ?(?:dn|nps|\d))")
_TURNDOWN = re.compile(r"(?i)\b(?:turn-?down|rangeability)\D{0,20}(\d{1,4}) ?(?::|to) ?1\b")
_ON_OFF = re.compile(r"(?i)\bon ?[/-] ?off\b")
_SPECIAL = re.compile(
    r"(?i)\b(?:self[- ](?:acting|operated|regulating)|hygienic|tri[- ]?clamp|bubble[- ]?tight"
    r"|(?:stainless(?: steel)?|ss|316l?|duplex|bronze|monel|hastelloy) bod(?:y|ies))\b"
)
_DECIBELS = re.compile(r"(?i)(?<![\d.])([6-9]\d|1[01]\d)(?:\.\d)?(?![\d.])")
_IN_DECIBELS = re.compile(r"(?i)(?<![a-z])dba?\b")
_A_LIMIT = re.compile(r"(?i)[<≤]|\b(?:max|limit|exceed|allow|permi|below|under|less|zul)")
_SOUR = re.compile(r"(?i)\b(?:sour|nace|mr[- ]?01-?(?:75|03)|15156)\b")
_OF_MATERIAL = re.compile(r"(?i)(?:body |housing )?material(?: body)?")  # never "Material cost"
_DENIED = re.compile(r"(?i)\b(?:no|not|non|none|n/?a|false)\b|: [n0-]$|\bcream\b")


def unmet_wishes(valve: ListValve, choice: Choice) -> Iterator[Note]:
    selection = choice.selection
    pick = selection.selected
    if pick is None:
        return
    cells = [f"{heading}: {value}"[:400] for heading, value in valve.carried.items()]
    for text in dict.fromkeys((*valve.remarks, *cells)):
        is_remark = text in valve.remarks
        if _is_too_loud(text, pick) or (is_remark and _asks_for_another(text, pick, choice)):
            yield _doubt(f"The list says {quoted(text)}, and this valve may not meet that.")
    said = (*valve.remarks, *cells, valve.terms.get("service", ""))
    sour = next((text for text in said if _SOUR.search(text) and not _DENIED.search(text)), None)
    if sour and not any(SOUR_SERVICE in note.message for note in selection.warnings):
        yield warning("material_review", f"By {quoted(sour)}, this {SOUR_SERVICE}. Ask the maker.")
    if valve.tag is None and len(valve.cases) == 1 and valve.cases[0].name in ("min", "norm"):
        yield _doubt(
            f"The row is a {quoted(valve.cases[0].name)} case with no tag, so this valve is for it "
            "alone. Give the cases of each valve one tag."
        )


def unconfirmed_material(valve: ListValve, pick: Candidate) -> Iterator[Note]:
    """For a maker's entry. A selection itself compares only the materials of the class table."""
    asked, own = valve.material, pick.attributes or {}
    known = valve.terms.get("body_material")
    if not asked or (known and pick.body_material):
        return
    stated = [text for name, text in own.items() if _OF_MATERIAL.fullmatch(name)]
    stated += [pick.body_material] if pick.body_material else []
    if any(asked.casefold() in text.casefold() for text in (*own.values(), *stated, pick.model)):
        return
    if stated or known != DEFAULT_MATERIAL:
        has = f"is of {quoted(stated[0])}" if stated else "names no material"
        yield warning("other_material", f"The list asks for {quoted(asked)}, and this entry {has}.")


def _doubt(message: str) -> Note:
    return warning("reading_in_doubt", message, "caution")


def _is_too_loud(text: str, pick: Candidate) -> bool:
    if not (_IN_DECIBELS.search(text) and _A_LIMIT.search(text)):
        return False
    clauses = [each for each in _CLAUSES.split(text) if _IN_DECIBELS.search(each)]
    limits = [float(level) for each in clauses for level in _DECIBELS.findall(each)]
    return bool(limits) and any(
        case.noise is None or case.noise.level > min(limits) for case in pick.cases
    )


def _asks_for_another(text: str, pick: Candidate, choice: Choice) -> bool:
    own = style_name(pick.style)
    for clause in _CLAUSES.split(text):
        if _ANOTHER_VALVE.search(clause):
            continue
        if named := [each.lower() for each in _STYLE.findall(clause)]:
            is_named = any(own.startswith(FAMILIES[each]) for each in named)
            if is_named == bool(_NOT.search(clause)):
                return True
    trim, turndown = _TRIM.search(text), _TURNDOWN.search(text)
    installation = choice.points[0].installation
    rangeability = installation.stated.rangeability or DEFAULT_RANGEABILITY
    is_reduced = installation.valve.has_fittings or installation.line is None
    return bool(
        (trim and pick.characteristic != ("linear" if trim[1] else "equal_percentage"))
        or (turndown and int(turndown[1]) > rangeability)
        or (is_reduced and _LINE_SIZE.search(text))
        or (choice.needs.controls and _ON_OFF.search(text))
        or _SPECIAL.search(text)
    )
