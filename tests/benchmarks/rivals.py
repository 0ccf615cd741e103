"""What the service is measured against, as one would write it with the open libraries.

All of them run without a log or metrics, and their handlers are async, which is their fastest.
"""

from typing import Generic, TypeVar

import pint
from fastapi import FastAPI
from fluids.control_valve import Kv_to_Cv, size_control_valve_l
from litestar import Litestar, post
from pydantic import BaseModel

Q = TypeVar("Q")


class Fluid(BaseModel, Generic[Q]):
    density: Q
    vapor_pressure: Q
    critical_pressure: Q
    viscosity: Q


class Valve(BaseModel):
    fl: float
    fd: float


class Duty(BaseModel, Generic[Q]):
    fluid: Fluid[Q]
    flow: Q
    inlet_pressure: Q
    outlet_pressure: Q
    valve: Valve


class Answer(BaseModel):
    kv: float
    cv: float
    choked: bool


def size(duty, read):
    """Seven quantities. Unlike the service, it takes no valve size and makes no checks."""
    density = read(duty.fluid.density, "kg/m**3")
    found = size_control_valve_l(
        rho=density,
        Psat=read(duty.fluid.vapor_pressure, "Pa"),
        Pc=read(duty.fluid.critical_pressure, "Pa"),
        mu=read(duty.fluid.viscosity, "m**2/s") * density,
        P1=read(duty.inlet_pressure, "Pa"),
        P2=read(duty.outlet_pressure, "Pa"),
        Q=read(duty.flow, "m**3/s"),
        FL=duty.valve.fl,
        Fd=duty.valve.fd,
        full_output=True,
    )
    return Answer(kv=found["Kv"], cv=Kv_to_Cv(found["Kv"]), choked=found["choked"])


def baseline():
    app, registry = FastAPI(), pint.UnitRegistry()

    @app.post("/v1/cv")
    async def cv(duty: Duty[str]) -> Answer:
        return size(duty, lambda text, unit: registry.Quantity(text).m_as(unit))

    return app


def si_only():
    app = FastAPI()

    @app.post("/v1/cv")
    async def cv(duty: Duty[float]) -> Answer:
        return size(duty, lambda value, unit: value)

    return app


def empty():
    @post("/v1/cv", status_code=200)
    async def cv() -> dict[str, float]:
        return {"kv": 165}

    return Litestar([cv])
