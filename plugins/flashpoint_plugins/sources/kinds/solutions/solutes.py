"""One solute in a carrier, and what is assumed where the name leaves out the strength, the basis or the carrier."""

import re
from functools import cache
from typing import Any

import attrs

from flashpoint.plugin import Identity, Notice, Premix, parse_formula
from flashpoint.text import PERCENT, REST, Amount, parse_amount
from flashpoint_plugins.sources._data import as_words, has_any
from flashpoint_plugins.sources.kinds.solids.evidence import pattern_kind
from flashpoint_plugins.sources.kinds.solutions.pieces import Pieces, percent
from flashpoint_plugins.sources.kinds.solutions.wording import (
    Wording,
    basis_of,
    is_per_litre,
    read,
    rules,
    strengths_in,
    tidy,
)

_WATER = "7732-18-5"
_UNKNOWN_CARRIER = "solvent"  # a family, whose interval spans the usual ones
_WATER_OR_SOLVENT, _WATER_OR_ETHANOL = "unstated carrier (water or a solvent)", "unstated carrier (water or ethanol)"
# All chosen by judgement.
_FEWEST_CARBONS_OF_SURFACTANT = 12
_PURITY_PERCENT = 90.0  # from here on, a per cent with no carrier is a purity
_PURITY_OF_DISSOLVED_PERCENT = 99.0  # the same, for what is usually sold dissolved
_WEAKEST_BY_VOLUME_PERCENT = 30.0  # weaker alcohol is taken by mass, which flashes up to 4 K lower
_USUAL_PERCENT = 40.0  # of a salt or a polymer in water
_ANY_STRENGTH = Amount(1.0, 99.0, PERCENT._replace(basis="mass"))


def solution(name: str, pieces: Pieces) -> Premix | None:
    # Perfumers leave out the per cent sign, as in "Galaxolide 50 DEP".
    coded = re.fullmatch(r"(.+ [1-9]\d?) ((?:in )?([A-Z]{2,5}|[A-Z][a-z]OH))", name)
    if coded and pieces.cas_of(coded[3]) and not pieces.identity(name):
        name = f"{coded[1]}% {coded[2]}"
    wording = read(name)
    if wording is None:
        return None
    if stated := pieces.query.strength:
        wording = attrs.evolve(wording, strength=stated, carrier=pieces.query.carrier or wording.carrier)
    named = named_solution(name, wording, pieces)
    if named and (wording.carrier is None or pieces.cas_of(wording.carrier) == _WATER):
        return _named_in_water(named, wording, pieces)
    if not (wording.strength or wording.carrier or wording.says_solution):
        return None
    if named and named.get("is_listed_dry") and wording.strength:
        wording = attrs.evolve(wording, solute=next(iter(named["parts"])))
    if wording.strength and wording.strength.unit and wording.strength.unit.is_of_ethanol:
        return _spirit(wording, pieces)
    return _in_stated_carrier(wording, pieces) if wording.carrier else _in_unstated_carrier(name, wording, pieces)


@cache
def _named_solutions() -> list[tuple[dict[str, Any], re.Pattern[str]]]:
    return [(entry, re.compile("|".join(entry["patterns"]), re.I)) for entry in rules()["named"]]


def named_solution(name: str, wording: Wording, pieces: Pieces) -> dict[str, Any] | None:
    """Its entry in solutions.toml."""
    is_dissolved = wording.strength or wording.carrier or wording.says_solution
    for entry, pattern in _named_solutions():
        is_named = bool(pattern.fullmatch(name) or pattern.fullmatch(wording.solute))
        if entry.get("is_listed_dry") and pieces.query.cas and not wording.strength:
            is_named = False
        is_solute = is_dissolved and "solute" in entry and pieces.cas_of(wording.solute) == entry["solute"]
        if is_named or is_solute or pieces.cas == entry.get("cas", ""):
            return dict(entry)
    return None


def _named_in_water(named: dict[str, Any], wording: Wording, pieces: Pieces) -> Premix | None:
    parts = {name: parse_amount(str(share), PERCENT) for name, share in named["parts"].items()}
    (solute, *minor), basis = parts, named.get("basis", "mass")
    strength = wording.strength
    if strength and not strength.bound:
        basis = basis_of(strength) or basis
        scale = 1 if is_per_litre(strength) else min(strength.high / parts[solute].high, 1)
        minor_parts = {name: percent(scale * parts[name].low, scale * parts[name].high) for name in minor}
        parts = {solute: strength} | ({} if wording.carrier else minor_parts)
        if not strength.high or sum(each.low for each in parts.values()) >= 100:
            return None
    listed = " and ".join(f"{share} {name}" for name, share in parts.items())
    text = f"as {listed} by {basis}, in water. If yours differs, list its parts."
    # A catalogue's "ammonia 7 N" is in methanol.
    is_molar = bool(strength and is_per_litre(strength) and strength.unit and strength.unit.basis == "mole")
    is_doubt = "solute" in named and not wording.carrier and is_molar
    notices = [pieces.assumed("usual-solution", text, is_doubt=is_doubt)]
    its_numbers = (named.get("cas"), named.get("solute"), pieces.cas_of(solute))
    by_name = pieces.identity(wording.solute) if pieces.cas == named.get("cas", "") else None
    is_its_name = any(re.fullmatch(pattern, wording.solute, re.IGNORECASE) for pattern in named["patterns"])
    if by_name and not is_its_name and by_name.cas not in filter(None, its_numbers):
        text = f"by its CAS number; the name means {by_name.name}. Correct one of them."
        notices.append(pieces.assumed("name-cas-mismatch", text, is_doubt=True))
    own_cas = pieces.cas if pieces.cas in its_numbers else None
    return pieces.make(parts | {"water": REST}, basis, notices, own_cas=own_cas)


