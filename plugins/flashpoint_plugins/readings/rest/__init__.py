"""What the undisclosed part of a product is."""

import json
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from flashpoint.plugin import REST, Array, Component, Composition, ModelInfo, Products, Signs, System, hookimpl
from flashpoint_plugins.readings.rest import signs
from flashpoint_plugins.readings.rest.kinds import FEATURES, KINDS, features, membership
from flashpoint_plugins.sources.kinds.undisclosed.words import plain_words, vocabulary, without

COEFFICIENTS = Path(__file__).with_name("coefficients.json")
WATER, HEAVY_LIQUID, SOLVENT = "water", "bis(2-ethylhexyl) adipate", "undisclosed solvent"
# A sheet must list a flammable solvent, so one that it does not list is more likely of this milder kind.
MILD_SOLVENT = "undisclosed glycol ether"
LIGHT_SOLVENT = "undisclosed alcohol"  # stands for either solvent in a product that boils well below water
RESTS = {
    "the rest is water": WATER,
    "the rest is a solid": None,
    "the rest is a heavy liquid": HEAVY_LIQUID,
    "the rest is a solvent": MILD_SOLVENT,
}
_MATTER = {
    WATER: signs.WATER,
    None: signs.SOLID,
    HEAVY_LIQUID: signs.HEAVY_LIQUID,
    MILD_SOLVENT: signs.SOLVENT,
    SOLVENT: signs.SOLVENT,
    LIGHT_SOLVENT: signs.LIGHT_SOLVENT,
}

# All chosen by judgement, as the products with such parts are too few to fit them.
MUCH = 0.1  # by mass: sheets that leave less unsaid are mostly rounding their ranges
_LEAST_DECLARED = 0.001  # by mass
_LEAST_CHANCE = 0.003  # of each rest: the products that were fitted cannot show that anything is rarer
# A sheet that lists water has said how much there is. With this chance for a solid, the worst case stays that of the
# listed liquid alone, which a wider range can only lower.
_LISTS_WATER, _LEAST_CHANCE_OF_SOLID = 0.05, 0.25
# That a declared unknown is a solvent, by what its name tells. One that is only withheld is listed for some hazard.
_CHANCE_OF_SOLVENT = {"withheld": 0.15, "function": 0.01, "harmless": _LEAST_CHANCE}
_OPEN_TO_SIGNS = 0.01  # added to each chance before signs weigh it, as other makers' products differ from those fitted
_MOST_CHANCE_OF_SOLVENT = 0.9  # whatever the signs


def chances_of_rests(weights: Array, of_products: Array) -> Array:
    """Return a row for each of `RESTS`, by multinomial logistic regression on the products' features."""
    scores = weights @ of_products
    odds = np.exp(scores - scores.max(axis=0))
    return _as_chances(odds)


def _as_chances(odds: Array) -> Array:
    result: Array = _LEAST_CHANCE + (1 - len(RESTS) * _LEAST_CHANCE) * odds / odds.sum(axis=0)
    return result


def declared_as(component: Component) -> str | None:
    """Return what the name of a declared unknown tells, as a key of the chances of a solvent. None for any other."""
    if component.role != "unknown" or "undisclosed" not in component.traits:
        return None
    words = plain_words(component.name)
    if without(vocabulary("harmless"), words) != words:
        return "harmless"
    words = without(vocabulary("vague"), words)
    return "function" if without(vocabulary("functions", "heavy"), words) != words else "withheld"


