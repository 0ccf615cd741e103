"""Parts of a request that were read before: a batch or a list repeats its liquids and valves."""

from collections.abc import Callable
from typing import Any, Generic, TypeVar

from msgspec import Struct
from msgspec.msgpack import Encoder

from valvesizer.errors import RefusalError
from valvesizer.inputs.notes import Notes
from valvesizer.inputs.output_units import OutputUnits
from valvesizer.inputs.reader import Reader
from valvesizer.units.unit import Unit

FirstT = TypeVar("FirstT")
SecondT = TypeVar("SecondT")
PartT = TypeVar("PartT")

MAX_PARTS = 256


class Known(Struct, Generic[PartT], frozen=True, gc=False):
    """A part, with the notes that reading it made and the units that it met."""

    part: PartT
    notes: Notes | None
    seen: dict[str, Unit]

    def noted_by(self, reader: Reader) -> PartT:
        """The part, as if this reader had read it."""
        if self.notes is not None:
            reader.notes.assumptions += self.notes.assumptions
            reader.notes.warnings += self.notes.warnings
        reader.output.seen.update(self.seen)
        return self.part


_encode = Encoder().encode
_met: set[tuple[object, bytes]] = set()
_known: dict[tuple[object, bytes], Known[Any] | None] = {}


class _NeedsRequestError(Exception):
    """The rest of the request has a say in how this part is read or worded."""


class _DisplayApart(OutputUnits):
    __slots__ = ()

    def text(self, role: str, value: float) -> str:
        raise _NeedsRequestError


class _ReaderApart(Reader):
    """It has no request, so what it reads holds for every request."""

    __slots__ = ()

    def __init__(self) -> None:
        self.notes, self.output = Notes(), _DisplayApart(None)

    def bind(self, unit: Unit) -> Unit:
        raise _NeedsRequestError

    def check_marks(self, text: str) -> None:
        raise _NeedsRequestError


def recall(
    read: Callable[[Reader, FirstT, SecondT], PartT], given: tuple[FirstT, SecondT]
) -> Known[PartT] | None:
    """What `read` makes of `given`. None where the request's own reader must read it."""
    key = (read, _encode(given))
    known = _known.get(key, ...)  # in one step, since another thread may empty it
    if known is not ...:
        return known
    if len(_met) >= MAX_PARTS:
        _met.clear()
        _known.clear()
    if key not in _met:  # keeping a part costs more than reading it, so it must come twice
        _met.add(key)
        return None
    known = _known[key] = _read_apart(read, given)
    return known


def _read_apart(read: Callable[..., PartT], given: tuple[object, object]) -> Known[PartT] | None:
    apart = _ReaderApart()
    try:
        part = read(apart, *given)
    except (_NeedsRequestError, RefusalError):
        return None
    return Known(part, None if apart.notes == Notes() else apart.notes, apart.output.seen)
