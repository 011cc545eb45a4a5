"""The result for one liquid."""

import math
from collections.abc import Mapping, Sequence
from typing import Any, Literal

import attrs
import numpy as np

from flashpoint.base.arrays import Array
from flashpoint.base.display import Displayed, Summary
from flashpoint.base.notices import Notice, by_urgency
from flashpoint.base.scale import Scale, to_celsius
from flashpoint.base.units import celsius
from flashpoint.engine.contents import Contents
from flashpoint.engine.schemes import OwnedTable, Schemes
from flashpoint.registry.entries import Credit
from flashpoint.results.classes import (
    Classification,
    class_summary,
    classify_liquid,
    failed_scheme_notices,
    severity_rank,
)
from flashpoint.results.fields import DISCLAIMER, json_of, sentences_of
from flashpoint.results.undisclosed import (
    MUCH_UNDISCLOSED_PERCENT,
    NO_SECOND_ANSWER,
    undisclosed_notices,
    with_undisclosed_part,
)
from flashpoint.results.warnings import gas_notices
from flashpoint.specs.component import Component
from flashpoint.specs.schemes import Blend
from flashpoint.substances.resolved import Resolved

_NEGLIGIBLE_K = 1e-6
_NEGLIGIBLE_MOVE_K, _NEGLIGIBLE_LN_MOVE = 0.05, 0.005  # ln p rises by about 0.055 a kelvin
_JUST_ABOVE_K = 0.01
_FLAMMABLE_UP_TO_K = 366.15  # 93 °C, where the mildest GHS category ends
_AS_ARRAY = attrs.cmp_using(eq=lambda first, second: np.array_equal(first, second, equal_nan=True))


@attrs.frozen
class Moved:
    """An input that a calibration has shifted."""

    input: str
    by: float
    unit: str

    @property
    def is_negligible(self) -> bool:
        """Whether it moves no flash point by a tenth of a kelvin."""
        return abs(self.by) < (_NEGLIGIBLE_MOVE_K if self.unit == "K" else _NEGLIGIBLE_LN_MOVE)

    def __str__(self) -> str:
        return f"{self.input} {self.by:+.{1 if self.unit == 'K' else 3}f} {self.unit}".rstrip()


@attrs.frozen(kw_only=True)
class EstimateContext:
    """What the estimates share when their mixtures have the same components and the same notices."""

    models: Mapping[str, str]
    notices: tuple[Notice, ...]
    """A doubt among these leaves no class certain."""
    only_milder: frozenset[Notice] = frozenset()
    """Those doubts that leave it certain where a liquid has no class."""
    plugins: tuple[Credit, ...]
    contribution_names: tuple[str, ...]
    moved: tuple[Moved, ...] = ()
    listed: tuple[Resolved, ...] = attrs.field(eq=False)
    """The ingredients that the result lists."""
    present: tuple[Resolved, ...] = attrs.field(eq=False)
    """The substances that have an amount."""
    schemes: Schemes = attrs.field(eq=False)
    tables: Sequence[OwnedTable] = attrs.field(default=(), eq=False)


