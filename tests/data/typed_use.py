"""A user's code, which must pass strict mypy."""

from typing import assert_type

import numpy as np

import flashpoint
from flashpoint.plugin import ActivityModel, Array, ClassificationScheme, ModelInfo, Sample, System, Verdict

calculator = flashpoint.compose(["ethanol", "water"])
assert_type(calculator.flash_point([0.3, 0.7]), float)
assert_type(calculator.flash_point({"ethanol": 3, "water": 7}, "mass"), float)
assert_type(calculator.flash_point([[0.3, 0.7], [0.1, 0.9]]), Array)
assert_type(calculator.flash_point(np.ones((3, 2))), float | Array)
calculator.estimate({"ethanol": 3, "water": 7})
calculator.gradient({"ethanol": 3.0, "water": 7.0})


class Plain:
    info = ModelInfo(name="plain", summary="", reference="", valid_range="")

    def __init__(self, system: System) -> None: ...

    def ln_gamma(self, T: Array, x: Array) -> Array:
        return np.zeros(x.shape)


class Shelf(ClassificationScheme):
    info = Plain.info
    limits_C = (40.0,)
    classes = ("cabinet",)

    def classify(self, sample: Sample) -> Verdict:
        return Verdict(None)


models: list[type[ActivityModel]] = [Plain]
scheme: ClassificationScheme = Shelf()
