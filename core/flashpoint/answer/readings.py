"""Asks the reading models, and holds the chosen models against the default ones."""

from collections.abc import Iterator
from typing import Any, get_args

import attrs
import numpy as np

from flashpoint.base.arrays import Array, Mask
from flashpoint.base.errors import PluginError
from flashpoint.base.notices import Notice
from flashpoint.engine.assembly import Assembly
from flashpoint.engine.conversion import rough_conversion
from flashpoint.equilibrium.survey import COLDEST
from flashpoint.registry import defaults
from flashpoint.registry.guards import blame
from flashpoint.specs.component import Basis
from flashpoint.specs.readings import REST, Ceiling, Composition, Flag, Outcome, Products, Vapours, stand_ins_of
from flashpoint.substances.binding import Binding

# Where amounts are by mole, this stands in for a molar mass that is not known: that of a usual solvent.
_USUAL_MOLAR_MASS_KG_MOL = 0.1
# All chosen by judgement.
_CHANCE_OF_OTHER_MODEL = 0.15  # that a lower result is the right one: it leaves a class in doubt, but does not set it
_NEGLIGIBLE_GAP_K = 1.0
_NOTABLE_GAP_K = 8.0  # worth a warning


def products_of(assembly: Assembly, substances: Array, basis: Basis, *, assumed: Array | None = None) -> Products:
    """Return mixtures as a reading model is shown them. `substances` is as in `Contents`."""
    return _products(assembly, substances.T * _to_mass(assembly, basis), assumed)


def _to_mass(assembly: Assembly, basis: Basis) -> Array:
    factors = rough_conversion([*assembly.components, None], basis, "mass")
    return np.nan_to_num(factors, nan=_USUAL_MOLAR_MASS_KG_MOL)[:, None]


def _products(assembly: Assembly, masses: Array, assumed: Array | None) -> Products:
    masses /= masses.sum(axis=0)
    assumed = np.zeros(masses.shape[1]) if assumed is None else assumed
    products = Products(components=assembly.components, fractions=masses[:-1], rest=masses[-1], assumed=assumed)
    return attrs.evolve(products, signs=assembly.stated.signs) if assembly.stated else products


def compositions_of(assembly: Assembly, products: Products) -> list[Composition]:
    """Return what the reading models think that the products may be. The models count as independent."""
    found: list[Composition] = []
    known = {REST, *assembly.makeup.position}
    for binding in assembly.readings:
        own = list(_ask(binding, "compositions", products))
        for taken_as in (composition.taken_as for composition in own):
            if taken_as.keys() - known or set(taken_as.values()).difference(stand_ins_of(binding.model)):
                raise _bad_output(binding, "must take components, or REST, as names that its `stand_ins` lists")
        found = _crossed(found, own) if found and own else found or own
    return found


def _crossed(first: list[Composition], second: list[Composition]) -> list[Composition]:
    """Return each composition of two models alone, and each pair of them together."""

    def alone(own: list[Composition], others: list[Composition]) -> list[Composition]:
        left = np.maximum(1 - sum(each.chance for each in others), 0)
        return [attrs.evolve(each, chance=each.chance * left) for each in own]

    together = [
        Composition(
            f"{one.name}, and {other.name}",
            one.chance * other.chance,
            {**one.taken_as, **other.taken_as},
            max(one.uncertainty, other.uncertainty),
        )
        for one in first
        for other in second
    ]
    return [*alone(first, second), *alone(second, first), *together]


def outcomes_of(
    assembly: Assembly, products: Products, vapours: Vapours
) -> Iterator[tuple[Outcome | Ceiling | Flag, bool]]:
    """Yield what the reading models say of the solved products, and whether each model keeps the number."""
    for binding in assembly.readings:
        for answer in _ask(binding, "outcomes", products, vapours):
            yield answer, keeps_the_number(binding)


def keeps_the_number(binding: Binding) -> bool:
    return bool(getattr(binding.model, "keeps_the_number", False))


