"""The cross-validated errors, as Markdown."""

import csv
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np

import flashpoint
from flashpoint_structure import model, molecule
from flashpoint_structure.network import TARGETS
from flashpoint_structure.training import data
from flashpoint_structure.training.data import Structure
from flashpoint_structure.training.fitting import HeldOut, alkane_rows, scored_errors

_UNITS = {"boiling_point": "K", "hvap": "J/mol", "density": "kg/m3", "flash_point": "K"}


def _published(structure: Structure, name: str, registry: flashpoint.Registry) -> float:
    """Return a correlation's error, given the tabulated boiling point and enthalpy; NaN if they are not both listed."""
    if not structure.targets.keys() >= {"boiling_point", "hvap"}:
        return np.nan
    given = {key: f"{structure.targets[key][0]} {_UNITS[key]}" for key in ("boiling_point", "hvap")}
    component = {"name": "unlisted", "carbon_atoms": molecule.elements(structure.molecule)["C"], **given}
    return (flashpoint.pure(component, name, plugins=registry).flash_point_K or np.nan) - (structure.scored or np.nan)


def _is_answered(structure: Structure, domain: dict[str, Any]) -> bool:
    fuel, halogen = molecule.bond_screen(structure.molecule)
    return halogen <= fuel and model.why_refused(structure.molecule, domain) is None


def _mean(errors: np.ndarray) -> str:
    return f"{np.abs(errors).mean():.1f}" if len(errors) else "-"


def by_family(
    structures: Sequence[Structure], scorable: int, listed: HeldOut, unlisted: HeldOut, coefficients: dict[str, Any]
) -> str:
    registry = flashpoint.Registry()
    rows, errors, terms = scored_errors(structures, listed)
    _, blind, blind_terms = scored_errors(structures, unlisted)
    answered = np.array([_is_answered(structures[row], coefficients["domain"]) for row in rows])
    catoire, patil = (
        np.array([_published(structures[row], name, registry) for row in rows]) for name in ("catoire", "patil")
    )
    families = np.array([molecule.family(structures[row].molecule) for row in rows])
    lines = [
        "| family | n | structure | all withheld | n with Tb and ΔH | structure | all withheld | catoire | patil |",
        "|---" * 9 + "|",
    ]
    for family in (*reversed(molecule.FAMILIES), "all"):
        own = answered & ((families == family) | (family == "all"))
        both = own & np.isfinite(catoire)
        shared = (_mean(each[both]) for each in (errors, blind, catoire, patil))
        cells = (family, own.sum(), _mean(errors[own]), _mean(blind[own]), both.sum(), *shared)
        lines.append(f"| {' | '.join(map(str, cells))} |")
    lines.append(f"\nAnswered: {answered.sum()} of {scorable} ({answered.sum() / scorable:.1%}).")
    for label, misses, own_terms in (("flash point withheld", errors, terms), ("all withheld", blind, blind_terms)):
        widths = np.exp(own_terms @ coefficients["interval"])[answered]
        held = (np.abs(misses[answered]) <= widths).mean()
        lines.append(f"Interval, {label}: holds {held:.1%}, with a median half-width of {np.median(widths):.1f} K.")
    design, measured = alkane_rows(structures)
    if len(measured) > 10:
        leverage = np.diag(design @ np.linalg.pinv(design))
        left_out = (design @ coefficients["valenzuela"] - measured) / (1 - leverage)
        lines.append(f"valenzuela: {_mean(left_out)} K on {len(measured)} alkanes, each left out in turn.")
    return "\n".join(lines)


def on_mixtures(table: Path, structures: Sequence[Structure], unlisted: HeldOut) -> str:
    """Score a table of mixtures. Each organic component gets the values predicted with all its own withheld."""
    positions = {each.smiles: row for row, each in enumerate(structures)}
    with table.open(encoding="utf-8-sig", newline="") as stream:
        names = sorted({row["component"] for row in csv.DictReader(stream)})
    components = []
    for name in names:
        with suppress(flashpoint.InputError):
            (component,) = flashpoint.compose([name]).to_config()["components"]
            row = positions.get(data.canonical(component["smiles"]) or "")
            if component["role"] == "inert":
                components.append(component | {"unifac-dortmund-2": {"groups": {"16": 1}}})
            elif row is not None:
                values = {
                    key: f"{value} {_UNITS[key]}"
                    for key, value in zip(TARGETS, unlisted.values[row].tolist(), strict=True)
                }
                own = {"name": name, "smiles": component["smiles"], "models": {"vapour_pressure": "antoine"}}
                components.append(own | values)
    # thermo supplies UNIFAC's tables; with no CAS number to go by, it has nothing on the components.
    config = {"components": components, "sources": ["smiles", "groups", "estimates", "thermo"]}
    score = flashpoint.compare(table, activity="unifac-dortmund-2", config=config).scores[0].to_dict()
    return (
        "Mixtures with every component from structure: {answered} of {total} answered, mean absolute error "
        "{mean_absolute_error_K:.1f} K, bias {bias_K:+.1f} K, {share_too_high:.1%} over 5 K too high."
    ).format_map(score)
