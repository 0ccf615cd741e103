"""Batches and valve lists."""

from typing import Annotated, Literal

from msgspec import Meta, Struct

from valvesizer.schemas.common import (
    Answer,
    FlowBasis,
    Label,
    PressureBasis,
    Problem,
    Request,
    RequestWarnings,
    Text,
    UnitSystem,
    doc,
)
from valvesizer.schemas.lookups import Conversion, ConvertRequest
from valvesizer.schemas.quotation import LineVerdict, VerdictCounts
from valvesizer.schemas.selection import LongText, Selection
from valvesizer.schemas.solves import (
    CvRequest,
    FlowRequest,
    PressureDropRequest,
    SafetyFactor,
    Sizing,
)

_ITEMS = doc("Each gets the answer or the problem that it would get alone, even a malformed one.")
Succeeded = Annotated[int, doc("How many have a `result`.")]
Failed = Annotated[int, doc("How many have a `problem`. Above 0, the status is 207.")]
ItemProblem = Annotated[
    Problem | None, doc("In place of `result`. Its pointers are into the item.")
]
OnSheet = Annotated[
    str | None, doc("The workbook's sheet that it is on, unless that is the one plain list.")
]
_Heading = Annotated[Label | None, doc("For the quotation's heading.")]
_ShortHeading = Annotated[Text | None, doc("For the quotation's heading.")]
_Place = Annotated[str, doc("Its letter; or its row or cell, where labels run down the sheet.")]


class CvBatch(Request, kw_only=True):
    """Many `/v1/cv` requests."""

    items: Annotated[list[CvRequest], _ITEMS]


class FlowBatch(Request, kw_only=True):
    """Many `/v1/flow` requests."""

    items: Annotated[list[FlowRequest], _ITEMS]


class PressureDropBatch(Request, kw_only=True):
    """Many `/v1/pressure-drop` requests."""

    items: Annotated[list[PressureDropRequest], _ITEMS]


class ConvertBatch(Request, kw_only=True):
    """Many `/v1/convert` requests."""

    items: Annotated[list[ConvertRequest], _ITEMS]


class SizingItem(Answer, kw_only=True):
    """One item's answer or problem."""

    result: Annotated[Sizing | None, doc("The answer.")] = None
    problem: ItemProblem = None
    tag: Annotated[str | None, doc("With `problem`: the item's tag.")] = None


class ConversionItem(Answer, kw_only=True):
    """One item's answer or problem."""

    result: Annotated[Conversion | None, doc("The answer.")] = None
    problem: ItemProblem = None


class SizingResults(Answer, kw_only=True):
    """A batch of solves."""

    results: Annotated[list[SizingItem], doc("In the order of the items.")]
    succeeded: Succeeded
    failed: Failed
    warnings: RequestWarnings = None


class ConversionResults(Answer, kw_only=True):
    """A batch of conversions."""

    results: Annotated[list[ConversionItem], doc("In the order of the items.")]
    succeeded: Succeeded
    failed: Failed
    warnings: RequestWarnings = None


class ValveListQuery(Struct, kw_only=True):
    output: Annotated[
        Literal["json", "csv", "xlsx", "pdf"] | None,
        doc("`json` unless stated. `pdf` needs `select`."),
    ] = None
    pressure_basis: Annotated[
        PressureBasis | None, doc("For line pressures whose unit does not say.")
    ] = None
    flow_basis: Annotated[FlowBasis | None, doc("For gas volumes whose unit does not say.")] = None
    units: Annotated[UnitSystem | None, doc("The results' units; else the list's own.")] = None
    sheet: Annotated[
        Annotated[Text, Meta(min_length=1)] | None,
        doc("The one sheet to size; else all that hold valves."),
    ] = None
    decimal_mark: Annotated[
        Literal["point", "comma"] | None, doc("For a file whose own numbers do not settle it.")
    ] = None
    select: Annotated[bool | None, doc("Also choose a valve for each tag, over all its cases.")] = (
        None
    )
    columns: Annotated[
        # A character takes up to 12 bytes of an address, and the headers hold 64 KiB.
        Annotated[str, Meta(min_length=1, max_length=4000)] | None,
        doc(
            "A JSON object that overrides the reading. Each key is a header, a column's letter, or "
            "a datasheet's label, row or cell. Each value is a field, perhaps with a unit and a "
            'case, or `ignore`: `{"C": "flow [m3/h] @max"}`.'
        ),
    ] = None
    encoding: Annotated[
        Annotated[Text, Meta(min_length=1)] | None,
        doc("Of a text file that does not settle it, such as `cp1251`."),
    ] = None
    fluid: Annotated[
        Annotated[Text, Meta(min_length=1)] | None, doc("For valves that name none.")
    ] = None
    attributes: Annotated[
        Annotated[str, Meta(min_length=1, max_length=400)] | None,
        doc("The catalogue attributes that a PDF prints, between commas. Without it, none."),
    ] = None
    rank_by: Annotated[Literal["size", "price"] | None, doc("As in an enquiry.")] = None
    safety_factor: Annotated[SafetyFactor | None, doc("For tags that state none.")] = None
    criteria: Annotated[
        Annotated[str, Meta(min_length=1, max_length=2000)] | None,
        doc('A JSON object, for tags that do not state them: `{"max_noise": 85}`.'),
    ] = None
    currency: Annotated[Text | None, doc("Of the prices.")] = None
    project: _Heading = None
    customer: _Heading = None
    reference: _Heading = None
    revision: _ShortHeading = None
    date: _ShortHeading = None
    prepared_by: _Heading = None
    notes: Annotated[LongText | None, doc("For the quotation's heading.")] = None


