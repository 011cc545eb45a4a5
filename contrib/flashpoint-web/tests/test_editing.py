"""An edit changes what it says, and nothing else."""

import json
import re
from urllib.parse import quote

import pytest
from in_browser import (
    PHONE,
    add_test,
    celsius,
    click,
    downloaded,
    drop,
    fill_in,
    look,
    names,
    paste,
    settle,
    shows,
    type_rows,
)
from playwright.sync_api import expect

import flashpoint

LAST_NAME = "#rows > li:last-child .name"


def figure(page):
    settle(page)
    return float(page.locator(".number").inner_text().split()[0])


def section_9(page):
    settle(page)
    return page.locator(".copied").first.text_content()


def open_config(page, amounts, *components):
    declared = [*components, *(name for name in amounts if name not in [each["name"] for each in components])]
    config = {"components": declared, "mixture": {"basis": "mass", "amounts": amounts}}
    drop(page, "product.json", json.dumps(config).encode())
    expect(page.locator(".number")).to_be_visible()


def test_a_test_stays_with_its_blend(page):
    open_config(page, {"thinner": 50, "dodecane": 50}, {"name": "thinner", "parts": {"nonane": 20, "decane": 80}})
    add_test(page, "50")
    assert "measured" in section_9(page)
    page.get_by_label("Amount of part 1 of thinner").fill("400")
    assert "calculated" in section_9(page)
    tested = flashpoint.compose(["nonane", "decane", "dodecane"]).calibrated([([10, 40, 50], "50 C")], "mass")
    assert figure(page) == pytest.approx(tested.estimate([400, 80, 480], "mass").flash_point_C, abs=0.06)
    page.get_by_label("Amount of part 1 of thinner").fill("20")
    saved = downloaded(page, "Save the config")
    click(page, "New")
    drop(page, "saved.json", saved)
    expect(page.locator(".copied").first).to_contain_text("measured")
    page.get_by_label("Ingredient 2", exact=True).fill("octane")
    assert "calculated" in section_9(page)
    assert "This mixture" not in downloaded(page, "Download the report").decode()


def test_a_row_and_a_part_of_one_name_are_two_materials(page):
    premix = {"name": "resin", "parts": {"alkyd resin": 50, "white spirit": 50}, "basis": "mass"}
    open_config(page, {"resin": 50, "white spirit": 50}, premix)
    before, row = figure(page), page.locator("#rows > li").nth(1).locator(".taken").text_content()
    click(page, "Edit part 2 of resin")
    page.locator(".parts .own:visible").fill("62")
    expect(page.locator(".parts .taken").nth(1)).to_contain_text("62.0 °C, as you entered")
    expect(page.locator("#rows > li").nth(1).locator(".taken")).to_have_text(row)
    own = {"name": "own", "like": "white spirit", "flash_point": "62 C"}
    shows(page, celsius({"alkyd resin": 25, "own": 25, "white spirit": 50}, [own]))
    assert before < figure(page) < 55


def test_a_premix_has_a_basis_of_its_own(page):
    type_rows(page, {"water": 50, "Blend 7": 50}, key="Enter")
    click(page, "List its parts")
    fill_in(page, "ethanol", 50, "glycerol", 50, key="Enter")
    page.get_by_label("Amounts by").select_option("mole")
    settle(page)
    expect(page.locator(".taken").nth(1)).to_have_text("A premix, by mass")
    page.get_by_label("Amounts by").select_option("mass")
    click(page, "Edit ingredient 2")
    page.locator(".parts-basis:visible").select_option("volume")
    premix = {"name": "B", "parts": {"ethanol": 50, "glycerol": 50}, "basis": "volume"}
    shows(page, celsius({"water": 50, "B": 50}, [premix]))


