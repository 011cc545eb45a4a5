"""Parameters of any model, from measured flash points."""

from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import attrs
import numpy as np

from flashpoint import InputError, Notice, Registry
from flashpoint.plugin import ZERO_CELSIUS, Array
from flashpoint.toolkit import (
    Composer,
    ConfigLike,
    Displayed,
    Entry,
    Mask,
    PathLike,
    Summary,
    by_urgency,
    check_export,
    check_keywords,
    not_a_choice,
    notices_json,
    write_document,
)
from flashpoint.tools.studies.fit.problem import FAILED_K, Problem, fitted_parameters
from flashpoint.tools.studies.reading import measured_rows, read_table
from flashpoint.tools.tables.cells import clean
from flashpoint.tools.tables.grid import TableLike, TableOptions, path_of

# All chosen by judgement.
# Starts for the first and the second parameter of every table, in units of their scale.
_STARTS = ((0.0, 0.0), (1.0, 1.0), (2.0, -0.7), (-0.7, 2.0))
_TOLERANCE = 1e-5  # relative, on the misfit and on the parameters
_ROUGH_TOLERANCE = 0.03  # the same, to tell the best start, and for the fits that leave rows out
_MOST_EVALUATIONS = 40
_LEAST_ROWS_TO_VALIDATE = 3
_MOST_FOLDS = 12
_LEAST_NOISE_K = 0.3  # no measurement is taken to be better than this
_LARGEST_STANDARD_ERROR = 1.0  # in units of its scale, for a parameter to count as determined
_LARGE_RESIDUAL_K = 3.0


@attrs.frozen(repr=False, kw_only=True)
class Fit(Displayed):
    """The result of `fit`. Residual = predicted − measured.

    Attributes
    ----------
    model : str
    pairs : list of dict
        Each pair's components and fitted parameters.
    parameters : list of dict
        As `pairs`, for the tables of one component, and for the shared table, which lists none.
    pure_flash_points_C : dict
        Those that were adjusted along with the pairs.
    rows : list of dict
        Each measured row, with its residual in kelvin.
    config : dict
        For `compose`: the components with every value written out, and the fitted parameters.
    unreadable : list of str
        Why each row that is not used could not be read.
    notices : tuple of Notice
    """

    model: str
    pairs: list[dict[str, Any]]
    pure_flash_points_C: dict[str, float]
    rows: list[dict[str, Any]]
    config: dict[str, Any] = attrs.field(repr=False)
    unreadable: list[str]
    notices: tuple[Notice, ...]
    parameters: list[dict[str, Any]] = attrs.Factory(list)

    def _summary(self) -> Summary:
        rows = [(" + ".join(each["components"]) or "all", each[self.model]) for each in (*self.pairs, *self.parameters)]
        headline = (
            f"{self.model} on {len(self.rows)} mixtures, mean error {self.errors()['mean_absolute_error_K']:.2f} K"
        )
        return Summary(headline, ("of", "parameters"), rows, (*self.notices, *self.unreadable))

    def errors(self, system: str | None = None) -> dict[str, float | None]:
        """Return the mean errors in kelvin, for one `system` or all: of the fit, and of rows left out of it."""
        rows = [row for row in self.rows if system in (None, row["system"])]
        keys = {"mean_absolute_error_K": "residual_K", "cross_validated_error_K": "cross_validated_residual_K"}
        return {
            name: None if rows[0][key] is None else float(np.mean([abs(row[key]) for row in rows]))
            for name, key in keys.items()
        }

    def to_dict(self) -> dict[str, Any]:
        systems = {name: self.errors(name) for name in dict.fromkeys(row["system"] for row in self.rows)}
        fields = attrs.asdict(self, filter=attrs.filters.exclude("config", "notices"))
        return {**self.errors(), "systems": systems, **fields, **notices_json(self.notices)}


