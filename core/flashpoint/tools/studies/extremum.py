"""Blends that flash below, or above, every one of their components."""

from typing import Literal

import attrs
import numpy as np

from flashpoint.base.arrays import Array
from flashpoint.base.notices import Notice
from flashpoint.calculator.calculator import Calculator, evaluator_of
from flashpoint.specs.component import Basis
from flashpoint.tools.studies.search import find_lowest

# A dip shallower than this is of no practical meaning. Chosen by judgement.
_DEPTH_K = 0.1


@attrs.frozen(kw_only=True)
class Extremum:
    """A blend that flashes below, or above, all of its components.

    Attributes
    ----------
    kind : {"minimum", "maximum"}
    flash_point_K : float
    fractions : tuple of float
        On the basis asked for. In a two-liquid region the same value holds along the whole tie line.
    depth_K : float
        How far it lies beyond the nearest pure flash point.
    """

    kind: Literal["minimum", "maximum"]
    flash_point_K: float
    fractions: tuple[float, ...]
    depth_K: float

    @property
    def message(self) -> Notice:
        """The same as a notice."""
        if self.kind == "maximum":
            text = f"Some blends flash up to {self.depth_K:.1f} K above each of their components."
            return Notice("maximum-flash-point", text, "info")
        text = f"Some blends are more hazardous than each of their components, by up to {self.depth_K:.1f} K."
        return Notice("minimum-flash-point", text)


def extrema(calculator: Calculator, basis: Basis | None = None) -> list[Extremum]:
    """Find the blends that flash below, or above, all the pure components.

    Parameters
    ----------
    calculator : Calculator
    basis : {"mole", "mass", "volume"}, optional
        That of the fractions in the result.

    Returns
    -------
    list of Extremum
        The minimum and the maximum, each only if it lies beyond all the pure values.

    Examples
    --------
    >>> import flashpoint
    >>> blend = flashpoint.compose(["ethanol", "octane"], basis="mole")
    >>> [(each.kind, round(each.depth_K)) for each in flashpoint.extrema(blend)]
    [('minimum', 8)]
    """
    basis = evaluator_of(calculator).basis(basis)
    found = (_find_extremum(calculator, basis, "minimum"), _find_extremum(calculator, basis, "maximum"))
    return [extremum for extremum in found if extremum]


def _find_extremum(calculator: Calculator, basis: Basis, kind: Literal["minimum", "maximum"]) -> Extremum | None:
    # A maximum is the minimum of the negated flash point.
    sign = 1 if kind == "minimum" else -1

    def signed_flash_point(fractions: Array) -> Array:
        return np.asarray(sign * calculator.flash_point(fractions, basis))

    volatile = np.array([not component.is_left_out for component in calculator.components])
    lowest_pure = signed_flash_point(np.eye(len(volatile))[volatile]).min()
    if not np.isfinite(lowest_pure):
        return None
    fractions, lowest = find_lowest(signed_flash_point, low=np.zeros(len(volatile)), high=volatile.astype(float))
    if not (np.isfinite(lowest) and lowest < lowest_pure - _DEPTH_K):
        return None
    return Extremum(
        kind=kind, flash_point_K=sign * lowest, fractions=tuple(fractions.tolist()), depth_K=float(lowest_pure - lowest)
    )
