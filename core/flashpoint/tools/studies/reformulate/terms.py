"""The terms of a blend's cost, and how the user's tolerances are read."""

import math
from typing import NamedTuple, Self

import attrs
import numpy as np

from flashpoint import InputError
from flashpoint.plugin import Array
from flashpoint.text import parse_amount, parse_number
from flashpoint.toolkit import BoundProperty, at

# The weights only rank the terms. What is minimised is about 100, or is the per cent replaced.
TIE_BREAK = 1e-3
_KEPT = 1e4
_SAFE = 1e6


@attrs.frozen(eq=False, kw_only=True)
class Term:
    """Something that is measured of a blend, and what it costs.

    Its reach is the distance of the value from `centre` in units of `scale`, or if `is_signed` the difference.
    A constraint costs only for its reach beyond `allowed`. What is minimised has None there.
    """

    name: str
    centre: Array = attrs.field(factory=lambda: np.zeros(1))
    scale: float = 1.0
    is_signed: bool = True
    allowed: float | None = 0.0
    weight: float = _SAFE

    def offsets(self, values: Array) -> Array:
        return np.asarray((values - self.centre[:, None]) / self.scale)

    def excess(self, values: Array) -> Array:
        """Return the reach beyond what is allowed, for `values` of shape (dimensions, blends)."""
        offsets = self.offsets(values)
        return np.asarray((offsets[0] if self.is_signed else np.linalg.norm(offsets, axis=0)) - (self.allowed or 0))


class Tolerance(NamedTuple):
    """How a property is kept: within `size` of the original's value, or else from `low` to `high`."""

    size: float = 0.0
    is_share: bool = False
    low: float = -math.inf
    high: float = math.inf

    @classmethod
    def read(cls, bound: BoundProperty, written: object) -> Self:
        """Read such as 2, "30 %", "0.5-1" or "<2". Nothing stands for the property's own tolerance."""
        text = str(getattr(bound.entry.model, "tolerance", "") if written in (None, "") else written).strip()
        with at(f"keep {bound.entry.name}"):
            if text.startswith(("<", "≤")):
                high = parse_number(text.lstrip("<≤= "))
                found = cls(size=high) if bound.is_distance else cls(high=high)
            elif text.startswith((">", "≥")):
                found = cls(low=parse_number(text.lstrip(">≥= ")))
            elif not text or (amount := parse_amount(text)).is_rest:
                found = cls()
            elif amount.low != amount.high:
                found = cls() if amount.unit else cls(low=amount.low, high=amount.high)
            elif amount.unit:
                found = cls(amount.converted().high / 100 * amount.unit.is_share, is_share=True)
            else:
                found = cls(amount.high)
            is_span = math.isfinite(found.low) or math.isfinite(found.high)
            if not (found.size > 0 or is_span) or (bound.is_distance and (is_span or found.is_share)):
                forms = "a distance, such as 2" if bound.is_distance else 'a tolerance such as 0.2 or "10%"'
                others = "" if bound.is_distance else ', or limits such as "0.5-1" or "<2"'
                raise InputError(f"write {forms}, above 0{others}.", code="bad-argument")
        return found

    def term(self, name: str, original: Array) -> Term:
        """Return the constraint on the property of this `name`, which has that value in the `original`."""
        centre, size = original, self.size * (abs(original.item()) if self.is_share else 1.0)
        if math.isfinite(self.high - self.low):
            centre, size = np.array([(self.low + self.high) / 2]), (self.high - self.low) / 2
        elif not self.size:
            limit, sign = (self.high, 1) if math.isfinite(self.high) else (self.low, -1)
            return Term(name=name, centre=np.array([limit]), scale=sign * (abs(limit) or 1.0), weight=_KEPT)
        if not size:
            raise InputError(f"keep {name}: it is zero, so a per cent means nothing. Give a size.", code="bad-argument")
        return Term(name=name, centre=centre, scale=size, is_signed=False, allowed=1.0, weight=_KEPT)
