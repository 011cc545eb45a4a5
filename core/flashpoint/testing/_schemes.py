"""The check of a classification scheme."""

import json
import math
from collections.abc import Iterable, Iterator, Mapping
from itertools import pairwise
from typing import Any

import attrs
import numpy as np

from flashpoint.answer.classes import failed_scheme_notices
from flashpoint.calculator.composer import compose
from flashpoint.calculator.pure import pure
from flashpoint.engine.schemes import between
from flashpoint.registry.discovery import Registry
from flashpoint.specs.component import Component
from flashpoint.specs.schemes import Blend, Sample, Verdict
from flashpoint.testing._harness import pickled, registered, require

_MIXTURES = (
    {"ethanol": 40, "water": 60},
    {"ethanol": 0.1, "water": 99.9},
    {"toluene": 5, "water": 60, "titanium dioxide": 35},
    {"white spirit": 100},
    {"water": 100},
)


def check_classification_scheme(
    model: Any, *, reference: Mapping[float, str | None] | None = None, plugins: Iterable[object] = ()
) -> None:
    """Check that a scheme's classes change only at its limits, and never worsen as the flash point rises.

    Parameters
    ----------
    model, plugins
        As for `check_activity_model`.
    reference : mapping, optional
        From flash points in °C to their classes, for a liquid that boils at 400 °C.

    Examples
    --------
    >>> from flashpoint import Registry, testing
    >>> ghs = Registry().get("scheme", "ghs").model
    >>> testing.check_classification_scheme(ghs, reference={60: "3", 61: "4", 94: None})
    """
    with registered(model, "scheme", plugins) as registry:
        scheme = pickled(model())
        require(all(-100 < limit < 260 for limit in scheme.limits_C), "limits_C must be in °C")
        for boiling in (None, 20.0, 400.0):
            _check_order(scheme, Sample(None, boiling))
        if hasattr(scheme, "boiling_limits_C"):
            _check_boiling_limits(scheme)
        require(_classified(scheme, Sample(None, 100.0)).label is None, "no flash point must give no class")
        for flash_point, expected in (reference or {}).items():
            found = _classified(scheme, Sample(flash_point, 400.0)).label
            require(found == expected, f"{flash_point} °C gives the class {found}, and your reference has {expected}")
        if failure := next(_failures(model.info.name, registry), None):
            raise AssertionError(failure)
        if not (model.info.component_parameters or model.info.shared_parameters):
            # All that may be unknown of a blend is unknown of this one.
            _check_order(scheme, Sample(None, None, Blend((Component("a cut"),), None, 1, None)))


def _failures(name: str, registry: Registry) -> Iterator[str]:
    yield from map(str, failed_scheme_notices(pure("toluene", plugins=registry, schemes=[name]).classification))
    for mixture in _MIXTURES:
        estimate = compose(list(mixture), plugins=registry, schemes=[name]).estimate(mixture, "mass")
        yield from (f"on the blend {mixture}: {failure}" for failure in failed_scheme_notices(estimate.classification))
        declared = [*registry.get("scheme", name).model.classes, None]
        if estimate.classification.verdicts[name].label not in declared:
            yield f"on the blend {mixture}: every class must be declared"


def _classified(scheme: Any, sample: Sample) -> Verdict:
    try:
        verdict: Verdict = scheme.classify(sample)
        json.dumps(verdict.to_dict())
    except Exception as error:
        raise AssertionError(f"the scheme gives no Verdict of plain data for {sample}: {error!r}") from error
    return verdict


def _check_order(scheme: Any, sample: Sample) -> None:
    order = [*scheme.classes, None]
    points = sorted({*map(float, range(-80, 300, 2)), *(t + d for t in scheme.limits_C for d in (-1e-5, 0, 1e-5))})
    labels = [_classified(scheme, attrs.evolve(sample, flash_point_C=point)).label for point in points]
    require(all(label in order for label in labels), "every class must be declared")
    ranks = list(map(order.index, labels))
    require(ranks == sorted(ranks), "a higher flash point must not be more hazardous")
    for at in np.flatnonzero(np.diff(ranks)):
        require(bool({points[at], points[at + 1]} & set(scheme.limits_C)), f"undeclared limit near {points[at]} °C")


def _check_boiling_limits(scheme: Any) -> None:
    for flash_point in between(sorted(scheme.limits_C)):
        for low, high in pairwise(range(math.ceil(flash_point), 400, 5)):
            labels = {_classified(scheme, Sample(flash_point, float(boiling))).label for boiling in (low, high)}
            is_declared = any(low <= limit <= high for limit in scheme.boiling_limits_C)
            require(len(labels) == 1 or is_declared, f"boiling_limits_C lacks a limit between {low} and {high} °C")
