"""Many blends of one set of ingredients, with the properties that plugins give them."""

from collections.abc import Mapping, Sequence

import attrs
import numpy as np

from flashpoint.base.arrays import Array
from flashpoint.base.errors import PluginError
from flashpoint.calculator.calculator import Calculator, evaluator_of
from flashpoint.calculator.composer import Composer
from flashpoint.calculator.state import State, state_of
from flashpoint.config.files import read_library
from flashpoint.engine.assembly import Assembly
from flashpoint.engine.conversion import rough_conversion
from flashpoint.registry.entries import Entry
from flashpoint.registry.guards import blame
from flashpoint.specs.blends import ROOM_K, Candidates
from flashpoint.specs.component import Basis, Component, Datum, System
from flashpoint.substances.lookup.sources import library_paths

_MOST_SURVEYED = 12  # so many solvents seldom mix throughout, and each blend holds only a few
_PRICE = "price"
_UNNAMED = Component("an undisclosed part", role="unknown")


class BoundProperty:
    """A blend property, bound to the ingredients of a `Blending`.

    Attributes
    ----------
    entry : Entry
    lacking : ndarray
        For each ingredient: whether it holds something that counts, and that lacks a value.
    missing : list of str
        The needs that are lacking.
    is_distance : bool
        Whether the model gives a point, so that the property is a distance from the original.
    """

    def __init__(self, entry: Entry, assembly: Assembly, basis: Basis, prices: Mapping[str, float]) -> None:
        self.entry, needs = entry, set(entry.info.needs)
        substances = [*assembly.components, _UNNAMED]
        shares = assembly.makeup.middles(basis)[:-1]
        masses = np.where(shares == 0, 0.0, shares * rough_conversion(substances, basis, "mass"))
        # A premix that is bought whole has a price of its own. For all else it is taken apart.
        names = assembly.formulation.ingredients
        is_whole = np.array([name in prices and name not in assembly.makeup.position for name in names])
        is_whole &= needs == {_PRICE}
        masses = np.hstack([np.where(is_whole[:, None], 0.0, masses), np.diag(masses.sum(axis=1))[:, is_whole]])
        parts = [*substances, *(Component(name) for name, whole in zip(names, is_whole, strict=True) if whole)]
        parts = [_priced(each, prices) for each in parts]

        of_solvents = getattr(entry.model, "of_solvents", False)
        counts = np.array([not (of_solvents and each.is_left_out) or each.role == "unknown" for each in parts])
        is_known = np.array([needs <= each.data.keys() and (needs or each.role != "unknown") for each in parts], bool)
        # By mole, what has no molar mass has no known mass either.
        self.lacking = (((masses != 0) & ~is_known | np.isnan(masses)) & counts).any(axis=1)
        masses = np.nan_to_num(masses)
        without = [
            part for part, is_lacking in zip(parts, counts & ~is_known & masses.any(axis=0), strict=True) if is_lacking
        ]
        self.missing = [key for key in entry.info.needs if any(key not in part.data for part in without)]
        self._columns = np.flatnonzero(counts & is_known)
        self._masses, self._count = masses[:, self._columns], len(parts)
        self.is_distance, self._dimensions = False, 1
        if len(self._columns):
            pure = np.eye(len(self._columns), 1)
            with blame(entry.label):
                self._model = entry.model(System(tuple(parts[i] for i in self._columns)))
                shape = np.shape(self._model.value(Candidates(pure, pure)))
            self.is_distance, self._dimensions = len(shape) == 2, shape[0] if len(shape) == 2 else 1

    def values(self, amounts: Array, state: State) -> Array:
        """Return the values of these `amounts`, whose `state` is at 25 °C, as (dimensions, blends).

        They are those of the part that has values, and NaN if there is no such part. `lacking` tells what is left out.
        """
        masses, pressures = (amounts @ self._masses).T, np.zeros((self._count, len(amounts)))
        pressures[: len(state.names)] = state.partial_pressures.T
        result, some = np.full((self._dimensions, len(amounts)), np.nan), masses.any(axis=0)
        if some.any():
            candidates = Candidates(masses[:, some] / masses[:, some].sum(axis=0), pressures[self._columns][:, some])
            with blame(self.entry.label):
                found = np.atleast_2d(np.asarray(self._model.value(candidates), dtype=float))
            if found.shape != result[:, some].shape or not np.isfinite(found).all():
                raise PluginError(
                    f"The {self.entry.label} returned NaN, infinity or a wrong shape. It must give a number or a point "
                    f"for each blend, along the last axis. {self.entry.how_to_switch_off}",
                    code="bad-model-output",
                )
            result[:, some] = found
        return result


class Blending:
    """Blends of the ingredients with these `names`, on one `basis`. Amounts have one blend a row.

    Attributes
    ----------
    calculator : Calculator
    properties : dict
        A `BoundProperty` for each blend property, by its name.
    parts : list
        For each ingredient, the substances that it holds.
    """

    def __init__(self, composer: Composer, names: Sequence[str], basis: Basis) -> None:
        composer = composer if composer.config.is_for_blends else composer.with_config(is_for_blends=True)
        self.calculator = Calculator(composer.assembly(names), skip_survey=len(names) > _MOST_SURVEYED)
        self._basis, self._solvents = basis, evaluator_of(self.calculator)
        assembly = self._solvents.assembly
        if not assembly.formulation.is_plain:
            self._solvents = attrs.evolve(self._solvents, assembly=assembly.flattened(), skip_survey=True)
        self.parts = [[assembly.components[i] for i in np.flatnonzero(row)] for row in assembly.makeup.holds]
        is_solvent = [not each.is_left_out for each in assembly.components]
        self._to_solvents = np.nan_to_num(assembly.makeup.middles(basis))[:-1, :-1] * is_solvent
        prices, registry = _prices(composer, [*names, *assembly.formulation.substances]), composer.registry
        self.properties = {
            registry.unambiguous_name(entry): BoundProperty(entry, assembly, basis, prices)
            for entry in registry.entries("blend")
        }

    def state(self, amounts: Array, kelvin: float | Array = ROOM_K) -> State:
        """Return the state of the solvents in these `amounts` at `kelvin`, by default 25 °C."""
        return state_of(self._solvents, kelvin, amounts @ self._to_solvents, self._basis, "raise")


def _prices(composer: Composer, names: Sequence[str]) -> dict[str, float]:
    """Return the price that the config or the strongest library gives each of these names, under any of its own."""
    files = [composer.config, *map(read_library, library_paths(composer.config))]
    by_substance: dict[str, float] = {}
    for entry in (entry for file in files for entry in file.declared):
        if entry.terms and entry.terms.price is not None:
            by_substance.setdefault(composer.substance(entry.name), entry.terms.price)
    return {name: by_substance[key] for name in names if (key := composer.substance(name)) in by_substance}


def _priced(component: Component, prices: Mapping[str, float]) -> Component:
    if component.name not in prices:
        return component
    return attrs.evolve(component, data={**component.data, _PRICE: Datum(prices[component.name], "the stock", "given")})
