"""The training set: flash points from tables given by path, and volatility and density from `chemicals`."""

import csv
import statistics
from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import attrs
import numpy as np
from chemicals import identifiers, miscdata, phase_change
from rdkit import Chem

from flashpoint.plugin import ZERO_CELSIUS, InputError
from flashpoint_structure import molecule
from flashpoint_structure.features import Graph, graph
from flashpoint_structure.network import TARGETS

_MOST_ATOMS = 45
# Catalogues print "over 110 °C" as 110 or 113 °C.
_CAPS_K = (383.15, 386.15)
_EDITED = ("HEOS", "CRC_ORG", "YAWS")


@attrs.define
class Structure:
    smiles: str
    """Canonical and without stereochemistry, so that no isomer sits on both sides of a split."""
    molecule: Any
    graph: Graph
    targets: dict[str, tuple[float, float]] = attrs.Factory(dict)
    """Value and weight."""
    scored: float | None = None
    """The flash point to be judged on: the median from sources other than pubchem, if below 200 °C."""


def canonical(smiles: str) -> str | None:
    """Return the SMILES without stereochemistry, or None if the model does not cover it."""
    try:
        parsed = molecule.read(smiles)
    except InputError:
        return None
    is_plain = not any(atom.GetIsotope() or atom.GetNumRadicalElectrons() for atom in parsed.GetAtoms())
    if is_plain and molecule.elements(parsed)["C"] and parsed.GetNumAtoms() <= _MOST_ATOMS:
        return str(Chem.MolToSmiles(parsed, isomericSmiles=False))
    return None


def load(tables: Sequence[Path], *, with_chemicals: bool = True) -> tuple[list[Structure], int]:
    """Return the structures, and the number that ought to be scored, counting those that the model does not cover."""
    found: dict[str, dict[str, list[tuple[float, float]]]] = defaultdict(lambda: defaultdict(list))
    scored = {}
    for smiles, reports in _flash_points(tables).items():
        trusted = [kelvin for kelvin, source in reports if source != "pubchem"]
        doubtful = [kelvin for kelvin, _ in reports if min(abs(kelvin - cap) for cap in _CAPS_K) > 0.3]
        if trusted or doubtful:
            found[smiles]["flash_point"].append((statistics.median(trusted or doubtful), 1.0 if trusted else 0.3))
        listed = [kelvin for kelvin, source in reports if source not in ("pubchem", None)]
        if listed and statistics.median(listed) < ZERO_CELSIUS + 200:
            scored[smiles] = statistics.median(listed)
    for smiles, key, value, weight in _from_chemicals() if with_chemicals else ():
        found[smiles][key].append((value, weight))
    structures = []
    for smiles in sorted(filter(canonical, found)):
        parsed = molecule.read(smiles)
        targets = {key: max(values, key=lambda each: each[1]) for key, values in found[smiles].items()}
        structures.append(Structure(smiles, parsed, graph(parsed), targets, scored.get(smiles)))
    return structures, len(scored)


def arrays(structures: Sequence[Structure]) -> tuple[np.ndarray, np.ndarray]:
    """Return the targets' logarithms and weights; a missing target has no weight."""
    values = np.array([[each.targets.get(key, (1.0, 0.0)) for key in TARGETS] for each in structures], dtype=np.float32)
    return np.log(values[..., 0]), values[..., 1]


def smiles_of(cas: str) -> str | None:
    entry = identifiers.get_pubchem_db().search_CAS(cas)
    return canonical(entry.smiles) if entry and entry.smiles else None


def _flash_points(tables: Sequence[Path]) -> dict[str, list[tuple[float, str | None]]]:
    """Read flash points by SMILES. A table has smiles, flash_point_K and source, or else cas and a value in °C."""
    reports = defaultdict(list)
    for path in tables:
        with path.open(encoding="utf-8-sig", newline="") as stream:
            for line, row in enumerate(csv.DictReader(stream), 2):
                try:
                    smiles = canonical(row["smiles"]) or row["smiles"] if "smiles" in row else smiles_of(row["cas"])
                    celsius = row.get("measured_C") or row.get("flash_point_C")
                    kelvin = float(celsius) + ZERO_CELSIUS if celsius else float(row["flash_point_K"])
                except (KeyError, ValueError, TypeError) as error:
                    raise InputError(
                        f"{path}, line {line}: {error!r}. Give smiles and flash_point_K.", code="invalid-training-row"
                    ) from None
                if smiles and kelvin > 50 and row.get("cup") != "open":
                    reports[smiles].append((kelvin, row.get("source", "") if "smiles" in row else None))
    return reports


def _column(frame: Any, name: str) -> dict[str, float]:
    values = frame[name].dropna()
    return {key if isinstance(key, str) else identifiers.int_to_CAS(key): float(value) for key, value in values.items()}


def _from_chemicals() -> Iterator[tuple[str, str, float, float]]:
    phase_change.Tb_methods("64-17-5")  # Loads the tables.
    boiling = {name: _column(frame, "Tb") for name, frame in phase_change.Tb_sources.items() if name != "JOBACK"}
    enthalpies = [
        _column(frame, "Hvap298") for frame in (phase_change.Hvap_data_CRC, phase_change.Hvap_data_Gharagheizi)
    ]
    densities, melting = (_column(miscdata.CRC_organic_data, name) for name in ("rho", "Tm"))
    for cas in sorted({cas for table in (*boiling.values(), *enthalpies, densities) for cas in table}):
        smiles = smiles_of(cas) if identifiers.check_CAS(cas) else None
        if smiles is None:
            continue
        values = {name: table[cas] for name, table in boiling.items() if cas in table}
        if values:
            # The unedited tables list some boiling points under vacuum, and Yaws has many estimates.
            edited = [value for name, value in values.items() if name in _EDITED]
            kept = [value for value in values.values() if value > min(edited, default=0) - 20]
            weight = 1.0 if len(kept) > 1 and edited else 0.8 if "CRC_ORG" in values else 0.4 if edited else 0.15
            if 150 < statistics.median(kept) < 700:
                yield smiles, "boiling_point", statistics.median(kept), weight
        # The higher enthalpy is the one to single molecules, where the vapour forms dimers.
        if (hvap := max(table.get(cas, 0.0) for table in enthalpies)) > 8e3:
            yield smiles, "hvap", hvap, 1.0
        if 500 < densities.get(cas, 0) < 3500 and melting.get(cas, 0) < 320:
            yield smiles, "density", densities[cas], 1.0
