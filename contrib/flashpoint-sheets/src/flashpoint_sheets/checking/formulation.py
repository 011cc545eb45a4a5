"""A sheet's ingredients as flashpoint takes them: one part a substance, with amounts that can add up."""

from collections.abc import Sequence
from typing import Any

import attrs

from flashpoint.calculator.composer import Composer
from flashpoint.plugin import Query, name_key
from flashpoint_sheets.sheet import MOST_TOTAL_PERCENT, Ingredient, Sheet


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
    return config | ({"rest": sheet.rest} if sheet.rest else {})


def component_table(part: Ingredient) -> dict[str, Any]:
    return {"name": part.name, "cas": part.cas} if part.cas else {"name": part.name}


def with_fillers(parts: Sequence[Ingredient], fillers: Sequence[Ingredient], composer: Composer) -> list[Ingredient]:
    """Let each filler make up all the room that the parts' least amounts leave."""
    room = max(100 - sum(part.least for part in parts), 0.0)
    by_substance = {composer.substance(Query(part.name, part.cas)): part for part in parts}
    names = {name_key(part.name) for part in parts}
    for filler in fillers:
        substance = composer.substance(Query(filler.name, filler.cas))
        if substance in by_substance:
            by_substance[substance] = attrs.evolve(by_substance[substance], most=by_substance[substance].least + room)
        else:
            name = f"{filler.name} (undisclosed)" if name_key(filler.name) in names else filler.name
            by_substance[substance] = attrs.evolve(filler, name=name, most=room)
    return list(by_substance.values())
