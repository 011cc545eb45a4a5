"""The spread of one composition: each input's uncertainty is carried to the flash point, and they add as squares."""

from collections.abc import Callable
from typing import Any, NamedTuple

import attrs
import numpy as np

from flashpoint.base.arrays import Array, Mask
from flashpoint.base.units import USUAL_LN_P_PER_K
from flashpoint.config.calibration import key_of
from flashpoint.engine.assembly import Assembly
from flashpoint.equilibrium.sensitivity import Slopes
from flashpoint.registry.guards import Guarded, blame
from flashpoint.specs.component import Datum
from flashpoint.substances.binding import Binding
from flashpoint.substances.choose.combine_reports import sample_scatter
from flashpoint.substances.choose.correlations import nudged


class Source(NamedTuple):
    """An uncertain input, as `Estimate.uncertain_inputs` lists it.

    Its `label` is such as "flash point of toluene", "ranges of the amounts" or "undisclosed part". `component` names
    the substance that it belongs to, if any. `key` is its name in a stored test, and is empty for a model.
    """

    label: str
    component: str = ""
    key: str = ""


Contributions = dict[Source, Array]
"""The half-widths in kelvin that each input alone causes, of shape (2, m) for below and above."""

RANGES = Source("ranges of the amounts", key="ranges")
UNDISCLOSED_PART = Source("undisclosed part")

RuleResponse = Callable[[Any], Array]
"""A bound mixing rule -> the flash points that it gives, but for a constant."""

# Half-widths of 95 % intervals. Tuned on the mixtures of docs/validation.md; they have no published source.
MIXING_RULE_K = 3.5  # for a rule that states none of its own
_SHARE_OF_LN_GAMMA = 0.15
_LEAST_DILUTE_LN_GAMMA = 0.2  # at high dilution, however near zero the model puts it
_SHARE_OF_LN_SIZE_RATIO = 0.37  # among larger molecules, the size and energy terms of ln γ are large and cancel
_SHARE_OF_CURVE_SLOPE = {"given": 0.04, "measured": 0.04, "estimated": 0.15}
_SHARE_OF_FLAMMABILITY_LIMIT = 0.2  # for a limit that states none of its own
_FULLY_MIXED_FRACTION = 0.05  # with this much beside its main component, a liquid gets a mixture model's whole error

# K, chosen by judgement: of a boiling point that states none of its own, and what mixing adds to that of a blend.
_BOILING_POINT_K = {"given": 0.4, "measured": 0.4, "estimated": 10.0}
_BUBBLE_POINT_K = 2.0
# The step for a numerical derivative, as a share of an input's half-width.
_STEP = 1e-3


def add_as_squares(contributions: Contributions, count: int) -> Array:
    """Return the margins below and above, of shape (2, count)."""
    return np.sqrt(sum((each**2 for each in contributions.values()), np.zeros((2, count))))


def vapour_contributions(
    assembly: Assembly, z: Array, *, T: Array, pressures: Array, slopes: Slopes
) -> tuple[Contributions, Array]:
    """Return the contributions, and apart from them how far the activity model alone may put the result too high."""
    mixing, activity, shares = assembly.mixing, assembly.activity, slopes.by_ln_pressure

    def response(rule: Any) -> Array:
        return -np.log(Guarded(rule.flammability, mixing.entry.label)(T.shape, T, pressures)) / slopes.by_temperature

    contributions = _from_pure_values(mixing, z, response, ln_p_per_K=slopes.by_temperature)
    # A trace can rule the vapour, so a liquid counts as pure only if both it and its vapour are.
    purity = np.minimum(z, shares / shares.sum(axis=0)).max(axis=0)
    contributions |= _from_rule_and_sample(mixing, z, purity)
    by_activity = np.zeros((2, len(T)))
    if activity:
        stated = _stated_uncertainty(activity, default=0.0) * _degree_of_mixing(purity)
        by_activity = np.hypot(stated, _from_activity_coefficients(assembly, T, slopes))
        contributions[Source(_model_label(activity))] = by_activity
        for i, (table, component) in enumerate(zip(activity.component_tables, mixing.system.components, strict=True)):
            if table and table.uncertainty and z[i].any():
                source = Source(f"stand-in groups of {component.name}", component.name)
                contributions[source] = np.abs(table.uncertainty * _effect_of_regular_term(slopes, i)) * (z[i] > 0)
    for position, share in zip(assembly.volatile, shares, strict=True):
        component, curve = assembly.resolved[position].component, assembly.resolved[position].curve
        if curve and "flash_point" in component.data and share.any():
            slope_error = _SHARE_OF_CURVE_SLOPE[curve.table.origin if curve.table else "estimated"]
            distance_K = np.abs(T - component.value("flash_point"))
            source = Source(f"vapour pressure of {component.name}", component.name)
            contributions[source] = slope_error * np.abs(share) * distance_K
    return contributions, by_activity[0]


