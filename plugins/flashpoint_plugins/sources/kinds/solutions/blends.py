"""Names that give the shares of several parts: "E85", "IPA/water 70:30" and "ethanol with 5% methanol"."""

import re

from flashpoint.plugin import Notice, Premix
from flashpoint.text import PERCENT, REST, Amount, find_basis, find_ratio, find_strengths, parse_amount
from flashpoint_plugins.sources.kinds.solutions.pieces import Parts, Pieces, percent
from flashpoint_plugins.sources.kinds.solutions.solutes import named_solution
from flashpoint_plugins.sources.kinds.solutions.wording import (
    any_of,
    basis_of,
    is_per_litre,
    read,
    rules,
    split_at,
    strengths_in,
    tidy,
)

_FUEL_CODE = re.compile(r"(?<![\w-])([a-z])[- ]?([1-9]\d?)(?![\w-])", re.IGNORECASE)
_BETWEEN_PARTS = re.compile(r"(?<!\b[wvmp])/|[;+&]|,\s|\sand\s")


def blend_of_fuels(name: str, pieces: Pieces) -> Premix | None:
    fuels, code = rules()["fuels"], _FUEL_CODE.search(name)
    if not code or code[1].upper() not in fuels["letters"]:
        return None
    if name.strip().upper() in fuels["vitamins"]:
        return None
    minor, major = fuels["letters"][code[1].upper()]
    if tidy(re.sub(any_of(fuels["words"]), " ", name.replace(code[0], " "), flags=re.IGNORECASE)):
        return None
    # Beside another CAS number, "B12" is no fuel.
    if pieces.cas and not any(pieces.identity(part) == pieces.identity(part, pieces.cas) for part in (minor, major)):
        identity = pieces.identity(major, pieces.cas)
        if not (identity and identity.is_mixture):
            return None
    notice = Notice("fuel-blend", f"'{name}' is taken as {code[2]} % {minor} by volume, in {major}.")
    return Premix({minor: percent(float(code[2])), major: REST}, "volume", notices=(notice,))


def blend_with_addition(name: str, pieces: Pieces) -> Premix | None:
    main, addition = split_at(rules()["additions"], name)
    share = _named_share(addition, pieces) if addition else None
    if share is None or not pieces.is_known(main):
        return None
    added, strength = share
    parts = {main: REST, added: strength}
    wording = read(main)
    named = named_solution(main, wording, pieces) if wording else None
    if wording and named and len(named["parts"]) > 1:
        # What is stated replaces the solution's usual minor parts.
        solute, usual = next(iter(named["parts"].items()))
        own = wording.strength and percent(wording.strength.low, wording.strength.high)
        parts = {solute: own or parse_amount(str(usual), PERCENT), added: strength, "water": REST}
    return _on_basis(parts, basis_of(strength), pieces)


def blend_of_listed_parts(name: str, pieces: Pieces) -> Premix | None:
    if not re.search(r"\d\D+\d", name) or split_at(rules()["joints"], name)[1]:
        return None
    sizes, place = find_ratio(name) or ([], slice(0, 0))
    text = f"{name[: place.start]} {name[place.stop :]}"
    basis = None
    stated = find_basis(text)
    # A basis that is a part of one strength stays with it.
    if stated and not any(own.start <= stated[1].start < own.stop for _, own in find_strengths(text)):
        basis, text = stated[0], text.replace(text[stated[1]], " ")
        if basis is None:
            return None
    if sizes:
        names = [tidy(each) for each in re.split(r"[:/]|\sand\s", re.sub(r"\b(blend|mix(ture)?)\b", " ", text))]
        if len(set(names)) == len(names) == len(sizes) and all(sizes):
            shares = {name: percent(100 * size / sum(sizes)) for name, size in zip(names, sizes, strict=True)}
            return _on_basis(shares, basis, pieces) if all(map(pieces.is_known, names)) else None
    if sizes or len(strengths_in(name)) < 2:
        return None
    found = [_named_share(each, pieces) for each in _BETWEEN_PARTS.split(text)]
    listed = dict(filter(None, found))
    bases = {basis, *map(basis_of, listed.values())} - {None}
    if len(listed) < max(len(found), 2) or len(bases) > 1 or sum(each.low for each in listed.values()) > 100:
        return None
    return _on_basis(listed, next(iter(bases), None), pieces)


def _named_share(text: str, pieces: Pieces) -> tuple[str, Amount] | None:
    """Read "5% methanol" or "methanol 5%"."""
    strengths = strengths_in(text)
    if len(strengths) != 1:
        return None
    strength, before, after = strengths[0]
    name = tidy(f"{before} {after}")
    is_share = not (strength.bound or is_per_litre(strength)) and 0 < strength.high < 100
    return (name, strength) if is_share and pieces.is_known(name) else None


def _on_basis(parts: Parts, basis: str | None, pieces: Pieces) -> Premix:
    return pieces.make(parts, basis or "mass", [] if basis else [pieces.basis_assumed("mass")])
