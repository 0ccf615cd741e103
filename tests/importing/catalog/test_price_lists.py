"""A distributor's price lists: limits, prices, and what is not on offer. All are invented."""

import pytest

from tests.importing.catalog.files import entries, faults, remarks, workbook
from tests.importing.catalog.test_makers import assert_holds

ONE = "Type,DN,Kvs\nA1,25,10\n"
ONLY_B = [{"model": "B1"}]
NO_LIMIT = [{"max_pressure": None, "max_pressure_drop": None, "max_temperature": None}]
LIMITED = {"size": "25 DN", "rated_kv": 10, "characteristic": "linear", "price": 350}
LIMITED |= {"model": "V1", "id": "R1", "max_temperature": "150 degC"}
IN_BAR = LIMITED | {"max_pressure": "16 barg", "max_pressure_drop": "4 bar"}
IN_MPA = LIMITED | {"max_pressure": "1.6 MPa", "max_pressure_drop": "0.4 MPa"}

TABLES = {
    "limits in a title": (
        "Globe valve PN25 - max. 180 °C - Δp max 6 bar\n" + ONE,
        [{"max_pressure": "25 barg", "max_temperature": "180 degC", "max_pressure_drop": "6 bar"}],
    ),
    "a range in a title": (
        "Butterfly valve -10 to +120 °C (14 to 248 °F) max. pressure 10 bar\n" + ONE,
        [{"min_temperature": "-10 degC", "max_temperature": "120 degC", "max_pressure": "10 bar"}],
    ),
    "limits in subheadings": (
        "Type,DN,Kvs\nGlobe valves up to 120 °C\nA1,25,10\nGlobe valves max. 200 °C\nB1,25,10\n",
        [{"max_temperature": "120 degC"}, {"max_temperature": "200 degC"}],
    ),
    "a column before the title": (
        "Globe valves max. 120 °C\nType,DN,Kvs,Tmax [°C]\nA1,25,10,90\n",
        [{"max_temperature": "90 degC"}],
    ),
    "the definition of Kv": ("Kv of water 5 to 30 °C and Δp 1 bar\n" + ONE, NO_LIMIT),
    "the ambient temperature": ("Globe valves for ambient 0…50 °C\n" + ONE, NO_LIMIT),
    "an actuator's supply": ("Pneumatic actuator max. 6 bar\n" + ONE, NO_LIMIT),
    "times": ("Type,DN,Kvs,Ts (s),Close-off time (s)\nA1,25,10,30,90\n", NO_LIMIT),
    "a fail position": ("Model,DN,Kvs,Fail position\nB1,25,10,Blocked\n", ONLY_B),
    "a drop for each actuator": (
        "Type,DN,Kvs,SAX Δps [kPa],SAX Δpmax [kPa],SKD Δps [kPa],SKD Δpmax [kPa]\n"
        "A1,25,10,900,300,1600,400\nB1,80,100,100,75,175,200\n",
        [{"max_pressure_drop": "400 kPa"}, {"max_pressure_drop": "175 kPa"}],
    ),
    "actuators under one header": (
        "Type,DN,Kvs,Close-off (bar),\n,,,500 N,1000 N\nA1,50,40,3,6\nB1,100,160,-,1.5\n",
        [{"max_pressure_drop": "6 bar"}, {"max_pressure_drop": "1.5 bar"}],
    ),
    "a drop for each medium": (
        "Type,DN,Kvs,Max ΔP water (bar),Max ΔP steam (bar)\nA1,25,10,10,4\n",
        [{"max_pressure_drop": "4 bar"}],
    ),
    "a close-off under the largest drop": (
        "Type,DN,Kvs,Δpmax [bar],Close-off [kPa]\nA1,25,10,4,900\nB1,50,40,4,250\n",
        [{"max_pressure_drop": "4 bar"}, {"max_pressure_drop": "250 kPa"}],
    ),
    "limits merged across the sizes": (
        workbook(
            {"S": "DN|15|25\nKvs|4|8\nPN|25\nMax. perm. temperature °C|150"}, ["B3:C3", "B4:C4"]
        ),
        [{"max_pressure": "25 barg", "max_temperature": "150 degC"}] * 2,
    ),
    "limits as symbols": (
        "Type,DN,Kvs,PMO (barg),TS [°C],Schließdruck [bar]\nA1,25,10¹⁾,14,-10/+120,8*\n",
        [{"max_pressure": "14 barg", "max_temperature": "120 degC", "max_pressure_drop": "8 bar"}],
    ),
    "a status": ("Model,DN,Kvs,Status\nA1,25,10,Discontinued\nB1,25,10,Active\n", ONLY_B),
    "a flag for active": ("Model,DN,Kvs,Active\nA1,25,10,No\nB1,25,10,Yes\n", ONLY_B),
    "a flag for blocked": ("Model,DN,Kvs,Blocked\nA1,25,10,X\nB1,25,10,\n", ONLY_B),
    "a successor": ("Model,DN,Kvs,Info\nB1,25,10,Replaces the discontinued A1\n", ONLY_B),
    "a discontinued section": (
        "Model,DN,Kvs\nB1,25,10\nDiscontinued - no longer available\nA1,25,10\n",
        ONLY_B,
    ),
    "a file of format 1": (
        "Valves max. 120 °C\nsize,kvs,note\nDN25,10,discontinued\n",
        NO_LIMIT,
    ),
    "three ways among two": (
        "Model,Ways,DN,Kvs\nA1,3,25,10\nB1,2,25,10\n",
        [{"model": "A1", "ports": 3}, {"model": "B1"}],
    ),
    "three ways by title": (
        "3-way valves\nType,DN,Kvs\nA1,25,10\n\n2-way valves\nType,DN,Kvs\nB1,25,10\n",
        [{"model": "A1", "ports": 3}, {"model": "B1"}],
    ),
    "three ways alone": ("Model,Ways,DN,Kvs\nB1,3-way,25,10\n", ONLY_B),
    "accessories": (
        "Article,Description,DN,Kvs\n1,Actuator for globe valve,,\n2,Valve,25,10\n3,Gasket,25,-\n",
        [{"id": "2"}],
    ),
    "a column of currencies": (
        "Model,DN,Kvs,Price,Currency\nA1,25,10,300,EUR\nB1,25,10,280,GBP\n",
        [{"price": None}] * 2,
    ),
    "a price for ten": (
        "Material,DN,Kvs,Price,Price unit\n40001234,25,10,2500,10\n",
        [{"id": "40001234", "price": 250}],
    ),
    "a cost before the price": ("Model,DN,Kvs,Cost,Price\nA1,25,10,90,200\n", [{"price": 200}]),
    "a price with its year": ("Model,DN,Kvs,Price 2026\nA1,25,10,200\n", [{"price": 200}]),
    "a price under its currency": ("Model,DN,Kvs,EUR\nA1,25,10,200\n", [{"price": 200}]),
    "a price of nothing": ("Model,DN,Kvs,Price\nA1,25,10,0\n", [{"price": None}]),
    "a description": (
        "Item No,Description,Kvs\n1,Ball valve DN25 PN40 linear,16\n",
        [{"size": "25 DN", "max_pressure": "40 barg", "characteristic": "linear"}],
    ),
    "Spanish": (
        "Referencia;Modelo;Diámetro nominal;Kvs;Característica;Presión nominal;"
        "Presión diferencial máx. (bar);Temperatura máx. (°C);Precio\n"
        "R1;V1;DN25;10;Lineal;PN16;4;150;350\n",
        [IN_BAR],
    ),
    "Italian": (
        "Codice;Modello;DN;Kvs;Caratteristica;Pressione nominale;"
        "Pressione differenziale max (bar);Temperatura fluido (°C);Prezzo\n"
        "R1;V1;25;10;lineare;16;4;-10÷150;350\n",
        [IN_BAR],
    ),
    "Russian": (
        "Артикул;Модель;Ду, мм;Kvs;Характеристика;Ру, МПа;Макс. перепад давления, МПа;"
        "Температура макс., °C;Цена, руб.\nR1;V1;25;10;линейная;1,6;0,4;150;350\n",
        [IN_MPA],
    ),
    "Chinese": (
        "订货号,型号,公称通径 DN,额定流量系数 Kv,流量特性,公称压力 (MPa),允许压差 (MPa),"
        "工作温度 (℃),单价(元)\nR1,V1,25,10,直线,1.6,0.4,-20~150,350\n",
        [IN_MPA],
    ),
}


