"""One table of cases through every way in. Each way gives the same flash point, or the same refusal."""

import io
import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import flashpoint
from flashpoint.text import parse_temperature

SOLUTE, CARRIER, CAS = "pentane", "hexadecane", {"pentane": "109-66-0", "hexadecane": "544-76-3"}
# 1 L holds 10 g of pentane, at 0.621 kg/L, and hexadecane at 0.770 kg/L in the remaining volume.
TEN_GRAMS_A_LITRE = 100 * 0.010 / (0.010 + (1 - 0.010 / 0.621) * 0.770)

# What is written for the solute, and its per cent by mass: a range, a number, or the code of the refusal.
CASES = {
    "0.9 %": 0.9,
    "0,9 %": 0.9,
    "0.9 wt%": 0.9,
    "0.9 % (w/w)": 0.9,
    "0,9 Gew.-%": 0.9,
    "ca. 0.9 %": 0.9,
    "9000 ppm": 0.9,
    "9 000 ppm": 0.9,
    "9 ‰": 0.9,
    "9 g/kg": 0.9,
    "9000 mg/kg": 0.9,
    "2,500 %": 2.5,
    "10 g/L": TEN_GRAMS_A_LITRE,
    "1 % w/v": TEN_GRAMS_A_LITRE,
    "1-5 %": (1, 5),
    "1 – 5 %": (1, 5),
    "≥ 1 - < 5 %": (1, 5),
    "1 to 5 %": (1, 5),
    "1 % ≤ x < 5 %": (1, 5),
    "5 % > x ≥ 1 %": (1, 5),
    "between 1 and 5 %": (1, 5),
    "de 1 a 5 %": (1, 5),
    "3 ± 2 %": (1, 5),
    "< 5 %": (0, 5),
    "less than 5 %": (0, 5),
    "not above 5 %": (0, 5),
    "bis 5 %": (0, 5),
    "mind. 90 %": (90, 100),
    "0.1 mol/L": 100 * 0.007215 / (0.007215 + (1 - 0.007215 / 0.621) * 0.770),
    "9,000 ppm": "ambiguous-number",
    "9.000 ppm": "ambiguous-number",
}


def kelvins(estimate):
    """Those of the middle and of the worst case."""
    return [estimate["flash_point_K"], estimate.get("worst_case_C", estimate["flash_point_C"]) + 273.15]


def config(written):
    return {"mixture": {"basis": "mass", "amounts": {SOLUTE: written, CARRIER: "rest"}}}


def from_config(written, registry):
    return flashpoint.compose(config(written), plugins=registry).estimate()


def from_python(written, registry):
    return flashpoint.compose([SOLUTE, CARRIER], plugins=registry).estimate({SOLUTE: written, CARRIER: "rest"}, "mass")


def from_premix(written, registry):
    premix = {"name": "ours", "parts": {SOLUTE: written, CARRIER: "rest"}, "basis": "mass"}
    return flashpoint.compose([premix], plugins=registry).estimate([1], "mass")


def from_name(written, registry):
    return flashpoint.compose([f"{SOLUTE} {written} in {CARRIER}"], plugins=registry).estimate([1], "mass")


def from_table(text, registry):
    found = []
    flashpoint.batch(
        io.StringIO(text), basis="mass", plugins=registry, on_result=lambda _, result: found.append(result)
    )
    if isinstance(found[0], str):
        assert "a decimal mark or a thousands separator" in found[0]
        raise flashpoint.InputError(found[0], code="ambiguous-number")
    return found[0]


def from_long_table(written, registry):
    return from_table(f'id,component,amount\na,{SOLUTE},"{written}"\na,{CARRIER},rest\n', registry)


def from_wide_table(written, registry):
    return from_table(f'id,{SOLUTE},{CARRIER}\na,"{written}",rest\n', registry)


def from_strength_column(written, registry):
    return from_table(f'id,component,kg,strength,carrier\na,{SOLUTE},1,"{written}",{CARRIER}\n', registry)


def from_sheet(written, registry):
    sheets = pytest.importorskip("flashpoint_sheets")
    sheet = sheets.read_text(f"{SOLUTE}  {CAS[SOLUTE]}  {written}\n{CARRIER}  {CAS[CARRIER]}  balance")
    if not sheet.is_complete:  # The user cannot mend a sheet, so its refusal is a doubt.
        assert not sheet.ingredients[0].is_amount_known
        raise flashpoint.InputError(code="ambiguous-number")
    return sheets.check(sheet).estimate


LIBRARY_WAYS = [
    *(from_config, from_python, from_premix, from_name),
    *(from_long_table, from_wide_table, from_strength_column, from_sheet),
]


@pytest.fixture(scope="module")
def service():
    pytest.importorskip("flashpoint_web")
    from starlette.testclient import TestClient

    from flashpoint_web.app import application

    with TestClient(application(None, ["testserver"], takes_addresses=False)) as client:
        yield client


