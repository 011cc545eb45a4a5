from flashpoint.plugin import Component, ModelInfo, Prediction, hookimpl
from flashpoint_plugins.pure._families import carbon_atoms, organic_warnings


class Catoire:
    """T/K = 1.477 Tb^0.79686 ΔH^0.16845 n^−0.05948, with ΔH in kJ/mol at 298.15 K and n carbon atoms."""

    info = ModelInfo(
        name="catoire",
        summary="From the boiling point, enthalpy of vaporisation and carbon count.",
        reference="Catoire and Naudet, J. Phys. Chem. Ref. Data 33, 1083 (2004), doi 10.1063/1.1835321",
        valid_range="flash point −100 to 200 °C, Tb 250 to 650 K, ΔH 20 to 110 kJ/mol, 1 to 21 carbon atoms",
        needs=("boiling_point", "hvap", "carbon_atoms"),
        ranges={
            "flash_point": (173.15, 473.15),
            "boiling_point": (250, 650),
            "hvap": (20e3, 110e3),
            "carbon_atoms": (1, 21),
        },
        uncertainty=13.5,
    )

    def estimate(self, component: Component) -> Prediction:
        carbons = carbon_atoms(component, self.info.name)
        boiling_K, hvap_kJ_mol = component.value("boiling_point"), component.value("hvap") / 1000
        T = 1.477 * boiling_K**0.79686 * hvap_kJ_mol**0.16845 * carbons**-0.05948
        return Prediction(T, warnings=organic_warnings(component, self.info.name))


@hookimpl
def flashpoint_pure_correlations() -> list[type]:
    return [Catoire]
