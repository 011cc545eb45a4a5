"""From what the user typed to one substance, or to a refusal that says what to type instead."""

import difflib
import re
import unicodedata
from collections.abc import Iterable

from chemicals import elements, identifiers

from flashpoint.plugin import Identity, InputError, name_key, parse_formula
from flashpoint_plugins.sources.chemicals import index, properties, vocabulary
from flashpoint_plugins.sources.chemicals.index import Substance

_DEFINE = "Or define it yourself in a [[components]] table."
_GREEK = str.maketrans({"α": "alpha", "β": "beta", "γ": "gamma", "δ": "delta", "ε": "epsilon", "′": "'", "’": "'"})
_LOCANTS = re.compile(r"^(\d+(,\d+)*|[omp]|cis|trans|alpha|beta)-")


def identify(typed: str) -> Identity:
    key = name_key(typed).translate(_GREEK)
    if key in vocabulary.ISOMER_MIXTURES:
        taken, *others = vocabulary.ISOMER_MIXTURES[key]
        note = f"'{typed}' is taken as the isomer {taken}, not {' or '.join(others)}. Name the isomer that you have."
        return _identity(index.by_name(taken)[0], note)
    if key in vocabulary.ABBREVIATIONS:
        return _identity(index.by_name(vocabulary.ABBREVIATIONS[key])[0])
    if key in vocabulary.AMBIGUOUS:
        raise _ambiguous(typed, vocabulary.AMBIGUOUS[key])
    if key in vocabulary.SOLUTIONS:
        raise InputError(f"'{typed}' is itself a mixture. List its parts: {vocabulary.SOLUTIONS[key]}.")
    if match := re.fullmatch(r"(?:cas:?)?0*([1-9]\d{1,6})(\d\d)(\d)", key):
        return _by_cas("-".join(match.groups()))
    if key.startswith("inchikey="):
        for substance in index.by_skeleton(typed.partition("=")[2].strip().upper())[:1]:
            return _identity(substance)
        raise InputError(f"{typed} is not listed. {_DEFINE}")
    if atoms := _as_formula(typed):
        return _by_formula(typed, atoms)
    found = index.by_name(key)
    is_own_name = any(key == name_key(each.name) for each in found)
    if vocabulary.POLYMER.search(key) or not is_own_name:
        _refuse_mixtures(typed, key)
    # Short synonyms in the table are mostly trade codes: "EMC" is a mercury compound there.
    if not found or (len(key) <= 4 and not is_own_name):
        raise _unknown(typed)
    if len({each.skeleton for each in found}) > 1 and not is_own_name:
        raise _ambiguous(typed, (each.name for each in found))
    substance = next((each for each in found if key == name_key(each.name)), found[0])
    if not is_own_name and _is_loose(typed, substance):
        return _identity(substance, f"'{typed}' is taken as the isomer {substance.name}. Name the one that you have.")
    return _identity(substance)


def _identity(substance: Substance, *notes: str) -> Identity:
    formula = substance.formula if re.fullmatch(r"([A-Z][a-z]?\d*)+", substance.formula) else None
    return Identity(substance.name, substance.cas, substance.smiles or None, formula, notes)


def _is_loose(typed: str, substance: Substance) -> bool:
    """Whether the name leaves positions open."""
    if re.search(r"\d", typed) or _LOCANTS.match(typed.lower()):
        return False
    # A substituent with no position, or "iso" on a long chain, can mean several isomers.
    if re.fullmatch(r"((di|tri)?(m?ethyl|chloro|bromo|nitro)|iso(?!pr|bu))[a-z]+(ol|ane|ene)", typed.lower().strip()):
        return re.search(r"\d", substance.names[0]) is not None
    bare = (_LOCANTS.sub("", name.lower()) for name in substance.names[:2] if _LOCANTS.match(name.lower()))
    return name_key(typed) in map(name_key, bare)


