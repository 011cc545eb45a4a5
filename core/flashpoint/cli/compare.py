import typer

from flashpoint.cli import options
from flashpoint.present.studies import comparison_text
from flashpoint.studies import compare as study


def compare(
    table: options.Table,
    activity: options.Activities = None,
    basis: options.Basis = None,
    mixing: options.Mixing = None,
    vapour_pressure: options.VapourPressure = None,
    pure: options.Pure = None,
    config: options.ConfigFile = None,
    library: options.Library = None,
    encoding: options.Encoding = None,
    decimal: options.Decimal = None,
    sheet: options.Sheet = None,
    keep: options.Keep = None,
    as_json: options.Json = False,
) -> None:
    """Score models against a table of measured mixtures.

    \b
    Example:
      flashpoint compare docs/examples/measured/alcohols.csv --activity ideal --activity nrtl
    """
    result = study.compare(
        table,
        activity=activity,
        basis=basis,
        config=config,
        library=library,
        options=options.table_options(encoding, decimal, sheet, keep),
        mixing=mixing,
        vapour_pressure=vapour_pressure,
        pure=pure,
    )
    options.tell(*result.warnings, *result.unreadable)
    options.emit(as_json, result.to_dict(), lambda: comparison_text(result))
    raise typer.Exit(1 if result.unreadable else 0)
