"""A premix must give what its parts give when they are listed one by one, with amounts worked out by hand."""

import itertools
import pickle

import numpy as np
import pytest

import flashpoint
from flashpoint import InputError
from support import alcohol, codes

MOLAR_MASS = {"methanol": 32.04, "ethanol": 46.07, "1-butanol": 74.12}
PARTS = [alcohol(name) | {"molar_mass": f"{mass} g/mol"} for name, mass in MOLAR_MASS.items()]
RESIN = {"name": "resin", "role": "non-volatile", "dissolves": True, "density": "1100 kg/m3"}


def compose(ingredients, *premixes, **choices):
    defined = {each["name"]: each for each in (*PARTS, RESIN, *premixes)}
    components = [defined.pop(name) for name in ingredients]
    config = {"sources": [], "models": {"activity": "ideal"}, "components": components}
    return flashpoint.compose(config | {"definitions": list(defined.values())}, **choices)


def premix(name, basis="mass", flash_point=None, **parts):
    parts = {key.replace("butanol", "1-butanol"): amount for key, amount in parts.items()}
    return {"name": name, "basis": basis, "parts": parts, "flash_point": flash_point}


@pytest.fixture(scope="module")
def flat():
    return compose([*MOLAR_MASS, "resin"])


@pytest.fixture(scope="module")
def nested():
    thinner = premix("thinner", methanol=20, ethanol=80)
    return compose(["varnish", "ethanol", "1-butanol"], thinner, premix("varnish", thinner=25, resin=75))


def test_nested_premixes_equal_their_parts(flat, nested):
    by_hand = flat.flash_point([40 * 0.25 * 0.2, 40 * 0.25 * 0.8 + 5, 55, 40 * 0.75], "mass")
    assert nested.flash_point([40, 5, 55], "mass") == pytest.approx(by_hand, abs=1e-6)
    assert nested.estimate([40, 5, 55], "mass").flash_point_K == pytest.approx(by_hand, abs=1e-6)


def test_a_premix_is_one_ingredient_that_shows_what_it_holds(nested):
    assert nested.names == ("varnish", "ethanol", "1-butanol")
    result = nested.estimate([40, 5, 55], "mass")
    varnish = result.to_dict()["components"][0]
    assert {part["name"]: part["percent"] for part in varnish["parts"]} == pytest.approx(
        {"resin": 75, "ethanol": 20, "methanol": 5}
    )
    moles = [2 / 32.04 + 8 / 46.07, 5 / 46.07, 55 / 74.12]
    assert result.mole_fractions == pytest.approx(np.array(moles) / sum(moles))
    assert result.amounts == (40, 5, 55)


def test_a_premix_on_another_basis_is_converted(flat):
    calculator = compose(["blend", "1-butanol"], premix("blend", "mole", methanol=1, ethanol=1))
    methanol = 30 * 32.04 / (32.04 + 46.07)
    by_hand = flat.flash_point([methanol, 30 - methanol, 70, 0], "mass")
    assert calculator.flash_point([30, 70], "mass") == pytest.approx(by_hand, abs=1e-6)


def test_a_resin_premix_has_no_amount_by_mole(nested):
    with pytest.raises(InputError) as error:
        nested.flash_point([1, 1, 1], "mole")
    assert error.value.code == "premix-basis"
    assert np.isfinite(nested.flash_point([0, 1, 1], "mole"))


@pytest.mark.parametrize("basis", ["mass", "volume"])
def test_the_gradient_is_by_the_premix(nested, basis):
    amounts, step = np.array([70.0, 5, 25]), 1e-3 * np.eye(3)
    differences = (nested.flash_point(amounts + step, basis) - nested.flash_point(amounts - step, basis)) / 2e-3
    assert nested.gradient(amounts, basis) == pytest.approx(differences, rel=1e-4)
    limit = nested.constraint("30 C", basis)
    assert limit.gradient(amounts) == pytest.approx((limit(amounts + step) - limit(amounts - step)) / 2e-3, rel=1e-3)


