"""The regulatory classes of a liquid, and whether its interval leaves them in doubt."""

import math
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from typing import Any

import attrs

from flashpoint.base.display import Summary
from flashpoint.base.notices import Notice, Severity
from flashpoint.base.units import ZERO_CELSIUS
from flashpoint.engine.schemes import FAILED, Schemes
from flashpoint.specs.component import Component
from flashpoint.specs.schemes import Blend, Sample, Verdict

# Enough to take off the noise of a conversion, so that 140 °F is 60 °C.
_STEPS_PER_K = 1e6


@attrs.frozen
class Classification:
    """A liquid's class under each scheme.

    Attributes
    ----------
    verdicts : mapping
        A `Verdict` for each scheme, by its name.
    straddled : mapping
        The schemes whose class is in doubt, each with its limits in °C that lie inside the interval.
    """

    verdicts: Mapping[str, Verdict]
    straddled: Mapping[str, tuple[float, ...]]
    _json_only: Mapping[str, Sequence[str]] = attrs.field(factory=dict, repr=False, eq=False)

    def to_dict(self) -> dict[str, Any]:
        return {
            name: verdict.to_dict()
            | {"in_doubt": name in self.straddled, "straddled_limits_C": list(self.straddled.get(name, ()))}
            for name, verdict in self.verdicts.items()
        }

    def doubting(self, schemes: Iterable[str]) -> "Classification":
        """Return a copy in which the classes of these schemes are in doubt too."""
        return attrs.evolve(self, straddled=dict.fromkeys(schemes, ()) | dict(self.straddled))

    def doubt(
        self, subject: str, *, code: str = "near-class-limit", severity: Severity = "doubt"
    ) -> tuple[Notice, ...]:
        """Return a notice that names the straddled limits, if there are any. `subject` begins its sentence."""
        if not any(self.straddled.values()):
            return ()
        return (_straddling_notice(subject, tuple(self.straddled.items()), code, severity),)


@lru_cache(maxsize=1024)
def _straddling_notice(
    subject: str, straddled: tuple[tuple[str, tuple[float, ...]], ...], code: str, severity: Severity
) -> Notice:
    limits = sorted({round(limit, 1) for _, inside in straddled for limit in inside})
    listed = ", ".join(f"{limit:g}" for limit in limits)
    schemes = ", ".join(name for name, inside in straddled if inside)
    return Notice(code, f"{subject} a class limit ({listed} °C), so the class is in doubt under {schemes}.", severity)


def classify_liquid(
    schemes: Schemes,
    *,
    flash_point_K: float | None,
    boiling_point_K: float | None,
    subject: Blend | Component | None = None,
    interval_K: tuple[float, float] | None = None,
) -> Classification:
    """Run every scheme. A class is in doubt if an end of the interval would get another."""
    blend, substance = (subject, None) if isinstance(subject, Blend) else (None, subject)
    flash_point_C = None if flash_point_K is None else _rounded_celsius(flash_point_K)
    boiling_point_C = None if boiling_point_K is None else _rounded_celsius(boiling_point_K)
    sample = Sample(flash_point_C, boiling_point_C, blend, substance)
    verdicts = {name: scheme.classify(sample) for name, scheme in schemes.by_name.items()}
    straddled: dict[str, tuple[float, ...]] = {name: () for name, verdict in verdicts.items() if verdict.in_doubt}
    if interval_K:
        low_C, high_C = _rounded_celsius(interval_K[0]), _rounded_celsius(interval_K[1])
        if limits_by_scheme := schemes.limits_between(low_C, high_C):
            low, high = (
                Sample(low_C, boiling_point_C, blend, substance),
                Sample(high_C, boiling_point_C, blend, substance),
            )
            for name, limits in limits_by_scheme.items():
                # An exemption can make a limit meaningless, so the ends are classified too, the likelier one first.
                first, second = (low, high) if limits[0] <= (flash_point_C or 0) else (high, low)
                classify, label = schemes.by_name[name].classify, verdicts[name].label
                if classify(first).label != label or classify(second).label != label:
                    straddled[name] = limits
    return Classification(verdicts, straddled, schemes.json_only)


def _rounded_celsius(kelvin: float) -> float:
    # Several times as fast as round(), and a table does this four times a row.
    return ((kelvin - ZERO_CELSIUS) * _STEPS_PER_K + 0.5) // 1 / _STEPS_PER_K if kelvin < math.inf else kelvin


def severity_rank(schemes: Schemes, name: str, label: str | None) -> int:
    """0 for a scheme's most hazardous class, rising to its highest for no class at all."""
    classes = list(schemes.by_name[name].classes)
    if label is None:
        return len(classes)
    return classes.index(label) if label in classes else 0


def failed_scheme_notices(classification: Classification) -> list[Notice]:
    failed = (verdict for verdict in classification.verdicts.values() if verdict.label == FAILED)
    return [Notice("scheme-failed", verdict.details["error"]) for verdict in failed if "error" in verdict.details]


def shown_label(classification: Classification, name: str) -> str:
    label = classification.verdicts[name].label
    return f"{label or 'none'}{' (in doubt)' if name in classification.straddled and label != FAILED else ''}"


def shown_details(classification: Classification, name: str) -> str:
    """A verdict's meaning and its other details, on one line."""
    hidden = ("error", *classification._json_only.get(name, ()))
    texts = []
    for key, value in classification.verdicts[name].details.items():
        if value is not None and key not in hidden:
            text = ", ".join(map(str, value)) if isinstance(value, list) else str(value)
            texts.append(text if key == "meaning" else f"{key}: {text}")
    return "; ".join(texts)


def class_summary(headline: str, classification: Classification, notes: Iterable[str]) -> Summary:
    rows = [
        (name, shown_label(classification, name), shown_details(classification, name), " ".join(verdict.notes))
        for name, verdict in classification.verdicts.items()
    ]
    return Summary(headline=headline, header=("scheme", "class", "details", "notes"), rows=rows, notes=notes)
