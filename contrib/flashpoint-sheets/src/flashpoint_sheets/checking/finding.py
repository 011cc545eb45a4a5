"""Whether what a sheet states agrees with its composition."""

import math
from collections.abc import Callable
from typing import Literal, NamedTuple

from flashpoint_sheets.sheet import Stated

Finding = Literal["stated-too-high", "stated-too-low", "cannot-tell", "agrees"]

# The flash points of each category, in °C (GHS, table 2.6.1). Above the last, no liquid is classed as flammable.
_CATEGORY_C = {1: (-math.inf, 23.0), 2: (-math.inf, 23.0), 3: (23.0, 60.0), 4: (60.0, 93.0)}
NOT_FLAMMABLE_C = 93.0
# An open cup reads higher than a closed one, commonly by 5 to 10 K. Model-supplied and unchecked.
_OPEN_CUP_K = 10.0


class Claim(NamedTuple):
    """A statement, and the closed-cup flash points in °C that would bear it out."""

    words: str
    low: float
    high: float


class Reach(NamedTuple):
    """The flash points in °C that the composition allows. The two functions are costly, and called only if needed."""

    low: float
    high: float
    """The ends of the estimate's interval, which takes in its doubts."""
    estimate: float
    high_as_listed: Callable[[], float]
    """The upper end for the known ingredients alone, at the mildest that their ranges allow."""
    high_if_diluted: Callable[[], float]
    """The same, if all that is undisclosed or unknown is a diluent."""


def claims_of(stated: Stated) -> list[Claim]:
    """The flash point first, and then the category."""
    claims = []
    if (celsius := stated.flash_point_C) is not None:
        low = -math.inf if stated.bound == "<" else celsius - (_OPEN_CUP_K if stated.method == "open" else 0)
        high = math.inf if stated.bound == ">" else celsius
        bound = {">": "over", "<": "under"}.get(stated.bound or "", "of")
        cup = " in an open cup" if stated.method == "open" else ""
        claims.append(Claim(f"a flash point {bound} {celsius:.1f} °C{cup}", low, high))
    elif stated.bound == "none" and stated.category is None:
        # Beside a category, "not applicable" only means that no value is given.
        claims.append(Claim("no flash point", NOT_FLAMMABLE_C, math.inf))
    if stated.category:
        claims.append(Claim(f"category {stated.category}", *_CATEGORY_C[stated.category]))
    return claims


def is_in_milder_category(claim: Claim, flash_point_C: float) -> bool:
    return any(flash_point_C < limit <= claim.low for _, limit in _CATEGORY_C.values())


def judge(claims: list[Claim], reach: Reach, *, has_unknowns: bool) -> tuple[Finding, str]:
    """Return the finding and its reason."""
    highest = max(claims, key=lambda claim: claim.low)
    if highest.low > reach.estimate and highest.low > reach.high_as_listed():
        limit = max(reach.high, reach.high_as_listed(), reach.high_if_diluted())
        if highest.low > limit:
            return "stated-too-high", (
                f"The sheet states {highest.words}, but even the mildest composition that it allows should flash at "
                f"{limit:.1f} °C or below. This is no proof of an error. It is a reason to ask the supplier for the "
                "test report."
            )
        return "cannot-tell", (
            f"The sheet states {highest.words}. The listed ingredients alone would flash lower, but what is "
            "undisclosed or unknown may dilute them enough."
        )
    first = claims[0]
    if first.high < min(reach.low, NOT_FLAMMABLE_C):
        if has_unknowns:
            return "cannot-tell", f"The sheet states {first.words}, which may be due to what is undisclosed or unknown."
        expected = "should not flash" if math.isinf(reach.low) else f"should flash at {reach.low:.1f} °C or above"
        return "stated-too-low", (
            f"The sheet states {first.words}, but the listed ingredients {expected}. The supplier may be cautious, or "
            "the product may hold something volatile that is not listed. Ask, and go by the sheet until then."
        )
    words = " and ".join(claim.words for claim in claims)
    if first.high < reach.low:
        return "agrees", f"The sheet states {words}. The estimate is higher, and neither makes it a flammable liquid."
    return "agrees", f"The sheet states {words}, which its composition allows."