@pytest.mark.parametrize("name", TABLES)
def test_a_price_list(name):
    content, expected = TABLES[name]
    assert_holds(entries(content), expected)


@pytest.mark.parametrize(
    ("content", "said"),
    [
        ("Globe valves max. 16 bar at 120 °C\n" + ONE, "limit here is not applied"),
        (ONE + "\nNote: max. 120 °C\n", "limit here is not applied"),
        (ONE + "\nType,Δpmax [bar]\nA1,4\n", "limit here is not applied"),
        ("Type,DN,Kvs,TMA (°C)\nA1,25,10,300\n", "limits nothing"),
        ("Type,DN,Kvs,Δpmax [bar]\nA1,25,10,10 (6*)\n", "footnote is not applied"),
        ("Type,DN,Kvs,PN\nA1,25,10,16\nB1,50,40,\n", "line 3: It has no max_pressure"),
        ("Type,DN,Kvs,Price 2025,Price 2026\nA1,25,10,1,2\n", "Head one column just Price"),
        ("Type,DN,Kvs,Net price,List price\nA1,25,10,1,2\n", 'The price is "Net price"'),
    ],
)
def test_what_is_not_applied_is_remarked_on(content, said):
    assert said in remarks(content)


def test_a_valve_with_an_actuator_still_needs_its_rating():
    content = "Article,Description,DN,Kvs\n1,Valve,25,10\n2,Valve with actuator,50,\n"
    assert "no rating" in faults(content)[0]


