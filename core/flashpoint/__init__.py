"""Closed-cup flash points of liquids and mixtures.

The public interface is the names below, `flashpoint.plugin` for plugin authors, and `flashpoint.testing`.
"""

from flashpoint._calculator import Calculator
from flashpoint._composer import compose
from flashpoint._errors import FlashpointError, InputError, MissingDataError, PluginError, SolverError
from flashpoint._estimate import Estimate
from flashpoint._hookspecs import hookimpl
from flashpoint._host import Host
from flashpoint._pure import pure
from flashpoint._registry import Registry
from flashpoint._version import __version__
from flashpoint.studies.compare import compare
from flashpoint.tables.grid import TableOptions

__all__ = [
    "Calculator",
    "Estimate",
    "FlashpointError",
    "Host",
    "InputError",
    "MissingDataError",
    "PluginError",
    "Registry",
    "SolverError",
    "TableOptions",
    "__version__",
    "compare",
    "compose",
    "hookimpl",
    "pure",
]
