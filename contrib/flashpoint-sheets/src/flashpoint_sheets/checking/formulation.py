"""A sheet's ingredients as flashpoint takes them: one part a substance, with amounts that can add up."""

import math
from collections.abc import Sequence
from typing import Any

import attrs

from flashpoint.toolkit import Composer
from flashpoint_sheets.checking.finding import CATEGORY_1_BOILS_C, claims_of
from flashpoint_sheets.sheet import MOST_TOTAL_PERCENT, Ingredient, Sheet, Stated


def config_of(sheet: Sheet, composer: Composer) -> dict[str, Any] | None:
    """Return the sheet as a config, with the rows of one substance added up. None if it lists nothing."""
    rows = [each.to_row() for each in _within_the_whole([each for each in sheet.ingredients if each.most > 0])]
    if not rows:
        return None
    mixture = composer.mixture(rows, sheet.basis)
    config = {
        "components": [{"name": query.name} | ({"cas": query.cas} if query.cas else {}) for query in mixture.amounts],
        "mixture": {
            "basis": mixture.basis,
            "amounts": {query.name: str(each) for query, each in mixture.amounts.items()},
        },
    }
    optional = {"rest": sheet.rest, "stated": _stated(sheet.stated)}
    return config | {key: value for key, value in optional.items() if value}


def _within_the_whole(parts: Sequence[Ingredient]) -> list[Ingredient]:
    """Scale down amounts that flashpoint would refuse. The sheet's reading has a doubt on them already."""
    least = sum(part.least for part in parts if not part.is_rest)
    if least <= 100 or (least <= MOST_TOTAL_PERCENT and not any(part.is_rest for part in parts)):
        return list(parts)
    scale = 100 / least
    return [
        attrs.evolve(part, least=min(scale * part.least, 100.0), most=scale * part.most)
        for part in parts
        if not part.is_rest
    ]


def _stated(stated: Stated) -> dict[str, str] | None:
    """Return the mildest liquid that bears out all that the sheet states, so that no class is milder than its own."""
    highest = min((claim.highest for claim in claims_of(stated)), default=math.inf)
    if highest == math.inf:
        return None
    boiling = {"boiling_point": f"{CATEGORY_1_BOILS_C:g} C"} if stated.category == 1 else {}
    return {"flash_point": f"{highest:g} C", **boiling}
