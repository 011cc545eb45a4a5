"""How well each model reproduces a table of measured mixtures."""

import math
from collections.abc import Callable, Iterable, Sequence
from operator import itemgetter
from typing import Any

import attrs
import numpy as np

from flashpoint.base.display import Displayed, Summary
from flashpoint.base.errors import InputError
from flashpoint.base.scale import to_celsius
from flashpoint.calculator.composer import PathLike
from flashpoint.config.files import ConfigLike
from flashpoint.registry import defaults
from flashpoint.registry.discovery import Registry
from flashpoint.results.estimate import Estimate, doubts_of, is_milder_than
from flashpoint.studies.batch.calibrate import calibrated_bench
from flashpoint.studies.batch.pooling import solve_rows
from flashpoint.studies.workbench import Workbench, measured_rows, require_measurements
from flashpoint.tables.cells import clean
from flashpoint.tables.grid import TableOptions

TOO_HIGH_K = 5.0
FAR_TOO_HIGH_K = 10.0


@attrs.frozen(repr=False)
class Score(Displayed):
    """One model's results. Errors are predicted less measured, so a positive one is on the hazardous side."""

    model: str
    ids: tuple[str, ...]
    measured: tuple[float, ...]
    results: tuple[Estimate | str, ...] = attrs.field(repr=False)
    bounds: frozenset[int] = frozenset()
    """The rows that did not flash up to their measured temperature."""

    @property
    def answered(self) -> list[tuple[float, float, Estimate]]:
        """Measured and predicted kelvin, where there are both."""
        return [
            (measured, result.flash_point_K, result)
            for measured, result in self._solved(flashed=True)
            if result.flash_point_K is not None
        ]

    def _summary(self) -> Summary:
        return Comparison((self,), (), ())._summary()

    def _solved(self, *, flashed: bool) -> list[tuple[float, Estimate]]:
        return [
            (measured, result)
            for row, (measured, result) in enumerate(zip(self.measured, self.results, strict=True))
            if isinstance(result, Estimate) and (row in self.bounds) != flashed
        ]

    def to_dict(self) -> dict[str, Any]:
        answered, flashed, unlit = self.answered, self._solved(flashed=True), self._solved(flashed=False)
        errors = np.array([predicted - measured for measured, predicted, _ in answered])
        low, high = np.array([each.interval_K for _, _, each in answered]).reshape(-1, 2).T
        tested = np.array([measured for measured, _, _ in answered])
        figures: dict[str, Callable[[], Any]] = {
            "mean_absolute_error_K": lambda: np.abs(errors).mean(),
            "median_absolute_error_K": lambda: np.median(np.abs(errors)),
            "max_error_K": lambda: np.abs(errors).max(),
            "bias_K": errors.mean,
            "share_too_high": lambda: (errors > TOO_HIGH_K).mean(),
            "share_in_interval": lambda: ((low <= tested) & (tested <= high)).mean(),
            "median_half_width_K": lambda: np.median(high - low) / 2,
        }
        # A flash that is missed altogether counts against these two.
        grave = {
            "share_far_too_high": [(each.flash_point_K or math.inf) > T + FAR_TOO_HIGH_K for T, each in flashed],
            "share_milder_class": [is_milder_than(each, T, defaults.SCHEME) for T, each in flashed],
        }
        return {
            "model": self.model,
            "total": len(self.ids),
            "answered": len(errors) + len(unlit),
            "coverage": (len(errors) + len(unlit)) / len(self.ids),
            **{key: float(figure()) if len(errors) else None for key, figure in figures.items()},
            **{key: float(np.mean(flags)) if flags else None for key, flags in grave.items()},
            "missed_flashes": len(flashed) - len(errors),
            "measured_without_flash": len(unlit),
            "false_alarms": sum((each.flash_point_K or math.inf) < bound for bound, each in unlit),
            "rows": [
                {
                    "id": name,
                    "measured_C": None if row in self.bounds else to_celsius(measured),
                    "predicted_C": None if isinstance(result, str) else result.flash_point_C,
                    "status": "error" if isinstance(result, str) else result.status,
                    "message": result if isinstance(result, str) else " ".join(doubts_of(result)),
                }
                for row, (name, measured, result) in enumerate(zip(self.ids, self.measured, self.results, strict=True))
            ],
        }


