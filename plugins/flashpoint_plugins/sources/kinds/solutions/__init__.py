"""Ingredients whose name shows them to be a solution or a blend, such as "vanillin 10% in ethanol" and "E85"."""

from flashpoint.plugin import DataSource, ModelInfo, Premix, Query, hookimpl
from flashpoint.text import normalise
from flashpoint_plugins.sources.kinds.solutions.blends import blend_of_fuels, blend_of_listed_parts, blend_with_addition
from flashpoint_plugins.sources.kinds.solutions.pieces import Pieces
from flashpoint_plugins.sources.kinds.solutions.solutes import solution

_LONGEST_NAME = 200  # characters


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


@hookimpl
def flashpoint_data_sources() -> list[type]:
    return [Solutions]
