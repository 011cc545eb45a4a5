"""Options that mean the same in every command, and the printing of results."""

import json
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any

import typer

from flashpoint._config import at
from flashpoint._units import unit_name
from flashpoint.present.text import Scale
from flashpoint.tables.grid import TableOptions


def _scale(unit: str) -> Scale:
    with at("--unit"):
        return Scale(unit_name(unit, "temperature"))


def _model(kind: str) -> Any:
    return typer.Option(metavar="NAME", help=f"The {kind}; see `flashpoint models`.")


Json = Annotated[bool, typer.Option("--json", help="Print JSON, unrounded, for programs.")]
Unit = Annotated[Scale, typer.Option("--unit", parser=_scale, metavar="C|F|K", help="Temperature unit of the output.")]
Basis = Annotated[str | None, typer.Option(metavar="mole|mass|volume", help="What the amounts measure.")]
Mixing = Annotated[str | None, _model("mixing rule")]
Activity = Annotated[str | None, _model("activity model")]
VapourPressure = Annotated[str | None, _model("vapour-pressure model")]
Pure = Annotated[str | None, _model("correlation for components with no flash point")]
Library = Annotated[
    Path | None, typer.Option(metavar="FILE", help="Your own components and pairs, which beat the rest.")
]
ConfigFile = Annotated[
    Path | None, typer.Option("--config", metavar="FILE", help="A config with models and components.")
]

Activities = Annotated[
    list[str] | None, typer.Option("--activity", metavar="NAME", help="An activity model; repeatable.")
]

Table = Annotated[Path, typer.Argument(metavar="TABLE", help="A CSV or xlsx file.")]
Encoding = Annotated[str | None, typer.Option(metavar="NAME", help="The table's code page, if it is not Unicode.")]
Decimal = Annotated[
    str | None, typer.Option(metavar="point|comma", help="The table's decimal mark, if it is in doubt.")
]
Sheet = Annotated[str | None, typer.Option(metavar="NAME", help="The sheet of a workbook.")]
Keep = Annotated[
    list[str] | None, typer.Option(metavar="COLUMN", help="A column of numbers that is no component; repeatable.")
]

# Typer passes a default through the option's parser.
CELSIUS: Any = "C"


def table_options(encoding: str | None, decimal: Any, sheet: str | None, keep: list[str] | None = None) -> TableOptions:
    return TableOptions(encoding=encoding, decimal=decimal, sheet=sheet, keep=tuple(keep or ()))


def tell(*messages: str) -> None:
    """Messages go to stderr, and only the first few of a flood."""
    for message in messages[:20]:
        print(message, file=sys.stderr)
    if len(messages) > 20:
        print(f"... and {len(messages) - 20} more.", file=sys.stderr)


def emit(as_json: bool, data: object, text: Callable[[], str]) -> None:
    print(json.dumps(data, indent=2, allow_nan=False) if as_json else text())
