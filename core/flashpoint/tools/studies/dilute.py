"""How much of a diluent lifts a mixture above a target, or how much of a contaminant brings it below one."""

from collections.abc import Callable
from typing import Any, Literal

import attrs
import numpy as np

from flashpoint import Calculator, Estimate, Notice
from flashpoint.plugin import name_key
from flashpoint.toolkit import Addition, AmountsLike, Basis, Displayed, Summary, by_urgency, not_a_choice, notices_json
from flashpoint.tools.studies.goals import Goal, flash_point, low_end, read_goal

# Amounts tried, per unit of the original mixture. Chosen by judgement: densest from 1 % to 100 times.
_RATIOS = np.concatenate([[0.0], np.logspace(-9, -2, 29), np.logspace(-1.95, 2, 80), np.logspace(2.25, 6, 16)])
# The first step that meets the goal is divided so often, and so finely: to 1 part in 390,000 of that step.
_REFINEMENTS = 4
_DIVISIONS = 25
_NOTABLE_DROP_K = 0.1  # a smaller fall in the flash point gets no notice; chosen by judgement


@attrs.frozen(repr=False, kw_only=True)
class Dilution(Displayed):
    """The result of `dilute`.

    Attributes
    ----------
    status : {"ok", "already", "unreachable"}
        Whether an addition meets the goal, none is needed, or none will do.
    additive, goal, basis : str
    amount : float or None
        To add, in the units of the mixture's amounts.
    fraction : float or None
        What is added, as a part of the final mixture.
    cautious_amount : float or None
        For the hazardous end of the 95 % interval: more of a diluent, or less of a contaminant.
    estimate : Estimate
        After the addition, or before it if no amount will do.
    notices : tuple of Notice
    """

    status: Literal["ok", "already", "unreachable"]
    additive: str
    goal: str
    basis: Basis
    amount: float | None
    fraction: float | None
    cautious_amount: float | None
    estimate: Estimate
    notices: tuple[Notice, ...]

    def _summary(self) -> Summary:
        amount = "no amount" if self.amount is None else f"{self.amount:.4g} by {self.basis}"
        result = self.estimate._summary()
        headline = f"{amount} of {self.additive} brings it {self.goal}; {result.headline}"
        return result._replace(headline=headline, notes=(*self.notices, *result.notes))

    def to_dict(self) -> dict[str, Any]:
        return attrs.asdict(self, recurse=False) | {
            "estimate": self.estimate.to_dict(),
            **notices_json(self.notices),
        }


def dilute(
    calculator: Calculator,
    amounts: AmountsLike,
    additive: str,
    *,
    above: str | float | None = None,
    below: str | float | None = None,
    out_of: str | None = None,
    basis: Basis | None = None,
) -> Dilution:
    """Find the least amount of an additive that meets one goal.

    Parameters
    ----------
    calculator : Calculator
        Holds the mixture's components and the additive.
    amounts : array_like or mapping
        The mixture before the addition. With ranges, their worst case is taken.
    additive : str
        One of the calculator's components.
    above, below : str or float, optional
        The flash point to pass: a string with its unit, or kelvin.
    out_of : str, optional
        A scheme such as "transport", to leave all its classes, or a class such as "ghs:3", to reach a milder one.
    basis : {"mole", "mass", "volume"}, optional
        What the amounts, and the answer, measure.

    Returns
    -------
    Dilution
        Its `amount` is in the units of `amounts`, and is None if no amount will do.

    Raises
    ------
    InputError
        Unless exactly one goal is given, or if the additive, the scheme or the class is unknown.

    Examples
    --------
    >>> import flashpoint
    >>> spirits = flashpoint.compose(["ethanol", "water"])
    >>> dilution = flashpoint.dilute(spirits, [0.4, 0.6], "water", above="60 C", basis="volume")
    >>> round(dilution.amount), round(dilution.cautious_amount)
    (6, 10)
    """
    keys = [name_key(name) for name in calculator.names]
    if name_key(additive) not in keys:
        raise not_a_choice(
            f"'{additive}' is not a component of the calculator.", additive, calculator.names, code="unknown-component"
        )
    before = calculator.estimate(amounts, basis)
    addition = Addition(calculator, before.worst_case or before, keys.index(name_key(additive)))
    goal = read_goal(before, above=above, below=below, out_of=out_of)

    scanned = addition.estimates(_RATIOS)
    ratio = _find_least_ratio(goal, flash_point, scanned, addition)
    cautious = _find_least_ratio(goal, low_end, scanned, addition)
    result = addition.estimates(np.array([ratio]))[0] if ratio else before

    notices = []
    met = [goal.is_met(estimate, flash_point(estimate)) for estimate in scanned]
    if ratio is not None and not all(met[met.index(True) :]):
        text = f"With still more {additive}, the mixture is no longer {goal.wording}."
        notices.append(Notice("goal-lost-with-more", text, components=[additive]))
    if below is None and min(map(flash_point, scanned)) < flash_point(before) - _NOTABLE_DROP_K:
        text = f"Some amounts of {additive} lower the flash point."
        notices.append(Notice("additive-lowers-flash-point", text, components=[additive]))
    if ratio and result.flash_point_K is None:
        text = f"The goal is met only as the liquid then boils first. It is lost if {additive} evaporates."
        notices.append(Notice("goal-met-by-boiling", text, components=[additive]))
    if ratio and below is None:
        text = "If this is a waste, diluting it to escape its class may be forbidden. Check the law where you are."
        notices.append(Notice("diluting-a-waste", text))
    return Dilution(
        status="unreachable" if ratio is None else "ok" if ratio else "already",
        additive=additive,
        goal=goal.wording,
        basis=before.basis,
        amount=None if ratio is None else ratio * addition.total,
        fraction=None if ratio is None else ratio / (1 + ratio),
        cautious_amount=None if cautious is None else cautious * addition.total,
        estimate=result,
        notices=by_urgency(notices),
    )


def _find_least_ratio(
    goal: Goal, judged_by: Callable[[Estimate], float], scanned: list[Estimate], added: Addition
) -> float | None:
    """Return the least ratio that meets the goal, or None. `scanned` holds the estimate at each of `_RATIOS`."""
    first = next((i for i, each in enumerate(scanned) if goal.is_met(each, judged_by(each))), None)
    if not first:
        return None if first is None else 0.0
    low, high = _RATIOS[first - 1], _RATIOS[first]
    for _ in range(_REFINEMENTS):
        ratios = np.linspace(low, high, _DIVISIONS + 1)
        estimates = added.estimates(ratios[1:])
        first = next((i for i, each in enumerate(estimates, 1) if goal.is_met(each, judged_by(each))), _DIVISIONS)
        low, high = ratios[first - 1], ratios[first]
    return float(high)
