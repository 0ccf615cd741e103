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
)
from valvesizer.importing.enquiry.fields import (
    BY_PATH,
    DENSITIES,
    LINE_PRESSURES,
    OPENINGS,
    PRESSURES,
    pointer_to,
)
from valvesizer.importing.enquiry.layouts.table import Column, shown_text
from valvesizer.importing.formats.sheet import Cell, cell_at, is_blank
from valvesizer.inputs.notes import warning
from valvesizer.schemas.common import Note

Found = list[tuple[Column, Value]]

_MAX_REMEMBERED = 2000


def _both(found: Found, cells: list[Cell]) -> str:
    shown = (f"{c.name} with {quoted(shown_text(cell_at(cells, c.index)))}" for c, _ in found[:3])
    return listed(shown, "and")


class CaseReader:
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
                value = reader.read(cells, column, BY_PATH[path])
                if value is None:
                    continue
                is_alone = column.unit_index is None and said == len(notes)
                if is_alone and type(cell) in (str, float) and len(remembered) < _MAX_REMEMBERED:
                    remembered[cell] = value
            by_path[path] = value
        values = Values(by_path, self.columns, notes, {})
        if self.view.slots or self.view.shared:
            values.columns = dict(self.columns)
            self._choose(cells, values)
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
                        values.at_reference = column, value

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
        """Of a liquid's column and a gas's, the one for what flows."""
        sides = [SIDES.get(column.label.phase or "") for column, _ in found]
        if path == "flow":
            flowing = [pair for pair in found if (in_si(path, pair[1]) or (0, 1))[1]] or found[:1]
            gas = [pair for pair in flowing if SIDES.get(pair[0].label.phase or "") == "gas"]
            liquid = [pair for pair in flowing if SIDES.get(pair[0].label.phase or "") == "liquid"]
            if len(gas) == 1 and len(liquid) == 1 and len(flowing) == 2:
                values.gas[path] = gas[0]
                return liquid
            if len(flowing) > 2:  # a stream table has each flow at the inlet and at the outlet
                flowing = [*{(c.header, value): (c, value) for c, value in flowing[::-1]}.values()][
                    ::-1
                ]
            kinds = [kind_of(path, value) for _, value in flowing]
            if len(set(kinds)) == len(kinds) > 1 and "mass_flow" in kinds and all(kinds):
                # The same flow by mass and by volume. The sizing shows whether they agree.
                mass = flowing.pop(kinds.index("mass_flow"))
                values.other_flows = tuple((column.name, str(value)) for column, value in flowing)
                return [mass]
            return flowing
        side = self._side(values)
        if side is None and "gas" in sides and values.is_measured_as_liquid():
            side = "liquid"
        is_split = 0 < float(values.by_path.get("fluid.vapor_fraction", 0)) < 1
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
                    f"The columns {_both([found[0], pair], cells)} are both {path}. {cure}",
                    pointer_to(path),
                )

    def _pass_over(self, values: Values, column: Column, chosen: Column, *, is_minor: bool) -> None:
        message = f"The column {column.name} is not used, since {chosen.name} is."
        if is_minor:
            values.notes.append(warning("input_ignored", message))
        else:
            cure = "If it is the one to size for, say so in the option columns."
            values.notes.append(warning("column_ignored", f"{message} {cure}"))

    def _borrow(self, cells: list[Cell], values: Values, slot: FieldColumns) -> None:
        """A field that this case lacks, from the columns of other cases."""
        path, name = slot.path, self.view.name
        has_own = path in values.by_path and values.columns[path].case == name
        if has_own and not self._is_alone:
            return  # a fault in another case's cell is that case's alone
        said = len(values.notes)
        found = self._for_the_phase(values, path, self._found(cells, slot.others))
        del values.notes[said:]
        given = [each for each in PRESSURES if each in values.by_path]
        is_complete = len(given) > 1 or (
            "flow" in values.by_path
            and not values.by_path.keys().isdisjoint(OPENINGS)
            and not self._is_schedule
            and not any(
                "valve" in values.columns[p].label.keys for p in OPENINGS if p in values.by_path
            )
        )
        if path in values.by_path or (path in PRESSURES and is_complete):
            chosen = values.columns[path if path in values.by_path else (given or ["flow"])[-1]]
            is_loose = len({c.case for c in slot.others}) == 1 and not any(
                c.case for rank in slot.ranks for c in rank
            )
            for column, value in (
                found if self._is_alone or (is_loose and not self._is_form) else ()
            ):
                if not are_alike(path, value, values.by_path.get(path, "")):
                    is_minor = column.case != name and path in values.by_path
                    self._pass_over(values, column, chosen, is_minor=is_minor)
            return
        own = [pair for pair in found if pair[0].case == name]
        # Beside a "Min dP", the "Max dP" may not be the one at the largest flow.
        is_range = self._is_alone and path == "pressure_drop" and name == "max"
        found = found if is_range and any(c.case == "min" for c, _ in found) else own or found
        if not found:
            return
        column, value = found[0]
        if any(not are_alike(path, value, other) for _, other in found):
            raise RefusalError(
                "missing_input",
                f"The case has no {path} of its own, and could take it from {_both(found, cells)}. "
                "Fill it in, or give the column's case in the option columns.",
                pointer_to(path),
            )
        is_a_limit = name is None and column.case != "norm" and not self._is_form
        if is_a_limit and path == "temperature" and not self._has_line_pressures:
            # With only a drop the fluid is a liquid, and its limit is no better than the default.
            values.notes.append(not_read(column, path))
            return
        values.columns[path], values.by_path[path] = column, value
        if path in LINE_PRESSURES and (own or (name is None and column.case != "design")):
            return
        is_usual = column.case == "norm" and path not in PRESSURES
        is_schedule = (
            path == "pressure_drop" and self._is_alone and (self._is_schedule or not given)
        )
        message = f"The {path} is taken from {column.name}, since the case has no other."
        if self._is_form or is_usual or is_schedule or (own and path != "pressure_drop"):
            if not is_schedule and not self._is_alone:
                values.notes.append(Note("list_reading", message))
        else:
            cure = "Check that it holds at this flow."
            values.notes.append(warning("reading_in_doubt", f"{message} {cure}", "caution"))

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