@pytest.mark.parametrize("written", CASES)
def test_an_amount_is_read_alike_everywhere(written, registry, cli, service):
    found = {}
    for way in LIBRARY_WAYS:
        try:
            found[way.__name__] = way(written, registry).to_dict()
        except flashpoint.InputError as error:
            found[way.__name__] = error.to_dict()
    run = cli("mix", f"{SOLUTE}={written}", f"{CARRIER}=rest", "--basis", "mass", "--json")
    found["command"] = json.loads(run.out)
    found["service"] = service.post("/api/estimate", json=config(written)).json()

    if isinstance(right := CASES[written], str):
        assert {way: each.get("code") for way, each in found.items()} == dict.fromkeys(found, right)
        return
    low, high = right if isinstance(right, tuple) else (right, right)
    plain = flashpoint.compose([SOLUTE, CARRIER], plugins=registry)
    expected = [plain.flash_point([percent, 100 - percent], "mass") for percent in ((low + high) / 2, high)]
    for way, each in found.items():
        assert kelvins(each) == pytest.approx(expected, abs=0.1), way


# What is written as the flash point of white spirit, which is listed at about 40 °C, and the value that counts.
FLASH_POINTS = {
    **dict.fromkeys(["30 °C", "86 °F (30 °C)", "ca. 30 °C", "30 °C (closed cup)", "<30 °C"], 30),
    **dict.fromkeys(["28-32 °C", "zwischen 28 und 32 °C", "entre 28 et 32 °C"], 28),
    **dict.fromkeys(["ca.-5 °C", "minus 5 °C", "5 °C below zero"], -5),
    "30,5 C": 30.5,
}


@pytest.mark.parametrize("written", FLASH_POINTS)
def test_a_flash_point_is_read_alike_everywhere(written, registry, tmp_path):
    component = {"name": "white spirit", "flash_point": written}
    (tmp_path / "library.json").write_text(json.dumps({"components": [component]}))
    estimates = [
        flashpoint.compose([component], plugins=registry).estimate([1], "mass"),
        flashpoint.compose(["white spirit"], library=tmp_path / "library.json", plugins=registry).estimate([1], "mass"),
        from_table(f'Ingredient,kg,Flash point\nwhite spirit,1,"{written}"\nwater,0,\n', registry),
    ]
    right = pytest.approx(FLASH_POINTS[written] + 273.15, abs=0.02)
    assert [each.flash_point_K for each in estimates] == [right] * 3
    assert [bool(each.doubts) for each in estimates] == ["<" in written] * 3
    assert flashpoint.classify(written, plugins=registry).flash_point_K == right
    sheets = pytest.importorskip("flashpoint_sheets")
    text = f"3. Composition\nDecane 124-18-5 100 %\n9. Physical properties\nFlash point: {written}"
    assert sheets.read_text(text).stated.flash_point_C + 273.15 == right


@pytest.mark.parametrize(("name", "written"), [("acetone", "<21 °C"), ("white spirit", ">60 °C"), ("water", "> 100 C")])
def test_a_bound_that_says_less_than_the_listed_value_changes_nothing(name, written, registry):
    listed = flashpoint.compose([name], plugins=registry).estimate([1], "mass")
    given = flashpoint.compose([{"name": name, "flash_point": written}], plugins=registry).estimate([1], "mass")
    in_table = from_table(f"Ingredient,kg,Flash point\n{name},1,{written}\ndecane,0,\n", registry)
    assert (given.flash_point_K, given.doubts) == (listed.flash_point_K, ())
    assert in_table.flash_point_K == pytest.approx(listed.flash_point_K)


def test_a_lower_bound_is_the_value_where_none_is_listed(registry):
    ours = {"name": "RM-7", "like": "dodecane", "flash_point": "> 65 °C"}
    assert flashpoint.compose([ours], plugins=registry).estimate([1], "mass").flash_point_C == pytest.approx(65)


def test_a_bound_lies_past_a_class_limit(registry):
    labels = [flashpoint.classify(text, "150 C", plugins=registry).classification for text in (">60 C", "<23 C")]
    assert [(each.verdicts["ghs"].label, "ghs" in each.straddled) for each in labels] == [("4", False), ("2", True)]


@pytest.mark.parametrize(
    "amounts",
    [
        {"ethanol": "400 mL", "water": "0.6 kg"},
        {"ethanol": "20", "EtOH": "20", "water": "60"},
        {"ethanol": "40 %", "water": "0.6"},
        {"ethanol": "20 %", "acetone": "5"},
        {"ethanol": "2 M", "water": "rest"},
    ],
)
def test_a_scale_is_decided_alike_everywhere(amounts, registry, cli, service):
    mixture = {"mixture": {"basis": "mass", "amounts": amounts}}
    table = "id,component,amount\n" + "".join(f"a,{name},{amount}\n" for name, amount in amounts.items())
    found = [
        flashpoint.compose(mixture, plugins=registry).estimate().to_dict(),
        from_table(table, registry).to_dict(),
        json.loads(cli("mix", *map("=".join, amounts.items()), "--basis", "mass", "--json").out),
        service.post("/api/estimate", json=mixture).json(),
    ]
    assert [each["flash_point_K"] for each in found] == [pytest.approx(found[0]["flash_point_K"], abs=0.01)] * 4


