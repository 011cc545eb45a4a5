"""A third party's reading model, through its hook and through the kit."""

import numpy as np
import pytest

import flashpoint
from flashpoint import testing
from flashpoint.plugin import REST, Composition, ModelInfo, Outcome
from support import plugin_of

INFO = ModelInfo(name="acme", summary="s", reference="r", valid_range="v")


class Model:
    info = INFO

    def __init__(self, system):
        pass


class Contaminated(Model):
    """Any liquid may hold a solvent that makes it flash at 0 °C."""

    chance, kelvin = 0.3, 273.15

    def outcomes(self, products, vapours):
        yield Outcome("it is contaminated", self.chance, self.kelvin, uncertainty=1.0)


class RestIsHeptane(Model):
    stand_ins = ("heptane",)

    def compositions(self, products):
        yield Composition("the rest is heptane", 1.0 * (products.rest > 0), {REST: "heptane"})


def compose(model, names, **choices):
    return flashpoint.compose(names, basis="mass", plugins=[plugin_of("flashpoint_reading_models", model)], **choices)


def contaminated(chance, **others):
    decane = {"name": "decane", "flash_point": {"value": "45 C", "uncertainty": "1 K"}}
    return compose(type("Likely", (Contaminated,), {"chance": chance, **others}), [decane])


@pytest.mark.parametrize(("chance", "celsius", "label"), [(0.1, 45, "3"), (0.3, 45, "2"), (0.7, 0, "2")])
def test_an_outcome_sets_the_chances_from_a_fifth_the_class_and_from_a_half_the_number(chance, celsius, label):
    calculator = contaminated(chance)
    estimate = calculator.estimate([1])
    classes = estimate.classification
    chances = {reading.name: reading.chance for reading in estimate.readings}
    assert chances == pytest.approx({"it is contaminated": chance, "as listed": 1 - chance})
    assert (classes.chances["ghs"]["2"], classes.chances["ghs"]["3"]) == pytest.approx((chance, 1 - chance), abs=1e-3)
    assert (classes.verdicts["ghs"].label, "ghs" in classes.straddled) == (label, True)
    kelvin = [estimate.flash_point_K, calculator.flash_point([1]), *calculator.flash_point([[1]])]
    assert kelvin == pytest.approx([celsius + 273.15] * 3)
    assert "acme" in [each.name for each in estimate.plugins]


def test_a_model_that_keeps_the_number_cannot_change_it():
    calculator = contaminated(0.9, keeps_the_number=True)
    estimate = calculator.estimate([1])
    assert [estimate.flash_point_K, calculator.flash_point([1])] == pytest.approx([45 + 273.15] * 2)
    assert estimate.classification.verdicts["ghs"].label == "2"


def test_a_composition_is_solved_as_the_mixture_written_out():
    estimate = compose(RestIsHeptane, ["decane"], disable=["rest"]).estimate({"decane": "80 %"})
    written_out = flashpoint.compose(["decane", "heptane"]).flash_point([80, 20], "mass")
    assert [reading.name for reading in estimate.readings] == ["the rest is heptane"]
    assert estimate.flash_point_K == pytest.approx(written_out, abs=1e-4)


class InPerCent(Contaminated):
    chance = 30.0


class NotANumber(Contaminated):
    chance = np.nan


class InCelsius(Contaminated):
    kelvin = 20.0


class GivesText(Model):
    def outcomes(self, products, vapours):
        yield "it is contaminated"


class CountsComponents(Model):
    def outcomes(self, products, vapours):
        yield Outcome("it is contaminated", 0.1 * len(products.components))


class HidesItsStandIn(RestIsHeptane):
    stand_ins = ()


class UnknownStandIn(Model):
    stand_ins = ("xqzzyl",)

    def compositions(self, products):
        yield Composition("the rest is xqzzyl", 1.0 * (products.rest > 0), {REST: "xqzzyl"})


class BreaksItsPromise(Model):
    stand_ins, keeps_the_number = ("heptane",), True

    def compositions(self, products):
        yield Composition("the decane is heptane", 0.6, {"decane": "heptane"})


@pytest.mark.parametrize("model", [InPerCent, NotANumber, InCelsius, GivesText])
def test_a_faulty_model_is_named(model):
    with pytest.raises(flashpoint.PluginError, match="'acme'"):
        compose(model, ["decane"]).estimate([1])


def test_the_kit_passes_a_sound_model_and_holds_it_to_its_reference():
    testing.check_reading_model(RestIsHeptane, {"decane": "80 %"}, {"the rest is heptane": 1})
    testing.check_reading_model(Contaminated, {"decane": 1}, {"it is contaminated": 0.3})
    with pytest.raises(AssertionError, match="the chance that it is contaminated"):
        testing.check_reading_model(Contaminated, {"decane": 1}, {"it is contaminated": 0.31})


@pytest.mark.parametrize(
    ("model", "amount", "complaint"),
    [
        (InPerCent, "100 %", "from 0 to 1"),
        (InCelsius, "100 %", "in kelvin"),
        (GivesText, "100 %", "Outcome or Ceiling"),
        (CountsComponents, "100 %", "no bearing"),
        (HidesItsStandIn, "80 %", "stand_ins"),
        (UnknownStandIn, "80 %", "can be looked up"),
        (BreaksItsPromise, "100 %", "keeps_the_number"),
    ],
)
def test_the_kit_fails_a_wrong_model(model, amount, complaint):
    with pytest.raises(AssertionError, match=complaint):
        testing.check_reading_model(model, {"decane": amount})
