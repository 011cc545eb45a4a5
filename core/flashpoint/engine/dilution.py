"""How much the non-volatile part of a product changes the activities of the volatile one."""

from collections.abc import Sequence

import numpy as np

from flashpoint.base.arrays import Array, Mask
from flashpoint.config.calibration import LEFT_OUT, UNDISCLOSED_KEY, key_of
from flashpoint.engine.assembly import Assembly
from flashpoint.engine.conversion import conversion, rough_conversion
from flashpoint.equilibrium.liquid import Liquid, one_sided
from flashpoint.formulation.scale import SOLID_DENSITY_KG_M3
from flashpoint.registry.guards import Guarded
from flashpoint.specs.component import Component
from flashpoint.specs.models import trait_acted_on
from flashpoint.specs.traits import DISSOLVES, LATEX, MAY_DISSOLVE, WATER, solubility_of
from flashpoint.substances.binding import Binding

# Between these shares of water, or of what may be water, a resin goes from dissolved to dispersed. By volume, and
# chosen by judgement: solvent-borne products hold a few per cent of water at most, and latex paints over a third.
_WATER_BORNE_SHARES = (0.10, 0.30)
# For the volume of a volatile component that has neither a molar mass nor a molar volume: that of toluene, roughly.
_USUAL_MOLAR_VOLUME_M3 = 1e-4
# Where an activity is held against that of the pure liquid. One temperature serves, so that the factors depend on the
# amounts alone.
_ROOM_K = 298.15
_UNCERTAINTY_OF_A_RISE = 0.5  # as a share of itself, for a model that states none; chosen by judgement
_STEP = 1e-5
_TRACE = 1e-100  # stands for no amount, so that an absent solvent gets the factor of a trace


