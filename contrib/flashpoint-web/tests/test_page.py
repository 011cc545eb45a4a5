"""The page in headless Chromium."""

import codecs
import csv
import json
import math
import re

import pytest
from in_browser import (
    PHONE,
    SHEET,
    add_test,
    celsius,
    click,
    downloaded,
    drop,
    fill_in,
    look,
    names,
    paste,
    pdf_of,
    settle,
    shows,
    type_rows,
)
from playwright.sync_api import expect

import flashpoint


def test_the_answer_follows_the_typing_and_a_link_restores_it(page):
    look(page, "start")
    type_rows(page, {"IPA": "10-40", "water": "rest"})
    shows(page, middle := celsius({"IPA": 25, "water": 75}))
    expect(page.locator(".sentences")).to_contain_text(f"{celsius({'IPA': 40, 'water': 60}):.1f} °C")
    expect(page.locator(".taken").first).to_contain_text("CAS 67-63-0")
    expect(page.locator(".verdict")).to_contain_text("GHS category 2, H225")
    expect(page.locator(".classes th:visible").first).to_have_text("EU CLP")
    expect(page.locator("#class-nfpa-30")).to_be_hidden()
    page.get_by_label("Region").select_option("KR")
    expect(page.locator(".classes th:visible").first).to_contain_text("Korea")
    page.get_by_label("Unit of temperature").select_option("F")
    page.reload()
    shows(page, 1.8 * middle + 32, "F")
    page.locator("#advanced summary").click()
    page.get_by_label("Activity model").select_option("ideal")
    shows(page, 1.8 * celsius({"IPA": 25, "water": 75}, models={"activity": "ideal"}) + 32, "F")


def test_the_page_leads_with_the_number_the_class_and_its_chance(page):
    amounts = {"2-propanol": "3 %", "alcohol ethoxylate": "1 %"}
    type_rows(page, amounts)
    figure = celsius({"2-propanol": 3, "alcohol ethoxylate": 1, "water": 96})
    chance = flashpoint.compose(list(amounts)).estimate(amounts, "mass").classification.chance("ghs")
    expected = rf"^{figure:.1f}\s°C\s*Class to use\s*GHS category 3, H226\s*chance {100 * chance:.0f}\s%\s*in doubt"
    expect(page.locator("#headline")).to_have_text(re.compile(expected))
    expect(page.locator("#headline")).to_be_in_viewport()


def test_the_keyboard_loses_nothing(page):
    amounts = {"ethyl acetate": 10, "butyl acetate": 30, "House Solvent": 60}
    type_rows(page, amounts)
    page.keyboard.type("tolu")
    expect(page.locator("#names option").first).to_have_attribute("value", re.compile("toluene", re.IGNORECASE))
    page.keyboard.type("ene\n5\nwater")
    assert names(page) == [*amounts, "toluene", "water", ""]
    click(page, "Remove ingredient 2")
    click(page, "Remove ingredient 1")
    assert names(page) == ["House Solvent", "toluene", "water", ""]
    page.keyboard.press("Control+z")
    click(page, "Undo")
    assert names(page) == [*amounts, "toluene", "water", ""]
    expect(page.get_by_label("Amount of ingredient 2")).to_have_value("30")


def test_a_doubt_is_mended_where_it_is_shown(page):
    type_rows(page, {"ethanol": 15, "mineral spirits": 5})
    expect(page.locator("#total")).to_contain_text("20 parts")
    click(page, "They are per cent")
    amounts = {"ethanol": "15 %", "mineral spirits": "5 %"}
    expect(page.locator("#explained").get_by_role("button", name="The rest is water")).to_be_visible()
    assert page.locator(".notice:visible").count() <= 3
    assert not re.search(r"--[a-z]|γ|unifac|liaw|\w=\w", page.locator("#result").text_content())
    look(page, "doubts", on_a_phone_too=True)
    click(page.locator("#explained"), "The rest is water")
    shows(page, celsius(amounts, rest="water"))
    click(page, "Enter the flash point of mineral spirits")
    page.keyboard.type("62")
    shows(page, celsius(amounts, [{"name": "mineral spirits", "flash_point": "62 C"}], rest="water"))


