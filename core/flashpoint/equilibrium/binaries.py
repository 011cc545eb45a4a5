"""The Gibbs energy along the binaries of a liquid: how it curves, and where its valleys lie."""

from collections.abc import Callable
from contextlib import suppress

import attrs
import numpy as np

from flashpoint.base.arrays import Array, Indices, Mask
from flashpoint.base.errors import PluginError

_DIVISIONS = 64
_NEARLY_FLAT = 0.05  # in curvature, which is 1 for an ideal liquid and 0 at the limit of stability
# Among many components, only the pairs that a coarse look finds this flat are looked at closely.
_MANY_COMPONENTS, _COARSE_DIVISIONS, _WORTH_A_CLOSE_LOOK = 6, 12, 0.6
# The pairs grow with the square of the components, and a liquid near a binary needs both of them to be active.
# Checked against trials from all pairs, on seeded mixtures of 30 to 100 solvents.
_MOST_ACTIVE = 16

Pair = tuple[int, int]


class Binaries:
    """The Gibbs energy's curvature, with a row for each of the `pairs` and a column for each point along it."""

    def __init__(self, ln_gamma: Callable[[Array], Array], count: int, pairs: list[Pair], divisions: int) -> None:
        # Squared and renormalised, which crowds the points toward the dilute ends, where narrow gaps lie.
        down, up = np.arange(divisions, -1, -1.0) ** 2, np.arange(divisions + 1.0) ** 2
        self.fractions = fractions = down / (down + up)
        """Of the first component, at each point."""
        i, j = np.repeat(np.array(pairs).T, len(fractions), axis=1)
        columns = np.arange(len(i))
        x = np.zeros((count, len(columns)))
        x[i, columns] = np.tile(fractions, len(pairs))
        x[j, columns] = 1 - x[i, columns]
        both = ln_gamma(x)[[i, j], columns]
        contrast = (both[0] - both[1]).reshape(len(pairs), -1)
        middle = (fractions[1:] + fractions[:-1]) / 2
        self.curvature: Array = 1 + middle * (1 - middle) * np.diff(contrast, axis=1) / np.diff(fractions)
        """Between the points; 1 if the liquid is ideal."""
        self.highest_activity = float((x[[i, j], columns] * np.exp(both)).max())


@attrs.frozen(eq=False)
class Valleys:
    """Compositions on either side of each binary's unstable stretches. A trial from a pure end can miss these.

    A pair is looked at when a mixture first holds it, as a catalogue's rows hold few of all its pairs.
    """

    ln_gamma: Callable[[Array], Array]
    """At one typical temperature."""
    count: int
    _fractions: dict[Pair, list[float]] = attrs.field(factory=dict, init=False)

    def open_to(self, is_present: Mask, activities: Array | None = None) -> tuple[Indices, Array]:
        """Return the mixture and the composition of each valley whose two components that mixture holds.

        With the `activities`, only its `_MOST_ACTIVE` components count.
        """
        if activities is not None and is_present.sum(axis=0).max() > _MOST_ACTIVE:
            is_present = is_present & (activities >= np.sort(activities, axis=0)[-_MOST_ACTIVE])
        held = np.flatnonzero(is_present.any(axis=1))
        present = is_present[held].astype(float)
        first, second = np.nonzero(present @ present.T)
        pairs = [(i, j) for i, j in zip(held[first].tolist(), held[second].tolist(), strict=True) if i < j]
        if new := [pair for pair in pairs if pair not in self._fractions]:
            self._fractions.update(self._find(new))
        valleys = [(*pair, fraction) for pair in pairs for fraction in self._fractions[pair]]
        table = np.array(valleys).reshape(-1, 3).T
        first, second = table[:2].astype(np.intp)
        valley, rows = np.nonzero(is_present[first] & is_present[second])
        x, columns = np.zeros((self.count, len(rows))), np.arange(len(rows))
        x[first[valley], columns] = table[2, valley]
        x[second[valley], columns] = 1 - table[2, valley]
        return rows, x

    def _find(self, pairs: list[Pair]) -> dict[Pair, list[float]]:
        found: dict[Pair, list[float]] = {pair: [] for pair in pairs}
        with suppress(PluginError):
            if self.count > _MANY_COMPONENTS:
                flattest = Binaries(self.ln_gamma, self.count, pairs, _COARSE_DIVISIONS).curvature.min(axis=1)
                pairs = [pair for pair, least in zip(pairs, flattest, strict=True) if least < _WORTH_A_CLOSE_LOOK]
            if not pairs:
                return found
            binaries = Binaries(self.ln_gamma, self.count, pairs, _DIVISIONS)
            is_flat = binaries.curvature < _NEARLY_FLAT
            for row, edge in np.argwhere(np.diff(is_flat, axis=1)).tolist():
                # Further out on the stable side, as a phase lies beyond the limit of stability.
                point = min(max(edge + (6 if is_flat[row, edge] else -4), 0), _DIVISIONS)
                fraction = float(binaries.fractions[point])
                if 0.005 < fraction < 0.995 and fraction not in found[pairs[row]]:
                    found[pairs[row]].append(fraction)
        return found
