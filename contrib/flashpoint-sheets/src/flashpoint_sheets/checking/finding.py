"""Whether what a sheet states agrees with its composition."""

import math
from collections.abc import Iterable
from typing import Any, Literal, NamedTuple

from flashpoint import Estimate
from flashpoint.plugin import ZERO_CELSIUS
from flashpoint_sheets.sheet import Stated

Finding = Literal["stated-too-high", "stated-too-low", "cannot-tell", "agrees"]

# The flash points of each category, in °C (GHS, table 2.6.1). Above the last, no liquid is classed as flammable.
_CATEGORY_C = {1: (-math.inf, 23.0), 2: (-math.inf, 23.0), 3: (23.0, 60.0), 4: (60.0, 93.0)}
NOT_FLAMMABLE_C = 93.0
CATEGORY_1_BOILS_C = 35.0
_JUST_BELOW_K = 0.1
# An open cup reads higher than a closed one, commonly by 5 to 10 K. Model-supplied and unchecked.
_OPEN_CUP_K = 10.0


class Claim(NamedTuple):
    """A statement, and the closed-cup flash points in °C that would bear it out."""

    words: str
    low: float
    high: float
    is_below: bool = False
    """Whether the flash point must lie below `high`, and not at it."""

    @property
    def highest(self) -> float:
        return self.high - _JUST_BELOW_K if self.is_below else self.high


def claims_of(stated: Stated) -> list[Claim]:
    """Return the sheet's claims: the flash point first, and then the category."""
    claims = []
    if (celsius := stated.flash_point_C) is not None:
        low = -math.inf if stated.bound == "<" else celsius - (_OPEN_CUP_K if stated.method == "open" else 0)
        high = math.inf if stated.bound == ">" else celsius
        bound = {">": "over", "<": "under"}.get(stated.bound or "", "of")
        cup = " in an open cup" if stated.method == "open" else ""
        claims.append(Claim(f"a flash point {bound} {celsius:.1f} °C{cup}", low, high, is_below=stated.bound == "<"))
    elif stated.bound == "none" and stated.category is None:
        # Beside a category, "not applicable" only means that no value is given.
        claims.append(Claim("no flash point", NOT_FLAMMABLE_C, math.inf))
    if stated.category:
        claims.append(
            Claim(f"category {stated.category}", *_CATEGORY_C[stated.category], is_below=stated.category <= 2)
        )
    return claims


def lowest_C(estimate: Estimate) -> float:
    """Return the low end of the interval, or of the worst case's. inf if neither reaches a flash point."""
    intervals = (each.interval_K for each in (estimate, estimate.worst_case) if each)
    return min((interval[0] for interval in intervals if interval), default=math.inf) - ZERO_CELSIUS


def _highest_C(readings: Iterable[Any]) -> float:
    """Return the highest end of these readings' own intervals."""
    return max((each.interval_K or (0, math.inf))[1] for each in readings) - ZERO_CELSIUS


def _likeliest_high_C(estimate: Estimate) -> float:
    """Return the high end of the likeliest composition's own interval."""
    return _highest_C([next(each for each in estimate.readings if each.is_composition)])


def judge(claims: list[Claim], estimate: Estimate, *, may_be_milder: bool, may_be_worse: bool) -> tuple[Finding, str]:
    """Return the finding and its reason. The two flags tell what the estimate's readings do not allow for."""
    highest, low = max(claims, key=lambda claim: claim.low), lowest_C(estimate)
    is_above_middle = highest.low > _likeliest_high_C(estimate)
    # The mild end is solved only if it is needed.
    mildest = (estimate.mildest_case or estimate) if is_above_middle else estimate
    if is_above_middle and highest.low > _likeliest_high_C(mildest):
        limit = _highest_C([*estimate.readings, *mildest.readings])
        if highest.low > limit and not may_be_milder:
            return "stated-too-high", (
                f"The sheet states {highest.words}, but every reading of its composition should flash at "
                f"{limit:.1f} °C or below. This is no proof of an error. It is a reason to ask the supplier for the "
                "test report."
            )
        return "cannot-tell", (
            f"The sheet states {highest.words}. The likeliest reading of its composition flashes lower, but "
            "another allows it."
        )
    first = claims[0]
    if first.high < min(low, NOT_FLAMMABLE_C):
        if may_be_worse:
            return "cannot-tell", f"The sheet states {first.words}, which may be due to what is undisclosed or unknown."
        expected = "should not flash" if math.isinf(low) else f"should flash at {low:.1f} °C or above"
        return "stated-too-low", (
            f"The sheet states {first.words}, but the listed ingredients {expected}. The supplier may be cautious, or "
            "the product may hold something volatile that is not listed. Ask, and go by the sheet until then."
        )
    words = " and ".join(claim.words for claim in claims)
    if first.high < low:
        return "agrees", f"The sheet states {words}. The estimate is higher, and neither makes it a flammable liquid."
    return "agrees", f"The sheet states {words}, which its composition allows."
