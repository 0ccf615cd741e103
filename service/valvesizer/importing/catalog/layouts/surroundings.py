"""What the labelled cells, the titles and the names around a table say of its valves."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from valvesizer.importing.catalog.fields.header_units import is_unit
from valvesizer.importing.catalog.fields.headers import header_of
from valvesizer.importing.catalog.fields.limits import limits_in
from valvesizer.importing.catalog.fields.titles import quantity_said, without_quantity
from valvesizer.importing.catalog.layouts.cells import is_numeric
from valvesizer.importing.catalog.layouts.header_rows import is_label
from valvesizer.importing.catalog.layouts.prices import is_cost
from valvesizer.importing.catalog.layouts.sheet_layout import Line
from valvesizer.importing.catalog.report import Place
from valvesizer.importing.tables.sizes import size_in
from valvesizer.vocabulary.matching import Words
from valvesizer.vocabulary.ratings import ratings_in
from valvesizer.vocabulary.text import MAX_LENGTH, plain
from valvesizer.vocabulary.valves import characteristics_in, styles_in

_GENERIC_NAME = re.compile(rf"{Words('price_list', 'sheet').pattern} ?\d*")
_FACTOR = re.compile(r"(?i)\b(fl|xt|fd)\s*[=:]\s*(0?[.,]\d+)")
_NO_CONDITION = re.compile(
    r"(?:(?:notes?|and|for|all|sizes|valves|models|liquid|pressure|recovery|factors?)(?: |$))*"
)
_AS_FIELD = {
    "name": "model",
    "body": "body_material",
    "close_off": "max_pressure_drop",
    "cv": "rated_cv",
    "kv": "rated_kv",
    "travel": "stroke",
    "angle": "attribute",
    "coefficient": "attribute",
}
_MAX_LINES = 60


class Statement(NamedTuple):
    """As a cell under a header would be. `label` names it in a message, or as an attribute."""

    place: Place
    label: str
    field: str
    unit: str
    text: str


@dataclass
class Surroundings:
    statements: list[Statement] = field(default_factory=list)
    titles: list[Line] = field(default_factory=list)

    @property
    def texts(self) -> list[str]:
        return [line.text for line in self.titles]


def read_surroundings(lines: list[Line]) -> Surroundings:
    found = Surroundings()
    for line in lines[-_MAX_LINES:]:
        pairs = list(_pairs([cell for cell in line.cells if cell]))
        for label, text in pairs:
            found.statements.append(_statement(line.place, label, text))
        is_unread = all(each.field == "attribute" for each in found.statements[-len(pairs) :])
        if not pairs or is_unread or header_of(pairs[0][0]).field in ("unit", "coefficient"):
            found.titles.append(line)
    labelled = {each.field for each in found.statements}
    if sum(each.field == "model" for each in found.statements) > 1:  # "Type" beside "Model"
        found.statements = [
            each._replace(field="attribute")
            if each.field == "model" and header_of(each.label).field != "model"
            else each
            for each in found.statements
        ]
    for line in reversed(found.titles):
        limits = limits_in(line.text).limits.items()
        stated = [Statement(line.place, line.text, name, "", text) for name, text in limits]
        for each in (*stated, *said_in(line.text, line.place)):
            if each.field not in labelled:
                labelled.add(each.field)
                found.statements.append(each)
    return found


def _pairs(cells: list[str]) -> Iterator[tuple[str, str]]:
    index = 0
    while index < len(cells):
        label, colon, text = cells[index][:MAX_LENGTH].partition(":")
        if not colon and is_label(label.partition("=")[0].strip()):
            label, _, text = label.partition("=")
        index += 1
        if (not is_label(label.strip()) and not (colon or len(cells) == 2)) or len(label) > 40:
            continue
        if text.strip():
            yield label.strip(), text.strip()
        elif index < len(cells) and not cells[index].endswith(":") and not is_numeric(label):
            text, index = cells[index], index + 1
            unit = cells[index] if index < len(cells) else ""
            if is_numeric(text) and unit and is_unit(unit):
                label, index = f"{label} [{unit.strip('[]()')}]", index + 1
            elif is_numeric(unit) and is_unit(text):
                label, text, index = f"{label} [{text.strip('[]()')}]", unit, index + 1
            yield label.strip(), text


def _statement(place: Place, label: str, text: str) -> Statement:
    header = header_of(label)
    name = _AS_FIELD.get(header.field, header.field or "attribute")
    if header.field in ("type", "body", "name") and len(styles_in(text)) == 1:
        name = name if re.search(r"\d", text) and header.field != "body" else "style"
    if name == "trim":
        name = "characteristic" if characteristics_in(text) else "attribute"
    elif (name.startswith("rated") and not is_numeric(text)) or name == "unit":
        name = "attribute"  # "Cv: US gpm at 1 psi" explains, and states nothing
    return Statement(place, label, "model" if name == "type" else name, header.unit, text)


def said_in(title: str, place: Place) -> Iterator[Statement]:
    """The one size, style, characteristic and rating that a title or a sheet's name has."""
    title = title[:MAX_LENGTH].replace("_", " ")
    rated = ratings_in(title)
    for name, found in (
        ("size", list(filter(None, [size_in(title)]))),
        ("style", [] if plain(title) == "angle" else styles_in(title)),
        ("characteristic", characteristics_in(title, is_title=True)),
        ("pressure_class", [*(f"PN{n}" for n in rated.pn), *(f"Class {n}" for n in rated.classes)]),
    ):
        if len(found) == 1:
            yield Statement(place, title, name, "", found[0])


def factors_in(lines: list[Line]) -> list[Statement]:
    """Those of a note "FL = 0.9, xT = 0.7", or in a title's brackets, if they have no condition."""
    found, named = list[Statement](), list[str]()
    for line in lines:
        text = line.text[:MAX_LENGTH]
        named += [each[1].lower() for each in _FACTOR.finditer(text)]
        for part in (text, *re.findall(r"\w\s*\(([^()]*)\)$", text)):
            if _NO_CONDITION.fullmatch(plain(_FACTOR.sub("", part))):
                found += [
                    Statement(line.place, name, name.lower(), "", figure)
                    for name, figure in _FACTOR.findall(part)
                ]
    return [each for each in found if named.count(each.field) == 1]


def model_from(titles: list[Line], sheet: str, is_alone: bool) -> str | None:
    """For a table with no model: its sheet's name if it has the sheet to itself, or its title."""
    named = sheet if sheet and not _GENERIC_NAME.fullmatch(plain(sheet)) else None
    named = without_quantity(named) if named and not is_cost(named) else None
    short = [line.text for line in titles if len(line.text) <= 80 and ":" not in line.text]
    short = [text for text in short if not is_cost(text)]  # a model is printed for the customer
    products = [text for text in short if not quantity_said([text])]
    products = products or [name for text in short if (name := without_quantity(text))]
    title = (products[0] if is_alone else products[-1]) if products else None
    return (named or title) if is_alone else (title or named)
