"""Parameters of any model, from measured flash points."""

from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import attrs
import numpy as np

from flashpoint.base.arrays import Array, Mask
from flashpoint.base.display import Displayed, Summary
from flashpoint.base.errors import InputError, suggest
from flashpoint.base.files import check_output
from flashpoint.base.units import ZERO_CELSIUS
from flashpoint.calculator.composer import PathLike
from flashpoint.config.files import CONFIG_FORMATS, ConfigLike, write_document
from flashpoint.registry.discovery import Registry
from flashpoint.registry.entries import Entry
from flashpoint.studies.fit.fields import fitted_fields
from flashpoint.studies.fit.problem import FAILED_K, Problem
from flashpoint.studies.workbench import Workbench, measured_rows, require_measurements
from flashpoint.substances.lookup.sources import input_files
from flashpoint.tables.cells import clean
from flashpoint.tables.grid import TableOptions

# Starts for (first, second) parameter of every pair, in units of their scale.
_STARTS = ((0.0, 0.0), (1.0, 1.0), (2.0, -0.7), (-0.7, 2.0))
_MOST_FOLDS = 12
_LEAST_NOISE_K = 0.3


@attrs.frozen(repr=False)
class Fit(Displayed):
    """Residuals are predicted less measured."""

    model: str
    pairs: list[dict[str, Any]]
    pure_flash_points_C: dict[str, float]
    """Those that were adjusted along with the pairs."""
    rows: list[dict[str, Any]]
    config: dict[str, Any] = attrs.field(repr=False)
    """For `compose`: the components with every value written out, and the fitted pairs."""
    unreadable: list[str]
    warnings: list[str]
    parameters: list[dict[str, Any]] = attrs.Factory(list)
    """As `pairs`, for the tables of one component, and for the shared table, which lists none."""

    def _summary(self) -> Summary:
        rows = [(" + ".join(each["components"]) or "all", each[self.model]) for each in (*self.pairs, *self.parameters)]
        headline = (
            f"{self.model} on {len(self.rows)} mixtures, mean error {self.errors()['mean_absolute_error_K']:.2f} K"
        )
        return Summary(headline, ("of", "parameters"), rows, (*self.warnings, *self.unreadable))

    def errors(self, system: str | None = None) -> dict[str, float | None]:
        """Mean absolute errors of the fit, and of predictions for rows that were left out of it."""
        rows = [row for row in self.rows if system in (None, row["system"])]
        keys = {"mean_absolute_error_K": "residual_K", "cross_validated_error_K": "cross_validated_residual_K"}
        return {
            name: None if rows[0][key] is None else float(np.mean([abs(row[key]) for row in rows]))
            for name, key in keys.items()
        }

    def to_dict(self) -> dict[str, Any]:
        systems = {name: self.errors(name) for name in dict.fromkeys(row["system"] for row in self.rows)}
        fields = {key: value for key, value in attrs.asdict(self).items() if key != "config"}
        return {**self.errors(), "systems": systems, **fields}


