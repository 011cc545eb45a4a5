"""The density of a blend."""

from flashpoint.plugin import Array, Candidates, ModelInfo, System, hookimpl


class Density:
    """1/ρ = Σ w_i/ρ_i, over the mass fractions w of the whole product."""

    info = ModelInfo(
        name="density",
        summary="The density of the product, if the volumes add up.",
        reference="ideal mixing",
        valid_range="near room temperature; alcohol in water shrinks by up to 4 %, which is left out",
        needs=("density",),
    )
    unit = "kg/m³"

    def __init__(self, system: System) -> None:
        self.volumes = 1 / system.values("density")

    def value(self, candidates: Candidates) -> Array:
        return 1 / (self.volumes @ candidates.mass_fractions)


@hookimpl
def flashpoint_blend_properties() -> list[type]:
    return [Density]
