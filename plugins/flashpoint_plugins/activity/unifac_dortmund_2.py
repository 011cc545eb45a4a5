from flashpoint.plugin import ModelInfo, hookimpl
from flashpoint_plugins.activity._unifac import GroupContribution, Groups, GroupTables


class UnifacDortmund2(GroupContribution):
    """The equations and groups of unifac-dortmund, with a table that machine learning has completed.

    unifac-dortmund-2 = { groups = { 1 = 1, 2 = 1, 14 = 1 } }
    """

    info = ModelInfo(
        name="unifac-dortmund-2",
        summary="Modified UNIFAC 2.0, which has every group pair.",
        reference="Hayer, Hasse and Jirasek, Modified UNIFAC 2.0 (2025); tables from thermo",
        valid_range="non-electrolytes at about 275 to 425 K; pairs without data are predictions",
        component_parameters=Groups,
        shared_parameters=GroupTables,
    )
    size_exponent = 0.75


@hookimpl
def flashpoint_activity_models() -> list[type]:
    return [UnifacDortmund2]
