"""The carrier of a dispersion, an extract or a solution whose name does not say what it is."""

from collections.abc import Sequence

from flashpoint.plugin import DataSource, Identity, ModelInfo, Query, Record, hookimpl

_TRAITS = ("ethanol or water", "water or a solvent", "water or ethanol", "water, seldom ethanol")
_TRAIT_BY_NAME = {f"unstated carrier ({trait})": trait for trait in _TRAITS}


class Carriers(DataSource):
    """The sources `heads` and `solutions` put these into their premixes. Each is listed as water, and has a trait by
    which the reading model `alternatives` gives it a chance of being a solvent.
    """

    info = ModelInfo(
        name="carriers",
        summary="Stands for the unstated carrier of an extract, a dispersion or a solution.",
        reference="model-supplied and unchecked",
        valid_range="carriers that are water or a common solvent",
    )
    phase = "judge"

    def identify(self, query: Query) -> Identity | None:
        return Identity(query.name, formula="H2O") if query.name in _TRAIT_BY_NAME else None

    def record(self, identity: Identity, known: Sequence[Record]) -> Record | None:
        if identity.name not in _TRAIT_BY_NAME:
            return None
        return Record(like="water", traits=["undisclosed", _TRAIT_BY_NAME[identity.name]])


@hookimpl
def flashpoint_data_sources() -> list[type]:
    return [Carriers]
