"""Solves many mixtures. Different formulations are pooled in one calculator, and solved together as arrays."""

from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

import attrs

from flashpoint.answer.estimate import Estimate
from flashpoint.base.errors import FlashpointError, UnknownIngredientsError, at
from flashpoint.calculator.assemble import assemble
from flashpoint.calculator.composer import Composer
from flashpoint.calculator.evaluator import Evaluator
from flashpoint.calculator.grouping import Claims, pooled
from flashpoint.calculator.recipes import estimate_recipes
from flashpoint.calculator.systems import AlikeMixtures, Listed, group_alike
from flashpoint.calculator.tested import check_test_count, tests_of_recipes
from flashpoint.config.calibration import Test
from flashpoint.engine.absent import can_be_shared
from flashpoint.engine.assembly import Assembly
from flashpoint.engine.conversion import conversion
from flashpoint.formulation.recipe import Recipe
from flashpoint.specs.component import Basis
from flashpoint.specs.sources import Query, name_key
from flashpoint.substances.expansion import expand

Result = TypeVar("Result")
Solve = Callable[[Evaluator, Sequence[Recipe], Basis], Sequence[Result]]

# These bear on speed and memory, and on no answer.
_ROWS_AT_ONCE = 5000
_ROWS_TO_REPAY_SURVEY = 300


def estimate_each(
    composer: Composer, rows: Sequence[Listed], *, rough_boiling_point: bool = False, with_tests: bool = False
) -> Iterator[tuple[int, Estimate | FlashpointError]]:
    """Yield the position of each readable mixture, with its estimate or its error, in any order.

    With `rough_boiling_point`, a boiling point far from any class limit is not solved exactly. With `with_tests`, a
    mixture's own test counts in its estimate.
    """
    solved = _solve_each(composer, rows, estimate_recipes, rough=rough_boiling_point, with_tests=with_tests)
    for position, result in solved:
        facts = rows[position].facts
        yield position, result.with_facts(facts) if facts and isinstance(result, Estimate) else result


def learn_from(composer: Composer, tested: Sequence[Listed]) -> tuple[dict[str, str], list[Test | FlashpointError]]:
    """Solve the `tested` mixtures with a `composer`, and return the names of its models, and each test or its error."""
    models: dict[str, str] = {}

    def solve(evaluator: Evaluator, recipes: Sequence[Recipe], basis: Basis) -> list[Test]:
        models.update(evaluator.assembly.models)
        return tests_of_recipes(evaluator, recipes, basis)

    check_test_count(len(tested) or 1)
    found = dict(_solve_each(composer, tested, solve, rough=True, with_tests=True))
    return models, [found[position] for position in range(len(tested))]


def _solve_each(
    composer: Composer, rows: Sequence[Listed], solve: Solve[Result], *, rough: bool, with_tests: bool
) -> Iterator[tuple[int, Result | FlashpointError]]:
    from threadpoolctl import threadpool_limits

    _ = composer.has_tests  # A fault in the laboratory's table is none of a row's.
    pools = list(_make_pools(composer, list(group_alike(composer, rows, with_tests=with_tests))))
    # The matrices are tiny: more threads would only double the processor's time.
    with threadpool_limits(1, "blas"):
        for systems in pools:
            yield from _solve_pool(composer, systems, solve, rough_boiling_point=rough)


def _make_pools(composer: Composer, systems: list[AlikeMixtures]) -> Iterator[list[AlikeMixtures]]:
    by_basis: dict[Basis, list[tuple[AlikeMixtures, Claims]]] = {}
    for system in systems:
        if (
            len(system.positions) < _ROWS_TO_REPAY_SURVEY
            and len(systems) > 1
            and (claims := _pooling_constraints(composer, system))
        ):
            by_basis.setdefault(system.basis, []).append((system, claims))
        else:
            yield [system]
    for candidates in by_basis.values():
        for members in pooled(claims for _, claims in candidates):
            yield [candidates[member][0] for member in members]


def _pooling_constraints(composer: Composer, system: AlikeMixtures) -> Claims | None:
    """Return the names that this formulation needs, or None if it cannot share a calculator."""
    components = [composer.component(query) for query in system.queries]
    try:
        substances, formulation = expand(components, composer.config.rest, composer.ingredients)
    except FlashpointError:
        return None
    if any(premix.flash_point_K for premix in formulation.premixes):
        return None  # Its parts are grades of their own, whose names depend on the other ingredients.
    key_of = {each.name: composer.substance(each.query) for each in substances}
    added_to = {formulation.rest, *(part for premix in formulation.premixes for part in premix.parts)}
    # A calibration knows a substance by its number, and a reading may add water.
    single = {key for name, key in key_of.items() if name in added_to or composer.has_tests}
    single.add(composer.substance("water"))
    claims = Claims(by_name={each.name: each.query for each in substances}, single=single)
    claims.by_name |= {each.name: query for each, query in zip(components, system.queries, strict=True)}
    claims.names_of = {key: {name} for name, key in key_of.items()}
    for premix in formulation.premixes:
        # Premixes are told apart without regard to letter case.
        claims.single.add(key := f"premix {name_key(premix.name)}")
        claims.names_of[key] = {premix.name}
    return claims


def _assembly(composer: Composer, systems: list[AlikeMixtures]) -> Assembly:
    config = attrs.evolve(composer.select(_queries_of(systems)), is_pool=len(systems) > 1)
    with at(config.path):
        assembly = assemble(config, composer.registry, composer.ingredients)
    conversion(assembly.volatile_components, systems[0].basis, assembly.rule_basis)  # Raises if one lacks a value.
    return assembly


