"""The fitted model: its coefficients, its interval, and the chemistry that it covers."""

import json
import math
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from flashpoint.plugin import InputError
from flashpoint_structure import molecule
from flashpoint_structure.features import graph
from flashpoint_structure.network import TARGETS, Weights, predict

COEFFICIENTS = Path(__file__).with_name("coefficients.json")
# Weights are stored as whole numbers of this size.
QUANTUM = 1e-3
# An element or a kind of bond is familiar if this many structures with a flash point had it.
FAMILIAR = 5


@cache
def coefficients() -> dict[str, Any]:
    loaded: dict[str, Any] = json.loads(COEFFICIENTS.read_text(encoding="utf-8"))
    return loaded


@cache
def _ensemble() -> list[Weights]:
    return [
        {name: np.array(rows, dtype=np.float32) * np.float32(QUANTUM) for name, rows in network.items()}
        for network in coefficients()["networks"]
    ]


def interval_terms(parsed: molecule.Molecule, flash_point: float, disagreement: float) -> list[float]:
    """Return the terms in which the logarithm of the interval's half-width is linear."""
    symbols = molecule.elements(parsed).keys()
    is_common = symbols <= {"C", "N", "O", "S", "P", *molecule.HALOGENS}
    return [1.0, math.log1p(disagreement), (flash_point - 320) / 100, float(symbols == {"C"}), float(not is_common)]


def estimate(smiles: str) -> dict[str, Any]:
    """Return the SI `values`, `half_widths` and `doubts`. Raises InputError far outside the fitted chemistry."""
    parsed, fitted = molecule.standard(smiles), coefficients()
    if cause := why_refused(parsed, fitted["domain"]):
        raise _refusal(smiles, cause)
    values, disagreement = predict(_ensemble(), [graph(parsed)])
    by_name = dict(zip(TARGETS, values[0].tolist(), strict=True))
    flash_point = by_name["flash_point"]
    if not 100 < flash_point < by_name["boiling_point"] < 1000:
        raise _refusal(smiles, "the estimate is not physically possible")
    doubts = list(_doubts(parsed, flash_point, fitted["domain"]))
    half_widths = {key: share * by_name[key] for key, share in fitted["relative_half_widths"].items()}
    terms = interval_terms(parsed, flash_point, float(disagreement[0]))
    half_widths["flash_point"] = math.exp(np.dot(terms, fitted["interval"])) * (1.5 if doubts else 1.0)
    texts = [f"'{smiles}' is outside the valid range of structure: {doubt}." for doubt in doubts]
    return {"values": by_name, "half_widths": half_widths, "doubts": texts}


def why_refused(parsed: molecule.Molecule, domain: dict[str, Any]) -> str | None:
    symbols = molecule.elements(parsed)
    if "C" not in symbols:
        return "it has no carbon"
    if unknown := sorted(symbol for symbol in symbols if domain["elements"].get(symbol, 0) < FAMILIAR):
        return f"it holds {', '.join(unknown)}"
    if any(atom.GetNumRadicalElectrons() for atom in parsed.GetAtoms()):
        return "it is a radical"
    return f"it has {symbols.total()} heavy atoms" if symbols.total() > 2 * domain["most_atoms"] else None


def _refusal(smiles: str, cause: str) -> InputError:
    return InputError(
        f"'{smiles}' is outside the chemistry that structure was fitted on: {cause}. Give its measured flash_point.",
        code="correlation-not-applicable",
    )


def _doubts(parsed: molecule.Molecule, flash_point: float, domain: dict[str, Any]) -> Iterator[str]:
    rare = sorted(kind for kind in molecule.bond_kinds(parsed) if domain["bonds"].get(kind, 0) < FAMILIAR)
    if rare:
        yield f"few or none of the fitted compounds have the bond {', '.join(rare)}"
    if molecule.elements(parsed).total() > domain["most_atoms"]:
        yield f"it has over {domain['most_atoms']} heavy atoms"
    if not 173.15 < flash_point < 473.15:
        yield "the estimate is outside −100 to 200 °C"
    if molecule.is_energetic(parsed):
        yield "a peroxide, azide, nitrate or polynitro compound can decompose violently below its flash point"
    fuel, halogen = molecule.bond_screen(parsed)
    if halogen > 1 and fuel < 4 * halogen:
        yield f"with {halogen} C–X bonds against {fuel} C–C and C–H bonds, it may flash 20 K higher, or not at all"
