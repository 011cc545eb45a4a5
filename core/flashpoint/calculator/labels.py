"""Gives results the labels of a pandas input, and the mask of a masked one. pandas is never imported here."""

import sys
from collections.abc import Mapping, Sequence
from typing import Any, cast

import numpy as np

from flashpoint.base.arrays import Array
from flashpoint.base.errors import InputError


def aligned(amounts: Any) -> Any:
    """Return a mapping of Series as a DataFrame, so that their rows meet by index. Anything else is left as it is."""
    pandas = sys.modules.get("pandas")
    if not (pandas and isinstance(amounts, Mapping) and any(isinstance(x, pandas.Series) for x in amounts.values())):
        return amounts
    first, *others = (each.index for each in amounts.values() if isinstance(each, pandas.Series))
    try:
        if any(np.ndim(x) and not isinstance(x, pandas.Series) for x in amounts.values()) and not all(
            map(first.equals, others)
        ):
            raise ValueError("the Series differ in their order, and a list has no index")
        return pandas.DataFrame(amounts)
    except ValueError as error:
        raise InputError(f"The amounts cannot be aligned ({error}). Pass one DataFrame.", code="wrong-labels") from None


def aligned_temperatures(T: Any, amounts: Any) -> Any:
    """Return a Series of temperatures in the order of a DataFrame's rows."""
    pandas = sys.modules.get("pandas")
    if not (pandas and isinstance(T, pandas.Series) and isinstance(amounts, pandas.DataFrame)):
        return T
    if T.index.equals(amounts.index):
        return T
    if not (T.index.is_unique and amounts.index.isin(T.index).all()):
        raise InputError("T lacks the index of the amounts. Give it one value for each row.", code="wrong-labels")
    return T.reindex(amounts.index)


def labelled(result: float | Array, amounts: Any, name: str) -> float | Array:
    """Return a value for each mixture: as a Series for a DataFrame, and masked where a masked array has a gap."""
    pandas = sys.modules.get("pandas")
    if pandas and isinstance(amounts, pandas.DataFrame) and np.shape(result) == (len(amounts),):
        return cast(Array, pandas.Series(result, index=amounts.index, name=name))
    if _is_masked(amounts) and np.shape(result) == amounts.shape[:-1] != ():
        return np.ma.masked_array(result, np.ma.getmaskarray(amounts).any(axis=-1))
    return result


def labelled_slopes(slopes: Array, amounts: Any, names: Sequence[str]) -> Any:
    """Return a value for each amount, labelled as the amounts are. Components that they omit come last."""
    pandas = sys.modules.get("pandas")
    if pandas and isinstance(amounts, pandas.DataFrame | pandas.Series):
        own = list(amounts.keys())
        is_named = set(own) <= set(names)
        labels, order = (list(names), list(dict.fromkeys([*own, *names]))) if is_named else (own, own)
        if isinstance(amounts, pandas.Series):
            return pandas.Series(slopes, index=labels, name=amounts.name)[order]
        return pandas.DataFrame(slopes, index=amounts.index, columns=labels)[order]
    if _is_masked(amounts):
        has_gap = np.ma.getmaskarray(amounts).any(axis=-1, keepdims=True)
        return np.ma.masked_array(slopes, np.broadcast_to(has_gap, slopes.shape).copy())
    return slopes


def _is_masked(amounts: Any) -> bool:
    """Tell a masked array without importing numpy.ma, which is slow."""
    return isinstance(amounts, np.ndarray) and hasattr(amounts, "mask")
