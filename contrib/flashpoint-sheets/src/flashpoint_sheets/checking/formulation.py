"""A sheet's ingredients as flashpoint takes them: one part a substance, with amounts that can add up."""

import math
from collections.abc import Sequence
from typing import Any

import attrs

from flashpoint.plugin import ZERO_CELSIUS, Component
from flashpoint.toolkit import Composer, is_undisclosed
from flashpoint_sheets.checking.claims import category_at, claims_of, hazard_ceiling_C
from flashpoint_sheets.sheet import MOST_TOTAL_PERCENT, Ingredient, Sheet, Stated
from flashpoint_sheets.statements.classes import CATEGORY_C

_CATEGORY_1_BOILS_C = 35.0  # GHS, table 2.6.1
# All chosen by judgement.
_INSIDE_CATEGORY_K = 3.0  # a grade that is sold for its category flashes at least so far inside it
_GRADE_SPAN_K = 10.0  # how far such a grade may lie from the value that is taken
_UNKNOWN_SOLVENT_C = {1: -30.0, 2: -5.0, 3: 30.0, 4: 65.0}  # for a secret ingredient that has only its category


def config_of(sheet: Sheet, composer: Composer) -> dict[str, Any] | None:
    """Return the sheet as a config, with the rows of one substance added up. None if it lists nothing."""
    rows = [each.to_row() for each in _within_the_whole([each for each in sheet.ingredients if each.most > 0])]
    if not rows:
        return None
    # "<= 100 %" is how makers of chemicals say that it is pure.
    if [(each.least, each.most, each.is_amount_known) for each in sheet.ingredients] == [(0, 100, True)]:
        rows = [attrs.evolve(sheet.ingredients[0], least=100.0).to_row()]
    mixture = composer.mixture(rows, sheet.basis)
    config = {
        "components": [{"name": query.name} | ({"cas": query.cas} if query.cas else {}) for query in mixture.amounts],
        "mixture": {
            "basis": mixture.basis,
            "amounts": {query.name: str(each) for query, each in mixture.amounts.items()},
        },
    }
    return config | ({"stated": stated} if (stated := _stated(sheet)) else {})


def undisclosed_config(sheet: Sheet) -> dict[str, Any]:
    """Return the config of a product that lists no ingredient.

    It is all rest, unless the sheet sets a limit to its flash point. It is then one unnamed liquid that flashes there.
    """
    stated, table = sheet.stated, dict[str, Any](name="Non-hazardous ingredients")
    if (ceiling := hazard_ceiling_C(stated)) < math.inf:
        # An open cup reads high. A class or a bound tells no value, so one that is usual for the category stands in.
        usual = min(ceiling, _UNKNOWN_SOLVENT_C.get(category_at(ceiling), ceiling))
        value = claims_of(stated)[0].low if ceiling == stated.flash_point_C else usual
        span = [f"{end:.1f} C" for end in (value - _GRADE_SPAN_K, ceiling)]
        table = {"name": "Undisclosed", "flash_point": {"value": f"{value:.1f} C", "span": span, "source": "its sheet"}}
    mixture = {"basis": "mass", "amounts": {table["name"]: "100 %"}}
    return {"components": [table], "mixture": mixture, "stated": _stated(sheet)}


def _within_the_whole(parts: Sequence[Ingredient]) -> list[Ingredient]:
    """Let amounts that flashpoint would refuse reach down to a whole. They are upper limits, or are doubted already."""
    least = sum(part.least for part in parts if not part.is_rest)
    if least <= 100 or (least <= MOST_TOTAL_PERCENT and not any(part.is_rest for part in parts)):
        return list(parts)
    # Rounded down, and with room for each part to be at its most.
    scale = (100 - max(part.least for part in parts) * (1 - 100 / least)) / least
    return [attrs.evolve(part, least=math.floor(100 * scale * part.least) / 100) for part in parts if not part.is_rest]


def _stated(sheet: Sheet) -> dict[str, Any]:
    """Return the signs, and the mildest liquid that bears out all that is stated, so that no class is milder."""
    ceiling = hazard_ceiling_C(sheet.stated)
    stated = {
        "flash_point": ceiling < math.inf and f"{ceiling:g} C",
        "boiling_point": sheet.stated.category == 1 and f"{_CATEGORY_1_BOILS_C:g} C",
        "signs": sheet.signs.to_dict(),
    }
    return {key: value for key, value in stated.items() if value}


def span_of_grades_C(component: Component) -> tuple[float, float] | None:
    """Return the flash points of the lightest and the heaviest grade, if a typical one of a mixture is assumed."""
    datum = component.data.get("flash_point")
    if component.formula or datum is None or datum.origin != "estimated" or datum.span is None:
        return None
    return datum.span[0] - ZERO_CELSIUS, datum.span[1] - ZERO_CELSIUS


def own_category(rows: Sequence[Ingredient], stated: Stated) -> int | None:
    """Return the most severe category of the rows of one substance, unless something speaks for a lighter grade."""
    category = min((row.category for row in rows if row.category), default=None)
    if category is None or category <= 2:
        return category
    is_product_lower = hazard_ceiling_C(stated) < CATEGORY_C[category][0]
    return None if is_product_lower or not all(row.category for row in rows) else category


def grade_of(component: Component, category: int) -> dict[str, Any] | None:
    """Return the flash point, as a config has it, that a row's own category tells of a cut or a secret ingredient."""
    floor, ceiling = CATEGORY_C[category]
    if span := span_of_grades_C(component):
        typical = component.value("flash_point") - ZERO_CELSIUS
    elif component.role == "unknown" and is_undisclosed(component):
        typical = _UNKNOWN_SOLVENT_C[category]
        span = typical, ceiling
    else:
        return None
    value = min(max(typical, floor + _INSIDE_CATEGORY_K), ceiling - _INSIDE_CATEGORY_K)
    if value == typical and floor <= span[0] and span[1] <= ceiling and component.role != "unknown":
        return None
    ends = max(min(span[0], value - _GRADE_SPAN_K), floor), min(max(span[1], value + _GRADE_SPAN_K), ceiling)
    source = f"category {category} in its data sheet"
    return {"value": f"{value:.1f} C", "span": [f"{end:.1f} C" for end in ends], "source": source}
