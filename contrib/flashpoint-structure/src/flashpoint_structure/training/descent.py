"""Trains one network with Adam on a robust loss. The same seed gives the same weights."""

import math
from collections.abc import Sequence

import numpy as np

from flashpoint_structure.features import Floats, Graph
from flashpoint_structure.network import LAYERS, MIXING, TARGETS, Batch, Weights, forward

WIDTH = 48
HIDDEN = 64
_BATCH = 128
_PEAK_RATE = 4e-3
_DECAY = 0.15
# For each target: the weight of its loss, and the error in its logarithm beyond which the loss grows only linearly.
_IMPORTANCE = np.array([1.0, 0.4, 0.3, 1.0], dtype=np.float32)
_KNEE = np.array([0.005, 0.015, 0.005, 0.007], dtype=np.float32)
# Molecules with a flash point are seen this often in an epoch.
_REPEATS = 2


def initial_weights(example: Graph, random: np.random.Generator) -> dict[str, Floats]:
    whole = len(example.whole)
    shapes = {
        "atom": (example.atoms.shape[1], WIDTH, 1.0),
        **{f"pass{depth}": (2 * WIDTH, WIDTH, 0.5) for depth in range(LAYERS)},
        "hidden": (2 * WIDTH + whole, HIDDEN, 0.7),
        "output": (HIDDEN + whole, len(TARGETS), 0.1),
    }
    return {
        name: (gain * math.sqrt(2 / inputs) * random.standard_normal((inputs + 1, outputs))).astype(np.float32)
        for name, (inputs, outputs, gain) in shapes.items()
    }


def gradients(weights: Weights, batch: Batch, logs: Floats, importance: Floats) -> dict[str, Floats]:
    """Return the gradients of the mean Huber loss, by running `forward` backward."""
    predicted, tape = forward(weights, batch)
    result = {}

    def back(name: str, slope: Floats, *, rectified: bool = True) -> Floats:
        values, output = tape[name]
        slope = slope * (output > 0) if rectified else slope
        result[name] = np.vstack([values.T @ slope, slope.sum(axis=0)])
        return slope @ weights[name][:-1].T

    slope = np.clip((predicted - logs) / _KNEE, -1, 1) * importance / len(logs)
    pooled = back("hidden", back("output", slope @ MIXING.T, rectified=False)[:, :HIDDEN])
    state = batch.owners.T @ (pooled[:, :WIDTH] / 10 + pooled[:, WIDTH : 2 * WIDTH] / batch.sizes)
    for depth in reversed(range(LAYERS)):
        both = back(f"pass{depth}", state)
        state = state + both[:, :WIDTH] + batch.neighbours @ both[:, WIDTH:]
    back("atom", state)
    return result


def train(graphs: Sequence[Graph], logs: Floats, importance: Floats, seed: int, epochs: int) -> dict[str, Floats]:
    random = np.random.default_rng(seed)
    weights = initial_weights(graphs[0], random)
    mean = {name: np.zeros_like(values) for name, values in weights.items()}
    square = {name: np.zeros_like(values) for name, values in weights.items()}
    rows = np.repeat(np.arange(len(graphs)), np.where(importance[:, 3] > 0, _REPEATS, 1))
    batches = math.ceil(len(rows) / _BATCH)
    step, steps = 0, epochs * batches
    for _ in range(epochs):
        for chosen in np.array_split(random.permutation(rows), batches):
            step += 1
            rate = _PEAK_RATE * min(step / (0.03 * steps), 1.0) * (1 - step / steps + 1e-3)
            batch = Batch.of([graphs[row] for row in chosen])
            for name, slope in gradients(weights, batch, logs[chosen], importance[chosen] * _IMPORTANCE).items():
                mean[name] += 0.1 * (slope - mean[name])
                square[name] += 0.005 * (slope * slope - square[name])
                scale = np.sqrt(square[name] / (1 - 0.995**step)) + 1e-9
                weights[name] -= rate * (mean[name] / (1 - 0.9**step) / scale + _DECAY * weights[name])
    return weights
