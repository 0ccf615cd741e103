"""Figures that are not the coefficient itself: shares of the rating, or multiples."""

import re

from valvesizer.importing.catalog.fields.headers import POINT_COEFFICIENTS
from valvesizer.importing.catalog.fields.values import Fields, tidy
from valvesizer.importing.catalog.report import Report
from valvesizer.importing.catalog.rows import Row
from valvesizer.units.lookup import CV_PER_KV
from valvesizer.vocabulary.matching import Words
from valvesizer.vocabulary.text import MAX_LENGTH

_SYMBOL = r"\b[ck]vs?"
_POWER = r"(?:1[ ,.]?000|100|10(?:\^?[-−]?\d|⁻?[²³])?)(?![.,]?\d|\s?(?:[%°]|mm\b))"
_FIGURES = Words("price_list", "figures").whole_words
_MULTIPLE = re.compile(
    rf"(?i)(?:{_SYMBOL}|{_FIGURES})[\s\[(,:]*[x×*·/]\s*{_POWER}[\])]?"
    rf"|[\[(]\s*[x×]\s*{_POWER}\s*[\])]|{_SYMBOL}\s*/\s*(?:d|dn|nps)\^?[²2]"
    rf"|(?:{_SYMBOL}|{_FIGURES})\b[^.;]{{0,30}}"
    rf"(?:\bin (?:thousands|hundreds|1,?000s)|\bby {_POWER})"
)
_FULL = r"(?:(?:the|rated|max\w*\.?|full|total|nominal)\s+)*"
# "Equal % Cv" is a characteristic, and "10 % of Kvs" is a remark on one figure.
_SHARE = re.compile(
    rf"(?i)(?<!\d)(?<!\d )(?:%|\bper ?cent(?:age)?|\bfraction)\s*"
    rf"{Words('price_list', 'of').pattern}\s+{_FULL}"
    r"(?:[ck]vs?|capacity|flow)\b(?!\s*[:=]\s*\d)"
    r"|\b[ck]v\s*/\s*(?:kvs|[ck]v ?(?:100|max|rated))\b|\brelative (?:[ck]v|flow(?! char)|capacity)"
)
_OF_OTHER = Words("price_list", "leak")
_EXPLAINS = re.compile(
    rf"(?i){_OF_OTHER.whole_words}|="
    rf"|(?!multipl|divid){Words('price_list', 'conversion').whole_words}"
    r"|\bl/h\b"
)
_SAME_FIGURE = 0.1


def multiple_in(texts: list[str]) -> str | None:
    """Words such as "Cv x 1000", which do not tell whether to multiply or to divide."""
    own = [each for text in texts if not _EXPLAINS.search(each := text[:MAX_LENGTH])]
    found = (_MULTIPLE.search(text) for text in own if not _SHARE.search(text))
    return next((each[0] for each in found if each), None)


def says_shares(texts: list[str]) -> bool:
    return any(_SHARE.search(t[:MAX_LENGTH]) and not _OF_OTHER.is_in(t) for t in texts)


def resolve_shares(row: Row, common: Fields, are_shares: bool, report: Report) -> None:
    """Turns shares of the rating into coefficients, and refuses what only looks like them."""
    names = [name for name in POINT_COEFFICIENTS if name in row.series]
    if not names or row.is_faulty:
        return
    figures, fields = row.series[names[0]], common | row.fields
    ratings = {
        kind: rating
        for kind in ("cv", "kv")
        if (rating := fields.get(f"rated_{kind}", fields.get(kind)))
    }
    top = max(figures.values())
    if are_shares and ratings and top in (1, 100):
        kind, rating = next(iter(ratings.items()))
        for name in names:
            del row.series[name]
        row.series[kind] = {at: tidy(rating * share / top) for at, share in figures.items()}
        report.remark(row.place, "The figures are shares of the rating.")
    elif are_shares and not _has_rating(figures, names[0], ratings):
        detail = "Shares of the rating must end at 100, and need a column Kvs or Rated Cv."
        report.fault(row.place, f"{detail} Add it, or write the coefficients themselves.")
        row.is_faulty = True
    elif top == 100 and ratings and not _has_rating(figures, names[0], ratings):
        detail = "Its figures end at 100, which is not its rating. If they are percent, write"
        report.fault(row.place, f'{detail} "% of Kvs" or "% of rated Cv" in the title.')
        row.is_faulty = True


def _has_rating(figures: dict[float, float], name: str, ratings: dict[str, float]) -> bool:
    """At any opening, since a butterfly may be rated at 60°."""
    scales = {("cv", "kv"): CV_PER_KV, ("kv", "cv"): 1 / CV_PER_KV}
    return any(
        abs(figure / (rating * scales.get((name, kind), 1)) - 1) <= _SAME_FIGURE
        for kind, rating in ratings.items()
        for figure in figures.values()
    )
