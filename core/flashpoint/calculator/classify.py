"""Classes from a test result, and the worst case over a safety data sheet's ranges."""

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import attrs
import numpy as np

from flashpoint.answer.classes import Case, Classification, class_summary, classify_liquid, failed_scheme_notices
from flashpoint.answer.estimate import TEST, Estimate
from flashpoint.answer.flags import gas_notices
from flashpoint.base.display import Displayed, Summary
from flashpoint.base.errors import InputError, at
from flashpoint.base.notices import Notice, by_urgency, notices_json
from flashpoint.base.units import ZERO_CELSIUS, celsius
from flashpoint.calculator.assemble import broken_plugin_notices
from flashpoint.calculator.calculator import Calculator, evaluator_of
from flashpoint.calculator.composer import configure, registry_for
from flashpoint.calculator.recipes import estimate_recipes
from flashpoint.config.schema import bound_notice
from flashpoint.engine.schemes import Schemes
from flashpoint.formulation.recipe import recipe_of
from flashpoint.registry.discovery import Registry
from flashpoint.registry.facts import checked_facts
from flashpoint.specs.component import Basis
from flashpoint.text import PERCENT, Amount, Temperature, parse_argument, parse_temperature

# The barometric correction of ISO 2719.
_STANDARD_KPA = 101.3
_CORRECTION_K_PER_KPA = 0.25
_REPORTED_TO_K = 0.5
_PROVEN_KPA = (82.0, 104.7)
_PAST_BOUND_K = 0.01  # "> 60 °C" lies just above a limit of 60 °C, and "< 23 °C" just below one
# Wider than any weather at any inhabited height.
_POSSIBLE_KPA = (40.0, 130.0)


@attrs.frozen(repr=False, kw_only=True)
class Classified(Displayed):
    """The result of `classify`.

    Attributes
    ----------
    flash_point_K : float
        After any correction for the barometer.
    classification : Classification
    notices : tuple of Notice
    """

    flash_point_K: float
    classification: Classification
    notices: tuple[Notice, ...]

    def _summary(self) -> Summary:
        return class_summary(celsius(self.flash_point_K), self.classification, self.notices)

    def to_dict(self) -> dict[str, Any]:
        return {
            "flash_point_K": self.flash_point_K,
            "flash_point_C": round(self.flash_point_K - ZERO_CELSIUS, 6),
            "classification": self.classification.to_dict(),
            **notices_json(self.notices),
        }


def classify(
    flash_point: str | float,
    boiling_point: str | float | None = None,
    *,
    pressure: str | float | None = None,
    plugins: Iterable[object] | Registry = (),
    disable: Iterable[str] = (),
    schemes: Iterable[str] | None = None,
    region: str | None = None,
    facts: Mapping[str, object] | None = None,
) -> Classified:
    """Give the regulatory classes of a liquid whose flash point was measured.

    Parameters
    ----------
    flash_point : str or float
        The closed-cup result: a string with its unit, or kelvin. Of a range, the lower end counts. A bound such as
        "> 60 C" is taken just past its value.
    boiling_point : str or float, optional
        The initial boiling point, likewise. Without it, the more hazardous class is taken where it matters.
    pressure : str or float, optional
        The barometer during the test: a string with its unit, or Pa. The result is then corrected by 0.25 K/kPa and
        rounded to 0.5 °C, as in ISO 2719.
    plugins, disable, schemes, region, facts
        As for `compose`.

    Returns
    -------
    Classified

    Examples
    --------
    >>> import flashpoint
    >>> verdicts = flashpoint.classify("140 F", "150 C").classification.verdicts
    >>> verdicts["ghs"].label, verdicts["nfpa-30"].label
    ('3', 'IIIA')
    """
    with at("flash point"):
        flash_point_K, bound = parse_temperature(flash_point)
        if flash_point_K == math.inf:
            raise InputError('give the highest temperature that was tried, such as "> 100 C".', code="bad-quantity")
    boiling_point_K = None if boiling_point is None else parse_argument(boiling_point, "temperature", "boiling point")
    notices: list[Notice] = []
    if pressure is not None:
        flash_point_K, notices = _correct_for_pressure(
            flash_point_K, parse_argument(pressure, "pressure", "pressure") / 1000
        )
    if bound:
        flash_point_K += _PAST_BOUND_K if bound == ">" else -_PAST_BOUND_K
        notices.append(bound_notice("the liquid", Temperature(flash_point_K, bound)))
    if boiling_point_K is not None and boiling_point_K <= flash_point_K:
        text = "The flash point is not below the boiling point. Check both numbers and their units."
        notices.append(Notice("flash-above-boiling", text))
    registry = registry_for(configure({}, disable=disable, schemes=schemes, region=region), plugins)
    is_gas, case = gas_notices(flash_point_K, boiling_point_K), Case(flash_point_K, boiling_point_K)
    bound_schemes = Schemes.installed(registry).with_facts(checked_facts(registry, facts or {}))
    classification = classify_liquid(bound_schemes, {TEST: case}, is_doubted=lambda *_: bool(is_gas) or bound == "<")
    notices += (*is_gas, *failed_scheme_notices(classification), *broken_plugin_notices(registry))
    return Classified(flash_point_K=flash_point_K, classification=classification, notices=by_urgency(notices))


