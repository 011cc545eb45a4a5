import pytest
from scipy.optimize import brentq

import flashpoint
from support import codes


def test_a_diluent():
    calculator = flashpoint.compose(["acetone", "water"])
    expected = brentq(lambda added: calculator.flash_point([10, 90 + added], "mass") - 333.15, 0, 2000)
    result = flashpoint.dilute(calculator, [10, 90], "water", above="60 C", basis="mass")
    assert result.amount == pytest.approx(expected, rel=1e-5)
    assert result.estimate.flash_point_C > 60
    assert result.cautious_amount > result.amount


def test_a_contaminant(cli):
    result = cli("dilute", "dodecane=100", "--basis", "volume", "--add", "hexane", "--below", "23 C", "--json").json
    found = flashpoint.compose(["dodecane", "hexane"]).flash_point([100, result["amount"]], "volume")
    assert found == pytest.approx(296.15, abs=1e-3)
    assert result["cautious_amount"] < result["amount"]


def test_out_of_a_class_heeds_its_exemptions(cli):
    # 40 of ethanol is 24 % of 166.67, and that takes 3.5 more water as the solution shrinks.
    run = cli(
        "dilute", "ethanol=40", "water=60", "--basis", "volume", "--add", "H2O", "--out-of", "transport", "--json"
    )
    assert run.json["amount"] == pytest.approx(70.2, abs=0.5)


def test_when_no_amount_will_do(cli):
    run = cli("dilute", "hexane=1", "--basis", "mass", "--add", "decane", "--above", "60 C")
    assert run.code == 0
    assert "No amount of decane" in run.text
    assert "already" in cli("dilute", "decane=1", "--basis", "mass", "--add", "hexane", "--above", "23 C").text


def test_a_goal_that_is_lost_again_is_warned_of():
    result = flashpoint.dilute(flashpoint.compose(["octane", "ethanol"], basis="mole"), [1, 0], "ethanol", below="8 C")
    assert 0 < result.fraction < 0.1
    assert "goal-lost-with-more" in codes(result)


@pytest.mark.parametrize(
    "goal", [{}, {"above": 60}, {"above": 300, "below": 310}, {"out_of": "gsh"}, {"out_of": "ghs:9"}]
)
def test_bad_goals(goal):
    with pytest.raises(flashpoint.InputError):
        flashpoint.dilute(flashpoint.compose(["octane", "decane"], basis="mole"), [1, 0], "decane", **goal)


def test_diluting_a_waste_is_warned_of_and_contaminating_is_not():
    calculator = flashpoint.compose(["acetone", "water"], basis="mass")
    assert "diluting-a-waste" in codes(flashpoint.dilute(calculator, [10, 90], "water", out_of="rcra"))
    assert "diluting-a-waste" not in codes(flashpoint.dilute(calculator, [0, 90], "acetone", below="23 C"))
