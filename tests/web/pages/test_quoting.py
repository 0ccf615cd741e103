"""The view "Quote a list", in a real browser."""

import io

import openpyxl
import pytest
from playwright.sync_api import expect

MARKUP = "<img src=x onerror=alert(1)>"
# "Wanted" is no header that the service knows, and the inlet pressure has no basis.
LIST = f"""Tag,Fluid,Wanted,Inlet pressure [bar],Outlet pressure [barg],Temperature [degC],{MARKUP}
FV-1,water,40,7,5,30,x
{MARKUP},water,16,7,5,30,y
""".encode()


@pytest.fixture
def page(tab, server):
    tab.goto(f"{server.url}/#quote")
    expect(tab.locator("#list-catalog")).to_contain_text("The service's own")
    return tab


def upload(page, selector, name, content):
    page.set_input_files(selector, {"name": name, "mimeType": "text/plain", "buffer": content})


def tags(page):
    return page.locator("#quoted:not(.stale) #tags tbody tr")


def texts_in(workbook):
    sheets = openpyxl.load_workbook(io.BytesIO(workbook))
    return {str(cell) for sheet in sheets for row in sheet.values for cell in row}


def test_a_column_is_corrected_and_the_quotation_follows(page, downloaded):
    upload(page, "#file", "unit 100.csv", LIST)
    expect(page.locator("#list-notes")).to_contain_text("Not sized")
    page.get_by_label("Wanted: read as").select_option("flow")
    page.get_by_label("Wanted: unit").fill("kg")
    expect(page.get_by_label("Wanted: unit")).to_have_attribute("aria-invalid", "true")
    expect(page.locator("#quoted")).to_be_hidden()
    page.get_by_label("Wanted: unit").fill("m3/h")
    page.get_by_label("Inlet pressure [bar]: unit").fill("barg")
    expect(page.locator("#quoted:not(.stale) #quote-verdict")).to_contain_text("2 of 2 tags")
    expect(page.get_by_label("Inlet pressure [bar]: unit")).to_be_focused()

    catalog = b"model,style,size,rated_kv\nGX-A,globe,DN65,63\nGX-B,globe,DN40,25\n"
    upload(page, "#list-catalog input", "gx.csv", catalog)
    expect(tags(page)).to_contain_text(["GX-A", "GX-B"])
    expect(tags(page).last).to_contain_text(MARKUP)
    expect(page.locator('img[src="x"]')).to_have_count(0)
    name, workbook = downloaded("Quotation as XLSX")
    assert name == "unit 100-quotation.xlsx"
    assert {"GX-A", "GX-B"} <= texts_in(workbook)
    assert downloaded("Quotation as PDF")[1].startswith(b"%PDF-")


def test_the_example_is_dropped_and_a_file_that_is_no_list_takes_its_answer_away(page, downloaded):
    page.set_viewport_size({"width": 360, "height": 700})
    transfer = page.get_by_role("link", name="example enquiry").evaluate_handle(
        """async (link) => { const transfer = new DataTransfer();
        transfer.items.add(new File([await (await fetch(link.href)).blob()], "example.csv"));
        return transfer; }"""
    )
    page.dispatch_event("#drop-zone", "drop", {"dataTransfer": transfer})
    expect(tags(page)).to_contain_text(["FV-101", "PV-201", "TV-301", "LV-302", "FV-401"])
    expect(tags(page).last).to_contain_text("5-stage globe")
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    assert "FV-401" in texts_in(downloaded("Sizing only")[1])
    upload(page, "#file", "a.csv", b"hello")
    expect(page.locator("#list-error")).to_contain_text("header")
    expect(page.locator("#quoted")).to_be_hidden()


def test_a_list_that_is_refused_is_read_once_its_columns_are_named(page):
    upload(page, "#file", "a.csv", b"Xa,Xb,Xc,Xd\nFV-1,water,40 m3/h,2 bar\n")
    expect(page.locator("#list-error")).to_contain_text("table of columns")
    fields = {"Xa": "tag", "Xb": "fluid.name", "Xc": "flow", "Xd": "pressure_drop"}
    for header in fields:
        page.get_by_label("letter or header").fill(header)
        page.keyboard.press("Enter")
    for header, name in fields.items():
        page.get_by_label(f"{header}: read as").select_option(name)
    expect(tags(page)).to_contain_text(["Kvs"])


def test_every_field_on_offer_is_one_that_a_list_may_have(page, client):
    fields = page.evaluate('import("./static/columns.js").then((module) => module.LIST_FIELDS)')
    content = b"Tag,Fluid,Flow [m3/h],Pressure drop [bar],Other\nA,water,1,1,1\n"
    for name in {each["name"] for each in fields} - {"tag", "fluid.name", "flow", "pressure_drop"}:
        query = {"columns": f'{{"Other": "{name}"}}'}
        answer = client.post("/v1/valve-list", params=query, content=content).json()
        columns = answer["columns"] + answer.get("unread_columns", [])
        assert name in [column.get("field") for column in columns], answer
