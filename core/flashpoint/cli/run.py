from pathlib import Path
from typing import Annotated

import typer

from flashpoint._composer import compose
from flashpoint._config import at
from flashpoint.cli import options
from flashpoint.present.text import estimate_text


def run(
    config: Annotated[Path, typer.Argument(metavar="CONFIG", help="A TOML or JSON config with a [mixture].")],
    mixing: options.Mixing = None,
    activity: options.Activity = None,
    vapour_pressure: options.VapourPressure = None,
    pure: options.Pure = None,
    library: options.Library = None,
    unit: options.Unit = options.CELSIUS,
    as_json: options.Json = False,
) -> None:
    """The flash point of the mixture in a config.

    \b
    Example:
      flashpoint run docs/examples/methanol-butanol.toml --activity wilson
    """
    calculator = compose(
        config, mixing=mixing, activity=activity, vapour_pressure=vapour_pressure, pure=pure, library=library
    )
    with at(config):
        estimate = calculator.estimate()
    options.emit(as_json, estimate.to_dict(), lambda: estimate_text(estimate, unit))
