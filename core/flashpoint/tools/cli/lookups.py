"""The commands that look up a substance, a class or a model."""

from typing import Any

import click

import flashpoint
from flashpoint import InputError, Registry
from flashpoint.toolkit import DISCLAIMER, Composer, Scale, describe, pure_of
from flashpoint.tools.cli import options
from flashpoint.tools.present import text


@click.command()
@click.argument("name", required=False)
@click.option("--smiles", help="A structure, in place of the name. Needs flashpoint-structure.")
@options.correlation
@click.option("--boiling-point", metavar="VALUE", help='Your own value, such as "110.6 C".')
@click.option("--boiling-range", nargs=2, metavar="FROM TO", help='Of a petroleum fraction, such as "178 C" "193 C".')
@click.option("--hvap", metavar="VALUE", help='Your own enthalpy of vaporisation at 25 °C, such as "38 kJ/mol".')
@click.option("--carbon-atoms", type=int, help="Your own count.")
@click.option("--density", metavar="VALUE", help='Your own value, such as "0.867 g/cm3".')
@click.option("--lfl", metavar="VALUE", help='Your own lower flammability limit, such as "1.1 %".')
@options.files
@options.unit
@options.as_json
def pure(name: str | None, model: str | None, scale: Scale, as_json: bool, **given: Any) -> None:
    """One substance: its reported flash points beside each correlation.

    \b
    Example:
      flashpoint pure "ethyl acetate"
      flashpoint pure my-solvent --boiling-point "400 K" --hvap "44 kJ/mol" --carbon-atoms 9
    """
    label = name or given["smiles"]
    if not label:
        raise InputError("no substance is named. Give a NAME, such as toluene, or --smiles.", code="no-components")
    choices = {key: given.pop(key) for key in ("config", "library", "prefer", "disable", "schemes", "region")}
    estimate = pure_of(Composer.open(**choices), {"name": label, **given}, model)
    options.emit(as_json, estimate.to_dict(), lambda: text.pure_text(estimate, scale))


@click.command()
@options.mixture
@click.option("--flash-point", metavar="VALUE", help='A test result, such as "140 F", in place of a mixture.')
@click.option("--boiling-point", metavar="VALUE", help="Its initial boiling point.")
@click.option(
    "--pressure", metavar="VALUE", help='The barometer during the test, such as "95 kPa". Default: no correction.'
)
@options.composing
@options.facts
@options.unit
@options.as_json
def classify(parts: tuple[str, ...], scale: Scale, as_json: bool, **choices: Any) -> None:
    """Regulatory classes of a test result, or of a mixture, with all their notes.

    Ranges are in per cent: 10-25, "<5", ">90", or rest.

    \b
    Example:
      flashpoint classify --flash-point "140 F" --boiling-point "150 C"
      flashpoint classify ethanol=10-25 acetone=1-5 water=rest --basis mass
    """
    flash_point, boiling_point, pressure = map(choices.pop, ("flash_point", "boiling_point", "pressure"))
    if flash_point is not None:
        switches = {key: choices.pop(key) for key in ("disable", "schemes", "region", "facts")}
        if parts or any(choices.values()):
            raise InputError(
                "--flash-point is a test result, and takes no mixture or model. Give one or the other.",
                code="bad-argument",
            )
        result = flashpoint.classify(flash_point, boiling_point, pressure=pressure, **switches)
        figure = f"Flash point: {scale.show(result.flash_point_K)}"
        classes = text.classification_text(result.classification, with_chances=False)
        shown = text.paragraphs(figure, classes, text.notices_text(result.notices), text.wrapped(DISCLAIMER))
        options.emit(as_json, result.to_dict(), lambda: shown)
        return
    if (boiling_point or pressure) and parts:
        raise InputError(
            "--boiling-point and --pressure belong to a test result, not to a mixture. Leave them out.",
            code="bad-argument",
        )
    if boiling_point or pressure or not (parts or choices["config"]):
        raise InputError(
            '--flash-point is missing. Give a test result such as "140 F", or a mixture alone.', code="bad-argument"
        )
    from flashpoint.tools.cli import mixture

    composer, typed = mixture.open_mixture(parts, **choices)
    estimate = mixture.estimate_of(composer.calculator(typed), composer)
    if as_json:
        options.tell(*estimate.notices, DISCLAIMER)
    data = {"classification": estimate.classification.to_dict()}
    options.emit(as_json, data, lambda: text.full_text(estimate, scale))


@click.command()
@click.argument("name", required=False)
@options.as_json
def models(name: str | None, as_json: bool) -> None:
    """The installed models, or the parameters, range and reference of one.

    \b
    Example:
      flashpoint models
      flashpoint models nrtl
    """
    registry = Registry()
    if name is None:
        listed = [describe(entry, registry) for entry in registry.entries()]
        listed += [
            {"name": each.name, "kind": "broken", "distribution": each.distribution, "error": each.error}
            for each in registry.failures
        ]
        options.emit(as_json, listed, lambda: text.models_text(listed))
        return
    found = [describe(entry, registry) for entry in registry.matching(name)]
    if not found:
        raise InputError(registry.explain_unknown(name), code="unknown-model")
    options.emit(as_json, found, lambda: text.paragraphs(*map(text.model_text, found)))
