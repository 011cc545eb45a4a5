from typing import Any

import click

from flashpoint.toolkit import Scale
from flashpoint.tools.cli import options
from flashpoint.tools.present.studies import audit_text
from flashpoint.tools.studies.audit import audit


@click.command("audit")
@click.argument("table", type=options.FILE)
@options.output("A .csv or .xlsx file for the findings on every row.", required=False)
@options.correlation
@options.files
@options.table_options
@options.unit
@options.as_json
def command(scale: Scale, as_json: bool, **choices: Any) -> None:
    """Check reported flash points of pure substances against estimates.

    \b
    Example:
      flashpoint audit docs/examples/reported.csv
    """
    result = audit(**choices)
    errors = [finding.message for finding in result.findings if finding.status == "error"]
    options.tell(*result.notices, *errors)
    options.emit(as_json, result.to_dict(), lambda: audit_text(result, scale), some_failed=bool(errors))
