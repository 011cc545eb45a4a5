from flashpoint.plugin import Component, ModelInfo, Prediction, hookimpl
from flashpoint_plugins.pure._families import carbon_atoms, organic_warnings


class CatoireSimple:
    """T/K = 0.3544 Tb^1.14711 n^−0.07677, for n carbon atoms."""

    info = ModelInfo(
        name="catoire-simple",
        summary="From the boiling point and carbon count.",
        reference="Catoire and Naudet, J. Phys. Chem. Ref. Data 33, 1083 (2004), doi 10.1063/1.1835321",
        valid_range="flash point −100 to 200 °C, Tb 250 to 650 K, 1 to 21 carbon atoms",
        needs=("boiling_point", "carbon_atoms"),
        ranges={"flash_point": (173.15, 473.15), "boiling_point": (250, 650), "carbon_atoms": (1, 21)},
        uncertainty=18.0,
    )

    def estimate(self, component: Component) -> Prediction:
        carbons = carbon_atoms(component, self.info.name)
        T = 0.3544 * component.value("boiling_point") ** 1.14711 * carbons**-0.07677
        return Prediction(T, warnings=organic_warnings(component, self.info.name))


@hookimpl
def flashpoint_pure_correlations() -> list[type]:
    return [CatoireSimple]
