"""Flash points for every mixture of a table."""

import os
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from itertools import chain
from pathlib import Path
from typing import Any

import attrs

from flashpoint import Estimate, InputError, Notice, Registry
from flashpoint.toolkit import (
    DISCLAIMER,
    Composer,
    ConfigLike,
    Displayed,
    PathLike,
    Summary,
    by_urgency,
    check_keywords,
    check_output,
    estimate_each,
    notices_json,
    tasks_of,
)
from flashpoint.tools.studies.batch.columns import ResultColumns, rounded
from flashpoint.tools.studies.batch.sharing import run_tasks
from flashpoint.tools.studies.reading import calibrated, read_table
from flashpoint.tools.tables.cells import Cell
from flashpoint.tools.tables.filling import MixtureRow
from flashpoint.tools.tables.formats.frames import is_frame
from flashpoint.tools.tables.formats.output import TABLE_FORMATS, is_workbook, write_table
from flashpoint.tools.tables.grid import TableLike, TableOptions, Target, path_of

_SOLVED = MixtureRow(id=None, line=0, carried=[])
# A longer table reports its progress only every so many rows.
_SHORT_TABLE_ROWS, _ROWS_BETWEEN_REPORTS = 2000, 500


@attrs.frozen(repr=False, kw_only=True)
class Batch(Displayed):
    """The result of `batch`: a table with one row a mixture.

    Attributes
    ----------
    header : list of str
        The columns' titles. Temperatures are in °C.
    rows : list of list
    notices : tuple of Notice
        About the table as a whole. Each row has its own in the column `message`.
    reading : tuple of str
        How the table was read.
    """

    header: list[str]
    rows: list[list[Cell]] = attrs.field(repr=False)
    notices: tuple[Notice, ...]
    reading: tuple[str, ...] = ()
    _own_columns: int = 1
    _limits_C: Sequence[float] = ()
    _as_number: Callable[[Cell], Cell] | None = attrs.field(default=None, eq=False)
    _index: Any = attrs.field(default=None, eq=False)

    def save(self, output: Target, *, decimals: int | None = None) -> list[Notice]:
        """Write the table to a path or a binary stream: as xlsx if its name ends so, and else as CSV.

        The temperatures are rounded to what each row's interval supports, or else to `decimals`. Your own columns
        never are. Returns a notice if a text had to be cut to fit xlsx.

        Examples
        --------
        >>> import io, flashpoint
        >>> solved, written = flashpoint.batch(io.BytesIO(b"ethanol,water\\n40,60"), basis="volume"), io.BytesIO()
        >>> solved.save(written, decimals=1)
        []
        >>> b",29.1," in written.getvalue()
        True
        """
        target = Path(output) if isinstance(output, str | os.PathLike) else output
        if isinstance(target, Path):
            check_output(target, (), TABLE_FORMATS)
        own = self._own_columns
        rows: Iterable[Sequence[Cell]] = self.rows
        if self._as_number and is_workbook(target):
            rows = ([*map(self._as_number, row[:own]), *row[own:]] for row in rows)
        return write_table(
            target, self.header, rounded(rows, self.header, own, limits_C=self._limits_C, decimals=decimals)
        )

    def records(self) -> list[dict[str, Cell]]:
        """Return one mapping a mixture, as `pandas.DataFrame` takes them."""
        return [dict(zip(self.header, row, strict=True)) for row in self.rows]

    def to_frame(self) -> Any:
        """Return a pandas DataFrame. If a DataFrame with one mixture a row was solved, it has that one's index."""
        import pandas

        frame = pandas.DataFrame(self.rows, columns=self.header, index=self._index)
        numbers = [title for title in self.header[self._own_columns :] if frame[title].isna().all()]
        frame = frame.astype({title: float for title in numbers if title.endswith(("_C", "_chance"))})
        return frame if self._index is None else frame.drop(columns="", errors="ignore")

    @property
    def errors(self) -> list[str]:
        """The message of each row that failed."""
        outcomes = zip(self._column("status"), self._column("message"), strict=True)
        return [str(message) for status, message in outcomes if status == "error"]

    def to_dict(self) -> dict[str, Any]:
        """Return a summary, as plain data for JSON."""
        counts = Counter(self._column("status"))
        return {
            "rows": len(self.rows),
            "ok": counts["ok"],
            "no_flash_point": counts["no-flash-point"],
            "failed": counts["error"],
            "reading": list(self.reading),
            **notices_json(self.notices),
            "notice": DISCLAIMER,
        }

    def _column(self, title: str) -> list[Cell]:
        position = self.header.index(title)
        return [row[position] for row in self.rows]

    def _summary(self) -> Summary:
        headline = "{ok} with a flash point, {no_flash_point} without, {failed} failed".format_map(self.to_dict())
        notes = (*self.reading, *self.notices, DISCLAIMER)
        return Summary(headline=headline, header=self.header, rows=self.rows, notes=notes)


