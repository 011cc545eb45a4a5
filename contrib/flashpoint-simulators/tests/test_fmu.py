"""An exported unit gives the calculator's numbers in FMPy."""

import json
import subprocess
import sys

import numpy as np
import pytest

import flashpoint

pytest.importorskip("fmpy")
export_fmu = pytest.importorskip("flashpoint_simulators.fmu").export_fmu

# In a process of its own, as a unit's library is never quite unloaded.
SIMULATION = """
import json, sys, fmpy, numpy as np
from fmpy.validation import validate_fmu
assert not validate_fmu(sys.argv[1]), validate_fmu(sys.argv[1])
inputs = np.array([(0, 0, 0), (1, 50, 50), (11, 0, 100)], [("time", float), ("_1_butanol", float), ("water", float)])
result = fmpy.simulate_fmu(sys.argv[1], stop_time=11, output_interval=1, input=inputs,
                           output=["_1_butanol", "water", "flash_point", "has_flash_point"])
print(json.dumps(result.tolist()))
"""


@pytest.mark.skipif(sys.platform == "darwin", reason="PythonFMU has no binary for macOS")
def test_a_tank_that_is_flushed_with_water(tmp_path):
    calculator = flashpoint.compose(["1-butanol", "water"])
    path = export_fmu(calculator, tmp_path / "tank.fmu", basis="mass")
    done = subprocess.run([sys.executable, "-c", SIMULATION, path], capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr
    rows = np.array(json.loads(done.stdout.splitlines()[-1]))
    expected = calculator.flash_point(rows[:, 1:3], "mass", invalid="nan")
    assert np.isfinite(expected).sum() >= 9
    assert rows[:, 3] == pytest.approx(expected, abs=0.01, nan_ok=True)
    assert (rows[:, 4] == np.isfinite(expected)).all()


def test_a_unit_needs_a_basis_and_its_own_ending(tmp_path):
    calculator = flashpoint.compose(["ethanol", "water"])
    for name, basis in ("unit.fmu", None), ("unit.toml", "mass"):
        with pytest.raises(flashpoint.InputError):
            export_fmu(calculator, tmp_path / name, basis)
    assert not list(tmp_path.iterdir())
