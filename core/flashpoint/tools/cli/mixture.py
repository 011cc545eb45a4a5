"""Reads a mixture from NAME=AMOUNT arguments or a config, and answers it with `mix` and `run`."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import click

from flashpoint import Calculator, Estimate, InputError
from flashpoint.plugin import Query
from flashpoint.text import find_decimal_mark, parse_amount, parse_temperature
from flashpoint.toolkit import (
    CONFIG_FORMATS,
    Basis,
    Composer,
    Mixture,
    Row,
    Scale,
    at,
    check_basis,
    check_export,
    install_hint,
)
from flashpoint.tools.cli import options
from flashpoint.tools.present.screen import estimate_text

_FLASH_POINT_IN_NAME = re.compile(
    r"\s*[(\[,]\s*(?:flash[ _-]?point|f\.?p\.?)(?![a-z])\s*[:=]?\s*([^()\[\]]+)[)\]]?\s*$", re.I
)


def read_rows(typed: Sequence[str]) -> list[Row]:
    """Read arguments of the form NAME=AMOUNT, NAME=AMOUNT@FLASH_POINT or "NAME (flash point ...)=AMOUNT"."""
    if not typed:
        raise InputError(
            "no mixture is given. List it as NAME=AMOUNT, such as: ethanol=40 water=60 --basis volume",
            code="no-components",
        )
    rows, mark = [], find_decimal_mark(part.rpartition("=")[2].partition("@")[0] for part in typed)
    for part in typed:
        name, _, amount = part.replace(">=", "≥").replace("<=", "≤").rpartition("=")
        if not name.strip():
            raise InputError(f"'{part}' is not NAME=AMOUNT. {_advice(part, len(typed) == 1)}", code="bad-argument")
        amount, at_sign, stated = amount.partition("@")
        if not at_sign and (in_name := _FLASH_POINT_IN_NAME.search(name, 1)):
            name, stated = name[: in_name.start()], in_name[1]
        with at(f"the flash point in {part}"):
            flash_point = parse_temperature(stated) if stated or at_sign else None
        with at(f"the amount in {part}"):
            rows.append(Row(name.strip(), parse_amount(amount, mark=mark), flash_point=flash_point))
    return rows


def typed_mixture(composer: Composer, typed: Sequence[str], basis: Basis | None) -> tuple[Composer, Mixture]:
    """Return the mixture that is typed, and a composer that knows the flash points given beside its names."""
    rows = read_rows(typed)
    if given := [row for row in rows if row.flash_point]:
        formulator = composer.formulator()
        for row in given:
            if formulator.lookups.is_declared(Query(row.name)):
                raise InputError(
                    f"'{row.name}' is described in the config. Give its flash point there.", code="bad-argument"
                )
            formulator.formulate([row._replace(amount=parse_amount("100"))], "mass")
        options.tell(*formulator.notices)
        composer = composer.knowing(formulator.definitions)
    return composer, composer.mixture([row._replace(flash_point=None) for row in rows], basis)


def _advice(part: str, is_alone: bool) -> str:
    """Return what to type in place of an argument that has no amount."""
    if part.lower().endswith((".pdf", ".txt")):
        return f"If it is a safety data sheet, `flashpoint sheet` reads it. {install_hint('sheet')}"
    if part.lower().endswith((".csv", ".tsv", ".xlsx", ".xls", ".ods")):
        return "If it is a table of mixtures, `flashpoint batch` reads it."
    if is_alone and re.fullmatch(r"[\d.,]+\s*°?[CFK]?", part):
        return "For the classes of a test result, use `flashpoint classify --flash-point`."
    if is_alone and part.strip() and "=" not in part:
        return f'For this liquid alone, write "{part}=100".'
    return 'Put no space around the =, and quote a name that has spaces: "ethyl acetate=40".'


def config_argument(typed: Sequence[str], config: Path | None) -> tuple[Sequence[str], Path | None]:
    """Return the components and the config. A lone argument that names a config file is the config."""
    if len(typed) == 1 and (typed[0] == "-" or typed[0].lower().endswith(CONFIG_FORMATS)) and config is None:
        return (), Path(typed[0])
    return typed, config


def open_mixture(
    parts: Sequence[str], basis: str | None, config: Path | None, calibrate: Path | None, **choices: Any
) -> tuple[Composer, Mixture]:
    """Return the composer for the options, and the mixture that is meant."""
    typed, config = config_argument(parts, config)
    stated = check_basis(basis.lower()) if basis else None
    composer = Composer.open(config, **choices)
    if config and not typed:
        if not composer.config.components:
            raise InputError(f"{config}: there are no components. Add a [mixture] table.", code="no-components")
        if stated and composer.config.rows_basis not in (None, stated):
            raise InputError(
                f"{config}: its amounts are by {composer.config.rows_basis}. Leave --basis out.", code="bad-basis"
            )
        mixture = composer.mixture(None, stated)
    else:
        composer, mixture = typed_mixture(composer, typed, stated)
    if calibrate is not None:
        from flashpoint.tools.studies.reading import calibrated

        composer = calibrated(composer, calibrate, stated or (None if typed else mixture.basis))
    return composer, mixture


def written_amounts(mixture: Mixture) -> dict[str, str]:
    """Return the amounts by name, as a config holds them, for a study that composes its own calculator."""
    options.tell(*mixture.recipe().notices)
    amounts = mixture.amounts.items()
    return {query.name: str(each.written(with_unit=True)) if each.high else "0" for query, each in amounts}


def estimate_of(calculator: Calculator, composer: Composer) -> Estimate:
    with at(composer.config.path):
        return calculator.estimate()


@click.command()
@options.mixture
@options.composing
@options.facts
@options.export
@options.unit
@options.verbose
@options.as_json
def mix(export: Path | None, scale: Scale, verbose: bool, as_json: bool, **choices: Any) -> None:
    """The flash point of a mixture, from names alone.

    An amount is a number, a range such as 10-25 or "<1", "500 ppm", "5 kg", or rest. An ingredient's own flash point
    may follow it after an @.

    \b
    Example:
      flashpoint mix ethanol=40 water=60 --basis volume
      flashpoint mix "mineral spirits=40" "alkyd resin=35" "titanium dioxide=rest" --basis mass
      flashpoint mix "white spirit=90@44C" 1-butanol=10 --basis mass
    """
    composer, typed = open_mixture(**choices)
    if export:
        check_export(export, composer.input_files)
    calculator = composer.calculator(typed)
    estimate = estimate_of(calculator, composer)
    if export:
        calculator.save(export)
    options.emit(as_json, as_json and estimate.to_dict(), lambda: estimate_text(estimate, scale, verbose=verbose))


@click.command()
@click.argument("config", type=options.FILE)
@options.models()
@options.library
@options.calibrate
@options.facts
@options.export
@options.unit
@options.verbose
@options.as_json
def run(**choices: Any) -> None:
    """The flash point of the mixture in a TOML or JSON config.

    \b
    Example:
      flashpoint run docs/examples/methanol-butanol.toml --activity wilson
    """
    click.get_current_context().invoke(mix, parts=(), basis=None, **choices)
