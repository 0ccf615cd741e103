"""One workbook in every format, and the means to change it.

The files in tests/data/sheets are `styled_xlsx()` and `sections_xlsx()`, saved by LibreOffice:
    soffice --headless --convert-to xls styled.xlsx   (and ods)
"""

import io
import zipfile
from datetime import date
from pathlib import Path
from struct import pack
from xml.sax.saxutils import quoteattr

import xlsxwriter

from valvesizer.importing.formats.opening import read_sheets

_DATA = Path(__file__).parents[2] / "data" / "sheets"
_HEADERS = ("tag", "flow", "расход", "流量", "debi", "przepływ")

NUMBERS = [
    (6.5, '0.0 "barg"'),
    (30, r"0\ \°\C"),
    (0.3, "0%"),
    (30, '0"%"'),
    (12000, '0.0, "t/h"'),
    (12000, "0,"),
    (1234.5, "#,##0.00"),
    (-5, '0 "barg";-0 "mbarg"'),
]


def score(row):
    return sum(str(cell).lower().startswith(_HEADERS) for cell in row)


def read(data, encoding=None):
    sheets = read_sheets(data, 20_000, encoding=encoding, score=score, spreads=lambda c: c == "bar")
    for refusal in filter(None, (sheet.refusal for sheet in sheets)):
        raise refusal
    return sheets


def styled_xlsx(**options):
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, options) as book:
        sheet, style = book.add_worksheet("List"), book.add_format
        up, down = style({"font_script": 1}), style({"font_script": 2})
        out = style({"font_strikeout": True})
        texts = [
            ("120", up, "1"),
            ("m", up, "3", "/h"),
            ("8", up, "a)"),
            ("P", down, "1"),
            (out, "80", "120"),
            ("30 ", up, "o", "C"),
            ("120", down, "2"),
        ]
        for column, runs in enumerate(texts):
            sheet.write_rich_string(0, column, *runs)
        sheet.write_row(1, 0, ["FV-1", 80], out)
        sheet.write_rich_string(1, 2, out, "old ", out, "text")
        for column, (number, code) in enumerate(NUMBERS):
            sheet.write(2, column, number, style({"num_format": code}))
        sheet.write_datetime(3, 0, date(2026, 1, 2), style({"num_format": "d-mmm"}))
        sheet.write_formula(3, 1, "=1/0", None, "#DIV/0!")
        sheet.write_formula(3, 2, "=2*3", None, 6)
        sheet.merge_range(4, 0, 5, 0, "", style())
        sheet.write(4, 0, 4, style({"num_format": '0 "bara"'}))
        sheet.merge_range(4, 1, 4, 2, "bar")
        sheet.write(5, 1, 1)
        hidden = book.add_worksheet("Old")
        hidden.write(0, 0, "x")
        hidden.hide()
    return stream.getvalue()


def zipped(parts):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, data in parts.items():
            archive.writestr(name, data)
    return stream.getvalue()


