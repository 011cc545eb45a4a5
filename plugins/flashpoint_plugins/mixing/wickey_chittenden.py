import numpy as np

from flashpoint.plugin import Array, ModelInfo, System, hookimpl
from flashpoint_plugins.mixing._all_flammable import flash_points


class WickeyChittenden:
    """log10 I = −6.1188 + 2414 / (T/K − 42.6), and the index I blends linearly by volume."""

    info = ModelInfo(
        name="wickey-chittenden",
        summary="A blending index for petroleum cuts that are known only by flash point.",
        reference="Wickey and Chittenden, Hydrocarbon Process. 42(6), 157 (1963)",
        valid_range="hydrocarbon cuts; with alcohols or other polar liquids it can be far too high",
        needs=("flash_point",),
        uncertainty=4.0,
        basis="volume",
    )

    def __init__(self, system: System) -> None:
        self._indices = 10 ** (-6.1188 + 2414 / (flash_points(system, self.info.name) - 42.6))
        self.warnings = tuple(
            f"wickey-chittenden is meant for hydrocarbons, and may be far too high with '{component.name}'."
            for component in system.components
            if component.atoms.keys() - {"C", "H"}
        )

    def flash_point(self, x: Array) -> Array:
        result: Array = 42.6 + 2414 / (np.log10(self._indices @ x) + 6.1188)
        return result


@hookimpl
def flashpoint_mixing_rules() -> list[type]:
    return [WickeyChittenden]
