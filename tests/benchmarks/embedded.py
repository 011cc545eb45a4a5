"""Work inside a simulator or a script, beside a release: each side times the same cases in a process of its own."""

import json
import subprocess
import sys
import tempfile
import time
from functools import partial
from pathlib import Path

import numpy as np
from commands import SOLVENTS
from measuring import MISCIBLE, compositions, report, seconds

EXAMPLES = Path(__file__).parents[2] / "docs" / "examples"
SPLITTING = ["ethyl acetate", "ethanol", "water"]
FIFTEEN = [*SOLVENTS[1:7], *SOLVENTS[8:11], *SOLVENTS[13:16], *SOLVENTS[23:26]]
STEPS = 200
# Each case's target, as a ratio to commit 1ae5ddb.
TARGETS = {
    "a time loop on a liquid that splits": 10,
    "a time loop on a liquid that enters and leaves a split": 10,
    "a time loop with 15 components": 10,
    "a time loop with 15 components and water": 10,
    "a miscible gradient": 5,
    "a call with twelve components at zero flow": 10,
    "fit": 5,
    "evaporate, 15 components": 4,
    "report, 15 components": 4,
    "evaporate, 15 components with water": 4,
    "report, 15 components with water": 4,
}


def drying_blends():
    """The amounts of 15 components by their names. With water, there are two liquids most of the way."""
    amounts = compositions(1, 16)[0, :15]
    wet = zip([*FIFTEEN[:14], "water"], amounts + 0.3 * np.eye(15)[14], strict=True)
    return {"15 components": dict(zip(FIFTEEN, amounts, strict=True)), "15 components with water": dict(wet)}


def time_loop(names, start, end):
    import flashpoint

    calculator = flashpoint.compose(names)
    path = list(np.linspace(start, end, STEPS))

    def work():
        stepper = getattr(calculator, "stepper", None)  # A release may have none.
        step = stepper(basis="mole") if stepper else lambda amounts: calculator.flash_point(amounts, "mole")
        return [step(amounts) for amounts in path]

    return work


def cases():
    import flashpoint

    wide = compositions(2, 16)
    yield time_loop(SPLITTING, [0.30, 0.05, 0.65], [0.45, 0.03, 0.52])
    yield time_loop(SPLITTING, [0.20, 0.30, 0.50], [0.30, 0.02, 0.68])
    yield time_loop(FIFTEEN, *wide[:, :15])
    yield time_loop([*FIFTEEN, "water"], *(wide + np.eye(16)[15]))
    miscible, rows = flashpoint.compose(MISCIBLE), list(compositions(STEPS))
    yield lambda: [miscible.gradient(row, "mole") for row in rows]
    mostly_absent = flashpoint.compose([*MISCIBLE, *FIFTEEN[3:]])
    padded = [np.append(row, np.zeros(12)) for row in rows]
    yield lambda: [mostly_absent.flash_point(row, "mole") for row in padded]
    yield lambda: flashpoint.fit(EXAMPLES / "measured" / "alcohols.csv", model="nrtl", basis="mole")
    with tempfile.TemporaryDirectory() as folder:
        for blend in drying_blends().values():
            mixture = flashpoint.compose(list(blend)), list(blend.values())
            yield partial(flashpoint.evaporate, *mixture, basis="mass")
            yield partial(flashpoint.report, *mixture, Path(folder, "report.html"), basis="mass")


def measure(released_python):
    """Run the cases here and under the Python of another release, in turn."""
    turns = [[timed_by(python) for python in (released_python, sys.executable)] for _ in range(2)]
    for (work, target), theirs, ours in zip(TARGETS.items(), *np.min(turns, axis=0), strict=True):
        report(work, f"{theirs / ours:.1f} times ({1e3 * ours:.0f} ms against {1e3 * theirs:.0f})", f"{target} times")


def timed_by(python):
    return json.loads(subprocess.run([python, __file__], stdout=subprocess.PIPE, check=True).stdout)


if __name__ == "__main__":
    print(json.dumps([seconds(work, repeats=3, clock=time.process_time) for work in cases()]))
