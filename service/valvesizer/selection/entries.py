"""Which of a catalogue's entries a request has tried: by model, style, characteristic and ports."""

from valvesizer.errors import RefusalError, listed, nearest, quoted
from valvesizer.inputs.catalog import style_of
from valvesizer.inputs.notes import warning
from valvesizer.schemas.catalog import CatalogEntry
from valvesizer.selection.criteria import Needs
from valvesizer.sizing.styles import FAMILIES
from valvesizer.units.lookup import KV_PER_CV

_SAME_RATING = 0.03


def entries_to_try(
    needs: Needs, entries: list[CatalogEntry], is_lenient: bool
) -> tuple[list[CatalogEntry], bool]:
    """Return the entries, and whether they are those of the model that the request names.

    If `is_lenient`, a model that the catalogue lacks gets a warning in place of a refusal.
    """
    model, style = needs.request.model, needs.request.style
    named = [] if model is None else _named(model, entries)
    has_other_rating = (
        is_lenient and named and not any(_may_be_rated(each, needs) for each in named)
    )
    if model is not None and (has_other_rating or not named):
        if not is_lenient:
            raise _no_such_model(model, entries)
        asked, named = quoted(model) + " of this rating" * bool(has_other_rating), []
        fact = f"The catalogue lacks {asked}, so a valve is chosen anew."
        needs.notes.warnings.append(warning("model_not_found", fact))
    if named and style and not is_lenient and all(style_of(each) != style for each in named):
        fact = f"{quoted(model or '')} is not of the style {style}."
        raise RefusalError("inconsistent_input", fact, "/style", cure="Send only one.")
    entries = _of_the_kind(needs, named or entries) or named
    ports = needs.asked.ports or 2
    return [each for each in entries if (each.ports or 2) == ports] or entries, bool(named)


def is_same_rating(kv: float, asked: float) -> bool:
    return abs(kv / asked - 1) <= _SAME_RATING


def _may_be_rated(entry: CatalogEntry, needs: Needs) -> bool:
    kv = entry.rated_kv or (entry.rated_cv or 0.0) * KV_PER_CV
    return not (kv and needs.rated_kv) or is_same_rating(kv, needs.rated_kv)


def kind_asked(needs: Needs) -> str:
    """Name the kind of valve that a request asks for, as "linear globe"."""
    parts = (needs.asked.characteristic, needs.request.style or needs.asked.style_family)
    return " ".join(filter(None, parts)).replace("_", " ")


def is_named(entry: CatalogEntry, model: str) -> bool:
    return _folded(model) in (_folded(entry.model), _folded(entry.id))


def _folded(text: str | None) -> str | None:
    return text and " ".join(text.casefold().split())


def _named(model: str, entries: list[CatalogEntry]) -> list[CatalogEntry]:
    """Find by model or id; failing that, whatever the case and the spacing."""
    exact = [each for each in entries if model in (each.model, each.id)]
    return exact or [each for each in entries if is_named(each, model)]


def _no_such_model(model: str, entries: list[CatalogEntry]) -> RefusalError:
    labels = {text.casefold(): text for each in entries for text in (each.model, each.id) if text}
    close = nearest(model.casefold(), labels, cutoff=0.8)
    cure = (
        f"Did you mean {listed(map(quoted, close))}?" if close else "Leave it out to try them all."
    )
    fact = f"No entry has the model or id {quoted(model)}."
    return RefusalError("inconsistent_input", fact, "/model", cure=cure)


def _of_the_kind(needs: Needs, entries: list[CatalogEntry]) -> list[CatalogEntry]:
    style, family, curve = needs.request.style, needs.asked.style_family, needs.asked.characteristic
    if style is not None:
        entries = [each for each in entries if style_of(each) == style]
    if family is not None:
        entries = [each for each in entries if FAMILIES.get(style_of(each)) == family]
    if curve is not None:  # a table that names none may be of any
        entries = [
            each
            for each in entries
            if curve == (each.characteristic or (curve if each.table else "equal_percentage"))
        ]
    return entries
