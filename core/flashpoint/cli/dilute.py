from typing import Any

import click

from flashpoint.cli import mixture, options
from flashpoint.config.schema import at, stated_amounts
from flashpoint.present.studies import dilution_text
from flashpoint.present.text import Scale
from flashpoint.registry.discovery import Registry
from flashpoint.studies.dilute import dilute
from flashpoint.studies.workbench import Workbench


@click.command("dilute")
@mixture.parts
@options.basis
@click.option("--add", "additive", metavar="NAME", required=True, help="The diluent or contaminant.")
@click.option("--above", metavar="VALUE", help='Lift the flash point above this, such as "60 C".')
@click.option("--below", metavar="VALUE", help="Bring the flash point below this.")
@click.option("--out-of", metavar="SCHEME[:CLASS]", help="Leave a class, such as ghs:3, or all of a scheme's.")
@options.models()
@options.files
@options.unit
@options.as_json
def command(
    parts: tuple[str, ...],
    additive: str,
    above: str | None,
    below: str | None,
    out_of: str | None,
    scale: Scale,
    as_json: bool,
    **choices: Any,
) -> None:
    """How much of a diluent or a contaminant moves a mixture past a target.

    \b
    Example:
      flashpoint dilute acetone=10 water=90 --basis mass --add water --above "60 C"
      flashpoint dilute dodecane=100 --basis volume --add hexane --below "23 C"
    """
    config = mixture.mixture_config(parts, **choices)
    names = [component.name for component in config.components]
    with at(config.path):
        amounts, basis = stated_amounts(config.mixture, names)
    bench = Workbench(config, Registry())
    position = bench.position_of(additive, names)
    if position is None:
        names, amounts, position = [*names, additive], [*amounts, 0.0], -1
    calculator = bench.calculator(names)
    result = dilute(calculator, amounts, names[position], above=above, below=below, out_of=out_of, basis=basis)
    options.emit(as_json, result.to_dict(), lambda: dilution_text(result, scale))
