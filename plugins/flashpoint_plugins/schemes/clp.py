import re
from collections.abc import Iterator
from functools import lru_cache

from flashpoint.plugin import Blend, ModelInfo, Sample, Verdict, hookimpl, parse_formula
from flashpoint_plugins.schemes._shared import ghs_category

_LABELS = {"1": ("H224", "Danger"), "2": ("H225", "Danger"), "3": ("H226", "Warning")}
_ACRYLATE = re.compile(r"C=C(\(C\))?C\(=O\)O|OC\(=O\)C(=C$|=C\)|\(=C\)C|\(C\)=C$)|C\(=C\)C\(=O\)O")


class Clp:
    """GHS categories 1 to 3, and the conditions of Annex I, 2.6.4.2 for using a calculation in place of a test."""

    info = ModelInfo(
        name="clp",
        summary="EU CLP categories, and whether a calculation may replace the test.",
        reference="Regulation (EC) 1272/2008, Annex I, 2.6",
        valid_range="liquids, by closed-cup flash point; check the current legal text",
    )
    limits_C = (23.0, 60.0)
    classes = ("1", "2", "3")
    json_only = ("hazard_statement", "signal_word", "calculation_may_replace_test", "failed_conditions")

    def classify(self, sample: Sample) -> Verdict:
        category, notes = ghs_category(sample)
        statement, word = _LABELS.get(category or "", (None, None))
        details: dict[str, object] = {
            "meaning": statement and f"{statement}, {word}",
            "hazard_statement": statement,
            "signal_word": word,
        }
        if sample.blend:
            failed = tuple(_failed_conditions(sample.flash_point_C, sample.blend))
            details |= {"calculation_may_replace_test": not failed, "failed_conditions": failed}
            if failed:
                notes += (f"A calculation may not replace the test here: {'; '.join(failed)}.",)
        return Verdict(category if statement else None, details, notes)


def _failed_conditions(flash_point: float | None, blend: Blend) -> Iterator[str]:
    if flash_point is None:
        yield "no flash point was calculated"
    elif flash_point < 28 or 60 < flash_point < 65:
        yield f"the result is not 5 °C above the limit of {23 if flash_point < 28 else 60} °C"
    if blend.liquid_phases > 1:
        yield "the liquid is not one phase"
    if blend.activity_model in (None, "ideal") and len(blend.components) > 1:
        yield "the activity coefficients are not known"
    if len(blend.components) > 6:
        yield "the method is validated for up to six volatile components"
    for component in blend.components:
        if component.role == "flammable" and "lfl" not in component.data:
            yield f"the lower explosion limit of '{component.name}' is not known"
        if component.vapour_pressure is None:
            yield f"the vapour pressure of '{component.name}' is not used or not known"
        if chemistry := _unvalidated(component.formula, component.smiles):
            yield f"the method is not validated for '{component.name}', {chemistry}"


@lru_cache(maxsize=256)
def _unvalidated(formula: str | None, smiles: str | None) -> str | None:
    if formula is None:
        return "whose chemistry is not known"
    if parse_formula(formula).keys() & {"F", "Cl", "Br", "I", "S", "P"}:
        return "a halogen, sulfur or phosphorus compound"
    return "a reactive acrylate" if _ACRYLATE.search(smiles or "") else None


@hookimpl
def flashpoint_classification_schemes() -> list[type]:
    return [Clp]
