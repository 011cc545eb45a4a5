from pathlib import Path
from typing import Any

import click

import flashpoint
from flashpoint import InputError
from flashpoint.toolkit import Composer, MissingBasisError, Scale, check_basis, check_output
from flashpoint.tools.cli import mixture, options
from flashpoint.tools.present.plot import FORMATS, Plot, parity_plot
from flashpoint.tools.present.text import notices_text, paragraphs
from flashpoint.tools.studies.compare import compare, variants
from flashpoint.tools.studies.reading import calibrated


@click.command()
@click.argument("names", nargs=-1, metavar="[NAME... | CONFIG]")
@options.output("The .png, .svg or .pdf file to write.")
@click.option("--measured", type=options.FILE, metavar="TABLE", help="Measured points. Alone, it gives a parity plot.")
@click.option("--scheme", metavar="NAME", help="The scheme whose class limits are drawn. Default: ghs.")
@options.basis
@options.models(several=True)
@options.files
@options.calibrate
@options.table_options
@options.unit
@options.as_json
def plot(names: tuple[str, ...], output: Path, scale: Scale, as_json: bool, **choices: Any) -> None:
    """Plot two components as curves, three as a map, or a table as a parity plot.

    \b
    Example:
      flashpoint plot ethanol octane --basis mole -o curve.png
      flashpoint plot toluene ethanol water --basis mass -o map.pdf
      flashpoint plot --measured docs/examples/measured/alkanes.csv -o parity.svg
    """
    activity, mixing, basis, tests = map(choices.pop, ("activity", "mixing", "basis", "calibrate"))
    measured, reading, scheme = map(choices.pop, ("measured", "options", "scheme"))
    typed, config = mixture.config_argument(names, choices.pop("config"))
    composer = Composer.open(config, **choices)
    check_output(output, [measured, *composer.input_files], FORMATS)
    if measured and not names:
        scores = compare(
            measured,
            activity=activity,
            mixing=mixing,
            basis=basis,
            config=composer.config,
            plugins=composer.registry,
            calibrate=tests,
            options=reading,
        )
        result = parity_plot(scores, output, unit=scale.unit)
    else:
        if not (typed or composer.config.components):
            raise InputError(
                "there is nothing to plot. Name two or three components, or give --measured.", code="no-components"
            )
        stated = check_basis(basis.lower()) if basis else None if typed else composer.config.basis
        listed, mark = typed or [component.name for component in composer.config.components], None
        if any("=" in name for name in typed):
            composer, marked = mixture.typed_mixture(composer, typed, stated)
            listed, stated = [query.name for query in marked.amounts], marked.basis
            mark = marked.recipe(listed).middle
        if stated is None:
            raise MissingBasisError("--basis is missing. Give --basis mole, mass or volume.")
        composers = variants(composer, activity, mixing, every=False)
        calculators = {label: calibrated(each, tests, stated).calculator(listed) for label, each in composers.items()}
        result = flashpoint.plot(
            calculators,
            output,
            basis=stated,
            measured=measured,
            mark=mark,
            scheme=scheme,
            unit=scale.unit,
            options=reading,
        )
    options.emit(as_json, {"output": str(output), **result.to_dict()}, lambda: _text(result, output, scale))


def _text(result: Plot, output: Path, scale: Scale) -> str:
    lines = [f"Wrote {output}."]
    for each in result.extrema:
        fractions = ", ".join(f"{fraction:.3f}" for fraction in each.fractions)
        lines.append(f"The {each.kind} flash point is {scale.show(each.flash_point_K)}, at the fractions {fractions}.")
    return paragraphs("\n".join(lines), notices_text(result.notices))
