"""Footnote marks: after a value, inside a header, and at the start of the note itself."""

import re
from typing import Literal, NamedTuple

_LOWERED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁽⁾", "0123456789()")
_RAISED = "[⁰¹²³⁴-⁹⁽⁾]+"
_SIGN = r"\*+|†|‡|※"
_TRAILING = re.compile(
    r"(?i)\s*(?:[(\[](?P<bracketed>\d)[)\]]|\(?(?:see )?notes? ?(?P<named>\d{1,2})\)?"
    rf"|(?P<sign>{_SIGN})|(?<![m⁻])(?<!ft)(?<!in)(?P<raised>{_RAISED}\)?))$"
)
_LEADING = re.compile(
    rf"(?i)\s*(?:notes?\s*:?\s*)?(?:[(\[]?(\d{{1,2}})(?:[)\].:]+\s*|\s+)|({_SIGN})\s*)"
)
_IN_HEADER = re.compile(
    rf"(?i)\s*(?:\(\d(?:,\s?\d)*\)|(?<=\s)\d\)|{_SIGN}|(?<![m⁻])(?<!ft)(?<!in)[¹²³⁴]\)"
    r"|(?<=.)\(?\bnote ?\d+\)?)"
)


class Marked(NamedTuple):
    """A text less the mark at its end. `mark` is as its footnote would begin: `1` or `*`."""

    text: str
    mark: str
    kind: Literal["bracketed", "named", "sign", "raised"] | str


def split_mark(text: str) -> Marked | None:
    """Split off the mark that ends a text, as in `45 (1)`. A mark alone leaves an empty text."""
    match = _TRAILING.search(text) if len(text) <= 120 else None
    if match is None or match.lastgroup is None:
        return None
    mark = match[match.lastgroup].translate(_LOWERED).strip("()")
    return Marked(text[: match.start()], mark, match.lastgroup)


def leading_mark(text: str) -> str | None:
    """Return the mark that a footnote begins with, if the text is one."""
    match = _LEADING.match(re.sub(f"^{_RAISED}", r"\g<0> ", text[:20]).translate(_LOWERED))
    return (match[1] or match[2]) if match else None


def without_marks(header: str) -> str:
    """Remove the marks from a header. A bare superscript stays, since it may be a power."""
    return _IN_HEADER.sub(" ", header)
