"""Many mixtures, such as those of a table, grouped by the components that they hold."""

from collections.abc import Iterator, Mapping, Sequence
from operator import itemgetter

import attrs

from flashpoint.base.errors import InputError
from flashpoint.base.notices import Notice
from flashpoint.base.units import Basis
from flashpoint.calculator.composer import Composer
from flashpoint.formulation.recipe import Recipe, recipe_of
from flashpoint.formulation.rows import Mixture
from flashpoint.formulation.scale import added_up
from flashpoint.specs.sources import Query
from flashpoint.text import Amount, Unit


@attrs.define(kw_only=True)
class Listed:
    """One of many mixtures, in a form that takes little memory. Those with the same ingredients may share one list.

    Attributes
    ----------
    queries, stated, basis, notices
        The ingredients, their amounts, the basis and the notices of a `Mixture`.
    plain, plain_unit
        In place of `stated`: bare numbers that make a whole, and their unit if it is a size such as kilograms.
    measured, measured_is_bound
        A test's flash point in kelvin; and whether the liquid did not flash up to there.
    facts : mapping
        What is known of this mixture beside its amounts, as `Composer.checked_facts` gives it.
    error : InputError or None
        Why it cannot be solved. It is then passed over.
    """

    queries: Sequence[Query] = ()
    stated: Sequence[Amount] = ()
    basis: Basis = "mole"
    notices: tuple[Notice, ...] = ()
    plain: tuple[float, ...] = ()
    plain_unit: Unit | None = None
    measured: float | None = None
    measured_is_bound: bool = False
    facts: Mapping[str, str] | None = None
    error: InputError | None = None

    @property
    def amounts(self) -> Sequence[Amount]:
        """The amount of each query, on one scale."""
        return self.stated or [Amount(value, value, self.plain_unit).converted() for value in self.plain]

    @property
    def mixture(self) -> Mixture:
        """The ingredients that are present."""
        pairs = zip(self.queries, self.amounts, strict=True)
        return Mixture(self.basis, {query: amount for query, amount in pairs if amount.high}, self.notices)


@attrs.frozen(kw_only=True)
class AlikeMixtures:
    """Mixtures that hold the same `queries` on one `basis`: their `positions` in a list, and their `recipes`."""

    queries: list[Query]
    basis: Basis
    positions: list[int] = attrs.Factory(list)
    recipes: list[Recipe] = attrs.Factory(list)


def group_alike(composer: Composer, rows: Sequence[Listed], *, with_tests: bool = False) -> Iterator[AlikeMixtures]:
    """Group the readable mixtures by their basis and by the components that they really hold.

    With `with_tests`, a mixture's measured flash point goes with its recipe, as evidence.
    """
    # A component's rank is where it first appears in the table, so the order is alike in every group.
    rank_of: dict[Query, int] = {}
    groups: dict[tuple[Basis, tuple[int, ...]], AlikeMixtures] = {}
    targets: dict[tuple[int, ...], list[int]] = {}
    last_queries: Sequence[Query] = ()
    for position, row in enumerate(rows):
        if row.error:
            continue
        # The rows of a wide table share one list of queries.
        if row.queries is not last_queries:
            last_queries = row.queries
            row_ranks = tuple(rank_of.setdefault(query, len(rank_of)) for query in row.queries)
            is_in_order = list(row_ranks) == sorted(row_ranks)
        is_plain = is_in_order and bool(row.plain) and all(row.plain)
        ranks, amounts = (row_ranks, ()) if is_plain else _present_by_rank(row_ranks, row.amounts)
        if (group := groups.get((row.basis, ranks))) is None:
            query_of = dict(zip(row_ranks, row.queries, strict=True))
            queries, targets[ranks] = composer.merge_duplicates([query_of[rank] for rank in ranks])
            group = groups[row.basis, ranks] = AlikeMixtures(queries=queries, basis=row.basis)
        if is_plain and len(group.queries) == len(ranks):
            recipe = Recipe(row.plain, scale="size" if row.plain_unit else "bare")
        else:
            recipe = recipe_of(added_up(amounts or row.amounts, targets[ranks]))
        if with_tests and row.measured is not None and not row.measured_is_bound:
            recipe = recipe._replace(measured_K=row.measured)
        if row.notices and (doubts := tuple(each for each in row.notices if each.severity == "doubt")):
            recipe = recipe._replace(notices=(*doubts, *recipe.notices))
        group.positions.append(position)
        group.recipes.append(recipe)
    yield from groups.values()


def _present_by_rank(ranks: Sequence[int], amounts: Sequence[Amount]) -> tuple[tuple[int, ...], tuple[Amount, ...]]:
    present = sorted(
        ((rank, amount) for rank, amount in zip(ranks, amounts, strict=True) if amount.high), key=itemgetter(0)
    )
    return tuple(rank for rank, _ in present), tuple(amount for _, amount in present)
