"""Scores `next-test`: python tests/benchmarks/next_test.py MEASURED.csv

It hides the measurements, gives those of five products as tests, and counts the GHS doubts that they settle.
"""

import io
import random
import sys

import attrs

import flashpoint
from flashpoint.toolkit import Composer, estimate_each
from flashpoint.tools.studies.reading import learn_from_table, read_table

TESTS, DRAWS = 5, 40
composer = Composer.open(None)
table = read_table(composer, sys.argv[1], None, None)


def doubts(tested):
    rows = [row for row in table.rows if row.id in tested]
    calibration = learn_from_table(composer, attrs.evolve(table, rows=rows))[0] if rows else None
    solved = estimate_each(composer.with_config(calibration=calibration), table.rows)
    estimates = ((table.rows[i].id, each) for i, each in solved if isinstance(each, flashpoint.Estimate))
    return {name for name, each in estimates if "ghs" in each.classification.straddled}


with open(sys.argv[1], encoding="utf-8") as stream:
    hidden = stream.read().replace("flash_point_C", "batch no", 1)
best = flashpoint.next_test(io.BytesIO(hidden.encode())).ranked[:TESTS]
before, draw = doubts(()), random.Random(0)
at_random = [len(before - doubts(draw.sample(sorted(before), TESTS))) for _ in range(DRAWS)]
print(f"{len(before)} doubts. Expected to be settled: {sum(each.settles for each in best):.1f}.")
print(f"Settled: {len(before - doubts([each.id for each in best]))}; at random, {sum(at_random) / DRAWS:.1f}.")
