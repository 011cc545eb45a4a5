"""What the mixing rules cannot see: ingredients that react, and a vapour that may not burn as they say.

None of this moves the flash point. The sources give the traits that it goes by.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from flashpoint.base.arrays import Array, Indices, Mask
from flashpoint.base.notices import Notice
from flashpoint.base.units import ATMOSPHERE, ZERO_CELSIUS
from flashpoint.engine.assembly import Assembly
from flashpoint.engine.conversion import rough_conversion
from flashpoint.engine.fractions import Mixtures
from flashpoint.equilibrium.sensitivity import Slopes
from flashpoint.results.warnings import Flag
from flashpoint.specs.component import Component
from flashpoint.specs.traits import WATER

_FUEL = "flammable"  # a role, which serves here as a trait
# Below this a liquid is highly flammable already, so whatever else it frees can hardly change its class.
_HIGHLY_FLAMMABLE_K = ZERO_CELSIUS + 23

# All chosen by judgement.
MUCH_INERT_VAPOUR = 0.2  # of the atmosphere: here it begins to smother
_RULES_THE_VAPOUR = 0.5  # as a share of its flammability
_NEARLY_PURE = 0.99  # by mass: a measured flash point then speaks for itself
_TRACE = 0.02  # by mass
_NEAR_SATURATION = 0.2  # a trace with this activity hardly dissolves in the liquid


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
    _Reaction(("ammonia", 0.02), (_FUEL, 0.01), _FREES, "the ammonia adds to the flammable vapour"),
)

_INERT_VAPOUR = Notice(
    "inert-vapour",
    "Much of the vapour is inert at the flash point, so a test may show a higher flash point or none. The liquid can "
    "become more flammable as its non-flammable part evaporates.",
    "doubt",
)
_MARGINAL = Notice(
    "marginal-halocarbon",
    "A halogenated liquid that only just burns rules the vapour, so a test may show a higher flash point or none.",
    "doubt",
)
_HELD = Notice(
    "held-by-surfactant",
    "The flash point is that of a trace which hardly dissolves in water. The surfactant may hold it in solution, and a "
    "test may then show a higher flash point or none.",
    "doubt",
)


def _having(trait: str, components: Sequence[Component]) -> Mask:
    return np.array([trait in (each.role, *each.traits) for each in components], dtype=bool)


def _mass_fractions(assembly: Assembly, mixtures: Mixtures) -> Array:
    """Of the whole product, with one row for each substance. What cannot be converted to a mass counts as none."""
    factors = np.nan_to_num(rough_conversion([*assembly.components, None], mixtures.basis, "mass"))
    masses = mixtures.contents.substances.T * factors[:, None]
    result: Array = masses[:-1] / np.maximum(masses.sum(axis=0), 1e-300)
    return result


def reaction_flags(assembly: Assembly, mixtures: Mixtures, T: Array) -> Iterator[Flag]:
    components = assembly.components
    for reaction in _REACTIONS:
        (first, least_first), (second, least_second) = reaction.first, reaction.second
        is_first = _having(first, components)
        if not is_first.any():
            continue
        is_second, masses = _having(second, components) & ~is_first, _mass_fractions(assembly, mixtures)
        applies = (is_first @ masses >= least_first) & (is_second @ masses >= least_second)
        is_doubt = (T >= _HIGHLY_FLAMMABLE_K) & reaction.lowers_flash_point
        # Many mixtures share these flags, and each must be told only of what it holds. So the main pair is named.
        main = np.array([(side[:, None] * masses).argmax(axis=0) for side in (is_first, is_second)])
        for i, j in np.unique(main[:, applies], axis=1).T:
            names, holds = (components[i].name, components[j].name), applies & (main[0] == i) & (main[1] == j)
            text = f"'{names[0]}' with '{names[1]}': {reaction.outcome}. Test the mixture as it is stored."
            yield Flag(Notice(reaction.code, text, "doubt", names), holds & is_doubt)
            yield Flag(Notice(reaction.code, text, "warning", names), holds & ~is_doubt)


class Vapour(NamedTuple):
    """At the flash point, with one row for each volatile component. All zero where a mixture has none."""

    pressures: Array
    shares: Array
    """In the flammability."""
    activities: Array

    @classmethod
    def of(cls, pressures: Array, slopes: Slopes, *, columns: Indices, flashes: Mask) -> "Vapour":
        """From the values of the mixtures in `columns`."""
        values = np.zeros((3, len(pressures), len(flashes)))
        values[:, :, columns] = pressures, slopes.by_ln_pressure, slopes.activities
        return cls(*(values * flashes))


def milder_flags(assembly: Assembly, mixtures: Mixtures, vapour: Vapour) -> Iterator[Flag]:
    """Doubts that the liquid flashes as low as calculated."""
    components, liquids = assembly.components, assembly.volatile_components
    masses = _mass_fractions(assembly, mixtures)
    of_liquids = masses[assembly.volatile]
    is_inert = _having("inert", liquids)
    is_halogenated = is_inert & _having("halocarbon", liquids)
    smothers = is_inert @ vapour.pressures > MUCH_INERT_VAPOUR * ATMOSPHERE
    # Halogens also quench a flame, so it is enough that they outnumber the fuel.
    quenches = is_halogenated @ vapour.pressures > ~is_inert @ vapour.pressures
    yield Flag(_INERT_VAPOUR, smothers | quenches, only_milder=True)

    is_marginal = _having("marginal halocarbon", liquids) @ vapour.shares > _RULES_THE_VAPOUR
    yield Flag(_MARGINAL, is_marginal & (masses.max(axis=0) < _NEARLY_PURE), only_milder=True)

    if (is_surfactant := _having("surfactant", components)).any():
        is_held = (
            (of_liquids < _TRACE) & (of_liquids <= is_surfactant @ masses) & (vapour.activities > _NEAR_SATURATION)
        )
        is_aqueous = _having(WATER, liquids) @ of_liquids > of_liquids.sum(axis=0) / 2
        yield Flag(_HELD, is_aqueous & ((is_held * vapour.shares).sum(axis=0) > _RULES_THE_VAPOUR), only_milder=True)
