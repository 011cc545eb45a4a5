"""The one rule for the words of a name that a source's patterns leave over.

A word that names another liquid, or a formulated product, has the name refused. Any other puts the identity in doubt.
"""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

from flashpoint.plugin import InputError, Notice, UnknownNameError
from flashpoint_plugins.sources._data import load
from flashpoint_plugins.sources.words.derivatives import is_derivative
from flashpoint_plugins.sources.words.mentions import Mention, is_misspelt_solvent, is_named, mentions
from flashpoint_plugins.sources.words.nomenclature import count_atoms, is_chemical
from flashpoint_plugins.sources.words.phrase import Phrase, phrase

_LONGEST_NAME = 600  # characters
_MOST_CARBONS_OF_SUFFIX = 2  # as in "dicarboxylate" and "dimethanol"


def _lists() -> dict[str, Any]:
    return load("words/leftovers")


def account_for(
    name: str,
    *,
    taken_as: str,
    heads: Sequence[str],
    qualifiers: Sequence[str] = (),
    feeds: Sequence[str] = (),
    is_compound: bool = False,
) -> tuple[Notice, ...]:
    """Return the doubt that the left-over words raise, if any, or raise InputError.

    `heads` are the patterns that tell the substance, and `qualifiers` those that may stand beside them. `feeds` are the
    liquids that a stream or a surfactant may say it came from. The name of a compound may say, in chemical
    nomenclature, what it is built from.
    """
    if len(name) > _LONGEST_NAME:
        raise UnknownNameError(f"The name '{name[:40]}...' is too long to be read.", code="unknown-name")
    words = phrase(name)
    head_matches = words.matches(heads)
    understood = {place for places in head_matches for place in places}
    if len(understood) == len(words.words) and len(head_matches) == 1 and len(words.parts()) == 1:
        return ()
    neutral = words.matches([*_lists()["neutral"], *qualifiers, *(() if is_compound else _lists()["of_liquids"])])
    fed = words.covered(feeds)
    understood |= fed
    parent, reagents = _index_name(name, words) if is_compound else (set(), set())
    monomers = words.covered(_lists()["monomers"])

    liquids, suspects = [], set[int]()
    for mention in mentions(words):
        places = set(mention.places)
        if places <= parent and _stands_before_parent(mention, words):
            suspects |= places
        elif mention.volatility == "none" or places <= parent:
            understood |= places if is_compound else set()
        elif places <= reagents:
            is_likely = mention.volatility == "heavy" or places & monomers
            (understood if is_likely else suspects).update(places)
        elif places & fed or _is_sheltered(mention, words, [*head_matches, *neutral], is_compound=is_compound):
            continue
        elif is_compound and mention.volatility == "heavy" and not words.stands_alone(mention.places):
            understood |= places
        elif not is_compound or words.is_parted(mention.places.start) or words.is_parted(mention.places.stop):
            liquids.append(mention.name)
        else:
            suspects |= places
    understood |= {place for places in neutral for place in places}

    if is_derived := is_compound and is_derivative(name):
        suspects |= {place for mention in mentions(words) if mention.name in liquids for place in mention.places}
        liquids = []
    _refuse_products(name, words, understood, liquids)
    if liquids:
        raise _mixture(name, liquids)
    if is_compound:
        suspects |= _added_solvent_classes(words, head_matches) - parent - reagents
        understood |= parent | _broken_words(words) | _abbreviations(name, words)
        # A substituent's name is never that of a solvent.
        understood |= {place for place in words.covered([r"\w+(yl|ated)"]) if is_chemical(words.words[place])}
        with_head = [part for part in words.parts() if any(places.start in part for places in head_matches)]
        is_index_name = parent or re.match(f"({'|'.join(_lists()['index_heads'])})[,(]", name.casefold())
        nomenclature = range(len(words.words)) if is_index_name else [place for part in with_head for place in part]
        understood |= {place for place in nomenclature if is_chemical(words.words[place])}
    left = [word for place, word in enumerate(words.words) if place not in understood or place in suspects]
    if not left:
        return ()
    return (not_understood(name, taken_as, left, code="reagent-or-solvent" if is_derived else "words-not-understood"),)


def not_understood(name: str, taken_as: str, left: Sequence[str], *, code: str = "words-not-understood") -> Notice:
    """Return the doubt about the words that are `left` over in a name."""
    text = (
        f"'{name}' is taken as {taken_as}, but '{' '.join(left)}' is not understood. If it holds a solvent, the result "
        "is too high: list that too."
    )
    return Notice(code, text, severity="doubt")


