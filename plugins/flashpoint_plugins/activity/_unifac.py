"""The equations that all UNIFAC variants share. The tables come from a data source, or from an exported config."""

from collections.abc import Iterator
from itertools import permutations
from typing import Any, ClassVar

import attrs
import numpy as np

from flashpoint.plugin import Array, Component, InputError, MissingDataError, ModelInfo, System, parameter
from flashpoint_plugins.activity._combinatorial import Combinatorial
from flashpoint_plugins.activity._stages import InTwoStages, Terms, transposed_sums, weighted_sums

# Colder than this, which only a dissolved gas asks for, the fitted terms run wild. They are held there.
_COLDEST = 173.15


@attrs.frozen
class Groups:
    groups: dict[Any, int] = parameter("count of each subgroup by its number, such as { 1 = 1, 2 = 1, 14 = 1 }")

    def __attrs_post_init__(self) -> None:
        if not self.groups or not all(str(key).isdecimal() and count > 0 for key, count in self.groups.items()):
            raise InputError(
                "groups must map subgroup numbers to positive counts, such as { 1 = 1, 2 = 1, 14 = 1 }. "
                "Names are not taken, as two subgroups are both called CHO."
            )


@attrs.frozen
class Subgroup:
    main: int
    R: float
    Q: float
    main_name: str = ""


@attrs.frozen
class GroupTables:
    subgroups: dict[str, Subgroup] = parameter("main group, R and Q by subgroup number; looked up if left out")
    interactions: dict[str, tuple[float, float, float]] = parameter(
        'a, b and c of exp(−a/T − b − cT) for each ordered pair of main groups, such as "1-5"'
    )


class GroupContribution(InTwoStages):
    info: ClassVar[ModelInfo]
    size_exponent: ClassVar[float]

    def __init__(self, system: System) -> None:
        members = [list(self._subgroups(component, system.parameters)) for component in system.components]
        mains = sorted({subgroup.main for member in members for subgroup, _ in member})
        # Subgroups of one main group interact alike, so the residual term needs only each main group's area.
        areas = np.zeros((len(members), len(mains)))
        for i, member in enumerate(members):
            for subgroup, count in member:
                areas[i, mains.index(subgroup.main)] += count * subgroup.Q
        r = np.array([sum(count * subgroup.R for subgroup, count in member) for member in members])
        q = areas.sum(axis=1)
        if not q.all():
            raise InputError(f"The groups of '{system.components[q.argmin()].name}' have no surface. Check them.")
        self._q, self._group_count = q, len(mains)
        self._exponents = -self._interactions(system, members, mains).reshape(-1, 3)
        # ln γ takes the composition only through a few sums, and is linear in a few functions of them.
        combinatorial = Combinatorial(r, q, self.size_exponent)
        self._sums = np.vstack([areas.T, combinatorial.sums])
        self._weights = np.hstack([-areas, combinatorial.weights])
        self._constant = combinatorial.constant

        # The pure-liquid reference has a term for each group of each component with several: A ln Σ_j θ_j ψ_jk.
        counts = np.count_nonzero(areas, axis=1)
        owners, groups = np.nonzero(areas * (counts > 1)[:, None])
        beside = np.argsort(areas == 0, axis=1, kind="stable")[owners, : counts.max()]
        # Only the pairs of groups that share a molecule are needed, and components that are alike share their terms.
        fractions = np.zeros((len(owners), len(mains) ** 2))
        pairs = beside * len(mains) + groups[:, None]
        np.put_along_axis(fractions, pairs, (areas / q[:, None])[owners[:, None], beside], axis=1)
        self._pure_pairs = np.flatnonzero(fractions.any(axis=0))
        self._pure_fractions, term_of = np.unique(fractions[:, self._pure_pairs], axis=0, return_inverse=True)
        self._pure_weights = np.zeros((len(members), len(self._pure_fractions)))
        self._pure_weights[owners, term_of.ravel()] = areas[owners, groups]

    def temperature_terms(self, T: Array) -> Terms:
        """ψ of each pair of main groups, and each component's part that does not depend on the composition."""
        powers = np.ones((3, len(T)))
        np.divide(1, np.maximum(T, _COLDEST, out=powers[2]), out=powers[0])
        psi = self._exponents.dot(powers)
        np.exp(psi, out=psi)
        pure = self._pure_weights.dot(np.log(self._pure_fractions.dot(psi.take(self._pure_pairs, axis=0))))
        pure += self._constant
        return psi.reshape(self._group_count, self._group_count, len(T)), pure

    def ln_gamma_from_terms(self, terms: Terms, x: Array) -> Array:
        psi, pure = terms
        result: Array = self._weights.dot(self._factors(psi, self._sums.dot(x)))
        result += pure
        return result

    def _factors(self, psi: Array, sums: Array) -> Array:
        """What the weights multiply: the residual term of each group, and then those of size and shape."""
        count = self._group_count
        surfaces = sums[:count]
        around = transposed_sums(psi, surfaces)
        factors = np.empty((self._weights.shape[1], around.shape[1]))
        np.add(weighted_sums(psi, surfaces / around), np.log(around), out=factors[:count])
        factors[count : count + 6] = Combinatorial.factors(sums[count : count + 4])
        return factors

    def _subgroups(self, component: Component, tables: GroupTables) -> Iterator[tuple[Subgroup, int]]:
        for number, count in component.parameters.groups.items():
            if str(number) not in tables.subgroups:
                raise MissingDataError(
                    f"{self.info.name} has no subgroup {number}, which '{component.name}' uses. Correct its groups."
                )
            yield tables.subgroups[str(number)], count

    def _interactions(self, system: System, members: list[list[tuple[Subgroup, int]]], mains: list[int]) -> Array:
        result = np.zeros((len(mains), len(mains), 3))
        for (m, first), (n, second) in permutations(enumerate(mains), 2):
            if f"{first}-{second}" not in system.parameters.interactions:
                named = {
                    subgroup.main: f"{subgroup.main} ({subgroup.main_name}, in '{component.name}')"
                    for component, member in zip(system.components, members, strict=True)
                    for subgroup, _ in member
                }
                raise MissingDataError(
                    f"{self.info.name} has no parameters for the pair of main groups {named[first]} and "
                    f"{named[second]}. A missing pair is never taken as zero."
                )
            result[m, n] = system.parameters.interactions[f"{first}-{second}"]
        return result
