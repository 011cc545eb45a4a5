"""Fits coefficients.json to the tables of `chemicals`: python -m flashpoint_plugins.sources.estimated.atoms.fitting"""

import json
from collections import Counter
from collections.abc import Mapping, Sequence

import numpy as np

from flashpoint.plugin import Array
from flashpoint_plugins.sources.estimated.atoms import COEFFICIENTS
from flashpoint_plugins.sources.estimated.atoms.features import BOILING_POWER, counts, with_boiling_point

Example = tuple[Mapping[str, float], float]

_FEWEST = 6
_RIDGE = 1e-4


def examples() -> dict[str, list[Example]]:
    from chemicals import miscdata, phase_change

    from flashpoint_plugins.sources.listed.chemicals import index

    found: dict[str, list[Example]] = {"boiling_point": [], "molar_volume": [], "hvap": []}
    tables = (phase_change.Hvap_data_Gharagheizi, phase_change.Hvap_data_CRC)
    enthalpies = {cas: value for table in tables for cas, value in table["Hvap298"].dropna().items()}
    for cas, row in miscdata.CRC_organic_data.iterrows():
        substance = index.by_cas(cas) if row["Tb"] > 250 else None
        if substance and (features := counts(substance.smiles)):
            found["boiling_point"].append((features, (row["Tb"] / 100) ** BOILING_POWER))
            if 500 < row["rho"] < 3500 and not row["Tm"] > 320:
                found["molar_volume"].append((features, 1000 * substance.molar_mass / row["rho"]))
            if cas in enthalpies and "C(=O)O)" not in f"{substance.smiles})":
                found["hvap"].append((with_boiling_point(features, row["Tb"]), enthalpies[cas] / 1000))
    return found


def _solve(design: Array, values: Array) -> Array:
    """Least squares in the relative error, reweighted so that slips in the tables count for little."""
    scaled, weights = design / values[:, None], np.ones(len(values))
    ridge = _RIDGE * np.eye(design.shape[1]) * (100 / np.median(values)) ** 2
    for _ in range(15):
        weighted = scaled * weights[:, None]
        result: Array = np.linalg.solve(weighted.T @ scaled + ridge, weighted.sum(axis=0)).astype(float)
        errors = scaled @ result - 1
        weights = 1 / (1 + (errors / (4 * np.median(np.abs(errors)))) ** 2)
    return result


def fit(rows: Sequence[Example]) -> tuple[dict[str, float], Array]:
    """The coefficients, and the ratios of five-fold cross-validated predictions to the listed values."""
    names = sorted(name for name, seen in Counter(name for row, _ in rows for name in row).items() if seen >= _FEWEST)
    design = np.array([[features.get(name, 0) for name in names] for features, _ in rows], dtype=float)
    values, folds = np.array([value for _, value in rows]), np.random.default_rng(0).integers(5, size=len(rows))
    ratios = np.empty(len(rows))
    for held in (folds == fold for fold in range(5)):
        ratios[held] = design[held] @ _solve(design[~held], values[~held]) / values[held]
    return dict(zip(names, _solve(design, values).round(3).tolist(), strict=True)), ratios


if __name__ == "__main__":
    fitted = {}
    for key, rows in examples().items():
        fitted[key], ratios = fit(rows)
        errors = np.abs(np.abs(ratios) ** (1 / BOILING_POWER if key == "boiling_point" else 1) - 1)
        median, most = np.quantile(errors, [0.5, 0.95])
        print(f"{key}: {len(rows)} compounds, median error {median:.1%}, 95 % within {most:.1%}")
    COEFFICIENTS.write_text(json.dumps(fitted, ensure_ascii=False) + "\n", encoding="utf-8")