def are_harmless(words: Phrase, understood: set[int], *, head: range) -> bool:
    """Tell whether the words beside a `head` can only describe it: none is a product or a liquid, even misspelt."""
    left = [word for place, word in enumerate(words.words) if place not in understood]
    products = words.matches([*_lists()["products"], *_lists()["of_liquids"], *_lists()["solvent_classes"]])
    if not all(understood.issuperset(places) for places in products) or any(map(is_misspelt_solvent, left)):
        return False
    for mention in mentions(words) if len(head) < len(words.words) else ():
        is_other = not (set(mention.places) & set(head) or understood.issuperset(mention.places))
        if is_other and mention.volatility != "none":
            return False
    return True


def refuse_mixture(name: str) -> None:
    """For a name that no table has: raise InputError if it names a liquid beside something else, or a product."""
    if len(name) > _LONGEST_NAME:
        return
    words = phrase(name)
    found = mentions(words)
    named = {place for mention in found for place in mention.places}
    neutral = words.covered([*_lists()["neutral"], *_lists()["of_liquids"]])
    is_all_named = len(named | neutral) == len(words.words)
    parent, reagents = _index_name(name, words)
    apart = []
    for mention in found:
        is_free = not set(mention.places) <= parent | reagents | neutral
        stands_alone = is_all_named or (words.stands_alone(mention.places) and not _heads_index_name(mention, words))
        if _ends_another_name(mention, name, words) or (
            is_free and (stands_alone or _is_loose_solvent(mention, words))
        ):
            apart.append(mention)
    if found or words.matches(_lists()["supply_forms"]):
        _refuse_products(
            name, words, named | neutral, liquids=[each.name for each in apart if each.volatility != "none"]
        )
    is_alone = is_all_named and len({mention.name for mention in found}) < 2
    if not is_alone and any(mention.volatility != "none" for mention in apart) and not is_derivative(name):
        raise _mixture(name, [mention.name for mention in apart])


def _added_solvent_classes(words: Phrase, head_matches: Sequence[range]) -> set[int]:
    """Return the places of an added class of solvent, as in "pigment + alcohols". After a comma it only describes."""
    heads = {place for places in head_matches for place in places}
    classes = words.covered(_lists()["solvent_classes"]) - heads
    return {
        place
        for before, part in pairwise(words.parts())
        if heads & set(before) and set(part) <= classes and re.search("[+/]", words.gaps[part.start])
        for place in part
    }


def _broken_words(words: Phrase) -> set[int]:
    """Return the places of the halves of a chemical word that a line break has cut, as in "hydro xy"."""
    pairs = enumerate(pairwise(words.words))
    whole = (place for place, (first, second) in pairs if not is_chemical(second) and is_chemical(first + second))
    return {half for place in whole if not words.is_parted(place + 1) for half in (place, place + 1)}


def _abbreviations(name: str, words: Phrase) -> set[int]:
    """Return the places of capitals in brackets, all of which stand in the name before them."""
    return {
        words.offsets.index(match.start(1))
        for match in re.finditer(r"\(([a-z]?[A-Z]{2,6})\)", name)
        if match.start(1) in words.offsets and not Counter(match[1].lower()) - Counter(name[: match.start()].lower())
    }


def _stands_before_parent(mention: Mention, words: Phrase) -> bool:
    """Tell whether a liquid precedes an index name, as in "ethanol-Alcohols, C12-16". An ester's acid does not."""
    comma = next((place for place, gap in enumerate(words.gaps) if ", " in gap), 0)
    return (
        mention.volatility == "light"
        and mention.places.start == 0
        and mention.places.stop < comma
        and words.words[comma - 1] != "ester"
    )


def _ends_another_name(mention: Mention, name: str, words: Phrase) -> bool:
    """Tell whether a light liquid stands at one end of the name, and the rest is a name too."""
    start, stop = mention.places.start, mention.places.stop
    if mention.volatility != "light" or (start == 0) == (stop == len(words.words)):
        return False
    text = name.casefold()
    return is_named((text[words.offsets[stop] :] if start == 0 else text[: words.offsets[start]]).strip(" ,:;-"))


