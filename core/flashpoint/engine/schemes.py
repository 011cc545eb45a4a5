"""The classification schemes of one calculation, with their parameters."""

import json
from collections.abc import Mapping, Sequence
from functools import cached_property
from itertools import pairwise
from typing import Any

import attrs

from flashpoint.registry.discovery import Registry, schemes_are_chosen, schemes_to_run
from flashpoint.registry.entries import Credit, Entry
from flashpoint.registry.parameters import by_default, fill
from flashpoint.specs.schemes import ClassificationScheme, Sample, Verdict
from flashpoint.specs.sources import Table
from flashpoint.substances.resolved import Resolved

# In place of a class, so that a failure can never be read as "no class".
FAILED = "failed"
_ROOM_C, _BEYOND_LIMIT_K = 20.0, 1.0

OwnedTable = tuple[tuple[str, ...], Table]
"""A model's table, with the components that it belongs to: one, two, or none if it is shared."""


@attrs.frozen(kw_only=True)
class Schemes:
    by_name: Mapping[str, ClassificationScheme]
    credits: tuple[Credit, ...]
    tables: tuple[OwnedTable, ...]
    json_only: Mapping[str, Sequence[str]]
    """For each scheme, the details of a verdict that only programs are given."""
    are_chosen: bool
    """Whether the user has named them, or their region."""
    _labels: dict[tuple[str, float | None], list[str | None]] = attrs.field(factory=dict, init=False, eq=False)

    @classmethod
    def installed(
        cls, registry: Registry, resolved: Sequence[Resolved] = (), shared: Sequence[Table] = ()
    ) -> "Schemes":
        """A built-in scheme keeps its plain name, whatever else is installed."""
        entries = {
            entry.name if entry.is_built_in else registry.unambiguous_name(entry): entry
            for entry in schemes_to_run(registry)
        }
        names = {entry.name for entry in entries.values()}
        tables: list[OwnedTable] = [
            ((each.component.name,), table) for each in resolved for table in reversed(each.tables)
        ]
        tables += [((), table) for table in shared]
        return cls(
            by_name={
                name: entry.model() if entry.is_built_in else _GuardedScheme.bind(entry, resolved, shared)
                for name, entry in entries.items()
            },
            credits=tuple(credit for entry in entries.values() for credit in entry.credits),
            tables=tuple((owner, table) for owner, table in tables if table.model in names),
            are_chosen=schemes_are_chosen(registry),
            json_only={name: getattr(entry.model, "json_only", ()) for name, entry in entries.items()},
        )

    @cached_property
    def limits_C(self) -> list[float]:
        """The flash points at which any scheme's class changes, in rising order."""
        return sorted({limit for scheme in self.by_name.values() for limit in scheme.limits_C})

    @cached_property
    def boiling_limits_C(self) -> list[float]:
        return sorted({limit for each in self.by_name.values() for limit in getattr(each, "boiling_limits_C", ())})

    @cached_property
    def stretches(self) -> dict[str, list[tuple[int, float]]]:
        """For each scheme, the stretches between its own limits: the position of each one's upper end among
        `limits_C`, and a flash point within it.
        """
        result = {}
        for name, scheme in self.by_name.items():
            own = sorted(scheme.limits_C)
            result[name] = list(zip([*map(self.limits_C.index, own), len(self.limits_C)], between(own), strict=True))
        return result

    def labels(self, name: str, without_flash: Sample) -> list[str | None]:
        """Return a liquid's class in each of a scheme's `stretches`, and last that with no flash point."""
        scheme, boiling = self.by_name[name], without_flash.boiling_point_C
        if (labels := self._labels.get((name, boiling))) is None:
            blend, substance = without_flash.blend, without_flash.substance
            samples = [Sample(celsius, boiling, blend, substance) for _, celsius in self.stretches[name]]
            labels = [scheme.classify(sample).label for sample in (*samples, without_flash)]
            if getattr(scheme, "by_numbers_alone", False):
                self._labels[name, boiling] = labels
        return labels


