"""The equations that all UNIFAC variants share. The tables come from a data source, or from an exported config."""

from itertools import permutations
from typing import Any, ClassVar

import attrs
import numpy as np

from flashpoint.plugin import Array, InputError, MissingDataError, ModelInfo, System, parameter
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
        members = [self._subgroups(system, i) for i in range(len(system.components))]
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
        self._combinatorial = Combinatorial(r, q, self.size_exponent)
        self._areas, self._areas_by_group, self._q = areas, areas.T.copy(), q[:, None]
        self._exponents = -self._interactions(system, members, mains).reshape(-1, 3)

        # The pure-liquid reference has a term for each group of each component with several: A ln Σ_j θ_j ψ_jk.
        counts = np.count_nonzero(areas, axis=1)
        owners, groups = np.nonzero(areas * (counts > 1)[:, None])
        beside = np.argsort(areas == 0, axis=1, kind="stable")[owners, : counts.max()]
        self._pure_pairs = beside * len(mains) + groups[:, None]
        self._pure_fractions = (areas / self._q)[owners[:, None], beside]
        self._pure_weights = np.zeros((len(members), len(owners)))
        self._pure_weights[owners, np.arange(len(owners))] = areas[owners, groups]

    def temperature_terms(self, T: Array) -> Terms:
        """ψ of each pair of main groups, and each component's pure-liquid reference."""
        powers = np.ones((3, len(T)))
        np.divide(1, np.maximum(T, _COLDEST, out=powers[2]), out=powers[0])
        psi = self._exponents.dot(powers)
        np.exp(psi, out=psi)
        pure_sums = np.einsum("tj,tjm->tm", self._pure_fractions, psi.take(self._pure_pairs, axis=0))
        groups = len(self._areas_by_group)
        return psi.reshape(groups, groups, len(T)), self._pure_weights.dot(np.log(pure_sums))

    def ln_gamma_from_terms(self, terms: Terms, x: Array) -> Array:
        psi, pure = terms
        surfaces = self._areas_by_group.dot(x)
        sums = transposed_sums(psi, surfaces)
        by_group = weighted_sums(psi, surfaces / sums)
        by_group += np.log(sums)
        result: Array = pure - self._areas.dot(by_group)
        result += self._combinatorial(x)
        return result

    def _subgroups(self, system: System, i: int) -> list[tuple[Subgroup, int]]:
        component = system.components[i]
        found = []
        for number, count in component.parameters.groups.items():
            if str(number) not in system.parameters.subgroups:
                raise MissingDataError(
                    f"{self.info.name} has no subgroup {number}, which '{component.name}' uses. Correct its groups."
                )
            found.append((system.parameters.subgroups[str(number)], count))
        return found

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
