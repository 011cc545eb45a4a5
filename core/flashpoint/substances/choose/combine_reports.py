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
_SUSPECT_TOLERANCES = 1.3  # a report this many tolerances above the estimate is suspect
_REFUTED_TOLERANCES = 2.5  # and this many above, it is dropped unless another report confirms it
_CONFIRMING_K = 3.0  # a report this near another confirms it
_TOO_RICH_FACTOR = 3.0  # with a vapour this many times its lower limit, a suspect report is a bound or a slip

# Which low reports widen the interval. Chosen by judgement.
_SLIP_TOLERANCES = 2.0  # a report this many tolerances below the estimate is a slip, such as a stray minus sign,
_OUTVOTING_REPORTS = 2  # if this many others agree with the value
_DISAGREEING_BANDS = 2.0  # a report this many reproducibility bands below the value disagrees with it

# The weighted mean. Tuned on the tables of docs/validation.md; they have no published source.
_SAME_K = 0.6  # values this close are one measurement, rounded in °C and in °F
_BEST_TOLERANCE_K = 9.0  # that of Catoire's equation on measured inputs
_ESTIMATE_WEIGHT = 0.8  # the most that the estimate weighs against one report
_WEIGHT_WIDTH_K = 3.0  # how fast a report loses weight as it leaves the estimate
_TOO_NEAR_TO_RANK_K = 2.5  # reports this near the estimate weigh the same
_AGREEMENT_K = 2.0  # reports this near each other agree
_OUTLIER_K = 15.0  # a report this much further off than the nearest is left out of the scatter
_BAND_ALLOWANCE = 1.1  # the estimate may miss by this many reproducibility bands before it counts
_FULL_DISCORD_K = 5.0  # this much excess scatter gives the estimate its whole weight
_ESTIMATE_FADES_K = 10.0  # an estimate this far from every report loses half its weight
_NEGLIGIBLE_K = 0.05  # a mean this near a report is given as that report


def reproducibility(flash_point: float) -> float:
    """Return the 95 % half-width, in kelvin, of one laboratory's measurement of this flash point in kelvin."""
    return float(np.interp(flash_point - ZERO_CELSIUS, _BAND_AT_C, _BAND_K))


def sample_scatter(datum: Datum) -> float:
    """What the traces in one sample of a pure liquid add to the uncertainty of a value that was not given for it."""
    is_typical_grade = datum.span and not datum.uncertainty
    return 0.0 if datum.origin == "given" or is_typical_grade else reproducibility(datum.value)


def is_credible(
    report: Datum,
    component: Component,
    *,
    all_reports: Sequence[Datum],
    estimate: Correlated | None,
    flash_pressure_Pa: float | None,
) -> bool:
    """Only a value that errs on the hazardous side, by being too high, is ever thrown out."""
    boiling = component.data.get("boiling_point")
    if boiling and boiling.origin == "estimated":
        boiling = None
    if boiling and report.value > boiling.value - _NEAR_BOILING_K:
        return False
    if estimate is None or report.value <= estimate.datum.value + _SUSPECT_TOLERANCES * estimate.tolerance:
        return True
    # Sources copy a bound such as "below 0 °F" from one another, so their agreement cannot save it.
    if flash_pressure_Pa and component.vapour_pressure and boiling:
        with np.errstate(all="ignore"):
            if component.ln_p(np.array([report.value]))[0] > math.log(_TOO_RICH_FACTOR * flash_pressure_Pa):
                return False
    is_confirmed = any(other is not report and abs(other.value - report.value) < _CONFIRMING_K for other in all_reports)
    return is_confirmed or report.value <= estimate.datum.value + _REFUTED_TOLERANCES * estimate.tolerance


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
    if estimate and may_average:
        mean = _weighted_mean(np.array([report.value for report in reports]), estimate)
        if abs(mean - nearest.value) > _NEGLIGIBLE_K:
            others = f"{len(reports) - 1} more" if len(reports) > 1 else estimate.model
            chosen = Datum(mean, f"{nearest.source}, weighed with {others}")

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


def _weighted_mean(reports: np.ndarray, correlated: Correlated) -> float:
    """Return the weighted mean, in kelvin, of the reported flash points and a correlation's estimate.

        T = (Σ w_i T_i + w_e T_e) / (Σ w_i + w_e)

    A report's weight w_i falls with its gap to the estimate T_e, and with the number of sources that copy it. The
    estimate's weight w_e is zero unless the reports scatter or miss it. The result can lie outside all the reports.
    """
    estimate = correlated.datum.value
    trust = _BEST_TOLERANCE_K / correlated.tolerance
    gaps = np.abs(reports - estimate) * trust
    nearest_gap = gaps.min()

    copies = (np.abs(reports[:, None] - reports) < _SAME_K).sum(axis=1)
    distances = _WEIGHT_WIDTH_K**2 + np.maximum(gaps, _TOO_NEAR_TO_RANK_K) ** 2
    weights = (distances.min() / distances) ** 2 / np.sqrt(copies)

    scatter = np.ptp(reports[gaps < nearest_gap + _OUTLIER_K])
    excess = max(scatter - _AGREEMENT_K, nearest_gap - _BAND_ALLOWANCE * reproducibility(estimate))
    discord = np.clip(excess / _FULL_DISCORD_K, 0, 1)
    fading = 1 + (nearest_gap / _ESTIMATE_FADES_K) ** 4
    agreeing = np.count_nonzero(np.abs(reports - reports[gaps.argmin()]) < _AGREEMENT_K)
    estimate_weight = _ESTIMATE_WEIGHT * discord * min(trust, 1) ** 2 / fading / agreeing

    return float((weights @ reports + estimate_weight * estimate) / (weights.sum() + estimate_weight))
