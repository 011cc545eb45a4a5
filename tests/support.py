"""The papers' tables, and configs built from them."""

import csv
import tomllib
from pathlib import Path

ROOT = Path(__file__).parents[1]
EXAMPLES = ROOT / "docs" / "examples"
ALCOHOLS = ["methanol", "ethanol", "2-propanol", "1-butanol"]


def paper(name):
    folders = (ROOT / "tests/data", ROOT / "plugins/flashpoint_plugins/sources/listed/papers")
    path = next(folder / f"{name}.csv" for folder in folders if (folder / f"{name}.csv").exists())
    with path.open(encoding="utf-8") as stream:
        return list(csv.DictReader(stream))


def example(name):
    """An example config as a mapping, cut off from the data sources."""
    return tomllib.loads((EXAMPLES / f"{name}.toml").read_text(encoding="utf-8")) | {"sources": []}


def alcohol(name):
    row = next(row for row in paper("oh_in_2015_components") if row["name"] == name)
    return {
        "name": name,
        "flash_point": f"{row['flash_point_K']} K",
        "molar_volume": f"{row['molar_volume_cm3_mol']} cm3/mol",
        "antoine": {key: float(row[f"antoine_{key}"]) for key in "ABC"}
        | {"log": "log10", "pressure": "mmHg", "temperature": "C"},
        "uniquac": {"r": float(row["uniquac_r"]), "q": float(row["uniquac_q"])},
    }


def oh_in_config(first):
    """One of Oh and In's systems: `first` + 1-butanol."""
    row = next(row for row in paper("oh_in_2015_pairs") if row["component_1"] == first)
    pair = {
        model: {"a12": float(row[f"{model}_a12"]), "a21": float(row[f"{model}_a21"]), "unit": "J/mol"}
        for model in ("wilson", "nrtl", "uniquac")
    }
    pair["nrtl"]["alpha"] = float(row["nrtl_alpha"])
    names = [first, "1-butanol"]
    return {"sources": [], "components": [alcohol(name) for name in names], "pairs": [{"components": names, **pair}]}


def energy_config(energies, model):
    """The first alcohols, with a matrix of pair energies in kelvin."""
    names = ALCOHOLS[: len(energies)]
    extra = {"alpha": 0.3} if model == "nrtl" else {}
    pairs = [
        {
            "components": [names[i], names[j]],
            model: {"a12": energies[i][j], "a21": energies[j][i], "unit": "K", **extra},
        }
        for i in range(len(names))
        for j in range(i + 1, len(names))
    ]
    components = [alcohol(name) for name in names]
    return {"sources": [], "models": {"activity": model}, "components": components, "pairs": pairs}


def antoine_pressure(component, T):
    """Pa, by the textbook formula for the tables that `alcohol` gives."""
    constants = component["antoine"]
    return 10 ** (constants["A"] - constants["B"] / (T - 273.15 + constants["C"])) * 101325 / 760


def activity_model(calculator):
    return calculator._evaluator.assembly.activity.model


def plugin_of(hook, *models):
    """A plugin as a notebook would make it."""
    import types

    from flashpoint import hookimpl

    return types.SimpleNamespace(**{hook: hookimpl(lambda: list(models))})


def codes(result):
    """Of the notices of a result, or of its JSON."""
    if isinstance(result, dict):
        return {each["code"] for each in result["notices"]}
    return {each.code for each in result.notices}


def code_of_refusal(function, *arguments, **keywords):
    """Of the InputError that the call must raise."""
    import pytest

    from flashpoint import InputError

    with pytest.raises(InputError) as raised:
        function(*arguments, **keywords)
    return raised.value.code


def short(amount):
    """An amount as a test writes it: 70, "25-35" or "rest"."""
    if amount.is_rest or amount.unit.is_per_litre:
        return str(amount)
    return amount.low if amount.low == amount.high else f"{amount.low:g}-{amount.high:g}"
