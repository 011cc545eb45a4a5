"""The measured values and parameters of the four papers that the methods come from."""

from collections.abc import Iterator, Sequence
from functools import cache

from flashpoint.plugin import (
    ZERO_CELSIUS,
    DataSource,
    Datum,
    Identity,
    ModelInfo,
    Notice,
    Query,
    Record,
    Table,
    hookimpl,
    name_key,
)
from flashpoint_plugins.sources._data import csv_rows

_CATOIRE, _LI, _NGO, _OH_IN = "Catoire and Naudet (2004)", "Li et al. (2014)", "Ngo (2019)", "Oh and In (2015)"


def _about(name: str, cas: str | None) -> list[dict[str, str]]:
    return _rows_by_cas(name).get(cas, [])


@cache
def _rows_by_cas(name: str) -> dict[str | None, list[dict[str, str]]]:
    rows: dict[str | None, list[dict[str, str]]] = {}
    for row in csv_rows(f"listed/papers/{name}"):
        rows.setdefault(row["cas"], []).append(row)
    return rows


@cache
def _cas_by_name() -> dict[str, str]:
    tables = ("catoire_2004_measured", "li_2014_pure", "ngo_2019_antoine", "oh_in_2015_components")
    return {"water": "7732-18-5"} | {
        name_key(row["name"]): row["cas"] for table in tables for row in csv_rows(f"listed/papers/{table}")
    }


class Papers(DataSource):
    info = ModelInfo(
        name="papers",
        summary="Measured flash points and parameters from the four papers behind the methods.",
        reference=f"{_CATOIRE}; {_LI}; {_OH_IN}; {_NGO}",
        valid_range="about 470 substances and 14 pairs; open-cup values are left out",
    )
    is_table = True
    priority = 60  # Its curves and pairs only fill the gaps of the large tables.

    def identify(self, query: Query) -> Identity | None:
        cas = None if query.cas or query.smiles else _cas_by_name().get(name_key(query.name))
        return self.context.identify(Query(cas, cas)) if cas else None

    def record(self, identity: Identity, known: Sequence[Record]) -> Record | None:
        cas = identity.cas
        values = {"flash_point": list(_flash_points(cas))}
        for row in _about("catoire_2004_halogenated", cas):
            values["heat_of_combustion"] = [Datum(1000 * float(row["net_heat_of_combustion_kJ_mol"]), _CATOIRE)]
            if row["flashes_in_closed_cup"] == "no":
                return Record(values, list(_tables(cas)), "inert", f"it does not flash in a closed cup, by {_CATOIRE}")
        notes: list[str | Notice] = [
            Notice(
                "doubted-lower-report",
                f"{row['reported_C']} °C has been reported for '{identity.name}'; {_CATOIRE} doubt it.",
            )
            for row in _doubted_lower_reports(cas)
        ]
        return Record(values, list(_tables(cas)), notes=notes)

    def common_names(self) -> list[str]:
        return [row["name"].lower() for row in csv_rows("listed/papers/catoire_2004_measured")]

    def pair(self, model: str, first: Identity, second: Identity) -> Table | None:
        for row, values, source in _pairs(model):
            listed = [_cas_by_name()[name_key(row[key])] for key in ("component_1", "component_2")]
            if set(listed) == {first.cas, second.cas}:
                return Table(model, values, source, reverse=listed[0] != first.cas)
        return None


def _doubted_lower_reports(cas: str | None) -> list[dict[str, str]]:
    """Return the doubted reports that lie below the estimate: one may still be right, and a low one matters."""
    rows = _about("catoire_2004_suspect", cas)
    return [row for row in rows if float(row["reported_C"]) < float(row["printed_estimate_C"])]


def _flash_points(cas: str | None) -> Iterator[Datum]:
    for row in _about("catoire_2004_measured", cas):
        if row["cup"] != "open":
            yield Datum(float(row["measured_C"]) + ZERO_CELSIUS, _CATOIRE)
    for row in _doubted_lower_reports(cas):
        yield Datum(float(row["reported_C"]) + ZERO_CELSIUS, f"quoted with doubt by {_CATOIRE}")
    yield from (Datum(float(row["flash_point_K"]), _OH_IN) for row in _about("oh_in_2015_components", cas))
    yield from (Datum(float(row["flash_point_C"]) + ZERO_CELSIUS, _LI) for row in _about("li_2014_pure", cas))


def _tables(cas: str | None) -> Iterator[Table]:
    for row in _about("oh_in_2015_components", cas):
        constants = {key: float(row[f"antoine_{key}"]) for key in "ABC"}
        yield Table("antoine", {**constants, "log": "log10", "pressure": "mmHg", "temperature": "C"}, _OH_IN)
        yield Table("uniquac", {key: float(row[f"uniquac_{key}"]) for key in "rq"}, _OH_IN)
    for row in _about("ngo_2019_antoine", cas):
        constants = {key: float(row[key]) for key in "ABC"}
        limits = {"t_min": f"{row['T_min_K']} K", "t_max": f"{row['T_max_K']} K"}
        yield Table("antoine", {**constants, "log": "ln", "pressure": "bar", "temperature": "K", **limits}, _NGO)


def _pairs(model: str) -> Iterator[tuple[dict[str, str], dict[str, object], str]]:
    for row in csv_rows("listed/papers/oh_in_2015_pairs"):
        values = {
            key.removeprefix(f"{model}_"): float(text) for key, text in row.items() if key.startswith(f"{model}_")
        }
        if "a12" in values:
            yield row, {**values, "unit": "J/mol"}, _OH_IN
    for row in csv_rows("listed/papers/ngo_2019_wilson") if model == "wilson" else ():
        yield row, {"a12": float(row["a12_K"]), "a21": float(row["a21_K"]), "unit": "K"}, _NGO
    for row in csv_rows("listed/papers/li_2014_pairs") if model == "alkane-kij" else ():
        yield row, {"k": float(row["k_printed"])}, _LI


@hookimpl
def flashpoint_data_sources() -> list[type]:
    return [Papers]