class Rest:
    """If a tenth or more of a product is not listed, that is water, a solid, a heavy liquid or a solvent. Their
    chances follow from its share and from the kinds of ingredient, by a regression on real products. What is declared
    harmless goes with it. Any other declared unknown is left out, or else is a solvent: with a chance of 0.15 if it
    is only "proprietary", and 0.01 if it is named by its use. Where the product's density, solubility, pH, boiling
    point, VOC or solids are stated, each chance is weighed by how likely that reading makes them.
    """

    info = ModelInfo(
        name="rest",
        summary="The chances that the undisclosed part of a product is water, a solid, a heavy liquid or a solvent.",
        reference="fitted here to public safety data sheets; declared unknowns and signs are weighed by judgement",
        valid_range="products as their data sheets list them: cleaners, coatings, inks, adhesives and lubricants",
    )
    stand_ins = (WATER, HEAVY_LIQUID, MILD_SOLVENT, SOLVENT, LIGHT_SOLVENT)
    keeps_the_number = True

    def __init__(self, system: System) -> None:
        self._kinds = membership(system.components)
        self._declared = list(map(declared_as, system.components))
        self._weights = np.array([[self.coefficients()["weights"][rest][name] for name in FEATURES] for rest in RESTS])

    @staticmethod
    @cache
    def coefficients() -> dict[str, Any]:
        return dict(json.loads(COEFFICIENTS.read_text(encoding="utf-8")))

    def features(self, products: Products) -> tuple[Array, Array]:
        """Return the features of the products, and the share of each that is unlisted or declared harmless."""
        is_harmless = np.array([each == "harmless" for each in self._declared])
        undisclosed = products.rest + is_harmless @ products.fractions
        return features(self._kinds @ products.fractions, undisclosed), undisclosed

    def compositions(self, products: Products) -> Iterator[Composition]:
        if not (products.rest.any() or any(self._declared)):
            return
        names = {
            kind: [each.name for each, its in zip(products.components, self._declared, strict=True) if its == kind]
            for kind in _CHANCE_OF_SOLVENT
        }
        rest, boiling_point = [REST, *names["harmless"]], products.signs.boiling_point
        is_light = boiling_point is not None and boiling_point < signs.BOILS_LIKE_WATER_K[0]
        lighter = dict.fromkeys([SOLVENT, MILD_SOLVENT], LIGHT_SOLVENT) if is_light else {}
        stand_ins = [each and lighter.get(each, each) for each in RESTS.values()]
        of_products, undisclosed = self.features(products)
        has_rest, before = undisclosed >= MUCH - 1e-9, chances_of_rests(self._weights, of_products)

        def weighed(taken_as: dict[str, str]) -> Array:
            """Return the chance of each rest, times the likelihood of the signs with it."""
            others = {name: _MATTER[stand_in] for name, stand_in in taken_as.items()}
            readings = (dict.fromkeys(rest, _MATTER[each]) | others for each in stand_ins)
            return np.asarray((before + _OPEN_TO_SIGNS) * [signs.likelihood(products, each) for each in readings])

        odds = weighed({})
        chances = before if products.signs == Signs() else _as_chances(odds)
        chances = self._leaving_room_for_solid(chances, products) * has_rest
        left = np.ones(len(has_rest))
        for kind, prior in _CHANCE_OF_SOLVENT.items():
            share = np.array([each == kind for each in self._declared]) @ products.fractions
            applies = (share >= _LEAST_DECLARED) & ~(has_rest & (kind == "harmless"))
            taken_as = dict.fromkeys(names[kind], lighter.get(SOLVENT, SOLVENT))
            if not applies.any():
                continue
            if_solvent, if_not = prior * weighed(taken_as).sum(axis=0), (1 - prior) * odds.sum(axis=0)
            chance = (
                left * applies * np.clip(if_solvent / (if_solvent + if_not), _LEAST_CHANCE, _MOST_CHANCE_OF_SOLVENT)
            )
            in_water = chances[0] >= 0.5
            yield Composition("what is declared unknown is a solvent", chance * ~in_water, taken_as)
            yield Composition(
                "what is declared unknown is a solvent, in water",
                chance * in_water,
                dict.fromkeys(rest, WATER) | taken_as,
            )
            left = left - chance
        uncertainty = self.coefficients()["uncertainty_K"]
        for name, stand_in, chance in zip(RESTS, stand_ins, chances, strict=True):
            yield Composition(name, left * chance, dict.fromkeys(rest, stand_in) if stand_in else {}, uncertainty)

    def _leaving_room_for_solid(self, chances: Array, products: Products) -> Array:
        """Return the chances of `RESTS`, with the least that a solid has where water is listed."""
        lists_water = self._kinds[KINDS.index("water")] @ products.fractions >= _LISTS_WATER
        lacking = lists_water * np.maximum(_LEAST_CHANCE_OF_SOLID - chances[1], 0)
        result: Array = chances * (1 - lacking / (1 - chances[1]))
        result[1] += 1 - result.sum(axis=0)
        return result


@hookimpl
def flashpoint_reading_models() -> list[type]:
    return [Rest]