class Diluents:
    """Works out what the non-volatile part of a product does to its liquid, with one mixture a column.

    Its methods take `z`, the fractions of the volatile components, and `bulk`: the volumes that go with them of each
    non-volatile or unknown component, and last of the unnamed part.
    """

    def __init__(self, assembly: Assembly, liquid: Liquid | None = None) -> None:
        members, volatile = [assembly.components[i] for i in assembly.bulk], assembly.volatile_components
        solubility = [solubility_of(each) if assembly.diluent and each.role != "unknown" else "" for each in members]
        self.keys = [UNDISCLOSED_KEY if each.role == "unknown" else key_of(each) for each in members]
        """For each row of `bulk`, as a calibration names it."""
        self.keys.append(UNDISCLOSED_KEY)
        shifts = [shift for shift in assembly.shifts if shift.what == LEFT_OUT]
        volumes = rough_conversion(volatile, assembly.rule_basis, "volume")
        # Without a molar mass, a molar volume that is given still counts.
        otherwise = conversion(volatile, assembly.rule_basis, "volume", unknown=_USUAL_MOLAR_VOLUME_M3)
        self.volumes: Array = np.where(np.isnan(volumes), otherwise, volumes)
        """Of one unit of each volatile component, in m³."""
        self.is_water = assembly.has_trait(WATER)
        self.dissolves: Mask = np.array([*(each == DISSOLVES for each in solubility), False])
        self.may_dissolve: Mask = np.array([*(each == MAY_DISSOLVE for each in solubility), False])
        self.is_latex: Mask = np.array([*(LATEX in each.traits for each in members), False])
        self.is_unknown: Mask = np.array([*(each.role == "unknown" for each in members), True])
        self.model = assembly.diluent and Guarded(assembly.diluent.model.ln_factor, assembly.diluent.entry.label)
        self.terms: Array = np.array([sum(shift.by for shift in shifts if shift.of == (key,)) for key in self.keys])
        """From a stored calibration: what each row of `bulk` adds to ln of the factor, when it is the whole product."""
        self._liquid = liquid
        self.further = [(binding, _rows_bound_to(binding, members)) for binding in assembly.further_diluents]
        """The models that act on a trait, each with its rows of `bulk`."""
        self.has_effect = bool(self.dissolves.any() or self.terms.any() or self.further)

    def ln_factor(self, z: Array, bulk: Array) -> Array:
        """Return ln of the factor on each activity, in the shape of `z`."""
        result = self._by_models(z, bulk)
        if self.terms.any():
            shares = self.shares(z, bulk)
            result = result + self.terms @ shares * shares.sum(axis=0)
        return result

    def ln_ratios_at_ends(self, z: Array, bulk: Array, binding: Binding | None) -> tuple[Array, Array]:
        """Return the change in ln of each activity at the upper and the lower end of what one model may do.

        `binding` is one of the further models, or None for a rise by the chosen one.
        """
        high, middle, low = (self._by_models(z, bulk, erring=(binding, sign)) for sign in (1, 0, -1))
        return high - middle, low - middle

    def shares(self, z: Array, bulk: Array) -> Array:
        """Return each row of `bulk` as a share of the whole product's volume."""
        result: Array = bulk / (self.volumes @ z + bulk.sum(axis=0))
        return result

    def dissolved(self, z: Array, bulk: Array) -> Array:
        """Return the volumes that are known to be dissolved, in the shape of `bulk`."""
        result: Array = bulk * self.dissolves[:, None]
        if self.is_latex.any():
            watery = (self.volumes * self.is_water) @ z + self.is_unknown @ bulk
            share = watery / (self.volumes @ z + bulk.sum(axis=0))
            result[self.is_latex] *= np.interp(share, _WATER_BORNE_SHARES, (1.0, 0.0))
        return result

    def dissolved_share(self, z: Array, bulk: Array) -> Array:
        """Return the share of the liquid's volume that is dissolved matter."""
        dissolved = self.dissolved(z, bulk).sum(axis=0)
        result: Array = dissolved / (self.volumes @ z + dissolved)
        return result

    def dissolved_mass(self, z: Array, bulk: Array) -> Array:
        result: Array = SOLID_DENSITY_KG_M3 * self.dissolved(z, bulk).sum(axis=0)
        return result

    def ln_ratio_if_all_dissolves(self, z: Array, bulk: Array) -> Array:
        """Return the change in ln of each activity if all that may dissolve does so."""
        at_most = self._by_model(z, bulk * (self.dissolves | self.may_dissolve)[:, None])
        return np.minimum(at_most - self._by_model(z, self.dissolved(z, bulk)), 0.0)

    def ln_ratio_if_unknown_dissolves(self, z: Array, bulk: Array) -> Array:
        """Return the change in ln of the activities if the unknown part is an athermal polymer: a = φ exp(1 − φ)."""
        unknown = self.is_unknown @ bulk
        share = unknown / (self.volumes @ z + self.dissolved(z, bulk).sum(axis=0) + unknown)
        result: Array = np.log(np.maximum(1 - share, 1e-300)) + share
        return result

    def slopes(self, z: Array, bulk: Array, weights: Array, *, of_absent: bool) -> Array:
        """Return the derivatives of the weighted sum of `ln_factor`, by each row of `z` and then of `bulk`."""
        count, stack = len(z), np.vstack([z, bulk])
        steps = _STEP * np.where(np.arange(len(stack))[:, None] < count, 1.0, self.volumes @ z + bulk.sum(axis=0))
        wanted = np.full(stack.shape, True) if of_absent else stack > 0
        wanted[-1] = True
        # One column for each derivative, so that the model is called once for all of them.
        row, column = np.nonzero(wanted)

        def stepped(times: int) -> Array:
            moved = stack[:, column]
            moved[row, np.arange(len(row))] += times * steps[row, column]
            total: Array = (weights[:, column] * self.ln_factor(moved[:count], moved[count:])).sum(axis=0)
            return total

        base = (weights * self.ln_factor(z, bulk)).sum(axis=0)[column]
        result = np.zeros(stack.shape)
        result[row, column] = one_sided(base, stepped(1), stepped(2), steps[row, column])
        return result

    def _by_models(self, z: Array, bulk: Array, erring: tuple[Binding | None, int] = (None, 0)) -> Array:
        """Return the sum of all the models' ln factors. `erring` moves one model by so many of its half-widths."""
        result, (doubted, sign) = self._by_model(z, self.dissolved(z, bulk)), erring
        if sign and doubted is None:
            result += sign * _UNCERTAINTY_OF_A_RISE * np.maximum(result, 0)
        for binding, is_own in self.further:
            if not needs_activities(binding):
                result += self._by_further_model(binding, z, bulk[is_own], half_widths=sign * (binding is doubted))
        result = self._levelled(z, result)
        # Those that go by the activities come last, so that they see what a salt has done.
        for binding, is_own in self.further:
            if needs_activities(binding):
                by = sign * (binding is doubted)
                result += self._by_further_model(binding, z + _TRACE, bulk[is_own], half_widths=by, so_far=result)
        return result

    def _by_model(self, z: Array, dissolved: Array) -> Array:
        result, rows = np.zeros(z.shape), np.flatnonzero(dissolved.any(axis=0))
        if self.model and len(rows):
            in_model = dissolved[self.dissolves | self.may_dissolve]
            result[:, rows] = self.model((len(z), len(rows)), self._fractions(z[:, rows], in_model[:, rows]))
        return result

    def _by_further_model(
        self, binding: Binding, z: Array, solids: Array, *, half_widths: int, so_far: Array | None = None
    ) -> Array:
        """Return one model's ln factors. With the ln factors `so_far`, it is given the activities too."""
        result, rows = np.zeros(z.shape), np.flatnonzero(solids.any(axis=0))
        if not len(rows):
            return result
        arguments = [self._fractions(z[:, rows], solids[:, rows])]
        if so_far is not None:
            arguments.append(self._activities(z[:, rows]) * np.exp(so_far[:, rows]))
        shape, label = (len(z), len(rows)), binding.entry.label
        result[:, rows] = found = Guarded(binding.model.ln_factor, label)(shape, *arguments)
        if half_widths:
            stated = getattr(binding.model, "ln_uncertainty", None)
            width = Guarded(stated, label)(shape, *arguments) if stated else _UNCERTAINTY_OF_A_RISE * np.abs(found)
            result[:, rows] += half_widths * width
        return result

    def _fractions(self, z: Array, solids: Array) -> Array:
        """Return the volume fractions of the volatile components and of these solids."""
        volumes = np.vstack([self.volumes[:, None] * z, solids])
        result: Array = volumes / volumes.sum(axis=0)
        return result

    def _activities(self, z: Array) -> Array:
        """Return the activities in one liquid at room temperature, or the fractions if no model gives them."""
        x: Array = z / z.sum(axis=0)
        return self._liquid.activities(np.full(z.shape[1], _ROOM_K), x) if self._liquid else x

    def _levelled(self, z: Array, ln_factor: Array) -> Array:
        """Let a factor f > 1 raise an activity a only to a f / √(1 + a² (f² − 1)), which stays below 1."""
        if self._liquid is None or not len(rows := np.flatnonzero((ln_factor > 0).any(axis=0))):
            return ln_factor
        activities, result = np.minimum(self._activities(z[:, rows]), 1.0), ln_factor.copy()
        result[:, rows] -= np.log1p(activities**2 * np.expm1(2 * np.maximum(ln_factor[:, rows], 0))) / 2
        return result


def needs_activities(binding: Binding) -> bool:
    """Tell whether a diluent model is given the activities too."""
    return "activity" in binding.entry.info.needs and trait_acted_on(binding.model) is not None


def _rows_bound_to(binding: Binding, members: Sequence[Component]) -> Mask:
    """Tell for each row of `bulk` whether this model takes it."""
    names = {each.name for each in binding.system.components}
    return np.array([*(each.name in names for each in members), False])
