"""A quotation as a JSON call: lines, money, verdicts and requirements."""

import json
from decimal import Decimal

import pytest
from hypothesis import given, settings
from pytest import approx

import valvesizer
from tests.support.direct import ask, codes, post, refused, reply_to
from tests.support.strategies import enquiries, valve_lists
from valvesizer.cli import main

CASE = {"flow": "45 m3/h", "inlet_pressure": "6.7 barg", "pressure_drop": "1.6 bar"}
LINE = {"tag": "FV-101", "fluid": {"name": "water"}, "cases": [CASE]}
VALVE = {"id": "M-65", "model": "GX", "style": "globe", "size": "DN65", "rated_kv": 63}
PRICED = {"catalog": [VALVE | {"price": 1243.1}], "currency": "EUR"}


def selection(asked, *entries):
    catalog = {"catalog": [VALVE | each for each in entries]} if entries else {}
    return ask("select", LINE | asked | catalog)


def results(answer):
    return {each["name"]: each["result"] for each in answer["requirements"]}


def test_a_priced_line():
    answer = ask(
        "quote", PRICED | {"lines": [LINE | {"quantity": 3, "attributes": {"item": "10"}}]}
    )
    (line,) = answer["lines"]
    assert line.pop("selection")["selected"]["id"] == "M-65"
    assert line == {
        "tag": "FV-101",
        "quantity": 3,
        "attributes": {"item": "10"},
        "verdict": "ok",
        "total_price": 3729.3,
    }
    assert answer["counts"] == {"ok": 1, "review": 0, "do_not_buy": 0, "no_valve": 0, "failed": 0}
    assert (answer["total_price"], answer["currency"], answer["unpriced"]) == (3729.3, "EUR", 0)


@pytest.mark.parametrize(
    ("bad", "code", "pointer"),
    [
        (LINE | {"colour": 1}, "invalid_request", "/colour"),
        (LINE | {"quantity": 1.5}, "invalid_request", "/quantity"),
        (LINE | {"cases": [CASE, CASE | {"flow": "5 parsecs"}]}, "unknown_unit", "/cases/1/flow"),
        (LINE | {"cases": [{"pressure_drop": "1 bar"}]}, "missing_input", "/cases/0/flow"),
        (LINE | {"cases": [CASE] * 21}, "invalid_request", "/cases"),
        (LINE | {"fluid": {"name": "unobtainium"}}, "unknown_fluid", "/fluid/name"),
    ],
)
def test_a_bad_line_spoils_only_itself(bad, code, pointer):
    reply = reply_to("quote", PRICED | {"lines": [LINE, bad, 7, LINE]})
    answer = json.loads(reply.body)
    assert [line["verdict"] for line in answer["lines"]] == ["ok", "failed", "failed", "ok"]
    failed = answer["lines"][1]
    assert (failed["tag"], failed["problem"]["code"]) == ("FV-101", code)
    assert failed["problem"]["errors"][0]["pointer"] == pointer
    assert (reply.status, answer["total_price"], answer["unpriced"]) == (207, 2486.2, 2)


def test_faults_of_the_whole_enquiry():
    two = [VALVE | {"price": 1, "currency": each} for each in ("EUR", "USD")]
    refused("quote", {"lines": [LINE], "catalog": two}, "inconsistent_input", "/catalog")
    other = {"lines": [LINE], "catalog": two[:1], "currency": "USD"}
    refused("quote", other, "inconsistent_input", "/currency")
    assert len(post("quote", {"lines": [LINE], "colour": 1})["errors"]) == 1
    refused("quote", {"lines": [LINE] * 3}, "invalid_request", "/lines", max_lines=2)
    assert ask("quote", {"lines": [LINE], "catalog": two[:1]})["currency"] == "EUR"


@pytest.mark.parametrize(("path", "body"), [("quote", {"lines": [LINE]}), ("select", LINE)])
def test_another_catalogue_revision_is_a_conflict(path, body):
    revision = ask(path, body)["catalog_revision"]
    assert reply_to(path, body | {"catalog_revision": revision}).status == 200
    assert reply_to(path, body | {"catalog_revision": "0123"}).status == 409


def test_the_headings_options_serve_lines_that_have_none():
    own = LINE | {"criteria": {"max_travel": 95}}
    answer = ask("quote", {"criteria": {"max_travel": 70, "min_pn": 40}, "lines": [LINE, own]})
    first, second = (
        {r["name"]: r["asked"] for r in each["selection"]["requirements"]}
        for each in answer["lines"]
    )
    assert first == {"max_travel": "70 %", "min_pn": "PN40"}
    assert second == {"max_travel": "95 %", "min_pn": "PN40"}


