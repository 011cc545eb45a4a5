"""A mixture as the command line gives it: NAME=AMOUNT ... --basis BASIS, or a config with a [mixture]."""

import math
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import attrs
import click

from flashpoint.base.errors import InputError, MissingDataError
from flashpoint.base.files import check_output
from flashpoint.calculator.amounts import check_basis
from flashpoint.calculator.calculator import Calculator
from flashpoint.calculator.composer import compose, configure
from flashpoint.cli import options
from flashpoint.config.files import CONFIG_FORMATS
from flashpoint.config.schema import Config, Mixture, at
from flashpoint.present.text import Scale, estimate_text
from flashpoint.specs.component import Basis
from flashpoint.substances.lookup import input_files

parts = click.argument("parts", nargs=-1, metavar="NAME=AMOUNT...")


def split_parts(typed: Sequence[str]) -> tuple[list[str], list[str]]:
    if not typed:
        raise InputError("no mixture is given. List it as NAME=AMOUNT, such as: ethanol=40 water=60 --basis volume")
    pairs = [part.rpartition("=") for part in typed]
    for part, (name, _, _) in zip(typed, pairs, strict=True):
        if not name.strip():
            raise InputError(f"'{part}' is not NAME=AMOUNT. Quote a name that has spaces: \"ethyl acetate=40\".")
    return [name.strip() for name, _, _ in pairs], [amount for _, _, amount in pairs]


def parse_amount(name: str, text: str) -> float:
    try:
        amount = float(text.strip().removesuffix("%"))
    except ValueError:
        amount = math.nan
    if not math.isfinite(amount) or "_" in text:
        raise InputError(
            f"{name}={text}: the amount is not a number. Write one with a decimal point and no unit; "
            "`flashpoint classify` takes ranges."
        )
    if amount < 0:
        raise InputError(f"{name}={text}: the amount is negative. Use zero or more.")
    return amount


def required_basis(basis: str | None) -> Basis:
    if basis is None:
        raise InputError(
            "--basis is missing. Give --basis mole, mass or volume: 40 % ethanol is a different liquid by each."
        )
    return check_basis(basis.lower())


def config_argument(typed: Sequence[str], config: Path | None) -> tuple[Sequence[str], Path | None]:
    """A config may stand in place of the components."""
    if len(typed) == 1 and typed[0].lower().endswith(CONFIG_FORMATS) and config is None:
        return (), Path(typed[0])
    return typed, config


def mixture_config(typed: Sequence[str], basis: str | None, config: Path | None, **choices: Any) -> Config:
    """A config whose [mixture] is the one meant. `choices` are the library and the models."""
    typed, config = config_argument(typed, config)
    chosen = configure(config or {}, **choices)
    if config and not typed:
        if basis and chosen.mixture and required_basis(basis) != chosen.mixture.basis:
            raise InputError(f"{config}: its amounts are by {chosen.mixture.basis}. Leave --basis out.")
        return chosen
    names, texts = split_parts(typed)
    amounts = list(map(parse_amount, names, texts))
    if any("%" in text for text in texts) and abs(sum(amounts) - 100) > 1:
        raise InputError(f"the percentages add up to {sum(amounts):g}, not 100. List the rest of the mixture too.")
    stated = Mixture(required_basis(basis), dict(zip(names, amounts, strict=True)))
    return attrs.evolve(chosen.select(names), mixture=stated)


def calculator_for(config: Config) -> Calculator:
    """A component that is absent from the mixture must not stop the answer for lack of data."""
    try:
        return compose(config)
    except MissingDataError:
        mixture = config.mixture
        present = {name: amount for name, amount in mixture.amounts.items() if amount} if mixture else {}
        if not mixture or len(present) in (0, len(mixture.amounts)):
            raise
    return compose(attrs.evolve(config.select(list(present)), mixture=Mixture(mixture.basis, present)))


def answer(config: Config, export: Path | None, scale: Scale, as_json: bool) -> None:
    if export:
        check_output(export, input_files(config), CONFIG_FORMATS)
    calculator = calculator_for(config)
    with at(config.path):
        estimate = calculator.estimate()
    if export:
        calculator.save(export)
    options.emit(as_json, estimate.to_dict(), lambda: estimate_text(estimate, scale))
