"""The commands that study a mixture or a table. Each study is loaded only when its command runs."""

from pathlib import Path
from typing import Any

import click

import flashpoint
from flashpoint import InputError
from flashpoint.toolkit import Scale, check_output
from flashpoint.tools.cli import mixture, options
from flashpoint.tools.present.plot import FORMATS as PLOT_FORMATS
from flashpoint.tools.present.screen import estimate_text
from flashpoint.tools.present.studies import audit_text, comparison_text, course_text, dilution_text, fit_text

_above = options.single("--above", metavar="VALUE", help='Lift the flash point above this, such as "60 C".')
_out_of = options.single(
    "--out-of", metavar="SCHEME[:CLASS]", help="Leave a class, such as ghs:3, or all of a scheme's."
)


@click.command()
@options.mixture
@click.option("--add", "additives", metavar="NAME", required=True, multiple=True, help="The diluent or contaminant.")
@_above
@click.option("--below", metavar="VALUE", help="Bring the flash point below this.")
@_out_of
@options.composing
@options.unit
@options.verbose
@options.as_json
def dilute(additives: tuple[str, ...], scale: Scale, verbose: bool, as_json: bool, **choices: Any) -> None:
    """How much of a diluent or a contaminant moves a mixture past a target.

    \b
    Example:
      flashpoint dilute acetone=10 water=90 --basis mass --add water --above "60 C"
      flashpoint dilute dodecane=100 --basis volume --add hexane --below "23 C"
    """
    additive, *others = dict.fromkeys(additives)
    if others:
        raise InputError("--add takes one name. To add a blend, define it as a premix.", code="bad-argument")
    goals = {key: choices.pop(key) for key in ("above", "below", "out_of")}
    composer, typed = mixture.open_mixture(**choices)
    amounts, basis = mixture.written_amounts(typed), typed.basis
    names = list(amounts)
    position = composer.position_of(additive, names)
    if position is None:
        names, position = [*names, additive], -1
    calculator = composer.calculator(names)
    result = flashpoint.dilute(calculator, amounts, calculator.names[position], basis=basis, **goals)
    options.emit(as_json, result.to_dict(), lambda: dilution_text(result, scale, verbose=verbose))


@click.command()
@options.mixture
@_above
@_out_of
@click.option("--without", metavar="NAME", multiple=True, help="What must go; repeat it for several.")
@options.single(
    "--from",
    "stock",
    type=options.FILE,
    metavar="FILE",
    help="Your stock: a library or a spreadsheet, with prices and limits. Default: common solvents.",
)
@click.option(
    "--keep", metavar="PROPERTY=TOLERANCE", multiple=True, help='Such as solvency=2, drying=30% or "density=<900".'
)
@options.single("--minimise", "--minimize", metavar="PROPERTY", help="Such as price. Default: the change.")
@click.option("--most", type=click.IntRange(min=0), default=4, metavar="N", help="New ingredients. Default: 4.")
@options.output("A .png, .svg or .pdf file for a plot of price against flash point.", required=False)
@options.composing
@options.unit
@options.as_json
def reformulate(keep: tuple[str, ...], output: Path | None, scale: Scale, as_json: bool, **choices: Any) -> None:
    """Blends that meet a target, at the least change or price, and still do the job.

    \b
    Example:
      flashpoint reformulate toluene=50 xylene=30 "butyl acetate=20" --basis mass --without toluene --above "23 C"
    """
    from flashpoint.tools.present.reformulation import reformulation_text

    asked = {key: choices.pop(key) for key in ("above", "out_of", "without", "stock", "minimise", "most")}
    kept = {name.strip(): tolerance for name, _, tolerance in (each.partition("=") for each in keep)}
    if len(kept) < len(set(keep)):
        raise InputError("--keep names a property twice. For two bounds, give a range.", code="bad-argument")
    # The product may name the stock's own materials.
    choices["library"] = [asked["stock"], choices["library"]]
    composer, typed = mixture.open_mixture(**choices)
    if output:
        check_output(output, composer.input_files, PLOT_FORMATS)
    with options.progress_bar("Searching") as progress:
        given = {key: value for key, value in asked.items() if value is not None}
        result = flashpoint.reformulate(
            typed, keep=kept, config=composer.config, plugins=composer.registry, progress=progress, **given
        )
    if output:
        flashpoint.reformulation_plot(result, output, unit=scale.unit)
    options.emit(as_json, as_json and result.to_dict(), lambda: reformulation_text(result, scale))


@click.command()
@options.mixture
@click.option("--temperature", default="20 C", metavar="VALUE", help='Of the liquid. Default: "20 C".')
@options.output("A .png, .svg or .pdf file for the plot.", required=False)
@options.composing
@options.unit
@options.as_json
def evaporate(temperature: str, output: Path | None, scale: Scale, as_json: bool, **choices: Any) -> None:
    """The flash point as a liquid dries in an open tray.

    \b
    Example:
      flashpoint evaporate dichloromethane=95 decane=5 --basis mass -o curve.png
    """
    composer, typed = mixture.open_mixture(**choices)
    if output:
        check_output(output, composer.input_files, PLOT_FORMATS)
    amounts, basis = mixture.written_amounts(typed), typed.basis
    held = {name: amount for name, amount in amounts.items() if amount != "0"}
    course = flashpoint.evaporate(composer.calculator(list(held or amounts)), held, basis, temperature=temperature)
    if output:
        flashpoint.evaporation_plot(course, output, unit=scale.unit)
    options.emit(as_json, course.to_dict(), lambda: course_text(course, scale))


