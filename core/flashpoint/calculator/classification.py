"""Runs every classification scheme on a liquid, and sees whether its interval leaves the class in doubt."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import attrs

from flashpoint.base.errors import FlashpointError, PluginError
from flashpoint.base.units import ZERO_CELSIUS
from flashpoint.registry.discovery import Registry
from flashpoint.registry.guards import blame, failure
from flashpoint.specs.schemes import Blend, ClassificationScheme, Sample, Verdict


def rounded_celsius(kelvin: float | None) -> float | None:
    return None if kelvin is None else round(kelvin - ZERO_CELSIUS, 6)


@attrs.frozen
class Classification:
    verdicts: Mapping[str, Verdict]
    straddled: Mapping[str, tuple[float, ...]]
    """The schemes whose class is in doubt, each with its limits in °C that lie inside the interval."""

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
            limits = sorted({round(limit, 1) for each in self.straddled.values() for limit in each})
            listed = ", ".join(f"{limit:g}" for limit in limits)
            schemes = ", ".join(name for name, inside in self.straddled.items() if inside)
            yield f"{subject} a class limit ({listed} °C), so the class is in doubt under {schemes}."


@attrs.frozen
class Schemes:
    _schemes: tuple[tuple[str, ClassificationScheme], ...]

    @property
    def by_name(self) -> dict[str, ClassificationScheme]:
        return dict(self._schemes)

    @classmethod
    def installed(cls, registry: Registry) -> "Schemes":
        schemes = {}
        for entry in registry.entries("scheme"):
            with blame(entry.label):
                schemes[registry.unambiguous_name(entry)] = entry.model()
        return cls(tuple(schemes.items()))

    def classify(
        self,
        flash_point: float | None,
        boiling_point: float | None,
        blend: Blend | None = None,
        interval: tuple[float, float] | None = None,
    ) -> Classification:
        """Temperatures in kelvin."""
        sample = Sample(rounded_celsius(flash_point), rounded_celsius(boiling_point), blend)
        verdicts = {name: _verdict(name, scheme, sample) for name, scheme in self._schemes}
        straddled = {}
        if interval:
            low, high = round(interval[0] - ZERO_CELSIUS, 6), round(interval[1] - ZERO_CELSIUS, 6)
            ends = Sample(low, sample.boiling_point_C, blend), Sample(high, sample.boiling_point_C, blend)
            for name, scheme in self._schemes:
                inside = [limit for limit in scheme.limits_C if low <= limit <= high]
                # An exemption can make a limit meaningless, so the ends are classified too.
                if inside and _verdict(name, scheme, ends[0]).label != _verdict(name, scheme, ends[1]).label:
                    straddled[name] = tuple(inside)
        return Classification(verdicts, straddled)


def _verdict(name: str, scheme: ClassificationScheme, sample: Sample) -> Verdict:
    try:
        verdict = scheme.classify(sample)
    except FlashpointError:
        raise
    except Exception as error:
        raise failure(f"scheme '{name}'", error) from error
    if not isinstance(verdict, Verdict):
        raise PluginError(f"The scheme '{name}' returned {verdict!r}, not a Verdict. Report it to its author.")
    return verdict
