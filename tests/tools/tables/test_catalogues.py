"""Tables as formulators and waste managers keep them: no mixture is merged or split, and no liquid is passed over.

A "|" ends a line. Most cases compare what was read with the mixtures as a person reads them, and solve nothing.
"""

import io
import random
import re
import zipfile

import openpyxl
import pytest
import xlwt
from openpyxl.comments import Comment
from openpyxl.styles import Font

import flashpoint
from flashpoint import TableOptions
from flashpoint.toolkit import Composer
from flashpoint.tools.studies.reading import read_table

GEL = {"ethanol": 70, "water": 30}
RINSE = {"glycerol": 5, "water": 95}


def stream(content):
    return io.BytesIO(content if isinstance(content, bytes) else content.replace("|", "\n").encode())


@pytest.fixture
def preview(registry):
    def read(content, basis="mass", **options):
        return flashpoint.preview(stream(content), basis=basis, plugins=registry, options=TableOptions(**options))

    return read


@pytest.fixture
def solve(registry):
    return lambda content, **choices: flashpoint.batch(stream(content), basis="mass", plugins=registry, **choices)


@pytest.fixture
def typed(registry):
    """The flash point in °C of the same liquid, typed as pure parts by mass."""

    def flash_point(amounts, components=None):
        calculator = flashpoint.compose(components or list(amounts), plugins=registry)
        return pytest.approx(calculator.flash_point(list(amounts.values()), "mass") - 273.15, abs=0.02)

    return flash_point


def compositions(shown):
    """In per cent."""
    assert shown.refusal is None
    found = []
    for index in range(len(shown.to_dict()["mixtures"])):
        written = shown.config(index)["mixture"]["amounts"]
        amounts = {name.lower(): float(str(amount).rstrip("% ")) for name, amount in written.items()}
        found.append({name: round(100 * amount / sum(amounts.values()), 6) for name, amount in amounts.items()})
    return found


def codes(shown, severity=None):
    rows = shown.to_dict()["mixtures"]
    return [[each["code"] for each in row["notices"] if severity in (None, each["severity"])] for row in rows]


def complaint(shown):
    return str(shown.refusal or next((row["error"] for row in shown.to_dict()["mixtures"] if row["error"]), ""))


TWO = {
    "containers": "Tank,Component,kg|T1,ethanol,14|T1,water,6|T2,glycerol,50|T2,water,950",
    "any title, in per cent": "Kessel,Stoff,%|K1,ethanol,70|K1,water,30|K2,glycerol,5|K2,water,95",
    "a log": "Date,Drum no.,Chemical,g|1.5.,1,ethanol,7|1.5.,2,glycerol,5|2.5.,1,water,3|3.5.,2,water,95",
    "200 per cent": "Ingredient,%|ethanol,70|water,30|glycerol,5|water,95",
    "one id twice": "Product,Ingredient,%|A,ethanol,70|A,water,30|A,glycerol,5|A,water,95",
    "totals": "Ingredient,kg|ethanol,70|water,30|Total,100||glycerol,50|water,950|Total,1000",
    "titles": "Ingredient,%|Hand gel,|ethanol,70|water,30||Floor rinse,|glycerol,5|water,95",
    "headers": "Product:,Gel|Ingredient,kg|ethanol,7|water,3||Product:,Rinse|Ingredient,kg|glycerol,50|water,950",
    "names in headers": "Gel,wt%|ethanol,70|water,30||Rinse,wt%|glycerol,5|water,95",
    "a pivot table": "Product,Ingredient,kg|A,ethanol,7|A,water,3|A Total,,10|B,glycerol,5|B,water,95|B Total,,100",
    "accents": "Product,Ingredient,kg|Crème,ethanol,7|Cre\u0300me,water,3|B,glycerol,5|B,water,95",
    "look-alikes": "Product,Ingredient,kg|A-1,ethanol,7|\u0410\u20131,water,3|Gel  2,glycerol,5|gel 2,water,95",
    "kg beside per cent": "Product,Ingredient,kg,%|A,ethanol,350,70|A,water,150,30|B,glycerol,1,5|B,water,19,95",
    "a drum's size": "Drum,Volume (L),Constituent,%|D1,200,ethanol,70|,,water,30|D2,25,glycerol,5|,,water,95",
    "a database's keys": "ID,Product,Ingredient,kg|1,A,ethanol,7|2,A,water,3|3,B,glycerol,5|4,B,water,95",
    "pairs": "Tag,Solvent A,%A,Solvent B,%B|M1,ethanol,70,water,30|M2,glycerol,5,water,95",
    "conditions": ",S1,S2|Temperature (C),25,30|Total flow (kg/h),10,100|ethanol,7,|glycerol,,5|water,3,95",
    "Aspen": (
        "Stream Name,Units,1,2|Phase,,Liquid,Liquid|Temperature,C,25,78|Mole Flows,kmol/hr,2,2|ETHANOL,kmol/hr,1,0"
        "|WATER,kmol/hr,1,2|Mass Flows,kg/hr,10,100|ETHANOL,kg/hr,7,0|GLYCEROL,kg/hr,0,5|WATER,kg/hr,3,95"
        "|Volume Flow,l/min,3,4"
    ),
    "HYSYS": (
        "Name,Feed,Top|Temperature [C],25,78|Comp Mass Frac (Ethanol),0.7,0|Comp Mass Frac (Glycerol),0,0.05"
        "|Comp Mass Frac (Water),0.3,0.95"
    ),
    "BioSTEAM": ",in,out|Phase,liquid,liquid|T (degC),25,78|Make-up [%]:,,|Ethanol,70,|Glycerol,,5|Water,30,95",
}