def _is_loose_solvent(mention: Mention, words: Phrase) -> bool:
    """Whether no neighbour builds it into a longer name, as "geranyl acetone" and "toluene diisocyanate" do."""
    start, stop = mention.places.start, mention.places.stop
    if mention.volatility != "light" or " ".join(words.words[start:stop]) in _lists()["class_names"]:
        return False
    if _heads_index_name(mention, words):
        return False
    before = "" if words.is_parted(start) else words.words[start - 1]
    after = "" if words.is_parted(stop) else words.words[stop]
    is_locant = len(before) < 3 and "-" in words.gaps[start]
    is_prefix = is_locant or is_chemical(before) or re.search(_lists()["prefix_ending"], before)
    if before and is_prefix and not re.search(_lists()["name_ending"], before):
        return False
    return not after or _starts_a_name(stop, words)


def _starts_a_name(place: int, words: Phrase) -> bool:
    """Tell whether a name starts here, as "pentaerythritol tetraacrylate" does and "dicarboxylic acid" does not."""
    word = words.words[place]
    is_chemical_word = is_chemical(word) or re.search(_lists()["name_ending"], word)
    if word.isdigit() or not is_chemical_word:
        return not word.isdigit()
    if words.is_parted(place + 1) or re.search(_lists()["prefix_ending"], word):
        return False
    atoms = count_atoms(word)
    return bool(atoms.unread) or atoms.carbons > _MOST_CARBONS_OF_SUFFIX


def _heads_index_name(mention: Mention, words: Phrase) -> bool:
    """Tell whether a mention is the parent of an index name, as in "Ethanol, 2-butoxy-"."""
    return mention.places.start == 0 and "," in "".join(words.gaps[mention.places.stop :][:1])


def _is_sheltered(mention: Mention, words: Phrase, matches: Sequence[range], *, is_compound: bool) -> bool:
    """Whether it is a piece of what one pattern matched, as in "styrene/acrylic copolymer" and "benzene-free"."""
    start, stop = mention.places.start, mention.places.stop
    if is_compound and words.stands_alone(mention.places) and words.gaps[stop:][:1] != ("/",):
        return False
    return any(places.start <= start and stop <= places.stop for places in matches)


def _index_name(name: str, words: Phrase) -> tuple[set[int], set[int]]:
    """The places of an index name's parent, and of what that was reacted with. Both are empty for any other name."""
    parent = r"(?:[^,;+/&]|,\S)+?"
    substituents = r"(?:(?:[^,]|,\S)*?-,? |c\d[^,]*, |[^,]* esters?, )*"
    if re.match(f"({'|'.join(_lists()['index_heads'])}),", name.casefold()):
        substituents = r"(?:(?:[^,;+/&]|,\S)*, )*?"
    reagents = r"(?:(?! [-/] | \([^()]*\)$)[^;+|])*"
    made_from = "|".join(_lists()["made_from"])
    match = re.match(
        rf"(?P<parent>{parent}), {substituents}(?:{made_from})(?:(?<=with)(?P<reagents>{reagents}))?", name.casefold()
    )
    if not match or re.search(r" (and|with) ", match["parent"]):
        return set(), set()
    start, end = match.span("reagents")
    before_reagents = start if match["reagents"] else match.end()
    return (
        {place for place, offset in enumerate(words.offsets) if offset < before_reagents},
        {place for place, offset in enumerate(words.offsets) if start <= offset < end},
    )


def _refuse_products(name: str, words: Phrase, understood: set[int], liquids: Sequence[str]) -> None:
    # A supply form is made of numbers and letters, each of which alone would change nothing.
    supply_forms = words.matches(_lists()["supply_forms"])
    for places in [*supply_forms, *words.matches([*_lists()["products"], *_lists()["of_liquids"]])]:
        if places in supply_forms or not set(places) <= understood:
            raise InputError(
                f"'{name}' may be a product with a solvent in it. List its parts from its safety data sheet, or give "
                "its flash_point.",
                code="may-hold-solvent",
                suggestions=liquids,
            )


def _mixture(name: str, substances: Sequence[str]) -> InputError:
    names = list(dict.fromkeys(substances))
    text = f"'{name}' names more than one thing, with {' and '.join(names)} among them. List each with its amount."
    if len(names) == 1:
        text += " If it is one substance under a trade name, give its CAS number alone."
    return InputError(text, code="name-is-a-mixture", suggestions=names)
