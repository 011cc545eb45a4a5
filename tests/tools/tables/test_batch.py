import csv
import zipfile

import openpyxl
import pytest

import flashpoint
from flashpoint import TableOptions
from support import EXAMPLES, codes

CONFIG = EXAMPLES / "methanol-butanol.toml"
# Oh and In's NRTL column, for 0.3999 and 0.9 of methanol.
EXPECTED = pytest.approx([295.61 - 273.15, 284.99 - 273.15], abs=0.01)
WIDE = "id,methanol,1-butanol,note\na,0.3999,0.6001,café\nb,0.9,0.1,\n"


def solve(tmp_path, content, **options):
    path = tmp_path / "in.csv"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return flashpoint.batch(path, basis="mole", config=CONFIG, options=TableOptions(**options))


def predicted(result):
    return [row["predicted_C"] for row in result.records()]


@pytest.mark.parametrize(
    "content",
    [
        *(WIDE.encode(encoding) for encoding in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252")),
        *(WIDE.replace(",", separator) for separator in ";\t|"),
        WIDE.replace("\n", "\r"),
        WIDE.replace(",", ";").replace(".", ","),
        "sep=;\n" + WIDE.replace(",", ";"),
        "Blends, March\nby the lab\n\n" + WIDE.upper().replace("\nB", "\n,,,\n\nB"),
        WIDE + "Total,1.2999,0.7001,\n",
        'Methanol (mol%),1–Butanol (mol%)\n"39,99 %","60,01 %"\n90%,0.1\n',
        "methanol;1-butanol\n3.999,0;6.001\n9 000;1.000\n",
        "ID,Component,Amount,Basis\na,methanol,39.99,mol %\nb,1-butanol,1,\nb,Methanol,9,Mole\na,1-butanol,60.01,\n",
        "id,component,amount\na,methanol,0.3999\n,1-butanol,0.6001\nb,methanol,9\n,1-butanol,1\n",
    ],
    ids=range(17),
)
def test_files_as_users_save_them(tmp_path, content):
    assert predicted(solve(tmp_path, content)) == EXPECTED


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("methanol,1-butanol,tolune\n1,1,1\n", "Did you mean 'toluene'.*--take"),
        ("methanol,gun wash thinner\n95,<5\n90,5-10\n", "petroleum cut"),
        ("methanol (mol%),1-butanol (kg)\n100,1\n", "more than one basis"),
        ("id,methanol,1-butanol\n1,4,6\nid,hexane,decane\n2,4,6\n", "second table"),
        ("methanol,Methanol\n1,1\n", "twice"),
        ("methanol (wt%),1-butanol (wt%)\n1,1\n", "more than one basis"),
        ("id,1,2-dichloroethane\na,1\n", "quotation marks"),
        ('methanol,1-butanol,note\n1,1,"open\n2,1,x\n3,1,y\n', "not closed"),
        ("Kettle,component,amount\nA,methanol,1\nA,ethanol,1\nB,water,1\n", "which rows form a mixture"),
        (WIDE.encode() + b"\x98\x81\x8d", "--encoding"),
        ("", "empty"),
        (b"PK\x03\x04broken", "not a readable"),
        ("a\n" * 1_000_100, "1,000,000 rows"),
    ],
    ids=range(13),
)
def test_what_is_ambiguous_or_broken_is_refused(tmp_path, content, cause):
    with pytest.raises(flashpoint.InputError, match=cause):
        solve(tmp_path, content)


def test_options_settle_what_is_ambiguous(tmp_path):
    content = "methanol;1-butanol;Партия\n3,999;6,001;7\n9;1;8\n".encode("cp1251")
    options = {"encoding": "cp1251", "keep": ("Партия",)}
    assert "--decimal" in solve(tmp_path, content, **options).errors[0]
    assert predicted(solve(tmp_path, content, decimal="comma", **options)) == EXPECTED


def test_a_bad_row_leaves_the_others(cli, tmp_path):
    rows = [
        "a,ethanol,1",
        'b,"1,4-dioxane",1',
        "c,etanool,1",
        "d,ethanol,-1",
        "e,1,4-dioxane,1",
        "f,water,1",
        "g,ethanol,",
    ]
    (tmp_path / "in.csv").write_text("\n".join(["id,component,amount", *rows]))
    run = cli("batch", tmp_path / "in.csv", "-o", tmp_path / "out.csv", "--basis", "mass")
    with (tmp_path / "out.csv").open(encoding="utf-8") as stream:
        out = list(csv.DictReader(stream))
    assert run.code == 1
    assert [row["status"] for row in out] == ["ok", "ok", "error", "error", "error", "no-flash-point", "error"]
    for row, cause in zip(
        out[2:5], ("'ethanol'", "line 5: the amount of 'ethanol': it is negative", "more cells"), strict=True
    ):
        assert cause in row["message"]


