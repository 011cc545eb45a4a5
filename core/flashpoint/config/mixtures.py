"""Reads the amounts of a mixture or of a premix."""

from collections.abc import Mapping
from typing import Any

import attrs

from flashpoint.base.errors import InputError, at
from flashpoint.base.structuring import structure
from flashpoint.config.schema import Mixture
from flashpoint.formulation.amounts import Amount, basis_of, on_one_scale, parse_amount
from flashpoint.specs.component import Basis
from flashpoint.specs.sources import Query


@attrs.frozen
class _WrittenMixture:
    basis: Basis
    amounts: dict[str, Any]


def parse_mixture(table: object) -> Mixture:
    written = structure(table, _WrittenMixture, "mixture")
    amounts = parse_amounts(written.amounts, written.basis, "mixture.amounts")
    return Mixture(written.basis, dict(zip(written.amounts, amounts, strict=True)))


def parse_amounts(written: Mapping[Any, Any], basis: Basis, place: str) -> list[Amount]:
    """Those of a mixture or of a premix, on one scale."""
    amounts = each_amount(written, place)
    with at(place):
        if (implied := basis_of(amounts)) not in (None, basis):
            raise InputError(
                f"the units are by {implied}, and the basis is {basis}. Make them agree.", code="conflicting-basis"
            )
        return on_one_scale(amounts)


def each_amount(written: Mapping[Any, Any], place: str) -> list[Amount]:
    amounts = []
    for key, value in written.items():
        name = key.name if isinstance(key, Query) else key
        if isinstance(value, str):
            with at(f"{place}.{name}"):
                amounts.append(parse_amount(value))
        elif (number := structure(value, float, f"{place}.{name}")) < 0:
            raise InputError(
                f"{place}: the amount of '{name}' is negative ({number:g}). Use zero or more.", code="bad-amount"
            )
        else:
            amounts.append(Amount(number, number))
    return amounts
