"""Whether what a sheet states agrees with its composition."""

import math
from collections.abc import Callable, Iterable, Sequence
from typing import Any, Literal, NamedTuple

from flashpoint import Estimate
from flashpoint.plugin import ZERO_CELSIUS, Blend, Component, Signs
from flashpoint_sheets.checking.claims import NOT_FLAMMABLE_C, Claim, category_at, claims_of
from flashpoint_sheets.sheet import Sheet

Finding = Literal["stated-too-high", "stated-too-low", "cannot-tell", "agrees"]
REST_IS_WATER = "the rest is water"

# Two laboratories differ by up to about 5 K, and by 7 % of the value in °C where that is more. These are close to the
# reproducibility of ASTM D56 and D93, model-supplied and unchecked.
_LABORATORIES_K, _LABORATORIES_SHARE = 5.0, 0.07
_DOUBTS_OF_IDENTITY = ("name-cas-mismatch", "words-not-understood")
# All chosen by judgement.
_PLAUSIBLE = 0.025  # the chance from which a reading, such as a smothered flame, clears a sheet
_MOSTLY_PERCENT = 50.0


class Judgement(NamedTuple):
    finding: Finding
    reason: str
    changes_class: bool = False
    may_be_milder: bool = False
    """Whether a milder class is stated, which the estimate rules out and a generous reading does not."""


def _margin_K(celsius: float) -> float:
    return max(_LABORATORIES_K, _LABORATORIES_SHARE * celsius)


def lowest_C(estimate: Estimate) -> float:
    """Return the low end of the interval, or of the worst case's. inf if neither reaches a flash point."""
    intervals = (each.interval_K for each in (estimate, estimate.worst_case) if each)
    return min((interval[0] for interval in intervals if interval), default=math.inf) - ZERO_CELSIUS


def _highest_C(readings: Iterable[Any]) -> float:
    """Return the highest end of these readings' own intervals. inf if there are none."""
    return float(max(((each.interval_K or (0, math.inf))[1] for each in readings), default=math.inf)) - ZERO_CELSIUS


def _allows(estimate: Estimate, claim: Claim) -> bool:
    """Tell whether the likeliest composition may flash as high as is claimed, in some laboratory."""
    highest = _highest_C([next(each for each in estimate.readings if each.is_composition)])
    return claim.low <= highest + _margin_K(highest)


def judge(
    sheet: Sheet, estimate: Estimate, mildest: Callable[[], Sequence[Estimate]], *, has_unknowns: bool
) -> Judgement:
    """Return the finding. `mildest` solves the readings that favour the supplier, and is called only if it must be."""
    claims = claims_of(sheet.stated)
    if not claims:
        return Judgement("cannot-tell", "No flash point and no category were found in the sheet.")
    if not sheet.is_complete:
        return Judgement("cannot-tell", "Part of section 3 was not understood.")
    if not sheet.ingredients:
        return Judgement("cannot-tell", "The sheet lists no ingredient that its statements could be held against.")
    highest, first, low = max(claims, key=lambda claim: claim.low), claims[0], lowest_C(estimate)
    words = " and ".join(claim.words for claim in claims)
    if min(low, *(claim.high for claim in claims)) > NOT_FLAMMABLE_C:
        reason = f"The sheet states {words}. Neither that nor the estimate makes it a flammable liquid."
        return Judgement("agrees", reason)
    if not _allows(estimate, highest) and not _allows(estimate.mildest_case or estimate, highest):
        return _judge_high(highest, sheet, estimate, () if sheet.has_upper_limits else mildest())
    if first.high + _margin_K(first.high) < low and first.high < NOT_FLAMMABLE_C:
        if has_unknowns or estimate.undisclosed_percent > _MOSTLY_PERCENT:
            reason = f"The sheet states {first.words}, which may be due to what is undisclosed or unknown."
            return Judgement("cannot-tell", reason)
        expected = "should not flash" if math.isinf(low) else f"should flash at {low:.1f} °C or above"
        reason = (
            f"The sheet states {first.words}, but the listed ingredients {expected}. The supplier may be cautious, or "
            "the product may hold something volatile that is not listed. Ask, and go by the sheet until then."
        )
        return Judgement("stated-too-low", reason, changes_class=category_at(low) > category_at(first.high))
    reason = f"The sheet states {words}, which its composition allows."
    return Judgement("agrees", reason, may_be_milder=_states_milder_class(sheet, estimate))


