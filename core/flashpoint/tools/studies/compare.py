"""How well each model reproduces a table of measured mixtures."""

import math
from collections.abc import Callable, Iterable, Sequence
from operator import itemgetter
from typing import Any

import attrs
import numpy as np

from flashpoint import Estimate, InputError, Notice, Registry
from flashpoint.toolkit import (
    DEFAULT_SCHEME,
    Composer,
    ConfigLike,
    Displayed,
    HeldOut,
    PathLike,
    Summary,
    by_urgency,
    check_keywords,
    estimate_each,
    not_a_choice,
    notices_json,
    to_celsius,
)
from flashpoint.tools.studies.reading import calibrated, learn_from_table, measured_rows, read_table
from flashpoint.tools.studies.scoring import classes_too_mild, score_chances
from flashpoint.tools.tables.cells import clean
from flashpoint.tools.tables.grid import TableOptions

# The errors at which a prediction is counted as unsafe, and as gravely so. Chosen by judgement.
TOO_HIGH_K = 5.0
FAR_TOO_HIGH_K = 10.0
_LEFT_OUT = {"row": "its own blend", "system": "the same substances"}


@attrs.frozen(repr=False, kw_only=True)
class Score(Displayed):
    """One model's results in a `Comparison`. `to_dict` has its errors, in kelvin.

    Error = predicted − measured. A positive error is unsafe: the liquid flashes lower than predicted.

    Attributes
    ----------
    model : str
    ids : tuple of str
    lines : tuple of int
        Where each row stands in the table.
    measured : tuple of float
        Kelvin.
    results : tuple
        Each row's `Estimate`, or else the message of its error.
    bounds : frozenset of int
        The rows that did not flash up to their measured temperature.
    """

    model: str
    ids: tuple[str, ...]
    lines: tuple[int, ...]
    measured: tuple[float, ...]
    results: tuple[Estimate | str, ...] = attrs.field(repr=False)
    bounds: frozenset[int] = frozenset()

    @property
    def answered(self) -> list[tuple[float, float, Estimate]]:
        """Measured and predicted kelvin, where there are both."""
        return [
            (measured, result.flash_point_K, result)
            for measured, result in self._solved(flashed=True)
            if result.flash_point_K is not None
        ]

    def causes_of_gaps(self) -> list[str]:
        """List why there is no prediction, for each row that failed or that flashed only in its test."""
        causes = []
        for row, result in enumerate(self.results):
            if isinstance(result, str):
                causes.append(result.removeprefix(f"line {self.lines[row]}: ").split("\n")[0])
            elif result.flash_point_K is None and row not in self.bounds:
                causes.append("no flash point is predicted.")
        return causes

    def _summary(self) -> Summary:
        return Comparison(scores=(self,))._summary()

    def _solved(self, *, flashed: bool) -> list[tuple[float, Estimate]]:
        return [
            (measured, result)
            for row, (measured, result) in enumerate(zip(self.measured, self.results, strict=True))
            if isinstance(result, Estimate) and (row in self.bounds) != flashed
        ]

    def to_dict(self) -> dict[str, Any]:
        answered = self.answered
        flashed = self._solved(flashed=True)
        not_flashed = self._solved(flashed=False)
        errors = np.array([predicted - measured for measured, predicted, _ in answered])
        # A flash that was not predicted counts too, as the interval may reach it.
        low, high = np.array([each.interval_K or (math.inf,) * 2 for _, each in flashed]).reshape(-1, 2).T
        tested = np.array([measured for measured, _ in flashed])
        widths = [each.interval_K[1] - each.interval_K[0] for _, _, each in answered if each.interval_K]
        sizes = np.abs(errors)
        # A flash that is missed altogether counts against these two.
        far_too_high = [(each.flash_point_K or math.inf) > T + FAR_TOO_HIGH_K for T, each in flashed]
        milder = [classes_too_mild(each, T, DEFAULT_SCHEME) > 0 for T, each in flashed]
        solved = [(*each, False) for each in flashed] + [(*each, True) for each in not_flashed]
        certain = [each for each in solved if _is_certain(each[1])]
        misses = [classes_too_mild(each, T, DEFAULT_SCHEME, is_bound=is_bound) for T, each, is_bound in certain]
        return {
            "model": self.model,
            "total": len(self.ids),
            "answered": len(errors) + len(not_flashed),
            "coverage": (len(errors) + len(not_flashed)) / len(self.ids),
            "mean_absolute_error_K": _statistic(np.mean, sizes),
            "median_absolute_error_K": _statistic(np.median, sizes),
            "max_error_K": _statistic(np.max, sizes),
            "bias_K": _statistic(np.mean, errors),
            "share_too_high": _statistic(np.mean, errors > TOO_HIGH_K),
            "share_in_interval": _statistic(np.mean, (low <= tested) & (tested <= high)) if answered else None,
            "median_half_width_K": _statistic(np.median, np.array(widths) / 2),
            "share_far_too_high": _statistic(np.mean, far_too_high),
            "share_milder_class": _statistic(np.mean, milder),
            "share_certain": len(certain) / len(solved) if solved else None,
            "share_certain_and_wrong": sum(map(bool, misses)) / len(solved) if solved else None,
            "certain_and_milder": sum(miss > 0 for miss in misses),
            "share_right_of_certain": misses.count(0) / len(misses) if misses else None,
            **score_chances(solved, DEFAULT_SCHEME),
            "missed_flashes": len(flashed) - len(errors),
            "measured_without_flash": len(not_flashed),
            "false_alarms": sum((each.flash_point_K or math.inf) < bound for bound, each in not_flashed),
            "rows": [self._row_to_dict(row) for row in range(len(self.ids))],
        }

    def _row_to_dict(self, row: int) -> dict[str, Any]:
        result = self.results[row]
        tested = {"id": self.ids[row], "measured_C": None if row in self.bounds else to_celsius(self.measured[row])}
        if isinstance(result, str):
            return {**tested, "predicted_C": None, "status": "error", "message": result}
        return {
            **tested,
            "predicted_C": result.flash_point_C,
            "status": result.status,
            "message": " ".join(map(str, result.doubts)),
        }