def test_the_worst_case_takes_the_ranges_inside_a_premix(flat):
    calculator = compose(["blend", "1-butanol"], premix("blend", methanol="5-15", resin="rest"))
    result = calculator.estimate({"blend": "20-40", "1-butanol": "rest"}, "mass")
    corners = [[a * b / 100, 0, 100 - a, a * (1 - b / 100)] for a, b in itertools.product((20, 40), (5, 15))]
    assert result.worst_case.flash_point_K == pytest.approx(flat.flash_point(corners, "mass").min(), abs=1e-3)
    assert calculator.estimate([30, 70], "mass").worst_case.flash_point_K == pytest.approx(
        flat.flash_point([4.5, 0, 70, 25.5], "mass"), abs=1e-3
    )


def test_what_a_premix_leaves_unsaid_is_undisclosed():
    calculator = compose(["blend", "1-butanol"], premix("blend", ethanol="40 %"))
    assert calculator.estimate([10, 90], "mass").undisclosed_percent == pytest.approx(6)


def test_any_depth(flat):
    layers = [premix("p0", ethanol=100), *(premix(f"p{i}", **{f"p{i - 1}": 100}) for i in range(1, 1100))]
    assert compose(["p1099"], *layers).flash_point([1], "mass") == pytest.approx(flat.flash_point([0, 1, 0, 0], "mass"))


@pytest.mark.parametrize("circle", [[premix("a", a=50, ethanol=50)], [premix("a", b=100), premix("b", a=9, ethanol=1)]])
def test_a_circle_is_refused(circle):
    with pytest.raises(InputError) as error:
        compose(["a"], *circle)
    assert error.value.code == "circular-premix"


def test_an_export_and_a_pickle_give_the_same():
    blend = premix("blend", flash_point="21 C", ethanol="25-35", resin=70)
    calculator = compose(["blend", "1-butanol"], blend)
    first = calculator.estimate([60, 40], "mass")
    for copy in (flashpoint.compose(calculator.to_config()), pickle.loads(pickle.dumps(calculator))):
        again = copy.estimate([60, 40], "mass")
        assert copy.names == calculator.names
        assert (again.flash_point_K, *again.interval_K) == pytest.approx((first.flash_point_K, *first.interval_K))


def test_dilute_adds_a_premix_as_one(flat):
    calculator = compose(["1-butanol", "thinner"], premix("thinner", methanol=20, ethanol=80))
    added = flashpoint.dilute(calculator, [100, 0], "thinner", below="23 C", basis="mass").amount
    assert flat.flash_point([0.2 * added, 0.8 * added, 100, 0], "mass") == pytest.approx(296.15, abs=0.01)


def test_the_parts_of_a_premix_dry_at_their_own_rates(flat):
    calculator = compose(["blend"], premix("blend", methanol=20, butanol=80))
    course, by_hand = (
        flashpoint.evaporate(calculator, [100], "mass"),
        flashpoint.evaporate(flat, [20, 0, 80, 0], "mass"),
    )
    at_half = [np.interp(0.5, each.evaporated, each.flash_point_K) for each in (course, by_hand)]
    assert at_half[0] == pytest.approx(at_half[1], abs=0.01)
    assert course.names == ("methanol", "1-butanol")


def supplied(flash_point):
    return compose(["blend"], premix("blend", flash_point=flash_point, ethanol=15, resin=85)).estimate([100], "mass")


def test_a_suppliers_value_calibrates_the_parts_but_never_to_certainty():
    listed = supplied(None)
    higher = supplied(f"{listed.flash_point_C + 12} C")
    assert higher.flash_point_C == pytest.approx(listed.flash_point_C + 12, abs=0.5)
    assert higher.interval_K[0] < listed.flash_point_K
    assert listed.flash_point_C < 23 < 30 < higher.flash_point_C and "ghs" in higher.classification.straddled
    assert supplied(f"{listed.flash_point_C - 6} C").flash_point_C == pytest.approx(listed.flash_point_C - 6, abs=0.5)


