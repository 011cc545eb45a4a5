"""A flash point for every row of a data frame. Columns are matched by name, in any order."""

import pandas as pd

import flashpoint

frame = pd.DataFrame({"tank": ["A", "B", "C"], "water": [60, 90, 100], "ethanol": [40, 10, 0]})
calculator = flashpoint.compose(["ethanol", "water"])
frame["flash_point_C"] = calculator.flash_point(frame.drop(columns="tank"), "mass") - 273.15
print(frame)
