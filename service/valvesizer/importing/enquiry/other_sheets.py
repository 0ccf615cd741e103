"""What a workbook's other sheets say of its valves. None of it is read, so it becomes remarks."""

from collections import defaultdict

from valvesizer.importing.enquiry.loose_text import is_a_demand
from valvesizer.importing.formats.sheet import Sheet, is_struck, shown_text, text_of

_MAX_SHEETS, _MAX_ROWS, _MAX_GENERAL = 200, 5000, 30


def remarks_by_tag(sheets: list[Sheet], tags: set[str]) -> dict[str | None, list[str]]:
    """Find the rows that name a tag, and under the key None the demands that name none.

    A sheet that only names one tag, as a datasheet's second page does, is all about that tag.
    """
    found: dict[str | None, list[str]] = defaultdict(list)
    for sheet in sheets[:_MAX_SHEETS]:
        rows = [[c for c in row if c != "" and not is_struck(c)] for row in sheet.rows[:_MAX_ROWS]]
        named = [tags.intersection(map(text_of, row)) for row in rows]
        labelled = {
            tag for row, own in zip(rows, named, strict=True) if len(row) < 3 for tag in own
        }
        is_its_page = len(labelled) == 1 and labelled == set().union(*named)
        for row, own in zip(rows, named, strict=True):
            text = ", ".join(map(shown_text, row))
            about: set[str | None] = {*own} if len(row) > 1 and not is_its_page else set()
            if is_its_page and not own and len(row) > 1:
                about = {*labelled}
            elif not own and text.count(" ") > 2 and is_a_demand(text):
                about = {*labelled} if is_its_page else {None}
            for tag in about:
                found[tag].append(f"{sheet.name}: {text}")
    del found[None][_MAX_GENERAL:]
    return found
