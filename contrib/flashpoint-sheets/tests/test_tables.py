"""Section 3, in each layout of layouts.txt, as text and as a PDF."""

import io
import random
import re
from pathlib import Path

import pytest
from reportlab.pdfgen.canvas import Canvas

from flashpoint import InputError
from flashpoint_sheets import read, read_text

BLOCKS = (Path(__file__).parent / "layouts.txt").read_text(encoding="utf-8").split("\n## ")[1:]
LAYOUTS = {block.split("\n")[0]: block.split("\n")[1:] for block in BLOCKS}


def table_of(title):
    return "\n".join(line for line in LAYOUTS[title] if not line.startswith("=>"))


def assert_read_rightly(sheet, title):
    rows = [[cell.strip() for cell in line[2:].split("|")] for line in LAYOUTS[title] if line.startswith("=>")]
    right = [row for row in rows if row != ["?"]]
    found = [(each.cas or "", each.least, each.most) for each in sheet.ingredients]
    assert found == [(cas, float(least), float(most)) for _, cas, least, most in right]
    for ingredient, (name, *_) in zip(sheet.ingredients, right, strict=True):
        assert name in ingredient.name
    assert sheet.is_complete == (["?"] not in rows), sheet.not_understood


@pytest.mark.parametrize("title", LAYOUTS)
def test_a_pasted_table(title):
    assert_read_rightly(read_text(table_of(title)), title)


@pytest.mark.parametrize("title", [title for title in LAYOUTS if "cells between" not in title])
def test_a_table_in_a_pdf(title, pdf, sheet_text):
    assert_read_rightly(read(pdf(sheet_text(table_of(title)))), title)


def test_a_typewriters_space_does_not_end_a_cell(pdf, sheet_text):
    title = "identifiers stacked, with concentration limits"
    assert_read_rightly(read(pdf(sheet_text(table_of(title)), font="Courier")), title)


@pytest.mark.parametrize("turned", [90, 180, 270])
def test_a_page_that_is_turned(turned, pdf, sheet_text):
    title = "exposure limits with no unit, in columns"
    assert_read_rightly(read(pdf(sheet_text(table_of(title)), turned=turned)), title)


def test_letters_that_are_printed_twice_at_the_edge_of_a_tile_count_once():
    canvas, text = Canvas(stream := io.BytesIO()), "Isopropanol     67-63-0     120 ppm     17 %"
    for start, end in (18, 42), (0, 4), (41, 44), (3, 19):
        canvas.drawString(50 + canvas.stringWidth(text[:start]), 700, text[start:end])
        canvas.drawString(50, 600 - start, "Other text")
    canvas.save()
    [row] = read(stream.getvalue()).ingredients
    assert (row.name, row.cas, row.amount) == ("Isopropanol", "67-63-0", "17 %")


@pytest.mark.parametrize("turned", [0, 180])
def test_a_number_that_is_printed_in_pieces_on_a_page_that_is_shown_upside_down(turned):
    canvas = Canvas(stream := io.BytesIO(), pagesize=(400, 400))
    canvas.setPageRotation(180 - turned)
    canvas.translate(200, 200)
    canvas.rotate(turned)
    left = -150
    for piece in ["Acetone      ", "67", "-", "64", "-", "1", "      <", "20 %"]:
        canvas.drawString(left, 0, piece)
        left += canvas.stringWidth(piece)
    canvas.save()
    assert [(each.cas, each.amount) for each in read(stream.getvalue()).ingredients] == [("67-64-1", "0 - 20 %")]


@pytest.mark.parametrize("as_pdf", [True, False])
def test_a_table_crosses_a_page_between_its_footer_and_header(as_pdf, pdf, sheet_text):
    header, titles = "Acme Solvents Ltd            Thinner 40 - 60\n", "Name         CAS No       %\n"
    table = (
        f"{titles}Acetone      67-64-1      30 - 40\nPage 1 of 2\n\f{header}{titles}Toluene      108-88-3     60 - 70"
    )
    text = header + sheet_text(table)
    sheet = read(pdf(text)) if as_pdf else read_text(text)
    assert [(each.name, each.amount) for each in sheet.ingredients] == [
        ("Acetone", "30 - 40 %"),
        ("Toluene", "60 - 70 %"),
    ]
    assert sheet.is_complete


