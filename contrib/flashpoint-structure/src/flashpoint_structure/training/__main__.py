"""Fits the coefficients from tables of flash points, and prints their cross-validated errors."""

import argparse
import json
import sys
from pathlib import Path

from flashpoint.plugin import InputError
from flashpoint_structure.model import COEFFICIENTS
from flashpoint_structure.training import data, evaluation, fitting


def main(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(prog="python -m flashpoint_structure.training", description=__doc__)
    parser.add_argument("tables", nargs="+", type=Path, help="CSV: smiles, flash_point_K, source; or cas, measured_C")
    parser.add_argument("-o", "--output", type=Path, default=Path(COEFFICIENTS.name), help="default: %(default)s")
    parser.add_argument("--mixtures", type=Path, help="measured mixtures in the long layout, to be scored too")
    parser.add_argument("--no-chemicals", action="store_true", help="learn from the tables alone: quick, and worse")
    for name, default in (("seed", 0), ("epochs", 100), ("networks", 4), ("folds", 5), ("jobs", 2)):
        parser.add_argument(f"--{name}", type=int, default=default, help="default: %(default)s")
    chosen = parser.parse_args(arguments)
    try:
        structures, scorable = data.load(chosen.tables, with_chemicals=not chosen.no_chemicals)
    except (InputError, OSError) as error:
        parser.error(str(error))
    if scorable < 4 * chosen.folds:
        parser.error(f"only {scorable} structures have a usable flash point. Give a larger table.")
    plan = fitting.Plan(chosen.seed, chosen.epochs, chosen.networks, chosen.folds, chosen.jobs)
    print(f"Training on {len(structures)} structures.", file=sys.stderr)
    unlisted = fitting.cross_validate(structures, plan, hide_everything=True)
    coefficients = fitting.coefficients(structures, plan, unlisted)
    scratch = chosen.output.with_suffix(".part")
    scratch.write_text(json.dumps(coefficients, separators=(",", ":")).replace("]],", "]],\n") + "\n", encoding="utf-8")
    scratch.replace(chosen.output)
    listed = fitting.cross_validate(structures, plan, hide_everything=False)
    print(evaluation.by_family(structures, scorable, listed, unlisted, coefficients))
    if chosen.mixtures:
        print(evaluation.on_mixtures(chosen.mixtures, structures, unlisted))


if __name__ == "__main__":
    main()
