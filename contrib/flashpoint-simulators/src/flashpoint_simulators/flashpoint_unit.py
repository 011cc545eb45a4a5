"""What runs inside an exported FMU. PythonFMU copies this file into it."""

import json
import math
import re
from functools import partial
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import SubElement

from pythonfmu import Boolean, Fmi2Causality, Fmi2Slave, Fmi2Variability, Real

import flashpoint

SETTINGS = "flashpoint.json"


class FlashPoint(Fmi2Slave):  # type: ignore[misc]
    description = "The closed-cup flash point of a liquid. An estimate is not a test result."

    def __init__(self, **arguments: Any) -> None:
        super().__init__(**arguments)
        settings = json.loads(Path(self.resources, SETTINGS).read_text(encoding="utf-8"))
        calculator = flashpoint.compose(settings["config"], basis=settings["basis"])
        self._step, self._amounts = calculator.stepper(), [0.0] * len(calculator.names)
        taken = {"flash_point", "has_flash_point"}
        for i, name in enumerate(calculator.names):
            variable = re.sub(r"^(?=\d)|[^A-Za-z0-9]", "_", name)
            while variable in taken:
                variable += "_"
            taken.add(variable)
            access = {"getter": partial(self._amounts.__getitem__, i), "setter": partial(self._amounts.__setitem__, i)}
            about = f"{name}, by {settings['basis']}"
            self.register_variable(Real(variable, causality=Fmi2Causality.input, description=about, **access))
        output = {"causality": Fmi2Causality.output}
        self.register_variable(Real("flash_point", description="kelvin", getter=self._flash_point, **output))
        self.register_variable(
            Boolean("has_flash_point", variability=Fmi2Variability.discrete, getter=self._has_flash_point, **output)
        )

    def _flash_point(self) -> float:
        """Return that of the inputs as they are now, so that the output never lags a step behind."""
        try:
            return self._step(self._amounts)
        except flashpoint.InputError:
            return math.nan

    def _has_flash_point(self) -> bool:
        return math.isfinite(self._flash_point())

    def to_xml(self, *arguments: Any, **keywords: Any) -> Any:
        """Add the list of initial unknowns, which the standard asks for and PythonFMU leaves out."""
        description = super().to_xml(*arguments, **keywords)
        structure = description.find("ModelStructure")
        if structure.find("InitialUnknowns") is None:
            SubElement(structure, "InitialUnknowns").extend(structure.find("Outputs"))
        return description

    def do_step(self, current_time: float, step_size: float) -> bool:
        return True
