"""Several pressure ratings in a title or a description: "PN 25/40", or "Class 150 to 600"."""

from valvesizer.errors import quoted
from valvesizer.importing.catalog.fields.values import read_value
from valvesizer.importing.catalog.layouts.cells import Notation
from valvesizer.importing.catalog.report import Report
from valvesizer.importing.catalog.rows import Row
from valvesizer.vocabulary.ratings import ratings_in

RATINGS = frozenset(("pn", "max_pressure", "pressure_class", "class_pressure"))


def apply_lowest_rating(rows: list[Row], common: Row, titles: list[str], report: Report) -> None:
    """Give unrated rows the lowest rating in the nearest title, since only that is true of all."""
    if not rows or any(row.fields.keys() & RATINGS for row in (common, *rows)):
        return
    for title in titles:
        found = ratings_in(title)
        if figures := found.pn or found.classes + found.pounds:
            lowest = f"{'PN' if found.pn else 'Class '}{min(figures)}"
            rating = read_value("pressure_class", "", lowest, Notation())
            common.fields |= {name: value for name, value in rating.items() if name in RATINGS}
            detail = f"The rating is taken as {lowest}, the lowest in {quoted(title)}."
            report.remark(common.place, f"{detail} Add a column PN or Class to offer others.")
            return
