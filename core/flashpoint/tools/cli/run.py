from pathlib import Path
from typing import Any

import click

from flashpoint.toolkit import Scale
from flashpoint.tools.cli import mixture, options


@click.command("run")
@click.argument("config", type=options.FILE)
@options.models()
@options.library
@options.calibrate
@options.export
@options.unit
@options.verbose
@options.as_json
def command(export: Path | None, scale: Scale, verbose: bool, as_json: bool, **choices: Any) -> None:
    """The flash point of the mixture in a TOML or JSON config.

    \b
    Example:
      flashpoint run docs/examples/methanol-butanol.toml --activity wilson
    """
    mixture.answer(
        *mixture.open_mixture((), None, **choices), export=export, scale=scale, verbose=verbose, as_json=as_json
    )