@pytest.mark.parametrize(
    ("asked", "entry", "result"),
    [
        ({"criteria": {"material": "carbon steel"}}, {"body_material": "1.0619"}, "met"),
        ({"criteria": {"material": "Titanium"}}, {"body_material": "TITANIUM"}, "met"),
        ({"criteria": {"material": "titanium"}}, {"body_material": "WCB"}, "deviates"),
        ({"criteria": {"material": "WCB"}}, {}, "unchecked"),
        ({"criteria": {"min_pn": 40}}, {"pn": 40}, "met"),
        ({"criteria": {"min_pn": 40}}, {"pressure_class": 300}, "deviates"),
        ({"criteria": {"min_pn": 40}}, {}, "unchecked"),
        ({"criteria": {"min_pressure_class": 150}}, {"pn": 25}, "deviates"),
        ({"criteria": {"ports": 3}}, {"ports": 3}, "met"),
        ({"criteria": {"ports": 3}}, {}, "deviates"),
        ({"criteria": {"sour_service": True}}, {}, "unchecked"),
        ({"criteria": {"rated_kv": 40}}, {}, "deviates"),
        ({"model": "GX", "criteria": {"style_family": "ball"}}, {}, "deviates"),
        ({"leakage_class": "IV"}, {"leakage_class": "V"}, "met"),
        ({"leakage_class": "VI"}, {}, "unchecked"),
        ({"design_pressure": "16 barg"}, {"pn": 25}, "met"),
        ({"design_pressure": "16 barg"}, {}, "unchecked"),
        ({"remarks": ["Dreiwegeventil"]}, {}, "unchecked"),
    ],
)
def test_only_a_requirement_that_is_met_is_ok(asked, entry, result):
    answer = selection(asked, entry)
    assert answer["requirements"][-1]["result"] == result
    assert answer["verdict"] == ("ok" if result == "met" else "review")


def test_an_entry_that_meets_a_requirement_ranks_before_a_cheaper_one_that_is_silent():
    entries = ({"id": "silent", "price": 1}, {"id": "tight", "price": 2, "leakage_class": "IV"})
    answer = selection({"leakage_class": "IV", "rank_by": "price"}, *entries)
    assert answer["selected"]["id"] == "tight"


def test_a_three_way_valve_is_picked_only_when_asked_for():
    entries = ({"id": "3", "ports": 3, "price": 1}, {"id": "2", "price": 2})
    assert selection({"rank_by": "price"}, *entries)["selected"]["id"] == "2"
    assert selection({"criteria": {"ports": 3}}, *entries)["selected"]["id"] == "3"


def test_a_generic_valve_takes_on_what_is_asked_but_has_two_ports():
    asked = {"material": "titanium", "min_pn": 40, "ports": 3}
    answer = selection({"criteria": asked, "leakage_class": "IV"})
    assert results(answer) == {
        "leakage_class": "met",
        "min_pn": "met",
        "ports": "deviates",
        "material": "met",
    }
    assert (answer["selected"]["pn"], answer["selected"]["body_material"]) == (40, "titanium")


def test_an_unknown_rotary_valve_takes_a_butterflys_factors_with_a_caution():
    answer = selection({}, {"style": "rotary"})
    assert answer["selected"]["cases"][0]["factors"]["fl"] == 0.62
    assert "style_assumed" in codes(answer["warnings"])


def test_prices_in_two_currencies_are_not_ranked_without_a_word():
    entries = [{"price": 1, "attributes": {"Currency": each}} for each in ("EUR", "JPY")]
    assert "currencies_differ" in codes(selection({"rank_by": "price"}, *entries)["warnings"])


def test_a_warning_carries_its_figures_and_may_be_accepted_unless_critical():
    fast = selection({}, {"size": "DN50"})
    (note,) = (each for each in fast["warnings"] if each["code"] == "high_velocity")
    assert note["value"] == approx(45 / 3600 / (3.14159265 * 0.025**2), rel=1e-3)
    assert (note["limit"], note["unit"], note["cases"]) == (5, "m/s", ["case 1"])
    accepted = {"accepted_warnings": [{"code": "high_velocity", "reason": "Start-up only."}]}
    assert (fast["verdict"], selection(accepted, {"size": "DN50"})["verdict"]) == ("review", "ok")
    assert selection(accepted, {"size": "DN32"})["verdict"] == "do_not_buy"


