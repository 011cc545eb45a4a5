"""Everything that a plugin may import. See docs/plugins.md."""

from flashpoint.base.arrays import Array, Mask
from flashpoint.base.cache import Cache
from flashpoint.base.errors import InputError, MissingDataError, UnknownNameError
from flashpoint.base.notices import Notice
from flashpoint.base.units import (
    ATMOSPHERE,
    GAS_CONSTANT,
    USUAL_LN_P_PER_K,
    ZERO_CELSIUS,
    JoulePerMole,
    Kelvin,
    Pascal,
    to_si,
)
from flashpoint.config.files import read_library
from flashpoint.specs.blends import BlendProperty, Candidates
from flashpoint.specs.component import Component, Datum, Pair, System, preference
from flashpoint.specs.formula import molar_mass_of, parse_formula, stoichiometric_fraction
from flashpoint.specs.hooks import hookimpl
from flashpoint.specs.models import (
    API_VERSION,
    ActivityModel,
    ClosedFormMixingRule,
    DiluentModel,
    ModelInfo,
    Prediction,
    PureCorrelation,
    VapourMixingRule,
    VapourPressureModel,
    parameter,
)
from flashpoint.specs.properties import SharedProperty
from flashpoint.specs.readings import REST, Ceiling, Composition, Flag, Outcome, Products, ReadingModel, Signs, Vapours
from flashpoint.specs.schemes import Blend, ClassificationScheme, Fact, Sample, Verdict
from flashpoint.specs.sources import (
    Caution,
    DataSource,
    Identity,
    Premix,
    Query,
    Record,
    SourceContext,
    Table,
    name_key,
)

__all__ = [
    "API_VERSION",
    "ATMOSPHERE",
    "GAS_CONSTANT",
    "REST",
    "USUAL_LN_P_PER_K",
    "ZERO_CELSIUS",
    "ActivityModel",
    "Array",
    "Blend",
    "BlendProperty",
    "Cache",
    "Candidates",
    "Caution",
    "Ceiling",
    "ClassificationScheme",
    "ClosedFormMixingRule",
    "Component",
    "Composition",
    "DataSource",
    "Datum",
    "DiluentModel",
    "Fact",
    "Flag",
    "Identity",
    "InputError",
    "JoulePerMole",
    "Kelvin",
    "Mask",
    "MissingDataError",
    "ModelInfo",
    "Notice",
    "Outcome",
    "Pair",
    "Pascal",
    "Prediction",
    "Premix",
    "Products",
    "PureCorrelation",
    "Query",
    "ReadingModel",
    "Record",
    "Sample",
    "SharedProperty",
    "Signs",
    "SourceContext",
    "System",
    "Table",
    "UnknownNameError",
    "VapourMixingRule",
    "VapourPressureModel",
    "Vapours",
    "Verdict",
    "hookimpl",
    "molar_mass_of",
    "name_key",
    "parameter",
    "parse_formula",
    "preference",
    "read_library",
    "stoichiometric_fraction",
    "to_si",
]
