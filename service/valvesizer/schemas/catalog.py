"""Catalogues. An entry's schema is loose, so that an unusable one spoils only itself."""

from typing import Annotated

from msgspec import Meta

from valvesizer.schemas.common import Answer, Label, Measure, Number, Request, Text, Warnings, doc
from valvesizer.schemas.equipment import MAX_TABLE_POINTS

MAX_ATTRIBUTES = 64

Attributes = Annotated[dict[str, Label], Meta(max_length=MAX_ATTRIBUTES)]


class CatalogPoint(Request, kw_only=True):
    """As `TablePoint`."""

    travel: Annotated[Number | None, doc("Percent open.", 50)] = None
    angle: Annotated[Number | None, doc("Degrees open, in place of `travel`.", 45)] = None
    cv: Annotated[Number | None, doc("Cv at this opening.", 120)] = None
    kv: Annotated[Number | None, doc("Kv, in place of `cv`.", 104)] = None
    fl: Annotated[Number | None, doc("FL at this opening.", 0.85)] = None
    xt: Annotated[Number | None, doc("xT at this opening.", 0.6)] = None
    fd: Annotated[Number | None, doc("Fd at this opening.", 0.42)] = None


class CatalogEntry(Request, kw_only=True):
    """A `Valve` with a label. One that `Valve` would refuse is rejected, with the reason."""

    model: Annotated[Label | None, doc("The maker's name for it.", "GX DN50")] = None
    id: Annotated[Label | None, doc("The caller's part number.", "P-1042")] = None
    price: Annotated[Number | None, doc("In one currency for the whole catalogue.", 1250)] = None
    currency: Annotated[Text | None, doc("Of `price`.", "EUR")] = None
    attributes: Annotated[
        Attributes | None, doc("Anything else, to carry into the answer.", {"ends": "flanged"})
    ] = None
    style: Annotated[Text | None, doc("A name from `/v1/valve-styles`.", "globe")] = None
    fl: Annotated[Number | None, doc("FL.", 0.9)] = None
    xt: Annotated[Number | None, doc("xT.", 0.72)] = None
    fd: Annotated[Number | None, doc("Fd.", 0.46)] = None
    c1: Annotated[Number | None, doc("Fisher's C1, in place of `xt`.", 34)] = None
    km: Annotated[Number | None, doc("Fisher's Km, in place of `fl`.", 0.81)] = None
    size: Annotated[Measure | Number | None, doc("A length, `DN100` or `NPS 4`.", "DN50")] = None
    rated_cv: Annotated[Number | None, doc("Cv at full travel; or give `table`.", 46)] = None
    rated_kv: Annotated[Number | None, doc("Kvs, in place of `rated_cv`.", 40)] = None
    characteristic: Annotated[
        Text | None, doc("`equal_percentage` (assumed), `linear` or `quick_opening`.", "linear")
    ] = None
    rangeability: Annotated[Number | None, doc("Of an equal-percentage trim.", 50)] = None
    table: Annotated[
        Annotated[list[CatalogPoint], Meta(max_length=MAX_TABLE_POINTS)] | None,
        doc("The maker's table.", [{"travel": 10, "cv": 5}, {"travel": 100, "cv": 120}]),
    ] = None
    stages: Annotated[Number | None, doc("Of the trim, from 1 to 8; 1 unless stated.", 3)] = None
    last_stage_ratio: Annotated[Number | None, doc("The maker's Cn/C, for noise.", 3)] = None
    xfz: Annotated[Number | None, doc("The maker's xFz.", 0.3)] = None
    sigma_limit: Annotated[Number | None, doc("The lowest σ that the maker allows.", 1.7)] = None
    acoustic_efficiency: Annotated[Number | None, doc("The maker's Aη, for noise.", -4.2)] = None
    strouhal: Annotated[Number | None, doc("The maker's Stp, for gas noise.", 0.19)] = None
    pressure_class: Annotated[Number | None, doc("ASME 150, 300, 600, 900, 1500 or 2500.", 300)] = (
        None
    )
    pn: Annotated[Number | None, doc("The PN, which is also the most barg unless stated.", 40)] = (
        None
    )
    ports: Annotated[Number | None, doc("2 unless stated, or 3.", 2)] = None
    body_material: Annotated[
        Text | None, doc("Any text. A class is checked as for `WCB` or `CF8M`.", "WCB")
    ] = None
    max_pressure: Annotated[
        Measure | None, doc("Such as a PN rating. Gauge, unless its unit says absolute.", "16 barg")
    ] = None
    max_pressure_drop: Annotated[Measure | None, doc("In service or shut.", "10 bar")] = None
    min_temperature: Annotated[Measure | None, doc("At the inlet and the outlet.", "-10 degC")] = (
        None
    )
    max_temperature: Annotated[Measure | None, doc("At the inlet.", "220 degC")] = None
    phases: Annotated[
        Annotated[list[Text], Meta(max_length=4)] | None,
        doc("Those that it may take: `liquid`, `gas`, `steam`, `two_phase`.", ["liquid"]),
    ] = None
    leakage_class: Annotated[
        Text | None, doc("The tightest that it meets: `II` to `VI`.", "IV")
    ] = None
    seat_diameter: Annotated[Measure | None, doc("For leakage and thrust.", "50 mm")] = None
    stem_diameter: Annotated[Measure | None, doc("For thrust.", "12.7 mm")] = None
    unbalance_area: Annotated[Measure | None, doc("Of a balanced plug.", "3 cm2")] = None
    packing: Annotated[Text | None, doc("`ptfe`, `double_ptfe` or `graphite`.", "ptfe")] = None


class Catalog(Answer, kw_only=True):
    """The catalogue that serves a selection which brings none. It can be saved as a file."""

    source: Annotated[str, doc("`built_in`; `operator` for a file named at start-up; or `file`.")]
    indicative: Annotated[bool, doc("Whether the figures are generic, and no maker's.")]
    revision: Annotated[str | None, doc("A digest of the entries, as in a selection.")] = None
    catalog: Annotated[list[CatalogEntry], doc("The entries.")]
    warnings: Warnings
