"""Products whose listed ingredients tell too little for a certain answer."""

import pytest

import flashpoint


def test_ammonia_is_the_same_in_a_name_as_in_a_list_and_fills_a_headspace():
    """Ammonia's lower limit is 15 % by volume, and a 28 % solution has a vapour pressure of over half an atmosphere."""
    answers = []
    for amounts in ({"ammonia 28%": 100}, {"ammonium hydroxide": 100}, {"ammonia": 28, "water": 72}):
        calculator = flashpoint.compose(list(amounts), basis="mass")
        estimate, vapour = calculator.estimate(amounts), flashpoint.vapour(calculator, amounts, temperature="10 C")
        assert estimate.flash_point_K is None and vapour.headspace == "rich"
        answers.append(vapour.lower_explosion_point_C)
    assert answers == pytest.approx([answers[0]] * 3, abs=0.01)


@pytest.mark.parametrize("others", [{"water": 80, "ethanol": 18}, {"water": 97, "ethanol": 1}, {"decane": 98}])
def test_ammonia_counts_beside_another_fuel(others):
    amounts = {"ammonia": 2, **others}
    with_it, without = (flashpoint.compose(list(each)).flash_point(each, "mass") for each in (amounts, others))
    assert with_it < without


def test_ammonia_waits_for_the_other_fuel():
    """Ammonia's vapour reaches its limit far below 23 °C here, and decane flashes at about 50 °C."""
    amounts = {"ammonia": 10, "water": 60, "decane": 30}
    assert 23 < flashpoint.compose(list(amounts)).estimate(amounts, "mass").flash_point_C < 46


def test_an_alkoxide_in_water_frees_its_alcohol():
    calculator = flashpoint.compose([{"name": "sodium methoxide", "role": "non-volatile"}, "water"])
    assert "ghs" in calculator.estimate([10, 90], "mass").classification.straddled


def test_a_denaturant_is_not_known_to_be_harmless():
    def in_doubt(alcohol):
        return "transport" in flashpoint.compose([alcohol, "water"]).estimate([15, 85], "mass").classification.straddled

    assert in_doubt("denatured alcohol") and not in_doubt("ethanol")


def test_one_whole_ingredient_needs_no_basis(cli):
    assert cli("mix", "acetone=100").code == 0
    assert cli("mix", "acetone=20", "--rest", "water").code == 2
