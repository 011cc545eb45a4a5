"""Finds the best blends: linear programmes on the slopes, in a tree of the ingredients that are left out."""

import heapq
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from itertools import count, product

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp

from flashpoint import SolverError
from flashpoint.plugin import Array
from flashpoint.tools.studies.reformulate.evolution import evolve
from flashpoint.tools.studies.reformulate.problem import ONE_LIQUID, WEIGHED_PERCENT, Found, Problem, Tangent

# All chosen by judgement.
_WORK = 3200  # a tangent counts as its ingredients, and the next figure besides; double if it has separated
_WORK_OF_A_CALL = 25
_WORK_OF_A_PROGRAMME = 3
_FEW_INGREDIENTS = 10
_TANGENTS_TO_CHOOSE = 3  # the ingredients of one blend
_TANGENTS_TO_SETTLE = 12  # its amounts
_MOST_CUTS = 5  # added to one linear programme, to round off a distance
_MARGIN = 1e-3  # by which each constraint is aimed to be met, in its own scale
_SLACK = 5e-3  # by which one may be missed before rounding
_HOPELESS_GAIN = 0.03  # a step that mends a smaller share of a miss is not taken
_TRACE_PERCENT = 3.0  # a new ingredient below this must earn its place,
_WORTH_AN_INGREDIENT = 12  # by so many times the least gain that is worth a step
_LEAST_LIQUID_PERCENT = 1.0
_MARGINS_OF_ROUNDING = (0.002, 0.01, 0.05)
_SHORT_REACH = 2.0  # per cent, for a step from a blend that is nearly the best
_ROUNDINGS_TRIED = 4  # for each margin
_MOST_ROUNDED_BOTH_WAYS = 6  # ingredients
_WAY_BACK = np.linspace(0, 1, 41)[1:, None]


