import numpy as np
import pytest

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
