"""What the size of a molecule, or its boiling point, tells of its flash point."""

import re
from typing import Any, NamedTuple

import numpy as np

from flashpoint.plugin import ZERO_CELSIUS, Datum, Record
from flashpoint_plugins.sources._data import as_words, has_any, load
from flashpoint_plugins.sources.kinds._typical import modelled_like
from flashpoint_plugins.sources.words.nomenclature import count_atoms

_CARBON_RANGE = re.compile(r"\bc(\d\d?)\b")
_FEWEST_ATOMS = 6  # fewer are only a piece of the name, as the small molecules are all listed
# Chosen by judgement: what "alkyl" or "modified" adds at least, and the size of a usual member of such a class.
_ATOMS_OF_OPEN_GROUP, _USUAL_ATOMS_OF_CLASS = 4, 12
_POLAR_ATOMS = 3  # of nitrogen, oxygen and sulfur
NON_METALS = {"O", "N", "S", "P", "Si", "B", "F", "Cl", "Br", "I"}


class Size(NamedTuple):
    """A row of `sizes` in unlisted.toml. Temperatures are in °C."""

    atoms: float
    lowest: float
    typical: float
    highest: float
    boils: float

    def flash_point(self, source: str) -> Datum:
        span = (self.lowest + ZERO_CELSIUS, self.highest + ZERO_CELSIUS)
        return Datum(self.typical + ZERO_CELSIUS, source, "estimated", span=span)

    def stand_in(self, flash_point_K: float | None = None) -> Record:
        """Return the groups and the volatility of a compound of this size. A known flash point moves the latter."""
        ratio = flash_point_K / (self.typical + ZERO_CELSIUS) if flash_point_K else 1.0
        lender = next(lender for lender in rules()["lenders"] if self.atoms <= lender["most_atoms"])
        return modelled_like(lender, (self.boils + ZERO_CELSIUS) * ratio)


def rules() -> dict[str, Any]:
    return load("kinds/unlisted/unlisted")


def unlisted_size() -> Size:
    return Size(*rules()["unlisted"])


def size_at(field: str, value: float) -> Size:
    """Return the row in which this field has this value, by interpolation."""
    columns = np.transpose(rules()["sizes"])
    return Size(*(float(np.interp(value, columns[Size._fields.index(field)], column)) for column in columns))


def atoms_in(name: str) -> tuple[int, bool]:
    """Return the least number of atoms beside hydrogen, and whether the name is that of a molecule and wholly read."""
    text = re.sub(r"\bnon\b", "", name.casefold())
    # Of a reaction mass, the smallest member counts. What is reacted with another grows.
    members = [text] if re.search(r"\bwith\b|\bmixed\b", text) else re.split(r" and (?!linear|branched)|[;+]", text)
    counts = [(count_atoms(member), _CARBON_RANGE.search(member)) for member in members]
    atoms = min(count.carbons + count.others + (int(chain[1]) if chain else 0) for count, chain in counts)
    is_read = all(has_any(rules()["fillers"], word) for count, _ in counts for word in count.unread)
    is_molecule = all((count.carbons or chain) and count.elements <= NON_METALS for count, chain in counts)
    is_ordinary = not has_any(rules()["unlike_the_rest"], as_words(name))
    is_whole = is_read and is_molecule and not has_any(rules()["larger_than_named"], as_words(name))
    # Halving allows for the atoms that add little to a boiling point, and for the solvent of a peroxide.
    return (atoms if is_ordinary else atoms // 2), is_whole


def is_systematic(name: str) -> bool:
    """Tell whether a name gives the whole size of a molecule."""
    atoms, is_whole = atoms_in(name)
    return is_whole and atoms >= _FEWEST_ATOMS


def size_of_class(name: str) -> Size:
    """Return the spread for the name of a class of compounds, such as "alkylated naphthalene"."""
    least = size_at("atoms", max(atoms_in(name)[0], _ATOMS_OF_OPEN_GROUP) + _ATOMS_OF_OPEN_GROUP)
    usual = size_at("atoms", max(least.atoms, _USUAL_ATOMS_OF_CLASS))
    return usual._replace(lowest=least.lowest, highest=unlisted_size().highest)


def size_by_name(name: str) -> Size:
    """Return the spread that a name allows. A name that is read only in part gives just a least size."""
    atoms, _ = atoms_in(name)
    least, unlisted = size_at("atoms", atoms), unlisted_size()
    # The size alone puts isothiazolinones and their like 90 to 120 K too low.
    counted = count_atoms(name)
    in_ring = 2 if re.search("azol|azin|pyrimid", name.casefold()) else 0
    is_polar = (in_ring or "N" in counted.elements) and counted.others + in_ring >= _POLAR_ATOMS
    if (is_systematic(name) and not is_polar) or least.typical >= unlisted.typical:
        return least
    if atoms < _FEWEST_ATOMS or has_any(["reaction products?", r"\w*polymers?"], as_words(name)):
        return unlisted
    between = Size(*np.mean([least, unlisted], axis=0).tolist())
    return between._replace(lowest=least.lowest, highest=unlisted.highest)
