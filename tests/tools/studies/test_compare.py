import numpy as np
import pytest

import flashpoint
from support import EXAMPLES, paper


def test_the_scores_follow_from_the_printed_columns(cli):
    config = EXAMPLES / "ethanol-butanol.toml"
    table = EXAMPLES / "measured/alcohols.csv"
    (score,) = cli("compare", table, "--config", config, "--activity", "nrtl", "--json").json["models"]
    printed = [float(row["nrtl_K"]) - float(row["measured_K"]) for row in paper("oh_in_2015_flash_points")]
    errors = np.array([row["predicted_C"] - row["measured_C"] for row in score["rows"]])
    assert errors[11:22] == pytest.approx(printed[11:22], abs=0.01)
    assert (score["mean_absolute_error_K"], score["bias_K"]) == pytest.approx((np.abs(errors).mean(), errors.mean()))


def test_unanswered_rows_lower_the_coverage(cli, tmp_path):
    table = tmp_path / "table.csv"
    rows = ["a,toluene,1,-6", "b,nonesuch,1,4", "c,octane,1,13", "d,water,1,50"]
    table.write_text("\n".join(["id,component,amount,flash_point_C", *rows]))
    scores = cli("compare", table, "--basis", "mole", "--json").json["models"]
    assert [score["model"] for score in scores][:2] == ["unifac-dortmund-2", "ideal"]
    assert (scores[0]["coverage"], scores[0]["share_too_high"]) == (0.5, 0.5)
    assert scores[0]["max_error_K"] == pytest.approx(10, abs=1)


def known_exactly(name, flash_point):
    return {"name": name, "flash_point": {"value": flash_point, "uncertainty": "0.1 K"}}


def test_the_scores_of_the_chances_against_a_count(tmp_path):
    """Nonane is sure to be in category 3 and dodecane in 4. Decane lies on the limit, so each has a half."""
    values = {"nonane": "40 C", "decane": "60 C", "dodecane": "75 C"}
    config = {"components": [known_exactly(*each) for each in values.items()]}
    rows = ["right,nonane,1,41", "too mild,nonane,1,10", "even,decane,1,61", "bound,dodecane,1,>60"]
    (tmp_path / "in.csv").write_text("\n".join(["id,component,amount,flash_point_C", *rows]))
    score = flashpoint.compare(tmp_path / "in.csv", activity="ideal", basis="mole", config=config).scores[0].to_dict()
    assert score["brier_score"] == pytest.approx((0 + 2 + (0.5**2 + 0.5**2) + 0) / 4, abs=1e-3)
    assert (score["share_certain"], score["share_right_of_certain"]) == pytest.approx((3 / 4, 2 / 3))
    assert score["certain_and_milder"] == 1
    # A row has four classes. The bound does not tell the last two apart, so they count as one.
    table = [(each["count"], each["stated_chance"], each["observed_share"]) for each in score["reliability"]]
    assert np.array(table) == pytest.approx(np.array([(10, 0, 1 / 10), (2, 0.5, 1 / 2), (3, 1, 2 / 3)]), abs=1e-3)


@pytest.mark.parametrize("measured", [-10, 24, 80])
def test_a_checked_value_stays_out_of_the_number_and_the_chances(tmp_path, registry, measured):
    (tmp_path / "in.csv").write_text(f"ethanol,water,flash_point_C\n40,60,{measured}\n")
    comparison = flashpoint.compare(tmp_path / "in.csv", activity="unifac-dortmund-2", basis="mass", plugins=registry)
    [checked] = comparison.scores[0].results
    untested = flashpoint.compose(["ethanol", "water"], plugins=registry).estimate([40, 60], "mass")
    assert (checked.flash_point_K, checked.nearest_test) == (pytest.approx(untested.flash_point_K), None)
    assert checked.classification.chances["ghs"] == pytest.approx(untested.classification.chances["ghs"], abs=1e-4)