def fit(
    table: TableLike,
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
    """Fit a model's parameters to a table of measured mixtures.

    Parameters
    ----------
    table : path or pandas DataFrame
        Mixtures in any layout that `batch` reads, with a column such as flash_point_C (or _K, _F).
    output : path, optional
        A config file to write, with the fitted parameters.
    model : str, optional
        An activity model or a mixing rule with parameters. By default, the one that the config names.
    basis : {"mole", "mass", "volume"}, optional
        What the amounts measure, if the table does not say.
    adjust_pure : bool, default True
        Let looked-up pure flash points move within their uncertainty. Those that you supply always stay fixed.
    config, library, plugins, **choices
        As for `compose`.
    options : TableOptions, optional
        How to read the table.

    Returns
    -------
    Fit
        The parameters, and each row's residual in kelvin.

    Raises
    ------
    InputError
        If the model has nothing to fit, no row is a measured mixture, or the model cannot come near a row.

    Examples
    --------
    >>> import flashpoint
    >>> fitted = flashpoint.fit("docs/examples/measured/alkanes.csv", model="alkane-kij")
    >>> {name: round(kelvin, 1) for name, kelvin in fitted.errors().items()}
    {'mean_absolute_error_K': 0.5, 'cross_validated_error_K': 1.0}
    """
    check_keywords("fit", choices)
    composer = Composer.open(config, library, plugins, **choices).without_tests()
    entry = _choose_model(composer, model)
    composer = composer.with_models(**{str(entry.kind): composer.registry.unambiguous_name(entry)})
    if output is not None:
        check_export(Path(output), [path_of(table), *composer.input_files])
    read = read_table(composer, table, basis, options)
    composer = composer.knowing(read.definitions)
    rows, unreadable = measured_rows(read)
    problem = Problem(composer, entry, rows, adjust_pure=adjust_pure)
    if not problem.has_unknowns:
        raise InputError(
            f"{read.path}: no row is a measured mixture of two or more. {' '.join(unreadable[:1])}",
            code="no-usable-rows",
        )
    everything = np.ones(len(rows), dtype=bool)
    starts = [_solve(problem, problem.start(*start), everything, tolerance=_ROUGH_TOLERANCE) for start in _STARTS]
    best = _solve(problem, min(starts, key=lambda solution: solution.cost).x, everything, tolerance=_TOLERANCE)
    residuals = problem.residuals(best.x)
    if np.abs(residuals).max() >= FAILED_K:
        row = rows[int(np.abs(residuals).argmax())]
        raise InputError(
            f"{read.path}, line {row.line}: {entry.name} cannot come near this value. Check the row.",
            code="cannot-fit-row",
        )
    held_out, tables = _cross_validate(problem, best.x), problem.tables(best.x)
    result = Fit(
        model=entry.name,
        pairs=[table for table in tables if len(table["components"]) == 2],
        parameters=[table for table in tables if len(table["components"]) < 2],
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
        config=problem.to_config(best.x, f"fitted to {read.path.name}"),
        unreadable=unreadable,
        notices=by_urgency([*read.notices, *problem.notices, *_fit_notices(problem, best.jac, residuals)]),
    )
    if output is not None:
        write_document(result.config, Path(output))
    return result


def _choose_model(composer: Composer, model: str | None) -> Entry:
    registry, configured = composer.registry, composer.config.models
    fittable = [
        entry for entry in registry.entries() if entry.kind in ("activity", "mixing") and fitted_parameters(entry.info)
    ]
    wanted = [model] if model else [name for name in (configured.mixing, configured.activity) if name]
    for name in wanted:
        for entry in registry.matching(name):
            if entry in fittable:
                return registry.get(entry.kind, name)
    cause = f"'{model}' is no model with parameters to fit" if model else "No model with parameters to fit is named"
    names = [entry.name for entry in fittable]
    raise not_a_choice(f"{cause}. Name one with --model.", model or "", names, code="nothing-to-fit")


def _solve(problem: Problem, start: Array, used: Mask, *, tolerance: float) -> Any:
    from scipy.optimize import least_squares

    def misfit(unknowns: Array) -> Array:
        return np.concatenate([problem.linearised(unknowns)[0][used], problem.prior_weights * unknowns])

    def jacobian(unknowns: Array) -> Array:
        return np.vstack([problem.linearised(unknowns)[1][used], np.diag(problem.prior_weights)])

    return least_squares(misfit, start, jacobian, ftol=tolerance, xtol=tolerance, max_nfev=_MOST_EVALUATIONS)


def _cross_validate(problem: Problem, best: Array) -> Array | None:
    """Return each row's residual in a fit that leaves it out, or None if there are too few rows."""
    count = len(problem.measured)
    if count < _LEAST_ROWS_TO_VALIDATE:
        return None
    folds = np.arange(count) % min(count, _MOST_FOLDS)
    held_out = np.empty(count)
    for fold in range(folds.max() + 1):
        left_out = folds == fold
        refitted = _solve(problem, best, ~left_out, tolerance=_ROUGH_TOLERANCE)
        held_out[left_out] = problem.linearised(refitted.x)[0][left_out]
    return held_out


def _fit_notices(problem: Problem, jacobian: Array, residuals: Array) -> Iterator[Notice]:
    noise = max(float(np.sqrt(np.mean(residuals**2))), _LEAST_NOISE_K)
    standard_errors = noise * np.sqrt(np.diag(np.linalg.pinv(jacobian.T @ jacobian)))
    for names, positions, points in problem.evidence():
        if standard_errors[positions].max() > _LARGEST_STANDARD_ERROR or points <= len(positions):
            yield Notice(
                "parameters-undetermined",
                f"The data cannot determine the parameters of {' + '.join(names) or 'the model'}: quite different "
                "values fit about as well. Use them only for flash points within the measured range.",
                components=names,
            )
    worst = np.abs(residuals).max()
    if worst > _LARGE_RESIDUAL_K:
        text = f"The fit misses a measurement by {worst:.1f} K. Check that row, or try another model."
        yield Notice("large-residual", text)
