"""Substances of the trades that the tables of `chemicals` lack, misname, or have no flash point for."""

from collections.abc import Sequence
from functools import cache

from flashpoint.plugin import ZERO_CELSIUS, DataSource, Datum, Identity, ModelInfo, Record, hookimpl, name_key
from flashpoint_plugins.sources._data import csv_rows

_SOURCE = "typical of data sheets (model-supplied and unchecked)"
# column: property, and the half-width of its 95 % interval in kelvin
_VALUES = {"boils_C": ("boiling_point", 15.0), "flashes_C": ("flash_point", 9.0)}


@cache
def by_cas() -> dict[str, dict[str, str]]:
    return {row["cas"]: row for row in csv_rows("listed/trade/substances")}


@cache
def by_name() -> dict[str, dict[str, str]]:
    rows = by_cas().values()
    return {name_key(name): row for row in rows for name in (row["name"], *row["synonyms"].split(";")) if name}


class Trade(DataSource):
    """Its values count as estimates, so a measurement beats them unless the estimate or a lower report sides
    with them. The source `chemicals` reads its names."""

    info = ModelInfo(
        name="trade",
        summary="Typical values for glycol ethers, fragrances, monomers and additives.",
        reference="model-supplied and unchecked",
        valid_range="about 250 substances of paints, cleaners, perfumes and batteries",
    )
    is_table = True
    priority = 65  # Its typical values only fill the gaps of all other tables.

    def common_names(self) -> list[str]:
        return [row["name"] for row in by_cas().values()]

    def record(self, identity: Identity, known: Sequence[Record]) -> Record | None:
        row = by_cas().get(identity.cas or "")
        if row is None:
            return None
        values = {}
        for column, (key, spread) in _VALUES.items():
            if row[column]:
                celsius = float(row[column])
                values[key] = [Datum(celsius + ZERO_CELSIUS, _SOURCE, "estimated", spread * max(1, celsius / 100))]
        return Record(values)


@hookimpl
def flashpoint_data_sources() -> list[type]:
    return [Trade]
