"""Options that mean the same in every command, and the printing of results."""

import functools
import json
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

import click

from flashpoint import Notice
from flashpoint.toolkit import DEFAULT_MODELS, STANDARD, Scale, at

Command = Callable[..., Any]
Decorator = Callable[[Command], Command]

FILE = click.Path(path_type=Path)


def _together(*decorators: Decorator) -> Decorator:
    return lambda command: functools.reduce(lambda inner, decorate: decorate(inner), reversed(decorators), command)


def _scale(context: click.Context, parameter: click.Parameter, text: str) -> Scale:
    with at("--unit"):
        return Scale(text)


def _last(context: click.Context, parameter: click.Parameter, values: tuple[Any, ...]) -> Any:
    if len(set(values)) > 1:
        tell(f"{parameter.opts[0]} is given more than once, and takes one value here. The last is used: {values[-1]}.")
    return values[-1] if values else None


def _listed(context: click.Context, parameter: click.Parameter, values: tuple[str, ...]) -> Any:
    names = tuple(name for value in values for name in value.replace(",", " ").split())
    return names if values or parameter.name != "schemes" else None


def _assignments(context: click.Context, parameter: click.Parameter, values: tuple[str, ...]) -> dict[str, str]:
    for value in values:
        if "=" not in value:
            raise click.BadParameter(f"'{value}' is not {parameter.metavar}.")
    split = str.partition if parameter.name == "facts" else str.rpartition  # A fact's value may be ">= 700 cSt".
    return {key.strip(): meant.strip() for key, _, meant in (split(value, "=") for value in values)}


def single(*names: str, **settings: Any) -> Decorator:
    """Return an option that takes one value, and warns if it is given several."""
    return click.option(*names, multiple=True, callback=_last, **settings)


def several(name: str, what: str) -> Decorator:
    return click.option(name, metavar="NAME,...", multiple=True, callback=_listed, help=what)


def output(what: str, *, required: bool = True) -> Decorator:
    return click.option("-o", "--output", type=FILE, metavar="FILE", required=required, help=what)


as_json = click.option("--json", "as_json", is_flag=True, help="Print JSON, unrounded, for programs.")
verbose = click.option("--verbose", is_flag=True, help="Show every class, notice, ingredient and source.")
unit = click.option(
    "--unit", "scale", default="C", callback=_scale, metavar="C|F|K", help="Unit of the temperatures shown. Default: C."
)
basis = single(
    "--basis",
    metavar="mole|mass|volume",
    help="What the amounts measure. No default: needed unless units or a file say it.",
)
export = click.option(
    "--export", type=FILE, metavar="FILE", help="Save a config with every looked-up value written out."
)
calibrate = single("--calibrate", type=FILE, metavar="FILE", help="A table of your own test results to learn from.")
facts = click.option(
    "--fact",
    "facts",
    metavar="KEY=VALUE",
    multiple=True,
    callback=_assignments,
    help='What a scheme can use: use=paint, sustains-combustion=no, or "viscosity=250 mm2/s".',
)
correlation = single("--model", metavar="NAME", help="The correlation to use. Default: the best for the substance.")
library = _together(
    single("--library", type=FILE, metavar="FILE", help="Your own components, pairs and tests, which beat the rest."),
    several("--prefer", "A data source that is to beat the built-in ones."),
    several("--disable", "A plugin to switch off."),
    several("--schemes", "The only classification schemes to use. Default: all but those that run only when named."),
    single("--region", metavar="eu|us|...", help="Use the worldwide schemes, and those of this region."),
)
files = _together(single("--config", type=FILE, metavar="FILE", help="A config with models and components."), library)


