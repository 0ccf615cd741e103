"""A sheet while it is read, cell by cell and within its limits."""

from collections.abc import Callable, Sequence

from valvesizer.errors import RefusalError
from valvesizer.importing.formats.formatting import (
    NO_VALUE,
    PLAIN,
    CellStyle,
    Font,
    Run,
    Value,
    rich_cell,
    styled_cell,
)
from valvesizer.importing.formats.sheet import (
    MAX_CELLS,
    Budget,
    Cell,
    Place,
    Sheet,
    Struck,
    too_large,
)

Spreads = Callable[[Cell], bool]

_ROWS_OF_A_CUT_SHEET = 200  # enough to tell whether it holds valves


class Grid:
    """Collects a sheet's cells. Once it `is_closed`, it takes no more.

    A hidden or unwanted sheet is closed from the start, and another when it passes a limit.
    """

    def __init__(self, budget: Budget, name: str = "", *, is_hidden: bool = False) -> None:
        self.sheet = Sheet([], name, is_hidden=is_hidden)
        self.is_closed = is_hidden or not budget.wants(name)
        self.is_1904 = False
        self._budget, self._columns = budget, 0
        self._unsaved: set[Place] = set()
        self._rich: dict[tuple[int, Font], tuple[Sequence[Run], Cell]] = {}

    def put(
        self, place: Place, value: Value, style: CellStyle | None = None, runs: Sequence[Run] = ()
    ) -> None:
        """Store a value. A blank takes no room, however far out it stands."""
        if self.is_closed or (isinstance(value, str) and not value.strip()):
            return
        if isinstance(value, str):
            self._budget.add_text(len(value))
        if runs:
            font = style.font if style else PLAIN
            if (key := (id(runs), font)) not in self._rich:  # many cells may share one text
                self._rich[key] = runs, rich_cell(runs, font)
            cell = self._rich[key][1]
        else:
            cell = styled_cell(value, style, self.is_1904)
        if place not in self._unsaved or isinstance(cell, Struck):
            self._store(place, cell)

    def put_unsaved(self, first: Place, last: Place) -> None:
        """Mark all that an array formula should fill. Only its first cell names the formula."""
        if self.is_closed or not self._has_room(*last):
            return
        for row in range(first[0], last[0] + 1):
            for column in range(first[1], last[1] + 1):
                self._budget.add_text(len(NO_VALUE))
                self._unsaved.add((row, column))
                self._store((row, column), NO_VALUE)

    def merge(self, first: Place, last: Place) -> None:
        if not self.is_closed and first != last:
            self._budget.add_merge()
            self.sheet.merged.append((first, last))

    def cut(self, refusal: RefusalError) -> None:
        """Keep only the first rows of a sheet that is past a limit, and take no more."""
        self.sheet.refusal, self.is_closed = refusal.with_traceback(None), True
        del self.sheet.rows[_ROWS_OF_A_CUT_SHEET:]

    def finish(self, spreads: Spreads) -> Sheet:
        """Return the sheet. A cell that `spreads`, and is merged over two columns, fills both."""
        rows = self.sheet.rows
        self._budget.add_sheet(len(rows), self._columns)
        for row in rows:
            row += [""] * (self._columns - len(row))
        _fill_merged(self.sheet, spreads)
        return self.sheet

    def _store(self, place: Place, cell: Cell) -> None:
        (row, column), rows = place, self.sheet.rows
        if (row < len(rows) and column < self._columns) or self._has_room(row, column):
            cells = rows[row]
            cells += [""] * (column + 1 - len(cells))
            cells[column] = cell

    def _has_room(self, row: int, column: int) -> bool:
        rows, columns = self.sheet.rows, max(self._columns, column + 1)
        try:
            self._budget.check_sheet(max(row + 1, len(rows)), columns)
        except RefusalError as refusal:
            self.cut(refusal)
            return False
        rows += [[] for _ in range(row + 1 - len(rows))]
        self._columns = columns
        return True


def _fill_merged(sheet: Sheet, spreads: Spreads) -> None:
    rows = sheet.rows
    ranges = [
        (top, min(bottom, len(rows) - 1), first, last)
        for (top, first), (bottom, last) in sheet.merged
        if top < len(rows) and first < len(rows[top])
    ]
    if sum(abs(bottom - top) for top, bottom, _, _ in ranges) > MAX_CELLS:
        raise too_large(f"more than {MAX_CELLS} merged cells")
    for top, _, first, last in ranges:
        if last == first + 1 < len(rows[top]) and spreads(rows[top][first]):
            rows[top][last] = rows[top][first]
    # A cell merged down several rows holds for each of them.
    is_filled = [row.count("") < len(row) for row in rows] if ranges else []
    for top, bottom, column, _ in ranges:
        for row in range(top + 1, bottom + 1):
            if is_filled[row]:
                rows[row][column] = rows[top][column]
