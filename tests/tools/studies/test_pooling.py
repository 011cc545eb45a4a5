import csv
import subprocess
import sys
from itertools import combinations

import attrs
import numpy as np
import pytest

import flashpoint
from flashpoint.calculator import pooling
from flashpoint.plugin import ModelInfo, Verdict
from flashpoint_plugins.activity.unifac import Unifac
from flashpoint_plugins.diluent.flory_huggins import FloryHuggins
from flashpoint_plugins.mixing.liaw import Liaw
from support import plugin_of

PRODUCTS = {
    "thinner": {"Ethanol": "20-40", "toluene": "30-50"},
    "gel": {"ethyl alcohol": "60-70", "Aqua": "10-15"},
    "flavour": {"vanillin 10% in ethanol": "40%", "water": "60%"},
    "tincture": {"vanillin 10% in ethanol": "40%", "ETHANOL": "30%"},
    "varnish": {"alkyd resin": "40-60", "Toluene": "20-30", "heptane": "1-5"},
    "lye": {"sodium hydroxide": "20%"},
    "slip": {"toluene": "50%", "xqzzyl": "50%"},
    "emulsion": {"heptane": "10-20", "1-butanol": "30-40", "methanol": "1-3"},
}


def write(path, products):
    with path.open("w", newline="", encoding="utf-8") as stream:
        rows = ([name, *part] for name, parts in products.items() for part in parts.items())
        csv.writer(stream).writerows([["id", "component", "amount"], *rows])
    return path


def test_a_product_gets_the_same_result_in_a_pool_as_alone(tmp_path, registry):
    def solve(products):
        return flashpoint.batch(write(tmp_path / "in.csv", products), basis="mass", plugins=registry).records()

    for (name, parts), pooled in zip(PRODUCTS.items(), solve(PRODUCTS), strict=True):
        [alone] = solve({name: parts})
        assert (alone["status"] == "error") == (name == "slip")
        for title in alone.keys() - {"table_read_as", "message"}:
            assert pooled[title] == pytest.approx(alone[title], abs=0.011), (name, title)
        for other in {"Aqua", "ETHANOL", "ethyl alcohol", "Toluene"} - parts.keys():
            assert other not in pooled["message"], name


def test_rows_at_fault_leave_the_others_in_one_pool(tmp_path, registry, monkeypatch):
    sizes, estimate_recipes = [], pooling.estimate_recipes
    monkeypatch.setattr(
        pooling, "estimate_recipes", lambda *given: sizes.append(len(given[1])) or estimate_recipes(*given)
    )
    config = {"components": [{"name": "concentrate", "parts": {"toluene": "20-30"}, "basis": "mass"}]}
    products = {f"blend {i}": {"heptane": 50, name: 50} for i, name in enumerate(["toluene", "octane", "decane"])}
    products = {"unknown": {"heptane": 50, "xqzzyl": 50}, **products, "no moles": {"heptane": 50, "concentrate": 50}}
    result = flashpoint.batch(write(tmp_path / "in.csv", products), basis="mole", config=config, plugins=registry)
    assert [record["status"] for record in result.records()] == ["error", "ok", "ok", "ok", "error"]
    assert sizes == [3]


def test_the_lowest_boiling_point_is_sought_wherever_a_light_part_could_change_the_class(tmp_path, registry):
    products = {"cleaner": {"heptane": "30-99", "trichlorofluoromethane": "1-70"}, "other": {"heptane": "100%"}}
    found = {}
    flashpoint.batch(write(tmp_path / "in.csv", products), basis="mass", plugins=registry, on_result=found.__setitem__)
    lightest = flashpoint.compose(list(products["cleaner"]), plugins=registry).bubble_point([30, 70], "mass")
    assert found[0].worst_case.boiling_point_K == pytest.approx(lightest, abs=0.05)


SOLVENTS = ["heptane", "toluene", "ethanol", "acetone", "1-butanol", "ethyl acetate"]
BLENDS = {" + ".join(names): dict(zip(names, (20, 30, 50), strict=True)) for names in combinations(SOLVENTS, 3)}


