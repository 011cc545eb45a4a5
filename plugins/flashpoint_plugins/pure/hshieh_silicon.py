from flashpoint.plugin import ZERO_CELSIUS, Component, ModelInfo, Prediction, hookimpl


class HshiehSilicon:
    """t = −51.2385 + 0.4994 tb + 0.00047 tb², in °C."""

    info = ModelInfo(
        name="hshieh-silicon",
        summary="A quadratic in the boiling point, for organosilicon compounds.",
        reference="Hshieh, Fire Mater. 21, 277 (1997)",
        valid_range="organosilicon liquids; taken here as Tb 250 to 650 K",
        needs=("boiling_point",),
        ranges={"boiling_point": (250, 650)},
        uncertainty=30.0,
    )

    def estimate(self, component: Component) -> Prediction:
        t = component.value("boiling_point") - ZERO_CELSIUS
        T = ZERO_CELSIUS - 51.2385 + 0.4994 * t + 0.00047 * t**2
        doubt = f"'{component.name}' is not known to hold silicon, so it may be outside the range of hshieh-silicon."
        return Prediction(T, warnings=() if "Si" in component.atoms else (doubt,))


@hookimpl
def flashpoint_pure_correlations() -> list[type]:
    return [HshiehSilicon]