def batch(
    table: TableLike,
    output: Target | None = None,
    *,
    basis: str | None = None,
    config: ConfigLike | None = None,
    library: PathLike | None = None,
    plugins: Iterable[object] | Registry = (),
    options: TableOptions | None = None,
    progress: Callable[[int, int], None] | None = None,
    calibrate: PathLike | None = None,
    on_result: Callable[[int, Estimate | str], None] | None = None,
    workers: int = 1,
    **choices: Any,
) -> Batch:
    """Solve every mixture of a table. A bad row gets a message, and does not stop the others.

    A flash point that a row gives is a test of that mixture, and counts in its result.

    Parameters
    ----------
    table : path, stream or pandas DataFrame
        A file may be CSV, xlsx, xls or ods.
    output : path or stream, optional
        The CSV or xlsx table to write.
    basis : {"mole", "mass", "volume"}, optional
        What the amounts measure, if the table does not say.
    options : TableOptions, optional
        Answers to what the table leaves ambiguous.
    progress : callable, optional
        Is called with the number of mixtures done and their total.
    calibrate : path, optional
        A table of test results to learn from.
    on_result : callable, optional
        Is called with each mixture's position among the rows and its `Estimate`, or else its error's message.
    workers : int, default 1
        How many processes share the rows, which changes no result. One does it all with `on_result`. On Windows
        and macOS, or while the program has another thread or an open file or connection, more are used only from
        10,000 rows, and only if the plugins can be pickled.
    config, library, plugins, **choices
        As for `compose`; and `non_volatile`, the names of solids to leave out.

    Returns
    -------
    Batch

    Raises
    ------
    InputError
        If the table as a whole cannot be read, or the output cannot be written.

    Examples
    --------
    >>> import flashpoint
    >>> row = flashpoint.batch("docs/examples/blends.csv", basis="mass").records()[0]
    >>> row["id"], round(row["predicted_C"]), row["ghs"]
    ('hand rub', 21, '2')
    """
    check_keywords("batch", choices)
    if not isinstance(workers, int) or workers < 1:
        raise InputError(f"workers: {workers!r} is not allowed. Use a whole number from 1.", code="bad-argument")
    composer = Composer.open(config, library, plugins, **choices)
    target = Path(output) if isinstance(output, str | os.PathLike) else output
    if isinstance(target, Path):
        inputs = [path_of(table), Path(calibrate) if calibrate else None, *composer.input_files]
        check_output(target, inputs, TABLE_FORMATS)
    composer = calibrated(composer, calibrate, basis)
    read = read_table(composer, table, basis, options)
    composer = composer.knowing(read.definitions)
    columns = ResultColumns(list(composer.schemes), composer.lookups.taken_as)
    own_titles = _distinct_titles(read.carried_header, columns.titles)
    header = [*own_titles, *columns.titles]

    total, index = len(read.rows), None
    if is_frame(table) and read.layout == "wide":
        frame: Any = table
        index = frame.index[[row.line - frame.columns.nlevels - 1 for row in read.rows]]
    rows: list[list[Cell]] = [[]] * total
    tasks = tasks_of(read.rows)
    _ = composer.has_tests  # Solves the laboratory's tests once, before the workers start.
    solve_task = partial(
        _solve_task, composer=composer, rows=read.rows, tasks=tasks, columns=columns, on_result=on_result
    )
    solved_cells = run_tasks(solve_task, len(tasks), workers=1 if on_result else workers, rows=total)
    for done, (position, cells) in enumerate(solved_cells, 1):
        # Let go of each row as it is solved, which keeps a long table within memory.
        row, read.rows[position] = read.rows[position], _SOLVED
        rows[position] = [row.id] + row.carried + cells  # noqa: RUF005 - unpacking wastes room
        if progress and (total < _SHORT_TABLE_ROWS or done % _ROWS_BETWEEN_REPORTS == 0 or done == total):
            progress(done, total)
    rows[0][header.index("table_read_as")] = " ".join(map(str, (*read.reading, *read.notices)))

    solved = Batch(
        header=header,
        rows=rows,
        notices=by_urgency(read.notices),
        reading=tuple(read.reading),
        own_columns=len(own_titles),
        limits_C=sorted({limit for scheme in composer.schemes.values() for limit in scheme.limits_C}),
        as_number=read.values.as_number,
        index=index,
    )
    if target is None:
        return solved
    return attrs.evolve(solved, notices=by_urgency([*solved.notices, *solved.save(target)]))


def _solve_task(
    number: int,
    *,
    composer: Composer,
    rows: Sequence[MixtureRow],
    tasks: Sequence[Sequence[int]],
    columns: ResultColumns,
    on_result: Callable[[int, Estimate | str], None] | None,
) -> Iterator[tuple[int, list[Cell]]]:
    """Yield the position and the cells of each row of one task. It is no closure, so that it can be pickled."""
    positions = tasks[number]
    own = [rows[position] for position in positions]
    unread = [(i, str(row.error)) for i, row in enumerate(own) if row.error]
    solved = estimate_each(composer, own, rough_boiling_point=True, with_tests=True)
    for i, result in chain(unread, ((i, own[i].outcome(found)) for i, found in solved)):
        row = own[i]
        if on_result:
            on_result(positions[i], result if isinstance(result, str) else result.with_notices(*row.notices))
        yield positions[i], columns.cells(row, result)


def _distinct_titles(carried: Sequence[str], results: Sequence[str]) -> list[str]:
    """Return the titles of the id and the user's columns. One that has the title of a result is marked as the input."""
    titles = ["id"]
    for title in carried:
        while title.lower() in (each.lower() for each in (*titles, *results)):
            title = f"{title} (input)"
        titles.append(title)
    return titles
