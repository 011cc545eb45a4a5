import pytest

from flashpoint.tools.cli import COMMANDS
from support import EXAMPLES

CASE = EXAMPLES / "methanol-butanol.toml"


@pytest.mark.parametrize(("unit", "shown"), [("C", "22.5 °C"), ("f", "72.4 °F"), ("K", "295.61 K")])
def test_run_in_each_unit(cli, unit, shown):
    assert f"Flash point: {shown}" in cli("run", CASE, "--unit", unit).out


def test_run_as_json_with_an_override(cli):
    result = cli("run", CASE, "--activity", "wilson", "--json").json
    assert result["flash_point_K"] == pytest.approx(295.17, abs=0.01)
    assert result["flash_point_C"] == pytest.approx(22.02, abs=0.01)
    assert result["models"] == {"mixing": "liaw", "activity": "wilson"}
    assert (result["status"], result["liquid_phases"]) == ("ok", 1)
    assert [each["mole_fraction"] for each in result["components"]] == pytest.approx([0.3999, 0.6001])


def test_a_missing_file(cli):
    run = cli("run", "absent.toml")
    assert run.code == 2
    assert "absent.toml: cannot be read" in run.err


def test_pure_from_given_values(cli):
    run = cli("pure", "unlisted", "--boiling-point", "400.23 K", "--hvap", "44 kJ/mol", "--carbon-atoms", 9, "--json")
    assert run.json["flash_point_C"] == pytest.approx(17, abs=1)


def test_models(cli):
    listed = {(each["name"], each["kind"], each["distribution"]) for each in cli("models", "--json").json}
    assert {("antoine", "vapour_pressure", "flashpoint"), ("liaw", "mixing", "flashpoint")} <= listed
    detail = cli("models", "nrtl").text
    assert all(word in detail for word in ("alpha", "J/mol", "Valid range", "Renon"))
    assert "Did you mean 'wilson'" in cli("models", "wilsen").err


@pytest.mark.parametrize("command", COMMANDS)
def test_every_help_has_an_example(cli, command):
    assert f"Example: flashpoint {command}" in cli(command, "--help").text


def test_a_class_and_its_notes_are_separate_sentences_in_a_table(cli, tmp_path):
    table, results = tmp_path / "in.csv", tmp_path / "out.csv"
    table.write_text("toluene,heptane\n50,50\n")
    assert cli("batch", table, "-o", results, "--basis", "mass", "--schemes", "transport").code == 0
    assert "packing group II; UN3295 Hydrocarbons, liquid, n.o.s. A " in results.read_text(encoding="utf-8")
