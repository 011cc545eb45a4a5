"""Solves the rows of a table. Different formulations are pooled in one calculator, and solved together as arrays."""

from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

import attrs

from flashpoint.answer.estimate import Estimate
from flashpoint.base.errors import FlashpointError, UnknownIngredientsError, at
from flashpoint.calculator.assemble import assemble
from flashpoint.calculator.evaluator import Evaluator
from flashpoint.calculator.recipes import estimate_recipes
from flashpoint.engine.absent import can_be_shared
from flashpoint.engine.assembly import Assembly
from flashpoint.engine.conversion import conversion
from flashpoint.formulation.recipe import Recipe
from flashpoint.specs.component import Basis
from flashpoint.specs.sources import Query, name_key
from flashpoint.substances.expansion import expand
from flashpoint.tools.studies.batch.grouping import Claims, pooled
from flashpoint.tools.studies.workbench import System, Workbench
from flashpoint.tools.tables.filling import MixtureRow

Result = TypeVar("Result")

# These bear on speed and memory, and on no answer.
_ROWS_AT_ONCE = 5000
_ROWS_TO_REPAY_SURVEY = 300


def solve_rows(
    bench: Workbench, rows: Sequence[MixtureRow], *, rough_boiling_point: bool = False, with_tests: bool = False
) -> Iterator[tuple[int, Estimate | str]]:
    """Yield each row's position, with its estimate or else the message of its error."""
    from threadpoolctl import threadpool_limits

    pools = list(_make_pools(bench, list(bench.systems(rows, with_tests=with_tests))))
    yield from [(position, str(row.error)) for position, row in enumerate(rows) if row.error]
    # The matrices are tiny: more threads would only double the processor's time.
    with threadpool_limits(1, "blas"):
        for systems in pools:
            for position, result in _solve_pool(bench, systems, rough_boiling_point=rough_boiling_point):
                if isinstance(result, FlashpointError):
                    yield position, f"line {rows[position].line}: {result}"
                else:
                    yield position, result


def _make_pools(bench: Workbench, systems: list[System]) -> Iterator[list[System]]:
    by_basis: dict[Basis, list[tuple[System, Claims]]] = {}
    for system in systems:
        if len(system.positions) < _ROWS_TO_REPAY_SURVEY and len(systems) > 1 and (claims := _claims(bench, system)):
            by_basis.setdefault(system.basis, []).append((system, claims))
        else:
            yield [system]
    for candidates in by_basis.values():
        for members in pooled(claims for _, claims in candidates):
            yield [candidates[member][0] for member in members]


def _claims(bench: Workbench, system: System) -> Claims | None:
    """So that it is expanded and named in a pool as it would be alone. None if it must be alone."""
    components = [bench.component(query) for query in system.queries]
    try:
        substances, formulation = expand(components, bench.config.rest, bench.ingredients)
    except FlashpointError:
        return None
    if any(premix.flash_point_K for premix in formulation.premixes):
        return None  # Its parts are grades of their own, whose names depend on the other ingredients.
    key_of = {each.name: bench.substance(each.query) for each in substances}
    added_to = {formulation.rest, *(part for premix in formulation.premixes for part in premix.parts)}
    # A calibration knows a substance by its number, and a reading may add water.
    single = {key for name, key in key_of.items() if name in added_to or bench.config.calibration}
    single.add(bench.substance("water"))
    claims = Claims(by_name={each.name: each.query for each in substances}, single=single)
    claims.by_name |= {each.name: query for each, query in zip(components, system.queries, strict=True)}
    claims.names_of = {key: {name} for name, key in key_of.items()}
    for premix in formulation.premixes:
        # Premixes are told apart without regard to letter case.
        claims.single.add(key := f"premix {name_key(premix.name)}")
        claims.names_of[key] = {premix.name}
    return claims


def _assembly(bench: Workbench, systems: list[System]) -> Assembly:
    config = attrs.evolve(bench.select(_queries_of(systems)), is_pool=len(systems) > 1)
    with at(config.path):
        assembly = assemble(config, bench.registry, bench.ingredients)
    conversion(assembly.volatile_components, systems[0].basis, assembly.rule_basis)  # Raises if one lacks a value.
    return assembly