def unzipped(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def changed(data, name, old, new):
    parts = unzipped(data)
    assert old in parts[name]
    return zipped(parts | {name: parts[name].replace(old, new, 1)})


def record(kind, body=b""):
    def packed(number):
        return (
            bytes([number]) if number < 128 else bytes([number & 127 | 128]) + packed(number >> 7)
        )

    return packed(kind) + packed(len(body)) + body


def xlsb(more=b"", dimensions=(0, 1, 0, 4)):
    """Written record by record, since LibreOffice cannot save this format."""

    def wide(text):
        return pack("<I", len(text)) + text.encode("utf-16-le")

    def group(kind, records):
        return record(kind, pack("<I", len(records))) + b"".join(records) + record(kind + 1)

    def cell(kind, column, style, body):
        return record(kind, pack("<2I", column, style) + body)

    fonts = [
        record(43, pack("<4H", 220, flags, 400, script) + bytes(13) + wide("Arial"))
        for flags, script in [(0, 0), (8, 0), (0, 1)]
    ]
    styles = [
        record(47, pack("<3H", 0, code, font) + bytes(10))
        for code, font in [(0, 0), (0, 1), (164, 0), (9, 0), (14, 0)]
    ]
    sheet = [
        *(record(129), record(148, pack("<4I", *dimensions)), record(145), record(0, bytes(25))),
        cell(7, 0, 0, pack("<I", 0)),
        *(cell(5, at, at, pack("<d", n)) for at, n in [(1, 80), (2, 6.5), (3, 0.3)]),
        cell(2, 4, 4, pack("<I", 46024 << 2 | 2)),
        record(0, pack("<I", 1) + bytes(21)),
        *(cell(3, 0, 0, b"\7"), more, record(146)),
        *(group(177, [record(176, pack("<4I", 1, 1, 1, 2))]), record(130)),
    ]
    relation = (
        '<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">'
        '<Relationship Id="rId1" Target="{}" Type="http://schemas.openxmlformats.org/'
        'officeDocument/2006/relationships/{}"/></Relationships>'
    )
    book = [record(131), record(153, bytes(12)), record(143)]
    book += [record(156, pack("<2I", 0, 1) + wide("rId1") + wide("List")), record(144)]
    string = record(19, b"\1" + wide("1201") + pack("<I2H", 1, 3, 2))
    formats = [record(44, pack("<H", 164) + wide('0.0 "barg"'))]
    return zipped(
        {
            "_rels/.rels": relation.format("xl/workbook.bin", "officeDocument"),
            "xl/_rels/workbook.bin.rels": relation.format("worksheets/sheet1.bin", "worksheet"),
            "xl/workbook.bin": b"".join([*book, record(157, bytes(26)), record(132)]),
            "xl/styles.bin": group(615, formats) + group(611, fonts) + group(617, styles),
            "xl/sharedStrings.bin": record(159, pack("<2I", 1, 1)) + string + record(160),
            "xl/worksheets/sheet1.bin": b"".join(sheet),
        }
    )


def excel_2003_xml():
    def cell(kind, value, more=""):
        return f'<Cell {more}><Data ss:Type="{kind}">{value}</Data></Cell>'

    styles = "".join(
        f'<Style ss:ID="s{at}"><NumberFormat ss:Format={quoteattr(code)}/></Style>'
        for at, (_, code) in enumerate([*NUMBERS, (4, '0 "bara"')])
    )
    rows = [
        *("", ""),
        "".join(cell("Number", n, f'ss:StyleID="s{at}"') for at, (n, _) in enumerate(NUMBERS)),
        cell("DateTime", "2026-01-02T00:00:00.000") + cell("Error", "#DIV/0!") + cell("Number", 6),
        cell("Number", 4, f'ss:MergeDown="1" ss:StyleID="s{len(NUMBERS)}"')
        + cell("String", "bar", 'ss:MergeAcross="1"'),
        cell("Number", 1, 'ss:Index="2"'),
    ]
    return (
        '<?xml version="1.0"?><Workbook xmlns:ss="urn:schemas-microsoft-com:office:spreadsheet">'
        f'<Styles>{styles}</Styles><Worksheet ss:Name="List"><Table><Row>{"</Row><Row>".join(rows)}'
        '</Row></Table></Worksheet><Worksheet ss:Name="Old"><WorksheetOptions>'
        "<Visible>SheetHidden</Visible></WorksheetOptions></Worksheet></Workbook>"
    ).encode()


HTML = b"""<html><head><meta charset="windows-1251"><title>Not a cell</title>
<style><!-- .xl9 {text-decoration: line-through} --></style></head><body><h1>List</h1><table>
<tr><th rowspan=2>\xca\xd0<th colspan=2>bar<th>m<sup>3</sup>/h
<tr><td>P<sub>1</sub><td><del>80</del> 120<td>1<br>2
<tr class=xl9><td>FV-1</td><td>80</td></tr>
<tr><td><s>a</s></td><td>&nbsp;</td><td> 5 &lt;
  6 </td></tr></table></body></html>"""

FILES = {
    "xlsx": styled_xlsx(in_memory=True),
    **{kind: (_DATA / f"styled.{kind}").read_bytes() for kind in ("xls", "ods")},
    "xml": excel_2003_xml(),
    "xlsb": xlsb(),
    "html": HTML,
}


SECTIONS = [
    (45, '0.0" L/s";-0.0" L/s";"-";@'),
    (45, '0.0" L/s";@'),
    (-5, '0" barg";-0" mbarg";@'),
    (0, '0" barg";-0" mbarg";0" kPag";@'),
    (45, '_(* #,##0" gpm"_);_(* \\(#,##0" gpm"\\);_(* "-"_);_(@_)'),
    (2500, '[>=1000]0.0," t/h";0" kg/h";@'),
    (250, '[>=1000]0.0," t/h";0" kg/h";@'),
    (50, '[>=1000]0" a";[<1]0" b";0" kg/h";@'),
    (0.25, '[<0.5]0.00" bar";[Red]0" psi"'),
    (0.3, "0%;-0%;0%;@"),
    (45, '0" L/s";-0" L/s";0" L/s";"none"'),
    ("45", '0" L/s";-0" L/s";0" L/s";@" L/s"'),
    ("45", '@" gpm"'),
    ("open", '0" L/s";@'),
    ("45", "@"),
]


def sections_xlsx():
    """Formats of several sections, over formulas that give a blank. Also saved as .xls and .ods."""
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"in_memory": True}) as book:
        sheet = book.add_worksheet("List")
        for column, (value, code) in enumerate(SECTIONS):
            sheet.write(0, column, value, book.add_format({"num_format": code}))
        for column, formula in enumerate(['=""', "=A2", "=LEFT(A1,0)"]):
            sheet.write_formula(1, column, formula, None, "")
        sheet.write(1, 3, "end")
    return stream.getvalue()
