"""Words that change the duty or the kind of valve, though every number is read."""

from math import sqrt

import pytest
from pytest import approx

from tests.support.lists import cautions, sized
from valvesizer.cli import main

HEADER, DUTY = "Tag;Fluid;Flow m3/h;P1 bara;P2 bara;OPE. TEMP. (℃)", "V1;Water;10;9;8;15"


@pytest.mark.parametrize(
    "remark",
    [
        *("Dos válvulas en paralelo", "Flujo bifásico", "2 x 50%", "2 phase", "Flashing service"),
        *("Contains sand", "Outlet to vacuum", "dP includes the exchanger", "3-way mixing"),
    ],
)
def test_a_remark_on_the_duty_is_quoted(remark):
    assert remark in cautions(sized(f"{HEADER};Remarks", f"{DUTY};{remark}")["rows"][0])[0]


@pytest.mark.parametrize(
    "remark",
    [
        *("Non-flashing", "Non flashing", "No solids", "Free of solids", "Sand blasted body"),
        *("Price includes positioner", "Pressure gauge included", "Includes 3-way solenoid"),
    ],
)
def test_another_remark_is_not(remark):
    answer = sized("Vacuum unit", f"{HEADER};Remarks", f"{DUTY};{remark}")
    assert not cautions(answer["rows"][0])


@pytest.mark.parametrize(("column", "cell"), [("SG", 1.45), ("Density kg/m3", 1448.7)])
def test_a_slurry_is_sized_as_a_liquid_with_a_caution(column, cell):
    row = sized(f"{HEADER};{column}", f"V1;Tailings slurry;10;9;8;15;{cell}")["rows"][0]
    assert row["result"]["kv"] == approx(10 * sqrt(1.45), rel=0.001)
    assert "solids" in cautions(row)[0]


@pytest.mark.parametrize(
    "header",
    [
        (";;;;;;Existing valve;;", f"{HEADER};Type;Cv;Travel %"),
        (f"{HEADER};Existing valve;;", ";;;;;;Type;Cv;Travel %"),
    ],
)
def test_an_existing_valve_is_checked_with_a_caution(header):
    row = sized(*header, f"{DUTY};Globe;20;80")["rows"][0]
    assert row["result"]["kv"] == approx(10, rel=0.001)
    assert "Existing valve" in cautions(row)[0]


@pytest.mark.parametrize("column", ["Valve type", "Ports"])
def test_a_three_way_valve_is_quoted_for_review(column, tmp_path):
    enquiry, quote = tmp_path / "enquiry.csv", tmp_path / "quote.csv"
    enquiry.write_text(f"{HEADER};{column}\n{DUTY};3-way\nV2;Water;10;9;8;15;2-way", "utf-8")
    main(["select", str(enquiry), "-o", str(quote)])
    lines = quote.read_text("utf-8").splitlines()
    assert ["3 are asked for" in line for line in lines if line.startswith("V")] == [True, False]


def test_a_refrigerant_is_the_fluid():
    answer = sized("Refrigerant;Flow m3/h;P1 bara;P2 bara;T °C", "R717;10;9;8;0")
    assert answer["rows"][0]["result"]["kv"] == approx(10 * sqrt(638.6 / 999.1), rel=0.002)


@pytest.mark.parametrize(("column", "cell"), [("Name", "Water"), ("System", "Condenser water")])
def test_a_chillers_refrigerant_is_not_in_its_water_valve(column, cell):
    answer = sized(
        f"{column};Refrigerant;Flow m3/h;P1 bara;P2 bara;T °C", f"{cell};R134a;10;9;8;15"
    )
    assert answer["rows"][0]["result"]["kv"] == approx(10, rel=0.001)
