"""One case's cells into a value for each field, choosing where several columns offer one."""

from msgspec.structs import replace

from valvesizer.errors import RefusalError, listed, quoted
from valvesizer.importing.enquiry.cases.case_columns import CaseColumns, FieldColumns
from valvesizer.importing.enquiry.cases.cells import CellReader, Value
from valvesizer.importing.enquiry.cases.shared_columns import parts_of
from valvesizer.importing.enquiry.cases.values import (
    CHOOSE,
    SIDES,
    TwinColumnsError,
    Values,
    are_alike,
    in_si,
    kind_of,
    not_read,
    number_in,
)
from valvesizer.importing.enquiry.fields import (
    BY_PATH,
    DENSITIES,
    LINE_PRESSURES,
    OPENINGS,
    PRESSURES,
    noun_of,
    pointer_to,
)
from valvesizer.importing.enquiry.layouts.table import Column
from valvesizer.importing.formats.sheet import Cell, cell_at, is_blank, shown_text
from valvesizer.inputs.notes import warning
from valvesizer.schemas.common import Note

Found = list[tuple[Column, Value]]

_MAX_REMEMBERED = 2000


def _both(found: Found, cells: list[Cell]) -> str:
    shown = (f"{c.name} with {quoted(shown_text(cell_at(cells, c.index)))}" for c, _ in found[:3])
    return listed(shown, "and")


def _flowing(values: Values, found: Found) -> Found:
    """Choose among a row's flows: of two phases, or one flow by both mass and volume."""
    flowing = [pair for pair in found if (in_si("flow", pair[1]) or (0, 1))[1]] or found[:1]
    by_side = {SIDES.get(pair[0].label.phase or ""): pair for pair in flowing}
    if len(flowing) == 2 and by_side.keys() == {"liquid", "gas"}:
        values.gas["flow"] = by_side["gas"]
        return [by_side["liquid"]]
    if len(flowing) > 2:  # a stream table has each flow at the inlet and at the outlet
        flowing = [*{(c.header, value): (c, value) for c, value in flowing[::-1]}.values()][::-1]
    kinds = [kind_of("flow", value) for _, value in flowing]
    if len(set(kinds)) == len(kinds) > 1 and "mass_flow" in kinds and all(kinds):
        mass = flowing.pop(kinds.index("mass_flow"))
        values.other_flows = tuple((column.name, value) for column, value in flowing)
        return [mass]
    return flowing


