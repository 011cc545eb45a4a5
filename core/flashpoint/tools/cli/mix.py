from pathlib import Path
from typing import Any

import click

from flashpoint.toolkit import Scale
from flashpoint.tools.cli import mixture, options


@click.command("mix")
@mixture.parts
@options.basis
@options.models()
@options.files
@options.calibrate
@options.export
@options.unit
@options.verbose
@options.as_json
def command(
    parts: tuple[str, ...], export: Path | None, scale: Scale, verbose: bool, as_json: bool, **choices: Any
) -> None:
    """The flash point of a mixture, from names alone.

    An amount is a number, a range such as 10-25 or "<1", "500 ppm", "5 kg", or rest.

    \b
    Example:
      flashpoint mix ethanol=40 water=60 --basis volume
      flashpoint mix "mineral spirits=40" "alkyd resin=35" "titanium dioxide=rest" --basis mass
    """
    mixture.answer(
        *mixture.open_mixture(parts, **choices), export=export, scale=scale, verbose=verbose, as_json=as_json
    )
