"""Labels, masks and bad rows in arrays, and what a third party's model may rely on."""

import math
import pickle

import attrs
import numpy as np
import pandas as pd
import pytest

import flashpoint
from flashpoint import testing
from flashpoint.plugin import Kelvin, ModelInfo, parameter
from flashpoint.tools.cli import main
from support import EXAMPLES, code_of_refusal, codes, plugin_of

FRAME = pd.DataFrame({"water": [60.0, 90.0], "ethanol": [40.0, 10.0]}, index=["B", "A"])
PLAIN = [[0, 40, 60], [0, 10, 90]]


@pytest.fixture(scope="module")
def spirits():
    return flashpoint.compose(["methanol", "ethanol", "water"], basis="mass")


def test_a_frame_may_omit_a_component_and_gives_its_labels_back(spirits):
    for method in spirits.flash_point, spirits.bubble_point:
        assert method(FRAME).to_dict() == dict(zip("BA", method(PLAIN), strict=True))
    slopes = spirits.gradient(FRAME)
    assert (list(slopes), list(slopes.index)) == (["water", "ethanol", "methanol"], ["B", "A"])
    assert slopes[list(spirits.names)].to_numpy() == pytest.approx(spirits.gradient(PLAIN))
    assert spirits.gradient(FRAME.loc["A"]).to_dict() == pytest.approx(slopes.loc["A"].to_dict())


def test_series_meet_by_their_index_and_not_by_their_order(spirits):
    found = spirits.flash_point({"ethanol": FRAME.ethanol, "water": FRAME.water[::-1]})
    assert found.to_dict() == spirits.flash_point(FRAME).to_dict()
    assert spirits.residual(spirits.flash_point(FRAME)[::-1], FRAME).abs().max() < 1e-6
    assert code_of_refusal(spirits.residual, pd.Series({"B": 300.0, "C": 300.0}), FRAME) == "wrong-labels"
    lacking = {"ethanol": FRAME.ethanol, "water": FRAME.water[:1]}
    assert code_of_refusal(spirits.flash_point, lacking) == "bad-amount"
    assert spirits.flash_point(lacking, invalid="nan").isna().to_dict() == {"A": True, "B": False}


def test_what_is_masked_or_missing_is_no_amount(spirits):
    masked = np.ma.masked_array(PLAIN, [[False] * 3, [False, True, False]])
    assert code_of_refusal(spirits.flash_point, masked) == "bad-amount"
    assert spirits.flash_point(masked, invalid="nan").tolist() == [pytest.approx(spirits.flash_point(PLAIN[0])), None]
    assert spirits.gradient(masked, invalid="nan").mask.all(axis=1).tolist() == [False, True]
    with_gap = FRAME.astype("Float64").mask(FRAME == 10)
    assert spirits.flash_point(with_gap, invalid="nan").isna().tolist() == [False, True]


def test_one_rows_overshoot_does_not_lose_the_array(spirits):
    rows, T = [[0, 40, 60], [-0.5, 10, 90], [0, 0, 0], [0, 40, 60]], [300.0, 300.0, 300.0, math.nan]
    assert np.isnan(spirits.flash_point(rows, invalid="nan")).tolist() == [False, True, True, False]
    expected = [spirits.residual(300, rows[0]), *[math.nan] * 3]
    assert spirits.residual(T, rows, invalid="nan") == pytest.approx(expected, nan_ok=True)
    state = spirits.state(T, rows, invalid="nan")
    assert state.liquid_phases.tolist() == [1, 0, 0, 0]
    assert state.partial_pressures[0] == pytest.approx(spirits.state(300, rows[0]).partial_pressures)
    assert np.isnan(state.partial_pressures[1:]).all()
    assert code_of_refusal(spirits.state, 300, rows) == "bad-amount"


def test_a_registry_can_be_pickled(registry):
    copied = pickle.loads(pickle.dumps(registry))
    assert flashpoint.compose(["ethanol"], plugins=copied, disable=["henry"]).flash_point([1]) < 290