def flash_points(tmp_path, products, **choices):
    """In kelvin and unrounded, or the message of a row's error."""
    found = {}
    flashpoint.batch(write(tmp_path / "in.csv", products), basis="mass", on_result=found.__setitem__, **choices)
    return [getattr(found[row], "flash_point_K", found[row]) for row in range(len(products))]


def each_alone(tmp_path, products, **choices):
    return [flash_points(tmp_path, {name: parts}, **choices)[0] for name, parts in products.items()]


def test_a_third_partys_model_is_pooled_as_ours_is(tmp_path, registry, monkeypatch):
    bound, bind = [], Unifac.__init__
    monkeypatch.setattr(Unifac, "__init__", lambda self, system: bound.append(type(self)) or bind(self, system))
    copy = type("Copy", (Unifac,), {})
    theirs = {"activity": "unifac", "plugins": registry.replacing("activity", copy)}
    pooled = flash_points(tmp_path, BLENDS, **theirs)
    assert pooled == flash_points(tmp_path, BLENDS, activity="unifac", plugins=registry)
    assert 0 < bound.count(copy) == bound.count(Unifac) < len(BLENDS) / 4
    assert pooled == pytest.approx(each_alone(tmp_path, BLENDS, **theirs), abs=1e-4)


def info(name):
    return ModelInfo(name=name, summary="s", reference="r", valid_range="v")


class Averaging:
    """Its one constant is a mean over all the components, present or not."""

    info = info("odd")

    def __init__(self, system):
        self.a = 10 * system.values("molar_mass").mean()

    def ln_gamma(self, T, x):
        return self.a * (1 - 2 * x + (x * x).sum(axis=0)) / 2


class SeesAnyAlcohol(Averaging):
    def __init__(self, system):
        self.a = 1.0 if any("alcohol" in each.traits for each in system.components) else 0.2


class NanAtZero(Averaging):
    info = attrs.evolve(Averaging.info, can_split=False)

    def __init__(self, system):
        self.a = 0.5

    def ln_gamma(self, T, x):
        return super().ln_gamma(T, x) * x / x


class OffsetWhenPure(Averaging):
    def __init__(self, system):
        pass

    def ln_gamma(self, T, x):
        return np.full(x.shape, -0.2)


class AveragingRule(Liaw):
    info = attrs.evolve(Liaw.info, name="odd")

    def __init__(self, system):
        super().__init__(system)
        self._weights *= 12 * system.values("molar_mass").mean()


class CountingDiluent(FloryHuggins):
    info = attrs.evolve(FloryHuggins.info, name="odd")

    def ln_factor(self, phi):
        return super().ln_factor(phi) / len(phi)


@pytest.mark.parametrize(
    ("kind", "model"),
    [
        *(("activity", model) for model in (Averaging, SeesAnyAlcohol, NanAtZero, OffsetWhenPure)),
        ("mixing", AveragingRule),
        ("diluent", CountingDiluent),
    ],
)
def test_a_model_that_absent_components_affect_gives_each_row_its_own_number(tmp_path, registry, kind, model):
    products = {name: parts | {"alkyd resin": 100} for name, parts in list(BLENDS.items())[::3]}
    products["pure"] = {"heptane": 100}
    choices = {kind: "odd", "plugins": registry.replacing(kind, model)}
    alone = each_alone(tmp_path, products, **choices)
    assert all(isinstance(each, float) for each in alone)
    assert flash_points(tmp_path, products, **choices) == pytest.approx(alone, abs=1e-4)


def test_a_warning_about_one_formulation_is_not_lost_in_a_pool(tmp_path, registry):
    class NeedsAlcohol(Averaging):
        def __init__(self, system):
            self.a = 0.5
            if not any("alcohol" in each.traits for each in system.components):
                self.warnings = ["It is only for blends with an alcohol."]

    table = write(tmp_path / "in.csv", {"a": {"heptane": 1, "toluene": 1}, "b": {"ethanol": 1, "acetone": 1}})
    result = flashpoint.batch(table, basis="mass", activity="odd", plugins=registry.replacing("activity", NeedsAlcohol))
    assert ["with an alcohol" in str(record) for record in result.records()] == [True, False]


