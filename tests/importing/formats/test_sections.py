"""A format of several sections shows the same unit, whatever the file's format."""

from pathlib import Path
from xml.sax.saxutils import quoteattr

import pytest

from tests.importing.formats.samples import FILES, SECTIONS, changed, read, sections_xlsx
from valvesizer.importing.formats.sheet import WithUnit

DATA = Path(__file__).parents[2] / "data" / "sheets"


def as_xml():
    styles = cells = ""
    for at, (value, code) in enumerate(SECTIONS):
        kind = "String" if isinstance(value, str) else "Number"
        styles += f'<Style ID="s{at}"><NumberFormat Format={quoteattr(code)}/></Style>'
        cells += f'<Cell StyleID="s{at}"><Data Type="{kind}">{value}</Data></Cell>'
    return (
        f'<?xml version="1.0"?><Workbook xmlns:ss="s"><Styles>{styles}</Styles>'
        f'<Worksheet Name="A"><Table><Row>{cells}</Row></Table></Worksheet></Workbook>'
    ).encode()


@pytest.mark.parametrize("kind", ["xlsx", "xml", "xls", "ods"])
def test_each_value_has_the_unit_of_its_own_section(kind):
    build = {"xlsx": sections_xlsx, "xml": as_xml}.get(kind, (DATA / f"sections.{kind}").read_bytes)
    (sheet,) = read(build())
    assert [(c.value, c.unit) if isinstance(c, WithUnit) else (c, None) for c in sheet.rows[0]] == [
        *[(45, "L/s"), (45, "L/s"), (-5, "mbarg"), (0, "kPag"), (45, "gpm")],
        *[(2.5, "t/h"), (250, "kg/h"), (50, "kg/h"), (0.25, "bar"), (30, "%"), (45, "L/s")],
        *[("45 L/s", None), ("45 gpm", None), ("open", None), ("45", None)],
    ]


def test_xlsb():
    old, new = (code.encode("utf-16-le") for code in ('0.0 "barg"', '0" L/s";@ '))
    (sheet,) = read(changed(FILES["xlsb"], "xl/styles.bin", old, new))
    assert sheet.rows[0][2].unit == "L/s"


def test_any_of_an_ods_cells_conditions_may_change_its_meaning():
    styles = (
        b'<style:style style:name="Out"><style:text-properties style:text-line-through-style='
        b'"solid"/></style:style><style:style style:name="If"><style:map style:apply-style-name='
        b'"Out"/><style:map style:apply-style-name="Default"/></style:style></office:automatic-'
    )
    data = changed(FILES["ods"], "content.xml", b"</office:automatic-", styles)
    cell = b'<table:table-cell table:style-name="If"/></table:table-row>'
    assert read(changed(data, "content.xml", b"</table:table-row>", cell))[0].lacks_formats
