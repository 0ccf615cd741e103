"""What users kept from the page of release 1.1 opens whole, in a real browser.

That page made the files in tests/data/page, and showed the figures that are expected here.
"""

import json
from urllib.parse import parse_qsl

from playwright.sync_api import expect

from tests.support.server import ROOT

FOLDER = ROOT / "tests/data/page"


def expect_values(page, form, values):
    for name, value in values.items():
        control = page.locator(f'{form} [name="{name}"]')
        if control.first.get_attribute("type") == "radio":
            control = page.locator(f'{form} [name="{name}"]:checked')
        expect(control, name).to_have_value(value)


def test_a_saved_enquiry_opens_with_its_catalogue_and_its_chosen_valve(tab, server, downloaded):
    path = FOLDER / "enquiry-1.json"
    saved = json.loads(path.read_bytes())
    tab.goto(f"{server.url}/#select")
    expect(tab.locator("#enquiry-catalog")).to_contain_text("The service's own")
    tab.set_input_files("#enquiry-file", path)

    expect(tab.locator("#selected:not(.stale) #valve-facts")).to_contain_text("GX-080")
    expect(tab.locator("#verdict")).to_contain_text("Your choice")
    required = tab.locator("#valve-cases tr", has_text="Required Cv").locator("td")
    expect(required).to_have_text(["11.62", "27.68", "41.09"])
    expect_values(tab, "#enquiry", saved["fields"])
    for index, case in enumerate(saved["cases"]):
        expect_values(tab, "#enquiry", {f"cases.{index}.{k}": text for k, text in case.items()})
    # Whatever form a saved file has by now, no entry of the catalogue is lost from it.
    again = downloaded("Save")[1].decode()
    assert [each["id"] for each in saved["catalog"]["entries"] if each["id"] not in again] == []


def test_a_calculator_link_opens_with_every_value(tab, server):
    fragment = (FOLDER / "calculator-link-1.1.txt").read_text(encoding="utf-8").strip()
    tab.goto(f"{server.url}/{fragment}")
    expect(tab.locator("#answer:not(.stale) #headline dd").first).to_have_text("10.38")
    expect_values(tab, "#duty", dict(parse_qsl(fragment.removeprefix("#"))))
