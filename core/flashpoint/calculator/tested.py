"""Turns tested mixtures into evidence: the user's own tests, and the flash points that suppliers state."""

import math
from collections.abc import Iterable, Sequence
from contextlib import suppress
from itertools import compress

import attrs
import numpy as np

from flashpoint.answer.filter import MOST_TESTS
from flashpoint.base.errors import InputError, at
from flashpoint.calculator.answers import answer
from flashpoint.calculator.evaluator import Evaluator
from flashpoint.calculator.question import Question
from flashpoint.calculator.recipes import question_of, read_recipe
from flashpoint.config.calibration import AS_LISTED, Calibration, Test
from flashpoint.engine.assembly import Assembly
from flashpoint.engine.contents import Contents
from flashpoint.engine.fractions import AmountsLike
from flashpoint.formulation.premixes import ExpandedPremix
from flashpoint.formulation.recipe import Recipe
from flashpoint.specs.component import Basis
from flashpoint.text import parse_temperature


def tests_of_recipes(evaluator: Evaluator, recipes: Sequence[Recipe], basis: Basis) -> list[Test]:
    """Return the tests of these measured recipes, each at the middle of its ranges."""
    question = attrs.evolve(question_of(evaluator, recipes, basis), measured=None)
    tests = _as_tests(evaluator, question, [recipe.measured_K or math.nan for recipe in recipes])
    is_whole = ~(question.contents.substances @ evaluator.assembly.makeup.is_undisclosed > 0)
    if any(test.predicted_K == math.inf for test in compress(tests, is_whole)):
        raise InputError(
            "A tested blend has too little that is flammable to have flashed. Check it.", code="bad-test-results"
        )
    return tests


def check_test_count(count: int) -> None:
    """Raise InputError unless a calibration can take `count` tests."""
    if not 0 < count <= MOST_TESTS:
        raise InputError(
            f"A calibration takes 1 to {MOST_TESTS:,} test results, not {count:,}. Keep the latest of each blend.",
            code="bad-test-results",
        )


def with_tests(evaluator: Evaluator, tests: Iterable[tuple[AmountsLike, str | float]], basis: Basis | None) -> Assembly:
    """Return the evaluator's assembly, calibrated with these amounts and their flash points too."""
    learnt = []
    for number, test in enumerate(tests, 1):
        with at(f"test {number}"):
            if not isinstance(test, tuple | list) or len(test) != 2 or isinstance(test[0], int | float):
                raise InputError('write the tests as [([40, 60], "26.5 C"), ...].', code="bad-test-results")
            recipe, its_basis = read_recipe(evaluator, test[0], basis)
            measured_K, bound = parse_temperature(test[1])
            if bound:
                raise InputError("a bound gives no temperature to learn from. Leave it out.", code="bad-test-results")
            learnt += tests_of_recipes(evaluator, [recipe._replace(measured_K=measured_K)], its_basis)
    assembly = evaluator.assembly
    earlier = assembly.calibration or Calibration(models=dict(assembly.models), tests=())
    check_test_count(len(earlier.tests) + len(learnt))
    return attrs.evolve(assembly, calibration=attrs.evolve(earlier, tests=(*earlier.tests, *learnt)))


def with_supplier_tests(assembly: Assembly) -> Assembly:
    """Return the assembly with the flash point of each premix that has one as a test of its parts."""
    stated = [(each, each.flash_point_K) for each in assembly.formulation.premixes if each.flash_point_K]
    if not stated:
        return assembly
    evaluator = Evaluator(assembly=assembly, skip_survey=True)
    tests = {premix.name: _supplier_test(evaluator, premix, kelvin) for premix, kelvin in stated}
    return attrs.evolve(assembly, supplier_tests=tests)


def _supplier_test(evaluator: Evaluator, premix: ExpandedPremix, measured_K: float) -> Test:
    shares = evaluator.assembly.makeup.of_premix(premix)
    contents = Contents(ingredients=np.zeros((1, len(evaluator.amounts.names) + 1)), substances=shares[None])
    with suppress(InputError):
        if np.isfinite(shares).all():
            return _as_tests(evaluator, Question(contents=contents, basis=premix.basis), [measured_K])[0]
    # Where its parts cannot be calculated, its flash point is not explained at all.
    return Test(fractions={}, measured_K=measured_K, predicted_K=math.inf, effects={}, reading=AS_LISTED)


def _as_tests(evaluator: Evaluator, question: Question, measured_K: Sequence[float]) -> list[Test]:
    tests: dict[int, Test] = {}
    for rows, answers in answer(evaluator, question):
        tests.update(zip(rows.tolist(), answers.as_tests(np.array(measured_K)[rows]), strict=True))
    return [tests[row] for row in range(len(measured_K))]
