"""The engine for a liquid with something non-volatile dissolved in it."""

import attrs
import numpy as np

from flashpoint.base.arrays import Array, Mask
from flashpoint.engine.dilution import Diluents
from flashpoint.engine.engines import VapourEngine
from flashpoint.equilibrium.liquid import Index
from flashpoint.equilibrium.roots import Roots
from flashpoint.equilibrium.sensitivity import ByAmount, Slopes, slopes
from flashpoint.equilibrium.solver import Solver

# 250 °C. Resins, polyols and surfactants decompose or flash themselves by then, so no root is sought above it.
# Chosen by judgement.
HOTTEST_DILUTED_K = 523.15
# An oil that flashes near that by itself may still be raised this much.
_LEAST_ROOM_K = 30.0


@attrs.frozen(kw_only=True)
class DilutedEngine(VapourEngine):
    """Its `z` has more rows: below the mole fractions come the volumes of `Diluents`'s `bulk`."""

    dilution: Diluents

    def with_bulk(self, z: Array, bulk: Array) -> Array:
        return np.vstack([z, bulk])

    def split(self, z: Array) -> tuple[Array, Array]:
        count = self.liquid.count
        return z[:count], np.exp(self.dilution.ln_factor(z[:count], z[count:]))

    def flash_point(self, z: Array) -> Array:
        return self.solve(z).T

    def slopes_at(self, index: Index, T: Array, z: Array, layers: Array | None, *, by_amount: ByAmount) -> Slopes:
        x, scale = self.split(z)
        result = slopes(self.liquid, index, T, x, layers, by_amount=by_amount, scale=scale)
        total = np.zeros(z.shape)
        if by_amount != "none":
            total = self.dilution.slopes(x, z[len(x) :], result.by_ln_pressure, of_absent=by_amount == "all")
            total[: len(x)] += result.by_amount
        return attrs.evolve(result, by_amount=total)

    def residual(self, T: Array, z: Array) -> Array:
        x, scale = self.split(z)
        _, pressures = self.solver.at_equilibrium(T, x)
        return np.log(np.maximum(self.flammability(T, scale * pressures), 1e-300))

    def _roots(self, solver: Solver, z: Array) -> Roots:
        x, scale = self.split(z)
        is_diluted = (scale != 1).any(axis=0)
        if not is_diluted.any():
            return solver.solve(x)
        roots = solver.solve_up_to(max(HOTTEST_DILUTED_K, solver.survey.high + _LEAST_ROOM_K), np.vstack([x, scale]))
        if len(rows := np.flatnonzero(~is_diluted & np.isinf(roots.T))):
            roots.update(rows, solver.solve(x[:, rows]))
        if len(rows := np.flatnonzero(is_diluted & (roots.T > HOTTEST_DILUTED_K))):
            # Beside the vapour at the limit: whether the liquid would flash undiluted, well below its root.
            cooler = np.where(np.isfinite(roots.T[rows]), roots.T[rows] - _LEAST_ROOM_K, HOTTEST_DILUTED_K)
            T = np.append(np.full(len(rows), HOTTEST_DILUTED_K), cooler)
            value, pressures = solver.at_equilibrium(T, np.tile(x[:, rows], 2))
            none = np.flatnonzero(np.isinf(roots.T[rows]) | (value[len(rows) :] > 0))
            at_limit = scale[:, rows[none]] * pressures[:, none]
            roots.update(rows[none], Roots(np.full(len(none), np.inf), at_limit, np.full(len(none), True)))
        return roots

    def temperature_of(self, roots: Roots) -> Array:
        return np.where(np.isfinite(roots.T), roots.T, HOTTEST_DILUTED_K)

    def _flashes(self, roots: Roots) -> Mask:
        return VapourEngine._flashes(self, roots) & np.isfinite(roots.T)

    def _dissolved_mass(self, z: Array) -> Array:
        return self.dilution.dissolved_mass(z[: self.liquid.count], z[self.liquid.count :])
