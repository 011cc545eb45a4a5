from flashpoint.plugin import ModelInfo, hookimpl
from flashpoint_plugins.activity._in_water import HENRY, CorrectedInWater
from flashpoint_plugins.activity._unifac import Groups, GroupTables


class UnifacDortmund(CorrectedInWater):
    """UNIFAC with r^(3/4) in the size term, and ψ_mn = exp(−a_mn/T − b_mn − c_mn T).

    In water, γ is raised where it is too low for a solute's henry_constant_in_water, as in unifac-dortmund-2.

    unifac-dortmund = { groups = { 1 = 1, 2 = 1, 14 = 1 } }
    """

    info = ModelInfo(
        name="unifac-dortmund",
        summary="Modified UNIFAC (Dortmund), with its published tables.",
        reference="Weidlich and Gmehling, Ind. Eng. Chem. Res. 26, 1372 (1987); 2016 tables from thermo",
        valid_range="non-electrolytes at about 275 to 425 K; some group pairs are unpublished",
        needs=(HENRY.name,),
        component_parameters=Groups,
        shared_parameters=GroupTables,
    )
    size_exponent = 0.75


@hookimpl
def flashpoint_activity_models() -> list[type]:
    return [UnifacDortmund]


@hookimpl
def flashpoint_properties() -> list[object]:
    return [HENRY]
