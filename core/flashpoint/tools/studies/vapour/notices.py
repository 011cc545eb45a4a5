"""The notices about a headspace. With many cases, a notice is given if it applies to any."""

from flashpoint import Notice
from flashpoint.plugin import ZERO_CELSIUS

MUCH_INERT_VAPOUR = 0.2  # of the headspace: here it begins to smother. Chosen by judgement.
# Germany's BG RCI advises staying this far below the flash point.
MARGIN_IF_PURE_K, MARGIN_IF_MIXED_K = 5.0, 15.0
# All chosen by judgement.
NEAR_ATMOSPHERIC_PA = (80e3, 110e3)
MAY_SELF_IGNITE_K = ZERO_CELSIUS + 160
AGREEMENT_K = 1.0

BOILS = Notice(
    "boils",
    "The liquid boils at this temperature and pressure. Its vapour drives the air out, or raises the pressure of a "
    "sealed vessel. Any flammable vapour that escapes can burn where it meets air.",
)
RICH = Notice(
    "rich-is-not-safe",
    "A rich headspace is a hazard too. It passes through the flammable range when air gets in, as on opening or "
    "emptying, and when it cools. Vapour that escapes can burn.",
)
LEAN = Notice(
    "lean-vapour-only", "Lean holds for the vapour alone. A mist or a foam can burn far below the flash point."
)
NEAR_LIMIT = Notice(
    "near-explosion-limit",
    "The temperature is within the uncertainty of an explosion point. Treat the headspace as flammable.",
)
RICH_IN_RANGES = Notice(
    "rich-in-worst-case",
    "It is rich for the most volatile mixture that the ranges allow. Another may be flammable.",
)
UNDISCLOSED = Notice(
    "undisclosed-vapour",
    "The undisclosed part may add to the vapour, or hold it back, so the headspace may be flammable.",
)
_SMALL_MARGIN = "It is less than {:g} K below its flash point, the margin that BG RCI advises for a {}."
SMALL_MARGIN_IF_PURE = Notice("small-margin", _SMALL_MARGIN.format(MARGIN_IF_PURE_K, "pure liquid"))
SMALL_MARGIN_IF_MIXED = Notice("small-margin", _SMALL_MARGIN.format(MARGIN_IF_MIXED_K, "mixture"))
FLASHES_FIRST = Notice(
    "flashes-below-lower-limit",
    "It flashes before its vapour reaches the lower limit, so the data disagree. Go by the flash point: the headspace "
    "counts as flammable from there.",
)
OTHER_PRESSURE = Notice(
    "limits-for-one-atmosphere",
    "The explosion limits are those of air near 1 atm, and the effect of pressure is calculated only. A higher "
    "pressure raises the upper limit.",
)
HOT = Notice("may-self-ignite", "Some vapours ignite by themselves at this temperature. That is not checked.")
MUCH_INERT = Notice(
    "inert-headspace",
    f"Over {MUCH_INERT_VAPOUR:.0%} of the headspace is inert vapour. It is counted as air, and gets no credit.",
)
