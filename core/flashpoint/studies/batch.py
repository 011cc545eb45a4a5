"""Flash points for every mixture of a table."""

from collections import Counter
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

import attrs

from flashpoint.base.display import Displayed, Summary
from flashpoint.base.files import check_output
from flashpoint.calculator.classification import Schemes, shown_details
from flashpoint.calculator.composer import PathLike
from flashpoint.calculator.estimate import NOTICE, Estimate, to_celsius
from flashpoint.config.files import ConfigLike
from flashpoint.registry.discovery import Registry
from flashpoint.studies.workbench import Workbench
from flashpoint.substances.lookup import input_files
from flashpoint.tables.cells import Cell
from flashpoint.tables.grid import TableOptions
from flashpoint.tables.mixtures import MixtureRow
from flashpoint.tables.output import TABLE_FORMATS, write_table

_RESULTS = ("predicted_C", "interval_low_C", "interval_high_C", "liquid_phases")
_CAVEATS = ("worst_case_C", "in_doubt", "left_out", "details", "plugins")


@attrs.frozen(repr=False)
class Batch(Displayed):
    header: list[str]
    rows: list[list[Cell]] = attrs.field(repr=False)
    warnings: tuple[str, ...]

    def records(self) -> list[dict[str, Cell]]:
        """One mapping a mixture, as `pandas.DataFrame` takes them."""
        return [dict(zip(self.header, row, strict=True)) for row in self.rows]

    @property
    def errors(self) -> list[str]:
        return [str(row[-1]) for row in self.rows if row[-2] == "error"]

    def _summary(self) -> Summary:
        headline = "{ok} with a flash point, {no_flash_point} without, {failed} failed".format_map(self.to_dict())
        return Summary(headline, self.header, self.rows, (*self.warnings, NOTICE))

    def to_dict(self) -> dict[str, Any]:
        """A summary."""
        counts = Counter(row[-2] for row in self.rows)
        statuses = {"ok": counts["ok"], "no_flash_point": counts["no-flash-point"], "failed": counts["error"]}
        return {"rows": len(self.rows), **statuses, "warnings": list(self.warnings), "notice": NOTICE}


def batch(
    table: PathLike,
    output: PathLike | None = None,
    *,
    basis: str | None = None,
    config: ConfigLike | None = None,
    library: PathLike | None = None,
    plugins: Iterable[object] | Registry = (),
    options: TableOptions | None = None,
    progress: Callable[[int, int], None] | None = None,
    **choices: Any,
) -> Batch:
    """Solves a CSV or xlsx table, and writes `output` if one is named. A bad row gets a message of its own.

    `progress` is called with the number of mixtures done and their total. `choices` are the models by kind,
    `non_volatile` (names) and `leave_out_unknown`.
    """
    bench = Workbench.open(config, library, plugins, **choices)
    if output is not None:
        check_output(Path(output), [Path(table), *input_files(bench.config)], TABLE_FORMATS)
    read = bench.read(table, basis, options)
    schemes = list(Schemes.installed(bench.registry).by_name)
    ours = [*_RESULTS, *schemes, *_CAVEATS, "status", "message"]
    header = ["id"]
    for name in read.carried_header:
        while name.lower() in (each.lower() for each in (*header, *ours)):
            name = f"{name} (input)"
        header.append(name)
    rows: list[list[Cell]] = [[] for _ in read.rows]
    for done, (position, result) in enumerate(bench.solve(read.rows), 1):
        row = read.rows[position]
        rows[position] = [row.id, *row.carried, *_result_cells(row, result, schemes)]
        if progress and (done % 500 == 0 or done == len(rows) or len(rows) < 2000):
            progress(done, len(rows))
    solved = Batch([*header, *ours], rows, tuple(read.warnings))
    if output is not None:
        write_table(Path(output), solved.header, rows)
    return solved


def _result_cells(row: MixtureRow, result: Estimate | str, schemes: list[str]) -> list[Cell]:
    if isinstance(result, str):
        return [*[None] * (len(_RESULTS) + len(schemes) + len(_CAVEATS)), "error", " ".join(result.split())]
    low, high = (None if end is None else round(end, 2) for end in map(to_celsius, result.interval_K or (None, None)))
    verdicts = result.classification.verdicts
    labels = [verdicts[name].label or "none" for name in schemes]
    message = " ".join((*row.notes, *result.warnings))
    worst = result.worst_case or result
    caveats = worst.flash_point_C, " ".join(result.classification.straddled), "; ".join(c.name for c in result.left_out)
    told = (
        (name, " ".join(filter(None, (shown_details(result.classification, name), *verdicts[name].notes))))
        for name in schemes
    )
    others = " | ".join(f"{name}: {text}" for name, text in told if text), "; ".join(map(str, result.plugins))
    return [result.flash_point_C, low, high, result.liquid_phases, *labels, *caveats, *others, worst.status, message]
