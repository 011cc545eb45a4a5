"""The result for one liquid."""

import math
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any, Literal, Protocol, Self

import attrs
import numpy as np

from flashpoint.answer import fields
from flashpoint.answer.classes import (
    FLASH_POINT,
    Case,
    Classification,
    class_summary,
    classify_liquid,
    failed_scheme_notices,
    severest_labels,
    straddling_notices,
    verdicts_of,
)
from flashpoint.answer.distribution import LIKELY, Reading, interval_of
from flashpoint.answer.entry import Filing, filing_of, section_9
from flashpoint.answer.flags import gas_notices
from flashpoint.answer.lesson import NearestTest
from flashpoint.answer.spread import UNDISCLOSED_PART, Source
from flashpoint.base.arrays import Array
from flashpoint.base.display import Displayed, Summary
from flashpoint.base.notices import Notice, by_urgency
from flashpoint.base.scale import Scale, to_celsius
from flashpoint.base.units import celsius
from flashpoint.config.schema import Stated
from flashpoint.engine.schemes import OwnedTable, Schemes
from flashpoint.registry.entries import Credit
from flashpoint.specs.component import Basis, Component
from flashpoint.specs.schemes import Blend, Verdict
from flashpoint.substances.resolved import Resolved

WORST_CASE, TEST, DATA_SHEET = "worst case", "test", "data sheet"

_NEGLIGIBLE_K = 1e-6
_CELSIUS = Scale()
# A doubt about so small a part, in per cent by mass and as a share of the vapour, can only lower the flash point.
# Chosen by judgement.
_TRACE_PERCENT, _TRACE_SHARE = 1.0, 0.1
_COLDEST_K = 200.0  # below the limits of every scheme
# So far apart, a reading with no flash point counts as lying. It only ranks the inputs.
_FARTHEST_READING_K = 50.0
_AS_ARRAY = attrs.cmp_using(eq=lambda first, second: np.array_equal(first, second, equal_nan=True))


@attrs.frozen
class Moved:
    """A part of what test results have moved the flash point by, and the input that accounts for it."""

    input: str
    by: float
    unit: str = "K"

    def __str__(self) -> str:
        return f"{self.input} {self.by:+.1f} {self.unit}"


class Solved(Protocol):
    """The compositions that estimates were made from, each by its column."""

    def rises_if_removed(self, column: int) -> list[float | None]:
        """Return the kelvin gained without each listed ingredient, or None if nothing would flash."""

    def mildest_case(self, column: int) -> "Estimate | None":
        """Return the estimate for the mild end of the ranges, or None if they were not searched."""


