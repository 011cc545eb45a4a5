"""One self-contained, printable HTML page for a mixture."""

import datetime
import platform
from collections.abc import Iterator
from importlib import metadata
from pathlib import Path
from typing import TYPE_CHECKING

from flashpoint.base.errors import SolverError
from flashpoint.base.files import atomic_output, check_output
from flashpoint.base.scale import Scale
from flashpoint.base.units import unit_name
from flashpoint.calculator.calculator import Calculator, evaluator_of
from flashpoint.calculator.composer import PathLike
from flashpoint.calculator.recipes import one_mixture
from flashpoint.engine.assembly import Assembly
from flashpoint.engine.fractions import AmountsLike
from flashpoint.present.plot import can_plot, data_uri, evaporation_plot, limits_of, plot
from flashpoint.present.studies import course_changes, course_headline
from flashpoint.present.text import identity_text, parameters_text
from flashpoint.results.classes import class_summary
from flashpoint.results.estimate import Estimate
from flashpoint.results.fields import DISCLAIMER, sentences_of
from flashpoint.specs.component import Basis, properties_of
from flashpoint.specs.sources import Table
from flashpoint.studies.evaporation import evaporate

if TYPE_CHECKING:
    from matplotlib.figure import Figure

FORMATS = (".html", ".htm")


def report(
    calculator: Calculator,
    amounts: AmountsLike | None = None,
    output: PathLike | None = None,
    *,
    basis: Basis | None = None,
    unit: str = "C",
) -> str:
    """The page as text, also written to `output` if one is named. Without amounts, the config's [mixture]."""
    import jinja2

    if output is not None:
        check_output(Path(output), (), FORMATS)
    values, basis = one_mixture(evaluator_of(calculator), amounts, basis)
    estimate, scale = calculator.estimate(amounts, basis), Scale(unit_name(unit, "temperature"))
    assembly = evaluator_of(calculator).assembly
    template = Path(__file__).with_name("report.html").read_text(encoding="utf-8")
    environment = jinja2.Environment(
        autoescape=True, trim_blocks=True, lstrip_blocks=True, undefined=jinja2.StrictUndefined
    )
    page = environment.from_string(template).render(
        estimate=estimate,
        sentences=sentences_of(estimate, scale),
        components=zip(estimate.to_dict()["components"], (100 * values / values.sum()).tolist(), strict=True),
        basis=basis,
        scale=scale,
        notice=DISCLAIMER,
        identity=identity_text,
        contributions=sorted(estimate.contributions_K.items(), key=lambda item: -item[1])[:8],
        classes=class_summary("", estimate.classification, ()).rows,
        figure=data_uri(_figure(calculator, estimate, values, basis, scale)),
        drying=_drying(calculator, (estimate.worst_case or estimate).amounts, basis, scale),
        inputs=list(_inputs(assembly, scale)),
        models=[binding.entry for binding in assembly.bindings],
        versions=_versions(assembly),
        date=datetime.date.today().isoformat(),
    )
    if output is not None:
        with atomic_output(Path(output)) as scratch:
            scratch.write_text(page, encoding="utf-8")
    return page


def _figure(calculator: Calculator, estimate: Estimate, amounts: AmountsLike, basis: Basis, scale: Scale) -> "Figure":
    from flashpoint.present import figures

    if can_plot(calculator):
        return plot(calculator, basis=basis, mark=amounts, unit=scale.unit).figure
    return figures.beside_components(estimate, scale, limits_of(calculator, None))


def _drying(calculator: Calculator, amounts: AmountsLike, basis: Basis, scale: Scale) -> dict[str, object] | None:
    assembly = evaluator_of(calculator).assembly
    if assembly.activity is None:
        return None
    try:
        course = evaporate(calculator, amounts, basis)
    except SolverError as error:
        return {"headline": f"Its drying could not be followed: {error}", "changes": (), "figure": None}
    figure = data_uri(evaporation_plot(course, unit=scale.unit).figure)
    return {"headline": course_headline(course, scale), "changes": course_changes(course), "figure": figure}


def _inputs(assembly: Assembly, scale: Scale) -> Iterator[tuple[str, str, str, str, str]]:
    """What it belongs to, its name, its value, its origin and its source."""

    def of_table(owner: str, table: Table) -> tuple[str, str, str, str, str]:
        return owner, table.model, parameters_text(table.values), table.origin, table.source

    for each in assembly.resolved:
        name = each.component.name
        for key, spec in properties_of(each.component).items():
            if datum := each.component.data.get(key):
                shown = scale.show(datum.value) if spec.dimension == "temperature" else spec.show(datum.value)
                yield name, key.replace("_", " "), shown, datum.origin, datum.source
        if each.curve:
            yield of_table(name, each.curve.table or Table(each.curve.entry.name, {}, each.curve.source, "estimated"))
    yield from (of_table(" + ".join(names) or "all", table) for names, table in assembly.tables)


def _versions(assembly: Assembly) -> dict[str, str]:
    entries = [binding.entry for binding in assembly.bindings]
    entries += [each.curve.entry for each in assembly.resolved if each.curve]
    versions = {name: metadata.version(name) for name in ("flashpoint", "chemicals", "thermo", "numpy")}
    return versions | {entry.distribution: entry.version for entry in entries} | {"Python": platform.python_version()}
