"""Checks reported flash points of pure substances against estimates, as Catoire and Naudet did."""

import math
from collections.abc import Iterable
from pathlib import Path
from typing import Any, Literal

import attrs

from flashpoint.base.display import Displayed, Summary
from flashpoint.base.errors import InputError
from flashpoint.base.files import check_output
from flashpoint.base.notices import Notice
from flashpoint.base.units import ZERO_CELSIUS, from_si, to_si
from flashpoint.calculator.composer import PathLike
from flashpoint.config.files import ConfigLike
from flashpoint.config.schema import parse_components
from flashpoint.registry import defaults
from flashpoint.registry.discovery import Registry
from flashpoint.studies.audit_table import AuditTable
from flashpoint.studies.workbench import Workbench
from flashpoint.substances.choose.combine_reports import reproducibility
from flashpoint.substances.choose.correlations import best_estimate, correlate
from flashpoint.substances.choose.vapour_pressure import with_first_curve
from flashpoint.substances.lookup.collect import gather
from flashpoint.substances.lookup.dossier import Dossier
from flashpoint.substances.lookup.sources import input_files
from flashpoint.tables.formats.output import TABLE_FORMATS, write_table
from flashpoint.tables.grid import TableOptions


@attrs.frozen
class Finding:
    name: str
    status: Literal["ok", "flagged", "error"]
    reported_C: float | None = None
    estimate_C: float | None = None
    model: str | None = None
    tolerance_K: float | None = None
    hazardous: bool = False
    """Flagged, and reported higher than estimated: the liquid would be handled as safer than it is."""
    message: str = ""
    """The likely cause of a flag, or what is wrong with the row."""


@attrs.frozen(repr=False)
class Audit(Displayed):
    findings: tuple[Finding, ...]
    warnings: tuple[str, ...]

    def _summary(self) -> Summary:
        rows = [(f.name, f.status, f.reported_C, f.estimate_C, f.message) for f in self.findings if f.status != "ok"]
        header = ("name", "status", "reported, °C", "estimated, °C", "cause")
        return Summary("flagged {flagged} of {checked} values".format_map(self.to_dict()), header, rows, self.warnings)

    def to_dict(self) -> dict[str, Any]:
        checked = sum(finding.status != "error" for finding in self.findings)
        flagged = sum(finding.status == "flagged" for finding in self.findings)
        return {
            "total": len(self.findings),
            "checked": checked,
            "flagged": flagged,
            "share_flagged": flagged / checked if checked else None,
            "rows": [attrs.asdict(finding) | {"flagged": finding.status == "flagged"} for finding in self.findings],
            "warnings": list(self.warnings),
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
    """Audits a table with a name, cas or smiles column and one such as reported_C. No listed flash point is used."""
    bench = Workbench.open(config, library, plugins, pure=model, **choices)
    if output is not None:
        check_output(Path(output), [Path(table), *input_files(bench.config)], TABLE_FORMATS)
    reader = AuditTable(Path(table), options or TableOptions())
    findings = []
    for line in reader.grid.lines:
        try:
            table_of_row, reported, unit = reader.read(line)
            dossier, doubts = _dossier_or_by_name(table_of_row, bench)
            finding = _check(dossier, reported, unit, bench)
            findings.append(attrs.evolve(finding, message=" ".join(filter(None, (finding.message, *doubts)))))
            reader.grid.notices.extend(Notice("name-cas-mismatch", f"line {line.number}: {doubt}") for doubt in doubts)
        except InputError as error:
            findings.append(Finding(reader.label(line), "error", message=f"line {line.number}: {error}"))
    if output is not None:
        write_table(Path(output), list(attrs.fields_dict(Finding)), map(attrs.astuple, findings))
    return Audit(tuple(findings), tuple(reader.grid.notices))


class _TwoSubstancesError(InputError):
    """A row's name and number mean different compounds, so neither can be followed."""


def _dossier(component: dict[str, str], bench: Workbench) -> Dossier:
    typed = parse_components([component], "given in the table")[0]
    dossier = gather(bench.component(typed.name).overlaid(typed), bench.ingredients.sources)
    if dossier.name_match and dossier.name_match.identity.formula != dossier.identity.formula:
        raise _TwoSubstancesError(
            f"the name means {dossier.name_match.identity.name}, and the CAS number means {dossier.identity.name}. "
            "Correct one."
        )
    return dossier


def _dossier_or_by_name(component: dict[str, str], bench: Workbench) -> tuple[Dossier, list[str]]:
    """With what is wrong between the name and the number."""
    try:
        dossier = _dossier(component, bench)
    except InputError as error:
        if "cas" not in component or "name" not in component or isinstance(error, _TwoSubstancesError):
            raise
        by_name = _dossier({key: text for key, text in component.items() if key != "cas"}, bench)
        return by_name, [f"It is taken by its name, as its CAS number is of no use: {error}"]
    if dossier.name_match:
        by_cas, meant = dossier.identity.name, dossier.name_match.identity.name
        return dossier, [f"It is taken as {by_cas}, by its CAS number; the name means {meant}."]
    return dossier, [note for note in dossier.identity.notes if "CAS" in note]


def _check(dossier: Dossier, reported: float, unit: str, bench: Workbench) -> Finding:
    registry, models = bench.registry, bench.config.models
    component = with_first_curve(dossier, dossier.component(), models, registry)
    if component.role != "flammable":
        message = f"no flash point is expected: {dossier.role()[1]}"
        return Finding(dossier.name, "flagged", reported - ZERO_CELSIUS, message=message)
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
        message=_likely_cause(reported, unit, expected, tolerance, boils=boils) if flagged else "",
    )


def _likely_cause(reported: float, unit: str, expected: float, tolerance: float, *, boils: bool) -> str:
    number = from_si(reported, unit, "temperature")
    symbol = {"C": "°C", "F": "°F", "K": "K"}
    readings = {f"{symbol[other]} taken for {symbol[unit]}": (number, other) for other in symbol if other != unit}
    if number > 0:
        readings["a lost minus sign"] = (-number, unit)
    misses = {cause: abs(to_si(*reading, "temperature") - expected) for cause, reading in readings.items()}
    # A slip is named only if undoing it explains nearly all of the gap.
    causes = sorted(
        (c for c, miss in misses.items() if miss < min(tolerance, abs(reported - expected) / 3)), key=misses.__getitem__
    )
    named = " or ".join(causes)
    if boils:
        return "above the boiling point" + (f"; perhaps {named}" if named else "")
    if named:
        return named
    if reported < expected:
        return "an impurity, or another isomer's value"
    if reported - expected <= math.hypot(10, tolerance):
        return "an open-cup value"
    return '"below X" copied as X, or the value of an aqueous solution'
