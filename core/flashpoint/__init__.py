"""Closed-cup flash points of liquids and mixtures.

The public interface is the names below, `flashpoint.plugin` and `flashpoint.testing` for the authors of plugins, and
`flashpoint.toolkit` for those of tools.
"""

import importlib
from typing import TYPE_CHECKING, Any

from flashpoint._version import __version__ as __version__

if TYPE_CHECKING:
    from flashpoint.answer.estimate import Estimate as Estimate
    from flashpoint.base.errors import FlashpointError as FlashpointError
    from flashpoint.base.errors import InputError as InputError
    from flashpoint.base.errors import MissingDataError as MissingDataError
    from flashpoint.base.errors import PluginError as PluginError
    from flashpoint.base.errors import SolverError as SolverError
    from flashpoint.base.notices import Notice as Notice
    from flashpoint.calculator.calculator import Calculator as Calculator
    from flashpoint.calculator.classify import classify as classify
    from flashpoint.calculator.classify import worst_case as worst_case
    from flashpoint.calculator.composer import compose as compose
    from flashpoint.calculator.lookups import common_names as common_names
    from flashpoint.calculator.pure import pure as pure
    from flashpoint.registry.discovery import Registry as Registry
    from flashpoint.registry.host import Host as Host
    from flashpoint.specs.hooks import hookimpl as hookimpl
    from flashpoint.tools.present.explain import explain as explain
    from flashpoint.tools.present.plot import evaporation_plot as evaporation_plot
    from flashpoint.tools.present.plot import parity_plot as parity_plot
    from flashpoint.tools.present.plot import plot as plot
    from flashpoint.tools.present.reformulation import reformulation_plot as reformulation_plot
    from flashpoint.tools.present.report import report as report
    from flashpoint.tools.present.vapour import vapour_plot as vapour_plot
    from flashpoint.tools.studies.audit import audit as audit
    from flashpoint.tools.studies.batch.batch import batch as batch
    from flashpoint.tools.studies.compare import compare as compare
    from flashpoint.tools.studies.dilute import dilute as dilute
    from flashpoint.tools.studies.evaporation import evaporate as evaporate
    from flashpoint.tools.studies.extremum import extrema as extrema
    from flashpoint.tools.studies.fit.fit import fit as fit
    from flashpoint.tools.studies.next_test import next_test as next_test
    from flashpoint.tools.studies.preview import preview as preview
    from flashpoint.tools.studies.reformulate.reformulate import reformulate as reformulate
    from flashpoint.tools.studies.vapour.vapour import vapour as vapour
    from flashpoint.tools.tables.grid import TableOptions as TableOptions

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
    "classify": "calculator.classify",
    "common_names": "calculator.lookups",
    "compare": "tools.studies.compare",
    "compose": "calculator.composer",
    "dilute": "tools.studies.dilute",
    "evaporate": "tools.studies.evaporation",
    "evaporation_plot": "tools.present.plot",
    "explain": "tools.present.explain",
    "extrema": "tools.studies.extremum",
    "fit": "tools.studies.fit.fit",
    "hookimpl": "specs.hooks",
    "next_test": "tools.studies.next_test",
    "parity_plot": "tools.present.plot",
    "plot": "tools.present.plot",
    "preview": "tools.studies.preview",
    "pure": "calculator.pure",
    "reformulate": "tools.studies.reformulate.reformulate",
    "reformulation_plot": "tools.present.reformulation",
    "report": "tools.present.report",
    "vapour": "tools.studies.vapour.vapour",
    "vapour_plot": "tools.present.vapour",
    "worst_case": "calculator.classify",
}

if not TYPE_CHECKING:
    __all__ = sorted([*_LAZY, "__version__"])

    def __getattr__(name: str) -> Any:
        if name not in _LAZY:
            raise AttributeError(f"module 'flashpoint' has no attribute '{name}'")
        globals()[name] = getattr(importlib.import_module(f"flashpoint.{_LAZY[name]}"), name)
        return globals()[name]

    def __dir__() -> list[str]:
        return __all__
