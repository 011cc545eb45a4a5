import numpy as np
import pytest

import flashpoint
from support import codes


def test_the_command_classifies_a_test_result(cli):
    result = cli("classify", "--flash-point", "140 F", "--boiling-point", "150 C", "--json").json
    assert result["flash_point_C"] == pytest.approx(60)
    assert (result["classification"]["ghs"]["class"], result["classification"]["ghs"]["in_doubt"]) == ("3", False)
    assert "not a test result" in cli("classify", "ethanol=40", "water=60", "--basis", "mass").text


@pytest.mark.parametrize(("pressure", "corrected", "proven"), [("93.3 kPa", 61.0, True), ("773 mbar", 65.0, False)])
def test_barometric_correction(pressure, corrected, proven):
    result = flashpoint.classify("59 C", pressure=pressure)
    assert result.flash_point_K - 273.15 == pytest.approx(corrected)
    assert result.classification.verdicts["ghs"].label == "4"
    assert ("pressure-out-of-range" in codes(result)) != proven


def test_the_worst_case_may_lie_inside_the_ranges():
    calculator = flashpoint.compose(["1-butanol", "octane", "decane"])
    a, b = (axis.ravel() for axis in np.mgrid[2:80:157j, 10:95:171j])
    grid = np.c_[a, b, 100 - a - b]
    expected = calculator.flash_point(grid[(grid[:, 2] >= 3) & (grid[:, 2] <= 10)], "mass").min()
    found = flashpoint.worst_case(calculator, [(2, 80), (10, 95), (3, 10)], "mass")
    assert expected - 0.02 < found.flash_point_K <= expected + 1e-4
    assert 0.05 < found.mole_fractions[0] < 0.6


@pytest.mark.parametrize("typed", ["10-25", "10–25 %", "<25", "<=25", ">=10-<25"])
def test_ranges_as_data_sheets_write_them(cli, typed):
    assert "ethanol 25 %, water 75 %" in cli("classify", f"ethanol={typed}", "water=rest", "--basis", "mass").text


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["ethanol=70-80", "acetone=50-60", "--basis", "mass"], "add up to 120"),
        (["ethanol=25-10", "water=rest", "--basis", "mass"], "must rise"),
        (["--flash-point", "60"], "no unit"),
        ([], "--flash-point is missing"),
    ],
)
def test_bad_input(cli, arguments, message):
    run = cli("classify", *arguments)
    assert run.code == 2
    assert message in run.err


def test_a_gauge_pressure_is_not_offered_the_absolute_unit():
    with pytest.raises(flashpoint.InputError) as error:
        flashpoint.classify("30 C", pressure="0.9 barg")
    assert (error.value.code, error.value.suggestions) == ("unknown-unit", ())
