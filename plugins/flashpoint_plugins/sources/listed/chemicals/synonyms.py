"""How far a synonym of the name table can be trusted. The table files some names under a mere relative."""

import re

from flashpoint_plugins.sources._families import families
from flashpoint_plugins.sources.listed.chemicals import index, vocabulary
from flashpoint_plugins.sources.listed.chemicals.index import Substance
from flashpoint_plugins.sources.words.nomenclature import Atoms, count_atoms

# Chosen by judgement.
_USUAL_NAMES = 4  # the first so many of a substance's names are in common use
_RARE_FROM = 20  # and from this one on they are seldom checked
_ROUGH_COUNT_SLACK = 12  # a rough count may be too high by this many carbon atoms

# By the first part of a CAS number. Model-supplied and unchecked.
_FIRST_POLYMER = 9000
_FIRST_ISOMER_MIXTURE = 25000  # most mixtures of isomers were numbered from here on
_VARIABLE_SUBSTANCES = range(61788, 103000)  # those of the first US and European inventories
_RANGE = re.compile(r"\bc ?\d\d? ?(-|to|–) ?c?\d\d?\b", re.IGNORECASE)
_ESTER = re.compile(r"[\w,()\- ]+yl \S*(?<!sulfon)(?<!phosph)(oate|formate|acetate|acrylate|propionate|butyrate)")


def is_range(name: str) -> bool:
    return _RANGE.search(name) is not None


def is_usual(key: str, substance: Substance) -> bool:
    rank = substance.rank(key)
    return rank is not None and rank < _USUAL_NAMES


def bearers(name: str, key: str) -> list[Substance]:
    """The substances that the name may mean. One's own name beats another's synonym."""
    by_synonym: list[Substance] = []
    if is_range(name):
        return []
    for tier in index.tiers_by_name(key):
        found = [each for each in tier if is_usual(key, each) or not _contradicts(name, each)]
        if found and found[0].is_curated and is_usual(key, found[0]):
            return found
        if found and (found[0].rank(key) or 0) < 2:
            # The large table repeats some curated substances, with fewer data.
            return [each for each in by_synonym if each.skeleton == found[0].skeleton] or found
        by_synonym = by_synonym or found
    return by_synonym


def is_weak(name: str, key: str, substance: Substance) -> bool:
    """Whether nothing but a rare synonym ties the name to the substance."""
    formula = substance.atoms
    if (substance.rank(key) or 0) < _RARE_FROM or "." in substance.smiles or "C" not in formula:
        return False
    atoms = count_atoms(name)
    is_confirmed = atoms.carbons and (atoms.carbons == formula["C"] or (not atoms.is_complete and not atoms.unread))
    return not is_confirmed and not any(word in name.casefold() for word in vocabulary.TRADE_SERIES)


def may_be_of_a_relative(cas: str, substance: Substance) -> bool:
    """Whether a number among the synonyms may be that of a carbon range, a polymer or a metal alkoxide."""
    number = int(cas.partition("-")[0])
    is_alkoxide = number < _FIRST_ISOMER_MIXTURE and "alcohol" in families(substance.smiles)
    if is_alkoxide or number in _VARIABLE_SUBSTANCES:
        return True
    elements = {"O", *substance.atoms}
    for name in map(str.casefold, substance.names):
        is_salt = re.search(r"oxide\b|olate\b|anate\b|\bsalt\b", name) and count_atoms(name).elements - elements
        if is_salt or ("poly" in name and number >= _FIRST_POLYMER):
            return True
    return False


def _contradicts(name: str, substance: Substance) -> bool:
    formula, atoms = substance.atoms, count_atoms(name)
    if "C" not in formula:
        return False
    if atoms.elements - formula.keys() - {"O"} or (
        re.search(r"\b(homo|co)?poly", name.casefold()) and "." not in substance.smiles
    ):
        return True
    functions = families(substance.smiles)
    if functions and _ESTER.fullmatch(name.casefold()) and "ester" not in functions:
        return True
    return _miscounts(atoms, formula["C"])


def _miscounts(atoms: Atoms, carbons: int) -> bool:
    if atoms.is_rough or not atoms.carbons:
        return atoms.carbons > carbons + _ROUGH_COUNT_SLACK
    return atoms.carbons > carbons or (atoms.is_complete and atoms.carbons < carbons)
