"""Measures the speed and memory targets, each as a ratio within this one run: python tests/benchmarks/run.py"""

import argparse
import os
import tempfile
from pathlib import Path

import commands
import embedded

PARTS = (
    *("products", "reformulate", "layouts", "blends", "mix", "long-tables"),
    *("sheets", "embedded", "drying", "ranges", "yaeos", "thermo", "long-arrays"),
)

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("--only", nargs="+", choices=PARTS, default=PARTS)
parser.add_argument("--products", nargs="+", type=Path, help="long tables of real products, with their ids first")
parser.add_argument("--released", type=Path, help="the Python of another release, with its command beside it")
parser.add_argument("--sheets", type=Path, help="a folder of data sheets as PDF")
arguments = parser.parse_args()
parts = set(arguments.only)
released_command = arguments.released and arguments.released.with_name("flashpoint")

print("| work | measured | target |\n|---|---|---|")
with tempfile.TemporaryDirectory() as folder:
    table = Path(folder, "in.csv")
    if "products" in parts and arguments.products:
        commands.real_products(Path(folder), arguments.products, released_command)
    elif "products" in parts:
        print("| real products | not measured: give their tables with --products | |")
    if "reformulate" in parts and arguments.products:
        commands.reformulating(Path(folder), arguments.products)
    if "layouts" in parts:
        commands.each_layout(table)
    if "blends" in parts:
        commands.blends_of_solvents(table)
    if "mix" in parts:
        commands.repeated_mix(Path(folder), released_command)
    if "long-tables" in parts:
        commands.growth_with_rows(table)
    if "sheets" in parts:
        import sheets

        sheets.measure(Path(folder), arguments.sheets)
    if parts & {"embedded", "drying"} and not arguments.released:
        print("| work beside a release | not measured: give its Python with --released | |")
    if "embedded" in parts and arguments.released:
        embedded.measure(arguments.released)
    if parts & {"drying", "ranges"}:
        import studies

        if "drying" in parts and arguments.released:
            studies.drying_commands(Path(folder), released_command)
        if "ranges" in parts:
            studies.growth_with_ranges()
if parts & {"yaeos", "thermo", "long-arrays"}:
    import calls  # Last, as a child process would count this one's memory as its own.

    if "yaeos" in parts:
        calls.against_yaeos()
    if "thermo" in parts:
        calls.against_thermo()
    if "long-arrays" in parts:
        calls.growth_with_rows()
        calls.growth_with_components()
print("\nLoad over the last 1, 5 and 15 minutes: {:.1f}, {:.1f} and {:.1f}".format(*os.getloadavg()))
