"""Every difference between two whole answers."""

from collections import Counter
from math import isclose
from typing import Any, NamedTuple

WORDING = ("message", "detail", "title", "reason")
_NOTES = ("warnings", "assumptions", "reasons")
# The fields by which a list's entries are paired, so that one more entry does not move the rest.
_PAIRED_BY = {
    **dict.fromkeys(_NOTES, ("code",)),
    **dict.fromkeys(("columns", "unread_columns"), ("sheet", "column")),
    **dict.fromkeys(("candidates", "catalog"), ("model",)),
    "rows": ("sheet", "row", "column"),
    "ignored_rows": ("sheet", "row"),
    "ignored_sheets": ("sheet",),
    "valves": ("tag",),
}


class Change(NamedTuple):
    """`field` is `place` without the names of entries, so that like changes can be counted."""

    what: str
    field: str
    place: str
    old: Any
    new: Any


def between(old, new, field="", place=""):
    """Yields each change. Numbers are equal to nine figures."""
    if old == new:
        return
    if isinstance(old, dict) and isinstance(new, dict):
        for name in old | new:
            inner = f"{field}.{name}".lstrip("."), f"{place}.{name}".lstrip(".")
            if name in old and name in new:
                yield from between(old[name], new[name], *inner)
            else:
                what = "field lost" if name in old else "field added"
                yield Change(what, *inner, old.get(name), new.get(name))
    elif isinstance(old, list) and isinstance(new, list):
        yield from _between_lists(old, new, field, place)
    elif not ({type(old), type(new)} <= {int, float} and isclose(old, new, rel_tol=1e-9)):
        what = "reworded" if field.rpartition(".")[2] in WORDING else "changed"
        yield Change(what, field, place, old, new)


def _between_lists(old, new, field, place):
    key = field.rpartition(".")[2]
    old, new = _named(old, key), _named(new, key)
    for name in old | new:
        inner = f"{field}[{name.partition('#')[0]}]" if key in _NOTES else field, f"{place}[{name}]"
        if name in old and name in new:
            yield from between(old[name], new[name], *inner)
        else:
            what = "entry lost" if name in old else "entry added"
            yield Change(what, *inner, old.get(name), new.get(name))
    before, after = [name for name in old if name in new], [name for name in new if name in old]
    if before != after:
        yield Change("reordered", field, place, before, after)


def _named(entries, key):
    if key not in _PAIRED_BY:
        return {str(index): entry for index, entry in enumerate(entries)}
    found, seen = {}, Counter()
    for entry in entries:
        name = " ".join(str(entry[each]) for each in _PAIRED_BY[key] if each in entry)
        seen[name] += 1
        found[name if seen[name] == 1 else f"{name}#{seen[name]}"] = entry
    return found


def fields_in(value, field=""):
    """Yields every `field` that an answer has, without the codes of notes."""
    if isinstance(value, dict):
        for name, each in value.items():
            inner = f"{field}.{name}".lstrip(".")
            yield inner
            yield from fields_in(each, inner)
    elif isinstance(value, list):
        for each in value:
            yield from fields_in(each, field)
