"""The stepper and the other short ways agree with the general one, and ask the model less."""

import math
import pickle
from itertools import pairwise

import numpy as np
import pytest

import flashpoint
from flashpoint.plugin import ModelInfo
from support import code_of_refusal, plugin_of

TOLERANCE_K = 0.01
SOLVENTS = ["methanol", "ethanol", "acetone", "1-butanol", "ethyl acetate", "toluene", "cyclohexane", "decane"]


def assert_follows(calculator, path, basis="mole"):
    step = calculator.stepper(basis=basis)
    assert [step(amounts) for amounts in path] == pytest.approx(calculator.flash_point(path, basis), abs=TOLERANCE_K)


@pytest.mark.parametrize(
    ("names", "corners"),
    [
        (["1-butanol", "water"], [[0.001, 1], [0.05, 1], [1, 0.2]]),  # into two liquids, and out again
        (["water", "2-propanol", "cyclohexane"], [[0.42, 0.56, 0.02], [0.5, 0.45, 0.05], [0.42, 0.56, 0.02]]),
        (["water", "1-propanol", "toluene"], [[0.56, 0.2, 0.24], [0.5, 0.36, 0.14]]),  # through three liquids
        (["methanol", "cyclohexane", "toluene"], [[0.5, 0.5, 0], [0.45, 0.35, 0.2]]),  # past a plait point
        (["ethanol", "water"], [[0.02, 1], [0, 1], [0.02, 1]]),  # to where steam smothers, and water alone
        (["hexane", "water"], [[1e-4, 1], [0, 1]]),  # until the cup holds too little
        (["hexadecane", "water"], [[0.2, 0.8], [0.8, 0.2]]),  # from boiling first to flashing when dry
    ],
)
def test_a_path_gives_what_separate_calls_do(names, corners):
    path = np.vstack([np.linspace(start, end, 60) for start, end in pairwise(corners)])
    assert_follows(flashpoint.compose(names), path)


@pytest.mark.parametrize("seed", range(6))
def test_a_random_walk_with_jumps_gives_what_separate_calls_do(seed):
    random = np.random.default_rng(seed)
    names = ["water", *map(str, random.choice(SOLVENTS, 3, replace=False))]
    walks = [start + random.normal(0, 0.003, (25, 4)).cumsum(axis=0) for start in random.dirichlet(np.ones(4), 3)]
    assert_follows(flashpoint.compose(names), np.vstack(walks).clip(0), "mass")


@pytest.mark.parametrize(
    "calculator",
    [
        lambda: flashpoint.compose(["1-butanol", "sodium chloride", "water"]),
        lambda: flashpoint.compose(["toluene", "ethanol 70%", "alkyd resin"]),
        lambda: flashpoint.compose(["toluene", "proprietary", "decane"]),
        lambda: flashpoint.compose(["octane", "nonane", "decane"], mixing="wickey-chittenden"),
        lambda: flashpoint.compose(["ethanol", "acetone", "water"]).calibrated([([10, 5, 85], "20 C")], "mass"),
    ],
)
def test_every_kind_of_calculator_has_a_stepper(calculator):
    assert_follows(calculator(), np.linspace([10, 0, 90], [12, 6, 82], 8), "mass")


@pytest.mark.parametrize("amounts", [[0.3, 0.05, 0.65], [0.1, 0.5, 0.4], [0.3, 0, 0.7], [0, 0.4, 0.6]])
def test_its_gradient_is_that_of_the_last_mixture(amounts):
    calculator = flashpoint.compose(["ethyl acetate", "ethanol", "water"], basis="mass")
    step = calculator.stepper()
    for factor in 1.02, 1.01, 1.0:
        step(np.multiply(amounts, [1, 1, factor]))
    assert step.gradient() == pytest.approx(calculator.gradient([amounts, amounts])[0], rel=2e-3, abs=1e-3)


