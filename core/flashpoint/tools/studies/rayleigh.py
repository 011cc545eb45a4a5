"""Rayleigh's distillation at a steady temperature, with layers where the liquid splits."""

from collections.abc import Callable

import numpy as np

from flashpoint.base.arrays import Array
from flashpoint.base.errors import SolverError
from flashpoint.engine.engines import VapourEngine
from flashpoint.equilibrium.phases import equilibrate

# All chosen by judgement.
_NEARLY_DRY = 0.999  # the fraction evaporated at which it stops
_EVEN_POINTS = 200  # evenly spread in the fraction evaporated
_SOLVER_POINTS = 60  # at most so many of the solver's own steps are kept too
_SAMPLES_A_STEP = 20  # for finding the times of the even points
_FIRST_RATE = 1e-3  # of the fastest component, per unit of scaled time
_LAST_TIME = 80.0  # by then the rates have grown by a factor of e^80
_RELATIVE_TOLERANCE = 1e-6
_ABSOLUTE_TOLERANCE = 1e-7


def integrate_drying(
    engine: VapourEngine, kelvin: float, *, z: Array, shares: Array
) -> tuple[Array, Callable[[Array], Array]]:
    """Return times to report at, and a function of times that gives the share that is left of each component.

        d ln(n_i) / dt = -c e^t γ_i p_i

    The scale of time is logarithmic, which keeps solvents and oils alike smooth. `z` is the first mixture as the
    engine takes it, and `shares` are its volatile fractions on the basis that the fraction evaporated is counted in.
    """
    from scipy.integrate import solve_ivp

    T, liquid = np.array([kelvin]), engine.liquid
    z, bulk = z[: liquid.count], z[liquid.count :]
    pressures = liquid.pressures(T)[:, 0] * (z > 0)

    def rates(ln_left: Array) -> Array:
        ln_left = np.where(z > 0, ln_left, -np.inf)
        x = z * np.exp(np.maximum(ln_left - ln_left.max(), -200))
        moles_left = x.sum() * np.exp(max(ln_left.max(), -200))
        x /= x.sum()
        _, scale = engine.split(engine.with_bulk(x[:, None], bulk[:, None] / moles_left))
        [phases] = equilibrate(liquid, T, x[:, None])
        result: Array = pressures * (scale * phases.overall_gamma(x[:, None]))[:, 0]
        return result

    def short_of_dry(time: float, ln_left: Array) -> float:
        return float(shares @ np.exp(np.minimum(ln_left, 0)) - (1 - _NEARLY_DRY))

    short_of_dry.terminal = True  # type: ignore[attr-defined]
    first = rates(np.zeros(len(z)))
    scale = _FIRST_RATE / max(first.max(), 1e-30)
    solved = solve_ivp(
        lambda time, ln_left: -scale * np.exp(time) * rates(ln_left),
        (0.0, _LAST_TIME),
        np.zeros(len(z)),
        events=short_of_dry,
        dense_output=True,
        rtol=_RELATIVE_TOLERANCE,
        atol=_ABSOLUTE_TOLERANCE,
    )
    if not solved.success:
        raise SolverError(f"The evaporation could not be followed ({solved.message}). Try another temperature.")

    def left(times: Array) -> Array:
        result: Array = np.exp(np.minimum.accumulate(np.clip(solved.sol(times), -100, 0), axis=1))
        return result

    fine = np.unique(np.linspace(solved.t[:-1], solved.t[1:], _SAMPLES_A_STEP))
    gone = 1 - shares @ left(fine)
    steps = solved.t[:: len(solved.t) // _SOLVER_POINTS + 1]
    even = np.interp(np.linspace(0, gone[-1], _EVEN_POINTS + 1)[1:], gone, fine)
    return np.unique(np.concatenate([steps, even])), left