def test_a_unit_column_is_heeded(tmp_path):
    rows = ["a,methanol,100,g", "a,1-butanol,1,L", "b,methanol,40.73,vol%", "b,1-butanol,138,vol %"]
    result = solve(tmp_path, "\n".join(["id,component,amount,unit", *rows]))
    # 100 g and 1 L are 3.121 and 10.87 mol, with 805.7 kg/m3 for the butanol.
    by_mole = flashpoint.compose(CONFIG).flash_point([3.121, 10.87]) - 273.15
    assert predicted(result)[0] == pytest.approx(by_mole, abs=0.1)
    assert predicted(result)[1] == pytest.approx(295.61 - 273.15, abs=0.02)


def test_percentages_that_fall_short_are_noted(tmp_path):
    [row] = solve(tmp_path, "methanol (mol%),1-butanol (mol%)\n4,60\n").records()
    assert row["undisclosed_percent"] == pytest.approx(36)


def test_an_empty_cell_is_zero_and_the_user_is_told(tmp_path):
    result = solve(tmp_path, "methanol,1-butanol\n1,\n")
    assert predicted(result) == pytest.approx([10.3])
    assert "empty-amounts" in codes(result) and result.records()[0]["message"]


def test_a_row_without_an_id_fails_both_its_neighbours(tmp_path):
    content = "id,component,amount\na,methanol,1\na,ethanol,1\n,water,1\nb,methanol,1\nc,methanol,1\n"
    assert [row["status"] for row in solve(tmp_path, content).records()] == ["error", "error", "ok"]


def workbook(path, *sheets):
    book = openpyxl.Workbook()
    for number, rows in enumerate(sheets):
        sheet = book.create_sheet(f"s{number}")
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


def test_workbooks(tmp_path):
    rows = [["Title"], [], ["methanol", "1-butanol"], [0.3999, 0.6001], ["0,9", 0.1], ["=1+1", 1]]
    result = flashpoint.batch(workbook(tmp_path / "in.xlsx", [["notes"]], rows), basis="mole", config=CONFIG)
    assert predicted(result)[:2] == EXPECTED
    assert "'=1+1' is not a number" in result.errors[0]
    with pytest.raises(flashpoint.InputError, match="--sheet"):
        flashpoint.batch(workbook(tmp_path / "two.xlsx", rows, [["Supplier", "Price"], ["x", 1]]), basis="mole")


