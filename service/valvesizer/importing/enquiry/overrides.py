"""The option `columns`: the caller's word on what a column, or a datasheet's row, holds."""

import re

import msgspec
from msgspec.structs import replace

from valvesizer.errors import RefusalError, listed, nearest, quoted
from valvesizer.importing.enquiry.fields import BY_CASE, BY_PATH, Field
from valvesizer.importing.enquiry.headers import fits, read_label
from valvesizer.importing.enquiry.labels import Label, case_name
from valvesizer.importing.formats.sheet import Cell, text_of
from valvesizer.units.lookup import Dimension

_VALUE = re.compile(r"([^\[@]+)(?:\[([^\]]*)\])?\s*(?:@(.+))?")
_PLACE = re.compile(r"[A-Z]{1,2}\d{0,7}|\d{1,7}")
_EXAMPLE = '{"C": "flow [m3/h] @max", "Old P2": "ignore"}'
_NAMES = {name: path for path in BY_PATH for name in (path, path.rpartition(".")[2])}


class Overrides:
    """Finds the caller's label for a column. A key that matches nothing is refused."""

    def __init__(self, text: str | None) -> None:
        self._labels: dict[str, Label] = {}
        self._keys: dict[str, str] = {}
        self._places: set[str] = set()
        self._met: set[str] = set()
        for key, value in _entries(text).items():
            self._labels[_folded(key)], self._keys[_folded(key)] = _label(key, value), key
            if _PLACE.fullmatch(key.rpartition("!")[2].strip()):
                self._places.add(_folded(key))

    def __bool__(self) -> bool:
        return bool(self._labels)

    def prefer_headers(self, headers: list[str]) -> None:
        """A key such as `Q` or `P1` is a header where there is one, and only otherwise a place."""
        self._places -= {
            key for key in map(_folded, headers) if self._keys.get(key, "").strip() in headers
        }

    def find(self, sheet: str, places: tuple[str, ...], *headers: str) -> Label | None:
        key = self._key(sheet, places, headers) if self._labels else None
        return None if key is None else self._labels[key]

    def take(self, sheet: str, places: tuple[str, ...], *headers: str) -> Label | None:
        """As `find`, for a column that is really there."""
        key = self._key(sheet, places, headers) if self._labels else None
        if key is None:
            return None
        for name in (*places, *headers):
            self._met |= {_folded(name), _folded(f"{sheet}!{name}")}
        return self._labels[key]

    def check_all_met(self, headers: list[str]) -> None:
        for folded, key in self._keys.items():
            if folded not in self._met:
                close = nearest(folded, {_folded(header): header for header in headers[:500]}, 2)
                hint = f" Did you mean {listed(map(quoted, close))}?" if close else ""
                raise _invalid(f"{quoted(key)} is no header, label or letter of this file.{hint}")

    def check_any_found(self, sheets: list[list[list[Cell]]]) -> None:
        """Where no header was found, a key that is nowhere in the file is the likelier fault."""
        texts = [text_of(cell) for rows in sheets for row in rows for cell in row if cell != ""]
        self._met = {key for key in self._keys if key in self._places or "!" in key}
        self._met |= set(map(_folded, texts))
        self.check_all_met(texts)

    def _key(self, sheet: str, places: tuple[str, ...], headers: tuple[str, ...]) -> str | None:
        for prefix in (f"{sheet}!", "") if sheet else ("",):
            for place in places:
                if (key := _folded(prefix + place)) in self._places:
                    return key
            for header in filter(None, headers):
                if (key := _folded(prefix + header)) in self._labels:
                    return key
        return None


def _folded(text: str) -> str:
    return " ".join(text.casefold().split())


def _entries(text: str | None) -> dict[str, str]:
    try:
        return {} if text is None else msgspec.json.decode(text, type=dict[str, str])
    except (msgspec.MsgspecError, UnicodeError):
        raise _invalid(f"it must be a JSON object of texts, such as {_EXAMPLE}.") from None


def _label(key: str, value: str) -> Label:
    match = _VALUE.fullmatch(value.strip())
    if match is None:
        raise _invalid(f"{quoted(value)} is not a field, then a [unit] and an @case: {_EXAMPLE}.")
    name, unit, case = ((part or "").strip() for part in match.groups())
    if name.lower() == "ignore":
        return Label(is_harmless=True)
    if name.lower() in ("quantity", "remarks"):
        return Label(is_harmless=True, keys=frozenset([name.lower().removesuffix("s")]))
    if name.lower() == "unit":
        return Label(unit_of=())
    named = read_label(name)
    if name in BY_PATH:
        named = Label(BY_PATH[name])
    if named.field is None or named.unknown or named.choices:
        close = nearest(name.lower(), _NAMES)
        hint = f"Did you mean {listed(close)}?" if close else "Use one such as flow, or ignore."
        raise _invalid(f"{quoted(name)}, for {quoted(key)}, is not a field. {hint}")
    _check_rest(named.field, unit, case)
    cases = (case_name(case),) if case else named.cases
    keys = named.keys | {"case", "mass"} | ({"percent"} if unit == "%" else set())
    return replace(
        named, weak=False, unit=unit.strip("%") or named.unit, cases=cases, keys=frozenset(keys)
    )


def _check_rest(field: Field, unit: str, case: str) -> None:
    may_be_percent = field.kind == "percent" or field.path == "fluid.vapor_fraction"
    if unit and not fits(unit, field) and not (unit == "%" and may_be_percent):
        cure = f"Use {field.kind.examples}" if isinstance(field.kind, Dimension) else "It has none"
        raise _invalid(f"{quoted(unit)} is not a unit of {field.path}. {cure}.")
    if case and field.path not in BY_CASE:
        raise _invalid(f"{field.path} is the same in every case. Leave out @{case[:40]}.")


def _invalid(detail: str) -> RefusalError:
    return RefusalError("inconsistent_input", f"In the option columns, {detail}", "/columns")
