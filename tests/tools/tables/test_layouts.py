"""One liquid, written in the many ways that people keep it, must give one result, or be refused."""

import csv
import datetime
import io
import json
import os
import signal
import subprocess
import sys
import zipfile

import numpy as np
import openpyxl
import pytest
import xlwt

import flashpoint
from flashpoint import TableOptions
from support import codes


@pytest.fixture(scope="module")
def clean(registry):
    """5 of acetone in 95 of water, by mass, without any table."""
    return flashpoint.compose(["acetone", "water"], plugins=registry).flash_point([5, 95], "mass") - 273.15


@pytest.fixture
def read(tmp_path, registry):
    def solve(content, basis="mass", **options):
        (tmp_path / "in.csv").write_bytes(content if isinstance(content, bytes) else content.encode())
        return flashpoint.batch(tmp_path / "in.csv", basis=basis, plugins=registry, options=TableOptions(**options))

    return solve


def predicted(result):
    return [row["message"] if row["status"] == "error" else row["predicted_C"] for row in result.records()]


SAME = [
    "Ingredient,wt%\nacetone,5\nwater,95\n",
    "Ingredient,wt%\nacetone,5\nwater,95\nTotal,100\n",
    "No.,Raw material,Function,% w/w\n1,acetone,solvent,5\n2,water,solvent,q.s.\n",
    "Code,Material,Qty,UoM\nRM1,acetone,50,g\nRM2,water,0.95,kg\n",
    "Product,Ingredient,wt%\na,acetone,5\na,water,balance\n",
    "Product,Ingredient,wt%\na,acetone,2\na,propanone,3\na,water,95\na,Total,100\n",
    "Name,CAS No.,EC No.,Concentration (% w/w)\nAcetone,67-64-1,200-662-2,4 - <6\nWater,7732-18-5,231-791-2,94 - 96\n",
    "Chemical name,CAS,Min %,Max %,Classification\nAcetone,67-64-1,4,6,Flam. Liq. 2\nWater,7732-18-5,94,96,\n",
    "CAS,%\n67-64-1,5\n7732-18-5,95\n",
    "Ingredient,F1\nacetone,5\nethanol,0\nwater,95\nDensity,0.99\n",
    "Ingredient,101\nPhase A,\nacetone,5\nwater,95\n",
    ",Trial 1\nacetone,5\nwater,95\n",
    "Rezeptur;Rohstoff;Menge;Einheit\nA;Aceton;0,05;kg\nA;Wasser;950;g\n",
    "Bestandteil;Gew.-%\nAceton;5,0\nWasser;ad 100\n",
    "Formule;Acétone;Eau\nA;5,0;95\n",
    "Producto;Ingrediente;Cantidad (kg)\nA;acetona;5\nA;agua;95\n",
    "id,acetone,water\n,kg,g\na,5,95000\n",
    "acetone,water\nwt%,wt%\n5,95\n",
    "id,acetone,water\nCAS,67-64-1,7732-18-5\na,5,95\n",
    "id,acetone (g),water (kg)\na,50,0.95\n",
    "id,acetone_kg,water_lb\na,2.26796185,95\n",
    "id,acetone [ppm],water [%]\na,50000,95\n",
    "id,% acetone,% water\na,5,95\n",
    "id,acetone,acetone unit,water,water unit\na,50,g,0.95,kg\n",
    "id,acetone,unit,water,unit\na,50,g,0.95,kg\n",
    "id,acetone,water\na,50 g,0.95 kg\n",
    "id,acetone,water\na,5 % w/w,q.s.\n",
    "id,Composition (wt%),,note\n,acetone,water,\na,5,95,x\n",
    "acetone,Aqueous phase,\n,glycerol,water\n5,-,95\n",
    'id,acetone,water,note\na,5,95,"checked\nshelf 3, 5"\n',
    "id,acetone,water,Target,Date,Lot\na,5,95,100,2024-05-10,7\n",
    ",acetone,water\n0,5,95\n",
    "id,component,amount,component 2,amount 2\na,water,95,acetone,5\n",
    "acetone\t5\nwater\t95\n",
]


@pytest.mark.parametrize("content", SAME, ids=range(len(SAME)))
def test_the_same_liquid(read, clean, content):
    assert predicted(read(content)) == [pytest.approx(clean, abs=1e-6)]


