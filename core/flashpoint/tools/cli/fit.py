from typing import Any

import click

from flashpoint.toolkit import Scale
from flashpoint.tools.cli import options
from flashpoint.tools.present.studies import fit_text
from flashpoint.tools.studies.fit.fit import fit


@click.command("fit")
@click.argument("table", type=options.FILE)
@options.output("The config to write, .toml or .json.", required=False)
@click.option("--model", metavar="NAME", help="The model to fit, if --activity, --mixing or the config names none.")
@click.option(
    "--adjust-pure/--no-adjust-pure",
    default=True,
    help="Whether looked-up pure flash points may move too. Default: they may.",
)
@options.basis
@options.models()
@options.files
@options.table_options
@options.unit
@options.as_json
def command(scale: Scale, as_json: bool, **choices: Any) -> None:
    """Fit a model's parameters to measured flash points.

    \b
    Example:
      flashpoint fit docs/examples/measured/alcohols.csv --model wilson -o fitted.toml
    """
    result = fit(**choices)
    options.tell(*result.unreadable)
    options.emit(as_json, result.to_dict(), lambda: fit_text(result, scale), some_failed=bool(result.unreadable))
