"""A conformance kit for plugin authors: call the check for your kind of model from a pytest test.

    def test_margules():
        flashpoint.testing.check_activity_model(Margules, pair={"a12": 0.8, "a21": 1.4})

A check raises AssertionError that says what is wrong. The model need not be installed.
"""

import copy
import json
import math
import pickle
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from itertools import combinations
from typing import Any

import attrs
import numpy as np

from flashpoint.base.arrays import Array
from flashpoint.base.errors import FlashpointError, InputError
from flashpoint.calculator.calculator import Calculator
from flashpoint.calculator.composer import assemble, configure
from flashpoint.config.schema import Config
from flashpoint.registry.discovery import Registry
from flashpoint.registry.guards import Guarded
from flashpoint.registry.parameters import check_source_table
from flashpoint.specs.models import Kind
from flashpoint.specs.properties import PROPERTIES
from flashpoint.specs.schemes import Sample, Verdict
from flashpoint.specs.sources import Identity, Query, Record, SourceContext
from flashpoint.studies.pure import pure_of
from flashpoint.substances.lookup import Sources

__all__ = [
    "check_activity_model",
    "check_classification_scheme",
    "check_data_source",
    "check_mixing_rule",
    "check_pure_correlation",
    "check_vapour_pressure_model",
]

Entry = str | Mapping[str, Any]
Parameters = Mapping[str, Any] | None


def check_vapour_pressure_model(model: Any, parameters: Parameters = None, component: Entry = "ethanol") -> None:
    """Shapes, a pressure that rises and is possible at the flash point, and pickling."""
    with _registered(model, "vapour_pressure") as registry:
        config = _config(model, [_with(component, model, parameters)], None, vapour_pressure=model.info.name)
        resolved = assemble(config, registry).components[0]
        curve = resolved.vapour_pressure
        assert curve is not None
        T = resolved.value("flash_point") + np.linspace(-40, 80, 25)
        values = _check_call(curve, "ln_p", T.shape, T)
        _require((np.diff(values) > 0).all(), "the vapour pressure must rise with temperature")


def check_activity_model(
    model: Any, pair: Parameters = None, components: Sequence[Entry] = ("methanol", "ethanol", "water")
) -> None:
    """Shapes, zero fractions, pure limits, Gibbs-Duhem, the order of components, pickling, and a full solve.

    `pair` is used for every pair. Give component parameters in the tables of `components`.
    """
    with _registered(model, "activity") as registry:
        config = _config(model, components, pair, activity=model.info.name)
        assembly = assemble(config, registry)
        _require(assembly.activity is not None, "the check needs at least two volatile components")
        assert assembly.activity
        bound, count = assembly.activity.model, len(assembly.volatile)
        x = _compositions(count)
        T = np.linspace(270, 350, x.shape[1])
        values = _check_call(bound, "ln_gamma", x.shape, T, x)
        _require(np.abs(np.diag(values)).max() < 1e-9, "ln γ must be 0 for a pure component")
        inside, step = x[:, -8:], 1e-5 * (x[:, -8:] - np.roll(x[:, -8:], 1, axis=0))
        change = bound.ln_gamma(T[-8:], inside + step) - bound.ln_gamma(T[-8:], inside - step)
        _require(np.abs((inside * change).sum(axis=0)).max() < 1e-9, "Σ x d ln γ must be 0 (Gibbs-Duhem)")
        near_edges = bound.ln_gamma(T, (x + 1e-11) / (1 + count * 1e-11))
        _require(np.allclose(near_edges, values, atol=1e-5), "ln γ at a zero fraction must be its dilute limit")
        _check_calculator(config, registry, pure_limits=True)


def check_mixing_rule(
    model: Any, pair: Parameters = None, components: Sequence[Entry] = ("octane", "nonane", "decane")
) -> None:
    """Shapes, zero fractions, pure limits, the order of components, and pickling."""
    with _registered(model, "mixing") as registry:
        config = _config(model, components, pair, mixing=model.info.name)
        _check_calculator(config, registry, pure_limits="flash_point" in model.info.needs)


def check_pure_correlation(model: Any, parameters: Parameters = None, component: Entry = "octane") -> None:
    """A repeatable estimate in kelvin that is within reach of the component's known flash point, and pickling."""
    with _registered(model, "pure") as registry:
        config = _config(model, [_with(component, model, parameters)], None)
        first, second = (pure_of(config, model.info.name, registry).flash_point_K for _ in range(2))
        known = pure_of(config, None, registry).flash_point_K
        _require(first is not None and known is not None, "the check needs a flammable component")
        _require(first == second, "the same input must give the same estimate")
        _require(abs((first or 0) - (known or 0)) < 40, f"the estimate, {first} K, is far from the known {known} K")
        _pickled(model())


