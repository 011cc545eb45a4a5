"""Which products of a catalogue are most worth a test."""

from collections.abc import Iterable
from typing import Any

import attrs
import numpy as np

from flashpoint import Estimate, InputError, Notice, Registry
from flashpoint.toolkit import (
    MOST_TESTS,
    Composer,
    ConfigLike,
    Displayed,
    PathLike,
    Planner,
    Summary,
    by_urgency,
    check_keywords,
    estimate_each,
)
from flashpoint.tools.studies.reading import calibrated, read_table
from flashpoint.tools.tables.cells import clean
from flashpoint.tools.tables.grid import TableLike, TableOptions

# So many tests are planned one after another. The rest are ranked by what each would add to those.
_PLANNED_IN_TURN = 20
_WORTH_NAMING = 0.1  # the gain in the chance that a doubt is settled


@attrs.frozen(kw_only=True)
class Candidate:
    """A product that could be tested, as `NextTests` lists it.

    Attributes
    ----------
    id : str
    line : int
    settles : float
        How many doubts its test is expected to settle, beyond those that the tests above it in the list do.
    settles_alone : float
        The same, were it the only test.
    bears_on : tuple of str
        The ids of the doubts that it is likeliest to settle.
    in_doubt : bool
        Whether its own class is.
    estimate : Estimate
    """

    id: str
    line: int
    settles: float
    settles_alone: float
    bears_on: tuple[str, ...]
    in_doubt: bool
    estimate: Estimate = attrs.field(repr=False)

    def to_dict(self) -> dict[str, Any]:
        plain = attrs.asdict(self, filter=attrs.filters.exclude("estimate"))
        return plain | {"bears_on": list(self.bears_on), "flash_point_C": self.estimate.flash_point_C}


@attrs.frozen(repr=False, kw_only=True)
class NextTests(Displayed):
    """The result of `next_test`.

    Attributes
    ----------
    ranked : tuple of Candidate
        Every product that was solved, the best test first.
    schemes : tuple of str
        A product is a doubt if its class is in doubt under any of these.
    beyond_tests : tuple of str
        The ids of the doubts that a first test would not settle: they have one, or need more than a flash point.
    errors : tuple of str
        Why each other row could not be solved.
    notices : tuple of Notice
    reading : tuple of str
        How the table was read.
    """

    ranked: tuple[Candidate, ...]
    schemes: tuple[str, ...]
    beyond_tests: tuple[str, ...]
    errors: tuple[str, ...]
    notices: tuple[Notice, ...]
    reading: tuple[str, ...]

    @property
    def headline(self) -> str:
        doubts = sum(each.in_doubt for each in self.ranked)
        return f"In doubt under {', '.join(self.schemes)}: {doubts} of {len(self.ranked)} products."

    def _summary(self) -> Summary:
        rows = [(each.id, f"{each.settles:.1f}", ", ".join(each.bears_on)) for each in self.ranked]
        return Summary(self.headline, ("id", "settles", "bears on"), rows, (*self.notices, *self.errors))


def next_test(
    table: TableLike,
    *,
    basis: str | None = None,
    config: ConfigLike | None = None,
    library: PathLike | None = None,
    plugins: Iterable[object] | Registry = (),
    options: TableOptions | None = None,
    calibrate: PathLike | None = None,
    **choices: Any,
) -> NextTests:
    """Rank a catalogue's products by how many doubts one closed-cup test of each is expected to settle.

    The first few of the list make a plan: each counts only what the tests above it leave open.

    Parameters
    ----------
    table : path or stream
        Up to 5,000 products, in any layout that `batch` reads.
    basis, options, calibrate
        As for `batch`.
    config, library, plugins, **choices
        As for `compose`. The doubts are those of the chosen `schemes` or `region`, or else of the worldwide schemes.

    Returns
    -------
    NextTests

    Raises
    ------
    InputError
        If the table cannot be read or is too long, or if no row can be solved.

    Examples
    --------
    >>> import flashpoint
    >>> flashpoint.next_test("docs/examples/laboratory/catalogue.csv").ranked[0].id
    'W-30'
    """
    check_keywords("next_test", choices)
    composer = calibrated(Composer.open(config, library, plugins, **choices), calibrate, basis)
    read = read_table(composer, table, basis, options)
    if len(read.rows) > MOST_TESTS:
        text = f"{read.path}: {len(read.rows):,} products are over the limit of {MOST_TESTS:,}. Rank a part at a time."
        raise InputError(text, code="over-limit")
    composer = composer.knowing(read.definitions)
    solved = dict(estimate_each(composer, read.rows, rough_boiling_point=True, with_tests=True))
    results = [(row, str(row.error) if row.error else row.outcome(solved[i])) for i, row in enumerate(read.rows)]
    errors = [result for _, result in results if isinstance(result, str)]
    rows = [row for row, result in results if isinstance(result, Estimate)]
    estimates = [result for _, result in results if isinstance(result, Estimate)]
    if not rows:
        raise InputError(f"{read.path}: no row can be used. {''.join(errors[:1])}", code="no-usable-rows")

    schemes, ids = estimates[0].classification.local, [clean(row.id) for row in rows]
    in_doubt = [any(name in each.classification.straddled for name in schemes) for each in estimates]
    planner = Planner(composer, rows, estimates, schemes)
    ranked: list[Candidate] = []
    gains, left, most = planner.gains(), list(range(len(rows))), np.inf
    totals = alone = gains.sum(axis=0).clip(0)
    while left:
        left.sort(key=lambda i: (-round(totals[i], 9), i))
        turn = left[:1] if len(ranked) < _PLANNED_IN_TURN else left
        for i in turn:
            # Two tests can settle what neither does alone, but the list must not promise more further down.
            most, likeliest = min(most, totals[i]), np.flatnonzero(gains[:, i] >= _WORTH_NAMING)
            candidate = Candidate(
                id=ids[i],
                line=rows[i].line,
                settles=float(most),
                settles_alone=float(alone[i]),
                bears_on=tuple(ids[planner.doubts[k]] for k in likeliest[np.argsort(-gains[likeliest, i])]),
                in_doubt=in_doubt[i],
                estimate=estimates[i],
            )
            ranked.append(candidate)
        planner.plan(turn[0])
        gains, left = planner.gains(), left[len(turn) :]
        totals = gains.sum(axis=0).clip(0)
    of_tests = (notice for notice in estimates[0].notices if notice.code in ("tests-not-used", "calibration-ignored"))
    return NextTests(
        ranked=tuple(ranked),
        schemes=tuple(schemes),
        beyond_tests=tuple(ids[i] for i in sorted(set(np.flatnonzero(in_doubt).tolist()) - set(planner.doubts))),
        errors=tuple(errors),
        notices=by_urgency([*read.notices, *of_tests]),
        reading=tuple(read.reading),
    )
