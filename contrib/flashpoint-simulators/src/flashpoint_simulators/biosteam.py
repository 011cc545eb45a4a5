"""The flash point of a BioSTEAM or thermosteam stream."""

import math
import re
from collections.abc import Mapping
from typing import Any

import numpy as np

import flashpoint
from flashpoint.plugin import Component

# What `default=True` fills in. With that molar mass, a chemical's molar flow is really its mass flow.
_DEFAULT_G_MOL, _DEFAULT_KG_M3 = 1.0, 1000.0
_60_FAHRENHEIT_K, _ATMOSPHERE_PA = 288.71, 101325.0


class StreamFlashPoint:
    """Call it with a stream to get kelvin, or inf if the liquid has no flash point.

    Only the stream's liquid phases count. A liquid of your own that has a boiling point, and a hydrocarbon's density
    or formula, is taken as a petroleum fraction. tests/test_biosteam.py has a whole flowsheet.

    Parameters
    ----------
    components : mapping, optional
        Adds to or overrides what is looked up, by chemical ID: {"Lignin": {"role": "non-volatile"}}.
    **options
        As for `flashpoint.compose`.
    """

    def __init__(self, components: Mapping[str, Mapping[str, Any]] | None = None, **options: Any) -> None:
        self._components = dict(components or {})
        self._options = options
        self._calculators: dict[str, flashpoint.Calculator] = {}

    def __call__(self, stream: Any) -> float:
        calculator, flows = self._prepare(stream)
        return float(calculator.flash_point(flows, "mole"))

    def estimate(self, stream: Any) -> flashpoint.Estimate:
        """Estimate the flash point of the `stream`, with its interval, classes, sources and notices."""
        calculator, flows = self._prepare(stream)
        return calculator.estimate(flows, "mole")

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
        chemicals = [chemical for chemical, _ in present]
        tables = list(map(self._table, chemicals))
        if (key := repr(tables)) not in self._calculators:
            calculator = flashpoint.compose(tables, **self._options)
            for chemical, component in zip(chemicals, calculator.components, strict=True):
                if self._is_undefined(chemical) and "petroleum fraction" not in component.traits:
                    raise _undefined_error(chemical.ID)
            self._calculators[key] = calculator
        calculator = self._calculators[key]
        pairs = zip(present, calculator.components, strict=True)
        return calculator, [_molar_flow(chemical, flow, component) for (chemical, flow), component in pairs]

    def _is_undefined(self, chemical: Any) -> bool:
        return not (_has_cas_number(chemical) or self._components.get(chemical.ID) or chemical.locked_state == "s")

    def _table(self, chemical: Any) -> dict[str, Any]:
        own = self._components.get(chemical.ID, {})
        if _has_cas_number(chemical):
            return {"name": chemical.ID, "cas": chemical.CAS, **own}
        # Its ID is the user's own word. Under this label no table can take it for a chemical.
        label = f"{chemical.ID} as defined in BioSTEAM"
        if own:
            return {"name": label, **own}
        if chemical.locked_state == "s":
            return {"name": label, "role": "non-volatile", "role_source": "a solid"}
        return {"name": label, **_as_fraction(chemical)}


def _has_cas_number(chemical: Any) -> bool:
    """Tell whether the CAS field holds a CAS number. For a user-defined chemical, BioSTEAM puts the ID there."""
    return re.fullmatch(r"\d+-\d\d-\d", chemical.CAS or "") is not None


def _as_fraction(chemical: Any) -> dict[str, str]:
    density = _density(chemical)
    if not chemical.Tb or not (density or chemical.formula):
        raise _undefined_error(chemical.ID)
    table = {"boiling_point": f"{chemical.Tb} K"}
    if density:
        table["density"] = f"{density} kg/m3"
    if chemical.formula:
        table["formula"] = chemical.formula
    elif chemical.MW != _DEFAULT_G_MOL:
        table["molar_mass"] = f"{chemical.MW} g/mol"
    return table


def _density(chemical: Any) -> float | None:
    """Return the liquid's density in kg/m3, or None if it has none of its own."""
    volume = chemical.V if chemical.locked_state else chemical.V.l
    try:
        density = chemical.MW / 1000 / float(volume(_60_FAHRENHEIT_K, _ATMOSPHERE_PA))
    except (RuntimeError, TypeError):
        return None
    return None if math.isclose(density, _DEFAULT_KG_M3) else density


def _molar_flow(chemical: Any, flow: float, component: Component) -> float:
    if chemical.MW == _DEFAULT_G_MOL and "molar_mass" in component.data:
        return flow / (1000 * component.value("molar_mass"))
    return flow


def _undefined_error(name: str) -> flashpoint.MissingDataError:
    return flashpoint.MissingDataError(
        f"'{name}' has no CAS number, nor a hydrocarbon's boiling point and density. Say what it is, as in "
        f"StreamFlashPoint({{'{name}': {{'like': 'decane', 'flash_point': '41 C'}}}}), or give its 'cas'."
    )
