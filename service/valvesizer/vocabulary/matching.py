"""Finding the phrases of the word files in a text."""

import re
from collections.abc import Iterable
from functools import cached_property

from valvesizer.vocabulary.languages import section
from valvesizer.vocabulary.text import UNSPACED, fold

_LETTER = rf"[^\W_{UNSPACED}]"
_GAP = r"[\s_.,/'’()#&-]"
_AROUND = r"[\s_.,:;?*()\[\]-]*"
_IS_UNSPACED = re.compile(f"[{UNSPACED}]")
_MAX_LENGTH = 2000


class Words:
    """The phrases under some keys of a section, in every language.

    Its methods fold their text. Its patterns can also be built into a regular expression, for
    folded text or with `re.IGNORECASE`.
    """

    def __init__(self, section_name: str, *keys: str) -> None:
        self.phrases = [phrase for key in keys for phrase in section(section_name)[key]]

    @cached_property
    def pattern(self) -> str:
        """A pattern for any of the phrases, even inside a word."""
        return _either(self.phrases)

    @cached_property
    def whole_words(self) -> str:
        """A pattern for any of the phrases as whole words."""
        unbounded = [each for each in self.phrases if _IS_UNSPACED.search(each)]
        bounded = [each for each in self.phrases if each not in unbounded]
        # A phrase that begins or ends with a sign, as "eq %" does, may touch a letter there.
        edge = f"(?:(?<!{_LETTER})|(?!{_LETTER}))"
        return f"(?:{edge}{_either(bounded)}{edge}|{_either(unbounded)})"

    def is_all(self, text: str) -> bool:
        """Say whether the text is one of the phrases, punctuation aside."""
        return len(text) < 100 and bool(self._alone.fullmatch(fold(text)))

    def is_in(self, text: str) -> bool:
        return bool(self._anywhere.search(fold(text[:_MAX_LENGTH])))

    def begins(self, text: str) -> bool:
        return bool(self._anywhere.match(fold(text[:_MAX_LENGTH])))

    def ends(self, text: str) -> bool:
        return bool(self._last.search(fold(text[-100:])))

    def removed_from(self, text: str) -> str:
        """Return the folded text, with a space in place of each phrase."""
        return self._anywhere.sub(" ", fold(text[:_MAX_LENGTH]))

    @cached_property
    def _alone(self) -> re.Pattern[str]:
        return re.compile(f"{_AROUND}{self.pattern}{_AROUND}")

    @cached_property
    def _anywhere(self) -> re.Pattern[str]:
        return re.compile(self.whole_words)

    @cached_property
    def _last(self) -> re.Pattern[str]:
        return re.compile(f"{self.whole_words}$")


def literally(phrases: Iterable[str]) -> str:
    """Return a pattern for the phrases just as they are written, the longest first."""
    return f"(?:{'|'.join(map(re.escape, sorted(phrases, key=len, reverse=True))) or '(?!)'})"


def _either(phrases: list[str]) -> str:
    longest_first = sorted(dict.fromkeys(phrases), key=len, reverse=True)
    return f"(?:{'|'.join(map(_pattern_of, longest_first)) or '(?!)'})"


def _pattern_of(phrase: str) -> str:
    parts = []
    for token in re.findall(r" \* | \*$|.", phrase.lower()):
        if len(token) > 1:  # a whole word
            parts.append(f"{_GAP}+{_LETTER}+" + f"{_GAP}+" * token.endswith(" "))
        elif token == "*":
            parts.append(f"{_LETTER}{{0,40}}")
        elif token in " -":
            parts.append(f"{_GAP}{{0,3}}")
        else:
            forms = dict.fromkeys((token, fold(token)))
            parts.append(literally(forms) if len(forms) > 1 else re.escape(token))
    return "".join(parts)
