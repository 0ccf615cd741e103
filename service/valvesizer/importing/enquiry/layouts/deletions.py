"""Valves and cases that a revision has taken out: by a word, a tick or a struck-out cell."""

import re

from valvesizer.importing.enquiry.labels import Label
from valvesizer.importing.enquiry.layouts.table import STRUCK, ListTable, is_struck
from valvesizer.importing.formats.sheet import cell_at, is_blank, text_of

_DELETED = re.compile(
    r"(?i)(?:^|[(\[] ?|[-–,] |(?<=\d) )(?:(?:valve|tag|item|to be) )?(?:del(?:eted?)?"
    r"|cancell?ed|void(?:ed)?"
    r"|removed|superseded|obsolete|withdrawn|not (?:used|required)|entfällt|entfallen|gelöscht"
    r"|storniert|supprimée?|annulée?|eliminad[oa]|cancelad[oa]|anulad[oa]|exclu[íi]d[oa]"
    r"|eliminat[oa]|annullat[oa]|vervallen|verwijderd|iptal|silindi|удал[её]н[оа]?"
    r"|аннулирован[оа]?|исключ[её]н[оа]?|已?删除|已?取消|作废)"
    r"(?: ?[-–(,]? ?(?:in |at |per |as per )?rev\b.{0,12})?[.)\] ]*$"
)
_TICKS = ("y", "yes", "x", "true", "1", "✓", "✔", "ja", "oui", "sí", "sim", "да", "是")


def mark_deleted(table: ListTable) -> None:
    tags = [column.index for column in table.columns if column.path == "tag"]
    duty = [each.index for each in table.columns if each.label.holds_numbers]
    for column in table.columns:
        if _DELETED.match(column.header[:60].rstrip("?")) and not column.is_stated:
            column.label = Label(is_harmless=True)  # a column of ticks
            for record in table.records:
                if text_of(cell_at(record.cells, column.index)).lower() in _TICKS:
                    record.deleted = "valve"
        # In any other column, as "Handwheel", such a word is about that thing alone.
        is_status = column.label.keys & {"remark"} or column.path in ("tag", "service")
        is_open = column.label.weak or not column.label.keys or "rev" in column.header.lower()
        if (is_status or is_open or column.path == "flow") and not (
            column.is_stated and column.label.is_harmless
        ):
            cells = {cell_at(record.cells, column.index) for record in table.records}
            find = _DELETED.search if column.path == "tag" else _DELETED.match
            marks = {c for c in cells if isinstance(c, str) and find(c[:60].strip())}
            marks = {c for c in marks if is_status or "not " not in c.lower()}
            marks = {c for c in marks if not is_struck(c)}
            for record in table.records if marks else ():
                if cell_at(record.cells, column.index) in marks:
                    record.deleted = "valve"
    for record in table.records:
        if STRUCK in "".join([cell for cell in record.cells if isinstance(cell, str)]):
            numbers = [c for i in duty if not is_blank(c := cell_at(record.cells, i))]
            if any(is_struck(cell_at(record.cells, index)) for index in tags[:1]):
                record.deleted = "valve"
            elif numbers and all(map(is_struck, numbers)):
                record.deleted = record.deleted or "case"
