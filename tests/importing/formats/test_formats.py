"""Every format gives the cells that the eye sees."""

import io

import openpyxl
import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.formatting.rule import CellIsRule
from openpyxl.styles import Font

from tests.importing.formats.samples import FILES, changed, read, zipped
from valvesizer.errors import RefusalError
from valvesizer.importing.formats.formatting import NO_VALUE
from valvesizer.importing.formats.number_formats import as_shown
from valvesizer.importing.formats.sheet import Struck, WithUnit

each_workbook = pytest.mark.parametrize("kind", ["xlsx", "xls", "ods", "xml"])


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
def test_raised_lowered_and_struck_text(kind):
    sheet = read(FILES[kind])[0]
    assert sheet.rows[0][:7] == ["120¹", "m³/h", "8ᵃ⁾", "P1", "120", "30 °C", "120₂"]
    assert sheet.rows[1][:3] == [Struck("FV-1"), Struck("80"), Struck("old text")]
    assert not sheet.lacks_formats


@each_workbook
def test_number_formats(kind):
    sheet = read(FILES[kind])[0]
    assert sheet.rows[2] == [
        *map(WithUnit, (6.5, 30, 30, 30, 12), ("barg", "°C", "%", "%", "t/h")),
        *("#SHOWN AS 12 BUT SAVED AS 12000", 1234.5, WithUnit(-5, "mbarg")),
    ]


@each_workbook
def test_dates_errors_merges_and_hidden_sheets(kind):
    sheet, other = read(FILES[kind])
    assert (sheet.rows[3][0], sheet.rows[3][1][0], sheet.rows[3][2]) == ("2026-01-02", "#", 6)
    assert sorted(sheet.merged) == [((4, 0), (5, 0)), ((4, 1), (4, 2))]
    merged = WithUnit(4, "bara")
    assert [row[:3] for row in sheet.rows[4:]] == [[merged, "bar", "bar"], [merged, 1, ""]]
    assert (sheet.is_hidden, other.name, other.is_hidden) == (False, "Old", True)


def test_xlsb():
    (sheet,) = read(FILES["xlsb"])
    assert sheet.rows[0] == [
        "120¹",
        Struck("80"),
        WithUnit(6.5, "barg"),
        WithUnit(30, "%"),
        "2026-01-02",
    ]
    assert sheet.rows[1][0] == "#DIV/0!"
    assert sheet.merged == [((1, 1), (1, 2))]


def test_html():
    (sheet,) = read(FILES["html"])
    assert sheet.rows == [
        ["List", "", "", ""],
        ["КР", "bar", "bar", "m³/h"],
        ["КР", "P1", " 120", "1\n2"],
        [Struck("FV-1"), Struck("80"), "", ""],
        [Struck("a"), "", "5 < 6", ""],
    ]
    assert (sheet.encoding, sheet.encoding_is_guessed) == ("cp1251", False)


def test_a_table_inside_a_cell_does_not_shift_the_cells_after_it():
    (sheet,) = read(b"<table><tr><td>1<td><table><tr><td>x</table><td>3</table>")
    assert sheet.rows[0] == ["1", "", "3"]


def test_excel_2003_xml_with_runs_and_gaps():
    (sheet,) = read(b"""<?xml version="1.0"?><Workbook xmlns:ss="s"><Worksheet ss:Name="A"><Table>
    <Row ss:Index="2"><Cell ss:Index="2"><ss:Data ss:Type="String"><S>80</S><Font>120</Font><Sup
    >1</Sup></ss:Data><Comment><ss:Data>9</ss:Data></Comment></Cell><Cell ss:Formula="=1"/></Row>
    </Table><WorksheetOptions><Visible>SheetHidden</Visible></WorksheetOptions></Worksheet>
    </Workbook>""")
    assert (sheet.rows, sheet.is_hidden) == ([["", "", ""], ["", "120¹", NO_VALUE]], True)


def test_inline_runs_a_struck_row_and_a_conditional_format():
    book, stream = openpyxl.Workbook(), io.BytesIO()
    raised = TextBlock(InlineFont(vertAlign="superscript"), "ж")
    book.active.append([CellRichText("120", raised), "=1+1"])
    book.active.append(["FV-2", 5])
    book.active.row_dimensions[2].font = Font(strike=True)
    book.active.conditional_formatting.add("A1", CellIsRule("equal", ["1"], font=Font(strike=True)))
    book.save(stream)
    (sheet,) = read(stream.getvalue())
    assert sheet.rows[0] == ["120⁽ж⁾", NO_VALUE]
    assert (sheet.rows[1], sheet.lacks_formats) == ([Struck("FV-2"), Struck("5")], True)


def test_an_ods_formula_with_no_saved_value():
    row = b'<table:table-row><table:table-cell table:formula="of:=1"/></table:table-row>'
    data = changed(FILES["ods"], "content.xml", b"<table:table-row", row + b"<table:table-row")
    assert read(data)[0].rows[0][0] == NO_VALUE


@pytest.mark.parametrize(
    ("number", "code", "shown"),
    [
        (5, "General", (5, "")),
        (5, 'General" m3/h"', (5, "m3/h")),
        (5, r"0\ \m\3\/\h", (5, "m3/h")),
        (5, "0.0 barg", (5, "barg")),
        (5, "0.00E+00", (5, "")),
        (1.5, r"# ?/16\"", (1.5, '"')),
        (50, '"DN"0', (50, "DN")),
        (5, "[$€-407] #,##0.00", (5, "€")),
        (-5, '_(* #,##0_);[Red]_(* \\(#,##0\\);_(* "-"_);_(@_)', (-5, "")),
        (0, '0;-0;"-"', (0, "")),
        (0.07, "0.0%", (7, "%")),
        (12000, '0,"K"', (12000, "")),
        (2500, '[>=1000]0.0," t/h";0" kg/h"', (2.5, "t/h")),
        (250, '[>=1000]0.0," t/h";0" kg/h"', (250, "kg/h")),
    ],
)
def test_a_number_as_shown(number, code, shown):
    assert as_shown(number, code) == shown


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (b"%PDF-1.7", "a PDF"),
        (b"\x89PNG\r\n", "an image"),
        (b"\x1f\x8b\x08", "an archive"),
        (zipped({"word/document.xml": "<a/>"}), "another kind of document"),
        (zipped({"xl/workbook.xml": "<a/>", "content.xml": "<a/>"}), "another kind of document"),
        (b"<html><p>Sign in</p></html>", "no table"),
        (FILES["xls"].replace(b"\xe1\0\2\0\xb0\4", b"\x2f\0\2\0\1\0"), "password"),
        (
            changed(FILES["ods"], "META-INF/manifest.xml", b"</m", b"<encryption-data/></m"),
            "password",
        ),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_what_is_no_table_is_named(data, words):
    with pytest.raises(RefusalError, match=words):
        read(data)
