"""What the page shows is what the command gives: also after an edit, a reload, and saving and opening again.

With SHEETS set to a folder, every PDF in it is compared too.
"""

import csv
import json
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
from in_browser import SHEET, add_test, click, downloaded, drop, look, pdf_of, settle
from playwright.sync_api import expect

from flashpoint.toolkit import shown_chance

SHEETS = {
    "too-high": SHEET,
    "additives": SHEET.replace("Water            7732-18-5 ", "Additives        Proprietary"),
    "states-lower": SHEET.replace("60 - 70 ", "1 - 5   ").replace("30 - 40", "95 - 99").replace("70 °C", "12 °C"),
    "not-understood": SHEET.replace("SECTION 4", "Acetone          67-64-1\nSECTION 4").replace("70 °C", "20 °C"),
}
CONFIG = """
facts = { use = "paint" }
[mixture]
basis = "mass"
amounts = { resin = "40-50", "white spirit" = 20, "titanium dioxide" = "rest" }
[[components]]
name = "resin"
parts = { "alkyd resin" = 70, xylene = 30 }
basis = "volume"
[[components]]
name = "white spirit"
flash_point = "41 C"
[[components]]
name = "titanium dioxide"
"""
TABLE = "id,ethanol (wt%),water (wt%),flash point C,use\nranged,10-40,rest,,perfumery\ntested,30,70,24,\nlow,5,95,15,\n"


def command(*arguments):
    ran = subprocess.run([sys.executable, "-m", "flashpoint", *map(str, arguments)], capture_output=True, text=True)
    assert ran.stdout, ran.stderr
    return json.loads(ran.stdout) if "--json" in arguments else ran.stdout


def said(estimate):
    """Return the number, the class, its chance and doubt, and section 9, from the command's JSON."""
    celsius, ghs = estimate["flash_point_C"], estimate["classification"]["ghs"]
    chance = (ghs["chances"] or {}).get(ghs["class"] or "none")
    return {
        "number": None if celsius is None else round(celsius, 1),
        "class": ghs["class"],
        "chance": shown_chance(chance or 0) if ghs["chances"] else None,
        "in_doubt": ghs["in_doubt"],
        "section_9": estimate["section_9"],
    }


def shown(page):
    expect(page.locator(".number")).to_be_visible()
    settle(page)

    def text(selector):
        return " ".join(page.locator(selector).all_text_contents()[:1]).replace("\xa0", " ")

    def found(pattern, selector):
        return (match := re.search(pattern, text(selector))) and match[1]

    number = found(r"(\S+) °C", ".number")
    return {
        "number": number and float(number),
        "class": found(r"category (\d)", ".verdict .badge"),
        "chance": found("chance (.+)", ".verdict .chance"),
        "in_doubt": text(".verdict .doubt") != "",
        "section_9": text(".copied"),
    }


def stays(page, expected, folder):
    """Check the page, then again after a reload, and after saving it. The command reads what was saved too."""
    assert shown(page) == expected
    findings = page.locator("#explained .notice b").all_text_contents()
    page.reload()
    assert shown(page) == expected
    (saved := folder / "saved.json").write_bytes(downloaded(page, "Save the config"))
    assert said(command("run", saved, "--json")) == expected
    click(page, "New")
    drop(page, saved.name, saved.read_bytes())
    assert shown(page) == expected
    assert page.locator("#explained .notice b").all_text_contents() == findings


@pytest.fixture(scope="module")
def sheets(tmp_path_factory):
    """A folder of PDFs, each also with other amounts, and what the command says of each by its name."""
    folder = tmp_path_factory.mktemp("sheets")
    for name, text in SHEETS.items():
        (folder / f"{name}.pdf").write_bytes(pdf_of(text))
        edited = re.sub(r"(?<=64-17-5      ).{7}", "10     ", text)
        (folder / f"{name}-edited.pdf").write_bytes(pdf_of(edited))
    (folder / "broken.pdf").write_bytes(pdf_of(SHEET)[:200])
    return folder, {Path(each["file"]).stem: each for each in command("sheet", folder, "--json")}


@pytest.mark.parametrize("name", SHEETS)
def test_a_sheet(page, sheets, name, tmp_path):
    folder, answers = sheets
    drop(page, f"{name}.pdf", (folder / f"{name}.pdf").read_bytes())
    assert shown(page) == said(answers[name]["estimate"])
    page.get_by_label("Amount of ingredient 1").fill("10 %")
    edited = answers[f"{name}-edited"]
    stays(page, said(edited["estimate"]), tmp_path)
    expect(page.locator(".notice").first).to_have_attribute("data-code", edited["finding"])


def test_a_sheet_that_lists_nothing(page, tmp_path):
    text = re.sub(r"Chemical name.*(?=SECTION 4)", "No hazardous ingredients.\n", SHEET, flags=re.DOTALL)
    (path := tmp_path / "bare.txt").write_text(text.replace("70 °C", "46 °C"), encoding="utf-8")
    drop(page, path.name, path.read_bytes())
    stays(page, said(command("sheet", path, "--json")[0]["estimate"]), tmp_path)
    expect(page.locator("[data-code=sheet-lists-nothing]").first).to_be_visible()


