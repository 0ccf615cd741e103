"""NumPy's side of the equations' arithmetic."""

from typing import TypeAlias, TypeVar

import numpy as np
from msgspec import Struct
from msgspec.structs import astuple
from numpy.typing import NDArray

from valvesizer.sizing.arithmetic import Arithmetic, Numbers

Array: TypeAlias = NDArray[np.float64]
Mask: TypeAlias = NDArray[np.bool_]
Rows: TypeAlias = NDArray[np.intp]
StructT = TypeVar("StructT", bound=Struct)

_FUNCTIONS: Numbers = (np.sqrt, np.log, np.sin, np.arcsin, np.minimum, np.maximum, np.where, np.any)
ARRAYS = Arithmetic(*_FUNCTIONS)


def take(struct: StructT, rows: Rows) -> StructT:
    """A struct with only these rows of each field that is an array."""
    return type(struct)(*(v[rows] if isinstance(v, np.ndarray) else v for v in astuple(struct)))
