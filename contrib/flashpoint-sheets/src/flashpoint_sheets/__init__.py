"""Reads a safety data sheet, and checks its flash point against its composition. Adds `flashpoint sheet`."""

import importlib
from typing import TYPE_CHECKING, Any

from flashpoint.plugin import hookimpl
from flashpoint_sheets.limits import MOST_BYTES

if TYPE_CHECKING:
    from flashpoint_sheets.checking.check import Check, check
    from flashpoint_sheets.reader import read, read_text
    from flashpoint_sheets.sheet import Ingredient, Sheet, Stated

__all__ = ["MOST_BYTES", "Check", "Ingredient", "Sheet", "Stated", "check", "read", "read_text"]

# Every command of flashpoint imports this module, so the others load on first use.
_LAZY_MODULES = ("sheet", "reader", "checking.check")


@hookimpl
def flashpoint_commands() -> list[Any]:
    from flashpoint_sheets.command.sheet import command

    return [command]


if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        if name not in __all__:
            raise AttributeError(f"module '{__name__}' has no attribute '{name}'")
        modules = (importlib.import_module(f"{__name__}.{each}") for each in _LAZY_MODULES)
        return next(getattr(module, name) for module in modules if hasattr(module, name))
