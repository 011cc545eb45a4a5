"""The worst and the mildest composition that ranges allow."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from flashpoint.base.arrays import Array, Indices
from flashpoint.calculator.evaluator import Evaluator
from flashpoint.engine.contents import Contents
from flashpoint.engine.engines import EXACT_BOILING_BELOW_K, VapourEngine
from flashpoint.engine.worst_case import Limits, lowest_within
from flashpoint.specs.component import Basis
from flashpoint.specs.gas import GAS_BOILS_BELOW_K

# This share of each range is always there, so that a corner which is all solids is still a liquid. It also stays of a
# substance that a reading replaces, which thereby keeps its notices.
_TRACE = 1e-12
# If an amount lies anywhere in its range, the interval ends this far from the middle toward the end of the range.
_SHARE_IN_INTERVAL = 0.95


class Found(NamedTuple):
    lowest: Contents
    temperatures: Array
    mild_end: Contents
    """As mild as the interval must reach."""
    mildest: Contents


def filled(contents: Contents, targets: Indices) -> Contents:
    """Return the contents with each substance counted as its target. Both arrays have one mixture a row."""
    rows, sources = np.nonzero((targets != np.arange(targets.shape[1])) & (contents.substances > 0))
    if not len(rows):
        return contents
    substances, moved = contents.substances.copy(), contents.substances[rows, sources]
    substances[rows, sources] *= _TRACE
    np.add.at(substances, (rows, targets[rows, sources]), moved)
    return Contents(ingredients=contents.ingredients, substances=substances)


def search(
    evaluator: Evaluator,
    temperature_and_gradient: Callable[[Array], tuple[Array, Array]],
    limits: Limits,
    *,
    targets: Indices,
    basis: Basis,
) -> Found:
    """Find the lowest temperature within the limits, for mixtures that are liquids once they are `filled`.

    The search moves the amounts of the ingredients and of the substances together, side by side in one array.
    """
    makeup, limits = evaluator.assembly.makeup, limits.with_some_of_each(_TRACE)
    inside = limits.inside()
    middle, count = makeup.contents(inside[:, :-1], basis, inside[:, -1]), inside.shape[1]
    start = np.hstack([middle.ingredients, middle.substances])
    # Only a premix with ranges can change its own composition.
    ranged = np.flatnonzero(makeup.has_ranges)
    fixed = None if makeup.formulation.is_plain else np.nan_to_num(makeup.middles(basis))
    if fixed is not None:
        fixed[ranged] = 0.0

    def contents_of(both: Array) -> Contents:
        return Contents(ingredients=both[:, :count], substances=both[:, count:])

    def objective(rows: Indices, both: Array) -> tuple[Array, Array]:
        values, gradients = np.empty(len(both)), np.zeros(both.shape)
        for chunk in evaluator.chunks_of(filled(contents_of(both), targets[rows]), basis, for_derivatives=True):
            values[chunk.rows], by_fraction = temperature_and_gradient(chunk.z)
            by_substance = np.nan_to_num(evaluator.by_substance(by_fraction, chunk))
            gradients[chunk.rows, count:] = np.take_along_axis(by_substance, targets[rows[chunk.rows]], axis=1)
        return values, gradients

    def corner(rows: Indices, slopes: Array) -> Array:
        slopes = slopes[:, count:]
        if fixed is None:
            return np.tile(limits.rows(rows).corner(slopes), 2)
        compositions, by_ingredient = makeup.lowest(slopes, basis, ranged), slopes @ fixed.T
        by_ingredient[:, ranged] = (compositions * slopes[:, None]).sum(axis=2)
        amounts = limits.rows(rows).corner(by_ingredient)
        both = np.hstack([amounts, amounts @ fixed + (amounts[:, ranged, None] * compositions).sum(axis=1)])
        return both + _TRACE * (start[rows] - both)

    lowest, temperatures, mildest = lowest_within(objective, corner, start, is_thorough=not evaluator.in_table)
    mild_end = start + _SHARE_IN_INTERVAL * (mildest - start)
    return Found(contents_of(lowest), temperatures, contents_of(mild_end), contents_of(mildest))


def lowest_boiling_points(
    evaluator: Evaluator, known: Array, limits: Limits, *, targets: Indices, basis: Basis
) -> Array:
    """Return the lowest within the limits, from those `known` at some composition.

    In a table, they are sought only where they could change a class.
    """
    engine, assembly = evaluator.engine, evaluator.assembly
    is_sought = np.isfinite(known)
    if evaluator.in_table:
        is_light = [
            "boiling_point" in each.data and each.value("boiling_point") < EXACT_BOILING_BELOW_K
            for each in assembly.volatile_components
        ]
        holds_light = assembly.makeup.holds[:, assembly.volatile][:, is_light].any(axis=1)
        is_sought &= (known < EXACT_BOILING_BELOW_K) | limits.high[:, :-1][:, holds_light].any(axis=1)
        if evaluator.rough_boiling_point:
            is_sought &= known >= GAS_BOILS_BELOW_K
    result = known.copy()
    if isinstance(engine, VapourEngine) and is_sought.any():
        found = search(
            evaluator, engine.bubble_point_and_gradient, limits.rows(is_sought), targets=targets[is_sought], basis=basis
        )
        result[is_sought] = np.fmin(known[is_sought], found.temperatures)
    return result
