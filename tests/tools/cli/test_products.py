"""Products as their data sheets list them: ranges, unknown ingredients, CAS numbers."""

import numpy as np
import pytest

import flashpoint
from flashpoint.text import parse_amount


@pytest.mark.parametrize(
    ("text", "limits"),
    [
        *(
            (text, (10, 25))
            for text in ("10-25", "≥10 - <25", ">= 10 - < 25 %", "10 to 25", "10% – 25%", "10 ≤ C < 25")
        ),
        ("2,5 - <10", (2.5, 10)),
        ("<1", (0, 1)),
        ("≤0.3", (0, 0.3)),
        (">90", (90, 100)),
        ("500 ppm", (0.05, 0.05)),
        ("20 % w/w", (20, 20)),
        ("1e-3 %", (0.001, 0.001)),
        *((text, (0, 100)) for text in ("rest", "q.s.", "Balance", "ad 100", "q.s. to 100")),
    ],
)
def test_amounts(text, limits):
    assert parse_amount(text).converted()[:2] == pytest.approx(limits)


@pytest.mark.parametrize("text", ["", "ten", "25-10", "-5", "1,000", "5 furlongs", "nan", "1e999", "1-2-3", "1_0"])
def test_what_is_no_amount(text):
    with pytest.raises(flashpoint.InputError):
        parse_amount(text)


def mix(cli, *parts):
    return cli("mix", *parts, "--basis", "mass", "--json").json


def test_ranges_give_the_middle_and_the_worst_case_which_the_classes_follow(cli):
    result = mix(cli, "acetone=1 - <10", "glycerol=5-15", "water=q.s.")
    middle = mix(cli, "acetone=5.5", "glycerol=10", "water=84.5")
    corners = [mix(cli, "acetone=10", f"glycerol={g}", f"water={90 - g}")["flash_point_C"] for g in (5, 15)]
    assert result["flash_point_C"] == pytest.approx(middle["flash_point_C"])
    assert result["worst_case_C"] == pytest.approx(min(corners), abs=1e-3)
    for name, at_worst in result["worst_case"]["classification"].items():
        assert result["classification"][name]["class"] == at_worst["class"]


def test_the_worst_case_is_found_where_the_middle_does_not_flash(cli):
    result = mix(cli, "ethanol=<1.6", "water=rest")
    assert result["status"] == "no-flash-point"
    assert result["worst_case_C"] == pytest.approx(mix(cli, "ethanol=1.6", "water=98.4")["flash_point_C"])


@pytest.mark.parametrize("seed", range(8))
def test_the_worst_case_is_as_low_as_any_sample(seed, registry):
    random = np.random.default_rng(seed)
    pool = ["water", "ethanol", "toluene", "decane", "acetone", "1-butanol", "EGBE", "DCM", "glycerol", "hexane"]
    calculator = flashpoint.compose(random.choice(pool, 4, replace=False).tolist(), plugins=registry)
    middle = 100 * random.dirichlet(np.ones(4))
    low, high = middle * 0.4, np.minimum(middle * 1.6, 100)
    samples = random.uniform(low, high, (4000, 4))
    samples[:, 0] = 100 - samples[:, 1:].sum(axis=1)
    samples = samples[(samples[:, 0] >= low[0]) & (samples[:, 0] <= high[0])]
    found = flashpoint.worst_case(calculator, list(zip(low, high, strict=True)), "mass").flash_point_K or np.inf
    assert found <= calculator.flash_point(samples, "mass").min() + 0.01


def test_an_undisclosed_part_is_told_and_frees_the_ranges(cli):
    result = mix(cli, "acetone=1-10", "dodecane=30-60")
    assert result["undisclosed_percent"] == pytest.approx(100 - 5.5 - 45)
    assert "the rest is water" in [reading["name"] for reading in result["readings"]]
    assert result["worst_case_C"] == pytest.approx(mix(cli, "acetone=10", "dodecane=30")["flash_point_C"], abs=1e-3)


def test_two_entries_of_one_substance_are_added_up(cli):
    expected = mix(cli, "ethanol=40", "water=60")["flash_point_C"]
    assert mix(cli, "ethanol=15", "EtOH=20", "ethanol=5", "aqua=rest")["flash_point_C"] == pytest.approx(expected)
    assert cli("mix", "ethanol=400g", "water=0.6 kg", "--json").json["flash_point_C"] == pytest.approx(expected)


def test_a_config_entry_serves_every_name_of_its_substance(cli, tmp_path):
    (tmp_path / "c.json").write_text('{"components": [{"name": "methanol", "flash_point": "5 C"}]}')
    assert mix(cli, "MeOH=1", "--config", tmp_path / "c.json")["flash_point_C"] == pytest.approx(5)