def _statistic(function: Callable[[Any], Any], values: Any) -> float | None:
    """Return `function(values)`, or None if there are no values or the result is not finite."""
    return float(figure) if len(values) and math.isfinite(figure := function(values)) else None


def _is_certain(estimate: Estimate) -> bool:
    classification = estimate.classification
    return DEFAULT_SCHEME in classification.verdicts and DEFAULT_SCHEME not in classification.straddled


@attrs.frozen(repr=False, kw_only=True)
class Comparison(Displayed):
    """The result of `compare`.

    Attributes
    ----------
    scores : tuple of Score
        One a model.
    unreadable : tuple of str
        Why each row that is not scored could not be read.
    notices : tuple of Notice
    reading : tuple of str
        How the table was read.
    """

    scores: tuple[Score, ...]
    unreadable: tuple[str, ...] = ()
    notices: tuple[Notice, ...] = ()
    reading: tuple[str, ...] = ()

    def _summary(self) -> Summary:
        keys = ("model", "answered", "mean_absolute_error_K", "bias_K", "share_too_high", "share_in_interval")
        rows = (itemgetter(*keys)(score.to_dict()) for score in self.scores)
        headline = f"{', '.join(score.model for score in self.scores)} on {len(self.scores[0].ids)} mixtures"
        return Summary(headline, [key.replace("_", " ") for key in keys], rows, (*self.notices, *self.unreadable))

    def to_dict(self) -> dict[str, Any]:
        scores = [score.to_dict() for score in self.scores]
        return {
            "models": scores,
            "unreadable": list(self.unreadable),
            **notices_json(self.notices),
            "reading": list(self.reading),
        }


