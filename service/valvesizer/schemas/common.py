"""The parts that every route shares."""

from typing import Annotated, Any, Literal

from msgspec import Meta, Struct, json

from valvesizer.codes import Severity
from valvesizer.schemas.reprs import shown


def doc(description: str, example: Any = None) -> Meta:
    """A field's description. The example also serves as the cure in a message about the field."""
    return Meta(description=description, examples=None if example is None else [example])


class Request(Struct, kw_only=True, forbid_unknown_fields=True, omit_defaults=True, gc=False):
    """Base of all that a caller sends. `null` means absent."""


class Answer(Struct, kw_only=True, omit_defaults=True, gc=False):
    """Base of all that the service answers. A field that does not apply is left out."""

    def to_dict(self) -> dict[str, Any]:
        """The same as the JSON of the HTTP answer."""
        plain: dict[str, Any] = json.decode(json.encode(self))
        return plain

    def __repr__(self) -> str:
        return shown(self)


Number = Annotated[float, Meta(ge=-1e100, le=1e100)]
Text = Annotated[str, Meta(max_length=100)]
Label = Annotated[str, Meta(max_length=200)]


class Quantity(Struct, frozen=True, forbid_unknown_fields=True, gc=False):
    """A number with its unit. A request may write it as text instead: `"200 gpm"`."""

    value: Annotated[Number, doc("The number.", 200)]
    unit: Annotated[Text, doc("A unit from `/v1/units`, or its UN/CEFACT code.", "gpm")]

    def __repr__(self) -> str:
        return f"{self.value:.6g} {self.unit}"

    def to(self, unit: str, **options: Any) -> "Quantity":
        """The same quantity in another unit. Raises RefusalError.

        `options` are those of `convert`. A quantity does not remember its request, so give
        `atmospheric_pressure` or `standard_conditions` again if the request had them.
        """
        from valvesizer.api import convert

        found = convert(value=self.value, from_unit=self.unit, to_unit=unit, **options)
        return Quantity(found.value, found.unit)


Measure = Text | Quantity

PressureBasis = Literal["absolute", "gauge"]
FlowBasis = Literal["actual", "normal", "standard"]
UnitSystem = Literal["metric", "us", "si"]
Phase = Literal["liquid", "gas", "steam", "two_phase"]

Tag = Annotated[Label | None, doc("The caller's label, echoed in the answer.", "FV-101")]

Cure = Annotated[
    str | None,
    doc(
        "The end of the text, which says what to send or to check. Leave it out for a reader who "
        "does not use this API."
    ),
]


def without_cure(text: str, cure: str | None) -> str:
    return text.removesuffix(cure).rstrip() if cure else text


class Note(Struct, frozen=True, omit_defaults=True, gc=False):
    """An assumption, a warning or a reason."""

    code: Annotated[str, doc("Stable and documented. New codes may be added.")]
    message: Annotated[str, doc("For people, in the caller's units. The wording may change.")]
    severity: Annotated[
        Severity | None,
        doc(
            "Of a warning. `info` needs no action; with `caution` an engineer should look; "
            "`critical` means do not buy this as it stands."
        ),
    ] = None
    cure: Cure = None
    value: Annotated[float | None, doc("Of a check: the figure that was found.")] = None
    limit: Annotated[float | None, doc("Of a check: the figure that it was held against.")] = None
    unit: Annotated[str | None, doc("Of `value` and `limit`. It is `1` for a pure number.")] = None
    cases: Annotated[
        tuple[str, ...] | None, doc("In a selection: the cases that it holds for, worst first.")
    ] = None

    @property
    def fact(self) -> str:
        return without_cure(self.message, self.cure)

    def __repr__(self) -> str:
        return f"{self.code}{f' ({self.severity})' if self.severity else ''}: {self.message}"


Assumptions = Annotated[list[Note], doc("Each default that affects a number.")]
Warnings = Annotated[list[Note], doc("What may go wrong, and what to change. Worst first.")]
RequestWarnings = Annotated[
    list[Note] | None, doc("About the request as a whole, such as a query parameter not used.")
]


class StandardConditions(Request, kw_only=True):
    """The reference state behind Sm3 and scf. Nm3 is always at 0 °C and 101.325 kPa."""

    temperature: Annotated[
        Measure | None, doc("In place of 15 °C for Sm3 and 60 °F for scf.", "20 degC")
    ] = None
    pressure: Annotated[Measure | None, doc("In place of 101.325 kPa.", "14.73 psia")] = None


class Bases(Request, kw_only=True):
    """What a unit may leave unsaid."""

    pressure_basis: Annotated[
        PressureBasis | None, doc("For line pressures whose unit does not say.", "gauge")
    ] = None
    flow_basis: Annotated[
        FlowBasis | None, doc("For a gas volume whose unit does not say.", "normal")
    ] = None
    atmospheric_pressure: Annotated[
        Measure | None, doc("The zero of gauge pressures, in place of 101.325 kPa.", "95 kPa")
    ] = None
    standard_conditions: Annotated[
        StandardConditions | None,
        doc("The state behind a standard volume.", {"temperature": "20 degC"}),
    ] = None


class UnitOptions(Bases, kw_only=True):
    """How quantities are read and answered."""

    units: Annotated[
        UnitSystem | None,
        doc("The answer's units. Without it, the answer follows the request.", "metric"),
    ] = None
    flow_unit: Annotated[Text | None, doc("The unit of `flow` in the answer.", "gpm")] = None


class FieldError(Answer, kw_only=True):
    """One fault in a request."""

    pointer: Annotated[str, doc("A JSON Pointer into the request; empty for the whole of it.")]
    detail: Annotated[str, doc("What is wrong, and what to send instead.")]


class Problem(Answer, kw_only=True):
    """An RFC 9457 problem document. 400 breaks the schema; 422 cannot be calculated."""

    type: Annotated[str, doc("`urn:valvesizer:problem:` and the code.")]
    title: Annotated[str, doc("The code in words.")]
    status: Annotated[int, doc("The HTTP status.")]
    detail: Annotated[str, doc("What is wrong, and what to send instead.")]
    code: Annotated[str, doc("Stable and documented: the field for a program to test.")]
    errors: Annotated[list[FieldError], doc("Where in the request the fault lies.")]
    max_flow: Annotated[
        Quantity | None, doc("With `flow_exceeds_capacity`: the most that the valve passes.")
    ] = None
    cure: Cure = None

    @property
    def fact(self) -> str:
        return without_cure(self.detail, self.cure)