def test_a_workbook_that_unpacks_too_large(tmp_path):
    with zipfile.ZipFile(tmp_path / "bomb.xlsx", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", bytes(201_000_000))
    with pytest.raises(flashpoint.InputError, match="unpacked"):
        flashpoint.batch(tmp_path / "bomb.xlsx", basis="mole")


def test_text_stays_text(tmp_path):
    table = tmp_path / "in.csv"
    table.write_text("id,methanol,=note,status,temperature\n=1+1,1,@SUM(A1),mine,-5\n")
    for name in ("out.csv", "out.xlsx"):
        flashpoint.batch(table, tmp_path / name, basis="mole")
    header, row = csv.reader((tmp_path / "out.csv").read_text(encoding="utf-8").splitlines())
    assert (header[2:4], row[:5]) == (["'=note", "status (input)"], ["'=1+1", "1", "'@SUM(A1)", "mine", "-5"])
    cells = list(openpyxl.load_workbook(tmp_path / "out.xlsx").active.iter_rows())[1]
    assert (cells[0].value, [cell.data_type for cell in cells[:6]]) == ("=1+1", ["s", "n", "s", "s", "n", "n"])


def test_the_output_is_whole_or_absent_and_never_the_input(cli, tmp_path, monkeypatch):
    table, link, old = tmp_path / "in.csv", tmp_path / "link.csv", tmp_path / "old.csv"
    table.write_text(WIDE, encoding="utf-8")
    old.write_text("kept")
    link.symlink_to(table)
    for target in (table, link):
        assert "overwrite an input" in cli("batch", table, "-o", target, "--basis", "mole").err

    def full_disk(cell):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr("flashpoint.tools.tables.formats.output._defused", full_disk)
    assert "No space left" in cli("batch", table, "-o", old, "--basis", "mole").err
    assert (old.read_text(), len(list(tmp_path.iterdir()))) == ("kept", 3)


def test_the_basis_is_never_guessed(cli, tmp_path):
    assert "basis is not stated" in cli("batch", EXAMPLES / "blends.csv", "-o", tmp_path / "out.csv").err


def solve_pure(tmp_path, flash_point_C, uncertainty_K):
    """One liquid, whose result is the given value."""
    value = {"value": f"{flash_point_C} C", "uncertainty": f"{uncertainty_K} K"}
    (tmp_path / "in.csv").write_text("id,component,amount\na,nonane,1\n")
    config = {"components": [{"name": "nonane", "flash_point": value}]}
    return flashpoint.batch(tmp_path / "in.csv", tmp_path / "out.csv", basis="mole", config=config)


@pytest.mark.parametrize(
    ("flash_point_C", "uncertainty_K", "chance", "in_doubt"),
    # On a limit, half lies on each side. At the end of the 95 % interval, a fortieth lies beyond.
    [(60, 2, 0.5, True), (58, 2, 0.975, False), (40, 0.1, 0.999, False)],
)
def test_the_chance_of_each_class_has_a_column(tmp_path, flash_point_C, uncertainty_K, chance, in_doubt):
    [row] = solve_pure(tmp_path, flash_point_C, uncertainty_K).records()
    assert (row["ghs"], row["ghs_chance"]) == ("3", pytest.approx(chance, abs=5e-4))
    assert ("ghs" in row["in_doubt"].split()) == in_doubt


def test_a_doubt_without_a_figure_leaves_the_chance_empty(tmp_path):
    (tmp_path / "in.csv").write_text("id,component,amount\na,decane,50\na,Binder K7,50\n")
    [row] = flashpoint.batch(tmp_path / "in.csv", basis="mass", leave_out_unknown=True).records()
    assert (row["ghs_chance"], "ghs" in row["in_doubt"]) == (None, True)


@pytest.mark.parametrize(
    ("flash_point_C", "uncertainty_K", "saved"),
    [(41.234, 2, 41.2), (41.234, 15, 41), (22.96, 2, 22.96), (22.7, 15, 22.7), (60.04, 2, 60.04), (93.4, 15, 93.4)],
)
def test_saving_rounds_to_the_interval_but_never_onto_a_class_limit(tmp_path, flash_point_C, uncertainty_K, saved):
    assert predicted(solve_pure(tmp_path, flash_point_C, uncertainty_K)) == pytest.approx([flash_point_C])
    [row] = csv.DictReader((tmp_path / "out.csv").read_text(encoding="utf-8").splitlines())
    assert float(row["predicted_C"]) == saved


def test_a_rows_own_test_counts_for_that_row_alone(tmp_path, registry):
    (tmp_path / "in.csv").write_text("ethanol,water,flash_point_C\n40,60,25\n40,60,\n40,60,-10\n40,60,80\n")
    rows = flashpoint.batch(tmp_path / "in.csv", basis="mass", plugins=registry).records()
    plain = flashpoint.compose(["ethanol", "water"], basis="mass", plugins=registry)
    untested, tested = (each.flash_point([40, 60]) - 273.15 for each in (plain, plain.calibrated([([40, 60], "25 C")])))
    assert [row["test_C"] for row in rows] == [25, None, -10, 80]
    assert [row["predicted_C"] for row in rows] == pytest.approx([tested, untested, -10, untested], abs=0.01)
    assert [row["ghs"] for row in rows] == ["3", "3", "2", "3"]


def test_a_test_that_the_ranges_explain_does_not_lift_their_worst_case(tmp_path, registry):
    """Some 2 % of acetone gives 32 °C. With 30 % the liquid still flashes below 0 °C."""
    (tmp_path / "in.csv").write_text("id,component,amount,flash_point_C\na,acetone,1-30,32\na,water,rest,32\n")
    [row] = flashpoint.batch(tmp_path / "in.csv", basis="mass", plugins=registry).records()
    strongest = flashpoint.compose(["acetone", "water"], plugins=registry).estimate([30, 70], "mass")
    assert "acetone 30 %" not in row["message"] or row["worst_case_C"] + 273.15 < strongest.interval_K[1]


def test_its_own_output_gives_the_same_again(tmp_path, cli):
    first, second, third = (tmp_path / name for name in ("in.csv", "out.csv", "again.csv"))
    first.write_text("id,ethanol %,water %,flash_point_C\na,20,80,36\nb,20,5,\n", encoding="utf-8")
    for table, output in ((first, second), (second, third)):
        cli("batch", str(table), "--basis", "mass", "-o", str(output))
    once, again = (list(csv.DictReader(each.read_text("utf-8-sig").splitlines())) for each in (second, third))
    for title in ("predicted_C", "interval_low_C", "ghs_chance", "taken_as"):
        assert [row[title] for row in again] == [row[title] for row in once]
