"""An answer as a person reads it at the Python prompt."""

from collections.abc import Iterator

from msgspec import Struct

_LONGEST_LINE = 100
_MAX_ENTRIES = 5
# One line each is enough for these: the chosen valve is shown in full.
_OUTLINED = {"candidates": ("model", "accepted"), "catalog": ("model",)}


def shown(answer: Struct) -> str:
    return "\n".join([type(answer).__name__, *_lines(answer, "  ")])


def _fields(struct: Struct) -> list[tuple[str, object]]:
    pairs = ((name, getattr(struct, name)) for name in struct.__struct_fields__)
    return [(name, value) for name, value in pairs if value is not None and value != []]


def _is_block(value: object) -> bool:
    """A quantity and a note have a line of their own making."""
    return isinstance(value, Struct) and not value.__struct_config__.frozen


def _text(value: object) -> str:
    return f"{value:.6g}" if isinstance(value, float) else str(value)


def _lines(struct: Struct, indent: str) -> Iterator[str]:
    for name, value in _fields(struct):
        if isinstance(value, list):
            yield f"{indent}{name}:"
            yield from _entries(name, value, indent + "  ")
        elif isinstance(value, Struct) and _is_block(value):
            inner = list(_lines(value, indent + "  "))
            line = f"{indent}{name}: {', '.join(each.strip() for each in inner)}"
            yield from [line] if len(line) <= _LONGEST_LINE else [f"{indent}{name}:", *inner]
        else:
            yield f"{indent}{name}: {_text(value)}"


def _entries(name: str, entries: list[object], indent: str) -> Iterator[str]:
    if name in _OUTLINED:
        for entry in entries[:_MAX_ENTRIES]:
            parts = (f"{field}: {getattr(entry, field)}" for field in _OUTLINED[name])
            yield f"{indent}- {', '.join(parts)}"
        if len(entries) > _MAX_ENTRIES:
            yield f"{indent}- and {len(entries) - _MAX_ENTRIES} more"
        return
    for entry in entries:
        if isinstance(entry, Struct) and _is_block(entry):
            first, *rest = _lines(entry, indent + "  ")
            yield from (f"{indent}- {first.lstrip()}", *rest)
        else:
            yield f"{indent}- {_text(entry)}"
