from collections.abc import Iterator

import numpy as np

from flashpoint.plugin import ATMOSPHERE, Ceiling, Flag, ModelInfo, Notice, Outcome, Products, System, Vapours, hookimpl

# The inert share of the atmosphere at the flash point, from where it begins to smother to where that is as likely as
# not. Water gives 0.2 at 60 °C and 0.38 at 75 °C. Chosen by judgement.
_SMOTHERS_FROM, _SMOTHERS_HALF = 0.2, 0.38
# The same start for a fuel that is dissolved in assumed water, which is water's at 35 °C. Data sheets state "none" for
# many such products that would flash, and this allows for it. Chosen in a trial on real products.
_ASSUMED_SMOTHERS_FROM = 0.055
# K. Water has that pressure so far below its boiling point.
_HALF_BELOW_BOILING_K = 25.0
# All chosen by judgement.
_MUCH_WATER = 0.1  # by mass
_CHANCE_WITH_HALOGENS = 0.4
_OWN_LAYER = 0.5  # a fuel with this activity is hardly diluted by the water
_MUCH_ASSUMED = 0.1  # by mass
_RULES_THE_VAPOUR = 0.5  # as a share of its flammability
_NEARLY_PURE = 0.99  # by mass: a measured flash point then speaks for itself

_INERT_VAPOUR = Notice(
    "inert-vapour",
    "Much of the vapour is inert at the flash point, so a test may show a higher flash point or none. The liquid can "
    "become more flammable as its non-flammable part evaporates.",
)
_MARGINAL = Notice(
    "marginal-halocarbon",
    "A halogenated liquid that only just burns rules the vapour, so a test may show a higher flash point or none.",
)


class Smothering:
    """The chance of no flash rises with the logarithm of the inert vapour's pressure, from 0 at a fifth of the
    atmosphere to a half at 0.38. It is 0.4 where halogenated vapour outnumbers the fuel, or where a halogenated liquid
    that only just burns rules the vapour. A liquid that is calculated to boil its water first is given no chance of a
    flash within 25 K of that, where the steam has passed 0.38. The number stays that of the equation.
    """

    info = ModelInfo(
        name="smothering",
        summary="The chance that steam or halogenated vapour smothers the flame.",
        reference="chosen by judgement",
        valid_range="liquids with water or a halocarbon",
    )
    keeps_the_number = True

    def __init__(self, system: System) -> None: ...

    def outcomes(self, products: Products, vapours: Vapours) -> Iterator[Outcome | Ceiling | Flag]:
        is_inert = products.having("inert")
        if not (is_inert.any() or products.having("marginal halocarbon").any()):
            return
        inert = np.maximum(is_inert @ vapours.pressures / ATMOSPHERE, 1e-300)
        is_dissolved = (vapours.shares * vapours.activities).sum(axis=0) < _OWN_LAYER
        start = np.where((products.assumed > _MUCH_ASSUMED) & is_dissolved, _ASSUMED_SMOTHERS_FROM, _SMOTHERS_FROM)
        by_inert = 0.5 * np.clip(np.log(inert / start) / np.log(_SMOTHERS_HALF / start), 0, 1)
        # Halogens also quench a flame, so it is enough that they outnumber the fuel.
        quenches = (is_inert & products.having("halocarbon")) @ vapours.pressures > ~is_inert @ vapours.pressures
        is_marginal = products.having("marginal halocarbon") @ vapours.shares > _RULES_THE_VAPOUR
        is_marginal &= products.fractions.max(axis=0) < _NEARLY_PURE
        yield Outcome(
            "the vapour smothers the flame", np.maximum(by_inert, _CHANCE_WITH_HALOGENS * (quenches | is_marginal))
        )
        is_watery = products.having("water") @ products.fractions > _MUCH_WATER
        yield Ceiling(np.where(is_watery, vapours.boiling_point_K - _HALF_BELOW_BOILING_K, np.inf))
        yield Flag(_INERT_VAPOUR, (inert > _SMOTHERS_FROM) | quenches)
        yield Flag(_MARGINAL, is_marginal)


@hookimpl
def flashpoint_reading_models() -> list[type]:
    return [Smothering]
