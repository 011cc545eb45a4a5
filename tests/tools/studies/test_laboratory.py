"""A library's tables of tests: learning from them, scoring them, and choosing the next."""

import json
import random

import pytest

import flashpoint
from support import code_of_refusal, codes

HEADER = "id,basis,decane,dodecane,nonane,toluene,flash_point_C,method"
BLEND = {"decane": 50, "dodecane": 50}


@pytest.fixture(scope="module")
def plain_C():
    return flashpoint.compose(list(BLEND)).estimate(BLEND, "mass").flash_point_C


@pytest.fixture
def lab(tmp_path):
    def write(*rows, header=HEADER, more=""):
        (tmp_path / "lab.csv").write_text("\n".join([header, *rows]), encoding="utf-8")
        (tmp_path / "library.toml").write_text(f'tests = "lab.csv"\n{more}')
        return tmp_path / "library.toml"

    return write


def of_blend(result, name="L-1", method=""):
    return f"{name},mass,50,50,0,0,{result},{method}"


def estimate(library, amounts=BLEND, **choices):
    return flashpoint.compose(list(amounts), library=library, **choices).estimate(amounts, "mass")


def test_every_way_in_gives_what_a_calibration_does_and_names_the_test(lab, plain_C, cli, tmp_path):
    library = lab(of_blend(plain_C + 3))
    before = (tmp_path / "lab.csv").read_bytes()
    expected = (
        flashpoint.compose(list(BLEND)).calibrated([(BLEND, f"{plain_C + 3} C")], "mass").estimate([2, 3], "mass")
    )
    assert plain_C + 2 < expected.flash_point_C
    result = cli("mix", "decane=40", "dodecane=60", "--basis", "mass", "--library", library, "--json").json
    (tmp_path / "in.csv").write_text("decane,dodecane\n40,60")
    [row] = flashpoint.batch(tmp_path / "in.csv", basis="mass", library=library).records()
    array = flashpoint.compose(list(BLEND), library=library).flash_point([[2, 3]], "mass")[0] - 273.15
    assert [result["flash_point_C"], row["predicted_C"], array] == pytest.approx([expected.flash_point_C] * 3, abs=0.01)
    assert (result["nearest_test"]["id"], result["nearest_test"]["source"]) == ("L-1", "lab.csv, line 2")
    assert "'L-1'" in row["message"] and flashpoint.pure("decane", library=library).nearest_test.id == "L-1"
    assert cli("batch", tmp_path / "in.csv", "-o", tmp_path / "lab.csv", "--library", library).code == 2
    assert (tmp_path / "lab.csv").read_bytes() == before


def test_a_test_in_the_row_gives_what_it_does_in_the_library(lab, plain_C, tmp_path):
    learnt = estimate(lab(of_blend(plain_C + 3)))
    [row] = flashpoint.batch(tmp_path / "lab.csv").records()
    assert [row["predicted_C"], row["interval_low_C"] + 273.15] == pytest.approx(
        [learnt.flash_point_C, learnt.interval_K[0]], abs=0.01
    )
    assert row["section_9"] == learnt.section_9 and "measured" in learnt.section_9


def test_a_test_counts_for_blends_that_share_an_ingredient_and_for_no_other(lab, plain_C):
    library, sharing, other = lab(of_blend(plain_C - 4)), {"decane": 60, "hexadecane": 40}, {"toluene": 1, "xylene": 1}
    assert -4 < estimate(library, sharing).flash_point_K - estimate(None, sharing).flash_point_K < -1
    assert estimate(library, other).interval_K == pytest.approx(estimate(None, other).interval_K)


def test_a_librarys_calibration_counts_and_an_export_keeps_the_tests_once(lab, plain_C, tmp_path):
    library = lab(of_blend(plain_C + 3))
    flashpoint.compose(list(BLEND), library=library).save(tmp_path / "saved.json")
    saved = json.loads((tmp_path / "saved.json").read_text())
    both = flashpoint.compose({"components": list(BLEND), "calibration": saved["calibration"]}, library=library)
    found = (
        estimate(tmp_path / "saved.json"),
        flashpoint.compose(saved).estimate(BLEND, "mass"),
        both.estimate(BLEND, "mass"),
    )
    assert [each.flash_point_K for each in found] == pytest.approx([estimate(library).flash_point_K] * 3)


@pytest.mark.parametrize(("result", "method"), [("<{}", ""), ("{}", "Cleveland open cup"), ("{}", "ASTM D92")])
def test_an_upper_limit_lowers_an_estimate_and_never_raises_one(lab, plain_C, result, method):
    assert estimate(lab(of_blend(result.format(60), method=method))).flash_point_C == pytest.approx(plain_C)
    low = estimate(lab(of_blend(result.format(20), method=method)))
    assert low.classification.verdicts["ghs"].label == "2" and "measured" not in low.section_9


