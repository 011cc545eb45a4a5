"""Flash points for every mixture of a table."""

import os
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from sys import intern
from typing import Any

import attrs

from flashpoint.base.display import Displayed, Summary
from flashpoint.base.files import check_output
from flashpoint.base.units import ZERO_CELSIUS
from flashpoint.calculator.composer import PathLike
from flashpoint.config.files import ConfigLike
from flashpoint.registry.discovery import Registry
from flashpoint.results.classes import Classification, Schemes, shown_details
from flashpoint.results.estimate import NOTICE, Estimate, calibration_note
from flashpoint.specs.sources import Query
from flashpoint.studies.batch.calibrate import calibrated_bench
from flashpoint.studies.batch.pooling import solve_rows
from flashpoint.studies.workbench import Workbench
from flashpoint.substances.lookup.sources import input_files
from flashpoint.tables.cells import Cell
from flashpoint.tables.filling import MixtureRow
from flashpoint.tables.formats.output import TABLE_FORMATS, is_workbook, write_table
from flashpoint.tables.grid import TableLike, TableOptions, path_of

_DONE = MixtureRow(None, 0, [])
_RESULTS = ("predicted_C", "interval_low_C", "interval_high_C", "liquid_phases")
_CAVEATS = ("worst_case_C", "in_doubt", "left_out", "details", "plugins", "taken_as")


@attrs.frozen(repr=False)
class Batch(Displayed):
    header: list[str]
    rows: list[list[Cell]] = attrs.field(repr=False)
    warnings: tuple[str, ...]
    reading: tuple[str, ...] = ()
    """How the table was read."""

    def records(self) -> list[dict[str, Cell]]:
        """One mapping a mixture, as `pandas.DataFrame` takes them."""
        return [dict(zip(self.header, row, strict=True)) for row in self.rows]

    @property
    def errors(self) -> list[str]:
        return [str(row[-1]) for row in self.rows if row[-2] == "error"]

    def _summary(self) -> Summary:
        headline = "{ok} with a flash point, {no_flash_point} without, {failed} failed".format_map(self.to_dict())
        return Summary(headline, self.header, self.rows, (*self.reading, *self.warnings, NOTICE))

    def to_dict(self) -> dict[str, Any]:
        """A summary."""
        counts = Counter(row[-2] for row in self.rows)
        statuses = {"ok": counts["ok"], "no_flash_point": counts["no-flash-point"], "failed": counts["error"]}
        told = {"reading": list(self.reading), "warnings": list(self.warnings), "notice": NOTICE}
        return {"rows": len(self.rows), **statuses, **told}


def batch(
    table: TableLike,
    output: TableLike | None = None,
    *,
    basis: str | None = None,
    config: ConfigLike | None = None,
    library: PathLike | None = None,
    plugins: Iterable[object] | Registry = (),
    options: TableOptions | None = None,
    progress: Callable[[int, int], None] | None = None,
    calibrate: PathLike | None = None,
    **choices: Any,
) -> Batch:
    """Solves a table, and writes `output` if one is given. Either may be a binary stream. A bad row gets a message.

    `progress` is called with the number of mixtures done and their total. `choices` are the models by kind,
    `non_volatile` (names) and `leave_out_unknown`. `calibrate` is a table of test results.
    """
    bench = Workbench.open(config, library, plugins, **choices)
    target = Path(output) if isinstance(output, str | os.PathLike) else output
    if isinstance(target, Path):
        check_output(
            target, [path_of(table), Path(calibrate) if calibrate else None, *input_files(bench.config)], TABLE_FORMATS
        )
    bench = calibrated_bench(bench, calibrate, basis)
    read = bench.read(table, basis, options)
    schemes = list(Schemes.installed(bench.registry).by_name)
    ours = [*_RESULTS, *schemes, *_CAVEATS, "table_read_as", "status", "message"]
    header = ["id"]
    for name in read.carried_header:
        while name.lower() in (each.lower() for each in (*header, *ours)):
            name = f"{name} (input)"
        header.append(name)
    rows: list[list[Cell]] = [[]] * len(read.rows)
    cells = _Cells(schemes, bench)
    for done, (position, result) in enumerate(solve_rows(bench, read.rows, for_classes=True), 1):
        # Let go of each row as it is solved, which keeps a long table within memory.
        row, read.rows[position] = read.rows[position], _DONE
        rows[position] = [row.id] + row.carried + cells.of(row, result)  # noqa: RUF005 - unpacking allots spare room
        if progress and (done % 500 == 0 or done == len(rows) or len(rows) < 2000):
            progress(done, len(rows))
    rows[0][-3] = " ".join((*read.reading, *read.notices))
    solved = Batch([*header, *ours], rows, tuple(read.notices), tuple(read.reading))
    if target is not None:
        numbered = ([*map(read.numbers.as_number, row[: len(header)]), *row[len(header) :]] for row in rows)
        write_table(target, solved.header, numbered if is_workbook(target) else rows)
    return solved


@attrs.define
class _Cells:
    """A long table repeats a few classifications and lists of names, so their texts are kept."""

    schemes: list[str]
    bench: Workbench
    _texts: dict[tuple[int, ...], tuple[list[str], str, object]] = attrs.Factory(dict)
    _queries: Sequence[Query] = ()
    _taken_as: str = ""

    def of(self, row: MixtureRow, result: Estimate | str) -> list[Cell]:
        if row.queries is not self._queries:
            self._queries = row.queries
            self._taken_as = "; ".join(f"{query.name} = {self.bench.taken_as(query)}" for query in row.queries)
        if isinstance(result, str):
            empty = [None] * (len(_RESULTS) + len(self.schemes) + len(_CAVEATS) - 1)
            return [*empty, self._taken_as, None, "error", " ".join(result.split())]
        interval, worst, classification = result.interval_K, result.worst_case or result, result.classification
        low, high = (
            (round(interval[0] - ZERO_CELSIUS, 2), round(interval[1] - ZERO_CELSIUS, 2)) if interval else (None, None)
        )
        (labels, details, _), middle = self._classes(classification), result.flash_point_C
        return [
            *(middle, low, high, result.liquid_phases, *labels, worst.flash_point_C if result.worst_case else middle),
            intern(" ".join(classification.straddled)),
            "; ".join([each.name for each in result.left_out]),
            *(details, "; ".join(map(str, result.plugins)), self._taken_as, None, worst.status),
            intern(" ".join((*row.notices, *result.warnings, *calibration_note(result)))),
        ]

    def _classes(self, classification: Classification) -> tuple[list[str], str, object]:
        verdicts = classification.verdicts
        key = tuple(map(id, verdicts.values()))
        if key not in self._texts:
            if len(self._texts) > 5000:
                self._texts.clear()
            told = {name: (shown_details(classification, name), *verdicts[name].notes) for name in self.schemes}
            details = " | ".join(
                f"{name}: {' '.join(filter(None, texts))}" for name, texts in told.items() if any(texts)
            )
            # The verdicts are kept too, so that no others can come to have their ids.
            self._texts[key] = [verdicts[name].label or "none" for name in self.schemes], details, verdicts
        return self._texts[key]
