"""Takes the place of a mixing rule where there is nothing to mix."""

import numpy as np

from flashpoint.base.arrays import Array
from flashpoint.registry.entries import Entry
from flashpoint.specs.component import System
from flashpoint.specs.hooks import PROJECT
from flashpoint.specs.models import ModelInfo


class _ListedValue:
    info = ModelInfo(
        name="listed-value",
        summary="One substance's own flash point.",
        reference="none",
        valid_range="one substance, or none that is volatile",
        needs=("flash_point",),
    )

    def __init__(self, system: System) -> None:
        self._kelvin = system.values("flash_point").sum()

    def flash_point(self, x: Array) -> Array:
        return np.full(x.shape[1], self._kelvin)


LISTED_VALUE = Entry("mixing", _ListedValue, PROJECT)
