"""Closed-cup flash points of liquids and mixtures.

The public interface is the names below, `flashpoint.plugin` for plugin authors, and `flashpoint.testing`.
"""

import importlib
from typing import TYPE_CHECKING, Any

from flashpoint._version import __version__

if TYPE_CHECKING:
    from flashpoint.answer.estimate import Estimate
    from flashpoint.base.errors import FlashpointError, InputError, MissingDataError, PluginError, SolverError
    from flashpoint.base.notices import Notice
    from flashpoint.calculator.calculator import Calculator
    from flashpoint.calculator.composer import compose
    from flashpoint.registry.discovery import Registry
    from flashpoint.registry.host import Host
    from flashpoint.specs.hooks import hookimpl
    from flashpoint.tools.present.explain import explain
    from flashpoint.tools.present.plot import evaporation_plot, parity_plot, plot
    from flashpoint.tools.present.report import report
    from flashpoint.tools.present.vapour import vapour_plot
    from flashpoint.tools.studies.audit import audit
    from flashpoint.tools.studies.batch.batch import batch
    from flashpoint.tools.studies.classify import classify, worst_case
    from flashpoint.tools.studies.compare import compare
    from flashpoint.tools.studies.dilute import dilute
    from flashpoint.tools.studies.evaporation import evaporate
    from flashpoint.tools.studies.extremum import extrema
    from flashpoint.tools.studies.fit.fit import fit
    from flashpoint.tools.studies.names import common_names
    from flashpoint.tools.studies.preview import preview
    from flashpoint.tools.studies.pure import pure
    from flashpoint.tools.studies.vapour.vapour import vapour
    from flashpoint.tools.tables.grid import TableOptions

__all__ = [
    "Calculator",
    "Estimate",
    "FlashpointError",
    "Host",
    "InputError",
    "MissingDataError",
    "Notice",
    "PluginError",
    "Registry",
    "SolverError",
    "TableOptions",
    "__version__",
    "audit",
    "batch",
    "classify",
    "common_names",
    "compare",
    "compose",
    "dilute",
    "evaporate",
    "evaporation_plot",
    "explain",
    "extrema",
    "fit",
    "hookimpl",
    "parity_plot",
    "plot",
    "preview",
    "pure",
    "report",
    "vapour",
    "vapour_plot",
    "worst_case",
]

# Imported on first use, which keeps one calculation quick to start, and lets the command catch an early Ctrl-C.
_LAZY = {
    "Calculator": "calculator.calculator",
    "Estimate": "answer.estimate",
    "FlashpointError": "base.errors",
    "Host": "registry.host",
    "InputError": "base.errors",
    "MissingDataError": "base.errors",
    "Notice": "base.notices",
    "PluginError": "base.errors",
    "Registry": "registry.discovery",
    "SolverError": "base.errors",
    "TableOptions": "tools.tables.grid",
    "audit": "tools.studies.audit",
    "batch": "tools.studies.batch.batch",
    "classify": "tools.studies.classify",
    "common_names": "tools.studies.names",
    "compare": "tools.studies.compare",
    "compose": "calculator.composer",
    "dilute": "tools.studies.dilute",
    "evaporate": "tools.studies.evaporation",
    "evaporation_plot": "tools.present.plot",
    "explain": "tools.present.explain",
    "extrema": "tools.studies.extremum",
    "fit": "tools.studies.fit.fit",
    "hookimpl": "specs.hooks",
    "parity_plot": "tools.present.plot",
    "plot": "tools.present.plot",
    "preview": "tools.studies.preview",
    "pure": "tools.studies.pure",
    "report": "tools.present.report",
    "vapour": "tools.studies.vapour.vapour",
    "vapour_plot": "tools.present.vapour",
    "worst_case": "tools.studies.classify",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        if name not in _LAZY:
            raise AttributeError(f"module 'flashpoint' has no attribute '{name}'")
        globals()[name] = getattr(importlib.import_module(f"flashpoint.{_LAZY[name]}"), name)
        return globals()[name]


def __dir__() -> list[str]:
    return __all__
