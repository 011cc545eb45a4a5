from pathlib import Path
from typing import Any

import click

from flashpoint import InputError
from flashpoint.toolkit import Composer, Scale, pure_of
from flashpoint.tools.cli import options
from flashpoint.tools.present.text import pure_text


@click.command("pure")
@click.argument("name", required=False)
@click.option("--smiles", help="A structure, in place of the name. Needs flashpoint-structure.")
@options.correlation
@click.option("--boiling-point", metavar="VALUE", help='Your own value, such as "110.6 C".')
@click.option("--boiling-range", nargs=2, metavar="FROM TO", help='Of a petroleum fraction, such as "178 C" "193 C".')
@click.option("--hvap", metavar="VALUE", help='Your own enthalpy of vaporisation at 25 °C, such as "38 kJ/mol".')
@click.option("--carbon-atoms", type=int, help="Your own count.")
@click.option("--density", metavar="VALUE", help='Your own value, such as "0.867 g/cm3".')
@click.option("--lfl", metavar="VALUE", help='Your own lower flammability limit, such as "1.1 %".')
@options.files
@options.unit
@options.as_json
def command(
    name: str | None,
    model: str | None,
    config: Path | None,
    library: Path | None,
    scale: Scale,
    as_json: bool,
    **given: Any,
) -> None:
    """One substance: its reported flash points beside each correlation.

    \b
    Example:
      flashpoint pure "ethyl acetate"
      flashpoint pure my-solvent --boiling-point "400 K" --hvap "44 kJ/mol" --carbon-atoms 9
    """
    label = name or given["smiles"]
    if not label:
        raise InputError("no substance is named. Give a NAME, such as toluene, or --smiles.", code="no-components")
    composer = Composer.open(
        config, library, (), **{key: given.pop(key) for key in ("prefer", "disable", "schemes", "region")}
    )
    estimate = pure_of(composer, {"name": label, **given}, model)
    options.emit(as_json, estimate.to_dict(), lambda: pure_text(estimate, scale))
