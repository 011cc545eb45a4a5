"""Calibrates every calculator of a workbench from a table of test results."""

from flashpoint.base.errors import InputError, MissingBasisError, at
from flashpoint.calculator.evaluator import Evaluator
from flashpoint.calculator.tested import calibration_of, tests_of_recipes
from flashpoint.tools.studies.workbench import Workbench, measured_rows, require_measurements
from flashpoint.tools.tables.grid import TableLike, TableOptions


def calibrated_bench(bench: Workbench, table: TableLike | None, basis: str | None) -> Workbench:
    """`basis` serves if the table states none. These tests take the place of any in the config."""
    if table is None:
        return bench
    plain = bench.with_config(calibration=None)
    try:
        read = plain.read(table, None, TableOptions())
    except MissingBasisError:
        if basis is None:
            raise
        read = plain.read(table, basis, TableOptions())
    plain = plain.knowing(read.definitions)
    require_measurements(read)
    rows, faults = measured_rows(read.rows)
    with at(read.path):
        if faults:
            raise InputError(f"{faults[0]} A calibration uses every row.", code="bad-test-results")
        tests = []
        for system in plain.systems(rows):
            evaluator = Evaluator(assembly=plain.assembly(system.queries), skip_survey=True)
            measured_K = [rows[i].measured or 0.0 for i in system.positions]
            tests += tests_of_recipes(evaluator, system.recipes, system.basis, measured_K)
        return bench.with_config(calibration=calibration_of(evaluator.assembly, tests))
