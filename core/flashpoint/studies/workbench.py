"""Calculators for whatever mixtures a table holds, under one config."""

import os
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from pathlib import Path

import attrs
import numpy as np

from flashpoint.base.errors import FlashpointError, InputError, MissingDataError
from flashpoint.calculator.calculator import Calculator, evaluator_of
from flashpoint.calculator.composer import PathLike, as_registry, check_names, compose, configure
from flashpoint.calculator.estimate import Estimate
from flashpoint.config.files import ConfigLike
from flashpoint.config.schema import Config, at
from flashpoint.registry.discovery import Registry
from flashpoint.specs.component import Basis
from flashpoint.specs.sources import name_key
from flashpoint.substances.dossier import Dossier, gather
from flashpoint.substances.lookup import Sources
from flashpoint.tables.grid import TableOptions
from flashpoint.tables.mixtures import MixtureRow, MixtureTable, read_mixtures

_ROWS_AT_ONCE = 5000


@attrs.frozen(slots=False)
class Workbench:
    config: Config
    registry: Registry

    @classmethod
    def open(
        cls,
        config: ConfigLike | None,
        library: PathLike | None,
        plugins: Iterable[object] | Registry,
        **models: str | None,
    ) -> "Workbench":
        """Faults of the config are raised here, once, and not for every row."""
        bench = cls(configure(config or {}, library, **models), as_registry(plugins))
        with at(bench.config.path):
            check_names(bench.config, bench.registry)
        _ = bench.sources
        return bench

    @cached_property
    def sources(self) -> Sources:
        return Sources(self.registry, self.config)

    def with_models(self, **models: str | None) -> "Workbench":
        return Workbench.open(self.config, None, self.registry, **models)

    def calculator(self, names: Sequence[str]) -> Calculator:
        return compose(self.config.select(names), plugins=self.registry)

    def why_unknown(self, name: str) -> str | None:
        try:
            self._dossier(name)
        except InputError as error:
            return str(error)
        return None

    def position_of(self, name: str, names: Sequence[str]) -> int | None:
        """Where the substance stands in a list, under this or any other of its names."""
        substances = [self._substance(each) for each in names]
        return substances.index(wanted) if (wanted := self._substance(name)) in substances else None

    def _dossier(self, name: str) -> Dossier:
        return gather(self.config.select([name]).components[0], self.sources)

    def _substance(self, name: str) -> str:
        with suppress(InputError):
            return self._dossier(name).identity.cas or name_key(name)
        return name_key(name)

    def read(self, path: str | os.PathLike[str], basis: str | None, options: TableOptions | None) -> MixtureTable:
        if not isinstance(path, str | os.PathLike):
            raise InputError("The table must be the path of a file. For a data frame, use Calculator.flash_point.")
        return read_mixtures(Path(path), basis, options or TableOptions(), self.why_unknown)

    def solve(self, rows: Sequence[MixtureRow]) -> Iterator[tuple[int, Estimate | str]]:
        """Each row's position with its estimate or its error. The rows of one system are solved as arrays."""
        yield from ((position, row.error) for position, row in enumerate(rows) if row.error)
        for names, basis, positions, amounts in systems(rows):
            try:
                calculator = self.calculator(names)
            except FlashpointError as error:
                yield from ((position, f"line {rows[position].line}: {error}") for position in positions)
                continue
            for start in range(0, len(positions), _ROWS_AT_ONCE):
                block = slice(start, start + _ROWS_AT_ONCE)
                for position, result in zip(
                    positions[block], _isolating(calculator, amounts[block], basis), strict=True
                ):
                    yield position, f"line {rows[position].line}: {result}" if isinstance(result, str) else result


def systems(rows: Sequence[MixtureRow]) -> Iterator[tuple[list[str], Basis, list[int], np.ndarray]]:
    """Readable rows, grouped by their basis and by the components that they really hold."""
    # Components are ordered by where they first appear in the table, and so alike in every system.
    ranks: dict[str, int] = {}
    keys: dict[str, int] = {}
    groups: dict[tuple[Basis, tuple[int, ...]], tuple[list[str], list[int], list[list[float]]]] = {}
    for position, row in enumerate(rows):
        if row.error:
            continue
        for name in row.names:
            if name not in keys:
                keys[name] = ranks.setdefault(name_key(name), len(ranks))
        present = sorted(
            (keys[name], name, amount) for name, amount in zip(row.names, row.amounts, strict=True) if amount
        )
        system = tuple(key for key, _, _ in present)
        _, positions, amounts = groups.setdefault((row.basis, system), ([name for _, name, _ in present], [], []))
        positions.append(position)
        amounts.append([amount for _, _, amount in present])
    for (basis, _), (names, positions, amounts) in groups.items():
        yield names, basis, positions, np.array(amounts)


def _isolating(calculator: Calculator, amounts: np.ndarray, basis: Basis) -> list[Estimate | str]:
    """Halves a failing block until the rows at fault stand alone."""
    try:
        return list(evaluator_of(calculator).estimates(amounts, basis))
    except FlashpointError as error:
        if len(amounts) == 1 or isinstance(error, MissingDataError):
            return [str(error)] * len(amounts)
    half = len(amounts) // 2
    return _isolating(calculator, amounts[:half], basis) + _isolating(calculator, amounts[half:], basis)


def require_measurements(table: MixtureTable) -> None:
    if not table.has_measurements:
        raise InputError(f"{table.path}: there are no measured values. Add a column flash_point_C (or _K, _F).")