def _solve_pool(
    bench: Workbench, systems: list[System], *, rough_boiling_point: bool
) -> Iterator[tuple[int, Estimate | FlashpointError]]:
    """A pool that cannot be composed is tried again without the systems at fault."""
    queries = _queries_of(systems)
    positions = [position for system in systems for position in system.positions]
    is_pooled, basis = len(systems) > 1, systems[0].basis
    try:
        assembly = _assembly(bench, systems)
        if is_pooled and not _can_pool(assembly):
            for system in systems:
                yield from _solve_pool(bench, [system], rough_boiling_point=rough_boiling_point)
            return
        evaluator = Evaluator(
            assembly=assembly,
            skip_survey=is_pooled or len(positions) < _ROWS_TO_REPAY_SURVEY,
            list_absent=False,
            in_table=True,
            rough_boiling_point=rough_boiling_point and assembly.schemes.allow_rough_boiling_point,
        )
    except FlashpointError as error:
        if not is_pooled:
            yield from ((position, error) for position in positions)
            return
        for smaller in _split_pool(bench, systems, error):
            yield from _solve_pool(bench, smaller, rough_boiling_point=rough_boiling_point)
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
        results = _estimates_or_errors(evaluator, recipes[:_ROWS_AT_ONCE], basis)
        del recipes[:_ROWS_AT_ONCE]
        yield from zip(positions[start : start + _ROWS_AT_ONCE], results, strict=True)


def _queries_of(systems: Sequence[System]) -> list[Query]:
    return list(dict.fromkeys(query for system in systems for query in system.queries))


def _can_pool(assembly: Assembly) -> bool:
    """Only if a component with no amount can have no bearing on a result."""
    if assembly.needs_default_model_check and not assembly.with_default_models:
        return False
    return all(map(can_be_shared, filter(None, (*assembly.bindings, assembly.diluent))))


def _split_pool(bench: Workbench, systems: list[System], error: FlashpointError) -> list[list[System]]:
    """Set apart the systems that are at fault. If each is sound by itself, halve the pool."""
    at_fault = set(map(id, _at_fault(bench, systems, error)))
    if not at_fault:
        return _halves(systems)
    sound = [system for system in systems if id(system) not in at_fault]
    return [*([sound] if sound else []), *([system] for system in systems if id(system) in at_fault)]


def _at_fault(bench: Workbench, systems: list[System], error: FlashpointError) -> list[System]:
    """Those with an ingredient that the error names, or else those that composing alone shows, a half at a time."""
    if len(systems) == 1:
        return systems
    unknown = error.reasons if isinstance(error, UnknownIngredientsError) else {}
    found = [each for each in systems if any(bench.component(query).name in unknown for query in each.queries)]
    if found:
        return found
    for half in _halves(systems):
        try:
            _assembly(bench, half)
        except FlashpointError as its_error:
            found += _at_fault(bench, half, its_error)
    return found


def _halves(systems: list[System]) -> list[list[System]]:
    return [systems[: len(systems) // 2], systems[len(systems) // 2 :]]


def _with_zeros(recipe: Recipe, columns: list[int], count: int) -> Recipe:
    """The recipe among all the components of its pool."""

    def spread(values: Sequence[float]) -> list[float]:
        result = [0.0] * count
        for column, value in zip(columns, values, strict=True):
            result[column] = value
        return result

    limits = recipe.limits and (spread(recipe.limits[0]), spread(recipe.limits[1]))
    return recipe._replace(middle=spread(recipe.middle), limits=limits)


def _estimates_or_errors(
    evaluator: Evaluator, recipes: Sequence[Recipe], basis: Basis
) -> Sequence[Estimate | FlashpointError]:
    """Amounts that cannot be read are set aside first, so that the other rows are still solved together."""

    def check_amounts(some: Sequence[Recipe]) -> list[None]:
        evaluator.amounts.factors_of(evaluator.amounts.contents_of(some, basis), basis)
        return [None] * len(some)

    errors = _halved_on_failure(check_amounts, recipes)
    readable = [recipe for recipe, error in zip(recipes, errors, strict=True) if error is None]
    solved = iter(_halved_on_failure(lambda some: estimate_recipes(evaluator, some, basis), readable))
    return [error or next(solved) for error in errors]


def _halved_on_failure(
    work: Callable[[Sequence[Recipe]], Sequence[Result]], recipes: Sequence[Recipe]
) -> Sequence[Result | FlashpointError]:
    """If a group of rows fails, it is halved and tried again until the failing rows are found."""
    try:
        return work(recipes) if recipes else []
    except FlashpointError as error:
        if len(recipes) == 1:
            return [error]
    half = len(recipes) // 2
    return [*_halved_on_failure(work, recipes[:half]), *_halved_on_failure(work, recipes[half:])]
