from pathlib import Path
from typing import Any

import click

from flashpoint.toolkit import Scale, check_output
from flashpoint.tools.cli import mixture, options
from flashpoint.tools.present.plot import FORMATS, evaporation_plot
from flashpoint.tools.present.studies import course_text
from flashpoint.tools.studies.evaporation import evaporate


@click.command("evaporate")
@mixture.parts
@options.basis
@click.option("--temperature", default="20 C", metavar="VALUE", help='Of the liquid. Default: "20 C".')
@options.output("A .png, .svg or .pdf file for the plot.", required=False)
@options.models()
@options.files
@options.calibrate
@options.unit
@options.as_json
def command(
    parts: tuple[str, ...], temperature: str, output: Path | None, scale: Scale, as_json: bool, **choices: Any
) -> None:
    """The flash point as a liquid dries in an open tray.

    \b
    Example:
      flashpoint evaporate dichloromethane=95 decane=5 --basis mass -o curve.png
    """
    composer, typed = mixture.open_mixture(parts, **choices)
    if output:
        check_output(output, composer.input_files, FORMATS)
    amounts, basis = mixture.written_amounts(typed), typed.basis
    held = {name: amount for name, amount in amounts.items() if amount != "0"}
    course = evaporate(composer.calculator(list(held or amounts)), held, basis, temperature=temperature)
    if output:
        evaporation_plot(course, output, unit=scale.unit)
    options.emit(as_json, course.to_dict(), lambda: course_text(course, scale))