class CaseReader:
    """Reads one case from each record of a table."""

    def __init__(
        self,
        view: CaseColumns,
        reader: CellReader,
        *,
        is_form: bool,
        is_alone: bool,
        is_schedule: bool,
    ) -> None:
        self.view, self._reader, self._is_form, self._is_alone = view, reader, is_form, is_alone
        self._is_schedule = is_schedule
        self.columns = {column.path: column for column in view.plain}
        self._plain: list[tuple[int, str, Column, dict[Cell, Value]]] = [
            (column.index, column.path, column, {}) for column in view.plain
        ]
        self._has_line_pressures = any(
            path in LINE_PRESSURES for path in (*self.columns, *(s.path for s in view.slots))
        )

    def read(self, cells: list[Cell]) -> Values:
        """Read a record's cells for this case. The first fault is kept, and reading goes on."""
        fault = None
        reader, count = self._reader, len(cells)
        notes: list[Note] = []
        reader.notes = notes
        by_path: dict[str, Value] = {}
        for index, path, column, remembered in self._plain:
            cell = cells[index] if index < count else ""
            if cell == "":
                continue
            value = remembered.get(cell) if type(cell) in (str, float) else None
            if value is None:
                said = len(notes)
                try:
                    value = reader.read(cells, column, BY_PATH[path])
                except RefusalError as error:
                    fault = fault or error
                if value is None:
                    continue
                is_alone = column.unit_index is None and said == len(notes)
                if is_alone and type(cell) in (str, float) and len(remembered) < _MAX_REMEMBERED:
                    remembered[cell] = value
            by_path[path] = value
        values = Values(by_path, self.columns, notes, {}, fault=fault)
        if self.view.slots or self.view.shared:
            values.columns = dict(self.columns)
            try:
                self._choose(cells, values)
            except RefusalError as error:
                values.fault = fault or error
        return values

    def _found(self, cells: list[Cell], columns: list[Column]) -> Found:
        read = ((c, self._reader.read(cells, c, BY_PATH[c.path])) for c in columns)
        return [(column, value) for column, value in read if value is not None]

    def _choose(self, cells: list[Cell], values: Values) -> None:
        slots = self.view.slots
        for slot in slots:
            self._resolve(cells, values, slot)
        for column in self.view.shared:
            self._take_shared(cells, values, column)
        for slot in sorted(slots, key=lambda each: each.path == "pressure_drop"):
            if slot.others and slot.path not in ("flow", *OPENINGS):
                self._borrow(cells, values, slot)

    def _side(self, values: Values) -> str | None:
        flow = values.columns.get("flow") if "flow" in values.by_path else None
        phase = (flow.label.phase if flow else None) or values.by_path.get("fluid.phase")
        return SIDES.get(str(phase))

    def _resolve(self, cells: list[Cell], values: Values, slot: FieldColumns) -> None:
        path = slot.path
        ranks = [self._for_the_phase(values, path, self._found(cells, each)) for each in slot.ranks]
        if path == "fluid.density":
            ranks = self._without_normal_density(values, ranks)
        for found in ranks:
            if not found:
                continue
            if path not in values.by_path:
                self._agree(path, found, cells)
                values.columns[path], values.by_path[path] = found[0]
                continue
            chosen = values.columns[path]
            for column, value in found:
                if not are_alike(path, value, values.by_path[path]):
                    is_minor = bool(chosen.is_stated or column.label.has_reference or chosen.case)
                    is_minor = is_minor and not (column.case and column.label.names_its_case)
                    self._pass_over(values, column, chosen, is_minor=is_minor)
                    if path in DENSITIES and column.label.has_reference:
                        values.at_reference, values.on_reference = (column, value), values.notes[-1]

    def _without_normal_density(self, values: Values, ranks: list[Found]) -> list[Found]:
        """Beside the density at the inlet, one in kg/Nm3 is no rival: it is the molar mass."""
        pairs, path = [pair for found in ranks for pair in found], "fluid.molar_mass"
        normal = [pair for pair in pairs if kind_of("fluid.density", pair[1]) == "molar_mass"]
        if len(normal) == len(pairs):
            return ranks
        for column, value in normal:
            if path not in values.by_path:
                values.columns[path], values.by_path[path] = column, value
            elif not are_alike(path, value, values.by_path[path]):
                self._pass_over(values, column, values.columns[path], is_minor=False)
        return [[pair for pair in found if pair not in normal] for found in ranks]

    def _for_the_phase(self, values: Values, path: str, found: Found) -> Found:
        """Keep, of a liquid's column and a gas's, the one for what flows."""
        if path == "flow":
            return _flowing(values, found)
        sides = [SIDES.get(column.label.phase or "") for column, _ in found]
        side = self._side(values)
        if side is None and "gas" in sides and values.is_measured_as_liquid():
            side = "liquid"
        is_split = 0 < number_in(values.by_path.get("fluid.vapor_fraction", 0.0)) < 1
        if (is_split or "flow" in values.gas) and path.startswith("fluid."):
            side = "liquid"
            if "gas" in sides:
                values.gas[path] = found[sides.index("gas")]

        fitting = [pair for pair, s in zip(found, sides, strict=True) if s in (None, side)]
        if side is None or path in ("fluid.name", "fluid.phase"):
            return found
        for column, _ in found if not fitting and path not in values.gas else ():
            message = f"The column {column.name} is not used, since this row is for a {side}."
            values.notes.append(warning("input_ignored", message))
        return fitting

    def _agree(self, path: str, found: Found, cells: list[Cell]) -> None:
        for pair in found[1:]:
            if not are_alike(path, found[0][1], pair[1]):
                labels = (found[0][0].label, pair[0].label)
                is_plain = not any(e.phase or e.choices or "harmless" in e.keys for e in labels)
                are_phases = {SIDES.get(e.phase or "") for e in labels} == {"liquid", "gas"}
                cure = "Say which flows, in a column Phase." if are_phases else CHOOSE
                raise (TwinColumnsError if is_plain else RefusalError)(
                    "inconsistent_input",
                    f"The columns {_both([found[0], pair], cells)} are both {path}.",
                    pointer_to(path),
                    cure=cure,
                )

    def _pass_over(self, values: Values, column: Column, chosen: Column, *, is_minor: bool) -> None:
        message = f"The column {column.name} is not used, since {chosen.name} is."
        if is_minor:
            values.notes.append(warning("input_ignored", message))
        else:
            cure = "If it is the one to size for, say so in the option columns."
            values.notes.append(warning("column_ignored", message, cure=cure))

    def _borrow(self, cells: list[Cell], values: Values, slot: FieldColumns) -> None:
        """Fill a field that this case lacks from the columns of other cases."""
        path, name = slot.path, self.view.name
        has_own = path in values.by_path and values.columns[path].case == name
        if has_own and not self._is_alone:
            return  # a fault in another case's cell is that case's alone
        said = len(values.notes)
        found = self._for_the_phase(values, path, self._found(cells, slot.others))
        del values.notes[said:]
        if path in values.by_path or (path in PRESSURES and self._has_its_pressures(values)):
            self._note_unused(values, slot, found)
            return
        own = [pair for pair in found if pair[0].case == name]
        # Beside a "Min dP", the "Max dP" may not be the one at the largest flow.
        is_range = self._is_alone and path == "pressure_drop" and name == "max"
        found = found if is_range and any(c.case == "min" for c, _ in found) else own or found
        if any(not are_alike(path, found[0][1], other) for _, other in found):
            raise RefusalError(
                "missing_input",
                f"The case has no {path} of its own, and could take it from {_both(found, cells)}.",
                pointer_to(path),
                cure="Fill it in, or give the column's case in the option columns.",
            )
        if found:
            self._use_borrowed(values, *found[0], is_own=bool(own))

    def _has_its_pressures(self, values: Values) -> bool:
        """Say whether the case has two pressures, or is to be solved for its drop."""
        openings = [values.columns[path] for path in OPENINGS if path in values.by_path]
        is_rating = any("valve" in column.label.keys for column in openings)
        finds_drop = "flow" in values.by_path and openings and not (self._is_schedule or is_rating)
        return sum(path in values.by_path for path in PRESSURES) > 1 or bool(finds_drop)

    def _note_unused(self, values: Values, slot: FieldColumns, found: Found) -> None:
        path, given = slot.path, [each for each in PRESSURES if each in values.by_path]
        chosen = values.columns[path if path in values.by_path else (given or ["flow"])[-1]]
        is_loose = len({c.case for c in slot.others}) == 1 and not any(
            c.case for rank in slot.ranks for c in rank
        )
        for column, value in found if self._is_alone or (is_loose and not self._is_form) else ():
            if not are_alike(path, value, values.by_path.get(path, "")):
                is_minor = column.case != self.view.name and path in values.by_path
                self._pass_over(values, column, chosen, is_minor=is_minor)

    def _use_borrowed(self, values: Values, column: Column, value: Value, *, is_own: bool) -> None:
        path, name = column.path, self.view.name
        is_a_limit = name is None and column.case != "norm" and not self._is_form
        if is_a_limit and path == "temperature" and not self._has_line_pressures:
            # With only a drop the fluid is a liquid, and its limit is no better than the default.
            values.notes.append(not_read(column, path))
            return
        is_only_pressure = values.by_path.keys().isdisjoint(PRESSURES)
        values.columns[path], values.by_path[path] = column, value
        if path in LINE_PRESSURES and (is_own or (name is None and column.case != "design")):
            return
        if path == "pressure_drop" and self._is_alone and (self._is_schedule or is_only_pressure):
            return
        fact = f"The {noun_of(path)} is taken from {column.name}, since the case has no other."
        is_usual = column.case == "norm" and path not in PRESSURES
        if not (self._is_form or is_usual or (is_own and path != "pressure_drop")):
            values.doubt(fact, cure="Check that it holds at this flow.")
        elif not self._is_alone:
            values.notes.append(Note("list_reading", fact))

    def _take_shared(self, cells: list[Cell], values: Values, column: Column) -> None:
        cell = cell_at(cells, column.index)
        if is_blank(cell):
            return
        is_borrowed = column.case not in (None, self.view.name)
        for field, part, unit in parts_of(cells, column, self._reader.mark, self._side(values)):
            own = replace(column, index=0, unit=unit, unit_index=None)
            value = self._reader.read([part], own, field)
            other = values.columns.get(field.path) if field.path in values.by_path else None
            if value is None or (other and is_borrowed and other.case in (None, self.view.name)):
                continue
            if other is not None:
                self._agree(
                    field.path, [(other, values.by_path[field.path]), (column, value)], cells
                )
            values.columns[field.path], values.by_path[field.path] = column, value
