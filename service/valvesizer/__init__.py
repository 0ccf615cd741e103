"""Control valve sizing by IEC 60534-2-1. The names in `__all__` are the whole public surface."""

from typing import TYPE_CHECKING

from valvesizer.errors import RefusalError
from valvesizer.version import __version__ as __version__

if TYPE_CHECKING:
    from valvesizer.api import (
        convert,
        find_cv,
        find_flow,
        find_pressure_drop,
        find_properties,
        quote,
        select_valve,
    )
    from valvesizer.valve_model import ValveModel
else:

    def __getattr__(name: str) -> object:
        """The functions load on first use, so that the command starts at once."""
        if name not in __all__:
            raise AttributeError(f"module 'valvesizer' has no attribute {name!r}")
        if name == "ValveModel":
            from valvesizer.valve_model import ValveModel

            return ValveModel
        from valvesizer import api

        return getattr(api, name)

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]


__all__ = [
    "RefusalError",
    "ValveModel",
    "convert",
    "find_cv",
    "find_flow",
    "find_pressure_drop",
    "find_properties",
    "quote",
    "select_valve",
]