@pytest.mark.parametrize("name", TWO)
def test_two_mixtures_stay_two(preview, name):
    assert compositions(preview(TWO[name])) == [GEL, RINSE]


ONE = {
    "positions and a footer": "Pos,Raw material,Target (kg),Actual (kg)|1,ethanol,7,7|2,water,3,3|,Total,10,10|By:,AB",
    "a gap in the positions": "Pos,Raw material,kg|1,ethanol,7|2,water,2|,water,1",
    "codes": "Item,Description,Qty (kg)|RM-1,ethanol,7|RM-2,water,3",
    "a column of phases": "Phase,Ingredient,g|A,water,20|A,ethanol,10|B,ethanol,60|B,water,10",
    "functions": "Ingredient,Function,kg|ethanol,solvent,7|water,diluent,3",
    "headings": "Ingredient,%|Phase A (water phase),|water,30|Phase B,|ethanol,70|TOTAL,100",
    "headings with sums": "Ingredient,g|Phase A,30|water,30|Phase B,70|ethanol,70",
    "groups": "Ingredient,kg|Solvents,|ethanol,7|Additives,|water,3",
    "subtotals": "Ingredient,kg|water,2|ethanol,1|Subtotal first,3|ethanol,6|water,1|Total second,7|Total,10",
    "totals and a grand total": "Ingredient,kg|water,2|ethanol,1|Total,3|ethanol,6|water,1|Total,7|Grand total,10",
    "subtotals by any name": "Ingredient,%|water,20|ethanol,10|First lot,30|ethanol,60|water,10|Second lot,70",
    "units beside per cent": "Ingredient,Qty,Unit,%|ethanol,700,g,70|water,0.3,kg,30",
    "a column of densities": "Ingredient,Recipe 1,SG|ethanol,7,0.79|water,3,1",
    "footnotes": "Ingredient,%|ethanol (1),70²|water†,30|(1) food grade,|² by difference,",
    "properties": "Ingredient,%|ethanol,70|water,30|Total solids,0.1|Viscosity,2",
    "a bill of materials": "Level,Description,Qty,UoM|0,Gel,10,kg|1,ethanol,7,kg|1,water,3,kg|1,Bottle 50 ml,200,ea",
    "a paste": "ethanol\t70|water\t30",
}


@pytest.mark.parametrize("name", ONE)
def test_one_mixture_stays_one(preview, name):
    assert compositions(preview(ONE[name])) == [GEL]


def test_total_xylenes_are_an_ingredient_even_if_they_equal_the_rows_above(preview):
    [read] = compositions(preview("Ingredient,%|benzene,5|toluene,5|Total xylenes,10|dodecane,80"))
    assert sorted(read.values()) == [5, 5, 10, 80]


def follow_advice(preview, content):
    """Do all that each refusal advises, until there is none or it advises no option."""
    options = {"keep": (), "columns": {}}
    for _ in range(4):
        text = complaint(shown := preview(content, **options))
        kept = re.findall(r'--keep "(.+?)"', text)
        roles = {title: role for title, role in re.findall(r'--column "(.+?)=(\w+)"', text) if title != "TITLE"}
        if not (kept or roles):
            break
        options = {"keep": (*options["keep"], *kept), "columns": options["columns"] | roles}
    return shown


