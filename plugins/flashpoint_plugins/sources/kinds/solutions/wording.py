"""Takes the name of a solution apart. Whether its pieces name substances is not asked here."""

import re
from collections.abc import Iterable
from typing import Any

import attrs

from flashpoint.text import Amount, find_strengths
from flashpoint_plugins.sources._data import load

_WEAKEST_SPIRIT_PERCENT = 60.0  # alcohol is seldom used as a solvent below this


@attrs.frozen
class Wording:
    solute: str
    strength: Amount | None
    carrier: str | None
    says_solution: bool


def rules() -> dict[str, Any]:
    return load("kinds/solutions/solutions")


def any_of(patterns: Iterable[str]) -> str:
    """A pattern for any of these as whole words."""
    return rf"(?<![\w-])(?:{'|'.join(patterns)})(?![\w-])"


def tidy(text: str) -> str:
    """Without the punctuation and the brackets that are left when a piece is cut out of a name."""
    text = " ".join(re.sub(r"[(\[][\s,;]*[)\]]", " ", text).split())
    text = text.replace(" )", ")").replace(" ,", ",").strip(" ,;:=/-–")
    for opening, closing in ("()", "[]"):
        surplus = text.count(opening) - text.count(closing)
        if surplus > 0:
            return tidy(" ".join(text.rsplit(opening, 1)))
        if surplus < 0:
            return tidy(" ".join(text.rsplit(closing, 1)))
    return tidy(text[1:-1]) if re.fullmatch(r"\([^()]*\)", text) else text


def strengths_in(text: str) -> list[tuple[Amount, str, str]]:
    """List each strength in its plain unit, with the text before it and the text after it."""
    return [(found.converted(), text[: place.start], text[place.stop :]) for found, place in find_strengths(text)]


def is_per_litre(strength: Amount) -> bool:
    return strength.unit is not None and strength.unit.is_per_litre


def basis_of(strength: Amount) -> Any:
    """Return the basis that a strength states, if any. An amount in a litre becomes one by mass."""
    return "mass" if is_per_litre(strength) else strength.unit and strength.unit.basis


def split_at(joints: Iterable[str], text: str) -> tuple[str, str]:
    """What stands before and after the first joint. The second is empty if there is none."""
    match = re.search(any_of(joints), text[1:], re.IGNORECASE)
    return (tidy(text[: match.start() + 1]), tidy(text[match.end() + 1 :])) if match else (text, "")


def read(name: str) -> Wording | None:
    """Take a name apart. Return None if the solute has several strengths."""
    solute, carrier = split_at(rules()["joints"], name)
    strength = None
    if strengths := strengths_in(solute):
        if len(strengths) > 1:
            return None
        strength, before, after = strengths[0]
        solute = f"{before} {after}"
    elif carrier and (strengths := strengths_in(carrier)) and not tidy(strengths[-1][2]):
        last, before, _ = strengths[-1]
        # In "iodine in ethanol 96 %", the per cent is the alcohol's.
        if last.low < _WEAKEST_SPIRIT_PERCENT or not re.search(any_of(rules()["alcohol_words"]), before, re.I):
            strength, carrier = last, before
    for meant, patterns in rules()["adjectives"].items():
        solute, count = re.subn(any_of(patterns), " ", solute, flags=re.IGNORECASE)
        carrier = carrier or (meant if count else "")
    solute, says_solution = re.subn(any_of(rules()["solution_words"]), " ", solute, flags=re.IGNORECASE)
    carrier = re.sub(any_of(rules()["solution_words"]), " ", carrier, flags=re.IGNORECASE)
    if strength:
        solute = re.sub(any_of(rules()["fillers"]), " ", solute, flags=re.IGNORECASE)
    return Wording(tidy(solute), strength, tidy(carrier) or None, bool(says_solution))
