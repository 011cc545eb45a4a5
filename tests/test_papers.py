"""The published results, reproduced from the published parameters."""

import math
from itertools import combinations, groupby

import numpy as np
import pytest

import flashpoint
from support import EXAMPLES, example, oh_in_config, paper


@pytest.mark.parametrize(("model", "tolerance"), [("ideal", 0.01), ("wilson", 0.01), ("nrtl", 0.01), ("uniquac", 0.36)])
@pytest.mark.parametrize("first", ["methanol", "ethanol", "2-propanol"])
def test_oh_and_in(first, model, tolerance):
    rows = [row for row in paper("oh_in_2015_flash_points") if row["component_1"] == first]
    x = np.array([float(row["x1"]) for row in rows])
    found = flashpoint.compose(oh_in_config(first), activity=model).flash_point(np.c_[x, 1 - x], "mole")
    assert len(rows) == 11
    assert found == pytest.approx([float(row[f"{model}_K"]) for row in rows], abs=tolerance)


def test_ngo_ethanol():
    x = np.array([0.05, 0.1, 0.3, 0.9])
    found = flashpoint.compose(EXAMPLES / "water-ethanol.toml").flash_point(np.c_[1 - x, x], "mole")
    assert found - 273.15 == pytest.approx([36.0, 28.6, 21.9, 14.5], abs=0.05)


@pytest.mark.parametrize("name", ["methanol", "ethanol", "1-propanol", "2-propanol"])
def test_ngo_examples_solve_the_binary_wilson_equation(cli, name):
    T = cli("run", EXAMPLES / f"water-{name}.toml", "--json").json["flash_point_K"]
    config = example(f"water-{name}")
    fuel, pair = config["components"][1], config["pairs"][0]["wilson"]
    ratio = float(fuel["molar_volume"].split()[0]) / 18.07
    l12, l21 = ratio * math.exp(-pair["a12"] / T), math.exp(-pair["a21"] / T) / ratio
    ln_gamma = -math.log(0.3 + 0.7 * l21) - 0.7 * (l12 / (0.7 + 0.3 * l12) - l21 / (0.3 + 0.7 * l21))
    B, C, pure = fuel["antoine"]["B"], fuel["antoine"]["C"], float(fuel["flash_point"].split()[0]) + 273.15
    assert math.log(0.3) + ln_gamma - B / (T + C) + B / (pure + C) == pytest.approx(0, abs=1e-9)


def li_config(names, tables):
    pure = {row["name"]: row["flash_point_C"] for row in paper("li_2014_pure")}
    return {
        "sources": [],
        "models": {"mixing": "alkane-kij"},
        "components": [{"name": name, "flash_point": f"{pure[name]} C"} for name in names],
        "pairs": [{"components": list(pair), "alkane-kij": tables[pair]} for pair in combinations(names, 2)],
    }


def test_li_mean_deviations():
    tables = {
        (row["component_1"], row["component_2"]): {"k": float(row["k_printed"])} for row in paper("li_2014_pairs")
    }
    deviations = []
    for system, group in groupby(paper("li_2014_mixtures"), lambda row: row["components"]):
        rows = list(group)
        x = [[float(part) for part in row["mole_fractions"].split("|")] for row in rows]
        found = flashpoint.compose(li_config(system.split("|"), tables)).flash_point(x, "mole") - 273.15
        deviations.append(np.abs(found - [float(row["measured_C"]) for row in rows]).mean())
    assert deviations == pytest.approx([0.58, 0.36, 0.29, 1.68, 0.84, 1.70], abs=0.005)


@pytest.mark.parametrize(
    ("names", "x", "measured", "printed_k"),
    [
        (("octane", "dodecane"), 0.54, 29.5, -0.1511),
        (("nonane", "decane"), 0.46, 44.0, -0.0732),
        (("nonane", "dodecane"), 0.51, 48.0, 0.0896),
    ],
)
def test_li_printed_k_follows_from_a_mid_range_measurement(names, x, measured, printed_k):
    config = li_config(names, {names: {"equal_volume_flash_point": f"{measured} C"}})
    # Volumes for which a 1:1 mix has the measured mole fraction.
    for component, volume in zip(config["components"], (1 - x, x), strict=True):
        component["molar_volume"] = f"{400 * volume} cm3/mol"
    t = flashpoint.compose(config).flash_point([1, 1], "mole") - 273.15
    t1, t2 = (float(component["flash_point"].split()[0]) for component in config["components"])
    assert (1 / t - 0.5 / t1 - 0.5 / t2) * 4 * math.sqrt(t1 * t2) == pytest.approx(printed_k, abs=1e-4)


def test_catoire_and_naudet_estimates(registry):
    rows = paper("catoire_2004_estimates")
    assert len(rows) == 39
    for row in rows:
        component = {
            "name": "unlisted substance",
            "boiling_point": f"{row['boiling_point_K']} K",
            "hvap": f"{row['hvap_298_kJ_mol']} kJ/mol",
            "carbon_atoms": int(row["carbon_atoms"]),
        }
        found = flashpoint.pure(component, model="catoire", plugins=registry).flash_point_C
        assert found == pytest.approx(float(row["printed_estimate_C"]), abs=1), row["name"]
