"""In a request with decimal commas, `12.500` may be twelve thousand five hundred."""

from collections.abc import Iterator

from msgspec import Struct

from valvesizer.errors import RefusalError, quoted
from valvesizer.units.numbers import could_be_grouped, split_number

# Labels hold no quantity, and a catalogue has an author of its own.
LABELS = ("tag", "service", "name", "model", "catalog", "document")


def refuse_dots_beside(comma_text: str, request: Struct) -> None:
    for pointer, text in _texts(request, ""):
        refuse_dot_beside(comma_text, text, pointer)


def refuse_dot_beside(comma_text: str, text: str, pointer: str) -> None:
    if "." in text and could_be_grouped(text):
        small, large = (split_number(text, mark)[0] for mark in ".,")
        if small < large:
            raise RefusalError(
                "ambiguous_quantity",
                f"Beside the decimal comma in {quoted(comma_text)}, {quoted(text)} could be "
                f"{large:g} or {small:g}.",
                pointer,
                cure=(
                    "Write it with no thousands mark, and with the same decimal mark as the others."
                ),
            )


def _texts(value: object, pointer: str) -> Iterator[tuple[str, str]]:
    if isinstance(value, str):
        yield pointer, value
    elif isinstance(value, list):
        for index, item in enumerate(value):
            yield from _texts(item, f"{pointer}/{index}")
    elif isinstance(value, Struct):
        for name in value.__struct_fields__:
            if name not in LABELS:
                yield from _texts(getattr(value, name), f"{pointer}/{name}")
