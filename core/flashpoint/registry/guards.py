"""Calls into plugins' models, so that a faulty one is named and never yields a number."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import attrs
import numpy as np

from flashpoint.base.arrays import Array
from flashpoint.base.errors import FlashpointError, PluginError

# Pair models hold n × n numbers for each mixture; this bounds their memory.
_MAX_PAIR_ELEMENTS = 1 << 20
# Few enough for a model's working arrays to stay in the processor's cache.
_MAX_MIXTURES = 4096


@contextmanager
def blame(label: str) -> Iterator[None]:
    """Turns a plugin's own exception into an error that names the plugin."""
    try:
        yield
    except FlashpointError:
        raise
    except Exception as error:
        raise failure(label, error) from error


def failure(label: str, error: Exception) -> PluginError:
    return PluginError(f"The {label} failed with {type(error).__name__}: {error}. Report it to its author.")


@attrs.frozen
class Guarded:
    """A model's method, checked for the shape of its result and for NaN."""

    method: Callable[..., Any]
    label: str

    def unchecked(self, shape: tuple[int, ...], *arguments: Array) -> Array:
        """The result, which may hold NaN."""
        try:
            result = np.asarray(self.method(*arguments), dtype=float)
        except FlashpointError:
            raise
        except Exception as error:
            raise failure(self.label, error) from error
        if result.shape != shape:
            raise PluginError(
                f"The {self.label} returned an array of shape {result.shape}, not {shape}. Components run along "
                "the first axis and mixtures along the last; flashpoint.testing checks this.",
                code="bad-model-output",
            )
        return result

    def __call__(self, shape: tuple[int, ...], *arguments: Array) -> Array:
        result = self.unchecked(shape, *arguments)
        if np.count_nonzero(np.isfinite(result)) != result.size:
            column = np.argwhere(~np.isfinite(result))[0][-1]
            where = ", ".join(np.array2string(array[..., column], precision=5, threshold=12) for array in arguments)
            raise PluginError(
                f"The {self.label} returned NaN or infinity for the arguments ({where}). "
                "Check its parameters, or choose another model.",
                code="bad-model-output",
            )
        return result


@attrs.frozen
class GuardedActivity:
    method: Guarded

    def __call__(self, T: Array, x: Array) -> Array:
        count, mixtures = x.shape
        block = max(1, min(_MAX_PAIR_ELEMENTS // count**2, _MAX_MIXTURES))
        if mixtures <= block:
            return self.method(x.shape, T, x)
        return np.hstack([self(T[at : at + block], x[:, at : at + block]) for at in range(0, mixtures, block)])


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
