"""The 95 % interval: each input's uncertainty is carried to the flash point, and the parts add as squares."""

from collections.abc import Callable, Iterator
from typing import Any

import attrs
import numpy as np

from flashpoint.base.arrays import Array
from flashpoint.engine.assembly import Assembly
from flashpoint.equilibrium.sensitivity import Slopes
from flashpoint.registry.guards import Guarded, blame
from flashpoint.specs.component import Component, Datum
from flashpoint.substances.binding import Binding
from flashpoint.substances.choose.combine_reports import sample_scatter
from flashpoint.substances.choose.correlations import nudged

Part = tuple[str, Array]
"""An input, and the half-width in kelvin that it causes: one row for both sides, or one for below and one for above."""

Evaluate = Callable[[Any], Array]
"""A bound mixing rule -> the flash points that it gives, but for a constant."""

# Half-widths of 95 % intervals. docs/validation.md shows how well they cover measurements.
RULE_K = 3.5
_SHARE_OF_LN_GAMMA = 0.15
# Of ln γ at high dilution, however near zero the model puts it.
_LEAST_LN_GAMMA = 0.2
# Of the logarithm of a ratio of sizes. The size and energy terms of ln γ are then both large, and cancel.
_SHARE_OF_SIZE_GAP = 0.37
_SHARE_OF_SLOPE = {"given": 0.04, "measured": 0.04, "estimated": 0.15}
SAMPLE = "purity of the sample"
_NUDGE = 1e-3
# Of the logarithm of a vapour pressure near the flash point, per kelvin.
_USUAL_STEEPNESS = 0.055


def vapour_parts(assembly: Assembly, z: Array, T: Array, pressures: Array, found: Slopes) -> Iterator[Part]:
    mixing = assembly.mixing
    yield from _pure_parts(mixing, z, by_vapour(mixing, T, pressures, found), found.by_temperature)
    shares = found.by_ln_pressure
    # A trace can rule the vapour, so a liquid counts as pure only if both it and its vapour are.
    purity = np.minimum(z, shares / shares.sum(axis=0)).max(axis=0)
    yield _model_part(mixing, RULE_K, purity)
    yield _sample_part(mixing, z, purity)
    if assembly.activity:
        name, declared = _model_part(assembly.activity, 0.0, purity)
        yield name, np.hypot(declared, _activity_part(assembly, T, found))
        for i, table in enumerate(assembly.activity.component_tables):
            if table and table.uncertainty:
                name = f"stand-in groups of {mixing.system.components[i].name}"
                yield name, np.abs(table.uncertainty * regular_effect(found, i))
    for i, share in zip(assembly.volatile, shares, strict=True):
        component, curve = assembly.resolved[i].component, assembly.resolved[i].curve
        if curve and "flash_point" in component.data and share.any():
            part = _SHARE_OF_SLOPE[curve.table.origin if curve.table else "estimated"]
            yield f"vapour pressure of {component.name}", np.abs(part * share * (T - component.value("flash_point")))


def closed_form_parts(assembly: Assembly, z: Array) -> Iterator[Part]:
    yield from _pure_parts(assembly.mixing, z, in_closed_form(assembly.mixing, z), _USUAL_STEEPNESS)
    yield _model_part(assembly.mixing, RULE_K, z.max(axis=0))
    yield _sample_part(assembly.mixing, z, z.max(axis=0))


def by_vapour(mixing: Binding, T: Array, pressures: Array, found: Slopes) -> Evaluate:
    label = mixing.entry.label
    return lambda model: -np.log(Guarded(model.flammability, label)(T.shape, T, pressures)) / found.by_temperature


def in_closed_form(mixing: Binding, z: Array) -> Evaluate:
    return lambda model: Guarded(model.flash_point, mixing.entry.label)(z.shape[1:], z.copy())


def regular_effect(found: Slopes, i: int) -> Array:
    """Kelvin for a term x(1 − x) in G^E/RT, which adds (1 − x)² to the component's ln γ and x² to the others'."""
    shares, x = found.by_ln_pressure, found.x[i]
    result: Array = -(shares[i] * (1 - x) ** 2 + (shares.sum(axis=0) - shares[i]) * x**2) / found.by_temperature
    return result


