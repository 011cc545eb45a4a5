"""The pluggy hooks. Each returns a list, and runs while composing, never while calculating."""

# pluggy never calls a specification, so none has a body.
# mypy: disable-error-code="empty-body"

from collections.abc import Iterable
from typing import TYPE_CHECKING

import pluggy

from flashpoint.specs.blends import BlendProperty
from flashpoint.specs.models import (
    ActivityModel,
    ClosedFormMixingRule,
    DiluentModel,
    Kind,
    Model,
    PureCorrelation,
    VapourMixingRule,
    VapourPressureModel,
)
from flashpoint.specs.properties import SharedProperty
from flashpoint.specs.readings import ReadingModel
from flashpoint.specs.schemes import ClassificationScheme

if TYPE_CHECKING:
    import click

PROJECT = "flashpoint"
hookspec = pluggy.HookspecMarker(PROJECT)
hookimpl = pluggy.HookimplMarker(PROJECT)

HOOKS: dict[Kind, str] = {
    "vapour_pressure": "flashpoint_vapour_pressure_models",
    "activity": "flashpoint_activity_models",
    "diluent": "flashpoint_diluent_models",
    "pure": "flashpoint_pure_correlations",
    "mixing": "flashpoint_mixing_rules",
    "source": "flashpoint_data_sources",
    "reading": "flashpoint_reading_models",
    "scheme": "flashpoint_classification_schemes",
    "blend": "flashpoint_blend_properties",
}
PROPERTY_HOOK, COMMAND_HOOK = "flashpoint_properties", "flashpoint_commands"


@hookspec
def flashpoint_vapour_pressure_models() -> Iterable[type[VapourPressureModel]]:
    """Models that give ln p(T) for one component."""


@hookspec
def flashpoint_activity_models() -> Iterable[type[ActivityModel]]:
    """Models that give ln γ(T, x)."""


@hookspec
def flashpoint_diluent_models() -> Iterable[type[DiluentModel]]:
    """Models of how what is dissolved lowers the solvents' activities."""


@hookspec
def flashpoint_pure_correlations() -> Iterable[type[PureCorrelation]]:
    """Correlations that give a pure flash point from the properties that they declare."""


@hookspec
def flashpoint_mixing_rules() -> Iterable[type[VapourMixingRule] | type[ClosedFormMixingRule]]:
    """Rules that give a mixture's flash point."""


@hookspec
def flashpoint_data_sources() -> Iterable[type[Model]]:
    """Subclasses of DataSource that give identities, properties and parameters, with their provenance."""


@hookspec
def flashpoint_reading_models() -> Iterable[type[ReadingModel]]:
    """Models that give the other ways that a product may truly be, each with its chance."""


@hookspec
def flashpoint_classification_schemes() -> Iterable[type[ClassificationScheme]]:
    """Schemes that give a regulatory class."""


@hookspec
def flashpoint_blend_properties() -> Iterable[type[BlendProperty]]:
    """Properties of a whole blend, such as its price, which `reformulate` can keep or minimise."""


@hookspec
def flashpoint_properties() -> Iterable[SharedProperty]:
    """Properties of components, beyond the core's."""


@hookspec
def flashpoint_commands() -> Iterable["click.Command"]:
    """Subcommands of `flashpoint`. Only the command line calls this hook."""
