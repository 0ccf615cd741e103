"""Selection: from the cases of a duty to a valve."""

from typing import Annotated, Literal

from msgspec import Meta, Struct

from valvesizer.schemas.catalog import MAX_ATTRIBUTES, CatalogEntry
from valvesizer.schemas.common import (
    Answer,
    Assumptions,
    Cure,
    Label,
    Measure,
    Note,
    Quantity,
    Request,
    Tag,
    Text,
    UnitOptions,
    Warnings,
    doc,
    without_cure,
)
from valvesizer.schemas.equipment import (
    BodyMaterial,
    CharacteristicName,
    Coefficient,
    Fluid,
    Percent,
    StyleName,
)
from valvesizer.schemas.shutoff import LeakageClass
from valvesizer.schemas.solves import (
    Flow,
    GivenPiping,
    InletPressure,
    OutletPressure,
    PressureDrop,
    SafetyFactor,
    Sizing,
    Temperature,
)

CASES_EXAMPLE = [{"name": "maximum", "flow": "20 m3/h", "pressure_drop": "4 bar"}]
MAX_REMARKS, LONGEST_REMARK = 300, 2000

LongText = Annotated[str, Meta(max_length=LONGEST_REMARK)]
Verdict = Literal["ok", "review", "do_not_buy", "no_valve"]
Result = Literal["met", "deviates", "unchecked"]
RankBy = Annotated[
    Literal["size", "price"] | None,
    doc("Among valves that are judged alike; `size` unless stated.", "price"),
]
Margin = Annotated[
    SafetyFactor | None, doc("On the largest case's coefficient; 1.3 unless stated.", 1.3)
]
MaxCandidates = Annotated[
    Annotated[float, Meta(ge=1, le=1_000_000, multiple_of=1)] | None,
    doc("Answers only the best so many, which is far quicker and smaller.", 5),
]
GivenCatalog = Annotated[
    list[CatalogEntry] | None,
    doc("Without any, `/v1/catalog` serves.", [{"model": "A", "size": "DN50", "rated_kv": 40}]),
]
CatalogRevision = Annotated[
    Text | None,
    doc("If the catalogue in use has another, the answer is 409 `catalog_changed`."),
]


class Case(Request, kw_only=True):
    """One operating condition."""

    name: Annotated[Text | None, doc("Such as minimum, normal or maximum.", "normal")] = None
    flow: Flow
    inlet_pressure: InletPressure = None
    outlet_pressure: OutletPressure = None
    pressure_drop: PressureDrop = None
    temperature: Temperature = None
    fluid: Annotated[
        Fluid | None, doc("In place of the request's whole `fluid`.", {"name": "water"})
    ] = None


class Criteria(Request, kw_only=True):
    """What a valve must meet in every case. One that cannot be checked is `missing_input`."""

    min_travel: Annotated[Percent | None, doc("Percent; 10 unless stated.", 10)] = None
    max_travel: Annotated[Percent | None, doc("Percent; 90 unless stated.", 90)] = None
    max_noise: Annotated[Annotated[float, Meta(ge=0, le=200)] | None, doc("dB(A) at 1 m.", 85)] = (
        None
    )
    max_velocity: Annotated[
        Measure | None, doc("In the valve's outlet and in the pipes.", "5 m/s")
    ] = None
    allow_cavitation: Annotated[
        bool | None,
        doc("False rejects the state `choked`, and a sigma under the maker's limit.", False),
    ] = None
    max_mach: Annotated[
        Annotated[float, Meta(ge=0.001, le=1)] | None, doc("In the valve's outlet.", 0.3)
    ] = None
    min_authority: Annotated[
        Annotated[float, Meta(ge=0, le=1)] | None,
        doc("Needs `circuit_pressure_drop`, or cases on a system curve.", 0.3),
    ] = None
    min_size: Annotated[Measure | None, doc("Of the body.", "DN25")] = None
    max_size: Annotated[Measure | None, doc("Of the body.", "DN150")] = None
    min_pressure_class: Annotated[
        Annotated[float, Meta(ge=150, le=2500)] | None,
        doc("The ASME class that the customer asks for. The duty may need more.", 300),
    ] = None
    min_pn: Annotated[
        Annotated[float, Meta(ge=1, le=1000)] | None, doc("The PN that the customer asks for.", 40)
    ] = None
    ports: Annotated[
        Annotated[float, Meta(ge=2, le=3, multiple_of=1)] | None,
        doc("2 or 3. A three-way valve is sized for one port, as a two-way valve is.", 2),
    ] = None
    characteristic: Annotated[
        CharacteristicName | None, doc("Only entries of this characteristic.", "linear")
    ] = None
    style_family: Annotated[
        Literal["globe", "angle", "ball", "butterfly", "rotary_plug"] | None,
        doc("Only entries of this kind, in any variant.", "globe"),
    ] = None
    material: Annotated[
        Label | None,
        doc("Of the body, as any text. Carbon steels are one group, and 316 another.", "stainless"),
    ] = None
    sour_service: Annotated[bool | None, doc("True asks for materials to NACE.", True)] = None
    preferred_size: Annotated[
        Measure | None, doc("Taken if a valve of it fits. Another size deviates.", "DN50")
    ] = None
    rated_cv: Annotated[
        Coefficient | None, doc("Taken if a valve of it fits. Another rating deviates.", 46)
    ] = None
    rated_kv: Annotated[Coefficient | None, doc("Kvs, in place of `rated_cv`.", 40)] = None


