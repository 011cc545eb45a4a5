"""What another interface needs to check sheets and list them exactly as `flashpoint sheet` does."""

from flashpoint_sheets.checking.check import Checker
from flashpoint_sheets.command.files import urgency
from flashpoint_sheets.command.outputs import COLUMNS, row_of

__all__ = ["COLUMNS", "Checker", "row_of", "urgency"]
