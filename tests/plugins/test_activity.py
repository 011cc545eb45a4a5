import numpy as np
import pytest
import thermo
from hypothesis import given
from hypothesis import strategies as st

import flashpoint
from support import activity_model, alcohol, energy_config, oh_in_config

MODELS = st.sampled_from(["wilson", "nrtl", "uniquac"])
SEEDS = st.integers(0, 10_000)


def random_case(seed, model):
    random = np.random.default_rng(seed)
    energies = random.uniform(-100, 250, (4, 4)) * (1 - np.eye(4))
    return energies, energy_config(energies.tolist(), model), random.dirichlet(np.ones(4))


def ln_gamma(config, T, x):
    return activity_model(flashpoint.compose(config)).ln_gamma(np.full(x.shape[1], T), x)


@given(SEEDS, MODELS)
def test_gamma_agrees_with_thermo(seed, model):
    energies, config, x = random_case(seed, model)
    state = {"T": 310.0, "xs": x.tolist()}
    volumes = np.array([float(each["molar_volume"].split()[0]) for each in config["components"]])
    r, q = ([each["uniquac"][key] for each in config["components"]] for key in "rq")
    reference = {
        "nrtl": lambda: thermo.NRTL(**state, tau_bs=energies.tolist(), alpha_cs=np.full((4, 4), 0.3).tolist()),
        "wilson": lambda: thermo.Wilson(
            **state, lambda_as=np.log(volumes / volumes[:, None]).tolist(), lambda_bs=(-energies).tolist()
        ),
        "uniquac": lambda: thermo.UNIQUAC(**state, rs=r, qs=q, tau_bs=(-energies).tolist()),
    }[model]()
    assert np.exp(ln_gamma(config, 310.0, x[:, None])[:, 0]) == pytest.approx(reference.gammas(), rel=1e-10)


@given(SEEDS, MODELS)
def test_gibbs_duhem(seed, model):
    _, config, x = random_case(seed, model)
    step = 1e-5 * (np.roll(x, 1) - x)
    values = ln_gamma(config, 300.0, np.c_[x + step, x - step])
    assert x @ (values[:, 0] - values[:, 1]) == pytest.approx(0, abs=1e-11)


@given(SEEDS, MODELS)
def test_pure_limits(seed, model):
    found = flashpoint.compose(random_case(seed, model)[1]).flash_point(np.eye(4), "mole")
    assert found == pytest.approx([283.45, 284.75, 287.95, 308.65], abs=1e-8)


@given(SEEDS, MODELS, st.permutations(range(4)))
def test_the_order_of_components_and_pairs_does_not_matter(seed, model, order):
    _, config, x = random_case(seed, model)
    flipped = [
        {
            "components": pair["components"][::-1],
            model: pair[model] | {"a12": pair[model]["a21"], "a21": pair[model]["a12"]},
        }
        for pair in reversed(config["pairs"])
    ]
    other = config | {"components": [config["components"][i] for i in order], "pairs": flipped}
    expected = flashpoint.compose(config).flash_point(x, "mole")
    assert flashpoint.compose(other).flash_point(x[list(order)], "mole") == pytest.approx(expected, abs=1e-7)


@given(MODELS, st.sampled_from([("cal/mol", 4.184), ("K", 8.314462618)]), st.floats(0.01, 0.99))
def test_equivalent_energy_units(model, unit, x):
    config = oh_in_config("methanol")
    expected = flashpoint.compose(config, activity=model).flash_point([x, 1 - x], "mole")
    table = config["pairs"][0][model]
    table.update(a12=table["a12"] / unit[1], a21=table["a21"] / unit[1], unit=unit[0])
    assert flashpoint.compose(config, activity=model).flash_point([x, 1 - x], "mole") == pytest.approx(
        expected, abs=1e-8
    )


@pytest.mark.parametrize("model", ["wilson", "nrtl", "uniquac"])
def test_the_form_that_simulators_export(model):
    a, b = [[0, 0.4], [-0.7, 0]], [[0, -90.0], [260.0, 0]]
    config = oh_in_config("ethanol") | {"models": {"activity": model}}
    config["pairs"][0][model] = {"a12": 0.4, "a21": -0.7, "b12": -90, "b21": 260} | (
        {"alpha": 0.3} if model == "nrtl" else {}
    )
    state = {"T": 300.0, "xs": [0.3, 0.7]}
    r, q = ([alcohol(name)["uniquac"][key] for name in ("ethanol", "1-butanol")] for key in "rq")
    reference = {
        "nrtl": lambda: thermo.NRTL(**state, tau_as=a, tau_bs=b, alpha_cs=[[0.3] * 2] * 2),
        "wilson": lambda: thermo.Wilson(**state, lambda_as=a, lambda_bs=b),
        "uniquac": lambda: thermo.UNIQUAC(**state, rs=r, qs=q, tau_as=a, tau_bs=b),
    }[model]()
    assert np.exp(ln_gamma(config, 300.0, np.array([[0.3], [0.7]]))[:, 0]) == pytest.approx(reference.gammas())
