"""Cross-validation, the interval's calibration, and the contents of coefficients.json."""

import zlib
from collections import Counter
from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor
from typing import Any

import attrs
import numpy as np
from scipy.optimize import minimize

from flashpoint.plugin import parse_formula
from flashpoint_structure import molecule, valenzuela
from flashpoint_structure.features import Floats
from flashpoint_structure.model import QUANTUM, interval_terms
from flashpoint_structure.network import TARGETS, Weights, predict
from flashpoint_structure.training import data, descent
from flashpoint_structure.training.data import Structure


@attrs.frozen
class Plan:
    seed: int
    epochs: int
    networks: int
    folds: int
    jobs: int


@attrs.frozen
class HeldOut:
    """For every structure, what the networks that never saw its flash point predict."""

    values: Floats
    disagreement: Floats


def _ensemble(structures: Sequence[Structure], hidden: np.ndarray, plan: Plan) -> list[Weights]:
    """Train the networks, without the targets that `hidden` marks."""
    logs, importance = data.arrays(structures)
    importance[hidden] = 0
    rows = np.flatnonzero(importance.any(axis=1)).tolist()
    shared = ([structures[row].graph for row in rows], logs[rows], importance[rows])
    with ProcessPoolExecutor(plan.jobs) as pool:
        runs = [pool.submit(descent.train, *shared, 100 * plan.seed + k, plan.epochs) for k in range(plan.networks)]
        return [run.result() for run in runs]


def cross_validate(structures: Sequence[Structure], plan: Plan, *, hide_everything: bool) -> HeldOut:
    """Split by structure. With `hide_everything`, its boiling point, enthalpy and density are withheld too."""
    folds = np.array([zlib.crc32(each.smiles.encode()) % plan.folds for each in structures])
    withheld = np.array([hide_everything or key == "flash_point" for key in TARGETS])
    result = HeldOut(np.empty((len(structures), len(TARGETS)), np.float32), np.empty(len(structures), np.float32))
    for fold in sorted(set(folds.tolist())):
        rows = np.flatnonzero(folds == fold).tolist()
        ensemble = _ensemble(structures, (folds == fold)[:, None] & withheld, plan)
        result.values[rows], result.disagreement[rows] = predict(ensemble, [structures[row].graph for row in rows])
    return result


def scored_errors(structures: Sequence[Structure], held_out: HeldOut) -> tuple[list[int], np.ndarray, np.ndarray]:
    """Return the scored rows, their errors in kelvin, and their terms for the interval."""
    rows = [row for row, each in enumerate(structures) if each.scored]
    errors = held_out.values[rows, 3] - np.array([structures[row].scored for row in rows])
    terms = [
        interval_terms(structures[row].molecule, float(held_out.values[row, 3]), float(held_out.disagreement[row]))
        for row in rows
    ]
    return rows, errors, np.array(terms)


def _interval(structures: Sequence[Structure], held_out: HeldOut) -> list[float]:
    """Fit the scale of a Laplace distribution to the errors, and widen it until it holds 95 % of them."""
    _, errors, terms = scored_errors(structures, held_out)

    def misfit(constants: np.ndarray) -> float:
        return float(np.mean(terms @ constants + np.abs(errors) * np.exp(-terms @ constants)))

    constants = minimize(misfit, np.eye(terms.shape[1])[0]).x
    constants[0] += np.log(np.quantile(np.abs(errors) * np.exp(-terms @ constants), 0.95))
    return [round(float(each), 4) for each in constants]


def alkane_rows(structures: Sequence[Structure]) -> tuple[np.ndarray, np.ndarray]:
    """Return Valenzuela's terms times the boiling point, and the flash points that they are to give."""
    terms, flash_points = [], []
    for each in structures:
        groups = molecule.alkane_groups(each.molecule)
        if groups and each.scored and each.targets.keys() >= {"boiling_point", "hvap"}:
            heat = valenzuela.thornton_heat(parse_formula(molecule.formula(each.molecule)))
            terms.append(
                np.multiply(valenzuela.terms(heat, each.targets["hvap"][0], groups), each.targets["boiling_point"][0])
            )
            flash_points.append(each.scored)
    return np.reshape(terms, (-1, 5)), np.array(flash_points)


def coefficients(structures: Sequence[Structure], plan: Plan, held_out: HeldOut) -> dict[str, Any]:
    logs, importance = data.arrays(structures)
    misses = np.abs(np.log(held_out.values) - logs)
    trusted = importance >= 0.8
    flashing = [each.molecule for each in structures if "flash_point" in each.targets]
    ensemble = _ensemble(structures, np.zeros(logs.shape, dtype=bool), plan)
    return {
        "credit": "Fitted to the data of Sun et al. (2020), Catoire and Naudet (2004), Li et al. (2014) and chemicals.",
        "plan": attrs.asdict(plan, filter=lambda field, _: field.name != "jobs"),
        "interval": _interval(structures, held_out),
        "relative_half_widths": {
            key: round(float(np.quantile(misses[trusted[:, k], k], 0.95)), 4) if trusted[:, k].any() else 1.0
            for k, key in enumerate(TARGETS[:3])
        },
        "valenzuela": [float(f"{each:.6g}") for each in np.linalg.lstsq(*alkane_rows(structures), rcond=None)[0]],
        "domain": {
            "elements": dict(
                sorted(Counter(symbol for each in flashing for symbol in molecule.elements(each)).items())
            ),
            "bonds": dict(sorted(Counter(kind for each in flashing for kind in molecule.bond_kinds(each)).items())),
            "most_atoms": int(np.quantile([each.GetNumAtoms() for each in flashing], 0.99)),
        },
        "networks": [
            {name: np.rint(values / QUANTUM).astype(int).tolist() for name, values in weights.items()}
            for weights in ensemble
        ],
    }
