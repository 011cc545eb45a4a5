"""Blends that flash below, or above, every one of their components."""

from typing import Literal

import attrs
import numpy as np

from flashpoint.base.arrays import Array
from flashpoint.calculator.calculator import Calculator
from flashpoint.specs.component import Basis
from flashpoint.studies.search import lowest

# A dip shallower than this is of no practical meaning.
_DEPTH_K = 0.1


@attrs.frozen
class Extremum:
    kind: Literal["minimum", "maximum"]
    flash_point_K: float
    fractions: tuple[float, ...]
    """On the basis asked for. In a two-liquid region the same value holds along the whole tie line."""
    depth_K: float
    """How far it lies beyond the nearest pure flash point."""

    @property
    def message(self) -> str:
        if self.kind == "maximum":
            return f"Some blends flash up to {self.depth_K:.1f} K above each of their components."
        return f"Some blends are more hazardous than each of their components, by up to {self.depth_K:.1f} K."


def extrema(calculator: Calculator, basis: Basis = "mole") -> list[Extremum]:
    """The minimum and the maximum flash point, where one lies beyond all the pure values."""
    volatile = np.array([not component.is_left_out for component in calculator.components])
    pure = calculator.flash_point(np.eye(len(volatile))[volatile], basis)
    found = []
    kinds: tuple[tuple[Literal["minimum", "maximum"], int], ...] = (("minimum", 1), ("maximum", -1))
    for kind, sign in kinds:
        edge = np.min(sign * pure)
        if np.isfinite(edge):

            def signed(x: Array, sign: int = sign) -> Array:
                return np.asarray(sign * calculator.flash_point(x, basis))

            x, value = lowest(signed, np.zeros(len(volatile)), volatile.astype(float))
            if np.isfinite(value) and value < edge - _DEPTH_K:
                found.append(Extremum(kind, sign * value, tuple(x.tolist()), float(edge - value)))
    return found