@pytest.mark.parametrize(
    ("title", "max_pressure"),
    [
        ("Globe valve PN16, Prüfdruck max. 24 bar", "16 barg"),
        ("Globe valve PN16, shell max. 64 bar", "16 barg"),
        ("Globe valve PN40, control pressure max. 6 bar", "40 barg"),
        ("Globe valves PN16, Schließdruck max. 4 bar", "16 barg"),
        ("Globe valve with actuator (max. 6 bar)", None),
        ("Globe valves, pressure loss max. 0.5 bar", None),
        ("Globe valves Class 300 - 400 °F", None),
        ("Heating valves 80/60 °C", None),
        ("Chilled water valves 6/12 °C", None),
        ("Globe valves DN 15-50 - 150 °C", None),
        ("Globe valves, ambient temperature (-10 to 50 °C)", None),
        ("Vannes, température ambiante -10…50 °C", None),
    ],
)
def test_a_figure_of_something_else_is_no_limit(title, max_pressure):
    content = f'"{title}"\n{ONE}'
    limits = {"max_pressure": max_pressure, "min_temperature": None, "max_temperature": None}
    assert_holds(entries(content), [limits])
    assert "limit here is not applied" in remarks(content)


@pytest.mark.parametrize(
    ("column", "cell"),
    [
        ("Trim", '"3"" port"'),
        ("Description", "Globe valve + 3-way solenoid"),
        ("Bypass", "Blocked"),
        ("Old part no", "Obsolete"),
        ("Status", "EOL 2035"),
        ("Remark", "Discontinued model A0 is replaced by this"),
    ],
)
def test_a_two_way_valve_on_sale_is_kept(column, cell):
    assert len(entries(f"Type,DN,Kvs,{column}\nA1,80,100,{cell}\nB1,25,10,\n")) == 2


@pytest.mark.parametrize(
    "title",
    [
        "Relative flow characteristic: equal percentage",
        "Smallest controllable flow in % of Kvs: 2",
        "Kvs / 100 mm stroke",
    ],
)
def test_a_title_that_only_resembles_a_scale(title):
    content = f"{title}\nType,DN,Kv at 10%,Kv at 50%,Kv at 100%\nA1,25,1,4,10\n"
    assert entries(content)[0]["kv_at"] == [1, 4, 10]


def test_a_rating_proves_no_thousands_mark_for_a_smaller_size():
    assert "1,600" in faults("Type;DN;Kvs\nA;200;630\nB;15;1,600\n")[0]


def test_two_models_of_one_size_may_be_for_different_pipes():
    assert len(entries("Model,DN,Pipe size,Kvs\nA1,25,25,10\nB1,25,40,16\n")) == 2
