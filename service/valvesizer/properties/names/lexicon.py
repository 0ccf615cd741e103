"""A name's text into the terms that it is made of."""

import re
from collections.abc import Iterator
from enum import StrEnum, auto
from functools import cache
from itertools import accumulate
from typing import NamedTuple

from valvesizer.properties.names.listed import FLUIDS, ISOMERS, KnownFluid, known_fluid
from valvesizer.vocabulary.languages import SYMBOLS, Language, languages
from valvesizer.vocabulary.text import fold


class Role(StrEnum):
    """What a word does, other than name a fluid. One with several needs only one to fit."""

    ANY = auto()  # harmless beside any fluid: pure, HP
    USE = auto()  # harmless too, but "methanol process gas" is not methanol
    UTILITY = auto()  # harmless beside water, steam, air and the like: plant, cooling
    WATER_KIND = auto()
    STEAM_KIND = auto()
    FEED = auto()  # a USE, which makes water hot
    HOT = auto()
    HOT_WATER = auto()  # a UTILITY word that makes water hot: boiler
    HOT_STEAM = auto()  # a UTILITY word that makes steam superheated: main
    COLD = auto()
    LIQUID = auto()
    GAS = auto()
    VAPOR = auto()
    STEAM_OR_VAPOR = auto()  # Dampf, vapeur: steam, unless another fluid is named
    H2O = auto()  # water, unless the other words say steam
    SATURATED = auto()
    SUPERHEATED = auto()
    WET = auto()
    DRY = auto()
    CONDENSATE = auto()
    SEA = auto()
    GLYCOL = auto()
    BRINE = auto()
    MIXED = auto()
    LINK = auto()  # de, di, of


class Term(NamedTuple):
    text: str
    fluid: KnownFluid | None = None
    roles: frozenset[Role] = frozenset()
    languages: frozenset[str] = frozenset()  # none for a name from /v1/fluids
    compounds: bool = False
    stands_for: str | None = None


_ALKANES = "meth eth prop but pent hex hept oct non dec undec dodec"
_LIGHTEST_FRACTION = 4  # C2+ and C3+ are nothing like ethane and propane
_SHORTEST_IN_COMPOUND = 3
# What the aliases in /v1/fluids say besides the fluid.
_ALIAS_ROLES = {
    "hotwater": Role.HOT,
    "feedwater": Role.HOT,
    "boilerfeedwater": Role.HOT,
    "superheatedsteam": Role.SUPERHEATED,
    "saturatedsteam": Role.SATURATED,
}
_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue"})
# Latin and Cyrillic letters make words. Any other character is a word, unless it is punctuation.
_WORD = re.compile(r"[a-z0-9]+|[\u0430-\u044f][\u0430-\u044f0-9]*|[^\s_\-‐–—.,:'’()\[\]\u30fb]")


def words_of(plain_text: str) -> list[str]:
    return _WORD.findall(plain_text)


def term_for(text: str) -> Term | None:
    """The one term that is all of `text`."""
    return _lexicon().get(_key(text))


def terms_of(plain_text: str) -> list[Term] | None:
    """The longest terms that make up the whole text, or None if any of it is unknown."""
    words, lexicon, beginnings = words_of(plain_text), _lexicon(), _beginnings()
    text, edges = "".join(words), {0, *accumulate(map(len, words))}
    dead_ends: set[int] = set()

    def read_from(start: int) -> list[Term] | None:
        if start == len(text):
            return []
        longest = start
        while longest < len(text) and text[start : longest + 1] in beginnings:
            longest += 1
        for end in range(longest, start, -1):
            term = lexicon.get(text[start:end])
            if term is None or end in dead_ends:
                continue
            fits = (start in edges and end in edges) or (
                term.compounds and edges.isdisjoint(range(start + 1, end))
            )
            if fits and (rest := read_from(end)) is not None:
                return [term, *rest]
        dead_ends.add(start)
        return None

    return read_from(0)


def _key(text: str) -> str:
    return "".join(words_of(fold(text)))


@cache
def _beginnings() -> frozenset[str]:
    return frozenset(key[: end + 1] for key in _lexicon() for end in range(len(key)))


@cache
def _lexicon() -> dict[str, Term]:
    lexicon = {formula: Term(formula) for formula in ISOMERS}
    lexicon |= {term.text: term for term in _carbon_numbers()}
    for fluid in FLUIDS:
        for key in map(_key, (fluid.name, *fluid.aliases)):
            roles = [_ALIAS_ROLES[key]] if key in _ALIAS_ROLES else []
            lexicon[key] = Term(key, fluid, frozenset(roles))
    for language in languages():
        for term in terms_in(language):
            other = lexicon.get(term.text, term)
            lexicon[term.text] = term._replace(
                roles=term.roles | other.roles,
                languages=term.languages | other.languages,
                compounds=term.compounds or other.compounds,
            )
    return lexicon


def _carbon_numbers() -> Iterator[Term]:
    for carbons, stem in enumerate(_ALKANES.split(), 1):
        alkane, number = known_fluid(f"{stem}ane"), f"c{carbons}"
        assert alkane is not None
        yield Term(number, alkane)
        yield Term(f"n{number}", alkane)
        if carbons < _LIGHTEST_FRACTION:
            continue
        cut = f"C{carbons} is taken as {alkane.name}."
        fraction = f"C{carbons}+ is taken as {alkane.name}."
        for text in (f"{number}s", f"{stem}anes"):
            yield Term(text, alkane, stands_for=cut)
        for text in (number, f"n{number}", f"{stem}ane", f"n{stem}ane", f"{stem}anes"):
            yield Term(f"{text}+", alkane, stands_for=fraction)
            yield Term(f"{text}plus", alkane, stands_for=fraction)


def terms_in(language: Language) -> Iterator[Term]:
    """Yield a term for each form of each word in a language's file."""
    spoken = frozenset([] if language.code == SYMBOLS else [language.code])
    has_compounds = language.content.get("compounds", False)
    for meaning, words in language.section("fluid").items():
        parts = meaning.split(" + ")
        roles = frozenset(Role(part) for part in parts if part.upper() in Role.__members__)
        fluid = None if parts[0] in roles else known_fluid(parts[0])
        for word in words:
            compounds = has_compounds and not word.isupper() and Role.LINK not in roles
            for key in _forms(word, language):
                in_compound = compounds and len(key) >= _SHORTEST_IN_COMPOUND
                yield Term(key, fluid, roles, spoken, in_compound)


def _forms(word: str, language: Language) -> set[str]:
    endings = language.content.get("endings", ())
    forms = [word[:-1] + ending for ending in endings] if word[-1] == "*" else [word]
    if language.content.get("compounds"):
        forms += [form.lower().translate(_UMLAUTS) for form in forms]
    return set(map(_key, forms))
