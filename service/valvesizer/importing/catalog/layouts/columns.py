"""What each column of a table holds, from its header, its neighbours and its cells."""

import re
from collections import Counter

from valvesizer.errors import nearest, quoted
from valvesizer.importing.catalog.fields.header_units import (
    axis_of,
    check_unit,
)
from valvesizer.importing.catalog.fields.headers import (
    COEFFICIENTS,
    PLAIN_NUMBERS,
    POINT_COEFFICIENTS,
    QUANTITIES,
    REMARKS,
    header_of,
)
from valvesizer.importing.catalog.fields.limits import drop_in, has_limits_unit
from valvesizer.importing.catalog.fields.titles import axis_said, is_about_other, quantity_said
from valvesizer.importing.catalog.layouts.cells import at, is_numeric
from valvesizer.importing.catalog.layouts.column import ATTRIBUTE, ROW_NAME, Column
from valvesizer.importing.catalog.layouts.prices import resolve_prices
from valvesizer.importing.catalog.layouts.sheet_layout import CatalogTable
from valvesizer.importing.catalog.report import CatalogError, Fault, Report
from valvesizer.importing.formats.sheet import column_letter
from valvesizer.importing.tables.sizes import names_a_size, size_in
from valvesizer.vocabulary.matching import Words
from valvesizer.vocabulary.text import plain, squeezed
from valvesizer.vocabulary.valves import characteristics_in, styles_in

_SPELLINGS = {
    name.replace("_", ""): name
    for name in (
        *("rated_cv", "rated_kv", "rated_kvs", "characteristic", "rangeability", "sigma_limit"),
        *("travel", "angle", "style", "model", "size", "max_pressure", "max_pressure_drop"),
        *("max_temperature", "min_temperature", "pressure_class", "body_material"),
    )
}
_NEAR_FACTOR = re.compile(r"f[l1i]\w?|lf|x[t1]\w?|tx|fd\w|df|xf\w?|xzf")
_NEAR_COEFFICIENT = re.compile(r"[ck]v\w|v[ck]s?|[ck]sv|[ck]w?vs\w?")
_UNREAD = re.compile(r"kc|fi|fp|flp|xtp|ff|fr|fk|cs|av|z|zeta|ζ|k|σ\w*|sigma\w*|xfmr|cd|c2|ki|ar")
_SYMBOL = re.compile(r"\b(?:[ck]vs?|fl|xt|fd|xfz|coeff\w*|recovery|sigma|rangeability)\b")
_LIMIT = re.compile(rf"{Words('price_list', 'limit').whole_words}|\bmedi(?:um|a)$")
_OF_SURROUNDINGS = re.compile(r"\b(?:ambient|storage|actuator|supply|test)\b")
_PORT_SIZE = re.compile(f"(?i){Words('price_list', 'port_size').whole_words}")
_LINE_SIZE = re.compile(r"(?:line|pipe)(?:size|diameter|dia|dn|nps)(?:in|inch|inches|mm)?")
_FULL_OPEN = ("open", "fullopen", "fullyopen", "wideopen", "full", "max")
_SHARE = re.compile(r"0?[.,]\d+|1(?:[.,]0+)?|0")
_SERVES_FOR = {"name": "model", "pn": "max_pressure", "close_off": "max_pressure_drop"}


def read_columns(table: CatalogTable, report: Report) -> list[Column]:
    rows = table.rows
    columns = [
        Column(index, each.text, each.header.field, *each.header[1:])
        for index, each in enumerate(table.headings)
    ]
    cells = [[cell for row in rows if (cell := at(row.cells, each.index))] for each in columns]
    _resolve_openings(table, columns, report)
    is_across = any(each.opening is not None for each in columns)
    for column in columns:
        if column.opening is None:
            _resolve(column, columns, cells[column.index], is_across)
    _resolve_size(table, columns, cells, report)
    _resolve_travel(columns, is_across)
    for column in columns:
        if column.field == "travel" and not column.unit and squeezed(column.text) != "travel":
            _resolve_bare_openings(table, column, cells[column.index], report)
    resolve_prices(table, columns, report)
    _drop_seconds(table, columns, report)
    for column in columns:
        if column.field == ATTRIBUTE:
            _doubt(table, column, columns, cells[column.index], report)
        elif not column.field and column.opening is None and cells[column.index]:
            report.remark(
                table.place, f"Column {column_letter(column.index)} has no header: not read."
            )
        else:
            column.is_faulty = True
            with report.catching(table.place, quoted(column.text)):
                check_unit(column.field, column.unit)
                column.is_faulty = False
    return columns