def _correct_for_pressure(observed_K: float, kilopascal: float) -> tuple[float, list[Notice]]:
    if not _POSSIBLE_KPA[0] < kilopascal < _POSSIBLE_KPA[1]:
        raise InputError(f"pressure: {kilopascal:g} kPa is no barometer reading. Check the unit.", code="bad-argument")
    corrected_C = observed_K - ZERO_CELSIUS + _CORRECTION_K_PER_KPA * (_STANDARD_KPA - kilopascal)
    # A tie goes to the hazardous side.
    kelvin = math.ceil(round(corrected_C / _REPORTED_TO_K, 6) - 0.5) * _REPORTED_TO_K + ZERO_CELSIUS
    text = f"The flash point is corrected from {kilopascal:g} to 101.3 kPa and rounded to 0.5 °C: {celsius(kelvin)}."
    notices = [Notice("pressure-corrected", text)]
    if not _PROVEN_KPA[0] <= round(kilopascal, 6) <= _PROVEN_KPA[1]:
        text = "The barometric correction is proven only from 82.0 to 104.7 kPa."
        notices.append(Notice("pressure-out-of-range", text))
    return kelvin, notices


def worst_case(
    calculator: Calculator, ranges: Sequence[float | tuple[float, float]], basis: Basis | None = None
) -> Estimate:
    """Estimate the lowest flash point that ranges allow, with the lowest boiling point.

    Parameters
    ----------
    calculator : Calculator
    ranges : sequence
        For each component, its least and most in per cent, or one number.
    basis : {"mole", "mass", "volume"}, optional
        What the per cents measure; by default, the calculator's.

    Returns
    -------
    Estimate
        Its `amounts` are those of the worst composition.

    Raises
    ------
    InputError
        If no composition within the ranges adds up to 100.

    Examples
    --------
    >>> import flashpoint
    >>> worst = flashpoint.worst_case(flashpoint.compose(["ethanol", "water"]), [(10, 25), (0, 100)], "mass")
    >>> [round(amount) for amount in worst.amounts], round(worst.flash_point_C)
    ([25, 75], 33)
    """
    if len(ranges) != len(calculator.names):
        raise InputError(
            f"There are {len(ranges)} ranges for {len(calculator.names)} components. Give one each.", code="wrong-shape"
        )
    limits = np.array([np.broadcast_to(each, 2) for each in ranges], dtype=float).tolist()
    for name, (least, most) in zip(calculator.names, limits, strict=True):
        if not 0 <= least <= most <= 100:
            raise InputError(
                f"The range of '{name}' must rise, between 0 and 100 %. Write it like 10-25.", code="bad-amount"
            )
    recipe = recipe_of([Amount(least, most, PERCENT) for least, most in limits])
    recipe = recipe._replace(is_whole=sum(most for _, most in limits) >= 100)
    [middle] = estimate_recipes(evaluator_of(calculator), [recipe], calculator.basis_for(basis))
    return middle.worst_case.with_notices(*recipe.notices) if middle.worst_case else middle
