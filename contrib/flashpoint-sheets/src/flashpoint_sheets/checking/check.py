"""The estimate for a sheet's composition, and the finding on what the sheet states."""

import functools
import math
import os
from collections.abc import Sequence
from typing import Any

import attrs

from flashpoint import Estimate, FlashpointError, Notice, compose
from flashpoint.calculator.composer import Composer, check_keywords
from flashpoint.results.estimate import with_notices
from flashpoint_sheets.checking.finding import NOT_FLAMMABLE_C, Finding, Reach, claims_of, judge
from flashpoint_sheets.checking.formulation import component_table, config_of, parts_of, with_fillers
from flashpoint_sheets.checking.mildest import interval_C, mildest_estimate
from flashpoint_sheets.sheet import WATER, Ingredient, Sheet

# What a part that is undisclosed or unknown may be, at its mildest. Water dilutes polar solvents, and oil the others.
_WATER = Ingredient(name="water", cas=WATER, least=0.0, most=100.0)
_OIL = Ingredient(name="white mineral oil", cas="8042-47-5", least=0.0, most=100.0)


@attrs.frozen(kw_only=True)
class Check:
    """A sheet with its estimate and its finding. `check` makes one."""

    sheet: Sheet
    estimate: Estimate | None = None
    """None if the sheet lists nothing that can be estimated. `reason` then says why."""
    finding: Finding = "cannot-tell"
    """One of "agrees", "stated-too-high", "stated-too-low" and "cannot-tell"."""
    reason: str
    config: dict[str, Any] | None = None
    """The composition, for `flashpoint.compose`. It gives the estimate's number, without the doubts of the reading."""

    @property
    def left_out(self) -> tuple[str, ...]:
        """The names of the ingredients that are unknown."""
        components = self.estimate.left_out if self.estimate else ()
        return tuple(component.name for component in components if component.role == "unknown")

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
    >>> from flashpoint_sheets import read_text
    >>> text = "3. Composition\\nAcetone 67-64-1 90-100 %\\n9. Physical properties\\nFlash point: 65 °C"
    >>> check(read_text(text)).finding
    'stated-too-high'
    """
    check_keywords("check", choices)
    return Checker(library, **choices).check(sheet)


class Checker:
    """Checks any number of sheets with the same choices."""

    def __init__(self, library: str | os.PathLike[str] | None = None, **choices: Any) -> None:
        self.composer = Composer.open(None, library, **choices)
        self._compose = functools.partial(
            compose, library=library, plugins=self.composer.registry, **choices | {"leave_out_unknown": True}
        )

    def check(self, sheet: Sheet) -> Check:
        try:
            return self._check(sheet)
        except FlashpointError as error:
            return Check(sheet=sheet, reason=f"Its flash point cannot be estimated: {error}")

    def _check(self, sheet: Sheet) -> Check:
        parts = parts_of(sheet, self.composer)
        if not parts:
            return Check(sheet=sheet, reason="No ingredient was found in the sheet, so there is nothing to estimate.")
        config = config_of(sheet, parts)
        estimate = self._compose(config).estimate()
        unknown = {component.name for component in estimate.left_out if component.role == "unknown"}
        for table in config["components"]:
            table.update({"role": "unknown"} if table["name"] in unknown else {})
        finding, reason = self._finding(sheet, parts, estimate, unknown)
        notices = [*sheet.notices, *_milder_than_stated(sheet, estimate)]
        if estimate.worst_case:
            # The classes follow the worst case, so that needs the doubts too.
            estimate = attrs.evolve(estimate, worst_case=with_notices(estimate.worst_case, *notices))
        return Check(
            sheet=sheet, estimate=with_notices(estimate, *notices), finding=finding, reason=reason, config=config
        )

    def _finding(
        self, sheet: Sheet, parts: Sequence[Ingredient], estimate: Estimate, unknown: set[str]
    ) -> tuple[Finding, str]:
        claims = claims_of(sheet.stated)
        if not claims:
            return "cannot-tell", "No flash point and no category were found in the sheet."
        if not sheet.is_complete:
            return "cannot-tell", "Part of section 3 was not understood."
        known = [part for part in parts if part.name not in unknown]
        loosest = [attrs.evolve(part, least=0.0) if sheet.has_upper_limits else part for part in known]
        listed = with_fillers(known, [_WATER] if sheet.rest else [], self.composer)
        fillers = [_WATER] if sheet.rest and not unknown else [_WATER, _OIL]
        reach = Reach(
            *interval_C(estimate),
            estimate=math.inf if estimate.flash_point_C is None else estimate.flash_point_C,
            high_as_listed=functools.cache(lambda: self._highest(listed, sheet)),
            high_if_diluted=lambda: self._highest(with_fillers(loosest, fillers, self.composer), sheet),
        )
        is_mostly_undisclosed = not sheet.rest and estimate.undisclosed_percent > 50
        return judge(claims, reach, has_unknowns=bool(unknown) or is_mostly_undisclosed)

    def _highest(self, parts: Sequence[Ingredient], sheet: Sheet) -> float:
        """The upper end of the interval, in °C, for the mildest composition of these parts."""
        try:
            calculator = self._compose({"components": [component_table(part) for part in parts]})
            return interval_C(mildest_estimate(calculator, parts, sheet.basis))[1]
        except FlashpointError:
            # As when the ranges allow a product with no liquid. Then no stated value can be called too high.
            return math.inf


def _milder_than_stated(sheet: Sheet, estimate: Estimate) -> list[Notice]:
    """A supplier knows the whole product. If the sheet says that it flashes lower, our classes cannot be certain."""
    limit = min(interval_C(estimate)[0], NOT_FLAMMABLE_C)
    lower = [claim.words for claim in claims_of(sheet.stated) if claim.high < limit]
    if not lower:
        return []
    text = f"The sheet states {' and '.join(lower)}, which is more hazardous than its listed ingredients explain."
    return [Notice("sheet-states-lower", text, "doubt")]