def _resolve_openings(table: CatalogTable, columns: list[Column], report: Report) -> None:
    has_rating = any(each.field in COEFFICIENTS and each.opening is None for each in columns)
    for column, heading in zip(columns, table.headings, strict=True):
        before = columns[column.index - 1]
        if column.opening is None:
            is_last = before.opening is not None and column.field in ("", "travel")
            if column.index and is_last and squeezed(column.text).endswith(_FULL_OPEN):
                column.field, column.unit, column.axis = before.field, before.unit, before.axis
                column.opening = 90 if before.axis == "°" else 100
                if before.axis not in ("%", "°"):
                    detail = f"{quoted(column.text)} needs its opening, such as 100% or 90°."
                    report.fault(table.place, detail)
            continue
        said = quantity_said([heading.group], in_header=True)
        if said and not column.field:
            column.field, column.unit = said
        column.axis = column.axis or axis_said(heading.group)
        is_unsaid = has_rating and not column.field and not column.axis and not heading.group
        if (not column.field and is_about_other(heading.group)) or (
            is_unsaid and column.opening > 100
        ):
            column.field, column.opening = ATTRIBUTE, None
    _resolve_lone_openings(columns)


def _resolve_lone_openings(columns: list[Column]) -> None:
    """Take a lone column, such as "Cv at 100%", as a figure for the whole valve."""
    counts = Counter(each.field for each in columns if each.opening is not None)
    for column in columns:
        if column.opening is not None and column.field and counts[column.field] == 1:
            is_full = column.opening >= (60 if column.axis == "°" else 100)
            if column.field in COEFFICIENTS and counts[""]:
                continue
            if not is_full or column.axis not in ("%", "°"):
                column.field = ATTRIBUTE
            elif column.field in ("cv", "kv"):
                column.field = f"rated_{column.field}"
            column.opening = None


def _resolve_corner(column: Column, columns: list[Column], texts: list[str]) -> bool:
    """The header beside the openings may speak of them, and leave its own cells unnamed."""
    names = [cell for cell in texts if header_of(cell).field in QUANTITIES]
    others = [cell for cell in texts if cell not in names]
    is_first = not any(each.text for each in columns[: column.index])
    is_free = column.field in ("", "travel", "angle", *COEFFICIENTS)
    has_size = any(each.field == "size" for each in columns)
    are_sizes = is_first and is_free and not has_size and others and all(map(names_a_size, others))
    is_taken = column.field in ("model", "name", "size") or (column.field == "type" and others)
    if not are_sizes and (not names or is_taken):
        return False
    said = quantity_said([column.text], in_header=True) if are_sizes else None
    for each in columns:
        if each.opening is not None and (is_free or column.field == "stroke"):
            each.axis = each.axis or axis_of(column.unit) or axis_said(column.text)
            if said and not each.field:
                each.field, each.unit = said
    column.field, column.unit = "size" if are_sizes else ROW_NAME, ""
    return True


def _resolve(column: Column, columns: list[Column], cells: list[str], is_across: bool) -> None:
    fields = {each.field for each in columns}
    texts = list(dict.fromkeys(cells))[:200]
    if column.field == ATTRIBUTE or (is_across and _resolve_corner(column, columns, texts)):
        return
    are_styles = bool(texts) and all(len(styles_in(cell)) == 1 for cell in texts)
    are_models = "model" not in fields and any(re.search(r"\d", cell) for cell in texts)
    if column.field in ("type", "body") and are_styles and not are_models and "style" not in fields:
        column.field = "style"
    if column.field == "type":
        is_mixed = any(map(styles_in, texts)) and "style" not in fields
        column.field = "model" if "model" not in fields else "style" if is_mixed else ATTRIBUTE
    elif squeezed(column.text) == "material" and "id" not in fields and _are_articles(texts):
        column.field = "id"  # as SAP calls it
    elif _only_looks_like_a_field(column, texts):
        column.field = ATTRIBUTE
    elif squeezed(column.text) == "pattern" and are_styles and not fields & {"style", "type"}:
        column.field = "style"
    elif column.field == "body":
        column.field = "body_material"
    elif column.field == "trim":
        is_curve = texts and all(map(characteristics_in, texts)) and "characteristic" not in fields
        column.field = "characteristic" if is_curve else ATTRIBUTE
    elif not column.field and column.text:
        column.field = ATTRIBUTE


