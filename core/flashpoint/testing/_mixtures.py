"""Checks of the models for mixtures."""

import math
from collections.abc import Iterable, Sequence
from itertools import combinations
from typing import Any

import attrs
import numpy as np

from flashpoint.base.arrays import Array
from flashpoint.calculator.assemble import assemble
from flashpoint.calculator.calculator import Calculator
from flashpoint.config.schema import Config
from flashpoint.engine.absent import agrees_with_parts, bind_parts
from flashpoint.engine.dilution import needs_activities
from flashpoint.registry.discovery import Registry
from flashpoint.registry.guards import GuardedStages, guard_activity
from flashpoint.substances.binding import Binding
from flashpoint.testing._harness import (
    Entry,
    Parameters,
    check_call,
    check_reference,
    config_for,
    pickled,
    registered,
    require,
)


def check_activity_model(
    model: Any,
    pair: Parameters = None,
    components: Sequence[Entry] = ("methanol", "ethanol", "water"),
    *,
    shared: Parameters = None,
    reference: Iterable[tuple[float, Sequence[float], Sequence[float]]] = (),
    plugins: Iterable[object] = (),
) -> None:
    """Check an activity model: shapes, absent components, pure limits, Gibbs-Duhem, `can_split`, state and pickling.

    Parameters
    ----------
    model : class
    pair : mapping, optional
        Its parameters for every pair, as in a config.
    components : sequence, default ("methanol", "ethanol", "water")
        Names, or component tables with the model's parameters.
    shared : mapping, optional
        Its shared parameters.
    reference : iterable of (kelvin, mole fractions, ln γ)
        Values that you worked out independently. They are held to 0.002.
    plugins : iterable, default ()
        Any others that it needs.

    Raises
    ------
    AssertionError
        Says what is wrong.

    Examples
    --------
    >>> from flashpoint import Registry, testing
    >>> ideal = Registry().get("activity", "ideal").model
    >>> testing.check_activity_model(ideal, components=["hexane", "octane"], reference=[(300, [0.5, 0.5], [0, 0])])
    """
    with registered(model, "activity", plugins) as registry:
        config = config_for(model, components, pair, shared, activity=model.info.name)
        binding = assemble(config, registry).activity
        if binding is None:
            raise AssertionError("the check needs at least two volatile components")
        bound, count = binding.model, len(binding.system.components)
        x = _compositions(count)
        T = np.linspace(270, 350, x.shape[1])
        values = check_call(bound, "ln_gamma", x.shape, T, x)
        require(np.abs(np.diag(values)).max() < 1e-9, "ln γ must be 0 for a pure component")
        _check_stages(binding, T, x, values)
        inside, step = x[:, -8:], 1e-5 * (x[:, -8:] - np.roll(x[:, -8:], 1, axis=0))
        change = bound.ln_gamma(T[-8:], inside + step) - bound.ln_gamma(T[-8:], inside - step)
        require(np.abs((inside * change).sum(axis=0)).max() < 1e-9, "Σ x d ln γ must be 0 (Gibbs-Duhem)")
        near_edges = bound.ln_gamma(T, (x + 1e-11) / (1 + count * 1e-11))
        require(np.allclose(near_edges, values, atol=1e-5), "ln γ at a zero fraction must be its dilute limit")
        require(np.abs(values).max() < 50, "ln γ is beyond 50: is an energy not divided by RT?")
        through_zero = bound.ln_gamma(np.linspace(273.14, 273.16, 5), np.repeat(x[:, -1:], 5, axis=1))
        require(np.ptp(through_zero, axis=1).max() < 0.01, "ln γ jumps at 0 °C: T is in kelvin")
        if not model.info.can_split:
            _check_never_splits(binding)
        for kelvin, fractions, expected in reference:
            found = bound.ln_gamma(np.array([float(kelvin)]), np.array(fractions, dtype=float)[:, None])[:, 0]
            check_reference(f"ln γ at {kelvin} K and x = {list(fractions)}", found, expected, 2e-3)
        _check_calculator(config, registry, pure_limits=True)
        _check_absent_components(binding)


