"""Weighs the solved compositions, their outcomes and the evidence into one distribution for each product."""

from collections.abc import Sequence
from typing import NamedTuple

import attrs
import numpy as np

from flashpoint.answer.assess import Assessment
from flashpoint.answer.filter import SCATTER_K
from flashpoint.answer.lesson import SUPPLIER_IS_RIGHT, Columns, Lesson, first_of_each
from flashpoint.answer.spread import Contributions, Source, add_as_squares
from flashpoint.base.arrays import Array, Indices
from flashpoint.specs.readings import Ceiling, Flag, Outcome

NEGLIGIBLE_CHANCE = 1e-3
"""A reading with less is dropped."""
SCATTER = Source("scatter of the tests")
LOWER_TEST = "the lower test is right"
"""The name of the reading in which a far lower test leads."""

# All chosen by judgement.
_MOST_MINOR_CHANCE = 0.49  # of all the outcomes that keep the number, so that the equation's result stays the likelier
_CHANCE_OF_LOW_TEST = 0.85  # that a far lower test is right, and no slip of the sample or the unit
_NOTABLE_LIFT_K = 1.0
# Two laboratories agree within this near room temperature (Catoire and Naudet).
_LOW_TEST_MARGIN_K = 5.5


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
    parts.append(_entries(Outcome(LOWER_TEST, low_chance, lesson.low_test), low_margins, is_minor=False))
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
