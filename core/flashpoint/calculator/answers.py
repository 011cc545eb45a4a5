"""The one way from products to their answers: readings, the spread of each, evidence, and one distribution."""

from collections.abc import Iterator, Sequence
from contextlib import suppress

import attrs
import numpy as np

from flashpoint.answer.assess import Assessment, assess
from flashpoint.answer.blends import PAIRS_AT_ONCE, Blends
from flashpoint.answer.build import EstimateBuilder, listing
from flashpoint.answer.distribution import LIKELY, TAIL
from flashpoint.answer.estimate import Estimate
from flashpoint.answer.evidence import Evidence, OwnTests, best_explanations
from flashpoint.answer.flags import undisclosed_flag
from flashpoint.answer.lesson import Lesson
from flashpoint.answer.odds import NEGLIGIBLE_CHANCE, Odds, weigh
from flashpoint.answer.readings import compositions_of, model_checks, outcomes_of, products_of
from flashpoint.answer.spread import UNDISCLOSED_PART, add_as_squares
from flashpoint.base.arrays import Array, Indices, Mask
from flashpoint.base.errors import FlashpointError, SolverError
from flashpoint.base.notices import Notice
from flashpoint.calculator.evaluator import Evaluator
from flashpoint.calculator.question import (
    Compositions,
    Question,
    add_ranges,
    readings_to_solve,
    widened,
    with_worst_cases,
    worth_a_search,
)
from flashpoint.calculator.ranges import filled
from flashpoint.config.calibration import AS_LISTED, Test
from flashpoint.engine.assembly import Assembly
from flashpoint.engine.contents import Contents
from flashpoint.engine.fractions import Mixtures
from flashpoint.specs.component import Basis
from flashpoint.specs.readings import Ceiling, Composition, Flag, Outcome
from flashpoint.specs.traits import is_insoluble

# A reading of the very product that a test has borne out this far settles what is undisclosed.
_VOUCHED = 0.99


@attrs.frozen(eq=False)
class _Solved:
    """What an estimate keeps of its question, to solve it again with other amounts."""

    compositions: Compositions

    def rises_if_removed(self, column: int) -> list[float | None]:
        """Return the kelvin gained without each listed ingredient, or None if nothing would flash."""
        solved = self.compositions
        assembly, written = solved.evaluator.assembly, solved.written.rows(np.array([column]))
        removed = listing(assembly).T * written.ingredients
        is_listed = removed.any(axis=1) | (not solved.evaluator.in_table)
        removed = np.vstack([0 * removed[:1], removed[is_listed]])
        makeup = np.nan_to_num(assembly.makeup.middles(solved.basis))
        with np.errstate(all="ignore"):
            left = 1 - np.nan_to_num(removed @ makeup / (written.ingredients @ makeup))
        contents = Contents(
            ingredients=written.ingredients - removed, substances=written.substances * (left > 1e-9) * left
        )
        contents = filled(contents, np.tile(solved.targets[column], (len(left), 1)))
        kelvin, rows = np.full(len(left), np.inf), np.flatnonzero(contents.substances[:, assembly.volatile].any(axis=1))
        with suppress(SolverError), np.errstate(all="ignore"):
            kelvin[rows] = _flash_points_as_listed(solved.evaluator, contents.rows(rows), solved.basis)
        return [float(each - kelvin[0]) if np.isfinite([each, kelvin[0]]).all() else None for each in kelvin[1:]]

    def mildest_case(self, column: int) -> Estimate | None:
        """Return the estimate for the mild end of the ranges, or None if they were not searched."""
        solved, columns = self.compositions, self.compositions.columns
        searched = columns.middle[columns.middle != np.arange(len(columns.row))]
        own = np.flatnonzero(columns.row[searched] == columns.row[columns.middle[column]])
        if solved.mildest is None or not len(own):
            return None
        likeliest = own[[columns.chance[searched[own]].argmax()]]
        return estimates_of(solved.evaluator, Question(contents=solved.mildest.rows(likeliest), basis=solved.basis))[0]