@pytest.mark.parametrize(
    "content",
    [
        "Sump,Date,Chemical,kg,By|N,1.5.,ethanol,7,AB|N,2.5.,water,3,AB|S,2.5.,glycerol,5,CD|S,3.5.,water,95,CD",
        "Site,Component,kg|Leeds,ethanol,7|,water,3|York,glycerol,5|,water,95",
        "Component,kg,Bay|ethanol,7,101|water,3,101|glycerol,5,102|water,95,102",
        "Stream,Bay,Component,kg|W,1,ethanol,7|W,1,water,3|W,2,glycerol,5|W,2,water,95",
        "id,ethanol,glycerol,water,Aisle 1,Shelf 2|a,70,0,30,4,5|b,0,5,95,4,6",
    ],
    ids=range(5),
)
def test_following_the_advice_gives_the_right_mixtures(preview, content):
    assert complaint(preview(content))
    assert compositions(follow_advice(preview, content)) == [GEL, RINSE]


@pytest.mark.parametrize(
    "content",
    [
        "Ingredient,kg|ethanol,7|water,3||glycerol,5|water,95",
        "Ingredient,kg|Hand gel,|ethanol,7|water,3||Floor rinse,|glycerol,5|urea,95",
        "Ingredient,kg|water,70|glycerol,30|Total,100|ethanol,10",
        "Pos,Ingredient,kg|1,ethanol,7|2,glycerol,3|1,urea,5|2,water,95",
        "Ingredient,%|ethanol,70|water,40|glycerol,60",
        "Ingredient,%,kg|ethanol,70,1|water,30,9",
        "Ingredient,%,,Ingredient,%|ethanol,70,,glycerol,5|water,30,,water,95",
        "id,Thinner Q7,dodecane|a,20,80",
        "id,tolune,dodecane|a,200,800",
        "Ingredient,kg,Diluent|vanillin,4,ethanol|glycerol,6,",
        "Ingredient,%,Flash point (°C)|alkyd resin,80,27|dodecane,20,74",
    ],
    ids=range(11),
)
def test_what_stays_open_is_refused_whatever_advice_is_followed(preview, content):
    assert complaint(follow_advice(preview, content))


def test_all_the_doubtful_columns_are_named_at_once(preview):
    shown = preview("id,ethanol,water,Aisle 1,Shelf 2|a,70,30,4,5")
    assert [column["number"] for column in shown.columns if column["question"]] == [4, 5]
    assert [column["role"] for column in shown.columns[:3]] == ["id", "component", "component"]


def test_keeping_the_column_of_containers_leaves_a_doubt(preview):
    assert codes(preview(TWO["containers"], keep=("Tank",)), "doubt") == [["ingredient-recurs"]]


@pytest.mark.parametrize(
    ("note", "is_doubtful"),
    [
        ("damped with 30 % isopropanol", True),
        ("cut in white spirit/n-butyl acetate", True),
        ("60%ig in Xylol", True),
        ("plus a splash of MEK", True),
        ("in alcohol", True),
        ("67-64-1", True),
        ("acetone-free", False),
        ("no methanol", False),
        ("heptane from tank 3", False),
        ("cetyl alcohol", False),
        ("alcohol", False),
        ("fragrance", False),
    ],
)
def test_a_note_that_names_another_flammable_liquid_is_a_doubt(preview, note, is_doubtful):
    shown = preview(f"id,glycerol,heptane,Remark|a,99,1,{note}|b,99,1,fine")
    assert codes(shown, "doubt") == [["liquid-mentioned"] * len(codes(shown)[0]), []]
    assert bool(codes(shown)[0]) == is_doubtful


def test_such_a_doubt_leaves_no_class_certain(solve):
    table = "Product,Ingredient,%|A,dodecane*,100|B,dodecane,100|* holds some toluene,,"
    marked, plain = solve(table).records()
    assert ("ghs" in marked["in_doubt"].split(), "ghs" in plain["in_doubt"].split()) == (True, False)


def workbook(sheets, change=lambda sheet: None):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, text in sheets.items():
        sheet = book.create_sheet(title)
        for line in text.split("|"):
            sheet.append([float(cell) if cell.isdigit() else cell or None for cell in line.split(",")])
        change(sheet)
    book.save(saved := io.BytesIO())
    return saved.getvalue()


def strike(*cells):
    return lambda sheet: [setattr(sheet[cell], "font", Font(strike=True)) for cell in cells]


def xls(last_amount, style=""):
    sheet = (book := xlwt.Workbook()).add_sheet("s")
    for number, row in enumerate([("Ingredient", "kg"), ("ethanol", 7), ("water", 3), ("glycerol", last_amount)]):
        for column, value in enumerate(row):
            sheet.write(number, column, value, xlwt.easyxf(style if number == 3 else ""))
    book.save(saved := io.BytesIO())
    return saved.getvalue()


