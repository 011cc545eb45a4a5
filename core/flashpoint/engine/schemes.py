"""The classification schemes of one calculation, with their parameters."""

import copy
import json
import math
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from functools import cached_property
from itertools import pairwise
from typing import Any, cast

import attrs

from flashpoint.registry import defaults
from flashpoint.registry.discovery import Registry, schemes_are_chosen, schemes_to_run
from flashpoint.registry.entries import Credit, Entry
from flashpoint.registry.parameters import by_default, fill
from flashpoint.specs.schemes import ClassificationScheme, Sample, Verdict
from flashpoint.specs.sources import Table
from flashpoint.substances.resolved import Resolved

# In place of a class, so that a failure can never be read as "no class".
FAILED = "failed"
_ROOM_C, _BEYOND_LIMIT_K = 20.0, 1.0
# A rough boiling point is exact up to 53 °C (EXACT_BOILING_BELOW_K). This leaves room for its error above that.
_HIGHEST_LIMIT_FOR_ROUGH_C = 40.0

_MOST_VERDICTS_KEPT = 1024

OwnedTable = tuple[tuple[str, ...], Table]
"""A model's table, with the components that it belongs to: one, two, or none if it is shared."""


@attrs.frozen(kw_only=True)
class Schemes:
    by_name: Mapping[str, ClassificationScheme]
    credits: tuple[Credit, ...]
    tables: tuple[OwnedTable, ...]
    are_chosen: bool
    """Whether the user has named them, or their region."""
    facts: Mapping[str, str] = attrs.Factory(dict)
    """As they were written, and checked."""
    _variants: dict[tuple[tuple[str, str], ...], "Schemes"] = attrs.field(factory=dict, init=False, eq=False)
    _labels: dict[tuple[str, float | None], list[str | None]] = attrs.field(factory=dict, init=False, eq=False)

    @classmethod
    def installed(
        cls, registry: Registry, resolved: Sequence[Resolved] = (), shared: Sequence[Table] = ()
    ) -> "Schemes":
        """Bind the schemes that are to run. A built-in one keeps its plain name, whatever else is installed."""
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
            by_name={name: _GuardedScheme(entry, resolved, shared) for name, entry in entries.items()},
            credits=tuple(credit for entry in entries.values() for credit in entry.credits),
            tables=tuple((owner, table) for owner, table in tables if table.model in names),
            are_chosen=schemes_are_chosen(registry),
        )

    def with_facts(self, facts: Mapping[str, str]) -> "Schemes":
        """Return the schemes with these facts in place of their own. The rows of a table share them."""
        if facts == self.facts:
            return self
        if (key := tuple(facts.items())) not in self._variants:
            by_name = {name: cast(_GuardedScheme, each).with_facts(facts) for name, each in self.by_name.items()}
            self._variants[key] = attrs.evolve(self, by_name=by_name, facts=dict(facts))
        return self._variants[key]

    @cached_property
    def local(self) -> list[str]:
        """The names of the chosen schemes, or else of those that apply everywhere. The default one comes first."""
        names = [name for name, each in self.by_name.items() if self.are_chosen or not getattr(each, "regions", ())]
        return sorted(names, key=lambda name: name != defaults.SCHEME)

    @cached_property
    def limits_C(self) -> list[float]:
        """The flash points at which any scheme's class changes, in rising order."""
        return sorted({limit for scheme in self.by_name.values() for limit in scheme.limits_C})

    @cached_property
    def boiling_limits_C(self) -> list[float]:
        return sorted({limit for each in self.by_name.values() for limit in getattr(each, "boiling_limits_C", ())})

    @cached_property
    def declare_boiling_limits(self) -> bool:
        """Whether every scheme has `boiling_limits_C`. One without may change its class at any boiling point."""
        return all(hasattr(each, "boiling_limits_C") for each in self.by_name.values())

    @property
    def allow_rough_boiling_point(self) -> bool:
        """Whether no class depends on a boiling point that is high enough to be solved only roughly."""
        return self.declare_boiling_limits and all(each <= _HIGHEST_LIMIT_FOR_ROUGH_C for each in self.boiling_limits_C)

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

    def label(self, name: str, sample: Sample) -> str | None:
        """Return a liquid's class under the scheme of this `name`."""
        return cast(_GuardedScheme, self.by_name[name]).label_of(sample)

    def labels(self, name: str, without_flash: Sample) -> list[str | None]:
        """Return a liquid's class in each of a scheme's `stretches`, and last that with no flash point."""
        scheme, boiling = self.by_name[name], without_flash.boiling_point_C
        if (labels := self._labels.get((name, boiling))) is None:
            blend, substance = without_flash.blend, without_flash.substance
            samples = [Sample(celsius, boiling, blend, substance) for _, celsius in self.stretches[name]]
            labels = list(map(cast(_GuardedScheme, scheme).label_of, (*samples, without_flash)))
            highest = max(getattr(scheme, "boiling_limits_C", ()), default=-math.inf)
            if getattr(scheme, "by_numbers_alone", False) and boiling is not None and boiling > highest:
                self._labels[name, boiling] = labels
        return labels