def test_one_message_lists_every_unknown_ingredient(cli):
    run = cli("mix", "Binder K7=30", "toluene=20", "Additive Z=1", "DME=1", "--basis", "mass")
    assert run.code == 2
    assert all(word in run.err for word in ("Binder K7", "Additive Z", "DME", "--non-volatile", "--leave-out-unknown"))
    assert not any(word in run.err for word in ("ideal", "wickey"))


def test_the_ways_out(cli, tmp_path):
    parts = "toluene=20", "Binder K7=80"
    marked = mix(cli, *parts, "--non-volatile", "Binder K7")
    assert (marked["left_out"], marked["classification"]["ghs"]["in_doubt"]) == (["Binder K7"], False)
    assert all(each["in_doubt"] for each in mix(cli, *parts, "--leave-out-unknown")["classification"].values())
    options = "--basis", "mass", "--leave-out-unknown"
    assert "Left out as unknown: Binder K7" in cli("classify", *parts, *options).text
    cli("report", *parts, *options, "-o", tmp_path / "r.html")
    first_page = (tmp_path / "r.html").read_text(encoding="utf-8").split("Appendix")[0]
    assert "in doubt" in first_page and first_page.count("Binder K7") > 1
    solvent = mix(cli, "acetone=5", "dodecane=95", "--non-volatile", "acetone")
    assert solvent["classification"]["ghs"]["in_doubt"]


SHEETS = """id,component,cas,amount,basis,flash_point_C
paint,Stoddard solvent,8052-41-3,30 - 40,mass,41
paint,,13463-67-7,≥10 - <25,mass,41
paint,Our binder,9003-01-4,20,mass,41
wrong,dodecane,67-64-1,100,mass,-18
milder,toluene,112-40-3,100,mass,4
rinse,Aqua,proprietary,rest,mass,none
rinse,glycerol,,<1,mass,none
secret,Additive Z,,1-5,mass,>93
secret,ethylene glycol,107-21-1,rest,mass,>93
"""


def test_a_table_of_data_sheets(tmp_path):
    without_tests = [line.rpartition(",")[0] for line in SHEETS.splitlines()]
    (tmp_path / "in.csv").write_text("\n".join(without_tests), encoding="utf-8")
    assert "Additive Z" in flashpoint.batch(tmp_path / "in.csv").errors[0]
    paint, wrong, milder, rinse, secret = flashpoint.batch(tmp_path / "in.csv", leave_out_unknown=True).records()
    assert (paint["predicted_C"], paint["left_out"]) == (pytest.approx(41), "13463-67-7; Our binder")
    assert (wrong["ghs"], "dodecane" in wrong["message"]) == ("2", True)
    assert (milder["interval_low_C"] < 5, "ghs" in milder["in_doubt"]) == (True, True)
    assert rinse["status"] == "no-flash-point"
    assert (secret["left_out"], "ghs" in secret["in_doubt"]) == ("Additive Z", True)


def test_the_flash_points_in_a_table_of_data_sheets_count(tmp_path):
    (tmp_path / "in.csv").write_text(SHEETS, encoding="utf-8")
    paint, wrong, milder, rinse, secret = flashpoint.batch(tmp_path / "in.csv", leave_out_unknown=True).records()
    assert [row["test_C"] for row in (paint, wrong, milder, rinse, secret)] == [41, -18, 4, None, None]
    assert [row["predicted_C"] for row in (paint, wrong, milder)] == pytest.approx([41, -18, 4], abs=0.5)
    assert (milder["ghs"], "ghs" in secret["in_doubt"]) == ("2", True)


def test_compare_takes_data_sheets_and_rows_that_do_not_flash(cli, tmp_path):
    (tmp_path / "in.csv").write_text(SHEETS, encoding="utf-8")
    score = cli("compare", tmp_path / "in.csv", "--leave-out-unknown", "--json").json["models"][0]
    assert (score["answered"], score["measured_without_flash"], score["false_alarms"]) == (5, 2, 0)
    assert (score["share_far_too_high"], score["share_milder_class"]) == pytest.approx((1 / 3, 1 / 3))


def test_ranges_across_the_limit_of_an_exemption_give_both_sides_a_chance(cli):
    """Up to 24 % of alcohol by volume is exempt, which is under 20 % by mass."""
    transport = mix(cli, "ethanol=10-28", "water=rest")["classification"]["transport"]
    assert transport["class"] == "III"
    assert transport["chances"] is None or transport["chances"]["III"] > 0.1
