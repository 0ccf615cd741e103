"""What a list asks of a valve narrows the choice, or the tag says that it did not."""

import csv
import io

import pytest

from tests.support.lists import sized

HEADER, DUTY = "Tag;Fluid;Flow m3/h;P1 barg;P2 barg;T °C", "V1;Water;40;6;5;20"
BY_PN = "Model;Style;DN;Kvs;PN\nLight;globe;65;63;16\nHeavy;globe;80;63;40"
BY_CLASS = "Model;Style;DN;Kvs;Class\nLight;globe;65;63;150\nHeavy;globe;80;63;300"


@pytest.fixture
def quoted(client):
    def first_line(*lines, catalog=None):
        files = {"file": ("list.csv", "\n".join(lines))}
        files |= {"catalog": ("maker.csv", catalog)} if catalog else {}
        response = client.post("/v1/valve-list?select=true&output=csv", files=files)
        return next(csv.DictReader(io.StringIO(response.content.decode("utf-8-sig"))))

    return first_line


@pytest.mark.parametrize("catalog", [BY_PN, BY_CLASS])
@pytest.mark.parametrize(
    ("header", "cell", "model"),
    [
        ("PN", "16", "Light"),
        ("PN", "25", "Heavy"),
        ("Nenndruck", "PN 40", "Heavy"),
        ("Pressure rating", "PN16/40", "Heavy"),
        ("PN", "4711", "Light"),  # a part number
    ],
)
def test_a_pn(quoted, header, cell, model, catalog):
    line = quoted(f"{HEADER};{header}", f"{DUTY};{cell}", catalog=catalog)
    status = "OK" if catalog == BY_PN and cell != "4711" else "Review"  # a class deviates
    assert (line["Model"], line["Status"], line[header]) == (model, status, cell)


@pytest.mark.parametrize(("cells", "model"), [("100;", "Heavy"), ("40;Light", "Light")])
def test_a_pn_that_cannot_be_met(quoted, cells, model):
    line = quoted(f"{HEADER};PN;Model", f"{DUTY};{cells}", catalog=BY_PN)
    assert (line["Model"], line["Status"]) == (model, "Review")
    assert "this valve is rated at PN" in line["Worst warning"]


def test_a_noise_limit_with_no_pipe(quoted):
    line = quoted(f"{HEADER};Max noise dBA", f"{DUTY};85")
    assert (line["Model"], line["Status"]) == (quoted(HEADER, DUTY)["Model"], "OK")
    assert quoted(f"{HEADER};Max noise dBA;Line size / Sch", f'{DUTY};85;4" / 80')["Status"] == "OK"


def test_a_doubt_of_the_size_comes_before_an_uneven_gain(quoted):
    line = quoted(
        "Station;Gas;Min flow Sm3/h;Max flow Sm3/h;Min P1 barg;Max P1 barg;P2 barg;T °C",
        "PCV/1;Natural gas;2000;10000;8;19;4;10",
    )
    assert line["Tag"] == "PCV/1"
    assert "must be larger" in line["Worst warning"]
    assert "gain" in line["Other warnings"]


@pytest.mark.parametrize("phase", ["Superheated steam", "Vapeur surchauffée", "dampfförmig"])
def test_a_steam_let_down_gets_no_choked_butterfly(quoted, phase):
    # A drop of 0.38 of the inlet pressure, and a butterfly chokes at 0.35 × 1.3 / 1.4.
    header = "Tag;Fluid;Phase;Flow t/h;P1 bara;P2 bara;T °C;Line size;Valve type"
    duty = f"V1;Steam;{phase};6;21;13;280;DN100;"
    assert "globe" in quoted(header, duty)["Model"].lower()
    asked = quoted(header, f"{duty}Butterfly")
    assert (asked["Status"], "chokes at the disc" in asked["Worst warning"]) == ("Review", True)


@pytest.mark.parametrize(
    ("catalog", "header", "cell", "model", "status"),
    [
        (BY_PN, "Class", "150", "Light", "Review"),
        (BY_PN, "Class", "300", "Heavy", "Review"),
        (BY_PN, "Class", "600", "", "No valve"),
        (BY_PN, "End connection", "PN40", "Heavy", "OK"),
        (BY_PN, "End connection", "Flanged PN40", "Heavy", "Review"),  # the ends are unchecked
        (BY_CLASS, "End connection", "Flanged ANSI 300 RF", "Heavy", "Review"),
        (BY_CLASS, "Remarks", "Class 300 flanges", "Heavy", "Review"),
        (BY_CLASS, "Remarks", "From the 600# steam header", "Light", "Review"),
    ],
)
def test_a_rating_of_either_kind_wherever_it_stands(quoted, catalog, header, cell, model, status):
    line = quoted(f"{HEADER};{header}", f"{DUTY};{cell}", catalog=catalog)
    assert (line["Model"], line["Status"]) == (model, status)


