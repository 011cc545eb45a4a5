"""A mixture as typed on the command line: NAME=AMOUNT ... --basis BASIS."""

import math
from pathlib import Path
from typing import Annotated

import typer

from flashpoint._amounts import check_basis
from flashpoint._component import Basis
from flashpoint._composer import configure
from flashpoint._config import Config
from flashpoint._errors import InputError

Parts = Annotated[list[str] | None, typer.Argument(metavar="NAME=AMOUNT...", help="Components and their amounts.")]


def split_parts(parts: list[str] | None) -> tuple[list[str], list[str]]:
    if not parts:
        raise InputError("no mixture is given. List it as NAME=AMOUNT, such as: ethanol=40 water=60 --basis volume")
    pairs = [part.rpartition("=") for part in parts]
    for part, (name, _, _) in zip(parts, pairs, strict=True):
        if not name.strip():
            raise InputError(f"'{part}' is not NAME=AMOUNT. Quote a name that has spaces: \"ethyl acetate=40\".")
    return [name for name, _, _ in pairs], [amount for _, _, amount in pairs]


def parse_amount(name: str, text: str) -> float:
    try:
        amount = float(text.strip().removesuffix("%"))
    except ValueError:
        amount = math.nan
    if not math.isfinite(amount) or "_" in text:
        raise InputError(f"{name}={text}: the amount is not a number. Write one with a decimal point and no unit.")
    if amount < 0:
        raise InputError(f"{name}={text}: the amount is negative. Use zero or more.")
    return amount


def parse_amounts(names: list[str], texts: list[str]) -> list[float]:
    amounts = list(map(parse_amount, names, texts))
    if any("%" in text for text in texts) and abs(sum(amounts) - 100) > 1:
        raise InputError(f"the percentages add up to {sum(amounts):g}, not 100. List the rest of the mixture too.")
    return amounts


def required_basis(basis: str | None) -> Basis:
    if basis is None:
        raise InputError(
            "--basis is missing. Give --basis mole, mass or volume: 40 % ethanol is a different liquid by each."
        )
    return check_basis(basis.lower())


def config_for(names: list[str], config: Path | None, library: Path | None, **models: str | None) -> Config:
    return configure(config or {}, library, **models).select(names)
