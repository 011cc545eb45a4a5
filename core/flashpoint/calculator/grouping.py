"""Which rows are solved together. This bears on speed and memory, and goes by the table alone."""

import math
from collections.abc import Iterable, Sequence

import attrs

from flashpoint.calculator.systems import Listed
from flashpoint.specs.sources import Query

_MOST_COMPONENTS_IN_POOL = 100
_OPEN_POOLS = 50
_FEWEST_ROWS_TO_DIVIDE = 40
_ROWS_IN_TASK = (750, 5000)
_TASKS_WANTED = 12


@attrs.define(kw_only=True)
class Claims:
    """What some formulations need of the calculator that they share."""

    by_name: dict[str, object]
    """A name stands for one thing."""
    names_of: dict[str, set[str]] = attrs.Factory(dict)
    """By substance. One may stand under several names, as no formulation holds two of them."""
    single: set[str] = attrs.Factory(set)
    """The substances that may not, as a premix or the rest adds to them."""

    def count_beyond(self, other: "Claims") -> int:
        return sum(name not in other.by_name for name in self.by_name)

    def can_take(self, other: "Claims") -> bool:
        return (
            all(self.by_name.get(name, thing) == thing for name, thing in other.by_name.items())
            and len(self.by_name) + other.count_beyond(self) <= _MOST_COMPONENTS_IN_POOL
            and all(
                self.names_of.get(substance, names) == names
                for substance, names in other.names_of.items()
                if substance in self.single or substance in other.single
            )
        )

    def take(self, other: "Claims") -> None:
        self.by_name |= other.by_name
        self.single |= other.single
        for substance, names in other.names_of.items():
            self.names_of[substance] = self.names_of.get(substance, set()) | names


def pooled(claims: Iterable[Claims]) -> list[list[int]]:
    """Return the positions of the claims, in groups that can each share one calculator."""
    pools: list[tuple[Claims, list[int]]] = []
    for position, own in enumerate(claims):
        # The pool that it adds the fewest components to. Among equals, the oldest.
        by_fit = sorted(pools[-_OPEN_POOLS:], key=lambda pool: own.count_beyond(pool[0]))
        if pool := next((pool for pool in by_fit if pool[0].can_take(own)), None):
            pool[0].take(own)
            pool[1].append(position)
        else:
            pools.append((own, [position]))
    return [members for _, members in pools]


def tasks_of(rows: Sequence[Listed]) -> list[list[int]]:
    """Divide mixtures into tasks for workers, and return their positions. No name is looked up for this."""
    if len(rows) < _FEWEST_ROWS_TO_DIVIDE:
        return [list(range(len(rows)))]
    by_queries: dict[tuple[Query, ...], list[int]] = {}
    last_queries = None
    for position, row in enumerate(rows):
        if row.queries is not last_queries:
            last_queries, alike = row.queries, by_queries.setdefault(tuple(row.queries), [])
        alike.append(position)
    positions = list(by_queries.values())
    most_rows = min(max(math.ceil(len(rows) / _TASKS_WANTED), _ROWS_IN_TASK[0]), _ROWS_IN_TASK[1])
    tasks = []
    for members in pooled(Claims(by_name={query.name: query for query in queries}) for queries in by_queries):
        together = [position for member in members for position in positions[member]]
        size = math.ceil(len(together) / math.ceil(len(together) / most_rows))
        tasks += [together[start : start + size] for start in range(0, len(together), size)]
    return tasks
