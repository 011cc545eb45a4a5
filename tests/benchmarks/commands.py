"""Whole commands, from the start of the process to the written file."""

import csv
import sys
from itertools import cycle, groupby, islice
from operator import itemgetter
from pathlib import Path

import numpy as np
from measuring import COMMAND, MISCIBLE, compositions, in_turn, report, run_command

SCRIPT = Path(__file__).with_name("script.py")
SOLVENTS = [
    *("water", "methanol", "ethanol", "1-propanol", "2-propanol", "1-butanol", "isobutanol", "1-pentanol", "acetone"),
    *("2-butanone", "methyl isobutyl ketone", "cyclohexanone", "methyl acetate", "ethyl acetate", "propyl acetate"),
    *("butyl acetate", "hexane", "heptane", "octane", "nonane", "decane", "dodecane", "cyclohexane", "toluene"),
    *("methylcyclohexane", "ethylbenzene", "p-xylene", "tetrahydrofuran", "ethylene glycol", "propylene glycol"),
    *("2-butoxyethanol", "acetic acid", "acetonitrile", "cyclohexanol"),
]


def write(path, rows):
    with path.open("w", newline="", encoding="utf-8") as stream:
        csv.writer(stream).writerows(rows)
    return path


def catalogue(count, *, ranged=False):
    """Different formulations of 3 to 8 solvents, in per cent."""
    random = np.random.default_rng(0)
    yield SOLVENTS
    for _ in range(count):
        row = np.full(len(SOLVENTS), "", dtype=object)
        held = random.choice(len(SOLVENTS), random.integers(3, 9), replace=False)
        percent = 1 + (100 - len(held)) * random.dirichlet(np.ones(len(held)))
        row[held] = [f"{0.8 * each:.2f}-{min(1.2 * each, 100):.2f}" if ranged else f"{each:.2f}" for each in percent]
        yield row


def one_system(count, layout):
    amounts = ([f"{each:.5f}" for each in row] for row in compositions(count))
    if layout == "wide":
        yield MISCIBLE
        yield from amounts
    else:
        yield ["id", "component", "amount"]
        for number, row in enumerate(amounts):
            yield from ([f"m{number}", *pair] for pair in zip(MISCIBLE, row, strict=True))


def batch(table, repeats=1):
    command = (COMMAND, "batch", table, "-o", table.with_name("out.csv"), "--basis", "mass")
    return min(run_command(*command) for _ in range(repeats))


def script(table):
    return run_command(sys.executable, SCRIPT, table, table.with_name("out.csv"))


def ratio(theirs, ours):
    by_clock = f"{theirs.seconds / ours.seconds:.1f} times ({ours.seconds:.2f} s against {theirs.seconds:.2f})"
    return f"{by_clock}; {theirs.processor_seconds / ours.processor_seconds:.1f} by processor time"


def repeated_mix(folder, released):
    mix = ("mix", "ethanol=40", "water=60", "--basis", "volume")
    loading = "from thermo import ChemicalConstantsPackage as C; C.from_IDs(['ethanol', 'water'])"
    theirs, ours = in_turn(
        [
            lambda: run_command(sys.executable, "-c", loading),
            lambda: run_command(COMMAND, *mix),
        ]
    )
    report("a repeated `flashpoint mix`", f"{theirs / ours:.1f} times ({ours:.2f} s against {theirs:.2f})", "3 times")
    if released:
        turns = [(run_command(released, *mix, cache=folder / "theirs"), run_command(COMMAND, *mix)) for _ in range(5)]
        report("the same, beside the release", ratio(*map(min, zip(*turns, strict=True))))


def blends_of_solvents(table):
    ours = batch(write(table, catalogue(3000)), repeats=2)
    report("3,000 different blends of solvents", ratio(script(table), ours), "1, toward 5 times")
    ranged = batch(write(table, catalogue(3000, ranged=True)))
    report("with ranges", f"{ranged.seconds / ours.seconds:.1f} times as long", "5 times")


def each_layout(table):
    theirs = script(write(table, one_system(50_000, "wide")))
    for layout in ("long", "wide"):
        ours = batch(write(table, one_system(50_000, layout)), repeats=2)
        report(f"50,000 mixtures of one system, {layout}", ratio(theirs, ours), "10 times")


def growth_with_rows(table):
    for make, count in ((catalogue, 3000), (lambda count: one_system(count, "wide"), 50_000)):
        shorter, longer = (batch(write(table, make(rows))) for rows in (count, 10 * count))
        measured = f"{longer.seconds / shorter.seconds:.1f} times as long, {longer.megabytes:.0f} MB"
        report(f"ten times the {count:,} rows", measured, "11 times, 500 MB")


def joined(tables):
    """The header and the rows of these long tables."""
    read = [list(csv.reader(path.read_text(encoding="utf-8").splitlines())) for path in tables]
    assert all(rows[0] == read[0][0] for rows in read), "the tables must have the same columns"
    return read[0][0], [row for each in read for row in each[1:]]


def reformulating(folder, tables):
    """A stock of 40 solvents, against `batch` for 1,000 real products. Fewer are repeated under new ids."""
    header, rows = joined(tables)
    products = [list(group) for _, group in groupby(rows, key=itemgetter(0))]
    rows = [[f"n{i}", *row[1:]] for i, product in enumerate(islice(cycle(products), 1000)) for row in product]
    batch = (COMMAND, "batch", write(folder / "thousand.csv", [header, *rows]), "-o", folder / "out.csv")
    more = ("xylene", "PGMEA", "2-heptanone", "butyl propionate", "1-methoxy-2-propanol", "limonene", "mesitylene")
    names = [*(name for name in SOLVENTS if name != "p-xylene"), *more]
    prices = np.random.default_rng(0).uniform(0.8, 3, len(names)).round(2)
    stock = write(folder / "stock.csv", [("name", "price"), *zip(names, prices, strict=True)])
    thinner = ("toluene=50", "xylene=30", "butyl acetate=20", "--basis", "mass", "--without", "toluene")
    asked = (COMMAND, "reformulate", *thinner, "--without", "xylene", "--above", "23 C", "--from", stock, "--json")
    cheapest = (*asked, "--minimise", "price", "--keep", "solvency=2", "--keep", "drying=30%")
    for label, command in (("the least change", asked), ("the lowest price, keeping two properties", cheapest)):
        turns = [(run_command(*batch, may_fail=True), run_command(*command)) for _ in range(3)]
        theirs, ours = map(min, zip(*turns, strict=True))
        report(f"reformulate with {len(names)} solvents: {label}", ratio(theirs, ours), "1 times")


def real_products(folder, tables, released):
    """The tables as one, with an empty cache and then with a full one. `released` is another release's command."""
    header, rows = joined(tables)
    table, count = write(folder / "products.csv", [header, *rows]), len({row[0] for row in rows})

    def run(command, cache):
        taken = run_command(command, "batch", table, "-o", folder / "out.csv", cache=folder / cache, may_fail=True)
        (folder / "out.csv").unlink()  # Some rows may fail, but the results must have been written.
        return taken

    for label, repeats, target in (("first run", 1, "2 times"), ("later runs", 2, "2, toward 5 times")):
        turns = [(run(COMMAND, "ours"), released and run(released, "theirs")) for _ in range(repeats)]
        ours = min(turn[0] for turn in turns)
        measured = ratio(min(turn[1] for turn in turns), ours) if released else f"{ours.seconds:.1f} s"
        report(f"{count} real products, {label}", measured, target)
