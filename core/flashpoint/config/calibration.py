"""What a calculator has learnt from test results, as a config holds it."""

from typing import Any

import attrs

from flashpoint.base.errors import InputError
from flashpoint.specs.component import Component
from flashpoint.specs.sources import name_key

ACTIVITY = "activity"
LEFT_OUT = "left-out"
UNDISCLOSED_KEY = "undisclosed part"


def key_of(component: Component) -> str:
    """The same under all of a substance's names. Grades of a cut share their numbers."""
    return component.cas if component.cas and component.formula else name_key(component.name)


@attrs.frozen
class Shift:
    """Of one component's property, in SI; of the term x_i x_j in G^E/RT of a pair, if `what` is "activity"; or of
    ln of all activities by something non-volatile, if it is "left-out".
    """

    what: str
    of: tuple[str, ...]
    by: float

    def __attrs_post_init__(self) -> None:
        if len(self.of) != 1 + (self.what == ACTIVITY):
            raise InputError(
                "`of` names one component, or two for an activity term. Calibrate again.", code="bad-calibration"
            )


@attrs.frozen
class Test:
    fractions: dict[str, float]
    """Of the volatile components, on the mixing rule's basis."""
    measured_K: float
    predicted_K: float
    """Before the calibration."""
    effects: dict[str, float]
    """Kelvin for one half-width of each uncertain input. Empty if the result could not be reconciled."""
    bulk: dict[str, float] | None = None
    """The share by volume of each non-volatile or undisclosed part. Release 0.1 did not record them."""

    @property
    def is_absorbed(self) -> bool:
        return bool(self.effects)


@attrs.frozen
class Calibration:
    models: dict[str, str]
    shifts: tuple[Shift, ...]
    tests: tuple[Test, ...]

    def to_dict(self) -> dict[str, Any]:
        shifts = [attrs.asdict(each) | {"of": list(each.of)} for each in self.shifts]
        tests = [attrs.asdict(each, filter=lambda _, value: value is not None) for each in self.tests]
        return {"models": dict(self.models), "shifts": shifts, "tests": tests}