class AcceptedWarning(Request, kw_only=True):
    """A caution that an engineer has looked at. It becomes `info`; a critical one never does."""

    code: Annotated[Text, doc("The warning's code.", "high_velocity")]
    reason: Annotated[
        Label, Meta(min_length=1), doc("Why it does no harm. It is printed.", "Only at start-up.")
    ]


class Document(Request, kw_only=True):
    """A datasheet's title block. All of it is printed as given."""

    project: Annotated[Label | None, doc("The project.", "Unit 100 revamp")] = None
    customer: Annotated[Label | None, doc("The customer.", "Example Refining")] = None
    reference: Annotated[Label | None, doc("The enquiry or quotation number.", "Q-2041")] = None
    revision: Annotated[Text | None, doc("Of the sheet.", "A")] = None
    date: Annotated[Text | None, doc("In any form. None is made up.", "2027-01-15")] = None
    prepared_by: Annotated[Label | None, doc("A name or initials.", "Applications")] = None
    notes: Annotated[
        Annotated[str, Meta(max_length=2000)] | None, doc("Free text.", "Painted to RAL 7035.")
    ] = None
    attributes: Annotated[
        Annotated[list[Label], Meta(max_length=MAX_ATTRIBUTES)] | None,
        doc("The catalogue attributes to print, by name. Without it, none is printed.", ["Ends"]),
    ] = None


class DatasheetQuery(Struct, kw_only=True):
    output: Annotated[
        Literal["html", "pdf"] | None, doc("`Accept: application/pdf` also asks for `pdf`.")
    ] = None


class ValveRequest(UnitOptions, kw_only=True):
    """What is asked of one valve: all that a selection and a quotation's line share."""

    tag: Tag = None
    service: Annotated[
        Label | None, doc("What the valve is for; echoed, and on the datasheet.", "Cooling water")
    ] = None
    fluid: Annotated[
        Fluid | None, doc("For each case that has none of its own.", {"name": "water"})
    ] = None
    temperature: Annotated[
        Measure | None, doc("For each case that has none of its own.", "20 degC")
    ] = None
    piping: GivenPiping = None
    style: Annotated[StyleName | None, doc("Only entries of this style.", "globe")] = None
    duty: Annotated[
        Literal["control", "on_off"] | None,
        doc("`control` unless stated. `on_off` ignores travel.", "control"),
    ] = None
    safety_factor: Margin = None
    criteria: Annotated[Criteria | None, doc("What to reject.", {"max_travel": 80})] = None
    max_candidates: MaxCandidates = None
    model: Annotated[Label | None, doc("Tries only the entry of this `model` or `id`.", "A")] = None
    rank_by: RankBy = None
    design_pressure: Annotated[
        Measure | None, doc("For the pressure class; else the cases' highest.", "16 barg")
    ] = None
    design_temperature: Annotated[
        Measure | None, doc("For the pressure class; else the cases' highest.", "120 degC")
    ] = None
    body_material: Annotated[
        BodyMaterial | None, doc("For the pressure class; `WCB` unless stated.", "CF8M")
    ] = None
    shutoff_pressure_drop: Annotated[
        Measure | None, doc("The largest drop across the shut valve.", "10 bar")
    ] = None
    leakage_class: Annotated[
        LeakageClass | None, doc("The seat's class by ANSI/FCI 70-2, for leakage and thrust.", "IV")
    ] = None
    circuit_pressure_drop: Annotated[
        Measure | None,
        doc("The rest of the circuit at the largest flow, for `authority`.", "30 kPa"),
    ] = None
    remarks: Annotated[
        Annotated[list[LongText], Meta(max_length=MAX_REMARKS)] | None,
        doc("The customer's words that no field holds. Each is unchecked.", ["Bellows seal"]),
    ] = None
    accepted_warnings: Annotated[
        Annotated[list[AcceptedWarning], Meta(max_length=100)] | None,
        doc("Cautions to let pass.", [{"code": "high_velocity", "reason": "Only at start-up."}]),
    ] = None
    catalog_revision: CatalogRevision = None


class SelectRequest(ValveRequest, kw_only=True):
    """The cases of a duty, and the valves to choose among."""

    cases: Annotated[list[Case], Meta(min_length=1), doc("The conditions to cover.", CASES_EXAMPLE)]
    catalog: GivenCatalog = None
    document: Annotated[Document | None, doc("For the datasheet.", {"revision": "A"})] = None


class CaseSizing(Sizing, kw_only=True):
    """One case, in one valve."""

    name: Annotated[str, doc("The case's name, or `case 1` and so on.")]


