"""Estimates from a listed structure, without RDKit. They fill gaps, and check the values of the tables."""

import json
from collections.abc import Sequence
from functools import cache
from pathlib import Path

from flashpoint.plugin import DataSource, Datum, Identity, ModelInfo, Record, hookimpl, molar_mass_of
from flashpoint_plugins.sources._data import best_value
from flashpoint_plugins.sources.estimated.atoms.features import BOILING_POWER, counts, total, with_boiling_point

COEFFICIENTS = Path(__file__).with_name("coefficients.json")
_SOURCE = "estimated from the kinds of atoms"
# Relative half-widths of the 95 % intervals, as `fitting` prints them.
_SPREAD = {"boiling_point": 0.085, "density": 0.05, "hvap": 0.12}


@cache
def _coefficients() -> dict[str, dict[str, float]]:
    loaded: dict[str, dict[str, float]] = json.loads(COEFFICIENTS.read_text(encoding="utf-8"))
    return loaded


class Atoms(DataSource):
    info = ModelInfo(
        name="atoms",
        summary="Boiling point, enthalpy and density from counts of atoms, marked as estimated.",
        reference="fitted here to the CRC Handbook's and Gharagheizi's values in chemicals",
        valid_range="neutral organic molecules of C, H, N, O, S, P, Si, B and halogens",
    )
    phase = "estimate"
    after = ("smiles",)  # That plugin's estimates are better.

    def record(self, identity: Identity, known: Sequence[Record]) -> Record | None:
        found = counts(identity.smiles) if identity.smiles and identity.formula else None
        if found is None or any(record.role == "non-volatile" for record in known):
            return None
        weights, values = _coefficients(), {}

        def add(key: str, value: float) -> None:
            values[key] = [Datum(value, _SOURCE, "estimated", _SPREAD[key] * value)]

        if (power := total(weights["boiling_point"], found)) and power > 5:
            add("boiling_point", 100 * power ** (1 / BOILING_POWER))
        volume, mass = total(weights["molar_volume"], found), molar_mass_of(identity.formula or "")
        if volume and mass and 400 < 1e6 * mass / volume < 3500:
            add("density", 1e6 * mass / volume)
        boiling = best_value([*known, Record(values)], "boiling_point")
        if boiling and 250 < (best := boiling.value) < 700:
            enthalpy = total(weights["hvap"], with_boiling_point(found, best))
            if enthalpy and 70 < 1000 * enthalpy / best < 260:
                add("hvap", 1000 * enthalpy)
        return Record(values)


@hookimpl
def flashpoint_data_sources() -> list[type]:
    return [Atoms]
