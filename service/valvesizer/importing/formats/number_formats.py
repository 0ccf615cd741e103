"""What a spreadsheet's number format shows beside a number, or does to it."""

import operator
import re
from functools import lru_cache

from msgspec import Struct

_DATE_FORMATS = (*range(14, 23), *range(27, 37), *range(45, 48), *range(50, 59))
BUILT_IN_FORMATS = {9: "0%", 10: "0%", **dict.fromkeys(_DATE_FORMATS, "yyyy-mm-dd")}

_LONGEST = 255
_TOKEN = re.compile(r'"[^"]*"?|[\\_*].|\[[^\]]*\]|general|(?<=[0#.])e[+-]|.', re.I | re.S)
_CONDITION = re.compile(r"\[(<>|[<>]=?|=) *(-?(?:\d+\.?\d*|\.\d+)(?:[Ee][+-]?\d+)?)\]")
_BARE_NUMBER = re.compile(r" *[-+−]?[.,]?\d[\d., ]*")
_TESTS = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "<>": operator.ne,
}
_MULTIPLIERS = {1: ("k",), 2: ("m", "mn", "mio")}


class _Section(Struct, frozen=True, gc=False):
    text: str
    percents: int
    thousands: int
    is_date: bool
    condition: tuple[str, float] | None


def _section(tokens: list[str]) -> _Section:
    text = code = ""
    condition = None
    for token in tokens:
        if token[0] in '"\\':
            text += token[1:].removesuffix('"') if token[0] == '"' else token[1:]
        elif found := _CONDITION.fullmatch(token):
            condition = found[1], float(found[2])
        elif token.startswith("[$"):
            text += token[2:-1].partition("-")[0]
        elif token.lower() in ("general", "e+", "e-", "@"):
            code += "0"
        elif token[0] not in "[_*":
            is_fraction = token == "/" and code.endswith(("?", "#", "0"))
            if not is_fraction and not re.search(r"/\d*\d$", code + token) and token not in "0#?.,":
                text += token
            code += token
    is_date = bool(re.search("(?i)[dmyhs]", code)) and not re.search(r"[#?]|(?<![.0])0", code)
    thousands = sum(map(len, re.findall(r"(?<=[0#?.]),+(?![,0#?])", code)))
    return _Section(" ".join(text.split()), code.count("%"), thousands, is_date, condition)


def _groups(number_format: str) -> list[list[str]]:
    groups: list[list[str]] = [[]]
    for token in _TOKEN.findall(number_format):
        if token == ";":
            groups.append([])
        else:
            groups[-1].append(token)
    return groups


@lru_cache(maxsize=1024)
def _sections(number_format: str) -> tuple[_Section, ...]:
    """The sections that are for numbers."""
    groups = _groups(number_format)
    return tuple(_section(group) for group in groups[:3] if "@" not in group or group is groups[0])


@lru_cache(maxsize=1024)
def _after_text(number_format: str) -> str:
    """What the section for texts shows after the text."""
    last = _groups(number_format)[-1]
    after = _section(last[last.index("@") :]).text if "@" in last else ""
    return after if after.strip("-() ") else ""


def _section_for(number: float, number_format: str) -> _Section:
    sections = _sections(number_format[:_LONGEST])
    if any(each.condition for each in sections):
        for each in sections:
            if not each.condition or _TESTS[each.condition[0]](number, each.condition[1]):
                return each
    index = 1 if number < 0 else 2 if number == 0 else 0
    return sections[index if index < len(sections) else 0]


def is_plain_format(number_format: str) -> bool:
    sections = _sections(number_format[:_LONGEST])
    return not _after_text(number_format[:_LONGEST]) and not any(
        each.text.strip("-() ") or each.thousands or each.is_date for each in sections
    )


def is_date_format(number_format: str) -> bool:
    return _sections(number_format[:_LONGEST])[0].is_date


def text_as_shown(text: str, number_format: str) -> str:
    """A number that was typed as text, with the unit that its format shows after it."""
    unit = _after_text(number_format[:_LONGEST])
    return f"{text.strip()} {unit}" if unit and _BARE_NUMBER.fullmatch(text) else text


def as_shown(number: float, number_format: str) -> tuple[str | float, str]:
    """The number, unrounded, on the scale that it is shown in, and the text beside it."""
    section = _section_for(number, number_format)
    text = section.text
    if number < 0:  # the sign, or the brackets that stand for it
        text = (text[1:-1] if text[:1] + text[-1:] == "()" else text.removeprefix("-")).strip()
    if not text.strip("-–+() "):
        text = ""
    if not section.percents and not section.thousands:
        return number, text
    if text.lower() in _MULTIPLIERS.get(section.thousands, ()):  # 12k is 12000, and not 12 kelvin
        return number, ""
    shown = float(f"{number * 10.0 ** min(2 * section.percents - 3 * section.thousands, 9):.15g}")
    if not text or abs(shown) == float("inf"):  # the header's unit could be meant for either
        return f"#SHOWN AS {shown:.15g} BUT SAVED AS {number:.15g}", ""
    return shown, text
