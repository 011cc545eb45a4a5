"""A sheet's ingredients as flashpoint takes them: one part a substance, with amounts that can add up."""

import math
from collections.abc import Sequence
from typing import Any

import attrs

from flashpoint.calculator.composer import Composer
from flashpoint.plugin import Query
from flashpoint_sheets.checking.finding import CATEGORY_1_BOILS_C, claims_of
from flashpoint_sheets.sheet import MOST_TOTAL_PERCENT, Ingredient, Sheet, Stated


def parts_of(sheet: Sheet, composer: Composer) -> list[Ingredient]:
    """Add up the rows of one substance, such as two grades of a distillate, and give each part a name of its own."""
    rows = [row for row in sheet.ingredients if row.most > 0]
    queries, positions = composer.merge_duplicates([Query(row.name, row.cas) for row in rows])
    parts = []
    for index, query in enumerate(queries):
        same = [row for row, position in zip(rows, positions, strict=True) if position == index]
        part = Ingredient(
            name=query.name,
            cas=query.cas,
            least=sum(row.least for row in same),
            most=sum(row.most for row in same),
            is_rest=any(row.is_rest for row in same),
        )
        parts.append(part)
    return [attrs.evolve(part, most=min(part.most, 100.0)) for part in _within_the_whole(parts)]


def _within_the_whole(parts: Sequence[Ingredient]) -> list[Ingredient]:
    """Scale down amounts that flashpoint would refuse. The sheet's reading has a doubt on them already."""
    least = sum(part.least for part in parts if not part.is_rest)
    if least <= 100 or (least <= MOST_TOTAL_PERCENT and all(part.least <= 100 and not part.is_rest for part in parts)):
        return list(parts)
    scale = 100 / least
    return [
        attrs.evolve(part, least=min(scale * part.least, 100.0), most=scale * part.most)
        for part in parts
        if not part.is_rest
    ]


def config_of(sheet: Sheet, parts: Sequence[Ingredient]) -> dict[str, Any]:
    config = {
        "components": [component_table(part) for part in parts],
        "mixture": {"basis": sheet.basis, "amounts": {part.name: part.amount for part in parts}},
    }
    optional = {"rest": sheet.rest, "stated": _stated(sheet.stated)}
    return config | {key: value for key, value in optional.items() if value}


def _stated(stated: Stated) -> dict[str, str] | None:
    """Return the mildest liquid that bears out all that the sheet states, so that no class is milder than its own."""
    highest = min((claim.highest for claim in claims_of(stated)), default=math.inf)
    if highest == math.inf:
        return None
    boiling = {"boiling_point": f"{CATEGORY_1_BOILS_C:g} C"} if stated.category == 1 else {}
    return {"flash_point": f"{highest:g} C", **boiling}


def component_table(part: Ingredient) -> dict[str, Any]:
    return {"name": part.name, "cas": part.cas} if part.cas else {"name": part.name}
