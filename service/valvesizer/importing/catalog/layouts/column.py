"""A column of a catalogue's table."""

from dataclasses import dataclass

ATTRIBUTE, ROW_NAME = "attribute", "row_name"


@dataclass
class Column:
    """What a column holds. With an `opening`, `field` is its quantity, if the header says."""

    index: int
    text: str
    field: str
    unit: str = ""
    opening: float | None = None
    axis: str = ""
    is_faulty: bool = False
