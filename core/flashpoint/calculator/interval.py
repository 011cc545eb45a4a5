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
"""An input, and the half-width in kelvin that it causes: one row for both sides, or one for below and one for above."""

# Half-widths of 95 % intervals. docs/validation.md shows how well they cover measurements.
# A mixing rule cannot be known better than the narrowest band between laboratories.
_RULE_K = 4.0
_SHARE_OF_LN_GAMMA = 0.15
_SHARE_OF_SLOPE = {"given": 0.04, "measured": 0.04, "estimated": 0.15}
_NUDGE = 1e-3
# Of the logarithm of a vapour pressure near the flash point, per kelvin.
_USUAL_STEEPNESS = 0.055


def vapour_parts(assembly: Assembly, z: Array, T: Array, pressures: Array, found: Slopes) -> Iterator[Part]:
    mixing = assembly.mixing

    def ln_index(model: Any) -> Array:
        return np.log(Guarded(model.flammability, mixing.entry.label)(T.shape, T, pressures))

    yield from _pure_parts(mixing, lambda model: ln_index(model) / found.by_temperature, found.by_temperature)
    shares = found.by_ln_pressure
    # A trace can rule the vapour, so a liquid counts as pure only if both it and its vapour are.
    purity = np.minimum(z, shares / shares.sum(axis=0)).max(axis=0)
    yield _model_part(mixing, _RULE_K, purity)
    if assembly.activity:
        name, declared = _model_part(assembly.activity, 0.0, purity)
        spread = _SHARE_OF_LN_GAMMA * (shares * np.abs(found.ln_gamma)).sum(axis=0) / found.by_temperature
        yield name, np.hypot(declared, spread)
        for i, table in enumerate(assembly.activity.component_tables):
            if table and table.uncertainty:
                # As in a regular solution: its own ln γ errs by (1 − x)², and that of the others by x².
                effect = shares[i] * (1 - z[i]) ** 2 + (shares.sum(axis=0) - shares[i]) * z[i] ** 2
                name = f"stand-in groups of {mixing.system.components[i].name}"
                yield name, np.abs(table.uncertainty * effect / found.by_temperature)
    for i, share in zip(assembly.volatile, shares, strict=True):
        component, curve = assembly.resolved[i].component, assembly.resolved[i].curve
        if curve and "flash_point" in component.data:
            part = _SHARE_OF_SLOPE[curve.table.origin if curve.table else "estimated"]
            yield f"vapour pressure of {component.name}", np.abs(part * share * (T - component.value("flash_point")))


def closed_form_parts(assembly: Assembly, z: Array) -> Iterator[Part]:
    mixing = assembly.mixing
    yield from _pure_parts(
        mixing, lambda model: Guarded(model.flash_point, mixing.entry.label)(z.shape[1:], z.copy()), _USUAL_STEEPNESS
    )
    yield _model_part(mixing, _RULE_K, z.max(axis=0))


def _model_part(binding: Binding, default: float, purity: Array) -> Part:
    """A bound model may state an `uncertainty` for its own system. No mixture model errs for a pure liquid."""
    stated = getattr(binding.model, "uncertainty", binding.entry.info.uncertainty)
    kelvin = default if stated is None else stated
    return f"{binding.entry.kind} model {binding.entry.name}", kelvin * np.clip(20 * (1 - purity), 0, 1)


def _pure_parts(mixing: Binding, evaluate: Callable[[Any], Array], steepness: Array | float) -> Iterator[Part]:
    """Binds the rule again with one value nudged, which works for any rule."""
    base = evaluate(mixing.model)
    components = mixing.system.components
    for i, component in enumerate(components):
        for key in mixing.entry.info.needs:
            datum = component.data.get(key)
            if datum is None or component.role != "flammable":
                continue
            # Only a flash point always has an uncertainty; a fifth is usual for a flammability limit.
            uncertainty = (
                0.2 * datum.value if datum.uncertainty is None and key == "lfl" else max(datum.below_and_above)
            )
            if uncertainty:
                changed = (*components[:i], nudged(component, key, _NUDGE * uncertainty), *components[i + 1 :])
                with blame(mixing.entry.label):
                    model = mixing.entry.model(attrs.evolve(mixing.system, components=changed))
                part = np.abs(evaluate(model) - base) / _NUDGE
                if datum.span and key == "flash_point":
                    part = _far(part / uncertainty, datum.below_and_above, steepness)
                yield f"{key.replace('_', ' ')} of {component.name}", part


def _far(share: Array, sides: tuple[float, float], steepness: Array | float) -> Array:
    """Over a wide span the effect is not linear: a minor component that flashes far lower takes over the vapour."""
    share = np.minimum(share * (1 + _NUDGE), 1)  # A pure liquid must come out at 1, whatever the rounding.
    changes = np.array([[sides[0]], [-sides[1]]])
    result: Array = np.abs(np.log1p(share * np.expm1(steepness * changes)) / steepness)
    return result