@click.command()
@options.mixture
@options.single("--temperature", metavar="VALUE", help='Of the liquid. Default: "20 C".')
@options.single("--pressure", metavar="VALUE", help='In the vessel, absolute. Default: "1 atm".')
@options.output("A .png, .svg or .pdf file for a plot against temperature.", required=False)
@options.composing
@options.unit
@options.as_json
def vapour(output: Path | None, scale: Scale, as_json: bool, **choices: Any) -> None:
    """Whether the vapour in a closed vessel is flammable.

    \b
    Example:
      flashpoint vapour toluene=60 heptane=40 --basis mass --temperature "25 C" --pressure "60 kPa"
    """
    from flashpoint.tools.present.vapour import vapour_text

    conditions = {key: value for key in ("temperature", "pressure") if (value := choices.pop(key)) is not None}
    composer, typed = mixture.open_mixture(**choices)
    if output:
        check_output(output, composer.input_files, PLOT_FORMATS)
    calculator = composer.calculator(typed)
    result = flashpoint.vapour(calculator, **conditions)
    if output:
        flashpoint.vapour_plot(calculator, output=output, unit=scale.unit, **conditions)
    options.emit(as_json, result.to_dict(), lambda: vapour_text(result, scale))


@click.command()
@options.mixture
@options.output("The .html file to write.")
@click.option("--product", metavar="NAME", help="The name of the product, for the title.")
@options.composing
@options.facts
@options.unit
@options.as_json
def report(output: Path, product: str | None, scale: Scale, as_json: bool, **choices: Any) -> None:
    """A report to print and file, as one HTML file, for a mixture or a config.

    \b
    Example:
      flashpoint report ethanol=40 water=60 --basis volume -o report.html
    """
    from flashpoint.tools.present.report import FORMATS

    composer, typed = mixture.open_mixture(**choices)
    check_output(output, composer.input_files, FORMATS)
    calculator = composer.calculator(typed)
    estimate = mixture.estimate_of(calculator, composer)
    flashpoint.report(calculator, output=output, unit=scale.unit, product=product, region=composer.config.region)
    data = {"output": str(output), **estimate.to_dict()}
    options.emit(as_json, data, lambda: f"Wrote {output}.\n{estimate_text(estimate, scale)}")


@click.command()
@click.argument("table", type=options.FILE)
@options.basis
@options.models(several=True, activity="each one that needs no pair parameters")
@options.files
@options.calibrate
@click.option(
    "--leave-out",
    type=click.Choice(["row", "system"]),
    help="The tests that a row does not learn from. Default: its own. Without --calibrate, the rows test each other.",
)
@options.table_options
@options.as_json
def compare(as_json: bool, **choices: Any) -> None:
    """Score models against a table of measured mixtures.

    \b
    Example:
      flashpoint compare docs/examples/measured/alcohols.csv --activity ideal --activity nrtl
    """
    result = flashpoint.compare(**choices)
    options.tell(*() if as_json else result.reading, *result.notices, *result.unreadable)
    options.emit(as_json, result.to_dict(), lambda: comparison_text(result), some_failed=bool(result.unreadable))


@click.command()
@click.argument("table", type=options.FILE)
@options.output("The config to write, .toml or .json.", required=False)
@click.option("--model", metavar="NAME", help="The model to fit, if --activity, --mixing or the config names none.")
@click.option(
    "--adjust-pure/--no-adjust-pure",
    default=True,
    help="Whether looked-up pure flash points may move too. Default: they may.",
)
@options.basis
@options.models()
@options.files
@options.table_options
@options.unit
@options.as_json
def fit(scale: Scale, as_json: bool, **choices: Any) -> None:
    """Fit a model's parameters to measured flash points.

    \b
    Example:
      flashpoint fit docs/examples/measured/alcohols.csv --model wilson -o fitted.toml
    """
    result = flashpoint.fit(**choices)
    options.tell(*result.unreadable)
    options.emit(as_json, result.to_dict(), lambda: fit_text(result, scale), some_failed=bool(result.unreadable))


@click.command()
@click.argument("table", type=options.FILE)
@options.output("A .csv or .xlsx file for the findings on every row.", required=False)
@options.correlation
@options.files
@options.table_options
@options.unit
@options.as_json
def audit(scale: Scale, as_json: bool, **choices: Any) -> None:
    """Check reported flash points of pure substances against estimates.

    \b
    Example:
      flashpoint audit docs/examples/reported.csv
    """
    result = flashpoint.audit(**choices)
    errors = [finding.message for finding in result.findings if finding.status == "error"]
    options.tell(*result.notices, *errors)
    options.emit(as_json, result.to_dict(), lambda: audit_text(result, scale), some_failed=bool(errors))
