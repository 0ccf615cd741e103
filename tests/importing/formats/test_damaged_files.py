"""No file, however damaged, raises anything but a refusal."""

from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support.direct import post, reply_to
from tests.support.lists import (
    HEADERS,
    PLAIN,
    SHEET,
    SHORT_HEADERS,
    TITLED,
    UNIT_ROW,
    WORKBOOK,
    as_csv,
    repacked,
)
from valvesizer.importing.enquiry.fields import BY_PATH

_ODD = [
    "",
    "-",
    "1,500",
    "1.500",
    "1e999",
    "5 %",
    "=1",
    '"',
    "DN",
    "DN50",
    "[",
    "(g)",
    "ton/h",
    "#",
    "Unit",
]
_CELLS = st.sampled_from([*HEADERS, *SHORT_HEADERS, *UNIT_ROW, *BY_PATH, *_ODD]) | st.text(
    max_size=8
)


@st.composite
def damaged_files(draw):
    rows = [list(row) for row in draw(st.sampled_from([PLAIN, TITLED]))]
    for _ in range(draw(st.integers(0, 6))):
        row = draw(st.sampled_from(rows))
        place = draw(st.integers(0, 14))
        row[place : place + draw(st.integers(0, 2))] = [draw(_CELLS | st.floats(-10, 1e4))]

    def spliced(data):
        place = draw(st.integers(0, len(data)))
        return data[:place] + draw(st.binary(max_size=4)) + data[place + draw(st.integers(0, 4)) :]

    kind = draw(st.integers(0, 4))
    if kind == 0:
        return spliced(WORKBOOK)
    if kind == 1:
        return repacked(draw(st.sampled_from([SHEET, "xl/workbook.xml", "xl/styles.xml"])), spliced)
    data = as_csv(
        rows, draw(st.sampled_from(",;\t")), encoding=draw(st.sampled_from(["utf-8", "utf-16"]))
    )
    return spliced(data) if kind == 2 else data


@settings(max_examples=settings().max_examples * 3)
@given(damaged_files() | st.binary(max_size=200), st.sampled_from(["csv", "xlsx"]))
def test_the_reader_raises_only_its_own_errors(data, output):
    answer = post("valve-list", data)
    assert "internal_error" not in str(answer)
    assert reply_to("valve-list", data, f"output={output}").status in (200, 207, 413, 422)