def test_on_a_phone_the_answer_stays_in_view(page):
    page.set_viewport_size(PHONE)
    click(page, "Hand sanitiser")
    page.locator("#headspace summary").click()
    expect(page.locator("#glance")).to_contain_text(page.locator(".number").text_content())
    expect(page.locator("#glance")).to_be_in_viewport()


def test_unknown_ingredients_and_text_that_looks_like_markup(page):
    type_rows(page, {"tolune": 20, "<img src=x onerror=alert(1)>": 50, "Solvent Q": 30, "Blend 7": 10}, key="Enter")
    rows = page.locator("#rows > li")
    expect(page.locator("#headline")).to_contain_text("Blend 7")
    look(page, "unknown")
    expect(rows.nth(2).get_by_role("button", name="It is not volatile")).to_have_count(0)
    rows.nth(0).get_by_role("button", name="toluene", exact=True).click()
    click(rows.nth(1), "It is not volatile")
    click(rows.nth(2), "It is like")
    fill_in(page, "undecane", 61)
    click(rows.nth(3), "List its parts")
    fill_in(page, "heptane", 10, "decane", 90)
    components = [
        {"name": "Q", "like": "undecane", "flash_point": "61 C"},
        {"name": "Blend", "parts": {"heptane": 10, "decane": 90}, "basis": "mass"},
        {"name": "solid", "role": "non-volatile"},
    ]
    shows(page, celsius({"toluene": 20, "solid": 50, "Q": 30, "Blend": 10}, components))
    assert page.locator("main img").count() == 0


def test_a_name_of_two_substances_is_split_and_never_cut_down_to_one(page):
    type_rows(page, {"acrylic resin (butyl acetate)": 100})
    choices = page.locator(".choices button")
    expect(choices).to_have_text(["It is like…", "List its parts", "Go on without it"])
    choices.nth(1).click()
    fill_in(page, 60, "", 40)
    shows(page, celsius({"acrylic resin": 60, "butyl acetate": 40}))


def test_a_dilution_beyond_all_use_gets_no_figure(page):
    type_rows(page, {"xylene": 100})
    page.locator("#dilute summary").press("Enter")
    expect(page.locator("#dilute .answer")).to_contain_text("No practical amount")


def test_a_failed_row_names_no_option_of_the_command(page):
    drop(page, "blends.csv", b"id,ingredient,wt %\nodd,Zorbex,50\nodd,ethanol,50\nplain,ethanol,100")
    click(page, "Solve 2 mixtures")
    expect(page.locator(".results .fault")).to_contain_text("Zorbex")
    expect(page.locator(".results .fault")).not_to_contain_text("--")


def test_what_if_in_fahrenheit(page):
    type_rows(page, {"acetone": 10, "water": 90})
    page.get_by_label("Unit of temperature").select_option("F")
    for panel in ("sweep", "dilute", "evaporate", "headspace", "calibrate"):
        page.locator(f"#{panel} summary").press("Enter")
    calculator = flashpoint.compose(["acetone", "water"])
    needed = flashpoint.dilute(calculator, [10, 90], "water", out_of="ghs:2", basis="mass")
    expect(page.locator("#dilute .answer")).to_contain_text(f"{math.ceil(needed.amount * 10) / 10:g} parts of water")
    expect(page.locator("#sweep .curve, #evaporate .curve")).to_have_count(2)
    expect(page.locator("#headspace .answer")).to_contain_text("can ignite")
    expect(page.get_by_label("Stored at")).to_have_value("68")
    look(page, "what-if")
    assert not re.search(r"°C|\d\sK\b", " ".join(page.locator("#result, #what-if").all_text_contents()))

    add_test(page, "48")
    held = []
    page.route("**/api/ask/view", lambda route: held.append(route), times=1)
    with page.expect_request("**/api/ask/view"):
        page.get_by_label("Name of the product").fill("Remover")
    expect(page.locator("#dilute .answer")).to_have_css("opacity", "0.45")
    held[0].continue_()
    settle(page)
    assert float(page.locator(".number").inner_text().split()[0]) == pytest.approx(48, abs=0.6)


