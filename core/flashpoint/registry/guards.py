"""Calls into plugins' models, so that a faulty one is named and never yields a number."""

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from typing import Any

import attrs
import numpy as np

from flashpoint.base.arrays import Array, Indices, take
from flashpoint.base.errors import FlashpointError, PluginError
from flashpoint.equilibrium.liquid import StagedActivity, Terms

# A model's working arrays hold about this many numbers at most, which bounds their memory.
_MAX_ELEMENTS = 1 << 20
# Few enough for a model's working arrays to stay in the processor's cache.
_MAX_MIXTURES = 4096
_ROOM_TO_STAY_IN_CACHE = 3
_ROOM_K = 298.15


class blame:
    """Turn a plugin's own exception into an error that names the plugin. A class is quicker than `contextmanager`."""

    def __init__(self, label: str) -> None:
        self._label = label

    def __enter__(self) -> None: ...

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> None:
        if isinstance(error, Exception) and not isinstance(error, FlashpointError):
            raise failure(self._label, error) from error


def failure(label: str, error: Exception, inputs: str = "") -> PluginError:
    return PluginError(
        f"The {label} failed with {type(error).__name__}: {error}{inputs}. Report it to its author, with the traceback "
        "that --traceback shows."
    )


def _shown(arguments: Sequence[Array], column: int) -> str:
    """Return one mixture's arguments, such as its temperature and its mole fractions."""
    return ", ".join(np.array2string(array[..., column], precision=5, threshold=12) for array in arguments)


