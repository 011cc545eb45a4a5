"""The options of `flashpoint sheet`. `flashpoint --help` imports this, so the work is imported on use."""

import sys
from pathlib import Path
from typing import Any

import click

from flashpoint.commands import options
from flashpoint.toolkit import Scale


@click.command("sheet")
@click.argument("paths", metavar="FILE_OR_FOLDER...", nargs=-1, required=True, type=options.FILE)
@options.output("A .csv or .xlsx file to write, with one row a sheet.", required=False)
@click.option(
    "--export", type=options.FILE, metavar="FILE", help="A .toml library to add each product to, as a premix."
)
@options.library
@options.unit
@options.verbose
@options.as_json
def command(
    paths: tuple[Path, ...],
    output: Path | None,
    export: Path | None,
    scale: Scale,
    verbose: bool,
    as_json: bool,
    **choices: Any,
) -> None:
    """Read safety data sheets, and check their flash points against their compositions.

    It takes a PDF or text, a whole sheet or its table of ingredients alone. "-" is standard input.

    \b
    Example:
      flashpoint sheet thinner.pdf
      flashpoint sheet suppliers/ -o audit.xlsx --export library.toml
    """
    from flashpoint import FlashpointError
    from flashpoint.commands import TABLE_FORMATS, write_table
    from flashpoint.toolkit import at, check_output
    from flashpoint_sheets.checking.check import Checker
    from flashpoint_sheets.command.files import check_each, files_in, urgency
    from flashpoint_sheets.command.library import Library
    from flashpoint_sheets.command.outputs import COLUMNS, folder_text, row_of, sheet_text

    files = files_in(paths)
    is_one = files == list(paths[:1])
    if output:
        check_output(output, files, TABLE_FORMATS)
    if export:
        check_output(export, files, [".toml"])
    checker = Checker(**choices)
    library = Library(export, checker) if export else None

    results, text, exported = [], "", 0
    checks = check_each(files, checker)
    with click.progressbar(checks, len(files), label="Reading", file=sys.stderr, hidden=is_one, show_pos=True) as bar:
        for file, result in bar:
            described = {"file": str(file)} | result.to_dict() if as_json else None
            results.append((urgency(result), row_of(file, result), described))
            if not isinstance(result, FlashpointError):
                text = sheet_text(result, scale, verbose=verbose) if is_one else ""
                exported += bool(library and library.add(file, result))
            elif is_one and not as_json:
                with at(file):
                    raise result
    results.sort(key=lambda each: each[0])
    rows = [row for _, row, _ in results]

    if output:
        options.tell(*write_table(output, COLUMNS, [list(row.values()) for row in rows]), f"Wrote {output}.")
    if library:
        options.tell(
            *library.write(), f"Wrote {exported} of {len(files)} products to {export}. Use them with --library."
        )
    failures = [row for row in rows if row["error"]]
    options.emit(as_json, [described for *_, described in results], lambda: text or folder_text(rows, scale))
    if failures:
        options.tell(*(f"Error: {row['file']}: {row['error']}" for row in failures if as_json))
        sys.exit(2 if is_one else 1)