def test_the_report_and_the_config_give_the_pages_number(page):
    click(page, "Alkyd paint")
    page.get_by_label("Amount of ingredient 2").fill("20-25")
    add_test(page, "30")
    figure = page.locator(".number").text_content().replace("\xa0", " ")
    report, config = downloaded(page, "Download the report").decode(), downloaded(page, "Save the config")
    assert f'class="result">{figure}<' in report
    assert all(part in report for part in ("<h1>Alkyd paint</h1>", "20 to 25 %", "This mixture", "30.0 °C"))
    assert f"{flashpoint.compose(json.loads(config)).estimate().flash_point_C:.1f} °C" == figure

    click(page, "New")
    drop(page, "Paint 7.json", config)
    expect(page.locator(".number")).to_have_text(figure)
    expect(page.get_by_label("Name of the product")).to_have_value("Alkyd paint")
    page.get_by_label("Ingredient 4", exact=True).focus()
    fill_in(page, "acetone", 5)
    expect(page.locator(".verdict")).to_contain_text("category 2")


def test_a_pdf_is_read_and_its_stated_value_is_checked(page):
    pdf = pdf_of(SHEET)
    drop(page, "broken.pdf", pdf[:200])
    expect(page.locator("#opening .fault")).to_contain_text("broken.pdf")
    drop(page, "cleaner.pdf", pdf)
    shows(page, celsius({"ethanol": 65, "water": 35}))
    expect(page.get_by_label("Name of the product")).to_have_value("Glass cleaner")
    expect(page.locator(".stated")).to_contain_text("70 °C")
    expect(page.locator(".notice").first).to_have_attribute("data-code", "stated-too-high")
    look(page, "sheet")
    page.get_by_label("Amount of ingredient 1").fill("2 %")
    page.get_by_label("Amount of ingredient 2").fill("rest")
    expect(page.locator(".notice").first).to_have_attribute("data-code", "agrees")


def test_a_paste_that_is_not_all_understood_leaves_the_class_in_doubt(page):
    paste(page, "Acetone 67-64-1 60 - 80 %\nToluene 108-88-4 20 - 30 %\nEthanol 64-17-5")
    expect(page.locator("#reading")).to_contain_text("Not understood")
    expect(page.locator("[data-code=sheet-not-understood]")).to_be_visible()
    click(page, "I have checked the rows")
    expect(page.locator("[data-code=sheet-not-understood]")).to_have_count(0)


def test_pasted_cells_go_to_the_table_reader(page):
    type_rows(page, {"water": "rest"})
    paste(page, "ethanol\t30\nacetone\t5", into="#rows > li:last-child .name")
    shows(page, celsius({"ethanol": 30, "acetone": 5, "water": 65}))
    click(page, "New")
    paste(page, "Ingredient\tA (wt%)\tB (wt%)\nethanol\t10\t70\nwater\t90\t30")
    expect(page.get_by_role("button", name="Solve 2 mixtures")).to_be_visible()


def test_a_table_is_checked_solved_sorted_and_opened(page):
    rows = ["id,ethanol,water,Zork", "Märzen,95,5,1", "weak,35,65,2", "wrong,-1,5,3", "strong,50,50,4"]
    drop(page, "blends.csv", "\n".join(rows).encode())
    page.get_by_label("Role of Zork").select_option("keep")
    click(page, "By mass")
    look(page, "table-reading")
    click(page, "Solve 4 mixtures")
    ids = page.locator(".results tbody th")
    expect(ids).to_have_text(["wrong", "weak", "strong", "Märzen"])
    look(page, "table-results", on_a_phone_too=True)
    click(page, "Flash point")
    expect(ids).to_have_text(["Märzen", "strong", "weak", "wrong"])

    content = downloaded(page, "Download as CSV")
    first = next(csv.DictReader(content.decode("utf-8-sig").splitlines()))
    assert content.startswith(codecs.BOM_UTF8)
    assert (first["id"], first["predicted_C"]) == ("Märzen", f"{celsius({'ethanol': 95, 'water': 5}):.1f}")

    click(page, "weak")
    shows(page, celsius({"ethanol": 35, "water": 65}))
    click(page, "Back to the table")
    expect(ids.first).to_have_text("Märzen")
