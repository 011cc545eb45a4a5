"""What `dilute` and `reformulate` aim for: a flash point past a temperature, or a milder class."""

import math
from collections.abc import Callable
from typing import NamedTuple

from flashpoint import Estimate, InputError
from flashpoint.plugin import ZERO_CELSIUS
from flashpoint.text import parse_argument
from flashpoint.toolkit import Classification, celsius, not_a_choice

_JUST_ABOVE_K = 0.01  # a limit itself may belong to either class


class Goal(NamedTuple):
    wording: str
    limit_K: float
    """The flash point to pass. For a class, that of a liquid which no exemption covers."""
    is_met: Callable[[Estimate, float], bool]
    """Takes an estimate and the flash point to judge it by: kelvin, or inf for none."""
    scheme: str | None = None
    """The one whose class is to be left."""


def flash_point(estimate: Estimate) -> float:
    """Return kelvin, or inf if there is no flash point."""
    return estimate.flash_point_K or math.inf


def low_end(estimate: Estimate) -> float:
    """Return the low end of the interval in kelvin, or the worst case if that is lower. inf stands for "no flash"."""
    low = estimate.interval_K[0] if estimate.interval_K else math.inf
    return min(low, flash_point(estimate.worst_case or estimate))


def read_goal(before: Estimate, **written: str | float | None) -> Goal:
    """Read the one of `above`, `below` and `out_of` that is given, for the mixture that `before` is of."""
    given = [(kind, value) for kind, value in written.items() if value is not None]
    if len(given) != 1:
        options = ", ".join(f"--{kind.replace('_', '-')}" for kind in written)
        raise InputError(f'Give exactly one goal of {options}, such as --above "60 C".', code="bad-goal")
    [(kind, value)] = given
    if kind == "out_of":
        return _read_class_goal(before, str(value))
    limit = parse_argument(value, "temperature", kind)
    return Goal(
        f"{kind} {celsius(limit)}", limit, lambda _, kelvin: kelvin > limit if kind == "above" else kelvin < limit
    )


def _read_class_goal(before: Estimate, out_of: str) -> Goal:
    classification: Classification = before.classification
    schemes = classification.schemes
    if out_of in schemes:
        name, label = out_of, ""
    else:
        name, _, label = out_of.rpartition(":")
    if name not in schemes:
        raise not_a_choice(f"out of: '{out_of}' names no scheme.", name or out_of, schemes, code="unknown-scheme")
    classes = schemes[name].classes
    if label and label not in classes:
        raise not_a_choice(f"out of: {name} has no class '{label}'.", label, classes, code="unknown-class")
    # A scheme lists its classes from the most hazardous.
    unwanted = ("failed", *(classes[: classes.index(label) + 1] if label else classes))

    def is_out(estimate: Estimate, kelvin: float) -> bool:
        verdicts = [estimate.classification.verdicts]
        if kelvin < flash_point(estimate):
            verdicts.append(estimate.classify_at(kelvin))
        return all(each[name].label not in unwanted for each in verdicts)

    def is_out_above(kelvin: float) -> bool:
        return classification.verdicts_for(kelvin + _JUST_ABOVE_K, before.boiling_point_K)[name].label not in unwanted

    limits = [limit + ZERO_CELSIUS for limit in schemes[name].limits_C] or [ZERO_CELSIUS]
    wording = f"out of {name} class {label}" if label else f"out of every {name} class"
    return Goal(wording, min(filter(is_out_above, limits), default=max(limits)), is_out, name)