@attrs.frozen(repr=False, kw_only=True)
class Estimate(Displayed):
    """One liquid's flash point, with all that it rests on. `Calculator.estimate` makes one.

    Attributes
    ----------
    flash_point_K : float or None
        None if the liquid boils before it can flash. With ranges, it is for the middle of each.
    boiling_point_K : float or None
        The initial boiling point: a mixture's bubble point. None if it is unknown.
    liquid_phases : int
        How many layers the liquid forms.
    amounts : tuple of float
        Of each of `components`, on the basis that was given. With ranges, those that this estimate is for.
    may_flash_at_K : float or None
        With no flash point: the lowest temperature at which it may flash all the same, within the uncertainty.
    worst_case : Estimate or None
        With ranges: that of the worst composition, which the classes follow.
    undisclosed_percent : float
        The share of the product that is not listed, or is listed as a declared unknown such as "proprietary".
    if_rest_is_water : Estimate or None
        If a tenth or more is undisclosed: the estimate with water in its place. The interval reaches it.
    lower_test_K : float or None
        What a test of this mixture, or of a premix in it, gives if that is too low to absorb. The classes follow it.

    Examples
    --------
    >>> import flashpoint
    >>> estimate = flashpoint.compose(["ethanol", "water"]).estimate([40, 60], basis="volume")
    >>> round(estimate.flash_point_C), [round(kelvin - 273.15) for kelvin in estimate.interval_K]
    (29, [22, 37])
    >>> estimate.classification.verdicts["ghs"].label
    '3'
    """

    flash_point_K: float | None
    boiling_point_K: float | None
    liquid_phases: int
    amounts: tuple[float, ...]
    may_flash_at_K: float | None = None
    worst_case: "Estimate | None" = None
    undisclosed_percent: float = 0.0
    if_rest_is_water: "Estimate | None" = None
    lower_test_K: float | None = None
    _is_tested: bool = False
    _contents: tuple[Contents, int] | None = attrs.field(default=None, eq=False)
    _context: EstimateContext
    _mole_fractions: Array = attrs.field(eq=_AS_ARRAY)
    _contributions_K: Array = attrs.field(eq=_AS_ARRAY)
    _margins_K: tuple[float, float]
    _subject: Blend | Component | None = attrs.field(eq=False)
    _cached_classification: list[Classification] = attrs.field(factory=list, init=False, eq=False)

    @property
    def status(self) -> Literal["ok", "no-flash-point"]:
        """Whether the liquid flashes: "ok" or "no-flash-point"."""
        return "no-flash-point" if self.flash_point_K is None else "ok"

    @property
    def flash_point_C(self) -> float | None:
        """The flash point in °C, or None."""
        return to_celsius(self.flash_point_K)

    @property
    def interval_K(self) -> tuple[float, float] | None:
        """Where a closed-cup test should fall, 95 times in 100. None if there is no flash point."""
        if self.flash_point_K is None:
            return None
        low, high = self.flash_point_K - self._margins_K[0], self.flash_point_K + self._margins_K[1]
        if self.worst_case and self.worst_case.interval_K:
            low = min(low, self.worst_case.interval_K[0])
        if second := self._second_answer:
            # With no flash point, it is the boiling point that a test would reach.
            other = second.interval_K or (second.may_flash_at_K or low, second.boiling_point_K or high)
            low, high = min(low, other[0]), max(high, other[1])
        return low, high

    @property
    def _second_answer(self) -> "Estimate | None":
        """A test of the product itself settles what its undisclosed part does."""
        return None if self._is_tested else self.if_rest_is_water

    @property
    def contributions_K(self) -> Mapping[str, float]:
        """The half-width that each input alone would give the interval."""
        if self.flash_point_K is None:
            return {}
        named = zip(self._context.contribution_names, self._contributions_K.tolist(), strict=True)
        result = dict(named)
        if second := self._second_answer:
            gap = abs((second.flash_point_K or second.boiling_point_K or self.flash_point_K) - self.flash_point_K)
            result["undisclosed part"] = max(result.get("undisclosed part", 0.0), gap)
        return {name: half_width for name, half_width in result.items() if half_width > _NEGLIGIBLE_K}

    @property
    def largest_uncertainty(self) -> str | None:
        """The input that widens the interval most, and so the one most worth measuring."""
        contributions = self.contributions_K
        return max(contributions, key=contributions.__getitem__, default=None)

    @property
    def components(self) -> tuple[Component, ...]:
        """The ingredients, with the values that were used."""
        return tuple(each.component for each in self._context.listed)

    @property
    def mole_fractions(self) -> tuple[float | None, ...]:
        """Non-volatile components count as zero. None where a molar mass is unknown."""
        return tuple(None if math.isnan(each) else each for each in self._mole_fractions.tolist())

    @property
    def left_out(self) -> tuple[Component, ...]:
        """The solids, inert gases and unknown ingredients that the mixture holds."""
        return tuple(each.component for each in self._context.present if each.component.is_left_out)

    @property
    def models(self) -> Mapping[str, str]:
        """The names of the models that were used, by their kind."""
        return self._context.models

    @property
    def plugins(self) -> tuple[Credit, ...]:
        """The third-party plugins that took part."""
        return self._context.plugins

    @property
    def moved(self) -> tuple[Moved, ...]:
        """The inputs of this mixture that a calibration has shifted."""
        return self._context.moved

    @property
    def classification(self) -> Classification:
        """The class under each scheme, and which of them are in doubt."""
        if not self._cached_classification:
            self._cached_classification.append(self._classify())
        return self._cached_classification[0]

    @property
    def notices(self) -> tuple[Notice, ...]:
        """What the reader should know, each with a code and a severity: doubts first, and information last."""
        notices = [*self._context.notices, *self._undisclosed_notices()]
        if self.worst_case:
            return by_urgency((*notices, *(each for each in self.worst_case.notices if each.code != "undisclosed")))
        notices[:0] = gas_notices(self.flash_point_K, self.boiling_point_K)
        if self.may_flash_at_K is not None:
            text = f"Within the uncertainty it does flash, at {celsius(self.may_flash_at_K)} or above."
            notices.append(Notice("may-flash", text, "doubt" if self.classification.straddled else "warning"))
        notices += self.classification.doubt("The interval straddles")
        if self._context.schemes.credits:
            notices += failed_scheme_notices(self.classification)
        return by_urgency(notices)

    @property
    def warnings(self) -> tuple[Notice, ...]:
        """The same as `notices`. Each is a `str`."""
        return self.notices

    def to_dict(self) -> dict[str, Any]:
        """Return it as plain data for JSON, unrounded."""
        return json_of(self)

    def _undisclosed_notices(self) -> list[Notice]:
        if not self.undisclosed_percent:
            return []
        is_in_doubt = not self._is_tested and bool(self.classification.straddled)
        return undisclosed_notices(self.undisclosed_percent, is_in_doubt=is_in_doubt)

    def _classify(self) -> Classification:
        followed = self.worst_case or self
        if self.lower_test_K and self.lower_test_K < (followed.flash_point_K or math.inf):
            result = classify_at(followed, self.lower_test_K)
            return result.doubting(result.verdicts)
        result = self.worst_case.classification if self.worst_case else self._classify_as_listed()
        if self._is_tested or not is_much_undisclosed(self):
            return result
        with_water = self.if_rest_is_water.classification if self.if_rest_is_water else None
        is_flammable = (followed.flash_point_K or math.inf) <= _FLAMMABLE_UP_TO_K
        return with_undisclosed_part(result, with_water, self._context.schemes, is_flammable=is_flammable)

    def _classify_as_listed(self) -> Classification:
        result = classify_at(self, self.flash_point_K, self.interval_K)
        if doubts := doubts_of(self):
            is_one_sided = self._context.only_milder.issuperset(doubts)
            result = result.doubting(name for name, each in result.verdicts.items() if each.label or not is_one_sided)
        if self.may_flash_at_K is None:
            return result
        if_it_flashes = classify_at(self, self.may_flash_at_K).verdicts
        return result.doubting(name for name, verdict in if_it_flashes.items() if verdict.label)

    def _summary(self) -> Summary:
        headline = "no flash point"
        if self.flash_point_K and self.interval_K:
            headline = f"{celsius(self.flash_point_K)}, 95 % interval {' to '.join(map(celsius, self.interval_K))}"
        if self.worst_case and self.worst_case.flash_point_K:
            headline += f", worst case {celsius(self.worst_case.flash_point_K)}"
        return class_summary(headline, self.classification, (*self.notices, *sentences_of(self, Scale()), DISCLAIMER))


