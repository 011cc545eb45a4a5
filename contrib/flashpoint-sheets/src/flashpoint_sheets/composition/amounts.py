"""What the grammar makes of a figure in section 3."""

from contextlib import suppress
from functools import lru_cache

from flashpoint import InputError
from flashpoint.text import PERCENT, Amount, DecimalMark, Unit, parse_amount


@lru_cache(maxsize=1024)
def share_in(text: str, unit: Unit = PERCENT, mark: DecimalMark = None) -> Amount | None:
    """Return the figure in per cent, or None if it falls, exceeds 100 %, or can be read in two ways."""
    with suppress(InputError):
        share = parse_amount(text, unit, mark).converted()
        if share.unit and share.unit.is_share and share.high <= 100 + 1e-9:
            return share._replace(low=round(share.low, 10), high=round(share.high, 10))
    return None


@lru_cache(maxsize=1024)
def may_be_limit(text: str) -> bool:
    """Tell whether its unit is one such as ppm or g/L, in which limits and doses are given too."""
    with suppress(InputError):
        unit = parse_amount(text, mark=".").unit
        return unit is not None and "‰" not in text and (unit.factor != 1 or "%" not in text) and unit != PERCENT
    return "ppm" in text
