"""What goes into a safety data sheet: the sentence for section 9, and whether it can be filed."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

from flashpoint.answer.classes import FLASH_POINT
from flashpoint.base.scale import Scale
from flashpoint.base.units import ZERO_CELSIUS
from flashpoint.substances.choose.combine_reports import reproducibility

if TYPE_CHECKING:
    from flashpoint.answer.estimate import Estimate

# From this half-width on, a tenth of a degree means nothing. As is usual, the uncertainty then has two digits too.
_WHOLE_DEGREES_FROM_K = 10.0
_MOST_DECIMALS = 3


class Filing(NamedTuple):
    """Whether an estimate's `section_9` and classes can go into a data sheet.

    Attributes
    ----------
    can_be_filed : bool
        Under the chosen schemes, or else those that apply everywhere.
    text : str
        The same in one line, with the reason.
    """

    can_be_filed: bool
    text: str


def supported_decimals(kelvin: float, interval_K: tuple[float, float] | None, limits_C: Sequence[float]) -> int:
    """Return how many decimals of `kelvin` its `interval_K` supports, and more if fewer would round onto `limits_C`."""
    return _decimals(kelvin - ZERO_CELSIUS, limits_C, least=int(_is_narrow(interval_K)))


def _is_narrow(interval_K: tuple[float, float] | None) -> bool:
    return interval_K is not None and interval_K[1] - interval_K[0] < 2 * _WHOLE_DEGREES_FROM_K


def _decimals(value: float, limits: Sequence[float], *, least: int) -> int:
    """Return the fewest decimals, from `least` on, that round the value neither onto a limit nor across one."""
    value = round(value, 6)
    for decimals in range(least, _MOST_DECIMALS):
        low, high = sorted((value, round(value, decimals)))
        if low == high or not [limit for limit in limits if low <= limit <= high]:
            return decimals
    return _MOST_DECIMALS


def _measured_K(estimate: Estimate) -> float | None:
    """Return the lowest closed-cup test of this very mixture, unless it is too high to be believed."""
    test = estimate.nearest_test
    if test is None or not test.is_same_blend or test.premix or test.is_upper_limit:
        return None
    return test.flash_point_K if test.is_absorbed or test.is_below_calculation else None


def section_9(estimate: Estimate, scale: Scale) -> str:
    """Return the sentence on the flash point. A calculation has whole degrees, unless a class limit is that near."""
    limits = estimate.classification.limits_on(scale)

    def shown(kelvin: float, *, least: int = 0) -> str:
        value = scale.value(kelvin)
        return f"{round(value, _decimals(value, limits, least=least)) + 0.0:g} {scale.symbol}"

    kelvin, worst = estimate.flash_point_K, estimate.worst_case and estimate.worst_case.flash_point_K
    if measured := _measured_K(estimate):
        sentence = f"Flash point: {shown(measured, least=1)} (closed cup, measured)"
        # The test is of one blend within the ranges, which need not be the product.
        if worst and worst < measured - reproducibility(measured):
            sentence += f", and {shown(worst)} at worst within the ranges (calculated)"
        return f"{sentence}."
    figure = "none below the boiling point"
    if kelvin:
        figure = shown(kelvin) if _is_narrow(estimate.interval_K) else f"about {shown(kelvin)}"
    elif not any(each.role in ("flammable", "inert") for each in estimate.substances):
        figure = "none, as nothing volatile is listed"
    if worst and not (kelvin and shown(worst) == shown(kelvin)):
        figure += f", and {shown(worst)} at worst within the ranges"
    return f"Flash point: {figure} (closed cup, calculated)."


def filing_of(estimate: Estimate) -> Filing:
    classification, test = estimate.classification, estimate.nearest_test
    measured = _measured_K(estimate)
    if any(classification.chances[name] is None for name in classification.local) and estimate.doubts:
        return Filing(False, "Do not file it yet: settle its doubts, or test it first.")
    if test and test.is_same_blend and not test.is_absorbed:
        what = "the supplier's value" if test.premix else "its test"
        return Filing(False, f"It needs a test first, on a fresh sample: {what} does not fit the calculation.")
    as_measured = estimate.classify_at(measured) if measured else None
    in_doubt, barred = [], []
    for name, verdict in classification.verdicts.items():
        limits = classification.straddled.get(name)
        # Where only the law leaves a class open, no test would tell, and the class to use is the more severe one.
        is_open = limits is not None and not (verdict.in_doubt and not limits)
        if as_measured:
            # The law goes by a test, however near to a limit. With no limit near, the boiling point is in doubt.
            is_open = as_measured[name].label != verdict.label or (is_open and not limits)
        if is_open:
            in_doubt.append(name)
        elif verdict.needs_test and not measured:
            barred.append(name)

    def titles(names: Sequence[str]) -> str:
        return ", ".join(getattr(classification.schemes[name], "title", name) for name in names)

    if local := [name for name in in_doubt if name in classification.local]:
        has_spread = bool(estimate.interval_K) and classification.follows[local[0]] == FLASH_POINT
        is_by_boiling = has_spread and all(classification.straddled.get(name) == () for name in local)
        test_of = "a test of its boiling point" if is_by_boiling else "another test" if measured else "a test"
        return Filing(False, f"It needs {test_of} first: its class is in doubt.")
    if local := [name for name in barred if name in classification.local]:
        return Filing(False, f"It needs a test first: {titles(local)} allows no calculation here.")
    elsewhere = f", but needs a test first for {titles([*barred, *in_doubt])}" if barred or in_doubt else ""
    return Filing(True, f"It can be filed as {'measured' if measured else 'calculated'}{elsewhere}.")
