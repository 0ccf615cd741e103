"""Which columns make each case of a record. It is decided once for a table."""

from collections import defaultdict

from msgspec import Struct

from valvesizer.importing.enquiry.fields import BY_CASE, LINE_PRESSURES, PRESSURES
from valvesizer.importing.enquiry.layouts.table import Column
from valvesizer.importing.formats.sheet import too_large

_MAX_CASES = 50


class FieldColumns(Struct, gc=False):
    """The columns of one field: those for this case, best first in ranks; and other cases'."""

    path: str
    ranks: list[list[Column]]
    others: list[Column]


class CaseColumns(Struct, gc=False):
    """`plain` columns are alone for their field, and need no choice. `shared` ones hold one of
    several fields. `own` are those of this case only: a case with none filled is not there.
    """

    name: str | None
    plain: list[Column]
    slots: list[FieldColumns]
    shared: list[Column]
    own: list[Column]


def case_columns_of(read: list[Column], *, is_form: bool) -> list[CaseColumns]:
    names = _case_names(read, is_form=is_form)
    if len(names) > _MAX_CASES:
        raise too_large(f"more than {_MAX_CASES} cases side by side")
    shared = [each for each in read if each.label.choices]
    contested = {field.path for each in shared for field in each.label.choices}
    by_path: dict[str, list[Column]] = defaultdict(list)
    for column in read:
        if not column.label.choices and column.path not in ("tag", "case"):
            by_path[column.path].append(column)
    views = []
    for name in names:
        view = CaseColumns(name, [], [], [], [each for each in read if name and each.case == name])
        view.shared = [each for each in shared if each.case in (None, name)] + [
            each for each in shared if each.case not in (None, name)
        ]
        for path, columns in sorted(by_path.items(), key=lambda item: item[0] != "flow"):
            first = columns[0]
            is_plain = len(columns) == 1 and path not in contested and first.case is None
            if is_plain and not first.label.phase and not first.label.has_reference:
                view.plain.append(first)
            else:
                view.slots.append(_slot(path, columns, name, names, is_form))
        views.append(view)
    return views


def _case_names(read: list[Column], *, is_form: bool) -> list[str | None]:
    def cases(*paths: str) -> list[str | None]:
        columns = (each for each in read if each.path in paths)
        return list(dict.fromkeys(c.case for c in columns if c.case or not c.label.weak))

    flows = cases("flow")
    if any(flows):
        return [name for name in flows if name is not None or "norm" not in flows]
    # One flow at several pressures. A normal drop or temperature stands for the others.
    for path in (*PRESSURES, "temperature", "cv", "kv"):
        names = cases(path)
        is_set = is_form or path in LINE_PRESSURES or "norm" not in names
        if len(names) > 1 and None not in names and is_set:
            return names
    return [None]


def _slot(
    path: str, columns: list[Column], name: str | None, names: list[str | None], is_form: bool
) -> FieldColumns:
    ranked: dict[tuple[bool, bool, bool, int], list[Column]] = defaultdict(list)
    others = []
    has_siblings = len({each.case for each in columns} - {None}) > 1 and len(names) > 1
    for column in columns:
        label = column.label
        standing = (not column.is_stated, label.weak, label.has_reference)
        is_sure = is_form or has_siblings or path == "flow" or label.names_its_case
        is_usual = column.case is None or (
            column.case == "norm" and (len(names) == 1 or name is None)
        )
        if path == "flow" and column.case is None and name not in (None, "norm") and None in names:
            others.append(column)
        elif column.case == name and name is not None and (is_sure or is_usual):
            ranked[*standing, 0].append(column)
        elif is_usual and (path not in BY_CASE or name in (None, "norm") or not column.case):
            rank = 0 if path == "flow" or name in (None, "norm") else 1
            ranked[*standing, rank].append(column)
        elif is_usual and any(each.case == name for each in columns):
            ranked[*standing, 1].append(column)
        else:
            others.append(column)  # "Max dP" serves only a row that has no other drop
    return FieldColumns(path, [ranked[rank] for rank in sorted(ranked)], others)
