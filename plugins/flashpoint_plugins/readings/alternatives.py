from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from flashpoint.plugin import Composition, ModelInfo, Products, System, hookimpl

_SOLVENT = "undisclosed solvent"


class _Alternative(NamedTuple):
    trait: str
    stand_in: str
    chance: float
    name: str
    least_share: float = 0.0
    """By mass."""


# From the likeliest down. All chosen by judgement: a chance of a fifth sets the class to use, and any other leaves a
# doubt.
_ALTERNATIVES = (
    _Alternative("ethanol or water", "ethanol", 0.6, "the extract is made with ethanol"),
    _Alternative("water or a solvent", _SOLVENT, 0.3, "the unstated carrier is a solvent"),
    _Alternative("water or ethanol", "ethanol", 0.25, "the unstated carrier is ethanol"),
    _Alternative("water, seldom ethanol", "ethanol", 0.1, "the plant water holds ethanol"),
    _Alternative("may be an essential oil", "essential oil", 0.05, "the seed oil is an essential oil"),
    _Alternative("unlisted", _SOLVENT, 0.04, "the unlisted substance is supplied in a solvent", least_share=0.25),
)


class Alternatives:
    """The sources mark with a trait what a name leaves open. The unstated carrier of a dispersion is a solvent with a
    chance of 0.3. That of a plant extract or a surfactant is ethanol with 0.25, of an extract for cooking with 0.6,
    and of a plant water with 0.1. An unlisted seed oil is an essential oil with 0.05. An unlisted substance that makes
    up a quarter of the product is supplied in a solvent with 0.04. A reading takes all the likelier ones as true too.
    """

    info = ModelInfo(
        name="alternatives",
        summary="The chance that an unstated carrier is a solvent, or that a vague name means something lighter.",
        reference="the chances are chosen by judgement",
        valid_range="extracts, dispersions, strengths with no carrier, seed oils and unlisted substances",
    )

    def __init__(self, system: System) -> None:
        traits = {trait for component in system.components for trait in component.traits}
        self._held = [each for each in _ALTERNATIVES if each.trait in traits]
        self.stand_ins = tuple(dict.fromkeys(each.stand_in for each in self._held))
        self.keeps_the_number = not self._held

    def compositions(self, products: Products) -> Iterator[Composition]:
        taken = np.zeros(len(products.rest))
        for place, each in reversed(list(enumerate(self._held))):
            applies = products.having(each.trait) @ products.fractions > each.least_share
            taken_as = {
                component.name: likelier.stand_in
                for likelier in self._held[: place + 1]
                for component in products.components
                if likelier.trait in component.traits
            }
            chance = applies * (each.chance - taken)
            taken = taken + chance
            yield Composition(each.name, chance, taken_as)


@hookimpl
def flashpoint_reading_models() -> list[type]:
    return [Alternatives]