def test_another_spelling_keeps_a_rows_values_and_another_substance_does_not(page):
    own = {"name": "Propan-2-oll", "cas": "67-63-0", "flash_point": "10 C"}
    open_config(page, {"Propan-2-oll": 60, "water": 40}, own)
    add_test(page, "18")
    name, before = page.get_by_label("Ingredient 1", exact=True), figure(page)
    for spelling in ("propan-2-oll ", "Propan-2-ool", "Propan-2-ol", "isopropanol"):
        name.fill(spelling)
        assert (figure(page), "measured" in section_9(page)) == (before, True)
        expect(page.locator(".taken").first).to_contain_text("CAS 67-63-0 · flashes at 10.0 °C, as you entered")
    name.fill("Propan-1-ol")
    expect(page.locator(".taken").first).to_contain_text("CAS 71-23-8")
    expect(page.locator(".taken").first).to_contain_text("What was given for Propan-2-oll is not used")
    name.fill("acetonee")
    expect(page.locator(".choices .suggested").first).to_have_text("acetone", ignore_case=True)


def test_another_grade_does_not_keep_the_flash_point(page):
    open_config(page, {"Exxsol D60": 100}, {"name": "Exxsol D60", "flash_point": "68 C"})
    page.get_by_label("Ingredient 1", exact=True).fill("Exxsol D40")
    shows(page, celsius({"Exxsol D40": 100}))


@pytest.mark.parametrize("page", ["de-DE"], indirect=True)
def test_decimal_commas_and_a_test_beside_a_mistyped_amount(page):
    page.set_viewport_size(PHONE)
    type_rows(page, {"ethanol": "7o,5", "water": "29,5"})
    add_test(page, "21,5")
    expect(page.locator("#test-fault")).to_contain_text("not added. Check the amount of ethanol")
    expect(page.get_by_label("Amount of ingredient 1")).to_have_attribute("aria-invalid", "true")
    expect(page.locator(".taken .fault")).to_contain_text("'7o,5' is not a number")
    look(page, "mistyped", on_a_phone_too=True)
    page.get_by_label("Amount of ingredient 1").fill("70,5")
    shows(page, celsius({"ethanol": 70.5, "water": 29.5}))
    add_test(page, "21,5")
    assert section_9(page).replace("\xa0", " ") == "Flash point: 21.5 °C (closed cup, measured)."


@pytest.mark.parametrize("page", ["en-US"], indirect=True)
def test_the_united_states_get_fahrenheit(page):
    type_rows(page, {"ethanol": 40, "water": 60})
    shows(page, 1.8 * celsius({"ethanol": 40, "water": 60}) + 32, "F")


def test_what_looks_like_a_fraction_is_asked_about(page):
    type_rows(page, {"ethanol": "0.7", "water": "rest"})
    click(page, "They are fractions")
    shows(page, celsius({"ethanol": 70, "water": 30}))


def test_a_suggestion_is_next_in_the_order_of_the_keyboard(page):
    type_rows(page, {})
    fill_in(page, "tolune")
    page.keyboard.type("100")
    settle(page)
    page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    shows(page, celsius({"toluene": 100}))


def test_dilution_leaves_the_whole_transport_class_and_keeps_the_choice(page):
    type_rows(page, {"isopropanol": 70, "water": 30})
    page.locator("#dilute summary").click()
    page.get_by_label("Class to leave").select_option("transport")
    page.get_by_label("Amount of ingredient 2").fill("3o")
    settle(page)
    page.get_by_label("Amount of ingredient 2").fill("30")
    settle(page)
    calculator = flashpoint.compose(["isopropanol", "water"])
    needed = flashpoint.dilute(calculator, [70, 30], "water", out_of="transport", basis="mass")
    text = page.locator("#dilute .answer").inner_text()
    plain, safe = (float(each.replace(",", "")) for each in re.findall(r"([\d,.]+) parts(?: of|\.)", text))
    assert "out of every class of Transport" in text
    assert 1 <= plain / needed.amount < 1.01 and 1 <= safe / needed.cautious_amount < 1.01


def test_messages_are_for_the_page(page):
    type_rows(page, {"limonene": 40, "diacetone alcohol": 60})
    page.locator("#headspace summary").click()
    page.get_by_label("Pressure").fill("90")
    expect(page.locator("#headspace .answer")).to_contain_text("Flash point at this pressure")
    page.locator("#advanced summary").click()
    page.get_by_label("Activity model").select_option("wilson")
    expect(page.locator("#headline")).to_have_text("The model wilson lacks values that these ingredients need.")
    click(page, "Use the default models")
    shows(page, celsius({"limonene": 40, "diacetone alcohol": 60}))


