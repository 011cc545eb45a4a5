"""From what the user typed to one substance, or to a refusal that says what to type instead."""

import re
import unicodedata
from collections.abc import Iterable
from contextlib import suppress

import attrs
from chemicals import elements

from flashpoint.plugin import Identity, InputError, Notice, UnknownNameError, name_key, parse_formula
from flashpoint.text import is_valid_cas, parse_cas
from flashpoint_plugins.sources._data import as_words, ec_number, has_any, load
from flashpoint_plugins.sources.kinds.cuts import grades
from flashpoint_plugins.sources.kinds.families.matching import family_named
from flashpoint_plugins.sources.kinds.solids.evidence import (
    POLYMER,
    describe,
    flagged_polymer,
    kind_by_cas,
    kind_by_name,
)
from flashpoint_plugins.sources.listed import trade
from flashpoint_plugins.sources.listed.chemicals import index, properties, synonyms, vocabulary
from flashpoint_plugins.sources.listed.chemicals.fragments import one_molecule
from flashpoint_plugins.sources.listed.chemicals.index import Substance
from flashpoint_plugins.sources.listed.chemicals.near_names import near_names
from flashpoint_plugins.sources.words.leftovers import refuse_mixture

_GREEK = str.maketrans({"α": "alpha", "β": "beta", "γ": "gamma", "δ": "delta", "ε": "epsilon", "′": "'", "’": "'"})
_STEREO = re.compile(r", \(.*\)-$|^(cis|trans|dl)-")
_SAME_BOILING_K = 8.0  # stereoisomers boil this near each other. Chosen by judgement.
_LOCANTS = re.compile(r"^(\d+(,\d+)*|[omp]|cis|trans|alpha|beta)-")


def identify(typed: str) -> Identity:
    cas, ec = parse_cas(typed), ec_number(typed)
    key = name_key(cas or ec or typed).translate(_GREEK)
    if listed := _by_vocabulary(typed, key):
        return listed
    if cas:
        return _by_cas(cas)
    if row := trade.by_name().get(key):
        return _by_cas(row["cas"])
    if ec:
        raise UnknownNameError(
            f"{ec} is an EC number, and few of those are listed. Give the CAS number or the name.",
            code="unknown-ec-number",
        )
    if key.startswith("inchikey="):
        for substance in index.by_skeleton(typed.partition("=")[2].strip().upper())[:1]:
            return _identity(substance)
        raise UnknownNameError(f"{typed} is not listed.", code="unknown-inchi-key")
    if atoms := _as_formula(typed):
        return _by_formula(typed, atoms)
    return _by_name(typed, key)


def _by_vocabulary(typed: str, key: str) -> Identity | None:
    if key in vocabulary.ISOMER_MIXTURES:
        taken, *others = vocabulary.ISOMER_MIXTURES[key]
        note = f"'{typed}' is taken as the isomer {taken}, not {' or '.join(others)}. Name the isomer that you have."
        return _identity(index.by_name(taken)[0], Notice("isomer-assumed", note))
    if key in vocabulary.REFUSED:
        raise InputError(
            f"'{typed}' {vocabulary.REFUSED[key]}. Give its flash_point from its safety data sheet.",
            code="unsupported-substance",
        )
    if key in vocabulary.ABBREVIATIONS:
        return _identity(index.by_name(vocabulary.ABBREVIATIONS[key])[0])
    if key in vocabulary.AMBIGUOUS:
        raise _ambiguous(typed, vocabulary.AMBIGUOUS[key])
    if key in vocabulary.SOLUTIONS:
        raise InputError(
            f"'{typed}' is itself a mixture. List its parts: {vocabulary.SOLUTIONS[key]}.", code="name-is-a-mixture"
        )
    return None


def plainly_named(text: str) -> Identity | None:
    """The substance that these words name beyond doubt, for a search within a longer name."""
    key = name_key(text)
    listed = (
        vocabulary.ISOMER_MIXTURES.get(key) or vocabulary.AMBIGUOUS.get(key) or [vocabulary.ABBREVIATIONS.get(key, "")]
    )
    with suppress(InputError):
        if listed[0] or key in trade.by_name():
            return identify(listed[0] or text)
        is_specific = key not in vocabulary.ORDINARY and not family_named(text)
        if is_specific and (found := synonyms.bearers(text, key)):
            is_own = key == name_key(found[0].name) and found[0].is_curated
            # The table has "dimethyl" for ethane, and "propionate" for the acid.
            is_group = key.endswith("yl") or (key.endswith("ate") and re.search("acid$|hydrogen", found[0].name))
            if is_own or (not is_group and _looks_chemical(text, is_usual=synonyms.is_usual(key, found[0]))):
                return _identity(found[0])
    return None


