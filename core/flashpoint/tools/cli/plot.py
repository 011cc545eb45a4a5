from pathlib import Path
from typing import Any

import click

from flashpoint.base.errors import InputError, MissingBasisError
from flashpoint.base.files import check_output
from flashpoint.base.scale import Scale
from flashpoint.engine.conversion import check_basis
from flashpoint.substances.lookup.sources import input_files
from flashpoint.tools.cli import mixture, options
from flashpoint.tools.present.plot import FORMATS, Plot, parity_plot, plot
from flashpoint.tools.present.text import notices_text, paragraphs
from flashpoint.tools.studies.batch.calibrate import calibrated_bench
from flashpoint.tools.studies.compare import compare, variants
from flashpoint.tools.studies.workbench import Workbench


@click.command("plot")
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
def command(
    names: tuple[str, ...],
    output: Path,
    measured: Path | None,
    scheme: str | None,
    basis: str | None,
    activity: tuple[str, ...],
    mixing: tuple[str, ...],
    config: Path | None,
    library: Path | None,
    scale: Scale,
    as_json: bool,
    **choices: Any,
) -> None:
    """Plot two components as curves, three as a map, or a table as a parity plot.

    \b
    Example:
      flashpoint plot ethanol octane --basis mole -o curve.png
      flashpoint plot toluene ethanol water --basis mass -o map.pdf
      flashpoint plot --measured docs/examples/measured/alkanes.csv -o parity.svg
    """
    reading, tests = choices.pop("options"), choices.pop("calibrate")
    typed, path = mixture.config_argument(names, config)
    bench = Workbench.open(path, library, (), **choices)
    check_output(output, [measured, *input_files(bench.config)], FORMATS)
    if measured and not names:
        scores = compare(
            measured,
            activity=activity,
            mixing=mixing,
            basis=basis,
            config=bench.config,
            plugins=bench.registry,
            calibrate=tests,
            options=reading,
        )
        result = parity_plot(scores, output, unit=scale.unit)
    else:
        if not (typed or bench.config.components):
            raise InputError(
                "there is nothing to plot. Name two or three components, or give --measured.", code="no-components"
            )
        stated = check_basis(basis.lower()) if basis else None if typed else bench.config.basis
        listed, mark = typed or [component.name for component in bench.config.components], None
        if any("=" in name for name in typed):
            marked = bench.mixture(mixture.read_rows(typed), stated)
            listed, stated = [query.name for query in marked.amounts], marked.basis
            mark = marked.recipe(listed).middle
        if stated is None:
            raise MissingBasisError("--basis is missing. Give --basis mole, mass or volume.")
        benches = variants(bench, activity, mixing, every=False)
        calculators = {
            label: calibrated_bench(each, tests, stated).calculator(listed) for label, each in benches.items()
        }
        result = plot(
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
