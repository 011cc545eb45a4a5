"""What is asked, and the compositions that must be solved for it: each reading of a product, and its worst case."""

from collections.abc import Sequence

import attrs
import numpy as np

from flashpoint.answer.assess import Assessment
from flashpoint.answer.distribution import LIKELY
from flashpoint.answer.lesson import Columns
from flashpoint.answer.odds import NEGLIGIBLE_CHANCE
from flashpoint.answer.spread import RANGES
from flashpoint.base.arrays import Array, Indices, Mask
from flashpoint.calculator.evaluator import Evaluator
from flashpoint.calculator.ranges import filled, lowest_boiling_points, search
from flashpoint.config.calibration import AS_LISTED
from flashpoint.engine.assembly import Assembly
from flashpoint.engine.contents import Contents
from flashpoint.engine.engines import EXACT_BOILING_BELOW_K, Engine
from flashpoint.engine.worst_case import Limits
from flashpoint.specs.component import Basis
from flashpoint.specs.readings import REST, Composition

# K. A range that reaches down to no fuel at all widens the interval by no more than this.
_WIDEST_RANGE_K = 150.0


@attrs.frozen(eq=False, kw_only=True)
class Question:
    """Products, one a row."""

    contents: Contents
    """For the middle of any ranges."""
    basis: Basis
    limits: Limits | None = None
    has_ranges: Mask | None = None
    """With `limits`: the products for which a worst case is wanted."""
    measured: Array | None = None
    """A test of each product itself, or NaN."""

    def __len__(self) -> int:
        return len(self.contents.substances)

    def rows(self, chosen: Indices) -> "Question":
        return Question(
            contents=self.contents.rows(chosen),
            basis=self.basis,
            limits=self.limits and self.limits.rows(chosen),
            has_ranges=None if self.has_ranges is None else self.has_ranges[chosen],
            measured=None if self.measured is None else self.measured[chosen],
        )


@attrs.frozen(eq=False, kw_only=True)
class Compositions:
    """What is solved: each reading of each product, and after them their worst cases. One a column."""

    evaluator: Evaluator
    basis: Basis
    columns: Columns
    written: Contents
    """As the user gave them, one a row."""
    targets: Indices
    """For each substance there, the one that the reading takes it as."""
    mildest: Contents | None = None
    """For each worst case, the opposite end of its ranges."""

    def contents(self, columns: Indices | slice = slice(None)) -> Contents:
        return filled(self.written.rows(columns), self.targets[columns])


def widened(contents: Contents, assembly: Assembly) -> Contents:
    """Return the contents with no amount of each further substance that the assembly has."""
    count = contents.substances.shape[1] - 1
    substances = np.insert(contents.substances, [count] * (len(assembly.resolved) - count), 0.0, axis=1)
    return attrs.evolve(contents, substances=substances)


def readings_to_solve(
    evaluator: Evaluator, question: Question, compositions: Sequence[Composition]
) -> tuple[Compositions, Array]:
    """Return a column for each composition of each product, and the kelvin that each adds to the half-width."""
    assembly, count = evaluator.assembly, len(evaluator.assembly.resolved)
    chances = np.reshape([each.chance for each in compositions], (len(compositions), len(question)))
    kinds = [Composition(AS_LISTED, np.maximum(1 - chances.sum(axis=0), 0), {}), *compositions]
    chances = np.array([each.chance for each in kinds])
    chances[chances < NEGLIGIBLE_CHANCE] = 0.0
    targets, position = np.tile(np.arange(count + 1), (len(kinds), 1)), {**assembly.makeup.position, REST: count}
    for own, composition in zip(targets, kinds, strict=True):
        for name, stand_in in composition.taken_as.items():
            own[position[name]] = position[assembly.formulation.stand_ins[stand_in]]
    rows, kind = np.nonzero(chances.T)
    columns = Columns(
        row=rows,
        name=[kinds[each].name for each in kind.tolist()],
        chance=(chances / chances.sum(axis=0))[kind, rows],
        middle=np.arange(len(rows)),
    )
    written = question.contents.rows(rows)
    solved = Compositions(
        evaluator=evaluator, basis=question.basis, columns=columns, written=written, targets=targets[kind]
    )
    return solved, np.array([each.uncertainty for each in kinds])[kind]


def worth_a_search(solved: Compositions, question: Question) -> Indices:
    """Return the columns with ranges and a fuel whose worst case could set a class. A calibration can favour any."""
    if question.has_ranges is None:
        return np.empty(0, dtype=np.intp)
    columns, assembly = solved.columns, solved.evaluator.assembly
    may_count = (columns.chance >= LIKELY) | (solved.evaluator.evidence is not None)
    fuels = [i for i in assembly.volatile if assembly.components[i].role == "flammable"]
    return np.flatnonzero(
        question.has_ranges[columns.row] & may_count & solved.contents().substances[:, fuels].any(axis=1)
    )


def with_worst_cases(
    solved: Compositions, question: Question, ranged: Indices, engine: Engine
) -> tuple[Compositions, Array]:
    """Return the compositions with the worst case of each `ranged` one, and the flash points at their mild ends."""
    assert question.limits
    evaluator, columns, targets = solved.evaluator, solved.columns, solved.targets[ranged]
    limits = question.limits.rows(columns.row[ranged])
    found = search(evaluator, engine.smooth_flash_point_and_gradient, limits, targets=targets, basis=solved.basis)
    chunks = evaluator.chunks_of(filled(found.mild_end, targets), solved.basis)
    mild_ends_K = np.concatenate([evaluator.engine.continued_flash_point(chunk.z) for chunk in chunks])
    columns = Columns(
        row=np.append(columns.row, len(question) + np.arange(len(ranged))),
        name=[*columns.name, *(columns.name[i] for i in ranged)],
        chance=np.append(columns.chance, np.ones(len(ranged))),
        middle=np.append(columns.middle, ranged),
    )
    written, targets = solved.written.joined(found.lowest), np.vstack([solved.targets, targets])
    return attrs.evolve(solved, columns=columns, written=written, targets=targets, mildest=found.mildest), mild_ends_K


def add_ranges(assessment: Assessment, solved: Compositions, question: Question, mild_ends_K: Array) -> None:
    """Widen the spread of each middle to its worst case and its mild end, and seek the lowest boiling point."""
    assert question.limits
    worst = np.flatnonzero(solved.columns.row >= len(question))
    middle, centre, boiling = solved.columns.middle[worst], assessment.centre, assessment.boiling_point
    half_widths = assessment.contributions[RANGES] = np.zeros((2, len(centre)))
    half_widths[:, middle] = np.nan_to_num([centre[middle] - centre[worst], mild_ends_K - centre[middle]]).clip(
        0, _WIDEST_RANGE_K
    )
    limits = question.limits.rows(solved.columns.row[middle])
    boiling[worst] = lowest_boiling_points(
        solved.evaluator, boiling[worst], limits, targets=solved.targets[worst], basis=solved.basis
    )
    # Far above the limits, a table does not seek the lowest, so only a fall that could change a class counts.
    fall = np.where(boiling[worst] < EXACT_BOILING_BELOW_K, np.fmax(boiling[middle] - boiling[worst], 0), 0)
    assessment.boiling_margin[middle] = np.hypot(assessment.boiling_margin[middle], fall)
