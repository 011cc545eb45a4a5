from flashpoint.plugin import ModelInfo, hookimpl
from flashpoint_plugins.activity._in_water import HENRY, CorrectedInWater
from flashpoint_plugins.activity._unifac import Groups, GroupTables


class Unifac(CorrectedInWater):
    """UNIQUAC on functional groups, with ψ_mn = exp(−a_mn/T).

    In water, γ is raised where it is too low for a solute's henry_constant_in_water, as in unifac-dortmund-2.

    unifac = { groups = { 1 = 1, 2 = 1, 14 = 1 } }
    """

    info = ModelInfo(
        name="unifac",
        summary="Original UNIFAC: predicts γ from functional groups.",
        reference="Fredenslund, Jones and Prausnitz, AIChE J. 21, 1086 (1975); tables from thermo",
        valid_range="non-electrolytes at about 275 to 425 K; many group pairs are unpublished",
        needs=(HENRY.name,),
        component_parameters=Groups,
        shared_parameters=GroupTables,
    )
    size_exponent = 1.0


@hookimpl
def flashpoint_activity_models() -> list[type]:
    return [Unifac]


@hookimpl
def flashpoint_properties() -> list[object]:
    return [HENRY]
