"""The solved compositions as columns, and what the evidence says of each."""

from typing import NamedTuple

import attrs
import numpy as np

from flashpoint.base.arrays import Array, Indices, Mask
from flashpoint.specs.readings import Flag

SUPPLIER_IS_RIGHT = 0.9
"""The chance that a supplier's value holds for what is delivered. Chosen by judgement."""


class Columns(NamedTuple):
    """Says what each solved composition is."""

    row: Indices
    """The product that it is a reading of. The worst case of each composition is a product of its own."""
    name: list[str]
    chance: Array
    middle: Indices
    """For a worst case, the column with the middle of its ranges. Any other column has its own position."""

    @property
    def product(self) -> Indices:
        """The `row` of the product that was asked for, also for a worst case."""
        return self.row[self.middle]

    def any_of_product(self, holds: Mask) -> Mask:
        """Tell for each test and column whether something holds for any column of that product."""
        found, (tests, columns) = np.full(holds.shape, False), np.nonzero(holds)
        found[tests, self.product[columns]] = True
        return found[:, self.product]

    def least_of_row(self, values: Array) -> Array:
        """Return for each column the least value of its row: a test is of a product, whichever reading is right."""
        least = np.full(len(values), np.inf)
        np.fmin.at(least, self.row, values)
        return least[self.row]


def first_of_each(order: Indices, rows: Indices) -> Indices:
    """Return the first position of each product, from an order that keeps the products apart."""
    return order[np.flatnonzero(np.diff(rows[order], prepend=-1))]


@attrs.frozen(kw_only=True)
class NearestTest:
    """The test result, or supplier's value, whose blend is most like the one that an `Estimate` is for.

    Attributes
    ----------
    flash_point_K : float
        What was measured. Of several tests of one blend, the lowest.
    calculated_K : float or None
        What its blend is calculated to give without any test. None if nothing in it can burn.
    id, source : str
        Its name in the laboratory's table, and the file and line. Empty if it has none.
    nearness : float
        1 for the very mixture, falling toward 0.
    is_same_blend : bool
    premix : str or None
        For a supplier's value, the premix that it is for.
    is_absorbed : bool
        False if it is too far off to explain. It then leads the result if it is lower, and else moves nothing.
    is_upper_limit : bool
        True if the closed cup may flash lower still, as for "< 21 °C" or a test in an open cup.
    """

    flash_point_K: float
    calculated_K: float | None
    id: str = ""
    source: str = ""
    nearness: float = 1.0
    is_same_blend: bool = False
    premix: str | None = None
    is_absorbed: bool = True
    is_upper_limit: bool = False

    @property
    def is_below_calculation(self) -> bool:
        return self.calculated_K is None or self.flash_point_K < self.calculated_K

    @property
    def label(self) -> str:
        """Its id and source in brackets, after a space; or nothing."""
        named = ", ".join(filter(None, (self.id and f"'{self.id}'", self.source)))
        return named and f" ({named})"


@attrs.frozen(eq=False, kw_only=True)
class Lesson:
    """What the evidence says of each blend, in kelvin."""

    moves: dict[str, Array]
    """By the key of the input that accounts for each."""
    by_suppliers: Array
    """The part of the move that rests on suppliers' values."""
    settled: Array
    """The share of the variance that is gone."""
    trust: Array
    """From 0 to 1: how far a test of the like product vouches for this reading of it."""
    low_test: Array
    """Where a test that is far below the calculation puts the flash point, or else inf."""
    lowest_own: Array
    """The lowest test of the very blend, or else inf."""
    nearest: list[NearestTest | None]
    flags: list[Flag]

    @classmethod
    def empty(cls, count: int) -> "Lesson":
        by_suppliers, settled, trust = np.zeros((3, count))
        low_test, lowest_own = np.full((2, count), np.inf)
        return cls(
            moves={},
            by_suppliers=by_suppliers,
            settled=settled,
            trust=trust,
            low_test=low_test,
            lowest_own=lowest_own,
            nearest=[None] * count,
            flags=[],
        )
