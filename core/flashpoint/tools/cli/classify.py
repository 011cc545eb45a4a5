from typing import Any

import click

from flashpoint import InputError, classify
from flashpoint.toolkit import DISCLAIMER, Scale
from flashpoint.tools.cli import mixture, options
from flashpoint.tools.present.text import classification_text, full_text, notices_text, paragraphs, wrapped


@click.command("classify")
@mixture.parts
@options.basis
@click.option("--flash-point", metavar="VALUE", help='A test result, such as "140 F", in place of a mixture.')
@click.option("--boiling-point", metavar="VALUE", help="Its initial boiling point.")
@click.option(
    "--pressure", metavar="VALUE", help='The barometer during the test, such as "95 kPa". Default: no correction.'
)
@options.models()
@options.files
@options.calibrate
@options.unit
@options.as_json
def command(
    parts: tuple[str, ...],
    flash_point: str | None,
    boiling_point: str | None,
    pressure: str | None,
    scale: Scale,
    as_json: bool,
    **choices: Any,
) -> None:
    """Regulatory classes of a test result, or of a mixture, with all their notes.

    Ranges are in per cent: 10-25, "<5", ">90", or rest.

    \b
    Example:
      flashpoint classify --flash-point "140 F" --boiling-point "150 C"
      flashpoint classify ethanol=10-25 acetone=1-5 water=rest --basis mass
    """
    if flash_point is not None:
        switches = {key: choices.pop(key) for key in ("disable", "schemes", "region")}
        if parts or any(choices.values()):
            raise InputError(
                "--flash-point is a test result, and takes no mixture or model. Give one or the other.",
                code="bad-argument",
            )
        result = classify(flash_point, boiling_point, pressure=pressure, **switches)
        shown = (
            f"Flash point: {scale.show(result.flash_point_K)}",
            classification_text(result.classification, with_chances=False),
        )
        options.emit(
            as_json, result.to_dict(), lambda: paragraphs(*shown, notices_text(result.notices), wrapped(DISCLAIMER))
        )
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
    composer, typed = mixture.open_mixture(parts, **choices)
    estimate = mixture.estimate_of(composer.calculator(typed), composer)
    if as_json:
        options.tell(*estimate.notices, DISCLAIMER)
    data = {"classification": estimate.classification.to_dict()}
    options.emit(as_json, data, lambda: full_text(estimate, scale))
