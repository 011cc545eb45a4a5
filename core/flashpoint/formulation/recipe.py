"""What a list of amounts says of a product: its middle composition, its limits, and what is left unsaid."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np

from flashpoint.base.arrays import Array
from flashpoint.base.errors import InputError
from flashpoint.base.notices import Notice
from flashpoint.text import Amount

# Sheets round, and list some parts twice, such as the ethylbenzene in xylene.
_MOST_PERCENT = 110.0
# What a total may lack by rounding alone.
_ROUNDING_PERCENT = 1e-6
_ROUNDING_OF_FRACTIONS = 0.02


class Recipe(NamedTuple):
    middle: Sequence[float]
    limits: tuple[Sequence[float], Sequence[float]] | None = None
    """The lowest and the highest per cent of each component, if any has a range."""
    is_whole: bool = True
    """Whether the amounts must add up to 100. If not, they may add up to less."""
    notices: tuple[Notice, ...] = ()
    scale: Literal["bare", "percent", "size"] = "bare"
    """Bare numbers and sizes, such as kilograms, are the whole product. Per cents may leave a part undisclosed."""
    measured_K: float | None = None
    """A test of this very product."""

    @property
    def undisclosed(self) -> float:
        """Per cent, for the middle of each range."""
        if self.scale != "percent":
            return 0.0
        missing = 100 - sum(self.middle)
        return missing if missing > _ROUNDING_PERCENT else 0.0

    def in_percent(self) -> "Recipe":
        """For a caller who says what the rest is: bare numbers are then per cent, unless they are a whole already."""
        if self.scale == "bare" and missing_percent(np.array([sum(self.middle)]))[0]:
            return self._replace(scale="percent", is_whole=False)
        return self


def missing_percent(totals: Array) -> Array:
    """What totals of bare numbers lack of 100. A total of 1 is a whole in fractions, and lacks nothing."""
    is_whole = (totals >= 100) | (np.abs(totals - 1) <= _ROUNDING_OF_FRACTIONS) | (totals <= 0)
    for total in totals[~is_whole & (totals < 1)]:
        raise InputError(
            f"the amounts add up to {total:g}, so they may be fractions or per cent. Give them in per cent with the "
            'sign, such as "20 %", so that the rest is right.',
            code="ambiguous-amounts",
        )
    return np.where(is_whole, 0.0, 100 - totals)


def recipe_of(amounts: Sequence[Amount]) -> Recipe:
    """From amounts on one scale."""
    lows, highs, units, *_ = zip(*amounts, strict=True)
    if lows == highs and not any(units):
        return Recipe(lows)
    low, high = list(lows), list(highs)
    if not any(unit and unit.is_share for unit in units):
        middle = [(least + most) / 2 for least, most in zip(low, high, strict=True)]
        if low == high:
            return Recipe(low, scale="size")
        scale = 100 / sum(high)
        limits = [scale * each for each in low], [scale * each for each in high]
        return Recipe(middle, limits, is_whole=False, scale="size")
    rests = [i for i, each in enumerate(amounts) if each.is_rest]
    if len(rests) > 1:
        raise InputError("more than one amount is the rest. Give all but one a number or a range.", code="bad-amount")
    least = sum(low)
    if least > (100 + 1e-6 if rests else _MOST_PERCENT) or max(high) > 100 + 1e-6:
        raise InputError(
            f"the percentages add up to {max(least, *high):g} or more, not 100. Check the amounts.", code="bad-total"
        )
    middle = [0.0 if each.is_rest else (each.low + each.high) / 2 for each in amounts]
    for i in rests:
        low[i], middle[i], high[i] = (max(100 - total, 0.0) for total in (sum(high) - 100, sum(middle), least))
    # Ranges that could make up 100 need not, or else a wider range could give a milder worst case.
    is_whole = bool(rests)
    notices = _total_notices(least)
    if all(most - fewest < 1e-12 for fewest, most in zip(low, high, strict=True)):
        return Recipe(middle, is_whole=is_whole, notices=notices, scale="percent")
    if least > 100:
        low = [each * 100 / sum(middle) for each in low]
    return Recipe(middle, (low, high), is_whole=is_whole, notices=notices, scale="percent")


def _total_notices(least: float) -> tuple[Notice, ...]:
    if least <= 101:
        return ()
    text = f"The percentages add up to {least:g}, and are scaled to 100. Is a part listed twice?"
    return (Notice("total-scaled", text),)
