import math
import pickle
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import attrs
import numpy as np
import pytest

import flashpoint
from support import EXAMPLES, antoine_pressure, oh_in_config

ALKANES = ["octane", "decane", "dodecane"]
AQUEOUS = ["methanol", "ethanol", "water"]
SYSTEMS = {
    **{model: (AQUEOUS, {"activity": model}) for model in ("ideal", "wilson", "nrtl", "uniquac", "unifac")},
    "dortmund": (AQUEOUS, {"activity": "unifac-dortmund"}),
    "le-chatelier": (AQUEOUS, {"mixing": "le-chatelier"}),
    "alkane-kij": (ALKANES, {"mixing": "alkane-kij"}),
    "wickey-chittenden": (ALKANES, {"mixing": "wickey-chittenden"}),
    "two liquids": (["toluene", "ethanol", "water"], {}),
    "three liquids": (["hexane", "nitromethane", "water"], {"activity": "unifac-dortmund"}),
    "with a salt": (["ethanol", "sodium chloride", "water"], {}),
}
AMOUNTS = np.array([[3.0, 2.0, 5.0], [0.5, 9.0, 1.0], [2.0, 0.0, 4.0]])


@pytest.fixture(params=SYSTEMS, scope="module")
def calculator(request):
    names, models = SYSTEMS[request.param]
    return flashpoint.compose(names, basis="mole", **models)


@pytest.mark.parametrize("basis", ["mole", "mass"])
def test_gradient_against_finite_differences(calculator, basis):
    h = 2e-4
    at = [calculator.flash_point(AMOUNTS[:, None] + k * h * np.eye(3), basis) for k in (0, 1, 2)]
    expected = (4 * at[1] - at[2] - 3 * at[0]) / (2 * h)
    assert calculator.gradient(AMOUNTS, basis) == pytest.approx(expected, rel=2e-3, abs=2e-4)


def test_the_residual_rises_through_zero_at_the_flash_point(calculator):
    T = calculator.flash_point(AMOUNTS)
    assert calculator.residual(T, AMOUNTS) == pytest.approx(0, abs=1e-7)
    below, above = calculator.residual([T[0] - 1, T[0] + 1], AMOUNTS[0])
    assert below < 0 < above


def test_one_at_a_time_agrees_with_all_at_once(calculator):
    x = np.random.default_rng(0).dirichlet([0.5, 0.5, 0.5], 25)
    assert [calculator.flash_point(row) for row in x] == pytest.approx(calculator.flash_point(x), abs=1e-6)


def test_pickling(calculator):
    assert np.array_equal(pickle.loads(pickle.dumps(calculator)).flash_point(AMOUNTS), calculator.flash_point(AMOUNTS))


@pytest.mark.parametrize("suffix", ["toml", "json"])
def test_an_exported_config_needs_no_sources(calculator, tmp_path, suffix):
    path = tmp_path / f"frozen.{suffix}"
    calculator.save(path)
    again = flashpoint.compose(path)
    assert calculator.to_config()["sources"] == []
    assert np.array_equal(again.flash_point(AMOUNTS, "mass"), calculator.flash_point(AMOUNTS, "mass"))
    before, after = (each.estimate(AMOUNTS[0]).to_dict() for each in (calculator, again))
    looked_up = {"components": None, "plugins": None}
    assert before | looked_up == after | looked_up
    assert [each["properties"] for each in before["components"]] == [each["properties"] for each in after["components"]]


def test_no_flash_point_has_no_gradient():
    assert np.isnan(flashpoint.compose(["ethanol", "water"], basis="mole").gradient([0, 1])).all()


def test_flows_and_tiny_negatives():
    calculator = flashpoint.compose(AQUEOUS, basis="mole")
    assert calculator.flash_point([3e5, -1e-4, 7e5]) == pytest.approx(calculator.flash_point([0.3, 0, 0.7]))


def test_immutable_and_thread_safe():
    calculator = flashpoint.compose(["toluene", "ethanol", "water"], basis="mole")
    with pytest.raises(attrs.exceptions.FrozenInstanceError):
        calculator.names = ()
    with pytest.raises(TypeError):
        calculator.models["activity"] = "ideal"
    blocks = np.random.default_rng(0).random((8, 50, 3))
    with ThreadPoolExecutor(4) as pool:
        assert np.array_equal(list(pool.map(calculator.flash_point, blocks)), list(map(calculator.flash_point, blocks)))


def test_no_input_or_output_after_composing():
    script = """
import sys, flashpoint
calculator = flashpoint.compose(["toluene", "ethanol", "water"], basis="mole")
def forbid(event, arguments):
    if event in ("open", "os.listdir", "os.scandir"):
        raise SystemExit(f"{event} {arguments}")
sys.addaudithook(forbid)
calculator.flash_point([[1, 1, 1], [0, 0, 1]]), calculator.gradient([1, 1, 1]), calculator.residual(300, [1, 1, 1])
calculator.estimate([1, 1, 1], "volume").to_dict()
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=False)
    assert (done.returncode, done.stdout, done.stderr) == (0, "", "")


def host_gamma(T, x):
    return np.exp(0.9 * x[..., ::-1] ** 2)


def host_pressure(T):
    return np.exp(25 - 4500 / T)


@pytest.mark.parametrize("vectorised", [False, True])
def test_the_hosts_own_gamma_and_vapour_pressure(vectorised):
    config = oh_in_config("methanol")
    host = flashpoint.Host(gamma=host_gamma, vapour_pressures={"methanol": host_pressure}, vectorised=vectorised)
    calculator = pickle.loads(pickle.dumps(flashpoint.compose(config, host=host, basis="mole")))
    T, butanol = calculator.flash_point([0.3, 0.7]), config["components"][1]
    first = 0.3 * math.exp(0.9 * 0.49) * host_pressure(T) / host_pressure(283.45)
    second = 0.7 * math.exp(0.9 * 0.09) * antoine_pressure(butanol, T) / antoine_pressure(butanol, 308.65)
    assert first + second == pytest.approx(1)
    with pytest.raises(flashpoint.InputError, match="cannot be written"):
        calculator.to_config()


def test_a_hosts_negative_pressure_is_an_error():
    host = flashpoint.Host(vapour_pressures={"hexane": lambda T: math.exp(22.6 - 3790 / T) if T < 262 else -1.0})
    with pytest.raises(flashpoint.PluginError, match="'host'"):
        flashpoint.compose(["hexane", "decane"], host=host, basis="mole").flash_point([0.1, 0.9])


def test_a_config_of_format_1_keeps_its_result():
    """The file was exported by release 0.1.0 from Oh and In's parameters, and must never be rewritten."""
    stored = EXAMPLES.parents[1] / "tests/data/exported_format_1.toml"
    assert flashpoint.compose(stored).estimate().flash_point_K == pytest.approx(295.61, abs=0.01)
