"""Test results as a calculator keeps them, and as a config holds them."""

import math
from collections.abc import Sequence
from typing import Any, Literal

import attrs

from flashpoint.base.errors import InputError
from flashpoint.base.notices import Notice
from flashpoint.config.structuring import structure
from flashpoint.specs.component import Component
from flashpoint.specs.sources import name_key

ACTIVITY = "activity"
LEFT_OUT = "left-out"
UNDISCLOSED_KEY = "undisclosed part"
AS_LISTED = "as listed"
"""The name of the reading that takes a product at its word."""
MODELS = "models"
"""Among the effects on a test: all that have no key of their own, added as squares."""
DISSOLVED = "dissolved"
"""Among the effects on a test: that of resins and the like."""
HeldOut = Literal["row", "system"]
"""The tests that a mixture does not learn from: those of its very blend, or of any blend of the same substances."""

# K. What releases up to 0.2 allowed for the mixing rule, beside the effects that they stored.
_STORED_RULE_K = 3.5


def key_of(component: Component) -> str:
    """Return a key that is the same under all of a substance's names. Grades of a cut share their numbers."""
    return component.cas if component.cas and component.formula else name_key(component.name)


@attrs.frozen
class Shift:
    """A calibrated parameter, as releases up to 0.2 stored them.

    It moves one component's property, in SI; the term x_i x_j in G^E/RT of a pair, if `what` is "activity"; or ln of
    all activities beside something non-volatile, if it is "left-out".
    """

    what: str
    of: tuple[str, ...]
    by: float

    def __attrs_post_init__(self) -> None:
        if len(self.of) != 1 + (self.what == ACTIVITY):
            raise InputError(
                "`of` names one component, or two for an activity term. Calibrate again.", code="bad-calibration"
            )


@attrs.frozen(kw_only=True, eq=False)
class Test:
    fractions: dict[str, float]
    """Of the volatile components, on the mixing rule's basis."""
    bulk: dict[str, float] = attrs.Factory(dict)
    """The share by volume of each non-volatile or undisclosed part."""
    vapour: dict[str, float] = attrs.Factory(dict)
    """The share of each volatile component in the flammability."""
    measured_K: float
    predicted_K: float = math.inf
    """Without any test, and continued past the boiling point. inf if nothing in the blend can burn."""
    effects: dict[str, float]
    """Kelvin for one half-width of each pure value, and of the models."""
    reading: str = ""
    """The composition that explains the test best."""
    shifted_K: float = 0.0
    """How far the calibration's shifts have moved the prediction already."""
    id: str = ""
    source: str = ""
    """Its name in the laboratory's table, and the file and line."""
    is_upper_limit: bool = False
    """Whether the closed cup may flash lower still."""

    @property
    def miss_K(self) -> float:
        return self.measured_K - self.predicted_K - self.shifted_K


@attrs.frozen(kw_only=True)
class _Stored:
    models: dict[str, str]
    tests: tuple[Test, ...]
    shifts: tuple[Shift, ...] = ()


@attrs.frozen(kw_only=True)
class Calibration(_Stored):
    """Solved tests, with the names of the `models` that solved them. `Composer.with_config` takes one."""

    notices: tuple[Notice, ...] = ()
    """About the rows of its table that are not used."""
    held_out: HeldOut | None = None

    def to_dict(self) -> dict[str, Any]:
        """Return it as a config holds it."""
        shifts = [attrs.asdict(each) | {"of": list(each.of)} for each in self.shifts]
        tests = [attrs.asdict(test, filter=lambda field, value: value != field.default) for test in self.tests]
        table = {"models": dict(self.models), "tests": tests}
        return table | ({"shifts": shifts} if shifts else {})


def parse_calibration(table: object) -> Calibration:
    """Read a config's [calibration]. The tests of an earlier release, which name no reading, are converted."""
    stored = structure(table, _Stored, "calibration")
    tests = tuple(test if test.reading else _converted(test) for test in stored.tests)
    return Calibration(models=stored.models, tests=tests, shifts=stored.shifts)


def merged(calibrations: Sequence[Calibration], held_out: HeldOut | None) -> Calibration:
    """Return one calibration with the tests of all. A test that an earlier one holds, as an export may, counts once."""
    tests, shifts = list(calibrations[0].tests), tuple(dict.fromkeys(s for each in calibrations for s in each.shifts))
    for calibration in calibrations[1:]:
        known = {(test.source, test.measured_K, *sorted(test.fractions)) for test in tests if test.source}
        tests += [t for t in calibration.tests if (t.source, t.measured_K, *sorted(t.fractions)) not in known]
    if held_out and shifts:
        # Shifts have learnt from every test, so the tests alone must serve.
        tests, shifts = [attrs.evolve(test, shifted_K=0.0) if test.shifted_K else test for test in tests], ()
    return Calibration(models=calibrations[0].models, tests=tuple(tests), shifts=shifts, held_out=held_out)


def _converted(test: Test) -> Test:
    """Return the test in today's terms. One that has effects was met by the shifts, so the number stays as it was."""
    pure = {name: abs(effect) for name, effect in test.effects.items() if name.split()[0] in ("flash_point", "lfl")}
    others = math.hypot(_STORED_RULE_K, *(effect for name, effect in test.effects.items() if name not in pure))
    shifted_K = test.miss_K if test.effects else 0.0
    return attrs.evolve(test, effects=pure | {MODELS: others}, reading=AS_LISTED, shifted_K=shifted_K)
