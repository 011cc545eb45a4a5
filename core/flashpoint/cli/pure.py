from typing import Annotated, Any

import attrs
import typer

from flashpoint._composer import configure
from flashpoint._config import parse_components
from flashpoint._errors import InputError
from flashpoint._pure import pure_of
from flashpoint._registry import Registry
from flashpoint.cli import options
from flashpoint.present.text import pure_text


def _given(example: str) -> Any:
    return typer.Option(metavar="VALUE", help=f"Your own value, such as {example}.")


def pure(
    name: Annotated[str | None, typer.Argument(metavar="NAME", help="A name, abbreviation or CAS number.")] = None,
    smiles: Annotated[str | None, typer.Option(help="A structure; needs flashpoint-structure.")] = None,
    model: Annotated[
        str | None, typer.Option("--model", "--pure", metavar="NAME", help="Use this correlation.")
    ] = None,
    boiling_point: Annotated[str | None, _given('"110.6 C"')] = None,
    hvap: Annotated[str | None, _given('"38 kJ/mol" at 25 °C')] = None,
    carbon_atoms: Annotated[int | None, _given("7")] = None,
    density: Annotated[str | None, _given('"0.867 g/cm3"')] = None,
    lfl: Annotated[str | None, _given('"1.1 %"')] = None,
    config: options.ConfigFile = None,
    library: options.Library = None,
    unit: options.Unit = options.CELSIUS,
    as_json: options.Json = False,
) -> None:
    """One substance: its reported flash points beside each correlation.

    \b
    Example:
      flashpoint pure toluene
      flashpoint pure new-solvent --boiling-point "400 K" --hvap "44 kJ/mol" --carbon-atoms 9
    """
    label = name or smiles
    if not label:
        raise InputError("no substance is named. Give a NAME, such as toluene, or --smiles.")
    values = {
        "smiles": smiles,
        "boiling_point": boiling_point,
        "hvap": hvap,
        "carbon_atoms": carbon_atoms,
        "density": density,
        "lfl": lfl,
    }
    chosen = configure(config or {}, library).select([label])
    declared, typed = chosen.components[0], parse_components([{"name": label, **values}], "given")[0]
    merged = attrs.evolve(
        declared,
        query=attrs.evolve(declared.query, smiles=smiles or declared.query.smiles),
        given=attrs.evolve(declared.given, values=declared.given.values | typed.given.values),
    )
    estimate = pure_of(attrs.evolve(chosen, components=(merged,)), model, Registry())
    options.emit(as_json, estimate.to_dict(), lambda: pure_text(estimate, unit))
