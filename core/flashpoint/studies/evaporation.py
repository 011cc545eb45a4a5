"""The flash point of a liquid as it dries in the open: Rayleigh's distillation, with layers where it splits."""

from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import Any

import attrs
import numpy as np

from flashpoint.base.arrays import Array
from flashpoint.base.display import Displayed, Summary
from flashpoint.base.errors import SolverError
from flashpoint.base.scale import to_celsius
from flashpoint.base.units import celsius
from flashpoint.calculator.calculator import Calculator, evaluator_of
from flashpoint.calculator.recipes import read_recipe, worst_cases
from flashpoint.config.schema import quantity
from flashpoint.engine.fractions import AmountsLike
from flashpoint.equilibrium.liquid import Liquid
from flashpoint.equilibrium.phases import equilibrate
from flashpoint.results.estimate import Estimate
from flashpoint.results.fields import DISCLAIMER
from flashpoint.specs.component import Basis

_NEARLY_DRY = 0.999
_POINTS = 200


@attrs.frozen
class ClassChange:
    evaporated: float
    scheme: str
    before: str | None
    after: str | None


@attrs.frozen(eq=False, repr=False)
class Course(Displayed):
    names: tuple[str, ...]
    basis: Basis
    temperature_K: float
    evaporated: Array
    """The share of the volatile liquid that is gone, on the basis of the amounts: from 0 to nearly 1."""
    flash_point_K: Array
    """Of what remains; inf where it has none."""
    amounts: Array
    """What remains at each point, in the units that were given."""
    estimates: tuple[Estimate, ...]
    changes: tuple[ClassChange, ...]
    warnings: tuple[str, ...]

    @property
    def lowest_K(self) -> float:
        return float(self.flash_point_K.min())

    @property
    def lowest_at(self) -> float:
        """The share evaporated when the flash point first comes within 0.01 K of its lowest."""
        return float(self.evaporated[self._lowest])

    @property
    def lowest(self) -> Estimate:
        return self.estimates[self._lowest]

    @property
    def _lowest(self) -> int:
        return int((self.flash_point_K <= self.lowest_K + 0.01).argmax())

    def _summary(self) -> Summary:
        lowest = f"lowest {celsius(self.lowest_K)}, with {self.lowest_at:.1%} evaporated"
        rows = [
            (f"{each.evaporated:.1%}", each.scheme, each.before or "none", each.after or "none")
            for each in self.changes
        ]
        headline = lowest if np.isfinite(self.lowest_K) else "no flash point at any time"
        return Summary(headline, ("evaporated", "scheme", "from", "to"), rows, (*self.warnings, DISCLAIMER))

    def to_dict(self) -> dict[str, Any]:
        has_one = np.isfinite(self.lowest_K)
        return {
            "temperature_C": to_celsius(self.temperature_K),
            "basis": self.basis,
            "evaporated": self.evaporated.tolist(),
            "flash_point_C": [each.flash_point_C for each in self.estimates],
            "amounts": dict(zip(self.names, self.amounts.T.tolist(), strict=True)),
            "lowest_C": to_celsius(self.lowest_K) if has_one else None,
            "lowest_at": self.lowest_at if has_one else None,
            "lowest": self.lowest.to_dict(),
            "changes": list(map(attrs.asdict, self.changes)),
            "warnings": list(self.warnings),
            "notice": DISCLAIMER,
        }


