"""One cell into the value of its field."""

import re
from contextlib import suppress

from valvesizer.errors import RefusalError, quoted
from valvesizer.importing.enquiry.cases.choices import read_choice
from valvesizer.importing.enquiry.cases.remarks import bears_on_a_valve
from valvesizer.importing.enquiry.fields import (
    LINE_PRESSURES,
    PRESSURES,
    Field,
    pointer_to,
)
from valvesizer.importing.enquiry.headers import API_UNIT, fits, multiplied, same_unit
from valvesizer.importing.enquiry.labels import AT_ZERO
from valvesizer.importing.enquiry.layouts.table import Column
from valvesizer.importing.enquiry.multipliers import HINT_OF_MULTIPLIER
from valvesizer.importing.formats.sheet import (
    Cell,
    Struck,
    WithUnit,
    cell_at,
    is_blank,
    number_of,
    text_of,
)
from valvesizer.importing.tables.headers import unit_text
from valvesizer.importing.tables.numbers import read_number
from valvesizer.importing.tables.sizes import names_a_size, parse_designation, parse_pipe, size_in
from valvesizer.inputs.notes import warning
from valvesizer.inputs.reader import as_text
from valvesizer.schemas.common import Note, Quantity
from valvesizer.units.lookup import (
    LENGTH,
    MOLAR_MASS,
    ON_BASIS,
    PRESSURE,
    Dimension,
    find_unit,
    known_unit,
    with_basis,
)
from valvesizer.vocabulary.cells import RANGE_SIGN, is_left_open
from valvesizer.vocabulary.footnotes import split_mark
from valvesizer.vocabulary.matching import Words
from valvesizer.vocabulary.valves import is_only_a_style, styles_in

Value = Quantity | str | float | bool

IS_SATURATED = "saturated"
WITH_SCHEDULE = " schedule "
HEAVIEST_NORMAL_DENSITY = 10.0  # kg/m3; SF6 has 6.6, and no liquid is so light

_NEEDED = ("flow", "temperature", "superheat", *PRESSURES)
_SATURATED, _ATMOSPHERE, _AMBIENT = (
    Words("cell", k) for k in ("saturated", "atmosphere", "ambient")
)
_ROOM_TEMPERATURE = Quantity(20.0, "degC")
_UNSETTLED = re.compile(r"(?i)\s*\(?\b(?:hold|tbc)\)?$")
_BOUND = re.compile(
    rf"(?i)^(?:[~≈]|{Words('cell', 'about').pattern}\.?(?![a-z]))\s*"
    r"|(?<!per)(?<!/)\s\(?(?:max|min|norm|approx|est)\.?\)?$"
)
_LARGEST = re.compile(r"(?i)^(?:max(?:imum)?\.?|up to)\s*(?=\d)")
_BEFORE_DESIGN = re.compile(
    r"(?P<first>[^/]+?)\s*/\s*(?:[-+]?\d[\d.,]*|-)\s*(?P<unit>[^/]*(?:/\D[^/]*)?)"
)
_BEFORE_BRACKETS = re.compile(r"([-+]?[\d.,]+)\s*[(\[][-+]?[\d.,]+[)\]]")
_REST_OF_RANGE = re.compile(rf"{RANGE_SIGN} ?\d")
_GLYCOL = re.compile(r"(?i)%?\s*(?:m?[ep]g|(?:ethylene |propylene )?glycol)")


