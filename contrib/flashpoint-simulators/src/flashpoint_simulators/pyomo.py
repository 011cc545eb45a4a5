"""A flash-point limit in a Pyomo model, for any linear or mixed-integer solver."""

from collections.abc import Mapping
from typing import Any, Literal

import numpy as np
import pyomo.environ as pyomo
from numpy.typing import NDArray

import flashpoint

_STEP = 1e-7


class FlashPointLimit:
    """Holds a blend's flash point at or above a limit, by a linear constraint that `solve` renews until it is exact.

    Its coefficients are blending indices, taken at the latest blend. An ideal blend needs one round. For others the
    optimum is a local one, and the variables' starting values are where the search begins.

    Parameters
    ----------
    model : pyomo.ConcreteModel
    amounts : mapping
        From the calculator's names to variables or linear expressions.
    calculator : Calculator
    limit : str or float
        The lowest flash point allowed: a string with its unit, or kelvin.
    basis : {"mole", "mass", "volume"}, optional
        What the amounts measure.
    name : str, default "flash_point_limit"
        Its name in the model.

    Examples
    --------
    >>> import flashpoint, pyomo.environ as pyomo
    >>> from flashpoint_simulators.pyomo import FlashPointLimit
    >>> model = pyomo.ConcreteModel()
    >>> model.x = pyomo.Var(["octane", "decane"], bounds=(0, 1), initialize=0.5)
    >>> model.whole = pyomo.Constraint(expr=sum(model.x.values()) == 1)
    >>> model.cost = pyomo.Objective(expr=model.x["decane"])
    >>> limit = FlashPointLimit(model, model.x, flashpoint.compose(["octane", "decane"]), "40 C", basis="mass")
    >>> _ = limit.solve(pyomo.SolverFactory("appsi_highs"))
    >>> round(model.x["octane"].value, 2)
    0.1
    """

    def __init__(
        self,
        model: Any,
        amounts: Mapping[str, Any],
        calculator: flashpoint.Calculator,
        limit: str | float,
        basis: Literal["mole", "mass", "volume"] | None = None,
        name: str = "flash_point_limit",
    ) -> None:
        if not set(amounts) <= set(calculator.names):
            raise flashpoint.InputError(f"The amounts must be of the calculator's components: {calculator.names}.")
        self._model, self._calculator = model, calculator
        self._amounts = [dict(amounts.items()).get(each, 0.0) for each in calculator.names]
        self._margin = calculator.constraint(limit, basis)
        self._basis = self._margin.basis
        self._cuts = pyomo.ConstraintList()
        model.add_component(name, self._cuts)

    def solve(self, solver: Any, *, rounds: int = 100, tolerance: float = 1e-6) -> Any:
        """Load the optimum into the model, and return the last results of the `solver`.

        It renews the constraint at most `rounds` times, until it is exact within the `tolerance`.
        """
        count = len(self._amounts)
        starts = [each for each in (self._values(), *np.eye(count) + 1e-6) if each.any()]
        self._cut(starts.pop(0), anew=True)
        last = None
        for _ in range(rounds):
            results = solver.solve(self._model, load_solutions=False)
            if not pyomo.check_optimal_termination(results):
                if not starts:
                    raise flashpoint.SolverError("No blend was found that meets the flash point and the other limits.")
                # Indices taken far from the answer can rule out every blend.
                self._cut(starts.pop(0), anew=True)
                continue
            self._model.solutions.load_from(results)
            x = self._values()
            is_safe = not x.any() or self._margin(x) > -tolerance
            if is_safe and (not x.any() or (last is not None and np.abs(x - last).max() <= tolerance * x.sum())):
                return results
            # Old constraints stay while the blend is unsafe, or the rounds could go back and forth.
            self._cut(x, anew=bool(is_safe and self._margin(x) > tolerance))
            last = x
        raise flashpoint.SolverError(f"The blend did not settle in {rounds} rounds. Try other starting values.")

    def _values(self) -> NDArray[np.float64]:
        return np.maximum([pyomo.value(each, exception=False) or 0.0 for each in self._amounts], 0.0)

    def _cut(self, x: NDArray[np.float64], *, anew: bool) -> None:
        x = x / x.sum()
        points = np.vstack([x, x + _STEP * np.eye(len(x))])
        excess = np.expm1(self._calculator.residual(self._margin.limit_K, points, self._basis))
        # Times the moles, the excess of vapour over its limit is linear for an ideal blend.
        key = {"mole": "", "mass": "molar_mass", "volume": "molar_volume"}[self._basis]
        moles = [(not c.is_left_out) / (c.value(key) if key in c.data else 1.0) for c in self._calculator.components]
        total = excess * (points @ moles)
        indices = (total[1:] - total[0]) / _STEP
        if anew:
            self._cuts.clear()
        scaled = (indices / np.abs(indices).max()).tolist()
        self._cuts.add(pyomo.quicksum(index * amount for index, amount in zip(scaled, self._amounts, strict=True)) <= 0)
