from flashpoint.plugin import Component, ModelInfo, Prediction, hookimpl
from flashpoint_plugins.pure._families import organic_warnings


class Patil:
    """T = 4.656 + 0.844 Tb − 0.234e-3 Tb², in kelvin."""

    info = ModelInfo(
        name="patil",
        summary="A quadratic in the boiling point.",
        reference="Patil, Fire Mater. 12, 127 (1988)",
        valid_range="organic liquids; taken here as Tb 250 to 650 K",
        needs=("boiling_point",),
        ranges={"boiling_point": (250, 650)},
        uncertainty=25.0,
    )

    def estimate(self, component: Component) -> Prediction:
        boiling = component.value("boiling_point")
        T = 4.656 + 0.844 * boiling - 0.234e-3 * boiling**2
        return Prediction(T, warnings=organic_warnings(component, self.info.name))


@hookimpl
def flashpoint_pure_correlations() -> list[type]:
    return [Patil]
