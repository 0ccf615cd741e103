"""A valve for each tag of a list, over all its cases."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import Any

import msgspec
from msgspec import Struct
from msgspec.structs import replace

from valvesizer.errors import RefusalError, listed, quoted
from valvesizer.importing.enquiry.fields import pointer_to
from valvesizer.importing.enquiry.ratings import doubts_of_pn, rated_for, take_ratings
from valvesizer.importing.enquiry.valves import ListCase, ListValve
from valvesizer.importing.enquiry.wishes import FAMILIES, unconfirmed_material, unmet_wishes
from valvesizer.inputs.decoding import decode
from valvesizer.inputs.notes import warning, worst_first
from valvesizer.operations.batches import attempt
from valvesizer.operations.limits import check_count
from valvesizer.schemas.bulk import ListRow, ValveList
from valvesizer.schemas.catalog import Catalog, CatalogEntry
from valvesizer.schemas.common import Note, Problem, UnitOptions
from valvesizer.schemas.selection import Case, SelectRequest
from valvesizer.selection.catalog import style_of
from valvesizer.selection.choice import Choice, choose, entries_named
from valvesizer.selection.criteria import UncheckableError
from valvesizer.settings import Settings
from valvesizer.units.lookup import KV_PER_CV

_OF_A_CASE = [name for name in Case.__struct_fields__ if name != "name"]
_OF_THE_TAG = (*UnitOptions.__struct_fields__, "piping", "valve", "safety_factor")
_RATINGS = ("rated_cv", "rated_kv")
_OF_A_KIND = ("size", "style", "characteristic")
_THREE_WAY = warning(
    "reading_in_doubt",
    "The list asks for a three-way valve, and the choice takes no account of ports. Check that "
    "this model has three, or name one that has under Model.",
    "caution",
)


class Quote(Struct, frozen=True, gc=False):
    """`rows` are the tag's cases as they were sized alone."""

    valve: ListValve
    rows: list[ListRow]
    choice: Choice | None
    problem: Problem | None

    @property
    def has_valve(self) -> bool:
        return self.choice is not None and self.choice.selection.selected is not None


def quote_valves(
    valves: list[ListValve],
    sized: ValveList,
    catalog: Catalog,
    settings: Settings,
    *,
    candidates: int,
    deadline: float | None = None,
    progress: Callable[[list[ListValve]], Iterable[ListValve]] = iter,
) -> Iterator[Quote]:
    """One at a time, so that a long list need not be held whole."""
    by_place: dict[tuple[str | None, int, str | None], list[ListRow]] = {}
    for row in reversed(sized.rows):
        by_place.setdefault((row.sheet, row.row, row.case), []).append(row)
    for valve in progress(valves):
        rows = [by_place[case.sheet, case.row, case.name].pop() for case in valve.cases]
        work = partial(
            _choose,
            rows=rows,
            catalog=catalog,
            settings=settings,
            candidates=candidates,
            deadline=deadline,
        )
        outcome = attempt(work, valve, deadline)
        if isinstance(outcome, Problem):
            yield Quote(valve, rows, None, outcome)
        else:
            yield Quote(valve, rows, outcome, None)


def case_name(valve: ListValve, index: int) -> str:
    """A name for each case that no other case of its tag has."""
    case = valve.cases[index]
    if case.name is None:
        return "duty" if len(valve.cases) == 1 else f"case {index + 1}"
    is_repeated = any(each.name == case.name for each in valve.cases[:index])
    return f"{case.name[:90]} ({index + 1})" if is_repeated else case.name[:100]


def _choose(
    valve: ListValve,
    rows: list[ListRow],
    catalog: Catalog,
    settings: Settings,
    candidates: int,
    deadline: float | None,
) -> Choice:
    """A valve is never chosen on only some of its cases."""
    check_count(len(valve.cases), settings.max_cases, "cases")
    for row in rows:
        # A listed valve that is too small is for the selection to reject.
        if row.problem is not None and row.problem.code != "valve_too_small":
            where = f"Row {row.row}{f', {quoted(row.case)}' if row.case else ''}"
            pointer = row.problem.errors[0].pointer if row.problem.errors else ""
            raise RefusalError(row.problem.code, f"{where}: {row.problem.detail}", pointer)

    fields = {name: _shared(valve.cases, name) for name in _OF_THE_TAG} | valve.terms
    fields |= {"tag": valve.tag, "max_candidates": candidates}
    fields["cases"] = [
        _case(case, row) | {"name": case_name(valve, index)}
        for index, (case, row) in enumerate(zip(valve.cases, rows, strict=True))
    ]
    of_cases = (note for case in valve.cases for note in (*case.warnings, *case.cross_checks))
    notes, stated = list(dict.fromkeys(of_cases)), fields.pop("valve") or {}
    take_ratings(valve, fields, notes)
    pn = fields.pop("pn", None)
    for asked, entries, own_notes in _as_listed(fields, stated, catalog):
        offered = replace(catalog, catalog=entries)
        offered = rated_for(pn, offered, own_notes) if pn else offered
        choice = _choose_by_what_is_known(asked, offered, own_notes, deadline)
        if choice.selection.selected is not None:
            break
    selection = choice.selection
    if valve.is_three_way and "model" not in asked:
        notes.append(_THREE_WAY)
    notes += (*own_notes, *doubts_of_pn(pn, choice.needs), *unmet_wishes(valve, choice))
    if selection.selected and not catalog.indicative:
        notes += unconfirmed_material(valve, selection.selected)
    selection.warnings = worst_first(selection.warnings + notes)
    choice.needs.notes.warnings += notes
    for case, sizing in zip(valve.cases, choice.cases, strict=True):
        sizing.assumptions += case.assumptions
    return choice


