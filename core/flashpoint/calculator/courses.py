"""A mixture that changes: as an additive goes in, or as it dries."""

from collections.abc import Callable
from functools import partial

import attrs
import numpy as np

from flashpoint.answer.estimate import Estimate
from flashpoint.base.arrays import Array
from flashpoint.base.errors import SolverError
from flashpoint.calculator.answers import estimates_of, source_of
from flashpoint.calculator.calculator import Calculator, evaluator_of
from flashpoint.calculator.question import Question
from flashpoint.calculator.recipes import estimate_recipes, read_recipe
from flashpoint.engine.contents import Contents
from flashpoint.engine.engines import VapourEngine
from flashpoint.engine.fractions import AmountsLike
from flashpoint.equilibrium.path import Path
from flashpoint.specs.component import Basis

# All chosen by judgement.
_NEARLY_DRY = 0.999  # the fraction evaporated at which it stops
_EVEN_POINTS = 200  # evenly spread in the fraction evaporated
_SOLVER_POINTS = 60  # at most so many of the solver's own steps are kept too
_SAMPLES_A_STEP = 20  # for finding the times of the even points
_FIRST_RATE = 1e-3  # of the fastest component, per unit of scaled time
_LAST_TIME = 80.0  # by then the rates have grown by a factor of e^80
_RELATIVE_TOLERANCE = 1e-6
_ABSOLUTE_TOLERANCE = 1e-7


class Addition:
    """The mixture of an `estimate`, to which the `calculator`'s component at `position` is added.

    `total` is the amount of that mixture, with its undisclosed part, whose readings stay open.
    """

    def __init__(self, calculator: Calculator, estimate: Estimate, position: int) -> None:
        self._evaluator, self._basis = evaluator_of(calculator), estimate.basis
        solved, column = source_of(estimate)
        row = solved.written.rows(np.array([column]))
        without_stand_ins = [*range(len(self._evaluator.assembly.resolved)), -1]
        self._start = attrs.evolve(row, substances=row.substances[:, without_stand_ins])
        self.total = float(row.ingredients.sum())
        added = self.total * np.eye(len(calculator.names))[[position]]
        self._added = self._evaluator.amounts.contents(added, self._basis, undisclosed=np.zeros(1))

    def estimates(self, ratios: Array) -> list[Estimate]:
        """Return the estimate after adding each of these multiples of `total`."""
        contents = self._start.plus(self._added, times=ratios)
        return _without_facts(estimates_of(self._evaluator, Question(contents=contents, basis=self._basis)))


class Drying:
    """Rayleigh's distillation of a stirred liquid at `kelvin`. The other arguments are as for `evaporate`.

    Attributes
    ----------
    start : Estimate
        Of the mixture as it was given. Its worst case is followed, in the composition named `reading`.
    notices : tuple of Notice
        About the amounts.
    names : tuple of str
        Of the substances: a premix is listed as its parts.
    times : ndarray
        Points that cover the course until it is nearly dry, on a scale with no physical meaning.
    """

    def __init__(self, calculator: Calculator, amounts: AmountsLike | None, basis: Basis | None, kelvin: float) -> None:
        evaluator = evaluator_of(calculator)
        evaluator.vapour_engine("evaporation")  # Raises unless the mixing rule knows the vapour.
        recipe, basis = read_recipe(evaluator, amounts, basis)
        [self.start], self.notices = estimate_recipes(evaluator, [recipe], basis), recipe.notices
        solved, column = source_of(self.start.worst_case or self.start)
        self.reading, self._amounts = solved.columns.name[column], solved.contents(np.array([column])).substances
        evaluator = solved.evaluator
        # The parts of a premix dry at their own rates.
        if not evaluator.assembly.formulation.is_plain:
            evaluator = attrs.evolve(evaluator, assembly=evaluator.assembly.flattened())
        self._evaluator, self.names = evaluator, evaluator.amounts.names
        [chunk] = evaluator.chunks_of(Contents(ingredients=self._amounts, substances=self._amounts), basis)
        volatile, engine = self._amounts[0, evaluator.amounts.volatile], evaluator.vapour_engine("evaporation")
        self._shares = volatile / volatile.sum()
        self.times, self._left = _integrate_drying(engine, kelvin, z=chunk.z[:, 0], shares=self._shares)

    def evaporated(self, times: Array) -> Array:
        """Return the fraction of the volatile liquid that is gone at these `times`."""
        return np.asarray(1 - self._shares @ self._left(times))

    def remaining(self, times: Array) -> Array:
        """Return the amounts that remain at these `times`, one time a row. The last column is the undisclosed part."""
        remaining = np.tile(self._amounts, (len(times), 1))
        remaining[:, self._evaluator.amounts.volatile] *= self._left(times).T
        return remaining

    def estimates_at(self, times: Array) -> dict[float, Estimate]:
        """Return the estimate of what remains at each of these `times`."""
        remaining = self.remaining(times)
        question = Question(contents=Contents(ingredients=remaining, substances=remaining), basis=self.start.basis)
        return dict(zip(times.tolist(), _without_facts(estimates_of(self._evaluator, question)), strict=True))