@pytest.mark.parametrize(
    "text",
    [
        "ethanol 400\nwater 600",
        "ethanol\t400\tg\nwater\t600\tg",
        "ethanol\t40\nwater\t60\nTotal\t100",
        "1\tethanol\t40\n2\twater\t60",
        "1\tethanol\t64-17-5\t40\t%\n2\twater\t7732-18-5\t60\t%",
    ],
)
def test_pasted_lines_with_no_header_are_rows(page, text):
    paste(page, text)
    shows(page, celsius({"ethanol": 40, "water": 60}))


def test_a_paste_loses_nothing(page):
    paste(page, "Dear colleague, here is nothing.")
    expect(page.locator("#opening .fault")).to_be_visible()
    expect(page.locator("#pasted")).to_have_value("Dear colleague, here is nothing.")
    click(page, "Type the ingredients")
    page.get_by_label("Name of the product").fill("Mine")
    paste(page, "acetone\t\tg\nwater\t60\tg", into=LAST_NAME)
    expect(page.locator("#headline")).to_have_text("Give the amount of acetone.")
    expect(page.get_by_label("Name of the product")).to_have_value("Mine")


def test_pasted_amounts_by_mass_are_not_taken_by_volume(page):
    type_rows(page, {"water": "rest"})
    page.get_by_label("Amounts by").select_option("volume")
    paste(page, "Ingredient\twt %\nethanol\t40\nacetone\t5", into=LAST_NAME)
    expect(page.locator("#opening")).to_contain_text("by mass, and yours are by volume")
    assert names(page) == ["water", ""]
    click(page, "All are by mass")
    shows(page, celsius({"ethanol": 40, "acetone": 5, "water": 55}))


def test_a_table_outlasts_another_table_a_new_save_and_a_reload(page, tmp_path):
    page.route("**/api/ask/table/results*", lambda route: None, times=1)
    drop(page, "first.csv", b"id,ethanol (wt%),water (wt%)\na,40,60\nb,50,50")
    click(page, "Solve 2 mixtures")
    (path := tmp_path / "second.csv").write_text("id,acetone (wt%),water (wt%)\nx,40,60\ny,40,60\nz,10,90")
    page.locator("#file").set_input_files(path)
    expect(page.locator("#table-columns tbody tr")).to_have_text(["x4060", "y4060", "z1090"])
    click(page, "Solve 3 mixtures")
    expect(page.locator(".results tbody tr")).to_have_count(3)
    path.write_text("saved again")
    page.reload()
    page.get_by_role("button", name="z", exact=True).click()
    shows(page, celsius({"acetone": 10, "water": 90}))


def test_a_blend_that_is_found_can_be_used_and_its_entries_copied(page):
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    amounts = {"toluene": 50, "xylene": 50}
    type_rows(page, amounts)
    page.locator("#reformulate summary").click()
    page.locator("#without").get_by_label("toluene").check()
    settle(page)
    click(page, "Find blends")
    best = flashpoint.reformulate(amounts, basis="mass", out_of="ghs:2", without=["toluene"]).blends[0]
    look(page, "reformulate", on_a_phone_too=True)
    click(page, "Use blend 1")
    shows(page, best.estimate.flash_point_C)
    assert names(page) == [*best.amounts, ""]
    click(page, "Copy section 9")
    assert page.evaluate("navigator.clipboard.readText()") == best.estimate.section_9
    click(page, "Undo")
    shows(page, celsius(amounts))


def test_a_link_of_the_last_release_opens_whole(page):
    rows = [{"name": "white spirit", "amount": "90", "own": "30 C"}, {"name": "decane", "amount": "10"}]
    page.goto(f"{page.url}#{quote(json.dumps({'rows': rows, 'basis': 'mass', 'tests': []}))}")
    shows(page, celsius({"white spirit": 90, "decane": 10}, [{"name": "white spirit", "flash_point": "30 C"}]))
