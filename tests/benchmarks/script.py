"""The script that a user would write for a wide table: python script.py IN OUT

It loads thermo once and calls brentq for each row, with no stability test, interval or classes.
"""

import csv
import sys

import thermo
from chemicals import MW, CAS_from_any, T_flash
from scipy.optimize import brentq
from thermo import unifac

with open(sys.argv[1], newline="") as table, open(sys.argv[2], "w") as out:
    header, *rows = csv.reader(table)
    numbers = [CAS_from_any(name) for name in header]
    masses, curves = [MW(cas) for cas in numbers], [thermo.VaporPressure(CASRN=cas) for cas in numbers]
    limits = [curve(T) if (T := T_flash(cas)) else float("inf") for cas, curve in zip(numbers, curves, strict=True)]
    groups = [unifac.UNIFAC_group_assignment_DDBST(cas, "MODIFIED_UNIFAC") for cas in numbers]
    tables = {"interaction_data": unifac.DOUFIP2016, "subgroups": unifac.DOUFSG, "version": 1}
    models = {}
    for row in rows:
        held = tuple(i for i, cell in enumerate(row) if float(cell or 0))
        moles = [float(row[i]) / masses[i] for i in held]
        x = [each / sum(moles) for each in moles]
        if held not in models:
            models[held] = thermo.UNIFAC.from_subgroups(T=300.0, xs=x, chemgroups=[groups[i] for i in held], **tables)

        def excess(T, held=held, x=x):
            gammas = models[held].to_T_xs(T, x).gammas()
            return sum(xi * gamma * curves[i](T) / limits[i] for i, xi, gamma in zip(held, x, gammas, strict=True)) - 1

        try:
            print(brentq(excess, 180.0, 480.0, xtol=1e-6), file=out)
        except ValueError:
            print(file=out)
