"""The view "Select a valve", in a real browser."""

import json

import pytest
from playwright.sync_api import expect

PICK = "Globe DN65 Kvs 63"
CATALOG = b"""Model,Part number,Style,Size,Kvs,Class,Price,Seat diameter,Stem diameter,Packing
GX,GX-050,globe,DN50,25,150,1840,40 mm,12.7 mm,ptfe
GX,GX-065,globe,DN65,63,150,2310,65 mm,12.7 mm,ptfe
GX,GX-080,globe,DN80,100,300,2950,80 mm,12.7 mm,ptfe
"""
MARKUP = "<img src=x onerror=alert(1)>"


@pytest.fixture
def page(tab, server):
    tab.goto(f"{server.url}/#select")
    expect_valve(tab, PICK)
    return tab


def expect_valve(page, text):
    expect(page.locator("#selected:not(.stale) #verdict h2")).to_have_text(text)


def field(page, name):
    return page.locator(f'#enquiry [name="{name}"]')


def unfold(page, *titles):
    for title in titles:
        page.locator("#enquiry summary", has_text=title).click()


def paste(page, cell, text):
    page.evaluate("(text) => navigator.clipboard.writeText(text)", text)
    field(page, f"cases.{cell}").press("ControlOrMeta+v")


def grid(page):
    """Each row of the cases: its unit, if it has one, and its cells."""
    return page.locator("#cases tr:has(input)").evaluate_all(
        "(rows) => rows.map((row) => [...row.querySelectorAll('select, input')]"
        ".map((each) => each.value).join('|'))"
    )


def line(page, label):
    return page.locator("#valve-cases tr", has_text=label).locator("td")


def upload(page, selector, name, content):
    page.set_input_files(selector, {"name": name, "mimeType": "text/plain", "buffer": content})


def sent_to(page, route):
    bodies = []
    page.on("request", lambda each: route in each.url and bodies.append(each.post_data_json))
    return bodies


def test_three_cases_to_a_pdf_by_keyboard_on_a_phone(page, downloaded):
    page.set_viewport_size({"width": 360, "height": 700})
    sheets = sent_to(page, "/datasheet")
    page.get_by_role("button", name="New").press("Enter")
    expect(page.locator("#selection-status")).to_contain_text("Enter a case")
    # Past Open and Save to the phase; then the tag, the service, the style, and the cases by rows.
    keys = (
        "Tab Tab Tab ArrowRight ArrowRight Tab =TV-301 Tab Tab Tab Tab Tab Tab Tab =kg/h "
        "Tab =700 Tab =1900 Tab =2400 Tab Tab =10 Tab =9.8 Tab =9.6 Tab Tab =6.5 Tab =7.6 Tab =8.1"
    )
    for key in keys.split():
        page.keyboard.type(key[1:]) if key[0] == "=" else page.keyboard.press(key)
    expect(line(page, "Pressure drop")).to_have_text(["3.5 bar", "2.2 bar", "1.5 bar"])
    expect(line(page, "Outlet superheat")).to_have_count(3)
    page.locator("#candidates :checked").press("ArrowDown")
    expect(page.locator("#verdict")).to_contain_text("Your choice")

    name, sheet = downloaded("Datasheet as PDF")
    assert (name, sheet[:5]) == ("TV-301-datasheet.pdf", b"%PDF-")
    assert sheets[0]["model"] == page.locator("#verdict h2").inner_text()
    assert [case["flow"] for case in sheets[0]["cases"]] == ["700 kg/h", "1900 kg/h", "2400 kg/h"]
    for fold in page.locator("summary:visible").all():
        fold.press("Enter")
    assert page.evaluate("document.documentElement.scrollWidth") <= 360


def test_another_valve_brings_its_own_travel_noise_curve_and_datasheet(page, downloaded):
    expect(line(page, "Travel")).to_have_text(["48 %", "74 %", "85 %"])
    noise = line(page, "Noise").all_inner_texts()
    other = page.locator("#candidates tr", has_text="Globe DN80 Kvs 100")
    expect(other).to_contain_text("larger body")
    with page.expect_response(lambda each: '"rated_kv":100' in (each.request.post_data or "")):
        other.get_by_role("radio").check()
    expect(line(page, "Travel")).to_have_text(["37 %", "62 %", "74 %"])
    assert line(page, "Noise").all_inner_texts() != noise
    expect(page.locator("#curve")).to_be_visible()
    sheet = downloaded("Datasheet as HTML")[1].decode()
    assert "Globe DN80 Kvs 100" in sheet
    assert PICK not in sheet
    page.get_by_role("button", name="Back to the recommendation").click()
    expect_valve(page, PICK)


