"""Reads a table for a study: its mixtures, its measurements, or the tests to learn from."""

from itertools import islice

from flashpoint import InputError
from flashpoint.plugin import name_key
from flashpoint.toolkit import Composer, MissingBasisError, at, learn_from
from flashpoint.tools.tables.filling import MixtureRow
from flashpoint.tools.tables.grid import TableLike, TableOptions
from flashpoint.tools.tables.mixtures import MixtureReader, MixtureTable

_NAMES_SHOWN = 8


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
    plain = composer.with_config(calibration=None)
    try:
        read = read_table(plain, table, None, None)
    except MissingBasisError:
        if basis is None:
            raise
        read = read_table(plain, table, basis, None)
    rows, faults = measured_rows(read)
    with at(read.path):
        if faults:
            raise InputError(f"{faults[0]} A calibration uses every row.", code="bad-test-results")
        return composer.with_config(calibration=learn_from(plain.knowing(read.definitions), rows))
