import numpy as np

from flashpoint.plugin import Array, ModelInfo, System, hookimpl


class Ideal:
    """γ = 1"""

    info = ModelInfo(
        name="ideal",
        summary="Raoult's law.",
        reference="Raoult, C. R. Acad. Sci. 104, 1430 (1887)",
        valid_range="liquids that are much alike; for unlike ones the flash point comes out too high",
        can_split=False,
    )

    def __init__(self, system: System) -> None:
        elements = {frozenset(component.atoms) for component in system.components if component.formula}
        unlike = len(elements) > 1 or any(component.role == "inert" for component in system.components)
        # Hydrocarbons mix nearly ideally. The other two figures are the errors seen on measured mixtures.
        self.uncertainty = 25.0 if unlike else 3.0 if elements == {frozenset("CH")} else 8.0
        self.warnings = (
            ("The ideal model is used on unlike liquids, for which it often gives too high a flash point.",)
            if unlike
            else ()
        )

    def ln_gamma(self, T: Array, x: Array) -> Array:
        return np.zeros(x.shape)


@hookimpl
def flashpoint_activity_models() -> list[type]:
    return [Ideal]
