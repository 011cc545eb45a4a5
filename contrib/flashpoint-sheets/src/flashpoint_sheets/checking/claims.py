"""What a sheet's statements claim of its closed-cup flash point."""

import math
from typing import NamedTuple

from flashpoint_sheets.sheet import Stated
from flashpoint_sheets.statements.classes import CATEGORY_C, PACKING_GROUP_C

NOT_FLAMMABLE_C = CATEGORY_C[4][1]
_JUST_BELOW_K = 0.1
# An open cup reads higher than a closed one, commonly by 5 to 10 K. Model-supplied and unchecked.
_OPEN_CUP_K = 10.0


class Claim(NamedTuple):
    """A statement, and the closed-cup flash points in °C that would bear it out."""

    words: str
    low: float
    high: float
    category: int
    """The GHS category that it implies at the least. 2 stands for 1 too, and 5 for none."""


def category_at(celsius: float) -> int:
    """Return the GHS category of a flash point, as `Claim` has it."""
    return (
        2
        if celsius < CATEGORY_C[3][0]
        else 3
        if celsius <= CATEGORY_C[3][1]
        else 4
        if celsius <= NOT_FLAMMABLE_C
        else 5
    )


def claims_of(stated: Stated) -> list[Claim]:
    """Return the sheet's claims: the flash point first, and then the category."""
    claims = []
    if (celsius := stated.flash_point_C) is not None:
        low = -math.inf if stated.bound == "<" else celsius - (_OPEN_CUP_K if stated.method == "open" else 0)
        high = math.inf if stated.bound == ">" else celsius if stated.upper_C is None else stated.upper_C
        bound = {">": "over", "<": "under"}.get(stated.bound or "", "of")
        value = f"{celsius:.1f} °C" + ("" if stated.upper_C is None else f" to {stated.upper_C:.1f} °C")
        cup = " in an open cup" if stated.method == "open" else ""
        category = category_at(low + _JUST_BELOW_K if stated.bound == ">" else low)
        claims.append(Claim(f"a flash point {bound} {value}{cup}", low, high, category))
    elif stated.bound == "none" and stated.category is None and stated.transport is None:
        # Beside a class, "not applicable" only means that no value is given.
        claims.append(Claim(f"no flash point ('{stated.text}')", NOT_FLAMMABLE_C, math.inf, 5))
    if stated.category:
        claims.append(Claim(f"category {stated.category}", *CATEGORY_C[stated.category], max(stated.category, 2)))
    return claims


def hazard_ceiling_C(stated: Stated) -> float:
    """Return the highest flash point that is in no milder class than any statement. inf if none sets a limit."""
    limits = [math.inf]
    if stated.flash_point_C is not None and stated.bound != ">":
        limits.append(stated.flash_point_C - _JUST_BELOW_K if stated.bound == "<" else stated.flash_point_C)
    of_classes = [CATEGORY_C[stated.category][1]] if stated.category else []
    of_classes += [PACKING_GROUP_C[stated.transport]] if stated.transport else []
    # 23 °C itself is in the milder class, unlike the other limits.
    return min(limits + [limit - _JUST_BELOW_K if limit == CATEGORY_C[3][0] else limit for limit in of_classes])
