"""A simulator's stream table: dissolved gases, empty rows, states and constraints."""

import numpy as np
import pytest
from scipy.optimize import LinearConstraint, NonlinearConstraint, brentq, minimize

import flashpoint
from support import antoine_pressure, oh_in_config

GASES = ["hydrogen", "methane", "ethylene", "hydrogen sulfide", "carbon monoxide", "ammonia"]
LIQUIDS = ["decane", "toluene", "ethanol", "water"]


@pytest.fixture(scope="module")
def plant(registry):
    return flashpoint.compose(
        [*LIQUIDS, *GASES, "propane", "oxygen", "sulfur dioxide", "nitrogen"], plugins=registry, basis="mole"
    )


@pytest.mark.parametrize("basis", ["mole", "mass", "volume"])
def test_a_component_with_no_flow_changes_nothing(plant, basis):
    x = np.vstack([np.eye(4), np.random.default_rng(0).dirichlet(np.full(4, 0.4), 30)])
    alone, flows = flashpoint.compose(LIQUIDS), dict(zip(LIQUIDS, x.T, strict=True))
    assert plant.flash_point(flows, basis) == pytest.approx(alone.flash_point(x, basis), abs=1e-4)
    whole, plain = (each.estimate({"decane": 9, "toluene": 1}, basis) for each in (plant, alone))
    assert (whole.notices, whole.interval_K) == (plain.notices, pytest.approx(plain.interval_K))


@pytest.mark.parametrize("gas", GASES)
def test_a_gas_lowers_the_flash_point_steadily(plant, gas):
    T = plant.flash_point({"decane": np.ones(6), gas: np.array([0, 1e-6, 1e-5, 1e-4, 1e-3, 1e-2])})
    assert (np.diff(T) <= 0).all()
    assert T[0] - 1 < T[1] < T[0] and T[-1] < 296


@pytest.mark.parametrize("gas", GASES)
def test_a_gas_in_water_follows_henrys_law(plant, gas):
    from thermo.interaction_parameters import IPDB

    at = plant.names.index(gas)
    listed = IPDB.tables["Sander T dep"][f"{plant.components[at].cas} 7732-18-5"]
    pressure = plant.state(298.15, {"water": 1, gas: 1e-9}).partial_pressures[at]
    assert np.log(pressure / 1e-9) == pytest.approx(listed["A"] + listed["B"] / 298.15, abs=0.1)


def test_a_gas_counts_through_its_limit(plant):
    amounts = {"water": 1, "hydrogen sulfide": 1e-4}
    pressures = plant.state(plant.flash_point(amounts), amounts).partial_pressures
    assert pressures[plant.names.index("hydrogen sulfide")] == pytest.approx(0.04 * 101325, rel=1e-3)
    assert plant.flash_point({"decane": 1, "oxygen": 0.1, "sulfur dioxide": 0.1}) == pytest.approx(
        plant.flash_point({"decane": 1})
    )


def test_invalid_rows(plant):
    flows = {"decane": np.array([1, 0, np.nan, 0]), "nitrogen": np.array([0, 0, 0, 5.0])}
    assert np.isnan(plant.flash_point(flows, invalid="nan")).tolist() == [False, True, True, True]
    assert np.isnan(plant.gradient(flows, invalid="nan")[:, 0]).tolist() == [False, True, True, True]
    assert np.isnan(plant.flash_point({"nitrogen": 1}, invalid="nan"))
    for wrong, options in ((flows, {}), ({"decane": -1, "water": 1}, {}), ({"decaen": 1}, {"invalid": "nan"})):
        with pytest.raises(flashpoint.InputError):
            plant.flash_point(wrong, **options)


def test_an_unknown_component_can_wait_until_it_flows():
    calculator = flashpoint.compose(["decane", "Binder K7"], defer_unknown=True, basis="mole")
    assert calculator.flash_point([1, 0]) == pytest.approx(flashpoint.pure("decane").flash_point_K)
    with pytest.raises(flashpoint.MissingDataError, match="Binder K7"):
        calculator.flash_point([[1, 0], [1, 1]])


def test_the_state_of_an_ideal_liquid():
    config = oh_in_config("methanol")
    state = flashpoint.compose(config, activity="ideal", basis="mole").state(
        [[300.0], [310.0]], [[1, 3], [1, 1], [1, 0]]
    )
    assert state.partial_pressures.shape == (2, 3, 2)
    assert state.partial_pressures[1, 0, 0] == pytest.approx(0.25 * antoine_pressure(config["components"][0], 310))
    assert (state.gamma == 1).all() and (state.liquid_phases == 1).all()


def test_the_state_of_two_layers():
    state = flashpoint.compose(["toluene", "water", "titanium dioxide"], basis="mole").state(298.15, [1, 3, 1])
    assert state.phase_fractions @ state.phase_mole_fractions == pytest.approx([0.25, 0.75, 0])
    # Each layer is nearly pure: 3.79 and 3.17 kPa.
    assert state.partial_pressures == pytest.approx([3790, 3170, 0], rel=0.02)
    assert (state.liquid_phases, state.gamma[0]) == (2, pytest.approx(4, rel=0.01))


@pytest.mark.parametrize("x", [[0.2, 0.3, 0.5], [0.01, 0.9, 0.09], [0.3, 0.02, 0.68]])
def test_the_constraints_derivatives(x):
    safe = flashpoint.compose(["toluene", "ethanol", "water"]).constraint("40 C", "mass")
    steps = [(safe(x + step) - safe(x - step)) / 2e-6 for step in 1e-6 * np.eye(3)]
    assert safe.gradient(x) == pytest.approx(steps, abs=1e-4)
    edges = [[0, 0, 1], [-0.01, 0, 1.01], [0, 0, 0], [1.2, -0.1, -0.1]]
    assert np.isfinite(safe(edges)).all() and np.isfinite(safe.gradient(edges)).all()


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("method", ["SLSQP", "trust-constr"])
@pytest.mark.parametrize("fuel", ["ethanol", "1-butanol", "ethyl acetate"])
def test_optimisers_converge_from_anywhere(fuel, method):
    """The starts lie where there is no flash point, where there are two liquids, and at both pure ends."""
    calculator = flashpoint.compose([fuel, "water"])
    most = brentq(lambda x: min(calculator.flash_point([x, 1 - x], "mass"), 400) - 333.15, 1e-6, 0.06)
    safe = calculator.constraint("60 C", "mass")
    constraints = [LinearConstraint([1, 1], 1, 1), NonlinearConstraint(safe, 0, np.inf, jac=safe.gradient)]
    for start in (0, 1e-4, 0.05, 0.3, 0.7, 1):
        best = minimize(
            lambda x: -x[0],
            [start, 1 - start],
            jac=lambda x: [-1.0, 0],
            bounds=[(0, 1)] * 2,
            constraints=constraints,
            method=method,
            options={"gtol": 1e-12} if method == "trust-constr" else {},
        )
        assert (best.success, best.x[0]) == (True, pytest.approx(most, abs=1e-3 if method != "SLSQP" else 1e-5)), start