def check_data_source(model: Any, names: Sequence[str] = ("ethanol", "water")) -> None:
    """Plain SI values with provenance, tables that their models accept, and no answer for what it cannot know."""
    with _registered(model, "source") as registry:
        others = Sources(registry, Config())
        source = model(SourceContext((), others.identify))
        nonsense = [Identity("no such substance"), Identity("nor this one")]
        for identity in filter(None, (others.identify(Query(name)) for name in names)):
            record = source.record(identity, (Record(),)) or Record()
            _require(record == (source.record(identity, (Record(),)) or Record()), "a record must be repeatable")
            _require(not record.role or bool(record.role_source), "a role needs its evidence in role_source")
            _pickled(record)
            for key, data in record.values.items():
                _require(key in PROPERTIES, f"'{key}' is not one of the properties {list(PROPERTIES)}")
                for datum in data:
                    _require(bool(datum.source), f"every {key} needs a source")
                    _require(PROPERTIES[key].lowest <= datum.value <= PROPERTIES[key].highest, f"{key} must be in SI")
            for table in record.tables:
                check_source_table(table, registry)
        unknown = source.record(nonsense[0], (Record(),)) or Record()
        _require(not unknown.role and not any(unknown.values.values()), "an unknown substance must get no data")
        for entry in registry.entries():
            _require(not source.pair(entry.name, *nonsense), "an unknown pair must give None, never zeros")
        try:
            _require(source.identify(Query(nonsense[0].name)) is None, "an unknown name must not be identified")
        except InputError:
            return


def check_classification_scheme(model: Any) -> None:
    """Declared classes that change only at the declared limits and never worsen as the flash point rises."""
    with _registered(model, "scheme"):
        scheme = _pickled(model())
        order = [*scheme.classes, None]
        points = sorted({*map(float, range(-80, 300, 2)), *(t + d for t in scheme.limits_C for d in (-1e-5, 0, 1e-5))})
        for boiling in (None, 20.0, 400.0):
            verdicts = [scheme.classify(Sample(point, boiling)) for point in points]
            _require(all(isinstance(v, Verdict) and v.label in order for v in verdicts), "every class must be declared")
            ranks = [order.index(verdict.label) for verdict in verdicts]
            _require(ranks == sorted(ranks), "a higher flash point must not be more hazardous")
            for at in np.flatnonzero(np.diff(ranks)):
                _require(
                    bool({points[at], points[at + 1]} & set(scheme.limits_C)), f"undeclared limit near {points[at]} °C"
                )
            json.dumps([verdict.to_dict() for verdict in verdicts])
        _require(scheme.classify(Sample(None, 100.0)).label is None, "no flash point must give no class")


def _require(holds: bool | np.bool_, rule: str) -> None:
    if not holds:
        raise AssertionError(rule)


@contextmanager
def _registered(model: Any, kind: Kind) -> Iterator[Registry]:
    try:
        registry = Registry().replacing(kind, model)
        for field in ("name", "summary", "reference", "valid_range"):
            _require(bool(getattr(model.info, field)), f"info.{field} must not be empty")
        with np.errstate(all="ignore"):
            yield registry
    except FlashpointError as error:
        raise AssertionError(str(error)) from error


def _with(component: Entry, model: Any, parameters: Parameters) -> Mapping[str, Any]:
    table = {"name": component} if isinstance(component, str) else dict(component)
    return table | ({model.info.name: parameters} if parameters else {})


def _config(model: Any, components: Sequence[Entry], pair: Parameters, **models: str) -> Config:
    names = [each if isinstance(each, str) else each["name"] for each in components]
    pairs = [{"components": list(two), model.info.name: pair} for two in combinations(names, 2)] if pair else []
    return configure({"components": list(components), "pairs": pairs, "models": models})


def _compositions(count: int) -> Array:
    """The pure components, then mixtures with one zero, then eight with none."""
    random = np.random.default_rng(0)
    edges = (1 - np.eye(count)) * random.uniform(0.2, 1, (count, count)) if count > 1 else np.eye(1)
    return np.hstack([np.eye(count), edges / edges.sum(axis=0), random.dirichlet(np.full(count, 3.0), 8).T])


def _pickled(value: Any) -> Any:
    try:
        return pickle.loads(pickle.dumps(value))
    except (pickle.PicklingError, AttributeError, TypeError) as error:
        raise AssertionError(f"the model must be picklable, so keep it free of lambdas and files: {error}") from None


def _check_call(bound: Any, method: str, shape: tuple[int, ...], *arguments: Array) -> Array:
    label = f"model '{bound.info.name}'"
    before = copy.deepcopy(arguments)
    values = Guarded(getattr(bound, method), label)(shape, *arguments)
    _require(all(map(np.array_equal, before, arguments)), f"{method} must not change its arguments")
    again = Guarded(getattr(_pickled(bound), method), label)
    for at in range(shape[-1]):
        alone = again((*shape[:-1], 1), *(argument[..., at : at + 1] for argument in arguments))
        _require(
            np.allclose(alone[..., 0], values[..., at], atol=1e-10), "each column must be independent of the others"
        )
    return values


def _check_calculator(config: Config, registry: Registry, *, pure_limits: bool) -> None:
    calculator = Calculator(assemble(config, registry))
    x = _compositions(len(calculator.names)).T
    T = calculator.flash_point(x)
    for component, found in zip(calculator.components, T, strict=False):
        if pure_limits and component.role == "flammable":
            expected = component.value("flash_point")
            _require(math.isclose(found, expected, abs_tol=1e-5), f"pure {component.name} must flash at {expected} K")
    copied = _pickled(calculator)
    _require(np.allclose([copied.flash_point(row) for row in x], T), "one mixture must give what it gives among many")
    backward = Calculator(assemble(attrs.evolve(config, components=config.components[::-1]), registry))
    _require(np.allclose(backward.flash_point(x[:, ::-1]), T), "the order of the components must not matter")
