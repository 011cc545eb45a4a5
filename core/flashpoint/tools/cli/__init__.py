"""Internal: the `flashpoint` command. A subcommand's module is imported only when it is called."""

import importlib
import io
import json
import os
import sys
import traceback

import click

from flashpoint import FlashpointError, InputError, Registry, __version__
from flashpoint.toolkit import CONTRIB_COMMANDS, added_commands, install_hint

# The module of each command, in the order of the help.
COMMANDS = {
    **dict.fromkeys(("mix", "run"), "mixture"),
    **dict.fromkeys(("pure", "classify"), "lookups"),
    **dict.fromkeys(("dilute", "reformulate", "evaporate", "vapour"), "studies"),
    "batch": "batch",
    "next-test": "batch",
    "plot": "plot",
    **dict.fromkeys(("report", "compare", "fit", "audit"), "studies"),
    "models": "lookups",
}
_TRACEBACK = "--traceback"


def _added() -> tuple[dict[str, click.Command], list[str]]:
    commands, failures = added_commands(Registry())
    by_name = {each.name: each for each in reversed(commands) if isinstance(each, click.Command) and each.name}
    return by_name, list(map(str, failures))


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return [*COMMANDS, *(name for name in _added()[0] if name not in COMMANDS)]

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name in COMMANDS:
            module = importlib.import_module(f"{__name__}.{COMMANDS[cmd_name]}")
            command: click.Command = getattr(module, cmd_name.replace("-", "_"))
            return command
        commands, failures = _added()
        if cmd_name not in commands and (failures or cmd_name in CONTRIB_COMMANDS):
            hint = f" It comes with a separate plugin. {install_hint(cmd_name)}" if cmd_name in CONTRIB_COMMANDS else ""
            raise InputError("\n".join([f"There is no command '{cmd_name}'.{hint}", *failures]), code="unknown-command")
        return commands.get(cmd_name)

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        """List the commands with their whole summaries, which click would cut to one line."""
        commands = {name: self.get_command(ctx, name) for name in self.list_commands(ctx)}
        rows = [
            (name, each.get_short_help_str(limit=200)) for name, each in commands.items() if each and not each.hidden
        ]
        with formatter.section("Commands"):
            formatter.write_dl(rows)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110})
@click.version_option(__version__, message="flashpoint %(version)s")
def _flashpoint() -> None:
    """Estimate the closed-cup flash point of liquids and mixtures. An estimate is not a test result.

    `flashpoint COMMAND --help` lists a command's options. With any command, --traceback shows where an error
    arose, as inside a plugin.

    Exit codes: 0 answered, 1 some rows failed, 2 bad input or a failed write, 130 interrupted.

    \b
    Example:
      flashpoint mix ethanol=40 water=60 --basis volume
    """


def main(arguments: list[str] | None = None) -> None:
    for stream in (sys.stdout, sys.stderr):
        # A console that lacks "°" or "γ" must still get the number.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    sys.exit(_run(sys.argv[1:] if arguments is None else arguments))


def _run(arguments: list[str]) -> int:
    failure: FlashpointError
    # It is taken out here, so that it may stand anywhere and serves a plugin's commands too.
    shows_traceback, arguments = _TRACEBACK in arguments, [each for each in arguments if each != _TRACEBACK]
    try:
        code = _flashpoint.main(arguments, prog_name="flashpoint", standalone_mode=False)
        return code if isinstance(code, int) else 0
    except (click.Abort, KeyboardInterrupt):
        print("Interrupted.", file=sys.stderr)
        return 130
    except click.ClickException as error:
        error.show()
        failure = InputError(
            error.format_message(), code="usage", suggestions=getattr(error, "possibilities", None) or ()
        )
        exit_code = error.exit_code
    except (FlashpointError, OSError) as error:
        if shows_traceback:
            traceback.print_exception(error)
        if not isinstance(error, FlashpointError):
            place = error.filename or "standard output"
            error = InputError(f"{place}: {error.strerror or error}.", code="unwritable-file")
        failure, exit_code = error, 2
        print(f"Error: {failure}", file=sys.stderr)
    try:
        print(json.dumps(failure.to_dict()) + "\n" if "--json" in arguments else "", end="", flush=True)
    except OSError:
        # Python would try once more on its way out, and complain.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return exit_code
