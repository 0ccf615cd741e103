"""What is asked about, refused or remarked on, and the command that shows it."""

import io
import pickle
from contextlib import suppress

import msgspec
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.importing.catalog.files import entries, faults, remarks, workbook
from tests.importing.catalog.test_makers import TABLES
from tests.importing.catalog.test_shared_figures import TABLES as SHARED
from valvesizer.cli import main
from valvesizer.errors import StartupError
from valvesizer.importing.catalog.loading import load_catalog, read_catalog
from valvesizer.importing.catalog.report import CatalogError

WIDE = "Model,Style,Size,10%,50%,100%\nA1,globe,DN50,2,11,56\n"
BROKEN = "Model,Style,Size,Kvs,FL,xT\nA1,gate,DN25,ten,,\nA2,globe,DN25,10,9,7\nA3,globe,DN25,,,\n"


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (WIDE, "Cv or Kv"),
        ("Cv and Kv tables\n" + WIDE, "Cv or Kv"),
        ("CV-300 series\n" + WIDE, "Cv or Kv"),
        (WIDE + "\nTo get Kv, multiply by 0.865\n", "Cv or Kv"),
        ("Model,DN,Flow coefficient\nA1,25,10\n", "Cv or Kv"),
        ("Kv\nStyle,DN,30,60,90\nglobe,50,2,11,56\n", "10%, 10°"),
        ("Kv\nDN,1,2,3,4\n50,2,11,30,56\n", "10%, 10°"),
        ("Model,Size,Kvs\nA1,20,6.3\n", "mm or inches"),
        ("Model,Size,Kvs\nA1,2,40\nA2,50,40\n", "mm or inches"),
        ("Model,Size,Kvs\nA1,4,0.1\n", "mm or inches"),
        ("Model,DN,Kvs [kg/h]\nA1,25,10\n", "kg/h"),
        ("Model,DN,Cv [m3/h]\nA1,25,10\n", "does not go with Cv"),
        ("Model,DN,Kvs [l/s at 1 kPa]\nA1,25,10\n", "not a unit"),
        ("Model,DN,Travel [ticks],Kv\nA1,25,1,1\n,,9,10\n", "ticks"),
        ("Model,DN,Kvs,FL [%]\nA1,25,10,90\n", "no unit"),
        ("Model,DN,Kvs,Max pressure\nA1,25,10,16\n", "no unit"),
        ("Model,DN,Kvs,F1\nA1,25,10,0.9\n", "Write FL"),
        ("Model,DN,Kvs,Charactristic\nA1,25,10,linear\n", "Write characteristic"),
        ("Model,DN,Cv,Travel [mm]\nA1,50,46,30\n,,26,20\n", "trims with their own strokes"),
        ("Kv [kg/h]\nDN,30°,90°\n50,3,100\n", "kg/h"),
        ("Model,DN,Kvz\nA1,25,10\n", "no column for the flow"),
        ("Model,DN,Kvs\nA1,25,4 / 6.3\n", "a row of its own"),
        ("Model,DN,Kvs,Cv\nA1,25,10,10\n", "only one"),
        ("Model,DN,Kvs,Kvs\nA1,25,10,16\n", "both"),
        ("Model,DN,Kvs,Class\nA1,25,10,16\n", "PN16"),
        ("DN,,10%,100%\n50,Cv,2,50\n,FLL,0.9,0.8\n", "FLL"),
        ("Model,Stroke [mm],Travel [mm],Kv\nA1,20,10,4\n,,30,10\n", "within its stroke"),
        ("Model,DN,Kvs\nA1,25,10\n\nModel,DN,Kvz\nA2,25,10\n", "Kvz"),
    ],
)
def test_a_doubt_is_a_fault_with_its_cure(text, said):
    assert said in "\n".join(faults(text))


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("Model,DN,Kvs,Kc\nA1,25,10,0.6\n", '"Kc" looks like a factor'),
        ("Model,DN,Kvs,Kvs bypass\nA1,25,10,6.3\n", '"Kvs bypass" looks like'),
        ("Model,DN,Kvs,Test pressure\nA1,25,10,24\n", "limits nothing"),
        ("Model,DN,Kvs,Class,Material\nA1,25,10,150,Bronze\n", 'not rated for "Bronze"'),
        ("Model,Size,Kvs\nA1,50,40\n", "standard only as DN"),
        ("Model,DN,Kvs,Price\nA1,25,10,€ 5\nA2,25,10,£ 5\n", "several currencies"),
        ("DN,,10%,100%\n50,Cv,2,50\n,Kc,0.5,0.6\n", '"Kc" is not used'),
    ],
)
def test_what_is_not_used_is_remarked_on(text, said):
    assert said in remarks(text)


def test_another_material_is_not_wcb():
    (entry,) = entries("Model,DN,Kvs,Class,Material\nA1,25,10,150,Cast iron\n")
    assert entry["body_material"] == "Cast iron"
    assert entry["attributes"]["Material"] == "Cast iron"
    assert "Cast iron" in entry["attributes"]["Rating"]


