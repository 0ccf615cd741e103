"""The inlet pressure and the drop, from whichever of the three were given."""

from valvesizer.contract.common import Measure
from valvesizer.errors import RefusalError
from valvesizer.operations.reader import DROP, Reader

_AGREEMENT = 0.005


def read_line_pressures(
    reader: Reader, inlet: Measure | None, outlet: Measure | None
) -> tuple[float | None, float | None]:
    return (
        None if inlet is None else reader.line_pressure(inlet, "inlet_pressure", "/inlet_pressure"),
        None
        if outlet is None
        else reader.line_pressure(outlet, "outlet_pressure", "/outlet_pressure"),
    )


def read_pressures(
    reader: Reader,
    given_inlet: Measure | None,
    given_outlet: Measure | None,
    given_drop: Measure | None,
) -> tuple[float | None, float]:
    """The absolute inlet pressure, if it can be known, and the drop."""
    inlet, outlet = read_line_pressures(reader, given_inlet, given_outlet)
    drop = None if given_drop is None else reader.drop(given_drop)
    text = reader.display.text

    if inlet is not None and outlet is not None:
        difference = inlet - outlet
        if difference < max(DROP.low, 1e-12 * inlet):
            raise RefusalError(
                "inconsistent_input",
                f"The outlet pressure, {text('outlet_pressure', outlet)}, is not below the inlet "
                f"pressure, {text('inlet_pressure', inlet)}. Check whether they are swapped.",
                "/outlet_pressure",
            )
        if drop is not None and abs(difference - drop) > _AGREEMENT * drop * (1 + 1e-9):
            raise RefusalError(
                "inconsistent_input",
                f"The inlet and outlet pressures are {text('pressure_drop', difference)} apart, "
                f"but the drop is given as {text('pressure_drop', drop)}. Send only two of them.",
                "/pressure_drop",
            )
        return inlet, difference

    if drop is None:
        missing = "outlet" if inlet is not None else "inlet" if outlet is not None else None
        raise RefusalError(
            "missing_input",
            "The drop across the valve is missing. Give two of inlet_pressure, outlet_pressure "
            "and pressure_drop; a liquid needs only pressure_drop.",
            f"/{missing}_pressure" if missing else "/pressure_drop",
        )
    if inlet is not None and drop >= inlet * (1 - 1e-12):
        raise RefusalError(
            "inconsistent_input",
            f"A drop of {text('pressure_drop', drop)} from {text('inlet_pressure', inlet)} would "
            f"pass a perfect vacuum. Give a drop under {text('pressure_drop', inlet)}, or check "
            "whether the inlet pressure is gauge or absolute.",
            "/pressure_drop",
        )
    return (inlet if outlet is None else outlet + drop), drop
