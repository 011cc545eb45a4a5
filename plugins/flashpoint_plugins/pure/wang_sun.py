from flashpoint.plugin import Component, ModelInfo, Prediction, hookimpl
from flashpoint_plugins.pure._families import organic_warnings


class WangSun:
    """T = 33.176 + 0.67465 Tb, in kelvin."""

    info = ModelInfo(
        name="wang-sun",
        summary="A straight line in the boiling point.",
        reference="Wang and Sun, as quoted by Li et al. (2014), doi 10.1155/2014/239023",
        valid_range="organic liquids; taken here as Tb 250 to 650 K",
        needs=("boiling_point",),
        ranges={"boiling_point": (250, 650)},
        uncertainty=25.0,
    )

    def estimate(self, component: Component) -> Prediction:
        T = 33.176 + 0.67465 * component.value("boiling_point")
        return Prediction(T, warnings=organic_warnings(component, self.info.name))


@hookimpl
def flashpoint_pure_correlations() -> list[type]:
    return [WangSun]
