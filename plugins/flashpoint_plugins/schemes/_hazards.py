"""The ingredients whose other hazards decide a transport entry. The rules are model-supplied and unchecked."""

import re
import tomllib
from pathlib import Path
from typing import NamedTuple

from flashpoint.plugin import Component
from flashpoint_plugins.sources._families import families

# With more carbon atoms than these, a member of the family is seldom a dangerous good.
_ACID_CARBONS, _PHENOL_CARBONS, _NITRILE_CARBONS = 8, 10, 8
_CARBONS_PER_NITRO_GROUP = 3  # with more, as in a nitro musk, a polynitro compound is seldom an explosive


class Hazard(NamedTuple):
    text: str
    """What the ingredient is, after its name."""
    from_percent: float
    """By mass. Less leaves the entry to flammability."""


# The first two limits are those from which GHS counts such an ingredient, and the last is that of ADR 2.2.3.1.4.
TOXIC, CORROSIVE = Hazard("is toxic", 0.1), Hazard("is corrosive", 1.0)
OXIDISING = Hazard("is an oxidiser", 1.0)
EXPLOSIVE = Hazard("may be an explosive", 0.1)
NITROCELLULOSE = Hazard("has entries of its own, such as UN2059, above 20 %", 20.000001)


# Read now, as a calculator reads no file once it is composed.
LISTED = tomllib.loads(Path(__file__).with_name("un_entries.toml").read_text(encoding="utf-8"))


def is_grade(component: Component, kind: str, *, as_written: bool = False) -> bool:
    """Tell whether what the component was taken as fits one of the `grades`; or its name, if `as_written`."""
    texts = (component.resolved_name, *((component.name, component.cas) if as_written else ()))
    return any(re.search(LISTED["grades"][kind], text, re.IGNORECASE) for text in texts if text)


def hazard_of(component: Component, *, is_plain_class_3: bool) -> Hazard | None:
    """Return the ingredient's other hazard. An entry of its own in class 3 alone overrules its structure."""
    numbers, traits = LISTED["hazards"], set(component.traits)
    if "toxic" in traits or component.cas in numbers["toxic"]:
        return TOXIC
    if "corrosive" in traits or component.cas in numbers["corrosive"]:
        return CORROSIVE
    if is_plain_class_3 or "harmless" in traits or component.cas in numbers["mild"]:
        return None
    if is_grade(component, "nitrocellulose", as_written=True):
        return NITROCELLULOSE
    if traits & {"alkali", "mineral acid", "strong acid", "ammonia"}:
        return CORROSIVE
    return OXIDISING if "oxidiser" in traits else _by_structure(component)


def _by_structure(component: Component) -> Hazard | None:
    found, atoms, smiles = families(component.smiles), component.atoms, component.smiles or ""
    carbons, is_plain = atoms.get("C", 0), atoms.keys() == {"C", "H", "O"}
    is_nitrile = re.search("C#N|N#C", smiles) and carbons <= _NITRILE_CARBONS and not found["ester"]
    is_pesticide = atoms.keys() >= {"C", "P"} and atoms.keys() & {"S", "F"} and "." not in smiles
    if found["isocyanate"] or is_nitrile or is_pesticide:
        return TOXIC
    if 0 < carbons <= _CARBONS_PER_NITRO_GROUP * (nitro := smiles.count("[N+]")) and nitro > 1 and "[O-]" in smiles:
        return EXPLOSIVE
    is_amine = (found["amine"] or "amine" in component.traits) and not component.is_left_out and found["alcohol"] < 2
    is_acid = found["acid"] and is_plain and atoms["O"] == 2 and carbons <= _ACID_CARBONS and not component.is_left_out
    is_phenol = found["phenol"] and is_plain and atoms["O"] == 1 and carbons <= _PHENOL_CARBONS
    return CORROSIVE if is_amine or is_acid or is_phenol or found["acid halide"] or found["anhydride"] else None