def _spirit(wording: Wording, pieces: Pieces) -> Premix | None:
    """Proof and degrees are of ethanol alone."""
    strength, solute = wording.strength, wording.solute or "ethanol"
    assert strength
    if pieces.cas_of(solute) != "64-17-5" or wording.carrier not in (None, "water") or not 0 < strength.high < 100:
        return None
    return pieces.make({solute: strength, "water": REST}, "volume", [])


def _in_stated_carrier(wording: Wording, pieces: Pieces) -> Premix | None:
    solute, strength, carrier = wording.solute, wording.strength, wording.carrier or ""
    carriers = [carrier] if pieces.is_known(carrier) else [tidy(each) for each in re.split(r"/|\sand\s|&", carrier)]
    if not all(map(pieces.is_known, carriers)):
        # With a strength, the error names the carrier. Otherwise the words may be a remark, as "in powder form" is.
        if strength is None or strength.bound:
            return None
        carriers = [carrier]
    if not solute or ((strength is None or strength.bound) and not pieces.is_known(solute)):
        return None
    identity = pieces.identity(solute) or pieces.identity(solute, pieces.query.cas)
    is_in_water = pieces.cas_of(carrier) == _WATER
    if is_in_water and strength is None:
        return _of_unstated_strength_in_water(solute, identity, pieces)
    notices = []
    if strength is None:
        strength = _ANY_STRENGTH
        notices.append(pieces.assumed("strength-assumed", "at any strength. Write it in the name.", is_doubt=True))
    return _dissolved(solute, identity, strength, carriers, notices, pieces)


def _in_unstated_carrier(name: str, wording: Wording, pieces: Pieces) -> Premix | None:
    solute, strength = wording.solute, wording.strength
    if (strength and strength.bound) or has_any(rules()["described_by_per_cent"], as_words(name)):
        return None
    if strength and not pieces.query.strength and (between := _between_two_names(name, pieces)):
        return between
    identity = pieces.identity(solute) or (pieces.identity(solute, pieces.query.cas) if pieces.query.cas else None)
    if identity is None or not solute:
        return None
    words = as_words(f"{solute} {identity.name}")
    is_in_water = identity.cas in rules()["in_water"]["cas"] or has_any(rules()["in_water"]["patterns"], words)
    is_surfactant = not is_in_water and _is_surfactant_like(identity, words)
    is_in_water = is_in_water or (_is_mineral(identity) and not is_surfactant)
    is_solid = _is_mineral(identity) or _is_polymer_like(identity)
    if is_solid and has_any(["(dispersion|suspension)s?"], as_words(name)):
        return _in_open_carrier(solute, identity, strength, _WATER_OR_SOLVENT, pieces)
    if strength is None and not is_surfactant:
        return _of_unstated_strength_in_water(solute, identity, pieces) if is_in_water else None
    if strength is None:
        return None if pieces.query.cas else _in_open_carrier(solute, identity, None, _WATER_OR_ETHANOL, pieces)
    is_per_cent = not is_per_litre(strength)
    purity = _PURITY_OF_DISSOLVED_PERCENT if is_in_water or is_surfactant or is_solid else _PURITY_PERCENT
    if (is_per_cent and strength.low >= purity) or (name.startswith("3M ") and not is_in_water):  # 3M is a maker.
        return None
    if is_surfactant:
        return _in_open_carrier(solute, identity, strength, _WATER_OR_ETHANOL, pieces)
    if is_in_water:
        # In a catalogue, a molar solution of an organic reagent is as often in an ether or an alcohol.
        is_doubt = not is_per_cent and not _is_mineral(identity)
        text = "as a solution in water. If it holds another solvent, write that after 'in'."
        notice = pieces.assumed("carrier-assumed", text, is_doubt=is_doubt)
        if not is_doubt and (_is_mineral(identity) or strength.low >= _WEAKEST_BY_VOLUME_PERCENT):
            notice = Notice(notice.code, notice.text, "info")
        return _dissolved(solute, identity, strength, ["water"], [notice], pieces)
    text = "as a solution in an unnamed solvent. Write the carrier after 'in', even if it is water."
    notice = pieces.assumed("carrier-assumed", text, is_doubt=True)
    return _dissolved(solute, identity, strength, [_UNKNOWN_CARRIER], [notice], pieces)


