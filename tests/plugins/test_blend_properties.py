"""The built-in blend properties against outside figures, and the faults that the testing kit finds."""

import numpy as np
import pytest
from chemicals import solubility

import flashpoint
from flashpoint import testing
from flashpoint.plugin import ModelInfo
from flashpoint.toolkit import Blending, Composer


def model(registry, name):
    return registry.get("blend", name).model


def components(*names):
    return Blending(Composer.open(None), names, "mass").calculator.components


def test_price(registry):
    priced = [{"name": "toluene", "price": 1}, {"name": "titanium dioxide", "price": 3}, {"name": "water", "price": 0}]
    testing.check_blend_property(model(registry, "price"), priced, [([50, 25, 25], 1.25)])


def test_density(registry):
    given = [{"name": "heptane", "density": "680 kg/m3"}, {"name": "toluene", "density": "870 kg/m3"}]
    testing.check_blend_property(model(registry, "density"), given, [([68, 87], 775)])


def test_solvency_is_by_volume(registry):
    given = [{"name": "ethanol", "density": "800 kg/m3"}, {"name": "toluene", "density": "900 kg/m3"}]
    # Hansen's handbook has 15.8, 8.8 and 19.4 for ethanol, and 18.0, 1.4 and 2.0 for toluene.
    testing.check_blend_property(model(registry, "solvency"), given, [([8, 9], [2 * 16.9, 5.1, 10.7])])


def test_hansen_parameters_are_those_of_chemicals():
    for component in components("propylene glycol", "o-xylene", "DPM", "water"):
        expected = [getattr(solubility, f"hansen_delta_{part}")(component.cas) for part in "dph"]
        assert [component.value(f"hansen_{part}") for part in "dph"] == expected


def test_a_cut_has_the_parameters_of_its_model_compound():
    cut, decane = components("white spirit", "decane")
    assert cut.value("hansen_d") == decane.value("hansen_d")


def test_drying(registry):
    testing.check_blend_property(model(registry, "drying"), ["butyl acetate", "heptane"], [([1, 0], 1.0)])


@pytest.mark.parametrize(("name", "listed"), [("o-xylene", 0.6), ("cyclohexanone", 0.3), ("methanol", 3.0)])
def test_drying_rates_that_a_distributor_lists(name, listed):
    found = flashpoint.reformulate({name: 1}, above="-50 C", stock=[name])
    assert found.original.properties["drying"] == pytest.approx(listed, rel=0.15)


class Mass:
    info = ModelInfo(name="mass", summary="-", reference="-", valid_range="-", needs=("molar_mass",))

    def __init__(self, system):
        self.masses, self.calls = system.values("molar_mass"), 0

    def value(self, candidates):
        return self.masses @ candidates.mass_fractions


@pytest.mark.parametrize(
    ("fault", "complaint"),
    [
        (lambda self, w: self.masses @ w + self.masses.mean(), "no amount"),
        (lambda self, w: w[0], "order"),
        (lambda self, w: self.masses @ w / w.shape[1], "independent"),
        (lambda self, w: self.masses @ w * (setattr(self, "calls", self.calls + 1) or self.calls), "state"),
        (lambda self, w: self.masses @ np.log(w), "NaN"),
        (lambda self, w: 1.0, "shape"),
        (lambda self, w: 1000 * self.masses @ w, "reference"),
    ],
)
def test_the_kit_finds(fault, complaint):
    reference = [([1, 0, 0], 0.09214)]
    testing.check_blend_property(Mass, reference=reference)
    faulty = type("Faulty", (Mass,), {"value": lambda self, candidates: fault(self, candidates.mass_fractions)})
    with pytest.raises(AssertionError, match=complaint):
        testing.check_blend_property(faulty, reference=reference)