class EnquiryQuery(ValveListQuery, kw_only=True):
    output: Annotated[Literal["json"] | None, doc("An enquiry is always JSON.")] = None
    select: Annotated[bool | None, doc("It changes nothing here.")] = None


class ListRow(Answer, kw_only=True):
    """One row's answer or problem."""

    row: Annotated[
        int, doc("The number that the spreadsheet shows; with `column`, that column's number.")
    ]
    sheet: OnSheet = None
    column: Annotated[str | None, doc("Its letter, where valves run across the columns.")] = None
    tag: Annotated[str | None, doc("The row's tag.")] = None
    case: Annotated[str | None, doc("Which of the tag's cases it is, where it has a name.")] = None
    result: Annotated[Sizing | None, doc("The answer.")] = None
    problem: Annotated[
        Problem | None, doc("In place of `result`. Its pointers are into the row's request.")
    ] = None


class ListColumn(Answer, kw_only=True):
    """How one column was read."""

    column: _Place
    sheet: OnSheet = None
    header: Annotated[str, doc("Its header, as written.")]
    field: Annotated[
        str, doc("Such as `fluid.density`, `case` or `unit`. A shared column's are joined by `or`.")
    ]
    case: Annotated[str | None, doc("The case that it is for; else it is for all.")] = None
    unit: Annotated[str | None, doc("For cells that have none of their own.")] = None
    unit_of: Annotated[list[str] | None, doc("For a unit column: the fields that it serves.")] = (
        None
    )


class UnreadColumn(Answer, kw_only=True):
    """A column that no sizing uses."""

    column: _Place
    sheet: OnSheet = None
    header: Annotated[str, doc("Its header, as written.")]
    kind: Annotated[
        Literal["harmless", "selection", "unknown", "doubtful"],
        doc("`selection` serves only the choice of a valve. The last two warn on their rows."),
    ]
    field: Annotated[str | None, doc("What a selection takes it as, or what it looks like.")] = None


class IgnoredRow(Answer, kw_only=True):
    """A row that is not sized."""

    row: Annotated[int, doc("The number that the spreadsheet shows.")]
    sheet: OnSheet = None
    text: Annotated[str, doc("How it begins.")]
    reason: Annotated[str | None, doc("Why not, unless it is a note.")] = None


class IgnoredSheet(Answer, kw_only=True):
    """A sheet that was not read."""

    sheet: Annotated[str, doc("Its name.")]
    reason: Annotated[str, doc("Why not.")]


class ListSelection(Answer, kw_only=True):
    """One tag's selection or problem."""

    tag: Annotated[str | None, doc("The tag.")] = None
    verdict: Annotated[LineVerdict | None, doc("As a quotation's line has it.")] = None
    quantity: Annotated[int | None, doc("How many the list asks for; 1 unless it says.")] = None
    selection: Annotated[Selection | None, doc("With the best five candidates.")] = None
    problem: Annotated[Problem | None, doc("In place of `selection`.")] = None


class ValveList(Answer, kw_only=True):
    """A sized valve list, and how it was read."""

    rows: Annotated[list[ListRow], doc("Every case of every valve, in the file's order.")]
    succeeded: Succeeded
    failed: Failed
    columns: Annotated[list[ListColumn], doc("The columns that were read.")]
    ignored_columns: Annotated[list[str], doc("The headers of the others.")]
    unread_columns: Annotated[
        list[UnreadColumn] | None, doc("The same columns, each with its letter and its kind.")
    ] = None
    ignored_rows: Annotated[
        list[IgnoredRow], doc("All under the header; above it, those with numbers.")
    ]
    ignored_sheets: Annotated[list[IgnoredSheet] | None, doc("A workbook's other sheets.")] = None
    valves: Annotated[list[ListSelection] | None, doc("With `select`: a valve for each tag.")] = (
        None
    )
    counts: Annotated[VerdictCounts | None, doc("With `select`: of the tags.")] = None
    sheet: Annotated[str | None, doc("The workbook's sheet that was read, if only one was.")] = None
    decimal_mark: Annotated[
        Literal["point", "comma"] | None, doc("Of numbers stored as text, where it is settled.")
    ] = None
    encoding: Annotated[str | None, doc("Of a text file, where it had to be guessed.")] = None
    version: Annotated[str | None, doc("Of the service that answered.")] = None
    warnings: RequestWarnings = None
