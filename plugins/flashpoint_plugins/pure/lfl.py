from flashpoint.plugin import Component, ModelInfo, Prediction, hookimpl
from flashpoint_plugins.pure._saturation import temperature_at


class Lfl:
    """The T at which p(T) = LFL × 1 atm."""

    info = ModelInfo(
        name="lfl",
        summary="Where the saturated vapour reaches its lower flammability limit.",
        reference="Zabetakis, US Bureau of Mines Bulletin 627 (1965)",
        valid_range="LFL 0.3 to 20 %, flash point −100 to 200 °C; mostly a few kelvin below the closed-cup value",
        needs=("lfl", "vapour_pressure"),
        ranges={"lfl": (0.003, 0.2), "flash_point": (173.15, 473.15)},
        uncertainty=18.0,
    )

    def estimate(self, component: Component) -> Prediction:
        return Prediction(temperature_at(component, component.value("lfl")))


@hookimpl
def flashpoint_pure_correlations() -> list[type]:
    return [Lfl]