class CellReader:
    """Reads cells by the decimal `mark`, and adds what is worth saying about them to `notes`."""

    def __init__(
        self,
        mark: str | None,
        footnotes: dict[str, str],
        trusts_fractions: bool,
        is_form: bool = False,
    ) -> None:
        self.mark, self._footnotes, self._trusts_fractions = mark, footnotes, trusts_fractions
        self._is_form = is_form
        self.notes: list[Note] = []
        self._units: dict[
            tuple[str | None, str | None, str], str
        ] = {}  # as worked out for a header

    def read(self, cells: list[Cell], column: Column, field: Field) -> Value | None:
        """Read a column's cell as this field. Return None if it gives no value."""
        cell = cell_at(cells, column.index)
        try:
            return None if is_blank(cell) else self._value(cells, cell, column, field)
        except RefusalError as error:
            raise error.about(f"Column {column.name}").at(pointer_to(field.path)) from None

    def _value(self, cells: list[Cell], cell: Cell, column: Column, field: Field) -> Value | None:
        if isinstance(cell, Struck):
            self._say(column, f"is struck out, so {quoted(cell.text)} is not used.", True)
            return None
        if column.first_of:
            written, cell = cell, _first_value(cell, column)
            if cell is written and column.first_of == "design":
                self._say(column, "holds one value, which is taken as the operating one.", True)
        if (number := number_of(cell)) is None:
            return None if is_blank(cell) else self._text(cells, text_of(cell), column, field)
        if not field.is_numeric:
            return self._words(text_of(cell), column, field)
        rest = self._unmarked(f"0 {cell.unit}", column)[2:] if isinstance(cell, WithUnit) else ""
        return self._number(cells, column, field, number, rest, is_text=False)

    def _text(self, cells: list[Cell], text: str, column: Column, field: Field) -> Value | None:
        if field.path in ("tag", "case", "reading_problem", "reading_warnings"):
            return text
        if not text[0].isdigit() and is_left_open(text) and field.path not in _NEEDED:
            if field.path.startswith("fluid."):
                self._say(column, f"is left open, as {quoted(text)}, and is not used.", True)
            return None
        if not field.is_numeric:
            return self._words(text, column, field)
        is_plain = text.isascii() and " " not in text and (text[0] + text[-1]).isdigit()
        if field.kind is LENGTH or not is_plain:
            text = self._unmarked(text, column) or text
            if (special := self._special(text, cells, column, field)) is not None:
                return special
        value, rest = read_number(text, self.mark, field.kind is LENGTH)
        if rest and field.path == "flow" and _REST_OF_RANGE.match(rest):
            cure = 'Write one flow, or head the column "Flow min-max".'
            raise RefusalError("invalid_quantity", f"{quoted(text)} is a range.", cure=cure)
        return self._number(cells, column, field, value, rest, is_text=True)

    def _special(self, text: str, cells: list[Cell], column: Column, field: Field) -> Value | None:
        """Read a word that stands for a number, or a nominal size."""
        if text.startswith("#"):
            cure = "Mend its formula, and save it from a spreadsheet."
            raise RefusalError("invalid_quantity", f"The cell holds {quoted(text)}.", cure=cure)
        if field.kind is LENGTH:
            return _size_in(text, column, field)
        if text[0].isdigit():
            return None
        if field.path in ("temperature", "superheat") and _SATURATED.is_all(text):
            return IS_SATURATED if field.path == "temperature" else Quantity(0.0, "K")
        if field.path == "temperature" and _AMBIENT.is_all(text):
            self._say(column, f"holds {quoted(text)}, which is taken as 20 °C.", True)
            return _ROOM_TEMPERATURE
        if field.path in LINE_PRESSURES and _ATMOSPHERE.is_all(text):
            unit = known_unit(unit_in_force(cells, column) or "bar")
            is_pressure = unit is not None and unit.kind == "pressure"
            return Quantity(0.0, with_basis(unit, "gauge").name if unit and is_pressure else "barg")
        return None

    def _words(self, text: str, column: Column, field: Field) -> Value | None:
        if field.path in ("fluid.name", "fluid.phase"):
            text = self._unmarked(text, column) or text
        if field.kind == "text":
            return text
        choice, is_known = read_choice(field.path, text)
        if is_known or not field.path.startswith("valve."):
            return choice
        if styles_in(text) or not is_only_a_style(text):  # "3-way" or "Control" names none
            name = field.path.rpartition(".")[2]
            fact = f"The column {column.name} is not read: {quoted(text)} is no known {name}."
            code = "column_ignored" if name == "style" else "input_ignored"  # it sets no Cv
            self.notes.append(warning(code, fact, cure="/v1/valve-styles lists the styles."))
        return None

    def _number(
        self,
        cells: list[Cell],
        column: Column,
        field: Field,
        value: float,
        rest: str,
        *,
        is_text: bool,
    ) -> Value | None:
        if field.kind is LENGTH and self._is_form and not fits(rest or column.unit or "", field):
            # A datasheet leaves the unit of a size to custom, and the duty stands without it.
            self._say(column, "is not a size with a known unit, and is not used.", True)
            return None
        if isinstance(field.kind, Dimension):
            return self._quantity(cells, column, field, field.kind, value, rest)
        is_share = rest == "%" or (not rest and "percent" in column.label.keys)
        if field.path == "fluid.vapor_fraction" and is_share:
            if not rest and 0 < value < 1 and not is_text:
                raise RefusalError(
                    "ambiguous_quantity",
                    f"{value:g} could be {value:g} % or {100 * value:g} %.",
                    cure="Write it with its %.",
                )
            return value / 100
        is_percent = field.kind == "percent" and (rest == "%" or _GLYCOL.fullmatch(rest))
        if rest and not is_percent:
            shown = quoted(f"{value:g} {rest}")
            raise RefusalError(
                "invalid_quantity",
                f"{shown} is not a plain number.",
                cure="Write the number alone.",
            )
        may_be_formatted = not (is_text and self._trusts_fractions)
        if field.kind == "percent" and may_be_formatted and not rest and 0 < value <= 1:
            raise RefusalError(
                "ambiguous_quantity",
                f"The cell holds {value:g}, which a percent format shows as {100 * value:g} %.",
                cure=f"Write {100 * value:g} with a plain format, or the text {value:g}%.",
            )
        return value

    def _quantity(
        self,
        cells: list[Cell],
        column: Column,
        field: Field,
        dimension: Dimension,
        value: float,
        own: str,
    ) -> Value:
        """Give a number its unit. `own` is the one that the cell itself has."""
        header = (column.unit, column.basis, field.path)
        is_plain = not (own or column.conflict) and column.unit_index is None and abs(value) < 1e99
        if is_plain and header in self._units:
            return Quantity(float(f"{value:.15g}"), self._units[header])
        if column.unit == API_UNIT and own in ("°", "º"):
            own = ""
        unit = own or unit_in_force(cells, column)
        if own and HINT_OF_MULTIPLIER.search(column.unit or ""):
            self._say(column, f"has its own unit, {quoted(own)}, and is not multiplied.", True)
        elif unit and not own and (found := multiplied(unit, field)):
            scale = found.scale(dimension)
            value, unit, is_plain = value * scale, found.unit, False
            message = f"The number under {column.name} is multiplied by {scale:.15g}, as {unit}."
            self.notes.append(Note("list_reading", message))
        unit = _full_unit(unit, column, dimension, value, is_own=bool(own))
        if field.path == "fluid.density" and AT_ZERO in column.label.keys:
            known = find_unit(unit, dimension)
            if known.kind == "density" and known.to_si(value) < HEAVIEST_NORMAL_DENSITY:
                value, unit = known.to_si(value), "kg/Nm3"
        quantity = _as_quantity(float(f"{value:.15g}"), unit, dimension)
        if is_plain and isinstance(quantity, Quantity) and field.path != "fluid.density":
            self._units[header] = unit
        return quantity

    def _unmarked(self, text: str, column: Column) -> str:
        """Remove a text's footnote marks, and words such as "approx.", and report each."""
        if len(text) > 120:
            return text
        written = text
        for _ in range(3):
            marked, unsettled = split_mark(text), _UNSETTLED.search(text)
            rest = marked.text if marked else text[: unsettled.start()] if unsettled else ""
            if not rest:
                break
            text, footnote = rest, self._footnotes.get(marked.mark) if marked else None
            is_power = marked and marked.kind == "raised" and re.search(r"(?<![\d.,])10$", text)
            if is_power and footnote is None:
                fact = f"{quoted(written)} could be a power of ten, or 10 with a footnote."
                raise RefusalError("invalid_quantity", fact, cure="Write the number alone.")
            is_open = marked is None or (marked.kind == "bracketed" and footnote is None)
            says = f" Its footnote says {quoted(footnote)}." if footnote else ""
            bears = is_open or bears_on_a_valve(footnote or "")
            self._say(
                column, f"holds {quoted(written)}, and is read as {quoted(text)}.{says}", bears
            )
        plain = _BOUND.sub("", _LARGEST.sub("", text) if column.path == "flow" else text)
        if plain != text and column.label.field and column.label.field.is_numeric:
            self._say(column, f"holds {quoted(written)}, and is read as {quoted(plain)}.", False)
            return plain
        return text

    def _say(self, column: Column, rest: str, is_caution: bool) -> None:
        message = f"The cell under {column.name} {rest}"
        self.notes.append(warning("reading_in_doubt", message, "caution" if is_caution else "info"))


