"""A formula with no saved value is a fault, and one whose value is an empty text is a blank."""

import io
import re
from pathlib import Path
from struct import pack

import pytest
import xlsxwriter

from tests.importing.formats.samples import FILES, changed, read, record, unzipped, xlsb, zipped
from valvesizer.errors import RefusalError
from valvesizer.importing.formats.formatting import NO_VALUE
from valvesizer.importing.formats.sheet import cell_at

DATA = Path(__file__).parents[2] / "data" / "sheets"
ARRAY = [[NO_VALUE, NO_VALUE], [NO_VALUE, NO_VALUE]]


def xlsx_rows(cells):
    """The workbook asks to be calculated on opening, as a library's does."""
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"in_memory": True}) as book:
        book.add_worksheet()
    rows = f'<sheetData><row r="1">{cells}</row></sheetData>'.encode()
    data = changed(stream.getvalue(), "xl/worksheets/sheet1.xml", b"<sheetData/>", rows)
    return read(data)[0].rows


def ods_rows(attributes, content=""):
    parts = unzipped((DATA / "sections.ods").read_bytes())
    cell = f'<table:table-cell table:formula="of:=1" {attributes}>{content}</table:table-cell>'
    row = f"<table:table-row>{cell}</table:table-row>".encode()
    content = re.sub(rb"(?s)<table:table-row.*</table:table-row>", row, parts["content.xml"])
    return read(zipped(parts | {"content.xml": content}))[0].rows


def xml_rows(attributes, content=""):
    cell = f'<Cell ss:Formula="=1" {attributes}>{content}</Cell>'
    sheet = f'<Worksheet ss:Name="A"><Table><Row>{cell}</Row></Table></Worksheet>'
    return read(f'<?xml version="1.0"?><Workbook xmlns:ss="s">{sheet}</Workbook>'.encode())[0].rows


def first(rows):
    return cell_at(rows[0], 0) if rows else ""


@pytest.mark.parametrize("kind", ["n", "str", "inlineStr", "s", "b", "d", "e"])
@pytest.mark.parametrize("formula", ["<f>1</f>", '<f t="shared" si="0"/>'])
def test_xlsx_with_no_value_of_any_type(kind, formula):
    fault = "#ERROR" if kind == "e" else NO_VALUE
    assert xlsx_rows(f'<c r="A1" t="{kind}">{formula}</c>') == [[fault]]


@pytest.mark.parametrize(
    ("kind", "value", "cell"),
    [
        ("str", "<v></v>", ""),
        ("str", "<v>5 bar</v>", "5 bar"),
        ("inlineStr", "<is><t>5 bar</t></is>", "5 bar"),
        ("n", "<v>5</v>", 5),
        ("n", "<v/>", NO_VALUE),
        ("n", "<v>0</v>", NO_VALUE),
        ("str", "<v>0</v>", NO_VALUE),
    ],
)
def test_xlsx_with_a_value_or_a_placeholder(kind, value, cell):
    assert first(xlsx_rows(f'<c r="A1" t="{kind}"><f>1</f>{value}</c>')) == cell


def test_an_array_formula_with_no_value_fails_all_its_cells():
    assert xlsx_rows('<c r="A1"><f t="array" ref="A1:B2">1</f></c>') == ARRAY
    spans = 'table:number-matrix-rows-spanned="2" table:number-matrix-columns-spanned="2"'
    assert ods_rows(spans) == ARRAY
    assert xml_rows('ss:ArrayRange="RC:R[1]C[1]"') == xml_rows('ss:ArrayRange="R1C1:R2C2"') == ARRAY


def test_a_shared_formulas_range_may_hold_other_cells():
    cells = '<c r="A1"><f t="shared" ref="A1:C1" si="0">1</f></c><c r="B1"><v>5</v></c>'
    assert xlsx_rows(cells) == [[NO_VALUE, 5]]


def test_an_array_is_held_to_the_limits():
    with pytest.raises(RefusalError, match="rows"):
        xlsx_rows('<c r="A1"><f t="array" ref="A1:XFD1048576">1</f></c>')


@pytest.mark.parametrize(
    ("attributes", "content", "cell"),
    [
        ('office:value-type="string"', "", NO_VALUE),
        ('office:value-type="float"', "", NO_VALUE),
        ('office:value-type="float"', "<text:p/>", NO_VALUE),
        ('office:value-type="string" office:string-value=""', "", ""),
        ("", "<text:p/>", ""),
        ('office:value-type="float" office:value="0"', "", 0),
    ],
)
def test_ods(attributes, content, cell):
    assert first(ods_rows(attributes, content)) == cell


@pytest.mark.parametrize(
    ("content", "cell"),
    [
        ("", NO_VALUE),
        ('<Data ss:Type="Number"> </Data>', NO_VALUE),
        ('<Data ss:Type="String"/>', ""),
    ],
)
def test_excel_2003_xml(content, cell):
    assert first(xml_rows("", content)) == cell


@pytest.mark.parametrize(("flags", "number", "cell"), [(1, 0, NO_VALUE), (1, 5, 5), (0, 0, 0)])
def test_xlsb_that_asks_to_be_calculated(flags, number, cell):
    data = xlsb(record(9, pack("<2Id", 3, 0, number) + bytes(10)))
    asking = record(157, bytes(24) + pack("<H", flags))
    assert (
        read(changed(data, "xl/workbook.bin", record(157, bytes(26)), asking))[0].rows[1][3] == cell
    )


@pytest.mark.parametrize("kind", ["xls", "ods"])
def test_a_blank_that_a_spreadsheet_worked_out(kind):
    assert read((DATA / f"sections.{kind}").read_bytes())[0].rows[1][:4] == ["", "", "", "end"]


def without_engine(xls):
    found, count = re.subn(rb"(?s)(\xc1\x01\x08\0\xc1\x01\0\0)....", rb"\1" + bytes(4), xls)
    assert count == 1
    return found.replace(b"Calc ", b"Libr ")


@pytest.mark.parametrize("placeholder", [b"\3\0\0\0\0\0\xff\xff", bytes(8)])
def test_xls_that_nothing_has_calculated(placeholder):
    data = without_engine((DATA / "sections.xls").read_bytes())
    data = data.replace(b"\3\0\0\0\0\0\xff\xff", placeholder)
    assert read(data)[0].rows[1][:4] == [NO_VALUE, NO_VALUE, NO_VALUE, "end"]


def test_xls_that_names_no_engine_but_has_results():
    assert read(without_engine(FILES["xls"]))[0].rows[3][2] == 6