def _by_name(typed: str, key: str) -> Identity:
    found = [] if key in vocabulary.ORDINARY else synonyms.bearers(typed.translate(_GREEK), key)
    own = next((each for each in found if key == name_key(each.name)), None)
    is_trusted = own is not None and own.is_curated and not key.startswith("poly") and not grades.by_cas(own.cas)
    if not is_trusted:
        # The table has "aliphatic amine" as a synonym of one amine.
        if family_named(typed):
            raise UnknownNameError(f"'{typed}' names a family. Name the substance.", code="source-disabled")
        if grades.by_name(typed):
            raise _cut(typed)
        if vocabulary.CUT.search(key) and not (own and _looks_chemical(typed)):
            if not kind_by_name(typed):
                refuse_mixture(typed)
            raise _cut(typed)
        # The table lists a polymer's name under its monomer, and a resin's under its solvent.
        if kind_by_name(typed) and not (found and _is_inorganic_or_salt(found[0])):
            raise UnknownNameError(
                f"'{typed}' names a solid or a polymer, which the source `solids` knows.", code="source-disabled"
            )
        # It also lists "formaldehyde solution" under formaldehyde.
        if has_any(load("words/leftovers")["products"], as_words(typed)):
            found = []
    if not found:
        refuse_mixture(typed)
        raise _unknown(typed)
    is_usual = synonyms.is_usual(key, found[0])
    if not (is_trusted or key == name_key(found[0].names[0]) or _looks_chemical(typed, is_usual=is_usual)):
        raise UnknownNameError(
            f"The name '{typed}' is not known. A table has it as a code for {found[0].names[0] or found[0].name}: only "
            f"if you mean that, write {found[0].cas}.",
            code="unknown-name",
        )
    if len({each.skeleton for each in found}) > 1 and not own:
        raise _ambiguous(typed, (each.name for each in found))
    substance = own or found[0]
    if kind_by_cas(substance.cas) == POLYMER:
        return flagged_polymer(substance.cas, called=f"'{typed}'")
    if not own and _is_loose(typed, substance):
        note = f"'{typed}' is taken as the isomer {substance.name}. Name the one that you have."
        return _identity(substance, Notice("isomer-assumed", note))
    if synonyms.is_weak(typed, key, substance):
        note = (
            f"'{typed}' is taken as {substance.name} only by a rare synonym in a table. If that is what you mean, "
            f"write {substance.cas}."
        )
        return _identity(substance, Notice("weak-identity", note))
    return _identity(substance)


def _looks_chemical(typed: str, *, is_usual: bool = False) -> bool:
    """Tell a chemical name from the trade codes and ordinary words in the table, where "Target" is a drug."""
    text = typed.translate(_GREEK).casefold()
    stem, ending = vocabulary.STEM.search(text), vocabulary.ENDING.search(text)
    return len(text) > 4 and bool(ending) and (bool(stem) or is_usual)


def _is_inorganic_or_salt(substance: Substance) -> bool:
    return ("+" in substance.smiles and "." in substance.smiles) or not re.match(r"C(?![a-z])", substance.formula)


def _identity(substance: Substance, *notes: Notice) -> Identity:
    formula = substance.formula if substance.atoms else None
    return one_molecule(Identity(substance.name, substance.cas, substance.smiles or None, formula, notes))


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
    return UnknownNameError(
        f"'{typed}' names a petroleum cut or another mixture, with no listed typical grade.", code="unknown-cut"
    )


