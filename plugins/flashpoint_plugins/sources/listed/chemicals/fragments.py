"""A dotted SMILES is several molecules, and the table's formula is their sum."""

import re

import attrs
from chemicals.elements import atoms_to_Hill

from flashpoint.plugin import Identity, Notice, parse_formula
from flashpoint_plugins.sources import _molecule


def one_molecule(identity: Identity) -> Identity:
    """Take a hydrate without its water, and a mixture as its smallest molecule. A salt stays as it is."""
    fragments = (identity.smiles or "").split(".")
    organic = [fragment for fragment in fragments if fragment != "O"]
    is_neutral = all(fragment.count("+]") == fragment.count("-]") and _molecule.parse(fragment) for fragment in organic)
    have_carbon = all(re.search("C(?!l)", fragment) for fragment in organic)
    if len(fragments) < 2 or not organic or not is_neutral or not have_carbon:
        return identity
    formulas = {fragment: _molecule.formula(fragment) for fragment in organic}
    atoms = [parse_formula(formula) for formula in formulas.values()]
    are_isomers = all(each == atoms[0] for each in atoms)
    has_acid = re.search(r"[CSP]\(=O\)(\(=O\))?\(?O(\)|$|\.)", identity.smiles or "")
    if not are_isomers and has_acid and any("N" in each for each in atoms):
        return identity  # an amine beside its acid
    smallest = min(organic, key=lambda fragment: len(_molecule.parse(fragment) or ()))
    notes = identity.notes
    if not are_isomers:
        text = f"A table lists '{identity.name}' as several molecules. It is taken as the smallest, {smallest}."
        notes += (Notice("weak-identity", text),)
    elif len(formulas) > 1:
        text = f"'{identity.name}' is a mixture of isomers, and is taken as {smallest}."
        notes += (Notice("isomer-assumed", text, severity="info"),)
    return attrs.evolve(
        identity, smiles=smallest, formula=atoms_to_Hill(parse_formula(formulas[smallest])), notes=notes
    )
