import numpy as np

from flashpoint.plugin import Array, ModelInfo, System, hookimpl
from flashpoint_plugins.sources.kinds.dissolving import OIL_CAPACITY, TAKES_UP_OIL

# All chosen by judgement.
_OILY_BELOW = 0.1  # A solvent counts as oily if the liquid could dissolve less than this share of it, by volume.
_CAPACITY_MAY_BE = 0.4  # times the stated one, at the low end
_ROUNDS = 8


class Uptake:
    """Micelles and latex particles take up an oily solute as a layer of oil would, until they are full:

        factor = (S + L) / (S + L + w max(C − L, 0))

    All are shares of the volume. S is what the liquid dissolves of the solute, by the activity model. L is the layer
    that the oils would form by themselves, and C is the sum of each oil_capacity times its amount. w falls from 1 to 0
    as S nears a tenth of the liquid. So an emulsion with more oil than C flashes as its oil does, and a light alcohol
    is not held. This is reasoning, with no measurement behind it: the reading `not-held` stands for its failure.
    """

    info = ModelInfo(
        name="uptake",
        summary="Lowers the activity of an oily trace in water that holds a surfactant or a latex.",
        reference="reasoning alone; the capacities are model-supplied and unchecked",
        valid_range="water-based products",
        needs=("activity", OIL_CAPACITY.name),
    )
    acts_on = TAKES_UP_OIL

    def __init__(self, system: System) -> None:
        solvents = [each for each in system.components if each.role != "non-volatile"]
        self._is_solute = np.array([["water" not in each.traits] for each in solvents])
        self._capacities = np.array(
            [
                each.value(OIL_CAPACITY.name) if OIL_CAPACITY.name in each.data else 0.0
                for each in system.components[len(solvents) :]
            ]
        )

    def ln_factor(self, phi: Array, activities: Array) -> Array:
        return self._with_capacities(self._capacities, phi, activities)

    def ln_uncertainty(self, phi: Array, activities: Array) -> Array:
        at_least = self._with_capacities(_CAPACITY_MAY_BE * self._capacities, phi, activities)
        return at_least - self.ln_factor(phi, activities)

    def _with_capacities(self, capacities: Array, phi: Array, activities: Array) -> Array:
        solutes = phi[: len(activities)] * self._is_solute
        soluble = np.divide(solutes, activities, out=np.ones(solutes.shape), where=(solutes > 0) & (activities > 0))
        layer = _layer(solutes, soluble)
        room = np.maximum(capacities @ phi[len(activities) :] - layer, 0)
        oiliness = np.maximum(1 - soluble / (_OILY_BELOW * phi[: len(activities)].sum(axis=0)), 0)
        result: Array = -np.log1p(oiliness * room / (soluble + layer))
        return result


def _layer(solutes: Array, soluble: Array) -> Array:
    """Return the L at which Σ v / (S + L) = 1, or 0 if all dissolves. Newton's steps on 1/Σ approach it from below."""
    layer: Array = np.maximum((solutes - soluble).max(axis=0), 0)
    for _ in range(_ROUNDS):
        shares = solutes / (soluble + layer)
        total, slope = shares.sum(axis=0), (shares / (soluble + layer)).sum(axis=0)
        layer = layer + np.maximum(total * (total - 1), 0) / np.maximum(slope, 1e-300)
    return layer


@hookimpl
def flashpoint_diluent_models() -> list[type]:
    return [Uptake]


@hookimpl
def flashpoint_properties() -> list[object]:
    return [OIL_CAPACITY]
