from flashpoint.plugin import Component, ModelInfo, Prediction, hookimpl
from flashpoint_plugins.pure._distillates import VALID_RANGE, fahrenheit, prediction


class Nelson:
    """t = 0.64 × (the mean of the curve from 0 to 10 %) − 100, in °F."""

    info = ModelInfo(
        name="nelson",
        summary="A petroleum fraction, from the first tenth of its distillation.",
        reference="Nelson, as PRO/II's help gives it",
        valid_range=VALID_RANGE,
        needs=("distilled_0", "distilled_5", "distilled_10"),
        uncertainty=13.0,
    )

    def estimate(self, component: Component) -> Prediction:
        mean = (fahrenheit(component, 0) + 2 * fahrenheit(component, 5) + fahrenheit(component, 10)) / 4
        return prediction(0.64 * mean - 100, component)


@hookimpl
def flashpoint_pure_correlations() -> list[type]:
    return [Nelson]
