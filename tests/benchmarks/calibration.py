"""Scores a calibration from one test: python tests/benchmarks/calibration.py MEASURED.csv ...

In each system of four or more points, the middle one is the test, and the others are scored.
"""

import sys

import numpy as np

import flashpoint
from flashpoint.toolkit import Composer, group_alike
from flashpoint.tools.studies.reading import measured_rows, read_table

for table in sys.argv[1:]:
    bench, scores = Composer.open(None, None, ()), []
    rows = measured_rows(read_table(bench, table, None, None))[0]
    for system in (each for each in group_alike(bench, rows) if len(each.positions) >= 4):
        points = sorted(
            (list(r.middle), rows[at].measured) for r, at in zip(system.recipes, system.positions, strict=True)
        )
        try:
            calculator = bench.calculator(system.queries).calibrated([points.pop(len(points) // 2)], system.basis)
        except flashpoint.InputError:
            continue
        for amounts, measured in points:
            estimate = calculator.estimate(amounts, system.basis)
            low, high = estimate.interval_K
            scores.append((abs(estimate.flash_point_K - measured), low <= measured <= high, min(high - low, 1e3) / 2))
    errors, inside, widths = np.transpose(scores)
    print(
        f"{table}: {len(errors)} points, {errors.mean():.2f} K, {inside.mean():.1%} within ±{np.median(widths):.1f} K"
    )
