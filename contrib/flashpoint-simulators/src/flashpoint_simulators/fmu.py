"""A calculator as a functional mock-up unit, for co-simulation by FMI 2.0."""

import json
import os
import shutil
import tempfile
from pathlib import Path
from typing import Literal

from pythonfmu import FmuBuilder

import flashpoint
from flashpoint.toolkit import atomic_output, check_output
from flashpoint_simulators import flashpoint_unit


def export_fmu(
    calculator: flashpoint.Calculator,
    path: str | os.PathLike[str],
    basis: Literal["mole", "mass", "volume"] | None = None,
) -> Path:
    """Write an FMU with an input for each component's amount, and the flash point as its output.

    It holds the calculator's frozen config, and runs wherever Python has flashpoint and its plugins installed.

    Parameters
    ----------
    calculator : Calculator
    path : path
        The .fmu file to write.
    basis : {"mole", "mass", "volume"}, optional
        What the inputs measure.

    Returns
    -------
    Path
        That of the file. Its inputs bear the components' names, with an underscore for each other sign than a letter
        or a digit. Its output `flash_point` is in kelvin: inf if there is none, and NaN while the inputs are no liquid
        or having none is in doubt. The output `has_flash_point` is true if it is a number.
    """
    target, settings = Path(path), {"config": calculator.to_config(), "basis": calculator.basis_for(basis)}
    check_output(target, (), (".fmu",))
    with tempfile.TemporaryDirectory() as folder, atomic_output(target) as scratch:
        resource = Path(folder, flashpoint_unit.SETTINGS)
        resource.write_text(json.dumps(settings), encoding="utf-8")
        built = FmuBuilder.build_FMU(flashpoint_unit.__file__, dest=Path(folder, "unit.fmu"), project_files=[resource])
        shutil.copyfile(built, scratch)
    return target
