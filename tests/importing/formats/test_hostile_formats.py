"""In every format, a huge or a damaged file is refused, and raises nothing else."""

from contextlib import suppress
from random import Random
from struct import pack

import pytest

from tests.importing.formats.samples import FILES, changed, read, record, unzipped, xlsb, zipped
from valvesizer.errors import RefusalError

_ODD = [b"\xff\xff\xff\xff", b"\xff\xff\xff\x7f", b"\0\0\0\0", b"9999999999", b"-1", b"<", b'"']


def ods_with(rows=1, columns=1, text=""):
    row = (
        f'<table:table-row table:number-rows-repeated="{rows}"><table:table-cell '
        f'table:number-columns-repeated="{columns}" office:value-type="string"><text:p>x{text}'
        "</text:p></table:table-cell></table:table-row></table:table>"
    )
    return changed(FILES["ods"], "content.xml", b"</table:table>", row.encode())


def xls_with_cell_at(row, column):
    first = b"\xfd\0\x0a\0"
    return FILES["xls"].replace(first + bytes(4), first + pack("<2H", row, column), 1)


_HUGE = {
    "ods rows": ods_with(rows=1_000_000),
    "ods columns": ods_with(columns=16_000),
    "ods area": ods_with(20_000, 250),
    "ods text": ods_with(10_000, 100, "x" * 100),
    "ods spaces": ods_with(text='<text:s text:c="4000000000"/>'),
    "xls row": xls_with_cell_at(65535, 0),
    "xls column": xls_with_cell_at(0, 65535),
    "xlsb column": xlsb(record(5, pack("<2Id", 4_000_000_000, 0, 1))),
    "xlsb row": xlsb(record(0, pack("<I", 1_000_000)) + record(5, pack("<2Id", 0, 0, 1))),
    "html span": b"<table><tr><td colspan=999999999 rowspan=999999999>1<td>2",
    "xml index": b'<Workbook><Worksheet><Row Index="999999999"><Cell><Data Type="Number">1</Data>'
    b"</Cell></Row></Worksheet></Workbook>",
}


@pytest.mark.parametrize("name", _HUGE)
def test_a_small_file_that_is_huge_inside_is_refused(name):
    with pytest.raises(RefusalError) as refusal:
        read(_HUGE[name])
    assert refusal.value.code == "payload_too_large"


def test_blank_rows_to_the_end_of_an_ods_sheet_are_no_rows():
    rows = (
        b'<table:table-row table:number-rows-repeated="1048000"><table:table-cell '
        b'table:number-columns-repeated="16384"/></table:table-row></table:table>'
    )
    assert len(read(changed(FILES["ods"], "content.xml", b"</table:table>", rows))[0].rows) == 6


def test_an_xls_string_that_ends_before_it_begins_is_refused():
    at = FILES["xls"].index(b"1201") - 5  # its length, flags and count of runs
    looping = pack("<HBi", 0, 4, -7)
    with pytest.raises(RefusalError, match="damaged"):
        read(FILES["xls"][:at] + looping + FILES["xls"][at + len(looping) :])


def spliced(data, random):
    data = bytearray(data)
    for _ in range(random.randint(1, 4)):
        at = random.randrange(len(data) + 1)
        new = random.choice([random.choice(_ODD), random.randbytes(1), data[at // 2 :][:40]])
        data[at : at + (len(new) if random.random() < 0.8 else random.randint(0, 40))] = new
    return bytes(data[: random.randrange(len(data) + 1)] if random.random() < 0.1 else data)


def damaged(data, random):
    if not data.startswith(b"PK") or random.random() < 0.1:
        return spliced(data, random)
    parts = unzipped(data)
    name = random.choice(list(parts))
    return zipped(parts | {name: spliced(parts[name], random)})


@pytest.mark.parametrize("kind", FILES)
def test_a_damaged_file_raises_only_refusals(kind):
    random = Random(kind)
    for _ in range(100):
        with suppress(RefusalError):
            read(damaged(FILES[kind], random))