def _solve_pool(
    composer: Composer, systems: list[AlikeMixtures], solve: Solve[Result], *, rough_boiling_point: bool
) -> Iterator[tuple[int, Result | FlashpointError]]:
    """Yield each row's position and result. A pool that cannot be composed is tried without the systems at fault."""
    queries = _queries_of(systems)
    positions = [position for system in systems for position in system.positions]
    is_pooled, basis = len(systems) > 1, systems[0].basis
    try:
        assembly = _assembly(composer, systems)
        if is_pooled and not _can_pool(assembly):
            for system in systems:
                yield from _solve_pool(composer, [system], solve, rough_boiling_point=rough_boiling_point)
            return
        evaluator = Evaluator(
            assembly=assembly,
            skip_survey=is_pooled or len(positions) < _ROWS_TO_REPAY_SURVEY,
            in_table=True,
            rough_boiling_point=rough_boiling_point and assembly.schemes.allow_rough_boiling_point,
        )
    except FlashpointError as error:
        if not is_pooled:
            yield from ((position, error) for position in positions)
            return
        for smaller in _split_pool(composer, systems, error):
            yield from _solve_pool(composer, smaller, solve, rough_boiling_point=rough_boiling_point)
        return

    recipes = systems[0].recipes
    if is_pooled:
        column_of = {query: column for column, query in enumerate(queries)}
        recipes = [
            _with_zeros(recipe, [column_of[query] for query in system.queries], len(queries))
            for system in systems
            for recipe in system.recipes
        ]
    for start in range(0, len(positions), _ROWS_AT_ONCE):
        results = _results_or_errors(evaluator, recipes[:_ROWS_AT_ONCE], basis, solve)
        del recipes[:_ROWS_AT_ONCE]
        yield from zip(positions[start : start + _ROWS_AT_ONCE], results, strict=True)


def _queries_of(systems: Sequence[AlikeMixtures]) -> list[Query]:
    return list(dict.fromkeys(query for system in systems for query in system.queries))


def _can_pool(assembly: Assembly) -> bool:
    """Tell whether a component with no amount has no bearing on any result."""
    if assembly.needs_default_model_check and not assembly.with_default_models:
        return False
    return all(map(can_be_shared, (*assembly.bindings, *assembly.diluents)))


def _split_pool(composer: Composer, systems: list[AlikeMixtures], error: FlashpointError) -> list[list[AlikeMixtures]]:
    """Set apart the systems that are at fault. If each is sound by itself, halve the pool."""
    at_fault = set(map(id, _at_fault(composer, systems, error)))
    if not at_fault:
        return _halves(systems)
    sound = [system for system in systems if id(system) not in at_fault]
    return [*([sound] if sound else []), *([system] for system in systems if id(system) in at_fault)]


def _at_fault(composer: Composer, systems: list[AlikeMixtures], error: FlashpointError) -> list[AlikeMixtures]:
    """Return the systems with an ingredient that the error names, or else find those that fail, a half at a time."""
    if len(systems) == 1:
        return systems
    unknown = error.reasons if isinstance(error, UnknownIngredientsError) else {}
    found = [each for each in systems if any(composer.component(query).name in unknown for query in each.queries)]
    if found:
        return found
    for half in _halves(systems):
        try:
            _assembly(composer, half)
        except FlashpointError as its_error:
            found += _at_fault(composer, half, its_error)
    return found


def _halves(systems: list[AlikeMixtures]) -> list[list[AlikeMixtures]]:
    return [systems[: len(systems) // 2], systems[len(systems) // 2 :]]


def _with_zeros(recipe: Recipe, columns: list[int], count: int) -> Recipe:
    """Return the recipe with a zero for each other component of its pool."""

    def spread(values: Sequence[float]) -> list[float]:
        result = [0.0] * count
        for column, value in zip(columns, values, strict=True):
            result[column] = value
        return result

    limits = recipe.limits and (spread(recipe.limits[0]), spread(recipe.limits[1]))
    return recipe._replace(middle=spread(recipe.middle), limits=limits)


def _results_or_errors(
    evaluator: Evaluator, recipes: Sequence[Recipe], basis: Basis, solve: Solve[Result]
) -> Sequence[Result | FlashpointError]:
    """Return each recipe's result or error. Unreadable amounts are set aside first, so the rest stay together."""

    def check_amounts(some: Sequence[Recipe]) -> list[None]:
        evaluator.amounts.factors_of(evaluator.amounts.contents_of(some, basis), basis)
        return [None] * len(some)

    errors = _halved_on_failure(check_amounts, recipes)
    readable = [recipe for recipe, error in zip(recipes, errors, strict=True) if error is None]
    solved = iter(_halved_on_failure(lambda some: solve(evaluator, some, basis), readable))
    return [error or next(solved) for error in errors]


def _halved_on_failure(
    work: Callable[[Sequence[Recipe]], Sequence[Result]], recipes: Sequence[Recipe]
) -> Sequence[Result | FlashpointError]:
    """Return each recipe's result or error. A group that fails is halved until the failing rows are found."""
    try:
        return work(recipes) if recipes else []
    except FlashpointError as error:
        if len(recipes) == 1:
            return [error]
    half = len(recipes) // 2
    return [*_halved_on_failure(work, recipes[:half]), *_halved_on_failure(work, recipes[half:])]
