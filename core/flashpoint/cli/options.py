"""Options that mean the same in every command, and the printing of results."""

import json
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any

import typer

from flashpoint._config import at
from flashpoint._units import unit_name
from flashpoint.present.text import Scale


def _scale(unit: str) -> Scale:
    with at("--unit"):
        return Scale(unit_name(unit, "temperature"))


def _model(kind: str) -> Any:
    return typer.Option(metavar="NAME", help=f"The {kind}; see `flashpoint models`.", rich_help_panel="Models")


Json = Annotated[bool, typer.Option("--json", help="Print JSON, unrounded, for programs.")]
Unit = Annotated[Scale, typer.Option("--unit", parser=_scale, metavar="C|F|K", help="Temperature unit of the output.")]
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

# Typer passes a default through the option's parser.
CELSIUS: Any = "C"


def emit(as_json: bool, data: object, text: Callable[[], str]) -> None:
    print(json.dumps(data, indent=2, allow_nan=False) if as_json else text())
