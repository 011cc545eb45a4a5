"""Products whose listed ingredients tell too little for a certain answer."""

import flashpoint


def test_the_headspace_over_aqueous_ammonia_is_never_surely_lean():
    assert flashpoint.vapour(flashpoint.compose(["ammonium hydroxide"]), [1], temperature="10 C", basis="mass").in_doubt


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