@attrs.frozen
class Guarded:
    """A model's method, checked for the shape of its result and for NaN."""

    method: Callable[..., Any]
    label: str

    def unchecked(self, shape: tuple[int, ...], *arguments: Array | Terms) -> Array:
        """Call the method and check the result's shape. The result may hold NaN."""
        try:
            result = np.asarray(self.method(*arguments), dtype=float)
        except FlashpointError:
            raise
        except Exception as error:
            raise failure(self.label, error, self._inputs_at_fault(arguments)) from error
        if result.shape != shape:
            raise PluginError(
                f"The {self.label} returned an array of shape {result.shape}, not {shape}. Components run along "
                "the first axis and mixtures along the last; flashpoint.testing checks this.",
                code="bad-model-output",
            )
        return result

    def _inputs_at_fault(self, arguments: Sequence[Any]) -> str:
        """Return words for one mixture that makes the method fail, which is found by halving."""
        if not all(isinstance(each, np.ndarray) and each.size for each in arguments):
            return ""
        while (half := arguments[0].shape[-1] // 2) > 0:
            first = [each[..., :half] for each in arguments]
            try:
                self.method(*first)
                arguments = [each[..., half:] for each in arguments]
            except Exception:
                arguments = first
        return f", for the arguments ({_shown(arguments, 0)})"

    def __call__(self, shape: tuple[int, ...], *arguments: Array) -> Array:
        result = self.unchecked(shape, *arguments)
        if not _is_finite(result):
            column = np.argwhere(~np.isfinite(result))[0][-1]
            raise PluginError(
                f"The {self.label} returned NaN or infinity for the arguments ({_shown(arguments, column)}). "
                "Check its parameters, or choose another model.",
                code="bad-model-output",
            )
        return result


def _is_finite(array: Array) -> bool:
    """Tell whether all values are finite. The sum of the squares is the quicker test, but it can overflow."""
    flat = array.ravel("K")
    return (len(flat) < _MAX_MIXTURES and math.isfinite(flat.dot(flat))) or bool(np.isfinite(flat).all())


def _blocks(elements_a_mixture: int, mixtures: int) -> list[slice]:
    size = max(1, min(_MAX_ELEMENTS // elements_a_mixture, _MAX_MIXTURES))
    return [slice(start, start + size) for start in range(0, mixtures, size)]


@attrs.frozen
class GuardedActivity:
    method: Guarded
    elements_a_mixture: int

    def __call__(self, T: Array, x: Array) -> Array:
        if len(T) * self.elements_a_mixture <= _MAX_ELEMENTS and len(T) <= _MAX_MIXTURES:
            return self.method(x.shape, T, x)
        blocks = _blocks(self.elements_a_mixture, len(T))
        return np.hstack([self.method(x[:, block].shape, T[block], x[:, block]) for block in blocks])


@attrs.frozen
class GuardedStages(StagedActivity):
    whole: GuardedActivity
    temperature_terms: Callable[[Array], Terms]
    ln_gamma_from_terms: Guarded

    def terms(self, T: Array) -> Terms:
        """Return the model's temperature terms, followed by the temperatures."""
        label = self.ln_gamma_from_terms.label
        with blame(label):
            terms = tuple(self.temperature_terms(T))
            if all(term.shape[-1:] == T.shape for term in terms):
                return (*terms, T)
        raise PluginError(
            f"The {label} returned temperature terms that do not have the temperatures along their last axis.",
            code="bad-model-output",
        )

    def from_terms(self, terms: Terms, x: Array, columns: Indices) -> Array:
        if len(blocks := _blocks(self.whole.elements_a_mixture, len(columns))) > 1:
            return np.hstack([self.from_terms(terms, x[:, block], columns[block]) for block in blocks])
        *own, _ = terms if len(terms[-1]) == 1 else take(columns, *terms)
        result = self.ln_gamma_from_terms.unchecked(x.shape, tuple(own), x)
        # The plain call has the arguments that an error must show.
        return result if _is_finite(result) else self.whole(terms[-1][columns], x)

    def at_one(self, T: float, x: Array) -> Array:
        if x.shape[1] * self.whole.elements_a_mixture > _MAX_ELEMENTS or x.shape[1] > _MAX_MIXTURES:
            return StagedActivity.at_one(self, T, x)
        with blame(self.ln_gamma_from_terms.label):
            terms = tuple(self.temperature_terms(np.array([T])))
        result = self.ln_gamma_from_terms.unchecked(x.shape, terms, x)
        return result if _is_finite(result) else self.whole(np.full(x.shape[1], T), x)

    def at_each(self, T: Array) -> Callable[[Array], Array]:
        return partial(self.ln_gamma_from_terms.method, self.terms(T)[:-1])


def guard_activity(model: Any, label: str, count: int) -> GuardedActivity | GuardedStages:
    """Wrap an activity model of `count` components, so that each of its results is checked."""
    whole = GuardedActivity(Guarded(model.ln_gamma, label), elements_a_mixture=count**2)  # as a model of pairs has
    if not has_stages(model):
        return whole
    with suppress(Exception), np.errstate(all="ignore"):  # A failure is reported when a solve meets it.
        in_terms = sum(term.size for term in model.temperature_terms(np.array([_ROOM_K])))
        whole = attrs.evolve(whole, elements_a_mixture=_ROOM_TO_STAY_IN_CACHE * (in_terms + count))
    return GuardedStages(whole, model.temperature_terms, Guarded(model.ln_gamma_from_terms, label))


def has_stages(model: Any) -> bool:
    """Tell whether a model gives ln γ in two stages. Inherited stages do not count if it overrides ln_gamma."""
    owners = [getattr(model, "__dict__", {}), *map(vars, type(model).__mro__)]
    first = next((names for names in owners if "ln_gamma" in names or "ln_gamma_from_terms" in names), {})
    return "ln_gamma_from_terms" in first and hasattr(model, "temperature_terms")


@attrs.frozen
class GuardedPressures:
    """Vapour pressures in Pa. An inert component without a curve has zero, of which the user is warned."""

    curves: tuple[Guarded | None, ...]

    def __call__(self, T: Array, *, allow_nan: bool = False) -> Array:
        ln_p = np.empty((len(self.curves), len(T)))
        for row, curve in enumerate(self.curves):
            if curve is None:
                ln_p[row] = -np.inf
            else:
                ln_p[row] = curve.unchecked(T.shape, T) if allow_nan else curve(T.shape, T)
        # A curve taken far past its range must not overflow: it only has to say "boiled long ago".
        return np.exp(np.minimum(ln_p, 100.0, out=ln_p), out=ln_p)