def between(limits: Sequence[float]) -> list[float]:
    """Return a temperature below the first of these rising limits, one between each two, and one above the last."""
    if not limits:
        return [_ROOM_C]
    return [limits[0] - _BEYOND_LIMIT_K, *((a + b) / 2 for a, b in pairwise(limits)), limits[-1] + _BEYOND_LIMIT_K]


@attrs.frozen(kw_only=True)
class _GuardedScheme:
    """Wraps a third party's scheme: hands it its parameters, and keeps its failures from the other schemes."""

    entry: Entry
    scheme: ClassificationScheme | Verdict
    """A failed verdict, if the scheme could not even be set up."""
    component_parameters: Mapping[str, Any] = attrs.Factory(dict)
    shared_parameters: Any = None

    @property
    def info(self) -> Any:
        return self.entry.info

    @property
    def limits_C(self) -> Sequence[float]:
        return () if isinstance(self.scheme, Verdict) else self.scheme.limits_C

    @property
    def boiling_limits_C(self) -> Sequence[float]:
        return getattr(self.scheme, "boiling_limits_C", ())

    @property
    def by_numbers_alone(self) -> bool:
        return getattr(self.scheme, "by_numbers_alone", False)

    @property
    def regions(self) -> Sequence[str]:
        return getattr(self.entry.model, "regions", ())

    @property
    def classes(self) -> Sequence[str]:
        return () if isinstance(self.scheme, Verdict) else self.scheme.classes

    @classmethod
    def bind(cls, entry: Entry, resolved: Sequence[Resolved], shared: Sequence[Table]) -> "_GuardedScheme":
        try:
            scheme = entry.model()
            sorted((0.0, *scheme.limits_C))  # Fails unless the limits are numbers.
            by_component = {
                each.component.name: _parameters(entry, each.tables, "component_parameters") for each in resolved
            }
            return cls(
                entry=entry,
                scheme=scheme,
                component_parameters=by_component if entry.info.component_parameters else {},
                shared_parameters=_parameters(entry, shared, "shared_parameters"),
            )
        except (Exception, SystemExit) as error:
            return cls(entry=entry, scheme=_failed(entry, error))

    def classify(self, sample: Sample) -> Verdict:
        if isinstance(self.scheme, Verdict):
            return self.scheme
        try:
            verdict = self.scheme.classify(self._with_parameters(sample))
            if not isinstance(verdict, Verdict):
                raise TypeError(f"it returned {verdict!r:.200}, not a Verdict")
            return Verdict(
                label=None if verdict.label is None else str(verdict.label),
                details=json.loads(json.dumps(dict(verdict.details), allow_nan=False, default=_as_plain_data)),
                notes=(verdict.notes,) if isinstance(verdict.notes, str) else tuple(map(str, verdict.notes)),
                in_doubt=verdict.in_doubt,
            )
        except (Exception, SystemExit) as error:
            return _failed(self.entry, error)

    def _with_parameters(self, sample: Sample) -> Sample:
        if not self.component_parameters and self.shared_parameters is None:
            return sample
        components = tuple(
            attrs.evolve(each, parameters=self.component_parameters.get(each.name)) for each in sample.components
        )
        sample = attrs.evolve(sample, parameters=self.shared_parameters)
        if sample.blend:
            return attrs.evolve(sample, blend=attrs.evolve(sample.blend, components=components))
        return attrs.evolve(sample, substance=next(iter(components), None))


def _parameters(entry: Entry, tables: Sequence[Table], slot: str) -> Any:
    schema = getattr(entry.info, slot)
    if schema is None:
        return None
    table = next((table for table in tables if table.model == entry.name), None)
    return fill(table, entry, slot) if table else by_default(schema)


def _as_plain_data(value: Any) -> Any:
    return value.tolist() if hasattr(value, "tolist") else str(value)


def _failed(entry: Entry, error: BaseException) -> Verdict:
    message = f"The {entry.label} failed with {type(error).__name__}: {error}. {entry.how_to_switch_off}"
    return Verdict(FAILED, {"error": message}, in_doubt=True)
