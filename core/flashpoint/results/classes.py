"""Runs every classification scheme on a liquid, and sees whether its interval leaves the class in doubt."""

import json
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property, lru_cache
from typing import Any

import attrs

from flashpoint.base.display import Summary
from flashpoint.base.units import ZERO_CELSIUS
from flashpoint.registry.discovery import Registry
from flashpoint.registry.entries import Credit, Entry
from flashpoint.registry.parameters import by_default, fill
from flashpoint.specs.component import Component
from flashpoint.specs.schemes import Blend, ClassificationScheme, Sample, Verdict
from flashpoint.specs.sources import Table
from flashpoint.substances.resolved import Resolved

# In place of a class, so that a failure can never be read as "no class".
FAILED = "failed"


def rounded_celsius(kelvin: float | None) -> float | None:
    return None if kelvin is None else round(kelvin - ZERO_CELSIUS, 6)


@attrs.frozen
class Classification:
    verdicts: Mapping[str, Verdict]
    straddled: Mapping[str, tuple[float, ...]]
    """The schemes whose class is in doubt, each with its limits in °C that lie inside the interval."""
    _json_only: Mapping[str, Sequence[str]] = attrs.field(factory=dict, repr=False, eq=False)

    def to_dict(self) -> dict[str, Any]:
        return {
            name: verdict.to_dict()
            | {"in_doubt": name in self.straddled, "straddled_limits_C": list(self.straddled.get(name, ()))}
            for name, verdict in self.verdicts.items()
        }

    def doubting(self, schemes: Iterable[str]) -> "Classification":
        return attrs.evolve(self, straddled=dict.fromkeys(schemes, ()) | dict(self.straddled))

    def doubt(self, subject: str) -> Iterator[str]:
        if any(self.straddled.values()):
            yield _doubt(subject, tuple(self.straddled.items()))


@lru_cache(maxsize=1024)
def _doubt(subject: str, straddled: tuple[tuple[str, tuple[float, ...]], ...]) -> str:
    listed = ", ".join(f"{limit:g}" for limit in sorted({round(limit, 1) for _, each in straddled for limit in each}))
    schemes = ", ".join(name for name, inside in straddled if inside)
    return f"{subject} a class limit ({listed} °C), so the class is in doubt under {schemes}."


def shown_details(classification: Classification, name: str) -> str:
    """A verdict's meaning and its other details, on one line."""
    details, hidden = classification.verdicts[name].details, classification._json_only.get(name, ())
    return "; ".join(
        str(value) if key == "meaning" else f"{key}: {', '.join(map(str, value)) if isinstance(value, list) else value}"
        for key, value in details.items()
        if value is not None and key not in hidden and key != "error"
    )


def class_summary(headline: str, classification: Classification, notes: Iterable[str]) -> Summary:
    rows = [
        (name, shown_label(classification, name), shown_details(classification, name), " ".join(verdict.notes))
        for name, verdict in classification.verdicts.items()
    ]
    return Summary(headline, ("scheme", "class", "details", "notes"), rows, notes)


def shown_label(classification: Classification, name: str) -> str:
    label = classification.verdicts[name].label
    return f"{label or 'none'}{' (in doubt)' if name in classification.straddled and label is not FAILED else ''}"


def failures_of(classification: Classification) -> list[str]:
    return [verdict.details["error"] for verdict in classification.verdicts.values() if verdict.label is FAILED]


@attrs.frozen
class _Stranger:
    """Stands in for a third party's scheme: hands it its parameters, and keeps its failures its own."""

    entry: Entry
    scheme: ClassificationScheme | Verdict
    parameters: Mapping[str, Any]
    """By the name of their component."""
    shared: Any

    @property
    def info(self) -> Any:
        return self.entry.info

    @property
    def limits_C(self) -> Sequence[float]:
        return () if isinstance(self.scheme, Verdict) else self.scheme.limits_C

    @property
    def classes(self) -> Sequence[str]:
        return () if isinstance(self.scheme, Verdict) else self.scheme.classes

    @classmethod
    def of(cls, entry: Entry, resolved: Sequence[Resolved], shared: Sequence[Table]) -> "_Stranger":
        def filled(tables: Sequence[Table], slot: str) -> Any:
            schema, table = getattr(entry.info, slot), next((t for t in tables if t.model == entry.name), None)
            return schema and (fill(table, entry, slot) if table else by_default(schema))

        try:
            scheme = entry.model()
            sorted((0.0, *scheme.limits_C))
            own = {each.component.name: filled(each.tables, "component_parameters") for each in resolved}
            return cls(
                entry, scheme, own if entry.info.component_parameters else {}, filled(shared, "shared_parameters")
            )
        except (Exception, SystemExit) as error:
            return cls(entry, _failed(entry, error), {}, None)

    def classify(self, sample: Sample) -> Verdict:
        if isinstance(self.scheme, Verdict):
            return self.scheme
        try:
            verdict = self.scheme.classify(self._with_parameters(sample))
            if not isinstance(verdict, Verdict):
                raise TypeError(f"it returned {verdict!r:.200}, not a Verdict")
            details = json.loads(json.dumps(dict(verdict.details), allow_nan=False, default=_plain))
            notes = (verdict.notes,) if isinstance(verdict.notes, str) else tuple(map(str, verdict.notes))
            return Verdict(None if verdict.label is None else str(verdict.label), details, notes, verdict.in_doubt)
        except (Exception, SystemExit) as error:
            return _failed(self.entry, error)

    def _with_parameters(self, sample: Sample) -> Sample:
        if not self.parameters and self.shared is None:
            return sample
        own = tuple(attrs.evolve(each, parameters=self.parameters.get(each.name)) for each in sample.components)
        if sample.blend:
            return attrs.evolve(sample, blend=attrs.evolve(sample.blend, components=own), parameters=self.shared)
        return attrs.evolve(sample, substance=next(iter(own), None), parameters=self.shared)


