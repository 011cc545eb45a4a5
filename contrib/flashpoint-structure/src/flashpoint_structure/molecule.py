"""Reads a SMILES as one neutral molecule, and answers plain questions about it."""

from collections import Counter
from typing import Any

from rdkit import Chem, rdBase
from rdkit.Chem import rdMolDescriptors

from flashpoint.plugin import InputError

Molecule = Any

HALOGENS = {"F", "Cl", "Br", "I"}
_MOST_CHARACTERS = 1000

# The first that matches names the family.
_FAMILIES = {
    "other organometallic": "[!#6;!#7;!#8;!#9;!#14;!#15;!#16;!#17;!#35;!#53;!#1]",
    "silicon": "[#14]",
    "sulfur or phosphorus": "[#16,#15]",
    "halogenated": "[F,Cl,Br,I]",
    "nitrogen": "[#7]",
    "acid": "C(=O)[OH]",
    "alcohol or phenol": "[OH]",
    "ester": "C(=O)O",
    "aldehyde or ketone": "[#6]=O",
    "ether": "[#8]",
    "aromatic hydrocarbon": "a",
    "alkene or alkyne": "*=,#*",
    "alkane or cycloalkane": "*",
}
_PATTERNS = {name: Chem.MolFromSmarts(smarts) for name, smarts in _FAMILIES.items()}
FAMILIES = tuple(_FAMILIES)
_UNSTABLE = Chem.MolFromSmarts("[$(O-O),$(N=[N+]=[N-]),$(O[N+](=O)[O-])]")
_CHARGED_OXIDE = Chem.MolFromSmarts("[#16,#15;+,+2][O-]")
_NITRO = Chem.MolFromSmarts("[N+](=O)[O-]")
_ENOL = Chem.MolFromSmarts("[OH][CX3]=[CX3,NX2]")


def read(smiles: str) -> Molecule:
    text = smiles.strip()
    if len(text) > _MOST_CHARACTERS:
        raise InputError(
            f"The SMILES is over {_MOST_CHARACTERS} characters long. Give one small molecule.", code="invalid-smiles"
        )
    with rdBase.BlockLogs():
        # RDKit would take whatever follows a space or a foreign character for a title, and drop it.
        is_plain = text.isascii() and len(text.split()) == 1
        molecule = Chem.MolFromSmiles(text) if is_plain else None
    if molecule is None or any(atom.GetAtomicNum() == 0 for atom in molecule.GetAtoms()):
        raise InputError(
            f"'{smiles}' is not a valid SMILES. Check its brackets, ring numbers and valences.", code="invalid-smiles"
        )
    parts = Chem.GetMolFrags(molecule, asMols=True)
    if any(Chem.GetFormalCharge(part) for part in parts):
        raise InputError(
            f"The SMILES '{smiles}' is a salt or an ion. Give the neutral molecule; in a mixture, list a salt by "
            'name with role = "non-volatile".',
            code="smiles-is-a-salt",
        )
    if len(parts) > 1:
        raise InputError(
            f"The SMILES '{smiles}' is a mixture of {len(parts)} molecules. List each as a component.",
            code="name-is-a-mixture",
        )
    return molecule


def standard(smiles: str) -> Molecule:
    """Return the molecule without isotopes, enols or a lone stereocentre, and with S=O and P=O as double bonds."""
    molecule = Chem.RWMol(read(smiles))
    for atom in molecule.GetAtoms():
        atom.SetIsotope(0)
    for centre, oxygen in molecule.GetSubstructMatches(_CHARGED_OXIDE):
        if molecule.GetAtomWithIdx(centre).GetFormalCharge() > 0:
            molecule.GetBondBetweenAtoms(centre, oxygen).SetBondType(Chem.BondType.DOUBLE)
            for atom, change in ((molecule.GetAtomWithIdx(centre), -1), (molecule.GetAtomWithIdx(oxygen), 1)):
                atom.SetFormalCharge(atom.GetFormalCharge() + change)
    centres = [atom for atom in molecule.GetAtoms() if atom.GetChiralTag() != Chem.ChiralType.CHI_UNSPECIFIED]
    if len(centres) == 1:
        centres[0].SetChiralTag(Chem.ChiralType.CHI_UNSPECIFIED)
    return _keto_form(read(Chem.MolToSmiles(molecule)))


