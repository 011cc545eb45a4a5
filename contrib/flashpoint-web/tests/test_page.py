"""The page in headless Chromium. With SCREENSHOTS set to a folder, it leaves pictures there."""

import json
import os
import shutil
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

import flashpoint

CHROMIUM = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
pytestmark = pytest.mark.skipif(CHROMIUM is None, reason="needs Chromium on the PATH")
expect.set_options(timeout=60_000)


@pytest.fixture(scope="module")
def browser():
    quiet = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM, args=quiet)


@pytest.fixture
def page(browser, address):
    opened, faults, asked = browser.new_page(viewport={"width": 1200, "height": 800}), [], []
    opened.on("pageerror", lambda error: faults.append(error))
    opened.on("request", lambda request: asked.append(request.url))
    opened.goto(address)
    yield opened
    opened.close()
    assert faults == []
    assert all(url.startswith((address, "blob:", "data:")) for url in asked)


def picture(page, name):
    if folder := os.environ.get("SCREENSHOTS"):
        expect(page.locator("[aria-busy=true]")).to_have_count(0)
        page.screenshot(path=Path(folder, f"{name}.png"), full_page=True)


def type_rows(page, **amounts):
    """By the keyboard alone."""
    page.get_by_label("Ingredient 1", exact=True).focus()
    for name, amount in amounts.items():
        for text in (name, str(amount)):
            page.keyboard.type(text)
            page.keyboard.press("Tab")
        page.keyboard.press("Tab")


def paste(page, text):
    page.get_by_label("Ingredient 1", exact=True).evaluate(
        """(field, text) => {
            const clipboardData = new DataTransfer();
            clipboardData.setData("text", text);
            field.dispatchEvent(new ClipboardEvent("paste", { clipboardData, cancelable: true }));
        }""",
        text,
    )


def celsius(amounts):
    return flashpoint.compose(list(amounts)).estimate(amounts, "mass").flash_point_C


def shows(page, value, unit="C"):
    expect(page.locator(".number")).to_have_text(f"{value:.1f} °{unit}".replace("-", "−"))


def test_the_result_follows_the_typing_and_a_link_restores_it(page, browser):
    type_rows(page, IPA=40, water=60)
    shows(page, expected := celsius({"IPA": 40, "water": 60}))
    expect(page.locator(".taken").first).to_contain_text("CAS 67-63-0")
    expect(page.get_by_role("row", name="ghs")).to_contain_text("flammable liquid")
    page.get_by_label("Show").select_option("F")
    shows(page, 1.8 * expected + 32, "F")
    (other := browser.new_page()).goto(page.url)
    shows(other, 1.8 * expected + 32, "F")
    other.close()
    page.get_by_label("Activity model").select_option("ideal")
    expect(page.locator("#details")).to_contain_text("Models: liaw, ideal")


def test_completion(page):
    page.get_by_label("Ingredient 1", exact=True).press_sequentially("House")
    expect(page.locator("#names option").first).to_have_attribute("value", "House Solvent")


@pytest.mark.parametrize(
    "text",
    [
        "Name\tCAS No.\tEC No.\tConcentration (% w/w)\nEthanol\t64-17-5\t200-578-6\t10 - <25\nAqua\t7732-18-5\t\trest",
        "Chemical name CAS EC Weight-%\nEthanol 64-17-5 200-578-6 ≥10 - <25 Flam. Liq. 2, H225\n"
        "Water 7732-18-5 balance",
        "ethanol 10-25\nwater rest",
    ],
)
def test_pasted_rows(page, text):
    paste(page, text)
    shows(page, celsius({"ethanol": "10-25", "water": "rest"}))
    expect(page.locator("#headline")).to_contain_text(f"Worst case: {celsius({'ethanol': 25, 'water': 75}):.1f}")


def test_an_unclear_paste_gives_no_number(page):
    paste(page, "ethanol\t10\t70\nwater\t90\t30")
    expect(page.locator("#headline")).to_contain_text("Give the amount of ethanol")


