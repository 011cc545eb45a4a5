"""What people write is read as they mean it, or refused."""

import json

import pandas as pd
import pytest

import flashpoint


def test_a_carrier_is_not_taken_for_a_part_of_the_name(tmp_path):
    rows = "id,component,amount,carrier\nc,vinyl toluene alkyd resin,50,toluene\nc,dodecane,50,\n"
    (tmp_path / "in.csv").write_text(rows)
    [row] = flashpoint.batch(tmp_path / "in.csv", basis="mass").records()
    assert row["status"] == "error" and "toluene" in row["message"]


def test_labels_that_match_nothing_are_not_read_by_position():
    calculator = flashpoint.compose(["ethanol", "water"], basis="mass")
    with pytest.raises(flashpoint.InputError) as refusal:
        calculator.estimate(pd.Series({"Water": 10, "Ethanol": 90}))
    assert refusal.value.code == "wrong-labels"
    assert calculator.flash_point(pd.Series([90, 10])) == calculator.flash_point([90, 10])


def test_a_second_additive_is_refused(cli):
    added = ("--add", "water", "--add", "glycerol")
    run = cli("dilute", "ethanol=1", "--basis", "mass", *added, "--above", "40 C", "--json")
    assert json.loads(run.out)["code"] == "bad-argument"


def test_an_export_replaces_an_export_and_no_library(cli, tmp_path):
    library, earlier, text = tmp_path / "library.toml", tmp_path / "earlier.toml", '[[components]]\nname = "ours"\n'
    library.write_text(text)
    run = cli("mix", "ethanol=1", "--basis", "mass", "--export", library, "--json")
    assert json.loads(run.out)["code"] == "output-is-input"
    assert library.read_text() == text
    for name in "ethanol", "toluene":
        cli("mix", f"{name}=1", "--basis", "mass", "--export", earlier)
    assert flashpoint.compose(earlier).names == ("toluene",)
