from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from flashpoint.plugin import ZERO_CELSIUS, Flag, ModelInfo, Notice, Products, System, Vapours, hookimpl

_FUEL = "flammable"  # a role, which serves here as a trait
# Below this a liquid is highly flammable already, so whatever else it frees can hardly change its class.
_HIGHLY_FLAMMABLE_K = ZERO_CELSIUS + 23


class _Reaction(NamedTuple):
    """Two traits, each with the least share by mass at which it matters. The shares are chosen by judgement."""

    first: tuple[str, float]
    second: tuple[str, float]
    code: str
    outcome: str
    lowers_flash_point: bool = True


_FREES = "frees-volatile"
_REACTIONS = (
    _Reaction(
        ("oxidiser", 0.01),
        (_FUEL, 0.01),
        "oxidiser-with-fuel",
        "an oxidiser with a fuel can heat up, ignite or explode, whatever the flash point",
        lowers_flash_point=False,
    ),
    _Reaction(
        ("light acid", 0.02), ("light alcohol", 0.02), _FREES, "in storage they form an ester that flashes lower"
    ),
    _Reaction(("strong acid", 0.1), ("light alcohol", 0.005), _FREES, "they can form an ether, an alkene or a halide"),
    _Reaction(("alkali", 0.002), ("salt of a light amine", 0.005), _FREES, "the alkali frees a flammable amine"),
    _Reaction(("alkali", 0.005), ("ester of a light alcohol", 0.02), _FREES, "the alkali frees a flammable alcohol"),
)


class Reacting:
    """What a reaction frees cannot be put in figures, so it is a doubt, unless the liquid flashes below 23 °C anyway.
    The source `reactions` gives the traits that this goes by.
    """

    info = ModelInfo(
        name="reacting",
        summary="Tells of ingredients that react with each other and free a lighter fuel, or that oxidise one.",
        reference="model-supplied and unchecked",
        valid_range="oxidisers, acids with alcohols, and alkalis with esters or amine salts; others go unnoticed",
    )
    keeps_the_number = True

    def __init__(self, system: System) -> None: ...

    def outcomes(self, products: Products, vapours: Vapours) -> Iterator[Flag]:
        components, masses = products.components, products.fractions
        for reaction in _REACTIONS:
            (first, least_first), (second, least_second) = reaction.first, reaction.second
            if not (is_first := products.having(first)).any():
                continue
            is_second = products.having(second) & ~is_first
            applies = (is_first @ masses >= least_first) & (is_second @ masses >= least_second)
            is_doubt = (vapours.flash_point_K >= _HIGHLY_FLAMMABLE_K) & reaction.lowers_flash_point
            # Many mixtures share these flags, and each must be told only of what it holds. So the main pair is named.
            main = np.array([(side[:, None] * masses).argmax(axis=0) for side in (is_first, is_second)])
            for i, j in np.unique(main[:, applies], axis=1).T:
                names, holds = (components[i].name, components[j].name), applies & (main[0] == i) & (main[1] == j)
                text = f"'{names[0]}' with '{names[1]}': {reaction.outcome}. Test the mixture as it is stored."
                yield Flag(Notice(reaction.code, text, "doubt", names), holds & is_doubt)
                yield Flag(Notice(reaction.code, text, "warning", names), holds & ~is_doubt)


@hookimpl
def flashpoint_reading_models() -> list[type]:
    return [Reacting]