def _states_milder_class(sheet: Sheet, estimate: Estimate) -> bool:
    own = category_at(math.inf if estimate.flash_point_C is None else estimate.flash_point_C)
    return min(each.category for each in claims_of(sheet.stated)) > own


def _judge_high(claim: Claim, sheet: Sheet, estimate: Estimate, mildest: Sequence[Estimate]) -> Judgement:
    """Judge a claim that the likeliest reading rules out."""
    readings = [each for own in mildest for each in own.readings if _is_plausible(each, sheet)]
    limit = max(_highest_C(readings), _highest_C([estimate.leading]))
    is_ruled_out = claim.low > limit + _margin_K(limit) and limit <= NOT_FLAMMABLE_C
    # Of a little fuel in water, "none" may only mean that it does not go on burning.
    is_watery = sheet.stated.bound == "none" and category_at(limit) > 3 and _is_mostly(_is_water, readings)
    # A cup often shows no flash over a halocarbon, even one whose vapour can burn.
    is_halocarbon = claim.high == math.inf and _is_mostly(_is_halocarbon, readings)
    is_misnamed = any(each.code in _DOUBTS_OF_IDENTITY for each in estimate.doubts)
    if not is_ruled_out or is_watery or is_halocarbon or is_misnamed:
        reason = (
            f"The sheet states {claim.words}. The likeliest reading of its composition flashes lower, but another "
            "allows it."
        )
        return Judgement("cannot-tell", reason, may_be_milder=_states_milder_class(sheet, estimate))
    category = category_at(limit)
    changes_class = category < claim.category
    consequence = f", which is GHS category {category}{'' if category == 2 else ' or worse'}" if changes_class else ""
    reason = (
        f"The sheet states {claim.words}, but {_cause(sheet, mildest[-1])} the product should flash at "
        f"{limit:.1f} °C or below{consequence}, so please send the test report or check the sheet."
    )
    return Judgement("stated-too-high", reason, changes_class)


def _is_plausible(reading: Any, sheet: Sheet) -> bool:
    """Tell whether a reading could clear the sheet. Signs can rule out water, but hardly tell a resin from an oil."""
    is_told_by_signs = reading.name == REST_IS_WATER and sheet.signs != Signs()
    return bool(reading.chance >= _PLAUSIBLE or (reading.is_composition and not is_told_by_signs))


def _is_water(component: Component) -> bool:
    return "water" in component.traits


def _is_halocarbon(component: Component) -> bool:
    return component.role != "non-volatile" and not component.atoms.keys().isdisjoint({"F", "Cl", "Br"})


def _is_mostly(is_kind: Callable[[Component], bool], readings: Iterable[Any]) -> bool:
    """Tell whether any of the readings is mostly of this kind."""
    blends = (each.subject for each in readings if isinstance(each.subject, Blend))
    shares = (zip(blend.ingredients, blend.mass_percent or (), strict=False) for blend in blends)
    return any(sum(percent for each, percent in own if is_kind(each)) > _MOSTLY_PERCENT for own in shares)


def _cause(sheet: Sheet, estimate: Estimate) -> str:
    """Name the row that gives most of the vapour, with its amount."""
    shares = {each["name"]: each["vapour_share"] or 0 for each in estimate.to_dict()["components"]}
    row = max(sheet.ingredients, key=lambda each: shares.get(each.name, 0))
    return f"with {row.amount} of {row.name}" if shares.get(row.name) and not row.is_rest else "with these ingredients"
