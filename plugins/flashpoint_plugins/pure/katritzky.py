import attrs

from flashpoint.plugin import Component, ModelInfo, Prediction, hookimpl, parameter
from flashpoint_plugins.pure._families import organic_warnings


@attrs.frozen
class Descriptors:
    rncg: float = parameter("relative negative charge, 0 to 1")
    hdca: float = parameter("charged surface area of hydrogen donors")


class Katritzky:
    """T = 0.72 Tb + 76.99 RNCG + 2.05 HDCA − 8.40, in kelvin.

    katritzky = { rncg = 0.2, hdca = 1.5 }
    """

    info = ModelInfo(
        name="katritzky",
        summary="From the boiling point and two quantum-chemical descriptors that you give.",
        reference="Katritzky et al., J. Chem. Inf. Comput. Sci. 41, 1521 (2001)",
        valid_range="organic liquids; taken here as Tb 250 to 650 K",
        needs=("boiling_point",),
        component_parameters=Descriptors,
        ranges={"boiling_point": (250, 650)},
        uncertainty=25.0,
    )

    def estimate(self, component: Component) -> Prediction:
        given: Descriptors = component.parameters
        T = 0.72 * component.value("boiling_point") + 76.99 * given.rncg + 2.05 * given.hdca - 8.40
        return Prediction(T, warnings=organic_warnings(component, self.info.name))


@hookimpl
def flashpoint_pure_correlations() -> list[type]:
    return [Katritzky]
