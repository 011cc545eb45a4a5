"""The distribution of a test's result: a few readings, each with a chance and a spread.

A reading's spread is Student's distribution with four degrees of freedom, as real errors have longer tails than the
normal one. Each side has its own width.
"""

import math
from collections.abc import Sequence

import attrs

from flashpoint.specs.component import Component
from flashpoint.specs.schemes import Blend

TAIL = 0.025
"""The chance that a test falls below the interval, and also that it falls above."""
LIKELY = 0.2
"""A reading with this chance counts for the class to use. Chosen by judgement."""

_T_AT_TAIL = 2.7764451051977987  # Student's t with four degrees of freedom, at 97.5 %
_LEAST_MARGIN_K = 1e-9
_RESOLUTION_K = 1e-4
_FAR_MARGINS = 100  # so many half-widths from its centre, a reading has no chance to speak of


def student_below(offset: float, margin: float) -> float:
    """Return the chance of an error below `offset`, if 95 % of the errors lie within `margin`."""
    t = _T_AT_TAIL * offset / max(margin, _LEAST_MARGIN_K)
    u = t / math.sqrt(1 + t * t / 4)
    return 0.5 + 0.375 * u * (1 - u * u / 12)


@attrs.define(weakref_slot=False)
class Reading:
    """One way that a product may truly be, as an `Estimate` lists it.

    Attributes
    ----------
    name : str
        Such as "the rest is water".
    chance : float
    flash_point_K : float or None
        None if the liquid would not flash.
    is_composition : bool
        True if it was solved in full, and false if it is another outcome of a composition, such as a smothered flame.
    centre_K : float
        The flash point, continued past the boiling point. inf if nothing can burn.
    margins_K : (float, float)
        The half-widths of its 95 % interval, below and above.
    boiling_point_K : float or None
    subject : Blend, Component or None
        What the schemes are told that the liquid holds.
    """

    name: str
    chance: float
    flash_point_K: float | None
    is_composition: bool = attrs.field(repr=False)
    centre_K: float = attrs.field(repr=False)
    margins_K: Sequence[float] = attrs.field(repr=False)
    ceiling_K: float = attrs.field(repr=False)
    """A liquid that has not flashed by here boils instead."""
    boiling_point_K: float | None = attrs.field(repr=False)
    boiling_margin_K: float = attrs.field(repr=False)
    subject: Blend | Component | None = attrs.field(repr=False, eq=False)

    @property
    def interval_K(self) -> tuple[float, float] | None:
        """The 95 % interval, were this reading certain. As `Estimate.interval_K`."""
        low, high = self.centre_K - self.margins_K[0], self.centre_K + self.margins_K[1]
        return (low, high if high <= self.ceiling_K else math.inf) if low < self.ceiling_K else None

    def chance_below(self, kelvin: float) -> float:
        """Return the chance that the liquid flashes below `kelvin`, were this reading certain."""
        if self.centre_K == math.inf:
            return 0.0
        offset = min(kelvin, self.ceiling_K) - self.centre_K
        return 1.0 if offset == math.inf else student_below(offset, self.margins_K[offset > 0])


def chance_below(readings: Sequence[Reading], kelvin: float) -> float:
    """Return the chance that a test flashes below `kelvin`."""
    return sum([reading.chance * reading.chance_below(kelvin) for reading in readings])


def interval_of(readings: Sequence[Reading]) -> tuple[float, float] | None:
    """Return the central 95 %. Its upper end is inf where it reaches "no flash", and it is None if both ends do."""
    if len(readings) == 1:
        return readings[0].interval_K
    flashing = [reading for reading in readings if reading.centre_K < math.inf]
    flashes = chance_below(flashing, math.inf)
    if flashes <= TAIL:
        return None
    return _quantile(flashing, TAIL), _quantile(flashing, 1 - TAIL) if flashes > 1 - TAIL else math.inf


def _quantile(readings: Sequence[Reading], chance: float) -> float:
    """Return the temperature that a test stays below with this chance, by bisection."""
    low, high = 0.0, max(each.centre_K + _FAR_MARGINS * each.margins_K[1] for each in readings)
    high = 2.0 ** math.ceil(math.log2(high))  # The same steps, whatever the rounding of the inputs.
    while high - low > _RESOLUTION_K:
        middle = (low + high) / 2
        low, high = (middle, high) if chance_below(readings, middle) < chance else (low, middle)
    return (low + high) / 2
