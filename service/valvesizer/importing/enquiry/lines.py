"""A parsed list as an enquiry: a line for each tag, in the fields of `/v1/quote`."""

import re
from collections.abc import Iterator
from typing import Any, TypeVar

import msgspec

from valvesizer.errors import RefusalError, listed, quoted
from valvesizer.importing.enquiry.cases.cells import Value
from valvesizer.importing.enquiry.cases.list_case import ListCase, nested
from valvesizer.importing.enquiry.fields import BY_CASE, OPENINGS, noun_of, pointer_to
from valvesizer.importing.enquiry.loose_text import LooseText, LooseTextReader
from valvesizer.importing.enquiry.other_sheets import remarks_by_tag
from valvesizer.importing.enquiry.parsed_list import ParsedList, Tagged
from valvesizer.inputs.decoding import decode, invalid_request, remove_at
from valvesizer.inputs.notes import warning
from valvesizer.schemas.bulk import ValveListQuery
from valvesizer.schemas.catalog import Catalog
from valvesizer.schemas.common import Note
from valvesizer.schemas.quotation import (
    MAX_LINE_ATTRIBUTES,
    MAX_NOTES,
    Enquiry,
    Line,
    LineCase,
    ReadingNote,
    ReadingProblem,
)
from valvesizer.schemas.selection import LONGEST_REMARK, MAX_REMARKS, Criteria, Document
from valvesizer.sizing.styles import FAMILIES
from valvesizer.vocabulary.cells import RANGE_SIGN
from valvesizer.vocabulary.matching import Words

PartT = TypeVar("PartT", Line, LineCase)

# A list's "globe" is any globe valve, where a request's style is just the plain one.
_FAMILY_NAMES = ("globe", "angle", "ball", "butterfly", "eccentric_plug")
_SEVERAL_TAGS = re.compile(
    rf"(?i)\d[a-z]?\s*(?:[,;&+\n]|\s{RANGE_SIGN}\s(?=[a-z]*-?\d)|\sand\s)\s*\S*\d"
    r"|\d ?[a-z](?:/[a-z])+$"
    rf"|\d ?{Words('column', 'pieces').whole_words}\)?$"
)
_AS_CRITERIA = {
    "pn": "min_pn",
    "body_material": "material",
    **{f"valve.{name}": name for name in ("characteristic", "rated_cv", "rated_kv")},
}


def enquiry_of(
    parsed: ParsedList, options: ValveListQuery, catalog: Catalog | None = None
) -> Enquiry:
    """Build the enquiry, with the heading, the options and any catalogue that the caller gave."""
    loose = {id(reader): LooseTextReader(reader) for reader in parsed.readers}
    ignored = (
        f"The sheet {quoted(s.sheet)} is not read. {s.reason}" for s in parsed.ignored_sheets
    )
    elsewhere = remarks_by_tag(parsed.other_sheets, {each.tag for each in parsed.tags if each.tag})
    return Enquiry(
        **heading_of(options),
        warnings=[ReadingNote(code="input_ignored", message=m, severity="info") for m in ignored][
            :MAX_NOTES
        ]
        or None,
        catalog=catalog.catalog if catalog else None,
        lines=[
            _line(parsed, tagged, loose, elsewhere, catalog.warnings if catalog else [])
            for tagged in parsed.tags
        ],
    )


def heading_of(options: ValveListQuery) -> dict[str, Any]:
    """Return those of an enquiry's own fields that the options give."""
    document = {
        name: value for name in Document.__struct_fields__ if (value := getattr(options, name))
    }
    if options.attributes:
        document["attributes"] = [name[:200] for name in options.attributes.split(",")][:64]
    fields = {name: getattr(options, name) for name in ("currency", "rank_by", "safety_factor")}
    fields["document"] = Document(**document) if document else None
    try:
        fields["criteria"] = options.criteria and decode(
            options.criteria.encode(errors="replace"), Criteria
        )
    except RefusalError as error:
        error.code, error.others = "inconsistent_input", ()
        raise error.about("In the option criteria").at("/criteria") from None
    return {name: value for name, value in fields.items() if value}


