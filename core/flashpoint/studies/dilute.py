"""How much of a diluent lifts a mixture above a target, or how much of a contaminant brings it below one."""

import math
from collections.abc import Callable, Mapping
from typing import Any, Literal

import attrs
import numpy as np

from flashpoint.base.arrays import Array
from flashpoint.base.display import Displayed, Summary
from flashpoint.base.errors import InputError, suggest
from flashpoint.base.units import celsius
from flashpoint.calculator.calculator import Calculator, evaluator_of
from flashpoint.config.schema import quantity
from flashpoint.engine.fractions import AmountsLike
from flashpoint.engine.schemes import FAILED
from flashpoint.results.estimate import Estimate
from flashpoint.specs.component import Basis
from flashpoint.specs.schemes import ClassificationScheme
from flashpoint.specs.sources import name_key

# Amounts tried, per unit of the original mixture.
_RATIOS = np.concatenate([[0.0], np.logspace(-9, -2, 29), np.logspace(-1.95, 2, 80), np.logspace(2.25, 6, 16)])

Goal = Callable[[Estimate, float], bool]
"""Whether an estimate meets the goal, by its flash point or, with a shift, by the low end of its interval."""


@attrs.frozen(repr=False)
class Dilution(Displayed):
    status: Literal["ok", "already", "unreachable"]
    additive: str
    goal: str
    basis: Basis
    amount: float | None
    """To add, in the units of the mixture's amounts."""
    fraction: float | None
    """What is added, as a part of the final mixture."""
    cautious_amount: float | None
    """For the hazardous end of the 95 % interval: more of a diluent, less of a contaminant."""
    estimate: Estimate
    """After the addition, or before it if no amount will do."""
    warnings: tuple[str, ...]

    def _summary(self) -> Summary:
        amount = "no amount" if self.amount is None else f"{self.amount:.4g} by {self.basis}"
        result = self.estimate._summary()
        headline = f"{amount} of {self.additive} brings it {self.goal}; {result.headline}"
        return result._replace(headline=headline, notes=(*self.warnings, *result.notes))

    def to_dict(self) -> dict[str, Any]:
        return attrs.asdict(self, recurse=False) | {
            "estimate": self.estimate.to_dict(),
            "warnings": list(self.warnings),
        }


def dilute(
    calculator: Calculator,
    amounts: AmountsLike,
    additive: str,
    *,
    above: str | float | None = None,
    below: str | float | None = None,
    out_of: str | None = None,
    basis: Basis = "mole",
) -> Dilution:
    """The least amount of `additive`, one of the calculator's components, that meets exactly one goal.

    `above` and `below` are temperatures: strings with units, or kelvin. `out_of` is a scheme such as "transport",
    to leave all its classes, or one class such as "ghs:3", to reach a less hazardous one.
    """
    keys = [name_key(name) for name in calculator.names]
    if name_key(additive) not in keys:
        raise InputError(f"'{additive}' is not a component of the calculator. {suggest(additive, calculator.names)}")
    position = keys.index(name_key(additive))
    before = calculator.estimate(amounts, basis)
    start = np.array((before.worst_case or before).amounts)
    total = float(start.sum())
    wording, goal = _goal(evaluator_of(calculator).assembly.schemes.by_name, above, below, out_of)

    def after(ratios: Array) -> list[Estimate]:
        return list(
            evaluator_of(calculator).estimates(start + total * np.outer(ratios, np.eye(len(keys))[position]), basis)
        )

    scanned = after(_RATIOS)
    ratio, cautious = (_least(after, scanned, goal, shift) for shift in (0.0, -1.0))
    warnings = []
    met = [goal(each, 0.0) for each in scanned]
    if ratio is not None and not all(met[met.index(True) :]):
        warnings.append(f"With still more {additive}, the mixture is no longer {wording}.")
    if below is None and min(_kelvin(each, 0.0) for each in scanned) < _kelvin(before, 0.0) - 0.1:
        warnings.append(f"Some amounts of {additive} lower the flash point.")
    result = after(np.array([ratio]))[0] if ratio else before
    if ratio and result.flash_point_K is None:
        warnings.append(f"The goal is met only as the liquid then boils first. It is lost if {additive} evaporates.")
    return Dilution(
        status="unreachable" if ratio is None else "ok" if ratio else "already",
        additive=additive,
        goal=wording,
        basis=basis,
        amount=None if ratio is None else ratio * total,
        fraction=None if ratio is None else ratio / (1 + ratio),
        cautious_amount=None if cautious is None else cautious * total,
        estimate=result,
        warnings=tuple(warnings),
    )


def _kelvin(estimate: Estimate, shift: float) -> float:
    if estimate.flash_point_K is None or estimate.interval_K is None:
        return (estimate.may_flash_at_K if shift else None) or math.inf
    return estimate.interval_K[0] if shift else estimate.flash_point_K


def _goal(
    schemes: Mapping[str, ClassificationScheme],
    above: str | float | None,
    below: str | float | None,
    out_of: str | None,
) -> tuple[str, Goal]:
    if sum(each is not None for each in (above, below, out_of)) != 1:
        raise InputError("Give exactly one goal: above a temperature, below one, or out of a class.")
    if above is not None:
        floor = quantity(above, "temperature", "above")
        return f"above {celsius(floor)}", lambda estimate, shift: _kelvin(estimate, shift) > floor
    if below is not None:
        ceiling = quantity(below, "temperature", "below")
        return f"below {celsius(ceiling)}", lambda estimate, shift: _kelvin(estimate, shift) < ceiling
    name, _, label = (str(out_of), "", "") if out_of in schemes else str(out_of).rpartition(":")
    if name not in schemes:
        raise InputError(f"out of: '{out_of}' names no scheme. {suggest(str(name or out_of), schemes)}")
    classes = schemes[name].classes
    if label and label not in classes:
        raise InputError(f"out of: {name} has no class '{label}'. {suggest(label, classes)}")
    unwanted = (FAILED, *(classes[: classes.index(label) + 1] if label else classes))

    def is_out(estimate: Estimate, shift: float) -> bool:
        if math.isfinite(kelvin := _kelvin(estimate, shift)):
            estimate = attrs.evolve(estimate, flash_point_K=kelvin)
        return estimate.classification.verdicts[name].label not in unwanted

    return f"out of {name} class {label}" if label else f"out of every {name} class", is_out


def _least(after: Callable[[Array], list[Estimate]], scanned: list[Estimate], goal: Goal, shift: float) -> float | None:
    first = next((at for at, estimate in enumerate(scanned) if goal(estimate, shift)), None)
    if not first:
        return None if first is None else 0.0
    low, high = _RATIOS[first - 1], _RATIOS[first]
    for _ in range(4):
        ratios = np.linspace(low, high, 26)
        first = next((at for at, estimate in enumerate(after(ratios[1:]), 1) if goal(estimate, shift)), 25)
        low, high = ratios[first - 1], ratios[first]
    return float(high)
