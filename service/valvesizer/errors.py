"""The one exception tree, and the wording that refusals share."""

from collections.abc import Iterable
from difflib import get_close_matches

_QUOTE_LENGTH = 60


class ValvesizerError(Exception):
    """Anything that this package raises on purpose."""


class RefusalError(ValvesizerError):
    """A request that gets no answer.

    `fact` says what is wrong, and `cure` what to send instead. `detail` is both together, and
    `pointer` is the field at fault. Of a request with cases, `case` is the index of the one that
    was being read, and `others` are further fields that break the schema.
    """

    case: int | None = None
    others: tuple["RefusalError", ...] = ()

    def __init__(self, code: str, detail: str, pointer: str = "", *, cure: str = "") -> None:
        super().__init__(code, detail, pointer)
        self.code, self.fact, self.cure, self.pointer = code, detail, cure, pointer

    @property
    def detail(self) -> str:
        return f"{self.fact} {self.cure}".strip()

    def __str__(self) -> str:
        return self.detail

    def at(self, pointer: str) -> "RefusalError":
        """Place the refusal, in a layer that knows the request."""
        self.pointer = pointer
        return self

    def about(self, subject: str) -> "RefusalError":
        """Say what the refusal is about, such as a column or a sheet."""
        self.fact = f"{subject}: {self.fact}"
        return self

    def with_cure(self, cure: str) -> "RefusalError":
        """Word the cure in the terms of the way in: a flag, an option or a column."""
        self.cure = cure
        return self


class StartupError(ValvesizerError):
    """A setting or a file that the operator must mend before the service can start."""


def printable(text: str) -> str:
    if text.isprintable():
        return text
    return "".join(char if char.isprintable() else " " for char in text)


def quoted(text: str) -> str:
    """A caller's text for a message: short, printable and on one line."""
    shown = printable(text[:_QUOTE_LENGTH])
    return f'"{shown}…"' if len(text) > _QUOTE_LENGTH else f'"{shown}"'


def listed(words: Iterable[str], last: str = "or") -> str:
    """`a, b or c`."""
    *head, tail = words
    return f"{', '.join(head)} {last} {tail}" if head else tail


def nearest(text: str, known: dict[str, str], count: int = 3, cutoff: float = 0.6) -> list[str]:
    """The names in `known` (folded spelling to name) whose spelling is closest to `text`."""
    text = text[:_QUOTE_LENGTH]
    letters, length = set(text), len(text)
    # A letter that a name lacks cannot match. That rules most out, in a tenth of difflib's time.
    likely = [
        name
        for name in known
        if 2 * (length - len(letters.difference(name))) >= cutoff * (length + len(name)) - 1e-9
    ]
    matches = get_close_matches(text, likely, 4 * count, cutoff) if likely else []
    return list(dict.fromkeys(known[match] for match in matches))[:count]