def test_numbers_that_may_be_fractions_are_questioned(cli, service):
    amounts = {"ethanol": "0.7", "water": "rest"}
    told = json.loads(cli("mix", "ethanol=0.7", "water=rest", "--basis", "mass", "--json").out)["notices"]
    assert "may-be-fractions" in [notice["code"] for notice in told]
    rows = [{"id": name, "name": name, "amount": amount} for name, amount in amounts.items()]
    on_page = service.post("/api/ask/view", json={"document": {"rows": rows}}).json()
    in_cell = service.get("/api/flash-point", params=amounts | {"basis": "mass"}).json()
    assert on_page["result"] is None
    assert [on_page["fault"]["code"], in_cell["code"]] == ["ambiguous-amounts"] * 2


NEW_UNIT = """
import sys, flashpoint, test_every_way_in as ways
from flashpoint.tools.cli import main
assert flashpoint.__file__.startswith(sys.argv[1])
registry = flashpoint.Registry()
print([round(way("90 bips", registry).flash_point_K, 2) for way in ways.LIBRARY_WAYS], flush=True)
main(["mix", "pentane=90 bips", "hexadecane=rest", "--basis", "mass", "--json"])
"""


def test_a_new_unit_is_one_line_in_one_file(tmp_path, registry):
    pytest.importorskip("flashpoint_sheets")
    shutil.copytree(Path(flashpoint.__file__).parent, tmp_path / "flashpoint")
    units = tmp_path / "flashpoint/text/units.toml"
    units.write_text(units.read_text("utf-8").replace("[shares]\n", "[shares]\nbips = 0.01\n"), "utf-8")
    script = f"import sys; sys.path[:0] = [{str(tmp_path)!r}, {str(Path(__file__).parent)!r}]{NEW_UNIT}"
    run = subprocess.run([sys.executable, "-c", script, str(tmp_path)], capture_output=True, text=True, check=True)
    of_ways, of_command = run.stdout.split("\n", 1)
    right = pytest.approx(from_config("0.9 %", registry).flash_point_K, abs=0.01)
    assert [*json.loads(of_ways), json.loads(of_command)["flash_point_K"]] == [right] * (len(LIBRARY_WAYS) + 1)


@pytest.mark.parametrize(("title", "written"), [("Concentration (M)", "2"), ("g/L", "116.2"), ("Conc. (mol/L)", "2")])
def test_a_unit_in_a_title_counts_as_in_a_cell(title, written, registry):
    right = flashpoint.compose(["acetone", "water"], plugins=registry).estimate(["2 M", "rest"], "mass")
    found = [from_table(f"Ingredient,{title}\nacetone,{written}\nwater,rest\n", registry)]
    sheets = pytest.importorskip("flashpoint_sheets")
    table = f"Name      CAS No      {title}\nAcetone   67-64-1     {written}\nWater     7732-18-5   balance"
    found.append(sheets.check(sheets.read_text(table)).estimate)
    assert [each.flash_point_K for each in found] == [pytest.approx(right.flash_point_K, abs=0.05)] * 2


def test_one_amount_shows_the_decimal_mark_of_another(registry, cli):
    spirits = flashpoint.compose(["ethanol", "water"], plugins=registry)
    right = pytest.approx(spirits.flash_point([1500, 500.5], "mass"))
    assert spirits.estimate(["1.500 kg", "500,5 kg"]).flash_point_K == right
    assert json.loads(cli("mix", "ethanol=1.500 kg", "water=500,5 kg", "--json").out)["flash_point_K"] == right


@pytest.mark.parametrize("name", ["Propanol-2 - 70 %", "Propanol-2-70%", "isopropanol à 70 %"])
def test_a_locant_is_no_part_of_a_strength(name, registry):
    found, right = (flashpoint.compose([each], plugins=registry).flash_point([1], "mass") for each in (name, "70% IPA"))
    assert found == pytest.approx(right)


def test_more_than_a_litre_holds_is_refused(registry):
    with pytest.raises(flashpoint.InputError) as refusal:
        flashpoint.compose(["methanol 30 M in water"], plugins=registry)
    assert refusal.value.code == "bad-total"


@pytest.mark.parametrize("written", ["12 1/2 %", "12½ %", "12, 5 %", "12·5 %"])
def test_the_end_of_a_figure_on_a_sheet_is_no_amount(written):
    sheets = pytest.importorskip("flashpoint_sheets")
    assert not sheets.read_text(f"Ethanol  64-17-5  {written}\nWater  7732-18-5  balance").is_complete


@pytest.mark.parametrize(
    ("written", "bound"),
    [("not above 23 °C", "<"), ("does not exceed 23 °C", "<"), ("nicht unter 23 °C", ">"), ("none below 23 °C", ">")],
)
def test_a_negation_turns_a_bound_round(written, bound):
    assert parse_temperature(written).bound == bound
    sheets = pytest.importorskip("flashpoint_sheets")
    text = f"3. Composition\nDecane 124-18-5 100 %\n9. Physical properties\nFlash point: {written}"
    assert sheets.read_text(text).stated.bound == bound
