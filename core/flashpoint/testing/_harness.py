"""What the checks share."""

import copy
import pickle
import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from itertools import accumulate, combinations
from typing import Any

import numpy as np

from flashpoint.base.arrays import Array
from flashpoint.base.errors import FlashpointError, PluginError, suggest
from flashpoint.calculator.composer import configure
from flashpoint.config.schema import Config
from flashpoint.registry.discovery import Registry, known_properties
from flashpoint.registry.guards import Guarded
from flashpoint.specs.models import Kind

Entry = str | Mapping[str, Any]
Parameters = Mapping[str, Any] | None

_OTHER_NEEDS = ("activity", "vapour_pressure", "smiles", "formula", "cas", "temperature")


def require(holds: bool | np.bool_, rule: str) -> None:
    if not holds:
        raise AssertionError(rule)


@contextmanager
def registered(model: Any, kind: Kind, plugins: Iterable[object]) -> Iterator[Registry]:
    try:
        registry = Registry(plugins)
        for name in accumulate(model.__module__.split("."), "{}.{}".format):
            if name in sys.modules:
                # Most modules have no hooks.
                with suppress(PluginError):
                    registry = registry.extended([sys.modules[name]])
        registry = registry.replacing(kind, model)
        for field in ("name", "summary", "reference", "valid_range"):
            require(bool(getattr(model.info, field)), f"info.{field} must not be empty")
        known = [*known_properties(registry), *_OTHER_NEEDS]
        for key in (*model.info.needs, *model.info.ranges):
            require(
                key in known, f"'{key}' is no property: declare it with flashpoint_properties. {suggest(key, known)}"
            )
        with np.errstate(all="ignore"):
            yield registry
    except FlashpointError as error:
        raise AssertionError(str(error)) from error


def config_for(model: Any, components: Sequence[Entry], pair: Parameters, shared: Parameters, **models: str) -> Config:
    names = [each if isinstance(each, str) else each["name"] for each in components]
    pairs = [{"components": list(two), model.info.name: pair} for two in combinations(names, 2)] if pair else []
    parameters = {model.info.name: shared} if shared else {}
    return configure({"components": list(components), "pairs": pairs, "parameters": parameters, "models": models})


def pickled(value: Any) -> Any:
    try:
        return pickle.loads(pickle.dumps(value))
    except Exception as error:  # A compiled object may raise anything.
        raise AssertionError(
            f"the model must be picklable ({error}). Keep it free of lambdas and files. If it holds a compiled object, "
            "keep the constructor's argument, and bind anew: def __reduce__(self): return type(self), (self.system,)"
        ) from None


def _state(bound: Any) -> bytes:
    return pickle.dumps(pickled(bound))


def check_call(fresh: Any, method: str, shape: tuple[int, ...], *arguments: Array) -> Array:
    """Check that a method keeps no state and mixes no columns, and return its values. Pass a model never called."""
    label = f"model '{fresh.info.name}'"
    before, spare, state = copy.deepcopy(arguments), pickled(fresh), _state(fresh)
    call = Guarded(getattr(fresh, method), label)
    values = call(shape, *arguments)
    kept = values.copy()
    require(all(map(np.array_equal, before, arguments)), f"{method} must not change its arguments")
    backward = call(shape, *(argument[..., ::-1].copy() for argument in arguments))
    stateless = "a model must keep no state between calls, as threads share it"
    require(np.array_equal(values, kept) and np.allclose(backward[..., ::-1], kept, rtol=0, atol=1e-9), stateless)
    for at in range(shape[-1]):
        alone = Guarded(getattr(copy.deepcopy(spare), method), label)
        value = alone((*shape[:-1], 1), *(argument[..., at : at + 1] for argument in arguments))
        require(np.allclose(value[..., 0], kept[..., at], atol=1e-10), "each column must be independent of the others")
    require(_state(fresh) == state, stateless)
    return kept


def check_reference(what: str, found: Any, expected: Any, tolerance: float) -> None:
    is_close = np.shape(found) == np.shape(expected) and np.allclose(found, expected, rtol=0, atol=tolerance)
    require(is_close, f"{what} is {np.round(found, 4)}, and your reference has {np.round(expected, 4)}")
