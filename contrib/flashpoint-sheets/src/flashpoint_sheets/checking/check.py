"""The estimate for a sheet's composition, and the finding on what the sheet states."""

import os
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import attrs

from flashpoint import Calculator, Estimate, FlashpointError, InputError, Notice, compose
from flashpoint.toolkit import Composer, ConfigLike, check_keywords, is_undisclosed
from flashpoint_sheets.checking.finding import NOT_FLAMMABLE_C, Finding, claims_of, judge, lowest_C
from flashpoint_sheets.checking.formulation import config_of
from flashpoint_sheets.sheet import Sheet


@attrs.frozen(kw_only=True)
class Check:
    """A sheet with its estimate and its finding. `check` makes one, and has an example.

    Attributes
    ----------
    sheet : Sheet
    estimate : Estimate or None
        None if the sheet lists nothing that can be estimated.
    finding : {"agrees", "stated-too-high", "stated-too-low", "cannot-tell"}
    reason : str
        Why.
    config : dict or None
        The composition, for `flashpoint.compose`. It gives the estimate's number, without the doubts of the reading.
    """

    sheet: Sheet
    estimate: Estimate | None = None
    finding: Finding = "cannot-tell"
    reason: str
    config: dict[str, Any] | None = None

    @property
    def left_out(self) -> tuple[str, ...]:
        """The names of the ingredients that are unknown."""
        return _unknown_names(self.estimate) if self.estimate else ()

    def to_dict(self) -> dict[str, Any]:
        """Return it as plain data for JSON."""
        estimate = self.estimate.to_dict() if self.estimate else None
        return self.sheet.to_dict() | {"estimate": estimate, "finding": self.finding, "reason": self.reason}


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
            return self._check(sheet)
        except FlashpointError as error:
            return Check(sheet=sheet, reason=f"Its flash point cannot be estimated: {error}")

    def _check(self, sheet: Sheet) -> Check:
        config = config_of(sheet, self.composer)
        if config is None:
            return Check(sheet=sheet, reason="No ingredient was found in the sheet, so there is nothing to estimate.")
        estimate = self._calculator(config).estimate()
        _mark_unknown(config, set(_unknown_names(estimate)))
        finding, reason = _finding(sheet, estimate)
        estimate = estimate.with_notices(*sheet.notices, *_statement_notices(sheet, estimate))
        return Check(sheet=sheet, estimate=estimate, finding=finding, reason=reason, config=config)

    def _calculator(self, config: dict[str, Any]) -> Calculator:
        """Compose `config`, and mark in it as unknown any ingredient that the models cannot take."""
        try:
            return self._compose(config)
        except InputError:
            _mark_unknown(config, {table["name"] for table in config["components"] if not self._can_be_mixed(table)})
            return self._compose(config)

    def meaning_of(self, table: dict[str, Any]) -> object:
        """Return a value that is equal for two component tables if flashpoint takes them alike."""
        try:
            [component] = self._compose([table]).components
        except InputError:
            return None
        is_liquid = component.role != "non-volatile"
        return component.role, component.traits, is_liquid and (component.cas, component.data.get("flash_point"))

    def _can_be_mixed(self, table: dict[str, Any]) -> bool:
        # Two partners, since the ingredient may be one of them.
        for partner in ("water", "ethanol"):
            with suppress(InputError):
                self._compose([table, partner])
                return True
        return False


def _finding(sheet: Sheet, estimate: Estimate) -> tuple[Finding, str]:
    claims = claims_of(sheet.stated)
    if not claims:
        return "cannot-tell", "No flash point and no category were found in the sheet."
    if not sheet.is_complete:
        return "cannot-tell", "Part of section 3 was not understood."
    has_unknowns = bool(_unknown_names(estimate))
    may_be_worse = has_unknowns or estimate.undisclosed_percent > 50
    return judge(claims, estimate, may_be_milder=has_unknowns or sheet.has_upper_limits, may_be_worse=may_be_worse)


def _unknown_names(estimate: Estimate) -> tuple[str, ...]:
    """Return the names of the unknown ingredients. A row such as "Proprietary" counts as undisclosed instead."""
    return tuple(each.name for each in estimate.left_out if each.role == "unknown" and not is_undisclosed(each))


def _mark_unknown(config: dict[str, Any], names: set[str]) -> None:
    for table in config["components"]:
        if table["name"] in names:
            table["role"] = "unknown"


def _statement_notices(sheet: Sheet, estimate: Estimate) -> Iterator[Notice]:
    lowest = min(lowest_C(estimate), NOT_FLAMMABLE_C)
    if lower := " and ".join(claim.words for claim in claims_of(sheet.stated) if claim.high < lowest):
        text = f"The sheet states {lower}, which is more hazardous than its listed ingredients explain."
        yield Notice("sheet-states-lower", text)