REFUSED = [
    ("id,acetnoe,water\na,10 - <25,80\n", "Did you mean 'acetone'"),
    ("id,acetnoe,water\na,a dash,80\n", "Did you mean 'acetone'"),
    ("id,Zorbex X,water\na,q.s.,80\n", "Zorbex X"),
    ("id,Tank 1,dodecane\na,20,80\n", "Tank 1"),
    ("id,Tank,dodecane\na,20,80\n", "up to 100"),
    ("id,dodecane,Premix\na,60,40\n", "Premix"),
    ("id,water,extra\na,95,acetone 5%\n", "names substances"),
    ("Solvent,water\nacetone,60\n", "names substances"),
    ("id,water,\na,95,5\n", "more cells"),
    ("id,acetone (drops),water\na,5,95\n", "drops"),
    ("id,component,amount,component 2,amount 2\na,water,90,acetone,5\na,water,5,,\n", "second list"),
    ("id,component,amount,acetone\na,water,95,5\n", "further ingredient"),
    ("id,component,amount,unit\na,water,95,kg\na,acetone,5,scoops\n", "scoops"),
    ("id,component,amount,unit\na,water,95,kg\na,acetone,5,\n", "some have none"),
    ("id,gasoline,dodecane\na,20 gal,80\n", "some have none"),
    ("Ingredient,wt%\nacetone,\nwater,95\n", "empty cell"),
    ("Name,Diesel,Gasoline\ntoluene,40,10\nhexane,60,90\n", "--layout"),
]


@pytest.mark.parametrize(("content", "cause"), REFUSED, ids=range(len(REFUSED)))
def test_nothing_is_passed_over(read, content, cause):
    try:
        told = str(predicted(read(content)))
    except flashpoint.InputError as error:
        told = str(error)
    assert cause in told


@pytest.mark.parametrize(
    "content",
    [
        "Ingredient,F1,F2\nacetone,5,\nwater,95,100\n",
        "id,component,amount,version\nA,acetone,5,1\nA,water,95,1\nA,water,100,2\n",
        "id,component,amount,kettle\nA,acetone,5,x\nA,water,95,x\nA,water,100,y\n",
        "id,component,amount\n1a,acetone,5\n1a,water,95\n1A,water,100\n",
    ],
)
def test_two_mixtures_stay_two(read, clean, content):
    assert predicted(read(content)) == [pytest.approx(clean), None]


@pytest.mark.parametrize(
    ("content", "options"),
    [
        ("id,Tank 1,water\na,5,95\n", {"names": {"Tank 1": "acetone"}}),
        ("a,b,c\nx,acetone,5\nx,water,95\n", {"columns": {"a": "id", "b": "ingredient", "3": "amount"}}),
        ("Name,Diesel\nacetone,5\nwater,95\n", {"layout": "transposed"}),
        ("id,hexane,water\nold,1,1\nid,acetone,water\na,5,95\n", {"header_row": 3}),
    ],
)
def test_an_option_overrides_each_decision(read, clean, content, options):
    assert predicted(read(content, **options)) == [pytest.approx(clean)]


@pytest.mark.parametrize("content", ["acetone (kg),water (kg)\n1,19\n", "id,component,kg\na,acetone,1\na,water,19\n"])
def test_kilograms_leave_no_rest(registry, clean, content):
    result = flashpoint.batch(io.BytesIO(content.encode()), rest="water", plugins=registry)
    assert predicted(result) == [pytest.approx(clean)]


def test_the_reading_is_printed_and_written(cli, tmp_path):
    (tmp_path / "in.csv").write_text("Product,Ingredient,wt%\na,IPA,5\na,Aqua,95\n")
    run = cli("batch", tmp_path / "in.csv", "-o", tmp_path / "out.csv")
    [row] = csv.DictReader((tmp_path / "out.csv").read_text(encoding="utf-8").splitlines())
    for text in (run.text, row["table_read_as"]):
        assert all(part in text for part in ("long", "by mass", "ingredient: Ingredient", "IPA = isopropanol"))


def saved(book):
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def xlsx(rows, formats=(), change=lambda sheet: None):
    sheet = (book := openpyxl.Workbook()).active
    for row in rows:
        sheet.append(row)
    for cell, shown in dict(formats).items():
        sheet[cell].number_format = shown
    change(sheet)
    return saved(book)