WHOLE = ["low|high", "gpm|50|200", "psig|90|80", "psig|60|65", "bar||", "°F|70|75"]
UNLABELLED = ["m3/h|10|20", "barg|8|7", "barg|4|5", "bar||", "degC|25|26"]
PASTES = [  # into which cell, the block, the grid then, and what is reported as not used
    (
        "0.flow",
        "\tUnit\tlow\thigh\nFlow rate\tgpm\t50\t200\nP1\tpsig\t90\t80\nP2\tpsig\t60\t65\n"
        "Temp.\t°F\t70\t75\nFlow coefficient\t\t9\t52\n",
        WHOLE,
        ["Flow coefficient | 9 | 52"],
    ),
    (
        "2.temperature",
        "Case\tFlow (gpm)\tInlet pressure [psig]\tOutlet pressure, psig\tT\tNote\r\n"
        "\t\t\t\t°F\t\r\n"
        'low\t50\t90\t60\t70\t"two\nlines"\r\nhigh\t200\t80\t65\t75\t\r\n',
        WHOLE,
        ["Note | two lines"],
    ),
    (
        "0.name",
        "Q\tcusec\t1\t2\nP1\tkg/cm2g\t8\t7",
        ["|", "cusec|1|2", "kg/cm2g|8|7", "barg||", "bar||", "degC||"],
        [],
    ),
    ("0.name", "a\t10\t8\t4\t25\nb\t20\t7\t5\t26", ["a|b", *UNLABELLED], []),
    (
        "0.flow",
        "10\t20\n8\t7\n4\t5\n4\t2\n25\t26\n1\t2",
        ["|", *UNLABELLED[:3], "bar|4|2", UNLABELLED[4]],
        ["1 | 2"],
    ),
    (
        "2.flow",
        "Q [L/s]\t12\nΔp [kPa]\t150\nP1 [barg]\t6\nQ [L/s]\t13",
        [
            "minimum|normal|maximum",
            "m3/h|15|35|12 L/s",
            "barg|7.8|7.2|6",
            "barg|4.6|4.9|",
            "kPa|||150",
            "degC|30|30|",
        ],
        ["Q [L/s] | 13"],
    ),
]


def test_a_paste_is_read_either_way_up_and_says_what_it_left_out(page):
    before = grid(page)
    for cell, block, expected, unused in PASTES:
        paste(page, cell, block)
        expect(page.locator("#pasted")).to_be_visible()
        assert grid(page) == expected
        assert page.locator("#pasted-unused").inner_text().splitlines()[1:] == unused
        page.get_by_role("button", name="Undo the paste").click()
        assert grid(page) == before
    paste(page, "0.flow", "10\t8\t4\t25\n20\t7\t5\t26")
    page.get_by_role("button", name="Swap rows and columns").click()
    assert grid(page) == ["|", *UNLABELLED]
    expect(line(page, "Flow")).to_have_text(["10 m3/h", "20 m3/h"])


def test_a_fault_is_marked_at_its_cell_past_an_empty_case(page):
    for row in ("flow", "inlet_pressure", "outlet_pressure", "temperature"):
        field(page, f"cases.0.{row}").fill("")
    field(page, "cases.2.outlet_pressure").fill("9")
    expect(page.locator("#cases-error")).to_contain_text("Outlet pressure in “maximum”")
    expect(field(page, "cases.2.outlet_pressure")).to_have_attribute("aria-invalid", "true")
    expect(page.locator("#selected")).to_be_hidden()
    page.get_by_role("button", name="Remove case 3").click()
    expect(line(page, "Flow")).to_have_text(["35 m3/h"])
    unfold(page, "Criteria")
    field(page, "criteria.min_travel").fill("95")
    expect(page.locator("#enquiry .error:visible")).to_contain_text("“Least travel” under")


def test_a_critical_warning_and_no_fit_are_said_in_words(page):
    paste(page, "0.name", "Flow [t/h]\t30\nP1 [barg]\t120\nP2 [barg]\t2.7\nT [degC]\t140")
    expect(page.locator("#verdict")).to_contain_text("do not buy")
    expect(page.locator("#valve-warnings li").first).to_contain_text("Critical")
    paste(page, "0.name", "Flow [t/h]\t0.01\t50\nP1 [barg]\t7\t7\nP2 [barg]\t5\t5")
    expect_valve(page, "No valve fits")
    expect(page.locator("#verdict")).to_contain_text("split range")
    page.locator("#candidates input").first.check()
    expect(page.locator("#verdict")).to_contain_text("Rejected")


