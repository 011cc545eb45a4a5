"""Reads a safety data sheet, and checks its flash point against its composition. Adds `flashpoint sheet`."""

import importlib
from typing import TYPE_CHECKING, Any

from flashpoint_sheets.limits import MOST_BYTES

if TYPE_CHECKING:
    from flashpoint_sheets.reader import read, read_text
    from flashpoint_sheets.sheet import Ingredient, Sheet, Stated

__all__ = ["MOST_BYTES", "Ingredient", "Sheet", "Stated", "read", "read_text"]

# Every command of flashpoint imports this module, so the others load on first use.
_LAZY = {"Ingredient": "sheet", "Sheet": "sheet", "Stated": "sheet", "read": "reader", "read_text": "reader"}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        if name not in _LAZY:
            raise AttributeError(f"module '{__name__}' has no attribute '{name}'")
        return getattr(importlib.import_module(f"{__name__}.{_LAZY[name]}"), name)
