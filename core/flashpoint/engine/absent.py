"""Checks that a component with no amount has no bearing on a model, as the contract of every model says.

The model is bound again to a few components at a time. Each of these parts must give what the whole model gives with
zeros for all the other components. It is a spot check, not a proof.
"""

from typing import Any

import attrs
import numpy as np

from flashpoint.base.arrays import Array
from flashpoint.base.errors import FlashpointError
from flashpoint.registry.guards import Guarded, blame
from flashpoint.specs.component import Pair, System
from flashpoint.substances.binding import Binding

Parts = dict[tuple[int, ...], Any]
"""The model bound to some of its components, by their positions."""

# Where the models are compared. Any usual state would do.
_TEMPERATURE_K, _PRESSURE_PA = 300.0, 1000.0
_TOLERANCE = 1e-9  # for rounding alone


def can_be_shared(binding: Binding) -> bool:
    """Tell whether mixtures of only some of its components get from this model what they would get alone."""
    if binding.pair_tables or _describes_its_system(binding.model):
        return False
    try:
        parts = bind_parts(binding)
        return not any(map(_describes_its_system, parts.values())) and agrees_with_parts(binding, parts)
    except FlashpointError:
        return False


def _describes_its_system(model: object) -> bool:
    return hasattr(model, "warnings") or hasattr(model, "uncertainty")


def bind_parts(binding: Binding) -> Parts:
    """Bind the model to small groups of its components, so that each is present in one and absent from most."""
    components = binding.system.components
    volatile = [i for i, each in enumerate(components) if not each.is_left_out]
    dissolved = [i for i, each in enumerate(components) if each.is_left_out]
    size = 2 if len(volatile) > 2 else 1
    groups = [tuple(volatile[start:][:size]) for start in range(0, len(volatile) - size, size)]
    groups += [tuple(volatile[-size:])] if volatile else []
    if dissolved:
        count = max(len(groups), len(dissolved))
        groups = [(*groups[i % len(groups)], dissolved[i % len(dissolved)]) for i in range(count)]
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
    components = binding.system.components
    for group, part in parts.items():
        # An uneven mixture, as an even one could hide a difference.
        shares = np.arange(1.0, len(group) + 1)[:, None]
        shares /= shares.sum()
        with_zeros = np.zeros((len(components), 1))
        with_zeros[list(group)] = shares
        volatile = [i for i in group if not components[i].is_left_out]
        expected = _call_model(binding, part, shares, volatile_count=len(volatile))
        found = _call_model(
            binding, binding.model, with_zeros, volatile_count=sum(not each.is_left_out for each in components)
        )
        if not np.allclose(found[volatile] if found.ndim > 1 else found, expected, rtol=_TOLERANCE, atol=_TOLERANCE):
            return False
    return True


def _call_model(binding: Binding, model: Any, x: Array, *, volatile_count: int) -> Array:
    """Return what a model of the binding's kind gives for one mixture."""
    entry, T = binding.entry, np.array([_TEMPERATURE_K])
    with np.errstate(all="ignore"):
        if entry.kind == "activity":
            return Guarded(model.ln_gamma, entry.label)(x.shape, T, x)
        if entry.kind == "diluent":
            return Guarded(model.ln_factor, entry.label)((volatile_count, 1), x)
        if entry.judges_vapour:
            return Guarded(model.flammability, entry.label)(T.shape, T, _PRESSURE_PA * x)
        return Guarded(model.flash_point, entry.label)(T.shape, x)
