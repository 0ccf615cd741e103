"""What a price list says of a valve only in its description."""

import re

from valvesizer.importing.catalog.attributes.ratings import take_lowest_rating
from valvesizer.importing.catalog.fields.headers import COEFFICIENTS
from valvesizer.importing.catalog.fields.values import Fields
from valvesizer.importing.catalog.layouts.surroundings import said_in
from valvesizer.importing.catalog.report import Report
from valvesizer.importing.catalog.rows import Row
from valvesizer.vocabulary.valves import plain, styles_in

_DESCRIPTION = re.compile(
    r"(?i)(?:(?:item|material|article) )?descr|beschreib|kurztext|product|valve|t[yi]p[eo]|design"
    r"|name|описание|наименование|名称"
)
_VALVE = re.compile(r"valve|ventil|vanne|valv[uo]la|клапан|阀")
_ACCESSORY = re.compile(
    r"actuator|positioner|gasket|\bkit\b|spare|linkage|bracket|adapter|fitting|\bunions?\b|switch"
    r"|heater|antrieb|dichtung|stellungsregler|servomot|actuador|attuatore|привод|执行"
)
_RATINGS = {"pn", "pressure_class", "max_pressure", "class_pressure"}


def descriptions_of(row: Row) -> list[str]:
    texts = [text for name, text in row.attributes.items() if _DESCRIPTION.match(name)]
    return [*texts, row.fields.get("model", "")]


def is_accessory(row: Row) -> bool:
    """ "Actuator for valve X" is one. "Valve with actuator" is a valve that lacks its rating."""
    if row.series or row.is_faulty or row.fields.keys() & {*COEFFICIENTS, "style"}:
        return False
    heads = (re.split(r"\b(?:for|fur|with|mit)\b", plain(text))[0] for text in descriptions_of(row))
    head = " ".join(heads)
    is_sold = bool(row.fields.keys() & {"id", "price"})
    return is_sold and bool(_ACCESSORY.search(head)) and not styles_in(head)


def take_described(row: Row, own: set[str], common: Fields, report: Report) -> None:
    """`own` has the fields of the table's columns, which a description never stands in for."""
    texts, stated = descriptions_of(row), own | common.keys()
    styles = {style for text in texts for style in styles_in(text)}
    if len(styles) == 1 and "style" not in stated:
        row.fields["style"] = styles.pop()
    if not row.fields.keys() & {*COEFFICIENTS} or own & {"travel", "angle"}:
        return
    stated |= {"style", *(_RATINGS if stated & _RATINGS else ())}
    of_valve = [text for text in texts if styles_in(text) or _VALVE.search(plain(text))]
    for each in (each for text in of_valve for each in said_in(text, row.place)):
        if each.field in stated:
            continue
        described = Row(row.place)
        described.take(each.field, each.field, "", each.text, None, Report())
        if not described.is_faulty:
            stated.add(each.field)
            row.fields |= described.fields
            report.remark(row.place, f"The description gives the {each.field}.")
    if not stated & _RATINGS:
        take_lowest_rating([row], row, of_valve, report)
