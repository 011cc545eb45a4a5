"""Dissolved gases, whose fitted vapour-pressure curves end below the temperatures that matter here."""

import math
from collections.abc import Sequence

from flashpoint.plugin import ATMOSPHERE, DataSource, Datum, Identity, ModelInfo, Notice, Record, Table, hookimpl
from flashpoint_plugins.activity._in_water import WATER_SHIFT
from flashpoint_plugins.sources._cache import cached
from flashpoint_plugins.sources._data import load
from flashpoint_plugins.sources.estimated.groups import stand_in_tables

_LINE = "a line in 1/T, which holds above the critical point"
_COLDEST = 40.0


class Gases(DataSource):
    """ln p is a straight line in 1/T through the boiling point and the critical point. Past that point it stands for
    the Henry constant in an ideal solvent. The gas counts through its lower flammability limit.
    """

    info = ModelInfo(
        name="gases",
        summary="Hydrogen, carbon monoxide, C1 and C2 hydrocarbons, hydrogen sulfide and ammonia, when dissolved.",
        reference="critical points and limits from chemicals; Sander's Henry constants in water",
        valid_range="dilute solutions; outside water, the solubility is good to a factor of two or three",
    )
    is_table = True
    priority = 49  # Its curve must beat the listed ones, which end at the critical point.

    def record(self, identity: Identity, known: Sequence[Record]) -> Record | None:
        cas, gas = identity.cas, load("kinds/gases/gases").get(identity.cas or "")
        if cas is None or gas is None:
            return None
        boiling, T, p, limit = cached(["gas", cas], lambda: _constants(cas))
        if "bar_at_25_C" in gas:
            T, p = 298.15, 1e5 * gas["bar_at_25_C"]
        slope = math.log(p / ATMOSPHERE) / (1 / boiling - 1 / T)
        line = {"A": math.log(ATMOSPHERE) + slope / boiling, "B": slope, "C": 0.0}
        tables = [Table("antoine", {**line, "log": "ln", "pressure": "Pa", "temperature": "K"}, _LINE)]
        tables += stand_in_tables([gas["subgroup"]]) if "subgroup" in gas else []
        values = {WATER_SHIFT.name: [Datum(gas["in_water"], "Sander's Henry constant")]}
        if (flash_point := 1 / (1 / boiling - math.log(limit) / slope)) > _COLDEST:
            values["flash_point"] = [Datum(flash_point, "from its lower flammability limit", "estimated", 2.0)]
        note = f"'{identity.name}' is a flammable gas. It counts while it stays dissolved, and an open cup loses it."
        return Record(values, tables, traits=["gas", *gas.get("traits", ())], notes=[Notice("dissolved-gas", note)])


def _constants(cas: str) -> list[float]:
    import chemicals

    return [float(each(CASRN=cas)) for each in (chemicals.Tb, chemicals.Tc, chemicals.Pc, chemicals.LFL)]


@hookimpl
def flashpoint_data_sources() -> list[type]:
    return [Gases]


@hookimpl
def flashpoint_properties() -> list[object]:
    return [WATER_SHIFT]
