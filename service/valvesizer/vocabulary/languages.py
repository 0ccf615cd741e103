"""The word files. Each file in `words/` is a language, and `en.toml` explains their sections."""

import tomllib
from functools import cache
from importlib.resources import files
from typing import Any, NamedTuple

ENGLISH, SYMBOLS = "en", "symbols"

Section = dict[str, list[str]]


class Language(NamedTuple):
    code: str
    content: dict[str, Any]

    def section(self, name: str) -> Section:
        """Return each key's phrases, in a section such as `header` or `units.length`."""
        table = self.content
        for part in name.split("."):
            table = table.get(part, {})
        return {
            key: [phrase for each in text.split(",") if (phrase := each.strip())]
            for key, text in table.items()
        }


@cache
def languages() -> list[Language]:
    """Read every word file. English comes first, so its meaning of a word wins."""
    found = [
        Language(file.name.removesuffix(".toml"), tomllib.loads(file.read_text(encoding="utf-8")))
        for file in files("valvesizer.vocabulary").joinpath("words").iterdir()
        if file.name.endswith(".toml")
    ]
    return sorted(found, key=lambda language: (language.code != ENGLISH, language.code))


@cache
def section(name: str) -> Section:
    """Return a section's phrases in all languages together."""
    merged: Section = {}
    for language in languages():
        for key, phrases in language.section(name).items():
            merged.setdefault(key, []).extend(phrases)
    return merged