def evaporate(
    calculator: Calculator,
    amounts: AmountsLike | None = None,
    basis: Basis | None = None,
    *,
    temperature: str | float = "20 C",
) -> Course:
    """Follows a stirred liquid that loses its vapour at a steady temperature.

    Without amounts, those of the config. With ranges, it starts from the worst case.
    """
    evaluator, kelvin = evaluator_of(calculator), quantity(temperature, "temperature", "temperature")
    liquid, volatile = evaluator.vapour_engine("evaporation").liquid, evaluator.amounts.volatile
    recipe, basis = read_recipe(evaluator, amounts, basis)
    start = np.array(worst_cases(evaluator, [recipe], basis)[0].amounts if recipe.limits else recipe.middle)
    [(_, z, _)] = evaluator.chunks(start, basis)
    start = np.maximum(start, 0)
    shares = start[volatile] / start[volatile].sum()
    with np.errstate(all="ignore"):
        times, left = _dried(liquid, kelvin, z[:, 0], shares)

    def at(times: Array) -> tuple[Array, list[Estimate]]:
        remaining = np.tile(start, (len(times), 1))
        remaining[:, volatile] *= left(times).T
        return remaining, list(evaluator.estimates(remaining, basis))

    # Once coarsely, and then more finely wherever a class changes.
    edges = [i for i, (before, after) in enumerate(pairwise(map(_labels, at(times)[1]))) if before != after]
    times = np.unique(np.concatenate([times, *(np.linspace(times[i], times[i + 1], 10) for i in edges)]))
    gone = 1 - shares @ left(times)
    distinct = np.concatenate([[True], np.diff(np.maximum.accumulate(gone)) > 1e-13])
    gone, (remaining, estimates) = np.append(0.0, gone[distinct][1:]), at(times[distinct])
    T = np.array([each.flash_point_K or np.inf for each in estimates])
    changes = tuple(_changes(gone, estimates))
    course = Course(calculator.names, basis, kelvin, gone, T, remaining, tuple(estimates), changes, ())
    return attrs.evolve(course, warnings=tuple(dict.fromkeys((*_warnings(course), *course.lowest.warnings))))


def _dried(liquid: Liquid, kelvin: float, z: Array, shares: Array) -> tuple[Array, Callable[[Array], Array]]:
    """Times, evenly spread in what has gone, and a function that gives the share that is left of each component.

    Each amount decays at the rate γp, on a logarithmic scale of time: that keeps solvents and oils alike smooth.
    """
    from scipy.integrate import solve_ivp

    T = np.array([kelvin])
    pressures = liquid.pressures(T)[:, 0] * (z > 0)

    def rates(ln_left: Array) -> Array:
        ln_left = np.where(z > 0, ln_left, -np.inf)
        x = z * np.exp(np.maximum(ln_left - ln_left.max(), -200))
        x /= x.sum()
        [phases] = equilibrate(liquid, T, x[:, None])
        result: Array = pressures * phases.overall_gamma(x[:, None])[:, 0]
        return result

    def is_dry(time: float, ln_left: Array) -> float:
        return float(shares @ np.exp(np.minimum(ln_left, 0)) - (1 - _NEARLY_DRY))

    is_dry.terminal = True  # type: ignore[attr-defined]
    first = rates(np.zeros(len(z)))
    scale = 1e-3 / max(first.max(), 1e-30)
    solved = solve_ivp(
        lambda time, ln_left: -scale * np.exp(time) * rates(ln_left),
        (0.0, 80.0),
        np.zeros(len(z)),
        events=is_dry,
        dense_output=True,
        rtol=1e-6,
        atol=1e-7,
    )
    if not solved.success:
        raise SolverError(f"The evaporation could not be followed ({solved.message}). Try another temperature.")

    def left(times: Array) -> Array:
        result: Array = np.exp(np.minimum.accumulate(np.clip(solved.sol(times), -100, 0), axis=1))
        return result

    fine = np.unique(np.linspace(solved.t[:-1], solved.t[1:], 20))
    gone = 1 - shares @ left(fine)
    steps = solved.t[:: len(solved.t) // 60 + 1]
    return np.unique(np.concatenate([steps, np.interp(np.linspace(0, gone[-1], _POINTS + 1)[1:], gone, fine)])), left


def _labels(estimate: Estimate) -> dict[str, str | None]:
    return {name: verdict.label for name, verdict in estimate.classification.verdicts.items()}


def _changes(gone: Array, estimates: list[Estimate]) -> Iterator[ClassChange]:
    for share, (before, after) in zip(gone[1:].tolist(), pairwise(map(_labels, estimates)), strict=True):
        yield from (
            ClassChange(share, name, before[name], after[name]) for name in before if before[name] != after[name]
        )


def _warnings(course: Course) -> Iterator[str]:
    if course.lowest_K < course.flash_point_K[0] - 1:
        yield f"It becomes more flammable as it dries, and then flashes at {celsius(course.lowest_K)}."
    if course.lowest_K <= course.temperature_K:
        yield f"At {celsius(course.temperature_K)} its vapour can be ignited while it dries."
    if (course.estimates[0].boiling_point_K or np.inf) < course.temperature_K:
        yield f"At {celsius(course.temperature_K)} it would boil."
    if any(each.formula is None and not each.is_left_out for each in course.lowest.components):
        yield "A cut is followed as one compound. A real one loses its light ends first."
