"""Solves the rows of a table. Different formulations are pooled in one calculator, and solved together as arrays."""

from collections.abc import Iterator, Sequence

import attrs

from flashpoint.base.errors import FlashpointError, MissingDataError, UnknownIngredientsError
from flashpoint.calculator.evaluator import Evaluator
from flashpoint.engine.assembly import Assembly
from flashpoint.formulation.recipe import Recipe
from flashpoint.results.estimate import Estimate
from flashpoint.specs.component import Basis
from flashpoint.specs.sources import Query, name_key
from flashpoint.studies.workbench import System, Workbench
from flashpoint.tables.filling import MixtureRow

Result = tuple[int, Estimate | str]
"""A row's position, with its estimate or its error."""

_ROWS_AT_ONCE = 5000
# A system with this many rows repays a survey of its own.
_LARGE = 300
_MOST_COMPONENTS = 48


def solve_rows(bench: Workbench, rows: Sequence[MixtureRow], *, for_classes: bool = False) -> Iterator[Result]:
    """`for_classes` says that the caller does not show boiling points."""
    from threadpoolctl import threadpool_limits

    pools = list(_pools(bench, list(bench.systems(rows))))
    yield from [(position, str(row.error)) for position, row in enumerate(rows) if row.error]
    # The matrices are tiny: more threads would only double the processor's time.
    with threadpool_limits(1, "blas"):
        for position, result in (result for pool in pools for result in _solved(bench, pool, for_classes)):
            yield position, f"line {rows[position].line}: {result}" if isinstance(result, str) else result


@attrs.define
class _Pool:
    basis: Basis
    systems: list[System] = attrs.Factory(list)
    by_key: dict[str, Query] = attrs.Factory(dict)
    """Its components, under their substances and under their names: neither may stand twice."""

    def takes(self, system: System, keys: dict[str, Query]) -> bool:
        if self.basis != system.basis or any(self.by_key.get(key, query) != query for key, query in keys.items()):
            return False
        return len(self.by_key) + len(keys.keys() - self.by_key.keys()) <= 2 * _MOST_COMPONENTS


def _pools(bench: Workbench, systems: list[System]) -> Iterator[list[System]]:
    pools: list[_Pool] = []
    for system in systems:
        if len(system.positions) >= _LARGE:
            yield [system]
            continue
        keys = {key: q for q in system.queries for key in (bench.substance(q), f"called {name_key(q.name)}")}
        pool = next((pool for pool in pools[-50:] if pool.takes(system, keys)), None)
        if pool is None:
            pools.append(pool := _Pool(system.basis))
        pool.systems.append(system)
        pool.by_key |= keys
    yield from (pool.systems for pool in pools)


def _solved(bench: Workbench, systems: list[System], for_classes: bool) -> Iterator[Result]:
    """A pool that cannot be composed is split, until the systems at fault stand alone."""
    queries = list(dict.fromkeys(query for system in systems for query in system.queries))
    positions = [position for system in systems for position in system.positions]
    try:
        assembly = bench.assembly(queries)
        if len(systems) > 1 and not _can_pool(assembly):
            yield from (result for system in systems for result in _solved(bench, [system], for_classes))
            return
        evaluator = Evaluator.of(assembly, is_pool=len(systems) > 1 or len(positions) < _LARGE)
        evaluator = attrs.evolve(evaluator, for_classes=for_classes and not assembly.schemes.credits)
        evaluator.amounts.factors(systems[0].basis)
    except FlashpointError as error:
        if len(systems) == 1:
            yield from ((position, str(error)) for position in positions)
        else:
            yield from (
                result for part in _parts(bench, systems, error) for result in _solved(bench, part, for_classes)
            )
        return
    places = {query: at for at, query in enumerate(queries)}
    recipes = (
        systems[0].recipes
        if len(systems) == 1
        else [
            _spread(recipe, [places[query] for query in system.queries], len(queries))
            for system in systems
            for recipe in system.recipes
        ]
    )
    for start in range(0, len(positions), _ROWS_AT_ONCE):
        results = _isolating(evaluator, recipes[:_ROWS_AT_ONCE], systems[0].basis)
        del recipes[:_ROWS_AT_ONCE]
        yield from zip(positions[start : start + _ROWS_AT_ONCE], results, strict=True)


def _can_pool(assembly: Assembly) -> bool:
    """Only if a component with no amount can have no bearing on a result."""
    is_checked = assembly.reference or not assembly.wants_reference
    return bool(is_checked) and all(
        binding.entry.is_built_in and not (binding.pair_tables or {"warnings", "uncertainty"} & set(dir(binding.model)))
        for binding in assembly.bindings
    )


def _parts(bench: Workbench, systems: list[System], error: FlashpointError) -> list[list[System]]:
    unknown = error.reasons if isinstance(error, UnknownIngredientsError) else {}
    is_bad = [any(bench.component(query).name in unknown for query in system.queries) for system in systems]
    if not any(is_bad):
        return [systems[: len(systems) // 2], systems[len(systems) // 2 :]]
    good = [system for system, bad in zip(systems, is_bad, strict=True) if not bad]
    return [part for part in (good, *([system] for system, bad in zip(systems, is_bad, strict=True) if bad)) if part]


def _spread(recipe: Recipe, places: list[int], count: int) -> Recipe:
    def spread(values: Sequence[float]) -> list[float]:
        result = [0.0] * count
        for place, value in zip(places, values, strict=True):
            result[place] = value
        return result

    limits = recipe.limits and (spread(recipe.limits[0]), spread(recipe.limits[1]))
    return recipe._replace(middle=spread(recipe.middle), limits=limits)


def _isolating(evaluator: Evaluator, recipes: Sequence[Recipe], basis: Basis) -> list[Estimate | str]:
    """Halves a failing block until the rows at fault stand alone."""
    try:
        return list(evaluator.of_recipes(recipes, basis))
    except FlashpointError as error:
        if len(recipes) == 1 or isinstance(error, MissingDataError):
            return [str(error)] * len(recipes)
    half = len(recipes) // 2
    return _isolating(evaluator, recipes[:half], basis) + _isolating(evaluator, recipes[half:], basis)