def test_a_config(page, tmp_path):
    (path := tmp_path / "paint.toml").write_text(CONFIG)
    drop(page, path.name, CONFIG.encode("utf-16"))
    assert shown(page) == said(command("run", path, "--json"))
    page.get_by_label("Amount of part 2 of resin").fill("45")
    path.write_text(CONFIG.replace("xylene = 30", "xylene = 45"))
    stays(page, said(command("run", path, "--json")), tmp_path)
    expect(page.locator(".copied").last).to_have_text("UN1263, Paint, class 3, packing group III.")


def test_a_saved_config_that_was_edited_by_hand_is_taken_at_its_word(page, tmp_path):
    click(page, "Hand sanitiser")
    add_test(page, "19")
    saved = json.loads(downloaded(page, "Save the config"))
    saved["mixture"]["amounts"]["ethanol"] = "20 %"
    (path := tmp_path / "weak.json").write_text(json.dumps(saved))
    click(page, "New")
    drop(page, path.name, path.read_bytes())
    assert shown(page) == said(command("run", path, "--json"))


def test_a_table_on_the_screen_in_the_download_and_in_the_editor(page, tmp_path):
    (path := tmp_path / "blends.csv").write_text(TABLE)
    command("batch", path, "-o", tmp_path / "results.csv", "--json")
    expected = list(csv.DictReader((tmp_path / "results.csv").read_text("utf-8-sig").splitlines()))
    drop(page, path.name, path.read_bytes())
    click(page, "Solve 3 mixtures")
    assert list(csv.DictReader(downloaded(page, "Download as CSV").decode("utf-8-sig").splitlines())) == expected
    for row in expected:
        listed = page.locator(".results tbody tr", has_text=row["id"]).locator("td b").text_content()
        click(page, row["id"])
        answer = shown(page)
        decimals = len(row["predicted_C"].partition(".")[2].strip("0"))
        assert answer["number"] == float(listed.split()[0])
        assert answer["number"] == pytest.approx(float(row["predicted_C"]), abs=0.51 * 0.1**decimals)
        assert (answer["class"], answer["section_9"]) == (row["ghs"], row["section_9"])
        if row is not expected[-1]:
            click(page, "Back to the table")
    stays(page, answer, tmp_path)


def test_a_folder_of_sheets_gives_the_commands_list(page, sheets, tmp_path):
    folder, answers = sheets
    command("sheet", folder, "-o", tmp_path / "audit.csv")
    expected = list(csv.DictReader((tmp_path / "audit.csv").read_text("utf-8-sig").splitlines()))
    page.locator("#folder").set_input_files(folder)
    expect(page.locator("#sheets-title")).to_contain_text("of 9 sheets read")
    page.reload()
    expect(page.locator("#sheets-results h2")).to_have_text(re.compile(r"9 sheets, \d to query, 1 not read"))
    look(page, "sheets", on_a_phone_too=True)
    got = list(csv.DictReader(downloaded(page, "Download as CSV").decode("utf-8-sig").splitlines()))
    assert [Path(row["file"]).name for row in got] == [Path(row["file"]).name for row in expected]
    assert [row | {"file": ""} for row in got[:-1]] == [row | {"file": ""} for row in expected[:-1]]
    assert page.locator(".results tbody .link").all_text_contents() == [row["file"] for row in got]
    assert (got[0]["finding"], "damaged" in got[-1]["error"]) == ("stated-too-high", True)
    click(page, "states-lower.pdf")
    assert shown(page) == said(answers["states-lower"]["estimate"])
    click(page, "Back to the sheets")
    assert downloaded(page, "Download as xlsx").startswith(b"PK")


@pytest.mark.skipif("SHEETS" not in os.environ, reason="SHEETS names no folder")
def test_every_pdf_of_a_folder(page, tmp_path):
    files = sorted(Path(os.environ["SHEETS"]).rglob("*.pdf"))
    answers = {Path(each["file"]): each.get("estimate") for each in command("sheet", *files, "--json")}
    differ = []
    for file in files:
        drop(page, file.name, file.read_bytes())
        expect(page.locator("#opening .fault, .number")).to_be_visible(timeout=90_000)
        if page.locator("#opening .fault").count():
            seen = [None]
        else:
            seen = [shown(page)]
            page.reload()
            seen.append(shown(page))
            saved = downloaded(page, "Save the config")
            click(page, "New")
            drop(page, "saved.json", saved)
            seen.append(shown(page))
            click(page, "New")
        if any(each != (answers[file] and said(answers[file])) for each in seen):
            differ.append(file.name)
    print(f"{len(files)} PDFs, {sum(map(bool, answers.values()))} with an answer, {len(differ)} that differ")
    assert differ == []