def _as_quantity(value: float, unit: str, dimension: Dimension) -> Value:
    """Return a typed quantity, or else text, which the solve reads as a size or refuses."""
    if dimension is LENGTH and unit.upper() in ("DN", "NPS"):
        return as_text(Quantity(value, unit.upper()))
    with suppress(RefusalError):
        if (
            dimension is not LENGTH
            and abs(value) <= 1e100
            and len(unit) <= 100
            and known_unit(unit)
        ):
            return Quantity(value, unit)
    return f"{value:.15g} {unit}"


def _size_in(text: str, column: Column, field: Field) -> str | None:
    """Read a nominal size. The 40 of `6" / 40` is a schedule only if the header says so."""
    if "sch" in column.header.lower():
        text = re.sub(r'(?<=["”]) ?/ ?(?=\d)', " sch ", text)
    if field.path.endswith("_diameter") and (pipe := parse_pipe(text)):
        return WITH_SCHEDULE.join(filter(None, pipe))
    if column.is_paired and names_a_size(text) and (size := size_in(text)) and size.endswith(" in"):
        return f"NPS {size.removesuffix(' in')}"
    return parse_designation(text) or (text if text[0].isalpha() else None)


def _first_value(cell: Cell, column: Column) -> Cell:
    """Return the first of `6 / 16` under "Oper./Design", or of `440 (100)` under "gpm (m3/h)"."""
    text = text_of(cell)[:120]
    if column.first_of == "design":
        pair = _BEFORE_DESIGN.fullmatch(text)
        if pair and re.fullmatch(r"[-+\d.,]+", pair["first"]):
            return f"{pair['first']} {pair['unit']}".strip()
        return pair["first"] if pair else cell
    if pair := _BEFORE_BRACKETS.fullmatch(text):
        return pair[1]
    if not isinstance(cell, WithUnit) and re.fullmatch(r"[-+\d.,\s]+", text):
        raise RefusalError(
            "ambiguous_quantity",
            f"{quoted(text)} could be in either of the header's units.",
            cure="Write its unit beside it.",
        )
    return cell