def test_unknown_ingredients_and_text_that_looks_like_markup(page):
    paste(page, "tolune\t20\n<img src=x onerror=alert(1)>\t50\nSolvent Q\t30")
    rows = page.locator("#rows li")
    expect(page.locator("#headline")).to_contain_text("<img src=x")
    picture(page, "unknown")
    expect(rows.nth(2).get_by_role("button", name="It is non-volatile")).to_have_count(0)
    rows.nth(0).get_by_role("button", name="toluene", exact=True).click()
    rows.nth(1).get_by_role("button", name="non-volatile").click()
    rows.nth(2).get_by_role("button", name="like").click()
    page.keyboard.type("undecane")
    page.keyboard.press("Tab")
    page.keyboard.type("61 C")
    like = {"name": "Q", "like": "undecane", "flash_point": "61 C"}
    shows(page, flashpoint.compose(["toluene", like]).estimate([20, 30], "mass").flash_point_C)
    assert page.locator("img").count() == 0


def test_an_unknown_solvent_cannot_be_left_out(page):
    paste(page, "Solvent Q\t30\nunobtainium\t70")
    solvent, other = (page.locator("#rows li").nth(row) for row in (0, 1))
    expect(other.get_by_role("button", name="It is non-volatile")).to_be_visible()
    expect(solvent.get_by_role("button", name="It is like")).to_be_visible()
    expect(solvent.get_by_role("button", name="It is non-volatile")).to_have_count(0)


def test_doubts_come_first_and_information_is_folded(page):
    def with_notices(route):
        notices = [{"text": f"Some {severity}.", "severity": severity} for severity in ("info", "warning", "doubt")]
        route.fulfill(json=route.fetch().json() | {"notices": notices})

    page.route("**/api/ask/view", with_notices)
    paste(page, "ethanol\t40\nwater\t60")
    expect(page.locator("#details li:visible")).to_have_text(["Some doubt.", "Some warning."])
    page.locator("#information summary").click()
    expect(page.get_by_text("Some info.")).to_be_visible()


def test_what_if(page):
    type_rows(page, acetone=10, water=90)
    shows(page, celsius({"acetone": 10, "water": 90}))
    for panel in ("sweep", "dilute", "evaporate", "calibrate"):
        page.locator(f"#{panel} summary").press("Enter")
    needed = flashpoint.dilute(
        flashpoint.compose(["acetone", "water"]), [10, 90], "water", out_of="ghs:2", basis="mass"
    )
    expect(page.locator("#dilute .answer")).to_contain_text(f"{needed.amount:.3g} parts of water")
    expect(page.locator("#sweep .curve, #evaporate .curve")).to_have_count(2)
    page.get_by_label("Measured for").fill("9")
    page.get_by_role("button", name="Calibrate").click()
    expect(page.locator("#details")).to_contain_text("Calibrated: flash point of acetone +")
    assert float(page.locator(".number").inner_text().split()[0]) == pytest.approx(9, abs=0.3)
    picture(page, "what-if")


def test_downloads(page):
    paste(page, "mineral spirits\t35\nxylene\t2.5 - <10\nalkyd resin\t35\ntitanium dioxide\trest")
    page.locator("#sweep summary").click()
    page.get_by_label("Ingredient", exact=False).and_(page.locator("select")).select_option("xylene")
    files = []
    for name in ("report", "config"):
        with page.expect_download(timeout=60_000) as download:
            page.get_by_role("button", name=f"Download the {name}").click()
        files.append(Path(download.value.path()).read_text(encoding="utf-8"))
    restored = flashpoint.compose(json.loads(files[1])).estimate()
    shows(page, restored.flash_point_C)
    assert f"Worst case: {restored.worst_case.flash_point_C:.1f}" in files[0]
    picture(page, "page")
    page.set_viewport_size({"width": 360, "height": 700})
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    unlabelled = (
        "[...document.querySelectorAll('input, select')].filter((e) => !e.labels.length && !e.ariaLabel).length"
    )
    assert page.evaluate(unlabelled) == 0
    picture(page, "phone")


def test_a_table_comes_back(page):
    page.locator("#file").set_input_files(
        {"name": "blends.csv", "mimeType": "text/csv", "buffer": b"ethanol,water\n40,60\n"}
    )
    with page.expect_download(timeout=60_000) as download:
        page.get_by_role("button", name="By mass").click(timeout=60_000)
    assert download.value.suggested_filename == "blends-results.csv"
    assert f"{celsius({'ethanol': 40, 'water': 60}):.6f}"[:-1] in Path(download.value.path()).read_text(
        encoding="utf-8"
    )
    expect(page.locator("#table-answer")).to_contain_text("Layout: wide")