def _keto_form(molecule: Molecule) -> Molecule:
    """Turn enols into ketones and imidic acids into amides, as each pair is one liquid. Phenols are left alone."""
    while match := molecule.GetSubstructMatch(_ENOL):
        oxygen, carbon, partner = match
        changed = Chem.RWMol(molecule)
        changed.GetBondBetweenAtoms(oxygen, carbon).SetBondType(Chem.BondType.DOUBLE)
        changed.GetBondBetweenAtoms(carbon, partner).SetBondType(Chem.BondType.SINGLE)
        changed.GetBondBetweenAtoms(carbon, partner).SetStereo(Chem.BondStereo.STEREONONE)
        for index in (oxygen, partner):
            changed.GetAtomWithIdx(index).SetNumExplicitHs(0)
            changed.GetAtomWithIdx(index).SetNoImplicit(False)
        Chem.SanitizeMol(changed)
        molecule = read(Chem.MolToSmiles(changed))
    return molecule


def formula(molecule: Molecule) -> str:
    return str(rdMolDescriptors.CalcMolFormula(molecule))


def molar_mass(molecule: Molecule) -> float:
    """Return the molar mass in kg/mol."""
    hydrogens = sum(atom.GetTotalNumHs() for atom in molecule.GetAtoms())
    return float(sum(atom.GetMass() for atom in molecule.GetAtoms()) + 1.008 * hydrogens) / 1000


def kekule_smiles(molecule: Molecule) -> str:
    """Return the SMILES in the form that the built-in sources read."""
    return str(Chem.MolToSmiles(molecule, kekuleSmiles=True))


def inchi_key(molecule: Molecule) -> str:
    with rdBase.BlockLogs():
        return str(Chem.MolToInchiKey(molecule) or "")


def elements(molecule: Molecule) -> Counter[str]:
    return Counter(atom.GetSymbol() for atom in molecule.GetAtoms() if atom.GetAtomicNum() > 1)


def family(molecule: Molecule) -> str:
    return next(name for name, pattern in _PATTERNS.items() if molecule.HasSubstructMatch(pattern))


def bond_kinds(molecule: Molecule) -> set[str]:
    """Return the kinds of bond, such as "C=O". One that training never saw marks unfamiliar chemistry."""
    signs = {1.0: "-", 1.5: ":", 2.0: "=", 3.0: "#"}
    return {
        signs.get(bond.GetBondTypeAsDouble(), "~").join(
            sorted((bond.GetBeginAtom().GetSymbol(), bond.GetEndAtom().GetSymbol()))
        )
        for bond in molecule.GetBonds()
    }


def bond_screen(molecule: Molecule) -> tuple[int, int]:
    """Return Catoire and Naudet's counts: C–C and C–H bonds, and C–X bonds."""
    carbons = [atom for atom in molecule.GetAtoms() if atom.GetSymbol() == "C"]
    neighbours = Counter(other.GetSymbol() for atom in carbons for other in atom.GetNeighbors())
    fuel = neighbours["C"] // 2 + neighbours["H"] + sum(atom.GetTotalNumHs() for atom in carbons)
    return fuel, sum(neighbours[halogen] for halogen in HALOGENS)


def alkane_groups(molecule: Molecule) -> list[int] | None:
    """Return the counts of CH3, CH2, CH and C, or None if it is not an open-chain alkane of two or more carbons."""
    if bond_kinds(molecule) != {"C-C"} or molecule.GetRingInfo().NumRings():
        return None
    degrees = Counter(atom.GetDegree() for atom in molecule.GetAtoms())
    return [degrees[degree] for degree in (1, 2, 3, 4)]


def is_energetic(molecule: Molecule) -> bool:
    return bool(molecule.HasSubstructMatch(_UNSTABLE)) or len(molecule.GetSubstructMatches(_NITRO)) > 1


def is_enol(molecule: Molecule) -> bool:
    return bool(molecule.HasSubstructMatch(_ENOL))
