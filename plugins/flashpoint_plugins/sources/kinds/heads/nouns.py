"""Finds the head noun of a name, and what that makes the ingredient."""

import re
from collections.abc import Sequence
from typing import Any

from flashpoint_plugins.sources._data import compile_words, has_any, load
from flashpoint_plugins.sources.kinds.cuts import grades
from flashpoint_plugins.sources.kinds.undisclosed.words import unaccented, without
from flashpoint_plugins.sources.words.leftovers import are_harmless
from flashpoint_plugins.sources.words.phrase import phrase

Meaning = str | dict[str, Any]
"""The name of a grade, a family or a solid; or the per cents of the parts of a premix."""


def rules() -> dict[str, Any]:
    return load("kinds/heads/heads")


def meaning_of(name: str) -> Meaning | None:
    """Return what a name's head noun makes it, or None if it has none, or if another word may hide a solvent."""
    words = phrase(unaccented(name))
    graded = words.covered([*rules()["grades"], *rules()["last_grades"]])
    for head in rules()["heads"]:
        places = max(words.matches(head["nouns"]), key=lambda each: (each.stop, len(each)), default=None)
        if places is None:
            continue
        after = range(places.stop, len(words.words))
        is_turned = places.start == 0 and words.words[places.stop :][:1] == ("of",)
        is_open = head.get("is_open") and (places.start > 0 or "words" in head)
        if not (is_open or is_turned or graded.issuperset(after)):
            continue
        others = " ".join(word for place, word in enumerate(words.words) if place not in {*places, *graded})
        if not others and " ".join(words.words[places.start : places.stop]) in rules()["never_alone"]:
            return None
        if re.search("[+/&]", words.gaps[places.start]):
            return None
        known = _accounted_for(head, others) if "words" in head else _is_of_a_plant(others, head)
        understood = {*places, *graded, *words.covered([*head["nouns"], *head.get("words", ()), *_plant_words()])}
        understood |= words.covered(load("kinds/cuts/streams")["treatments"] if "words" in head else ())
        understood |= words.covered(rules()["plants"]["places"])
        if not are_harmless(words, understood, head=places):
            return None
        if head.get("is_oil"):
            return _oil(words.text, others) or head["otherwise"]
        meaning: Meaning | None = (known and head.get("known")) or head.get("otherwise")
        return meaning
    return None


def _plant_words() -> list[str]:
    return [*rules()["plants"]["parts"], *(origins for _, origins in grades.oils())]


def _accounted_for(head: dict[str, Any], others: str) -> bool:
    treatments, neutral = load("kinds/cuts/streams")["treatments"], load("words/leftovers")["neutral"]
    return not (
        has_any(rules()["thin"], others) or without([*head["nouns"], *head["words"], *treatments, *neutral], others)
    )


def _is_of_a_plant(others: str, head: dict[str, Any]) -> bool:
    plants = rules()["plants"]
    if head.get("needs_part"):
        # "Raspberry" and "hazelnut" name no part.
        signs: Sequence[str] = [part.removeprefix(r"\w*") for part in plants["parts"]]
    else:
        signs = _plant_words()
    return has_any(signs, others) or re.match(plants["binomial"], others) is not None


def _oil(text: str, others: str) -> str | None:
    """Return the oil that the origin and the part of a plant tell, if they do."""
    plants, vocabulary = rules()["plants"], load("kinds/cuts/cuts")["oil_words"]
    if has_any(rules()["made_from_oil"], others):
        return None
    named = [(grade, origins) for grade, origins in grades.oils() if has_any([origins], others)]
    lightest = min(named, key=lambda oil: oil[0].flashes, default=None)
    if lightest and "fatty oil" not in lightest[0].traits:
        return lightest[0].name
    if has_any(vocabulary["essential"], text):
        return "essential oil"
    usual = [*(origins for _, origins in named), *vocabulary["fillers"], *plants["parts"]]
    if lightest and not compile_words(tuple(usual)).sub("", re.sub(plants["binomial"], "", others)).strip():
        return lightest[0].name
    if not lightest and has_any(plants["fatty_parts"], others):
        return "vegetable oil"
    return "seed oil of unstated kind" if has_any([*plants["fatty_parts"], *plants["seeds"]], others) else None
