"""Reads a table for a study: its mixtures, its measurements, or the tests to learn from."""

import re
from contextlib import suppress
from itertools import islice
from pathlib import Path
from typing import Any

import attrs

from flashpoint import FlashpointError, InputError, Notice, Registry
from flashpoint.plugin import name_key
from flashpoint.toolkit import Calibration, Composer, MissingBasisError, at, learn_from
from flashpoint.tools.tables.cells import clean
from flashpoint.tools.tables.filling import MixtureRow
from flashpoint.tools.tables.grid import TableLike, TableOptions
from flashpoint.tools.tables.mixtures import MixtureReader, MixtureTable

_NAMES_SHOWN = 8
_JUST_BELOW_K = 0.01  # so that "< 23 °C" lies below a limit of 23 °C
# Cleveland's and Tag's open cups, by their names and standards. Model-supplied and unchecked.
_OPEN_CUP = re.compile(
    r"open[ -]?cup|offene[mnr]? tiegel|vase ouvert|copa abierta|cleveland|\b([ct]oc|d ?92|d ?1310|iso ?2592)\b"
    r"|^(open|o\.?c\.?)$",
    re.IGNORECASE,
)


def read_table(composer: Composer, table: TableLike, basis: str | None, options: TableOptions | None) -> MixtureTable:
    """Read a table. Solve its rows with the composer that knows its `definitions`."""
    read = MixtureReader(table, basis, options or TableOptions(), composer).read()
    read.reading.append(describe_names(composer.knowing(read.definitions), read))
    return read


def describe_names(composer: Composer, table: MixtureTable) -> str:
    """Return a line on what the first few names were taken as."""
    taken_as = composer.lookups.taken_as
    lists = {id(row.queries): row.queries for row in table.rows if not row.error}
    queries = dict.fromkeys(query for shared in lists.values() for query in shared)
    # Those that were taken at their word say the least, and go last. The names not shown need no look-up yet.
    telling = (each for each in queries if not name_key(taken_as(each)).startswith(name_key(each.name)))
    shown = list(dict.fromkeys([*islice(telling, _NAMES_SHOWN), *queries]))[:_NAMES_SHOWN]
    more = f" and {len(queries) - len(shown)} more" if len(queries) > len(shown) else ""
    listed = ", ".join(f"{query.name} = {taken_as(query)}" for query in shown)
    return f"Names: {listed or 'none could be read'}{more}."


def measured_rows(table: MixtureTable, *, with_bounds: bool = False) -> tuple[list[MixtureRow], list[str]]:
    """Return the measured rows that can be used, and what is wrong with the others."""
    if not table.has_measurements:
        raise InputError(
            f"{table.path}: there are no measured values. Add a column flash_point_C (or _K, _F).",
            code="no-measurements",
        )
    usable, faults = [], []
    for row in table.rows:
        if row.error is None and row.measured_is_bound and not with_bounds:
            faults.append(f"line {row.line}: it did not flash, so it gives no temperature to use.")
        elif row.error is None and row.measured is not None:
            usable.append(row)
        else:
            error = row.error or row.measured_error
            faults.append(str(error) if error else f"line {row.line}: there is no measured value. Add one.")
    return usable, faults


def calibrated(composer: Composer, table: TableLike | None, basis: str | None) -> Composer:
    """Return a composer with the tests of this table in place of its config's. `basis` serves if it states none."""
    if table is None:
        return composer
    plain = composer.without_tests()
    read = _read_tests(plain, table, basis)
    calibration, faults = learn_from_table(plain, read)
    if faults := [*measured_rows(read)[1], *faults]:
        raise InputError(f"{read.path}: {faults[0]} A calibration uses every row.", code="bad-test-results")
    return composer.with_config(calibration=calibration)


def learn_from_laboratory(config: Any, registry: Registry, path: Path, basis: str | None) -> Calibration:
    """Return the calibration of a table that a library names. A row at fault is told of, and does not stop the rest."""
    composer = Composer(config, registry)
    try:
        read = _read_tests(composer, path, basis)
    except MissingBasisError:
        advice = 'Add a column basis, or write basis = "mass" (or "volume" or "mole") beside `tests`.'
        raise MissingBasisError(f"{path}: the basis of the tests is not stated. {advice}") from None
    calibration, faults = learn_from_table(composer, read)
    if not faults:
        return calibration
    count = f"{len(faults)} tests are not used, and may be lower than the estimate. The first is"
    opening = count if len(faults) > 1 else "A test is not used, and may be lower than the estimate. It is"
    notice = Notice("tests-not-used", f"{opening} in {path.name}, {faults[0].splitlines()[0]}")
    return attrs.evolve(calibration, notices=(*calibration.notices, notice))


def _read_tests(composer: Composer, table: TableLike, basis: str | None) -> MixtureTable:
    """Read a table of tests. `basis` serves only if it states none."""
    with suppress(MissingBasisError):
        return MixtureReader(table, None, TableOptions(), composer).read()
    return MixtureReader(table, basis, TableOptions(), composer).read()


def learn_from_table(composer: Composer, table: MixtureTable) -> tuple[Calibration, list[str]]:
    """Return the calibration of a table's tests, and what is wrong with each measured row that it lacks.

    A result that is only an upper limit of the closed cup's is used only if it lies below the calculation.
    """
    measured_rows(table)  # Raises if there is no such column.
    rows, faults = [], []
    for row in table.rows:
        if row.flashes_below:
            row = attrs.evolve(row, measured=row.flashes_below - _JUST_BELOW_K, measured_error=None)
        if row.measured_error or (row.error and not row.measured_is_bound):
            faults.append(str(row.error or row.measured_error))
        elif row.measured is not None and not row.measured_is_bound:
            rows.append(row)
    with at(table.path):
        models, solved = learn_from(composer.knowing(table.definitions), rows)
    tests, passed_over = [], []
    for row, test in zip(rows, solved, strict=True):
        if isinstance(test, FlashpointError):
            faults.append(f"line {row.line}: {test}")
        elif (is_limit := _is_upper_limit(row)) and test.miss_K >= 0:
            passed_over.append(row.line)
        else:
            name, source = clean(row.id) if row.has_own_id else "", f"{table.path.name}, line {row.line}"
            tests.append(attrs.evolve(test, id=name, source=source, is_upper_limit=is_limit))
    lines = ", ".join(map(str, passed_over[:_NAMES_SHOWN])) + (" and more" * (len(passed_over) > _NAMES_SHOWN))
    text = (
        f"A bound, an open cup or a row in doubt raises no estimate, so these lines of {table.path.name} are not used"
    )
    notices = (Notice("tests-not-used", f"{text}: {lines}.", "info"),) if passed_over else ()
    return Calibration(models=models, tests=tuple(tests), notices=notices), faults


def _is_upper_limit(row: MixtureRow) -> bool:
    """Tell whether the closed cup of the listed mixture may flash lower than the row says."""
    is_open_cup = any(isinstance(cell, str) and _OPEN_CUP.search(cell) for cell in row.carried)
    return bool(row.flashes_below) or is_open_cup or any(notice.severity == "doubt" for notice in row.notices)
