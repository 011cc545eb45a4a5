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
    from flashpoint.present.explain import explain
    from flashpoint.present.plot import evaporation_plot, parity_plot, plot
    from flashpoint.present.report import report
    from flashpoint.present.vapour import vapour_plot
    from flashpoint.registry.discovery import Registry
    from flashpoint.registry.host import Host
    from flashpoint.specs.hooks import hookimpl
    from flashpoint.studies.audit import audit
    from flashpoint.studies.batch.batch import batch
    from flashpoint.studies.classify import classify, worst_case
    from flashpoint.studies.compare import compare
    from flashpoint.studies.dilute import dilute
    from flashpoint.studies.evaporation import evaporate
    from flashpoint.studies.extremum import extrema
    from flashpoint.studies.fit.fit import fit
    from flashpoint.studies.names import common_names
    from flashpoint.studies.preview import preview
    from flashpoint.studies.pure import pure
    from flashpoint.studies.vapour.vapour import vapour
    from flashpoint.tables.grid import TableOptions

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
    "TableOptions": "tables.grid",
    "audit": "studies.audit",
    "batch": "studies.batch.batch",
    "classify": "studies.classify",
    "common_names": "studies.names",
    "compare": "studies.compare",
    "compose": "calculator.composer",
    "dilute": "studies.dilute",
    "evaporate": "studies.evaporation",
    "evaporation_plot": "present.plot",
    "explain": "present.explain",
    "extrema": "studies.extremum",
    "fit": "studies.fit.fit",
    "hookimpl": "specs.hooks",
    "parity_plot": "present.plot",
    "plot": "present.plot",
    "preview": "studies.preview",
    "pure": "studies.pure",
    "report": "present.report",
    "vapour": "studies.vapour.vapour",
    "vapour_plot": "present.vapour",
    "worst_case": "studies.classify",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        if name not in _LAZY:
            raise AttributeError(f"module 'flashpoint' has no attribute '{name}'")
        globals()[name] = getattr(importlib.import_module(f"flashpoint.{_LAZY[name]}"), name)
        return globals()[name]


def __dir__() -> list[str]:
    return __all__
