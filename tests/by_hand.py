"""Mixtures of two alcohols, with the method worked out in plain arithmetic and no code of the product."""

import math
from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy.optimize import brentq

import flashpoint
from flashpoint.plugin import ModelInfo
from support import alcohol, antoine_pressure, plugin_of

LIGHT, HEAVY = alcohol("methanol"), alcohol("1-butanol")
OWN_K = np.array([283.45, 308.65])
MOLAR_VOLUMES = np.array([40.73, 91.97])


def ln_p_per_K(component, T):
    constants = component["antoine"]
    return math.log(10) * constants["B"] / (T - 273.15 + constants["C"]) ** 2


def given(component, uncertainty_K, **more):
    flash_point = {"value": component["flash_point"], "uncertainty": f"{uncertainty_K} K"}
    return component | {"flash_point": flash_point} | more


@cache
def _registry(margules, stated_K):
    class Margules:
        """G^E/RT = A x1 x2"""

        info = ModelInfo(name="own", summary="-", reference="-", valid_range="-", uncertainty=stated_K, can_split=False)

        def __init__(self, system):
            pass

        def ln_gamma(self, T, x):
            return margules * (1 - x) ** 2

    return flashpoint.Registry([plugin_of("flashpoint_activity_models", Margules)])


def compose(*components, margules=0.0, stated_K=None, mixing=None, **keys):
    config = {"sources": [], "components": list(components), **keys}
    plugins = _registry(margules, stated_K)
    return flashpoint.compose(config, activity="own", basis="mole", plugins=plugins, mixing=mixing)


@dataclass
class Solved:
    x: np.ndarray
    ln_gamma: np.ndarray
    T: float
    shares: np.ndarray
    """Of each alcohol in Liaw's sum."""
    slope: float
    """Of ln of that sum, by temperature."""
    by_own_flash_point: np.ndarray
    """The derivatives of T."""


def solve(light, margules=0.0, factor=1.0):
    """For this mole fraction of methanol, and a factor on both activities."""
    x = np.array([light, 1 - light])
    ln_gamma = margules * (1 - x) ** 2

    def terms(T):
        ratios = [
            antoine_pressure(c, T) / antoine_pressure(c, own) for c, own in zip((LIGHT, HEAVY), OWN_K, strict=True)
        ]
        return factor * x * np.exp(ln_gamma) * ratios

    T = brentq(lambda T: terms(T).sum() - 1, 200, 600)
    slope = terms(T) @ [ln_p_per_K(LIGHT, T), ln_p_per_K(HEAVY, T)]
    own_slopes = [ln_p_per_K(LIGHT, OWN_K[0]), ln_p_per_K(HEAVY, OWN_K[1])]
    return Solved(x, ln_gamma, T, terms(T), slope, terms(T) * own_slopes / slope)


def margins(estimate):
    """How far the interval reaches below and above."""
    return estimate.flash_point_K - estimate.interval_K[0], estimate.interval_K[1] - estimate.flash_point_K
