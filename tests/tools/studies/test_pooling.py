import csv
import subprocess
import sys

import numpy as np
import pytest

import flashpoint
from flashpoint.tools.studies.batch import pooling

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
    sys.modules["flashpoint.tools.studies.batch.batch"].solve_rows = None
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
