"""A liquid that is not looked up, and whose name or state shows that a default will not do."""

from valvesizer.inputs.notes import warning
from valvesizer.schemas.common import Note
from valvesizer.vocabulary.fluids import VOLATILE, WATERY, is_thick, subject_of

_LIGHT = 650.0  # kg/m3: a hydrocarbon this light is near its boiling point, or under pressure
_HOT = 373.15  # K

_MAY_FLASH = warning(
    "cavitation_unchecked",
    "A liquid so light, volatile or hot may well flash or cavitate, and then needs a larger valve "
    "than shown.",
    "caution",
    cure="State fluid.vapor_pressure to check it.",
)
_MAY_BE_VISCOUS = warning(
    "viscosity_unchecked",
    "By its name this liquid is viscous, but it is sized as if thin, and may need a valve several "
    "times as large.",
    cure="State fluid.viscosity at the inlet temperature.",
)


def doubt_of_vapor_pressure(name: str | None, density: float, kelvin: float | None) -> Note | None:
    if density < _LIGHT:
        return _MAY_FLASH
    subject = name and subject_of(name)
    if subject and (VOLATILE.is_in(subject) or ((kelvin or 0) > _HOT and WATERY.is_in(subject))):
        return _MAY_FLASH
    return None


def doubt_of_viscosity(name: str) -> Note | None:
    return _MAY_BE_VISCOUS if is_thick(name) else None
