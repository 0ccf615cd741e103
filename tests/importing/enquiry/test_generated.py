"""Generated lists: none is misread in silence, and nearly all with one meaning are read.

For more of them: python -m tests.importing.enquiry.test_generated 5000
"""

import random
import sys
from collections import Counter
from math import isclose

from msgspec.json import encode

from tests.importing.enquiry.generator import cells_of, write
from tests.support.direct import post, reply_to
from tests.support.lists import as_csv, as_text, cautions, verdicts
from valvesizer.errors import RefusalError
from valvesizer.importing.enquiry.lines import enquiry_of
from valvesizer.importing.enquiry.parsed_list import parse_list
from valvesizer.inputs.decoding import decode
from valvesizer.operations.valve_lists import size_list
from valvesizer.reports.sized_list import write_csv, write_xlsx
from valvesizer.schemas.bulk import ValveListQuery
from valvesizer.schemas.quotation import Enquiry

_ODD = [
    *(
        "",
        "-",
        '"',
        "Max",
        "Min",
        "Case 2",
        "Units",
        "(a)",
        "bar",
        "By vendor",
        "ATM",
        "sat",
        "10²",
    ),
    *("Density/SG/MW", "Superheat [K]", "% Glycol", "Vapour fraction", "Gas flow [kg/h]", "Tag"),
    *("1/2/3", "1\n2", "0", "-1", "1e999", "DELETED", "Shut-off", "Flow: 3", "Flow", "Name", "*"),
    *("All pressures in psia", "Required Cv", "SG @ 60F", "Reading problem", "Result: error code"),
    *("Design pressure", "FV/", "Mass flow [kg/h]", "ton/h", "g/a", "Type", "ACTUATOR", "Phase"),
]


def outcome_of(written):
    rows = post("valve-list", written.data).get("rows")
    if rows is None:
        return "said"
    found = {(row.get("tag"), row.get("case")): row for row in rows}
    is_said = False
    for key, row in found.items():
        if "problem" in row or cautions(row):
            is_said = True
        elif not isclose(row["result"]["kv"], written.expected.get(key, 0), rel_tol=1e-6):
            return "misread"
    is_whole = len(rows) == len(written.expected) == len(found)
    return "said" if is_said else "read" if is_whole else "misread"


def survey(count):
    """The outcomes by whether the list has one meaning, and the stories of the unwanted ones."""
    outcomes, stories = Counter(), []
    for written in map(write, range(count)):
        outcome = outcome_of(written)
        outcomes[written.trap is None, outcome] += 1
        if outcome != ("said" if written.trap else "read"):
            stories.append(f"{outcome}, {written.story}")
    return outcomes, stories


def damaged(seed):
    pick = random.Random(seed)
    rows = as_text([row for sheet in cells_of(seed) for row in sheet])
    for _ in range(pick.randint(1, 12)):
        row, place = pick.choice(rows), pick.randrange(12)
        row[place : place + pick.randint(0, 1)] = [pick.choice([*_ODD, *pick.choice(rows)])]
    width = max(map(len, rows))
    return as_csv([[*row, *[""] * (width - len(row))] for row in rows])


def read_to_the_end(data):
    options = ValveListQuery()
    try:
        layout = parse_list(data, options, 1000)
    except RefusalError:
        return
    sized = size_list(layout)
    assert all(row.problem is None or row.problem.status < 500 for row in sized.rows), data
    cases = [layout.entries[place].case for tagged in layout.tags for place in tagged.places]
    assert Counter((case.sheet, case.row, case.name) for case in cases) == Counter(
        (row.sheet, row.row, row.case) for row in sized.rows
    )
    enquiry = enquiry_of(layout, options)
    assert decode(encode(enquiry), Enquiry) == enquiry
    assert sum(len(line.cases) for line in enquiry.lines) == len(cases)
    assert write_csv(layout, sized)
    assert write_xlsx(layout, sized)


def test_none_is_misread_and_nearly_all_are_read():
    outcomes, stories = survey(120)
    assert outcomes[True, "misread"] + outcomes[False, "misread"] == 0, stories
    assert outcomes[True, "read"] >= 0.95 * (outcomes[True, "read"] + outcomes[True, "said"]), (
        stories
    )


def test_sizing_an_output_again_gives_the_same():
    for written in map(write, range(20)):
        output = random.Random(written.story).choice(["csv", "xlsx"])
        once = reply_to("valve-list", written.data, f"output={output}").body
        first, again = post("valve-list", written.data), post("valve-list", once)
        assert verdicts(again) == verdicts(first), written.story


def test_a_damaged_list_raises_only_a_refusal():
    for seed in range(25):
        read_to_the_end(damaged(seed))


if __name__ == "__main__":
    counted, unwanted = survey(int(sys.argv[1]))
    print(*unwanted, sep="\n")
    for (is_plain, name), number in sorted(counted.items()):
        print(f"{'one meaning' if is_plain else 'two meanings'}, {name}: {number}")
