"""Rows into drafts of entries: trims under their body, and points or series into one table."""

import itertools
from dataclasses import replace

from valvesizer.errors import quoted
from valvesizer.importing.catalog.draft import POSITIONS, Draft
from valvesizer.importing.catalog.factor_rows import FactorRows
from valvesizer.importing.catalog.fields.headers import COEFFICIENTS, FACTORS, POINT_COEFFICIENTS
from valvesizer.importing.catalog.fields.values import Fields
from valvesizer.importing.catalog.report import Report, too_many_entries
from valvesizer.importing.catalog.rows import Row

_POINT_FIELDS = (*POSITIONS, *POINT_COEFFICIENTS, *FACTORS)
# What a blank cell takes from the row above: within a model, and for a trim within a size too.
_OF_MODEL = (
    *("model", "style", "characteristic", "unknown_characteristic", "direction", "phases"),
    *("pressure_class", "class_pressure", "body_material", "other_material", "max_pressure"),
    *("pn", "ports"),
    *("min_temperature", "max_temperature", "leakage_class"),
)
_OF_BODY = (*_OF_MODEL, "size", "max_pressure_drop", "stroke")
_ALTERNATIVES = (
    {"characteristic", "unknown_characteristic"},
    {"body_material", "other_material"},
    {"pressure_class", "class_pressure"},
    {"pn", "max_pressure"},
)
_OF_ONE_TRIM = ("id", "price", "currency", "cg")
_MAY_DIFFER = ("price", "currency", "unit")


def with_defaults(own: Fields, defaults: Fields) -> Fields:
    taken = {name for group in _ALTERNATIVES if group & own.keys() for name in group}
    return {name: value for name, value in defaults.items() if name not in taken} | own


class _Bodies:
    """A row with no Cv or Kv is a model's or a body's own, and holds for the trims under it."""

    def __init__(self, common: Row) -> None:
        self._of_table = self._of_model = self._of_body = common
        self._size: object = None

    def common_to(self, row: Row, inherited: Fields) -> Row:
        """What holds for this row unless it says otherwise. Rows must come in their order."""
        size = row.fields.get("size", inherited.get("size"))
        if not inherited:
            self._of_model = self._of_body = self._of_table
        elif size != self._size:
            self._of_body = self._of_model
        self._size = size
        if _is_bare_body(row):
            own = {name: value for name, value in row.fields.items() if name not in _OF_ONE_TRIM}
            self._of_body = replace(
                self._of_body,
                fields=with_defaults(own, self._of_body.fields),
                attributes=self._of_body.attributes | row.attributes,
            )
            if size is None:
                self._of_model = self._of_body
        return self._of_body