def _in_open_carrier(
    solute: str, identity: Identity, strength: Amount | None, carrier: str, pieces: Pieces
) -> Premix | None:
    """Return the solute in a carrier that is mostly water, and has a reading in which it is a solvent."""
    text = "as in water, with a chance that it is in a solvent. Write the carrier after 'in', even if it is water."
    notices = [pieces.assumed("carrier-assumed", text)]
    return _dissolved(solute, identity, strength or percent(_USUAL_PERCENT), [carrier], notices, pieces)


def _is_surfactant_like(identity: Identity, words: str) -> bool:
    """Tell a surfactant, or a salt with enough carbon atoms to be sold in an alcohol."""
    carbons = parse_formula(identity.formula).get("C", 0) if identity.formula else 0
    is_large_salt = "." in (identity.smiles or "") and carbons >= _FEWEST_CARBONS_OF_SURFACTANT
    return is_large_salt or pattern_kind(words) == "surfactant" or has_any(["chlorhexidine"], words)


def _between_two_names(name: str, pieces: Pieces) -> Premix | None:
    """The per cent is the first one's in "vanillin 10% DPG", and the second one's in "nitrocellulose 30% IPA"."""
    strength, before, after = strengths_in(name)[0]
    first, second = tidy(before), tidy(after)
    if is_per_litre(strength):
        return None
    one, other = pieces.identity(first), pieces.identity(second)
    if not (one and other) or one.is_same(other) or not 0 < strength.high < 100:
        return None
    share = percent(min(strength.low, 100 - strength.high), max(strength.high, 100 - strength.low))
    text = f"both ways, as the per cent may be that of {first} or of {second}. Write 'in' before the carrier."
    notices = [] if share.low == share.high else [pieces.assumed("strength-assumed", text, is_doubt=True)]
    return pieces.make({first: share, second: REST}, basis_of(strength) or "mass", notices)


def _of_unstated_strength_in_water(solute: str, identity: Identity | None, pieces: Pieces) -> Premix | None:
    if identity is None:
        return None
    if _is_mineral(identity) or _is_polymer_like(identity):
        if pieces.query.cas:
            text = f"The amount of '{pieces.query.name}' is taken as without its water, as data sheets give it."
            return pieces.make({solute: percent(100)}, "mass", [Notice("strength-assumed", text, "info")])
        text = f"as {_USUAL_PERCENT:g} % in water. If it holds a solvent too, list that."
        return pieces.make(
            {solute: percent(_USUAL_PERCENT), "water": REST}, "mass", [pieces.assumed("strength-assumed", text)]
        )
    text = "without its water, which errs low. Write its strength in the name."
    return pieces.make({solute: percent(100)}, "mass", [pieces.assumed("strength-assumed", text, is_doubt=True)])


def _is_polymer_like(identity: Identity) -> bool:
    """A resin, a surfactant or another non-volatile ingredient that has no formula."""
    return not identity.formula and pattern_kind(as_words(identity.name)) is not None


def _is_mineral(identity: Identity) -> bool:
    """A salt, an acid or an alkali that water does not destroy. Hydrides and alkoxides come in other solvents."""
    atoms, smiles = parse_formula(identity.formula) if identity.formula else {}, identity.smiles or ""
    if "C" in atoms:
        return "." in smiles and bool(re.search(r"\[(Na|K|NH4)\+]", smiles)) and "=O" in smiles
    is_halide = atoms.keys() & {"F", "Cl", "Br", "I"} and atoms.keys() & {"H", "Li", "Na", "K", "Mg", "Ca", "Fe", "Zn"}
    return bool(
        is_halide or ("O" in atoms and not atoms.keys() & {"F", "Cl", "Br"}) or ("O" in atoms and "." in smiles)
    )


def _dissolved(
    solute: str,
    identity: Identity | None,
    strength: Amount,
    carriers: list[str],
    notices: list[Notice],
    pieces: Pieces,
) -> Premix | None:
    if not (strength.high and strength.low < 100 and strength.high <= 100):
        return None
    basis = basis_of(strength)
    if basis is None:
        is_spirit = identity and identity.cas in rules()["alcohols"] and pieces.cas_of(carriers[0]) == _WATER
        basis = "volume" if is_spirit and strength.low >= _WEAKEST_BY_VOLUME_PERCENT else "mass"
        notices.append(pieces.basis_assumed(basis))
    *others, last = carriers
    if len({solute, *carriers}) <= len(carriers):
        return None
    if others:
        text = "with its carriers in any ratio. Write theirs after them, such as 4:1."
        notices.append(pieces.assumed("carrier-assumed", text, is_doubt=True))
    parts = {solute: strength, **dict.fromkeys(others, percent(0, 100 - strength.low))}
    return pieces.make(parts | {last: REST}, basis, notices)
