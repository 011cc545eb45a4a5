"""A small message-passing network in NumPy.

It predicts the boiling point, enthalpy of vaporisation and density. The flash point is Catoire's equation on the first
two, times a learnt correction, so that all it learns of volatility from boiling points carries over.
"""

import math
from collections.abc import Mapping, Sequence

import attrs
import numpy as np
from scipy import sparse

from flashpoint_structure.features import Floats, Graph

TARGETS = ("boiling_point", "hvap", "density", "flash_point")
LAYERS = 3

Weights = Mapping[str, Floats]

# Logarithms of the targets in SI = outputs @ MIXING + CENTRES, less Catoire's carbon term for the last.
MIXING = np.diag([0.2, 0.35, 0.25, 0.05]).astype(np.float32)
MIXING[:2, 3] = 0.79686 * 0.2, 0.16845 * 0.35
_CENTRES = np.log([450.0, 50e3, 950.0, 1.477 * 450**0.79686 * 50**0.16845]).astype(np.float32)


@attrs.frozen(eq=False)
class Batch:
    atoms: Floats
    neighbours: sparse.csr_array
    owners: sparse.csr_array
    """Sums the atoms of each molecule."""
    sizes: Floats
    whole: Floats

    @classmethod
    def of(cls, graphs: Sequence[Graph]) -> "Batch":
        sizes = np.array([len(each.atoms) for each in graphs])
        starts = np.concatenate([[0], sizes.cumsum()])
        bonds = np.concatenate([each.bonds for each in graphs])
        bonds += np.repeat(starts[:-1], [len(each.bonds) for each in graphs])[:, None]
        count = int(starts[-1])
        ends = bonds[:, 0].searchsorted(np.arange(count + 1))
        return cls(
            np.concatenate([each.atoms for each in graphs]),
            sparse.csr_array((np.full(len(bonds), 0.5, np.float32), bonds[:, 1], ends), shape=(count, count)),
            sparse.csr_array((np.ones(count, np.float32), np.arange(count), starts), shape=(len(graphs), count)),
            sizes[:, None].astype(np.float32),
            np.array([each.whole for each in graphs]),
        )


def forward(weights: Weights, batch: Batch) -> tuple[Floats, dict[str, tuple[Floats, Floats]]]:
    """Return the logarithms of the targets, and each layer's input and output for training."""
    tape = {}

    def layer(name: str, values: Floats, *, rectify: bool = True) -> Floats:
        result: Floats = values @ weights[name][:-1] + weights[name][-1]
        tape[name] = values, np.maximum(result, 0, out=result) if rectify else result
        return result

    state = layer("atom", batch.atoms)
    for depth in range(LAYERS):
        state = state + layer(f"pass{depth}", np.hstack([state, batch.neighbours @ state]))
    summed = batch.owners @ state
    hidden = layer("hidden", np.hstack([summed / 10, summed / batch.sizes, batch.whole]))
    logs = layer("output", np.hstack([hidden, batch.whole]), rectify=False) @ MIXING + _CENTRES
    logs[:, 3] -= 0.05948 * batch.whole[:, 0]
    return logs, tape


def predict(ensemble: Sequence[Weights], graphs: Sequence[Graph]) -> tuple[Floats, Floats]:
    """Return the targets in SI, one row a molecule; and how far the networks disagree on the flash point, in kelvin."""
    batch = Batch.of(graphs)
    logs = np.clip([forward(weights, batch)[0] for weights in ensemble], 0, math.log(1e7))
    return np.exp(logs.mean(axis=0)), np.exp(logs[..., 3]).std(axis=0)
