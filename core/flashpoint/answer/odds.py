"""Weighs the solved compositions, their outcomes and the evidence into one distribution for each product."""

from collections.abc import Sequence
from typing import NamedTuple

import attrs
import numpy as np

from flashpoint.answer.assess import Assessment
from flashpoint.answer.evidence import (
    REPEATABILITY_K,
    SCATTER_K,
    SUPPLIER_IS_RIGHT,
    Lesson,
    NearestTest,
    best_explanations,
    first_of_each,
    refusal_notice,
)
from flashpoint.answer.spread import RANGES, Contributions, Source, add_as_squares
from flashpoint.base.arrays import Array, Indices
from flashpoint.config.calibration import MODELS
from flashpoint.specs.readings import Ceiling, Flag, Outcome

NEGLIGIBLE_CHANCE = 1e-3
"""A reading with less is dropped."""
SCATTER = Source("scatter of the tests")

# All chosen by judgement.
_MOST_MINOR_CHANCE = 0.49  # of all the outcomes that keep the number, so that the equation's result stays the likelier
_CHANCE_OF_LOW_TEST = 0.85  # that a far lower test is right, and no slip of the sample or the unit
_NOTABLE_LIFT_K = 1.0
# Two laboratories agree within this near room temperature (Catoire and Naudet).
_LOW_TEST_MARGIN_K = 5.5


class Columns(NamedTuple):
    """Says what each solved composition is."""

    row: Indices
    """The product that it is a reading of. The worst case of each composition is a product of its own."""
    name: list[str]
    chance: Array
    middle: Indices
    """For a worst case, the column with the middle of its ranges. Any other column has its own position."""


class Entries(NamedTuple):
    """Readings, one an element. Temperatures are in kelvin, as in `Reading`."""

    column: Indices
    name: np.ndarray
    chance: Array
    flash_point: Array
    centre: Array
    margins: Array
    ceiling: Array
    boiling_point: Array
    """inf where it is that of the column."""
    votes_for: Indices
    """The entry whose flash point it counts as, in finding the median: itself, unless its model keeps the number."""


@attrs.frozen(eq=False, kw_only=True)
class Odds:
    entries: Entries
    leading: Indices
    """For each product, the entry that is its median."""
    contributions: Contributions
    """For each column, after the evidence."""
    lesson: Lesson


def with_own_tests(lesson: Lesson, columns: Columns, assessment: Assessment, measured: Array) -> Lesson:
    """Add the test of each product that has one, which bears on no other. `measured` is NaN for the others."""
    count, is_middle = len(columns.row), columns.middle == np.arange(len(columns.row))
    measured = measured[columns.row[columns.middle]]
    tested = np.flatnonzero(np.isfinite(measured) & is_middle)
    if not len(tested):
        return lesson
    centre = assessment.centre + sum(lesson.moves.values())
    margins = add_as_squares(assessment.contributions, count) * np.sqrt(1 - lesson.settled)
    misses = measured - centre
    chosen, explains = best_explanations(
        misses=misses[tested], margins=margins[:, tested], chances=columns.chance[tested], rows=columns.row[tested]
    )
    best, absorbed = tested[chosen], tested[chosen][explains]
    gain = np.zeros(count)
    trust = np.where(np.isin(columns.row, columns.row[absorbed], kind="table"), 0.0, lesson.trust)
    variance = margins[:, absorbed].max(axis=0) ** 2 + SCATTER_K**2 * lesson.settled[absorbed]
    gain[absorbed], trust[absorbed] = variance / (variance + REPEATABILITY_K**2), 1.0
    is_low = np.isin(columns.row[columns.middle], columns.row[best[~explains & (misses[best] < 0)]], kind="table")

    nearest_by_row, flags = {}, list(lesson.flags)
    for column, is_absorbed in zip(best.tolist(), explains.tolist(), strict=True):
        kelvin, calculated = float(measured[column]), float(assessment.centre[column])
        nearest_by_row[columns.row[column]] = NearestTest(
            flash_point_K=kelvin,
            calculated_K=calculated if calculated < np.inf else None,
            nearness=1.0,
            is_absorbed=is_absorbed,
        )
        if not is_absorbed:
            flags.append(Flag(refusal_notice(kelvin, centre[column]), columns.row == columns.row[column]))
    # A worst case moves with its middle, but for the share of the miss that the ranges explain.
    by_ranges = assessment.contributions.get(RANGES, np.zeros((2, count))).max(axis=0)
    not_by_ranges = np.clip(1 - (by_ranges / np.maximum(margins.max(axis=0), 1e-9)) ** 2, 0, 1)
    gain = gain[columns.middle] * np.where(is_middle, 1.0, not_by_ranges[columns.middle])
    own_move = np.where(gain > 0, gain * misses[columns.middle], 0.0)
    return attrs.evolve(
        lesson,
        moves=lesson.moves | {MODELS: lesson.moves.get(MODELS, 0.0) + own_move},
        by_suppliers=lesson.by_suppliers * (1 - gain),
        settled=1 - (1 - lesson.settled) * (1 - gain),
        trust=np.where(np.isfinite(measured), trust[columns.middle], trust),
        low_test=np.where(is_low, np.minimum(lesson.low_test, measured), lesson.low_test),
        lowest_own=np.fmin(lesson.lowest_own, measured),
        nearest=[nearest_by_row.get(row, other) for row, other in zip(columns.row, lesson.nearest, strict=True)],
        flags=flags,
    )