@attrs.frozen(eq=False, kw_only=True)
class Answers:
    """The answers to a question. Its products come first among the rows of the `odds`, and worst cases after them."""

    question: Question
    solved: Compositions
    mixtures: Mixtures
    assessment: Assessment
    flags: Sequence[Flag]
    odds: Odds

    @property
    def flash_points(self) -> Array:
        """Kelvin, and inf where there is none."""
        return self.odds.entries.flash_point[self.odds.leading[: len(self.question)]]

    @property
    def centres(self) -> Array:
        """The flash points, continued past the boiling point."""
        return self.odds.entries.centre[self.odds.leading[: len(self.question)]]

    @np.errstate(all="ignore")
    def estimates(self) -> list[Estimate]:
        """Return each product's estimate, with its worst case if it has ranges."""
        solved, count = self.solved, len(self.question)
        builder = EstimateBuilder(
            assembly=solved.evaluator.assembly,
            mixtures=self.mixtures,
            written=solved.written.substances,
            columns=solved.columns,
            assessment=self.assessment,
            flags=self.flags,
            odds=self.odds,
            solved=_Solved(solved),
            list_absent=not solved.evaluator.in_table,
        )
        worst = self._worst_columns()
        estimates = builder.estimates(np.append(np.arange(count), solved.columns.row[list(worst.values())]))
        worst_cases = dict(zip(worst, estimates[count:], strict=True))
        for row in () if self.question.has_ranges is None else np.flatnonzero(self.question.has_ranges).tolist():
            middle = worst_case = estimates[row]
            # Middles that do not add up to 100 are scaled, and can then lie outside the ranges and flash lower still.
            if row in worst and (worst_cases[row].flash_point_K or np.inf) <= (middle.flash_point_K or np.inf) + 1e-6:
                worst_case = _beside_other_readings(worst_cases[row], middle, solved.columns.name[worst[row]])
                worst_case = worst_case.with_notices(self._worst_case_notice(worst[row]))
            estimates[row] = attrs.evolve(middle, worst_case=worst_case)
        return estimates[:count]

    def _worst_columns(self) -> dict[int, int]:
        """Return for each product the lowest of the worst cases of its likely readings."""
        columns, entries = self.solved.columns, self.odds.entries
        counts = np.bincount(entries.column, entries.chance) >= LIKELY
        counts[entries.column[self.odds.leading]] = True
        worst = np.flatnonzero((columns.row >= len(self.question)) & counts[columns.middle])
        medians = self.odds.leading[columns.row[worst]]
        worst = worst[np.lexsort((-entries.centre[medians], -entries.flash_point[medians]))]
        return dict(zip(columns.row[columns.middle[worst]].tolist(), worst.tolist(), strict=True))

    def _worst_case_notice(self, column: int) -> Notice:
        solved = self.solved
        names = solved.evaluator.assembly.formulation.substances
        amounts = solved.written.substances[column, :-1].round(7)
        reading = "" if (name := solved.columns.name[column]) == AS_LISTED else f", if {name}"
        listed = ", ".join(f"{names[i]} {amounts[i]:.4g} %" for i in amounts.nonzero()[0].tolist())
        return Notice("worst-case", f"The worst case within the ranges is {listed} by {solved.basis}{reading}.")

    @np.errstate(all="ignore")
    def as_tests(self, measured: Array) -> list[Test]:
        """Return each product as a test with this result, in the reading that explains it best."""
        columns, assessment = self.solved.columns, self.assessment
        best, _ = best_explanations(
            misses=measured[columns.product] - assessment.centre,
            margins=add_as_squares(assessment.contributions, len(columns.row)),
            columns=columns,
        )
        blends = Blends.solved(self.solved.evaluator.assembly, self.mixtures, assessment)
        # The worst cases come last, and are not what was tested.
        return [
            blends.as_test(column, measured_K=kelvin, reading=columns.name[column])
            for column, kelvin in zip(best.tolist(), measured.tolist(), strict=False)
        ]


def _beside_other_readings(worst_case: Estimate, middle: Estimate, name: str) -> Estimate:
    """Return the worst case of the composition with this name, which is no surer than that composition is."""
    liquid = next((each.subject for each in middle.readings if each.name == name), None)
    if not (others := [each for each in middle.readings if liquid and each.subject is not liquid]):
        return worst_case
    share = 1 - sum(each.chance for each in others)
    own = [attrs.evolve(each, chance=each.chance * share) for each in worst_case.readings]
    return attrs.evolve(worst_case, readings=tuple(sorted([*own, *others], key=lambda each: -each.chance)))