def _line(
    parsed: ParsedList,
    tagged: Tagged,
    loose: dict[int, LooseTextReader],
    elsewhere: dict[str | None, list[str]],
    of_catalog: list[Note],
) -> Line:
    entries = [parsed.entries[place] for place in tagged.places]
    cases, said = [entry.case for entry in entries], LooseText()
    rows = {
        id(row): (row, source)
        for row, source in (*tagged.heads, *((e.member, e.source) for e in entries))
    }
    for row, source in rows.values():
        loose[id(source)].read(row, said)
    for source_id, row in {id(source): row for row, source in reversed(rows.values())}.items():
        loose[source_id].read_notes(row, said, tagged.terms)

    said.remarks |= dict.fromkeys((*elsewhere.get(tagged.tag, ()), *elsewhere.get(None, ())))
    shared, problem = _shared_values(cases)
    fields = _asked_of_the_valve(shared | said.criteria | tagged.terms, cases, said)
    names = _case_names(cases)
    own = [_case(case, name) for case, name in zip(cases, names, strict=True)]
    said.warnings += _doubts(tagged, cases, said)
    remarks = [
        text[i : i + LONGEST_REMARK]
        for text in said.remarks
        for i in range(0, len(text), LONGEST_REMARK)
    ]
    if len(remarks) > MAX_REMARKS:
        remarks[MAX_REMARKS - 1 :] = [
            f"The list has {len(remarks) - MAX_REMARKS + 1} more remarks."
        ]
    attributes = list(said.attributes.items())[:MAX_LINE_ATTRIBUTES]
    fields |= {
        "tag": tagged.tag,
        "quantity": max(said.quantities, default=None),
        "attributes": {name: text[:LONGEST_REMARK] for name, text in attributes} or None,
        "remarks": remarks or None,
        "cases": own,
    }
    line = _converted(fields, Line, _headers(cases[0]))
    line.problem = problem or line.problem
    line.warnings = _notes([case.warnings for case in cases], names, [*said.warnings, *of_catalog])
    line.assumptions = _notes([case.assumptions for case in cases], names, [])
    for name in ("fluid", "temperature"):  # what all cases agree on is easier to correct once
        first = getattr(line.cases[0], name)
        if all(getattr(case, name) == first for case in line.cases):
            setattr(line, name, first)
            for case in line.cases:
                setattr(case, name, None)
    return line


def _case_names(cases: list[ListCase]) -> list[str]:
    """Give each case a name that no other case of its tag has."""
    names: dict[str, None] = {}
    for number, case in enumerate(cases, 1):
        name = case.name or ("duty" if len(cases) == 1 else f"case {number}")
        while name in names:
            name, number = f"{(case.name or 'case')[:85]} ({number})", number + len(cases)
        names[name] = None
    return list(names)


def _case(case: ListCase, name: str) -> LineCase:
    fields = nested({path: value for path, value in case.values.items() if path in BY_CASE})
    fields.pop("superheat", None)
    if case.stated_kv:
        fields["kv"] = case.stated_kv
    headers = _headers(case)
    source = {"sheet": case.sheet and case.sheet[:200], "row": case.row, "column": case.column}
    fields |= {"name": name, "source": source | {"headers": headers or None}}
    found = _converted(fields, LineCase, headers)
    found.problem = _problem(case.fault) if case.fault else found.problem
    return found


def _headers(case: ListCase) -> dict[str, str]:
    return {
        path: name[:200]
        for path, name in case.origins.items()
        if path in case.values and path not in ("tag", "case")
    }


def _converted(fields: dict[str, Any], part: type[PartT], headers: dict[str, str]) -> PartT:
    """Hold the fields to the schema. One that breaks it is left out, and becomes the problem."""
    plain, problem = msgspec.to_builtins(fields), None
    while True:
        try:
            converted = msgspec.convert(plain, part)
            break
        except msgspec.ValidationError as failure:
            error = invalid_request(str(failure), part)
        if not remove_at(plain, error.pointer):
            raise error
        path = error.pointer[1:].replace("/", ".").replace("existing_valve", "valve")
        column = headers.get(path) or headers.get(path.replace("criteria", "valve"))
        problem = problem or _problem(error.about(f"Column {column}") if column else error)
    converted.problem = problem
    return converted


def _problem(error: RefusalError) -> ReadingProblem:
    return ReadingProblem(
        code=error.code, detail=error.detail, cure=error.cure or None, pointer=error.pointer or None
    )


