"""What the flash point that a supplier states for a premix does to the interval."""

import math
from collections.abc import Iterator

import numpy as np

from flashpoint.base.arrays import Array
from flashpoint.base.notices import Notice
from flashpoint.base.units import celsius
from flashpoint.config.calibration import Test
from flashpoint.engine.assembly import Assembly
from flashpoint.uncertainty.interval import MIXING_RULE_K, USUAL_LN_P_PER_K
from flashpoint.uncertainty.lower_bound import LowerBound


def supplier_bounds(
    assembly: Assembly, ingredients: Array, T: Array, *, as_listed: Array | None, margin: Array
) -> Iterator[LowerBound]:
    """`ingredients` are the amounts, one mixture a column. `as_listed` are the flash points without the suppliers'."""
    if as_listed is not None:
        # A data sheet is weaker evidence than the user's own test, so it never lifts the lower end.
        yield LowerBound("supplier's flash point", np.where(as_listed < T, as_listed - margin, np.inf), ())
    for name, test in assembly.supplier_tests.items():
        if test.is_absorbed:
            continue
        holds_it = _share_of(name, assembly, ingredients) > 0
        gap = test.predicted_K - test.measured_K
        lower = np.fmax(T - gap, np.minimum(T, test.measured_K)) - MIXING_RULE_K
        yield LowerBound(
            name=f"unexplained flash point of {name}",
            kelvin=np.where(holds_it & (gap > 0), np.where(np.isfinite(T), lower, test.measured_K), np.inf),
            notices=((_unexplained_notice(name, test), holds_it),),
        )


def lower_supplier_results(assembly: Assembly, ingredients: Array, T: Array) -> Array:
    """For the classes to follow: a supplier's flash point that is far below what the parts give, or else inf.

    In a blend, the unlisted solvent is diluted by the other ingredients, as by Raoult's law.
    """
    result = np.full(len(T), np.inf)
    for name, test in assembly.supplier_tests.items():
        if not test.is_absorbed and test.measured_K < test.predicted_K:
            rise = -np.log(_share_of(name, assembly, ingredients)) / USUAL_LN_P_PER_K
            result = np.minimum(result, test.measured_K + rise)
    return np.where(result < T, result, np.inf)


def _share_of(premix: str, assembly: Assembly, ingredients: Array) -> Array:
    """That of the ingredients which hold it. Once the premixes are taken apart, it counts as the whole."""
    formulation = assembly.formulation
    if premix not in formulation.premix_by_name:
        return np.ones(ingredients.shape[1])
    holds_it = np.array([premix in formulation.within(each) for each in formulation.ingredients])
    result: Array = holds_it @ ingredients / ingredients.sum(axis=0)
    return result


def _unexplained_notice(name: str, test: Test) -> Notice:
    of_parts = celsius(test.predicted_K) if math.isfinite(test.predicted_K) else "none"
    text = f"The flash point of '{name}' is given as {celsius(test.measured_K)}, and its parts give {of_parts}."
    if test.measured_K > test.predicted_K:
        return Notice("supplier-value-refused", f"{text} The higher value is not used.", "warning", [name])
    return Notice("supplier-value-refused", f"{text} It may hold a solvent that is not listed.", "doubt", [name])
