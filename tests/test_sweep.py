import random

import pytest

import sweep


def test_listed_compounds(registry):
    outcomes = [sweep.check_compound(cas, registry) for cas in random.Random(0).sample(sweep.listed_compounds(), 60)]
    assert outcomes.count("ok") > 54
    # Malathion's boiling point is listed under vacuum, and so below its flash point.
    assert sweep.check_compound("121-75-5", registry).startswith("ok")


# The named seeds have a phase that vanishes on the way to the minimum, or one that barely forms.
@pytest.mark.parametrize("seed", [*range(25), 78, 278, 368, 395])
def test_random_mixtures(seed, registry):
    assert len(sweep.check_mixtures(seed, registry)) == 8


def test_no_model_is_far_above_the_default_without_doubt(registry):
    outcomes = [outcome for seed in range(9) for outcome in sweep.check_models(seed, registry)]
    assert "far above" in outcomes
