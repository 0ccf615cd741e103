"""Drafts into entries, once the whole file has been read."""

from collections.abc import Iterator
from itertools import product
from math import sqrt
from typing import NamedTuple

import msgspec

from valvesizer.errors import quoted
from valvesizer.importing.catalog.draft import POSITIONS, Draft
from valvesizer.importing.catalog.fields.headers import POINT_COEFFICIENTS
from valvesizer.importing.catalog.fields.sizes import system_of
from valvesizer.importing.catalog.fields.values import Fields, tidy
from valvesizer.importing.catalog.report import Place, Report, refusal
from valvesizer.inputs.catalog import UNRATED_CLASS
from valvesizer.inputs.decoding import decode
from valvesizer.schemas.catalog import MAX_ATTRIBUTES, CatalogEntry
from valvesizer.sizing.factors import drop_ratio_from_c1
from valvesizer.units.lookup import CV_PER_KV
from valvesizer.vocabulary.materials import material_group
from valvesizer.vocabulary.text import plain
from valvesizer.vocabulary.valves import with_variant

_LONGEST_LABEL = 200
_SAME_COEFFICIENT = 0.02  # as in a request
_ROUNDED_COEFFICIENT = 0.1  # Kvs 16 is sold as Cv 20
_MIN_CV_PER_SQUARE_INCH = 0.1


class Placed(NamedTuple):
    entry: CatalogEntry
    place: Place
    point_places: list[Place]


def entries_of(drafts: list[Draft], report: Report) -> Iterator[Placed]:
    _resolve_currency(drafts, report)
    system = system_of({size for each in drafts if isinstance(size := each.key[1], float)})
    for draft in drafts:
        if draft.is_faulty:
            continue
        entries = []
        with report.catching(draft.place, quoted(draft.fields.get("model") or "unnamed")):
            _resolve_points(draft, report)
            _resolve_coefficients(draft, report)
            _resolve_size(draft, system, report)
            _resolve_words(draft, report)
            entries = list(_each_choice(draft, report))
        yield from (Placed(entry, draft.place, draft.point_places) for entry in entries)


def _resolve_currency(drafts: list[Draft], report: Report) -> None:
    currencies = {each.fields.get("currency") for each in drafts} - {None}
    if currencies == {"$", "USD"}:
        currencies = {"USD"}
    for draft in drafts:
        currency = draft.fields.pop("currency", "")
        if len(currencies) > 1 and "price" in draft.fields:
            draft.attributes["Price"] = f"{draft.fields.pop('price'):.15g} {currency}".strip()
            detail = "Prices in several currencies cannot be ranked, so they are attributes."
            report.remark(draft.place, detail)
        elif currency:
            draft.attributes = draft.attributes | {"Currency": currency}
            draft.fields["currency"] = (
                str(min(currencies, key=str))[:100] if len(currencies) == 1 else None
            )


def _resolve_points(draft: Draft, report: Report) -> None:
    fields, points = draft.fields, draft.points
    if len(points) == 1 and _is_full_open(points[0]):
        (point,), draft.points = points, []
        if "lift" in point:
            draft.attributes = draft.attributes | {"Stroke": f"{point['lift'] * 1e3:.6g} mm"}
        fields |= {name: value for name, value in point.items() if name not in POSITIONS}
        return
    if len(points) == 1:
        raise refusal(
            "Its table has one point.",
            cure=(
                "Add more, or if that is its rating and its stroke, head them Kvs or Rated Cv, and "
                "Stroke."
            ),
        )
    _lifts_to_travel(draft, report)
    travels = [point["travel"] for point in points if "travel" in point]
    if travels and max(travels) == 1 and draft.place.sheet:  # as a share, where 0.1 is 10 %
        for point in points:
            point |= {"travel": tidy(100 * point["travel"])} if "travel" in point else {}
    elif travels and max(travels) < 100:
        detail = "The table stops short of 100 % travel. If it is in mm, say so in the header."
        report.remark(draft.place, detail)
    for point in points:
        _from_fishers(point)
    if draft.quantities:  # a factor at an opening that has no coefficient is no point
        kept = [i for i, point in enumerate(points) if point.keys() & {*POINT_COEFFICIENTS}]
        if not kept:
            raise refusal(
                "It has factors, but no Cv or Kv.", cure="Add that row, for the same size."
            )
        draft.points = [points[index] for index in kept]
        draft.point_places = [draft.point_places[index] for index in kept]


def _lifts_to_travel(draft: Draft, report: Report) -> None:
    lifts = [point["lift"] for point in draft.points if "lift" in point]
    if not lifts:
        return
    stroke = draft.fields.get("stroke") or max(lifts)
    if not 0 < max(lifts) <= stroke * 1.01:
        raise refusal("Its travel does not lie within its stroke.", cure="Correct one of them.")
    if "stroke" not in draft.fields:
        is_falling = len(lifts) <= 4 and lifts[0] > lifts[-1]
        if not draft.quantities and (is_falling or min(lifts) > stroke / 2):
            raise refusal(
                "Its rows could be points of one table, or trims with their own strokes.",
                cure="Give the travel in percent, or head the ratings Kvs or Rated Cv.",
            )
        report.remark(draft.place, "With no stroke stated, the last point is 100 % travel.")
    for point in draft.points:
        if "lift" in point:
            point["travel"] = min(tidy(100 * point.pop("lift") / stroke), 100.0)


def _is_full_open(point: Fields) -> bool:
    return "lift" in point or point.get("travel") == 100 or point.get("angle") == 90


def _cv(figures: Fields, prefix: str = "") -> float:
    return float(figures.get(f"{prefix}cv") or figures.get(f"{prefix}kv", 0) * CV_PER_KV)


