"""The estimate for a sheet's composition, and the finding on what the sheet states."""

import os
from collections.abc import Iterator
from contextlib import suppress
from typing import Any, Literal

import attrs

from flashpoint import Calculator, Estimate, FlashpointError, InputError, Notice, compose
from flashpoint.plugin import Component, Signs
from flashpoint.toolkit import Composer, ConfigLike, check_keywords, is_undisclosed
from flashpoint_sheets.checking.claims import NOT_FLAMMABLE_C, claims_of
from flashpoint_sheets.checking.finding import REST_IS_WATER, Finding, Judgement, judge, lowest_C
from flashpoint_sheets.checking.formulation import (
    config_of,
    grade_of,
    own_category,
    span_of_grades_C,
    undisclosed_config,
)
from flashpoint_sheets.checking.redundancy import with_lost_liquids, with_names_checked, with_one_number_a_row
from flashpoint_sheets.sheet import Sheet

# All chosen by judgement.
_TRACE_PERCENT = 1.0  # a sheet lists up to this much of what it may not hold at all, such as a residual monomer
_HEAVIER_GRADE_K = 15.0  # one CAS number is also used for grades that flash so far above the usual ones
_SURELY_WATER = 0.9  # the chance from which an undisclosed part is called water


@attrs.frozen(kw_only=True)
class Check:
    """A sheet with its estimate and its finding. `check` makes one, and has an example.

    Attributes
    ----------
    sheet : Sheet
        With what chemistry adds to its reading: a liquid that no row has, or a name that contradicts its number.
    estimate : Estimate or None
        None if no ingredient could be read, or none can be estimated.
    finding : {"agrees", "stated-too-high", "stated-too-low", "cannot-tell"}
    reason : str
        Why. For "stated-too-high", it is one sentence that can be sent to the supplier.
    changes_class : bool
        Whether the finding puts the product in another GHS category than the sheet does.
    config : dict or None
        The composition, for `flashpoint.compose`. It gives the estimate's number, without the doubts of the reading.
    """

    sheet: Sheet
    estimate: Estimate | None = None
    finding: Finding = "cannot-tell"
    reason: str
    changes_class: bool = False
    config: dict[str, Any] | None = None

    @property
    def left_out(self) -> tuple[str, ...]:
        """The names of the ingredients that are unknown."""
        return _unknown_names(self.estimate) if self.estimate else ()

    @property
    def rest(self) -> Literal["water"] | None:
        """What the part that the sheet does not list is, if that is all but sure."""
        readings = self.estimate.readings if self.estimate else ()
        liquids = [each.subject for each in readings if each.name == REST_IS_WATER]
        chance = sum(each.chance for each in readings if any(each.subject is liquid for liquid in liquids))
        return "water" if chance >= _SURELY_WATER else None

    def to_dict(self) -> dict[str, Any]:
        """Return it as plain data for JSON."""
        estimate = self.estimate.to_dict() if self.estimate else None
        finding = {"finding": self.finding, "reason": self.reason, "changes_class": self.changes_class}
        return self.sheet.to_dict() | {"rest": self.rest, "estimate": estimate} | finding


def check(sheet: Sheet, *, library: str | os.PathLike[str] | None = None, **choices: Any) -> Check:
    """Estimate the flash point of a sheet's product, and see whether the stated value and category agree.

    Parameters
    ----------
    sheet : Sheet
        From `read` or `read_text`.
    library : path, optional
        A file of your own components and pairs.
    **choices
        Models, schemes and sources, as for `flashpoint.compose`.

    Raises
    ------
    InputError
        If the library or a choice is wrong. A sheet that cannot be estimated gives the finding "cannot-tell".

    Examples
    --------
    >>> from flashpoint_sheets import check, read_text
    >>> text = "3. Composition\\nAcetone 67-64-1 90-100 %\\n9. Physical properties\\nFlash point: 65 °C"
    >>> check(read_text(text)).finding
    'stated-too-high'
    """
    check_keywords("check", choices)
    return Checker(library, **choices).check(sheet)


