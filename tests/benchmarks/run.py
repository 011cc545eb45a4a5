"""Measures the speed and memory targets, each as a ratio within this one run: python tests/benchmarks/run.py"""

import argparse
import os
import tempfile
from pathlib import Path

import commands

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("--only", choices=["calls", "products", "commands", "sheets"])
parser.add_argument("--products", nargs="+", type=Path, help="long tables of real products, with their ids first")
parser.add_argument("--released", help="the `flashpoint` command of another release, to time on the same products")
parser.add_argument("--sheets", type=Path, help="a folder of real data sheets, in place of invented ones")
arguments = parser.parse_args()
if arguments.only == "products" and not arguments.products:
    parser.error("give the tables with --products")

print("| work | measured | target |\n|---|---|---|")
with tempfile.TemporaryDirectory() as folder:
    if arguments.products and arguments.only in (None, "products"):
        commands.real_products(Path(folder), arguments.products, arguments.released)
    if arguments.only in (None, "commands"):
        commands.measure(Path(folder))
    if arguments.only in (None, "sheets"):
        import sheets

        sheets.measure(Path(folder), arguments.sheets)
if arguments.only in (None, "calls"):
    import calls  # Last, as a child process would count this one's memory as its own.

    calls.measure()
print("\nLoad over the last 1, 5 and 15 minutes: {:.1f}, {:.1f} and {:.1f}".format(*os.getloadavg()))
