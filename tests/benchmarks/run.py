"""Measures the speed and memory targets, each as a ratio within this one run: python tests/benchmarks/run.py"""

import subprocess
import sys
import tempfile
import time
import tracemalloc
from pathlib import Path

import numpy as np
from baseline import baseline_for

import flashpoint

COMMAND = Path(sys.executable).with_name("flashpoint")
MODELS = ("nrtl", "unifac-dortmund")
MISCIBLE = ["methanol", "ethanol", "water"]
SPLITTING = ["ethyl acetate", "ethanol", "water"]
HYDROCARBONS = [
    *("pentane", "hexane", "heptane", "octane", "nonane", "decane", "undecane", "dodecane", "toluene", "benzene"),
    *("ethylbenzene", "o-xylene", "m-xylene", "p-xylene", "cumene", "propylbenzene", "butylbenzene", "mesitylene"),
    *("cyclopentane", "cyclohexane", "methylcyclohexane", "ethylcyclohexane", "methylcyclopentane", "isooctane"),
    *("isopentane", "2-methylpentane", "3-methylpentane", "2-methylhexane", "3-methylhexane", "2-methylheptane"),
    *("2,3-dimethylbutane", "2,2-dimethylbutane", "2,4-dimethylpentane", "2,3-dimethylpentane", "tridecane"),
    *("tetradecane", "1-pentene", "1-hexene", "1-heptene", "1-octene", "1-nonene", "1-decene", "cyclohexene"),
    *("styrene", "1,2,4-trimethylbenzene", "p-cymene", "tetralin", "decalin", "butylcyclohexane", "propylcyclohexane"),
]


def seconds(work, repeats=3):
    """The best of a few, as other load on the machine only ever adds time."""
    best = np.inf
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        best = min(best, time.perf_counter() - start)
    return best


def compositions(rows, count=3):
    return np.random.default_rng(0).dirichlet(np.ones(count), rows)


def report(work, measured, target=""):
    print(f"| {work} | {measured} | {target} |", flush=True)


def against_baseline(names, model, label, target):
    calculator = flashpoint.compose(names, activity=model)
    baseline, x = baseline_for(calculator), compositions(100_000)
    sample = x[:500]
    theirs = seconds(lambda: [baseline(row) for row in sample]) / len(sample)
    ours = seconds(lambda: calculator.flash_point(x)) / len(x)
    comparable = [row for row in sample if calculator.estimate(row).liquid_phases == 1]
    gap = np.abs(calculator.flash_point(comparable) - [baseline(row) for row in comparable]).max()
    assert gap < 1e-4, f"the answers differ by {gap} K"
    report(f"{label}, {model}", f"{theirs / ours:.0f} times ({ours * 1e6:.2f} µs against {theirs * 1e6:.0f})", target)
    if names is MISCIBLE:
        single = seconds(lambda: [calculator.flash_point(row) for row in sample]) / len(sample)
        report(f"one composition a call, {model}", f"{theirs / single:.1f} times ({single * 1e6:.0f} µs)", "2 times")


def whole_process():
    def run(*command):
        return seconds(lambda: subprocess.run(command, check=True, capture_output=True), repeats=6)

    script = "from thermo import ChemicalConstantsPackage as C; C.from_IDs(['ethanol', 'water'])"
    theirs = run(sys.executable, "-c", script)
    ours = run(COMMAND, "mix", "ethanol=40", "water=60", "--basis", "volume")
    report("a repeated `flashpoint mix`", f"{theirs / ours:.1f} times ({ours:.2f} s against {theirs:.2f})", "3 times")


def table_of_mixtures():
    with tempfile.TemporaryDirectory() as folder:
        table = Path(folder, "in.csv")
        np.savetxt(table, compositions(100_000), "%.5f", ",", header=",".join(MISCIBLE), comments="")
        for suffix in ("csv", "xlsx"):
            command = [COMMAND, "batch", table, "-o", Path(folder, f"out.{suffix}"), "--basis", "mass"]
            taken = seconds(lambda command=command: subprocess.run(command, check=True, capture_output=True), repeats=1)
            report(f"`flashpoint batch`, 100,000 rows to {suffix}", f"{taken:.0f} s")


def growth_with_rows():
    calculator, x = flashpoint.compose(MISCIBLE, activity="nrtl"), compositions(10_000_000)
    times = [seconds(lambda rows=rows: calculator.flash_point(x[:rows])) for rows in (10**5, 10**6, 10**7)]
    report("10⁵ to 10⁶ to 10⁷ rows", f"{times[1] / times[0]:.1f} and {times[2] / times[1]:.1f} times", "at most 11")
    tracemalloc.start()
    result = calculator.flash_point(x)
    extra = tracemalloc.get_traced_memory()[1] - result.nbytes
    tracemalloc.stop()
    report("memory beyond input and output, 10⁷ rows", f"{extra / 1e6:.0f} MB", "under 200 MB")


def growth_with_components():
    for count in (2, 10, 50):
        calculator, x = (
            flashpoint.compose(HYDROCARBONS[:count], activity="unifac-dortmund"),
            compositions(20_000, count),
        )
        each = seconds(lambda calculator=calculator, x=x: calculator.flash_point(x)) / len(x)
        report(f"{count} hydrocarbons, unifac-dortmund", f"{each * 1e6:.2f} µs a row")


if __name__ == "__main__":
    print("| work | measured | target |\n|---|---|---|")
    for model in MODELS:
        against_baseline(MISCIBLE, model, "100,000 miscible compositions", "300 times")
        against_baseline(SPLITTING, model, "100,000 compositions of a system that splits", "20 times")
    whole_process()
    table_of_mixtures()
    growth_with_rows()
    growth_with_components()