@pytest.mark.parametrize(
    ("table", "basis"),
    [
        ("Name CAS No %\nEthanol 64-17-5 70", "mass"),
        ("Name CAS No %\nEthanol 64-17-5 70% v/v", "volume"),
        ("Name      CAS No     Volume %\nEthanol   64-17-5    70", "volume"),
        ("Ingredient\tmol %\nethanol\t10\nwater\t90", "mole"),
    ],
)
def test_the_basis_is_mass_unless_another_is_named(table, basis):
    assert read_text(table).basis == basis


def test_upper_limits_are_said_to_be_so():
    sheet = read_text(table_of("a title that says the figures are upper limits"))
    assert [notice.code for notice in sheet.notices] == ["sheet-upper-limits"]


def mutated(text, generator):
    pieces = re.findall(r"\s+|[^\W_]+|.", text)
    extras = [
        "-",
        "<",
        "%",
        ",",
        ".",
        "\n",
        "\t",
        "\f",
        "  ",
        "999",
        "0",
        "≥",
        "±",
        "ppm",
        "rest",
        "(",
        '"',
        "\x00",
        "ß",
        "½",
    ]
    for _ in range(generator.randint(1, 12)):
        place = generator.randrange(len(pieces))
        pieces[place : place + generator.randint(0, 1)] = [generator.choice([*extras, "", *pieces[:30]])]
    return "".join(pieces)


def test_mangled_text_gives_a_reading_within_bounds_or_a_refusal(sheet_text):
    generator, read_count = random.Random(20), 0
    properties = "pH: 7\nFlash point: > 93 °C (200 °F) closed cup\nRelative density: 1.02"
    for _ in range(200):
        table = "\n".join(table_of(title) for title in generator.sample(list(LAYOUTS), generator.randint(1, 2)))
        text = generator.choice([table, sheet_text(table, properties=properties)])
        try:
            sheet = read_text(mutated(text, generator))
        except InputError:
            continue
        read_count += 1
        assert all(0 <= each.least <= each.most <= 100 and each.name for each in sheet.ingredients)
    assert read_count > 170


def test_a_title_may_run_on_after_a_sentence(sheet_text):
    text = sheet_text("Acetone 67-64-1 30 - 40", hazards="None required.")
    text = text.replace("\nSECTION 3: Composition/information on ingredients", " 3. COMPOSITION")
    assert [each.amount for each in read_text(text).ingredients] == ["30 - 40 %"]


@pytest.mark.parametrize(
    ("table", "categories"),
    [
        ("Naphtha 64742-48-9 50 %\nFlam. Liq. 4\nAcetone 67-64-1 50 %\nFlam. Liq. 2", [4, 2]),
        ("Naphtha  64742-48-9  50 %  H304\n" + " " * 27 + "H225\nAcetone  67-64-1     50 %  H319", [None, None]),
    ],
)
def test_a_row_has_only_a_category_that_is_surely_its_own(table, categories):
    assert [each.category for each in read_text(table).ingredients] == categories


def test_a_name_goes_on_in_lower_case_in_a_pdf_that_is_written_row_by_row():
    canvas = Canvas(stream := io.BytesIO())
    rows = [("Distillates, hydrotreated", "64742-47-8", "40 %"), ("light",), ("Limonene", "5989-27-5", "5 %")]
    for number, row in enumerate(rows):
        for column, cell in enumerate(row):
            canvas.drawString(50 + 200 * column, 700 - 14 * number, cell)
    canvas.save()
    names = [each.name for each in read(stream.getvalue()).ingredients]
    assert names == ["Distillates, hydrotreated light", "Limonene"]
