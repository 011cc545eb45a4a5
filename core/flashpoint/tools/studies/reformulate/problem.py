"""What is asked of a blend, as the terms of one cost; and the tangent of those terms at one blend."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import attrs
import numpy as np

from flashpoint import Estimate
from flashpoint.plugin import Array
from flashpoint.toolkit import Mask
from flashpoint.tools.studies.goals import Goal, low_end
from flashpoint.tools.studies.reformulate.ingredients import Ingredients
from flashpoint.tools.studies.reformulate.terms import TIE_BREAK, Term, Tolerance

CHANGE, TARGET, ONE_LIQUID = "change", "target", "one liquid"
WEIGHED_PERCENT = 0.1
"""An amount that changes is a multiple of this."""

_LACKING = 10.0  # in a tie, a blend of what lacks a value counts as this many tolerances away

_K_PER_E = 18.0  # a flash point falls by about this much when the vapour grows by a factor of e
_FARTHEST_ABOVE = 3.0  # in such factors; "no flash" counts as this far above the target
_STEP_PERCENT = 0.02  # for slopes by differences
_COOL_AND_WARM_ROOM_K = (293.15, 298.15)
_MORE_SEPARATED = 2.0  # times the original's share in further liquids; chosen by judgement
_DIFFERENT_SHARE = 0.1  # of its change, by which a blend must differ from each better one; chosen by judgement


Values = dict[str, Array]
"""By each term's name, an array of shape (dimensions, blends)."""


class Found(NamedTuple):
    cost: float
    blend: Array
    missed: Mask
    """For each of the problem's constraints."""

    def rank(self) -> tuple[bool, float]:
        return bool(self.missed.any()), self.cost


