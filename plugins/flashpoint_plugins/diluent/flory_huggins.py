import numpy as np

from flashpoint.plugin import GAS_CONSTANT, Array, Component, ModelInfo, System, hookimpl
from flashpoint_plugins.sources.kinds.dissolving import SOLUBILITY

# χ of a resin in a good solvent. The usual value; docs/validation.md has its error on resin solutions.
_GOOD_SOLVENT_CHI = 0.4
# Pa^0.5. Solubility parameters that lie this near are a good match, as the diluent's is only typical of its class.
# Chosen by judgement.
_GOOD_MATCH = 2e3
# Pa^0.5. Up to this lie alkanes, waxes, silicones and hydrocarbon resins.
_NON_POLAR = 17e3
# What a polar solvent's χ gains in those, which the solubility parameters miss: so much for each atom of oxygen or
# nitrogen a carbon atom, up to a limit. Model-supplied; the tests check it against UNIFAC in a mineral oil.
_CHI_A_POLAR_ATOM, _MOST_POLAR_CHI = 4.2, 1.4
_ROOM_K = 298.15


class FloryHuggins:
    """The solvents together form one liquid with the volume fraction φ, in which each keeps its own activity
    coefficient. The diluent multiplies each activity by

        φ exp((1 − φ) + χ (1 − φ)²),  χ = 0.4 + V (|δ − δ_diluent| − 2 MPa^0.5)² / RT

    but never by more than 1. V is the solvent's molar volume, and δ is Hildebrand's solubility parameter. The second
    term of χ counts only where both are known and differ by over 2 MPa^0.5, so a poor solvent is hardly held. An
    alkane in a polar diluent gets no such allowance, and a polar solvent in a wax, an oil or a silicone up to 1.4 more.
    """

    info = ModelInfo(
        name="flory-huggins",
        summary="Lowers the activities of solvents in a dissolved resin, polyol, surfactant or molten wax.",
        reference="the lattice theory of Flory and of Huggins; the rule for χ is model-supplied and unchecked",
        valid_range="molecules much larger than the solvents'; for small ones the flash point comes out too low",
        needs=(SOLUBILITY.name,),
    )

    def __init__(self, system: System) -> None:
        solvents = [each for each in system.components if each.role != "non-volatile"]
        diluents = system.components[len(solvents) :]
        parameters = np.array(
            [each.value(SOLUBILITY.name) if SOLUBILITY.name in each.data else np.nan for each in diluents]
        )
        self._chi = np.array([_chi(solvent, parameters) for solvent in solvents])

    def ln_factor(self, phi: Array) -> Array:
        of_solvents, of_diluents = phi[: len(self._chi)].sum(axis=0), phi[len(self._chi) :]
        dissolved = of_diluents.sum(axis=0)
        result: Array = np.log(np.maximum(of_solvents, 1e-300)) + dissolved * (1 + self._chi @ of_diluents)
        return np.minimum(result, 0.0)


def _chi(solvent: Component, of_diluents: Array) -> Array:
    """Return a solvent's χ in each diluent, from their solubility parameters, which are NaN where unknown."""
    usual = np.full(len(of_diluents), _GOOD_SOLVENT_CHI)
    if "molar_volume" not in solvent.data or solvent.vapour_pressure is None:
        return usual
    volume, thermal_energy = solvent.value("molar_volume"), GAS_CONSTANT * _ROOM_K
    cooler, warmer = solvent.ln_p(np.array([_ROOM_K - 0.5, _ROOM_K + 0.5]))
    heat_of_vaporisation = thermal_energy * _ROOM_K * (warmer - cooler)
    if not heat_of_vaporisation > thermal_energy:
        return usual
    solubility = np.sqrt((heat_of_vaporisation - thermal_energy) / volume)
    polarity = _polar_atoms_a_carbon(solvent)
    is_alkane_in_polar = (solubility <= _NON_POLAR and not polarity) & (of_diluents > _NON_POLAR)
    mismatch = np.fmax(np.abs(solubility - of_diluents) - np.where(is_alkane_in_polar, 0.0, _GOOD_MATCH), 0.0)
    of_polarity = min(_CHI_A_POLAR_ATOM * polarity, _MOST_POLAR_CHI) * (of_diluents <= _NON_POLAR)
    result: Array = usual + volume * mismatch**2 / thermal_energy + of_polarity
    return result


def _polar_atoms_a_carbon(solvent: Component) -> float:
    """Return the O and N atoms for each carbon atom: none in a siloxane, whose oxygen is shielded."""
    atoms = solvent.atoms
    return 0.0 if "Si" in atoms else (atoms.get("O", 0) + atoms.get("N", 0)) / max(atoms.get("C", 0), 1)


@hookimpl
def flashpoint_diluent_models() -> list[type]:
    return [FloryHuggins]


@hookimpl
def flashpoint_properties() -> list[object]:
    return [SOLUBILITY]
