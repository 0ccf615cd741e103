"""What a price list says of a valve only in its description."""

import re

from valvesizer.importing.catalog.attributes.ratings import RATINGS, apply_lowest_rating
from valvesizer.importing.catalog.fields.headers import COEFFICIENTS
from valvesizer.importing.catalog.fields.values import Fields
from valvesizer.importing.catalog.layouts.cells import Notation
from valvesizer.importing.catalog.layouts.surroundings import said_in
from valvesizer.importing.catalog.report import Report
from valvesizer.importing.catalog.rows import Row
from valvesizer.vocabulary.matching import Words
from valvesizer.vocabulary.text import plain
from valvesizer.vocabulary.valves import styles_in

_DESCRIPTION, _ACCESSORY = Words("price_list", "description"), Words("price_list", "accessory")
_VALVE = Words("style", "valve")
_FOR_OR_WITH = re.compile(Words("price_list", "with").whole_words)


def descriptions_of(row: Row) -> list[str]:
    texts = [text for name, text in row.attributes.items() if _DESCRIPTION.begins(name)]
    return [*texts, row.fields.get("model", "")]


def is_accessory(row: Row) -> bool:
    """Say whether a row sells a part, as "Actuator for valve X", and not "Valve with actuator"."""
    if row.series or row.is_faulty or row.fields.keys() & {*COEFFICIENTS, "style"}:
        return False
    heads = (_FOR_OR_WITH.split(plain(text))[0] for text in descriptions_of(row))
    head = " ".join(heads)
    is_sold = bool(row.fields.keys() & {"id", "price"})
    return is_sold and _ACCESSORY.is_in(head) and not styles_in(head)


def apply_description(row: Row, own: set[str], common: Fields, report: Report) -> None:
    """Fill in a row from its description, but never a field in `own`, which has a column."""
    texts, stated = descriptions_of(row), own | common.keys()
    styles = {style for text in texts for style in styles_in(text)}
    if len(styles) == 1 and "style" not in stated:
        row.fields["style"] = styles.pop()
    if not row.fields.keys() & {*COEFFICIENTS} or own & {"travel", "angle"}:
        return
    stated |= {"style", *(RATINGS if stated & RATINGS else ())}
    of_valve = [text for text in texts if styles_in(text) or _VALVE.is_in(text)]
    for each in (each for text in of_valve for each in said_in(text, row.place)):
        if each.field in stated:
            continue
        described = Row(row.place)
        described.take(each.field, each.field, "", each.text, Notation(), Report())
        if not described.is_faulty:
            stated.add(each.field)
            row.fields |= described.fields
            report.remark(row.place, f"The description gives the {each.field}.")
    if not stated & RATINGS:
        apply_lowest_rating([row], row, of_valve, report)
