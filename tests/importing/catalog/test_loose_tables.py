"""A small maker's own spreadsheets: ratings in titles, prices and headers. All are invented."""

import pytest

from tests.importing.catalog.files import entries, remarks

ONE = "Type,DN,Kvs\nA1,25,10\n"


def beside(headers, cells):
    return f"Type,DN,Kvs,{headers}\nA1,25,10,{cells}\n"


@pytest.mark.parametrize(
    ("text", "field", "expected"),
    [
        ("Globe valve 440 PN 25/40\n" + ONE, "max_pressure", "25 barg"),
        ("Globe valve PN40 and PN16\n" + ONE, "max_pressure", "16 barg"),
        ("Globe valve PN 16 - 40\n" + ONE, "max_pressure", "16 barg"),
        ("Globe valve Class 150 to 600\n" + ONE, "pressure_class", 150),
        ("Globe valve 300#\n" + ONE, "pressure_class", 300),
        ("Globe valve PN 25/40\n" + beside("PN", "40"), "max_pressure", "40 barg"),
        ("Globe PN 25/40\n" + beside("Description", "Valve PN40"), "max_pressure", "40 barg"),
        (beside("Description", "Butterfly valve PN10/16"), "max_pressure", "10 barg"),
        (beside("Cost,Sell price", "300,480"), "price", 480),
        (beside("Cost,List", "$300,$480"), "price", 480),
        (beside("Cost,Price 2026", "300,480"), "price", 480),
        (beside("Cost,Customer price", "300,480"), "price", None),
        (beside("Cost,Price unit", "300,1"), "price", None),
        (beside("Cost", "300"), "price", None),
        (beside("Cost (EUR),Sales (EUR)", "300,480"), "price", 480),
        (beside("Purchase price,EUR", "300,480"), "price", 480),
        (beside("Einkaufspreis,VK EUR", "300,480"), "price", 480),
        (beside("Cost (EUR),Sales (EUR),Retail (EUR)", "300,480,600"), "price", None),
        ("Cost: 300 EUR\n" + ONE, "price", None),
        ("Model,DN,Kvs,Cost,Sales\n,mm,m3/h,EUR,EUR\nA,25,10,300,480", "price", 480),
        (beside("Net", "9"), "price", None),
        (beside("Prix HT", "412"), "price", 412),
        (beside("TS min [°C],TS max [°C]", "-10,220"), "max_temperature", "220 degC"),
        (beside("Max differential (psi)", "35"), "max_pressure_drop", "35 psi"),
        (beside("MOPD (psi)", "150"), "max_pressure_drop", "150 psi"),
        (beside("Max. closing pressure bar", "8"), "max_pressure_drop", "8 bar"),
        (
            beside("Max. throttling ΔP,Max. shut-off ΔP", "10 bar,40 bar"),
            "max_pressure_drop",
            "10 bar",
        ),
        (beside("Max WP bar", "40"), "max_pressure", "40 bar"),
        (beside("Body max pressure (bar)", "40"), "max_pressure", "40 bar"),
        (beside("Pressure rating", "200 WOG"), "max_pressure", "200 psig"),
        (beside("Ambient temperature", "-20...60 °C"), "max_temperature", None),
        (beside("Pattern", "Angle"), "style", "angle"),
        (beside("Pipe size", "DN50"), "size", "25 DN"),
        ("Type,Pipe size (in),Cv\nA1,2,46\n", "size", "2 in"),
        ("Type,Inlet size,Outlet size,Cv\nA1,DN25,DN50,12\n", "size", "25 DN"),
        ("Globe DN25\nType,Pipe size,Cv\nA1,DN50,12\n", "size", "25 DN"),
    ],
)
def test_field_is_what_the_file_means(text, field, expected):
    assert [each.get(field) for each in entries(text)] == [expected]


def test_lowest_rating_is_remarked_on():
    assert "taken as PN25" in remarks("Globe valve PN 25/40\n" + ONE)


def test_price_not_used_is_remarked_on():
    assert 'and not "New price"' in remarks(beside("Price,New price", "480,510"))


def test_squared_unit_is_no_footnote():
    (entry,) = entries(beside("Max pressure (kg/cm²)", "20"))
    assert entry["max_pressure"].startswith("20 kg")


def test_currencies_in_titles_are_not_compared():
    table = "Type|DN|Kvs|Price\nA1|25|10|500"
    euros = {"A": f"Prices in EUR\n{table}"}
    assert entries(euros)[0]["attributes"]["Currency"] == "EUR"
    both = entries(euros | {"B": f"All prices in INR\n{table.replace('A1', 'B1')}"})
    assert [each.get("price") for each in both] == [None, None]


def test_standard_trim_is_offered_beside_reduced():
    found = entries("Type,DN,Kvs standard,Kvs reduced\nA1,25,10,6.3\n")
    assert [each["rated_kv"] for each in found] == [10, 6.3]


def test_flow_direction_in_brackets():
    found = entries(beside("FL (flow to open),FL (flow to close)", "0.85,0.68"))
    assert [each["fl"] for each in found] == [0.85, 0.68]