def test_a_mixture_is_flashed_at_the_inlet(page):
    page.locator('#enquiry [value="two_phase"]').check()
    field(page, "fluid.name").fill("")
    unfold(page, "Mixture")
    field(page, "fluid.composition").fill("methane 20; n-hexane 80")
    paste(page, "0.name", "Flow [kg/h]\t3000\nP1 [barg]\t10\nP2 [barg]\t8\nT [degC]\t30")
    expect(line(page, "Vapour at the outlet")).to_contain_text("% by mass")


def test_a_late_answer_does_not_replace_a_later_one(page):
    held = []
    page.route("**/v1/select", lambda route: held.append(route), times=1)
    with page.expect_request("**/v1/select"):
        page.get_by_role("button", name="Remove case 3").click()
    expect(page.locator("#selected")).to_have_js_property("inert", True)
    expect(page.locator("#selection-status")).to_have_text("Selecting…")
    page.get_by_role("button", name="Remove case 2").click()
    expect(line(page, "Flow")).to_have_text(["15 m3/h"])
    with page.expect_event("requestfinished", lambda each: each == held[0].request):
        held[0].continue_()
    page.evaluate("fetch('healthz').then((response) => response.text())")  # the page has its turn
    expect(line(page, "Flow")).to_have_text(["15 m3/h"])


def test_a_catalogue_is_loaded_and_saved_with_the_enquiry(page, downloaded):
    upload(page, "#enquiry-catalog input", "bad.csv", b"model,style,rated_kv\nA,globe,x\nB,wob,4")
    expect(page.locator("#enquiry-catalog .faults li")).to_contain_text(['"x"', '"wob"'])
    upload(page, "#enquiry-catalog input", "gx.csv", CATALOG)
    unfold(page, "Design and shut-off", "Datasheet heading")
    field(page, "shutoff_pressure_drop").fill("10")
    field(page, "leakage_class").select_option("IV")
    facts = page.locator("#selected:not(.stale) #valve-facts")
    for fact in ("Shut-off thrust", "Seat leakage", "GX-065", "2,310"):
        expect(facts).to_contain_text(fact)
    expect(page.locator("#candidates tr", has_text="GX-050")).to_contain_text("rating too small")
    page.get_by_role("radio", name="GX-080").check()
    field(page, "document.project").fill("Unit 100")
    before, (name, saved) = grid(page), downloaded("Save")

    page.reload()
    expect_valve(page, PICK)
    later = json.loads(saved)
    later["fields"]["criteria.colour"] = "red"
    upload(page, "#enquiry-file", name, json.dumps(later).encode())
    expect(page.locator("#enquiry-file-error")).to_contain_text("no field for criteria.colour")
    upload(page, "#enquiry-file", name, saved)
    expect(facts).to_contain_text("GX-080")
    assert grid(page) == before
    sheet = downloaded("Datasheet as HTML")[1].decode()
    assert "GX-080" in sheet
    assert "Unit 100" in sheet


def test_entries_of_one_name_are_told_apart(page, downloaded):
    alike = [
        {"model": "GX", "size": size, "rated_kv": kv} for size, kv in [("DN80", 100), ("DN65", 63)]
    ]
    sheets = sent_to(page, "/datasheet")
    upload(page, "#enquiry-catalog input", "gx.json", json.dumps(alike).encode())
    expect_valve(page, "GX DN65")
    page.get_by_role("radio", name="GX DN80").check()
    downloaded("Datasheet as HTML")
    assert [entry["rated_kv"] for entry in sheets[0]["catalog"]] == [100]


def test_markup_stays_text(page):
    entry = {"model": MARKUP, "id": MARKUP, "rated_kv": 63, "attributes": {MARKUP: MARKUP}}
    upload(page, "#enquiry-catalog input", f"{MARKUP}.json", json.dumps([entry]).encode())
    paste(page, "0.name", f"Case\t{MARKUP}\nFlow\t40\nP1\t7\nP2\t5\n{MARKUP}\t1")
    for place in ("#valve-cases", "#verdict", "#valve-facts", "#candidates", "#pasted"):
        expect(page.locator(place)).to_contain_text(MARKUP)
    field(page, "cases.0.flow").fill(MARKUP)
    expect(page.locator("#cases-error")).to_contain_text(MARKUP)
    expect(page.locator('img[src="x"]')).to_have_count(0)


def test_the_page_works_behind_a_path_prefix(tab, server, downloaded):
    prefix, strays = f"{server.url}/tools/valves/", []

    def proxy(route):
        url = route.request.url
        if not url.startswith(prefix):
            strays.append(url)
        route.continue_(url=url.replace(prefix, f"{server.url}/"))

    tab.route(f"{server.url}/**", proxy)
    tab.goto(f"{prefix}#select")
    expect_valve(tab, PICK)
    assert downloaded("Datasheet as PDF")[1].startswith(b"%PDF-")
    assert (tab.url, strays) == (f"{prefix}#select", [])
