"""Holds the chosen models' answer against the default models' and against the pure components."""

from collections.abc import Iterator

import numpy as np

from flashpoint.base.arrays import Array, Mask
from flashpoint.base.notices import Notice
from flashpoint.engine.assembly import Assembly
from flashpoint.registry import defaults
from flashpoint.uncertainty.lower_bound import LowerBound

# How far the answer lies above the other reading. All chosen by judgement.
_NEGLIGIBLE_GAP_K = 0.1
_NOTABLE_GAP_K = 8.0  # worth a warning
_GRAVE_GAP_K = 15.0  # no class is certain
_OVERREACH_K = 4.0  # the interval reaches at most this far past the other reading

_DEFAULT_MODELS = (defaults.MIXING, defaults.ACTIVITY)


def lower_readings(
    assembly: Assembly, z: Array, T: Array, by_default_models: Array | None, *, is_diluted: Mask
) -> Iterator[LowerBound]:
    """`by_default_models` are the flash points under the default models, if those are others and could be used."""
    if assembly.is_trusted:
        return
    chosen = " with ".join(assembly.models.values())
    if by_default_models is not None:
        text = f"Here {chosen} gives a much milder result than the default, {defaults.MIXING} with {defaults.ACTIVITY}."
        yield _bound("gap to the default model", Notice("milder-than-default", text), T, other=by_default_models)
    elif any(binding.warnings for binding in assembly.bindings if binding.entry.name not in _DEFAULT_MODELS):
        text = f"{chosen} is outside its range, and the data do not allow a check by the default model."
        lowest = assembly.lowest_present("flash_point", z, if_unknown=np.inf)
        yield _bound("gap to the lowest part", Notice("model-unchecked", text), T, other=lowest)
    # An inert component has no flash point, so a mixture that holds one has no bound here.
    highest = np.where(is_diluted, np.inf, assembly.highest_present("flash_point", z, if_unknown=np.inf))
    text = "The result lies above the flash point of every part, which is rare."
    yield _bound("gap to the parts", Notice("above-all-components", text), T, other=highest)


def _bound(name: str, notice: Notice, T: Array, *, other: Array) -> LowerBound:
    gap = np.where(np.isfinite(other), T - other, 0.0)
    warning = Notice(notice.code, f"{notice} The interval reaches the lower reading.")
    doubt = Notice(notice.code, f"{warning} No class is certain.", "doubt")
    return LowerBound(
        name=name,
        kelvin=np.where(gap > _NEGLIGIBLE_GAP_K, other - np.minimum(gap / 2, _OVERREACH_K), np.inf),
        notices=((warning, (gap > _NOTABLE_GAP_K) & (gap <= _GRAVE_GAP_K)), (doubt, gap > _GRAVE_GAP_K)),
    )
