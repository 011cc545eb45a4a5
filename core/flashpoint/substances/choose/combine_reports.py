"""Weighs the reported flash points of a substance against one another and against an estimate."""

import math
import statistics
from collections.abc import Sequence

import attrs
import numpy as np

from flashpoint.base.notices import Notice
from flashpoint.base.units import ZERO_CELSIUS, celsius
from flashpoint.specs.component import Component, Datum
from flashpoint.substances.choose.correlations import Correlated

# Catoire and Naudet's 95 % reproducibility between laboratories.
_BAND_AT_C = (0, 30, 30.01, 60, 85, 85.01, 120, 150, 175, 200)
_BAND_K = (5, 6, 4, 5, 6, 7, 9, 11, 13, 15)

# Which reports are believed. Chosen by judgement.
_NEAR_BOILING_K = 15.0  # no liquid flashes this near its boiling point: the vapour would be far too rich
_REFUTED_TOLERANCES = 2.5  # a report this many tolerances above the estimate is dropped
_TOO_RICH_FACTOR = 3.0  # so is one above the estimate at which the vapour is this many times its lower limit

# Which low reports widen the interval. Chosen by judgement.
_SLIP_TOLERANCES = 2.0  # a report this many tolerances below the estimate is a slip, such as a stray minus sign,
_OUTVOTING_REPORTS = 2  # if this many others agree with the value
_DISAGREEING_BANDS = 2.0  # a report this many reproducibility bands below the value disagrees with it

# How fast a report loses weight as it leaves the estimate. Tuned on the tables of docs/validation.md.
_WEIGHT_WIDTH_TOLERANCES = 0.4
_WEIGHT_POWER = 3


def reproducibility(flash_point: float) -> float:
    """Return the 95 % half-width, in kelvin, of one laboratory's measurement of this flash point in kelvin."""
    return float(np.interp(flash_point - ZERO_CELSIUS, _BAND_AT_C, _BAND_K))


def sample_scatter(datum: Datum) -> float:
    """Return what impurities add, in kelvin, to the uncertainty of a flash point not measured on this sample."""
    is_typical_grade = datum.span and not datum.uncertainty
    return 0.0 if datum.origin == "given" or is_typical_grade else reproducibility(datum.value)


def is_credible(
    report: Datum, component: Component, *, estimate: Correlated | None, flash_pressure_Pa: float | None
) -> bool:
    """Tell whether a report is believed. Only one that is too high, and so hazardous, is ever thrown out."""
    boiling = component.data.get("boiling_point")
    if boiling and boiling.origin == "estimated":
        boiling = None
    if boiling and report.value > boiling.value - _NEAR_BOILING_K:
        return False
    if estimate is None or report.value <= estimate.datum.value:
        return True
    # Tables list a bound such as "below 0 °F" as if it were a measurement.
    if flash_pressure_Pa and component.vapour_pressure and boiling:
        with np.errstate(all="ignore"):
            if component.ln_p(np.array([report.value]))[0] > math.log(_TOO_RICH_FACTOR * flash_pressure_Pa):
                return False
    return report.value <= estimate.datum.value + _REFUTED_TOLERANCES * estimate.tolerance


def combine_reports(
    reports: Sequence[Datum], estimate: Correlated | None, *, name: str, may_average: bool
) -> tuple[Datum, list[Notice]]:
    """Return the flash point and any notices. Without `may_average`, it is the report nearest the estimate.

    Its uncertainty is √(band² + (gap/2)² + (spread/2)²), from the reproducibility band, the gap between the estimate
    and the nearest report, and the median distance of the reports from the value, which counts up to one band.
    """
    # With nothing to judge by, the lowest value is the safe one.
    target = estimate.datum.value if estimate else min(report.value for report in reports)
    nearest = chosen = min(reports, key=lambda report: abs(report.value - target))
    if estimate and may_average and len({report.value for report in reports}) > 1:
        mean = _weighted_mean(np.array([report.value for report in reports]), estimate)
        chosen = Datum(mean, f"{nearest.source}, weighed with {len(reports) - 1} more")

    band = reproducibility(chosen.value)
    gap = target - nearest.value
    spread = statistics.median(abs(report.value - chosen.value) for report in reports)
    chosen = attrs.evolve(chosen, uncertainty=math.hypot(band, gap / 2, min(spread, band) / 2))

    notices = []
    if estimate and abs(gap) > math.hypot(band, estimate.tolerance):
        chosen = chosen.reaching(target)
        text = (
            f"The reported flash point of '{name}', {celsius(nearest.value)}, is {abs(gap):.0f} K "
            f"{'below' if gap > 0 else 'above'} the estimate of {estimate.model}. It may be wrong, so the interval "
            "reaches both."
        )
        notices.append(Notice("report-far-from-estimate", text))
    floor = target - _SLIP_TOLERANCES * estimate.tolerance if estimate else target
    is_outvoted = sum(abs(report.value - chosen.value) < band for report in reports) >= _OUTVOTING_REPORTS
    not_slips = [nearest, *(report for report in reports if report.value >= floor or not is_outvoted)]
    lowest = min(not_slips, key=lambda report: report.value)
    if lowest.value < chosen.value - _DISAGREEING_BANDS * band:
        chosen = chosen.reaching(lowest.value)
        text = (
            f"The sources disagree on '{name}': {celsius(chosen.value)} is used, but {lowest.source} has "
            f"{celsius(lowest.value)}. The interval is widened to reach it."
        )
        notices.append(Notice("reports-disagree", text))
    return chosen, notices


def _weighted_mean(reports_K: np.ndarray, estimate: Correlated) -> float:
    """Return the mean of the reports, each with the weight 1 / (1 + (gap / width)²)³ by its gap to the estimate."""
    gaps = (reports_K - estimate.datum.value) / (_WEIGHT_WIDTH_TOLERANCES * estimate.tolerance)
    return float(np.average(reports_K, weights=(1 + gaps**2) ** -_WEIGHT_POWER))
