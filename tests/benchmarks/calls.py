"""Calls from Python, beside scripts around yaeos and thermo."""

import time
import tracemalloc
from functools import partial

import measuring
from baseline import thermo_script, yaeos_script
from measuring import MISCIBLE, compositions, report

import flashpoint

# By the processor's clock, which other work on the machine disturbs less.
seconds = partial(measuring.seconds, clock=time.process_time)
in_turn = partial(measuring.in_turn, clock=time.process_time)

MODELS = ("nrtl", "unifac-dortmund")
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


def ratio(theirs, ours):
    return f"{theirs / ours:.3g} times ({ours * 1e6:.1f} µs against {theirs * 1e6:.0f})"


def against(peer, script_for, *, agreement_K, targets):
    """The targets are for one call, for arrays that are miscible, and for arrays that split."""
    for model in MODELS:
        for names, label in ((MISCIBLE, "miscible"), (SPLITTING, "can split")):
            theirs, single, array = _seconds_a_mixture(names, model, script_for, agreement_K)
            for_single, for_array = (targets[0], targets[1]) if names is MISCIBLE else ("", targets[2])
            report(f"{peer}: one call, {label}, {model}", ratio(theirs, single), for_single)
            report(f"{peer}: 100,000 in an array, {label}, {model}", ratio(theirs, array), for_array)


def _seconds_a_mixture(names, model, script_for, agreement_K):
    calculator = flashpoint.compose(names, activity=model, basis="mole")
    script, x = script_for(calculator), compositions(100_000)
    sample = list(x[:100])
    one_liquid = [row for row in sample if calculator.estimate(row).liquid_phases == 1]
    gap = max(abs(calculator.flash_point(row) - script(row)) for row in one_liquid)
    assert gap < agreement_K, f"the answers differ by {gap} K"
    works = [lambda: list(map(script, sample)), lambda: list(map(calculator.flash_point, sample))]
    theirs, single = in_turn(works, repeats=20 if names is MISCIBLE else 1) / len(sample)
    return theirs, single, seconds(lambda: calculator.flash_point(x), repeats=2) / len(x)


def growth_with_rows():
    calculator, x = flashpoint.compose(MISCIBLE, activity="nrtl", basis="mole"), compositions(10_000_000)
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
            flashpoint.compose(HYDROCARBONS[:count], activity="unifac-dortmund", basis="mole"),
            compositions(20_000, count),
        )
        each = seconds(lambda calculator=calculator, x=x: calculator.flash_point(x)) / len(x)
        report(f"{count} hydrocarbons, unifac-dortmund", f"{each * 1e6:.2f} µs a row")


def against_yaeos():
    # With ethyl acetate, its UNIFAC differs from thermo's by 1 K. The check against thermo is the strict one.
    against("yaeos", yaeos_script, agreement_K=1.5, targets=("0.4, toward 1", "", ""))


def against_thermo():
    against("thermo", thermo_script, agreement_K=1e-4, targets=("2 times", "300 times", "20 times"))