def fit(
    table: PathLike,
    output: PathLike | None = None,
    *,
    model: str | None = None,
    basis: str | None = None,
    adjust_pure: bool = True,
    config: ConfigLike | None = None,
    library: PathLike | None = None,
    plugins: Iterable[object] | Registry = (),
    options: TableOptions | None = None,
    **choices: Any,
) -> Fit:
    """Fits a model's parameters to a table, and writes a config to `output` if one is named.

    `model` is an activity model or a mixing rule with parameters; by default, the one that the config names.
    With `adjust_pure`, looked-up pure flash points may move within their uncertainty. Given ones never do.
    """
    bench = Workbench.open(config, library, plugins, **choices).with_config(calibration=None)
    entry = _chosen(bench, model)
    bench = bench.with_models(**{str(entry.kind): bench.registry.unambiguous_name(entry)})
    if output is not None:
        check_output(Path(output), [Path(table), *input_files(bench.config)], CONFIG_FORMATS)
    read = bench.read(table, basis, options)
    require_measurements(read)
    rows, unreadable = measured_rows(read.rows)
    problem = Problem(bench, entry, rows, adjust_pure=adjust_pure)
    if not problem.has_unknowns:
        raise InputError(f"{table}: no row is a measured mixture of two or more. {' '.join(unreadable[:1])}")
    everything = np.ones(len(rows), dtype=bool)
    best = min((_solve(problem, problem.start(*each), everything) for each in _STARTS), key=lambda found: found.cost)
    residuals = problem.residuals(best.x)
    if np.abs(residuals).max() >= FAILED_K:
        row = rows[int(np.abs(residuals).argmax())]
        raise InputError(f"{table}, line {row.line}: {entry.name} cannot come near this value. Check the row.")
    held_out = _cross_validated(problem, best.x)
    result = Fit(
        model=entry.name,
        pairs=[table for table in problem.tables(best.x) if len(table["components"]) == 2],
        parameters=[table for table in problem.tables(best.x) if len(table["components"]) < 2],
        pure_flash_points_C={name: kelvin - ZERO_CELSIUS for name, kelvin in problem.pure_values(best.x).items()},
        rows=[
            {
                "id": clean(row.id),
                "system": problem.system_names[i],
                "measured_C": float(problem.measured[i] - ZERO_CELSIUS),
                "residual_K": float(residuals[i]),
                "cross_validated_residual_K": None if held_out is None else float(held_out[i]),
            }
            for i, row in enumerate(rows)
        ],
        config=problem.to_config(best.x, f"fitted to {Path(table).name}"),
        unreadable=unreadable,
        warnings=[*read.notices, *problem.warnings, *_doubts(problem, best.jac, residuals)],
    )
    if output is not None:
        write_document(result.config, Path(output))
    return result


def _chosen(bench: Workbench, model: str | None) -> Entry:
    registry, configured = bench.registry, bench.config.models
    fittable = [
        entry for entry in registry.entries() if entry.kind in ("activity", "mixing") and fitted_fields(entry.info)
    ]
    for name in [model] if model else filter(None, (configured.mixing, configured.activity)):
        for entry in registry.matching(name):
            if entry in fittable:
                return registry.get(entry.kind, name)
    cause = f"'{model}' is no model with parameters to fit" if model else "No model with parameters to fit is named"
    raise InputError(f"{cause}. Name one with --model. {suggest(model or '', (entry.name for entry in fittable))}")


def _solve(problem: Problem, start: Array, used: Mask) -> Any:
    from scipy.optimize import least_squares

    def misfit(unknowns: Array) -> Array:
        return np.concatenate([problem.residuals(unknowns)[used], problem.prior_weights * unknowns])

    def jacobian(unknowns: Array) -> Array:
        base = misfit(unknowns)
        return np.array([(misfit(unknowns + step) - base) / 1e-4 for step in 1e-4 * np.eye(len(unknowns))]).T

    return least_squares(misfit, start, jacobian, ftol=1e-5, xtol=1e-5, max_nfev=40)


def _cross_validated(problem: Problem, best: Array) -> Array | None:
    count = len(problem.measured)
    if count < 3:
        return None
    folds = np.arange(count) % min(count, _MOST_FOLDS)
    held_out = np.empty(count)
    for fold in range(folds.max() + 1):
        held_out[folds == fold] = problem.residuals(_solve(problem, best, folds != fold).x)[folds == fold]
    return held_out


def _doubts(problem: Problem, jacobian: Array, residuals: Array) -> Iterator[str]:
    noise = max(float(np.sqrt(np.mean(residuals**2))), _LEAST_NOISE_K)
    errors = noise * np.sqrt(np.diag(np.linalg.pinv(jacobian.T @ jacobian)))
    for names, positions, points in problem.evidence():
        if errors[positions].max() > 1 or points <= len(positions):
            yield (
                f"The data cannot determine the parameters of {' + '.join(names) or 'the model'}: quite different "
                "values fit about as well. Use them only for flash points within the measured range."
            )
    if np.abs(residuals).max() > 3:
        yield f"The fit misses a measurement by {np.abs(residuals).max():.1f} K. Check that row, or try another model."
