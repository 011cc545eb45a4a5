"""Takes the name of a solution apart. Whether its pieces name substances is not asked here."""

import re
from collections.abc import Iterable
from functools import cache
from typing import Any

import attrs

from flashpoint_plugins.sources._data import load

_NUMBER = r"(?:\d+(?:[.,]\d+)?|\.\d+)"
# unit: what it measures, and its size in per cent, g/dL or mol/L
_UNITS = {
    r"ppm": ("mass", 1e-4),
    r"(?:°\s*)?proof": ("alcohol", 0.5),  # of the US
    r"[°º](?:\s*G\.?L\.?)?(?!\s*[CFB])|G\.?L\.?|abv": ("alcohol", 1.0),
    r"g/l|mg/ml": ("g/dL", 0.1),
    r"(?-i:mM)|mmol/l": ("mol/L", 1e-3),
    r"mol/l|molar|(?-i:[MN])(?![-']|,N)": ("mol/L", 1.0),
}
_WEAKEST_SPIRIT_PERCENT = 60.0  # alcohol is seldom used as a solvent below this
_LOWER_BOUND = re.compile(rf"{_NUMBER} ?% ?[<=≤]+ ?(?=conc)")  # of "5%<=conc<10%"
# In "9,000 ppm" and "9.000 ppm", the mark separates thousands.
_THOUSANDS_OF_PPM = re.compile(r"(?<=\d)(?<!\b0)[.,](?=\d{3}(?: ?- ?[\d.,]+)? ?ppm)", re.IGNORECASE)
RATIO = re.compile(rf"(?<![\w.,-]){_NUMBER}(?:\s*[:/]\s*{_NUMBER})+(?![\w,-])")


@attrs.frozen
class Strength:
    low: float
    high: float
    measure: str | None = None
    """A basis, "alcohol" (per cent by volume), "g/dL" or "mol/L". None for a per cent on no stated basis."""
    is_bound: bool = False
    """As in "≥ 99 %" and "< 2 %"."""
    is_upper_bound: bool = False


@attrs.frozen
class Wording:
    solute: str
    strength: Strength | None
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


@cache
def _strength_pattern() -> re.Pattern[str]:
    basis = "|".join(pattern for patterns in rules()["bases"].values() for pattern in patterns)
    per_cent = rf"(?:(?P<before>{basis})[\s-]*)?(?:%(?:ige?r?)?|per ?cent|pct)(?:\s*\(?(?P<after>{basis})(?!\w)\)?)?"
    return re.compile(
        rf"(?P<bound>(?:[<>≤≥]=?|\b(?:min|max)\b\.?)\s*)?(?:(?:[~≈]|\b(?:ca|approx|about)\b\.?)\s*)?"
        rf"(?:(?<![\w.])(?<!\d,)|(?<=[a-z]{{3}}))(?:(?P<low>\d\d?(?:[.,]\d+)?)\s*%?\s*(?:[-–]|to)\s*)?(?P<high>{_NUMBER})"
        rf"\s*(?P<plus>\+\s*)?(?:{per_cent}|(?P<unit>{'|'.join(_UNITS)})(?!\w))",
        re.IGNORECASE,
    )


def basis_in(text: str) -> tuple[str | None, str]:
    """The basis that the text states, and the text without it."""
    for basis, patterns in rules()["bases"].items():
        if match := re.search(rf"(?<![\w/])(?:{'|'.join(patterns)})(?![\w/])", text, re.IGNORECASE):
            return basis, text.replace(match[0], " ")
    return None, text


def strengths_in(text: str) -> list[tuple[Strength, str, str]]:
    """Each strength, with the text before it and the text after it."""
    found = []
    text = _THOUSANDS_OF_PPM.sub("", text)
    for match in _strength_pattern().finditer(text):
        measure, size = basis_in(match["before"] or match["after"] or "")[0], 1.0
        if match["unit"]:
            measure, size = next(each for unit, each in _UNITS.items() if re.fullmatch(unit, match["unit"], re.I))
        low, high = (size * float((match[key] or match["high"]).replace(",", ".")) for key in ("low", "high"))
        before = text[: match.start()]
        if low > high:  # "Polysorbate 80 - 10 %"
            low, before = high, text[: match.start("high")]
        is_upper_bound = (match["bound"] or "").casefold().startswith(("<", "≤", "max"))
        strength = Strength(low, high, measure, bool(match["bound"] or match["plus"]), is_upper_bound)
        found.append((strength, before, text[match.end() :]))
    return found


def split_at(joints: Iterable[str], text: str) -> tuple[str, str]:
    """What stands before and after the first joint. The second is empty if there is none."""
    match = re.search(any_of(joints), text[1:], re.IGNORECASE)
    return (tidy(text[: match.start() + 1]), tidy(text[match.end() + 1 :])) if match else (text, "")


def read(name: str) -> Wording | None:
    """None if the solute has several strengths."""
    solute, carrier = split_at(rules()["joints"], _LOWER_BOUND.sub(" ", name))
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
