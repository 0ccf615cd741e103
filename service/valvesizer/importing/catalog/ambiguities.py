"""What a table may leave unsaid: Cv or Kv, and percent or degrees."""

from valvesizer.importing.catalog.fields.titles import axis_said
from valvesizer.importing.catalog.layouts.column import Column
from valvesizer.importing.catalog.layouts.sheet_layout import CatalogTable
from valvesizer.importing.catalog.report import Report
from valvesizer.importing.catalog.rows import Row
from valvesizer.inputs.catalog import UNKNOWN_ROTARY
from valvesizer.sizing.styles import ROTARY

ASK_COEFFICIENT = (
    "The table does not say whether its figures are Cv or Kv. Write Cv or Kv in a title above "
    "it, or in its headers."
)
_ASK_AXIS = (
    "The table does not say what its openings are in. Write them with a unit, as 10%, 10° or 10 mm."
)
_SAME_FIGURE = 0.02


def coefficient_by_rating(row: Row) -> bool:
    """False if the row has figures that may be Cv or Kv, and no rating that ends them to tell."""
    figures = row.series.get("coefficient")
    if not figures and "coefficient" not in row.fields:
        return True
    for kind in ("cv", "kv"):
        rating = row.fields.get(f"rated_{kind}", row.fields.get(kind))
        if figures and rating and abs(max(figures.values()) - rating) <= _SAME_FIGURE * rating:
            row.series[kind] = row.series.pop("coefficient")
            return True
    row.is_faulty = True
    return False


def axis_for(
    table: CatalogTable,
    columns: list[Column],
    titles: list[str],
    style: object,
    row: Row,
    report: Report,
) -> str:
    """The unit of a row's openings. Where it cannot be told, the row is marked as faulty."""
    axes = {each.axis for each in columns} - {""}
    last = max(each.opening or 0 for each in columns)
    if len(axes) == 1:
        return axes.pop()
    if not axes:
        if last == 100 or (last == 1 and table.place.sheet):
            return "%"
        if len(said := {axis_said(title) for title in titles} - {""}) == 1:
            return said.pop()
        # No maker stops at 90 % of travel, and a quarter turn ends at 90°.
        if not said and (
            (style in (*ROTARY, UNKNOWN_ROTARY) and 60 <= last <= 90)
            or (style is None and last == 90)
        ):
            report.remark(table.place, f"The openings end at {last:g}, and are taken as degrees.")
            return "°"
    report.fault(table.place, _ASK_AXIS)
    row.is_faulty = True
    return "%"
