from flashpoint.plugin import ZERO_CELSIUS, Component, ModelInfo, Prediction, hookimpl
from flashpoint_plugins.pure._families import organic_warnings


class Hshieh:
    """t = −54.5377 + 0.5883 tb + 0.00022 tb², in °C."""

    info = ModelInfo(
        name="hshieh",
        summary="A quadratic in the boiling point, for organic compounds.",
        reference="Hshieh, Fire Mater. 21, 277 (1997)",
        valid_range="organic liquids; taken here as Tb 250 to 650 K",
        needs=("boiling_point",),
        ranges={"boiling_point": (250, 650)},
        uncertainty=25.0,
    )

    def estimate(self, component: Component) -> Prediction:
        t = component.value("boiling_point") - ZERO_CELSIUS
        T = ZERO_CELSIUS - 54.5377 + 0.5883 * t + 0.00022 * t**2
        return Prediction(T, warnings=organic_warnings(component, self.info.name))


@hookimpl
def flashpoint_pure_correlations() -> list[type]:
    return [Hshieh]