def xls():
    sheet = (book := xlwt.Workbook()).add_sheet("s")
    for column, (name, value, shown) in enumerate([("acetone", 50, '0" g"'), ("water", 0.95, '0.00" kg"')]):
        sheet.write(0, column, name)
        sheet.write(1, column, value, xlwt.easyxf(num_format_str=shown))
    return saved(book)


@pytest.mark.filterwarnings("error")
def test_an_ods_is_read_where_warnings_are_errors(read, clean):
    assert predicted(read(ods())) == [pytest.approx(clean)]


def ods(second_row='<t:table-cell o:value-type="float" o:value="0.95"><x:p>0,95 kg</x:p></t:table-cell>'):
    spaces = " ".join(
        f'xmlns:{short}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for short, name in (("office", "office"), ("table", "table"), ("text", "text"))
    )
    names = "".join(
        f'<t:table-cell o:value-type="string"><x:p>{each}</x:p></t:table-cell>' for each in ("acetone", "water")
    )
    first = '<t:table-cell o:value-type="float" o:value="50"><x:p>50 g</x:p></t:table-cell>'
    rows = "".join(f"<t:table-row>{cells}</t:table-row>" for cells in (names, first + second_row))
    table = f'<t:table t:name="S">{rows}</t:table>'
    table = table.replace("t:", "table:").replace("o:", "office:").replace("x:", "text:")
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        body = f"<office:body><office:spreadsheet>{table}</office:spreadsheet></office:body>"
        archive.writestr("content.xml", f"<office:document-content {spaces}>{body}</office:document-content>")
    return stream.getvalue()


def merge(*areas):
    return lambda sheet: [sheet.merge_cells(area) for area in areas]


WORKBOOKS = [
    lambda: xlsx([["acetone", "water"], [50, 0.95]], {"A2": '0" g"', "B2": "0.00\\ \\k\\g"}),
    lambda: xlsx([["acetone", "water"], [50000, 0.95]], {"A2": '#,##0" ppm"', "B2": "0%"}),
    lambda: xlsx(
        [["id", "Composition (wt%)", None, "note"], [None, "acetone", "water"], ["a", 5, 95, "x"]],
        change=merge("A1:A2", "B1:C1"),
    ),
    lambda: xlsx([["acetone", "Aqueous"], [None, "glycerol", "water"], [5, 0, 95]], change=merge("A1:A2", "B1:C1")),
    lambda: xlsx([["id", "component", "amount"], ["a", "acetone", 5], [None, "water", 95]], change=merge("A2:A3")),
    lambda: xlsx([["acetone", "water"], [5, 95]], {"A1048576": "0.0"}),
    xls,
    ods,
]


@pytest.mark.parametrize("make", WORKBOOKS, ids=range(len(WORKBOOKS)))
def test_workbooks(read, clean, make):
    assert predicted(read(make())) == [pytest.approx(clean)]


def test_what_a_workbook_hides_or_mangles_is_told(read):
    rows = [["id", "component", "amount"], ["a", "acetone", 5], ["a", "water", 95]]
    hidden = xlsx(rows, change=lambda sheet: setattr(sheet.row_dimensions[3], "hidden", True))
    assert "hidden-cells" in codes(read(hidden))
    assert "made a date" in read(xlsx([*rows, ["a", datetime.date(1975, 5, 8), 1]])).errors[0]
    assert "made a date" in read(xlsx([*rows, ["a", "hexane", datetime.date(2024, 5, 10)]])).errors[0]
    with pytest.raises(flashpoint.InputError, match="1000 columns"):
        read(ods('<t:table-cell t:number-columns-repeated="999999" o:value-type="float" o:value="1"/>'))
    with pytest.raises(flashpoint.InputError, match="over 10 rows"):
        read(xlsx([["acetone"], *[[1]] * 100]), most_rows=10)


