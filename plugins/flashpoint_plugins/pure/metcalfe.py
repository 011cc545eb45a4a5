from flashpoint.plugin import ZERO_CELSIUS, Component, ModelInfo, Prediction, hookimpl
from flashpoint_plugins.pure._families import organic_warnings


class Metcalfe:
    """t = −84.794 + 0.6208 tb + 37.8127 d, in °C and g/cm³."""

    info = ModelInfo(
        name="metcalfe",
        summary="From the boiling point and density.",
        reference="Metcalfe and Metcalfe, Fire Mater. 16, 153 (1992)",
        valid_range="organic liquids; taken here as Tb 250 to 650 K and density 0.6 to 1.6 g/cm³",
        needs=("boiling_point", "density"),
        ranges={"boiling_point": (250, 650), "density": (600, 1600)},
        uncertainty=22.0,
    )

    def estimate(self, component: Component) -> Prediction:
        t = component.value("boiling_point") - ZERO_CELSIUS
        T = ZERO_CELSIUS - 84.794 + 0.6208 * t + 37.8127 * component.value("density") / 1000
        return Prediction(T, warnings=organic_warnings(component, self.info.name))


@hookimpl
def flashpoint_pure_correlations() -> list[type]:
    return [Metcalfe]
