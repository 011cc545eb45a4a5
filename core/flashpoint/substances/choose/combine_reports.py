"""Weighs the reported flash points of a substance against one another and against an estimate."""

import math
import statistics
from collections.abc import Sequence

import attrs
import numpy as np

from flashpoint.base.units import ZERO_CELSIUS, celsius
from flashpoint.specs.component import Component, Datum
from flashpoint.substances.choose.correlations import Correlated

# Catoire and Naudet's 95 % reproducibility between laboratories.
_BAND_AT_C = (0, 30, 30.01, 60, 85, 85.01, 120, 150, 175, 200)
_BAND_K = (5, 6, 4, 5, 6, 7, 9, 11, 13, 15)
# No liquid flashes this near its boiling point: the vapour would be far richer than any lower limit.
_NEAR_BOILING = 15.0
# At a true flash point the vapour is near its lower limit. This many times richer, the report is a bound or a slip.
_TOO_RICH = 3.0
# Values this close are one measurement, rounded in °C and in °F.
_SAME_K = 0.6
# The tolerance of Catoire's equation on measured inputs, and its weight against one report.
_BEST_TOLERANCE_K, _ESTIMATE_WEIGHT = 9.0, 0.8


def reproducibility(flash_point: float) -> float:
    return float(np.interp(flash_point - ZERO_CELSIUS, _BAND_AT_C, _BAND_K))


def sample_scatter(datum: Datum) -> float:
    """What the traces in one sample of a pure liquid add to the uncertainty of a value that was not given for it."""
    return 0.0 if datum.origin == "given" or (datum.span and not datum.uncertainty) else reproducibility(datum.value)


def is_credible(
    datum: Datum, reported: Sequence[Datum], arbiter: Correlated | None, component: Component, expected: float | None
) -> bool:
    """Only a value that errs on the hazardous side is ever thrown out. `expected` is the pressure at a flash, in Pa."""
    boiling = component.data.get("boiling_point")
    if boiling and boiling.origin != "estimated" and datum.value > boiling.value - _NEAR_BOILING:
        return False
    if arbiter is None or datum.value <= arbiter.datum.value + 1.3 * arbiter.tolerance:
        return True
    # Sources copy a bound such as "below 0 °F" from one another, so their agreement cannot save it.
    if expected and component.vapour_pressure and boiling and boiling.origin != "estimated":
        with np.errstate(all="ignore"):
            if component.ln_p(np.array([datum.value]))[0] > math.log(_TOO_RICH * expected):
                return False
    is_confirmed = any(other is not datum and abs(other.value - datum.value) < 3 for other in reported)
    return is_confirmed or datum.value <= arbiter.datum.value + 2.5 * arbiter.tolerance


def combine_reports(
    credible: Sequence[Datum], arbiter: Correlated | None, name: str, *, are_old: bool
) -> tuple[Datum, tuple[str, ...]]:
    """The value, and any warnings. Only a handbook's reports, `are_old`, are averaged with the estimate."""
    # With nothing to judge by, the lowest value is the safe one.
    target = arbiter.datum.value if arbiter else min(datum.value for datum in credible)
    nearest = chosen = min(credible, key=lambda datum: abs(datum.value - target))
    if arbiter and are_old:
        mean = _mean(np.array([datum.value for datum in credible]), arbiter)
        if abs(mean - nearest.value) > 0.05:
            others = f"{len(credible) - 1} more" if len(credible) > 1 else arbiter.model
            chosen = Datum(mean, f"{nearest.source}, weighed with {others}")
    band, gap = reproducibility(chosen.value), target - nearest.value
    spread = statistics.median(abs(datum.value - chosen.value) for datum in credible)
    chosen = attrs.evolve(chosen, uncertainty=math.hypot(band, gap / 2, min(spread, band) / 2))
    warnings = []
    if arbiter and abs(gap) > math.hypot(band, arbiter.tolerance):
        chosen = chosen.reaching(target)
        warnings.append(
            f"The reported flash point of '{name}', {celsius(nearest.value)}, is {abs(gap):.0f} K "
            f"{'below' if gap > 0 else 'above'} the estimate of {arbiter.model}. It may be wrong, so the interval "
            "reaches both."
        )
    # A value this far below the estimate, beside one that fits it, is a slip such as a stray minus sign.
    floor = target - 2 * arbiter.tolerance if arbiter else target
    lowest = min((nearest, *(datum for datum in credible if datum.value >= floor)), key=lambda datum: datum.value)
    if lowest.value < chosen.value - 2 * band:
        chosen = chosen.reaching(lowest.value)
        warnings.append(
            f"The sources disagree on '{name}': {celsius(chosen.value)} is used, but {lowest.source} has "
            f"{celsius(lowest.value)}. The interval is widened to reach it."
        )
    return chosen, tuple(warnings)


def _mean(values: np.ndarray, arbiter: Correlated) -> float:
    """A report counts for less the further it lies from the estimate, and for less if it is a copy of another.

    The estimate counts only where the reports scatter or miss it, and for less the more of them agree.
    """
    sharpness = _BEST_TOLERANCE_K / arbiter.tolerance
    gaps = np.abs(values - arbiter.datum.value) * sharpness
    copies = (np.abs(values[:, None] - values) < _SAME_K).sum(axis=1)
    # The estimate cannot choose between reports that lie very near it.
    distances = 9 + np.maximum(gaps, 2.5) ** 2
    weights = (distances.min() / distances) ** 2 / np.sqrt(copies)
    agreeing = np.count_nonzero(np.abs(values - values[gaps.argmin()]) < 2)
    scatter = np.ptp(values[gaps < gaps.min() + 15])
    unrest = np.clip(max(scatter - 2, gaps.min() - 1.1 * reproducibility(arbiter.datum.value)) / 5, 0, 1)
    own = _ESTIMATE_WEIGHT * unrest * min(sharpness, 1) ** 2 / (1 + (gaps.min() / 10) ** 4) / agreeing
    return float((weights @ values + own * arbiter.datum.value) / (weights.sum() + own))
