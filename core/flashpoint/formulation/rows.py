"""What every way in fills, and what is made of it: rows, and a mixture."""

from collections.abc import Mapping, Sequence
from numbers import Real
from typing import Any, NamedTuple

import attrs

from flashpoint.base.errors import InputError, at
from flashpoint.base.notices import Notice
from flashpoint.base.units import Basis
from flashpoint.formulation.recipe import Recipe, recipe_of
from flashpoint.specs.sources import Query, name_key
from flashpoint.text import Amount, DecimalMark, Temperature, find_decimal_mark, parse_amount


class Row(NamedTuple):
    """One ingredient, as the command line, a config, a table, a data sheet or a request gives it.

    Attributes
    ----------
    name : str
    amount : Amount
    cas : str or None
    strength : Amount or None
        How much of the ingredient is the named substance. A bare number is per cent.
    carrier : str
        What the remainder of the ingredient is.
    flash_point : Temperature or None
        The ingredient's own.
    place : str
        Where it was written, such as "line 7", for messages.
    """

    name: str
    amount: Amount
    cas: str | None = None
    strength: Amount | None = None
    carrier: str = ""
    flash_point: Temperature | None = None
    place: str = ""


@attrs.frozen
class Mixture:
    """Rows as `Formulator.formulate` gives them back.

    Attributes
    ----------
    basis : {"mole", "mass", "volume"}
    amounts : dict
        The `Amount` of each `Query`: all bare numbers, all in per cent, or all in one size.
    notices : tuple of Notice
        What was assumed or converted.
    """

    basis: Basis
    amounts: dict[Query, Amount]
    notices: tuple[Notice, ...] = ()

    def recipe(self, names: Sequence[str] | None = None) -> Recipe:
        """Return the `middle` and the `limits` of the amounts, in their own order or in that of these names."""
        by_key = {name_key(query.name): amount for query, amount in self.amounts.items()}
        recipe = recipe_of([by_key[name_key(name)] for name in names] if names else list(self.amounts.values()))
        return recipe._replace(notices=(*self.notices, *recipe.notices))

    def to_dict(self, *, with_units: bool = False) -> dict[str, Any]:
        """Return it as a config's [mixture], with its doubts."""
        amounts = {query.name: amount.written(with_unit=with_units) for query, amount in self.amounts.items()}
        doubts = [notice.to_table() for notice in self.notices if notice.severity == "doubt"]
        return {"basis": self.basis, "amounts": amounts} | ({"notices": doubts} if doubts else {})


def rows_of(written: Mapping[Any, Any], place: str) -> list[Row]:
    """Read a mapping from names, or queries, to amounts: those of a config's mixture, of a premix, or of a call."""
    rows, mark = [], find_decimal_mark(value for value in written.values() if isinstance(value, str))
    for key, value in written.items():
        name, cas = (key.name, key.cas) if isinstance(key, Query) else (key, None)
        with at(f"{place}.{name}"):
            rows.append(Row(name, _amount_of(value, mark), cas, place=place))
    return rows


def _amount_of(value: object, mark: DecimalMark) -> Amount:
    if isinstance(value, Amount | str):
        return value if isinstance(value, Amount) else parse_amount(value, mark=mark)
    if isinstance(value, bool) or not isinstance(value, Real):
        raise InputError(f'{value!r:.60} is not a number. Write one, or text such as "10-25".', code="wrong-type")
    if not 0 <= value < 1e300:  # type: ignore[operator]
        raise InputError("it is negative, or is not finite. Use zero or more.", code="bad-amount")
    return Amount(float(value), float(value))