def _shared_values(cases: list[ListCase]) -> tuple[dict[str, Value], ReadingProblem | None]:
    """Gather what the cases say of the tag as a whole. Each part may be said by any one of them."""
    shared: dict[str, Value] = {}
    problem = None
    for case in cases:
        for path, value in case.values.items():
            is_of_the_tag = path not in BY_CASE and path.partition(".")[0] in (
                *Line.__struct_fields__,
                "valve",
            )
            if (
                is_of_the_tag
                and shared.setdefault(path, value) != value
                and path not in ("flow_unit", "tag")
            ):
                fact = (
                    f"The cases of this tag differ in their {noun_of(path)}, and one valve has "
                    "only one."
                )
                cure = "Make them agree, or give each valve its own tag."
                problem = problem or _problem(
                    RefusalError("inconsistent_input", fact, pointer_to(path), cure=cure)
                )
    return shared, problem


def _asked_of_the_valve(
    values: dict[str, Value], cases: list[ListCase], said: LooseText
) -> dict[str, Any]:
    """Turn a list's own valve into criteria. It stays as `existing_valve` where a case needs it."""
    criteria = {name: values[path] for path, name in _AS_CRITERIA.items() if path in values}
    criteria |= {
        path.partition(".")[2]: v for path, v in values.items() if path.startswith("criteria.")
    }
    fields = nested(
        {
            p: v
            for p, v in values.items()
            if not p.startswith("criteria.") and p not in ("pn", "body_material")
        }
    )
    valve, _ = fields.pop("valve", {}), fields.pop("fluid")
    if (style := valve.get("style")) in _FAMILY_NAMES:
        criteria["style_family"] = FAMILIES[style]
    elif style is not None:
        fields["style"] = style
    if "size" in valve:  # beside a rating it is a first choice, and alone it is the customer's will
        is_rated = "rated_cv" in valve or "rated_kv" in valve
        criteria |= dict.fromkeys(
            ["preferred_size"] if is_rated else ["min_size", "max_size"], valve["size"]
        )
    unused = [name for name in valve if name not in ("size", "style", *criteria)]
    if unused:
        fact = (
            f"The list's {listed(map(noun_of, unused), 'and')} is not used in the choice: each "
            "entry has its own."
        )
        said.warnings.append(warning("input_ignored", fact))
    has_opening = any(
        case.stated_kv or not case.values.keys().isdisjoint(OPENINGS) for case in cases
    )
    return fields | {
        "criteria": criteria or None,
        "existing_valve": (valve or None) if unused or has_opening else None,
    }


def _doubts(tagged: Tagged, cases: list[ListCase], said: LooseText) -> Iterator[Note]:
    if len(counts := sorted(set(said.quantities))) > 1:
        fact = (
            f"The tag's rows differ in their quantity: {listed(map(str, counts[-5:]), 'and')}. The "
            "largest is used."
        )
        yield warning("reading_in_doubt", fact, "caution", cure="Make them agree.")
    names = [case.name for case in cases]
    if said.quantities[1:] and (None in names or len(set(names)) < len(names)):
        fact = (
            f"The tag is on {len(said.quantities)} rows with a quantity each. They are taken as "
            "cases of one item, and are not added up."
        )
        yield warning(
            "reading_in_doubt",
            fact,
            "caution",
            cure="If they are several items, give each its own tag.",
        )
    if not said.quantities and _SEVERAL_TAGS.search(tagged.tag or ""):
        fact = "The tag may stand for several valves, and is quoted as one."
        yield warning("reading_in_doubt", fact, "caution", cure="State the quantity.")
    if tagged.tag is None and len(cases) == 1 and cases[0].name in ("min", "norm"):
        fact = (
            f"The row is a {quoted(cases[0].name)} case with no tag, so this valve is for it alone."
        )
        yield warning(
            "reading_in_doubt", fact, "caution", cure="Give the cases of each valve one tag."
        )


def _notes(
    of_cases: list[list[Note]], names: list[str], of_the_line: list[Note]
) -> list[ReadingNote] | None:
    """List each note once, the cautions first, with the cases that it is about."""
    cases: dict[Note, list[str]] = {}
    for name, notes in zip(names, of_cases, strict=True):
        for note in notes:
            cases.setdefault(note, []).append(name)
    cases |= {note: [] for note in of_the_line}
    found = sorted(
        cases.items(),
        key=lambda pair: pair[0].severity == "info",
    )
    return [
        ReadingNote(
            code=note.code,
            message=note.message,
            severity=note.severity,
            cure=note.cure,
            cases=about[:1000] if 0 < len(about) < len(names) else None,
        )
        for note, about in found[:MAX_NOTES]
    ] or None
