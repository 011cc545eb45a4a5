from flashpoint.plugin import (
    Component,
    InputError,
    MissingDataError,
    ModelInfo,
    Prediction,
    hookimpl,
    stoichiometric_fraction,
)
from flashpoint_plugins.pure._families import HALOGENS, organic_warnings
from flashpoint_plugins.pure._saturation import temperature_at

_BURNABLE = {"C", "H", "O", "N", "S", "Si", "P", *HALOGENS}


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
        stoichiometric = stoichiometric_fraction(component.formula or "")
        if stoichiometric is None or not atoms.keys() <= _BURNABLE:
            raise InputError(f"half-stoichiometric cannot burn {component.formula}. Give the flash_point instead.")
        warnings = organic_warnings(component, self.info.name)
        return Prediction(temperature_at(component, stoichiometric / 2), warnings=warnings)


@hookimpl
def flashpoint_pure_correlations() -> list[type]:
    return [HalfStoichiometric]