def _choose_by_what_is_known(
    fields: dict[str, Any], catalog: Catalog, notes: list[Note], deadline: float | None
) -> Choice:
    """A list often has a noise limit for every tag, and not what it takes to check one."""
    while True:
        try:
            return choose(decode(msgspec.json.encode(fields), SelectRequest), catalog, deadline)
        except UncheckableError as error:
            kept = {name: v for name, v in fields["criteria"].items() if name != error.criterion}
            fields = fields | {"criteria": kept}
            message = f"{error.reason}, so the valve is chosen without that limit."
            message += " Add a column Line size." * error.pointer.endswith("_diameter")
            notes.append(warning("reading_in_doubt", message, "caution"))


def _shared(cases: list[ListCase], name: str) -> Any:
    """What the cases say of the tag as a whole. Each part may be said by any one of them."""
    found: Any = None
    for value in (case.request.get(name) for case in cases):
        if value is None or (found is not None and name == "flow_unit"):
            continue
        is_parts = isinstance(value, dict) and found is not None
        clashes = [k for k in value if found.get(k, value[k]) != value[k]] if is_parts else []
        if clashes or (not is_parts and found not in (None, value)):
            field = f"{name}.{clashes[0]}" if clashes else name
            raise RefusalError(
                "inconsistent_input",
                f"The cases of this tag differ in {field}, and one valve has only one. Make them "
                "agree, or give each valve its own tag.",
                pointer_to(field),
            )
        found = found | value if is_parts else value
    return found


def _case(case: ListCase, row: ListRow) -> dict[str, Any]:
    """Where the row gave a coefficient, the flow or the drop is the one that was found from it."""
    fields = {name: case.request[name] for name in _OF_A_CASE if name in case.request}
    if row.result is not None:
        fields.setdefault("flow", row.result.mass_flow)
        if not {"inlet_pressure", "outlet_pressure"} <= fields.keys():
            fields.setdefault("pressure_drop", row.result.pressure_drop)
    return fields


def _as_listed(
    fields: dict[str, Any], stated: dict[str, Any], catalog: Catalog
) -> Iterator[tuple[dict[str, Any], list[CatalogEntry], list[Note]]]:
    """The request, entries and notes of each try, from the nearest to what the list asks for."""
    model, has_rating = fields.pop("model", None), any(name in stated for name in _RATINGS)
    sized = dict(fields)
    if "size" in stated:
        size = dict.fromkeys(("min_size", "max_size"), stated["size"])
        sized["criteria"] = size | fields.get("criteria", {})
    named = entries_named(model, catalog.catalog) if model else []
    if named := [entry for entry in named if not has_rating or _same_rating(entry, stated)]:
        yield sized | {"model": model}, named, []
        return
    notes = []
    if model:
        message = (
            f"The list names {quoted(model)}{' of this rating' * has_rating}, which the catalogue "
            "lacks, so a valve is chosen anew."
        )
        notes.append(warning("model_not_found", message))
    if unused := [name for name in stated if name not in (*_RATINGS, *_OF_A_KIND)]:
        message = (
            f"The list's {listed(unused, 'and')} is not used in the choice: each entry has its own."
        )
        notes.append(warning("input_ignored", message))
    entries = _of_kind(catalog, stated)
    if not has_rating:
        yield sized, entries, notes
        return
    if rated := [entry for entry in entries if _same_rating(entry, stated)]:
        yield sized, rated, notes.copy()
    asked = f"Kvs {stated['rated_kv']:g}" if "rated_kv" in stated else f"Cv {stated['rated_cv']:g}"
    message = f"The list asks for {asked}, and no valve of that rating fits, so one is chosen anew."
    notes.append(warning("model_not_found", message))
    yield sized, entries, notes.copy()
    if "size" in stated:
        yield fields, entries, notes


def _of_kind(catalog: Catalog, stated: dict[str, Any]) -> list[CatalogEntry]:
    if "style" not in stated and "characteristic" not in stated:
        return catalog.catalog
    entries = [entry for entry in catalog.catalog if _is_of_kind(entry, stated)]
    if not entries:
        kind = " ".join(stated[name] for name in ("characteristic", "style") if name in stated)
        raise RefusalError(
            "inconsistent_input",
            f"The list asks for {quoted(kind.replace('_', ' '))}, and the catalogue has no such "
            "valve. Leave the type blank to choose among all.",
            "/valve/style",
        )
    return entries


def _same_rating(entry: CatalogEntry, stated: dict[str, Any]) -> bool:
    points = entry.table or ()
    own = entry.rated_kv or KV_PER_CV * (entry.rated_cv or 0.0)
    own = own or max((point.kv or KV_PER_CV * (point.cv or 0.0) for point in points), default=0.0)
    asked: float = stated.get("rated_kv") or KV_PER_CV * stated["rated_cv"]
    return abs(own - asked) <= 0.03 * asked


def _is_of_kind(entry: CatalogEntry, stated: dict[str, Any]) -> bool:
    """A list's "globe" is any globe valve, where a request's style is just the plain one."""
    style, curve = stated.get("style"), stated.get("characteristic")
    own = style_of(entry)
    if style is not None and own != style and not own.startswith(FAMILIES.get(style, ())):
        return False
    return curve in (
        None,
        entry.characteristic or ("equal_percentage" if not entry.table else curve),
    )
