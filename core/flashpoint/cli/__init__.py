"""The `flashpoint` command: one thin module a subcommand."""

import io
import sys
from typing import Annotated

import typer

from flashpoint._errors import FlashpointError
from flashpoint._version import __version__
from flashpoint.cli import compare, mix, models, pure, run

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None)
for command in (mix.mix, run.run, pure.pure, models.models, compare.compare):
    app.command()(command)


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"flashpoint {__version__}")
        raise typer.Exit


@app.callback()
def _overview(
    version: Annotated[bool, typer.Option("--version", callback=_show_version, help="Show the version.")] = False,
) -> None:
    """Estimate the closed-cup flash point of liquids and mixtures. An estimate is not a test result.

    Exit codes: 0 answered, 1 some rows failed, 2 bad input.

    \b
    Example:
      flashpoint mix ethanol=40 water=60 --basis volume
    """


def main(arguments: list[str] | None = None) -> None:
    for stream in (sys.stdout, sys.stderr):
        # A console that lacks "°" or "γ" must still get the number.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    try:
        app(arguments, prog_name="flashpoint")
    except FlashpointError as error:
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(2)
