"""What a package that adds a command shares with the built-in ones: options, the screen's text, and tables."""

from flashpoint.tools.cli import options
from flashpoint.tools.present.advice import in_unit
from flashpoint.tools.present.screen import estimate_text
from flashpoint.tools.present.text import notices_text, paragraphs, table, wrapped
from flashpoint.tools.tables.formats.output import TABLE_FORMATS, write_table

__all__ = [
    "TABLE_FORMATS",
    "estimate_text",
    "in_unit",
    "notices_text",
    "options",
    "paragraphs",
    "table",
    "wrapped",
    "write_table",
]
