"""The drying rate of a blend."""

from flashpoint.plugin import Array, Candidates, ModelInfo, System, hookimpl

# p M of butyl acetate at 25 °C, in Pa kg/mol, with the vapour pressure that the built-in sources give it.
_BUTYL_ACETATE = 1492.72 * 0.11616


class Drying:
    """Σ x_i γ_i p_i M_i at 25 °C, over the same for butyl acetate. It is the rate by mass as drying begins.

    Fast solvents cool themselves, so it overstates them: acetone gives 10, and is listed as 5.6.
    """

    info = ModelInfo(
        name="drying",
        summary="The drying rate of the solvents, with butyl acetate as 1.",
        reference="evaporation in proportion to each partial pressure and molar mass",
        valid_range="rates up to about 3, in dry air; a resin's hold on its solvents is left out",
        needs=("molar_mass",),
    )
    of_solvents = True
    tolerance = "30 %"  # chosen by judgement

    def __init__(self, system: System) -> None:
        self.molar_masses = system.values("molar_mass")

    def value(self, candidates: Candidates) -> Array:
        return self.molar_masses @ candidates.partial_pressures / _BUTYL_ACETATE


@hookimpl
def flashpoint_blend_properties() -> list[type]:
    return [Drying]
