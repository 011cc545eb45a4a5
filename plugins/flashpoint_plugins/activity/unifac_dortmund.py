from flashpoint.plugin import ModelInfo, hookimpl
from flashpoint_plugins.activity._unifac import GroupContribution, Groups, GroupTables


class UnifacDortmund(GroupContribution):
    """UNIFAC with r^(3/4) in the size term, and ψ_mn = exp(−a_mn/T − b_mn − c_mn T).

    unifac-dortmund = { groups = { 1 = 1, 2 = 1, 14 = 1 } }
    """

    info = ModelInfo(
        name="unifac-dortmund",
        summary="Modified UNIFAC (Dortmund), with its published tables.",
        reference="Weidlich and Gmehling, Ind. Eng. Chem. Res. 26, 1372 (1987); 2016 tables from thermo",
        valid_range="non-electrolytes at about 275 to 425 K; some group pairs are unpublished",
        component_parameters=Groups,
        shared_parameters=GroupTables,
    )
    size_exponent = 0.75


@hookimpl
def flashpoint_activity_models() -> list[type]:
    return [UnifacDortmund]