class Drafts:
    """Of the whole file, since a table of factors may follow the one of coefficients."""

    def __init__(self, max_entries: int, report: Report) -> None:
        self.all: list[Draft] = []
        self._by_key: dict[tuple[object, object], list[Draft]] = {}
        self._most, self._report = max_entries, report

    def add(self, draft: Draft) -> Draft:
        if len(self.all) == self._most:
            raise too_many_entries(draft.place, self._most)
        self.all.append(draft)
        self._by_key.setdefault(draft.key, []).append(draft)
        return draft

    def from_rows_down(self, rows: list[Row], common: Row, has_travel: bool) -> None:
        """A row with an opening is a point of its model's table, or of the last one's."""
        groups: list[list[Row]] = []
        commons: list[Row] = []  # one for each group
        latest: dict[tuple[object, object], list[Row]] = {}
        above: Fields = {}
        bodies = _Bodies(common)
        for row in rows:
            is_point = any(name in row.fields for name in POSITIONS)
            inherited = _inherited(row.fields, above)
            above, of_body = with_defaults(row.fields, inherited), bodies.common_to(row, inherited)
            key = above.get("model"), above.get("size")
            if key in latest and (is_point or (row.is_faulty and has_travel)):
                latest[key].append(row)
                continue
            if (
                has_travel
                and not is_point
                and key in latest
                and row.fields.keys() & {*POINT_COEFFICIENTS}
            ):
                detail = "Its Cv or Kv has no opening. Add one, or put a rating under rated_cv."
                self._report.fault(row.place, detail)
                continue
            if inherited and groups and len(groups[-1]) == 1 and _is_bare_body(groups[-1][0]):
                del groups[-1], commons[-1]
            row.fields = above
            groups.append([row])
            commons.append(of_body)
            latest[key] = groups[-1]
            if len(self.all) + len(groups) > self._most + 1:
                raise too_many_entries(groups[-2][0].place if groups[1:] else row.place, self._most)
        for group, of_body in zip(groups, commons, strict=True):
            for trim in _trims(group):
                trim[0].fields = with_defaults(trim[0].fields, _kept(group[0].fields, _OF_BODY))
                self.add(self._joined(trim, of_body))

    def _joined(self, rows: list[Row], common: Row) -> Draft:
        draft = Draft(rows[0].place, {}, {})
        for row in rows:
            fields = dict(row.fields)
            if any(name in fields for name in POSITIONS):
                draft.points.append({n: fields.pop(n) for n in _POINT_FIELDS if n in fields})
                draft.point_places.append(row.place)
            self._merge(draft, row, fields)
        draft.fields = with_defaults(draft.fields, common.fields)
        draft.attributes = common.attributes | draft.attributes
        draft.is_faulty |= common.is_faulty
        return draft

    def _merge(self, draft: Draft, row: Row, fields: Fields) -> None:
        draft.is_faulty |= row.is_faulty
        draft.attributes = row.attributes | draft.attributes if draft.attributes else row.attributes
        for name, value in fields.items():
            if draft.fields.setdefault(name, value) != value and name not in _MAY_DIFFER:
                model = quoted(draft.fields.get("model", "this valve"))
                detail = f"{name} differs from an earlier row of {model}. Make them the same."
                self._report.fault(row.place, detail)

    def from_rows_across(
        self, rows: list[tuple[Row, str]], common: Row, factors: FactorRows
    ) -> None:
        """Each row comes with the unit of its openings."""
        last: Draft | None = None
        above: Fields = {}
        bodies = _Bodies(common)
        for row, axis in rows:
            has_coefficient = any(name in row.series for name in POINT_COEFFICIENTS)
            # Factors may come before their valve's Cv, or add to a valve of an earlier table.
            is_owned = last is not None and not row.is_general and not factors.is_last(last)
            if not is_owned and factors.take(row, axis):
                continue
            inherited = _inherited(row.fields, above)
            above, of_body = with_defaults(row.fields, inherited), bodies.common_to(row, inherited)
            fields = with_defaults(above, of_body.fields)
            key = fields.get("model"), fields.get("size")
            owner = last if last and _belongs(row, key, last) else None
            if owner is None and row.series and not has_coefficient:
                earlier = self._by_key.get(key, ())
                owner = next((each for each in earlier if _belongs(row, key, each)), None)
            if owner is not None:
                self._merge(owner, row, row.fields)
            else:
                if last and not last.is_rated and not last.is_faulty and "model" not in row.fields:
                    self._by_key[last.key].remove(self.all.pop())  # a model's own row
                attributes = of_body.attributes | row.attributes
                is_faulty = row.is_faulty or common.is_faulty
                owner = self.add(Draft(row.place, fields, attributes, is_faulty=is_faulty))
            if has_coefficient and not owner.quantities & {*POINT_COEFFICIENTS}:
                factors.add_valve(owner)
            for name, figures in row.series.items():
                owner.add_series(name, figures, axis, row.place)
            last = owner


def _kept(fields: Fields, names: tuple[str, ...]) -> Fields:
    return {name: fields[name] for name in names if name in fields}


def _inherited(own: Fields, above: Fields) -> Fields:
    """Nothing for a row with another model or style, or a whole row of its own."""
    if any(name in own and own[name] != above.get(name) for name in ("model", "style")):
        return {}
    is_point = any(name in own for name in POSITIONS)
    if "size" in own and ("model" in own or "model" not in above):
        return {}
    if "model" in own and not is_point:
        return _kept(above, ("size", "style"))
    return _kept(
        above, _OF_MODEL if own.get("size", above.get("size")) != above.get("size") else _OF_BODY
    )


def _is_bare_body(row: Row) -> bool:
    return not (row.is_faulty or row.series or row.fields.keys() & {*COEFFICIENTS, *POSITIONS})


def _trims(rows: list[Row]) -> list[list[Row]]:
    """One body's points, parted where the openings start again with other figures."""
    places = [tuple(row.fields.get(name) for name in POSITIONS) for row in rows]
    figures = [tuple(row.fields.get(name) for name in POINT_COEFFICIENTS) for row in rows]
    if len({*places}) == len({*zip(places, figures, strict=True)}):
        return [rows]
    first = next((place for place in places if place != (None,) * 3), None)
    starts = [0, *[index for index, place in enumerate(places) if place == first][1:], len(rows)]
    parts = [rows[start:end] for start, end in itertools.pairwise(starts)]
    are_strokes = all("lift" in row.fields for row in rows) and len({*places}) == 1
    return parts if are_strokes or all(len(part) > 1 for part in parts) else [rows]


def _belongs(row: Row, key: tuple[object, object], draft: Draft) -> bool:
    """Whether a row adds a quantity to the draft, rather than beginning another trim."""
    if key != draft.key or draft.quantities & row.series.keys():
        return False
    differs = any(
        name in row.fields and draft.fields.get(name, row.fields[name]) != row.fields[name]
        for name in (
            "id",
            "characteristic",
            "direction",
            "rated_cv",
            "rated_kv",
            "pressure_class",
            "stages",
        )
    )
    return not differs and bool(row.series or row.is_faulty or draft.points)