def models(*, several: bool = False, activity: str = DEFAULT_MODELS["activity"]) -> Decorator:
    """Return the options that choose models and ingredients. With `several`, the first two may be repeated.

    `activity` is what the help gives as the default.
    """
    option: Callable[..., Decorator] = functools.partial(click.option, multiple=True) if several else single
    again = "; repeat it for several" if several else ""
    return _together(
        option("--activity", metavar="NAME", help=f"The activity model{again}. Default: {activity}."),
        option("--mixing", metavar="NAME", help=f"The mixing rule{again}. Default: {DEFAULT_MODELS['mixing']}."),
        single(
            "--vapour-pressure", metavar="NAME", help="The vapour-pressure model. Default: each component's best curve."
        ),
        single(
            "--pure",
            metavar="NAME",
            help="The correlation for components with no flash point. Default: the best for each.",
        ),
        click.option(
            "--non-volatile",
            metavar="NAME",
            multiple=True,
            help="An unknown name that is a solid or a polymer, with no solvent in it.",
        ),
        click.option(
            "--leave-out-unknown", is_flag=True, help="Answer without unknown ingredients; no class is certain."
        ),
        single(
            "--rest",
            metavar="NAME",
            help="What the part is that is not listed, such as water. Numbers are then per cent.",
        ),
        single(
            "--diluent",
            metavar="NAME",
            help=f"The model for dissolved resins and the like. Default: {DEFAULT_MODELS['diluent']}.",
        ),
    )


mixture = _together(click.argument("parts", nargs=-1, metavar="NAME=AMOUNT..."), basis)
composing = _together(models(), files, calibrate)


def table_options(command: Command) -> Command:
    """Add the options for reading a table, and hand them to the command as one `options`."""

    @functools.wraps(command)
    def bundled(**others: Any) -> Any:
        from flashpoint.tools.tables.grid import TableOptions

        keys = ("encoding", "decimal", "sheet", "keep", "layout", "header_row", "columns")
        return command(
            options=TableOptions(names=others.pop("take"), **{key: others.pop(key) for key in keys}), **others
        )

    def assigning(option: str, key: str, form: str, what: str) -> Decorator:
        return click.option(option, key, metavar=form, multiple=True, callback=_assignments, help=what)

    return _together(
        click.option("--encoding", metavar="NAME", help="The table's code page, such as cp1250. Default: detected."),
        click.option(
            "--decimal", type=click.Choice(["point", "comma"]), help="The table's decimal mark. Default: detected."
        ),
        click.option("--sheet", metavar="NAME", help="The sheet of a workbook. Default: the one that holds a table."),
        click.option("--header-row", type=int, metavar="N", help="The line that names the columns. Default: detected."),
        click.option(
            "--layout", type=click.Choice(["wide", "long", "transposed"]), help="The table's layout. Default: detected."
        ),
        click.option("--keep", metavar="COLUMN", multiple=True, help="A column that holds no ingredient."),
        assigning("--column", "columns", "TITLE=ROLE", "A column's role, such as id, ingredient or amount."),
        assigning("--take", "take", "NAME=SUBSTANCE", "What a name in the table stands for."),
    )(bundled)


def tell(*messages: str | Notice) -> None:
    """Print the first 20 messages to stderr, and count the rest."""
    for message in messages[:20]:
        print(message, file=sys.stderr)
    if len(messages) > 20:
        print(f"... and {len(messages) - 20} more.", file=sys.stderr)


@contextmanager
def progress_bar(label: str) -> Iterator[Callable[[int, int], None] | None]:
    """Give a study's `progress`, which draws a bar on a terminal. Elsewhere it is None."""
    with ExitStack() as stack:
        bars: list[Any] = []

        def progress(done: int, total: int) -> None:
            if not bars:
                bars.append(stack.enter_context(click.progressbar(length=total, label=label, file=sys.stderr)))
            bars[0].update(done - bars[0].pos)

        yield progress if sys.stderr.isatty() else None


def emit(wants_json: bool, data: object, text: Callable[[], str], *, some_failed: bool = False) -> None:
    given = click.get_current_context().params
    stream = sys.stderr if STANDARD in (given.get("output"), given.get("export")) else sys.stdout
    print(json.dumps(data, indent=2, allow_nan=False) if wants_json else text(), file=stream, flush=True)
    if some_failed:
        sys.exit(1)