def closed_form_contributions(assembly: Assembly, z: Array) -> Contributions:
    mixing = assembly.mixing

    def response(rule: Any) -> Array:
        return Guarded(rule.flash_point, mixing.entry.label)(z.shape[1:], z.copy())

    contributions = _from_pure_values(mixing, z, response, ln_p_per_K=USUAL_LN_P_PER_K)
    return contributions | _from_rule_and_sample(mixing, z, purity=z.max(axis=0))


def boiling_margin(assembly: Assembly, z: Array, *, pressures: Array, by_activity: Array | float) -> Array:
    """Return the half-width of the bubble point: that of each part by its share of the vapour, and that of mixing."""
    data = [component.data.get("boiling_point") for component in assembly.volatile_components]
    own = [max(each.below_and_above) or _BOILING_POINT_K[each.origin] if each else _BUBBLE_POINT_K for each in data]
    shares = pressures / pressures.sum(axis=0)
    of_mixing = _BUBBLE_POINT_K * _degree_of_mixing(np.minimum(z, shares).max(axis=0))
    result: Array = np.sqrt((own @ shares) ** 2 + of_mixing**2 + np.square(by_activity))
    return result


def _model_label(binding: Binding) -> str:
    return f"{binding.entry.kind} model {binding.entry.name}"


def _stated_uncertainty(binding: Binding, *, default: float) -> float:
    """Return the model's half-width in kelvin: that which it states for its own system, or else that in its `info`."""
    stated = getattr(binding.model, "uncertainty", binding.entry.info.uncertainty)
    return default if stated is None else stated


def _degree_of_mixing(purity: Array) -> Array:
    """Return 0 for a pure liquid, for which no mixture model errs, and 1 for a real mixture."""
    return np.clip((1 - purity) / _FULLY_MIXED_FRACTION, 0, 1)


def _from_rule_and_sample(mixing: Binding, z: Array, purity: Array) -> Contributions:
    """Return the rule's own error, and that from traces in the sample, which takes its place in a pure liquid."""
    flash_points = [component.data.get("flash_point") for component in mixing.system.components]
    scatter = np.array([sample_scatter(datum) if datum else 0.0 for datum in flash_points])
    mixed = _degree_of_mixing(purity)
    return {
        Source(_model_label(mixing)): _stated_uncertainty(mixing, default=MIXING_RULE_K) * mixed,
        Source("purity of the sample"): scatter[z.argmax(axis=0)] * (1 - mixed),
    }


def _effect_of_regular_term(slopes: Slopes, i: int) -> Array:
    """Return the kelvin for a term x(1 − x) in G^E/RT: it adds (1 − x)² to ln γ of i, and x² to the others'."""
    shares, x = slopes.by_ln_pressure, slopes.x[i]
    result: Array = -(shares[i] * (1 - x) ** 2 + (shares.sum(axis=0) - shares[i]) * x**2) / slopes.by_temperature
    return result


