"""The 95 % interval: each input's uncertainty is carried to the flash point, and the parts add as squares."""

from collections.abc import Callable, Iterator
from typing import Any

import attrs
import numpy as np

from flashpoint.base.arrays import Array
from flashpoint.calculator.assembly import Assembly
from flashpoint.equilibrium.sensitivity import Slopes
from flashpoint.registry.guards import Guarded, blame
from flashpoint.substances.binding import Binding
from flashpoint.substances.correlating import nudged

Part = tuple[str, Array]
"""An input, and the half-width in kelvin that it causes."""

# Half-widths of 95 % intervals. docs/validation.md shows how well they cover measurements.
# A mixing rule cannot be known better than the narrowest band between laboratories.
_RULE_K = 4.0
_SHARE_OF_LN_GAMMA = 0.15
_SHARE_OF_SLOPE = {"given": 0.04, "measured": 0.04, "estimated": 0.15}
_NUDGE = 1e-3


def vapour_parts(assembly: Assembly, z: Array, T: Array, pressures: Array, found: Slopes) -> Iterator[Part]:
    mixing = assembly.mixing

    def ln_index(model: Any) -> Array:
        return np.log(Guarded(model.flammability, mixing.entry.label)(T.shape, T, pressures))

    for name, change in _pure_parts(mixing, ln_index):
        yield name, np.abs(change / found.by_temperature)
    shares = found.by_ln_pressure
    # A trace can rule the vapour, so a liquid counts as pure only if both it and its vapour are.
    purity = np.minimum(z, shares / shares.sum(axis=0)).max(axis=0)
    yield _model_part(mixing, _RULE_K, purity)
    if assembly.activity:
        name, declared = _model_part(assembly.activity, 0.0, purity)
        spread = _SHARE_OF_LN_GAMMA * (shares * np.abs(found.ln_gamma)).sum(axis=0) / found.by_temperature
        yield name, np.hypot(declared, spread)
    for i, share in zip(assembly.volatile, shares, strict=True):
        component, curve = assembly.resolved[i].component, assembly.resolved[i].curve
        if curve and "flash_point" in component.data:
            part = _SHARE_OF_SLOPE[curve.table.origin if curve.table else "estimated"]
            yield f"vapour pressure of {component.name}", np.abs(part * share * (T - component.value("flash_point")))


def closed_form_parts(assembly: Assembly, z: Array) -> Iterator[Part]:
    mixing = assembly.mixing
    for name, change in _pure_parts(
        mixing, lambda model: Guarded(model.flash_point, mixing.entry.label)(z.shape[1:], z.copy())
    ):
        yield name, np.abs(change)
    yield _model_part(mixing, _RULE_K, z.max(axis=0))


def _model_part(binding: Binding, default: float, purity: Array) -> Part:
    """A bound model may state an `uncertainty` for its own system. No mixture model errs for a pure liquid."""
    stated = getattr(binding.model, "uncertainty", binding.entry.info.uncertainty)
    kelvin = default if stated is None else stated
    return f"{binding.entry.kind} model {binding.entry.name}", kelvin * np.clip(20 * (1 - purity), 0, 1)


def _pure_parts(mixing: Binding, evaluate: Callable[[Any], Array]) -> Iterator[Part]:
    """Binds the rule again with one value nudged, which works for any rule."""
    base = evaluate(mixing.model)
    components = mixing.system.components
    for i, component in enumerate(components):
        for key in mixing.entry.info.needs:
            datum = component.data.get(key)
            if datum is None or component.role != "flammable":
                continue
            # Only a flash point always has an uncertainty; a fifth is usual for a flammability limit.
            uncertainty = 0.2 * datum.value if datum.uncertainty is None and key == "lfl" else datum.uncertainty
            if uncertainty:
                changed = (*components[:i], nudged(component, key, _NUDGE * uncertainty), *components[i + 1 :])
                with blame(mixing.entry.label):
                    model = mixing.entry.model(attrs.evolve(mixing.system, components=changed))
                yield f"{key.replace('_', ' ')} of {component.name}", (evaluate(model) - base) / _NUDGE
