"""The calculations as Python functions. A call takes the same road as a request's body."""

from collections.abc import Mapping
from decimal import Decimal
from math import isfinite
from numbers import Real
from typing import Any, TypeVar, Unpack

import msgspec

from valvesizer.errors import RefusalError
from valvesizer.inputs.decoding import decode
from valvesizer.operations import convert as conversions
from valvesizer.operations import lookups, solves
from valvesizer.schemas import keywords
from valvesizer.schemas.lookups import Conversion, ConvertRequest, Properties, PropertiesRequest
from valvesizer.schemas.quotation import Quotation
from valvesizer.schemas.selection import Selection, SelectRequest
from valvesizer.schemas.solves import CvRequest, FlowRequest, PressureDropRequest, Sizing
from valvesizer.selection import choice
from valvesizer.selection.generic import BUILT_IN
from valvesizer.settings import Settings
from valvesizer.units.from_pint import from_pint, is_from_pint

RequestT = TypeVar("RequestT")


def find_cv(**fields: Unpack[keywords.CvFields]) -> Sizing:
    """The flow coefficient that a duty needs, as `/v1/cv` answers it.

    Give `fluid`, `flow`, and two of `inlet_pressure`, `outlet_pressure` and `pressure_drop`.
    A quantity is text with its unit, or pint's. Raises RefusalError, which says what to give.

    >>> water = {"phase": "liquid", "specific_gravity": 1}
    >>> find_cv(fluid=water, flow="20 m3/h", pressure_drop="4 bar").kv
    10.0
    """
    return solves.find_cv(request_of(fields, CvRequest))


def find_flow(**fields: Unpack[keywords.FlowFields]) -> Sizing:
    """The flow that a valve passes, as `/v1/flow` answers it.

    Give `fluid`, the pressures, and `cv`, `kv` or `travel`. Raises RefusalError.

    >>> water = {"phase": "liquid", "specific_gravity": 1}
    >>> find_flow(fluid=water, pressure_drop="4 bar", kv=10).flow
    20 m3/h
    """
    return solves.find_flow(request_of(fields, FlowRequest))


def find_pressure_drop(**fields: Unpack[keywords.PressureDropFields]) -> Sizing:
    """The drop that a flow causes, and the other line pressure, as `/v1/pressure-drop` answers.

    Give `fluid`, `flow`, one line pressure, and `cv`, `kv` or `travel`. Raises RefusalError.

    >>> water = {"phase": "liquid", "specific_gravity": 1}
    >>> find_pressure_drop(fluid=water, flow="20 m3/h", kv=10).pressure_drop
    4 bar
    """
    return solves.find_pressure_drop(request_of(fields, PressureDropRequest))


def convert(**fields: Unpack[keywords.ConvertFields]) -> Conversion:
    """A value in another unit, as `/v1/convert` answers it. Raises RefusalError.

    A `value` that is a pint quantity needs no `from_unit`.

    >>> convert(value=100, from_unit="degC", to_unit="degF").value
    212.0
    """
    plain = _plain(fields, "")
    if is_from_pint(fields.get("value")) and isinstance(plain["value"], dict):
        given = plain["value"]
        plain["value"] = given["value"]
        plain["from_unit"] = conversions.unit_of_quantity(given["unit"], plain.get("from_unit"))
    return conversions.convert(request_of(plain, ConvertRequest))


def find_properties(**fields: Unpack[keywords.PropertiesFields]) -> Properties:
    """The properties that a solve would use, as `/v1/properties` answers. Raises RefusalError.

    >>> find_properties(fluid={"name": "steam"}, pressure="10 bara").temperature
    179.878 degC
    """
    return lookups.find_properties(request_of(fields, PropertiesRequest))


def select_valve(**fields: Unpack[keywords.SelectFields]) -> Selection:
    """The valves that fit a duty's `cases`, best first, as `/v1/select` answers.

    Without `catalog`, the built-in indicative one serves. Raises RefusalError.

    >>> cases = [{"flow": "20 m3/h", "pressure_drop": "1 bar"}]
    >>> select_valve(fluid={"name": "water"}, cases=cases).selected.accepted
    True
    """
    request = request_of(fields, SelectRequest)
    choice.check_size(request, Settings())
    return choice.select(request, BUILT_IN)


def quote(**fields: Unpack[keywords.QuoteFields]) -> Quotation:
    """A valve, a verdict and a price for each of an enquiry's `lines`, as `/v1/quote` answers.

    A line that cannot be sized has a `problem`. Only a fault of the whole raises RefusalError.

    >>> cases = [{"flow": "20 m3/h", "inlet_pressure": "6 barg", "pressure_drop": "1 bar"}]
    >>> quote(lines=[{"tag": "FV-1", "fluid": {"name": "water"}, "cases": cases}]).lines[0].verdict
    'ok'
    """
    # These load CoolProp, which a fluid with stated properties does not need.
    from valvesizer.quoting.enquiries import read_enquiry
    from valvesizer.quoting.quotation import quote_enquiry

    settings = Settings()
    enquiry = read_enquiry(msgspec.json.encode(_plain(fields, "")), settings)
    return quote_enquiry(enquiry, BUILT_IN, settings)


def request_of(fields: Mapping[str, object], request_type: type[RequestT]) -> RequestT:
    """Keywords as a request, checked as a body is."""
    return decode(msgspec.json.encode(_plain(fields, "")), request_type)


def _plain(value: Any, pointer: str) -> Any:
    """As JSON has it. An encoder would write NaN as null, which means absent."""
    if is_from_pint(value):
        try:
            value = from_pint(value, pointer.rpartition("/")[2])
        except RefusalError as error:
            raise error.at(pointer) from None
    if hasattr(value, "tolist"):  # a NumPy number or array
        value = value.tolist()
    if isinstance(value, msgspec.Struct):  # part of an earlier answer
        value = msgspec.to_builtins(value)
    if isinstance(value, Mapping):
        return {str(name): _plain(each, f"{pointer}/{name}") for name, each in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(each, f"{pointer}/{index}") for index, each in enumerate(value)]
    if isinstance(value, Real | Decimal) and not isinstance(value, int) and isfinite(value):
        return float(value)
    if isinstance(value, str):
        return value.encode(errors="replace").decode()
    if value is None or isinstance(value, int):
        return value
    shown = "not a finite number" if isinstance(value, Real | Decimal) else type(value).__name__
    raise RefusalError(
        "invalid_request",
        f"{pointer[1:].replace('/', '.')} is {shown}.",
        pointer,
        cure=(
            "Give text, a finite number, a list or a dict. A quantity is text with its unit, such "
            'as "200 gpm".'
        ),
    )