def answer(evaluator: Evaluator, question: Question) -> Iterator[tuple[Indices, Answers]]:
    """Yield the answers to some of the products at a time, with their positions."""
    assembly, positions = evaluator.assembly, np.arange(len(question))
    evaluator.amounts.factors_of(question.contents, question.basis)  # Raises for an unknown ingredient.
    size = PAIRS_AT_ONCE // len(evaluator.evidence.filter.tests) if evaluator.evidence else len(question)
    blocks = [positions[block] for block in evaluator.blocks(question.contents.substances)]
    for rows in (block[start : start + size] for block in blocks for start in range(0, len(block), size)):
        with np.errstate(all="ignore"):
            products = products_of(assembly, question.contents.substances[rows], question.basis)
            compositions = compositions_of(assembly, products)
        is_open = _has_readings(compositions, len(rows))
        # One solve is quicker than two, unless the others would lose a survey that spares them the stability test.
        is_open |= is_open.any() and evaluator.skip_survey
        if is_open.any():
            yield from _answer_with_readings(evaluator, question, rows[is_open], _only(compositions, is_open))
        if not is_open.all():
            yield rows[~is_open], _answer(evaluator, question.rows(rows[~is_open]), ())


def estimates_of(evaluator: Evaluator, question: Question) -> list[Estimate]:
    found: dict[int, Estimate] = {}
    for rows, answers in answer(evaluator, question):
        found.update(zip(rows.tolist(), answers.estimates(), strict=True))
    return [found[row] for row in range(len(question))]


def source_of(estimate: Estimate) -> tuple[Compositions, int]:
    """Return the compositions that were solved for an estimate, and the column of its leading one."""
    solved, column = estimate._solved
    assert isinstance(solved, _Solved)
    return solved.compositions, column


def _has_readings(compositions: Sequence[Composition], count: int) -> Mask:
    chances = np.reshape([each.chance for each in compositions], (len(compositions), count))
    return np.asarray((chances >= NEGLIGIBLE_CHANCE).any(axis=0))


def _only(compositions: Sequence[Composition], chosen: Mask | slice) -> list[Composition]:
    return [attrs.evolve(each, chance=each.chance[chosen]) for each in compositions]