def _only_looks_like_a_field(column: Column, texts: list[str]) -> bool:
    if re.match(r"(?i)ts\b", column.text):  # a stroke's time, or the PED's temperature
        return not has_limits_unit(" ".join([column.text, *texts[:1]]))
    if column.field == "pressure_class":  # or one of leakage
        return any(re.fullmatch(r"(?i)(?:class )?[IV]+", cell) for cell in texts)
    return column.field in ("c1", "km", "cg") and bool(axis_of(column.unit))  # on a drawing


def _are_articles(texts: list[str]) -> bool:
    return bool(texts) and all(re.fullmatch(r"\d{6,}", text) for text in texts)


def _resolve_size(
    table: CatalogTable, columns: list[Column], cells: list[list[str]], report: Report
) -> None:
    """Where nothing else gives the valve's size, that of its connection does."""
    said = [cell for line in table.above for cell in line.cells if cell]
    said += [cell for part in table.sections for line in part.above for cell in line.cells if cell]
    if any(each.field == "size" for each in columns) or any(
        size_in(text) or header_of(text.partition(":")[0]).field == "size"
        for text in (*said, table.place.sheet)
    ):
        return
    for column in columns:
        header = header_of(_PORT_SIZE.sub("Size", column.text))
        if column.field == ATTRIBUTE and header.field == "size":
            texts = cells[column.index]
            if texts and all(names_a_size(text) or is_numeric(text) for text in texts):
                column.field, column.unit = "size", header.unit
                report.remark(table.place, f"{quoted(column.text)} is taken as the valve's size.")
            return


def _resolve_travel(columns: list[Column], is_across: bool) -> None:
    """A travel beside Cv or Kv is a point's. Beside a rating, it is the valve's stroke."""
    fields = {each.field for each in columns}
    has_points = not is_across and bool(fields & {*POINT_COEFFICIENTS})
    for column in columns:
        if column.opening is not None or column.field not in ("travel", "stroke", "angle"):
            continue
        axis = axis_of(column.unit)
        if column.field != "stroke" or axis in ("%", "°"):
            column.field = "angle" if axis == "°" else "travel" if axis else column.field
        elif has_points and not fields & {"travel", "angle"} and axis:
            is_whole = re.search(r"rated|max|nom|nenn|full|total", plain(column.text))
            column.field = "stroke" if is_whole else "travel"
            fields.add(column.field)
        if not has_points and (is_across or axis != "%"):
            column.field = "stroke" if column.field != "angle" else ATTRIBUTE
    if not has_points and not is_across and any(each.field == "travel" for each in columns):
        for column in columns:  # "Kvs" down the percentages is Kv
            if column.field in ("rated_cv", "rated_kv"):
                column.field = column.field.removeprefix("rated_")


def _resolve_bare_openings(
    table: CatalogTable, column: Column, cells: list[str], report: Report
) -> None:
    """A column "Travel" is percent by format 1, but "Opening" could be degrees."""
    openings = [header_of(cell) for cell in cells]
    last = max((each.opening or 0 for each in openings), default=100)
    if last in (0, 1, 100) or not all(
        each.opening is not None and not each.axis for each in openings
    ):
        return
    if last == 90:
        column.field = "angle"
        report.remark(table.place, "The openings end at 90, and are taken as degrees.")
    else:
        report.fault(table.place, f"{quoted(column.text)} needs its unit. Add [%], [°] or [mm].")


def _drop_seconds(table: CatalogTable, columns: list[Column], report: Report) -> None:
    fields, seen = {each.field for each in columns}, dict[tuple[str, float | None], Column]()
    for column in columns:
        if _SERVES_FOR.get(column.field) in fields:
            column.field = ATTRIBUTE
        elif column.field in ("name", "close_off"):
            column.field = _SERVES_FOR[column.field]
        if column.field == ATTRIBUTE or not (column.field or column.opening is not None):
            continue
        first = seen.setdefault((column.field, column.opening), column)
        if first is column:
            continue
        is_figure = column.field in (*QUANTITIES, *PLAIN_NUMBERS, "", "travel", "angle")
        is_twin = first.text == column.text and column.field not in ("price", "stroke")
        if is_twin or (is_figure and first.unit == column.unit):
            report.fault(
                table.place,
                f"Columns {column_letter(first.index)} and {column_letter(column.index)} are both "
                f"{quoted(first.text)}. Remove one, or put tables one under another.",
            )
        elif column.field == "travel" and axis_of(column.unit) == "%":
            seen["travel", None], column = column, first
        column.field, column.opening = ATTRIBUTE, None