def test_a_suppliers_value_that_the_parts_cannot_explain():
    lower, higher = supplied("-25 C"), supplied("120 C")
    assert lower.flash_point_C == pytest.approx(-25) and lower.interval_K[1] > supplied(None).flash_point_K
    assert higher.flash_point_K == pytest.approx(supplied(None).flash_point_K)
    assert "supplier-value-refused" in codes(lower) & codes(higher)
    dry = compose(["blend"], premix("blend", flash_point="25 C", resin=100)).estimate([100], "mass")
    assert dry.flash_point_C == pytest.approx(25) and "ghs" in dry.classification.straddled


def test_a_strength_in_a_name_is_followed_beside_a_cas_number():
    named = flashpoint.compose([{"name": "Vanillin 10% in ethanol", "cas": "121-33-5"}]).flash_point([1], "mass")
    assert named == pytest.approx(flashpoint.compose(["vanillin", "ethanol"]).flash_point([10, 90], "mass"))
    assert flashpoint.pure("Vanillin 10% in ethanol").flash_point_K == pytest.approx(named)


def test_a_part_and_an_ingredient_are_one_substance_under_any_name():
    calculator = flashpoint.compose([premix("rub", IPA=70, water=30), "2-propanol"])
    assert calculator.state(300, [50, 50], "mass").names == ("2-propanol", "water")


def test_a_far_lower_value_of_a_supplier_leads_and_is_diluted_in_a_blend():
    calculator = compose(["blend", "1-butanol"], premix("blend", flash_point="-20 C", resin=100))
    alone, halved = calculator.estimate([100, 0], "mass"), calculator.estimate([50, 50], "mass")
    assert alone.flash_point_K == pytest.approx(253.15) and alone.classification.verdicts["rcra"].label == "D001"
    assert halved.flash_point_K == pytest.approx(253.15 + np.log(2) / 0.055)
    assert calculator.flash_point([0, 100], "mass") == pytest.approx(308.65)
    assert flashpoint.dilute(calculator, [100, 0], "1-butanol", above="23 C", basis="mass").amount > 900


def test_a_suppliers_value_may_lie_below_that_of_the_pure_solvent():
    blend = premix("base", flash_point="10 C", **{"xylene": "25 %", "alkyd resin": "45 %"})
    assert flashpoint.compose([blend]).estimate([100], "mass").flash_point_C == pytest.approx(10, abs=1)


def beside_a_premix(parts, other, flash_point):
    return flashpoint.compose([{"name": "bought", "parts": parts, "basis": "mass", "flash_point": flash_point}, other])


@pytest.mark.parametrize(
    ("parts", "other", "amount"),
    [
        ({"white spirit": 50, "alkyd resin": 50}, "white spirit", "99 %"),
        ({"1-butanol": "20 %"}, "1-butanol", "20 %"),
        ({"toluene": "10 %"}, "toluene", "10 %"),
    ],
)
def test_a_suppliers_value_makes_nothing_outside_its_premix_milder(parts, other, amount):
    stated, unstated = (
        beside_a_premix(parts, other, each).estimate(["1 %", amount], "mass") for each in ("55 C", None)
    )
    assert stated.flash_point_K == pytest.approx(unstated.flash_point_K, abs=1)
    assert stated.classification.verdicts["ghs"].label == unstated.classification.verdicts["ghs"].label


def test_an_export_gives_the_same_with_a_suppliers_value_for_looked_up_parts():
    calculator = beside_a_premix({"white spirit": 50, "alkyd resin": 50}, "white spirit", "60 C")
    assert flashpoint.compose(calculator.to_config()).flash_point([1, 9], "mass") == pytest.approx(
        calculator.flash_point([1, 9], "mass")
    )


def test_a_pigment_does_not_dilute_a_suppliers_value():
    calculator = beside_a_premix({"xylene": 50, "alkyd resin": 50}, "titanium dioxide", "22 C")
    assert calculator.flash_point([[1, 0], [1, 1], [1, 9]], "mass") == pytest.approx([295.15] * 3, abs=0.3)
