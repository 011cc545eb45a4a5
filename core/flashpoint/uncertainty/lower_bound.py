"""Another reading of a mixture, which its interval must reach."""

from typing import NamedTuple

from flashpoint.base.arrays import Array, Mask
from flashpoint.base.notices import Notice


class LowerBound(NamedTuple):
    name: str
    """As a contribution to the interval."""
    kelvin: Array
    """For each mixture; inf where there is no bound."""
    notices: tuple[tuple[Notice, Mask], ...]
    """Each with the mixtures that it applies to."""
