from flashpoint.plugin import Component, InputError, MissingDataError, ModelInfo, Prediction, hookimpl
from flashpoint_plugins.pure._families import HALOGENS, organic_warnings
from flashpoint_plugins.pure._saturation import temperature_at

_OXYGEN_IN_AIR = 0.2095
# Moles of O2 that each atom takes. A halogen leaves as HX, and so spares a hydrogen.
_OXYGEN_DEMAND = {"C": 1, "H": 0.25, "O": -0.5, "N": 0, "S": 1, "Si": 1, "P": 1.25, **dict.fromkeys(HALOGENS, -0.25)}


class HalfStoichiometric:
    """The T at which p(T) / 1 atm is half the stoichiometric fraction of the vapour in air."""

    info = ModelInfo(
        name="half-stoichiometric",
        summary="As lfl, with the limit guessed from the formula.",
        reference="Jones, Chem. Rev. 22, 1 (1938)",
        valid_range="rough, as the true ratio runs from 0.2 to 1; flash point −100 to 200 °C",
        needs=("formula", "vapour_pressure"),
        ranges={"flash_point": (173.15, 473.15)},
        uncertainty=20.0,
    )

    def estimate(self, component: Component) -> Prediction:
        atoms = component.atoms
        if not atoms:
            raise MissingDataError(f"'{component.name}' has no formula. Add formula = \"...\" to its table.")
        oxygen = sum(_OXYGEN_DEMAND.get(element, 0) * count for element, count in atoms.items())
        if oxygen <= 0 or not atoms.keys() <= _OXYGEN_DEMAND.keys():
            raise InputError(f"half-stoichiometric cannot burn {component.formula}. Give the flash_point instead.")
        stoichiometric = 1 / (1 + oxygen / _OXYGEN_IN_AIR)
        warnings = organic_warnings(component, self.info.name)
        return Prediction(temperature_at(component, stoichiometric / 2), warnings=warnings)


@hookimpl
def flashpoint_pure_correlations() -> list[type]:
    return [HalfStoichiometric]
