import numpy as np

from flashpoint.plugin import Array, Component, ModelInfo, System, hookimpl
from flashpoint_plugins.sources.kinds.salts import ION_CONSTANTS, IONS, SALT, SOLUBILITY_IN_WATER

# m³/mol. Ni and Yalkowsky's constant for sodium chloride is 0.04 log Kow + 0.114 L/mol. Model-recalled and unchecked.
_A_LOG_KOW, _AT_LOG_KOW_ZERO = 0.04e-3, 0.114e-3
_SODIUM_AND_CHLORIDE = (0.1143 + 0.0318) * 1e-3  # Weisenberger and Schumpe
# What an atom adds to log Kow, and the value for a solvent with no formula. Model-supplied and unchecked.
_LOG_KOW_AN_ATOM = {"C": 0.5, "O": -1.2, "N": -1.2, "Cl": 0.5, "Br": 0.5}
_USUAL_LOG_KOW, _LEAST_LOG_KOW = 1.0, -1.0
# Setschenow's equation and AIOMFAC differ by about this share of the effect.
_UNCERTAINTY = 0.5
_WATER_KG_M3 = 997.0
# A dissolved salt takes up less room than its crystals: this is between sodium chloride's and potassium carbonate's
# apparent densities in solutions of 20 %. Model-recalled and unchecked.
_DISSOLVED_KG_M3 = 4000.0


class SaltingOut:
    """Setschenow's equation: a salt at C mol/L multiplies a solvent's activity by

        10 ^ (w C Σ (h_ion + h_solvent))

    summed over the ions of its formula. w is water's share of the liquids by volume, so a salt does nothing where there
    is no water. h_solvent is such that sodium chloride gives 0.04 log Kow + 0.114 L/mol, with log Kow from the formula.
    Water's own activity is left as it is. No measured flash point with a salt was found to check this by.
    """

    info = ModelInfo(
        name="salting-out",
        summary="Raises the activities of solvents in water that holds a salt, an alkali or a builder.",
        reference="Setschenow's equation, with the ions of Weisenberger and Schumpe (1996)",
        valid_range="solvents that are dilute in water; the effect is uncertain by half of itself",
        needs=(ION_CONSTANTS.name, IONS.name, SOLUBILITY_IN_WATER.name),
    )
    acts_on = SALT

    def __init__(self, system: System) -> None:
        solvents = [each for each in system.components if each.role != "non-volatile"]
        self._is_water = np.array([float("water" in each.traits) for each in solvents])
        salts = system.components[len(solvents) :]
        self._most_in_water = np.array([[_most_by_volume(each)] for each in salts])
        self._room = np.array([c.value("density") / _DISSOLVED_KG_M3 if "density" in c.data else 1.0 for c in salts])
        of_ions, ions, errors = np.transpose([_in_cubic_metre(each) for each in salts])
        of_solvents = np.array([[_constant(each)] for each in solvents])
        weights = np.log(10) * (1 - self._is_water[:, None])
        self._slopes = weights * np.maximum(of_ions + of_solvents * ions, 0)
        self._errors = _UNCERTAINTY * self._slopes + weights * errors

    def ln_factor(self, phi: Array) -> Array:
        return self._in_water(self._slopes, phi)

    def ln_uncertainty(self, phi: Array) -> Array:
        return self._in_water(self._errors, phi)

    def _in_water(self, slopes: Array, phi: Array) -> Array:
        solvents, salts = phi[: len(slopes)], phi[len(slopes) :]
        water, liquid = self._is_water @ solvents, np.maximum(solvents.sum(axis=0), 1e-300)
        dissolved = np.minimum(salts, self._most_in_water * water)
        result: Array = slopes @ dissolved / (liquid + self._room @ dissolved) * water / liquid
        return result


def _in_cubic_metre(salt: Component) -> Array:
    """Return the sum of the ions' constants, their moles, and the half-width of that sum, for 1 m³ of the salt."""
    if not salt.data.keys() >= {ION_CONSTANTS.name, IONS.name, "density"}:
        return np.zeros(3)
    constants = salt.data[ION_CONSTANTS.name]
    return np.multiply(salt.value("density"), [constants.value, salt.value(IONS.name), constants.uncertainty or 0.0])


def _most_by_volume(salt: Component) -> float:
    """Return the volume of the salt that one of water dissolves, or a very large one if that is not known."""
    if not salt.data.keys() >= {SOLUBILITY_IN_WATER.name, "density"}:
        return 1e6
    return salt.value(SOLUBILITY_IN_WATER.name) * _WATER_KG_M3 / salt.value("density")


def _constant(solvent: Component) -> float:
    """Return a solvent's h, in m³/mol."""
    by_atoms = sum(_LOG_KOW_AN_ATOM.get(element, 0.0) * count for element, count in solvent.atoms.items())
    log_kow = by_atoms if solvent.atoms else _USUAL_LOG_KOW
    return (_A_LOG_KOW * max(log_kow, _LEAST_LOG_KOW) + _AT_LOG_KOW_ZERO - _SODIUM_AND_CHLORIDE) / 2


@hookimpl
def flashpoint_diluent_models() -> list[type]:
    return [SaltingOut]


@hookimpl
def flashpoint_properties() -> list[object]:
    return [ION_CONSTANTS, IONS, SOLUBILITY_IN_WATER]
