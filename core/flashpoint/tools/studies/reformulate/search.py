"""Finds the best blends: linear programmes on the slopes, in a tree of the ingredients that are left out."""

import heapq
from collections.abc import Callable, Iterator, Sequence
from itertools import count, product

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp

from flashpoint.plugin import Array
from flashpoint.toolkit import Mask
from flashpoint.tools.studies.reformulate.problem import ONE_LIQUID, Problem, Tangent

WEIGHED_PERCENT = 0.1
"""An amount that changes is a multiple of this."""

# All chosen by judgement.
_WORK = 3000  # a tangent counts as its ingredients, and as the next figure besides
_WORK_OF_A_CALL = 15
_MOST_TANGENTS = 12  # on the way to one blend
_MOST_CUTS = 5  # added to one linear programme, to round off a distance
_MARGIN = 1e-3  # by which each constraint is aimed to be met, in its own scale
_SLACK = 5e-3  # by which one may be missed before rounding
_LEAST_LIQUID_PERCENT = 1.0
_ROUNDINGS_TRIED = 10
_MOST_ROUNDED_BOTH_WAYS = 6  # ingredients
_WAY_BACK = np.linspace(0, 1, 41)[1:, None]


class Search:
    """Proposes blends of at most `most_new` new ingredients. `progress` is told the work done, and the whole."""

    def __init__(self, problem: Problem, most_new: int, progress: Callable[[int, int], None]) -> None:
        self._problem, self._most_new, self._progress = problem, most_new, progress
        self._original, self._least = problem.ingredients.original, problem.ingredients.least
        self._work = 0
        self._directions = {term: _first_directions(len(term.centre), term.is_signed) for term in problem.terms}
        self.needs_more_new = False
        """Whether every constraint was met by some blend with too many new ingredients."""

    def blends(self) -> list[tuple[float, Array, Mask]]:
        """Return rounded blends with their costs and the constraints that each misses, the cheapest first."""
        problem, most = self._problem, self._problem.ingredients.most
        found: list[tuple[float, Array, Mask]] = []
        order, seen = count(), {most.tobytes()}
        waiting = [(0.0, next(order), most, self._tangent(self._original, most))]
        # Until some blend will do, it goes on for up to twice as long.
        while waiting and self._work < _WORK * (2 if all(missed.any() for *_, missed in found) else 1):
            *_, most, start = heapq.heappop(waiting)
            best = self._descend(start, most)
            is_held = best.blend >= WEIGHED_PERCENT / 2
            if (rounded := self._rounded(*self._with_few_new(best, most))) is not None:
                found.append(rounded)
            # Any blend of other ingredients lacks one of these.
            for i in np.flatnonzero(is_held & (self._least == 0)):
                fewer = np.where(np.arange(len(most)) == i, 0.0, most)
                if fewer.tobytes() not in seen and (aim := self._lowest([best], fewer)) is not None:
                    seen.add(fewer.tobytes())
                    cost = problem.cost(aim[None], best.at(aim[None]), slack=_SLACK).item()
                    heapq.heappush(waiting, (cost, next(order), fewer, best))
        self._progress(_WORK, _WORK)
        return sorted(found, key=lambda each: each[0])

    def _tangent(self, blend: Array, most: Array) -> Tangent:
        among = (self._least < most) | (blend != np.clip(blend, self._least, most))
        self._progress(min(self._work, _WORK - 1), _WORK)
        self._work += _WORK_OF_A_CALL + int(among.sum())
        return self._problem.tangent(blend, among)

    def _descend(self, start: Tangent, most: Array) -> Tangent:
        """Go from tangent to tangent, in steps that shrink when they turn back. Return the best of them."""
        path, costs, reach, last = [start], list[float](), 100.0, np.zeros(len(most))
        for _ in range(_MOST_TANGENTS):
            here = path[-1]
            aim = self._lowest(path, most, reach)
            if aim is None:
                break
            if costs:
                promised = self._problem.cost(aim[None], here.at(aim[None]), slack=_SLACK).item()
                is_small = np.abs(aim - here.blend).max() < WEIGHED_PERCENT / 2
                if is_small or costs[-1] - promised < max(self._problem.resolution, 1e-4 * (costs[-1] - 1e3)):
                    break
            step = aim - here.blend
            reach = np.abs(step).max() / 2 if step @ last < 0 else 1.5 * reach
            last = step if costs else last
            path.append(self._tangent(aim, most))
            costs.append(self._problem.cost(aim[None], path[-1].values, slack=_SLACK).item())
        return path[1 + int(np.argmin(costs))] if costs else start

    def _with_few_new(self, best: Tangent, most: Array) -> tuple[Tangent, Array]:
        """Drop the new ingredient that is missed least, until few enough are left. Return the tangent and limits."""
        while (is_new := (self._original == 0) & (best.blend >= WEIGHED_PERCENT / 2)).sum() > self._most_new:
            self.needs_more_new |= not self._problem.missed(best.values, slack=_SLACK).any()
            most, trials = np.where((self._original > 0) | is_new, most, 0.0), []
            for i in np.flatnonzero(is_new & (self._least == 0)):
                fewer = np.where(np.arange(len(most)) == i, 0.0, most)
                if (aim := self._lowest([best], fewer)) is not None:
                    trials.append((self._problem.cost(aim[None], best.at(aim[None])).item(), i, fewer))
            if not trials:
                break
            most = min(trials)[2]
            best = self._descend(best, most)
        return best, most

    def _lowest(self, path: Sequence[Tangent], most: Array, reach: float = 100.0) -> Array | None:
        """Return the blend that the last tangent makes cheapest, within `reach` of it. None if no blend makes 100 %.

        The variables are the amounts, how far each lies below the original, and the excess of each term.
        """
        problem, here, size = self._problem, path[-1], len(most)
        own, terms = np.flatnonzero(self._original), problem.terms
        costs = [*problem.own_costs, *[problem.change_weight] * len(own), *(term.weight for term in terms)]
        low = [*np.clip(here.blend - reach, self._least, most), *np.zeros(len(own))]
        low += [-np.inf if term.allowed is None else 0.0 for term in terms]
        high = [*np.clip(here.blend + reach, self._least, most), *[np.inf] * (len(own) + len(terms))]
        variables = np.eye(len(costs))
        rows = [variables[:size].sum(axis=0), problem.ingredients.is_liquid @ variables[:size]]
        rows += list(variables[own] + variables[size : size + len(own)])
        least_liquid = min(_LEAST_LIQUID_PERCENT, self._original @ problem.ingredients.is_liquid)
        fixed = LinearConstraint(rows, [100, least_liquid, *self._original[own]], [100, *[np.inf] * (1 + len(own))])
        for _ in range(_MOST_CUTS):
            normals, limits = zip(*self._cuts(path, variables), strict=True)
            cuts = LinearConstraint(np.vstack(normals), ub=np.concatenate(limits))
            solved = milp(costs, constraints=[fixed, cuts], bounds=Bounds(low, high), options={"presolve": False})
            if solved.x is None:
                return None
            blend: Array = np.where(solved.x[:size] > 1e-9, solved.x[:size], 0.0)
            if not self._round_off(here, blend, solved.x[-len(terms) :]):
                break
        return blend

    def _cuts(self, path: Sequence[Tangent], variables: Array) -> Iterator[tuple[Array, Array]]:
        """Yield rows and their upper limits, which hold each term's excess above its reach in every direction."""
        for excess, term in zip(variables[-len(self._problem.terms) :], self._problem.terms, strict=True):
            # Within one liquid nothing shows where a second begins, so each blend that has separated stays a warning.
            tangents = [each for each in path if each.values[term.name].any()] if term.name == ONE_LIQUID else path[-1:]
            for tangent in tangents:
                directions = self._directions[term]
                slopes = directions @ tangent.slopes[term.name] / term.scale
                reaches = directions @ term.offsets(tangent.values[term.name])[:, 0]
                allowed = 0.0 if term.allowed is None else term.allowed - _MARGIN
                yield slopes @ variables[: len(tangent.blend)] - excess, allowed - reaches + slopes @ tangent.blend

    def _round_off(self, tangent: Tangent, blend: Array, excesses: Array) -> bool:
        """Add the direction of each distance that the programme took for shorter than it is. Tell if there is one."""
        values, is_added = tangent.at(blend[None]), False
        for term, excess in zip(self._problem.terms, excesses, strict=True):
            rough = 0.02 if term.allowed is None and term.weight < 1 else _MARGIN * max(excess, 1)
            if len(term.centre) > 1 and term.excess(values[term.name]).item() > excess + rough:
                offset = term.offsets(values[term.name]).T
                self._directions[term] = np.vstack([self._directions[term], offset / np.linalg.norm(offset)])
                is_added = True
        return is_added

    def _rounded(self, tangent: Tangent, most: Array) -> tuple[float, Array, Mask] | None:
        """Return the cheapest rounding of the tangent's blend, solved in full, with its cost and what it misses."""
        problem, blend = self._problem, tangent.blend
        trials = self._roundings(blend, most, (-1, 0, 1, 2))
        if not len(trials):
            return None
        # The tangent is a little off, so some of those that are tried meet the constraints with room to spare.
        guessed = tangent.at(trials)
        ranks = [problem.cost(trials, guessed, slack=slack).argsort() for slack in (0.0, -_SLACK)]
        trials = trials[np.unique([each[: _ROUNDINGS_TRIED // 2] for each in ranks])]
        if problem.goal.has_exemptions and (self._least <= self._original).all() and (self._original <= most).all():
            # No slope leads to an exemption, such as that for weak alcohol. It may lie on the way back.
            way = blend + _WAY_BACK * (self._original - blend)
            trials = np.vstack([trials, *(self._roundings(each, most, [0])[:1] for each in way)])
        values = problem.measure(trials)
        costs, missed = problem.cost(trials, values), problem.missed(values)
        best = np.lexsort([costs, missed.any(axis=0)])[0]
        self._work += _WORK_OF_A_CALL + len(trials)
        return float(costs[best]), trials[best], missed[:, best]

    def _roundings(self, blend: Array, most: Array, steps: Sequence[int]) -> Array:
        """Return blends near this one that can be weighed out. The largest amount that moves makes up 100."""
        rounded, moves = blend.copy(), np.ones(len(blend), dtype=bool)
        for mark in (self._original, self._least, most):
            is_there = moves & (np.abs(blend - mark) < np.where(mark > 0, 1e-6, WEIGHED_PERCENT / 2))
            is_there &= (self._least <= mark) & (mark <= most)
            rounded[is_there], moves[is_there] = mark[is_there], False
        rounded[moves] = np.floor(blend[moves] / WEIGHED_PERCENT + 1e-6) * WEIGHED_PERCENT
        largest, *others = sorted(range(len(blend)), key=lambda i: (not moves[i], self._least[i] == most[i], -blend[i]))
        others = [i for i in others if moves[i]][:_MOST_ROUNDED_BOTH_WAYS]
        trials = np.tile(rounded, (len(steps) ** len(others), 1))
        trials[:, others] += WEIGHED_PERCENT * np.array(list(product(steps, repeat=len(others))))
        trials[:, largest] += 100 - trials.sum(axis=1)
        trials = trials.round(9) + 0.0
        is_few = ((trials > 0) & (self._original == 0)).sum(axis=1) <= self._most_new
        return np.asarray(trials[((self._least <= trials) & (trials <= most)).all(axis=1) & is_few])


def _first_directions(dimensions: int, is_signed: bool) -> Array:
    """Return unit vectors. A distance is at least its length along each."""
    if is_signed:
        return np.ones((1, 1))
    scattered = np.random.default_rng(0).normal(size=(10 * (dimensions - 1), dimensions))
    vectors = np.vstack([np.eye(dimensions), -np.eye(dimensions), scattered])
    return np.asarray(vectors / np.linalg.norm(vectors, axis=1, keepdims=True))
