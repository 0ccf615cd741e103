"""One case of a list, as it was read."""

from typing import Any

from msgspec import Struct

from valvesizer.errors import RefusalError
from valvesizer.importing.enquiry.cases.cells import Value
from valvesizer.importing.enquiry.fields import BY_PATH
from valvesizer.schemas.common import Note

_NESTED = {path: (path.split(".")[:-1], path.split(".")[-1]) for path in BY_PATH}


class ListCase(Struct, gc=False, kw_only=True):
    """A case's `values` by field. With a `fault`, they are only those that could be read.

    Where valves run across the columns, `column` is the letter and `row` its number. `origins`
    names the column of each field, and `stated_kv` is the list's own result.
    """

    name: str | None
    sheet: str | None
    row: int
    values: dict[str, Value] = {}
    warnings: list[Note] = []
    assumptions: list[Note] = []
    fault: RefusalError | None = None
    column: str | None = None
    origins: dict[str, str] = {}
    stated_kv: float | None = None


def nested(values: dict[str, Value]) -> dict[str, Any]:
    """Turn values by their dotted paths into the objects of a request."""
    request: dict[str, Any] = {"fluid": {}}
    for path, value in values.items():
        parents, name = _NESTED[path]
        holder = request
        for parent in parents:
            holder = holder.setdefault(parent, {})
        holder[name] = value
    return request
