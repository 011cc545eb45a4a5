"""Names that give the shares of several parts: "E85", "IPA/water 70:30" and "ethanol with 5% methanol"."""

import re

from flashpoint.plugin import Notice, Premix
from flashpoint_plugins.sources.kinds.solutions.pieces import Pieces, amount
from flashpoint_plugins.sources.kinds.solutions.solutes import named_solution
from flashpoint_plugins.sources.kinds.solutions.wording import (
    RATIO,
    Strength,
    any_of,
    basis_in,
    read,
    rules,
    split_at,
    strengths_in,
    tidy,
)

_FUEL_CODE = re.compile(r"(?<![\w-])([a-z])[- ]?([1-9]\d?)(?![\w-])", re.IGNORECASE)
_BETWEEN_PARTS = re.compile(r"(?<!\b[wvmp])/|[;+&]|,\s|\sand\s")
_SHARES = (None, "mass", "volume", "mole")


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
    notice = Notice("fuel-blend", f"'{name}' is taken as {code[2]} % {minor} by volume, in {major}.", "info")
    return Premix({minor: float(code[2]), major: "rest"}, "volume", notices=(notice,))


def blend_with_addition(name: str, pieces: Pieces) -> Premix | None:
    main, addition = split_at(rules()["additions"], name)
    share = _named_share(addition, pieces) if addition else None
    if share is None or not pieces.is_known(main):
        return None
    added, strength = share
    parts = {main: "rest", added: amount(strength.low, strength.high)}
    wording = read(main)
    named = named_solution(main, wording, pieces) if wording else None
    if wording and named and len(named["parts"]) > 1:
        # What is stated replaces the solution's usual minor parts.
        solute, usual = next(iter(named["parts"].items()))
        own = amount(wording.strength.low, wording.strength.high) if wording.strength else usual
        parts = {solute: own, added: parts[added], "water": "rest"}
    return _on_basis(parts, strength.measure, pieces)


def blend_of_listed_parts(name: str, pieces: Pieces) -> Premix | None:
    if split_at(rules()["joints"], name)[1]:
        return None
    if ratio := RATIO.search(name):
        basis, rest = basis_in(name.replace(ratio[0], " "))
        names = [tidy(each) for each in re.split(r"[:/]|\sand\s", re.sub(r"\b(blend|mix(ture)?)\b", " ", rest))]
        sizes = [float(each.replace(",", ".")) for each in re.split(r"[:/]", ratio[0])]
        if len(set(names)) == len(names) == len(sizes) and all(sizes) and basis in _SHARES:
            is_blend = all(map(pieces.is_known, names))
            shares = {name: 100 * size / sum(sizes) for name, size in zip(names, sizes, strict=True)}
            return _on_basis(dict(shares), basis, pieces) if is_blend else None
    if len(strengths_in(name)) < 2:
        return None
    basis, rest = basis_in(name)
    found = [_named_share(each, pieces) for each in _BETWEEN_PARTS.split(rest)]
    listed = dict(filter(None, found))
    bases = {basis, *(strength.measure for strength in listed.values())} - {None}
    is_one_basis = len(bases) <= 1 and basis in _SHARES
    if len(listed) < max(len(found), 2) or not is_one_basis or sum(each.low for each in listed.values()) > 100:
        return None
    parts = {name: f"{strength.low:g}-{strength.high:g} %" for name, strength in listed.items()}
    return _on_basis(dict(parts), next(iter(bases), None), pieces)


def _named_share(text: str, pieces: Pieces) -> tuple[str, Strength] | None:
    """Read "5% methanol" or "methanol 5%"."""
    strengths = strengths_in(text)
    if len(strengths) != 1:
        return None
    strength, before, after = strengths[0]
    name = tidy(f"{before} {after}")
    is_share = not strength.is_bound and strength.measure in _SHARES and 0 < strength.high < 100
    return (name, strength) if is_share and pieces.is_known(name) else None


def _on_basis(parts: dict[str, float | str], basis: str | None, pieces: Pieces) -> Premix:
    return pieces.make(parts, basis or "mass", [] if basis else [pieces.basis_assumed("mass")])
