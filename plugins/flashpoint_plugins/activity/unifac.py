from flashpoint.plugin import ModelInfo, hookimpl
from flashpoint_plugins.activity._unifac import GroupContribution, Groups, GroupTables


class Unifac(GroupContribution):
    """UNIQUAC on functional groups, with ψ_mn = exp(−a_mn/T).

    unifac = { groups = { 1 = 1, 2 = 1, 14 = 1 } }
    """

    info = ModelInfo(
        name="unifac",
        summary="Original UNIFAC: predicts γ from functional groups.",
        reference="Fredenslund, Jones and Prausnitz, AIChE J. 21, 1086 (1975); tables from thermo",
        valid_range="non-electrolytes at about 275 to 425 K; many group pairs are unpublished",
        component_parameters=Groups,
        shared_parameters=GroupTables,
    )
    size_exponent = 1.0


@hookimpl
def flashpoint_activity_models() -> list[type]:
    return [Unifac]
