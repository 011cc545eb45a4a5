"""Checks reported flash points of pure substances against estimates, as Catoire and Naudet did."""

import math
from collections.abc import Iterable
from pathlib import Path
from typing import Any, Literal

import attrs

from flashpoint import InputError, Notice, Registry
from flashpoint.plugin import ZERO_CELSIUS, to_si
from flashpoint.toolkit import (
    Composer,
    ConfigLike,
    Displayed,
    Expected,
    PathLike,
    Scale,
    Summary,
    by_urgency,
    check_keywords,
    check_output,
    expect_flash_point,
    notices_json,
)
from flashpoint.tools.studies.audit_table import AuditTable, Reported
from flashpoint.tools.tables.formats.output import TABLE_FORMATS, write_table
from flashpoint.tools.tables.grid import TableOptions

# Both chosen by judgement.
_LARGEST_SHARE_UNEXPLAINED = 1 / 3  # of the gap to the estimate, once a slip is undone, if that slip is to be named
_OPEN_CUP_EXCESS_K = 10.0  # how far an open cup may read above a closed one


@attrs.frozen(kw_only=True)
class Finding:
    """What `audit` finds for one row.

    Attributes
    ----------
    name : str
    status : {"ok", "flagged", "error"}
    reported_C, estimate_C : float or None
    model : str or None
        The correlation that gave the estimate.
    tolerance_K : float or None
        How far apart the two may lie.
    hazardous : bool
        Flagged, and reported higher than estimated: the liquid would be handled as safer than it is.
    message : str
        The likely cause of a flag, or what is wrong with the row.
    """

    name: str
    status: Literal["ok", "flagged", "error"]
    reported_C: float | None = None
    estimate_C: float | None = None
    model: str | None = None
    tolerance_K: float | None = None
    hazardous: bool = False
    message: str = ""


@attrs.frozen(repr=False, kw_only=True)
class Audit(Displayed):
    """The result of `audit`.

    Attributes
    ----------
    findings : tuple of Finding
        One a row.
    notices : tuple of Notice
    """

    findings: tuple[Finding, ...]
    notices: tuple[Notice, ...]

    def _summary(self) -> Summary:
        rows = [(f.name, f.status, f.reported_C, f.estimate_C, f.message) for f in self.findings if f.status != "ok"]
        header = ("name", "status", "reported, °C", "estimated, °C", "cause")
        return Summary("flagged {flagged} of {checked} values".format_map(self.to_dict()), header, rows, self.notices)

    def to_dict(self) -> dict[str, Any]:
        checked = sum(finding.status != "error" for finding in self.findings)
        flagged = sum(finding.status == "flagged" for finding in self.findings)
        return {
            "total": len(self.findings),
            "checked": checked,
            "flagged": flagged,
            "share_flagged": flagged / checked if checked else None,
            "rows": [attrs.asdict(finding) | {"flagged": finding.status == "flagged"} for finding in self.findings],
            **notices_json(self.notices),
        }


def audit(
    table: PathLike,
    output: PathLike | None = None,
    *,
    model: str | None = None,
    config: ConfigLike | None = None,
    library: PathLike | None = None,
    plugins: Iterable[object] | Registry = (),
    options: TableOptions | None = None,
    **choices: Any,
) -> Audit:
    """Check a table of reported flash points against estimates. No listed flash point is used.

    Parameters
    ----------
    table : path
        One substance a row, with a column name, cas or smiles, and one such as reported_C (or _K, _F).
    output : path, optional
        A .csv or .xlsx file for the findings.
    model : str, optional
        The correlation to check against. By default, the best one for each substance.
    config, library, plugins, **choices
        As for `compose`.
    options : TableOptions, optional
        How to read the table.

    Returns
    -------
    Audit
        One finding a row, in °C. A row that cannot be checked has the status "error".

    Raises
    ------
    InputError
        If the table cannot be read, or lacks those columns.

    Examples
    --------
    >>> import flashpoint
    >>> findings = flashpoint.audit("docs/examples/reported.csv").findings
    >>> [each.name for each in findings if each.status == "flagged"]
    ['hexane', '1-butanol', '1,4-pentadiene', 'trimethylamine', 'diethyl ether']
    """
    check_keywords("audit", choices)
    composer = Composer.open(config, library, plugins, pure=model, **choices)
    if output is not None:
        check_output(Path(output), [Path(table), *composer.input_files], TABLE_FORMATS)
    reader = AuditTable(Path(table), options or TableOptions())
    findings = []
    notices = list(reader.grid.notices)
    for line in reader.grid.lines:
        try:
            reported = reader.read(line)
            substance, of_identity = expect_flash_point(composer, reported.component)
            finding = _check(reported, substance)
        except InputError as error:
            findings.append(Finding(name=reader.label(line), status="error", message=f"line {line.number}: {error}"))
            continue
        message = " ".join(map(str, filter(None, (finding.message, *of_identity))))
        findings.append(attrs.evolve(finding, message=message))
        for notice in of_identity:
            text = f"line {line.number}: {notice}"
            notices.append(Notice(notice.code, text, notice.severity, components=[finding.name]))
    if output is not None:
        write_table(Path(output), list(attrs.fields_dict(Finding)), map(attrs.astuple, findings))
    return Audit(findings=tuple(findings), notices=by_urgency(notices))


def _check(row: Reported, substance: Expected) -> Finding:
    reported, expected, tolerance = row.flash_point_K, substance.flash_point_K, substance.tolerance_K
    if expected is None:
        message = f"no flash point is expected: {substance.why_none}"
        return Finding(name=substance.name, status="flagged", reported_C=reported - ZERO_CELSIUS, message=message)
    boils = reported >= substance.boiling_point_K
    flagged = boils or abs(reported - expected) > tolerance
    return Finding(
        name=substance.name,
        status="flagged" if flagged else "ok",
        reported_C=round(reported - ZERO_CELSIUS, 6),
        estimate_C=expected - ZERO_CELSIUS,
        model=substance.model,
        tolerance_K=tolerance,
        hazardous=flagged and reported > expected,
        message=_likely_cause(row, expected=expected, tolerance=tolerance, boils=boils) if flagged else "",
    )


def _find_slips(row: Reported, *, expected: float, tolerance: float) -> list[str]:
    """Return the copying mistakes that would explain nearly all of the gap to the estimate, the likeliest first."""
    number = Scale(row.unit).value(row.flash_point_K)
    undone = {
        f"{Scale(unit).symbol} taken for {Scale(row.unit).symbol}": to_si(number, unit, "temperature")
        for unit in "CFK"
        if unit != row.unit
    }
    if number > 0:
        undone["a lost minus sign"] = to_si(-number, row.unit, "temperature")
    misses = {slip: abs(kelvin - expected) for slip, kelvin in undone.items()}
    allowed = min(tolerance, _LARGEST_SHARE_UNEXPLAINED * abs(row.flash_point_K - expected))
    return sorted((slip for slip in misses if misses[slip] < allowed), key=lambda slip: misses[slip])


def _likely_cause(row: Reported, *, expected: float, tolerance: float, boils: bool) -> str:
    reported = row.flash_point_K
    named = " or ".join(_find_slips(row, expected=expected, tolerance=tolerance))
    if boils:
        return "above the boiling point" + (f"; perhaps {named}" if named else "")
    if named:
        return named
    if reported < expected:
        return "an impurity, or another isomer's value"
    if reported - expected <= math.hypot(_OPEN_CUP_EXCESS_K, tolerance):
        return "an open-cup value"
    return '"below X" copied as X, or the value of an aqueous solution'
