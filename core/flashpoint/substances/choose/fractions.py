"""Chooses the correlation for a petroleum fraction."""

import attrs

from flashpoint.base.errors import MissingDataError
from flashpoint.registry import defaults
from flashpoint.registry.discovery import Registry
from flashpoint.specs.component import Component
from flashpoint.substances.choose.correlations import Correlated, applicable, correlate
from flashpoint.substances.lookup.dossier import Dossier


def estimate_fraction(dossier: Dossier, component: Component, *, chosen: str | None, registry: Registry) -> Correlated:
    """Return the estimate by the correlation that the user chose, or else the lowest by the default ones."""
    if chosen:
        return correlate(registry.get("pure", chosen), dossier, component)
    entries = [entry for name in defaults.PURE_FOR_FRACTIONS for entry in registry.matching(name, "pure")[:1]]
    estimates = list(applicable(entries, dossier, component))
    if not estimates:
        raise MissingDataError(
            f"'{component.name}' is a petroleum fraction that no correlation suits. Give its flash_point.",
            code="missing-flash-point",
        )
    lowest = min(estimates, key=lambda estimate: estimate.datum.value)
    # A correlation scatters most where it runs high, and there it is not the one taken.
    uncertainty = min(estimate.datum.uncertainty or 0.0 for estimate in estimates)
    datum = attrs.evolve(lowest.datum, uncertainty=uncertainty)
    for typical in dossier.values("flash_point"):
        datum = datum.reaching(min(typical.value, datum.value))
    return attrs.evolve(lowest, datum=datum)