def test_a_seat_is_read_for_leakage_and_thrust():
    text = (
        "Model,DN,Kvs,Leakage class,Port diameter [in],Stem dia. mm,Unbalance area [in2],Packing\n"
        "A,50,40,Class IV,1 7/8,12.7,0.49,PTFE V-ring\nB,50,25,IV or VI,reduced,12.7,,live-loaded "
        "PTFE"
    )
    first, second = read_catalog(text.encode(), "", 9).catalog
    assert (first.leakage_class, first.packing) == ("IV", "ptfe")
    sizes = (first.seat_diameter, first.stem_diameter, first.unbalance_area)
    assert [(each.value, each.unit) for each in sizes] == [
        (1.875, "in"),
        (12.7, "mm"),
        (0.49, "in2"),
    ]
    assert (second.leakage_class, second.seat_diameter, second.packing) == (None, None, None)
    assert second.attributes["Leakage class"] == "IV or VI"


def test_a_workbook_is_read_as_the_eye_sees_it():
    book = openpyxl.load_workbook(
        io.BytesIO(workbook({"S": "Model|DN|Kvs|Price\nA|25|60|10\nB|50|40|20"}))
    )
    book["S"]["C2"].number_format = '0 "l/min"'
    book["S"]["D2"].number_format = '#,##0.00 "€"'
    for cell in book["S"][3]:
        cell.font = openpyxl.styles.Font(strike=True)
    book.save(stream := io.BytesIO())
    (entry,) = read_catalog(stream.getvalue(), "", 9).catalog
    assert (entry.model, entry.rated_kv, entry.price) == ("A", 3.6, 10)
    book["S"]["A3"].font = openpyxl.styles.Font()
    book.save(stream := io.BytesIO())
    with pytest.raises(CatalogError, match=r"row 3.*struck out"):
        read_catalog(stream.getvalue(), "", 9)


def test_what_format_1_passed_over_is_no_fault():
    text = f"model,rated_cv,price,notes,notes,maker\nA1,10,on request,{'x' * 500},b,\nA2,5,-3,,,M\n"
    assert [entry["rated_cv"] for entry in entries(text)] == [10, 5]


def test_every_fault_is_listed_with_its_sheet_and_row():
    sheet = BROKEN.replace(",", "|")
    found = faults({"One": sheet, "Two": "Title\n" + sheet})
    places = [("One", row) for row in (2, 2, 3, 3, 4)] + [("Two", row) for row in (3, 3, 4, 4, 5)]
    assert [each.split(":")[0] for each in found] == [f'sheet "{s}", row {r}' for s, r in places]


def test_a_failed_start_lists_them_all(tmp_path):
    (tmp_path / "a.csv").write_text(BROKEN)
    with pytest.raises(StartupError) as raised:
        load_catalog(str(tmp_path / "a.csv"), 9)
    assert len(str(raised.value).splitlines()) == 5


def test_the_error_can_cross_between_processes():
    with pytest.raises(CatalogError) as raised:
        read_catalog(BROKEN.encode(), "", 9)
    assert pickle.loads(pickle.dumps(raised.value)).faults == raised.value.faults


def test_too_many_entries():
    with pytest.raises(CatalogError, match="more than 2 entries") as raised:
        read_catalog(b"model,kvs\nA,1\nB,1\nC,1\n", "", 2)
    assert raised.value.code == "payload_too_large"


def test_a_saved_catalogue_keeps_its_revision():
    for content, _ in TABLES.values():
        if isinstance(content, str):
            first = read_catalog(content.encode(), "", 99)
            again = read_catalog(msgspec.json.encode(first), "", 99)
            assert (again.revision, again.catalog) == (first.revision, first.catalog)


def test_the_command(tmp_path, capsys):
    good, saved = tmp_path / "good.xlsx", tmp_path / "saved.json"
    good.write_bytes(workbook({"S": "Model|DN|Kvs [l/min]|Ends\nA1|25|60|flanged"}))
    assert main(["catalog", str(good), "-o", str(saved)]) == 0
    shown = capsys.readouterr().out
    for said in ("rated_kv in l/min", '"Ends": attribute', "Kv 3.6"):
        assert said in shown
    assert load_catalog(str(saved), 9).revision in shown

    (tmp_path / "bad.csv").write_text(BROKEN.replace("gate", "\x1b[2Jgate"))
    assert main(["catalog", str(tmp_path / "bad.csv")]) == 1
    shown = capsys.readouterr().out
    assert "5 faults" in shown
    assert "\x1b" not in shown

    (tmp_path / "bad.xlsx").write_bytes(b"PK\x03\x04")
    assert main(["catalog", str(tmp_path / "bad.xlsx")]) == 2
    assert main(["catalog", str(tmp_path / "absent.csv")]) == 2


TEXTS = [text for text, _ in (TABLES | SHARED).values() if isinstance(text, str)]
PIECES = [",", ";", "\n", "0", "-1", "1e400", "1e-320", "Cv", "FL", "%", "°", '"', "DN", "[", ":"]


@settings(max_examples=150, deadline=None)
@given(
    st.sampled_from(TEXTS),
    st.lists(st.tuples(st.integers(0, 400), st.integers(0, 6), st.sampled_from(PIECES))),
)
def test_a_damaged_file_raises_only_a_catalog_error(text, edits):
    for start, length, piece in edits:
        text = text[: start % len(text)] + piece + text[start % len(text) + length :]
    with suppress(CatalogError):
        read_catalog(text.encode(), "cv.csv", 99)
