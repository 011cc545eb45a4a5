import attrs
import numpy as np
import pytest

import flashpoint
from flashpoint.plugin import ModelInfo
from support import EXAMPLES, codes, oh_in_config, paper, plugin_of


def write(path, first, points):
    path.write_text(f"{first},1-butanol,flash_point_K\n" + "".join(f"{x},{1 - x},{T}\n" for x, T in points))
    return path


@pytest.mark.parametrize("model", ["wilson", "nrtl", "uniquac"])
@pytest.mark.parametrize("first", ["methanol", "ethanol", "2-propanol"])
def test_cross_validation_beats_oh_and_ins_parameters(tmp_path, first, model):
    rows = [row for row in paper("oh_in_2015_flash_points") if row["component_1"] == first]
    table = write(tmp_path / "data.csv", first, [(float(row["x1"]), row["measured_K"]) for row in rows])
    literature = np.mean([abs(float(row[f"{model}_K"]) - float(row["measured_K"])) for row in rows])
    for config in (oh_in_config(first) | {"pairs": []}, None):
        result = flashpoint.fit(table, model=model, basis="mole", config=config)
        assert result.errors()["mean_absolute_error_K"] < result.errors()["cross_validated_error_K"] < literature
        assert bool(result.pure_flash_points_C) == (config is None)


def test_the_written_config_runs_and_reproduces_the_fit(cli, tmp_path):
    fitted = tmp_path / "fitted.toml"
    result = cli("fit", EXAMPLES / "measured/alcohols.csv", "--activity", "nrtl", "-o", fitted, "--json").json
    middle = result["rows"][5]
    expected = middle["measured_C"] + middle["residual_K"]
    assert cli("run", fitted, "--json").json["flash_point_C"] == pytest.approx(expected, abs=1e-6)
    assert len(result["pairs"]) == 3


def test_k_ij_from_one_measurement_is_the_papers(tmp_path):
    table = tmp_path / "one.csv"
    table.write_text("nonane,dodecane,flash_point_C\n0.51,0.49,48.0\n")
    result = flashpoint.fit(table, basis="mole", config=EXAMPLES / "alkanes.toml")
    assert result.pairs[0]["alkane-kij"]["k"] == pytest.approx(0.0896, abs=2e-4)
    assert result.errors()["cross_validated_error_K"] is None
    assert "parameters-undetermined" in codes(result)


@attrs.frozen
class PorterPair:
    a: float


class Porter:
    """A third party's model that says nothing of fitting."""

    info = ModelInfo(name="porter", summary="", reference="", valid_range="", pair_parameters=PorterPair)

    def __init__(self, system):
        self.a = system.pairs[0].parameters.a

    def ln_gamma(self, T, x):
        return self.a * x[::-1] ** 2


def test_a_third_partys_parameter_is_recovered(tmp_path):
    plugins = [plugin_of("flashpoint_activity_models", Porter)]
    config = oh_in_config("methanol") | {"pairs": [{"components": ["methanol", "1-butanol"], "porter": {"a": 1.2}}]}
    x = np.linspace(0.1, 0.9, 6)
    T = flashpoint.compose(config, activity="porter", plugins=plugins, basis="mole").flash_point(np.c_[x, 1 - x])
    table = write(tmp_path / "made.csv", "methanol", zip(x, T, strict=True))
    result = flashpoint.fit(table, model="porter", basis="mole", config=config | {"pairs": []}, plugins=plugins)
    assert result.pairs[0]["porter"]["a"] == pytest.approx(1.2, abs=1e-3)
    assert not result.notices


def test_data_near_one_pure_end_cannot_determine_two_parameters(tmp_path):
    table = write(tmp_path / "few.csv", "methanol", [(0.97, 283.9), (0.98, 283.7), (0.99, 283.6), (0.995, 283.5)])
    result = flashpoint.fit(table, model="wilson", basis="mole", config=oh_in_config("methanol"))
    assert "parameters-undetermined" in codes(result)


def test_a_model_without_pairs_is_refused(cli):
    assert "no model with parameters" in cli("fit", EXAMPLES / "measured/alcohols.csv", "--model", "unifac").err
