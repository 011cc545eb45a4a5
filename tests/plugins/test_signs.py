"""A product's stated signs weigh the readings of its undisclosed part."""

import pytest

import flashpoint


def calculator(amounts, **signs):
    return flashpoint.compose({"mixture": {"basis": "mass", "amounts": amounts}, "stated": {"signs": signs}})


def chance_of(name, amounts, **signs):
    return sum(each.chance for each in calculator(amounts, **signs).estimate().readings if each.name.endswith(name))


# These solvents leave water and a resin both likely. In water, they would have a density near 0.98.
@pytest.mark.parametrize(
    ("for_water", "against"),
    [
        ({"relative_density": 0.98}, {"relative_density": 0.84}),
        ({"in_water": "soluble"}, {"in_water": "insoluble"}),
        ({"has_ph": True}, {"has_ph": False}),
        ({"boiling_point": "100 C"}, {"boiling_point": "180 C"}),
        ({"voc_percent": 15}, {"voc_percent": 95}),
        ({"solids_percent": 5}, {"solids_percent": 80}),
    ],
)
def test_each_sign_counts_for_water_and_against_it(for_water, against):
    amounts = {"1-butanol": "3 %", "xylene": "12 %"}
    more, plain, less = (chance_of("is water", amounts, **signs) for signs in (for_water, {}, against))
    assert more > plain > less + 0.05


def test_no_signs_make_a_guess_certain():
    signs = {"relative_density": 0.99, "in_water": "soluble", "has_ph": True, "boiling_point": "100 C"}
    assert 0 < chance_of("is a solvent", {"ethanol": "10 %"}, **signs) < 0.01


def test_a_boiling_point_that_nothing_listed_explains_shows_a_light_solvent():
    secret = {"proprietary": "70 %", "glycerol": "30 %"}
    assert chance_of("is a solvent", secret) < 0.2
    assert calculator(secret, boiling_point="80 C").estimate().flash_point_C < 23
    assert chance_of("is a solvent", {"proprietary": "70 %", "ethanol": "30 %"}, boiling_point="80 C") < 0.2


def test_an_export_keeps_the_signs():
    original = calculator({"methanol": "5 %"}, relative_density=0.86, in_water="insoluble", boiling_point="250 C")
    again = flashpoint.compose(original.to_config())
    assert again.estimate().flash_point_K == pytest.approx(original.estimate().flash_point_K)


@pytest.mark.parametrize("signs", [{"relative_density": 860}, {"voc_percent": 400}, {"in_water": "yes"}, {"ph": 7}])
def test_a_sign_that_cannot_be_is_refused_with_its_place(signs):
    with pytest.raises(flashpoint.InputError, match=r"stated\.signs"):
        calculator({"methanol": "5 %"}, **signs)
