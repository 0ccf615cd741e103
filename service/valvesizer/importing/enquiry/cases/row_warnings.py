"""The warnings for what stands in or around a row, and was not read."""

from collections.abc import Iterable

from valvesizer.errors import listed, quoted
from valvesizer.importing.enquiry.cases.column_names import OPERATING
from valvesizer.importing.enquiry.cases.columns import Columns
from valvesizer.importing.enquiry.cases.remarks import Convention, bears_on_a_valve, read_remark
from valvesizer.importing.enquiry.cases.tags import CaseRow
from valvesizer.importing.enquiry.cases.values import Values, not_read
from valvesizer.importing.enquiry.layouts.table import Column, ListTable
from valvesizer.importing.formats.sheet import STRUCK_MARK, Cell, cell_at, is_blank, text_of
from valvesizer.inputs.notes import warning
from valvesizer.schemas.common import Note
from valvesizer.vocabulary.footnotes import leading_mark, split_mark

_MAX_NAMED = 6
_MAX_REMARKS = 2000
_NO_FORMATS = warning(
    "reading_in_doubt",
    "This file's formatting cannot be read, so struck-out cells, superscripts and units in a "
    "number format are not seen. If it has any, save it as .xlsx.",
    "info",
)


class RowWarnings:
    """Finds the warnings of each row of a table.

    `conventions` are laid down for the whole table, `footnotes` are by their marks, and `general`
    are the notes that no cell points to.
    """

    def __init__(self, table: ListTable, columns: Columns) -> None:
        self._columns = columns
        remarks = [*dict.fromkeys(text for text in table.remarks[:_MAX_REMARKS] if text)]
        remarks = [text for text in remarks if not text.startswith(STRUCK_MARK)]
        sections = dict.fromkeys(text for record in table.records for text in record.section)
        self.footnotes = {
            mark: text for text in (*sections, *remarks) if (mark := leading_mark(text))
        }
        # A footnote that cells point to is about those cells alone.
        cited = _cited(table, columns) if self.footnotes else set()
        self.general = general = [text for text in remarks if leading_mark(text) not in cited]
        self.conventions: list[Convention] = [
            each for text in general for each in read_remark(text).conventions
        ]
        doubtful = [text for text in general if read_remark(text).is_doubtful]
        self._always = [_bears("The list's note", text) for text in doubtful[:_MAX_NAMED]]
        self._always += _unread_words(columns.read)
        self._always += [
            Note("list_reading", f"{each.name} is taken as the pressure at the valve's inlet.")
            for each in columns.read
            if OPERATING in each.label.keys
        ]
        self._always += [_NO_FORMATS] if table.sheet.lacks_formats else []
        self._doubtful = [
            (column, not_read(column, field.path if field else None))
            for column, field in columns.doubtful
        ]
        is_form = table.shape == "form"  # its remarks are the table's
        self._remarks = [
            each
            for each in columns.harmless
            if "remark" in each.label.keys and not each.is_stated and not is_form
        ]
        self._design = [each for each in columns.terms if each.path == "design_temperature"]
        self._section: tuple[str, ...] = ()
        self._of_section: list[Note] = []
        self._ruling: str | None = None

    def of_the_row(self, member: CaseRow) -> list[Note]:
        cells = member.cells
        if member.source.section != self._section:
            self._enter(member.source.section)
        notes = [*self._always, *self._of_section]
        if member.source.doubt:
            notes.append(warning("reading_in_doubt", member.source.doubt, "caution"))
        notes += [note for column, note in self._doubtful if _is_filled(cells, column)]
        if unknown := [each.name for each in self._columns.unknown if _is_filled(cells, each)]:
            more = [f"{len(unknown) - _MAX_NAMED} more"] if len(unknown) > _MAX_NAMED else []
            names = listed([*unknown[:_MAX_NAMED], *more], "and")
            notes.append(warning("input_ignored", f"Not known, and so not read: {names}."))
        for column in self._remarks:
            text = cell_at(cells, column.index)
            is_said = isinstance(text, str) and len(text) > 3
            if is_said and bears_on_a_valve(str(text)):
                notes.append(_bears(f"Under {column.name}, the remark", str(text)))
        return notes

    def _enter(self, section: tuple[str, ...]) -> None:
        self._section, remarks = section, [(text, read_remark(text)) for text in section]
        self._of_section = [_bears("The heading", text) for text, r in remarks if r.is_doubtful]
        ruling = next((text for text, remark in remarks if remark.conventions), None)
        if ruling is None and self._ruling is not None:
            self._of_section.append(_bears("The earlier heading", self._ruling))
        self._ruling = ruling or self._ruling

    def of_the_case(self, member: CaseRow, values: Values) -> list[Note]:
        """A design temperature is no condition to size for, but it may be the only one given."""
        if not self._design or "temperature" in values.by_path:
            return []
        filled = (column for column in self._design if _is_filled(member.cells, column))
        return [not_read(column, "temperature") for column in filled]


def _is_filled(cells: list[Cell], column: Column) -> bool:
    return not is_blank(cell_at(cells, column.index))


def marks_in(cells: Iterable[Cell]) -> set[str]:
    """Return the marks by which cells point to footnotes. After a letter, ² is a power."""
    found = (split_mark(text_of(cell)) for cell in cells if isinstance(cell, str))
    return {
        m.mark for m in found if m and m.text and not (m.kind == "raised" and m.text[-1].isalpha())
    }


def _cited(table: ListTable, columns: Columns) -> set[str]:
    return marks_in(
        cell_at(r.cells, column.index) for column in columns.read for r in table.records
    )


def _bears(what: str, text: str) -> Note:
    shown = quoted(text) if len(text) <= 60 else f"{quoted(text[:60])[:-1]}{quoted(text[60:])[1:]}"
    fact = f"{what} {shown} may bear on the numbers, and is not applied."
    return warning("reading_in_doubt", fact, "caution", cure="Check this row against it.")


def _unread_words(read: list[Column]) -> list[Note]:
    words = list(dict.fromkeys(column.words for column in read if column.words))
    if not words:
        return []
    fact = (
        f"The header's words {listed(map(quoted, words[:_MAX_NAMED]), 'and')} are not understood, "
        "and are passed over."
    )
    return [
        warning(
            "header_not_understood",
            fact,
            cure="Check that the columns with them hold the conditions to size for.",
        )
    ]