def classify_at(
    estimate: Estimate, flash_point_K: float | None, interval_K: tuple[float, float] | None = None
) -> Classification:
    """The classes that the same liquid would have with this flash point."""
    return classify_liquid(
        estimate._context.schemes,
        flash_point_K=flash_point_K,
        boiling_point_K=estimate.boiling_point_K,
        subject=estimate._subject,
        interval_K=interval_K,
    )


def schemes_of(estimate: Estimate) -> Schemes:
    return estimate._context.schemes


def half_width(estimate: Estimate) -> float:
    low, high = estimate.interval_K or (0.0, 0.0)
    return (high - low) / 2


def doubts_of(estimate: Estimate) -> tuple[Notice, ...]:
    """The notices that leave no class certain."""
    doubts = tuple(notice for notice in estimate._context.notices if notice.severity == "doubt")
    return doubts + gas_notices(estimate.flash_point_K, estimate.boiling_point_K)


def class_miss(estimate: Estimate, measured_K: float, scheme: str, *, is_bound: bool = False) -> int:
    """By how many classes the estimate is milder than a measured flash point gives; negative if it is more severe.

    With `is_bound`, the liquid did not flash up to that temperature, so any milder class is right too.
    """
    schemes = schemes_of(estimate)
    if scheme not in schemes.by_name:
        return 0
    ours = estimate.classification.verdicts[scheme].label
    tested = classify_at(estimate.worst_case or estimate, measured_K + is_bound * _JUST_ABOVE_K).verdicts[scheme].label
    miss = severity_rank(schemes, scheme, ours) - severity_rank(schemes, scheme, tested)
    return min(miss, 0) if is_bound else miss


def with_worst_case(middle: Estimate, worst: Estimate) -> Estimate:
    """Middles that do not add up to 100 are scaled, and can then lie outside the ranges and flash lower still."""
    is_lower = (middle.flash_point_K or math.inf) < (worst.flash_point_K or math.inf) - _NEGLIGIBLE_K
    worst = attrs.evolve(worst, undisclosed_percent=middle.undisclosed_percent, is_tested=middle._is_tested)
    return attrs.evolve(middle, worst_case=middle if is_lower else worst)


def is_much_undisclosed(estimate: Estimate) -> bool:
    return estimate.undisclosed_percent >= MUCH_UNDISCLOSED_PERCENT


def with_second_answer(first: Estimate, with_water: Estimate | None) -> Estimate:
    if with_water is None:
        return with_notices(first, NO_SECOND_ANSWER)
    worst_case = first.worst_case and attrs.evolve(
        first.worst_case, if_rest_is_water=with_water.worst_case or with_water
    )
    return attrs.evolve(first, if_rest_is_water=with_water, worst_case=worst_case)


def contents_of(estimate: Estimate) -> Contents:
    """The mixture that it is for, as one row, for the evaluator that made it."""
    assert estimate._contents
    contents, row = estimate._contents
    return contents.rows(slice(row, row + 1))


def with_notices(estimate: Estimate, *notices: Notice) -> Estimate:
    if not notices:
        return estimate
    context = attrs.evolve(estimate._context, notices=(*notices, *estimate._context.notices))
    # The classes follow the worst case, so it must hear of a doubt.
    doubts = [notice for notice in notices if notice.severity == "doubt"]
    worst_case = estimate.worst_case and with_notices(estimate.worst_case, *doubts)
    return attrs.evolve(estimate, context=context, worst_case=worst_case)