def between(limits: Sequence[float]) -> list[float]:
    """Return a temperature below the first of these rising limits, one between each two, and one above the last."""
    if not limits:
        return [_ROOM_C]
    return [limits[0] - _BEYOND_LIMIT_K, *((a + b) / 2 for a, b in pairwise(limits)), limits[-1] + _BEYOND_LIMIT_K]


class _GuardedScheme:
    """Wraps a scheme: hands it its parameters, and keeps its failures from the other schemes."""

    def __init__(self, entry: Entry, resolved: Sequence[Resolved], shared: Sequence[Table]) -> None:
        self.entry, self.info = entry, entry.info
        self.facts: dict[str, Any] = {}
        self.failure: Verdict | None = None
        """The verdict on every liquid, if the scheme could not even be set up."""
        self._seen: dict[int, tuple[Verdict, Verdict]] = {}
        """By its id, each verdict that the scheme gave and its plain copy. Most schemes reuse a few verdicts."""
        try:
            self.scheme = entry.model()
            sorted((0.0, *self.scheme.limits_C))  # Fails unless the limits are numbers.
            self.limits_C, self.classes = self.scheme.limits_C, self.scheme.classes
            members = resolved if entry.info.component_parameters else ()
            self.component_parameters = {
                each.component.name: _parameters(entry, each.tables, "component_parameters") for each in members
            }
            self.shared_parameters = _parameters(entry, shared, "shared_parameters")
        except (Exception, SystemExit) as error:
            self.scheme, self.failure = entry.model, _failed(entry, error)
            self.limits_C = self.classes = self.boiling_limits_C = ()
        self.by_numbers_alone = getattr(self.scheme, "by_numbers_alone", False)
        is_plain = not (self.failure or entry.info.component_parameters or entry.info.shared_parameters)
        self._label_of: Callable[[Sample], str | None] | None = (
            getattr(self.scheme, "label_of", None) if is_plain else None
        )

    def with_facts(self, written: Mapping[str, str]) -> "_GuardedScheme":
        """Return a copy that tells the scheme those of these facts which it declares."""
        other = copy.copy(self)
        if not self.failure:
            declared = getattr(self.scheme, "facts", ())
            other.facts = {fact.name: fact.read(written[fact.name]) for fact in declared if fact.name in written}
            further = self.scheme.limits_with(other.facts) if hasattr(self.scheme, "limits_with") else ()
            other.limits_C = tuple(sorted({*self.scheme.limits_C, *further}))
            other.by_numbers_alone = getattr(self.scheme, "by_numbers_alone", False) and not other.facts
        return other

    def __getattr__(self, name: str) -> Any:
        if name not in ("boiling_limits_C", "title", "regions", "caveat", "class_names", "json_only"):
            raise AttributeError(name)
        return getattr(self.scheme, name)

    def label_of(self, sample: Sample) -> str | None:
        """Return the class alone, which a scheme may find more quickly than its whole verdict."""
        if self._label_of and not self.facts:
            with suppress(Exception):  # `classify` meets the failure again, and tells of it.
                return self._label_of(sample)
        return self.classify(sample).label

    def classify(self, sample: Sample) -> Verdict:
        if self.failure:
            return self.failure
        try:
            if self.component_parameters or self.shared_parameters is not None:
                sample = self._with_parameters(sample)
            verdict = self.scheme.classify(attrs.evolve(sample, facts=self.facts) if self.facts else sample)
            seen = self._seen.get(id(verdict))
            if seen is None or seen[0] is not verdict:
                if len(self._seen) > _MOST_VERDICTS_KEPT:
                    self._seen.clear()
                seen = self._seen[id(verdict)] = verdict, _as_plain_verdict(verdict)
            return seen[1]
        except (Exception, SystemExit) as error:
            return _failed(self.entry, error)

    def _with_parameters(self, sample: Sample) -> Sample:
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


def _as_plain_verdict(verdict: object) -> Verdict:
    """Return the verdict with nothing in it that JSON cannot hold."""
    if not isinstance(verdict, Verdict):
        raise TypeError(f"it returned {verdict!r:.200}, not a Verdict")
    return Verdict(
        label=None if verdict.label is None else str(verdict.label),
        details=json.loads(json.dumps(dict(verdict.details), allow_nan=False, default=_as_plain_data)),
        notes=(verdict.notes,) if isinstance(verdict.notes, str) else tuple(map(str, verdict.notes)),
        in_doubt=verdict.in_doubt,
        remarks=tuple(map(str, verdict.remarks)),
        needs_test=tuple(map(str, verdict.needs_test)),
    )


def _as_plain_data(value: Any) -> Any:
    return value.tolist() if hasattr(value, "tolist") else str(value)


def _failed(entry: Entry, error: BaseException) -> Verdict:
    message = f"The {entry.label} failed with {type(error).__name__}: {error}. {entry.how_to_switch_off}"
    return Verdict(FAILED, {"error": message}, in_doubt=True)
