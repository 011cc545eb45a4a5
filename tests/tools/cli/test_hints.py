"""What an error tells the user to write is accepted when it is written."""

import re

import click
import pytest

from flashpoint.tools.cli import COMMANDS, _flashpoint


@pytest.mark.parametrize("typed", ["60", "60 K", "hot", "333"])
def test_each_temperature_that_is_offered_is_taken(typed, cli):
    offered = re.findall(r'"([^"]+)"', cli("classify", "--flash-point", typed).err)
    assert offered
    assert [cli("classify", "--flash-point", each).code for each in offered] == [0] * len(offered)


def test_no_unit_is_guessed_for_the_user(cli):
    refusal = cli("classify", "--flash-point", "140").err
    assert re.findall(r'"([^"]+)"', refusal) == ["140 C", "140 F"]
    assert "0.87 kg/m3" not in cli("pure", "toluene", "--density", "0.87").err


@pytest.mark.parametrize("model", ["uniquac", "wilson", "nrtl"])
def test_the_table_that_is_offered_for_a_missing_pair_is_taken(model, cli, tmp_path):
    mixture = ["mix", "ethanol=50", "dodecane=50", "--basis", "mass", "--activity", model]
    components, table = re.search(r"(components = \[.*?\]) and (.*?\})", cli(*mixture).err).groups()
    config = tmp_path / "pair.toml"
    config.write_text(f"components = ['ethanol', 'dodecane']\n[[pairs]]\n{components}\n{table.replace('...', '0.3')}")
    assert cli(*mixture, "--config", config).code == 0


def test_help_has_whole_summaries_and_the_defaults(cli):
    shown = cli("--help").text
    for name in COMMANDS:
        summary = _flashpoint.get_command(click.Context(_flashpoint), name).help.split("\n\n")[0]
        assert " ".join(summary.split()) in shown
    assert "Default: liaw" in cli("mix", "--help").text


def test_a_similar_substance_is_offered_only_where_it_can_lend_the_table(cli):
    assert "like =" not in cli("pure", "toluene", "--model", "katritzky").err
    assert "like =" in cli("mix", "linalool=1", "water=1", "--basis", "mass", "--vapour-pressure", "dippr-101").err


@pytest.mark.parametrize(
    ("typed", "offered"),
    [
        (["mix", "Thinner.PDF"], "flashpoint sheet"),
        (["mix", "blends.xlsx"], "flashpoint batch"),
        (["classify", "38 C"], "--flash-point"),
        (["mix", "ethyl", "acetate=40", "toluene=60"], '"ethyl acetate=40"'),
        (["dilute", "methanol=100", "--add", "water"], "--above"),
    ],
)
def test_a_first_guess_is_told_what_to_type(typed, offered, cli):
    refusal = cli(*typed)
    assert refusal.code == 2
    assert offered in refusal.err


@pytest.mark.parametrize("name", ["toluene", "108-88-3"])
def test_the_amount_that_is_offered_for_a_bare_name_is_taken(name, cli):
    (offered,) = re.findall(r'"([^"]+)"', cli("vapour", name).err)
    assert cli("vapour", offered).code == 0


def test_an_interval_that_is_past_the_goal_needs_no_amount(cli):
    # Grades of diesel flash from 38 °C, and a typical one at 62 °C.
    shown = cli("dilute", "diesel=100", "--add", "hexane", "--below", "55 C").text
    assert "already below 55.0 °C, with nothing added" in shown