@attrs.frozen(kw_only=True)
class EstimateContext:
    """What the estimates share when their mixtures have the same components and the same notices."""

    basis: Basis
    models: Mapping[str, str]
    notices: tuple[Notice, ...]
    only_milder: frozenset[Notice] = frozenset()
    """The doubts that leave it certain where a liquid has no class."""
    plugins: tuple[Credit, ...]
    stated: Stated | None = None
    sources: tuple[Source, ...] = attrs.field(eq=False)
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
    readings : tuple of Reading
        The ways that the product may truly be, the likeliest first. Their chances add up to 1.
    leading : Reading
        The one of them that is the median, and gives the flash point.
    liquid_phases : int
        How many layers the liquid forms.
    amounts : tuple of float
        Of each of `components`, on the `basis`. With ranges, those that this estimate is for.
    worst_case : Estimate or None
        With ranges: that of the composition with the lowest flash point, in any reading with a chance of a fifth.
    undisclosed_percent : float
        The share of the product that is not listed, or is listed as a declared unknown such as "proprietary".
    nearest_test : NearestTest or None
        The test result or supplier's value that bears on it most.
    moved : tuple
        What test results have moved the flash point by: each with its `input`, and `by` in kelvin.
    doubts : tuple of Notice
        Those that cannot be put in figures, with those of the worst case.

    Examples
    --------
    >>> import flashpoint
    >>> estimate = flashpoint.compose(["ethanol", "water"]).estimate([40, 60], basis="volume")
    >>> round(estimate.flash_point_C), [round(kelvin - 273.15) for kelvin in estimate.interval_K]
    (29, [21, 37])
    >>> estimate.classification.verdicts["ghs"].label, round(estimate.classification.chance("ghs"), 2)
    ('3', 0.95)
    """

    readings: tuple[Reading, ...]
    leading: Reading
    liquid_phases: int
    amounts: tuple[float, ...]
    worst_case: "Estimate | None" = None
    undisclosed_percent: float = 0.0
    nearest_test: NearestTest | None = None
    moved: tuple[Moved, ...] = ()
    _own_test_K: float | None = None
    """The lowest test of this very mixture."""
    _solved: tuple[Solved, int] = attrs.field(eq=False)
    _context: EstimateContext
    _mole_fractions: Array = attrs.field(eq=_AS_ARRAY)
    _vapour_shares: Array = attrs.field(eq=_AS_ARRAY)
    _contributions_K: Array = attrs.field(eq=False)

    @property
    def flash_point_K(self) -> float | None:
        """The flash point of the median reading, for the middle of any ranges. None if no flash is likelier."""
        return self.leading.flash_point_K

    @property
    def flash_point_C(self) -> float | None:
        """The flash point in °C, or None."""
        return to_celsius(self.flash_point_K)

    @property
    def boiling_point_K(self) -> float | None:
        """The initial boiling point: a mixture's bubble point. None if it is unknown."""
        return self.leading.boiling_point_K

    @property
    def basis(self) -> Basis:
        """What the `amounts` measure."""
        return self._context.basis

    @property
    def status(self) -> Literal["ok", "no-flash-point"]:
        """Whether the liquid flashes: "ok" or "no-flash-point"."""
        return "no-flash-point" if self.flash_point_K is None else "ok"

    @cached_property
    def interval_K(self) -> tuple[float, float] | None:
        """Where a closed-cup test should fall, 95 times in 100.

        Its upper end is ``inf`` where it reaches "no flash". It is None if even its lower end does.
        """
        return interval_of(self.readings)

    @property
    def contributions_K(self) -> Mapping[str, float]:
        """The half-width that each input alone would give the interval."""
        return {source.label: half_width for source, half_width in self.uncertain_inputs.items()}

    @property
    def uncertain_inputs(self) -> dict[Source, float]:
        """The same half-widths, each by its `Source`. The undisclosed part has the scatter of its readings."""
        result = dict(zip(self._context.sources, self._contributions_K.tolist(), strict=True))
        compositions, variance = [each for each in self.readings if each.is_composition], 0.0
        for reading in compositions[1:]:
            if reading.flash_point_K != compositions[0].flash_point_K:
                distance = min(abs(reading.centre_K - compositions[0].centre_K), _FARTHEST_READING_K)
                variance += reading.chance * distance**2
        result[UNDISCLOSED_PART] = math.hypot(result.get(UNDISCLOSED_PART, 0.0), 2 * math.sqrt(variance))
        return {source: width for source, width in result.items() if width > _NEGLIGIBLE_K and self.interval_K}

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
    def vapour_shares(self) -> tuple[float | None, ...]:
        """Each component's share of the flammability at the flash point. None if there is no such vapour."""
        shares = self._vapour_shares.tolist()
        return tuple(shares if any(shares) else [None] * len(shares))

    @cached_property
    def rises_if_removed_K(self) -> tuple[float | None, ...]:
        """How much higher the flash point is without each component. None if nothing would flash, or nothing does."""
        solved, column = self._solved
        return tuple(solved.rises_if_removed(column) if self.flash_point_K else [None] * len(self.amounts))

    @cached_property
    def mildest_case(self) -> "Estimate | None":
        """With ranges that bear on the flash point: the estimate at their mild end."""
        solved, column = self._solved
        return solved.mildest_case(column)

    @property
    def substances(self) -> tuple[Component, ...]:
        """The substances that the mixture holds, with each premix taken apart."""
        return tuple(each.component for each in self._context.present)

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

    @cached_property
    def classification(self) -> Classification:
        """The class to use under each scheme, the chance of each class, and which are in doubt."""
        return classify_liquid(
            self._context.schemes,
            self._cases(),
            readings=self.readings,
            interval_K=self.interval_K,
            is_doubted=self._could_a_doubt_change if self.doubts else None,
        )

    @cached_property
    def classes(self) -> Mapping[str, str | None]:
        """The class to use under each scheme, as a bare label. Only `classification` tells which are in doubt."""
        return severest_labels(self._context.schemes, self._cases().values())

    def _cases(self) -> dict[str, Case]:
        """Return the liquids whose most severe class counts, by name. The flash point's comes first."""
        leading, stated = _case_of(self.leading), self._context.stated
        cases = {FLASH_POINT: leading}
        if self.worst_case:
            cases[WORST_CASE] = _case_of(self.worst_case.leading)
        if self._own_test_K:
            cases[TEST] = leading._replace(flash_point_K=self._own_test_K)
        for reading in self.readings:
            if reading.chance >= LIKELY and reading is not self.leading:
                cases.setdefault(reading.name, _case_of(reading))
        if stated and stated.flash_point:
            liquid, lowest = leading.subject, self.interval_K[0] if self.interval_K else math.inf
            if isinstance(liquid, Blend) and stated.flash_point < lowest:
                liquid = attrs.evolve(liquid, is_contradicted=True)
            cases[DATA_SHEET] = Case(stated.flash_point, stated.boiling_point or leading.boiling_point_K, liquid)
        return cases

    @property
    def section_9(self) -> str:
        """The sentence on the flash point for a safety data sheet: rounded, and marked as calculated or measured."""
        return section_9(self, _CELSIUS)

    @cached_property
    def filing(self) -> Filing:
        """Whether that sentence and the classes can be filed, or need a test first."""
        return filing_of(self)

    @cached_property
    def notices(self) -> tuple[Notice, ...]:
        """What the reader should know, each with a code and a severity: doubts first, and information last."""
        notices = [*self.doubts, *self._context.notices]
        if self.worst_case:
            notices += self.worst_case._context.notices
        if self.flash_point_K is None and self.interval_K:
            text = f"Within the uncertainty it does flash, at {celsius(self.interval_K[0])} or above."
            notices.append(Notice("may-flash", text))
        straddled = tuple(self.classification.straddled.items())
        notices += straddling_notices("The interval straddles", straddled, "near-class-limit")
        notices += failed_scheme_notices(self.classification)
        return by_urgency(notices)

    @cached_property
    def doubts(self) -> tuple[Notice, ...]:
        doubts = [notice for notice in self._context.notices if notice.severity == "doubt"]
        doubts += gas_notices(self.flash_point_K, self.boiling_point_K)
        doubts += self.worst_case.doubts if self.worst_case else ()
        return tuple(dict.fromkeys(doubts))

    @property
    def may_be_worse(self) -> bool:
        """Whether one of the `doubts` leaves it open that the liquid is more volatile than calculated."""
        return not self._context.only_milder.issuperset(self.doubts)

    def classify_at(self, flash_point_K: float | None) -> dict[str, Verdict]:
        """Return the classes that the same liquid would have if it flashed at `flash_point_K`."""
        return verdicts_of(self._context.schemes, Case(flash_point_K, self.boiling_point_K, self.leading.subject))

    def sentences(self, *keys: str, scale: Scale | None = None, brief: bool = False) -> list[str]:
        """Put the fields with these JSON `keys` in words, or else all: on a `scale` or in °C, and `brief` or full."""
        by_key = {field.key: (brief and field.brief) or field.sentence for field in fields.FIELDS}
        return [text for key in keys or by_key if (write := by_key[key]) and (text := write(self, scale or Scale()))]

    def with_notices(self, *notices: Notice) -> Self:
        """Return a copy with these `notices` too. A doubt among them puts the classes in doubt."""
        if not notices:
            return self
        context = attrs.evolve(self._context, notices=(*notices, *self._context.notices))
        # Whoever reads the worst case alone must hear of a doubt too.
        doubts = [notice for notice in notices if notice.severity == "doubt"]
        return attrs.evolve(self, context=context, worst_case=self.worst_case and self.worst_case.with_notices(*doubts))

    def with_facts(self, facts: Mapping[str, str] | None) -> Self:
        """Return a copy that is classed with these checked `facts` too, or without any fact for None."""
        schemes = self._context.schemes
        if (other := schemes.with_facts({} if facts is None else {**schemes.facts, **facts})) is schemes:
            return self
        context = attrs.evolve(self._context, schemes=other)
        return attrs.evolve(self, context=context, worst_case=self.worst_case and self.worst_case.with_facts(facts))

    def to_dict(self) -> dict[str, Any]:
        """Return it as plain data for JSON, unrounded."""
        return {field.key: field.value(self) for field in fields.FIELDS if field.is_present(self)}

    def _could_a_doubt_change(self, scheme: str, verdict: Verdict) -> bool:
        only_milder = self._context.only_milder | (self.worst_case or self)._context.only_milder
        others = [doubt for doubt in self.doubts if doubt not in only_milder]
        if verdict.label is not None and len(others) < len(self.doubts):
            return True
        if not all(map(self._is_about_a_trace, others)):
            return True
        return bool(others) and self.classify_at(_COLDEST_K)[scheme].label != verdict.label

    def _is_about_a_trace(self, doubt: Notice) -> bool:
        """Tell whether what it names is too little to set the boiling point, and does not rule the vapour."""
        blend, names = (self.worst_case or self).leading.subject, set(doubt.components)
        shares = {each.name: share for each, share in zip(self.components, self._vapour_shares, strict=True)}
        if not (names and isinstance(blend, Blend) and blend.mass_percent and self._vapour_shares.any()):
            return False
        percent = {each.name: part for each, part in zip(blend.ingredients, blend.mass_percent, strict=True)}
        is_little = sum(percent.get(name, math.inf) for name in names) <= _TRACE_PERCENT
        return is_little and sum(shares.get(name, 1.0) for name in names) < _TRACE_SHARE

    def _summary(self) -> Summary:
        headline = celsius(self.flash_point_K) if self.flash_point_K else "no flash point"
        if self.interval_K:
            headline += f", 95 % interval {fields.interval_text(self.interval_K, Scale())}"
        return class_summary(headline, self.classification, (*self.notices, *self.sentences(), fields.DISCLAIMER))


def _case_of(reading: Reading) -> Case:
    return Case(reading.flash_point_K, reading.boiling_point_K, reading.subject)
