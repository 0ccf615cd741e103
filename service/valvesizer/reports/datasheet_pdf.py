"""Datasheets as a PDF. Typst sets it with its own fonts, so every machine gives the same bytes."""

import re
import unicodedata
from collections.abc import Sequence
from importlib.resources import files
from typing import Any

import msgspec
from msgspec import Struct

from valvesizer.reports.datasheet_content import Content

# What those fonts can show. A test sets every one of these.
SHOWN = (
    "\u0020-\u007e\u00a1-\u00ac\u00ae-\u024f\u02b0-\u02df\u0384-\u038a\u038c\u038e-\u03a1"
    "\u03a3-\u03ce\u0400-\u0482\u048a-\u04ff\u1e00-\u1eff\u2010-\u2027\u2030-\u203a\u2044"
    "\u2070-\u2071\u2074-\u208e\u20ac\u20b9-\u20bd\u2100-\u211e\u2120\u2122\u2124\u2126-\u2151"
    "\u2153-\u215e\u2190-\u2195\u2200-\u2246\u2248-\u2265\u2300\u2713-\u2714\u2717"
)
_LACKING = re.compile(f"[^\\n{SHOWN}]")
_LONG_WORD = re.compile(r"\S{24}(?=\S)")
_LONGEST_TAG = 40


class OfferLine(Struct, frozen=True):
    """`about` goes under the tag, and `description` under the model."""

    item: str
    tag: str
    about: list[str]
    model: str
    description: list[str]
    part_number: str
    quantity: str
    price: str
    total: str
    remark: str
    severity: str


class Deviation(Struct, frozen=True):
    item: str
    tag: str
    text: str
    severity: str


class Offer(Struct, frozen=True, kw_only=True):
    """The first pages of a quotation."""

    heading: list[tuple[str, str]]
    currency: str
    lines: list[OfferLine]
    total: str
    left_out: str
    scope: str
    deviations: list[Deviation]
    notes: str
    footer: str


def datasheets_pdf(sheets: Sequence[Content], offer: Offer | None = None) -> bytes:
    import typst  # 80 MB, which a worker that makes no PDF does not need

    pages = [_printable(sheet, short_tag=sheet.tag[:_LONGEST_TAG]) for sheet in sheets]
    data = {
        "title": "Quotation" if offer else f"Control valve datasheet: {pages[0]['short_tag']}",
        "offer": offer and _printable(offer),
        "sheets": pages,
    }
    source = files("valvesizer.reports").joinpath("templates/datasheets.typ").read_bytes()
    inputs = {"data": msgspec.json.encode(data).decode()}
    pdf = typst.compile(source, ignore_system_fonts=True, sys_inputs=inputs, pdf_tags=False)
    assert isinstance(pdf, bytes)
    return pdf


def _printable(part: Content | Offer, **more: str) -> dict[str, Any]:
    """A character that the fonts lack becomes its code point, and `missing` says so."""
    lacking: set[str] = set()

    def in_place_of(match: re.Match[str]) -> str:
        if unicodedata.category(match[0])[0] == "Z" or match[0] in "\t\r":
            return " "
        lacking.add(match[0])
        return f"[U+{ord(match[0]):04X}]"

    def convert(value: Any, is_chart: bool = False) -> Any:
        if isinstance(value, str):
            text = _LACKING.sub(in_place_of, unicodedata.normalize("NFC", value))
            # A word too long for its cell must be able to break.
            return text if is_chart else _LONG_WORD.sub("\\g<0>\u200b", text)
        if isinstance(value, dict):
            return {name: convert(each, name == "chart") for name, each in value.items()}
        return [convert(each) for each in value] if isinstance(value, list | tuple) else value

    converted: dict[str, Any] = convert(msgspec.to_builtins(part) | more)
    if "chart" in converted:
        converted["chart"] = converted["chart"].replace(
            "Helvetica, Arial, sans-serif", "Libertinus Serif"
        )
    converted["missing"] = (
        f"This document's fonts lack {len(lacking)} of the characters sent. Each is shown as its "
        "Unicode number, as in [U+6C34]."
    ) * bool(lacking)
    return converted