def unit_in_force(cells: list[Cell], column: Column) -> str | None:
    """Return the unit of a cell that has none of its own."""
    beside = "" if column.unit_index is None else unit_text(cell_at(cells, column.unit_index))
    if beside and column.unit and not same_unit(beside, column.unit):
        raise RefusalError(
            "inconsistent_input",
            f"The header says {quoted(column.unit)}, but this row's unit is {quoted(beside)}. "
            "Take the unit out of the header.",
            pointer_to(column.path),
        )
    if column.conflict and not beside:
        raise RefusalError(
            "inconsistent_input",
            column.conflict,
            pointer_to(column.path),
            cure="Put the unit in the cell, or give it in the option columns.",
        )
    return beside or column.unit


def _full_unit(
    unit: str | None, column: Column, dimension: Dimension, value: float, *, is_own: bool
) -> str:
    """Return a unit with the basis that its column gives a pressure."""
    if not unit:
        if dimension is MOLAR_MASS:  # the same number in kg/kmol, g/mol and lb/lbmol
            return "kg/kmol"
        raise RefusalError(
            "invalid_quantity",
            f'"{value:.15g}" has no unit.',
            cure=(
                f"Put one, such as {dimension.examples}, in the header (in brackets), in a row "
                "beneath it, in a unit column or in the cell."
            ),
        )
    found = known_unit(unit) if dimension is PRESSURE else None
    if found is None or found.kind != "pressure" or found.basis is not None:
        return unit
    # A cell that says "bar" under a header that says "barg" is gauge.
    above = known_unit(column.unit) if is_own and column.unit else None
    basis = column.basis or (above.form if above and above.kind == "pressure" else None)
    if basis not in ON_BASIS[found.stem]:  # there is no vacuum in torr
        return unit
    return with_basis(found, basis).name