def compare(
    table: PathLike,
    *,
    activity: str | Sequence[str] | None = None,
    mixing: str | Sequence[str] | None = None,
    basis: str | None = None,
    config: ConfigLike | None = None,
    library: PathLike | None = None,
    plugins: Iterable[object] | Registry = (),
    options: TableOptions | None = None,
    calibrate: PathLike | None = None,
    leave_out: HeldOut | None = None,
    **choices: Any,
) -> Comparison:
    """Score models against a table of measured mixtures.

    Parameters
    ----------
    table : path
        Mixtures in any layout that `batch` reads, with a column such as flash_point_C (or _K, _F).
    activity, mixing : str or sequence of str, optional
        The models to score. By default, every activity model that needs no pair parameters.
    basis : {"mole", "mass", "volume"}, optional
        What the amounts measure, if the table does not say.
    config, library, plugins, **choices
        As for `compose`.
    options : TableOptions, optional
        How to read the table.
    calibrate : path, optional
        A table of test results to calibrate each model with.
    leave_out : {"row", "system"}, optional
        Which tests a row does not learn from: by default those of its very blend, or else all of the same substances.
        If it is given without `calibrate`, the table's own rows are tests too.

    Returns
    -------
    Comparison
        One score a model, with errors in kelvin.

    Raises
    ------
    InputError
        If the table cannot be read, or has no measured row that can be used.

    Examples
    --------
    >>> import flashpoint
    >>> score = flashpoint.compare("docs/examples/measured/alcohols.csv", activity="ideal").scores[0]
    >>> round(max(abs(predicted - measured) for measured, predicted, _ in score.answered))
    2
    """
    check_keywords("compare", choices)
    if leave_out not in (None, *_LEFT_OUT):
        raise not_a_choice(f"leave_out: {leave_out!r} is not allowed.", str(leave_out), _LEFT_OUT, code="bad-argument")
    composer = Composer.open(config, library, plugins, **choices)
    composers = variants(composer, activity, mixing)
    read = read_table(composer, table, basis, options)
    rows, unreadable = measured_rows(read, with_bounds=True)
    if not rows:
        raise InputError(f"{table}: no row can be used. {unreadable[0]}", code="no-usable-rows")
    scores, told = [], []
    for label, variant in composers.items():
        learning = calibrated(variant, calibrate, basis)
        if leave_out and not calibrate:
            learning = variant.with_config(calibration=learn_from_table(variant.without_tests(), read)[0])
        if learning.has_tests:
            told = [f"Tests: each row learns from all but those of {_LEFT_OUT[leave_out or 'row']}."]
        solved = estimate_each(learning.with_config(held_out=leave_out or "row").knowing(read.definitions), rows)
        results = {i: rows[i].outcome(found) for i, found in solved}
        score = Score(
            model=label,
            ids=tuple(clean(row.id) for row in rows),
            lines=tuple(row.line for row in rows),
            measured=tuple(row.measured for row in rows if row.measured is not None),
            results=tuple(results[i] for i in range(len(rows))),
            bounds=frozenset(i for i, row in enumerate(rows) if row.measured_is_bound),
        )
        scores.append(score)
    return Comparison(
        scores=tuple(scores),
        unreadable=tuple(unreadable),
        notices=by_urgency(read.notices),
        reading=(*read.reading, *told),
    )


def _as_list(names: str | Sequence[str] | None) -> list[str]:
    return [names] if isinstance(names, str) else list(dict.fromkeys(names or ()))


def variants(
    composer: Composer, activity: str | Sequence[str] | None, mixing: str | Sequence[str] | None, *, every: bool = True
) -> dict[str, Composer]:
    """Return a composer for each mixing rule and activity model. With `every`, no named model means all."""
    rules = _as_list(mixing)
    several_rules = len(rules) > 1
    if not activity and (several_rules or not every):
        activity = composer.model_name("activity")
    by_label = {}
    for rule in rules or [composer.model_name("mixing")]:
        with_rule = composer.with_models(mixing=rule) if rules else composer
        for name, variant in _by_activity(with_rule, activity).items():
            uses_activity = variant is not with_rule
            by_label[f"{rule} + {name}" if several_rules and uses_activity else name] = variant
    return by_label


def _by_activity(composer: Composer, activity: str | Sequence[str] | None) -> dict[str, Composer]:
    """Return a composer for each activity model, the configured one first."""
    registry = composer.registry
    rule = registry.get("mixing", composer.model_name("mixing"))
    if not rule.judges_vapour:
        return {rule.name: composer}
    names = _as_list(activity)
    if not names:
        paired = {table.model for pair in composer.config.pairs for table in pair.tables}
        usable = [each for each in registry.entries("activity") if not each.info.pair_parameters or each.name in paired]
        names = [composer.model_name("activity"), *map(registry.unambiguous_name, usable)]
    return {name: composer.with_models(activity=name) for name in names}
