"""Pair parameters of the local-composition models, in their two forms."""

from typing import Literal

import attrs
import numpy as np

from flashpoint.plugin import GAS_CONSTANT, Array, InputError, System, parameter, to_si


@attrs.frozen(kw_only=True)
class Energies:
    a12: float = parameter("energy in `unit`; with b12, the constant of a + b/T", start=0.0, scale=300.0)
    a21: float = parameter("as a12, for the other direction", start=0.0, scale=300.0)
    unit: Literal["J/mol", "cal/mol", "K"] | None = parameter(
        "unit of a12 and a21; required unless b12 and b21 are given", default=None, start="K"
    )
    b12: float | None = parameter("in K: selects the form a + b/T that simulators export", default=None)
    b21: float | None = parameter("as b12, for the other direction", default=None)

    def __attrs_post_init__(self) -> None:
        if (self.b12 is None) != (self.b21 is None):
            raise InputError("only one of b12 and b21 is given. Give both, or neither.")
        if self.b12 is None and self.unit is None:
            raise InputError('a12 and a21 have no unit. Add unit = "J/mol", "cal/mol" or "K".')
        if self.b12 is not None and self.unit not in (None, "K"):
            raise InputError(f"in the form a + b/T, a has no unit and b is in K, not {self.unit}. Remove the unit.")


def exponent_terms(system: System, sign: float) -> tuple[Array, Array]:
    """Return the matrices a and b of a + b/T. An energy gives b = sign × energy/R, and a = 0."""
    a, b = np.zeros((2, len(system.components), len(system.components)))
    for pair in system.pairs:
        given: Energies = pair.parameters
        both = ([pair.i, pair.j], [pair.j, pair.i])
        if given.b12 is None:
            kelvin = 1.0 if given.unit == "K" else to_si(1, str(given.unit), "molar energy") / GAS_CONSTANT
            b[both] = sign * kelvin * given.a12, sign * kelvin * given.a21
        else:
            a[both], b[both] = (given.a12, given.a21), (given.b12, given.b21)
    return a, b
