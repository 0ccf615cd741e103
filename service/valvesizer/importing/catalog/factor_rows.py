"""Rows of factors that name no valve, and the valves that each holds for."""

from valvesizer.importing.catalog.draft import Draft
from valvesizer.importing.catalog.fields.headers import FACTORS
from valvesizer.importing.catalog.report import Report
from valvesizer.importing.catalog.rows import Row

_ASK_OWNER = (
    "These factors could be one valve's, or those of several. Write its size, or All, in the "
    "size column."
)


class FactorRows:
    """Of one sheet. A row above the valves holds downward, and a row under them upward."""

    def __init__(self, report: Report) -> None:
        self._report = report
        self._last_table: list[Draft] = []
        self._table: list[Draft] = []
        self._of_table: dict[str, tuple[Row, str]] = {}
        self._heads: dict[str, tuple[Row, str]] = {}
        self._section: list[tuple[Draft, dict[str, tuple[Row, str]]]] = []
        self._served: dict[str, int] = {}  # how many of the section's valves lie above the last row

    def add_valve(self, draft: Draft) -> None:
        self._table.append(draft)
        self._section.append((draft, self._heads))

    def is_last(self, draft: Draft) -> bool:
        return bool(self._section) and self._section[-1][0] is draft

    def take(self, row: Row, axis: str) -> bool:
        """False for a row that is one valve's."""
        if row.fields or not row.series or not row.series.keys() <= {*FACTORS}:
            return False
        follows_head = bool(row.series.keys() & self._heads.keys())
        if not self._section or (row.is_general and follows_head):
            self._heads = self._heads | dict.fromkeys(row.series, (row, axis))
        elif row.is_general:
            for name in row.series:
                above = [draft for draft, _ in self._section[self._served.get(name, 0) :]]
                self._give(name, row, axis, above)
                self._served[name] = len(self._section)
        else:
            if follows_head:
                self._report.fault(row.place, _ASK_OWNER)
            return False
        return True

    def end_section(self, rows: list[Row], has_subheading: bool) -> None:
        drafts = [draft for draft, _ in self._section]
        is_foot = len(drafts) > 1 and not any(self._served) and not rows[-1].fields
        if is_foot and rows[-1].series.keys() & {*FACTORS}:
            others = [each for each in drafts[:-1] if each.quantities & {*FACTORS}]
            if not others and not any(each.is_faulty for each in drafts):
                self._report.fault(rows[-1].place, _ASK_OWNER)
        for draft, heads in self._section:
            for name, (row, axis) in (self._of_table | heads).items():
                self._give(name, row, axis, [draft])
        if not has_subheading or not drafts:
            self._of_table |= self._heads
        self._heads, self._section, self._served = {}, [], {}

    def end_table(self) -> None:
        """A table of factors alone is for the table above it."""
        if self._table:
            self._last_table = self._table
        else:
            for name, (row, axis) in self._of_table.items():
                if not self._give(name, row, axis, self._last_table):
                    detail = "These factors belong to no valve. Put them under its Cv or Kv."
                    self._report.fault(row.place, detail)
        self._table, self._of_table = [], {}

    def _give(self, name: str, row: Row, axis: str, drafts: list[Draft]) -> bool:
        lacking = [d for d in drafts if name not in d.quantities and name not in d.fields]
        for draft in lacking:
            draft.add_series(name, row.series[name], axis, row.place)
        if len(lacking) > 1:
            self._report.remark(row.place, f"The factors hold for the {len(lacking)} valves above.")
        return bool(lacking)