def ods(last_style="", comment=""):
    def row(name, amount, style=""):
        note = f"<office:annotation><text:p>{comment}</text:p></office:annotation>" * bool(comment and name == "water")
        value = f'"float" office:value="{amount}"' if amount != "kg" else '"string"'
        cells = [('"string"', note, name), (value, "", amount)]
        return "".join(
            f'<table:table-cell table:style-name="{style}" office:value-type={kind}>{extra}<text:p>{text}</text:p>'
            "</table:table-cell>"
            for kind, extra, text in cells
        )

    rows = [row("Ingredient", "kg"), row("ethanol", 7), row("water", 3), row("glycerol", 9, last_style)]
    names = ("office", "table", "text", "style")
    spaces = " ".join(f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"' for name in names)
    content = (
        f'<office:document-content {spaces}><office:automatic-styles><style:style style:name="gone">'
        '<style:text-properties style:text-line-through-style="solid"/></style:style></office:automatic-styles>'
        '<office:body><office:spreadsheet><table:table table:name="S">'
        + "".join(f"<table:table-row>{cells}</table:table-row>" for cells in rows)
        + "</table:table></office:spreadsheet></office:body></office:document-content>"
    )
    with zipfile.ZipFile(saved := io.BytesIO(), "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr("content.xml", content)
    return saved.getvalue()


def test_a_struck_row_is_left_out_and_a_struck_amount_is_a_doubt(preview):
    table = {"S": "Ingredient,kg|ethanol,7|water,3|glycerol,9"}
    for content in (workbook(table, strike("A4", "B4")), xls(9, "font: struck_out on"), ods("gone")):
        shown = preview(content)
        assert (compositions(shown), [notice.code for notice in shown.notices]) == ([GEL], ["struck-rows"])
    assert codes(preview(workbook(table, strike("B4"))), "doubt") == [["struck-cell"]]


def test_a_struck_row_still_gives_its_id_to_the_rows_below(preview):
    table = "Product,Ingredient,kg|A,ethanol,7|,water,3|B,hexane,1|,glycerol,5|,water,95"
    assert compositions(preview(workbook({"S": table}, strike("B4", "C4")))) == [GEL, RINSE]


def test_a_comment_that_names_a_liquid_is_a_doubt(preview):
    def comment(sheet):
        sheet["A3"].comment = Comment("weighed as 10 % in acetone", "AB")

    for content in (workbook({"S": "Ingredient,kg|ethanol,7|water,3"}, comment), ods(comment="with acetone")):
        assert codes(preview(content), "doubt") == [["liquid-mentioned"]]


def test_one_formulation_a_sheet(preview):
    shown = preview(workbook({"Gel": "Ingredient,%|ethanol,70|water,30", "Rinse": "Material,kg|glycerol,5|water,95"}))
    assert (compositions(shown), [row["id"] for row in shown.to_dict()["mixtures"]]) == ([GEL, RINSE], ["Gel", "Rinse"])
    pages = {"1": "id,component,kg|a,ethanol,7", "2": "id,component,kg|a,water,3"}
    assert preview(workbook(pages)).refusal.code == "ambiguous-sheet"


def test_what_is_no_value_or_no_table_is_refused(preview):
    assert "no saved value" in complaint(preview(xls(xlwt.Formula("100-1"))))
    with pytest.raises(flashpoint.InputError) as raised:
        preview("<html><body><table><tr><th>id</th></tr></table></body></html>")
    assert raised.value.code == "not-a-table"


def test_grams_beside_millilitres_and_milligrams_in_a_litre(preview):
    # Ethanol weighs 0.785 to 0.789 kg/L between 25 and 20 °C.
    [read] = compositions(preview("Ingredient,Amount|ethanol,1000 mL|water,787 g", basis=None))
    assert read["ethanol"] == pytest.approx(50, abs=0.1)
    shown = preview("Sample,water,toluene (mg/L),methanol,acetone|S1,rest,300,2 g/L,n.d.")
    amounts = shown.config(0)["mixture"]["amounts"]
    percents = [float(amounts[name].rstrip("%")) for name in ("toluene", "methanol")]
    assert percents == pytest.approx([0.03 / 0.997, 0.2 / 0.997], rel=1e-3)
    assert codes(shown) == [["per-litre"]]


@pytest.mark.parametrize(
    "content",
    [
        "Material,Dilution %,Diluent,Weight (g)|dodecane,10,hexane,20|decane,100,,80",
        "Material,g,Solids,Base|dodecane,20,0.1,hexane|decane,80,0,",
        "Material,g,NV %,Solvent|dodecane,20,10,hexane|decane,80,0,",
        "Material,g,Solvent,Solvent %|dodecane,20,hexane,90|decane,80,,",
        "Material,g,Solvent|dodecane,20,10 % in hexane|decane,80,none",
        "id,Ingredient,kg|F,Cut 2,40|F,decane,60|Cut 2,Cut 1,5|Cut 2,decane,5|Cut 1,hexane,9|Cut 1,dodecane,1",
        "Ingredient,Final,Cut 1|hexane,,90|dodecane,,10|decane,80,|Cut 1,20,",
        "id,hexane,dodecane,decane,Cut 1|Final,0,0,80,20|Cut 1,90,10,0,0",
        workbook({"Final": "Ingredient,%|Cut 1,20|decane,80", "Cut 1": "Ingredient,%|hexane,90|dodecane,10"}),
    ],
    ids=range(9),
)
def test_a_premix_gives_what_its_parts_give(solve, preview, typed, registry, content):
    expected = typed({"hexane": 18, "dodecane": 2, "decane": 80})
    assert solve(content).records()[0]["predicted_C"] == expected
    assert flashpoint.compose(preview(content).config(0), plugins=registry).estimate().flash_point_C == expected


def test_concentrations_beside_kilograms_are_strengths(solve, typed):
    [row] = solve("Ingredient,Concentration,Amount (kg)|glycerol,85 %,20|acetone,40 %,80").records()
    assert row["predicted_C"] == typed({"glycerol": 17, "acetone": 32, "water": 51})


def test_a_circle_of_premixes_fails_only_those_that_hold_it(solve):
    table = "Product,Ingredient,kg|A,B,1|A,water,1|B,A,1|B,ethanol,1|C,A,1|Acetone,acetone,9|Acetone,water,1"
    assert [row["status"] for row in solve(table).records()] == ["error", "error", "error", "ok"]


def test_a_doubt_about_a_premix_reaches_what_holds_it(solve):
    table = "Product,Ingredient,kg,Notes|Base 1,glycerol,1,in acetone|Final,Base 1,1,|Final,water,1,"
    assert all("ghs" in row["in_doubt"] and "names acetone" in row["message"] for row in solve(table).records())


def test_each_ingredient_s_own_flash_point_is_used(solve, typed):
    [row] = solve("Ingredient,wt%,Flash point (°F)|white spirit,80,77|dodecane,20,>150").records()
    own = [{"name": "white spirit", "flash_point": "25 C"}, "dodecane"]
    assert row["predicted_C"] == typed({"white spirit": 80, "dodecane": 20}, own)
    [lost_sign] = solve("Ingredient,wt%,FP (°C)|acetone,80,20|dodecane,20,74").records()
    assert "ghs" in lost_sign["in_doubt"].split()


def test_an_unknown_column_may_be_left_out(solve, typed):
    [row] = solve("id,ethanol,Zorbex Q7,water|a,40,2,58", leave_out_unknown=True).records()
    assert (row["predicted_C"], "ghs" in row["in_doubt"].split()) == (typed({"ethanol": 40, "water": 58}), True)


def test_bad_tables_give_an_answer_or_a_refusal_and_never_a_crash(registry):
    """Cells and rows of the tables above are swapped, dropped and replaced at random."""
    bench, chance = Composer.open(None, None, registry), random.Random(0)
    tables = [*TWO.values(), *ONE.values(), "Material,g,Solids %,Solvent,FP (°C)|urea,20,10,hexane,-20|decane,80,0,,46"]
    odd = ["", "0", "-1", "rest", "5-10", "Total", "1e999", "nan", "Phase A", "water", "100", "%", "*", "id", "kg"]
    outcomes = set()
    for _ in range(300):
        rows = [line.split(",") for line in chance.choice(tables).split("|")]
        for _ in range(chance.randint(1, 3)):
            row = chance.choice(rows)
            row[chance.randrange(len(row))] = chance.choice(odd)
            if chance.random() < 0.3:
                rows.insert(chance.randrange(len(rows)), rows.pop())
        try:
            read = read_table(bench, stream("|".join(map(",".join, rows))), "mass", None)
        except flashpoint.InputError:
            outcomes.add("refused")
        else:
            outcomes.add("read")
            assert all(row.error or row.mixture.amounts for row in read.rows)
    assert outcomes == {"read", "refused"}
