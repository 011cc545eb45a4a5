from pathlib import Path
from typing import Any

import click

from flashpoint.cli import mixture, options
from flashpoint.present.text import Scale


@click.command("mix")
@mixture.parts
@options.basis
@options.models()
@options.files
@options.export
@options.unit
@options.as_json
def command(parts: tuple[str, ...], export: Path | None, scale: Scale, as_json: bool, **choices: Any) -> None:
    """The flash point of a mixture, from names alone.

    \b
    Example:
      flashpoint mix ethanol=40 water=60 --basis volume
    """
    mixture.answer(mixture.mixture_config(parts, **choices), export, scale, as_json)
