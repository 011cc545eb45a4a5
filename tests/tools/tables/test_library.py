"""A library that is a spreadsheet, with a row a material."""

import io

import openpyxl
import pytest

import flashpoint
from flashpoint.plugin import read_library
from support import codes


@pytest.fixture
def saved(tmp_path):
    def save(text, encoding="utf-8"):
        path = tmp_path / "stock.csv"
        path.write_text(text, encoding=encoding)
        return path

    return save


def estimate(name, library):
    return flashpoint.compose([name], library=library).estimate([1], "mass")


def test_a_workbook_serves_every_command_and_every_name(cli, tmp_path):
    book = openpyxl.Workbook()
    for row in (["Stock list"], [], ["Material", "CAS", "Flash point (°F)"], ["RM-7", "71-36-3", 95]):
        book.active.append(row)
    book.save(library := tmp_path / "stock.xlsx")
    (table := tmp_path / "in.csv").write_text("id,RM-7\na,100\n")
    assert cli("mix", "butan-1-ol=1", "--library", library, "--json").json["flash_point_C"] == pytest.approx(35)
    assert cli("pure", "RM-7", "--library", library, "--json").json["flash_point_C"] == pytest.approx(35)
    assert cli("batch", table, "-o", tmp_path / "out.csv", "--basis", "mass", "--library", library).code == 0
    assert ",35" in (tmp_path / "out.csv").read_text()
    assert cli("batch", table, "-o", library, "--basis", "mass", "--library", library).code == 2


@pytest.mark.parametrize(
    "text",
    [
        "name,price,flash_point_C,least,most\nnonane,1.25,30,5,40",
        "Lösemittel;Preis (€/kg);Flammpunkt [°C];min %;max %;Lieferant\nnonane;1,25 €;30,0;5;40;Acme",
        "Solvent,Price per tonne,Flash point F,Min,Max\nnonane,1250,86,5%,<40",
        "name,cost,flash point,least,most\nnonane,$125/100 kg,30-33 C,5 %,40 %\n```",
        "name,price,flash point,least,most\n,€/t,°C,,\nnonane,1250,30,5,40",
    ],
)
def test_ways_to_write_one_row(saved, text):
    [entry] = read_library(saved(text)).components
    assert (entry.terms.price, entry.terms.least, entry.terms.most) == pytest.approx((1.25, 5, 40))
    assert entry.given.values["flash_point"][0].value == pytest.approx(303.15)


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("name,price per litre\nnonane,1", "unknown-unit"),
        ("name,price\nnonane,€1\ndecane,$2", "unknown-unit"),
        ("name,price\nnonane,-1", "out-of-range"),
        ("name,least,most\nnonane,50,40", "out-of-range"),
        ("name,most\nnonane,5 kg", "bad-amount"),
        ("name,price,cost\nnonane,1,2", "duplicate-column"),
        ("name,price\nnonane,1\nNonane,2", "duplicate-component"),
        ("name,price\nnonane,1\n,2", "empty-name"),
        ("name,flash point\nnonane,30", "missing-unit"),
        ("nonane,1\ndecane,2", "missing-column"),
    ],
)
def test_what_is_ambiguous_is_refused(saved, text, code):
    with pytest.raises(flashpoint.InputError, match=r"stock\.csv") as caught:
        read_library(saved(text))
    assert caught.value.code == code


def test_a_listed_solution_stays_a_mixture(saved):
    library = saved("name,cas,price,flash_point_C\nIPA 70%,67-63-0,1,\nalkyd resin 70% in xylene,,2,22")
    assert estimate("IPA 70%", library).flash_point_K == estimate("IPA 70%", None).flash_point_K
    assert estimate("alkyd resin 70% in xylene", library).nearest_test is not None


def test_a_wrong_cas_number_does_not_make_a_solvent_safe(saved):
    library = saved("name,cas\ntoluene,112-40-3\nheptane,142-82-6")
    toluene, heptane = estimate("toluene", library), estimate("heptane", library)
    assert toluene.flash_point_C < 10
    assert [doubt.code for doubt in toluene.doubts] == ["name-cas-mismatch"]
    assert heptane.flash_point_C < 0
    assert "cas-unusable" in codes(heptane)


def test_of_two_grades_under_one_number_each_name_gets_its_own_and_the_number_the_lower(saved):
    library = saved("name,cas,flash_point_C\nRM-1,64742-48-9,64\nRM-2,64742-48-9,41")
    found = [estimate(name, library) for name in ("RM-1", "RM-2", "64742-48-9")]
    assert [each.flash_point_C for each in found] == pytest.approx([64, 41, 41])
    assert "flash-points-differ" in codes(found[2])


def test_columns_for_other_values(saved):
    library = saved(
        "name,like,flash_point_C,density (g/cm3),hansen_d (MPa^0.5),notes\nRM-3,decane,62,0.79,16.1,drum 4\n"
        "water,,none,,,"
    )
    [component] = flashpoint.compose(["RM-3"], library=library).components
    assert [component.value(key) for key in ("density", "hansen_d")] == pytest.approx([790, 16100])
    assert estimate("water", library).flash_point_K is None


def test_no_export_holds_a_price(saved):
    calculator = flashpoint.compose(["nonane"], library=saved("name,price\nnonane,1.234"))
    assert "price" not in str(calculator.to_config()) + str(calculator.estimate([1]).to_dict())


@pytest.mark.parametrize("key", ["cas", "like"])
def test_two_grades_of_one_cut_each_keep_their_own_flash_point(tmp_path, key):
    library, grades = tmp_path / "grades.toml", {"Naphtha A": 63, "Naphtha B": 30}
    tables = [
        f'[[components]]\nname = "{name}"\n{key} = "64742-48-9"\nflash_point = "{grades[name]} C"' for name in grades
    ]
    library.write_text("\n".join(tables), encoding="utf-8")
    table = io.BytesIO(b"Naphtha A,Naphtha B\n100,0\n0,100\n50,50")
    high, low, blend = (row["predicted_C"] for row in flashpoint.batch(table, basis="mass", library=library).records())
    assert (high, low) == (pytest.approx(63), pytest.approx(30))
    assert 30 < blend < 46