class Checker:
    """Checks any number of sheets with the same choices."""

    def __init__(self, library: str | os.PathLike[str] | None = None, **choices: Any) -> None:
        self._choices: dict[str, Any] = choices | {"library": library, "leave_out_unknown": True}
        self.composer = Composer.open(None, **self._choices)

    def _compose(self, config: ConfigLike) -> Calculator:
        return compose(config, plugins=self.composer.registry, **self._choices)

    def check(self, sheet: Sheet) -> Check:
        try:
            sheet = with_lost_liquids(with_one_number_a_row(sheet, self.component), self.composer, self.component)
            return self._check(sheet)
        except FlashpointError as error:
            return Check(sheet=sheet, reason=f"Its flash point cannot be estimated: {error}")

    def _check(self, sheet: Sheet) -> Check:
        config = config_of(sheet, self.composer)
        if config is None and not sheet.is_complete:
            return Check(
                sheet=sheet, reason="No ingredient was read, so there is nothing to estimate. Go by the sheet."
            )
        config = config or undisclosed_config(sheet)
        estimate = self._estimate(config, sheet)
        if (corrected := with_names_checked(sheet, estimate, self.component)) != sheet:
            return self._check(corrected)
        _mark_unknown(config, set(_unknown_names(estimate)))
        return attrs.evolve(self.judge(sheet, estimate), config=config)

    def judge(self, sheet: Sheet, estimate: Estimate) -> Check:
        """Return the finding on a sheet, given the estimate for its rows, which a user may have described further."""
        judged = judge(
            sheet, estimate, lambda: self._mildest(sheet, estimate), has_unknowns=bool(_unknown_names(estimate))
        )
        return Check(
            sheet=sheet,
            estimate=estimate.with_notices(*sheet.notices, *_statement_notices(sheet, estimate, judged)),
            finding=judged.finding,
            reason=judged.reason,
            changes_class=judged.changes_class,
        )

    def _estimate(self, config: dict[str, Any], sheet: Sheet, *, heaviest_grades: bool = False) -> Estimate:
        """Estimate `config`, and write into it the grade of each ingredient whose row tells that."""
        calculator = self._calculator(config)
        components = {each.name: each for each in calculator.components}
        for table in (table for table in config["components"] if table["name"] in components):
            component, rows = components[table["name"]], sheet.rows_of(table["name"], table.get("cas"))
            if category := own_category(rows, sheet.stated):
                table.update({"flash_point": grade} if (grade := grade_of(component, category)) else {})
            elif heaviest_grades and (span := span_of_grades_C(component)):
                table["flash_point"] = f"{span[1] + _HEAVIER_GRADE_K:.1f} C"
        is_graded = any("flash_point" in table for table in config["components"])
        return (self._calculator(config) if is_graded else calculator).estimate()

    def _mildest(self, sheet: Sheet, estimate: Estimate) -> list[Estimate]:
        """Return estimates that give the supplier the benefit of every doubt, or none if then nothing can burn.

        Traces are absent, cuts are of heavy grades, and ranges are at their mild end. A row that is unknown or
        ambiguous is as free as the rest. So is an amine or an acid in a product that has a pH, as it may be a salt.
        """
        free = {each.name for each in estimate.left_out if each.role == "unknown"}
        if sheet.signs.has_ph:
            free |= {each.name for each in estimate.components if {"amine", "acid"} & set(each.traits)}
        kept = [
            row for row in sheet.ingredients if row.most > _TRACE_PERCENT and not (row.name in free or row.other_cas)
        ]
        if (config := config_of(attrs.evolve(sheet, ingredients=tuple(kept)), self.composer)) is None:
            return []
        middle = self._estimate(config, sheet, heaviest_grades=True)
        return [middle, middle.mildest_case or middle]

    def _calculator(self, config: dict[str, Any]) -> Calculator:
        """Compose `config`, and mark in it as unknown any ingredient that the models cannot take."""
        try:
            return self._compose(config)
        except InputError:
            _mark_unknown(config, {table["name"] for table in config["components"] if not self._can_be_mixed(table)})
            return self._compose(config)

    def component(self, table: dict[str, Any]) -> Component | None:
        """Return the one substance that a component's table means, if any."""
        with suppress(InputError):
            components = self._compose([table]).components
            return components[0] if len(components) == 1 else None
        return None

    def _can_be_mixed(self, table: dict[str, Any]) -> bool:
        # Two partners, since the ingredient may be one of them.
        for partner in ("water", "ethanol"):
            with suppress(InputError):
                self._compose([table, partner])
                return True
        return False


def _unknown_names(estimate: Estimate) -> tuple[str, ...]:
    """Return the names of the unknown ingredients. A row such as "Proprietary" counts as undisclosed instead."""
    return tuple(each.name for each in estimate.left_out if each.role == "unknown" and not is_undisclosed(each))


def _mark_unknown(config: dict[str, Any], names: set[str]) -> None:
    for table in config["components"]:
        if table["name"] in names:
            table["role"] = "unknown"


def _statement_notices(sheet: Sheet, estimate: Estimate, judged: Judgement) -> Iterator[Notice]:
    if not sheet.ingredients:
        if sheet.signs == Signs() or estimate.leading.name != REST_IS_WATER:
            yield Notice("sheet-lists-nothing", "Nothing in the sheet bears out its class or this estimate.", "doubt")
        return
    lowest = min(lowest_C(estimate), NOT_FLAMMABLE_C)
    if lower := " and ".join(claim.words for claim in claims_of(sheet.stated) if claim.high < lowest):
        text = f"The sheet states {lower}, which is more hazardous than its listed ingredients explain."
        yield Notice("sheet-states-lower", text)
    for row in (row for row in sheet.ingredients if row.other_cas):
        text = f"'{row.name}' may be {' or '.join(filter(None, [row.cas, *row.other_cas]))}."
        if row.cas:
            yield Notice("sheet-several-numbers", f"{text} All of it is taken as {row.cas}, the most flammable.")
        else:
            yield Notice("name-cas-mismatch", f"{text} It is taken by its name. Ask which is right.", "doubt")
    if judged.may_be_milder and "ghs" not in estimate.classification.straddled:
        text = "The sheet's milder class may be right, if its traces are absent or its cuts are of heavier grades."
        yield Notice("sheet-may-be-right", text, "doubt")
