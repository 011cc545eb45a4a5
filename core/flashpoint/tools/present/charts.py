"""A report's figures for any number of components. They are SVG, as matplotlib would take most of the time."""

import math
from collections.abc import Sequence
from itertools import groupby
from typing import Any, NamedTuple

import attrs
import numpy as np
from numpy.typing import ArrayLike

from flashpoint import Estimate
from flashpoint.plugin import ZERO_CELSIUS, Array
from flashpoint.toolkit import Scale
from flashpoint.tools.studies.evaporation import Course

# Okabe and Ito's colours.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9")
_MOST_COMPONENTS, _MOST_TICKS, _MARGIN = 12, 7, 0.06


@attrs.frozen
class Axis:
    """Places the values from `low` to `high` between two coordinates of the drawing."""

    low: float
    high: float
    start: float
    end: float

    @classmethod
    def around(cls, values: ArrayLike, start: float, end: float) -> "Axis":
        """Return an axis with room for all the values that are not NaN."""
        known = np.ravel(values)[np.isfinite(np.ravel(values))]
        low, high = (known.min(), known.max()) if len(known) else (0.0, 1.0)
        margin = max(_MARGIN * (high - low), 0.5)
        return cls(low - margin, high + margin, start, end)

    def place(self, values: ArrayLike) -> Any:
        """Return the coordinate of a value, or of each."""
        return np.interp(np.asarray(values, dtype=float), (self.low, self.high), (self.start, self.end)).round(1)

    @property
    def ticks(self) -> list[tuple[float, str]]:
        """The place and the text of some round values."""
        least = (self.high - self.low) / _MOST_TICKS
        step = next(each for each in 10.0 ** math.floor(math.log10(least)) * np.array([1, 2, 5, 10]) if each >= least)
        values = [step * i for i in range(math.ceil(self.low / step), math.floor(self.high / step) + 1)]
        return [(self.place(value), f"{value:g}".replace("-", "−")) for value in values]

    def limits(self, limits_C: Sequence[float], scale: Scale) -> list[tuple[float, str]]:
        """Return the place and the text of each class limit that lies on this axis of temperatures."""
        levels = {limit: scale.value(limit + ZERO_CELSIUS) for limit in limits_C}
        return [
            (self.place(at), scale.show_celsius(limit)) for limit, at in levels.items() if self.low < at < self.high
        ]


class Bar(NamedTuple):
    """A flash point with its interval, as places on an axis."""

    name: str
    low: float
    middle: float
    high: float
    colour: str


def on_scale(kelvin: Any, scale: Scale) -> Array:
    """Return the temperatures on the scale, with NaN where there is none."""
    values = np.asarray(kelvin, dtype=float)
    return np.where(np.isfinite(values), scale.value(values), np.nan)  # type: ignore[arg-type]


def band_of(estimate: Estimate) -> tuple[float, float]:
    """Return the interval to draw around a flash point. Where it reaches "no flash", it ends at the boiling point."""
    if estimate.flash_point_K is None or estimate.interval_K is None:
        return np.nan, np.nan
    low, high = estimate.interval_K
    return low, high if high < math.inf else max(estimate.boiling_point_K or 0.0, estimate.flash_point_K)


def main_shares(course: Course) -> list[tuple[str, Array]]:
    """Return the names of the substances that make up most of a drying liquid, and their per cent along the way."""
    shares = 100 * course.amounts / course.amounts.sum(axis=1, keepdims=True)
    return [(course.names[i][:30], shares[:, i]) for i in np.argsort(-shares.max(axis=0))[: len(COLOURS)]]


def beside_components(estimate: Estimate, scale: Scale, limits_C: Sequence[float]) -> dict[str, object]:
    """Return what the template needs to draw the mixture beside the lowest pure flash points."""
    data = [(each.name, each.data["flash_point"]) for each in estimate.components if "flash_point" in each.data]
    rows = [
        (name[:30], datum.value + (datum.uncertainty or 0.0) * np.array([-1, 0, 1]), COLOURS[0])
        for name, datum in sorted(data, key=lambda each: each[1].value)[:_MOST_COMPONENTS]
    ]
    if estimate.flash_point_K:
        low, high = band_of(estimate)
        rows.insert(0, ("this mixture", np.array([low, estimate.flash_point_K, high]), COLOURS[1]))
    x = Axis.around(on_scale([kelvin for _, kelvin, _ in rows], scale), 190, 465)
    bars = []
    for name, kelvin, colour in rows:
        low, middle, high = x.place(on_scale(kelvin, scale))
        bars.append(Bar(name, low, middle, high, colour))
    return {"x": x, "bars": bars, "limits": x.limits(limits_C, scale), "symbol": scale.symbol}


def drying_chart(course: Course, scale: Scale, limits_C: Sequence[float]) -> dict[str, object]:
    """Return what the template needs to draw the flash point and the composition against the share evaporated."""
    T, band = on_scale(course.flash_point_K, scale), on_scale(list(map(band_of, course.estimates)), scale)
    x, y, below = Axis(0, 100, 55, 425), Axis.around([T, *band.T], 215, 8), Axis(-3, 103, 330, 227)
    across, curves, bands, gaps = x.place(100 * course.evaporated), [], [], []
    for flashes, group in groupby(range(len(T)), key=np.isfinite(T).__getitem__):
        at = list(group)
        if flashes:
            curves.append(_points(across[at], y.place(T[at])))
            bands.append(_points(across[at + at[::-1]], y.place([*band[at, 0], *band[at[::-1], 1]])))
        else:
            gaps.append((across[at[0]], across[at[-1]]))
    shares = zip(main_shares(course), COLOURS, strict=False)
    return {
        "x": x,
        "y": y,
        "below": below,
        "curves": curves,
        "bands": bands,
        "gaps": gaps,
        "lowest": (x.place(100 * course.lowest_at), y.place(scale.value(course.lowest_K))),
        "lowest_text": scale.show(course.lowest_K) if curves else None,
        "limits": y.limits(limits_C, scale) if curves else [],
        "shares": [(name, _points(across, below.place(percent)), colour) for (name, percent), colour in shares],
        "symbol": scale.symbol,
        "basis": course.basis,
        "temperature": scale.show(course.temperature_K),
    }


def _points(x: Array, y: Array) -> str:
    """Return coordinates as SVG lists them."""
    return " ".join(map("{},{}".format, x.tolist(), y.tolist()))
