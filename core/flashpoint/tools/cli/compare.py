from typing import Any

import click

from flashpoint.tools.cli import options
from flashpoint.tools.present.studies import comparison_text
from flashpoint.tools.studies.compare import compare


@click.command("compare")
@click.argument("table", type=options.FILE)
@options.basis
@options.models(several=True, activity="each one that needs no pair parameters")
@options.files
@options.calibrate
@options.table_options
@options.as_json
def command(as_json: bool, **choices: Any) -> None:
    """Score models against a table of measured mixtures.

    \b
    Example:
      flashpoint compare docs/examples/measured/alcohols.csv --activity ideal --activity nrtl
    """
    result = compare(**choices)
    options.tell(*() if as_json else result.reading, *result.notices, *result.unreadable)
    options.emit(as_json, result.to_dict(), lambda: comparison_text(result), some_failed=bool(result.unreadable))