class Problem:
    """The `terms` for these ingredients. Amounts are per cent, with one blend a row."""

    def __init__(self, ingredients: Ingredients, goal: Goal, keep: Mapping[str, Tolerance], minimise: str) -> None:
        self.ingredients, self.goal = ingredients, goal
        self._blending, original = ingredients.blending, ingredients.original[None]
        self.original_values = at_first = self.properties(original)
        # A product that has separated, as an emulsion has, may do so again.
        self._allowed_apart = _MORE_SEPARATED * self._separation(original, ())[0].item()
        self._flashes_as_one = self.estimates(original)[0].liquid_phases == 1
        self.terms = [Term(name=TARGET), Term(name=ONE_LIQUID, allowed=self._allowed_apart)]
        self.terms += [tolerance.term(name, at_first[name][:, 0]) for name, tolerance in keep.items()]
        self.minimises_change, self.own_costs = minimise == CHANGE, np.zeros(original.size)
        self.change_weight = 1.0 if minimise == CHANGE else TIE_BREAK
        self.resolution = 0.1 * TIE_BREAK if minimise == CHANGE else 0.02
        """A smaller gain in the cost is not worth a step."""
        if minimise == CHANGE:
            self._break_ties()
        elif self._blending.properties[minimise].is_distance:
            self.terms.append(
                Term(name=minimise, centre=at_first[minimise][:, 0], is_signed=False, allowed=None, weight=10.0)
            )
        else:
            even = self.properties(original + (ingredients.least < ingredients.most) * 100)[minimise]
            self.terms.append(Term(name=minimise, scale=abs(even.item()) or 1.0, allowed=None, weight=100.0))
        self.constraints = [term for term in self.terms if term.allowed is not None]

    def _break_ties(self) -> None:
        """Whatever replaces a solvent changes the product by as much, so prefer what keeps its properties."""
        for name, bound in self._blending.properties.items():
            is_known = not (bound.lacking & ~self.ingredients.is_held)[self.ingredients.original > 0].any()
            if hasattr(bound.entry.model, "tolerance") and is_known and np.abs(self.original_values[name]).sum() > 0:
                term = Tolerance.read(bound, None).term(name, self.original_values[name][:, 0])
                self.terms.append(attrs.evolve(term, allowed=None, weight=TIE_BREAK))
                self.own_costs += bound.lacking * TIE_BREAK * _LACKING / 100

    def estimates(self, amounts: Array) -> list[Estimate]:
        return list(self._blending.calculator.estimates(amounts, self.ingredients.basis))

    def properties(self, amounts: Array, names: Sequence[str] | None = None) -> Values:
        """Return the values of the properties with these names, or of all."""
        state, properties = self._blending.state(amounts), self._blending.properties
        return {name: bound.values(amounts, state) for name, bound in properties.items() if name in (names or [name])}

    def change(self, amounts: Array) -> Array:
        """Return the per cent of the product that is replaced."""
        return np.asarray(np.abs(amounts - self.ingredients.original).sum(axis=-1) / 2)

    def is_unlike(self, blend: Array, others: Sequence[Array]) -> bool:
        """Tell whether a blend has other ingredients than each of the `others`, in amounts that matter."""
        least = 2 * _DIFFERENT_SHARE * self.change(blend)
        return all(((blend > 0) != (each > 0)).any() and np.abs(blend - each).sum() > least for each in others)

    def is_safe(self, estimate: Estimate) -> bool:
        """Tell whether the low end meets the goal. An exemption counts only if it is certain."""
        is_certain = low_end(estimate) > self.goal.limit_K or (
            self.goal.scheme is not None and self.goal.scheme not in estimate.classification.straddled
        )
        return is_certain and self.goal.is_met(estimate, low_end(estimate))

    def best_of(self, amounts: Array) -> Found:
        """Solve these blends in full, and return the cheapest that misses nothing, or else the nearest."""
        values = self.measure(amounts)
        found = map(Found, self.cost(amounts, values).tolist(), amounts, self.missed(values).T)
        return min(found, key=Found.rank)

    def measure(self, amounts: Array) -> Values:
        """Return the value of every term. Where an exemption meets the goal, the flash point need not."""
        estimates = self.estimates(amounts)
        misses = _miss(self.goal, np.array(list(map(low_end, estimates))))
        is_met = list(map(self.is_safe, estimates))
        return self._of_plugins(amounts) | {
            TARGET: np.where(is_met, np.minimum(misses, 0), np.maximum(misses, 1e-6))[None],
            ONE_LIQUID: self._separation(amounts, estimates)[0][None],
        }

    def cost(self, amounts: Array, values: Values, *, slack: float = 0.0) -> Array:
        """Return the cost of each blend, in which a constraint may be missed by `slack` for nothing."""
        result = self.change_weight * self.change(amounts) + amounts @ self.own_costs
        for term in self.terms:
            excess = term.excess(values[term.name])
            result = result + term.weight * (excess if term.allowed is None else np.maximum(excess - slack, 0))
        return np.asarray(result)

    def missed(self, values: Values, *, slack: float = 0.0) -> Mask:
        """Tell which constraints are missed, as (constraints, blends)."""
        return np.array([term.excess(values[term.name]) > slack for term in self.constraints])

    def tangent(self, blend: Array, among: Mask) -> "Tangent":
        """Return every term's value at one blend, with its slopes by the ingredients that it is `among`."""
        moved = np.flatnonzero(among)
        rows = np.vstack([blend, (blend + _STEP_PERCENT * np.eye(len(blend))[moved]) / (1 + _STEP_PERCENT / 100)])
        # The calculator's gradient is that of the flash point. The width of the interval has none, so the low end is
        # taken by differences for the few ingredients that are present, and wherever nothing flashes.
        gradient = np.zeros(len(blend))
        if not blend[moved].all():
            gradient = self._blending.calculator.gradient(blend, self.ingredients.basis)
        gradient = (gradient - np.nan_to_num(gradient) @ blend / 100)[moved]
        by_difference = (blend[moved] > 0) | np.isnan(gradient)
        estimates = self.estimates(rows[np.append(True, by_difference)])
        lows = np.minimum(list(map(low_end, estimates)), self.goal.limit_K + _FARTHEST_ABOVE * _K_PER_E)
        gradient[by_difference] = (lows[1:] - lows[0]) / _STEP_PERCENT
        # The vapour, not the temperature, is nearly linear in the amounts.
        misses = _miss(self.goal, lows[0]) - np.append(0, gradient) * _STEP_PERCENT / _K_PER_E
        found = self._of_plugins(rows) | {TARGET: misses[None], ONE_LIQUID: np.zeros((1, len(rows)))}
        share, kelvin = self._separation(rows[:1], estimates[:1])
        if share.any():
            found[ONE_LIQUID] = 1 - self._blending.state(rows, kelvin).phase_fractions[None, :, 0]
            found[ONE_LIQUID] += share - found[ONE_LIQUID][0, 0]
        slopes = {name: np.zeros((len(values), len(blend))) for name, values in found.items()}
        for name, values in found.items():
            slopes[name][:, moved] = (values[:, 1:] - values[:, :1]) / _STEP_PERCENT
        return Tangent(blend, {name: values[:, :1] for name, values in found.items()}, slopes)

    def _of_plugins(self, amounts: Array) -> Values:
        names = [term.name for term in self.terms if term.name in self._blending.properties]
        found = self.properties(amounts, names) if names else {}
        return {name: np.nan_to_num(values) for name, values in found.items()}

    def _separation(self, amounts: Array, estimates: Sequence[Estimate]) -> tuple[Array, Array]:
        """Return the most that separates as further liquids, at 20 °C, 25 °C or the flash point; and where."""
        kelvin = np.repeat(np.array(_COOL_AND_WARM_ROOM_K)[:, None], len(amounts), axis=1)
        is_split = np.array([each.liquid_phases > 1 and self._flashes_as_one for each in estimates] or [False])
        if is_split.any():
            hottest = [each.flash_point_K or each.boiling_point_K or kelvin[0, 0] for each in estimates]
            kelvin = np.vstack([kelvin, np.where(is_split, hottest, kelvin[0])])
        shares = 1 - self._blending.state(amounts, kelvin).phase_fractions[..., 0]
        shares = np.where(shares > 1e-12, shares, 0.0)
        if is_split.any():  # However little separates there, it is too much.
            shares[-1] += is_split * (self._allowed_apart + 1e-9)
        return shares.max(axis=0), kelvin[shares.argmax(axis=0), np.arange(len(amounts))]


@attrs.frozen(eq=False)
class Tangent:
    """The `values` of the terms at one `blend`, and their `slopes` by each per cent."""

    blend: Array
    values: Values
    slopes: Values

    def at(self, amounts: Array) -> Values:
        return {name: values + self.slopes[name] @ (amounts - self.blend).T for name, values in self.values.items()}


def _miss(goal: Goal, kelvin: Array) -> Array:
    """Return the share of the vapour that must go for the flash point to reach the goal. It is negative beyond."""
    return np.asarray(1 - np.exp(np.minimum((kelvin - goal.limit_K) / _K_PER_E, _FARTHEST_ABOVE)))