def _answer_with_readings(
    evaluator: Evaluator, question: Question, rows: Indices, compositions: Sequence[Composition]
) -> Iterator[tuple[Indices, Answers]]:
    """Yield the answers to these rows. One whose readings cannot be solved is answered as listed, with a doubt."""
    if wider := evaluator if evaluator.assembly.formulation.stand_ins else evaluator.with_stand_ins:
        asked = question.rows(rows)
        with suppress(FlashpointError):
            answers = _answer(
                wider, attrs.evolve(asked, contents=widened(asked.contents, wider.assembly)), compositions
            )
            yield rows, answers
            return
    if wider and len(rows) > 1:
        for half in slice(len(rows) // 2), slice(len(rows) // 2, None):
            yield from _answer_with_readings(evaluator, question, rows[half], _only(compositions, half))
    else:
        yield rows, _answer(evaluator, question.rows(rows), ())


def _flash_points_as_listed(evaluator: Evaluator, contents: Contents, basis: Basis) -> Array:
    if not len(contents.substances):
        return np.empty(0)
    if evaluator.evidence is not None:
        return _answer(evaluator, Question(contents=contents, basis=basis), ()).flash_points
    T = np.concatenate([evaluator.engine.flash_point(chunk.z) for chunk in evaluator.chunks_of(contents, basis)])
    if (is_open := evaluator.screens.may_change(contents.substances, basis, T)).any():
        T[is_open] = _answer(evaluator, Question(contents=contents.rows(is_open), basis=basis), ()).flash_points
    return T


@np.errstate(all="ignore")
def _answer(evaluator: Evaluator, question: Question, compositions: Sequence[Composition]) -> Answers:
    assembly, basis = evaluator.assembly, question.basis
    solved, uncertainty = readings_to_solve(evaluator, question, compositions)
    engine, mild_ends_K = evaluator.engine, np.empty(0)
    if len(ranged := worth_a_search(solved, question)):
        engine = engine.remembering()
        solved, mild_ends_K = with_worst_cases(solved, question, ranged, engine)
    columns, contents = solved.columns, solved.contents()
    mixtures = evaluator.amounts.mixtures(contents, basis)
    may_lead = (columns.chance > TAIL) | (evaluator.evidence is not None)
    if question.measured is not None:
        may_lead |= np.isfinite(question.measured)[columns.product]
    assessment = assess(
        assembly, engine, mixtures, may_lead=may_lead, rough_boiling_point=evaluator.rough_boiling_point
    )
    if uncertainty.any():
        of_bulk = assessment.contributions.get(UNDISCLOSED_PART, np.zeros((2, 1)))
        assessment.contributions[UNDISCLOSED_PART] = np.hypot(of_bulk, uncertainty[columns.middle])
    if len(ranged):
        add_ranges(assessment, solved, question, mild_ends_K)
    lesson = _lesson(solved, mixtures, assessment, question.measured)
    said = _outcomes(solved, mixtures, assessment)
    flags = [*lesson.flags, *assessment.flags, *(each for each, _ in said if isinstance(each, Flag))]
    is_open = ~_has_readings(compositions, len(question))[columns.product]
    is_open &= lesson.trust[columns.middle] < _VOUCHED
    flags.append(undisclosed_flag(assembly, solved.written.substances[columns.middle], is_open=is_open))
    odds = weigh(columns, assessment, said, lesson)
    return Answers(question=question, solved=solved, mixtures=mixtures, assessment=assessment, flags=flags, odds=odds)


def _lesson(solved: Compositions, mixtures: Mixtures, assessment: Assessment, measured: Array | None) -> Lesson:
    """Return what the calculator's tests say of the solved compositions, with the `measured` value of each product."""
    assembly, evidence, columns = solved.evaluator.assembly, solved.evaluator.evidence, solved.columns
    own = None
    if measured is not None:
        own = OwnTests(measured[columns.product], add_as_squares(assessment.contributions, len(columns.row)))
    elif evidence is None:
        return Lesson.empty(len(columns.row))
    return (evidence or Evidence()).lesson(
        Blends.solved(assembly, mixtures, assessment),
        columns,
        premix_shares={name: _premix_shares(name, assembly, mixtures, assessment) for name in assembly.supplier_tests},
        own=own,
    )


def _premix_shares(premix: str, assembly: Assembly, mixtures: Mixtures, assessment: Assessment) -> Array:
    """Return the share of the ingredients that hold this premix in each liquid, and below it that in its vapour.

    Once the premixes are taken apart, as for drying, that is all of it.
    """
    formulation, ingredients = assembly.formulation, mixtures.contents.ingredients
    if premix not in formulation.premix_by_name:
        return np.ones((2, len(ingredients)))
    holds_it = np.array([*(premix in formulation.within(each) for each in formulation.ingredients), False])
    makeup = np.nan_to_num(assembly.makeup.middles(mixtures.basis))
    liquids = ingredients * (1 - makeup[:, :-1] @ list(map(is_insoluble, assembly.components)))
    volatile = makeup[:, assembly.volatile]
    from_others = np.nan_to_num((ingredients * ~holds_it) @ volatile / (ingredients @ volatile))
    of_vapour = 1 - (assessment.shares * from_others.T).sum(axis=0)
    return np.array([np.nan_to_num(liquids @ holds_it / liquids.sum(axis=1), nan=1.0), of_vapour.clip(0, 1)])


def _outcomes(
    solved: Compositions, mixtures: Mixtures, assessment: Assessment
) -> list[tuple[Outcome | Ceiling | Flag, bool]]:
    """Return what the reading models say of the solved compositions, and whether each keeps the number."""
    assembly, substances = solved.evaluator.assembly, mixtures.contents.substances
    assumed = (substances - solved.written.substances).clip(0).sum(axis=1) / substances.sum(axis=1)
    products = products_of(assembly, substances, solved.basis, assumed=assumed)
    checks = model_checks(
        assembly,
        mixtures.z,
        assessment.flash_point,
        by_default_models=_by_default_models(solved.evaluator, mixtures),
        is_diluted=assessment.is_diluted,
    )
    vapours = assessment.vapours(assembly, solved.evaluator.engine, mixtures)
    return [*outcomes_of(assembly, products, vapours), *((each, True) for each in checks)]


def _by_default_models(evaluator: Evaluator, mixtures: Mixtures) -> Array | None:
    """Return the flash points under the default models, and below them the boiling points, if those models differ."""
    result, liquids = np.full((2, mixtures.z.shape[1]), np.inf), np.flatnonzero(mixtures.z.any(axis=0))
    with suppress(FlashpointError):
        if other := evaluator.with_default_models:
            for chunk in other.chunks_of(mixtures.contents.rows(liquids), mixtures.basis):
                engine = other.vapour_engine("boiling point")
                solved = engine.solve(chunk.z)
                result[:, liquids[chunk.rows]] = solved.T, engine.rough_bubble_point(chunk.z, solved)
            return result
    return None
