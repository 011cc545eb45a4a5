from pathlib import Path
from typing import Any

import click

from flashpoint.toolkit import Scale, check_output
from flashpoint.tools.cli import mixture, options
from flashpoint.tools.present.report import FORMATS, report
from flashpoint.tools.present.screen import estimate_text


@click.command("report")
@mixture.parts
@options.basis
@options.output("The .html file to write.")
@click.option("--product", metavar="NAME", help="The name of the product, for the title.")
@options.models()
@options.files
@options.calibrate
@options.unit
@options.as_json
def command(
    parts: tuple[str, ...], output: Path, product: str | None, scale: Scale, as_json: bool, **choices: Any
) -> None:
    """A report to print and file, as one HTML file, for a mixture or a config.

    \b
    Example:
      flashpoint report ethanol=40 water=60 --basis volume -o report.html
    """
    composer, typed = mixture.open_mixture(parts, **choices)
    check_output(output, composer.input_files, FORMATS)
    calculator = composer.calculator(typed)
    estimate = mixture.estimate_of(calculator, composer)
    report(calculator, output=output, unit=scale.unit, product=product, region=composer.config.region)
    data = {"output": str(output), **estimate.to_dict()}
    options.emit(as_json, data, lambda: f"Wrote {output}.\n{estimate_text(estimate, scale)}")