def test_the_studies_take_a_frame_and_batch_gives_one(spirits):
    solved = flashpoint.batch(FRAME, basis="mass").to_frame()
    assert (solved.predicted_C + 273.15).to_dict() == pytest.approx(spirits.flash_point(FRAME).to_dict())
    assert list(flashpoint.batch(FRAME.set_axis([7, 3]), basis="mass").to_frame().index) == [7, 3]
    long = pd.DataFrame({"id": [1, 1], "component": ["ethanol", "water"], "amount": [40, 60]}, index=[5, 9])
    assert flashpoint.batch(long, basis="mass").to_frame().predicted_C[0] == pytest.approx(solved.predicted_C["B"])
    path = EXAMPLES / "measured" / "alkanes.csv"
    frame = pd.read_csv(path)
    assert flashpoint.fit(frame, model="alkane-kij").errors() == flashpoint.fit(path, model="alkane-kij").errors()
    assert str(flashpoint.compare(frame, activity="ideal")) == str(flashpoint.compare(path, activity="ideal"))


@attrs.frozen
class Range:
    t_min: Kelvin = parameter("lowest", default=260.0)
    t_max: Kelvin = parameter("highest", default=400.0)


class Strict:
    """Trouton's rule, which is straight in 1/T, and which fails outside its range as an equation of state would."""

    info = ModelInfo(
        name="strict", summary="-", reference="-", valid_range="-", needs=("boiling_point",), component_parameters=Range
    )

    def __init__(self, component):
        self.boiling_point = component.value("boiling_point")

    def ln_p(self, T):
        if T.min() < 260 or T.max() > 400:
            raise RuntimeError("no saturated liquid")
        return np.log(101325) + 10.6 * (1 - self.boiling_point / T)


class Undeclared(Strict):
    info = attrs.evolve(Strict.info, component_parameters=None)


def with_curve(model, components):
    plugin = plugin_of("flashpoint_vapour_pressure_models", model)
    return flashpoint.compose(components, plugins=[plugin], vapour_pressure="strict", activity="ideal", basis="mole")


def test_a_curve_is_called_only_in_its_range_and_is_continued_past_it():
    testing.check_vapour_pressure_model(Strict, component="octane")
    calculator = with_curve(Strict, ["hexane", "octane"])
    boiling = calculator.components[0].value("boiling_point")
    expected = 101325 * np.exp(10.6 * (1 - boiling / np.array([240, 450])))
    assert calculator.state([240, 450], [1, 0]).partial_pressures[:, 0] == pytest.approx(expected)
    assert calculator.estimate([1, 1]).flash_point_K < 273


def test_a_plugins_error_names_its_component_and_its_input():
    with pytest.raises(flashpoint.PluginError, match=r"of 'octane' failed .* for the arguments \(40\.\)"):
        with_curve(Undeclared, ["octane"])


def test_a_switch_shows_the_traceback(capsys):
    for switch in [], ["--traceback"]:
        with pytest.raises(SystemExit):
            main(["mix", "ethanol=1", "--activity", "none-such", *switch])
        assert ("Traceback" in capsys.readouterr().err) == bool(switch)


def test_an_export_names_the_plugins_that_it_needs():
    pytest.importorskip("flashpoint_margules")
    pair = {"components": ["ethanol", "water"], "margules": {"a12": 1.6, "a21": 0.8}}
    config = flashpoint.compose({"components": ["ethanol", "water"], "pairs": [pair]}, activity="margules").to_config()
    assert config["requires"] == {"flashpoint-margules": flashpoint.__version__}
    assert "plugin-differs" not in codes(flashpoint.compose(config))
    assert "plugin-differs" in codes(flashpoint.compose(config | {"requires": {"flashpoint-margules": "0.1"}}))
    with pytest.raises(flashpoint.InputError, match=r"acme-models 2\.0, which is not installed"):
        flashpoint.compose(config | {"requires": {"acme-models": "2.0"}, "models": {"activity": "acme"}})
    assert "requires" not in flashpoint.compose(["ethanol"]).to_config()


@pytest.mark.parametrize(("activity", "odd"), [("nrtl", "dodecane"), ("unifac", "thiophene")])
def test_a_component_that_lacks_parameters_is_an_error_only_where_it_flows(activity, odd):
    choices = {"activity": activity, "basis": "mass"}
    calculator = flashpoint.compose(["ethanol", "water", odd], defer_unknown=True, **choices)
    expected = flashpoint.compose(["ethanol", "water"], **choices).flash_point([40, 60])
    assert calculator.flash_point([40, 60, 0]) == pytest.approx(expected)
    with pytest.raises(flashpoint.MissingDataError, match="parameters"):
        calculator.flash_point([40, 60, 1])