def _cut(typed: str) -> InputError:
    return InputError(
        f"'{typed}' names a petroleum cut or another mixture, not one substance, so its flash point varies. Define it "
        f'in a config or library: [[components]] with name = "{typed}" and flash_point = "... C" from its safety data '
        "sheet; then blend cuts with the mixing rule wickey-chittenden."
    )


def _refuse_mixtures(typed: str, key: str) -> None:
    if vocabulary.CUT.search(key):
        raise _cut(typed)
    if vocabulary.POLYMER.search(key):
        raise InputError(f"'{typed}' is a polymer. Define it in a [[components]] table with role = \"non-volatile\".")


def _by_cas(cas: str) -> Identity:
    if not identifiers.check_CAS(cas):
        raise InputError(f"{cas} is not a valid CAS number: its check digit is wrong. Look for a typing error.")
    if vocabulary.CUT_CAS.match(cas):
        raise _cut(cas)
    if substance := index.by_cas(cas):
        return _identity(substance)
    aliases = [each for each in index.by_name(cas) if cas in each.names]
    if properties.reported_flash_points(cas):
        # Its own measurements beat those of a relative that merely lists the number.
        known = _identity(aliases[0]) if aliases else Identity(f"CAS {cas}")
        return Identity(known.name, cas, known.smiles, known.formula)
    if aliases:
        return _identity(aliases[0], f"CAS {cas} is taken as {aliases[0].name}, CAS {aliases[0].cas}, which lists it.")
    raise InputError(f"CAS {cas} is not listed. Try its name. {_DEFINE}")


def _as_formula(typed: str) -> dict[str, int] | None:
    text = "".join(unicodedata.normalize("NFKC", typed).split())
    spellings = [text]
    if re.search(r"[a-zA-Z]\d", text):
        spellings.insert(0, text.upper().replace("CL", "Cl").replace("BR", "Br").replace("SI", "Si"))
    for spelling in spellings:
        # Without a digit or a small letter, "BORON" and "PHOSPHINE" would pass for formulas.
        if re.fullmatch(r"([A-Z][a-z]?\d{0,3})+", spelling) and (
            len(spelling) < 4 or not spelling.isalpha() or not spelling.isupper()
        ):
            atoms = parse_formula(spelling)
            if all(element in elements.periodic_table for element in atoms) and sum(atoms.values()) > 1:
                return atoms
    return None


def _by_formula(typed: str, atoms: dict[str, int]) -> Identity:
    formula = elements.atoms_to_Hill(atoms)
    found = index.by_formula(formula)
    if name_key(typed) != name_key(formula):
        # A condensed formula such as CH3CH2OH shows the structure.
        for substance in index.by_name(typed):
            if substance.formula == formula:
                return _identity(substance)
    isomers = list({each.skeleton: each for each in reversed(found)}.values())[::-1]
    if len(isomers) == 1 and atoms.get("C", 0) <= 3:
        return _identity(found[0])
    if not found:
        raise InputError(f"No substance has the formula {formula}. Give a name; a SMILES goes in `smiles`. {_DEFINE}")
    names = sorted({each.name for each in found[:12]})
    raise InputError(f"The formula '{typed}' has isomers. Name the one that you mean, such as: {'; '.join(names)}.")


def _ambiguous(typed: str, candidates: Iterable[str]) -> InputError:
    return InputError(f"'{typed}' is ambiguous. Write the one that you mean: {'; '.join(dict.fromkeys(candidates))}.")


def _unknown(typed: str) -> InputError:
    choices = {*index.common_names(), *vocabulary.ABBREVIATIONS.values()}
    near = difflib.get_close_matches(typed.lower()[:100], sorted(choices), n=4, cutoff=0.75)
    guess = f"Did you mean {' or '.join(map(repr, near))}? " if near else ""
    return InputError(f"The name '{typed}' is not known. {guess}Try its full name or CAS number. {_DEFINE}")
