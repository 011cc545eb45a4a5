"""What a tool or a command needs beyond the calculator. See docs/reference/toolkit.md."""

from flashpoint.answer.classes import Classification, shown_chance
from flashpoint.answer.distribution import TAIL
from flashpoint.answer.fields import DISCLAIMER, interval_text
from flashpoint.base.arrays import Indices, Mask
from flashpoint.base.display import Displayed, Summary
from flashpoint.base.errors import at, not_a_choice
from flashpoint.base.files import atomic_output, check_output
from flashpoint.base.notices import by_urgency, notices_json
from flashpoint.base.scale import Scale, to_celsius
from flashpoint.base.units import celsius
from flashpoint.base.words import words
from flashpoint.base.workers import Workers
from flashpoint.calculator.composer import Composer, PathLike, check_keywords
from flashpoint.calculator.courses import Addition, Drying
from flashpoint.calculator.inputs import Inputs
from flashpoint.calculator.lookups import Expected, expect_flash_point
from flashpoint.calculator.pure import PureEstimate, pure_of
from flashpoint.calculator.tunable import Tunable
from flashpoint.calculator.vessels import Crossing, Vessels
from flashpoint.config.calibration import AS_LISTED
from flashpoint.config.files import CONFIG_FORMATS, ConfigLike, check_export, write_document
from flashpoint.engine.conversion import conversion
from flashpoint.engine.fractions import AmountsLike
from flashpoint.registry.catalogue import describe
from flashpoint.registry.defaults import CONTRIB_COMMANDS, install_hint
from flashpoint.registry.defaults import SCHEME as DEFAULT_SCHEME
from flashpoint.registry.discovery import added_commands
from flashpoint.registry.entries import Entry
from flashpoint.specs.component import Basis
from flashpoint.specs.traits import is_undisclosed, solubility_of

__all__ = [
    "AS_LISTED",
    "CONFIG_FORMATS",
    "CONTRIB_COMMANDS",
    "DEFAULT_SCHEME",
    "DISCLAIMER",
    "TAIL",
    "Addition",
    "AmountsLike",
    "Basis",
    "Classification",
    "Composer",
    "ConfigLike",
    "Crossing",
    "Displayed",
    "Drying",
    "Entry",
    "Expected",
    "Indices",
    "Inputs",
    "Mask",
    "PathLike",
    "PureEstimate",
    "Scale",
    "Summary",
    "Tunable",
    "Vessels",
    "Workers",
    "added_commands",
    "at",
    "atomic_output",
    "by_urgency",
    "celsius",
    "check_export",
    "check_keywords",
    "check_output",
    "conversion",
    "describe",
    "expect_flash_point",
    "install_hint",
    "interval_text",
    "is_undisclosed",
    "not_a_choice",
    "notices_json",
    "pure_of",
    "shown_chance",
    "solubility_of",
    "to_celsius",
    "words",
    "write_document",
]
