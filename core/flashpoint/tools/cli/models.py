import click

from flashpoint import InputError, Registry
from flashpoint.toolkit import describe
from flashpoint.tools.cli import options
from flashpoint.tools.present.text import model_text, models_text, paragraphs


@click.command("models")
@click.argument("name", required=False)
@options.as_json
def command(name: str | None, as_json: bool) -> None:
    """The installed models, or the parameters, range and reference of one.

    \b
    Example:
      flashpoint models
      flashpoint models nrtl
    """
    registry = Registry()
    if name is None:
        listed = [describe(entry, registry) for entry in registry.entries()]
        listed += [
            {"name": each.name, "kind": "broken", "distribution": each.distribution, "error": each.error}
            for each in registry.failures
        ]
        options.emit(as_json, listed, lambda: models_text(listed))
        return
    found = [describe(entry, registry) for entry in registry.matching(name)]
    if not found:
        raise InputError(registry.explain_unknown(name), code="unknown-model")
    options.emit(as_json, found, lambda: paragraphs(*map(model_text, found)))
