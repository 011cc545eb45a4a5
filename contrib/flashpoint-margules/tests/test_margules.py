import numpy as np
import pytest

import flashpoint
import flashpoint.testing
import flashpoint_margules
from flashpoint.plugin import Component, Pair, System
from flashpoint_margules import Margules, MargulesPair


def test_conformance():
    pair = {"a12": 0.8, "a21": 1.4}
    flashpoint.testing.check_activity_model(Margules, pair)
    # At infinite dilution of component 1, ln γ1 is a12.
    flashpoint.testing.check_activity_model(Margules, pair, ["ethanol", "water"], reference=[(300, [0, 1], [0.8, 0])])


def test_the_textbook_binary():
    model = Margules(System((Component("one"), Component("two")), (Pair(0, 1, MargulesPair(a12=1.6, a21=0.8)),)))
    found = model.ln_gamma(np.array([300.0]), np.array([[0.3], [0.7]]))[:, 0]
    assert found == pytest.approx([0.7**2 * (1.6 + 2 * (0.8 - 1.6) * 0.3), 0.3**2 * (0.8 + 2 * (1.6 - 0.8) * 0.7)])


def test_it_can_be_handed_in_whether_installed_or_not():
    pairs = [{"components": ["ethanol", "water"], "margules": {"a12": 1.6022, "a21": 0.7947}}]
    config = {"components": ["ethanol", "water"], "pairs": pairs}
    calculator = flashpoint.compose(config, activity="margules", plugins=[flashpoint_margules])
    # Spirits of 40 % by volume are listed at about 26 °C.
    assert calculator.flash_point([40, 60], "volume") - 273.15 == pytest.approx(26, abs=3)
