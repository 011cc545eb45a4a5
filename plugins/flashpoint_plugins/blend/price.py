"""The price of a blend."""

from flashpoint.plugin import Array, Candidates, ModelInfo, SharedProperty, System, hookimpl


class Price:
    """Σ w_i price_i, over the mass fractions w of the whole product, in the stock's currency."""

    info = ModelInfo(
        name="price",
        summary="The price of a kilogram, from the stock's prices.",
        reference="the column or key `price` of a library",
        valid_range="prices in one currency",
        needs=("price",),
    )
    unit = "per kg"

    def __init__(self, system: System) -> None:
        self.prices = system.values("price")

    def value(self, candidates: Candidates) -> Array:
        return self.prices @ candidates.mass_fractions


@hookimpl
def flashpoint_blend_properties() -> list[type]:
    return [Price]


@hookimpl
def flashpoint_properties() -> list[SharedProperty]:
    return [SharedProperty("price", "")]