class Screens:
    """Tells which wholly disclosed mixtures a reading could give another number than the equation does."""

    def __init__(self, assembly: Assembly) -> None:
        self._assembly = assembly
        self._changing = [
            (getattr(each.model, "keeps_the_number_below_K", 0.0), each)
            for each in assembly.readings
            if not keeps_the_number(each)
        ]
        self.below_K: float = min((kelvin for kelvin, _ in self._changing), default=np.inf)
        """No result below this is changed."""
        self._to_mass = {basis: _to_mass(assembly, basis) for basis in get_args(Basis) if self._changing}

    def may_change(self, substances: Array, basis: Basis, T: Array) -> Mask:
        """Tell for each mixture, if the equation gives `T`. `substances` is as in `Contents`."""
        result, highest = np.zeros(len(T), dtype=bool), T.item() if len(T) == 1 else T.max(initial=0.0)
        if asked := [binding for kelvin, binding in self._changing if kelvin <= highest]:
            products = _products(self._assembly, substances.T * self._to_mass[basis], None)
        for binding in asked:
            screen = getattr(binding.model, "may_change_the_number", None)
            with blame(binding.entry.label):
                result |= np.asarray(screen(products, T), dtype=bool) if screen else True
        return result


def _ask(binding: Binding, method: str, products: Products, *more: Vapours) -> Iterator[Any]:
    """Call a model's method, if it has it, and check what comes back."""
    if not hasattr(binding.model, method):
        return
    kinds, shape = (Composition,) if method == "compositions" else (Outcome, Ceiling, Flag), products.rest.shape
    with blame(binding.entry.label):
        for answer in getattr(binding.model, method)(products, *more) or ():
            if not isinstance(answer, kinds):
                raise _bad_output(
                    binding, f"gave {answer!r:.100}, not a {' or '.join(each.__name__ for each in kinds)}"
                )
            yield _checked(binding, answer, shape)


def _checked(binding: Binding, answer: Composition | Outcome | Ceiling | Flag, shape: tuple[int, ...]) -> object:
    """Return what a model gave, with a value for each product."""
    if isinstance(answer, Flag):
        return attrs.evolve(answer, applies=np.broadcast_to(np.asarray(answer.applies, dtype=bool), shape))
    if isinstance(answer, Ceiling):
        return Ceiling(np.broadcast_to(np.asarray(answer.kelvin, dtype=float), shape))
    chance = np.broadcast_to(np.asarray(answer.chance, dtype=float), shape)
    is_kelvin = not isinstance(answer, Outcome) or (np.greater(answer.flash_point_K, COLDEST) | (chance == 0)).all()
    if not (((chance >= 0) & (chance <= 1)).all() and is_kelvin):
        raise _bad_output(binding, f"must give '{answer.name}' chances from 0 to 1, and temperatures in kelvin")
    return attrs.evolve(answer, chance=chance)


def _bad_output(binding: Binding, what: str) -> PluginError:
    return PluginError(f"The {binding.entry.label} {what}. {binding.entry.how_to_switch_off}", code="bad-model-output")


def model_checks(
    assembly: Assembly, z: Array, T: Array, *, by_default_models: Array | None, is_diluted: Mask
) -> Iterator[Outcome | Flag]:
    """Yield the readings in which the models are too mild, unless they rest on the user's own parameters."""
    if assembly.is_trusted or not assembly.volatile:
        return
    lowest, highest = assembly.range_present("flash_point", z, if_unknown=np.inf)
    chosen = " with ".join(assembly.models.values())
    if by_default_models is not None:
        text = f"Here {chosen} gives a much milder result than the default, {defaults.MIXING} with {defaults.ACTIVITY}."
        yield from _if_lower("the default models are right", Notice("milder-than-default", text), T, *by_default_models)
    elif any(
        each.warnings for each in assembly.bindings if each.entry.name not in (defaults.MIXING, defaults.ACTIVITY)
    ):
        text = f"{chosen} is outside its range, and the data do not allow a check by the default model."
        yield from _if_lower("it flashes as its lowest part", Notice("model-unchecked", text), T, lowest)
    # An inert component has no flash point, so a mixture that holds one has no bound here. A diluent rightly lifts it.
    highest = np.where(is_diluted | ~z.any(axis=0), np.inf, highest)
    text = "The result lies above the flash point of every part, which is rare."
    yield from _if_lower("it flashes as its highest part", Notice("above-all-components", text), T, highest)


def _if_lower(
    name: str, notice: Notice, T: Array, other: Array, boiling_point: Array | float = np.inf
) -> Iterator[Outcome | Flag]:
    gap = np.where(np.isfinite(other), T - other, 0.0)
    yield Outcome(
        name, np.where(gap > _NEGLIGIBLE_GAP_K, _CHANCE_OF_OTHER_MODEL, 0.0), other, boiling_point_K=boiling_point
    )
    yield Flag(notice, gap > _NOTABLE_GAP_K)
