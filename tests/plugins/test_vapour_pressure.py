import math

import numpy as np
import pytest
from chemicals import dippr, vapor_pressure
from hypothesis import given
from hypothesis import strategies as st

import flashpoint
from support import alcohol, antoine_pressure

T = np.array([260.0, 300.0, 351.4])


def pressures(**given):
    config = {"sources": [], "components": [{"name": "ethanol", "flash_point": "13 C", **given}]}
    return np.exp(flashpoint.compose(config, activity="ideal").components[0].ln_p(T))


@given(
    st.sampled_from([("log10", 1), ("ln", math.log(10))]),
    st.sampled_from(
        [("Pa", 1), ("kPa", 1e3), ("bar", 1e5), ("atm", 101325), ("torr", 101325 / 760), ("psi", 6894.757)]
    ),
    st.sampled_from([("K", 1, 273.15), ("°C", 1, 0), ("F", 1.8, 32), ("R", 1.8, 491.67)]),
)
def test_antoine_in_equivalent_units(log, pressure, temperature):
    original = alcohol("ethanol")
    A, B, C = (original["antoine"][key] for key in "ABC")
    table = {
        "A": (A + math.log10(101325 / 760 / pressure[1])) * log[1],
        "B": B * log[1] * temperature[1],
        "C": C * temperature[1] - temperature[2],
        "log": log[0],
        "pressure": pressure[0],
        "temperature": temperature[0],
    }
    assert pressures(antoine=table) == pytest.approx(antoine_pressure(original, T), rel=1e-6)


@pytest.mark.parametrize(
    ("form", "reference"), [("2.5-5", vapor_pressure.Wagner), ("3-6", vapor_pressure.Wagner_original)]
)
def test_wagner(form, reference):
    constants = {"A": -8.68587, "B": 1.17831, "C": -4.8762, "D": 1.588}
    found = pressures(wagner={**constants, "Tc": "513.92 K", "Pc": "61.32 bar", "form": form})
    assert found == pytest.approx([reference(each, 513.92, 61.32e5, *constants.values()) for each in T])


def test_dippr_101():
    constants = {"A": 73.304, "B": -7122.3, "C": -7.1424, "D": 2.8853e-6, "E": 2}
    assert pressures(**{"dippr-101": constants}) == pytest.approx([dippr.EQ101(t, *constants.values()) for t in T])


def test_clausius_clapeyron():
    expected = 101325 * np.exp(-42300 / 8.314462618 * (1 / T - 1 / 351.4))
    assert pressures(boiling_point="351.4 K", hvap="42.3 kJ/mol") == pytest.approx(expected)
