"""Measures the speed and memory targets, each as a ratio within this one run: python tests/benchmarks/run.py"""

import os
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
SOLVENTS = [
    *("water", "methanol", "ethanol", "1-propanol", "2-propanol", "1-butanol", "isobutanol", "1-pentanol", "acetone"),
    *("2-butanone", "methyl isobutyl ketone", "cyclohexanone", "methyl acetate", "ethyl acetate", "propyl acetate"),
    *("butyl acetate", "hexane", "heptane", "octane", "nonane", "decane", "dodecane", "cyclohexane", "toluene"),
    *("methylcyclohexane", "ethylbenzene", "p-xylene", "tetrahydrofuran", "ethylene glycol", "propylene glycol"),
    *("2-butoxyethanol", "acetic acid", "acetonitrile", "cyclohexanol"),
]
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


def catalogue(rows, *, ranged=False):
    """Different formulations of 3 to 8 solvents, in per cent."""
    random = np.random.default_rng(0)
    table = np.full((rows, len(SOLVENTS)), "", dtype=object)
    for row in table:
        held = random.choice(len(SOLVENTS), random.integers(3, 9), replace=False)
        percent = 1 + (100 - len(held)) * random.dirichlet(np.ones(len(held)))
        row[held] = [f"{0.8 * each:.2f}-{min(1.2 * each, 100):.2f}" if ranged else f"{each:.2f}" for each in percent]
    return SOLVENTS, table


def one_system(rows):
    return MISCIBLE, np.char.mod("%.5f", compositions(rows))


def measured(command):
    """Seconds, and the peak of memory in MB."""
    start = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    assert status == 0, command
    return time.perf_counter() - start, usage.ru_maxrss / 1000


def tables_of_mixtures():
    with tempfile.TemporaryDirectory() as folder:
        table, out = Path(folder, "in.csv"), Path(folder, "out.csv")

        def ours(names, cells, repeats=3):
            np.savetxt(table, cells, "%s", ",", header=",".join(names), comments="")
            return min(measured([COMMAND, "batch", table, "-o", out, "--basis", "mass"]) for _ in range(repeats))

        for label, make, rows, target in (
            ("different formulations", catalogue, 3000, "1, toward 5 times"),
            ("rows of one system", one_system, 50_000, "10 times"),
        ):
            taken, _ = ours(*make(rows))
            theirs, _ = measured([sys.executable, Path(__file__).with_name("script.py"), table, out])
            report(
                f"`batch`, {rows:,} {label}", f"{theirs / taken:.1f} times ({taken:.1f} s against {theirs:.1f})", target
            )
            longer, memory = ours(*make(10 * rows), repeats=1)
            report("ten times the rows", f"{longer / taken:.1f} times as long, {memory:.0f} MB", "11 times, 500 MB")
            if make is catalogue:
                report(
                    "with ranges",
                    f"{ours(*make(rows, ranged=True), repeats=1)[0] / taken:.1f} times as long",
                    "5 times",
                )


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
    tables_of_mixtures()
    growth_with_rows()
    growth_with_components()