def weigh(
    columns: Columns, assessment: Assessment, said: Sequence[tuple[Outcome | Ceiling | Flag, bool]], lesson: Lesson
) -> Odds:
    """Return the readings of all products. Each item `said` comes with whether its model keeps the number."""
    count, contributions = len(columns.row), assessment.contributions
    margins_before = margins = add_as_squares(contributions, count)
    centre, flash_point, ceiling = assessment.centre, assessment.flash_point, assessment.ceiling
    if lesson.moves:
        left = np.sqrt(1 - lesson.settled)
        contributions = {source: half_widths * left for source, half_widths in contributions.items()}
        contributions[SCATTER] = np.tile(SCATTER_K * np.sqrt(lesson.settled), (2, 1))
        centre, margins = centre + sum(lesson.moves.values()), add_as_squares(contributions, count)
        flash_point = np.where(np.isfinite(flash_point) | (centre < ceiling), centre, np.inf)
        ceiling = np.where(np.isfinite(flash_point) & (centre > ceiling), np.inf, ceiling)
    chance = _trusted_chances(columns, lesson.trust)

    # Each kind of entry has a share of its column's chance. The first is the composition itself.
    is_lifted = lesson.by_suppliers > _NOTABLE_LIFT_K
    others = [
        (attrs.evolve(each, chance=each.chance * (1 - lesson.trust)), is_minor)
        for each, is_minor in said
        if isinstance(each, Outcome)
    ]
    unlifted = centre - lesson.by_suppliers
    doubted = np.where(is_lifted, 1 - SUPPLIER_IS_RIGHT, 0.0)
    others.append((Outcome("the supplier's value is too high", doubted, unlifted), True))
    shares = _outcome_shares(others, flash_point)
    low_share = _CHANCE_OF_LOW_TEST * (lesson.low_test < np.minimum(flash_point, ceiling))
    chance, low_chance = chance * (1 - low_share), chance * low_share

    for each, _ in said:
        if isinstance(each, Ceiling):
            ceiling = np.where(np.isinf(flash_point), np.fmin(ceiling, each.kelvin), ceiling)

    everything = np.arange(count)
    names = np.array(columns.name, dtype=object)
    own = chance * (1 - shares.sum(axis=0))
    parts = [Entries(everything, names, own, flash_point, centre, margins, ceiling, np.full(count, np.inf), everything)]
    for (outcome, is_minor), share in zip(others, shares, strict=True):
        spread = margins_before if outcome.uncertainty is None else np.full((2, count), outcome.uncertainty)
        parts.append(_entries(attrs.evolve(outcome, chance=chance * share), spread, is_minor=is_minor))
    low_margins = np.full((2, count), _LOW_TEST_MARGIN_K)
    parts.append(_entries(Outcome("the lower test is right", low_chance, lesson.low_test), low_margins, is_minor=False))
    entries = Entries(*(np.concatenate(field, axis=-1) for field in zip(*parts, strict=True)))
    entries.votes_for[entries.votes_for < 0] = np.flatnonzero(entries.votes_for < 0)
    leading = _medians(entries, columns.row[entries.column])
    return Odds(entries=entries, leading=leading, contributions=contributions, lesson=lesson)


def _trusted_chances(columns: Columns, trust: Array) -> Array:
    """Move the chances of each product toward the reading that a test of the like product bore out."""
    if not trust.any():
        return columns.chance
    most = np.zeros(columns.row.max() + 1)
    np.maximum.at(most, columns.row, trust)
    most, total = most[columns.row], np.bincount(columns.row, trust)[columns.row]
    result: Array = (1 - most) * columns.chance + most * trust / np.maximum(total, 1e-300)
    return result


def _outcome_shares(outcomes: Sequence[tuple[Outcome, bool]], flash_point: Array) -> Array:
    """Return each outcome's share of its composition's chance, scaled down where they claim too much together."""
    shares = np.array([outcome.chance for outcome, _ in outcomes])
    shares[shares < NEGLIGIBLE_CHANCE] = 0.0
    is_minor = np.array([is_minor for _, is_minor in outcomes])
    shares[~is_minor] /= np.maximum(shares[~is_minor].sum(axis=0), 1)
    shares[is_minor] /= np.maximum(shares[is_minor].sum(axis=0) / _MOST_MINOR_CHANCE, 1)
    # That the liquid flashes lower is heard first, so that a likely milder outcome cannot crowd it out.
    is_lower = is_minor[:, None] & [outcome.flash_point_K < flash_point for outcome, _ in outcomes]
    by_others = 1 - shares[~is_minor].sum(axis=0)
    shares[~is_minor] *= 1 - (shares * is_lower).sum(axis=0)
    shares[is_minor] *= np.where(is_lower[is_minor], 1.0, by_others)
    return shares


def _entries(outcome: Outcome, margins: Array, *, is_minor: bool) -> Entries:
    """Return one kind of outcome, for the columns in which it has a chance. -1 stands for an entry's own vote."""
    columns = np.flatnonzero(outcome.chance)
    chance, kelvin, boiling_point = (
        each[columns] for each in np.broadcast_arrays(outcome.chance, outcome.flash_point_K, outcome.boiling_point_K)
    )
    return Entries(
        column=columns,
        name=np.full(len(columns), outcome.name, dtype=object),
        chance=chance,
        flash_point=kelvin,
        centre=kelvin,
        margins=margins[:, columns],
        ceiling=np.full(len(columns), np.inf),
        boiling_point=boiling_point,
        votes_for=columns if is_minor else np.full(len(columns), -1),
    )


def _medians(entries: Entries, rows: Indices) -> Indices:
    """Return for each product the reading at which the chances, from the lowest flash point up, reach a half."""
    votes = np.bincount(entries.votes_for, entries.chance, minlength=len(rows))
    order = np.lexsort((entries.flash_point, rows))
    reached = np.cumsum(votes[order]) - rows[order]  # The chances of each earlier product add up to 1.
    is_past_half = (reached >= 0.5 - 1e-7) & (votes[order] > 0)
    return first_of_each(order[is_past_half], rows)
