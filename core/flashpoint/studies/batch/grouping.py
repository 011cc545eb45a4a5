"""Which rows are solved together. This bears on speed and memory, and goes by the table alone."""

import math
from collections.abc import Callable, Iterable, Sequence

import attrs

from flashpoint.specs.sources import Query, name_key
from flashpoint.tables.filling import MixtureRow

_MOST_COMPONENTS_IN_POOL = 128
_OPEN_POOLS = 50
_FEWEST_ROWS_TO_DIVIDE = 40
_ROWS_IN_TASK = (750, 5000)
_TASKS_WANTED = 16


@attrs.define
class _Pool:
    members: list[int] = attrs.Factory(list)
    by_substance: dict[str, Query] = attrs.Factory(dict)
    by_name: dict[str, Query] = attrs.Factory(dict)

    def can_take(self, other: "_Pool") -> bool:
        """Neither a substance nor a name may stand twice in one calculator."""
        return (
            all(self.by_substance.get(key, query) == query for key, query in other.by_substance.items())
            and all(self.by_name.get(key, query) == query for key, query in other.by_name.items())
            and len(self.by_name) + len(other.by_name.keys() - self.by_name.keys()) <= _MOST_COMPONENTS_IN_POOL
        )

    def take(self, other: "_Pool") -> None:
        self.members += other.members
        self.by_substance |= other.by_substance
        self.by_name |= other.by_name


def pooled(formulations: Iterable[Sequence[Query]], substance: Callable[[Query], str]) -> list[list[int]]:
    """The positions of the formulations that can share one calculator."""
    pools: list[_Pool] = []
    for position, queries in enumerate(formulations):
        alone = _Pool(
            members=[position],
            by_substance={substance(query): query for query in queries},
            by_name={name_key(query.name): query for query in queries},
        )
        if pool := next((pool for pool in pools[-_OPEN_POOLS:] if pool.can_take(alone)), None):
            pool.take(alone)
        else:
            pools.append(alone)
    return [pool.members for pool in pools]


def tasks_of(rows: Sequence[MixtureRow]) -> list[list[int]]:
    """The positions of the rows in each task. No name is looked up for this, so that the workers share that too."""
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
    for members in pooled(by_queries, lambda query: query.cas or name_key(query.name)):
        together = [position for member in members for position in positions[member]]
        size = math.ceil(len(together) / math.ceil(len(together) / most_rows))
        tasks += [together[start : start + size] for start in range(0, len(together), size)]
    return tasks