def test_a_row_at_fault_is_told_of_and_the_others_count(lab, plain_C):
    found = estimate(lab(of_blend(plain_C + 3), of_blend("4o", "L-2"), of_blend("", "L-3"), of_blend(">100", "L-4")))
    [notice] = [each for each in found.notices if each.code == "tests-not-used"]
    assert found.flash_point_C > plain_C + 2 and "line 3" in notice.text and notice.severity == "warning"


def test_a_table_in_fahrenheit_by_mistake_makes_no_class_milder(lab, plain_C):
    found = estimate(lab(*(of_blend(1.8 * plain_C + 32, f"L-{i}") for i in range(6))))
    assert found.flash_point_C == pytest.approx(plain_C) and "test-refused" in codes(found)
    assert "calculated" in found.section_9 and not found.filing.can_be_filed


def test_the_basis_of_the_tests_is_never_that_of_the_call(lab):
    rows = {"header": "decane,dodecane,flash_point_C"}
    assert code_of_refusal(estimate, lab("50,50,55", **rows), basis="mass") == "missing-basis"
    assert estimate(lab("50,50,55", more='basis = "mass"', **rows)).nearest_test.is_same_blend


def test_tests_of_one_grade_neither_raise_nor_measure_another(lab):
    library = lab("mass,100,50", header="basis,white spirit,flash_point_C")
    own = flashpoint.compose([{"name": "white spirit", "flash_point": "31 C"}], library=library).estimate([1], "mass")
    assert own.flash_point_C == pytest.approx(31, abs=0.3) and "calculated" in own.section_9


def test_a_products_own_sound_test_clears_it_of_anothers_low_one(lab, plain_C):
    low = "L-0,mass,55,45,0,0,10,"
    assert estimate(lab(low)).flash_point_C < 23
    assert estimate(lab(low, of_blend(plain_C))).flash_point_C == pytest.approx(plain_C, abs=0.1)


def test_a_thousand_tests_teach_the_laboratorys_own_value(lab):
    draw, names = random.Random(1), ["decane", "dodecane", "nonane"]
    truth = flashpoint.compose([{"name": "decane", "flash_point": "49 C"}, *names[1:]], basis="mass")
    amounts = [[draw.uniform(1, 50) for _ in names] for _ in range(1000)]
    results = truth.flash_point(amounts) - 273.15
    rows = (
        f"L-{i},mass,{a},{b},{c},0,{t + draw.gauss(0, 0.5)},"
        for i, ((a, b, c), t) in enumerate(zip(amounts, results, strict=True))
    )
    found = estimate(lab(*rows), {"decane": 70, "dodecane": 25, "nonane": 5})
    assert found.flash_point_K == pytest.approx(truth.flash_point([70, 25, 5]), abs=0.4)


@pytest.mark.parametrize(("leave_out", "kept"), [(None, slice(1, None)), ("system", slice(2, None))])
def test_compare_scores_a_row_as_if_its_tests_were_not_there(lab, tmp_path, leave_out, kept):
    rows = of_blend(57), "L-2,mass,70,30,0,0,53,", "L-3,mass,50,30,20,0,45,", "L-4,mass,90,0,0,10,24,"
    expected = estimate(lab(*rows[kept])).flash_point_K
    library = lab(*rows)
    scored = flashpoint.compare(
        tmp_path / "lab.csv", activity="unifac-dortmund-2", library=library, leave_out=leave_out
    )
    assert scored.scores[0].results[0].flash_point_K == pytest.approx(expected, abs=1e-3)


def test_next_test_puts_a_family_before_a_lone_doubt_and_does_not_repeat_itself(cli, tmp_path):
    family = [f"F-{share},{share},{100 - share},0,0" for share in (30, 31, 32, 33, 34, 35)]
    (tmp_path / "in.csv").write_text(
        "\n".join(["id,decane,dodecane,xylene,acetone", "lone,0,0,100,0", "sure,0,0,0,100", *family])
    )
    ranked = cli("next-test", tmp_path / "in.csv", "--basis", "mass", "--json").json
    settles = [each["settles"] for each in ranked]
    assert ranked[0]["id"].startswith("F-") and settles == sorted(settles, reverse=True) and len(ranked) == 8
    assert settles[0] > 2 * settles[1] > 0 and (ranked[-1]["id"], settles[-1]) == ("sure", 0)
    assert "F-" in cli("next-test", tmp_path / "in.csv", "--basis", "mass").out
    (tmp_path / "in.csv").write_text("id,acetone\nsure,100")
    assert "No test" in cli("next-test", tmp_path / "in.csv", "--basis", "mass").out
