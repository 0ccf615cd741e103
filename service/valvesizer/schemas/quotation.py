"""Quotations: many selections from one catalogue, with quantities and money."""

from typing import Annotated, Literal

from msgspec import Meta

from valvesizer.codes import Severity
from valvesizer.schemas.common import (
    Answer,
    Label,
    Measure,
    Problem,
    Request,
    RequestWarnings,
    Tag,
    Text,
    UnitOptions,
    doc,
)
from valvesizer.schemas.equipment import Valve
from valvesizer.schemas.selection import (
    CASES_EXAMPLE,
    Case,
    CatalogRevision,
    Criteria,
    Document,
    GivenCatalog,
    LongText,
    Margin,
    MaxCandidates,
    RankBy,
    Selection,
    ValveRequest,
)
from valvesizer.schemas.solves import GivenCv, GivenKv, GivenTravel

MAX_LINE_ATTRIBUTES, MAX_QUANTITY, MAX_NOTES = 256, 1_000_000, 1000

LineVerdict = Literal["ok", "review", "do_not_buy", "no_valve", "failed"]
LineAttributes = Annotated[
    Annotated[dict[str, LongText], Meta(max_length=MAX_LINE_ATTRIBUTES)] | None,
    doc(
        "The caller's own, such as an item number. They come back, and are printed.", {"item": "10"}
    ),
]
_Message = Annotated[str, Meta(max_length=100_000)]
_Cure = Annotated[_Message | None, doc("The end of the text, which says what to do.")]
Count = Annotated[float, Meta(ge=0, le=MAX_QUANTITY, multiple_of=1)]


class ReadingNote(Request, kw_only=True):
    """What the reader of a file doubted or assumed. It comes back in the line's selection."""

    code: Annotated[Text, doc("As in an answer.", "reading_in_doubt")]
    message: Annotated[_Message, doc("For people.", "The column Flow is taken as the maximum.")]
    severity: Annotated[Severity | None, doc("Of a warning; `caution` unless stated.", "info")] = (
        None
    )
    cure: _Cure = None
    cases: Annotated[
        Annotated[list[Text], Meta(max_length=1000)] | None,
        doc("The names of the cases that it is about.", ["maximum"]),
    ] = None


ReadingNotes = Annotated[list[ReadingNote], Meta(max_length=MAX_NOTES)]


class ReadingProblem(Request, kw_only=True):
    """What the reader of a file could not read. Its line fails until this is removed."""

    code: Annotated[Text, doc("As in a problem.", "invalid_quantity")]
    detail: Annotated[_Message, doc("What is wrong, and the cure.", "The flow is no number.")]
    cure: _Cure = None
    pointer: Annotated[_Message | None, doc("The field at fault.", "/flow")] = None


class Source(Request, kw_only=True):
    """Where in a file a case was read. Messages name it."""

    sheet: Annotated[Label | None, doc("The workbook's sheet.", "Valves")] = None
    row: Annotated[Annotated[float, Meta(ge=0, le=1e9, multiple_of=1)], doc("Its number.", 7)]
    column: Annotated[Text | None, doc("Its letter, where valves run across.", "D")] = None
    headers: Annotated[
        Annotated[dict[str, Label], Meta(max_length=256)] | None,
        doc("The column of each field.", {"flow": "Q (C)"}),
    ] = None


class LineCase(Case, kw_only=True):
    """One operating condition. An existing valve's opening may stand for its flow or drop."""

    flow: Annotated[Measure | None, doc("Volume, mass, standard volume or moles.", "200 gpm")] = (
        None  # type: ignore[assignment]
    )
    cv: GivenCv = None
    kv: GivenKv = None
    travel: GivenTravel = None
    source: Annotated[Source | None, doc("Its place in a file.", {"row": 7})] = None
    problem: Annotated[ReadingProblem | None, doc("Why it could not be read.")] = None


class Line(ValveRequest, kw_only=True):
    """One valve of an enquiry: the fields of a selection, and how many are wanted."""

    quantity: Annotated[Count | None, doc("1 unless stated.", 3)] = None
    cases: Annotated[
        list[LineCase], Meta(min_length=1), doc("The conditions to cover.", CASES_EXAMPLE)
    ]
    attributes: LineAttributes = None
    existing_valve: Annotated[
        Valve | None,
        doc("The valve that a case's `cv`, `kv` or `travel` is of.", {"style": "globe"}),
    ] = None
    warnings: Annotated[ReadingNotes | None, doc("What was in doubt when it was read.")] = None
    assumptions: Annotated[ReadingNotes | None, doc("What was assumed when it was read.")] = None
    problem: Annotated[ReadingProblem | None, doc("Why it could not be read.")] = None


class EnquiryHeading(UnitOptions, kw_only=True):
    """All of an enquiry but its lines. The options serve each line that has none of its own."""

    document: Annotated[Document | None, doc("The heading.", {"reference": "Q-2041"})] = None
    currency: Annotated[
        Text | None, doc("Of the prices. One that the catalogue contradicts is refused.", "EUR")
    ] = None
    criteria: Annotated[
        Criteria | None, doc("Each serves the lines that do not state it.", {"max_travel": 80})
    ] = None
    rank_by: RankBy = None
    safety_factor: Margin = None
    max_candidates: MaxCandidates = None
    catalog: GivenCatalog = None
    catalog_revision: CatalogRevision = None
    warnings: Annotated[
        ReadingNotes | None, doc("About a file as a whole, such as a sheet that was not read.")
    ] = None


class Enquiry(EnquiryHeading, kw_only=True):
    """The valves that a customer asks for."""

    lines: Annotated[
        list[Line],
        doc("A line that cannot be read spoils only itself.", [{"cases": CASES_EXAMPLE}]),
    ]


class QuotedLine(Answer, kw_only=True):
    """One line's valve and price, or its problem."""

    tag: Tag = None
    quantity: Annotated[int, doc("The line's.")]
    attributes: LineAttributes = None
    verdict: Annotated[LineVerdict, doc("The selection's; or `failed`, with a `problem`.")]
    selection: Annotated[
        Selection | None, doc("The pick is `selected`. `max_candidates` asks for `candidates` too.")
    ] = None
    problem: Annotated[
        Problem | None, doc("In place of `selection`. Its pointers are into the line.")
    ] = None
    total_price: Annotated[float | None, doc("The pick's price, times the quantity.")] = None


class VerdictCounts(Answer, kw_only=True):
    """How many lines have each verdict."""

    ok: Annotated[int, doc("All that was asked is met.")]
    review: Annotated[int, doc("An engineer should look.")]
    do_not_buy: Annotated[int, doc("The best valve has a critical warning.")]
    no_valve: Annotated[int, doc("No valve fits.")]
    failed: Annotated[int, doc("Could not be read or sized. Above 0, the status is 207.")]


class Quotation(Answer, kw_only=True):
    """A valve for each line, with the totals."""

    lines: Annotated[list[QuotedLine], doc("In the enquiry's order.")]
    counts: Annotated[VerdictCounts, doc("Of the lines.")]
    total_price: Annotated[float, doc("The sum of the lines' totals, exact in decimal.")]
    currency: Annotated[str | None, doc("The request's, or else the catalogue's.")] = None
    unpriced: Annotated[int, doc("The lines that the total leaves out: with no price or no valve.")]
    version: Annotated[str, doc("Of the service that answered.")]
    catalog_revision: Annotated[str | None, doc("A digest of the catalogue used.")] = None
    warnings: RequestWarnings = None
