"""The flash point of a BioSTEAM or thermosteam stream."""

import re
from collections.abc import Mapping
from typing import Any

import numpy as np

import flashpoint


class StreamFlashPoint:
    """Call it with a stream to get kelvin, or inf if the liquid has no flash point.

    `components` adds to or overrides what is looked up, by chemical ID: {"Lignin": {"role": "non-volatile"}}.
    Other keywords go to `flashpoint.compose`. Only the stream's liquid phases count.
    """

    def __init__(self, components: Mapping[str, Mapping[str, Any]] | None = None, **options: Any) -> None:
        self._components = dict(components or {})
        self._options = options
        self._calculators: dict[tuple[tuple[str, str, bool], ...], flashpoint.Calculator] = {}

    def __call__(self, stream: Any) -> float:
        calculator, flows = self._prepare(stream)
        return float(calculator.flash_point(flows))

    def estimate(self, stream: Any) -> flashpoint.Estimate:
        """With the interval, classes, sources and warnings."""
        calculator, flows = self._prepare(stream)
        return calculator.estimate(flows)

    def _prepare(self, stream: Any) -> tuple[flashpoint.Calculator, list[float]]:
        # A flowsheet's chemicals include many that a stream never holds, and that no table may know.
        flows = np.zeros(len(stream.chemicals.IDs))
        for phase in (phase for phase in stream.phases if phase in "lL"):
            flows += np.asarray((stream[phase] if len(stream.phases) > 1 else stream).imol[stream.chemicals.IDs])
        present = [(chemical, flow) for chemical, flow in zip(stream.chemicals, flows.tolist(), strict=True) if flow]
        if not present:
            raise flashpoint.InputError(
                f"The stream '{stream.ID}' is empty, or holds no liquid. Has it been simulated?"
            )
        key = tuple((chemical.ID, chemical.CAS, chemical.locked_state == "s") for chemical, _ in present)
        if key not in self._calculators:
            self._calculators[key] = flashpoint.compose([self._table(*each) for each in key], **self._options)
        return self._calculators[key], [flow for _, flow in present]

    def _table(self, name: str, cas: str, is_solid: bool) -> dict[str, Any]:
        own = self._components.get(name, {})
        # BioSTEAM fills the CAS field of a user-defined chemical with its ID.
        if re.fullmatch(r"\d+-\d\d-\d", cas or ""):
            return {"name": name, "cas": cas, **own}
        # Its ID is the user's own word. Under this label no table can take it for a chemical.
        label = f"{name} as defined in BioSTEAM"
        if own:
            return {"name": label, **own}
        if is_solid:
            return {"name": label, "role": "non-volatile", "role_source": "a solid"}
        raise flashpoint.MissingDataError(
            f"'{name}' has no CAS number. Say what it is, as in StreamFlashPoint({{'{name}': {{'like': 'decane', "
            "'flash_point': '41 C'}}), or give its 'cas'."
        )
