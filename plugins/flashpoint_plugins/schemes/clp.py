from collections.abc import Iterator, Mapping
from functools import lru_cache
from typing import Any

from flashpoint.plugin import ZERO_CELSIUS, Blend, Component, ModelInfo, Sample, Verdict, hookimpl, parse_formula
from flashpoint_plugins.schemes._class_3 import NOT_SUSTAINED
from flashpoint_plugins.schemes._facts import SUSTAINS
from flashpoint_plugins.schemes._shared import (
    SUSTAINED,
    Notes,
    gas_oil_share,
    ghs_category,
    is_partly_undisclosed,
    remembering_last,
)
from flashpoint_plugins.sources._molecule import Atom, parse

_GAS_OIL = ("Gas oils, diesel and light heating oils that flash from 55 to 75 °C may be taken as category 3.",)

_LABELS = {"1": ("H224", "Danger"), "2": ("H225", "Danger"), "3": ("H226", "Warning")}


class Clp:
    """GHS categories 1 to 3, and the conditions of Annex I, 2.6.4.2 for using a calculation in place of a test."""

    info = ModelInfo(
        name="clp",
        summary="EU CLP categories, and whether a calculation may replace the test.",
        reference="Regulation (EC) 1272/2008, Annex I, 2.6",
        valid_range="liquids, by closed-cup flash point; check the current legal text",
    )
    limits_C = (23.0, 60.0)
    boiling_limits_C = (35.0,)
    by_numbers_alone = True
    classes = ("1", "2", "3")
    title = "EU CLP"
    regions = ("EU",)
    class_names = {label: f"CLP category {label}, {code}" for label, (code, _) in _LABELS.items()}
    json_only = ("hazard_statement", "signal_word", "calculation_may_replace_test", "failed_conditions")
    facts = (SUSTAINS,)

    def limits_with(self, facts: Mapping[str, Any]) -> tuple[float, ...]:
        return (35.0,) if facts.get(SUSTAINS.name) is False else ()

    def classify(self, sample: Sample) -> Verdict:
        flash, (category, notes) = sample.flash_point_C, ghs_category(sample)
        sustains = sample.facts.get(SUSTAINS.name)
        remarks: Notes = ()
        if flash is not None and 35 < flash <= 60 and sustains is False:
            category, remarks = None, NOT_SUSTAINED
        elif flash is not None and 35 < flash <= 60 and sustains is None:
            notes += SUSTAINED
        if flash is not None and 55 <= flash <= 75 and gas_oil_share(sample) != 0:
            notes += _GAS_OIL
        failed = _failed_by_result(flash, sample.blend) + _failed_by_blend(sample.blend) if sample.blend else None
        # The conditions guard against too mild a category, and below 23 °C the flash point gives none worse.
        is_needed = category not in ("1", "2") and any(each.role == "flammable" for each in sample.components)
        return _verdict(category if category in _LABELS else None, remarks, notes, failed, is_needed)


@lru_cache(maxsize=1024)
def _verdict(category: str | None, remarks: Notes, notes: Notes, failed: Notes | None, is_needed: bool) -> Verdict:
    statement, word = _LABELS.get(category or "", (None, None))
    details: dict[str, object] = {
        "meaning": statement and f"{statement}, {word}",
        "hazard_statement": statement,
        "signal_word": word,
    }
    if failed is not None:
        details |= {"calculation_may_replace_test": not failed, "failed_conditions": failed}
    return Verdict(category, details, remarks + notes, remarks=remarks, needs_test=(failed or ()) * is_needed)


def _failed_by_result(flash_point: float | None, blend: Blend) -> tuple[str, ...]:
    if blend.undiluted_flash_point_K is None:
        return _failed_by_margin(flash_point)
    # The regulation's calculation leaves the non-volatile components out.
    undiluted = round(blend.undiluted_flash_point_K - ZERO_CELSIUS, 6)
    if undiluted <= 60 and (flash_point is None or flash_point > 60):
        return ("without its non-volatile components, which the method leaves out, it flashes at or below 60 °C",)
    return tuple(f"without its non-volatile components, {text}" for text in _failed_by_margin(undiluted))


def _failed_by_margin(flash_point: float | None) -> tuple[str, ...]:
    if flash_point is None:
        return ("no flash point was calculated",)
    if flash_point < 28:
        return ("the result is not 5 °C above the limit of 23 °C",)
    return ("the result is not 5 °C above the limit of 60 °C",) if 60 < flash_point < 65 else ()


@remembering_last
def _failed_by_blend(blend: Blend) -> tuple[str, ...]:
    failed, is_mixture = [], len(blend.components) > 1
    if blend.liquid_phases > 1:
        failed.append("the liquid is not one phase")
    if blend.activity_model in (None, "ideal") and is_mixture:
        failed.append("the activity coefficients are not known")
    if is_partly_undisclosed(blend, beyond_percent=1.0):
        failed.append("part of the composition is undisclosed")
    for name, what in blend.estimated:
        if what == "vapour pressure" or is_mixture:
            failed.append(f"the {what} of '{name}' is only estimated")
    return (*failed, *_failed_by_parts(blend.ingredients or blend.components))


@remembering_last
def _failed_by_parts(ingredients: tuple[Component, ...]) -> tuple[str, ...]:
    unknown = [f"'{each.name}' is not known" for each in ingredients if each.role == "unknown"]
    return (*unknown, *_failed_by_liquids([each for each in ingredients if not each.is_left_out]))


def _failed_by_liquids(liquids: list[Component]) -> Iterator[str]:
    if len(liquids) > 6:
        yield "the method is validated for up to six volatile components"
    for component in liquids:
        limit = component.data.get("lfl")
        if component.role == "flammable" and (limit is None or limit.origin == "estimated"):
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
    return "a reactive acrylate" if any(map(_is_of_acrylate, parse(smiles or "") or ())) else None


def _is_of_acrylate(carbon: Atom) -> bool:
    """Tell whether it is the middle carbon atom of CH2=C–C(=O)O. That of a coumarin or a cinnamate is not."""
    is_terminal = any(each.hydrogens == 2 for each in carbon.neighbours("C", 2))
    return is_terminal and any(each.neighbours("O", 2) and each.neighbours("O") for each in carbon.neighbours("C"))


@hookimpl
def flashpoint_classification_schemes() -> list[type]:
    return [Clp]