def test_bad_amounts_are_refused_and_the_stepper_goes_on():
    calculator = flashpoint.compose(["1-butanol", "water"], basis="mass")
    step = calculator.stepper()
    assert code_of_refusal(step.gradient) == "bad-argument"
    step([50, 50])
    refusals = [code_of_refusal(step, each) for each in ([-1, 50], [math.nan, 1], [0, 0], [[1, 2], [3, 4]])]
    assert refusals == ["bad-amount", "bad-amount", "no-liquid", "wrong-shape"]
    assert pickle.loads(pickle.dumps(step))({"1-butanol": 4, "water": 96}) == pytest.approx(
        calculator.flash_point([4, 96]), abs=TOLERANCE_K
    )
    assert (step([0, 1]), np.isnan(step.gradient()).all()) == (math.inf, True)
    assert code_of_refusal(flashpoint.compose(["ethanol", "water"]).stepper) == "no-basis"


def counted(**declared):
    """Return a plugin with Porter's model, which splits, and the list of how many columns each call had."""
    calls = []

    class Porter:
        info = ModelInfo(name="porter", summary="-", reference="-", valid_range="-", **declared)

        def __init__(self, system):
            is_water = np.array([each.name == "water" for each in system.components])
            is_oil = np.array([each.name == "toluene" for each in system.components])
            self.a = 3.0 * (np.outer(is_water, is_oil) | np.outer(is_oil, is_water))

        def ln_gamma(self, T, x):
            calls.append(len(T))
            sums = self.a @ x
            return sums - (x * sums).sum(axis=0) / 2

    return {"activity": "porter", "plugins": [plugin_of("flashpoint_activity_models", Porter)], "basis": "mole"}, calls


def test_a_small_step_across_two_liquids_takes_about_one_call_of_the_model():
    choices, calls = counted()
    step = flashpoint.compose(["toluene", "ethanol", "water"], **choices).stepper()
    path = np.linspace([0.45, 0.05, 0.5], [0.42, 0.08, 0.5], 100)
    step(path[0])
    calls.clear()
    for amounts in path:
        step(amounts)
    assert len(calls) < 2 * len(path)


def test_components_with_no_flow_spare_the_stability_test():
    choices, calls = counted()
    calculator = flashpoint.compose(["toluene", "ethanol", "water", "sodium chloride"], **choices)
    expected = calculator.flash_point([[0, 0.4, 0.6, 0]] * 2)[0]
    calculator.flash_point([0, 0.4, 0.6, 0])
    calls.clear()
    assert (calculator.flash_point([0, 0.4, 0.6, 0]), len(calls)) == (pytest.approx(expected, abs=1e-6), 1)
    for splits_or_salted in [0.4, 0, 0.6, 0], [0, 0.1, 0.8, 0.05]:
        alone = calculator.flash_point(splits_or_salted)
        assert alone == pytest.approx(calculator.flash_point([splits_or_salted] * 2)[0], abs=1e-6)


@pytest.mark.parametrize("basis", ["mole", "mass", "volume"])
@pytest.mark.parametrize("amounts", [[2, 3, 5, 1], [0, 3, 5, 0]])
def test_one_gradient_is_that_of_an_array(amounts, basis):
    calculator = flashpoint.compose(["methanol", "ethanol", "water", "titanium dioxide"], basis=basis)
    assert calculator.gradient(amounts) == pytest.approx(calculator.gradient([amounts] * 2)[0], rel=1e-5, abs=1e-7)


def test_a_slow_model_is_asked_a_tenth_as_much_for_the_same_answer():
    found = []
    for is_slow in False, True:
        choices, calls = counted(is_slow=is_slow)
        calculator = flashpoint.compose(["toluene", "water"], **choices)
        found.append((sum(calls), calculator.flash_point([[0.01, 0.99], [0.5, 0.5]])))
    (usual_count, usual), (slow_count, slow) = found
    assert (slow_count < usual_count / 10, slow) == (True, pytest.approx(usual, abs=1e-6))
