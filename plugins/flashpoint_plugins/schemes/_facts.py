"""What a user may know of a product that its amounts do not tell."""

import re
from typing import NamedTuple

import numpy as np

from flashpoint.plugin import ZERO_CELSIUS, Fact, InputError, Sample
from flashpoint.text import find_temperature, fold, normalise, parse_number

_YES, _NO = ("yes", "y", "true", "1", "ja", "oui", "si"), ("no", "n", "false", "0", "nein", "non")
_AT_K = ZERO_CELSIUS + 23  # the temperature of the law's viscosities
# From the table of 49 CFR 173.121(b): by the jet of the ISO cup in mm, flow times in seconds and their mm²/s.
FLOW_TIMES = {"4": ((20, 60, 100), (20, 80, 135)), "6": ((20, 32, 44, 100), (135, 220, 300, 700))}
# In mm²/s or, if dynamic, in mPa·s.
_UNITS = {
    r"mm\^?[2²] ?/ ?s|cst|centistokes?": (1.0, False),
    r"m ?pa[ .·*]?s|cps?|centipoise": (1.0, True),
    r"pa[ .·*]?s": (1000.0, True),
}
_FIGURE_AND_REST = re.compile(r"([^a-z(\[]*\d)(.*)", re.DOTALL)
_HOW_TO_WRITE = 'Write it at 23 °C with its unit, such as "250 mm2/s", "400 mPa s" or "45 s ISO 6 mm".'


class Viscosity(NamedTuple):
    value: float
    """In mm²/s or, if it `is_dynamic`, in mPa·s. Of a range, the lower end."""
    is_dynamic: bool = False


def _yes_or_no(text: str) -> bool:
    if fold(text) not in (*_YES, *_NO):
        raise ValueError("Write yes or no.")
    return fold(text) in _YES


def _viscosity(text: str) -> Viscosity:
    if not (match := _FIGURE_AND_REST.fullmatch(normalise(text).lower())):
        raise ValueError(_HOW_TO_WRITE)
    figure, rest = match[1], re.sub(r"[()\[\],@_]| at | in ", " ", f"{match[2]} ")
    if found := find_temperature(rest.upper()):
        if found[0].kelvin < _AT_K - 0.5:
            raise ValueError("It is thicker there than at 23 °C, where the rules ask for it.")
        rest = rest[: found[1].start] + rest[found[1].stop :]
    # Of a range or a lower bound, the least counts. An upper bound is no number, and is refused.
    try:
        least = min(parse_number(each) for each in re.split("-", figure.lstrip(">=≥~ "), maxsplit=1))
    except InputError as error:
        raise ValueError(f"{error} {_HOW_TO_WRITE}") from None
    rest = " ".join(rest.split())
    for pattern, (factor, is_dynamic) in _UNITS.items():
        if re.fullmatch(pattern, rest):
            return Viscosity(least * factor, is_dynamic)
    if cup := re.fullmatch(
        r"s(?:ec|econds)? (?:iso(?: ?2431)?(?: cup)? ([46])(?: ?mm)?|([46]) ?mm iso(?: cup)?)", rest
    ):
        seconds, viscosities = FLOW_TIMES[cup[1] or cup[2]]
        return Viscosity(float(np.interp(least, seconds, viscosities, left=0)) + (least > seconds[-1]))
    raise ValueError(_HOW_TO_WRITE)


def kinematic_viscosity(sample: Sample) -> float | None:
    """Return the least that the given viscosity can be in mm²/s, or None if none is given or its density is unknown."""
    given: Viscosity | None = sample.facts.get(VISCOSITY.name)
    if given is None or not given.is_dynamic:
        return given and given.value
    if not (sample.blend and sample.blend.mass_percent):
        return None
    # What has no known density takes up no room, so the product is no denser than this makes it.
    parts = zip(sample.blend.ingredients, sample.blend.mass_percent, strict=True)
    litres_a_kilogram = sum(10 * percent / each.value("density") for each, percent in parts if "density" in each.data)
    return given.value * litres_a_kilogram


USE = Fact("use", "What it is sold as, such as paint, thinner, ink, adhesive, perfumery, extract or resin.", str)
SUSTAINS = Fact(
    "sustains-combustion",
    "Yes or no, by UN test L.2 or ASTM D4206.",
    _yes_or_no,
    titles=("sustained combustion",),
)
VISCOSITY = Fact("viscosity", _HOW_TO_WRITE, _viscosity, titles=("kinematic viscosity", "dynamic viscosity"))
SEPARATES = Fact("separates", "Yes if 3 % or more of clear solvent separates in 24 hours.", _yes_or_no)
IN_BULK = Fact("over-450-litres", "Yes if it is carried in receptacles of over 450 L.", _yes_or_no)
OF_TRANSPORT = (USE, SUSTAINS, VISCOSITY, SEPARATES, IN_BULK)
