"""For packages that add a command or a service."""

from flashpoint.base.workers import Workers

__all__ = ["Workers"]