def _by_cas(cas: str) -> Identity:
    if not is_valid_cas(cas):
        raise InputError(
            f"{cas} is not a valid CAS number: its check digit is wrong. Look for a typing error.", code="invalid-cas"
        )
    row, substance = trade.by_cas().get(cas), index.by_cas(cas)
    if row and row["smiles"]:
        return Identity(row["name"], cas, row["smiles"], row["formula"])
    if row and substance:
        return attrs.evolve(_identity(substance), name=row["name"] if cas in substance.name else substance.name)
    if vocabulary.CUT_CAS.match(cas) or grades.by_cas(cas):
        raise _cut(cas)
    if (kind := kind_by_cas(cas)) and not (substance and substance.is_curated and _is_inorganic_or_salt(substance)):
        raise UnknownNameError(
            f"CAS {cas} is {describe(kind)}, which the source `solids` knows.", code="source-disabled"
        )
    if substance and not synonyms.is_range(substance.name):
        return _identity(substance)
    aliases = [each for each in index.by_name(cas) if cas in each.names and each.cas != cas]
    if properties.reported_flash_points(cas):
        # Its own measurements beat those of a relative that merely lists the number.
        known = _identity(aliases[0]) if aliases else Identity(f"CAS {cas}")
        return Identity(known.name, cas, known.smiles, known.formula)
    if twin := _twin(cas, aliases):
        note = f"CAS {cas} is taken as {twin.name}, CAS {twin.cas}, which has the same name and boiling point."
        return _identity(twin, Notice("cas-alias", note))
    if aliases and not synonyms.may_be_of_a_relative(cas, aliases[0]):
        note = f"CAS {cas} is not listed. It is taken as {aliases[0].name}, CAS {aliases[0].cas}, which lists it."
        return _identity(aliases[0], Notice("cas-alias", note, severity="doubt"))
    raise UnknownNameError(f"CAS {cas} is not listed.", code="unknown-cas")


def _twin(cas: str, aliases: list[Substance]) -> Substance | None:
    """Return a racemate or a stereoisomer that the tables of properties name so, with the same boiling point."""
    if name := properties.handbook_name(cas):
        plain = _STEREO.sub("", name)
        aliases = [*aliases, *synonyms.bearers(plain, name_key(plain))]
    own = properties.listed_boiling_point(cas)
    for relative in aliases:
        if own and abs(own - (properties.listed_boiling_point(relative.cas) or 0)) < _SAME_BOILING_K:
            return relative
    return None


def _as_formula(typed: str) -> dict[str, int] | None:
    text = "".join(unicodedata.normalize("NFKC", typed).split())
    spellings = [text]
    # No one writes a count of 1, so "foo1" is a label.
    if re.search(r"[a-zA-Z](?!1(?!\d))\d", text) and " " not in typed.strip():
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
    if found and re.fullmatch("[A-Z]+", typed.strip()) and typed.strip() not in vocabulary.FORMULAS_IN_CAPITALS:
        raise UnknownNameError(
            f"The name '{typed}' is not known. Only if you mean {found[0].name}, write {found[0].cas}.",
            code="unknown-name",
        )
    if name_key(typed) != name_key(formula):
        # A condensed formula such as CH3CH2OH shows the structure.
        for substance in index.by_name(typed):
            if substance.formula == formula:
                return _identity(substance)
    isomers = list({each.skeleton: each for each in reversed(found)}.values())[::-1]
    if len(isomers) == 1 and atoms.get("C", 0) <= 3:
        return _identity(found[0])
    if not found:
        raise UnknownNameError(
            f"No substance has the formula {formula}. Give a name; a SMILES goes in `smiles`.", code="unknown-formula"
        )
    names = sorted({each.name for each in found[:12]})
    raise InputError(
        f"The formula '{typed}' has isomers. Name the one that you mean, such as: {'; '.join(names)}.",
        code="ambiguous-name",
        suggestions=names,
    )


def _ambiguous(typed: str, candidates: Iterable[str]) -> InputError:
    names = list(dict.fromkeys(candidates))
    return InputError(
        f"'{typed}' is ambiguous. Write the one that you mean: {'; '.join(names)}.",
        code="ambiguous-name",
        suggestions=names,
    )


def _unknown(typed: str) -> InputError:
    near = near_names(typed)
    guess = f"Did you mean {' or '.join(map(repr, near))}? " if near else ""
    return UnknownNameError(
        f"The name '{typed}' is not known. {guess}Try its full name or CAS number.",
        code="unknown-name",
        suggestions=near,
    )
