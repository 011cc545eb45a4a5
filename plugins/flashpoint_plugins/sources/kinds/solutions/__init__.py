"""Ingredients whose name shows them to be a solution or a blend, such as "vanillin 10% in ethanol" and "E85"."""

from collections.abc import Sequence

from flashpoint.plugin import DataSource, Datum, Identity, ModelInfo, Notice, Premix, Query, Record, hookimpl
from flashpoint.text import normalise
from flashpoint_plugins.sources.kinds.solutions.blends import blend_of_fuels, blend_of_listed_parts, blend_with_addition
from flashpoint_plugins.sources.kinds.solutions.pieces import Pieces
from flashpoint_plugins.sources.kinds.solutions.solutes import solution

_LONGEST_NAME = 200  # characters
_AMMONIA_IN_WATER = Identity("hydrated ammonia", is_mixture=True)


class Solutions(DataSource):
    """A notice tells what was assumed for an unstated basis, strength or carrier, and is a doubt where a wrong guess
    could be hazardous. A purity, as in "acetone 99.5%", is no strength.
    """

    info = ModelInfo(
        name="solutions",
        summary='Reads a strength and a carrier in a name, as in "70% IPA", "4 M HCl in dioxane", E85 and formalin.',
        reference="model-supplied and unchecked",
        valid_range="the usual wording of labels and catalogues; an amount in a litre is good to about a tenth",
    )
    phase = "judge"

    def premix(self, query: Query) -> Premix | None:
        if len(query.name) > _LONGEST_NAME:
            return None
        name = " ".join(normalise(query.name).split())
        pieces = Pieces(query, identify=self.context.identify, premix=self.premix)
        if query.strength:
            return solution(name, pieces)
        for reader in (blend_of_fuels, blend_of_listed_parts, blend_with_addition, solution):
            if premix := reader(name, pieces):
                return premix
        return None

    def common_names(self) -> list[str]:
        return ["formalin", "ammonium hydroxide", "methylated spirits", "96% ethanol", "70% isopropanol", "E85", "B20"]

    def identify(self, query: Query) -> Identity | None:
        return _AMMONIA_IN_WATER if query == Query(_AMMONIA_IN_WATER.name) else None

    def record(self, identity: Identity, known: Sequence[Record]) -> Record | None:
        if identity != _AMMONIA_IN_WATER:
            return None
        text = (
            "Ammonia in water is not counted as a fuel, as its solutions are not classed as flammable. The vapour "
            "over a strong one can still burn in a closed vessel, and the vapour pressure and boiling point omit it."
        )
        return Record(
            {"molar_mass": [Datum(0.017031, "formula NH3")], "density": [Datum(700.0, "in water", "estimated")]},
            role="non-volatile",
            role_source="held by its water",
            traits=["insoluble", "ammonia"],
            notes=[Notice("ammonia-not-counted", text)],
        )


@hookimpl
def flashpoint_data_sources() -> list[type]:
    return [Solutions]