def _without_facts(estimates: list[Estimate]) -> list[Estimate]:
    """Return the estimates of a changed liquid, for which the product's viscosity and the like no longer hold."""
    return [each.with_facts(None) for each in estimates]


@np.errstate(all="ignore")
def _integrate_drying(
    engine: VapourEngine, kelvin: float, *, z: Array, shares: Array
) -> tuple[Array, Callable[[Array], Array]]:
    """Return times to report at, and a function of times that gives the share that is left of each component.

        d ln(n_i) / dt = -c e^t γ_i p_i

    The scale of time is logarithmic, which keeps solvents and oils alike smooth. `z` is the first mixture as the
    engine takes it, and `shares` are its volatile fractions on the basis that the fraction evaporated is counted in.
    """
    from scipy.integrate import solve_ivp

    T, liquid, path = np.array([kelvin]), engine.liquid, Path(engine.liquid, kelvin)
    z, bulk = z[: liquid.count], z[liquid.count :]
    pressures = liquid.pressures(T)[:, 0] * (z > 0)

    def rates(ln_left: Array) -> Array:
        ln_left = np.where(z > 0, ln_left, -np.inf)
        x = z * np.exp(np.maximum(ln_left - ln_left.max(), -200))
        moles_left = x.sum() * np.exp(max(ln_left.max(), -200))
        x /= x.sum()
        _, scale = engine.split(engine.with_bulk(x[:, None], bulk[:, None] / moles_left))
        return pressures * (scale * path.phases(x[:, None]).overall_gamma(x[:, None]))[:, 0]

    def short_of_dry(time: float, ln_left: Array) -> float:
        return float(shares @ np.exp(np.minimum(ln_left, 0)) - (1 - _NEARLY_DRY))

    short_of_dry.terminal = True  # type: ignore[attr-defined]
    first = rates(np.zeros(len(z)))
    scale = _FIRST_RATE / max(first.max(), 1e-30)
    integrate = partial(
        solve_ivp,
        lambda time, ln_left: -scale * np.exp(time) * rates(ln_left),
        (0.0, _LAST_TIME),
        np.zeros(len(z)),
        events=short_of_dry,
        dense_output=True,
        rtol=_RELATIVE_TOLERANCE,
        atol=_ABSOLUTE_TOLERANCE,
    )
    solved = path.run(integrate)
    if not solved.success:
        raise SolverError(f"The evaporation could not be followed ({solved.message}). Try another temperature.")

    def left(times: Array) -> Array:
        return np.exp(np.minimum.accumulate(np.clip(solved.sol(times), -100, 0), axis=1))

    fine = np.unique(np.linspace(solved.t[:-1], solved.t[1:], _SAMPLES_A_STEP))
    gone = 1 - shares @ left(fine)
    steps = solved.t[:: len(solved.t) // _SOLVER_POINTS + 1]
    even = np.interp(np.linspace(0, gone[-1], _EVEN_POINTS + 1)[1:], gone, fine)
    return np.unique(np.concatenate([steps, even])), left
