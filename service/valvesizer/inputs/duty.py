"""One duty, read and ready to solve."""

from msgspec import Struct

from valvesizer.inputs.flows import read_flow, set_answer_flow_unit
from valvesizer.inputs.fluid.inlet import InletFluid
from valvesizer.inputs.fluid.reader import read_fluid
from valvesizer.inputs.reader import Reader
from valvesizer.schemas.common import Measure
from valvesizer.schemas.equipment import Fluid
from valvesizer.sizing.model import Conditions


class Duty(Struct, frozen=True, gc=False):
    """A fluid at its inlet state, in SI. `mass_flow` is 0 where the flow is the unknown."""

    fluid: InletFluid
    inlet: float | None
    mass_flow: float

    def at(self, drop: float) -> Conditions:
        return Conditions(self.fluid.medium, self.inlet, drop)


def read_duty(
    reader: Reader,
    stated: Fluid,
    temperature: Measure | None,
    inlet: float | None,
    flow: Measure | None,
    *,
    trial: bool = False,
) -> Duty:
    kelvin = reader.temperature(temperature)
    fluid = read_fluid(reader, stated, inlet, kelvin, trial=trial)
    mass_flow = 0.0 if flow is None else read_flow(reader, flow, fluid)
    set_answer_flow_unit(reader, fluid)
    return Duty(fluid, inlet, mass_flow)
