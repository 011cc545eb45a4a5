"""A mixture as the command line gives it: NAME=AMOUNT ... --basis BASIS, or a config with a [mixture]."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import click

from flashpoint.answer.estimate import Estimate
from flashpoint.base.errors import InputError, MissingBasisError, at
from flashpoint.base.files import SHEET_ADVICE, check_output
from flashpoint.base.scale import Scale
from flashpoint.calculator.calculator import Calculator
from flashpoint.config.files import CONFIG_FORMATS, read_document
from flashpoint.config.schema import Mixture, stated_recipe
from flashpoint.engine.conversion import check_basis
from flashpoint.formulation.amounts import Amount, added_up, basis_of, on_one_scale, parse_amount
from flashpoint.specs.component import Basis
from flashpoint.specs.sources import Query, name_key
from flashpoint.substances.lookup.sources import input_files
from flashpoint.tools.cli import options
from flashpoint.tools.present.screen import estimate_text
from flashpoint.tools.studies.workbench import Workbench

parts = click.argument("parts", nargs=-1, metavar="NAME=AMOUNT...")


def split_parts(typed: Sequence[str]) -> tuple[list[str], list[Amount], Basis | None]:
    """Names, amounts on one scale, and the basis that their units imply."""
    if not typed:
        raise InputError(
            "no mixture is given. List it as NAME=AMOUNT, such as: ethanol=40 water=60 --basis volume",
            code="no-components",
        )
    names, amounts = [], []
    for part in typed:
        name, _, amount = part.replace(">=", "≥").replace("<=", "≤").rpartition("=")
        if not name.strip():
            raise InputError(f"'{part}' is not NAME=AMOUNT. {_advice(part, len(typed) == 1)}", code="bad-argument")
        with at(f"the amount in {part}"):
            amounts.append(parse_amount(amount))
        names.append(name.strip())
    return names, on_one_scale(amounts), basis_of(amounts)


def _advice(part: str, is_alone: bool) -> str:
    """What to type in place of an argument that has no amount."""
    if part.lower().endswith((".pdf", ".txt")):
        return f"If it is a safety data sheet, {SHEET_ADVICE}"
    if part.lower().endswith((".csv", ".tsv", ".xlsx", ".xls", ".ods")):
        return "If it is a table of mixtures, `flashpoint batch` reads it."
    if is_alone and re.fullmatch(r"[\d.,]+\s*°?[CFK]?", part):
        return "For the classes of a test result, use `flashpoint classify --flash-point`."
    if is_alone and part.strip() and "=" not in part:
        return f'For this liquid alone, write "{part}=100".'
    return 'Put no space around the =, and quote a name that has spaces: "ethyl acetate=40".'


def required_basis(basis: str | None) -> Basis:
    if basis is None:
        raise MissingBasisError(
            "--basis is missing. Give --basis mole, mass or volume: 40 % ethanol is a different liquid by each."
        )
    return check_basis(basis.lower())


def config_argument(typed: Sequence[str], config: Path | None) -> tuple[Sequence[str], Path | None]:
    """A config may stand in place of the components."""
    if len(typed) == 1 and (typed[0] == "-" or typed[0].lower().endswith(CONFIG_FORMATS)) and config is None:
        return (), Path(typed[0])
    return typed, config


def open_mixture(
    typed: Sequence[str], basis: str | None, config: Path | None, **choices: Any
) -> tuple[Workbench, Mixture | None]:
    """The workbench for the options, and the mixture that is meant."""
    typed, config = config_argument(typed, config)
    tests = choices.pop("calibrate")
    bench = Workbench.open(config, choices.pop("library"), (), **choices)
    stated = bench.config.mixture
    if tests is not None:
        from flashpoint.tools.studies.batch.calibrate import calibrated_bench

        bench = calibrated_bench(bench, tests, basis or (stated.basis if stated and not typed else None))
    if config and not typed:
        if basis and stated and required_basis(basis) != stated.basis:
            raise InputError(f"{config}: its amounts are by {stated.basis}. Leave --basis out.", code="bad-basis")
        return bench, None
    names, amounts, implied = split_parts(typed)
    # One ingredient that is the whole product is the same on every basis.
    is_alone = len(amounts) == 1 and amounts[0].unit is None and bench.config.rest is None
    chosen = required_basis(basis or implied or ("mass" if is_alone else None))
    if implied not in (None, chosen):
        raise InputError(f"the units are by {implied}, and --basis is {chosen}. Make them agree.", code="bad-basis")
    queries, targets = bench.merge_duplicates(list(map(Query, names)))
    names = [bench.component(query).name for query in queries]
    return bench, Mixture(chosen, dict(zip(names, added_up(amounts, targets), strict=True)))


def names_of(bench: Workbench, typed: Mixture | None) -> list[str]:
    return list(typed.amounts) if typed else [component.name for component in bench.config.components]


def written_amounts(bench: Workbench, typed: Mixture | None) -> tuple[dict[str, str], Basis]:
    """The amounts by name, as a config holds them, for a study that composes its own calculator."""
    names, mixture = names_of(bench, typed), typed or bench.config.mixture
    with at(bench.config.path):
        recipe, basis = stated_recipe(mixture, names)
    assert mixture
    options.tell(*recipe.notices)
    by_key = {name_key(name): amount for name, amount in mixture.amounts.items()}
    amounts = {name: by_key[name_key(name)] for name in names}
    return {name: str(each.written(with_unit=True)) if each.high else "0" for name, each in amounts.items()}, basis


def calculator_for(bench: Workbench, typed: Mixture | None) -> Calculator:
    return bench.calculator(list(typed.amounts), typed) if typed else bench.calculator()


def estimate_of(calculator: Calculator, bench: Workbench) -> Estimate:
    with at(bench.config.path):
        return calculator.estimate()


def _refuse_to_replace_a_library(path: Path) -> None:
    """Raise if the file holds the user's own values. An earlier export, which has no sources, may be replaced."""
    try:
        document = read_document(path) if path.is_file() else {}
    except InputError:
        return
    if document.get("sources") != [] and document.keys() & {"components", "definitions", "pairs"}:
        raise InputError(
            f"{path}: the export would replace a library or a config of your own. Choose another name.",
            code="output-is-input",
        )


def answer(
    bench: Workbench, typed: Mixture | None, *, export: Path | None, scale: Scale, verbose: bool, as_json: bool
) -> None:
    if export:
        check_output(export, input_files(bench.config), CONFIG_FORMATS)
        _refuse_to_replace_a_library(export)
    calculator = calculator_for(bench, typed)
    estimate = estimate_of(calculator, bench)
    if export:
        calculator.save(export)
    options.emit(as_json, as_json and estimate.to_dict(), lambda: estimate_text(estimate, scale, verbose=verbose))