def _plain(value: Any) -> Any:
    return value.tolist() if hasattr(value, "tolist") else str(value)


def _failed(entry: Entry, error: BaseException) -> Verdict:
    told = f"The {entry.label} failed with {type(error).__name__}: {error}. {entry.how_to_switch_off}"
    return Verdict(FAILED, {"error": told}, in_doubt=True)


@attrs.frozen
class Schemes:
    by_name: Mapping[str, ClassificationScheme]
    credits: tuple[Credit, ...]
    tables: tuple[tuple[tuple[str, ...], Table], ...]
    """Their parameters, each with its component, or with none if it is shared."""
    _json_only: Mapping[str, Sequence[str]]
    _stretches: dict[tuple[int, int], list[tuple[str, tuple[float, ...]]]] = attrs.field(
        factory=dict, init=False, eq=False
    )

    @classmethod
    def installed(
        cls, registry: Registry, resolved: Sequence[Resolved] = (), shared: Sequence[Table] = ()
    ) -> "Schemes":
        """A built-in scheme keeps its plain name, whatever else is installed."""
        entries = {
            entry.name if entry.is_built_in else registry.unambiguous_name(entry): entry
            for entry in registry.entries("scheme")
        }
        names = {entry.name for entry in entries.values()}
        owned = [((each.component.name,), table) for each in resolved for table in reversed(each.tables)]
        return cls(
            {
                name: each.model() if each.is_built_in else _Stranger.of(each, resolved, shared)
                for name, each in entries.items()
            },
            tuple(credit for entry in entries.values() for credit in entry.credits),
            tuple((owner, table) for owner, table in (*owned, *(((), t) for t in shared)) if table.model in names),
            {name: getattr(entry.model, "json_only", ()) for name, entry in entries.items()},
        )

    @cached_property
    def _limits(self) -> list[float]:
        return sorted({limit for scheme in self.by_name.values() for limit in scheme.limits_C})

    def _between(self, first: int, end: int) -> list[tuple[str, tuple[float, ...]]]:
        """The schemes that have some of these limits, each with its own."""
        if (first, end) not in self._stretches:
            limits = self._limits[first:end]
            own = ((name, tuple(each for each in s.limits_C if each in limits)) for name, s in self.by_name.items())
            self._stretches[first, end] = [(name, inside) for name, inside in own if inside]
        return self._stretches[first, end]

    def classify(
        self,
        flash_point: float | None,
        boiling_point: float | None,
        subject: Blend | Component | None = None,
        interval: tuple[float, float] | None = None,
    ) -> Classification:
        """Temperatures in kelvin."""
        blend, substance = (subject, None) if isinstance(subject, Blend) else (None, subject)
        boiling = rounded_celsius(boiling_point)
        sample = Sample(rounded_celsius(flash_point), boiling, blend, substance)
        verdicts = {name: scheme.classify(sample) for name, scheme in self.by_name.items()}
        straddled: dict[str, tuple[float, ...]] = {name: () for name, verdict in verdicts.items() if verdict.in_doubt}
        if interval:
            low, high = round(interval[0] - ZERO_CELSIUS, 6), round(interval[1] - ZERO_CELSIUS, 6)
            between = self._between(bisect_left(self._limits, low), bisect_right(self._limits, high))
            ends = (Sample(low, boiling, blend, substance), Sample(high, boiling, blend, substance)) if between else ()
            for name, inside in between:
                scheme, label = self.by_name[name], verdicts[name].label
                # An exemption can make a limit meaningless, so the ends are classified too, the likelier one first.
                for end in ends if inside[0] <= (sample.flash_point_C or 0) else ends[::-1]:
                    if scheme.classify(end).label != label:
                        straddled[name] = inside
                        break
        return Classification(verdicts, straddled, self._json_only)