def test_a_failed_item_echoes_its_tag_and_a_schema_error_lists_every_bad_field():
    bad = {"tag": "FV-9", "fluid": {"name": 1}, "flow": 5, "colour": "red"}
    (item,) = post("cv/batch", {"items": [bad]})["results"]
    assert item["tag"] == "FV-9"
    assert [each["pointer"] for each in item["problem"]["errors"]][:2] == ["/fluid/name", "/flow"]


@settings(max_examples=60)
@given(enquiries())
def test_ok_means_all_is_met_and_the_total_is_the_sum_of_the_lines(enquiry):
    answer = json.loads(reply_to("quote", enquiry).body, parse_float=Decimal)
    total = Decimal(0)
    for line in answer["lines"]:
        found = line.get("selection", {})
        is_clean = all(each["result"] == "met" for each in found.get("requirements", ()))
        is_clean = is_clean and all(
            note["severity"] == "info" for note in found.get("warnings", ())
        )
        assert (line["verdict"] == "ok") == (is_clean and "selected" in found)
        price = found.get("selected", {}).get("price")
        assert line.get("total_price") == (price and price * line["quantity"])
        total += line.get("total_price", 0)
    assert answer["total_price"] == total
    assert answer["unpriced"] == sum("total_price" not in line for line in answer["lines"])


@settings(max_examples=25)
@given(valve_lists())
def test_a_file_and_its_enquiry_give_the_same_quotation(text):
    rows = text.splitlines()
    extra = ["Qty,Remarks,PN,Project", "2,,40,A", "0,Titanium,,B", ",,,", "x,,16,"]
    data = "\n".join(f"{row},{more}" for row, more in zip(rows, extra, strict=False)).encode()
    valves = ask("valve-list", data, query="select=true")["valves"]
    lines = ask("quote", ask("enquiry", data) | {"max_candidates": 5})["lines"]
    for name in ("tag", "verdict", "quantity", "selection"):
        assert [each.get(name) for each in lines] == [each.get(name) for each in valves]


def test_a_row_that_could_not_be_read_fails_its_line_until_it_is_corrected():
    data = b"Tag,Case,Fluid,Flow [m3/h],dP [bar]\nV1,min,water,5,1\nV1,max,water,lots,1"
    enquiry = ask("enquiry", data)
    assert "Row 3" in ask("quote", enquiry)["lines"][0]["problem"]["detail"]
    case = enquiry["lines"][0]["cases"][1]
    case["flow"], _ = "20 m3/h", case.pop("problem")
    assert ask("quote", enquiry)["counts"]["failed"] == 0


def test_python_the_command_and_mcp_give_the_routes_answer(client, tmp_path):
    enquiry = PRICED | {"lines": [LINE | {"quantity": 2}]}
    expected = client.post("/v1/quote", json=enquiry).json()
    assert valvesizer.quote(**enquiry).to_dict() == expected
    source, target = tmp_path / "enquiry.json", tmp_path / "quote.json"
    source.write_text(json.dumps(enquiry))
    assert main(["select", str(source), "-o", str(target)]) == 0
    assert json.loads(target.read_text()) == expected
    call = {"name": "quote_valves", "arguments": enquiry}
    message = {"jsonrpc": "2.0", "id": 1, "method": "tools/call", "params": call}
    accept = {"Accept": "application/json, text/event-stream"}
    result = client.post("/mcp", json=message, headers=accept).json()["result"]
    assert result["structuredContent"] == expected
    assert "Total 2486.2 EUR" in result["content"][0]["text"]


def test_the_command_writes_a_lists_enquiry(tmp_path, capsysbinary):
    source = tmp_path / "list.csv"
    source.write_text("Tag,Fluid,Flow [m3/h],dP [bar]\nV1,water,5,1")
    assert main(["enquiry", str(source), "--customer", "Acme"]) == 0
    expected = ask("enquiry", source.read_bytes(), query="customer=Acme")
    assert json.loads(capsysbinary.readouterr().out) == expected
    assert expected["document"] == {"customer": "Acme"}


def test_a_carbon_steel_body_is_not_ok_for_seawater_unless_it_is_asked_for():
    sea, steel = {"fluid": {"name": "seawater"}, "temperature": "20 degC"}, {"body_material": "WCB"}
    assert "material_review" in codes(selection(sea, steel)["warnings"])
    assert selection(sea | steel, steel)["verdict"] == "ok"
