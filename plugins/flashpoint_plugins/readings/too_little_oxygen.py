from collections.abc import Iterator

import numpy as np

from flashpoint.plugin import (
    ATMOSPHERE,
    Array,
    Flag,
    Mask,
    ModelInfo,
    Notice,
    Outcome,
    Products,
    System,
    Vapours,
    hookimpl,
)
from flashpoint_plugins.sources.kinds.in_the_cup import LEAST_OXYGEN

_OXYGEN_IN_AIR = 0.2095
# All chosen by judgement.
_CHANCE = 0.85
_BOILS_OFF = 0.1  # by mass: so little of an inert liquid is gone during a test
_SMOTHERS_FROM = 0.55  # of the atmosphere: the inert vapour alone must reach this
_SEARCHED_K = np.arange(150.0, 700.0)

_TEXT = "Its vapour leaves too little oxygen for a flame. "
_BECOMES_FLAMMABLE = Notice(
    "flammable-as-it-dries", _TEXT + "A fuel stays behind as it evaporates, so it can become flammable in use."
)
_STAYS_SMOTHERED = Notice(
    "too-little-oxygen",
    _TEXT + "At first, no fuel gathers in the liquid as it evaporates. Its vapour may still burn once mixed with air.",
)


class TooLittleOxygen:
    """Where the saturated air at the flash point holds less than every fuel's least_oxygen, the chance of no flash is
    0.85. For most fuels that takes 0.62 atm of vapour, which water gives at 87 °C. A liquid with at most a tenth of
    inert parts keeps its number, as those boil off in a test.
    """

    info = ModelInfo(
        name="too-little-oxygen",
        summary="A liquid does not flash if its steam or halogenated vapour leaves too little oxygen.",
        reference="the limit is model-recalled; no real flash that we know of lies beyond it",
        valid_range="liquids with water or a halocarbon",
        needs=(LEAST_OXYGEN.name,),
    )

    def __init__(self, system: System) -> None:
        members = system.components
        self._least_oxygen = np.array(
            [[each.value(LEAST_OXYGEN.name) if LEAST_OXYGEN.name in each.data else 0.0] for each in members]
        )
        self._molar_masses = np.array([[c.value("molar_mass") if "molar_mass" in c.data else np.nan] for c in members])
        inert = [each for each in members if each.role == "inert" and each.vapour_pressure and not each.is_left_out]
        self.keeps_the_number = not (inert and self._least_oxygen.any())
        with np.errstate(all="ignore"):
            most_Pa = sum((np.exp(each.ln_p(_SEARCHED_K)) for each in inert), np.zeros(len(_SEARCHED_K)))
        self.keeps_the_number_below_K = float(_SEARCHED_K[np.argmax(most_Pa > _SMOTHERS_FROM * ATMOSPHERE)] - 1)

    def may_change_the_number(self, products: Products, flash_point_K: Array) -> Mask:
        inert, fuel = (products.having(role) @ products.fractions for role in ("inert", "flammable"))
        is_hot = np.isfinite(flash_point_K) & (flash_point_K >= self.keeps_the_number_below_K)
        return np.asarray(is_hot & (inert > _BOILS_OFF * (inert + fuel)))

    def outcomes(self, products: Products, vapours: Vapours) -> Iterator[Outcome | Flag]:
        if self.keeps_the_number:
            return
        is_inert, is_fuel, p = products.having("inert"), products.having("flammable")[:, None], vapours.pressures
        needed = np.where(is_fuel & (p > 0), self._least_oxygen, np.inf).min(axis=0)
        is_smothered = _OXYGEN_IN_AIR * (1 - p.sum(axis=0) / ATMOSPHERE) < needed
        is_smothered &= is_inert @ p > _SMOTHERS_FROM * ATMOSPHERE
        is_smothered &= self.may_change_the_number(products, vapours.flash_point_K)
        yield Outcome("too little oxygen is left", _CHANCE * is_smothered)
        # A fuel gathers in the liquid if it gives less vapour for each mole than the inert part does.
        moles = products.fractions / self._molar_masses
        leaves_first = p * moles[is_inert].sum(axis=0) >= moles * (is_inert @ p)
        gathers = (is_fuel & (products.fractions > 0) & ~leaves_first).any(axis=0)
        yield Flag(_BECOMES_FLAMMABLE, is_smothered & gathers)
        yield Flag(_STAYS_SMOTHERED, is_smothered & ~gathers)


@hookimpl
def flashpoint_reading_models() -> list[type]:
    return [TooLittleOxygen]


@hookimpl
def flashpoint_properties() -> list[object]:
    return [LEAST_OXYGEN]
