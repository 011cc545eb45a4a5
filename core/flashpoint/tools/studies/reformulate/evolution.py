"""A search that needs no slopes: differential evolution over blends that can be weighed out."""

from collections.abc import Callable, Sequence

import numpy as np
from scipy.optimize import differential_evolution

from flashpoint.plugin import Array
from flashpoint.tools.studies.reformulate.problem import WEIGHED_PERCENT, Found, Problem

# All chosen by judgement.
_POPULATION = 60
_GENERATIONS = 30
_ROOM_FOR_NONE = 0.25  # a variable reaches below zero by this share, so that an ingredient is often left out
_ALPHAS = (0.1, 2.0)  # of Dirichlet's distribution: the first blends run from nearly pure to nearly even
_MISSED, _NO_BLEND = 1e3, 1e12  # added to the cost


def evolve(
    problem: Problem, most: Array, most_new: int, known: Sequence[Array], worked: Callable[[int], None]
) -> list[Found]:
    """Return the best blend within these limits, from random ones and the best that is `known`; or nothing."""
    least, original = problem.ingredients.least, problem.ingredients.original
    free, total = np.flatnonzero(least < most), 100 - least.sum()
    room, is_new = (most - least)[free], ((original == 0) & (least == 0))[free]
    new_places = most_new - int(((original == 0) & (least > 0)).sum())

    def blends_of(variables: Array) -> Array:
        """Make each row of variables a blend. One that cannot be made within the limits is NaN."""
        shares = np.maximum(variables, 0)
        shares[is_new & ((-shares * is_new).argsort(axis=1).argsort(axis=1) >= new_places)] = 0
        for _ in free:
            is_full = shares >= room
            left = np.maximum(total - (is_full * room).sum(axis=1, keepdims=True), 0)
            others = np.maximum((shares * ~is_full).sum(axis=1, keepdims=True), 1e-12)
            shares = np.where(is_full, room, shares * left / others)
        shares = (shares / WEIGHED_PERCENT).round() * WEIGHED_PERCENT
        shares[np.arange(len(shares)), (shares * (shares < room)).argmax(axis=1)] += total - shares.sum(axis=1)
        blends = np.tile(least, (len(shares), 1))
        blends[:, free] += shares
        blends = blends.round(9) + 0.0
        return np.where(problem.ingredients.allows(blends, most, most_new)[:, None], blends, np.nan)

    def costs(variables: Array) -> Array:
        blends = blends_of(variables.T)
        result, is_blend = np.full(len(blends), _NO_BLEND), ~np.isnan(blends[:, 0])
        if is_blend.any():
            values = problem.measure(blends[is_blend])
            result[is_blend] = problem.cost(blends[is_blend], values) + _MISSED * problem.missed(values).any(axis=0)
        worked(len(blends))
        return result

    random = np.random.default_rng(0)
    first = [total * random.dirichlet(np.full(len(free), alpha)) for alpha in np.geomspace(*_ALPHAS, _POPULATION)]
    first = [*((blend - least)[free] for blend in known[:2]), *first]
    solved = differential_evolution(
        costs,
        [(-_ROOM_FOR_NONE * total, total)] * len(free),
        strategy="randtobest1bin",
        recombination=0.9,
        init=first,
        maxiter=_GENERATIONS,
        tol=1e-3,
        seed=0,
        polish=False,
        vectorized=True,
        updating="deferred",
    )
    best = blends_of(solved.x[None])
    return [] if np.isnan(best).any() else [problem.best_of(best)]