def check_diluent_model(
    model: Any,
    components: Sequence[Entry] = ("toluene", "ethanol", "alkyd resin"),
    *,
    pair: Parameters = None,
    shared: Parameters = None,
    reference: Iterable[tuple[Sequence[float], Sequence[float]]] = (),
    plugins: Iterable[object] = (),
) -> None:
    """Check a diluent model: shapes, absent components, no effect without a diluent, state and pickling.

    Parameters
    ----------
    model, pair, shared, plugins
        As for `check_activity_model`.
    components : sequence, default ("toluene", "ethanol", "alkyd resin")
        The volatile ones first.
    reference : iterable of (volume fractions, ln of the factors)
        They are held to 0.002. A model that needs activities is given the volume fractions for them.

    Examples
    --------
    >>> from flashpoint import Registry, testing
    >>> testing.check_diluent_model(Registry().get("diluent", "flory-huggins").model)
    """
    with registered(model, "diluent", plugins) as registry:
        assembly = assemble(config_for(model, components, pair, shared, diluent=model.info.name), registry)
        binding = next((each for each in assembly.diluents if each.entry.name == model.info.name), None)
        if binding is None:
            raise AssertionError("the check needs a volatile component, and one that dissolves")
        bound, solvents = binding.model, len(assembly.volatile)
        phi = _compositions(len(binding.system.components))
        phi = phi[:, phi[:solvents].any(axis=0)]

        def arguments(phi: Array) -> list[Array]:
            return [phi, phi[:solvents].copy()] if needs_activities(binding) else [phi]

        values = check_call(bound, "ln_factor", (solvents, phi.shape[1]), *arguments(phi))
        undiluted = values[:, ~phi[solvents:].any(axis=0)]
        require(np.abs(undiluted).max() < 1e-9, "ln of the factor must be 0 where nothing is dissolved")
        for fractions, expected in reference:
            found = bound.ln_factor(*arguments(np.array(fractions, dtype=float)[:, None]))[:, 0]
            check_reference(f"ln of the factor at φ = {list(fractions)}", found, expected, 2e-3)
        calculator = Calculator(assembly)
        calculator.estimate([1.0] * len(calculator.names), "mass")
        _check_absent_components(binding)


def _check_absent_components(binding: Binding) -> None:
    # A model may be for two components alone.
    if len(binding.system.components) > 2:
        require(
            agrees_with_parts(binding, bind_parts(binding)),
            "a component with no amount must have no bearing on the result: the model gives another without it",
        )


def _check_stages(binding: Binding, T: Array, x: Array, ln_gamma: Array) -> None:
    guarded = guard_activity(binding.model, binding.entry.label, len(x))
    if not isinstance(guarded, GuardedStages):
        return
    terms, backward = guarded.terms(T), np.arange(len(T))[::-1]
    before = [term.copy() for term in terms]
    binding.model.ln_gamma_from_terms(terms[:-1], x)
    found = guarded.from_terms(terms, x[:, backward], backward)
    require(
        np.allclose(found, ln_gamma[:, backward], rtol=0, atol=1e-10), "the two stages must give what ln_gamma does"
    )
    found, expected = guarded.at_each(T)(x[:, -1:]), guarded(T, x[:, -1:].repeat(len(T), axis=1))
    require(np.allclose(found, expected, rtol=0, atol=1e-10), "one column of x must serve for all the temperatures")
    found, expected = guarded.from_terms(guarded.terms(T[:1]), x, 0 * backward), guarded(np.full(len(T), T[0]), x)
    require(np.allclose(found, expected, rtol=0, atol=1e-10), "one temperature must serve for all the columns of x")
    require(all(map(np.array_equal, before, terms)), "ln_gamma_from_terms must not change the terms")


def _check_never_splits(binding: Binding) -> None:
    """Check `can_split = False` with the author's parameters and with larger ones, as it is about the equation."""
    count, share = len(binding.system.components), np.linspace(0.002, 0.998, 20 if binding.entry.info.is_slow else 200)
    for factor in (1, 3, 10, -3):
        pairs = tuple(attrs.evolve(pair, parameters=_scaled(pair.parameters, factor)) for pair in binding.system.pairs)
        system = attrs.evolve(binding.system, pairs=pairs, parameters=_scaled(binding.system.parameters, factor))
        for i, j in combinations(range(count), 2):
            x = np.zeros((count, len(share)))
            x[i], x[j] = share, 1 - share
            try:
                ln_activity = np.log(share) + binding.entry.model(system).ln_gamma(np.full(len(share), 280.0), x)[i]
            except (ValueError, ArithmeticError):
                continue
            scaled = "" if factor == 1 else f" once its parameters are multiplied by {factor}"
            is_defined = np.isfinite(ln_activity).all()
            require(
                not (is_defined and (np.diff(ln_activity) < -1e-7).any()),
                f"can_split is False, but the model gives two liquids{scaled}. Leave it True",
            )