@pytest.mark.parametrize("declared", [{}, {"boiling_limits_C": (90.0,)}])
def test_a_scheme_that_may_go_by_a_high_boiling_point_gets_the_exact_one(tmp_path, registry, declared):
    body = {"info": info("still"), "limits_C": (), "classes": (), "classify": lambda *_: Verdict(None), **declared}
    plugins = registry.extended([plugin_of("flashpoint_classification_schemes", type("Still", (), body))])
    found, table = {}, write(tmp_path / "in.csv", {"a": {"1-butanol": 50, "decane": 50}})
    flashpoint.batch(table, basis="mass", plugins=plugins, on_result=found.__setitem__)
    exact = flashpoint.compose(["1-butanol", "decane"], plugins=registry).bubble_point([50, 50], "mass")
    assert found[0].boiling_point_K == pytest.approx(exact, abs=0.01)


TASKS = """
import os

def task(failing, how, parent, number):
    if number == failing and how == "raises":
        raise KeyError(os.getpid())
    if number == failing and os.getpid() != parent:
        os._exit(1)
    return [(number, os.getpid() == parent)]
"""
# Like many a user's script, it has no `if __name__ == "__main__"`.
SCRIPT = """
import os, sys, threading
from functools import partial
import pytest
import flashpoint
from flashpoint.tools.studies.batch import sharing
from tasks import task

print("started")
table, method = sys.argv[1:]
if method == "spawn":
    threading.Thread(target=threading.Event().wait, daemon=True).start()

def done_here(function, rows=10**6):
    found = sorted(sharing.run_tasks(function, 5, workers=2, rows=rows))
    assert [number for number, _ in found] == [0, 1, 2, 3, 4]
    return [number for number, is_here in found if is_here]

def of_this_script(number):
    return sound(number)

sound = partial(task, None, None, os.getpid())
assert done_here(sound) == []
for function in (of_this_script, lambda number: sound(number)):
    assert len(done_here(function)) == (0 if method == "fork" else 5)
assert 2 in done_here(partial(task, 2, "dies", os.getpid()))
with pytest.raises(KeyError, match=str(os.getpid())):
    done_here(partial(task, 2, "raises", os.getpid()))
with open(table):
    assert len(done_here(sound, rows=800)) == 5

alone = flashpoint.batch(table, basis="mass").rows
sharing._FEWEST_ROWS_TO_SPAWN = 800
if method == "spawn":  # Only a new process can now solve a row.
    sys.modules["flashpoint.tools.studies.batch.batch"].estimate_each = None
assert flashpoint.batch(table, basis="mass", workers=2).rows == alone and len(alone) == 800
"""


@pytest.mark.parametrize("method", ["fork", "spawn"] if sys.platform == "linux" else ["spawn"])
def test_workers_change_no_result_and_what_one_loses_is_done_again(tmp_path, method):
    table = write(tmp_path / "in.csv", {f"m{i}": {"ethanol": i + 1, "water": 500} for i in range(800)})
    (tmp_path / "tasks.py").write_text(TASKS)
    (script := tmp_path / "script.py").write_text(SCRIPT)
    ran = subprocess.run([sys.executable, script, table, method], capture_output=True, text=True, timeout=200)
    assert (ran.stderr, ran.stdout, ran.returncode) == ("", "started\n", 0)


def test_water_that_boils_far_below_its_fuels_is_judged_where_it_boils(registry):
    """Alone as in a pool, where lighter fuels widen the range that is searched."""
    engine = flashpoint.compose(["glycerol", "water"], plugins=registry)._evaluator.engine
    with np.errstate(all="ignore"):
        alone = engine.solve(np.array([[0.03], [0.97]]))
    # Raoult's law and Clausius and Clapeyron's: 373.15 K + 0.03 R T² / ΔH, with 40.7 kJ/mol.
    assert alone.roots.T[0] == pytest.approx(374.0, abs=0.3)
