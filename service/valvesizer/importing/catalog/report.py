"""What reading a catalogue finds: its faults, and an account of how it was read."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from valvesizer.errors import RefusalError, printable, quoted

MAX_FAULTS = 1000
_ROWS_NAMED = 8


class Place(NamedTuple):
    """A CSV or JSON file has no `sheet`. Row 0 is the file as a whole."""

    sheet: str
    row: int

    def __str__(self) -> str:
        return f"sheet {quoted(self.sheet)}, row {self.row}" if self.sheet else f"line {self.row}"


WHOLE_FILE = Place("", 0)


class Fault(NamedTuple):
    place: Place
    detail: str

    def __str__(self) -> str:
        return printable(f"{self.place}: {self.detail}" if self.place.row else self.detail)


class CatalogError(RefusalError):
    """A catalogue that cannot be used. `detail` has a line for each of `faults`."""

    def __init__(self, faults: list[Fault], code: str = "unreadable_file") -> None:
        super().__init__(code, "\n".join(map(str, faults)))
        self.faults = faults
        self.args = (faults, code)  # so that it can be pickled, to cross between processes


class Report:
    """`layouts` has a few lines for each table. A remark is made once, for all its places."""

    def __init__(self) -> None:
        self.layouts: list[str] = []
        self._faults: dict[Fault, None] = {}
        self._remarks: dict[str, dict[Place, None]] = {}

    def fault(self, place: Place, detail: str) -> None:
        if len(self._faults) == MAX_FAULTS:
            last = Fault(WHOLE_FILE, f"Reading stopped at {MAX_FAULTS} faults. Mend these first.")
            raise CatalogError([*self.faults(), last])
        self._faults[Fault(place, detail)] = None

    @contextmanager
    def catching(self, place: Place, subject: str) -> Iterator[None]:
        """A refusal inside becomes a fault, and reading goes on."""
        try:
            yield
        except CatalogError:
            raise
        except RefusalError as error:
            self.fault(place, f"{subject}: {error.detail}" if subject else error.detail)

    def remark(self, place: Place, detail: str) -> None:
        self._remarks.setdefault(detail, {})[place] = None

    def faults(self) -> list[Fault]:
        """By sheet and row."""
        sheets = dict.fromkeys(fault.place.sheet for fault in self._faults)
        order = {sheet: index for index, sheet in enumerate(sheets)}
        return sorted(self._faults, key=lambda fault: (order[fault.place.sheet], fault.place.row))

    def remarks(self) -> list[str]:
        return [f"{_named(list(places))}: {detail}" for detail, places in self._remarks.items()]


def refusal(fact: str, *, cure: str = "") -> RefusalError:
    return RefusalError("invalid_request", fact, cure=cure)


def too_many_entries(place: Place, max_entries: int) -> CatalogError:
    detail = f"There are more than {max_entries} entries. Raise max_catalog_entries."
    return CatalogError([Fault(place, detail)], "payload_too_large")


def _named(places: list[Place]) -> str:
    shown = places[:_ROWS_NAMED]
    names = [
        str(place.row) if index and place.sheet == shown[index - 1].sheet else str(place)
        for index, place in enumerate(shown)
    ]
    return ", ".join(names) + (f" and {len(places) - len(shown)} more" if places != shown else "")
