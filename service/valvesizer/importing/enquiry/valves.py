"""What every layout is read into: a tag, its cases, and what was said of them."""

from datetime import date
from typing import Any

from msgspec import Struct

from valvesizer.errors import RefusalError
from valvesizer.schemas.common import Note


class ListCase(Struct, gc=False, kw_only=True):
    """`request` is a solve's, as JSON would have it. With a `fault` it cannot be trusted.

    Where valves run across the columns, `column` is the letter and `row` its number. `origins`
    names the column of each field. `stated_kv` is the list's own result, and `other_flows` are
    the same flow by volume or mole, each with its column: both are held against the sizing.
    `sides` gives the phase that a property's header is for, and a flow that `is_standard` is headed
    as such. Both wait for the sizing, since a look-up may be what tells the phase.
    """

    name: str | None
    sheet: str | None
    row: int
    request: dict[str, Any]
    warnings: list[Note]
    fault: RefusalError | None = None
    cross_checks: list[Note] = []
    assumptions: list[Note] = []
    column: str | None = None
    origins: dict[str, str] = {}
    stated_kv: float | None = None
    other_flows: tuple[tuple[str, str], ...] = ()
    sides: tuple[tuple[str, str], ...] = ()
    is_standard: bool = False


class ListValve(Struct, gc=False, kw_only=True):
    """`terms` are the fields that only a selection has, as JSON would have them: `service`,
    `model`, `design_pressure`, `criteria` and so on. `carried` are the harmless cells, by heading.
    `remarks` are its own and its table's, and `material` is the body's as it was written.
    """

    tag: str | None
    cases: list[ListCase]
    terms: dict[str, Any]
    carried: dict[str, str | float | date]
    is_three_way: bool = False
    remarks: tuple[str, ...] = ()
    material: str | None = None
