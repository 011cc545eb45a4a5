"""UNIFAC groups for the compounds that thermo's table lacks: by rule, or else by a stand-in."""

from collections import Counter
from collections.abc import Container, Sequence

from flashpoint.plugin import DataSource, Identity, ModelInfo, Record, Table, hookimpl
from flashpoint_plugins.sources.estimated.groups.rules import dortmund_groups
from flashpoint_plugins.sources.estimated.groups.stand_in import nearest_groups

UNIFAC_MODELS = ("unifac", "unifac-dortmund", "unifac-dortmund-2")
# Original UNIFAC has one kind of OH, no groups for ring carbons, and another number for sulfides.
_TO_ORIGINAL = {81: 14, 82: 14, 78: 2, 79: 3, 80: 4, 124: 104}
# The 95 % half-width of a stand-in's ln γ at high dilution.
_STAND_IN_DOUBT = 1.2
_STAND_IN = "a stand-in of the nearest groups, as the model has none for it"


class Groups(DataSource):
    info = ModelInfo(
        name="groups",
        summary="UNIFAC groups from the structure, or a stand-in, where no table lists them.",
        reference="the subgroup definitions of UNIFAC and of modified UNIFAC (Dortmund)",
        valid_range="neutral molecules of C, H, N, O, S, P, Si, B and halogens; a stand-in widens the interval",
    )
    phase = "estimate"
    after = ("smiles",)  # That plugin's groups are better.

    def record(self, identity: Identity, known: Sequence[Record]) -> Record | None:
        listed = {table.model for record in known for table in record.tables}
        if not identity.smiles or listed >= set(UNIFAC_MODELS):
            return None
        return Record(tables=group_tables(identity.smiles, "assigned by rule from the structure", listed))


def group_tables(smiles: str, source: str, listed: Container[str] = ()) -> list[Table]:
    if groups := dortmund_groups(smiles):
        return _tables(groups, source, None, listed)
    return stand_in_tables(nearest_groups(smiles), listed)


def stand_in_tables(groups: list[int] | None, listed: Container[str] = ()) -> list[Table]:
    return _tables(groups, _STAND_IN, _STAND_IN_DOUBT, listed)


def _tables(groups: list[int] | None, source: str, doubt: float | None, listed: Container[str]) -> list[Table]:
    tables = []
    for model in (model for model in UNIFAC_MODELS if groups and model not in listed):
        numbers = [_TO_ORIGINAL.get(number, number) if model == "unifac" else number for number in groups or ()]
        counts = {str(number): count for number, count in sorted(Counter(numbers).items())}
        tables.append(Table(model, {"groups": counts}, source, "estimated", uncertainty=doubt))
    return tables


@hookimpl
def flashpoint_data_sources() -> list[type]:
    return [Groups]
