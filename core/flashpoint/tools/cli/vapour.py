from pathlib import Path
from typing import Any

import click

from flashpoint.toolkit import Scale, check_output
from flashpoint.tools.cli import mixture, options
from flashpoint.tools.present.plot import FORMATS
from flashpoint.tools.present.vapour import vapour_plot, vapour_text
from flashpoint.tools.studies.vapour.vapour import vapour


@click.command("vapour")
@mixture.parts
@options.basis
@options.single("--temperature", metavar="VALUE", help='Of the liquid. Default: "20 C".')
@options.single("--pressure", metavar="VALUE", help='In the vessel, absolute. Default: "1 atm".')
@options.output("A .png, .svg or .pdf file for a plot against temperature.", required=False)
@options.models()
@options.files
@options.calibrate
@options.unit
@options.as_json
def command(
    parts: tuple[str, ...],
    temperature: str | None,
    pressure: str | None,
    output: Path | None,
    scale: Scale,
    as_json: bool,
    **choices: Any,
) -> None:
    """Whether the vapour in a closed vessel is flammable.

    \b
    Example:
      flashpoint vapour toluene=60 heptane=40 --basis mass --temperature "25 C" --pressure "60 kPa"
    """
    composer, typed = mixture.open_mixture(parts, **choices)
    if output:
        check_output(output, composer.input_files, FORMATS)
    calculator = composer.calculator(typed)
    given = {"temperature": temperature, "pressure": pressure}
    conditions: dict[str, Any] = {key: value for key, value in given.items() if value is not None}
    result = vapour(calculator, **conditions)
    if output:
        vapour_plot(calculator, output=output, unit=scale.unit, **conditions)
    options.emit(as_json, result.to_dict(), lambda: vapour_text(result, scale))
