"""Everything that a plugin may import. See docs/plugins.md."""

from flashpoint._arrays import Array
from flashpoint._classes import Blend, ClassificationScheme, Sample, Verdict
from flashpoint._component import Component, Datum, Pair, System, parse_formula, preference
from flashpoint._config_file import read_library
from flashpoint._errors import InputError, MissingDataError
from flashpoint._hookspecs import hookimpl
from flashpoint._protocols import (
    API_VERSION,
    ActivityModel,
    ClosedFormMixingRule,
    ModelInfo,
    Prediction,
    PureCorrelation,
    VapourMixingRule,
    VapourPressureModel,
    parameter,
)
from flashpoint._records import DataSource, Identity, Query, Record, SourceContext, Table, name_key
from flashpoint._units import ATMOSPHERE, GAS_CONSTANT, ZERO_CELSIUS, JoulePerMole, Kelvin, Pascal, to_si

__all__ = [
    "API_VERSION",
    "ATMOSPHERE",
    "GAS_CONSTANT",
    "ZERO_CELSIUS",
    "ActivityModel",
    "Array",
    "Blend",
    "ClassificationScheme",
    "ClosedFormMixingRule",
    "Component",
    "DataSource",
    "Datum",
    "Identity",
    "InputError",
    "JoulePerMole",
    "Kelvin",
    "MissingDataError",
    "ModelInfo",
    "Pair",
    "Pascal",
    "Prediction",
    "PureCorrelation",
    "Query",
    "Record",
    "Sample",
    "SourceContext",
    "System",
    "Table",
    "VapourMixingRule",
    "VapourPressureModel",
    "Verdict",
    "hookimpl",
    "name_key",
    "parameter",
    "parse_formula",
    "preference",
    "read_library",
    "to_si",
]
