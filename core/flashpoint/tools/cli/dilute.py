from typing import Any

import click

from flashpoint import InputError
from flashpoint.toolkit import Scale
from flashpoint.tools.cli import mixture, options
from flashpoint.tools.present.studies import dilution_text
from flashpoint.tools.studies.dilute import dilute


@click.command("dilute")
@mixture.parts
@options.basis
@click.option("--add", "additives", metavar="NAME", required=True, multiple=True, help="The diluent or contaminant.")
@click.option("--above", metavar="VALUE", help='Lift the flash point above this, such as "60 C".')
@click.option("--below", metavar="VALUE", help="Bring the flash point below this.")
@click.option("--out-of", metavar="SCHEME[:CLASS]", help="Leave a class, such as ghs:3, or all of a scheme's.")
@options.models()
@options.files
@options.calibrate
@options.unit
@options.verbose
@options.as_json
def command(
    parts: tuple[str, ...],
    additives: tuple[str, ...],
    above: str | None,
    below: str | None,
    out_of: str | None,
    scale: Scale,
    verbose: bool,
    as_json: bool,
    **choices: Any,
) -> None:
    """How much of a diluent or a contaminant moves a mixture past a target.

    \b
    Example:
      flashpoint dilute acetone=10 water=90 --basis mass --add water --above "60 C"
      flashpoint dilute dodecane=100 --basis volume --add hexane --below "23 C"
    """
    additive, *others = dict.fromkeys(additives)
    if others:
        raise InputError("--add takes one name. To add a blend, define it as a premix.", code="bad-argument")
    if [above, below, out_of].count(None) != 2:
        raise InputError('Give exactly one of --above, --below and --out-of, such as --above "60 C".', code="bad-goal")
    composer, typed = mixture.open_mixture(parts, **choices)
    amounts, basis = mixture.written_amounts(typed), typed.basis
    names = list(amounts)
    position = composer.position_of(additive, names)
    if position is None:
        names, position = [*names, additive], -1
    calculator = composer.calculator(names)
    result = dilute(
        calculator, amounts, calculator.names[position], above=above, below=below, out_of=out_of, basis=basis
    )
    options.emit(as_json, result.to_dict(), lambda: dilution_text(result, scale, verbose=verbose))