def _activity_part(assembly: Assembly, T: Array, found: Slopes) -> Array:
    members, x = assembly.mixing.system.components, found.x
    variance = (_SHARE_OF_LN_GAMMA * found.ln_gamma) ** 2
    lower, higher = np.zeros((2, *x.shape))
    if not assembly.is_trusted:
        variance += (_LEAST_LN_GAMMA * (1 - x) ** 2) ** 2
        if all("molar_mass" in each.data for each in members):
            sizes = assembly.mixing.system.values("molar_mass")
            variance += (_SHARE_OF_SIZE_GAP * np.maximum(np.log(sizes @ x / sizes[:, None]), 0)) ** 2
        for i, position in enumerate(assembly.volatile):
            for caution in assembly.resolved[position].cautions:
                beside = np.array([caution.beside in each.traits and each is not members[i] for each in members]) @ x
                lower[i] += caution.ln_gamma[0] * beside**2
                higher[i] += caution.ln_gamma[1] * beside**2
    # No activity can exceed that of the pure liquid.
    room = np.maximum(-np.log(np.maximum(found.activities, 1e-300)), 0)
    changes = np.array([np.minimum(np.sqrt(variance + higher**2), room), -np.sqrt(variance + lower**2)])
    shares = found.by_ln_pressure / found.by_ln_pressure.sum(axis=0)
    result: Array = np.abs(np.log((shares * np.exp(changes)).sum(axis=1))) / found.by_temperature
    # The vapour pressure is linear in 1/T, which tells over a wide rise.
    result[1] /= np.maximum(1 - result[1] / T, 0.5)
    return result


def _model_part(binding: Binding, default: float, purity: Array) -> Part:
    """A bound model may state an `uncertainty` for its own system. No mixture model errs for a pure liquid."""
    stated = getattr(binding.model, "uncertainty", binding.entry.info.uncertainty)
    kelvin = default if stated is None else stated
    return f"{binding.entry.kind} model {binding.entry.name}", kelvin * np.clip(20 * (1 - purity), 0, 1)


def _sample_part(mixing: Binding, z: Array, purity: Array) -> Part:
    """It takes the place of the rule's own term as the liquid becomes pure."""
    data = [each.data.get("flash_point") for each in mixing.system.components]
    scatter = np.array([sample_scatter(datum) if datum else 0.0 for datum in data])
    return SAMPLE, scatter[z.argmax(axis=0)] * np.clip(1 - 20 * (1 - purity), 0, 1)


def uncertain_inputs(mixing: Binding) -> Iterator[tuple[int, str, float]]:
    """The position of a component, a property that the rule needs, and its half-width."""
    for i, component in enumerate(mixing.system.components):
        for key in mixing.entry.info.needs if component.role == "flammable" else ():
            if (datum := component.data.get(key)) and (width := _half_width(key, datum)):
                yield i, key, width


def _half_width(key: str, datum: Datum) -> float:
    """Only a flash point always has one; a fifth is usual for a flammability limit."""
    return 0.2 * datum.value if datum.uncertainty is None and key == "lfl" else max(datum.below_and_above)


def input_name(component: Component, key: str) -> str:
    return f"{key.replace('_', ' ')} of {component.name}"


def pure_effects(mixing: Binding, z: Array, evaluate: Evaluate) -> Iterator[tuple[Component, str, Array]]:
    """Kelvin for one half-width of each input. Binds the rule again with the value nudged, which works for any rule."""
    base, components = evaluate(mixing.model), mixing.system.components
    for i, key, width in uncertain_inputs(mixing):
        if z[i].any():
            changed = (*components[:i], nudged(components[i], key, _NUDGE * width), *components[i + 1 :])
            with blame(mixing.entry.label):
                model = mixing.entry.model(attrs.evolve(mixing.system, components=changed))
            yield components[i], key, (evaluate(model) - base) / _NUDGE


def _pure_parts(mixing: Binding, z: Array, evaluate: Evaluate, steepness: Array | float) -> Iterator[Part]:
    for component, key, effect in pure_effects(mixing, z, evaluate):
        datum, part = component.data[key], np.abs(effect)
        if datum.span and key == "flash_point":
            part = _far(part / max(datum.below_and_above), datum.below_and_above, steepness)
        yield input_name(component, key), part


def _far(share: Array, sides: tuple[float, float], steepness: Array | float) -> Array:
    """Over a wide span the effect is not linear: a minor component that flashes far lower takes over the vapour."""
    share = np.minimum(share * (1 + _NUDGE), 1)  # A pure liquid must come out at 1, whatever the rounding.
    changes = np.array([[sides[0]], [-sides[1]]])
    result: Array = np.abs(np.log1p(share * np.expm1(steepness * changes)) / steepness)
    return result