def _from_activity_coefficients(assembly: Assembly, T: Array, slopes: Slopes) -> Array:
    components, x = assembly.volatile_components, slopes.x
    variance = (_SHARE_OF_LN_GAMMA * slopes.ln_gamma) ** 2
    may_be_lower, may_be_higher = np.zeros((2, *x.shape))
    if not assembly.is_trusted:
        # Each x is that in the layer where the component is, and the others fill only the rest of that layer.
        to_own_layer = np.clip((1 - x) / np.maximum(x.sum(axis=0) - x, 1e-300), 0, 1)
        variance += (_LEAST_DILUTE_LN_GAMMA * (1 - x) ** 2) ** 2
        if all("molar_mass" in component.data for component in components):
            masses = assembly.mixing.system.values("molar_mass")
            mean_masses = x * masses[:, None] + (masses @ x - x * masses[:, None]) * to_own_layer
            variance += (_SHARE_OF_LN_SIZE_RATIO * np.maximum(np.log(mean_masses / masses[:, None]), 0)) ** 2
        for i, position in enumerate(assembly.volatile):
            for caution in assembly.resolved[position].cautions:
                is_beside = assembly.has_trait(caution.beside)
                is_beside[i] = 0.0
                squared_share = (is_beside @ x * to_own_layer[i]) ** 2
                may_be_lower[i] += caution.ln_gamma[0] * squared_share
                may_be_higher[i] += caution.ln_gamma[1] * squared_share
    # No activity can exceed that of the pure liquid.
    highest_rise = np.maximum(-np.log(np.maximum(slopes.activities, 1e-300)), 0)
    rise = np.minimum(np.sqrt(variance + may_be_higher**2), highest_rise)
    fall = np.sqrt(variance + may_be_lower**2)
    shares = slopes.by_ln_pressure / slopes.by_ln_pressure.sum(axis=0)
    below, above = np.abs(np.log((shares * np.exp([rise, -fall])).sum(axis=1))) / slopes.by_temperature
    # ln p is linear in 1/T, which tells over a wide rise. The correction is at most a doubling.
    return np.array([below, above / np.maximum(1 - above / T, 0.5)])


def _half_width(key: str, datum: Datum | None) -> float:
    if datum is None:
        return 0.0
    if key == "lfl" and datum.uncertainty is None:
        return _SHARE_OF_FLAMMABILITY_LIMIT * datum.value
    return max(datum.below_and_above)


def _from_pure_values(mixing: Binding, z: Array, response: RuleResponse, *, ln_p_per_K: Array | float) -> Contributions:
    """Return the kelvin for one half-width of each pure value, by binding the rule again with that value nudged."""
    unchanged, components, is_held = response(mixing.model), mixing.system.components, z > 0
    inputs = [
        (i, key, half_width)
        for i, component in enumerate(components)
        for key in mixing.entry.info.needs
        if component.role == "flammable" and (half_width := _half_width(key, component.data.get(key))) and z[i].any()
    ]
    effects: dict[tuple[int, str], Array] = {}
    for together in _never_in_one_mixture(inputs, is_held):
        changed = list(components)
        for i, key, half_width in together:
            changed[i] = nudged(components[i], key, _STEP * half_width)
        with blame(mixing.entry.label):
            rule = mixing.entry.model(attrs.evolve(mixing.system, components=tuple(changed)))
        effect = (response(rule) - unchanged) / _STEP
        effects |= {(i, key): np.where(is_held[i], effect, 0.0) for i, key, _ in together}

    contributions = {}
    for i, key, half_width in inputs:
        component, datum, half_widths = components[i], components[i].data[key], np.abs(effects[i, key])
        if datum.span and key == "flash_point":
            half_widths = _over_wide_span(half_widths / half_width, datum, ln_p_per_K)
        label = f"{key.replace('_', ' ')} of {component.name}"
        # A test corrects the value that it was calculated with, and not another that the user gives for this grade.
        value = f"={datum.value:.6g}" if datum.origin == "given" else ""
        contributions[Source(label, component.name, f"{key}{value} {key_of(component)}")] = half_widths
    return contributions


def _never_in_one_mixture(inputs: list[tuple[int, str, float]], is_held: Mask) -> list[list[tuple[int, str, float]]]:
    """Return groups of inputs that can be nudged at once. In a catalogue, that spares most of the binding."""
    groups: list[list[tuple[int, str, float]]] = []
    is_taken = np.zeros((len(inputs), is_held.shape[1]), dtype=bool)
    for each in inputs:
        holders = is_held[each[0]]
        group = int(is_taken[: len(groups) + 1, holders].any(axis=1).argmin())
        if group == len(groups):
            groups.append([])
        groups[group].append(each)
        is_taken[group] |= holders
    return groups


def _over_wide_span(share_of_flash: Array, flash_point: Datum, ln_p_per_K: Array | float) -> Array:
    """Return the half-widths over a wide span, where a minor component that flashes far lower takes the vapour over."""
    share = np.minimum(share_of_flash * (1 + _STEP), 1)  # A pure liquid must come out at 1, whatever the rounding.
    below, above = flash_point.below_and_above
    result: Array = np.abs(np.log1p(share * np.expm1(ln_p_per_K * np.array([[below], [-above]]))) / ln_p_per_K)
    return result