@attrs.frozen(repr=False)
class Comparison(Displayed):
    scores: tuple[Score, ...]
    unreadable: tuple[str, ...]
    warnings: tuple[str, ...]
    reading: tuple[str, ...] = ()
    """How the table was read."""

    def _summary(self) -> Summary:
        keys = ("model", "answered", "mean_absolute_error_K", "bias_K", "share_too_high", "share_in_interval")
        rows = (itemgetter(*keys)(score.to_dict()) for score in self.scores)
        headline = f"{', '.join(score.model for score in self.scores)} on {len(self.scores[0].ids)} mixtures"
        return Summary(headline, [key.replace("_", " ") for key in keys], rows, (*self.warnings, *self.unreadable))

    def to_dict(self) -> dict[str, Any]:
        scores = [score.to_dict() for score in self.scores]
        told = {key: list(getattr(self, key)) for key in ("unreadable", "warnings", "reading")}
        return {"models": scores, **told}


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
    **choices: Any,
) -> Comparison:
    """Scores models on measured mixtures: by default, every activity model that needs no pair parameters."""
    bench = Workbench.open(config, library, plugins, **choices)
    benches = variants(bench, activity, mixing)
    read = bench.read(table, basis, options)
    require_measurements(read)
    rows, unreadable = measured_rows(read.rows, with_bounds=True)
    if not rows:
        raise InputError(f"{table}: no row can be used. {unreadable[0]}")
    scores, bounds = [], frozenset(i for i, row in enumerate(rows) if row.measured_is_bound)
    for label, variant in benches.items():
        results = dict(solve_rows(calibrated_bench(variant, calibrate, basis), rows))
        ids, measured = tuple(clean(row.id) for row in rows), tuple(row.measured or 0.0 for row in rows)
        scores.append(Score(label, ids, measured, tuple(results[i] for i in range(len(rows))), bounds))
    return Comparison(tuple(scores), tuple(unreadable), tuple(read.notices), tuple(read.reading))


def _listed(names: str | Sequence[str] | None) -> list[str]:
    return [names] if isinstance(names, str) else list(dict.fromkeys(names or ()))


def variants(
    bench: Workbench, activity: str | Sequence[str] | None, mixing: str | Sequence[str] | None, *, every: bool = True
) -> dict[str, Workbench]:
    """The workbench under each mixing rule and activity model. With `every`, no named model means all of them."""
    rules, found = _listed(mixing), {}
    for rule in rules or [bench.config.models.mixing or defaults.MIXING]:
        ruled = bench.with_models(mixing=rule) if rules else bench
        named = activity or (None if every and len(rules) < 2 else bench.config.models.activity or defaults.ACTIVITY)
        for name, variant in _by_activity(ruled, named).items():
            found[f"{rule} + {name}" if len(rules) > 1 and variant is not ruled else name] = variant
    return found


def _by_activity(bench: Workbench, activity: str | Sequence[str] | None) -> dict[str, Workbench]:
    """The workbench under each activity model; the configured one comes first."""
    registry, chosen = bench.registry, bench.config.models
    rule = registry.get("mixing", chosen.mixing or defaults.MIXING)
    if not rule.judges_vapour:
        return {rule.name: bench}
    names = _listed(activity)
    if not names:
        paired = {table.model for pair in bench.config.pairs for table in pair.tables}
        usable = [each for each in registry.entries("activity") if not each.info.pair_parameters or each.name in paired]
        names = [chosen.activity or defaults.ACTIVITY, *map(registry.unambiguous_name, usable)]
    return {name: bench.with_models(activity=name) for name in names}
