from collections.abc import Iterator

import numpy as np

from flashpoint.plugin import (
    ATMOSPHERE,
    GAS_CONSTANT,
    Array,
    Component,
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
from flashpoint_plugins.sources.kinds.in_the_cup import LEAVES_WATER

# Half a volume of air to one of water. No usual cup has less, so the result errs low.
_AIR_M3_A_KG = 0.5e-3
_WARM_K = 333.15  # for the pressure of a trace that has wholly evaporated
# All chosen by judgement.
_CHANCE, _CHANCE_OF_HALF = 0.83, 0.15  # the second allows for twice the vapour, as with half that air
_HALF_WIDTH_K = 12.0  # usual for a fuel that is dilute in water
_NOTABLE_PA = 5.0  # under 1 % of a hydrocarbon's lower limit
_NOTHING_PA = 0.01  # Traces that could give only this are too few to give a notable pressure by the equation either.
_PLENTY_PA = 50e3  # Oils that could give this much together form a layer, which holds the traces.

_TOO_LITTLE = Notice(
    "too-little-for-the-cup",
    "A test's cup holds too little of a trace for it to give the vapour that is calculated. A tank with less air over "
    "the liquid can still have a flammable headspace: see `flashpoint vapour`.",
)


class FiniteCup:
    """A cup holds about half a volume of air to one of liquid. No trace in water can give more vapour than all of it
    would in that air, so the liquid is solved again with each pressure held to that. A hydrocarbon needs about 19 ppm
    to reach its lower limit. This has a chance of 0.83, and the same with half the air 0.15.
    """

    info = ModelInfo(
        name="finite-cup",
        summary="A trace in water that cannot fill a cup's air to its lower limit does not flash.",
        reference="a balance of mass; no measurement stands behind it",
        valid_range='water-based liquids, with fuels that have the trait "leaves water"',
    )

    def __init__(self, system: System) -> None:
        self._Pa_if_all = np.array([[_pressure_of_all(each)] for each in system.components])
        is_water = np.array(["water" in each.traits for each in system.components])
        self._water_over_fuel = 1.0 * is_water - [each.role == "flammable" for each in system.components]
        self.keeps_the_number = not (self._Pa_if_all.any() and is_water.any())

    def may_change_the_number(self, products: Products, flash_point_K: Array) -> Mask:
        at_most = self._Pa_if_all[:, 0].dot(products.fractions)
        if not (has_only_traces := (at_most > _NOTHING_PA) & (at_most < _PLENTY_PA)).any():
            return np.asarray(has_only_traces)
        return np.asarray(
            has_only_traces & np.isfinite(flash_point_K) & (self._water_over_fuel @ products.fractions > 0)
        )

    def outcomes(self, products: Products, vapours: Vapours) -> Iterator[Outcome | Flag]:
        if self.keeps_the_number:
            return
        most_Pa = np.where(self._Pa_if_all > 0, self._Pa_if_all * products.fractions, np.inf)
        runs_out = np.maximum(vapours.pressures - most_Pa, 0).sum(axis=0) > _NOTABLE_PA
        runs_out &= self.may_change_the_number(products, vapours.flash_point_K)
        for name, chance, times in (
            ("the cup holds too little of a trace", _CHANCE, 1),
            ("the cup holds too little of a trace, and has less air", _CHANCE_OF_HALF, 2),
        ):
            yield Outcome(
                name, chance * runs_out, vapours.flash_point_if(runs_out, most_Pa=times * most_Pa), _HALF_WIDTH_K
            )
        yield Flag(_TOO_LITTLE, runs_out)


def _pressure_of_all(fuel: Component) -> float:
    """Return the pressure in the cup's air for a unit of the fuel's mass fraction, or 0 if it never runs out."""
    if fuel.role != "flammable" or LEAVES_WATER not in fuel.traits or "molar_mass" not in fuel.data:
        return 0.0
    pressure = GAS_CONSTANT * _WARM_K / (fuel.value("molar_mass") * _AIR_M3_A_KG)
    if not (fuel.vapour_pressure and fuel.data.keys() >= {"flash_point", "lfl"}):
        return pressure
    # The equation may ask for more vapour than the lower limit, which is what the trace must be able to reach.
    at_flash = np.exp(fuel.ln_p(np.array([fuel.value("flash_point")]))[0])
    return pressure * max(float(at_flash) / (fuel.value("lfl") * ATMOSPHERE), 1.0)


@hookimpl
def flashpoint_reading_models() -> list[type]:
    return [FiniteCup]