def _scaled(parameters: Any, factor: float) -> Any:
    if parameters is None:
        return None
    fields = [field for field in attrs.fields(type(parameters)) if field.init]
    numbers = {f.alias: value * factor for f in fields if isinstance(value := getattr(parameters, f.name), float)}
    try:
        return attrs.evolve(parameters, **numbers)
    except ValueError:
        return parameters


def check_mixing_rule(
    model: Any,
    pair: Parameters = None,
    components: Sequence[Entry] = ("octane", "nonane", "decane"),
    *,
    shared: Parameters = None,
    reference: Iterable[tuple[Sequence[float], float]] = (),
    plugins: Iterable[object] = (),
) -> None:
    """Check a mixing rule: shapes, absent components, pure limits, units, the components' order, state and pickling.

    Parameters
    ----------
    model, pair, shared, plugins
        As for `check_activity_model`.
    components : sequence, default ("octane", "nonane", "decane")
    reference : iterable of (mole fractions, the flash point in kelvin)
        They are held to 0.1 K.

    Examples
    --------
    >>> from flashpoint import Registry, testing
    >>> testing.check_mixing_rule(Registry().get("mixing", "liaw").model)
    """
    with registered(model, "mixing", plugins) as registry:
        config = config_for(model, components, pair, shared, mixing=model.info.name)
        binding = assemble(config, registry).mixing
        x = _compositions(len(binding.system.components))
        if binding.entry.judges_vapour:
            check_call(binding.model, "flammability", x.shape[1:], np.linspace(270, 350, x.shape[1]), 1000 * x)
        else:
            check_call(binding.model, "flash_point", x.shape[1:], x)
        calculator = _check_calculator(config, registry, pure_limits="flash_point" in model.info.needs)
        known = [each.value("flash_point") for each in calculator.components if "flash_point" in each.data]
        if len(known) == len(calculator.names):
            T = np.asarray(calculator.flash_point(x.T, "mole"))
            is_near = (
                np.abs(T[: len(known)] - known).max() < 20 and min(known) - 25 < T.min() <= T.max() < max(known) + 20
            )
            require(is_near, f"the flash points, {T.min():.0f} to {T.max():.0f} K, are far from the parts'. Use SI")
        _check_absent_components(binding)
        for fractions, expected in reference:
            check_reference(
                f"the flash point at x = {list(fractions)}", calculator.flash_point(fractions, "mole"), expected, 0.1
            )


def _compositions(count: int) -> Array:
    """Return the pure components, then mixtures with one zero, then eight with none."""
    random = np.random.default_rng(0)
    edges = (1 - np.eye(count)) * random.uniform(0.2, 1, (count, count)) if count > 1 else np.eye(1)
    return np.hstack([np.eye(count), edges / edges.sum(axis=0), random.dirichlet(np.full(count, 3.0), 8).T])


def _check_calculator(config: Config, registry: Registry, *, pure_limits: bool) -> Calculator:
    calculator = Calculator(assemble(config, registry))
    x = _compositions(len(calculator.names)).T
    T = np.asarray(calculator.flash_point(x, "mole"))
    for component, found in zip(calculator.components, T, strict=False):
        if pure_limits and component.role == "flammable":
            expected = component.value("flash_point")
            require(math.isclose(found, expected, abs_tol=1e-5), f"pure {component.name} must flash at {expected} K")
    copied = pickled(calculator)
    require(
        np.allclose([copied.flash_point(row, "mole") for row in x], T), "one mixture must give what it gives among many"
    )
    backward = Calculator(assemble(attrs.evolve(config, components=config.components[::-1]), registry))
    require(np.allclose(backward.flash_point(x[:, ::-1], "mole"), T), "the order of the components must not matter")
    require(
        np.allclose(calculator.flash_point(x, "mole"), T), "a model must keep no state that its other instances share"
    )
    return calculator