def _has_lines_to_a_size(table: CatalogTable, lines: Column, columns: list[Column]) -> bool:
    sizes = [each.index for each in columns if each.field == "size"]
    models = [each.index for each in columns if each.field == "model"]
    pairs, model, size = set[tuple[tuple[str, str], str]](), "", ""
    for row in table.rows if sizes else ():
        size = at(row.cells, sizes[0]) or size
        model = (at(row.cells, models[0]) if models else "") or model
        if line := at(row.cells, lines.index):
            pairs.add(((model, size), line))
    return len(pairs) > len(dict(pairs))


def _meant_by(
    column: Column, columns: list[Column], are_numbers: bool, are_shares: bool
) -> list[str]:
    """Guess the field that a misspelt header stands for."""
    name, words = squeezed(re.split(r"[\[(]", column.text)[0]), plain(column.text)
    is_known = header_of(column.text).field or _OF_SURROUNDINGS.search(words)
    meant = [] if is_known else nearest(name, _SPELLINGS, 1, 0.84)
    if _NEAR_FACTOR.fullmatch(name) and are_shares and not _UNREAD.fullmatch(name):
        meant = ["xT" if "x" in name else "Fd" if "d" in name else "FL"]
    elif _NEAR_COEFFICIENT.fullmatch(name) and are_numbers and not header_of(column.text).field:
        has_own = any(each.field in COEFFICIENTS or each.opening for each in columns)
        meant = [] if has_own else ["Cv or Kvs"]
    return meant


def _doubt(
    table: CatalogTable, column: Column, columns: list[Column], cells: list[str], report: Report
) -> None:
    """An attribute that may be a misspelt or unread figure is never passed in silence."""
    if squeezed(column.text).startswith(REMARKS) or drop_in(column.text):
        return
    name, words = squeezed(re.split(r"[\[(]", column.text)[0]), plain(column.text)
    are_numbers = bool(cells) and all(map(is_numeric, cells))
    are_shares = are_numbers and all(map(_SHARE.fullmatch, cells))
    if _LINE_SIZE.fullmatch(name) and _has_lines_to_a_size(table, column, columns):
        detail = "The figures include reducers, which the sizing adds itself. Keep only the rows"
        report.fault(table.place, f"{quoted(column.text)}: {detail} of line-size valves.")
    meant = _meant_by(column, columns, are_numbers, are_shares)
    if meant and not any(each.field == meant[0] for each in columns):
        detail = f"is not a column. Write {meant[0]}, or a name that is further from it."
        report.fault(table.place, f"{quoted(column.text)} {detail}")
    elif (
        _UNREAD.fullmatch(name)
        or _SYMBOL.search(words)
        or _NEAR_COEFFICIENT.fullmatch(name)
        or (are_shares and not re.search(r"[\[(]", column.text) and {*cells} - {"0", "1"})
    ):
        detail = "looks like a factor or a coefficient. It is an attribute, and no sizing uses it."
        report.remark(table.place, f"{quoted(column.text)} {detail}")
    elif (_LIMIT.search(words) or has_limits_unit(column.text)) and "leak" not in words:
        report.remark(table.place, f"{quoted(column.text)} is an attribute, and limits nothing.")


def check_not_long_format(table: CatalogTable, columns: list[Column]) -> None:
    """Refuse a table whose column of coefficients holds their names, and another their values."""
    for column in (each for each in columns if each.field == "coefficient"):
        cells = {at(row.cells, column.index) for row in table.rows} - {""}
        if cells and all(header_of(cell).field in QUANTITIES for cell in cells):
            detail = (
                f"The table is in long format: {quoted(column.text)} names what each row's value "
                "is. Give each of those names a column of its own, such as Model, Travel, Cv and "
                "xT."
            )
            raise CatalogError([Fault(table.place, detail)])
