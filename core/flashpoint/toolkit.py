"""What a tool or a command needs beyond the calculator. See docs/reference/toolkit.md."""

from flashpoint.answer.classes import Classification, shown_chance
from flashpoint.answer.distribution import TAIL
from flashpoint.answer.entry import supported_decimals
from flashpoint.answer.fields import DISCLAIMER, interval_text, table_columns
from flashpoint.answer.filter import MOST_TESTS
from flashpoint.base.arrays import Indices, Mask
from flashpoint.base.display import Displayed, Summary
from flashpoint.base.errors import MissingBasisError, at, not_a_choice
from flashpoint.base.files import STANDARD, atomic_output, check_output, decode, read_bytes
from flashpoint.base.notices import Severity, by_urgency, catalogue_entry, notices_json
from flashpoint.base.scale import Scale, to_celsius
from flashpoint.base.units import celsius
from flashpoint.base.words import words
from flashpoint.base.workers import Workers, can_fork
from flashpoint.calculator.blending import Blending, BoundProperty
from flashpoint.calculator.composer import Composer, PathLike, check_keywords
from flashpoint.calculator.courses import Addition, Drying
from flashpoint.calculator.grouping import tasks_of
from flashpoint.calculator.inputs import Inputs
from flashpoint.calculator.laboratory import version_of
from flashpoint.calculator.lookups import Expected, expect_flash_point
from flashpoint.calculator.planning import Planner
from flashpoint.calculator.pooling import estimate_each, learn_from
from flashpoint.calculator.pure import PureEstimate, pure_of
from flashpoint.calculator.systems import AlikeMixtures, Listed, group_alike
from flashpoint.calculator.tunable import Tunable
from flashpoint.calculator.vessels import Crossing, Vessels
from flashpoint.config.calibration import AS_LISTED, Calibration, HeldOut
from flashpoint.config.files import CONFIG_FORMATS, ConfigLike, check_export, read_document, write_document
from flashpoint.engine.conversion import check_basis, conversion
from flashpoint.engine.fractions import AmountsLike
from flashpoint.formulation.rows import Mixture, Row
from flashpoint.formulation.scale import read_amounts
from flashpoint.registry.catalogue import describe
from flashpoint.registry.defaults import CONTRIB_COMMANDS, DEFAULT_MODELS, install_hint
from flashpoint.registry.defaults import SCHEME as DEFAULT_SCHEME
from flashpoint.registry.discovery import added_commands
from flashpoint.registry.entries import Entry
from flashpoint.specs.component import Basis
from flashpoint.specs.traits import is_undisclosed, solubility_of
from flashpoint.substances.formulator import Formulator
from flashpoint.substances.lookups import Lookups
from flashpoint.substances.unused import Remark

__all__ = [
    "AS_LISTED",
    "CONFIG_FORMATS",
    "CONTRIB_COMMANDS",
    "DEFAULT_MODELS",
    "DEFAULT_SCHEME",
    "DISCLAIMER",
    "MOST_TESTS",
    "STANDARD",
    "TAIL",
    "Addition",
    "AlikeMixtures",
    "AmountsLike",
    "Basis",
    "Blending",
    "BoundProperty",
    "Calibration",
    "Classification",
    "Composer",
    "ConfigLike",
    "Crossing",
    "Displayed",
    "Drying",
    "Entry",
    "Expected",
    "Formulator",
    "HeldOut",
    "Indices",
    "Inputs",
    "Listed",
    "Lookups",
    "Mask",
    "MissingBasisError",
    "Mixture",
    "PathLike",
    "Planner",
    "PureEstimate",
    "Remark",
    "Row",
    "Scale",
    "Severity",
    "Summary",
    "Tunable",
    "Vessels",
    "Workers",
    "added_commands",
    "at",
    "atomic_output",
    "by_urgency",
    "can_fork",
    "catalogue_entry",
    "celsius",
    "check_basis",
    "check_export",
    "check_keywords",
    "check_output",
    "conversion",
    "decode",
    "describe",
    "estimate_each",
    "expect_flash_point",
    "group_alike",
    "install_hint",
    "interval_text",
    "is_undisclosed",
    "learn_from",
    "not_a_choice",
    "notices_json",
    "pure_of",
    "read_amounts",
    "read_bytes",
    "read_document",
    "shown_chance",
    "solubility_of",
    "supported_decimals",
    "table_columns",
    "tasks_of",
    "to_celsius",
    "version_of",
    "words",
    "write_document",
]
