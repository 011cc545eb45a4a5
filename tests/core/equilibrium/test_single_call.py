import pickle

import attrs
import numpy as np
import pytest
from scipy.optimize import brentq

import flashpoint
from flashpoint import testing
from flashpoint_plugins.activity.wilson import Wilson
from support import activity_model, antoine_pressure, energy_config, plugin_of

ENERGIES = [[0, 60, -40], [30, 0, 80], [90, -20, 0]]
BLENDS = [*np.random.default_rng(0).dirichlet(np.ones(3), 8), *np.eye(3)]


def by_bisection(config, ln_gamma, x):
    components = config["components"]
    limits = np.array([antoine_pressure(each, float(each["flash_point"].split()[0])) for each in components])

    def excess(T):
        gamma = np.exp(ln_gamma(np.array([T]), x[:, None]))[:, 0]
        return (x * gamma * [antoine_pressure(each, T) for each in components] / limits).sum() - 1

    return brentq(excess, 230, 350, xtol=1e-11)


@pytest.mark.parametrize("model", ["wilson", "nrtl", "uniquac"])
def test_one_mixture_is_solved_precisely_by_the_short_way(model):
    config = energy_config(ENERGIES, model)
    calculator = flashpoint.compose(config, basis="mole")
    for x in BLENDS:
        expected = by_bisection(config, activity_model(calculator).ln_gamma, x)
        assert calculator._evaluator.single_call.flash_point(x, "mole") == pytest.approx(expected, abs=1e-7)
    assert pickle.loads(pickle.dumps(calculator)).flash_point(BLENDS[0]) == calculator.flash_point(BLENDS[0])


@pytest.mark.parametrize("basis", ["mole", "mass", "volume"])
def test_every_way_of_writing_one_mixture_agrees_with_an_array(basis):
    calculator = flashpoint.compose(["methanol", "ethanol", "water"])
    [expected] = calculator.flash_point([[0, 30, 70]], basis)
    for amounts in ([0, 30, 70], (0.0, 0.3, 0.7), np.float32([0, 30, 70]), {"water": 70, "ethanol": 30}):
        found = calculator.flash_point(amounts, basis)
        assert type(found) is float
        assert found == pytest.approx(expected, abs=1e-7)
    assert calculator.flash_point([0, 0, 1], basis) == np.inf


@pytest.mark.parametrize(
    "amounts", [[1, -1, 1], [1, np.nan, 1], [1, np.inf, 1], [0, 0, 0], [1, 1], {"methanol": 1, "wine": 1}, [1j, 1, 1]]
)
def test_the_short_way_lets_no_bad_amount_through(amounts):
    with pytest.raises(flashpoint.InputError):
        flashpoint.compose(energy_config(ENERGIES, "wilson"), basis="mole").flash_point(amounts)


def test_a_subclass_that_overrides_ln_gamma_is_not_given_its_parents_stages():
    class Halved(Wilson):
        info = attrs.evolve(Wilson.info, name="halved")

        def ln_gamma(self, T, x):
            return super().ln_gamma(T, x) / 2

    config = energy_config(ENERGIES, "wilson")
    wilson = activity_model(flashpoint.compose(config, basis="mole"))
    config["models"]["activity"] = "halved"
    config["pairs"] = [{"components": pair["components"], "halved": pair["wilson"]} for pair in config["pairs"]]
    calculator = flashpoint.compose(config, plugins=[plugin_of("flashpoint_activity_models", Halved)], basis="mole")
    expected = by_bisection(config, lambda T, x: wilson.ln_gamma(T, x) / 2, BLENDS[0])
    assert calculator.flash_point(BLENDS[0]) == pytest.approx(expected, abs=1e-7)


class TwoMinds(Wilson):
    def ln_gamma(self, T, x):
        return super().ln_gamma_from_terms(self.temperature_terms(T), x)

    def ln_gamma_from_terms(self, terms, x):
        return 2 * super().ln_gamma_from_terms(terms, x)


def test_the_conformance_check_finds_stages_that_disagree_with_ln_gamma():
    with pytest.raises(AssertionError, match="two stages"):
        testing.check_activity_model(TwoMinds, {"a12": 100, "a21": 50, "unit": "K"}, ["ethanol", "water"])
