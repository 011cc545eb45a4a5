"""Checks reported flash points of pure substances against estimates, as Catoire and Naudet did."""

import math
from collections.abc import Iterable
from pathlib import Path
from typing import Any, Literal

import attrs

from flashpoint.base.display import Displayed, Summary
from flashpoint.base.errors import InputError
from flashpoint.base.files import check_output
from flashpoint.base.notices import Notice, by_urgency, notices_json
from flashpoint.base.units import ZERO_CELSIUS, from_si, to_si
from flashpoint.calculator.composer import PathLike, check_keywords
from flashpoint.config.components import parse_components
from flashpoint.config.files import ConfigLike
from flashpoint.registry import defaults
from flashpoint.registry.discovery import Registry
from flashpoint.substances.choose.combine_reports import reproducibility
from flashpoint.substances.choose.correlations import best_estimate, correlate
from flashpoint.substances.choose.vapour_pressure import with_first_curve
from flashpoint.substances.lookup.collect import gather
from flashpoint.substances.lookup.dossier import Dossier
from flashpoint.substances.lookup.sources import input_files
from flashpoint.tools.studies.audit_table import AuditTable, Reported
from flashpoint.tools.studies.workbench import Workbench
from flashpoint.tools.tables.formats.output import TABLE_FORMATS, write_table
from flashpoint.tools.tables.grid import TableOptions

# Both chosen by judgement.
_LARGEST_SHARE_UNEXPLAINED = 1 / 3  # of the gap to the estimate, once a slip is undone, if that slip is to be named
_OPEN_CUP_EXCESS_K = 10.0  # how far an open cup may read above a closed one

_SYMBOLS = {"C": "°C", "F": "°F", "K": "K"}
_ABOUT_THE_CAS_NUMBER = ("cas-alias", "cas-not-listed", "invalid-cas")
_TWO_SUBSTANCES = "name-contradicts-cas"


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
    bench = Workbench.open(config, library, plugins, pure=model, **choices)
    if output is not None:
        check_output(Path(output), [Path(table), *input_files(bench.config)], TABLE_FORMATS)
    reader = AuditTable(Path(table), options or TableOptions())
    findings = []
    notices = list(reader.grid.notices)
    for line in reader.grid.lines:
        try:
            reported = reader.read(line)
            dossier, of_identity = _identify(reported.component, bench)
            finding = _check(dossier, reported, bench)
        except InputError as error:
            findings.append(Finding(name=reader.label(line), status="error", message=f"line {line.number}: {error}"))
            continue
        findings.append(
            attrs.evolve(finding, message=" ".join(map(str, filter(None, (finding.message, *of_identity)))))
        )
        for notice in of_identity:
            text = f"line {line.number}: {notice}"
            notices.append(Notice(notice.code, text, notice.severity, components=[finding.name]))
    if output is not None:
        write_table(Path(output), list(attrs.fields_dict(Finding)), map(attrs.astuple, findings))
    return Audit(findings=tuple(findings), notices=by_urgency(notices))


def _look_up(component: dict[str, str], bench: Workbench) -> Dossier:
    typed = parse_components([component], "given in the table")[0]
    dossier = gather(bench.component(typed.name).overlaid(typed), bench.ingredients.sources)
    if dossier.name_match and dossier.name_match.identity.formula != dossier.identity.formula:
        raise InputError(
            f"the name means {dossier.name_match.identity.name}, and the CAS number means {dossier.identity.name}. "
            "Correct one.",
            code=_TWO_SUBSTANCES,
        )
    return dossier


def _identify(component: dict[str, str], bench: Workbench) -> tuple[Dossier, list[Notice]]:
    """Look the row up, by its name alone if its CAS number fails. The notices say where the two disagree."""
    try:
        dossier = _look_up(component, bench)
    except InputError as error:
        if "cas" not in component or "name" not in component or error.code == _TWO_SUBSTANCES:
            raise
        by_name = _look_up({key: text for key, text in component.items() if key != "cas"}, bench)
        return by_name, [Notice("cas-unusable", f"It is taken by its name, as its CAS number is of no use: {error}")]
    if dossier.name_match:
        by_cas, meant = dossier.identity.name, dossier.name_match.identity.name
        text = f"It is taken as {by_cas}, by its CAS number; the name means {meant}."
        return dossier, [Notice("name-cas-mismatch", text)]
    return dossier, [note for note in dossier.notes() if note.code in _ABOUT_THE_CAS_NUMBER]


def _check(dossier: Dossier, row: Reported, bench: Workbench) -> Finding:
    reported = row.flash_point_K
    registry, models = bench.registry, bench.config.models
    component = with_first_curve(dossier, dossier.component(), models, registry)
    if component.role != "flammable":
        message = f"no flash point is expected: {dossier.role()[1]}"
        return Finding(name=dossier.name, status="flagged", reported_C=reported - ZERO_CELSIUS, message=message)
    estimate = None if models.pure else best_estimate(dossier, component, registry)
    if estimate is None:
        # Even for a metal compound, whose flash point is never estimated, volatility is a fair check.
        with dossier.explaining():
            estimate = correlate(registry.get("pure", models.pure or defaults.PURE[0]), dossier, component)
    expected = estimate.datum.value
    # A correlation's scatter already holds that of a single test, so the two are not added.
    tolerance = max(reproducibility(expected), estimate.tolerance)
    boiling = component.data.get("boiling_point")
    boils = boiling is not None and reported >= boiling.value
    flagged = boils or abs(reported - expected) > tolerance
    return Finding(
        name=dossier.name,
        status="flagged" if flagged else "ok",
        reported_C=round(reported - ZERO_CELSIUS, 6),
        estimate_C=expected - ZERO_CELSIUS,
        model=estimate.model,
        tolerance_K=tolerance,
        hazardous=flagged and reported > expected,
        message=_likely_cause(row, expected=expected, tolerance=tolerance, boils=boils) if flagged else "",
    )


def _find_slips(row: Reported, *, expected: float, tolerance: float) -> list[str]:
    """Return the copying mistakes that would explain nearly all of the gap to the estimate, the likeliest first."""
    number = from_si(row.flash_point_K, row.unit, "temperature")
    undone = {
        f"{_SYMBOLS[unit]} taken for {_SYMBOLS[row.unit]}": to_si(number, unit, "temperature")
        for unit in _SYMBOLS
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
