"""Whole commands on mixtures of many components: `evaporate` and `report`, and ranges on 10 and 100."""

import time

import numpy as np
from calls import HYDROCARBONS
from commands import SOLVENTS, ratio
from embedded import drying_blends
from measuring import COMMAND, in_turn, report, run_command

import flashpoint

FURTHER = [
    *("1-hexanol", "1-heptanol", "1-octanol", "1-decanol", "2-butanol", "2-pentanol", "2-hexanol", "2-pentanone"),
    *("3-pentanone", "2-hexanone", "2-heptanone", "2-octanone", "isopropyl acetate", "isobutyl acetate"),
    *("pentyl acetate", "hexyl acetate", "ethyl propionate", "ethyl butyrate", "methyl propionate"),
    *("methyl butyrate", "butyl propionate", "diisopropyl ether", "dibutyl ether", "anisole", "benzyl alcohol"),
    *("cyclopentanone", "acetophenone", "2-ethylhexanol"),
]
HUNDRED = list(dict.fromkeys([*SOLVENTS[1:], *HYDROCARBONS, *FURTHER]))[:100]


def typed(amounts):
    return [*(f"{name}={amount}" for name, amount in amounts.items()), "--basis", "mass"]


def drying_commands(folder, released):
    """`released` is the command of another release."""
    for label, blend in drying_blends().items():
        for name, output in (("evaporate", ()), ("report", ("-o", folder / "report.html"))):
            arguments = (name, *typed(blend), *output)
            turns = [
                [run_command(command, *arguments, cache=folder / cache) for command, cache in sides(released)]
                for _ in range(3)
            ]
            report(f"`flashpoint {name}`, {label}", ratio(*map(min, zip(*turns, strict=True))), "4 times")


def sides(released):
    return (released, "theirs"), (COMMAND, "ours")


def with_ranges(count, *, water):
    """Evenly picked solvents, each with a range of 30 % either way."""
    names = [*["water"] * water, *HUNDRED[:: 100 // count]][:count]
    percent = 100 * np.random.default_rng(0).dirichlet(np.full(count, 5.0))
    return {name: f"{0.7 * each:.3f}-{1.3 * each:.3f}" for name, each in zip(names, percent, strict=True)}


def growth_with_ranges():
    def estimate(amounts):
        return flashpoint.compose(list(amounts)).estimate(amounts, "mass")

    ways = {
        "`compose` and `estimate`": (estimate, time.process_time),
        "the same with `to_dict`": (lambda amounts: estimate(amounts).to_dict(), time.process_time),
        "`flashpoint mix --json`": (
            lambda each: run_command(COMMAND, "mix", *typed(each), "--json"),
            time.perf_counter,
        ),
    }
    for water in (False, True):
        both = [with_ranges(count, water=water) for count in (10, 100)]
        for label, (work, clock) in ways.items():
            ten, hundred = in_turn([lambda each=each, work=work: work(each) for each in both], repeats=3, clock=clock)
            measured = f"{hundred / ten:.1f} times as long as 10 ({hundred:.2f} s against {ten:.2f})"
            report(f"100 components with ranges{' and water' * water}, {label}", measured, "at most 15 times")
