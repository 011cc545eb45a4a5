"""Adds `flashpoint serve`. Every command imports this module, so it loads nothing else."""

from typing import Any

from flashpoint.plugin import hookimpl


@hookimpl
def flashpoint_commands() -> list[Any]:
    from flashpoint_web.command import serve

    return [serve]