def _largest_cv(draft: Draft) -> float:
    return _cv(draft.fields, "rated_") or max(map(_cv, draft.points), default=0.0)


def _from_fishers(point: Fields) -> None:
    km, c1, cg = (point.pop(name, None) for name in ("km", "c1", "cg"))
    if (km is not None and km < 0) or (c1 is not None and not 0 <= c1 < 1e3):
        raise refusal("A Km or C1 is out of range.", cure="Correct it.")
    if km and "fl" not in point:
        point["fl"] = round(sqrt(km), 4)
    c1 = c1 or (cg / _cv(point) if cg and _cv(point) else None)
    if c1 and "xt" not in point:
        point["xt"] = round(drop_ratio_from_c1(min(c1, 1e3)), 4)


def _resolve_coefficients(draft: Draft, report: Report) -> None:
    fields = draft.fields
    for kind in ("cv", "kv"):
        if kind in fields:
            fields.setdefault(f"rated_{kind}", fields.pop(kind))
    for pairs, names in (([fields], ("rated_cv", "rated_kv")), (draft.points, ("cv", "kv"))):
        both = [each for each in pairs if all(name in each for name in names)]
        figures = [(each[names[0]], each[names[1]]) for each in both]
        if all(abs(cv / CV_PER_KV - kv) <= _SAME_COEFFICIENT * kv for cv, kv in figures):
            continue
        if all(_differ_by_rounding(cv, kv) for cv, kv in figures):
            first, second = (name for name in both[0] if name in names)
            for each in both:
                del each[second]
            report.remark(draft.place, f"Cv and Kv differ by their rounding, and {first} is used.")
    cg = fields.pop("cg", None)
    if cg and _largest_cv(draft) and not fields.keys() & {"xt", "c1"}:
        fields["c1"] = round(cg / _largest_cv(draft), 2)


def _differ_by_rounding(cv: float, kv: float) -> bool:
    rounding = sum(
        0.5 * 10.0 ** -len(f"{each:.9f}".rstrip("0").partition(".")[2]) for each in (cv, kv)
    )
    slack = min(rounding, 0.6 * max(cv, kv, 0.02))
    return abs(cv / CV_PER_KV - kv) <= max(_ROUNDED_COEFFICIENT * kv, slack)


def _resolve_size(draft: Draft, system: str | None, report: Report) -> None:
    size = draft.fields.get("size")
    if size is None:
        report.remark(
            draft.place, "With no size, it is taken as line size. Add a column DN or NPS."
        )
    if not isinstance(size, float):
        return
    # DN3 and DN4 exist too, but pass next to nothing.
    is_tiny = size >= 3 and _largest_cv(draft) < _MIN_CV_PER_SQUARE_INCH * size * size
    if system is None or (system == "NPS" and is_tiny):
        raise refusal(
            f"The size {size:g} could be mm or inches.",
            cure="Head the column DN or NPS, or add the unit.",
        )
    draft.fields["size"] = f"{system} {size:g}"
    report.remark(draft.place, f"The sizes have no unit, and are standard only as {system}.")


def _resolve_words(draft: Draft, report: Report) -> None:
    fields = draft.fields
    if (text := fields.get("unknown_characteristic")) and not draft.points:
        raise refusal(
            f"{quoted(text)} is not a known characteristic.",
            cure="Use equal_percentage, linear or quick_opening, or give a table.",
        )
    if "direction" in fields and fields.get("style") in ("globe", "angle"):
        words = plain(fields["direction"])
        words = "ftc" if words in ("close", "to close") else words
        fields["style"] = with_variant(fields["style"], words)
    if "class_pressure" in fields:
        fields.setdefault("max_pressure", fields["class_pressure"])
    if text := fields.get("other_material"):
        fields["body_material"] = text[:100]
    if text and not material_group(text) and "pressure_class" in fields:
        detail = f"The class is not rated for {quoted(text)}. Check it against the maker's rating."
        draft.attributes = draft.attributes | {UNRATED_CLASS: detail}
        report.remark(draft.place, f"{detail} Only WCB and CF8M have tables here.")
    if "style" not in fields and not any("fl" in each for each in (fields, *draft.points)):
        style = "butterfly" if any("angle" in each for each in draft.points) else "globe"
        detail = f"With no style and no FL, it is sized as a {style} valve. Add a column Style."
        report.remark(draft.place, detail)


def _each_choice(draft: Draft, report: Report) -> Iterator[CatalogEntry]:
    """Yield an entry for each choice that a draft lists: class 150/300 is two valves."""
    known = CatalogEntry.__struct_fields__
    fields = {name: value for name, value in draft.fields.items() if name in known}
    if draft.points:
        fields["table"] = draft.points
    if draft.attributes:
        kept = list(draft.attributes.items())[:MAX_ATTRIBUTES]
        fields["attributes"] = {str(name[:_LONGEST_LABEL]): _label(text) for name, text in kept}
        if len(kept) < len(draft.attributes):
            report.remark(draft.place, f"Only its first {MAX_ATTRIBUTES} attributes are kept.")
    choices = {name: value for name, value in fields.items() if isinstance(value, tuple)}
    if choices:
        report.remark(draft.place, f"There is an entry for each {' and '.join(choices)} listed.")
    for chosen in product(*choices.values()):
        one = fields | dict(zip(choices, chosen, strict=True))
        if "pn" in one:
            one.setdefault("max_pressure", f"{one['pn']:g} barg")
        yield decode(msgspec.json.encode(one), CatalogEntry)


def _label(text: str) -> str:
    return str(text) if len(text) <= _LONGEST_LABEL else f"{text[: _LONGEST_LABEL - 1]}…"
