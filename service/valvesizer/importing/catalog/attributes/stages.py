"""How many stages a price list's trim has."""

from valvesizer.errors import quoted
from valvesizer.importing.catalog.attributes.descriptions import descriptions_of
from valvesizer.importing.catalog.report import Report
from valvesizer.importing.catalog.rows import Row
from valvesizer.schemas.equipment import MAX_STAGES
from valvesizer.vocabulary.matching import Words
from valvesizer.vocabulary.valves import stages_in

_STAGES, _TRIM = Words("style", "stages"), Words("style", "trim_column")


def resolve_stages(row: Row, report: Report) -> None:
    """Read a row's stages from their own column, or else from its style, trim or description."""
    own = [text for label, text in row.attributes.items() if _STAGES.is_all(label)]
    said = [text for label, text in row.attributes.items() if _TRIM.is_all(label)]
    stages = row.fields.pop("stages", None)
    if own:
        count = own[0].removesuffix(".0")
        stages = stages_in(f"{count} stages" if count.isdecimal() else count)
        if stages is None:
            report.remark(row.place, f"{quoted(own[0])} is no number, so it is sized as one stage.")
    elif stages is None:
        stages = next(filter(None, map(stages_in, said + descriptions_of(row))), None)
    if stages and stages > MAX_STAGES:
        report.remark(row.place, f"It has {stages} stages, and is sized as one of {MAX_STAGES}.")
    if stages and stages > 1:
        row.fields["stages"] = min(stages, MAX_STAGES)
