import runpy
import subprocess
import sys

import dask.array as da
import numpy as np
import pytest

import flashpoint
from support import EXAMPLES

RECIPES = EXAMPLES / "recipes"


def test_scipy():
    names = runpy.run_path(RECIPES / "with_scipy.py")
    grid = np.random.default_rng(0).dirichlet([0.3, 1, 1], 50_000)
    cheapest = (grid @ names["price"])[names["calculator"].flash_point(grid, "mass") >= 333.15].min()
    assert names["best"].success
    assert cheapest - 0.01 < names["best"].fun <= cheapest + 1e-6


def test_pandas():
    found = runpy.run_path(RECIPES / "with_pandas.py")["frame"]["flash_point_C"]
    expected = flashpoint.compose(["water", "ethanol"]).flash_point([[60, 40], [90, 10]], "mass") - 273.15
    assert found.tolist() == pytest.approx([*expected, np.inf])


def test_dask():
    printed = subprocess.check_output([sys.executable, RECIPES / "with_dask.py"], text=True, timeout=300)
    amounts = da.random.default_rng(0).random((400_000, 3), chunks=(50_000, 3)).compute(scheduler="synchronous")
    share = (flashpoint.compose(["methanol", "ethanol", "water"], basis="mole").flash_point(amounts) < 296.15).mean()
    assert printed.startswith(f"{share:.4f}")
