"""Several pressure ratings in a title or a description: "PN 25/40", or "Class 150 to 600"."""

import re

from valvesizer.errors import quoted
from valvesizer.importing.catalog.fields.values import read_value
from valvesizer.importing.catalog.report import Report
from valvesizer.importing.catalog.rows import Row
from valvesizer.vocabulary.valves import LONGEST

_FIELDS = ("max_pressure", "pressure_class", "class_pressure")
_AND = r" ?(?:[-–/…,&]|\.{2,3}|to|and|or|bis|und)? ?"
_END = r"(?![.,]?\d| ?(?:°|mm|bar|psi|%))"
_PN = rf"(?:400|320|250|160|100|64|63|50|40|25|20|16|10|6){_END}"
_CLASS = rf"(?:125|150|250|300|400|600|800|900|1500|2500|4500){_END}"
_RATINGS = {
    "PN": re.compile(rf"(?i)\b(?:PN|Ру) ?{_PN}(?:{_AND}{_PN})*"),
    "Class ": re.compile(
        rf"(?i)\b(?:class(?:es)?|ANSI|ASME|CL) ?{_CLASS}(?:{_AND}{_CLASS})*"
        rf"|\b(?:{_CLASS}{_AND})*{_CLASS} ?(?:#|lbs?\b)"
    ),
}


def take_lowest_rating(rows: list[Row], common: Row, titles: list[str], report: Report) -> None:
    """The title does not say which valve has which rating, and only the lowest is true of all."""
    if not rows or any(name in row.fields for row in (common, *rows) for name in _FIELDS):
        return
    for title in titles:
        for prefix, pattern in _RATINGS.items():
            if figures := re.findall(r"\d+", " ".join(pattern.findall(title[:LONGEST]))):
                lowest = f"{prefix}{min(map(int, figures))}"
                rating = read_value("pressure_class", "", lowest, None)
                common.fields |= {name: rating[name] for name in _FIELDS if name in rating}
                detail = f"The rating is taken as {lowest}, the lowest in {quoted(title)}."
                report.remark(common.place, f"{detail} Add a column PN or Class to offer others.")
                return