def test_a_rating_in_a_title_or_among_classes(quoted):
    assert quoted("All valves PN40 flanged", HEADER, DUTY, catalog=BY_PN)["Model"] == "Heavy"
    line = quoted(f"{HEADER};Rating", f"{DUTY};PN40", "V2;Water;40;6;5;20;300#", catalog=BY_PN)
    assert (line["Model"], line["Status"]) == ("Heavy", "OK")


@pytest.mark.parametrize(
    ("barg", "celsius", "status"), [(15, 100, "OK"), (9, 300, "OK"), (13, 300, "Review")]
)
@pytest.mark.parametrize("source", ["list", "catalogue"])
def test_a_pn_holds_less_when_hot(quoted, source, barg, celsius, status):
    duty = f"V1;Nitrogen;1.2;{barg};{barg - 0.4};{celsius};{'16' * (source == 'list')}"
    catalog = None if source == "list" else BY_PN.rpartition("\n")[0]
    line = quoted("Tag;Fluid;Flow t/h;P1 barg;P2 barg;T °C;PN", duty, catalog=catalog)
    assert line["Status"] == status


def test_a_pn_under_the_duty(quoted):
    assert "PN16 is asked for" in quoted(f"{HEADER};PN", "V1;Water;40;20;19;20;16")["Worst warning"]


@pytest.mark.parametrize(
    ("asked", "own", "status"),
    [
        *[(asked, "WCB", "Review") for asked in ("316L", "Duplex", "CF8M")],
        *[(asked, "EN-GJL-250", "Review") for asked in ("CF8M", "Carbon steel")],
        *[("1.4408", "1.4408", "OK"), ("Carbon steel", "WCB", "OK"), ("By vendor", "WCB", "OK")],
    ],
)
def test_a_body_material(quoted, asked, own, status):
    catalog = f"Model;Style;DN;Kvs;Material\nG;globe;65;63;{own}"
    line = quoted(f"{HEADER};Body material", f"{DUTY};{asked}", catalog=catalog)
    assert line["Status"] == status


@pytest.mark.parametrize(
    ("remark", "status"),
    [
        *[(text, "Review") for text in ("Butterfly valve", "Globe valves not acceptable")],
        *[(text, "Review") for text in ("Linear trim", "Valve to be line size", "On/off")],
        *[(text, "Review") for text in ("Turndown 100:1", "Self-acting", "316 SS body required")],
        *[(text, "Review") for text in ("NACE MR0175 required", "Ball type, fail closed")],
        *[(text, "Review") for text in ("Globe valve only", "Feeds the ball mill", "Nur Titan")],
        *[(text, "OK") for text in ("", "-", "None", "n/a", "TBA")],
    ],
)
def test_any_remark_is_for_review(quoted, remark, status):
    line = quoted(f"{HEADER};Line size;Remarks", f"{DUTY};DN100;{remark}", catalog=BY_PN)
    assert line["Status"] == status


@pytest.mark.parametrize(
    ("header", "cell", "status"),
    [
        ("Max SPL @ 1m (dBA)", "40", "No valve"),
        ("Bruit max (dBA)", "40", "No valve"),
        ("Noise [dBA]", "<60", "Review"),
        ("Noise [dBA]", "<110", "Review"),
        ("Remarks", "Noise shall not exceed 60 dB(A) at 1 m", "Review"),
        ("Sour service", "Yes", "Review"),
        ("Sour service", "No", "OK"),
        ("Service", "Sour gas to amine", "Review"),
    ],
)
def test_noise_and_sour_service_in_other_words(quoted, header, cell, status):
    duty = f"V1;Steam;5;10;8;190;DN150;{cell}"
    assert (
        quoted(f"Tag;Fluid;Flow t/h;P1 barg;P2 barg;T °C;Line size;{header}", duty)["Status"]
        == status
    )


@pytest.mark.parametrize(
    ("header", "first", "second"),
    [("Ref", "V1", "V1"), ("Position", "1", "1"), ("Station", "Hill Road", "")],
)
def test_cases_under_one_name_get_one_valve(quoted, header, first, second):
    rest = "Case;Fluid;Flow m3/h;P1 barg;P2 barg"
    line = quoted(f"{header};{rest}", f"{first};min;Water;5;6;5", f"{second};max;Water;40;6;5")
    assert (line["Tag"], float(line["Rated Kv"]) > 40) == (first, True)


def test_a_minimum_case_with_no_tag_is_not_quoted_as_a_valve_without_a_word(quoted):
    line = quoted("Case;Fluid;Flow m3/h;P1 barg;P2 barg", "min;Water;5;6;5", "max;Water;40;6;5")
    assert line["Status"] == "Review"


def test_a_total_under_a_loosely_named_column_of_tags():
    rows = ("V1;min;Water;5;6;5", "V1;max;Water;40;6;5", "Total;;;45;12;10")
    answer = sized("Ref;Case;Fluid;Flow m3/h;P1 barg;P2 barg", *rows)
    assert [row["tag"] for row in answer["rows"]] == ["V1", "V1"]
    assert [row["row"] for row in answer["ignored_rows"]] == [4]
