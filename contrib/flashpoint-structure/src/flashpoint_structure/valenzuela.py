from collections.abc import Mapping, Sequence

from flashpoint.plugin import Component, InputError, ModelInfo, Prediction, hookimpl
from flashpoint_structure.correlation import smiles_of


def thornton_heat(atoms: Mapping[str, int]) -> float:
    """Net heat of combustion in J/mol: a hydrocarbon gives nearly the same for each mole of oxygen."""
    return 409e3 * (atoms["C"] + atoms["H"] / 4)


def terms(heat_of_combustion: float, hvap: float, groups: Sequence[int]) -> list[float]:
    """Return the correlation's terms. CH3 has none: in an open chain its count follows from those of CH and C."""
    return [1.0, heat_of_combustion / hvap, *groups[1:]]


class Valenzuela:
    """T/Tb = β0 + β1 ΔH_comb/ΔH + Σ α_k n_k, over the groups CH2, CH and C. The constants are fitted here."""

    info = ModelInfo(
        name="valenzuela",
        summary="For alkanes, from the boiling point, two enthalpies and the groups.",
        reference="Valenzuela et al., as quoted by Li et al. (2014), doi 10.1155/2014/239023",
        valid_range="open-chain alkanes of 3 to 20 carbon atoms",
        needs=("boiling_point", "hvap", "heat_of_combustion", "smiles"),
        ranges={"carbon_atoms": (3, 20)},
        uncertainty=15.0,
    )

    def estimate(self, component: Component) -> Prediction:
        smiles = smiles_of(component)
        from flashpoint_structure import model, molecule

        groups = molecule.alkane_groups(molecule.standard(smiles))
        if groups is None:
            raise InputError(
                f"valenzuela covers open-chain alkanes, and '{component.name}' is none. Choose another.",
                code="correlation-not-applicable",
            )
        values = terms(component.value("heat_of_combustion"), component.value("hvap"), groups)
        ratio = sum(
            value * constant for value, constant in zip(values, model.coefficients()["valenzuela"], strict=True)
        )
        return Prediction(ratio * component.value("boiling_point"))


@hookimpl
def flashpoint_pure_correlations() -> list[type]:
    return [Valenzuela]
