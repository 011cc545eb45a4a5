"""Checks that a component with no amount has no bearing on a model, as the contract of every model says.

The model is bound again to a few components at a time. Each of these parts must give what the whole model gives with
zeros for all the other components. It is a spot check, not a proof.
"""

from typing import Any

import attrs
import numpy as np

from flashpoint.base.arrays import Array
from flashpoint.base.errors import FlashpointError
from flashpoint.engine.dilution import needs_activities
from flashpoint.registry.guards import Guarded, blame
from flashpoint.specs.component import Pair, System
from flashpoint.substances.binding import Binding

Parts = dict[tuple[int, ...], Any]
"""The model bound to some of its components, by their positions."""

# Where the models are compared. Any usual state would do.
_TEMPERATURE_K, _PRESSURE_PA, _OILY_GAMMA = 300.0, 1000.0, 100.0
_TOLERANCE = 1e-9  # for rounding alone


def can_be_shared(binding: Binding) -> bool:
    """Tell whether mixtures of only some of its components get from this model what they would get alone."""
    if binding.pair_tables or _describes_its_system(binding.model):
        return False
    try:
        parts = bind_parts(binding)
        if any(map(_describes_its_system, parts.values())):
            return False
        return agrees_with_parts(binding, parts) and _leaves_pure_liquids_alone(binding)
    except FlashpointError:
        return False


def _describes_its_system(model: object) -> bool:
    return hasattr(model, "warnings") or hasattr(model, "uncertainty")


def bind_parts(binding: Binding) -> Parts:
    """Bind the model to small groups of its components, so that each is present in one and absent from most."""
    count = _count_volatile(binding)
    dissolved = range(count, len(binding.system.components))
    size = 2 if count > 2 else 1
    # With an odd count, the last pair overlaps the one before it.
    groups = [tuple(range(count)[: start + size][-size:]) for start in range(0, count, size)]
    if dissolved:
        needed = max(len(groups), len(dissolved))
        groups = [(*groups[i % len(groups)], dissolved[i % len(dissolved)]) for i in range(needed)]
    with blame(binding.entry.label):
        return {group: binding.entry.model(_subsystem(binding.system, group)) for group in groups}


def _subsystem(system: System, kept: tuple[int, ...]) -> System:
    pairs = [each for each in system.pairs if each.i in kept and each.j in kept]
    return attrs.evolve(
        system,
        components=tuple(system.components[i] for i in kept),
        pairs=tuple(Pair(kept.index(each.i), kept.index(each.j), each.parameters) for each in pairs),
    )


def agrees_with_parts(binding: Binding, parts: Parts) -> bool:
    """Tell whether the whole model gives what each part gives. Raise PluginError for NaN or a wrong shape."""
    count, volatile_count = len(binding.system.components), _count_volatile(binding)
    x = np.zeros((count, len(parts)))
    for column, group in enumerate(parts):
        # An uneven mixture, as an even one could hide a difference.
        x[group, column] = np.arange(1.0, len(group) + 1)
    x /= x.sum(axis=0)
    of_whole, found, expected = _call_model(binding, binding.model, x, volatile_count=volatile_count), [], []
    for column, (group, part) in enumerate(parts.items()):
        volatile = [i for i in group if i < volatile_count]
        found.append(of_whole[volatile, column] if of_whole.ndim > 1 else of_whole[[column]])
        expected.append(_call_model(binding, part, x[group, column, None], volatile_count=len(volatile)).ravel())
    return np.allclose(np.concatenate(found), np.concatenate(expected), rtol=_TOLERANCE, atol=_TOLERANCE)


def _leaves_pure_liquids_alone(binding: Binding) -> bool:
    """Tell whether ln γ, or ln of the diluent's factor, is zero for a pure liquid, which alone gets no such model."""
    if binding.entry.kind == "mixing":
        return True
    volatile_count = _count_volatile(binding)
    pure = np.eye(len(binding.system.components), volatile_count)
    found = _call_model(binding, binding.model, pure, volatile_count=volatile_count)
    return np.allclose(np.diag(found), 0, atol=_TOLERANCE)


def _count_volatile(binding: Binding) -> int:
    """Return how many components are volatile. They come first, and any others are dissolved in them."""
    return sum(not each.is_left_out for each in binding.system.components)


def _call_model(binding: Binding, model: Any, x: Array, *, volatile_count: int) -> Array:
    """Return what a model of the binding's kind gives for the fractions `x`."""
    entry, T = binding.entry, np.full(x.shape[1], _TEMPERATURE_K)
    with np.errstate(all="ignore"):
        if entry.kind == "activity":
            return Guarded(model.ln_gamma, entry.label)(x.shape, T, x)
        if entry.kind == "diluent":
            activities = [_OILY_GAMMA * x[:volatile_count]] if needs_activities(binding) else []
            return Guarded(model.ln_factor, entry.label)((volatile_count, len(T)), x, *activities)
        if entry.judges_vapour:
            return Guarded(model.flammability, entry.label)(T.shape, T, _PRESSURE_PA * x)
        return Guarded(model.flash_point, entry.label)(T.shape, x)