def test_a_catalogue_gives_what_each_formulation_gives_alone(read, registry):
    names = [
        "water",
        "ethanol",
        "toluene",
        "hexane",
        "ethylene glycol",
        "1-butanol",
        "acetone",
        "diethyl ether",
        "kerosene",
    ]
    random = np.random.default_rng(0)
    table = random.uniform(1, 30, (24, len(names))).round(2) * (random.random((24, len(names))) < 0.4)
    table[:, 0] += 5 * (np.arange(24) % 2)
    table[:, 2] += ~table.any(axis=1)
    lines = [
        f"{i},{name},{amount}" for i, row in enumerate(table) for name, amount in zip(names, row, strict=True) if amount
    ]
    *records, unknown = read("\n".join(["id,component,amount", *lines, "x,water,1", "x,Binder K7,1"])).records()
    assert unknown["status"] == "error"
    for row, record in zip(table, records, strict=True):
        alone = flashpoint.compose(np.array(names)[row > 0].tolist(), plugins=registry).estimate(row[row > 0], "mass")
        assert record["predicted_C"] == pytest.approx(alone.flash_point_C, abs=2e-3)
        assert record["interval_low_C"] == pytest.approx(alone.interval_K[0] - 273.15, abs=0.02)
        assert (record["liquid_phases"], record["ghs"]) == (
            alone.liquid_phases,
            alone.classification.verdicts["ghs"].label,
        )
        assert set(record["in_doubt"].split()) == set(alone.classification.straddled)


def command(*arguments, **settings):
    return subprocess.run([sys.executable, "-m", "flashpoint", *arguments], capture_output=True, text=True, **settings)


def test_standard_input_and_output(clean):
    run = command("batch", "-", "-o", "-", "--basis", "mass", input="acetone,water\n5,95\n")
    assert float(next(csv.DictReader(run.stdout.splitlines()))["predicted_C"]) == pytest.approx(clean, abs=0.5)
    config = json.dumps({"mixture": {"basis": "mass", "amounts": {"acetone": 5, "water": 95}}})
    assert json.loads(command("run", "-", "--json", input=config).stdout)["flash_point_C"] == pytest.approx(clean)


@pytest.mark.parametrize("arguments", [["mix", "etanool=1", "--basis", "mass"], ["mix", "--no-such-option"]])
def test_an_error_is_json_too(cli, arguments):
    run = cli(*arguments, "--json")
    assert (run.code, json.loads(run.out)["error"] in run.err) == (2, True)


def test_an_unwritable_output_is_found_before_reading(cli, tmp_path):
    (tmp_path / "folder.csv").mkdir()
    for name in ("folder.csv", "x" * 300 + ".csv", "missing/out.xlsx"):
        run = cli("batch", tmp_path / "absent.csv", "-o", tmp_path / name)
        assert (run.code, "absent" in run.err) == (2, False)


def test_an_interrupt_leaves_nothing(cli, tmp_path, monkeypatch):
    (tmp_path / "in.csv").write_text("id,acetone\n=a,1\n")
    monkeypatch.setattr(
        "flashpoint.tools.tables.formats.output._defused", lambda cell: os.kill(os.getpid(), signal.SIGINT)
    )
    assert cli("batch", tmp_path / "in.csv", "-o", tmp_path / "out.csv", "--basis", "mass").code == 130
    assert [path.name for path in tmp_path.iterdir()] == ["in.csv"]


@pytest.mark.parametrize(
    "text", ["a" + ".a" * 20_000 + " = 1", '{"a": ' * 900 + "1" + "}" * 900, "k" * 2000 + " = 1"], ids=range(3)
)
def test_a_config_past_the_limits(cli, tmp_path, text):
    (tmp_path / "deep.toml").write_text(text)
    run = cli("run", tmp_path / "deep.toml")
    assert (run.code, "limit of" in run.err) == (2, True)


def test_a_near_miss_in_the_library(tmp_path):
    (tmp_path / "own.toml").write_text('[[components]]\nname = "dodecnae"\nflash_point = "60 C"\n')
    assert "library-entry-unused" in codes(flashpoint.pure("dodecane", library=tmp_path / "own.toml"))


def test_an_audit_tells_of_names_and_numbers_that_differ(tmp_path):
    (tmp_path / "in.csv").write_text("name,cas,reported_C\ntoluene,110-54-3,-22\nbutanol,75-65-1,35\n")
    first, second = flashpoint.audit(tmp_path / "in.csv").findings
    assert (first.status, "hexane" in first.message, "check digit" in second.message) == ("error", True, True)
