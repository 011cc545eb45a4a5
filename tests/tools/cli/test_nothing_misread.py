"""What people write is read as they mean it, or refused."""

import datetime
import io
import json

import pandas as pd
import pytest

import flashpoint


def test_a_carrier_is_not_taken_for_a_part_of_the_name(tmp_path):
    rows = "id,component,amount,carrier\nc,vinyl toluene alkyd resin,50,toluene\nc,dodecane,50,\n"
    (tmp_path / "in.csv").write_text(rows)
    [row] = flashpoint.batch(tmp_path / "in.csv", basis="mass").records()
    assert row["status"] == "error" and "toluene" in row["message"]


def test_labels_that_match_nothing_are_not_read_by_position():
    calculator = flashpoint.compose(["ethanol", "water"], basis="mass")
    with pytest.raises(flashpoint.InputError) as refusal:
        calculator.estimate(pd.Series({"Water": 10, "Ethanol": 90}))
    assert refusal.value.code == "wrong-labels"
    assert calculator.flash_point(pd.Series([90, 10])) == calculator.flash_point([90, 10])


def test_a_second_additive_is_refused(cli):
    added = ("--add", "water", "--add", "glycerol")
    run = cli("dilute", "ethanol=1", "--basis", "mass", *added, "--above", "40 C", "--json")
    assert json.loads(run.out)["code"] == "bad-argument"


def test_an_export_replaces_an_export_and_no_library(cli, tmp_path):
    library, earlier, text = tmp_path / "library.toml", tmp_path / "earlier.toml", '[[components]]\nname = "ours"\n'
    library.write_text(text)
    run = cli("mix", "ethanol=1", "--basis", "mass", "--export", library, "--json")
    assert json.loads(run.out)["code"] == "output-is-input"
    assert library.read_text() == text
    for name in "ethanol", "toluene":
        cli("mix", f"{name}=1", "--basis", "mass", "--export", earlier)
    assert flashpoint.compose(earlier).names == ("toluene",)


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        ("ours.toml", "[models]", "# checked on 3 May\n[models]"),
        ("ours.toml", 'role = "flammable"', 'role = "inert"'),
        ("ours.json", '"role": "flammable"', '"role": "flammable", "ufl": "19 %"'),
    ],
)
def test_an_export_that_was_edited_is_not_replaced(cli, tmp_path, name, old, new):
    path = tmp_path / name
    assert [cli("mix", "ethanol=1", "--export", path).code for _ in range(2)] == [0, 0]
    path.write_text(edited := path.read_text().replace(old, new))
    assert cli("mix", "toluene=1", "--export", path).code == 2
    assert path.read_text() == edited


def solved(text, **choices):
    return flashpoint.batch(io.StringIO(text.replace("|", "\n")), basis="mass", **choices).records()


def test_two_columns_of_amounts_are_asked_about_whatever_their_titles():
    with pytest.raises(flashpoint.InputError) as refusal:
        solved("id,component,amount,weight|a,acetone,0,20|a,dodecane,100,80")
    assert refusal.value.code == "ambiguous-column"


def test_an_id_in_the_same_table_beats_an_abbreviation():
    *_, tote = solved("Product,Ingredient,kg|D6,water,140|D6,acetone,60|Tote,water,200|Tote,D6,200")
    assert tote["predicted_C"] == pytest.approx(solved("acetone,water|15,85")[0]["predicted_C"], abs=0.01)


def test_an_id_that_names_a_flammable_liquid_is_a_doubt():
    *_, thinner = solved("Product,Ingredient,kg|Toluene,dodecane,1|Thinner,Toluene,5|Thinner,dodecane,5")
    assert "ghs" in thinner["in_doubt"]


def test_a_stray_full_stop_splits_nothing_off():
    [row] = solved("Product,Ingredient,kg|Thinner 7,dodecane,60|Thinner 7.,acetone,3|Thinner 7,hexadecane,37")
    assert row["predicted_C"] < 23 and "look alike" in row["message"]


def test_a_date_in_place_of_a_cas_number_is_named():
    rows = solved("id,component,cas,amount|a,dichloromethane,1975-09-02,100|b,,1975-05-08 00:00:00,100|c,,67-64-1:,100")
    assert [row["status"] == "error" for row in rows] == [False, True, False]
    assert "75-05-8" in rows[1]["message"] and "acetone" in rows[2]["taken_as"]


def test_ids_that_differ_only_in_their_time(tmp_path):
    import xlwt

    book, moment = xlwt.Workbook(), xlwt.easyxf(num_format_str="yyyy-mm-dd hh:mm")
    sheet = book.add_sheet("log")
    for column, title in enumerate(["Sample", "Ingredient", "kg"]):
        sheet.write(0, column, title)
    for row, (hour, name) in enumerate([(8, "ethanol"), (8, "water"), (14, "toluene"), (14, "decane")], 1):
        sheet.write(row, 0, datetime.datetime(2024, 5, 1, hour), moment)
        sheet.write(row, 1, name)
        sheet.write(row, 2, 10)
    book.save(tmp_path / "log.xls")
    assert len(flashpoint.preview(tmp_path / "log.xls").to_dict()["mixtures"]) == 2


def test_a_carriage_return_in_xlsx(tmp_path):
    import xlsxwriter

    with xlsxwriter.Workbook(tmp_path / "in.xlsx") as book:
        book.add_worksheet().write_column(0, 0, ["ethanol\r\n", 100])
    assert flashpoint.batch(tmp_path / "in.xlsx", basis="mass").records()[0]["status"] == "ok"


@pytest.mark.parametrize(
    ("note", "is_doubt"),
    [
        ("50% solids", True),
        ("cut with 20 % of Z7", True),
        ("fp 12 °C", True),
        ("purity 99.5%", False),
        ("5% discount", False),
    ],
)
def test_a_note_that_holds_a_share_is_a_doubt(note, is_doubt):
    [row] = solved(f"Raw material,kg,Remarks|dodecane,70,{note}|hexadecane,30,")
    assert ("which is not used" in row["message"]) == is_doubt


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-32", "cp1252"])
def test_any_usual_encoding(encoding):
    table = io.BytesIO("id,ethanol,water\nCrème à 5 °C,10–25,rest".encode(encoding))
    assert flashpoint.batch(table, basis="mass").records()[0]["id"] == "Crème à 5 °C"