class Search:
    """Proposes blends of at most `most_new` new ingredients. `progress` is told the work done, and the whole."""

    def __init__(self, problem: Problem, most_new: int, progress: Callable[[int, int], None]) -> None:
        self._problem, self._most_new, self._progress = problem, most_new, progress
        self._original, self._least = problem.ingredients.original, problem.ingredients.least
        self._work, self._worth = 0, _WORTH_AN_INGREDIENT * problem.resolution
        self._directions = {term: _first_directions(len(term.centre), term.is_signed) for term in problem.terms}

    def blends(self) -> list[Found]:
        """Return the blends that were found: those that miss nothing first, and of these the cheapest first."""
        most = self._problem.ingredients.most
        is_free = self._least < most
        found = self.by_slopes(_WORK if is_free.sum() > _FEW_INGREDIENTS else 3 * _WORK // 4)
        # Slopes do not lead across a gap where liquids separate. A few ingredients can be searched without them.
        if is_free.sum() > _FEW_INGREDIENTS:
            is_free &= np.any([self._original, *(each.blend for each in found[:2])], axis=0)
            is_free &= not found or bool(found[0].missed.any())
        if 1 < is_free.sum() <= _FEW_INGREDIENTS:
            with suppress(SolverError):
                most = np.where(is_free, most, self._least)
                for best in evolve(self._problem, most, self._most_new, [each.blend for each in found], self._worked):
                    found.append(best)
                    found += self._settled(self._tangent(best.blend, most), most, _SHORT_REACH)
        self._progress(_WORK, _WORK)
        return sorted(found, key=Found.rank)

    def by_slopes(self, work: int) -> list[Found]:
        """Return the blends that so much `work` finds, the best first."""
        most, found = self._problem.ingredients.most, list[Found]()
        start, seen, order = self._tangent(self._original, most), {most.tobytes()}, count()
        # Each is a start with the limits to go on under. What promises only a copy of a known blend waits longest.
        waiting = [(False, 0.0, next(order), self._original, start, most)]
        while waiting and (self._work < work or not found):
            has_waited, promised, _, aim, start, most = heapq.heappop(waiting)
            known = [each.blend for each in found if not each.missed.any() and each.cost <= promised + self._worth]
            if not (has_waited or self._problem.is_unlike(aim, known)):
                heapq.heappush(waiting, (True, promised, next(order), aim, start, most))
                continue
            with suppress(SolverError):  # Other ingredients may still do.
                start = self._descend(start, most, _TANGENTS_TO_CHOOSE)[-1]
                found += self._settled(start, np.where((start.blend > 0) | (self._original > 0), most, self._least))
            # Any blend of other ingredients lacks one of these.
            for i in np.flatnonzero((start.blend >= WEIGHED_PERCENT / 2) & (self._least == 0)):
                fewer = _without(i, most)
                if fewer.tobytes() not in seen and (other := self._lowest([start], fewer)) is not None:
                    seen.add(fewer.tobytes())
                    heapq.heappush(waiting, (False, self._promised(start, other), next(order), other, start, fewer))
            if self._work > 2 * _WORK:
                break
        return sorted(found, key=Found.rank)

    def _worked(self, work: int) -> None:
        self._work += work
        self._progress(min(self._work, _WORK - 1), _WORK)

    def _settled(self, start: Tangent, most: Array, reach: float = 100.0) -> list[Found]:
        path = self._descend(start, most, _TANGENTS_TO_SETTLE, reach)
        path = [each for each in path if self._is_allowed(each.blend, most)]
        return self._rounded(min(path, key=lambda each: self._promised(each, each.blend)), most) if path else []

    def _is_allowed(self, blend: Array, most: Array) -> bool:
        return np.allclose(blend, np.clip(blend, self._least, most), atol=1e-6)

    def _tangent(self, blend: Array, most: Array) -> Tangent:
        among = (self._least < most) | (blend != np.clip(blend, self._least, most))
        tangent = self._problem.tangent(blend, among)
        self._worked((_WORK_OF_A_CALL + int(among.sum())) * (2 if tangent.values[ONE_LIQUID].any() else 1))
        return tangent

    def _promised(self, tangent: Tangent, blend: Array) -> float:
        return float(self._problem.cost(blend[None], tangent.at(blend[None]), slack=_SLACK).item())

    def _descend(self, start: Tangent, most: Array, steps: int, reach: float = 100.0) -> list[Tangent]:
        """Go from tangent to tangent, in steps that shrink when they turn back, and return them all."""
        path, last = [start], np.zeros(len(most))
        cost = self._promised(start, start.blend) if self._is_allowed(start.blend, most) else np.inf
        for _ in range(steps):
            if (aim := self._with_few_new(path, most, reach)) is None:
                break
            step = aim - path[-1].blend
            promised = self._promised(path[-1], aim)
            is_hopeless = self._problem.missed(path[-1].at(aim[None]), slack=_SLACK).any()
            if abs(cost - promised) < (_HOPELESS_GAIN * promised if is_hopeless else self._problem.resolution):
                break
            reach = np.abs(step).max() / 2 if step @ last < 0 else 1.5 * reach
            last = step if np.isfinite(cost) else last
            path.append(self._tangent(aim, most))
            cost = self._promised(path[-1], aim)
        return path

    def _with_few_new(self, path: Sequence[Tangent], most: Array, reach: float) -> Array | None:
        """Return the `_lowest` blend, after dropping the new ingredients that are missed least until few are left."""
        aim = self._lowest(path, most, reach)
        while aim is not None and (is_new := (self._original == 0) & (aim > 0)).sum() > self._most_new:
            most = np.where((self._original > 0) | is_new, most, 0.0)
            limits = [_without(i, most) for i in np.flatnonzero(is_new & (self._least == 0))]
            trials = [(each, fewer) for fewer in limits if (each := self._lowest(path, fewer, reach)) is not None]
            aim, most = min(trials, key=lambda trial: self._promised(path[-1], trial[0]), default=(None, most))
        if aim is not None and (is_trace := is_new & (self._least == 0) & (aim < _TRACE_PERCENT)).any():
            plainer = self._lowest(path, np.where(((aim > 0) & ~is_trace) | (self._original > 0), most, 0.0), reach)
            if plainer is not None and self._promised(path[-1], plainer) < self._promised(path[-1], aim) + self._worth:
                return plainer
        return aim

    def _lowest(
        self, path: Sequence[Tangent], most: Array, reach: float = 100.0, margin: float = _MARGIN
    ) -> Array | None:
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
            normals, limits = zip(*self._cuts(path, variables, margin), strict=True)
            cuts = LinearConstraint(np.vstack(normals), ub=np.concatenate(limits))
            solved = milp(costs, constraints=[fixed, cuts], bounds=Bounds(low, high), options={"presolve": False})
            self._work += _WORK_OF_A_PROGRAMME
            if solved.x is None:
                return None
            blend: Array = np.where(solved.x[:size] > 1e-9, solved.x[:size], 0.0)
            if not self._round_off(here, blend, solved.x[-len(terms) :]):
                break
        return blend

    def _cuts(self, path: Sequence[Tangent], variables: Array, margin: float) -> Iterator[tuple[Array, Array]]:
        """Yield rows and their upper limits, which hold each term's excess above its reach in every direction."""
        for excess, term in zip(variables[-len(self._problem.terms) :], self._problem.terms, strict=True):
            # Within one liquid, nothing shows where a second begins. The last blend that has separated does.
            is_one_liquid = term.name == ONE_LIQUID
            for tangent in [each for each in path if not is_one_liquid or each.values[term.name].any()][-1:]:
                directions = self._directions[term]
                slopes = directions @ tangent.slopes[term.name] / term.scale
                reaches = directions @ term.offsets(tangent.values[term.name])[:, 0]
                allowed = 0.0 if term.allowed is None else term.allowed - margin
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

    def _rounded(self, tangent: Tangent, most: Array) -> list[Found]:
        """Return the cheapest rounding of the tangent's blend, solved in full; or nothing if none is allowed."""
        problem, blend = self._problem, tangent.blend
        # Rounding moves a blend, and the tangent is a little off, so some are tried with more room to spare.
        most = np.where(blend > 0, most, self._least)
        aims = [self._lowest([tangent], most, _SHORT_REACH, margin) for margin in _MARGINS_OF_ROUNDING]
        trials = np.empty((0, len(blend)))
        for aim, margin in zip([blend, *aims], [0.0, *_MARGINS_OF_ROUNDING], strict=True):
            near = self._roundings(blend if aim is None else aim, most, (-1, 0, 1, 2))
            ranks = problem.cost(near, tangent.at(near), slack=-margin / 2).argsort()
            trials = np.vstack([trials, near[ranks[:_ROUNDINGS_TRIED]]])
        if not len(trials):
            return []
        if problem.goal.scheme and (self._least <= self._original).all() and (self._original <= most).all():
            # No slope leads to an exemption, such as that for weak alcohol. It may lie on the way back.
            way = blend + _WAY_BACK * (self._original - blend)
            trials = np.vstack([trials, *(self._roundings(each, most, [0])[:1] for each in way)])
        self._work += _WORK_OF_A_CALL + len(trials)
        return [problem.best_of(trials)]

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
        return np.asarray(trials[self._problem.ingredients.allows(trials, most, self._most_new)])


def _without(position: int | np.intp, most: Array) -> Array:
    return np.where(np.arange(len(most)) == position, 0.0, most)


def _first_directions(dimensions: int, is_signed: bool) -> Array:
    """Return unit vectors. A distance is at least its length along each."""
    if is_signed:
        return np.ones((1, 1))
    scattered = np.random.default_rng(0).normal(size=(10 * (dimensions - 1), dimensions))
    vectors = np.vstack([np.eye(dimensions), -np.eye(dimensions), scattered])
    return np.asarray(vectors / np.linalg.norm(vectors, axis=1, keepdims=True))
