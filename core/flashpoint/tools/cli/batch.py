from pathlib import Path
from typing import Any

import click

import flashpoint
from flashpoint.toolkit import DISCLAIMER, Scale
from flashpoint.tools.cli import options
from flashpoint.tools.present.studies import next_tests_text
from flashpoint.tools.present.text import paragraphs, wrapped
from flashpoint.tools.studies.batch.sharing import usual_workers


@click.command()
@click.argument("table", type=options.FILE)
@options.output("The .csv or .xlsx file to write.")
@options.basis
@options.composing
@options.facts
@options.table_options
@click.option(
    "--workers",
    type=click.IntRange(min=1),
    default=usual_workers,
    metavar="N",
    help="How many processes share the rows of a long table. Default: one a core, up to 4.",
)
@options.as_json
def batch(output: Path, as_json: bool, **choices: Any) -> None:
    """Flash points and classes for every mixture in a CSV, xlsx, xls or ods table.

    "-" is standard input or output.

    \b
    Example:
      flashpoint batch docs/examples/blends.csv -o results.xlsx --basis mass
    """
    with options.progress_bar("Solving") as progress:
        result = flashpoint.batch(output=output, progress=progress, **choices)
    summary = result.to_dict() | {"output": str(output)}
    text = "Wrote {output}: {ok} with a flash point, {no_flash_point} without, {failed} failed.".format_map(summary)
    options.tell(*result.notices, *result.errors)
    shown = "\n".join(map(wrapped, result.reading)), f"{text}\n{wrapped(DISCLAIMER)}"
    options.emit(as_json, summary, lambda: paragraphs(*shown), some_failed=bool(result.errors))


@click.command("next-test")
@click.argument("table", type=options.FILE)
@options.basis
@options.composing
@options.facts
@options.table_options
@options.unit
@options.as_json
def next_test(scale: Scale, as_json: bool, **choices: Any) -> None:
    """Which products of a catalogue to test first, to settle the most doubts.

    \b
    Example:
      flashpoint next-test docs/examples/laboratory/catalogue.csv
    """
    result = flashpoint.next_test(**choices)
    options.tell(*result.notices, *result.errors)
    ranked = [each.to_dict() for each in result.ranked]
    options.emit(as_json, ranked, lambda: next_tests_text(result, scale), some_failed=bool(result.errors))
