"""Between amounts by mole, by mass and by volume."""

from collections.abc import Sequence
from typing import get_args

import numpy as np

from flashpoint.base.arrays import Array
from flashpoint.base.errors import MissingDataError, not_a_choice
from flashpoint.formulation.scale import LIQUID_DENSITY_KG_M3, SOLID_DENSITY_KG_M3
from flashpoint.specs.component import Basis, Component

# (from, to): the property to multiply by. The other direction divides.
_LINKS = {("mole", "mass"): "molar_mass", ("mole", "volume"): "molar_volume", ("volume", "mass"): "density"}


def check_basis(basis: str) -> Basis:
    """Return the basis, or raise InputError if it is none."""
    for known in get_args(Basis):
        if basis == known:
            return known  # type: ignore[no-any-return]
    raise not_a_choice(f"basis: {basis!r} is not a basis.", basis, get_args(Basis), code="bad-basis")


def conversion(components: Sequence[Component], source: str, target: str, unknown: float | None = None) -> Array:
    """Return what one unit of each component on the source basis is on the target basis.

    A component that cannot be converted gets `unknown`, or is an error if that is None.
    """
    if check_basis(source) == target:
        return np.ones(len(components))
    key, power = (_LINKS[source, target], 1) if (source, target) in _LINKS else (_LINKS[target, source], -1)
    try:
        return np.array([c.value(key) ** power if unknown is None or key in c.data else unknown for c in components])
    except MissingDataError as error:
        raise MissingDataError(
            f"Amounts by {source} must be converted to amounts by {target}. {error}", code=error.code
        ) from None


def fractions_on_basis(components: Sequence[Component], amounts: Array, source: Basis, target: Basis) -> Array:
    """Convert amounts to fractions, one mixture a column. A mixture that cannot be converted is all NaN."""
    converted = np.where(amounts > 0, amounts * conversion(components, source, target, unknown=np.nan)[:, None], 0.0)
    result: Array = converted / converted.sum(axis=0)
    return result


def rough_conversion(components: Sequence[Component | None], source: Basis, target: Basis) -> Array:
    """Convert as `conversion` does, with a typical density if none is known. None stands for an undisclosed part.

    A missing molar mass gives NaN.
    """

    def kilograms_in_one(basis: Basis, component: Component | None) -> float:
        key, data = "molar_mass" if basis == "mole" else "density", component.data if component else {}
        if basis == "mass" or key in data:
            return 1.0 if basis == "mass" else data[key].value
        is_liquid = component is not None and not component.is_left_out
        return np.nan if basis == "mole" else LIQUID_DENSITY_KG_M3 if is_liquid else SOLID_DENSITY_KG_M3

    if source == target:
        return np.ones(len(components))
    return np.array([kilograms_in_one(source, each) / kilograms_in_one(target, each) for each in components])