class Reason(Answer, kw_only=True):
    """Why a valve is rejected."""

    code: Annotated[str, doc("Stable and documented. New codes may be added.")]
    message: Annotated[str, doc("For people, in the caller's units.")]
    case: Annotated[str | None, doc("The name of the case that it fails in.")] = None
    cure: Cure = None

    @property
    def fact(self) -> str:
        return without_cure(self.message, self.cure)


class Requirement(Answer, kw_only=True):
    """One thing that the request asks of the valve, and whether the selected valve has it."""

    name: Annotated[str, doc("The request's field, such as `material` or `remarks`.")]
    asked: Annotated[str, doc("What was asked. A remark stands word for word.")]
    offered: Annotated[str | None, doc("What the valve has, where that is known.")] = None
    result: Annotated[Result, doc("With no valve, each is `unchecked`.")]


class Gain(Answer, kw_only=True):
    """d(flow / largest case's flow)/d(travel), from the smallest case to the largest."""

    min: Annotated[float, doc("It should be at least 0.5.")]
    max: Annotated[float, doc("At best it is at most 3, and twice `min`. Past 4 is a caution.")]


class Candidate(Answer, kw_only=True):
    """A catalogue entry, tried in every case."""

    model: Annotated[str, doc("The entry's label.")]
    id: Annotated[str | None, doc("The entry's part number.")] = None
    price: Annotated[float | None, doc("The entry's price.")] = None
    currency: Annotated[str | None, doc("Of `price`, where the entry says.")] = None
    attributes: Annotated[dict[str, str] | None, doc("The entry's own.")] = None
    style: Annotated[str | None, doc("The entry's style.")] = None
    characteristic: Annotated[str | None, doc("The one used, or `table`.")] = None
    size: Annotated[Quantity | None, doc("The diameter that it was sized with.")] = None
    nominal_size: Annotated[str | None, doc("As the catalogue has it, such as `NPS 3`.")] = None
    rated_cv: Annotated[float | None, doc("Cv at full travel.")] = None
    rated_kv: Annotated[float | None, doc("Kv at full travel.")] = None
    pressure_class: Annotated[int | None, doc("The entry's ASME class.")] = None
    pn: Annotated[float | None, doc("The entry's PN.")] = None
    ports: Annotated[int | None, doc("The entry's, where it says.")] = None
    stages: Annotated[int | None, doc("Of the trim, where the entry says.")] = None
    body_material: Annotated[
        str | None, doc("The entry's. A generic one takes on the material, class and PN asked for.")
    ] = None
    accepted: Annotated[bool, doc("Whether it meets every criterion.")]
    reasons: Annotated[list[Reason], doc("Why not.")]
    warnings: Annotated[
        Warnings, doc("Every caution and critical warning of its cases, and its own.")
    ]
    cases: Annotated[list[CaseSizing], doc("In the request's order; those that could be sized.")]
    full_open_pressure_drop: Annotated[Quantity | None, doc("Wide open, at the largest flow.")] = (
        None
    )
    authority: Annotated[
        float | None, doc("The drop at full opening over the drop at no flow.")
    ] = None
    installed_gain: Annotated[Gain | None, doc("Where the cases define a system curve.")] = None
    leakage_class: Annotated[str | None, doc("The request's, or else the entry's.")] = None
    seat_leakage: Annotated[Quantity | None, doc("The most that a shop test may show.")] = None
    thrust: Annotated[Quantity | None, doc("To hold the shut-off drop, with no margin.")] = None
    assumptions: Annotated[list[Note] | None, doc("Behind `seat_leakage` and `thrust`.")] = None


class Selection(Answer, kw_only=True):
    """The valves, best first. When none fits, the warning `no_valve_fits` says what would."""

    tag: Tag = None
    service: Annotated[str | None, doc("The request's, echoed.")] = None
    verdict: Annotated[
        Verdict | None,
        doc(
            "`ok`: a valve is selected, every requirement is met, and no warning is above `info`. "
            "`do_not_buy` has a critical warning. It is always given."
        ),
    ] = None
    requirements: Annotated[
        list[Requirement] | None, doc("All that was asked of the valve. It is always given.")
    ] = None
    selected: Annotated[Candidate | None, doc("The first candidate, if it is accepted.")] = None
    required_pressure_class: Annotated[
        int | None,
        doc(
            "The lowest ASME B16.34 class for the design conditions, or the one asked for. It is a "
            "guide."
        ),
    ] = None
    warnings: Annotated[
        Warnings, doc("The selected valve's, and what would cure them. Worst first.")
    ]
    assumptions: Assumptions
    candidates: Annotated[list[Candidate], doc("Accepted ones first.")]
    candidates_tried: Annotated[int | None, doc("How many entries were weighed.")] = None
    method: Annotated[str, doc("The standard and its edition.")]
    version: Annotated[str | None, doc("Of the service that answered.")] = None
    catalog_revision: Annotated[str | None, doc("A digest of the catalogue used.")] = None
