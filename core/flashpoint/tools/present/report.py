"""One self-contained, printable HTML file for a mixture."""

import datetime
import platform
from collections.abc import Iterable, Sequence
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import TYPE_CHECKING

from flashpoint import Calculator, SolverError
from flashpoint.toolkit import DISCLAIMER, AmountsLike, Basis, Inputs, PathLike, Scale, atomic_output, check_output
from flashpoint.tools.present import report_tables
from flashpoint.tools.present.advice import in_unit
from flashpoint.tools.present.charts import beside_components, drying_chart
from flashpoint.tools.present.entered import total_of
from flashpoint.tools.present.explain import explain
from flashpoint.tools.present.plot import can_plot, data_uri, limits_of, plot
from flashpoint.tools.present.studies import course_changes, course_headline
from flashpoint.tools.present.vapour import section_9
from flashpoint.tools.studies.evaporation import evaporate

if TYPE_CHECKING:
    from jinja2 import Template

FORMATS = (".html", ".htm")
_MOST_CONTRIBUTIONS = 6
_MOST_NAMES_IN_TITLE = 4


def report(
    calculator: Calculator,
    amounts: AmountsLike | None = None,
    output: PathLike | None = None,
    *,
    basis: Basis | None = None,
    unit: str = "C",
    product: str | None = None,
    region: str | None = None,
    remarks: Iterable[str] = (),
) -> str:
    """Make a report to print and file. Its first page stands alone, and the inputs follow as an appendix.

    Parameters
    ----------
    calculator : Calculator
    amounts : array_like or mapping, optional
        As for `Calculator.estimate`; by default, the config's mixture.
    output : path, optional
        The .html file to write.
    basis : {"mole", "mass", "volume"}, optional
        What the amounts measure.
    unit : {"C", "F", "K"}, default "C"
    product : str, optional
        Its name, for the title. By default, the names of the ingredients.
    region : str, optional
        Such as "EU" or "US". The classes of other regions are then left to the appendix.
    remarks : iterable of str, optional
        Sentences of your own, to stand under the result.

    Returns
    -------
    str
        The HTML, which needs no other file.

    Examples
    --------
    >>> import flashpoint
    >>> page = flashpoint.report(flashpoint.compose(["ethanol", "water"]), [40, 60], basis="volume", product="Vodka")
    >>> "<h1>Vodka</h1>" in page
    True
    """
    if output is not None:
        check_output(Path(output), (), FORMATS)
    estimate, scale = calculator.estimate(amounts, basis), Scale(unit)
    inputs, basis = calculator.inputs, estimate.basis
    figure = None
    if can_plot(calculator):
        marked = calculator.middle_amounts(amounts, basis)
        figure = data_uri(plot(calculator, basis=basis, mark=marked, unit=unit).figure)
    entered = calculator.inputs.amounts(amounts, basis)
    tests = list(report_tables.tested(inputs, estimate, scale))
    contributions = sorted(estimate.contributions_K.items(), key=lambda item: -item[1])[:_MOST_CONTRIBUTIONS]
    page = _template().render(
        product=product or _title(list(entered)),
        date=datetime.date.today().isoformat(),
        versions=_versions(inputs),
        answer=explain(estimate, unit=unit, region=region),
        remarks=list(remarks),
        basis=basis,
        composition=list(report_tables.composition(inputs, entered, scale)),
        total=total_of(list(entered.values()), inputs.rest),
        tests=tests,
        further_tests=sum(1 for _ in inputs.tests()) - len(tests),
        for_transport=[name for name, each in estimate.classification.verdicts.items() if "un_number" in each.details],
        disclaimer=DISCLAIMER,
        has_ranges=estimate.worst_case is not None,
        details=[in_unit(sentence, scale) for sentence in estimate.sentences(scale=scale)],
        section_9=section_9(calculator, amounts, basis, scale),
        figure=figure,
        components=beside_components(estimate, scale, limits_of(inputs.schemes)),
        contributions=[(name, in_unit(f"{kelvin:.1f} K", scale)) for name, kelvin in contributions],
        drying=_drying(calculator, amounts, basis, scale),
        inputs=report_tables.input_rows(inputs, scale),
        models=inputs.models,
    )
    if output is not None:
        with atomic_output(Path(output)) as scratch:
            scratch.write_text(page, encoding="utf-8")
    return page


@cache
def _template() -> "Template":
    import jinja2

    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent),
        autoescape=True,
        trim_blocks=True,
        lstrip_blocks=True,
        undefined=jinja2.StrictUndefined,
    )
    return environment.get_template("report.html")


def _title(names: Sequence[str]) -> str:
    more = len(names) - _MOST_NAMES_IN_TITLE
    return " + ".join(names[:_MOST_NAMES_IN_TITLE]) + (f" + {more} more" if more > 0 else "")


def _drying(
    calculator: Calculator, amounts: AmountsLike | None, basis: Basis, scale: Scale
) -> dict[str, object] | None:
    if not any(model.kind == "activity" for model in calculator.inputs.models):
        return None
    try:
        course = evaporate(calculator, amounts, basis)
    except SolverError as error:
        return {"headline": f"Its drying could not be followed: {error}", "changes": (), "chart": None}
    chart = drying_chart(course, scale, limits_of(calculator.inputs.schemes))
    return {"headline": course_headline(course, scale), "changes": course_changes(course), "chart": chart}


def _versions(inputs: Inputs) -> dict[str, str]:
    entries = (*inputs.models, *inputs.curve_models)
    versions = {name: metadata.version(name) for name in ("flashpoint", "chemicals", "thermo", "numpy")}
    return versions | {entry.distribution: entry.version for entry in entries} | {"Python": platform.python_version()}
